//! The part of the engine's state that backtracking restores. It is a structure at the bottom of the heap.

use crate::term::tag;
use crate::{Atom, Machine, Term, atom};

#[derive(Clone, Copy)]
pub(crate) enum Slot {
    /// How many reasons there are to watch every step, which keeps native code from running: passive goals,
    /// and clean-up handlers that a cut must trigger.
    Watching = 1,
    /// How many passive goals come from `freeze/2` or `when/2`.
    Frozen,
    /// How many passive goals are built-ins that lack an input.
    Stuck,
    /// The passive goals, newest first, among them some that have run.
    Passive,
    /// The length of that list.
    Listed,
    /// `[Key|Value]` for each backtrackable global variable.
    Globals,
    /// How many trees have let goals run ahead of those that are running now.
    Ahead,
}

impl Machine {
    pub(super) fn create_state(&mut self) {
        let (zero, none) = (Term::int(0), Term::NIL);
        let state = self.structure(atom::BOX, &[zero, zero, zero, none, zero, none, zero]);
        debug_assert_eq!(state.address(), self.r.heap_start);
        self.r.hb = self.r.h;
    }

    #[inline(always)]
    fn state(&self) -> Term {
        Term::pointer(self.r.heap_start, tag::STRUCT)
    }

    #[inline(always)]
    pub(crate) fn slot(&self, slot: Slot) -> Term {
        self.state().cell(slot as usize)
    }

    #[inline(always)]
    pub(crate) fn has(&self, slot: Slot) -> bool {
        self.slot(slot) != Term::int(0)
    }

    pub(crate) fn set_slot(&mut self, slot: Slot, value: Term) {
        let state = self.state();
        self.r.assign(state, slot as usize, value);
    }

    pub(crate) fn add_to(&mut self, slot: Slot, change: i64) {
        self.set_slot(slot, Term::int(self.slot(slot).int_value() + change));
    }

    /// Whether an argument may hold a binding that a goal on the right of the current one has made.
    pub fn may_see_ahead(&self) -> bool {
        self.has(Slot::Ahead)
    }

    fn global_entry(&self, key: Atom) -> Option<Term> {
        let cells = std::iter::successors(self.slot(Slot::Globals).as_cons(), |(_, rest)| rest.as_cons());
        cells.map(|(entry, _)| entry).find(|entry| entry.cell(0) == key.term())
    }

    /// The value of a global variable that `b_setval/2` has set.
    pub fn backtrackable(&self, key: Atom) -> Option<Term> {
        self.global_entry(key).map(|entry| entry.cell(1))
    }

    pub fn set_backtrackable(&mut self, key: Atom, value: Term) {
        match self.global_entry(key) {
            Some(entry) => self.r.assign(entry, 1, value),
            None => {
                let entry = self.cons(key.term(), value);
                let entries = self.cons(entry, self.slot(Slot::Globals));
                self.set_slot(Slot::Globals, entries);
            }
        }
    }

    /// Makes a copy of `value` the argument of `term` at `index`, from zero. Backtracking leaves it there.
    pub fn set_argument_for_good(&mut self, term: Term, index: usize, value: Term) {
        let place = Term::pointer(&raw const term.arguments()[index], tag::REF);
        let value = if value.is_pointer() { self.copy_term(value) } else { value };
        self.r.overwrite(place, 0, value);
        if value.is_pointer() {
            self.keep_heap_over(place.address());
            self.remember(place.address());
        }
    }

    /// Makes the whole heap outlive every choice point that `cell` outlives.
    pub(crate) fn keep_heap_over(&mut self, cell: *mut Term) {
        for choice in self.choices_above(self.r.stack_start.cast()).map(super::stack::header) {
            if choice.h <= cell {
                break;
            }
            choice.h = self.r.h;
        }
        self.r.hb = self.r.h;
    }
}
