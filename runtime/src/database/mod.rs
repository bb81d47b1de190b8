//! The clauses of a predicate, static or dynamic, as data with indexes.
//!
//! A predicate keeps its clauses' cells in one arena, and a [`Slot`] for each clause in clause order. An
//! erased clause keeps its slot, stamped with the generation of its death, until so many have gathered that
//! [compaction](Clauses::compact) pays for itself.
//!
//! A search scans the slots, whose signatures rule out most clauses without a look at their cells. Once the
//! searches of a predicate have wasted about as much time as an [`Index`] costs, one is built for the call
//! at hand. So a single query never pays for an index, and many queries pay little more than one.

mod atoms;
mod compact;
mod index;
mod key;
mod rules;
mod update;

use crate::program::rule::Rule;
use crate::term::{StoredRef, Term};
use index::{Index, Indexes};
use rules::Rules;
use std::borrow::Cow;
use std::rc::Rc;
pub use update::{End, Parts};

/// The database's clock. A call sees the clauses that were alive at the generation when it began.
pub type Generation = u64;

/// A place in a predicate's clause order. It fits a small integer, and stays valid while a cursor is open.
pub type Position = i64;

/// Comes before every clause.
pub const FIRST: Position = crate::term::MIN_SMALL;

/// Up to this many slots, a scan is as quick as an index.
const SMALL: usize = 24;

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

/// Where a clause's cells are, and when it lived. An image holds these as they are, so there is no padding.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Slot {
    born: Generation,
    died: Generation,
    start: u32,
    length: u32,
    /// See [`key::clause_signature`].
    signature: u32,
    /// The number of variables, under the two flags.
    shape: u32,
}

impl Slot {
    const NEVER: Generation = Generation::MAX;
    const HAS_BODY: u32 = 1 << 31;
    const SHARED: u32 = 1 << 30;

    #[inline(always)]
    fn is_alive_at(&self, generation: Generation) -> bool {
        self.born <= generation && generation < self.died
    }

    #[inline(always)]
    fn has_body(&self) -> bool {
        self.shape & Slot::HAS_BODY != 0
    }

    #[inline(always)]
    fn term<'a>(&self, arena: &'a [Term]) -> StoredRef<'a> {
        StoredRef {
            cells: &arena[self.start as usize..self.start as usize + self.length as usize],
            variables: self.shape & (Slot::SHARED - 1),
            shared: self.shape & Slot::SHARED != 0,
        }
    }

    /// The cells from the head's first argument on. The layout is depth first, so their place is fixed.
    #[inline(always)]
    fn head<'a>(&self, term: StoredRef<'a>) -> &'a [Term] {
        term.cells.get(if self.has_body() { 5 } else { 2 }..).unwrap_or_default()
    }

    fn bytes(&self) -> usize {
        clause_bytes(self.length as usize)
    }
}

/// What a clause of this many cells counts against the memory limit.
fn clause_bytes(cells: usize) -> usize {
    size_of::<Slot>() + cells * size_of::<Term>()
}

#[derive(Default)]
pub struct Clauses {
    /// Those before `front` are room for `asserta/1`. An executable borrows these two from its image.
    slots: Cow<'static, [Slot]>,
    arena: Cow<'static, [Term]>,
    rules: Rules,
    front: u32,
    /// The slots before this one died no later than the generation `leading_died`.
    leading: u32,
    leading_died: Generation,
    /// The position of slot 0, unless `Upkeep::positions` says otherwise.
    origin: Position,
    alive: u32,
    has_bodies: bool,
    upkeep: Option<Box<Upkeep>>,
}

/// What only a large or changing predicate needs.
#[derive(Default)]
struct Upkeep {
    indexes: Indexes,
    /// Each slot's position, after a compaction that had to leave gaps for open cursors. Otherwise empty.
    positions: Vec<Position>,
    /// The bytes of the clauses erased since the last compaction.
    erased_bytes: usize,
}

/// The slots of the first two clauses that may match.
type Candidates = (usize, Option<usize>);

impl Clauses {
    /// Adds a clause after the others.
    pub fn push(&mut self, term: StoredRef, has_body: bool, generation: Generation) -> Position {
        let slot = self.new_slot(term, has_body, generation);
        let at = self.slots.len();
        self.slots.to_mut().push(slot);
        if let Some(upkeep) = &mut self.upkeep {
            if let Some(&last) = upkeep.positions.last() {
                upkeep.positions.push(last + 1);
            }
            upkeep.indexes.add(End::Back, at, &slot, &self.arena);
        }
        self.position(at)
    }

    /// Adds a clause before the others.
    fn push_front(&mut self, term: StoredRef, has_body: bool, generation: Generation) {
        if self.front == 0 {
            self.make_room_in_front();
        }
        let slot = self.new_slot(term, has_body, generation);
        self.front -= 1;
        self.leading = self.front;
        let at = self.front as usize;
        self.slots.to_mut()[at] = slot;
        if let Some(upkeep) = &mut self.upkeep {
            if let Some(&next) = upkeep.positions.get(at + 1) {
                upkeep.positions[at] = next - 1;
            }
            upkeep.indexes.add(End::Front, at, &slot, &self.arena);
        }
    }

    #[inline]
    fn new_slot(&mut self, term: StoredRef, has_body: bool, born: Generation) -> Slot {
        let start = self.arena.len() as u32;
        self.arena.to_mut().extend_from_slice(term.cells);
        self.alive += 1;
        self.has_bodies |= has_body;
        let head = if has_body { term.cells[2] } else { term.root() };
        let flag = |set, flag| if set { flag } else { 0 };
        Slot {
            born,
            died: Slot::NEVER,
            start,
            length: term.cells.len() as u32,
            signature: key::clause_signature(term, term.arguments(head)),
            shape: term.variables | flag(has_body, Slot::HAS_BODY) | flag(term.shared, Slot::SHARED),
        }
    }

    /// Hides a clause from the calls of `generation` and later, unless it is erased already.
    fn erase(&mut self, position: Position, generation: Generation) {
        let at = self.slot_from(position);
        let slot = &mut self.slots.to_mut()[at];
        if slot.died == Slot::NEVER {
            slot.died = generation;
            self.alive -= 1;
            self.upkeep.get_or_insert_default().erased_bytes += slot.bytes();
        }
    }

    /// The first clause at or after `from` that is alive at `generation` and whose head may unify with
    /// `arguments`, judging at least by the principal functor of every argument. No arguments match every
    /// clause.
    #[inline]
    pub fn find(&mut self, arguments: &[Term], from: Position, generation: Generation) -> Option<Found> {
        let mut start = self.slot_from(from);
        if start <= self.leading as usize && generation >= self.leading_died {
            start = self.leading as usize;
        }
        let (first, second) = if self.slots.len() - self.front as usize <= SMALL {
            self.scan(key::call_signature(arguments), start, generation, |term, head| {
                key::functors_agree(term, head, arguments)
            })?
        } else {
            self.search(arguments, start, generation)?
        };
        Some(Found { position: self.position(first), next: second.map(|at| self.position(at)) })
    }

    #[inline(always)]
    fn scan(
        &self,
        signature: u32,
        start: usize,
        generation: Generation,
        mut agrees: impl FnMut(StoredRef, &[Term]) -> bool,
    ) -> Option<Candidates> {
        let mut first = None;
        for (at, slot) in self.slots.iter().enumerate().skip(start) {
            if signature & !slot.signature == 0 && slot.is_alive_at(generation) {
                let term = slot.term(&self.arena);
                if agrees(term, slot.head(term)) {
                    match first {
                        None => first = Some(at),
                        Some(first) => return Some((first, Some(at))),
                    }
                }
            }
        }
        Some((first?, None))
    }

    /// Searches a large predicate, and keeps count of the work that a better index would have saved.
    fn search(&mut self, arguments: &[Term], mut start: usize, generation: Generation) -> Option<Candidates> {
        /// What a look at a clause's cells costs, in slots scanned.
        const LOOK: usize = 8;
        let signature = key::call_signature(arguments);
        let upkeep = self.upkeep.get_or_insert_default();
        let mut work = 0;
        let found = if let Some((index, chain)) = upkeep.indexes.choose(arguments) {
            Index::walk(index, chain, &self.slots, &self.arena, start, generation, |slot| {
                work += LOOK;
                signature & !slot.signature == 0 && slot.is_alive_at(generation) && {
                    let term = slot.term(&self.arena);
                    key::terms_agree(term, slot.head(term), arguments)
                }
            })
        } else {
            if start == self.leading as usize {
                while let Some(slot) = self.slots.get(start).filter(|slot| slot.died <= generation) {
                    self.leading_died = self.leading_died.max(slot.died);
                    start += 1;
                }
                work += start - self.leading as usize;
                self.leading = start as u32;
            }
            let found = self.scan(signature, start, generation, |term, head| {
                work += LOOK;
                key::terms_agree(term, head, arguments)
            });
            work += found.and_then(|(_, second)| second).unwrap_or(self.slots.len()) - start;
            found
        };
        let waste = work.saturating_sub(SMALL + 2 * LOOK);
        if waste > 0 {
            let table = index::Table { slots: &self.slots, arena: &self.arena, front: self.front as usize };
            self.upkeep.get_or_insert_default().indexes.note_waste(waste, table, self.alive, arguments);
        }
        found
    }

    #[inline(always)]
    fn gaps(&self) -> Option<&[Position]> {
        self.upkeep.as_ref().map(|upkeep| &upkeep.positions[..]).filter(|positions| !positions.is_empty())
    }

    /// The first slot at or after a position.
    #[inline(always)]
    fn slot_from(&self, position: Position) -> usize {
        let at = match self.gaps() {
            None => (position - self.origin).max(0) as usize,
            Some(positions) => positions.partition_point(|&other| other < position),
        };
        at.max(self.front as usize).min(self.slots.len())
    }

    #[inline(always)]
    fn position(&self, at: usize) -> Position {
        self.gaps().map_or(self.origin + at as Position, |positions| positions[at])
    }

    /// The clause's cells stay in place until a clause of this predicate is next added or erased.
    #[inline]
    pub fn get(&self, position: Position) -> Clause<'_> {
        let at = self.slot_from(position);
        let slot = &self.slots[at];
        let rule = self.rules.list().get(at).and_then(Option::as_ref);
        Clause { term: slot.term(&self.arena), has_body: slot.has_body(), rule }
    }

    /// The generation at which a clause was added, which identifies it for good.
    pub fn born(&self, position: Position) -> Generation {
        self.slots[self.slot_from(position)].born
    }

    /// When the first and the last clause were added, unless there are none. Either may be erased.
    pub(crate) fn births(&self) -> Option<std::ops::RangeInclusive<Generation>> {
        let slots = &self.slots[self.front as usize..];
        Some(slots.first()?.born..=slots.last()?.born)
    }

    /// The positions of the clauses that are alive now, in order.
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        let slots = self.slots.iter().enumerate();
        slots.filter(|(_, slot)| slot.died == Slot::NEVER).map(|(at, _)| self.position(at))
    }

    pub fn set_rule(&mut self, position: Position, rule: Rc<Rule>) {
        let at = self.slot_from(position);
        let rules = self.rules.list_mut();
        if rules.len() <= at {
            rules.resize(at + 1, None);
        }
        rules[at] = Some(rule);
    }

    /// Forgets every clause's rule.
    pub fn clear_rules(&mut self) {
        self.rules = Rules::default();
    }

    /// How many clauses are alive now.
    #[inline]
    pub fn len(&self) -> usize {
        self.alive as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether any clause may have a body.
    #[inline]
    pub fn has_bodies(&self) -> bool {
        self.has_bodies
    }

    /// What the clauses count against the memory limit, erased ones included.
    pub fn bytes(&self) -> usize {
        (self.slots.len() - self.front as usize) * size_of::<Slot>() + size_of_val(&*self.arena)
    }
}
