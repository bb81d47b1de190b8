//! One step of a task: a call is reduced, run or suspended.

use super::Flow;
use super::glance::{Alternative, Candidates};
use super::guard::Verdict;
use crate::database::{FIRST, Position};
use crate::engine::state::Slot;
use crate::engine::watch::{Node, Reason};
use crate::observe::Rule as Observed;
use crate::program::PredId;
use crate::program::analysis::{CallClass, Purity};
use crate::program::body::has_cut;
use crate::program::derived::Operation;
use crate::program::formula::{Evaluation, Relation};
use crate::program::rule::{Goal, Rule};
use crate::term::tag;
use crate::{Exception, Machine, Outcome, Term};

/// How deep or-boxes are opened, and how many alternatives one may have.
const MAX_DEPTH: usize = 8;
const MAX_BOXES: usize = 16;
/// How far past the budget nested boxes may still open more.
const OVERDRAFT: u64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    Reducing,
    /// The call is the leftmost or-box, and everything else is suspended.
    Splitting,
}

impl Machine {
    #[inline(always)]
    pub(super) fn reduce(&mut self, id: PredId) -> Flow {
        match self.operation(id) {
            Operation::Clauses => match self.tick(id) {
                Some(flow) => flow,
                None => self.reduce_call(id),
            },
            Operation::Formula(index) => {
                self.reduce_formula(id, index).unwrap_or_else(|| self.run_builtin_ahead(id))
            }
            _ => self.reduce_builtin(id),
        }
    }

    /// From here on every binding is trailed, so that the step's can be told.
    #[inline(always)]
    pub(super) fn begin_step(&mut self) -> *mut u64 {
        self.r.hb = self.r.h;
        self.r.tr
    }

    pub(super) fn fail_step(&mut self, mark: *mut u64, id: PredId) -> Flow {
        self.r.undo_to(mark);
        self.report_failure(id, self.call_arguments(self.program[id].arity));
        Flow::Fail
    }

    /// Starts goals of the current instance. Those that need no record get none.
    #[inline(always)]
    pub(super) fn enter_body(&mut self, rule: &Rule, goals: &[Goal]) -> Flow {
        self.engine.caller = rule.owner;
        for (index, goal) in goals.iter().enumerate() {
            if self.frontier_yields() {
                self.engine.goals = self.goal_list(rule, &goals[index..], self.engine.goals);
                break;
            }
            self.load_arguments(rule, goal);
            let flow = match self.operation(goal.predicate) {
                Operation::Formula(formula) => self.reduce_formula(goal.predicate, formula),
                _ => None,
            };
            match flow {
                Some(Flow::Next) => {}
                Some(flow) => return flow,
                None => {
                    self.engine.goals = self.goal_list(rule, &goals[index + 1..], self.engine.goals);
                    return Flow::Call(goal.predicate);
                }
            }
        }
        Flow::Next
    }

    /// The usual cases of a formula: small integers, or an input that is missing.
    #[inline(always)]
    fn reduce_formula(&mut self, id: PredId, index: u32) -> Option<Flow> {
        let formula = self.formula_at(index);
        let arguments = self.call_arguments(formula.arity);
        if let Some(missing) = self.missing_input(formula.inputs(arguments)) {
            let is_private =
                formula.relation == Relation::Is && self.is_restricted() && self.is_private(arguments[0]);
            let node =
                self.insert(id, arguments, Reason::Formula, if is_private { Node::PRIVATE } else { 0 });
            let linear = self.program.linkage.linear[index as usize];
            self.r.overwrite(node.0, Node::EXTRA, linear);
            self.watch(missing, node);
            self.report(Observed::Suspend, id, arguments);
            return Some(Flow::Next);
        }
        let mark = self.begin_step();
        let holds = match self.evaluate_quickly(id, index, arguments)? {
            Evaluation::Value(value) => self.unify(arguments[0], value),
            evaluation => evaluation == Evaluation::True,
        };
        Some(if holds { self.propagate(mark, id).unwrap_or(Flow::Next) } else { self.fail_step(mark, id) })
    }

    #[inline(never)]
    fn reduce_builtin(&mut self, id: PredId) -> Flow {
        self.engine.tree.work += 1;
        match self.operation(id) {
            Operation::Call | Operation::Body => match self.tick(id) {
                Some(flow) => flow,
                None => self.unfold(id).map_or_else(|| self.hold(id), Flow::Call),
            },
            Operation::Await if self.is_awaited(self.r.args[0]) => {
                self.r.args[0] = self.r.args[1];
                Flow::Call(self.engine.known.call)
            }
            Operation::Await => self.suspend(id, Reason::Annotated),
            Operation::Cut | Operation::Control => self.hold(id),
            // The output may have been bound from the right, where Prolog would only have failed.
            Operation::BadOutput if !self.engine.tree.task.is_frontier => Flow::Fail,
            _ => match self.class_of(id).own.purity {
                Purity::Pure => self.run_builtin_ahead(id),
                Purity::Effect => self.hold(id),
                Purity::Sensitive => {
                    self.engine.awaited.clear();
                    let is_decided =
                        self.program[self.engine.caller].properties.logical || self.is_decided(id, None);
                    if is_decided { self.run_builtin_ahead(id) } else { self.suspend(id, Reason::Undecided) }
                }
            },
        }
    }

    /// Takes one step into a goal that is a term, unless that needs a choice point to cut to or is an error.
    pub(super) fn unfold(&mut self, id: PredId) -> Option<PredId> {
        let mut saved = [Term::NIL; 8];
        let arguments = self.call_arguments(self.program[id].arity);
        if self.operation(id) == Operation::Call && arguments.iter().any(|&argument| has_cut(argument)) {
            return None;
        }
        saved[..arguments.len()].copy_from_slice(arguments);
        let outcome = self.run_builtin(id);
        let next = self.engine.redirect.take().filter(|_| outcome.is_ok());
        if next.is_none() {
            self.set_arguments(&saved[..arguments.len()]);
        }
        next
    }

    /// Runs a built-in or a formula that may not be leftmost. `None` if it must be.
    pub(super) fn solve_ahead(&mut self, id: PredId) -> Option<Outcome> {
        let arguments = self.call_arguments(self.program[id].arity);
        let operation = self.operation(id);
        if matches!(operation, Operation::Formula(_) | Operation::Arithmetic(_))
            && arguments.iter().any(|argument| argument.as_callable().is_some())
        {
            let expressions = self.list(arguments.iter().copied());
            let expressions = self.store(expressions);
            if self.mentions_volatile(&expressions) {
                return None;
            }
        }
        Some(match operation {
            Operation::Formula(index) => self.solve_formula(index, arguments),
            _ => self.run_builtin(id),
        })
    }

    fn run_builtin_ahead(&mut self, id: PredId) -> Flow {
        let mark = self.begin_step();
        match self.solve_ahead(id) {
            Some(Ok(true)) => self.propagate(mark, id).unwrap_or(Flow::Next),
            Some(Ok(false)) => self.fail_step(mark, id),
            Some(Err(exception @ (Exception::Interrupt | Exception::Halt(_)))) => {
                self.throw_from_tree(exception)
            }
            Some(Err(Exception::Instantiation)) if self.may_wait(id) => {
                self.r.undo_to(mark);
                self.await_input(id, self.call_arguments(self.program[id].arity));
                self.suspend(id, Reason::Input)
            }
            _ => {
                self.r.undo_to(mark);
                self.hold(id)
            }
        }
    }

    /// Leaves the call until it is leftmost. The frontier stops before it.
    fn hold(&mut self, id: PredId) -> Flow {
        if self.engine.tree.task.is_frontier {
            return self.stop_before(id);
        }
        self.engine.awaited.clear();
        self.suspend(id, Reason::Held)
    }

    fn stop_before(&mut self, id: PredId) -> Flow {
        self.push_goal(id, self.call_arguments(self.program[id].arity));
        if self.engine.tree.task.leads {
            // The call must not be offered straight back.
            self.set_fuel(self.r.fuel.max(1));
        }
        self.pause_frontier(false)
    }

    /// Suspends the call on the variables in `awaited`, if it may be left behind.
    pub(super) fn suspend(&mut self, id: PredId, reason: Reason) -> Flow {
        let class = self.class_of_call(id, self.call_arguments(self.program[id].arity));
        self.suspend_as(id, class, reason, Term::NIL)
    }

    #[inline(always)]
    fn suspend_as(&mut self, id: PredId, class: CallClass, reason: Reason, extra: Term) -> Flow {
        if self.engine.tree.task.is_frontier
            && (class.purity == Purity::Effect || self.program[id].properties.producer)
        {
            return self.stop_before(id);
        }
        let arguments = self.call_arguments(self.program[id].arity);
        if reason == Reason::Undecided {
            self.earn_for_test();
        }
        let is_fence = class.purity != Purity::Pure && !self.program[self.engine.caller].properties.logical;
        let node = self.insert(id, arguments, reason, if is_fence { Node::FENCE } else { 0 });
        self.r.overwrite(node.0, Node::EXTRA, extra);
        self.watch_awaited(node);
        self.report(
            if reason == Reason::Choice { Observed::Reduction } else { Observed::Suspend },
            id,
            arguments,
        );
        Flow::Next
    }

    #[cold]
    pub(super) fn suspend_binding(&mut self, mark: *mut u64, id: PredId) -> Flow {
        self.engine.awaited.clear();
        self.await_bound(mark, self.r.hb);
        self.r.undo_to(mark);
        let (fence, at) = (self.engine.tree.blocker, self.engine.tree.task.at);
        let flow = self.suspend(id, Reason::Binding);
        if flow == Flow::Next && self.engine.tree.task.at != at && !self.engine.tree.is_nested() {
            self.wait_for_fence(self.engine.tree.task.at, fence);
        }
        flow
    }

    #[inline(always)]
    fn reduce_call(&mut self, id: PredId) -> Flow {
        let predicate = &self.program[id];
        if predicate.properties.dynamic {
            return self.check_facts(id);
        }
        if predicate.clauses.is_empty() || predicate.cuts_outside() {
            return self.hold(id);
        }
        if predicate.properties.library && self.class_of(id).collects {
            return self.run_whole(id);
        }
        let tree = &self.engine.tree;
        if tree.work - tree.task.steady_since > tree.patience
            && let Some(flow) = self.attempt_steady(id)
        {
            return flow;
        }
        self.select(id, FIRST, Turn::Reducing)
    }

    /// The database may have changed by the time that backtracking brings Prolog to this call again, so nothing
    /// is concluded from it ahead of time but failure.
    fn check_facts(&mut self, id: PredId) -> Flow {
        if self.program[id].clauses.has_bodies() {
            return self.hold(id);
        }
        self.engine.awaited.clear();
        match self.next_alternative(id, &mut Candidates::From(Some(FIRST)), true) {
            Some(_) => self.suspend(id, Reason::Held),
            None => self.fail_step(self.r.tr, id),
        }
    }

    /// A call that the tree cannot take apart runs now only if nothing on its left bears on it.
    fn run_whole(&mut self, id: PredId) -> Flow {
        self.engine.awaited.clear();
        if self.engine.tree.task.leads {
            return self.suspend(id, Reason::Held);
        }
        self.attempt_call(id).unwrap_or_else(|| self.suspend(id, Reason::Undecided))
    }

    /// Reduces the call with its clauses from `from` on.
    pub(super) fn select(&mut self, id: PredId, from: Position, turn: Turn) -> Flow {
        let mut candidates = self.candidates(id, from);
        if let Candidates::Among(outline, mask) = candidates
            && mask.is_power_of_two()
            && self.may_run_natively()
        {
            match outline.ahead {
                // The code selects again, by one argument.
                Some(code) if outline.deciding_column().is_none_or(|x| !self.r.args[x.argument].is_var()) => {
                    return self.reduce_natively(code);
                }
                _ => self.warm(id),
            }
        }
        let first = loop {
            self.engine.awaited.clear();
            self.engine.tree.has_found_key = false;
            let Some(first) = self.next_alternative(id, &mut candidates, false) else {
                return self.fail_step(self.r.tr, id);
            };
            if !first.is_guarded() {
                break first;
            }
            if let Some(flow) = self.select_guarded(id, first, candidates, turn) {
                return flow;
            }
        };
        let (later, is_lookup) = (candidates, self.engine.tree.has_found_key);
        let Some(second) = self.next_alternative(id, &mut candidates, true) else {
            return self.deterministic_reduce_and_promote(id, first, Observed::DeterministicReduceAndPromote);
        };
        if turn == Turn::Reducing {
            let class = self.class_of_call(id, self.call_arguments(self.program[id].arity));
            if class.purity == Purity::Sensitive
                && let Some(flow) = self.commit_early(id, later)
            {
                return flow;
            }
            if first.is_quiet
                && second.is_quiet
                && class == CallClass::default()
                && let Some(positions) = self.quiet_alternatives(id, vec![first, second], candidates)
            {
                return self.reduction(id, &positions);
            }
            if !self.is_next_to_split() {
                if is_lookup
                    && second.has_calls
                    && class == CallClass::default()
                    && self.refutes(id, second.position)
                {
                    return self.deterministic_reduce_and_promote(
                        id,
                        first,
                        Observed::DeterministicReduceAndPromote,
                    );
                }
                return self.suspend_as(id, class, Reason::Choice, Term::int(first.position));
            }
        }
        self.split_clauses(id, first, second.position)
    }

    /// The first clause that is left has a guard. `None` if that is false.
    #[inline(never)]
    fn select_guarded(
        &mut self,
        id: PredId,
        first: Alternative,
        later: Candidates,
        turn: Turn,
    ) -> Option<Flow> {
        Some(match self.decide(id, first) {
            (Verdict::False, _) => return None,
            (Verdict::True, flow) => flow,
            (Verdict::Open, _) if turn == Turn::Splitting => self.run_depth_first(id, first.position),
            (Verdict::Open, _) if first.rule.is_some_and(|rule| rule.has_plain_guard) => {
                self.commit_early(id, later).unwrap_or_else(|| self.suspend(id, Reason::Undecided))
            }
            (Verdict::Open, _) => self.run_whole(id),
        })
    }

    /// Whether an or-box made now would be split before anything else happened.
    #[inline(always)]
    fn is_next_to_split(&self) -> bool {
        let tree = &self.engine.tree;
        tree.task.leads
            && tree.has_split
            && tree.queue == Term::NIL
            && self.engine.goals == Term::NIL
            && !self.is_bankrupt()
            && !self.is_among_leaves()
    }

    /// The alternatives of an or-box that is worth opening: none binds anything, and some have work to do.
    #[inline(never)]
    fn quiet_alternatives(
        &mut self,
        id: PredId,
        mut all: Vec<Alternative>,
        mut later: Candidates,
    ) -> Option<Vec<Position>> {
        let tree = &self.engine.tree;
        let around = |and_box: Node| Some(and_box.home()).filter(|home| home.tag() == tag::STRUCT).map(Node);
        let outer = || std::iter::successors(around(tree.task.home), |or_box| around(Node(or_box.home())));
        // Opening a recursive call could go on for ever.
        if outer().count() >= MAX_DEPTH
            || outer().any(|or_box| or_box.predicate() == id)
            || tree.work > tree.deadline + OVERDRAFT
            || self.program[id].properties.producer
            || self.has(Slot::Stuck)
        {
            return None;
        }

        while let Some(next) = self.next_alternative(id, &mut later, true) {
            if !next.is_quiet || all.len() == MAX_BOXES {
                return None;
            }
            all.push(next);
        }
        let is_useful = self.flags.true_in_or || all.iter().any(|alternative| alternative.has_calls);
        (is_useful && all.iter().all(|x| !x.is_guarded())).then(|| all.iter().map(|x| x.position).collect())
    }
}
