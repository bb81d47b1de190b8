//! The paper's rules, as rewrites of the tree.

use super::Flow;
use super::glance::Alternative;
use super::reduce::Turn;
use crate::database::Position;
use crate::engine::native::stubs;
use crate::engine::sequential::Matched;
use crate::engine::stack::{pack_call, saved, unpack_call};
use crate::engine::watch::{Node, Reason};
use crate::memory::Code;
use crate::observe::Rule;
use crate::program::PredId;
use crate::{Machine, Term};

/// The half of a split that is yet to be tried, as its choice point keeps it after the call's arguments.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub root: Node,
    /// The or-box, or the node after which its goal stood.
    pub at: Node,
    pub call: u64,
    pub flags: u64,
    /// The next clause, or `None` if the alternatives are and-boxes.
    position: Option<Position>,
    /// The clause of the first half, and the tree's own work when that began.
    pub tried: Position,
    pub since: i64,
}

impl Split {
    const CELLS: usize = 6;

    #[inline(always)]
    fn read(terms: &[Term]) -> Split {
        let [root, at, info, position, tried, since] =
            terms.last_chunk().copied().unwrap_or([Term::NIL; Split::CELLS]);
        let (call, flags) = (info.int_value() as u64 & Node::CALL, info.int_value() as u64 & !Node::CALL);
        Split {
            root: Node(root),
            at: Node(at),
            call,
            flags,
            position: position.as_int(),
            tried: tried.int_value(),
            since: since.int_value(),
        }
    }

    #[inline(always)]
    pub fn newest(m: &Machine) -> Split {
        Split::read(saved(m.r.b))
    }

    /// Pops the newest choice point, and puts its arguments in the registers.
    #[inline(always)]
    pub fn pop(m: &mut Machine) -> Split {
        let terms = m.pop_choice();
        m.set_arguments(&terms[..terms.len() - Split::CELLS]);
        Split::read(terms)
    }
}

impl Machine {
    /// Puts a node at the task's place.
    #[inline(always)]
    pub(super) fn insert(&mut self, id: PredId, arguments: &[Term], reason: Reason, flags: u64) -> Node {
        let task = &self.engine.tree.task;
        let (home, at, flags) = (
            task.home,
            task.at,
            flags | task.flags | if task.leads && reason != Reason::Annotated { Node::TRIED } else { 0 },
        );
        let node = self.new_node(id, arguments, reason, flags);
        self.r.overwrite(node.0, Node::HOME, home.0);
        self.r.overwrite(node.0, Node::NEXT, at.0.cell(Node::NEXT));
        self.r.assign(at.0, Node::NEXT, node.0);
        let tree = &mut self.engine.tree;
        (tree.task.at, tree.task.leads, tree.task.steady_since) = (node, false, tree.work);
        tree.work += 1;
        tree.recent.push(node);
        if flags & Node::FENCE != 0 && self.engine.options.fences {
            tree.task.flags |= Node::FENCED;
        }
        node
    }

    /// Deterministic-reduce-and-promote: a call with one clause left becomes that clause's body, in place.
    #[inline(always)]
    pub(super) fn deterministic_reduce_and_promote(
        &mut self,
        id: PredId,
        clause: Alternative,
        rule: Rule,
    ) -> Flow {
        let arguments = self.call_arguments(self.program[id].arity);
        if self.engine.tree.recent.len() > 8 {
            self.forget_young();
        }
        let mark = self.begin_step();
        let matched = match clause.rule {
            Some(rule) => self.match_rule(rule, arguments),
            None => self.match_head(id, clause.position, arguments),
        };
        if rule == Rule::Splitting {
            self.report(rule, id, arguments);
        }
        if matches!(matched, Matched::No) {
            return self.fail_step(mark, id);
        }
        if let Some(flow) = self.propagate(mark, id) {
            return flow;
        }
        self.engine.counters.reductions += 1;
        match matched {
            Matched::Rule(clause) if self.engine.observer.is_none() => {
                return self.enter_body(clause, &clause.goals);
            }
            Matched::Rule(clause) => {
                self.engine.goals = self.goal_list(clause, &clause.goals, self.engine.goals)
            }
            _ => {}
        }
        self.report(Rule::DeterministicReduceAndPromote, id, arguments);
        Flow::Next
    }

    /// Propagation: the bindings of a step take effect, and wake what waits for them. If the task may not make
    /// them, its call is suspended as an external binding instead. Returns `None` if the task can go on.
    #[inline(always)]
    pub(super) fn propagate(&mut self, mark: *mut u64, id: PredId) -> Option<Flow> {
        if self.r.tr == mark {
            return None;
        }
        if self.is_restricted() && self.binds_external(mark) {
            return Some(self.suspend_binding(mark, id));
        }
        let queue = self.engine.tree.queue;
        let holds = self.wake(mark);
        if holds && self.engine.tree.queue != queue {
            self.report(Rule::Propagation, id, self.call_arguments(self.program[id].arity));
        }
        (!holds).then_some(Flow::Fail)
    }

    /// Reduction: a call becomes an or-box with an and-box for each of these clauses, whose heads bind nothing.
    pub(super) fn reduction(&mut self, id: PredId, positions: &[Position]) -> Flow {
        let or_box = self.insert(id, self.call_arguments(self.program[id].arity), Reason::Boxes, 0);
        let mut boxes = Term::NIL;
        for &position in positions.iter().rev() {
            let and_box = self.new_box(or_box.0, &[], or_box.inherited());
            if let Matched::Rule(rule) = self.match_head(id, position, or_box.arguments()) {
                let goals = self.goal_list(rule, &rule.goals, Term::NIL);
                let body = self.new_node(self.engine.known.settle, &[], Reason::Ready, or_box.inherited());
                self.r.overwrite(body.0, Node::HOME, and_box.0);
                self.r.overwrite(body.0, Node::EXTRA, goals);
                self.r.overwrite(and_box.0, Node::NEXT, body.0);
                self.enqueue(body);
            }
            boxes = self.cons(and_box.0, boxes);
        }
        self.r.overwrite(or_box.0, Node::EXTRA, boxes);
        self.engine.tree.work += positions.len() as u64;
        self.report(Rule::Reduction, id, or_box.arguments());
        if self.flags.true_in_or
            && let Some(and_box) = or_box.boxes().find(|and_box| and_box.next().is_none())
        {
            self.true_in_or(or_box, and_box);
        }
        Flow::Next
    }

    /// Promotion: the only alternative of an or-box takes its place, and may make its external bindings.
    fn promote(&mut self, or_box: Node, and_box: Node) {
        for other in or_box.boxes().filter(|&other| other != and_box) {
            self.retire(other);
        }
        self.engine.counters.promotions += 1;
        self.report_at(Rule::Promotion, or_box);
        for node in and_box.members() {
            self.r.assign(node.0, Node::HOME, or_box.home());
            self.set_info(node, node.info() & !Node::COMPONENT | or_box.inherited());
            if matches!(node.reason(), Reason::Binding | Reason::Ready) {
                self.enqueue(node);
            }
        }
        self.compress(or_box, and_box);
    }

    /// And-compression: a promoted and-box's goals become those of the and-box around it.
    fn compress(&mut self, or_box: Node, and_box: Node) {
        self.retire(or_box);
        self.retire(and_box);
        if let Some(first) = and_box.members().next() {
            self.r.assign(first.last().0, Node::NEXT, or_box.0.cell(Node::NEXT));
            self.r.assign(or_box.0, Node::NEXT, first.0);
        }
        self.report_at(Rule::AndCompression, or_box);
    }

    /// Success propagation: a nested task has ended. If its box is now empty, that is a true alternative.
    pub(super) fn propagate_success(&mut self) -> Flow {
        let and_box = self.engine.tree.task.home;
        if (self.flags.true_in_or || self.engine.observer.is_some()) && and_box.members().next().is_none() {
            let or_box = Node(and_box.home());
            self.report_at(Rule::SuccessPropagation, or_box);
            if self.flags.true_in_or {
                self.true_in_or(or_box, and_box);
            }
        }
        Flow::Done
    }

    /// True-in-or: a true alternative is all that is wanted of its or-box.
    fn true_in_or(&mut self, or_box: Node, and_box: Node) {
        self.report_at(Rule::TrueInOr, or_box);
        self.promote(or_box, and_box);
    }

    /// False-in-and: a goal has failed, so its and-box fails, whatever is suspended on its left.
    #[inline]
    pub(super) fn false_in_and(&mut self) -> Flow {
        self.engine.goals = Term::NIL;
        if self.engine.tree.is_nested() { self.propagate_failure() } else { self.backtrack_in_tree() }
    }

    /// Failure propagation: a failed and-box leaves its or-box. That has at least one more, for the last but
    /// one to go promotes the last.
    fn propagate_failure(&mut self) -> Flow {
        let and_box = self.engine.tree.task.home;
        let or_box = Node(and_box.home());
        self.retire(and_box);
        self.report_at(Rule::FailurePropagation, or_box);
        let mut boxes = or_box.boxes();
        if let (Some(only), None) = (boxes.next(), boxes.next()) {
            self.promote(or_box, only);
        }
        Flow::Done
    }

    /// Splitting, of the leftmost node.
    #[inline]
    pub(super) fn split_leftmost(&mut self, or_box: Node) -> Flow {
        self.start_task(self.engine.tree.root, or_box, or_box.inherited());
        self.lead();
        if or_box.reason() == Reason::Boxes {
            return self.split_boxes(or_box);
        }
        self.retire(or_box);
        self.engine.caller = or_box.caller();
        self.set_arguments(or_box.arguments());
        self.select(or_box.predicate(), or_box.position(), Turn::Splitting)
    }

    /// Splitting: the tree goes on with the clause at `first`, and a choice point keeps the tree in which the
    /// call has the clauses from `rest` on.
    #[inline(always)]
    pub(super) fn split_clauses(&mut self, id: PredId, first: Alternative, rest: Position) -> Flow {
        self.push_split(id, self.program[id].arity, first.position, Term::int(rest));
        self.deterministic_reduce_and_promote(id, first, Rule::Splitting)
    }

    fn split_boxes(&mut self, or_box: Node) -> Flow {
        let mut boxes = or_box.boxes();
        let Some(first) = boxes.next() else { return Flow::Fail };
        if boxes.next().is_some() {
            self.push_split(or_box.predicate(), 0, 0, Term::NIL);
            self.report_at(Rule::Splitting, or_box);
        }
        self.promote(or_box, first);
        Flow::Done
    }

    #[inline(always)]
    fn push_split(&mut self, id: PredId, arity: usize, tried: Position, position: Term) {
        let (since, tree) = (self.own_work(), &mut self.engine.tree);
        let info = Term::int((pack_call(id, self.engine.caller) | tree.task.flags) as i64);
        let state = [tree.root.0, tree.task.at.0, info, position, Term::int(tried), Term::int(since)];
        tree.work += 1;
        self.r.fuel -= 1;
        self.push_choice(stubs::retry_tree as Code, arity, &state);
        self.renew_budget();
    }

    /// Goes on with the other half of a split, whose state has been restored.
    #[inline(always)]
    pub(super) fn take_other_half(&mut self, split: Split) -> Flow {
        if self.is_sample(split)
            && split.position.is_some()
            && let Err(exception) = self.sample(split)
        {
            return self.throw_from_tree(exception);
        }
        self.start_task(split.root, split.at, split.flags);
        self.lead();
        let id;
        (id, self.engine.caller) = unpack_call(split.call);
        match split.position {
            Some(position) => self.select(id, position, Turn::Splitting),
            None => {
                split.at.boxes().take(1).for_each(|tried| self.retire(tried));
                self.split_boxes(split.at)
            }
        }
    }
}
