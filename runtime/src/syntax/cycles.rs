//! Finds where the writer must cut a cyclic term.

use crate::Term;
use crate::builtins::data::is_acyclic;
use rustc_hash::FxHashMap;

/// Compound terms such that every cycle of `root` passes through one of them.
pub(super) fn cycle_heads(root: Term) -> Vec<Term> {
    #[derive(PartialEq)]
    enum State {
        Open,
        Finished,
    }

    let mut heads = Vec::new();
    if !root.is_compound() || is_acyclic(root) {
        return heads;
    }
    let mut states = FxHashMap::from_iter([(root, State::Open)]);
    let mut path = vec![(root, root.arguments())];
    while let Some((parent, rest)) = path.last_mut() {
        let Some(term) = rest.split_off_first().map(|argument| argument.deref()) else {
            states.insert(*parent, State::Finished);
            path.pop();
            continue;
        };
        match states.get_mut(&term) {
            Some(state @ State::Open) => {
                *state = State::Finished;
                heads.push(term);
            }
            None if term.is_compound() => {
                states.insert(term, State::Open);
                path.push((term, term.arguments()));
            }
            _ => {}
        }
    }
    heads
}
