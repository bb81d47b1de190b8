//! Finding characters by position in text that is kept as UTF-8.
//!
//! In ASCII text a position is a byte offset. For the last few long atoms, the length and the last place
//! that was looked up are remembered, so that a loop over the positions of any atom takes linear time.

use super::text::Form;
use crate::{Atom, Exception, Machine, Term, View};

/// Text shorter than this many bytes is measured afresh each time.
const SHORT: usize = 64;

/// An atom or a string, measured.
#[derive(Clone, Copy)]
pub struct Source {
    pub term: Term,
    /// In characters.
    pub length: usize,
}

/// A place in a text.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub character: usize,
    pub byte: usize,
}

#[derive(Clone, Copy)]
struct Measured {
    atom: Atom,
    length: usize,
    last: Place,
}

#[derive(Default)]
pub struct Measures {
    entries: [Option<Measured>; 4],
    next: usize,
}

impl Measures {
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.entries.iter().flatten().map(|entry| entry.atom)
    }

    fn find(&mut self, term: Term) -> Option<&mut Measured> {
        self.entries.iter_mut().flatten().find(|entry| entry.atom.term() == term)
    }
}

impl Place {
    /// The place of this character, counted from here.
    pub fn seek(self, text: &str, character: usize) -> Place {
        let byte = if character >= self.character {
            let mut rest = text[self.byte..].chars();
            if character > self.character {
                rest.nth(character - self.character - 1);
            }
            text.len() - rest.as_str().len()
        } else {
            let mut before = text[..self.byte].chars();
            before.nth_back(self.character - character - 1);
            before.as_str().len()
        };
        Place { character, byte }
    }
}

impl Machine {
    /// Text as an atom or a string. For `Form::Atom` it must be atomic, and otherwise may be a list too.
    #[inline]
    pub(super) fn text_holder(&mut self, term: Term, form: Form) -> Result<Term, Exception> {
        match term.view() {
            View::Atom(_) if form == Form::Atom || !term.is_nil() => Ok(term.deref()),
            View::String(_) => Ok(term.deref()),
            _ => self.with_buffer(|m, text| {
                if form == Form::Atom {
                    m.check_atomic(term)?;
                }
                m.push_text(term, text)?;
                Ok(m.string(text))
            }),
        }
    }

    /// The text of what [`text_holder`](Self::text_holder) gave.
    #[inline]
    pub(super) fn held_text(&self, holder: Term) -> &str {
        match holder.view() {
            View::String(text) => text,
            _ => self.atoms.text(holder.name()),
        }
    }

    #[inline]
    pub(super) fn source(&mut self, term: Term, form: Form) -> Result<Source, Exception> {
        let term = self.text_holder(term, form)?;
        let text = self.held_text(term);
        let length = match term.as_atom() {
            Some(atom) if text.len() >= SHORT => self.measure(atom),
            Some(_) if text.is_ascii() => text.len(),
            None if term.cell(0).0 & Term::ASCII != 0 => text.len(),
            _ => text.chars().count(),
        };
        Ok(Source { term, length })
    }

    fn measure(&mut self, atom: Atom) -> usize {
        let measures = &mut self.data.measures;
        if let Some(entry) = measures.find(atom.term()) {
            return entry.length;
        }
        let length = self.atoms.text(atom).chars().count();
        measures.next = (measures.next + 1) % measures.entries.len();
        measures.entries[measures.next] = Some(Measured { atom, length, last: Place::default() });
        length
    }

    /// The place of a character of the source, or of its end, given a place that may be near.
    #[inline]
    pub(super) fn place(&mut self, source: Source, near: Place, character: usize) -> Place {
        if self.held_text(source.term).len() == source.length {
            return Place { character, byte: character };
        }
        let last = self.data.measures.find(source.term).map_or(near, |entry| entry.last);
        let text = self.held_text(source.term);
        let end = Place { character: source.length, byte: text.len() };
        let start = [near, last, end].into_iter().min_by_key(|place| place.character.abs_diff(character));
        let place = start.unwrap_or(near).seek(text, character);
        if let Some(entry) = self.data.measures.find(source.term) {
            entry.last = place;
        }
        place
    }

    /// The bytes of the holder's text in `range`, as a term of this form.
    #[inline]
    pub(super) fn slice(
        &mut self,
        holder: Term,
        range: std::ops::Range<usize>,
        form: Form,
    ) -> Result<Term, Exception> {
        self.with_buffer(|m, text| {
            text.push_str(&m.held_text(holder)[range]);
            m.text_term(text, form)
        })
    }
}
