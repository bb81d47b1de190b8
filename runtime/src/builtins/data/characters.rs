//! Classes of characters, by their Unicode properties.

use super::text::character_of;
use crate::{Exception, Machine, Outcome, Term, View};

builtins! {
    "Characters";

    /// The character Char is of Type: `alnum`, `alpha`, `csym`, `csymf`, `ascii`,
    /// `white`, `cntrl`, `digit`, `space`, `lower`, `upper`, `punct`, `graph`, `print`, `end_of_line`,
    /// `newline`, `period`, `quote`, `paren`, `end_of_file`, `prolog_var_start`, `prolog_atom_start`,
    /// `prolog_identifier_continue`, `prolog_symbol`, `digit(Weight)`, `xdigit(Weight)`, `code(Code)`,
    /// `lower(Upper)`, `upper(Lower)`, `to_lower(Upper)` or `to_upper(Lower)`.
    Choice "char_type(?Char, ?Type)" |m, char, class| { m.character_type(char, class, false) }

    /// As `char_type/2`, giving character codes.
    Choice "code_type(?Code, ?Type)" |m, code, class| { m.character_type(code, class, true) }
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}

/// The upper case of a character, if that is one character.
pub fn upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

/// The lower case of a character, if that is one character.
pub fn lower(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

fn is_graphic(character: char) -> bool {
    !character.is_whitespace() && !character.is_control()
}

#[derive(Clone, Copy)]
enum Class {
    Set(fn(char) -> bool),
    Weight(fn(char) -> Option<u32>),
    Related(fn(char) -> Option<char>),
}

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Class::Set(char::is_alphanumeric)),
    ("alpha", Class::Set(char::is_alphabetic)),
    ("csym", Class::Set(|c| c.is_alphanumeric() || c == '_')),
    ("csymf", Class::Set(|c| c.is_alphabetic() || c == '_')),
    ("digit", Class::Set(|c| c.is_ascii_digit())),
    ("space", Class::Set(|c| c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}'))),
    ("white", Class::Set(|c| matches!(c, ' ' | '\t'))),
    ("lower", Class::Set(char::is_lowercase)),
    ("upper", Class::Set(char::is_uppercase)),
    ("punct", Class::Set(|c| is_graphic(c) && !c.is_alphanumeric())),
    ("graph", Class::Set(is_graphic)),
    ("print", Class::Set(|c| !c.is_control())),
    ("ascii", Class::Set(|c| c.is_ascii())),
    ("cntrl", Class::Set(char::is_control)),
    ("end_of_line", Class::Set(|c| matches!(c, '\n'..='\r'))),
    ("newline", Class::Set(|c| c == '\n')),
    ("period", Class::Set(|c| matches!(c, '.' | '?' | '!'))),
    ("quote", Class::Set(|c| matches!(c, '\'' | '"' | '`'))),
    ("paren", Class::Set(|c| "()[]{}".contains(c))),
    ("end_of_file", Class::Set(|_| false)),
    ("prolog_var_start", Class::Set(|c| c.is_uppercase() || c == '_')),
    ("prolog_atom_start", Class::Set(|c| c.is_alphabetic() && !c.is_uppercase())),
    ("prolog_identifier_continue", Class::Set(|c| c.is_alphanumeric() || c == '_')),
    ("prolog_symbol", Class::Set(|c| "#$&*+-./:<=>?@\\^~".contains(c))),
    ("digit", Class::Weight(|c| c.to_digit(10))),
    ("xdigit", Class::Weight(|c| c.to_digit(16))),
    ("code", Class::Weight(|c| Some(c.into()))),
    ("lower", Class::Related(|c| c.is_lowercase().then(|| upper(c)))),
    ("upper", Class::Related(|c| c.is_uppercase().then(|| lower(c)))),
    ("to_lower", Class::Related(|c| Some(upper(c)))),
    ("to_upper", Class::Related(|c| Some(lower(c)))),
];

impl Class {
    fn arity(self) -> usize {
        usize::from(!matches!(self, Class::Set(_)))
    }

    /// If the character belongs to the class: its weight, the code of its relative, or else 0.
    #[inline]
    fn value(self, character: char) -> Option<u32> {
        match self {
            Class::Set(test) => test(character).then_some(0),
            Class::Weight(weight) => weight(character),
            Class::Related(relative) => relative(character).map(u32::from),
        }
    }
}

impl Machine {
    /// A character in any form, or `None` for a variable.
    fn optional_character(&mut self, term: Term) -> Result<Option<char>, Exception> {
        let character = match term.view() {
            View::Var(_) => return Ok(None),
            View::Int(code) => character_of(code),
            View::String(text) => text.parse().ok(),
            _ => self.as_character(term),
        };
        character.map(Some).ok_or_else(|| self.type_error("character", term))
    }

    fn character_as(&mut self, code: u32, as_code: bool) -> Term {
        match char::from_u32(code) {
            Some(character) if !as_code => self.character(character),
            _ => Term::int(code.into()),
        }
    }

    fn class_index(&mut self, class: Term) -> Result<usize, Exception> {
        let index = class.as_callable().and_then(|(name, arguments)| {
            let name = self.atoms.text(name);
            CLASSES.iter().position(|(text, class)| *text == name && class.arity() == arguments.len())
        });
        index.ok_or_else(|| self.type_error("char_type", class))
    }

    /// The state between answers is the next answer's character and class.
    fn character_type(&mut self, subject: Term, class: Term, as_code: bool) -> Outcome {
        let index = if class.is_var() { None } else { Some(self.class_index(class)?) };
        let at_end = index.is_some_and(|index| CLASSES[index].0 == "end_of_file");
        if subject == Term::int(-1) || subject == crate::atom::END_OF_FILE.term() {
            return Ok(at_end);
        }
        let argument = class.arguments().first().copied();
        let wanted = match (index.map(|index| CLASSES[index].1), argument) {
            (Some(Class::Related(_)), Some(argument)) => {
                self.optional_character(argument)?.map(|relative| relative as i64)
            }
            (_, Some(argument)) => self.optional_integer(argument)?,
            _ => None,
        };
        let (first, last) = match (self.optional_character(subject)?, index) {
            (Some(character), _) => (character, character),
            (None, None) => return Err(Exception::Instantiation),
            (None, Some(_)) if at_end => return Ok(self.unify(subject, Term::int(-1))),
            (None, Some(index)) => match (CLASSES[index], wanted.and_then(character_of)) {
                (("digit" | "xdigit", _), _) => ('0', 'f'),
                (("code", _), Some(character)) => (character, character),
                (("lower", _), Some(relative)) => (lower(relative), lower(relative)),
                (("upper", _), Some(relative)) => (upper(relative), upper(relative)),
                ((name @ ("to_lower" | "to_upper"), _), Some(relative)) => {
                    let found = if name == "to_lower" { lower(relative) } else { upper(relative) };
                    let found = self.character_as(found.into(), as_code);
                    return Ok(self.unify(subject, found));
                }
                _ => ('\0', char::MAX),
            },
        };
        let (first, from) = match self.resumed() {
            Some([code, from]) => (character_of(code.int_value()).unwrap_or(first), from.size_value()),
            None => (first, index.unwrap_or(0)),
        };
        let classes = from..index.map_or(CLASSES.len(), |index| index + 1);
        let mut answers = (first..=last)
            .flat_map(|character| classes.clone().map(move |index| (character, index)))
            .filter_map(|(character, index)| Some((character, index, CLASSES[index].1.value(character)?)))
            .filter(|&(_, _, value)| wanted.is_none_or(|wanted| wanted == i64::from(value)));
        let Some((character, index, value)) = answers.next() else { return Ok(false) };
        if let Some((character, index, _)) = answers.next() {
            self.retry_with(&[Term::int(character as i64), Term::size(index)]);
        }
        if subject.is_var() {
            let found = self.character_as(character.into(), as_code);
            self.unify(subject, found);
        }
        let (name, found) = CLASSES[index];
        let value = self.character_as(value, as_code || !matches!(found, Class::Related(_)));
        Ok(match argument {
            _ if class.is_var() => {
                let built = self.compound(name, &[value][..found.arity()]);
                self.unify(class, built)
            }
            Some(argument) if wanted.is_none() => self.unify(argument, value),
            _ => true,
        })
    }
}
