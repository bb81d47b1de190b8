//! Converting between atoms, numbers and lists, and joining atoms.

use super::arguments::elements;
use super::text::{Form, character_of};
use crate::arithmetic::Number;
use crate::flags::Dialect;
use crate::{Exception, Machine, Outcome, Term, View};

builtins! {
    "Atoms and numbers as text";

    /// Length is the number of characters in Atom.
    Pure "atom_length(+Atom, ?Length)" |m, atom, length| {
        if is_number(atom) && m.flags.dialect == Dialect::Iso {
            return Err(m.type_error("atom", atom));
        }
        m.check_atomic(atom)?;
        let source = m.source(atom, Form::Atom)?;
        m.unify_size(length, source.length)
    }

    /// Chars is the list of the characters of Atom.
    Sensitive waits "atom_chars(?Atom, ?Chars)" |m, atom, chars| { m.atom_list(atom, chars, Form::Chars) }

    /// Codes is the list of the character codes of Atom.
    Sensitive waits "atom_codes(?Atom, ?Codes)" |m, atom, codes| { m.atom_list(atom, codes, Form::Codes) }

    /// Code is the Unicode code point of the one-character atom Char.
    Pure "char_code(?Char, ?Code)" |m, char, code| {
        let known = m.as_character(char);
        if known.is_none() && !char.is_var() {
            return Err(m.type_error("character", char));
        }
        match (known, m.optional_integer(code)?.map(character_of)) {
            (_, Some(None)) => Err(m.representation_error("character_code")),
            (Some(character), _) => Ok(m.unify(code, Term::int(character as i64))),
            (None, Some(Some(character))) => {
                let atom = m.character(character);
                Ok(m.unify(char, atom))
            }
            (None, None) => Err(Exception::Instantiation),
        }
    }

    /// The characters Chars read as Number, or else are how Number is written.
    Sensitive waits "number_chars(?Number, ?Chars)" |m, number, chars| { m.number_list(number, chars, Form::Chars) }

    /// The character codes Codes read as Number, or else are how Number is written.
    Sensitive waits "number_codes(?Number, ?Codes)" |m, number, codes| { m.number_list(number, codes, Form::Codes) }

    /// Atom reads as Number, or else is how Number is written. Fails if Atom is not a number.
    Sensitive waits "atom_number(?Atom, ?Number)" |m, atom, number| {
        match atom.view() {
            View::Var(_) if is_number(number) => m.convert(number, atom, Form::Atom),
            View::Var(_) => Err(m.expected("number", number)),
            View::Atom(_) | View::String(_) => m.with_buffer(|m, text| {
                m.push_atomic(atom, text);
                Ok(m.bare_number(text).is_some_and(|value| m.unify(number, value)))
            }),
            _ => Err(m.type_error("atom", atom)),
        }
    }

    /// Codes is the list of the character codes of Atomic, which is a number if they read as one.
    Sensitive waits "name(?Atomic, ?Codes)" |m, atomic, codes| {
        m.with_buffer(|m, text| {
            if m.push_atomic(atomic, text) {
                return m.relate_list(text, codes, Form::Codes);
            }
            if !atomic.is_var() {
                return Err(m.type_error("atomic", atomic));
            }
            m.push_characters(codes, Form::Codes, text)?;
            match m.bare_number(text) {
                Some(number) => Ok(m.unify(atomic, number)),
                None => m.unify_text(atomic, text, Form::Atom),
            }
        })
    }

    /// Atom is the atomic Parts, joined.
    Pure "atomic_list_concat(+Parts, ?Atom)" |m, parts, atom| { m.join(parts, crate::atom::EMPTY.term(), atom) }

    /// Atom is the atomic Parts, with Separator between them. If Parts is not complete, Atom is split at
    /// each Separator.
    Sensitive waits "atomic_list_concat(?Parts, +Separator, ?Atom)" |m, parts, separator, atom| {
        let separator = m.text_holder(separator, Form::Atom)?;
        match m.join(parts, separator, atom) {
            Err(Exception::Instantiation) if !atom.is_var() => m.split(atom, separator, parts),
            outcome => outcome,
        }
    }

    /// Upper is the atom with the text of Text in upper case.
    Pure "upcase_atom(+Text, ?Upper)" |m, text, upper| { m.change_case(text, upper, true, Form::Atom) }

    /// Lower is the atom with the text of Text in lower case.
    Pure "downcase_atom(+Text, ?Lower)" |m, text, lower| { m.change_case(text, lower, false, Form::Atom) }
}

pub fn is_number(term: Term) -> bool {
    matches!(term.view(), View::Int(_) | View::Big(_) | View::Float(_))
}

impl Machine {
    /// Appends the text of what the standard wants to be a list in this form. Unless the flag `iso` is set,
    /// a string and a list in the other form pass too.
    fn push_characters(&mut self, list: Term, form: Form, text: &mut String) -> Result<(), Exception> {
        match (list.view(), self.list_form(list, form)) {
            (View::String(string), _) if !self.flags.iso => {
                text.push_str(string);
                Ok(())
            }
            (_, form) => self.push_list(list, form, text),
        }
    }

    /// The form in which to read a list that should be in `form`.
    fn list_form(&self, list: Term, form: Form) -> Form {
        match list.as_cons() {
            Some((head, _)) if self.flags.dialect == Dialect::Swi && !head.is_var() => {
                if head.as_int().is_some() { Form::Codes } else { Form::Chars }
            }
            _ => form,
        }
    }

    fn atom_list(&mut self, atom: Term, list: Term, form: Form) -> Outcome {
        self.with_buffer(|m, text| {
            if atom.is_var() {
                m.push_characters(list, form, text)?;
                return m.unify_text(atom, text, Form::Atom);
            }
            m.check_atomic(atom)?;
            m.push_atomic(atom, text);
            m.relate_list(text, list, form)
        })
    }

    /// Unifies `list` with the text in this form, or else finds the same text there in a form that passes.
    #[inline]
    fn relate_list(&mut self, text: &mut String, list: Term, form: Form) -> Outcome {
        if self.unify_text(list, text, form)? {
            return Ok(true);
        }
        let own = text.len();
        match self.push_characters(list, form, text) {
            Ok(()) => Ok(text[..own] == text[own..]),
            Err(Exception::Instantiation) => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn number_list(&mut self, number: Term, list: Term, form: Form) -> Outcome {
        if !number.is_var() && !is_number(number) {
            return Err(self.type_error("number", number));
        }
        self.with_buffer(|m, text| match m.push_characters(list, form, text) {
            Ok(()) => {
                let value = m.read_number(text)?;
                Ok(m.unify(number, value))
            }
            Err(Exception::Instantiation) if !number.is_var() => {
                text.clear();
                m.push_atomic(number, text);
                m.unify_text(list, text, form)
            }
            Err(error) => Err(error),
        })
    }

    /// The number that the text reads as, after any layout.
    fn read_number(&mut self, text: &str) -> Result<Term, Exception> {
        match text.parse() {
            Ok(value) => Ok(self.number(&Number::Int(value))),
            Err(_) => crate::syntax::parse_number(self, text).map_err(|error| self.syntax_error(&error)),
        }
    }

    /// The number that the text reads as, if it holds nothing else.
    pub(super) fn bare_number(&mut self, text: &str) -> Option<Term> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.starts_with(|first: char| first.is_ascii_digit()) {
            self.read_number(text).ok()
        } else {
            None
        }
    }

    fn join(&mut self, parts: Term, separator: Term, atom: Term) -> Outcome {
        self.list_length(parts)?;
        self.with_buffer(|m, text| {
            for (index, part) in elements(parts).enumerate() {
                if index > 0 {
                    text.push_str(m.held_text(separator));
                }
                if !m.push_atomic(part, text) {
                    return Err(m.expected("atomic", part));
                }
                m.ensure_bytes(2 * text.len())?;
            }
            m.unify_text(atom, text, Form::Atom)
        })
    }

    fn split(&mut self, atom: Term, separator: Term, parts: Term) -> Outcome {
        self.with_buffer(|m, text| {
            text.push_str(m.held_text(separator));
            let boundary = text.len();
            if boundary == 0 {
                return Err(m.domain_error("non_empty_atom", separator));
            }
            if !m.push_atomic(atom, text) {
                return Err(m.expected("atomic", atom));
            }
            let (separator, text) = text.split_at(boundary);
            let pieces = m.list_of_texts(text.split(separator), Form::Atom)?;
            Ok(m.unify(parts, pieces))
        })
    }

    /// The list of the texts in this form.
    pub(super) fn list_of_texts<'a>(
        &mut self,
        texts: impl Iterator<Item = &'a str>,
        form: Form,
    ) -> Result<Term, Exception> {
        let anchor = self.cons(Term::NIL, Term::NIL);
        let mut last = anchor;
        for text in texts {
            let item = self.text_term(text, form)?;
            let cell = self.cons(item, Term::NIL);
            self.r.assign(last, 1, cell);
            last = cell;
            self.ensure_bytes(last.address() as usize - anchor.address() as usize)?;
        }
        Ok(anchor.cell(1))
    }

    pub(super) fn change_case(&mut self, from: Term, to: Term, upper: bool, form: Form) -> Outcome {
        self.with_buffer(|m, text| {
            if !m.push_atomic(from, text) {
                m.push_text(from, text)?;
            }
            match (text.is_ascii(), upper) {
                (true, true) => text.make_ascii_uppercase(),
                (true, false) => text.make_ascii_lowercase(),
                (false, true) => *text = text.chars().map(super::characters::upper).collect(),
                (false, false) => *text = text.chars().map(super::characters::lower).collect(),
            }
            m.unify_text(to, text, form)
        })
    }
}
