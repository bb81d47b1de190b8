//! The atom table.
//!
//! The atoms of an executable's image come first. They are *frozen*: their text and their hash table are used
//! where they lie, so that starting costs the same however many there are.

use super::Atom;
use super::atom::KNOWN;
use crate::memory::large_table;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use std::hash::BuildHasher;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Pinned,
    Transient,
    Free,
}

/// What an atom costs besides its text: its entry and its buckets.
const OVERHEAD: usize = 48;

/// A hash table is a power of two of buckets, probed linearly. A bucket is zero, or the text's hash in its
/// high half and one more than the atom in its low half.
type Bucket = u64;

#[inline(always)]
fn hash(text: &str) -> u32 {
    (FxBuildHasher.hash_one(text).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

fn atom_in(bucket: Bucket) -> Atom {
    Atom(bucket as u32 - 1)
}

#[inline(always)]
fn probe(buckets: &[Bucket], hash: u32, is_wanted: impl Fn(Atom) -> bool) -> Option<Atom> {
    let mask = buckets.len().wrapping_sub(1);
    let mut at = hash as usize;
    loop {
        let &bucket = buckets.get(at & mask).filter(|&&bucket| bucket != 0)?;
        if (bucket >> 32) as u32 == hash && is_wanted(atom_in(bucket)) {
            return Some(atom_in(bucket));
        }
        at += 1;
    }
}

#[inline]
fn insert(buckets: &mut [Bucket], bucket: Bucket) {
    let mask = buckets.len() - 1;
    let mut at = (bucket >> 32) as usize;
    while buckets[at & mask] != 0 {
        at += 1;
    }
    buckets[at & mask] = bucket;
}

/// A table with room for `count` atoms that holds those of `old`.
fn rehashed(old: impl Iterator<Item = Bucket>, count: usize) -> Vec<Bucket> {
    let mut buckets = large_table(0, (count + count / 2 + 1).next_power_of_two().max(2048));
    old.filter(|&bucket| bucket != 0).for_each(|bucket| insert(&mut buckets, bucket));
    buckets
}

/// The atoms of an image.
#[derive(Clone, Copy, Default)]
pub(crate) struct FrozenAtoms<'a> {
    pub text: &'a str,
    /// Where in `text` each atom starts and ends.
    pub bounds: &'a [[u64; 2]],
    pub buckets: &'a [Bucket],
}

pub struct AtomTable {
    frozen: FrozenAtoms<'static>,
    /// The atoms after the frozen ones. A short text lies in its entry, which saves a cache miss.
    entries: Vec<SmolStr>,
    states: Vec<State>,
    buckets: Vec<Bucket>,
    /// The free entries, the lowest last.
    free: Vec<u32>,
    /// The memory of the atoms that own their text.
    bytes: usize,
    /// How much of that has been counted against the memory limit.
    pub(crate) charged: usize,
    /// How much of that the last sweep left.
    pub(crate) kept: usize,
}

impl Default for AtomTable {
    fn default() -> Self {
        let mut table = AtomTable::after(FrozenAtoms::default());
        table.entries.reserve(1024);
        for text in KNOWN {
            table.intern_static(text);
        }
        debug_assert_eq!(table.entries.len(), KNOWN.len(), "a known atom is listed twice");
        table
    }
}

impl AtomTable {
    pub(crate) fn after(frozen: FrozenAtoms<'static>) -> AtomTable {
        let (entries, states, buckets, free) = Default::default();
        AtomTable { frozen, entries, states, buckets, free, bytes: 0, charged: 0, kept: 0 }
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> &str {
        if let Some(&[start, end]) = self.frozen.bounds.get(atom.0 as usize) {
            return &self.frozen.text[start as usize..end as usize];
        }
        let at = atom.0 as usize - self.frozen.bounds.len();
        debug_assert!(self.states[at] != State::Free, "an atom was reclaimed while in use");
        &self.entries[at]
    }

    /// The atom with this text, if there is one.
    pub fn find(&self, text: &str) -> Option<Atom> {
        self.find_hashed(text, hash(text))
    }

    #[inline(always)]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Atom> {
        let is_wanted = |atom| self.text(atom) == text;
        probe(self.frozen.buckets, hash, is_wanted).or_else(|| probe(&self.buckets, hash, is_wanted))
    }

    /// The pinned atom with this text.
    pub fn intern(&mut self, text: &str) -> Atom {
        let atom = self.intern_transient(text);
        self.pin(atom);
        atom
    }

    /// As [`intern`](Self::intern), without copying the text.
    pub fn intern_static(&mut self, text: &'static str) -> Atom {
        let hash = hash(text);
        let atom = self
            .find_hashed(text, hash)
            .unwrap_or_else(|| self.add(SmolStr::new_static(text), State::Pinned, hash));
        self.pin(atom);
        atom
    }

    /// The atom with this text, to be put in a term. A built-in that may make any number of these must end
    /// with [`account_for_atoms`](crate::Machine::account_for_atoms).
    pub fn intern_transient(&mut self, text: &str) -> Atom {
        let hash = hash(text);
        self.find_hashed(text, hash).unwrap_or_else(|| {
            self.bytes += OVERHEAD + text.len();
            self.add(SmolStr::new(text), State::Transient, hash)
        })
    }

    #[inline]
    pub fn pin(&mut self, atom: Atom) {
        if let Some(state) = self.states.get_mut((atom.0 as usize).wrapping_sub(self.frozen.bounds.len())) {
            *state = State::Pinned;
        }
    }

    fn add(&mut self, text: SmolStr, state: State, hash: u32) -> Atom {
        let count = self.entries.len() - self.free.len();
        if 4 * count >= 3 * self.buckets.len() {
            self.buckets = rehashed(self.buckets.iter().copied(), count);
        }
        let at = self.free.pop().map_or(self.entries.len(), |at| at as usize);
        if at < self.entries.len() {
            (self.entries[at], self.states[at]) = (text, state);
        } else {
            self.entries.push(text);
            self.states.push(state);
        }
        let atom = Atom((self.frozen.bounds.len() + at) as u32);
        insert(&mut self.buckets, Bucket::from(hash) << 32 | Bucket::from(atom.0 + 1));
        atom
    }

    /// One more than the highest atom.
    pub(crate) fn end(&self) -> usize {
        self.frozen.bounds.len() + self.entries.len()
    }

    /// How many atoms there are.
    pub fn count(&self) -> usize {
        self.end() - self.free.len()
    }

    /// The memory of the atoms that were made since the machine started and are still there.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Frees every transient atom that is not in use.
    pub(crate) fn sweep(&mut self, is_used: impl Fn(Atom) -> bool) {
        let first = self.frozen.bounds.len();
        let before = self.entries.len() - self.free.len();
        self.free.clear();
        for (at, state) in self.states.iter_mut().enumerate().rev() {
            if *state == State::Transient && !is_used(Atom((first + at) as u32)) {
                self.bytes -= OVERHEAD + std::mem::take(&mut self.entries[at]).len();
                *state = State::Free;
            }
            if *state == State::Free {
                self.free.push(at as u32);
            }
        }
        let is_kept =
            |&bucket: &Bucket| bucket != 0 && self.states[atom_in(bucket).0 as usize - first] != State::Free;
        // As many are likely to be made again.
        self.buckets = rehashed(self.buckets.iter().copied().filter(is_kept), before);
    }

    /// Hands every atom to `save` in the form that an image holds.
    pub(crate) fn freeze<T>(&self, save: impl FnOnce(FrozenAtoms) -> T) -> T {
        let (mut text, mut bounds) = (self.frozen.text.to_owned(), self.frozen.bounds.to_vec());
        for entry in &self.entries {
            let start = text.len();
            text += entry;
            bounds.push([start as u64, text.len() as u64]);
        }
        let buckets = rehashed(self.frozen.buckets.iter().chain(&self.buckets).copied(), self.count());
        save(FrozenAtoms { text: &text, bounds: &bounds, buckets: &buckets })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_frees_only_unused_transient_atoms_and_their_numbers_are_reused() {
        let mut table = AtomTable::default();
        let made: Vec<Atom> = (0..5000).map(|number| table.intern_transient(&format!("a{number}"))).collect();
        table.pin(made[1]);
        let (end, bytes) = (table.end(), table.bytes());
        table.sweep(|atom| atom == made[2]);
        assert_eq!(
            ["a0", "a1", "a2", "[]"].map(|text| table.find(text).is_some()),
            [false, true, true, true]
        );
        assert!(table.bytes() < bytes / 1000);
        for number in 0..4998 {
            let text = format!("b{number}");
            let atom = table.intern_transient(&text);
            assert_eq!(table.text(atom), text);
        }
        assert_eq!((table.end(), table.text(made[2])), (end, "a2"));
    }
}
