//! Independence: goals that share no variable, even through others, cannot make each other fail.
//!
//! Before a tree's first split its nodes are sorted into components, which their descendants inherit. A
//! failure then goes straight back to the newest split of its own component.

use super::fence::CELLS_PER_STEP;
use crate::Machine;
use crate::engine::state::Slot;
use crate::engine::watch::{Node, Reason};
use rustc_hash::FxHashMap;

/// The cells that may be walked: so many for the tree, and so many more for each node.
const CELLS: (i64, i64) = (20_000, 200);

fn representative(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

impl Machine {
    pub(super) fn find_components(&mut self) {
        let root = self.engine.tree.root;
        let is_or_box = |node: &Node| matches!(node.reason(), Reason::Choice | Reason::Boxes);
        if self.has(Slot::Watching)
            || root.members().nth(1).is_none()
            || !root.members().any(|node| is_or_box(&node))
        {
            return;
        }
        let nodes: Vec<Node> = root.members().collect();
        let mut parents: Vec<usize> = (0..nodes.len()).collect();
        let mut owners = FxHashMap::default();
        let limit = CELLS.0 + CELLS.1 * nodes.len() as i64;
        let mut cells = limit;
        let is_too_large = nodes.iter().enumerate().any(|(index, node)| {
            self.walk(node.terms(), &mut cells, |place| {
                if place.cell(0) == place {
                    let owner = representative(&mut parents, *owners.entry(place).or_insert(index));
                    let own = representative(&mut parents, index);
                    parents[owner.max(own)] = owner.min(own);
                }
                false
            })
        });
        self.engine.tree.work += ((limit - cells.max(0)) / CELLS_PER_STEP) as u64;
        if is_too_large {
            return;
        }
        let mut numbers = FxHashMap::default();
        for (index, node) in nodes.into_iter().enumerate() {
            let count = numbers.len();
            let number = *numbers.entry(representative(&mut parents, index)).or_insert(count);
            self.set_info(node, node.info() | Node::in_component(number));
        }
    }
}
