//! The suspension list: finding the nodes that a step's bindings wake.
//!
//! Arithmetic and `dif/2` in the root are run on the spot, since most failures come from them and they need
//! no task. Other nodes are queued.

use super::fence::CELLS_PER_STEP;
use crate::engine::Likeness;
use crate::engine::watch::{Node, Reason};
use crate::memory::TRAILED_VALUE;
use crate::observe::Rule;
use crate::program::derived::Operation;
use crate::program::formula::Evaluation;
use crate::program::linear::Linear;
use crate::term::tag;
use crate::{Machine, Term, atom};

/// With arguments larger than this, a goal that runs depth first is taken to wake every node.
const MAX_CELLS: i64 = 4096;

impl Machine {
    #[inline(always)]
    pub(super) fn enqueue(&mut self, node: Node) {
        self.engine.tree.queue = self.cons(node.0, self.engine.tree.queue);
    }

    /// The unbound input to wait for: the youngest, as it tends to be bound last.
    #[inline(always)]
    pub(super) fn missing_input(&self, inputs: &[Term]) -> Option<Term> {
        let mut unbound = inputs.iter().map(|input| input.deref()).filter(|input| input.tag() == tag::REF);
        let first = unbound.next()?;
        Some(unbound.fold(first, |youngest, x| if x.0 > youngest.0 { x } else { youngest }))
    }

    /// Wakes the nodes on the variables bound since `mark`. Returns false if one of them fails.
    #[inline]
    pub(super) fn wake(&mut self, mut mark: *mut u64) -> bool {
        while self.r.tr > mark {
            let mut top = self.r.tr;
            let end = std::mem::replace(&mut mark, top);
            while top > end {
                let entry = self.r.trail_entry(&mut top);
                if entry & TRAILED_VALUE != 0 {
                    continue;
                }
                let variable = Term(entry + tag::REF);
                let value = variable.cell(0);
                if value.is_pointer() && self.origin(variable).address() < self.engine.tree.young {
                    self.forget_young();
                }
                if value != variable && variable.is_watched(self.r.h) && !self.wake_watchers(variable) {
                    return false;
                }
            }
        }
        true
    }

    fn wake_watchers(&mut self, variable: Term) -> bool {
        let (root, mut count) = (self.engine.tree.root.0, 0);
        let is_observed = self.engine.observer.is_some();
        let mut nodes = Node::watching(variable).filter(|node| node.is_live());
        let failed = nodes.find(|&node| {
            let is_linear = node.reason() == Reason::Formula && node.extra() != Term::NIL;
            if is_linear
                && node.home() == root
                && !is_observed
                && let Some(holds) = Linear(node.extra()).holds(node.arguments())
            {
                count += 1;
                if holds {
                    self.retire(node);
                }
                return !holds;
            }
            !self.wake_node(node)
        });
        self.engine.counters.wakes += count;
        let tree = &mut self.engine.tree;
        tree.work += count / 4;
        let Some(node) = failed else { return true };
        (tree.task.at, tree.task.leads) = (if node.is_passive() { tree.root } else { node }, false);
        self.report_failure(node.predicate(), node.arguments());
        false
    }

    #[inline(always)]
    fn wake_node(&mut self, node: Node) -> bool {
        let holds = if matches!(node.reason(), Reason::Formula | Reason::Input) {
            self.wake_builtin(node)
        } else {
            None
        };
        if holds.is_none() {
            self.enqueue(node);
        }
        holds != Some(false)
    }

    #[inline(never)]
    fn wake_builtin(&mut self, node: Node) -> Option<bool> {
        let is_in_root = node.home() == self.engine.tree.root.0;
        self.engine.tree.work += self.engine.counters.wakes & 1;
        match self.operation(node.predicate()) {
            Operation::Formula(index) if is_in_root => self.wake_formula(node, index),
            Operation::Dif if is_in_root || node.is_passive() && !self.engine.tree.is_nested() => {
                self.wake_dif(node)
            }
            _ => None,
        }
    }

    /// `None` if the node needs a task.
    #[inline(always)]
    fn wake_formula(&mut self, node: Node, index: u32) -> Option<bool> {
        let (formula, arguments) = (self.formula_at(index), node.arguments());
        let holds = match self.evaluate_quickly(node.predicate(), index, arguments) {
            None => {
                let missing = self.missing_input(formula.inputs(arguments))?;
                self.watch(missing, node);
                return Some(true);
            }
            Some(Evaluation::Value(value)) => {
                let output = arguments[0].deref();
                let is_own = |m: &Machine| {
                    node.has(Node::PRIVATE) && (output == arguments[0] || m.origin(output) == arguments[0])
                };
                if output.tag() == tag::REF && node.has(Node::FENCED) && !is_own(self) {
                    return None;
                }
                self.r.hb = self.r.h;
                self.unify(output, value)
            }
            Some(evaluation) => evaluation == Evaluation::True,
        };
        self.engine.counters.wakes += 1;
        if holds {
            self.retire(node);
            self.report(Rule::Wake, node.predicate(), arguments);
        }
        Some(holds)
    }

    fn wake_dif(&mut self, node: Node) -> Option<bool> {
        let &[left, right] = node.arguments() else { return None };
        self.engine.counters.wakes += 1;
        self.engine.awaited.clear();
        match self.likeness(left, right) {
            Likeness::Identical => return Some(false),
            Likeness::Distinct if node.is_passive() => self.retire_passive(node),
            Likeness::Distinct => self.retire(node),
            Likeness::Open => self.watch_awaited(node),
        }
        Some(true)
    }

    /// What [`wake_after_absence`](Self::wake_after_absence) needs to know of a goal that runs depth first:
    /// the list of its watched variables, or `true` if they are too hard to find.
    pub(super) fn watched_among(&mut self, arguments: &'static [Term]) -> Term {
        let (mut watched, mut cells, top) = (Vec::new(), MAX_CELLS, self.r.h);
        if self.engine.tree.root.members().next().is_none() {
            return Term::NIL;
        }
        let is_too_large = self.walk(arguments, &mut cells, |place| {
            watched.extend((place.cell(0) == place && place.is_watched(top)).then_some(place));
            false
        });
        self.engine.tree.work += 4 + ((MAX_CELLS - cells.max(0)) / CELLS_PER_STEP) as u64;
        if is_too_large { atom::TRUE.term() } else { self.list(watched) }
    }

    pub(super) fn wake_after_absence(&mut self, watched: Term) -> bool {
        if watched == atom::TRUE.term() {
            let mut boxes = vec![self.engine.tree.root];
            while let Some(and_box) = boxes.pop() {
                for node in and_box.members() {
                    match node.reason() {
                        Reason::Boxes => boxes.extend(node.boxes()),
                        Reason::Ready => {}
                        _ => self.enqueue(node),
                    }
                }
            }
        }
        let mark = self.begin_step();
        let mut bound =
            Node::listed(watched).map(|cell| cell.0).filter(|&variable| variable.cell(0) != variable);
        bound.all(|variable| self.wake_watchers(variable)) && self.wake(mark)
    }
}
