//! Properties of a whole term that are computed from its leaves up: cycles and hashes.

use crate::term::walk::{Revisits, first_variable};
use crate::{Machine, Term, View};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

builtins! {
    "Cycles and hashes";

    /// Term is finite.
    Sensitive "acyclic_term(@Term)" |m, term| { Ok(is_acyclic(term)) }

    /// Term holds itself, or a term that does.
    Sensitive "cyclic_term(@Term)" |m, term| { Ok(!is_acyclic(term)) }

    /// If Term is ground, Hash is an integer below 2^24 that is the same for identical terms. Otherwise Hash
    /// stays unbound.
    Sensitive "term_hash(@Term, -Hash)" |m, term, hash| {
        if first_variable(&[term]).is_some() {
            return Ok(true);
        }
        let value = digest(term, |term| m.principal_hash(term)).unwrap_or_else(|| m.principal_hash(term));
        Ok(m.unify(hash, Term::int((mix(value, 0) >> 40) as i64)))
    }
}

pub fn is_acyclic(term: Term) -> bool {
    digest(term, |_| 0).is_some()
}

fn mix(digest: u64, part: u64) -> u64 {
    (digest.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Mixes what `principal` gives for a term with the digests of its arguments. `None` if it is cyclic.
#[inline]
fn digest(root: Term, principal: impl Fn(Term) -> u64) -> Option<u64> {
    let mut revisits = Revisits::<Term>::default();
    // The terms that were met twice, with `None` for those that are on the stack.
    let mut shared = FxHashMap::<Term, Option<u64>>::default();
    let mut stack = Vec::new();
    let mut term = root.deref();
    let (mut rest, mut value) = (term.arguments(), principal(term));
    loop {
        let part = match rest.split_off_first().map(|argument| argument.deref()) {
            Some(argument) if !argument.is_compound() => principal(argument),
            Some(argument) => match shared.get(&argument) {
                Some(&known) => known?,
                None => {
                    if revisits.seen(argument, ()).is_some() {
                        shared.insert(argument, None);
                    }
                    stack.push((term, rest, value));
                    (term, rest, value) = (argument, argument.arguments(), principal(argument));
                    continue;
                }
            },
            None => {
                let part = value;
                if let Some(known) = shared.get_mut(&term) {
                    *known = Some(part);
                }
                let Some(outer) = stack.pop() else { return Some(part) };
                (term, rest, value) = outer;
                part
            }
        };
        value = mix(value, part);
    }
}

impl Machine {
    /// Depends on no address and no atom's number, so that it is the same in every run.
    fn principal_hash(&self, term: Term) -> u64 {
        match term.view() {
            View::Atom(name) => FxBuildHasher.hash_one(self.atoms.text(name)),
            View::Compound(name, arguments) => {
                FxBuildHasher.hash_one((self.atoms.text(name), arguments.len()))
            }
            View::Int(value) => FxBuildHasher.hash_one(value),
            View::Var(_) => 0,
            _ => FxBuildHasher.hash_one(term.blob_cells()),
        }
    }
}
