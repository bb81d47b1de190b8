//! Hash indexes, built on demand.
//!
//! An index hashes the keys found at a few *paths* of the head: arguments, or places inside them. The slots
//! of one bucket form a chain in clause order. Those with a variable on the way to any of the paths form the
//! *open* chain, which a walk merges with the call's own. Keys are not stored, as every candidate is
//! compared with the call anyway.

use super::{Candidates, End, Generation, Slot, key};
use crate::memory::large_table;
use crate::term::{StoredRef, Term};
use std::cmp::Reverse;

const NONE: u32 = u32::MAX;
const MAX_INDEXES: usize = 8;
const MAX_PATHS: usize = 6;

/// An argument's number, then that of an argument inside it, and so on.
type Path = Vec<u32>;

/// The clauses that an index is about.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub slots: &'a [Slot],
    pub arena: &'a [Term],
    pub front: usize,
}

#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    /// As [`Link::skip`], for the chain's start.
    skip: u32,
    last: u32,
}

#[derive(Clone, Copy)]
struct Link {
    next: u32,
    /// As `next`, but past erased clauses, so that no pattern of updates has them walked over again and
    /// again. It never passes a chain's last slot, to which later clauses are linked.
    skip: u32,
}

const UNLINKED: Link = Link { next: NONE, skip: NONE };

pub(super) struct Index {
    paths: Vec<Path>,
    /// A power of two of buckets, and then the open chain.
    chains: Vec<Chain>,
    /// Takes a hash to its bucket.
    shift: u32,
    links: Vec<Link>,
    /// The last death of a clause that has been skipped. Older calls must not use the skips.
    skipped_died: Generation,
    /// A chain and a slot of it that the last walk passed, for a bucket and for the open chain.
    passed: [(usize, u32); 2],
}

/// The key at a path of a call, or at the last term on the way there.
#[inline]
fn call_key(arguments: &[Term], path: &[u32]) -> Option<u64> {
    let mut term = arguments.get(path[0] as usize)?.deref();
    for &step in &path[1..] {
        let Some(inner) = term.arguments().get(step as usize) else { break };
        term = inner.deref();
    }
    key::of_term(term)
}

#[inline]
fn clause_key(term: StoredRef, head: &[Term], path: &[u32]) -> Option<u64> {
    let mut cell = head[path[0] as usize];
    for &step in &path[1..] {
        let Some(&inner) = term.arguments(cell).get(step as usize) else { break };
        cell = inner;
    }
    key::of_cell(term, cell)
}

impl Index {
    fn new(paths: Vec<Path>, table: Table) -> Index {
        let buckets = if paths.is_empty() { 2 } else { table.slots.len().next_power_of_two().max(2) };
        let mut index = Index {
            paths,
            chains: large_table(Chain { first: NONE, skip: NONE, last: NONE }, buckets + 1),
            shift: 64 - buckets.ilog2(),
            links: vec![UNLINKED; table.slots.len()],
            skipped_died: 0,
            passed: [(usize::MAX, NONE); 2],
        };
        // Hashing first leaves the second loop short enough for its cache misses to overlap.
        for at in table.front..table.slots.len() {
            index.links[at].next = index.chain_of(&table.slots[at], table.arena) as u32;
        }
        for at in (table.front..table.slots.len()).rev() {
            index.link(End::Front, index.links[at].next as usize, at as u32);
        }
        index
    }

    fn open_chain(&self) -> usize {
        self.chains.len() - 1
    }

    #[inline]
    fn bucket(&self, mut key_at: impl FnMut(&Path) -> Option<u64>) -> Option<usize> {
        let hash = self.paths.iter().try_fold(0, |hash, path| Some(key::mix(hash, key_at(path)?)))?;
        Some((hash >> self.shift) as usize)
    }

    #[inline]
    fn chain_of(&self, slot: &Slot, arena: &[Term]) -> usize {
        let term = slot.term(arena);
        self.bucket(|path| clause_key(term, slot.head(term), path)).unwrap_or(self.open_chain())
    }

    #[inline]
    fn link(&mut self, end: End, chain: usize, at: u32) {
        let chain = &mut self.chains[chain];
        if chain.first == NONE {
            self.links[at as usize] = UNLINKED;
            *chain = Chain { first: at, skip: at, last: at };
        } else if end == End::Front {
            self.links[at as usize] = Link { next: chain.first, skip: chain.skip };
            (chain.first, chain.skip) = (at, at);
        } else {
            self.links[chain.last as usize] = Link { next: at, skip: at };
            chain.last = at;
        }
    }

    #[inline]
    fn past_erased(&mut self, mut at: u32, slots: &[Slot], generation: Generation) -> u32 {
        while at != NONE && slots[at as usize].died <= generation && self.links[at as usize].next != NONE {
            self.skipped_died = self.skipped_died.max(slots[at as usize].died);
            at = self.links[at as usize].skip;
        }
        at
    }

    #[inline]
    fn after(&mut self, at: u32, slots: &[Slot], generation: Generation) -> u32 {
        let link = self.links[at as usize];
        if generation < self.skipped_died {
            return link.next;
        }
        let next = self.past_erased(link.skip, slots, generation);
        self.links[at as usize].skip = next;
        next
    }

    /// The first slot of a chain at or after `start` that is worth a look.
    #[inline]
    fn enter(
        &mut self,
        id: usize,
        slots: &[Slot],
        arena: &[Term],
        start: u32,
        generation: Generation,
    ) -> u32 {
        let chain = self.chains[id];
        if chain.first == NONE || chain.last < start {
            return NONE;
        }
        let mut at = chain.first;
        if generation >= self.skipped_died {
            at = self.past_erased(chain.skip, slots, generation);
            self.chains[id].skip = at;
        }
        if at >= start {
            return at;
        }
        if self.chain_of(&slots[start as usize], arena) == id {
            return start;
        }
        if let Some(&(_, passed)) = self.passed.iter().find(|&&(other, passed)| other == id && passed < start)
        {
            at = at.max(passed);
        }
        while at < start {
            self.passed[usize::from(id == self.open_chain())] = (id, at);
            at = self.after(at, slots, generation);
        }
        at
    }

    /// The first two slots from `start` on that are in `bucket` or the open chain, and that `accept` takes.
    #[inline]
    pub(super) fn walk(
        &mut self,
        bucket: usize,
        slots: &[Slot],
        arena: &[Term],
        start: usize,
        generation: Generation,
        mut accept: impl FnMut(&Slot) -> bool,
    ) -> Option<Candidates> {
        let mut keyed = self.enter(bucket, slots, arena, start as u32, generation);
        let mut open = self.enter(self.open_chain(), slots, arena, start as u32, generation);
        let mut first = None;
        loop {
            let at = keyed.min(open);
            if at == NONE {
                return Some((first?, None));
            }
            if accept(&slots[at as usize]) {
                match first {
                    None => first = Some(at as usize),
                    Some(first) => return Some((first, Some(at as usize))),
                }
            }
            *(if at == keyed { &mut keyed } else { &mut open }) = self.after(at, slots, generation);
        }
    }
}

/// A predicate's indexes, the preferred ones first.
#[derive(Default)]
pub(super) struct Indexes {
    all: Vec<Index>,
    /// The work, in slots scanned, that searches have wasted since an index was last considered.
    waste: usize,
    /// How many times in a row no better index was found.
    disappointments: u32,
}

impl Indexes {
    /// An index that the call is bound enough to use, and the call's bucket in it.
    #[inline]
    pub fn choose(&mut self, arguments: &[Term]) -> Option<(&mut Index, usize)> {
        self.all.iter_mut().find_map(|index| {
            let bucket = index.bucket(|path| call_key(arguments, path))?;
            Some((index, bucket))
        })
    }

    /// Enters the new clause in slot `at`.
    #[inline]
    pub fn add(&mut self, end: End, at: usize, slot: &Slot, arena: &[Term]) {
        for index in &mut self.all {
            if end == End::Back {
                index.links.push(UNLINKED);
            }
            let chain = index.chain_of(slot, arena);
            index.link(end, chain, at as u32);
        }
    }

    /// Once enough work has been wasted, makes sure that the best index for this call is the one it uses.
    pub fn note_waste(&mut self, waste: usize, table: Table, alive: u32, arguments: &[Term]) {
        self.waste += waste;
        let size = table.slots.len() - table.front;
        if self.waste < (2 * size + 512) << self.disappointments {
            return;
        }
        self.waste = 0;
        let paths = plan(table, arguments, self.disappointments);
        let in_use = self.choose(arguments).map(|(index, _)| index.paths == paths);
        let known = self.all.iter().position(|index| index.paths == paths);
        let is_crowded = |index: &Index| !paths.is_empty() && index.chains.len() * 2 < size;
        // An index with no paths serves only to skip erased clauses.
        let is_useless = paths.is_empty() && (in_use.is_some() || alive as usize == size);
        if is_useless || (in_use == Some(true) && known.is_some_and(|at| !is_crowded(&self.all[at]))) {
            self.disappointments = (self.disappointments + 1).min(6);
            return;
        }
        self.disappointments = 0;
        let known = known.map(|at| self.all.remove(at)).filter(|index| !is_crowded(index));
        self.all.truncate(MAX_INDEXES - 1);
        let place = if paths.is_empty() { self.all.len() } else { 0 };
        self.all.insert(place, known.unwrap_or_else(|| Index::new(paths, table)));
    }
}

/// The bound places of a call, outermost first.
fn bound_paths(arguments: &[Term]) -> Vec<Path> {
    const LIMIT: usize = 48;
    let mut found: Vec<(Path, Term)> = Vec::new();
    let (mut prefix, mut terms) = (Path::new(), arguments);
    for expanded in 0.. {
        let bound = terms.iter().enumerate().filter(|(_, term)| !term.is_var()).take(LIMIT - found.len());
        found.extend(bound.map(|(step, &term)| ([&prefix[..], &[step as u32]].concat(), term)));
        let Some((path, term)) = found.get(expanded) else { break };
        (prefix, terms) = (path.clone(), term.arguments());
    }
    found.into_iter().map(|(path, _)| path).collect()
}

/// The paths that best narrow down this call, judged on a sample of the clauses.
fn plan(table: Table, arguments: &[Term], seed: u32) -> Vec<Path> {
    const SAMPLE: u64 = 96;
    let slots = &table.slots[table.front..];
    let picks = (0..SAMPLE).map(|count| (key::mix(seed.into(), count + 1) >> 32) as usize % slots.len());
    let sample: Vec<&Slot> = picks.map(|at| &slots[at]).collect();
    let mut rated: Vec<(usize, usize, Path)> = Vec::new();
    for path in bound_paths(arguments) {
        let wanted = call_key(arguments, &path);
        let (mut ruled_out, mut open) = (0, 0);
        for slot in &sample {
            let term = slot.term(table.arena);
            let key = clause_key(term, slot.head(term), &path);
            open += usize::from(key.is_none());
            ruled_out += usize::from(key.is_some() && key != wanted);
        }
        if ruled_out > 0 {
            rated.push((ruled_out, open, path));
        }
    }
    rated.sort_by_key(|&(ruled_out, ..)| Reverse(ruled_out));
    // A further path helps unless it sends more clauses to the open chain.
    let allowed = rated.first().map_or(0, |&(_, open, _)| open);
    let helpful = rated.into_iter().filter(|&(_, open, _)| open <= allowed);
    let mut paths: Vec<Path> = helpful.map(|(.., path)| path).take(MAX_PATHS).collect();
    paths.sort();
    paths
}
