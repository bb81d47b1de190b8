//! Control: which goal is next, when running ahead must stop, and what happens when all are suspended.

use super::attempt::Finding;
use super::rules::Split;
use super::{Flow, NONE};
use crate::database::FIRST;
use crate::engine::stack::{GoalRecord, header};
use crate::engine::state::Slot;
use crate::engine::watch::{Node, Reason};
use crate::engine::{Cursor, Step};
use crate::observe::Rule;
use crate::program::PredId;
use crate::program::analysis::Purity;
use crate::program::derived::Operation;
use crate::{Exception, Machine, Term};

/// The steps that may be taken ahead of suspended goals, after each split, before they must be justified.
const BUDGET: u64 = 1024;
/// The most steps that a search of the left with no result can justify.
const MAX_UNPROVED: u64 = 1 << 20;
/// The steps of one task in a nested box.
pub const NESTED_BUDGET: u64 = 256;

impl Machine {
    pub(super) fn renew_budget(&mut self) {
        let tree = &mut self.engine.tree;
        (tree.allowance, tree.deadline) = (BUDGET, tree.work + BUDGET);
    }

    /// Whether the frontier should make way for woken goals, or for native code.
    #[inline(always)]
    pub(super) fn frontier_yields(&self) -> bool {
        let tree = &self.engine.tree;
        tree.task.is_frontier && (tree.queue != Term::NIL || tree.task.leads)
    }

    #[inline(always)]
    pub(super) fn next_goal(&mut self) -> Flow {
        if self.frontier_yields() {
            return self.pause_frontier(true);
        }
        while self.engine.goals == Term::NIL {
            if !self.engine.tree.task.is_frontier {
                return if self.engine.tree.is_nested() { self.propagate_success() } else { Flow::Done };
            }
            if !self.lift_frame() {
                return self.pause_frontier(false);
            }
        }
        Flow::Call(self.pop_goal())
    }

    pub(super) fn pause_frontier(&mut self, goes_on: bool) -> Flow {
        let tree = &mut self.engine.tree;
        tree.frontier.goals = std::mem::replace(&mut self.engine.goals, Term::NIL);
        (tree.frontier.at, tree.frontier.flags) =
            (if goes_on { tree.task.at } else { NONE }, tree.task.flags);
        Flow::Done
    }

    #[inline(always)]
    pub(super) fn next_task(&mut self) -> Flow {
        while let Some((node, rest)) = self.engine.tree.queue.as_cons() {
            self.engine.tree.queue = rest;
            if !Node(node).is_live() {
                continue;
            }
            match self.restart_natively(Node(node)) {
                Some(Flow::Next) if self.engine.goals == Term::NIL => {}
                Some(flow) => return flow,
                None if self.is_in_tree(Node(node)) => return self.restart(Node(node)),
                None => {}
            }
        }
        let root = self.engine.tree.root;
        let Some(leftmost) = root.members().next() else {
            self.engine.goals = self.engine.tree.frontier.goals;
            return self.leave_tree(|_| Step::Proceed);
        };
        if root.next() != Some(leftmost) {
            self.r.assign(root.0, Node::NEXT, leftmost.0);
        }
        let frontier = &mut self.engine.tree.frontier;
        self.engine.goals = std::mem::replace(&mut frontier.goals, Term::NIL);
        if frontier.at == NONE {
            self.flush_goals();
            return self.settle(leftmost);
        }
        let (at, flags) = (frontier.at.last(), frontier.flags);
        self.start_task(root, at, flags);
        self.engine.tree.task.is_frontier = true;
        Flow::Next
    }

    /// Whether a node is passive, or in a live box of this tree. Others are left over from, or wait for, a
    /// goal that runs depth first.
    #[inline(always)]
    fn is_in_tree(&self, node: Node) -> bool {
        let mut home = Node(node.home());
        while home != self.engine.tree.root && home != NONE {
            if !home.is_live() || !home.home().is_pointer() {
                return false;
            }
            home = Node(Node(home.home()).home());
        }
        true
    }

    /// Makes a node's goals the task.
    #[inline(always)]
    fn restart(&mut self, node: Node) -> Flow {
        if node.is_passive() {
            self.retire_passive(node);
            self.start_task(self.engine.tree.root, self.engine.tree.root, 0);
        } else {
            self.retire(node);
            self.start_task(Node(node.home()), node, node.inherited());
            self.engine.tree.task.is_fence = node.has(Node::FENCE);
        }
        if node.reason() == Reason::Ready {
            self.engine.goals = node.extra();
            return Flow::Next;
        }
        if node.has(Node::FENCE) {
            Node::listed(node.extra()).for_each(|waiting| self.enqueue(waiting));
        }
        self.engine.counters.wakes += 1;
        self.report(Rule::Wake, node.predicate(), node.arguments());
        self.engine.caller = node.caller();
        self.set_arguments(node.arguments());
        Flow::Call(node.predicate())
    }

    /// Tells the task that nothing is suspended on its left.
    #[inline(always)]
    pub(super) fn lead(&mut self) {
        let task = &mut self.engine.tree.task;
        (task.leads, task.flags) = (true, task.flags & !Node::FENCED);
        self.renew_budget();
    }

    /// Everything is suspended, so the leftmost node must go on.
    fn settle(&mut self, leftmost: Node) -> Flow {
        if self.r.steps < 0 || self.r.h > self.engine.collector.limit {
            return self
                .safe_point()
                .map_or_else(|exception| self.throw_from_tree(exception), |()| Flow::Done);
        }
        self.engine.tree.work += 1;
        if (self.is_bankrupt() || self.is_among_leaves() && self.gives_up_leaves()) && self.may_dissolve() {
            return self.dissolve();
        }
        if !std::mem::replace(&mut self.engine.tree.has_split, true) {
            self.find_components();
            self.measure_breadth();
            self.earn_for_breadth();
        }
        match leftmost.reason() {
            Reason::Choice | Reason::Boxes => self.split_leftmost(leftmost),
            Reason::Annotated => self.move_right(leftmost),
            Reason::Undecided | Reason::Binding | Reason::Ready
                if !leftmost.has(Node::TRIED) || leftmost.reason() == Reason::Ready =>
            {
                let flow = self.restart(leftmost);
                self.lead();
                flow
            }
            _ => {
                self.retire(leftmost);
                self.engine.caller = leftmost.caller();
                self.set_arguments(leftmost.arguments());
                self.run_depth_first(leftmost.predicate(), FIRST)
            }
        }
    }

    /// An annotated goal lets all the others go first, once. Then it runs, whatever it waits for.
    fn move_right(&mut self, node: Node) -> Flow {
        let root = self.engine.tree.root;
        let is_alone = root.members().nth(1).is_none();
        let flow = self.restart(node);
        if is_alone || node.has(Node::TRIED) {
            self.lead();
            self.r.args[0] = self.r.args[1];
            return Flow::Call(self.engine.known.call);
        }
        self.start_task(root, node.last(), node.inherited() | Node::FENCED | Node::TRIED);
        flow
    }

    /// Runs the leftmost call sequentially from a clause on, and comes back to the tree with each answer.
    pub(super) fn run_depth_first(&mut self, id: PredId, position: crate::database::Position) -> Flow {
        let watched = self.watched_among(self.call_arguments(self.program[id].arity));
        self.resume_with(self.engine.tree.root.0, watched);
        self.leave_tree(|m| {
            // The call must not be offered straight back.
            m.set_fuel(m.r.fuel.max(1));
            if m.operation(id) == Operation::Clauses && !m.program[id].clauses.is_empty() {
                m.try_clauses(Cursor { predicate: id, position, generation: m.program.generation })
            } else {
                Step::Call(id)
            }
        })
    }

    fn resume_with(&mut self, root: Term, watched: Term) {
        let resume = self.engine.known.resume;
        self.engine.goals = self.goal_record(resume, resume, &[root, watched], Term::NIL);
        self.add_to(Slot::Ahead, 1);
    }

    fn may_dissolve(&mut self) -> bool {
        // Only a tree can wait as an annotation asks.
        let must_stay = self.engine.tree.root.members().any(|node| node.reason() == Reason::Annotated);
        if must_stay {
            self.refill_account();
        }
        !must_stay
    }

    /// Gives up delaying: the suspended goals become the start of the continuation.
    fn dissolve(&mut self) -> Flow {
        self.resume_with(Term::NIL, Term::NIL);
        self.engine.goals = self.goals_of(self.engine.tree.root.members(), self.engine.goals);
        if self.is_bankrupt() {
            self.stop_delaying()
        } else {
            self.hand_over_leaves()
        }
        self.leave_tree(|_| Step::Proceed)
    }

    /// The goals that some nodes of the root stand for, before `rest`.
    pub(super) fn goals_of(&mut self, nodes: impl Iterator<Item = Node>, rest: Term) -> Term {
        let mut calls = Vec::new();
        for node in nodes {
            match node.reason() {
                Reason::Ready => {
                    calls.extend(GoalRecord::all(node.extra()).map(|goal| (goal.call(), goal.arguments())))
                }
                _ => calls.push(((node.predicate(), node.caller()), node.arguments())),
            }
        }
        self.engine.tree.work += calls.len() as u64 / 4;
        calls
            .into_iter()
            .rfold(rest, |rest, ((id, caller), arguments)| self.goal_record(id, caller, arguments, rest))
    }

    pub(super) fn throw_from_tree(&mut self, exception: Exception) -> Flow {
        self.leave_tree(|_| Step::Throw(exception))
    }

    fn safe_point(&mut self) -> Result<(), Exception> {
        self.engine.scanned = self.r.tr;
        let collections = self.engine.counters.collections;
        let outcome = self.poll(0);
        if self.engine.counters.collections != collections {
            self.forget_young();
        }
        outcome
    }

    /// Counts a call. If it may not be reduced just now, returns what to do instead.
    #[inline(always)]
    pub(super) fn tick(&mut self, id: PredId) -> Option<Flow> {
        let tree = &mut self.engine.tree;
        tree.work += 1;
        self.r.steps -= 1;
        let deadline = if tree.task.deadline == u64::MAX { tree.deadline } else { tree.task.deadline };
        (self.r.steps < 0 || tree.work > deadline).then(|| self.review(id, deadline))
    }

    #[cold]
    fn review(&mut self, id: PredId, deadline: u64) -> Flow {
        self.push_goal(id, self.call_arguments(self.program[id].arity));
        // The call counts itself again.
        self.r.steps += 1;
        if let Err(exception) = self.safe_point() {
            return self.throw_from_tree(exception);
        }
        if self.engine.tree.work > deadline {
            match self.justify() {
                Ok(Finding::Answer) => {}
                Ok(Finding::Failure) => return Flow::Fail,
                Ok(Finding::Unknown) => return self.postpone(),
                Err(exception) => return self.throw_from_tree(exception),
            }
        }
        self.engine.tree.work -= 1;
        Flow::Call(self.pop_goal())
    }

    /// Doubles the budget if Prolog would have done as much work. It would if the goals on the left have an
    /// answer under the present bindings, for it would then have come here; and it would if finding that out
    /// takes as long. The budget serves every task, so a woken one must answer for those on its right too: they
    /// may be what keeps waking it.
    pub(super) fn justify(&mut self) -> Result<Finding, Exception> {
        if self.engine.tree.is_nested() || self.is_bankrupt() && !self.engine.tree.task.leads {
            return Ok(Finding::Unknown);
        }
        let is_woken = !(self.engine.tree.task.is_frontier || self.engine.tree.task.leads);
        if !is_woken && self.engine.tree.left().next().is_none() {
            self.renew_budget();
            return Ok(if self.is_bankrupt() && self.may_dissolve() {
                Finding::Unknown
            } else {
                Finding::Answer
            });
        }
        let allowance = self.engine.tree.allowance;
        let finding = match allowance {
            0 => Finding::Unknown,
            _ if is_woken => {
                let right = self.goals_of(self.engine.tree.task.at.members(), Term::NIL);
                let own: Vec<GoalRecord> = GoalRecord::all(self.engine.goals).collect();
                let rest = self.copy_goals(&own, right);
                self.search_left(rest, allowance)?
            }
            _ => self.search_left(Term::NIL, allowance)?,
        };
        let tree = &mut self.engine.tree;
        if finding == Finding::Failure {
            tree.task.flags &= !Node::COMPONENT;
            return Ok(finding);
        }
        let goes_on = finding == Finding::Answer || (1..MAX_UNPROVED).contains(&allowance);
        tree.allowance = if goes_on { 2 * allowance } else { 0 };
        tree.deadline = tree.work + tree.allowance;
        Ok(if goes_on { Finding::Answer } else { Finding::Unknown })
    }

    pub(super) fn copy_goals(&mut self, goals: &[GoalRecord], rest: Term) -> Term {
        goals
            .iter()
            .rfold(rest, |rest, goal| self.goal_record(goal.call().0, goal.call().1, goal.arguments(), rest))
    }

    /// Whether the goals on the task's left, and then `rest`, have an answer.
    pub(super) fn search_left(&mut self, rest: Term, limit: u64) -> Result<Finding, Exception> {
        let goals = self.goals_of(self.engine.tree.left(), rest);
        if self.may_act(goals) { Ok(Finding::Unknown) } else { self.explore(goals, limit) }
    }

    pub(super) fn may_act(&mut self, goals: Term) -> bool {
        GoalRecord::all(goals)
            .any(|goal| self.class_of_call(goal.call().0, goal.arguments()).purity == Purity::Effect)
    }

    /// Leaves the task's goals until they are leftmost.
    fn postpone(&mut self) -> Flow {
        if self.engine.tree.task.is_frontier {
            return self.pause_frontier(false);
        }
        let goals = std::mem::replace(&mut self.engine.goals, Term::NIL);
        let flags =
            if self.engine.tree.task.is_fence && !self.engine.tree.is_nested() { Node::FENCE } else { 0 };
        let node = self.insert(self.engine.known.settle, &[], Reason::Ready, flags);
        self.r.overwrite(node.0, Node::EXTRA, goals);
        Flow::Done
    }

    /// The root has failed. Splits that the failure does not depend on are not tried again.
    #[inline]
    pub(super) fn backtrack_in_tree(&mut self) -> Flow {
        self.credit_pruning();
        let (floor, component) = (self.engine.tree.floor, self.engine.tree.task.flags & Node::COMPONENT);
        while self.r.b < floor {
            let other = Split::newest(self).flags & Node::COMPONENT;
            if other == component || other == 0 || component == 0 {
                self.restore();
                self.engine.tree.queue = Term::NIL;
                let split = Split::pop(self);
                return self.take_other_half(split);
            }
            self.r.b = header(self.r.b).previous;
            self.earn_for_pruning(1);
        }
        self.leave_tree(|_| Step::Fail)
    }
}
