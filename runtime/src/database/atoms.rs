//! Reclaiming atoms.
//!
//! A sweep looks at the heap, every clause and every atom, so it waits until the atoms made since the last
//! one are a fair share of all that. Its cost for each atom made is then constant.

use crate::{Atom, Machine};

/// Atoms are counted against the memory limit in steps of this many bytes.
const STEP: usize = 1 << 16;
/// Less than this is not worth a collection.
const SMALLEST_SWEEP: usize = 2 << 20;

impl Machine {
    /// Counts new atoms against the memory limit, and asks for a collection once there are enough of them.
    #[inline]
    pub fn account_for_atoms(&mut self) {
        if self.atoms.bytes() >= self.atoms.charged + STEP {
            self.charge_atoms();
            if self.is_sweep_due() {
                self.request_collection();
            }
        }
    }

    /// If this passes the memory limit, the collection that follows raises the error.
    #[cold]
    fn charge_atoms(&mut self) {
        self.engine.charged_bytes += self.atoms.bytes();
        self.refund(self.atoms.charged);
        self.atoms.charged = self.atoms.bytes();
    }

    fn is_sweep_due(&self) -> bool {
        let made = self.atoms.charged.saturating_sub(self.atoms.kept);
        let others = self.memory_used().saturating_sub(made);
        made > SMALLEST_SWEEP.max(others / 2)
    }

    /// Whether a resource error is near, and atoms that were in use at the last sweep may be to blame.
    fn is_sweep_urgent(&self) -> bool {
        let limit = self.memory_limit();
        self.memory_used() > limit - limit / 8 && self.atoms.charged > limit / 32
    }

    /// Takes the atoms made so far to be in use, as those of a program that was just loaded are.
    pub(crate) fn keep_new_atoms(&mut self) {
        self.charge_atoms();
        self.atoms.kept = self.atoms.charged;
    }

    /// The engine calls this after a collection, when the heap holds nothing but live terms.
    pub fn after_collection(&mut self) {
        self.charge_atoms();
        if self.is_sweep_due() || self.is_sweep_urgent() {
            self.sweep_atoms();
        }
    }

    /// Frees the transient atoms that nothing refers to. Call it only when a collection has just ended.
    pub fn sweep_atoms(&mut self) {
        let mut used = vec![0_u64; self.atoms.end().div_ceil(64)];
        let mut mark = |atom: Atom| {
            if let Some(word) = used.get_mut(atom.0 as usize / 64) {
                *word |= 1 << (atom.0 % 64);
            }
        };
        self.visit_engine_atoms(&mut mark);
        self.data.visit_atoms(&mut mark);
        let loaded = self.program.predicates.iter().map(|predicate| &predicate.clauses);
        for clauses in loaded.chain(self.loader.withheld.clauses()) {
            clauses.visit_atoms(&mut mark);
        }
        self.atoms.sweep(|atom| used[atom.0 as usize / 64] >> (atom.0 % 64) & 1 != 0);
        self.keep_new_atoms();
    }
}
