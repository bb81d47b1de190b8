//! Passive goals: those that stay suspended past barriers, in no box.
//!
//! They are `dif/2`, `freeze/2` and `when/2`, and the pure built-ins that are *stuck*: leftmost, and still
//! without an input. While there are any, the interpreter runs everything, and searches the trail after
//! each step for bindings that wake them. A stuck goal raises its instantiation error when the program is
//! about to do something that a later binding could not put right.

use super::Step;
use super::stack::header;
use super::state::Slot;
use super::watch::{Node, Reason};
use crate::builtins::Kind;
use crate::flags::Strategy;
use crate::program::PredId;
use crate::program::body::share_variables;
use crate::program::derived::Operation;
use crate::program::formula::Relation;
use crate::term::walk::{first_variable, variables};
use crate::{Exception, Machine, Term, atom};

/// More stuck goals than this are taken for a recursion that the missing input would have ended.
const MAX_STUCK: i64 = 10_000;

impl Machine {
    pub(crate) fn builtins_wait(&self) -> bool {
        self.flags.strategy != Strategy::Prolog && !self.is_attempting()
    }

    pub(super) fn start_watching(&mut self) {
        if !self.has(Slot::Watching) {
            self.engine.scanned = self.r.tr;
        }
        self.add_to(Slot::Watching, 1);
    }

    /// The counter for passive goals of a node's kind, if it has one.
    fn counter_of(&self, node: Node) -> Option<Slot> {
        match node.reason() {
            Reason::Frozen => Some(Slot::Frozen),
            _ => (self.operation(node.predicate()) != Operation::Dif).then_some(Slot::Stuck),
        }
    }

    /// Counts a node, which is in no box, among the passive goals.
    pub(crate) fn add_passive(&mut self, node: Node) {
        self.start_watching();
        if let Some(counter) = self.counter_of(node) {
            self.add_to(counter, 1);
        }
        let mut list = self.slot(Slot::Passive);
        if self.slot(Slot::Listed).int_value() > 2 * self.slot(Slot::Watching).int_value() + 16 {
            let live: Vec<Term> = self.passive_nodes().map(|node| node.0).collect();
            self.set_slot(Slot::Listed, Term::size(live.len()));
            list = self.list(live);
        }
        let list = self.cons(node.0, list);
        self.set_slot(Slot::Passive, list);
        self.add_to(Slot::Listed, 1);
    }

    pub(crate) fn retire_passive(&mut self, node: Node) {
        self.retire(node);
        self.add_to(Slot::Watching, -1);
        if let Some(counter) = self.counter_of(node) {
            self.add_to(counter, -1);
        }
    }

    pub(crate) fn passive_nodes(&self) -> impl Iterator<Item = Node> + use<> {
        Node::listed(self.slot(Slot::Passive)).filter(|node| node.is_live())
    }

    /// Fills `awaited` for a pure built-in that has just found an input missing.
    #[inline]
    pub(crate) fn await_input(&mut self, id: PredId, arguments: &[Term]) {
        let inputs = match self.operation(id) {
            Operation::Dif => return,
            Operation::Formula(index) => self.formula_at(index).inputs(arguments),
            Operation::Arithmetic(Relation::Is) => &arguments[1..],
            Operation::Arithmetic(_) => arguments,
            _ => return self.engine.awaited = variables(arguments),
        };
        self.engine.awaited.clear();
        self.engine.awaited.extend(first_variable(inputs));
    }

    /// Makes the current call to a pure built-in passive.
    pub(super) fn wait_for_input(&mut self, id: PredId) -> Step {
        let arguments = self.call_arguments(self.program[id].arity);
        self.await_input(id, arguments);
        if self.slot(Slot::Stuck).int_value() >= MAX_STUCK {
            return Step::Throw(self.with_context(Exception::Instantiation, id));
        }
        let node = self.new_node(id, arguments, Reason::Input, 0);
        self.add_passive(node);
        self.watch_awaited(node);
        Step::Proceed
    }

    /// Makes `goal` passive until a variable of `awaited` is bound.
    pub(crate) fn freeze(&mut self, awaited: Term, goal: Term) -> bool {
        let (module, goal) = self.strip_module(goal, atom::USER);
        let Some((id, arguments)) = self.callee(module, goal, 0) else { return false };
        let node = self.new_node(id, arguments, Reason::Frozen, 0);
        self.add_passive(node);
        for var in variables(&[awaited]) {
            self.watch(var, node);
        }
        true
    }

    /// The passive goals that bindings since the last look have woken, last to run first.
    fn woken_passive(&mut self) -> Vec<Node> {
        debug_assert!(self.engine.scanned <= self.r.tr, "the trail was undone past the last look");
        let mut woken = Vec::new();
        self.r.visit_bound(self.engine.scanned, |var| {
            if var.is_watched(self.r.h) && var.cell(0) != var {
                woken.extend(Node::watching(var).filter(|node| node.is_live() && node.is_passive()));
            }
        });
        self.engine.scanned = self.r.tr;
        woken
    }

    pub(super) fn has_unseen_wakes(&self) -> bool {
        let mut any = false;
        if self.has(Slot::Watching) {
            self.r.visit_bound(self.engine.scanned, |var| any |= var.is_watched(self.r.h));
        }
        any
    }

    fn schedule(&mut self, woken: Vec<Node>) {
        for node in woken {
            if node.is_live() {
                self.retire_passive(node);
                self.engine.counters.wakes += 1;
                self.engine.goals =
                    self.goal_record(node.predicate(), node.caller(), node.arguments(), self.engine.goals);
            }
        }
    }

    /// Puts the passive goals that have been woken before the other goals. Returns whether there were any.
    pub(crate) fn wake_passive(&mut self) -> bool {
        let woken = self.woken_passive();
        let any = !woken.is_empty();
        self.schedule(woken);
        any
    }

    /// What must happen instead of a call, if anything, while goals are passive.
    #[inline(never)]
    pub(super) fn call_watched(&mut self, id: PredId) -> Option<Step> {
        let arguments = self.call_arguments(self.program[id].arity);
        let woken = self.woken_passive();
        if !woken.is_empty() {
            self.push_goal(id, arguments);
            self.schedule(woken);
            return Some(Step::Proceed);
        }
        if self.has(Slot::Stuck)
            && let Some(error) = self.check_stuck(id, arguments)
        {
            return Some(Step::Throw(error));
        }
        if self.operation(id) == Operation::NotUnify && self.passive_nodes().next().is_some() {
            // The passive goals have a say in whether the terms unify.
            let _ = self.redirect_to_library("not_unifiable", &[arguments[0], arguments[1]]);
            return self.engine.redirect.take().map(Step::Call);
        }
        None
    }

    /// The error of a stuck goal that a call to `id` must not pass.
    pub(crate) fn check_stuck(&mut self, id: PredId, arguments: &[Term]) -> Option<Exception> {
        match (self.operation(id), self.program[id].builtin?.kind) {
            (Operation::Cut, _) => {
                // A commitment must not rest on a test that has not been made.
                let target = self.choice_named(arguments[0].deref())?;
                let age = header(self.choices_above(target).last()?).h;
                self.stuck_error(|_, node| node.0.address() >= age)
            }
            (
                Operation::Call | Operation::Body | Operation::Control | Operation::Await | Operation::Resume,
                _,
            ) => arguments.first().filter(|goal| goal.is_var()).and_then(|_| self.stuck_error(|_, _| true)),
            (_, Kind::Pure) => None,
            (_, Kind::Sensitive) => self.stuck_error(|m, node| share_variables(m.outputs(node), arguments)),
            (_, Kind::Effect | Kind::Choice) => self.stuck_error(|_, _| true),
        }
    }

    /// The arguments that a stuck goal may bind.
    pub(crate) fn outputs(&self, node: Node) -> &'static [Term] {
        let relation = match self.operation(node.predicate()) {
            Operation::Formula(index) => self.formula_at(index).relation,
            Operation::Arithmetic(relation) => relation,
            Operation::Dif | Operation::Integer => return &[],
            _ => return node.arguments(),
        };
        &node.arguments()[..usize::from(relation == Relation::Is)]
    }

    /// The instantiation error of the oldest stuck goal that `matters`.
    pub(super) fn stuck_error(&mut self, matters: impl Fn(&Machine, Node) -> bool) -> Option<Exception> {
        let is_stuck = |node: Node| matches!(self.counter_of(node), Some(Slot::Stuck));
        let node = self.passive_nodes().filter(|&node| is_stuck(node) && matters(self, node)).last()?;
        self.engine.caller = node.caller();
        Some(self.with_context(Exception::Instantiation, node.predicate()))
    }

    fn passive_goals(&mut self, nodes: Vec<Node>) -> Term {
        let goals: Vec<Term> =
            nodes.iter().rev().map(|node| self.source_goal(node.predicate(), node.arguments())).collect();
        self.list(goals)
    }

    /// The list of the goals that are still passive, oldest first.
    pub fn residual_goals(&mut self) -> Term {
        self.passive_goals(self.passive_nodes().collect())
    }

    /// The list of the passive goals that are hung on a variable, oldest first.
    pub(crate) fn goals_on(&mut self, var: Term) -> Term {
        if !var.is_var() || !var.is_watched(self.r.h) {
            return Term::NIL;
        }
        self.passive_goals(Node::watching(var).filter(|node| node.is_live() && node.is_passive()).collect())
    }
}
