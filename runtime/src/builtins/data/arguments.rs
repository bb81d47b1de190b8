//! Checking the arguments of built-ins, with the ISO errors.

use crate::term::walk::skip_list;
use crate::term::{MAX_SMALL, Term};
use crate::{Exception, Machine, Outcome, View};

/// The elements of a list whose spine is known to end.
#[inline]
pub fn elements(mut list: Term) -> impl Iterator<Item = Term> {
    std::iter::from_fn(move || {
        let (head, tail) = list.as_cons()?;
        list = tail;
        Some(head.deref())
    })
}

impl Machine {
    /// The length of a proper list.
    #[inline]
    pub fn list_length(&mut self, list: Term) -> Result<usize, Exception> {
        match skip_list(list) {
            (length, Term::NIL) => Ok(length),
            (_, tail) if tail.is_var() => Err(Exception::Instantiation),
            _ => Err(self.type_error("list", list)),
        }
    }

    /// The dereferenced elements of a proper list.
    pub fn list_items(&mut self, list: Term) -> Result<Vec<Term>, Exception> {
        let mut items = Vec::with_capacity(self.list_length(list)?);
        items.extend(elements(list));
        Ok(items)
    }

    /// Raises a type error unless the term is a list or a partial list.
    #[inline]
    pub fn check_partial_list(&mut self, list: Term) -> Result<(), Exception> {
        let (_, tail) = skip_list(list);
        if tail == Term::NIL || tail.is_var() { Ok(()) } else { Err(self.type_error("list", list)) }
    }

    /// Unifies an output with a count. One that could be no count is an error.
    #[inline]
    pub(super) fn unify_size(&mut self, output: Term, size: usize) -> Outcome {
        if self.unify(output, Term::size(size)) {
            return Ok(true);
        }
        self.optional_size(output).map(|_| false)
    }

    /// An integer, or `None` for a variable. A big one comes as the nearest small one.
    #[inline]
    pub(super) fn optional_integer(&mut self, term: Term) -> Result<Option<i64>, Exception> {
        match term.view() {
            View::Var(_) => Ok(None),
            View::Int(value) => Ok(Some(value)),
            View::Big(big) => Ok(Some(if big.negative { -MAX_SMALL } else { MAX_SMALL })),
            _ => Err(self.type_error("integer", term)),
        }
    }

    /// As [`optional_integer`](Self::optional_integer), for one that must not be negative.
    #[inline]
    pub(super) fn optional_size(&mut self, term: Term) -> Result<Option<usize>, Exception> {
        match self.optional_integer(term)? {
            Some(..0) => Err(self.domain_error("not_less_than_zero", term)),
            value => Ok(value.map(|value| value as usize)),
        }
    }

    #[inline]
    pub(super) fn required_size(&mut self, term: Term) -> Result<usize, Exception> {
        self.optional_size(term)?.ok_or(Exception::Instantiation)
    }

    #[inline]
    pub(super) fn required_atom(&mut self, term: Term) -> Result<crate::Atom, Exception> {
        term.as_atom().ok_or_else(|| self.expected("atom", term))
    }
}
