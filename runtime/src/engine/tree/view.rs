//! Looking at the tree from outside: reports to an observer, and a check of its links.

use super::NONE;
use crate::engine::stack::GoalRecord;
use crate::engine::watch::{Node, Reason};
use crate::observe::{self, Rule, Shape};
use crate::program::PredId;
use crate::program::derived::Operation;
use crate::term::walk::variables;
use crate::{Machine, Term, atom};

/// The most nodes of a snapshot.
const MAX_SHOWN: usize = 400;

impl Machine {
    /// Tells the observer, if there is one, that a rule has been applied to a call.
    #[inline(always)]
    pub(crate) fn report(&mut self, rule: Rule, id: PredId, arguments: &[Term]) {
        if self.engine.observer.is_some() {
            self.tell_observer(rule, id, arguments, self.engine.tree.task.at);
        }
    }

    #[inline(always)]
    pub(super) fn report_at(&mut self, rule: Rule, node: Node) {
        if self.engine.observer.is_some() {
            self.tell_observer(rule, node.predicate(), node.arguments(), node);
        }
    }

    /// A call has failed. If it is leftmost, that needs no more than Prolog does.
    #[inline(always)]
    pub(in crate::engine) fn report_failure(&mut self, id: PredId, arguments: &[Term]) {
        if self.engine.observer.is_some() {
            let (home, at) = (self.engine.tree.task.home, self.engine.tree.task.at);
            let is_leftmost = home == NONE || {
                let before =
                    std::iter::successors(Some(home), |&node| if node == at { None } else { node.next() });
                before.skip(1).all(|node| !node.is_live() || node.arguments().as_ptr() == arguments.as_ptr())
            };
            self.tell_observer(
                if is_leftmost { Rule::LeftmostFailure } else { Rule::FalseInAnd },
                id,
                arguments,
                at,
            );
        }
    }

    #[cold]
    fn tell_observer(&mut self, rule: Rule, id: PredId, arguments: &[Term], focus: Node) {
        if !self.is_attempting() {
            self.observe(rule, |m| m.source_goal(id, arguments), |m| m.snapshot(focus));
        }
    }

    fn snapshot(&mut self, focus: Node) -> Vec<observe::Node> {
        let mut shown = vec![observe::Node { shape: Shape::AndBox, ..observe::Node::default() }];
        let (root, e, cp, goals) = (self.engine.tree.root, self.r.e, self.r.cp, self.engine.goals);
        if root == NONE {
            self.show_goals(goals, 1, &mut shown);
        } else {
            self.show_box(root, 1, focus, &mut shown);
            self.show_goals(self.engine.tree.frontier.goals, 1, &mut shown);
        }
        while shown.len() < MAX_SHOWN && self.lift_frame() {
            self.show_goals(self.engine.goals, 1, &mut shown);
        }
        (self.r.e, self.r.cp, self.engine.goals) = (e, cp, goals);
        shown
    }

    fn show_goals(&mut self, goals: Term, depth: usize, shown: &mut Vec<observe::Node>) {
        for goal in GoalRecord::all(goals).take(MAX_SHOWN.saturating_sub(shown.len())) {
            match (self.operation(goal.call().0), goal.arguments()) {
                (Operation::Resume, &[root, _]) if !root.is_nil() => {
                    self.show_box(Node(root), depth, NONE, shown)
                }
                (Operation::Resume | Operation::Settle, _) => {}
                (_, arguments) => {
                    let goal = Some(self.source_goal(goal.call().0, arguments));
                    shown.push(observe::Node { depth, goal, ..observe::Node::default() });
                }
            }
        }
    }

    /// The depth of nested boxes is bounded, and so is this recursion.
    fn show_box(&mut self, and_box: Node, depth: usize, focus: Node, shown: &mut Vec<observe::Node>) {
        for node in std::iter::successors(Some(and_box), |node| node.next()) {
            if shown.len() >= MAX_SHOWN {
                return;
            }
            match node.reason() {
                _ if !node.is_live() => {}
                Reason::Start => {}
                Reason::Ready => self.show_goals(node.extra(), depth, shown),
                _ => self.show_node(node, depth, focus, shown),
            }
            if node == self.engine.tree.task.at {
                self.show_goals(self.engine.goals, depth, shown);
            }
        }
    }

    fn show_node(&mut self, node: Node, depth: usize, focus: Node, shown: &mut Vec<observe::Node>) {
        let mut waits_on = variables(node.arguments());
        waits_on
            .retain(|&variable| variable.is_watched(self.r.h) && Node::watching(variable).any(|x| x == node));
        let shape =
            if matches!(node.reason(), Reason::Choice | Reason::Boxes) { Shape::OrBox } else { Shape::Goal };
        let goal = Some(self.source_goal(node.predicate(), node.arguments()));
        shown.push(observe::Node {
            depth,
            shape,
            goal,
            waits_on,
            is_focus: node == focus,
            ..observe::Node::default()
        });
        let and_box = observe::Node { depth: depth + 1, shape: Shape::AndBox, ..observe::Node::default() };
        if node.reason() == Reason::Boxes {
            for alternative in node.boxes() {
                shown.push(and_box.clone());
                self.show_box(alternative, depth + 2, focus, shown);
            }
        } else if node.reason() == Reason::Choice {
            self.show_alternatives(node, &and_box, shown);
        }
    }

    /// The and-boxes of an or-box that has not been opened: each clause's external bindings and its body.
    fn show_alternatives(&mut self, node: Node, and_box: &observe::Node, shown: &mut Vec<observe::Node>) {
        let (id, generation) = (node.predicate(), self.program.generation);
        let external = variables(node.arguments());
        let mut from = Some(node.position()).filter(|_| shown.len() < MAX_SHOWN);
        while let Some(found) =
            from.and_then(|from| self.program[id].clauses.find(node.arguments(), from, generation))
        {
            from = found.next.filter(|_| shown.len() < MAX_SHOWN);
            let call = GoalRecord(self.goal_record(id, id, node.arguments(), Term::NIL));
            let outcome = self.undoing(|m| {
                let body = m.resolvent(call, found.position, Term::NIL)?;
                let both = m.list(external.iter().copied());
                let both = m.cons(both, body);
                Some(m.store(both))
            });
            let Some((values, body)) = outcome.and_then(|both| self.load(both.borrow()).as_cons()) else {
                continue;
            };
            let mut bindings = Vec::new();
            for (&variable, value) in external.iter().zip(Node::listed(values).map(|cell| cell.0.deref())) {
                if value.is_var() && !external.contains(&value) {
                    self.r.overwrite(value, 0, variable);
                } else {
                    bindings.push((variable, value));
                }
            }
            shown.push(observe::Node { bindings, ..and_box.clone() });
            self.show_goals(body, and_box.depth + 1, shown);
        }
    }

    /// Checks that every live node is in the box that it names, and that every or-box still has a choice.
    pub(in crate::engine) fn verify_tree(&self) {
        let mut boxes = Vec::from_iter(Some(self.engine.tree.root).filter(|&root| root != NONE));
        while let Some(and_box) = boxes.pop() {
            assert!(and_box.is_live() && and_box.reason() == Reason::Start);
            for node in and_box.members() {
                assert!(node.0.cell(0).name() == atom::NODE && node.home() == and_box.0);
                if node.reason() == Reason::Boxes {
                    assert!(node.boxes().count() > 1 && node.boxes().all(|inner| inner.home() == node.0));
                    boxes.extend(node.boxes());
                }
            }
        }
    }
}
