//! Building terms on the heap.
//!
//! These never fail: the heap's reservation is far larger than the memory limit, which is checked between
//! goals. Before building something whose size the program chose, call [`Machine::ensure_bytes`].

use super::{Atom, BlobKind, Term, atom, tag};
use crate::Machine;
use dashu_int::{IBig, Sign};

impl Machine {
    #[inline]
    pub fn new_var(&mut self) -> Term {
        let var = Term::pointer(self.r.h, tag::REF);
        self.r.push_cells(&[var]);
        var
    }

    #[inline]
    pub fn cons(&mut self, head: Term, tail: Term) -> Term {
        Term::pointer(self.r.push_cells(&[head, tail]), tag::LIST)
    }

    /// `name(arguments...)`: an atom if there are none, and a list cell for `'.'/2`.
    #[inline]
    pub fn structure(&mut self, name: Atom, arguments: &[Term]) -> Term {
        self.structure_with(name, arguments.len(), |index| Some(arguments[index]))
    }

    /// As [`structure`](Self::structure), with each argument given by `argument`. `None` is a new variable.
    #[inline]
    pub fn structure_with(
        &mut self,
        name: Atom,
        arity: usize,
        mut argument: impl FnMut(usize) -> Option<Term>,
    ) -> Term {
        if arity == 0 {
            return name.term();
        }
        let term = if name == atom::DOT && arity == 2 {
            Term::pointer(self.r.h, tag::LIST)
        } else {
            Term::pointer(self.r.push_cells(&[Term::functor(name, arity)]), tag::STRUCT)
        };
        let cells = self.r.allocate(arity);
        for (index, cell) in cells.iter_mut().enumerate() {
            *cell = argument(index).unwrap_or(Term::pointer(cell, tag::REF));
        }
        term
    }

    /// As [`structure`](Self::structure), with the name as text.
    pub fn compound(&mut self, name: &str, arguments: &[Term]) -> Term {
        let name = self.atoms.intern(name);
        self.structure(name, arguments)
    }

    /// A pinned atom: for words of the system's own.
    pub fn atom(&mut self, text: &str) -> Term {
        self.atoms.intern(text).term()
    }

    /// An atom that is reclaimed once no term refers to it: for text that the program made.
    pub fn transient_atom(&mut self, text: &str) -> Term {
        let atom = self.atoms.intern_transient(text);
        self.account_for_atoms();
        atom.term()
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = Term>) -> Term {
        self.list_with_tail(items, Term::NIL)
    }

    pub fn list_with_tail(&mut self, items: impl IntoIterator<Item = Term>, tail: Term) -> Term {
        let first = self.r.h;
        for item in items {
            let next = Term::pointer(self.r.h.wrapping_add(2), tag::LIST);
            self.r.push_cells(&[item, next]);
        }
        if self.r.h == first {
            return tail;
        }
        // SAFETY: the last cell was allocated just above.
        unsafe { *self.r.h.sub(1) = tail };
        Term::pointer(first, tag::LIST)
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        Term::small(value).unwrap_or_else(|| self.big_integer(&IBig::from(value)))
    }

    /// Any integer, small ones included.
    pub fn big_integer(&mut self, value: &IBig) -> Term {
        if let Some(term) = i64::try_from(value).ok().and_then(Term::small) {
            return term;
        }
        let (sign, words) = value.as_sign_words();
        let kind = if sign == Sign::Negative { BlobKind::Negative } else { BlobKind::Positive };
        let header = self.r.push_cells(&[Term::blob_header(kind, words.len() * 8)]);
        for (cell, &word) in self.r.allocate(words.len()).iter_mut().zip(words) {
            *cell = Term(word);
        }
        Term::pointer(header, tag::BLOB)
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Term {
        Term::pointer(self.r.push_cells(&[Term::FLOAT_HEADER, Term(value.to_bits())]), tag::BLOB)
    }

    pub fn string(&mut self, text: &str) -> Term {
        let ascii = if text.is_ascii() { Term::ASCII } else { 0 };
        let header = self.r.push_cells(&[Term(Term::blob_header(BlobKind::String, text.len()).0 | ascii)]);
        for (cell, chunk) in self.r.allocate(text.len().div_ceil(8)).iter_mut().zip(text.as_bytes().chunks(8))
        {
            let mut bytes = [0; 8];
            bytes[..chunk.len()].copy_from_slice(chunk);
            *cell = Term(u64::from_ne_bytes(bytes));
        }
        Term::pointer(header, tag::BLOB)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, name: Atom, arity: usize) -> Term {
        self.structure(atom::SLASH, &[name.term(), Term::size(arity)])
    }
}
