//! Moving slots: to drop erased clauses, to make room in front, and into and out of an image.
//!
//! Indexes name slots by number, so they are dropped whenever slots move, and built again if still needed.

use super::rules::{RuleList, Rules};
use super::{Clauses, FIRST, Generation, Position, Slot};
use crate::{Atom, Term};
use std::borrow::Cow;

impl Clauses {
    /// Whether enough has been erased to pay for a compaction that costs `overhead` bytes of work more.
    #[inline]
    pub(super) fn needs_compaction(&self, overhead: usize) -> bool {
        self.upkeep.as_ref().is_some_and(|upkeep| 2 * upkeep.erased_bytes > self.bytes() + overhead)
    }

    /// Drops the erased clauses that no call of the sorted generations `open` can see. If there is such a
    /// call, the other clauses keep their positions.
    pub(super) fn compact(&mut self, open: &[Generation]) {
        let is_seen = |slot: &Slot| {
            slot.died == Slot::NEVER
                || open
                    .get(open.partition_point(|&call| call < slot.born))
                    .is_some_and(|&call| call < slot.died)
        };
        // A predicate that churns will soon need as much room again.
        const ROOM: usize = 256;
        let mut slots = Vec::with_capacity(self.len() + self.slots.len().min(ROOM));
        let mut arena = Vec::with_capacity(self.arena.len().min(ROOM * 4));
        let (mut rules, mut positions) = (Vec::new(), Vec::new());
        let mut old_rules = std::mem::take(self.rules.list_mut());
        for (at, slot) in self.slots.iter().enumerate().filter(|(_, slot)| is_seen(slot)) {
            if let Some(rule) = old_rules.get_mut(at).and_then(Option::take) {
                rules.resize(slots.len(), None);
                rules.push(Some(rule));
            }
            if !open.is_empty() {
                positions.push(self.position(at));
            }
            slots.push(Slot { start: arena.len() as u32, ..*slot });
            arena.extend_from_slice(slot.term(&self.arena).cells);
        }
        self.origin = positions.first().copied().unwrap_or(0);
        if positions.last() == Some(&(self.origin + positions.len() as Position - 1)) {
            positions = Vec::new();
        }
        self.has_bodies = slots.iter().any(Slot::has_body);
        (self.slots, self.arena, *self.rules.list_mut()) = (Cow::Owned(slots), Cow::Owned(arena), rules);
        (self.front, self.leading, self.leading_died) = (0, 0, 0);
        if let Some(upkeep) = &mut self.upkeep {
            **upkeep = super::Upkeep { positions, ..Default::default() };
        }
    }

    #[cold]
    pub(super) fn make_room_in_front(&mut self) {
        fn pad<T: Clone>(items: &mut Vec<T>, room: usize, filler: T) {
            items.splice(..0, std::iter::repeat_n(filler, room));
        }
        let room = self.slots.len() / 2 + 16;
        pad(self.slots.to_mut(), room, Slot::default());
        if !self.rules.list().is_empty() {
            pad(self.rules.list_mut(), room, None);
        }
        if let Some(upkeep) = &mut self.upkeep {
            upkeep.indexes = Default::default();
            if !upkeep.positions.is_empty() {
                pad(&mut upkeep.positions, room, FIRST);
            }
        }
        self.origin -= room as Position;
        (self.front, self.leading) = (room as u32, room as u32);
    }

    /// Calls `visit` on the atoms of every clause, erased ones included. Those of an image are left out, as
    /// they are never reclaimed.
    pub(crate) fn visit_atoms(&self, visit: impl FnMut(Atom)) {
        if let Cow::Owned(cells) = &self.arena {
            crate::term::StoredRef { cells, variables: 0, shared: false }.visit_atoms(visit);
        }
    }

    /// Whether any slot holds no living clause.
    pub(crate) fn has_gaps(&self) -> bool {
        self.slots.len() != self.len()
    }

    /// What an image holds of the clauses, which must have no gaps.
    pub(crate) fn for_image(&self) -> (&[Slot], &[Term], &RuleList) {
        (&self.slots, &self.arena, self.rules.list())
    }

    pub(crate) fn from_image(
        slots: &'static [Slot],
        arena: &'static [Term],
        rules: &'static [u8],
        has_bodies: bool,
    ) -> Clauses {
        let (alive, rules) = (slots.len() as u32, Rules::encoded(rules));
        Clauses { slots: slots.into(), arena: arena.into(), rules, alive, has_bodies, ..Clauses::default() }
    }
}
