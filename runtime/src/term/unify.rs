//! Unification, without the occurs check. It ends on cyclic terms.

use super::walk::Revisits;
use super::{Term, tag};
use crate::Machine;

impl Machine {
    /// Unifies two terms. On failure some bindings may remain, for backtracking to undo.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        let (left, right) = (left.deref(), right.deref());
        self.unify_shallow(left, right).unwrap_or_else(|| self.unify_compounds(left, right))
    }

    fn unify_compounds(&mut self, left: Term, right: Term) -> bool {
        self.unify_small(left, right, &mut 200).unwrap_or_else(|| self.unify_large(left, right))
    }

    /// Gives up after `fuel` pairs of compound terms, which bounds its recursion too.
    fn unify_small(&mut self, left: Term, right: Term, fuel: &mut u32) -> Option<bool> {
        let (mut lefts, mut rights) = (left.arguments(), right.arguments());
        while let ([left, later_lefts @ ..], [right, later_rights @ ..]) = (lefts, rights) {
            (lefts, rights) = (later_lefts, later_rights);
            let (left, right) = (left.deref(), right.deref());
            match self.unify_shallow(left, right) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => {
                    *fuel = fuel.checked_sub(1)?;
                    if lefts.is_empty() {
                        (lefts, rights) = (left.arguments(), right.arguments());
                    } else if !self.unify_small(left, right, fuel)? {
                        return Some(false);
                    }
                }
            }
        }
        Some(true)
    }

    /// Unifies two dereferenced terms, unless that takes a look at their arguments.
    #[inline(always)]
    fn unify_shallow(&mut self, left: Term, right: Term) -> Option<bool> {
        if left == right {
            return Some(true);
        }
        // Of two variables the younger is bound, which is less often trailed and keeps their order.
        if left.tag() == tag::REF && (right.tag() != tag::REF || right.0 < left.0) {
            self.r.bind(left, right);
            return Some(true);
        }
        if right.tag() == tag::REF {
            self.r.bind(right, left);
            return Some(true);
        }
        if left.tag() != right.tag() {
            return Some(false);
        }
        match left.tag() {
            tag::LIST => None,
            tag::STRUCT if left.cell(0) == right.cell(0) => None,
            tag::BLOB => Some(left.blob_cells() == right.blob_cells()),
            _ => Some(false),
        }
    }

    #[inline(never)]
    fn unify_large(&mut self, left: Term, right: Term) -> bool {
        let mut revisits = Revisits::<(Term, Term)>::default();
        self.scratch.pairs.clear();
        let (mut lefts, mut rights) = (left.arguments(), right.arguments());
        loop {
            let ([left, later_lefts @ ..], [right, later_rights @ ..]) = (lefts, rights) else {
                let Some(next) = self.scratch.pairs.pop() else { return true };
                (lefts, rights) = next;
                continue;
            };
            (lefts, rights) = (later_lefts, later_rights);
            let (left, right) = (left.deref(), right.deref());
            match self.unify_shallow(left, right) {
                Some(true) => {}
                Some(false) => return false,
                None if revisits.seen((left, right), ()).is_some() => {}
                None => {
                    if !lefts.is_empty() {
                        self.scratch.pairs.push((lefts, rights));
                    }
                    (lefts, rights) = (left.arguments(), right.arguments());
                }
            }
        }
    }

    /// Runs `test`, then undoes its bindings. What it built stays on the heap.
    #[inline]
    pub fn undoing<T>(&mut self, test: impl FnOnce(&mut Machine) -> T) -> T {
        let (boundary, mark) = (self.r.hb, self.r.tr);
        self.r.hb = self.r.h;
        let result = test(self);
        self.r.undo_to(mark);
        self.r.hb = boundary;
        result
    }

    /// Whether the terms unify. Nothing stays bound.
    pub fn unifiable(&mut self, left: Term, right: Term) -> bool {
        self.undoing(|m| m.unify(left, right))
    }
}
