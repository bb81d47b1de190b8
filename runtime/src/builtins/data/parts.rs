//! Parts of atoms and strings: concatenation in every direction, and the search for substrings.

use super::source::{Place, Source};
use super::text::Form;
use crate::{Exception, Machine, Outcome, Term, View};

builtins! {
    "Parts of text";

    /// Whole is Start followed by End. With only Whole known, gives each way to cut it.
    Choice waits "atom_concat(?Start, ?End, ?Whole)" |m, start, end, whole| { m.concat(start, end, whole, Form::Atom) }

    /// As `atom_concat/3`, for any text, giving strings.
    Choice waits "string_concat(?Start, ?End, ?Whole)" |m, start, end, whole| {
        m.concat(start, end, whole, Form::String)
    }

    /// As `atom_concat/3`, for any text. What it gives is a string if an argument is one, or else a list if
    /// an argument is one, or else an atom.
    Choice waits "text_concat(?Start, ?End, ?Whole)" |m, start, end, whole| {
        let texts = [start, end, whole];
        let form = match texts.iter().find_map(|text| text.as_cons()) {
            _ if texts.iter().any(|text| matches!(text.view(), View::String(_))) => Form::String,
            Some((head, _)) => if head.as_int().is_some() { Form::Codes } else { Form::Chars },
            None => Form::Atom,
        };
        m.concat(start, end, whole, form)
    }

    /// Sub is the part of Atom that has Length characters, with Before characters before it and After after.
    Choice waits "sub_atom(+Atom, ?Before, ?Length, ?After, ?Sub)" |m, atom, before, length, after, sub| {
        if super::atoms::is_number(sub) && m.flags.dialect == crate::flags::Dialect::Iso {
            m.check_atomic(atom)?;
            return Err(m.type_error("atom", sub));
        }
        m.sub_text(atom, [before, length, after], sub, Form::Atom)
    }

    /// As `sub_atom/5`, for any text, giving strings.
    Choice waits "sub_string(+String, ?Before, ?Length, ?After, ?Sub)" |m, string, before, length, after, sub| {
        m.sub_text(string, [before, length, after], sub, Form::String)
    }
}

impl Machine {
    #[inline]
    fn optional_holder(&mut self, term: Term, form: Form) -> Result<Option<Term>, Exception> {
        if term.is_var() { Ok(None) } else { self.text_holder(term, form).map(Some) }
    }

    fn concat(&mut self, start: Term, end: Term, whole: Term, form: Form) -> Outcome {
        if whole.is_var() {
            if start.is_var() || end.is_var() {
                return Err(Exception::Instantiation);
            }
            return self.with_buffer(|m, text| {
                for part in [start, end] {
                    if form == Form::Atom {
                        m.check_atomic(part)?;
                        m.push_atomic(part, text);
                    } else {
                        m.push_text(part, text)?;
                    }
                }
                m.unify_text(whole, text, form)
            });
        }
        let (first, second) = (self.optional_holder(start, form)?, self.optional_holder(end, form)?);
        let whole = self.text_holder(whole, form)?;
        let text = self.held_text(whole);
        let total = text.len();
        let cut =
            match (first.map(|first| self.held_text(first)), second.map(|second| self.held_text(second))) {
                (Some(first), Some(second)) => return Ok(text.strip_prefix(first) == Some(second)),
                (Some(first), None) => text.starts_with(first).then_some(first.len()),
                (None, Some(second)) => text.strip_suffix(second).map(str::len),
                (None, None) => {
                    let cut = self.resumed().map_or(0, |[cut]| cut.size_value());
                    if let Some(next) = text[cut..].chars().next() {
                        self.retry_with(&[Term::size(cut + next.len_utf8())]);
                    }
                    Some(cut)
                }
            };
        let Some(cut) = cut else { return Ok(false) };
        for (term, known, range) in [(start, first, 0..cut), (end, second, cut..total)] {
            if known.is_none() {
                let part = self.slice(whole, range, form)?;
                if !self.unify(term, part) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The state between answers is the text's length, and the start and length of the next answer.
    fn sub_text(&mut self, text: Term, counts: [Term; 3], sub: Term, form: Form) -> Outcome {
        let (source, resumed) = match self.resumed() {
            None => (self.source(text, form)?, None),
            Some(state) => {
                let [length, character, byte, size] = state.map(Term::size_value);
                (
                    Source { term: self.text_holder(text, form)?, length },
                    Some((Place { character, byte }, size)),
                )
            }
        };
        let wanted = if sub.is_var() { None } else { Some(self.source(sub, form)?) };
        let mut known = [None; 3];
        for (slot, count) in known.iter_mut().zip(counts) {
            *slot = self.optional_size(count)?;
        }
        let [before, length, after] = known;
        let length = wanted.map(|wanted| wanted.length).or(length);
        let total = source.length;
        if [before, length, after].into_iter().flatten().sum::<usize>() > total {
            return Ok(false);
        }
        let before = before.or(length.zip(after).map(|(length, after)| total - length - after));

        if let (None, Some(wanted)) = (before, wanted) {
            let found =
                resumed.map(|(place, _)| place).or_else(|| self.search(source, wanted, Place::default()));
            let Some(start) = found else { return Ok(false) };
            if start.character < total {
                let from = self.place(source, start, start.character + 1);
                if let Some(next) = self.search(source, wanted, from) {
                    self.retry_part(source, next, 0);
                }
            }
            return Ok(self.unify_counts(counts, start.character, wanted.length, total));
        }

        let (start, size) =
            resumed.unwrap_or_else(|| (self.place(source, Place::default(), before.unwrap_or(0)), 0));
        let room = total - start.character;
        let size = length.or(after.map(|after| room - after)).unwrap_or(size);
        if length.is_none() && after.is_none() && size < room {
            self.retry_part(source, start, size + 1);
        } else if before.is_none() && room > length.or(after).unwrap_or(0) {
            let next = self.place(source, start, start.character + 1);
            self.retry_part(source, next, 0);
        }
        if !self.unify_counts(counts, start.character, size, total) {
            return Ok(false);
        }
        if let Some(wanted) = wanted {
            return Ok(self.held_text(source.term)[start.byte..].starts_with(self.held_text(wanted.term)));
        }
        let end = self.place(source, start, start.character + size);
        let part = self.slice(source.term, start.byte..end.byte, form)?;
        Ok(self.unify(sub, part))
    }

    /// The first occurrence of `wanted` at or after `from`.
    fn search(&self, source: Source, wanted: Source, from: Place) -> Option<Place> {
        let text = self.held_text(source.term);
        let rest = &text[from.byte..];
        let bytes = memchr::memmem::find(rest.as_bytes(), self.held_text(wanted.term).as_bytes())?;
        let characters = if text.len() == source.length { bytes } else { rest[..bytes].chars().count() };
        Some(Place { character: from.character + characters, byte: from.byte + bytes })
    }

    fn retry_part(&mut self, source: Source, start: Place, size: usize) {
        self.retry_with(&[source.length, start.character, start.byte, size].map(Term::size));
    }

    #[inline]
    fn unify_counts(&mut self, counts: [Term; 3], before: usize, length: usize, total: usize) -> bool {
        let values = [before, length, total - before - length];
        counts.into_iter().zip(values).all(|(count, value)| self.unify(count, Term::size(value)))
    }
}
