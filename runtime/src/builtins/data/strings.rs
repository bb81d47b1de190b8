//! Strings, as in SWI-Prolog. An argument that takes text takes it in any form.

use super::atoms::is_number;
use super::source::Place;
use super::text::Form;
use crate::{Exception, Machine, Outcome, Term};

builtins! {
    "Strings";

    /// Length is the number of characters in Text.
    Pure "string_length(+Text, ?Length)" |m, text, length| {
        let source = m.source(text, Form::String)?;
        m.unify_size(length, source.length)
    }

    /// Code is the code of character number Index of Text, counting from 1.
    Pure "string_code(+Index, +Text, ?Code)" |m, index, text, code| {
        let index = m.required_size(index)?;
        let source = m.source(text, Form::String)?;
        if !(1..=source.length).contains(&index) {
            return Ok(false);
        }
        let place = m.place(source, Place::default(), index - 1);
        let found = m.held_text(source.term)[place.byte..].chars().next();
        Ok(found.is_some_and(|character| m.unify(code, Term::int(character as i64))))
    }

    /// Chars is the list of the characters of String.
    Sensitive waits "string_chars(?String, ?Chars)" |m, string, chars| { m.string_as(string, chars, Form::Chars) }

    /// Codes is the list of the character codes of String.
    Sensitive waits "string_codes(?String, ?Codes)" |m, string, codes| { m.string_as(string, codes, Form::Codes) }

    /// Atom has the text of String.
    Sensitive waits "string_to_atom(?String, ?Atom)" |m, string, atom| { m.string_as(string, atom, Form::Atom) }

    /// String has the text of Atom.
    Sensitive waits "atom_string(?Atom, ?String)" |m, atom, string| {
        if atom.is_var() {
            return m.convert(string, atom, Form::Atom);
        }
        let text = m.text_holder(atom, if atom.is_compound() { Form::String } else { Form::Atom })?;
        m.relate(text, string, Form::String)
    }

    /// String, less any layout around it, reads as Number, or else is how Number is written. Fails if String
    /// is not a number.
    Sensitive waits "number_string(?Number, ?String)" |m, number, string| {
        if !string.is_var() {
            return m.with_buffer(|m, text| {
                m.push_text(string, text)?;
                Ok(m.bare_number(text.trim()).is_some_and(|value| m.unify(number, value)))
            });
        }
        if is_number(number) { m.convert(number, string, Form::String) } else { Err(m.expected("number", number)) }
    }

    /// String is the string with the characters of Text.
    Pure "text_to_string(+Text, ?String)" |m, text, string| { m.convert(text, string, Form::String) }

    /// Upper is the string with the characters of Text in upper case.
    Pure "string_upper(+Text, ?Upper)" |m, text, upper| { m.change_case(text, upper, true, Form::String) }

    /// Lower is the string with the characters of Text in lower case.
    Pure "string_lower(+Text, ?Lower)" |m, text, lower| { m.change_case(text, lower, false, Form::String) }

    /// Cuts Text at each character of Separators, and strips the characters of Pad from both ends of each of
    /// the strings Parts. Separators that are in Pad too count as one where they follow each other.
    Pure "split_string(+Text, +Separators, +Pad, ?Parts)" |m, text, separators, pad, parts| {
        m.with_buffer(|m, buffer| {
            m.push_text(text, buffer)?;
            let text_end = buffer.len();
            m.push_text(separators, buffer)?;
            let separators_end = buffer.len();
            m.push_text(pad, buffer)?;
            let separators = CharacterSet::new(&buffer[text_end..separators_end]);
            let pad = CharacterSet::new(&buffer[separators_end..]);
            let list = m.list_of_texts(split(&buffer[..text_end], separators, pad), Form::String)?;
            Ok(m.unify(parts, list))
        })
    }

    /// Puts Text in Output without white space at its ends, and with one space for each run of it inside.
    /// Output is `atom(A)`, `string(S)`, `codes(Codes)` or `chars(Chars)`.
    Pure "normalize_space(+Output, +Text)" |m, output, text| {
        let shape = output.as_callable().map(|(name, arguments)| (m.atoms.text(name), arguments));
        let (form, result) = match shape {
            Some(("atom", &[result])) => (Form::Atom, result),
            Some(("string", &[result])) => (Form::String, result),
            Some(("codes", &[result])) => (Form::Codes, result),
            Some(("chars", &[result])) => (Form::Chars, result),
            _ if output.is_var() => return Err(Exception::Instantiation),
            _ => return Err(m.domain_error("output_sink", output)),
        };
        let text = m.text_holder(text, Form::String)?;
        m.with_buffer(|m, normal| {
            for word in m.held_text(text).split_whitespace() {
                normal.push_str(if normal.is_empty() { "" } else { " " });
                normal.push_str(word);
            }
            m.unify_text(result, normal, form)
        })
    }
}

#[derive(Clone, Copy)]
struct CharacterSet<'a> {
    ascii: u128,
    all: &'a str,
}

impl CharacterSet<'_> {
    fn new(all: &str) -> CharacterSet<'_> {
        CharacterSet { ascii: all.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte), all }
    }

    #[inline]
    fn has(self, character: char) -> bool {
        if character.is_ascii() {
            self.ascii >> character as u32 & 1 != 0
        } else {
            self.all.contains(character)
        }
    }
}

fn split<'a>(text: &'a str, separators: CharacterSet, pad: CharacterSet) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(text.trim_end_matches(|character| pad.has(character)));
    std::iter::from_fn(move || {
        let text = rest?.trim_start_matches(|character| pad.has(character));
        let cut = text.split_once(|character| separators.has(character));
        rest = cut.map(|(_, later)| later);
        Some(cut.map_or(text, |(part, _)| part).trim_end_matches(|character| pad.has(character)))
    })
}

impl Machine {
    fn string_as(&mut self, string: Term, other: Term, form: Form) -> Outcome {
        if string.is_var() {
            self.convert(other, string, Form::String)
        } else {
            self.relate(string, other, form)
        }
    }

    /// Unifies `other` with the text in this form, or else finds the same text there in another form.
    fn relate(&mut self, text: Term, other: Term, form: Form) -> Outcome {
        Ok(self.convert(text, other, form)? || self.text_of(other).ok() == Some(self.text_of(text)?))
    }
}
