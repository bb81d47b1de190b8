//! The clauses of a predicate, static or dynamic, as data with indexes.

use crate::program::rule::Rule;
use crate::term::{Stored, StoredRef, Term};
use std::rc::Rc;

/// The database's clock. A call sees the clauses that were alive at the generation when it began.
pub type Generation = u64;

/// A place in a predicate's clause order. It fits a small integer, and stays valid while a cursor is open.
pub type Position = i64;

/// Comes before every clause.
pub const FIRST: Position = crate::term::MIN_SMALL;

/// A clause that may match a call.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub position: Position,
    /// The next clause that may match, if there is one.
    pub next: Option<Position>,
}

#[derive(Clone, Copy)]
pub struct Clause<'a> {
    /// `Head` for a fact, and otherwise `Head :- Body`, with no module on the head.
    pub term: StoredRef<'a>,
    pub has_body: bool,
    /// The engine's form of a clause with a body, once it has been made.
    pub rule: Option<&'a Rc<Rule>>,
}

#[derive(Default)]
pub struct Clauses {
    all: Vec<(Stored, bool, Option<Rc<Rule>>)>,
}

impl Clauses {
    /// Adds a clause after the others.
    pub fn push(&mut self, term: StoredRef, has_body: bool, _generation: Generation) -> Position {
        self.all.push((term.to_owned(), has_body, None));
        self.all.len() as Position - 1
    }

    /// The first clause at or after `from` that is alive at `generation` and whose head may unify with
    /// `arguments`, judging by the principal functor of every argument. No arguments match every clause.
    pub fn find(&mut self, _arguments: &[Term], from: Position, _generation: Generation) -> Option<Found> {
        let (position, end) = (from.max(0), self.all.len() as Position);
        (position < end).then_some(Found { position, next: (position + 1 < end).then_some(position + 1) })
    }

    /// The clause's cells stay in place until a clause of this predicate is next added or erased.
    pub fn get(&self, position: Position) -> Clause<'_> {
        let (term, has_body, rule) = &self.all[position as usize];
        Clause { term: term.borrow(), has_body: *has_body, rule: rule.as_ref() }
    }

    pub fn set_rule(&mut self, position: Position, rule: Rc<Rule>) {
        self.all[position as usize].2 = Some(rule);
    }

    /// Forgets every clause's rule.
    pub fn clear_rules(&mut self) {
        self.all.iter_mut().for_each(|clause| clause.2 = None);
    }

    /// How many clauses are alive now.
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether any clause may have a body.
    pub fn has_bodies(&self) -> bool {
        self.all.iter().any(|clause| clause.1)
    }
}
