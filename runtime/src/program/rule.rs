//! Rules: clauses in the form that the engine and the compiler run.
//!
//! A rule's body is a flat list of calls to known predicates. Control constructs have become auxiliary
//! predicates, arithmetic has become formulas, and a cut is a call to `'$cut'/1` with the choice point to
//! return to.

use super::PredId;
use crate::term::{Stored, Term};
use serde::{Deserialize, Serialize};

/// The variable that holds, as an integer, the newest choice point when the rule's predicate was called.
pub const CUT_VARIABLE: usize = 0;

/// The index of the first head argument among a rule's cells: after the root, a functor and the cut variable.
const HEAD_START: usize = 3;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Goal {
    pub predicate: PredId,
    /// Where its arguments start among those of the whole rule.
    pub start: u32,
    pub arity: u32,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Rule {
    /// The predicate that the user wrote this clause for, which errors name.
    pub owner: PredId,
    /// One structure that holds the cut variable, the head's arguments, and those of each goal in turn.
    pub term: Stored,
    pub arity: u32,
    pub goals: Box<[Goal]>,
    /// How many goals there are up to and including the last that cuts. Zero if none does.
    pub guard: u32,
    /// Whether the guard ends in `commit`, which may prune the clauses on its left too.
    pub commits: bool,
    /// Whether that goal is a cut, and no other can cut.
    pub has_plain_guard: bool,
}

impl Rule {
    #[inline(always)]
    pub fn head(&self) -> &[Term] {
        &self.term.cells[HEAD_START..HEAD_START + self.arity as usize]
    }

    #[inline(always)]
    pub fn arguments(&self, goal: &Goal) -> &[Term] {
        let start = HEAD_START + goal.start as usize;
        &self.term.cells[start..start + goal.arity as usize]
    }
}
