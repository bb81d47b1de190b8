//! Text in its four forms: atoms, strings, lists of codes and lists of characters.

use super::arguments::elements;
use crate::term::tag;
use crate::term::walk::skip_list;
use crate::{Atom, Exception, Machine, Outcome, Term, View};
use std::fmt::Write;

/// The one-character atoms of Latin-1 that have been needed so far. They are pinned.
pub struct Characters([Option<Atom>; 256]);

impl Default for Characters {
    fn default() -> Characters {
        Characters([None; 256])
    }
}

/// How text is represented as a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Atom,
    String,
    Codes,
    Chars,
}

/// The character with this code.
#[inline]
pub fn character_of(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

impl Machine {
    /// The one-character atom.
    #[inline]
    pub fn character(&mut self, character: char) -> Term {
        match self.data.characters.0.get(character as usize) {
            Some(Some(atom)) => atom.term(),
            _ => self.new_character(character),
        }
    }

    fn new_character(&mut self, character: char) -> Term {
        let atom = self.atoms.intern_transient(character.encode_utf8(&mut [0; 4]));
        if let Some(slot) = self.data.characters.0.get_mut(character as usize) {
            self.atoms.pin(atom);
            *slot = Some(atom);
        }
        atom.term()
    }

    /// The character of a one-character atom.
    #[inline]
    pub fn as_character(&self, term: Term) -> Option<char> {
        let mut characters = self.atoms.text(term.as_atom()?).chars();
        characters.next().filter(|_| characters.as_str().is_empty())
    }

    /// The list of character codes.
    pub fn codes(&mut self, text: &str) -> Term {
        self.list(text.chars().map(|character| Term::int(character as i64)))
    }

    /// The list of one-character atoms.
    pub fn chars(&mut self, text: &str) -> Term {
        let list = self.codes(text);
        let mut cell = list;
        for character in text.chars() {
            let atom = self.character(character);
            self.r.assign(cell, 0, atom);
            cell = cell.cell(1);
        }
        list
    }

    /// The text as a term of this form.
    #[inline]
    pub(super) fn text_term(&mut self, text: &str, form: Form) -> Result<Term, Exception> {
        self.ensure_bytes(text.len() * if matches!(form, Form::Codes | Form::Chars) { 16 } else { 2 })?;
        Ok(match form {
            Form::Atom => match *text.as_bytes() {
                [byte] => self.character(byte.into()),
                _ => self.transient_atom(text),
            },
            Form::String => self.string(text),
            Form::Codes => self.codes(text),
            Form::Chars => self.chars(text),
        })
    }

    /// Runs `work` with an empty buffer that is kept between calls.
    #[inline(always)]
    pub(super) fn with_buffer<T>(&mut self, work: impl FnOnce(&mut Machine, &mut String) -> T) -> T {
        let mut buffer = std::mem::take(&mut self.data.buffer);
        let result = work(self, &mut buffer);
        buffer.clear();
        buffer.shrink_to(1 << 20);
        self.data.buffer = buffer;
        result
    }

    /// Unifies `term` with the text in this form.
    #[inline]
    pub(super) fn unify_text(&mut self, term: Term, text: &str, form: Form) -> Outcome {
        let built = self.text_term(text, form)?;
        Ok(self.unify(term, built))
    }

    /// Unifies `to` with the text of `from` in this form.
    pub(super) fn convert(&mut self, from: Term, to: Term, form: Form) -> Outcome {
        self.with_buffer(|m, text| {
            m.push_text(from, text)?;
            m.unify_text(to, text, form)
        })
    }

    /// Checks an argument that the standard wants to be an atom. Numbers and strings pass too, unless the
    /// flag `iso` is set.
    #[inline]
    pub(super) fn check_atomic(&mut self, term: Term) -> Result<(), Exception> {
        match term.deref().tag() {
            tag::ATOM => Ok(()),
            tag::INT | tag::BLOB if !self.flags.iso => Ok(()),
            _ => Err(self.expected("atom", term)),
        }
    }

    /// The text of an atom, a string, a number, or a list of codes or characters. `[]` is the empty list.
    pub fn text_of(&mut self, term: Term) -> Result<String, Exception> {
        let mut text = String::new();
        self.push_text(term, &mut text)?;
        Ok(text)
    }

    /// Appends what [`text_of`](Self::text_of) gives.
    pub fn push_text(&mut self, term: Term, text: &mut String) -> Result<(), Exception> {
        let term = term.deref();
        match term.tag() {
            _ if term == Term::NIL => Ok(()),
            tag::LIST if term.cell(0).as_int().is_some() => self.push_list(term, Form::Codes, text),
            tag::LIST => self.push_list(term, Form::Chars, text),
            _ if self.push_atomic(term, text) => Ok(()),
            _ => Err(self.expected("text", term)),
        }
    }

    /// Appends the text of an atomic term, or returns false.
    #[inline]
    pub(super) fn push_atomic(&self, term: Term, text: &mut String) -> bool {
        match term.view() {
            View::Atom(atom) => text.push_str(self.atoms.text(atom)),
            View::String(string) => text.push_str(string),
            View::Int(value) => text.push_str(itoa::Buffer::new().format(value)),
            View::Big(big) => return write!(text, "{}", big.value()).is_ok(),
            View::Float(value) => text.push_str(&crate::syntax::float_text(value)),
            View::Var(_) | View::Compound(..) => return false,
        }
        true
    }

    /// Appends the text of a list of codes or of characters.
    pub(super) fn push_list(&mut self, list: Term, form: Form, text: &mut String) -> Result<(), Exception> {
        let (length, tail) = skip_list(list);
        if tail != Term::NIL && !tail.is_var() {
            return Err(self.type_error("list", list));
        }
        text.reserve(length);
        let mut complete = tail == Term::NIL;
        for element in elements(list) {
            let character = match form {
                Form::Codes => element.as_int().and_then(character_of),
                _ => self.as_character(element),
            };
            match (character, element.view()) {
                (Some(character), _) => text.push(character),
                (_, View::Var(_)) => complete = false,
                _ if form != Form::Codes => return Err(self.type_error("character", element)),
                (_, View::Int(_) | View::Big(_)) => return Err(self.representation_error("character_code")),
                _ => return Err(self.type_error("integer", element)),
            }
        }
        if complete { Ok(()) } else { Err(Exception::Instantiation) }
    }
}
