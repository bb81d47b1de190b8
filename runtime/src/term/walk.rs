//! Walks over terms that use no native stack, and that end on cyclic and heavily shared terms.

use super::{Term, tag};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::ControlFlow;

/// Notices when a walk meets a compound term again, at almost no cost to walks that never do.
///
/// It samples one step in [`Self::STRIDE`]. A walk that takes many more steps than the term has nodes must
/// repeat a sample, and from then on every step is recorded. So a walk that skips what [`Self::seen`]
/// reports takes time linear in the number of distinct keys.
pub struct Revisits<K, V = ()> {
    countdown: u32,
    exact: bool,
    visited: FxHashMap<K, V>,
}

impl<K, V> Default for Revisits<K, V> {
    #[inline]
    fn default() -> Self {
        Revisits { countdown: 1024, exact: false, visited: FxHashMap::default() }
    }
}

impl<K: Hash + Eq, V: Copy> Revisits<K, V> {
    const STRIDE: u32 = 61;

    /// One that records every step from the start.
    pub fn exact() -> Self {
        Revisits { countdown: 1, exact: true, visited: FxHashMap::default() }
    }

    /// Records a visit. Returns the value of an earlier visit to `key`, if one was recorded.
    #[inline]
    pub fn seen(&mut self, key: K, value: V) -> Option<V> {
        self.countdown -= 1;
        if self.countdown > 0 { None } else { self.record(key, value) }
    }

    #[cold]
    fn record(&mut self, key: K, value: V) -> Option<V> {
        let earlier = match self.visited.entry(key) {
            Entry::Occupied(entry) => Some(*entry.get()),
            Entry::Vacant(entry) => {
                entry.insert(value);
                None
            }
        };
        self.exact |= earlier.is_some();
        self.countdown = if self.exact { 1 } else { Self::STRIDE };
        earlier
    }
}

/// Calls `visit` on the unbound variables of `terms`, depth first and from left to right. A variable may
/// be visited more than once.
#[inline]
pub fn visit_variables<B>(terms: &[Term], mut visit: impl FnMut(Term) -> ControlFlow<B>) -> Option<B> {
    let mut revisits = Revisits::<Term>::default();
    let mut stack: Vec<&[Term]> = Vec::new();
    let mut rest = terms;
    loop {
        let Some((first, later)) = rest.split_first() else {
            rest = stack.pop()?;
            continue;
        };
        rest = later;
        let term = first.deref();
        match term.tag() {
            tag::REF => {
                if let ControlFlow::Break(result) = visit(term) {
                    return Some(result);
                }
            }
            tag::LIST | tag::STRUCT if revisits.seen(term, ()).is_none() => {
                if !rest.is_empty() {
                    stack.push(rest);
                }
                rest = term.arguments();
            }
            _ => {}
        }
    }
}

/// The leftmost unbound variable, or `None` if the terms are ground.
pub fn first_variable(terms: &[Term]) -> Option<Term> {
    visit_variables(terms, ControlFlow::Break)
}

/// The distinct unbound variables, in order of first occurrence.
pub fn variables(terms: &[Term]) -> Vec<Term> {
    const SCANNED: usize = 16;
    let mut found = Vec::new();
    let mut later = FxHashSet::default();
    visit_variables::<()>(terms, |var| {
        if !found[..found.len().min(SCANNED)].contains(&var) && (found.len() < SCANNED || later.insert(var)) {
            found.push(var);
        }
        ControlFlow::Continue(())
    });
    found
}

/// Follows a list's spine. Returns the number of cells passed and the dereferenced tail, which is `[]` for
/// a proper list, a variable for a partial one, and a list cell for a cyclic one.
pub fn skip_list(list: Term) -> (usize, Term) {
    let mut tail = list.deref();
    let mut landmark = tail;
    let mut length = 0_usize;
    while tail.tag() == tag::LIST {
        tail = tail.cell(1).deref();
        length += 1;
        if tail == landmark {
            break;
        }
        if length.is_power_of_two() {
            landmark = tail;
        }
    }
    (length, tail)
}
