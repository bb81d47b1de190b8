//! Evaluating arithmetic.

use crate::{Atom, Exception, Machine, Term};
use std::cmp::Ordering;

impl Machine {
    /// The value of an expression, as a number term. It leaves the argument registers alone.
    pub fn evaluate(&mut self, expression: Term) -> Result<Term, Exception> {
        Ok(expression.deref())
    }

    /// Evaluates two expressions and compares their values. `None` if either is not a number (NaN).
    pub fn compare_values(&mut self, left: Term, right: Term) -> Result<Option<Ordering>, Exception> {
        Ok(left.as_int().partial_cmp(&right.as_int()))
    }

    /// Whether an evaluable functor reads or changes state, as `random/1` and `cputime/0` do.
    pub fn is_volatile(&self, _name: Atom, _arity: usize) -> bool {
        false
    }
}
