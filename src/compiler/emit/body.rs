//! Code for a clause: its goals in turn, frames and calls.

use super::Part;
use super::builder::*;
use crate::compiler::ir::{Action, Goal, Pattern};
use andor_runtime::engine::native::{Service, pack_call};
use andor_runtime::memory::{ENTRIES_OFFSET, Frame};
use andor_runtime::program::derived::Operation;
use andor_runtime::program::rule::CUT_VARIABLE;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use std::mem::offset_of;

const PREVIOUS: i32 = offset_of!(Frame, previous) as i32;
const CONTINUATION: i32 = offset_of!(Frame, continuation) as i32;

fn slot(index: usize) -> i32 {
    (size_of::<Frame>() + 8 * index) as i32
}

/// The goal for which code is being emitted.
#[derive(Clone, Copy)]
pub struct Position {
    pub clause: usize,
    pub goal: usize,
    /// The clause's frame, once it has one.
    pub frame: Option<Value>,
}

impl Emitter<'_, '_> {
    /// `barrier` is the value of the clause's cut variable.
    pub fn clause(&mut self, clause: usize, proved: usize, barrier: Operand) {
        let work = self.take_head_apart(clause, barrier);
        self.finish_clause(clause, proved, work);
    }

    pub fn finish_clause(&mut self, clause: usize, proved: usize, work: Vec<(Operand, Pattern)>) {
        let cuts = self.cuts_at(clause, proved);
        for (index, (operand, pattern)) in work.iter().enumerate() {
            self.unify_pattern(*operand, pattern, cuts && index + 1 == work.len());
        }
        self.goals(Position { clause, goal: proved, frame: None });
    }

    pub fn cuts_at(&self, clause: usize, goal: usize) -> bool {
        self.procedure.clauses[clause].goals.get(goal).is_some_and(|goal| goal.action == Action::Cut)
    }

    /// Emits the rest of a clause after a call, and returns its site.
    pub fn continuation(&mut self, clause: usize, goal: usize) -> u32 {
        let source = &self.procedure.clauses[clause];
        let (frame, slots) = (self.get(register!(e)), source.frame());
        let index = |variable| slots.binary_search(&variable).unwrap_or_default();
        self.state.variables = vec![None; source.spans.len()];
        for variable in source.live_at(goal) {
            let kind = if variable == CUT_VARIABLE { Kind::Int } else { Kind::Any };
            self.state.variables[variable] =
                Some(Operand { place: Place::Cell(frame, slot(index(variable))), kind });
        }
        self.goals(Position { clause, goal, frame: Some(frame) });
        self.unit.site(clause, goal, index)
    }

    fn goals(&mut self, start: Position) {
        for (index, goal) in self.procedure.clauses[start.clause].goals.iter().enumerate().skip(start.goal) {
            match goal.action {
                Action::Call => return self.call(goal, start, index),
                Action::Fail => {
                    self.jump(self.failure(), &[]);
                    return;
                }
                Action::Cut => self.cut(&goal.arguments[0]),
                _ => self.inline_goal(goal, Position { goal: index, ..start }),
            }
        }
        self.make_choice(start.clause);
        let continuation = self.pop_frame(start.frame).unwrap_or_else(|| self.get(register!(cp)));
        self.tail_call_address(continuation, &[self.state.h]);
    }

    fn cut(&mut self, barrier: &Pattern) {
        self.fallback = Fallback::Backtrack;
        let operand = self.build(barrier);
        if operand.place != Place::Register(register!(b)) {
            let choice = self.dereference(operand);
            self.cut_to(choice);
        }
    }

    /// Returns the frame's continuation.
    fn pop_frame(&mut self, frame: Option<Value>) -> Option<Value> {
        let previous = self.load(frame?, PREVIOUS);
        self.set(register!(e), previous);
        let continuation = self.load(frame?, CONTINUATION);
        self.set(register!(cp), continuation);
        Some(continuation)
    }

    fn call(&mut self, goal: &Goal, start: Position, index: usize) {
        let top = self.make_choice(start.clause);
        let clause = &self.procedure.clauses[start.clause];
        let arguments: Vec<Operand> = goal.arguments.iter().map(|argument| self.build(argument)).collect();
        let is_last = index + 1 == clause.goals.len();
        if !is_last {
            self.save_variables(start, index + 1, top);
        }
        let parameters = self.pass(&arguments);
        if is_last {
            self.pop_frame(start.frame);
        }

        let (callee, call) = (goal.predicate, pack_call(goal.predicate, clause.rule.owner));
        let may_get_code =
            self.unit.m.operation(callee) == Operation::Clauses && !self.unit.symbols.is_whole_program;
        if let Some(restart) = self.restart.filter(|_| callee == self.procedure.predicate) {
            self.jump(restart, &parameters);
        } else if let Some(&function) = self.unit.symbols.entries.get(&callee) {
            self.tail_call(function, &parameters);
        } else if may_get_code {
            self.set_subject(call);
            let entry = self.get((ENTRIES_OFFSET + 8 * callee.0 as usize) as i32);
            self.tail_call_address(entry, &parameters);
        } else if self.unit.m.operation(callee) == Operation::Call {
            self.leave_for(Service::Closure, call, &parameters);
        } else {
            self.leave_for(Service::Call, call, &parameters);
        }
    }

    /// Makes the clause from `next` on the continuation.
    fn save_variables(&mut self, start: Position, next: usize, top: Option<Value>) {
        let clause = &self.procedure.clauses[start.clause];
        let slots = clause.frame();
        let frame = start.frame.unwrap_or_else(|| {
            let e = self.get(register!(e));
            let top = top.unwrap_or_else(|| {
                let b = self.get(register!(b));
                self.b.ins().umin(e, b)
            });
            let frame = self.add(top, -i64::from(slot(slots.len())));
            self.store(frame, PREVIOUS, e);
            let continuation = self.get(register!(cp));
            self.store(frame, CONTINUATION, continuation);
            self.set(register!(e), frame);
            frame
        });
        // A slot is written once: a choice point may come back to an earlier continuation of this frame.
        for variable in
            clause.live_at(next).filter(|&x| start.frame.is_none() || clause.spans[x].0 > start.goal)
        {
            let value = self.build_value(&Pattern::Variable(variable));
            self.store(frame, slot(slots.binary_search(&variable).unwrap_or_default()), value);
        }
        let continuation = self.address_of(Part::Continuation { clause: start.clause, goal: next });
        self.set(register!(cp), continuation);
    }

    /// Leaves the clause to the interpreter if `condition` holds, because its goal lacks an input. `before` is
    /// the state before that goal.
    pub fn wait_if(&mut self, condition: Value, at: Position, before: &State) {
        if let Fallback::Deferred(deferred) = self.fallback {
            return self.leave_if(condition, deferred.interpret);
        }
        let (exit, rest): (Block, Block) = (self.cold_block(), self.block());
        self.branch(condition, exit, rest);
        self.enter(exit);
        let (site, values) = self.exit_site(at.clause, at.goal, before);
        let parameters = self.pass(&values);
        self.pop_frame(at.frame);
        self.leave_for(Service::Interpret, site, &parameters);
        self.enter(rest);
    }

    /// The site at which the runtime takes over before a goal, and the arguments to leave for it.
    pub fn exit_site(&mut self, clause: usize, goal: usize, state: &State) -> (u64, Vec<Operand>) {
        let live: Vec<usize> = self.procedure.clauses[clause].live_at(goal).collect();
        let site = self.unit.exits.get(&(clause, goal)).copied().unwrap_or_else(|| {
            self.unit.site(clause, goal, |variable| live.binary_search(&variable).unwrap_or_default())
        });
        self.unit.exits.insert((clause, goal), site);
        (u64::from(site), live.iter().filter_map(|&variable| state.variables[variable]).collect())
    }
}
