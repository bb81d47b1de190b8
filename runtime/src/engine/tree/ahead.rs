//! Native code inside the tree.
//!
//! For a small pure predicate the compiler makes a second function, which does what the tree manager would:
//! it reduces a call that has one clause left, suspends the formulas that lack an input, and goes round its own
//! recursion until that becomes an or-box. It serves tasks in the root that have no fence on their left.

use super::{Flow, Task};
use crate::engine::native::{Ahead, stubs};
use crate::engine::stack::unpack_call;
use crate::engine::watch::{Node, Reason};
use crate::memory::Code;
use crate::program::PredId;
use crate::{Machine, Term};

impl Machine {
    /// Whether the task may use native code.
    #[inline(always)]
    pub(super) fn may_run_natively(&self) -> bool {
        !self.engine.tree.task.leads && !self.is_restricted()
    }

    /// Counts a determinate call, and asks for native code when there have been enough.
    #[inline(always)]
    pub(super) fn warm(&mut self, id: PredId) {
        if let Some(Some(outline)) = &mut self.program[id].derived.outline
            && outline.until_hot > 0
        {
            outline.until_hot -= 1;
            if outline.until_hot == 0 {
                self.compile_ahead(id);
            }
        }
    }

    /// Runs a woken or-box's native code, if it has some. Most of a search's tasks start here.
    #[inline(always)]
    pub(super) fn restart_natively(&mut self, node: Node) -> Option<Flow> {
        let tree = &self.engine.tree;
        if node.reason() != Reason::Choice
            || node.has(Node::FENCED)
            || node.home() != tree.root.0
            || tree.work > tree.deadline
        {
            return None;
        }
        let code = self.program[node.predicate()].derived.outline.as_ref()?.as_ref()?.ahead?;
        self.retire(node);
        self.engine.tree.task = Task {
            flags: node.inherited(),
            is_fence: false,
            ..Task::new(Node(node.home()), node, self.engine.tree.work + 1)
        };
        self.engine.tree.work += 1;
        self.engine.counters.wakes += 1;
        self.r.steps -= 1;
        for (register, &argument) in self.r.args.iter_mut().zip(node.arguments()) {
            *register = argument;
        }
        Some(self.reduce_natively(code))
    }

    #[inline(never)]
    pub(super) fn reduce_natively(&mut self, code: Code) -> Flow {
        let (mark, steps, task) = (self.begin_step(), self.r.steps, &self.engine.tree.task);
        let place = (task.at.0, task.home.0, Term::int(task.flags as i64));
        let machine = std::ptr::from_mut(self);
        let r = &mut *self.r;
        ((r.at, r.home, r.inherited), r.suspended, r.machine) = (place, 0, machine);
        // SAFETY: the code was made for this predicate, whose arguments are in the registers.
        unsafe { stubs::enter(self.r.base().cast(), code) };

        let (tree, reductions) = (&mut self.engine.tree, ((steps - self.r.steps) as u64).max(1));
        self.engine.counters.reductions += reductions;
        self.engine.counters.suspensions += self.r.suspended;
        tree.work += (reductions + self.r.suspended) / 4;
        if self.r.suspended > 0 {
            (tree.task.at, tree.task.steady_since) = (Node(self.r.at), tree.work);
        }
        self.forget_young();
        let (outcome, subject) = (self.r.result, self.r.subject);
        if outcome == Ahead::Failed as u64 {
            return Flow::Fail;
        }
        if outcome == Ahead::Left as u64 {
            let (registers, rest) = (self.r.args.as_mut_ptr(), self.engine.goals);
            self.engine.goals = self.goals_from_site(subject as usize, registers, rest);
        }
        // Each suspension trails one change of value, and the first one more. Those wake nothing.
        let has_bound =
            self.r.tr != mark.wrapping_add(2 * (self.r.suspended + self.r.suspended.min(1)) as usize);
        if has_bound && !self.wake(mark) {
            return Flow::Fail;
        }
        if outcome == Ahead::Succeeded as u64 || outcome == Ahead::Left as u64 {
            return Flow::Next;
        }
        let id;
        (id, self.engine.caller) = unpack_call(subject);
        if self.frontier_yields() {
            self.push_goal(id, self.call_arguments(self.program[id].arity));
            return Flow::Next;
        }
        Flow::Call(id)
    }
}
