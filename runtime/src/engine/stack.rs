//! Frames, choice points, and the goal lists that the interpreter keeps in them.
//!
//! Both kinds of record share one stack that grows down, and a new one goes below the lower of the `e` and
//! `b` registers. A frame's layout is known to the code that `cp` points to, not to the frame. Records
//! are only reached from those two registers, which is what makes each `unsafe` block here sound.

use super::native::stubs;
use crate::memory::{Choice, Code, Frame};
use crate::program::PredId;
use crate::term::tag;
use crate::{Machine, Term, atom};

/// The slots of a frame.
#[inline(always)]
pub fn slots(frame: *mut Frame) -> *mut Term {
    frame.wrapping_add(1).cast()
}

/// The terms that a choice point has saved.
#[inline(always)]
pub fn saved(choice: *mut Choice) -> &'static mut [Term] {
    // SAFETY: see the module's comment.
    unsafe { std::slice::from_raw_parts_mut(choice.add(1).cast(), (*choice).count) }
}

#[inline(always)]
pub fn header(choice: *mut Choice) -> &'static mut Choice {
    // SAFETY: see the module's comment.
    unsafe { &mut *choice }
}

/// A goal that is yet to run: `'$goal'(Call, Next, Arguments...)` on the heap. `[]` ends a list of them.
#[derive(Clone, Copy)]
pub struct GoalRecord(pub Term);

/// A predicate and the one that calls it, in one small integer.
#[inline(always)]
pub const fn pack_call(predicate: PredId, caller: PredId) -> u64 {
    predicate.0 as u64 | (caller.0 as u64) << 22
}

#[inline(always)]
pub const fn unpack_call(call: u64) -> (PredId, PredId) {
    const MASK: u64 = crate::memory::MAX_PREDICATES as u64 - 1;
    (PredId((call & MASK) as u32), PredId((call >> 22 & MASK) as u32))
}

impl GoalRecord {
    #[inline(always)]
    pub fn call(self) -> (PredId, PredId) {
        unpack_call(self.0.cell(1).int_value() as u64)
    }

    #[inline(always)]
    pub fn next(self) -> Term {
        self.0.cell(2)
    }

    #[inline(always)]
    pub fn arguments(self) -> &'static [Term] {
        &self.0.arguments()[2..]
    }

    pub fn all(list: Term) -> impl Iterator<Item = GoalRecord> {
        let record = |list: Term| (list != Term::NIL).then_some(GoalRecord(list));
        std::iter::successors(record(list), move |goal| record(goal.next()))
    }
}

impl Machine {
    #[inline(always)]
    pub(crate) fn goal_record(
        &mut self,
        predicate: PredId,
        caller: PredId,
        arguments: &[Term],
        next: Term,
    ) -> Term {
        let call = Term::int(pack_call(predicate, caller) as i64);
        let record = self.r.push_cells(&[Term::functor(atom::GOAL, arguments.len() + 2), call, next]);
        for &argument in arguments {
            self.r.push_cells(&[argument]);
        }
        Term::pointer(record, tag::STRUCT)
    }

    /// Makes a goal the next to run.
    pub(crate) fn push_goal(&mut self, predicate: PredId, arguments: &[Term]) {
        self.engine.goals = self.goal_record(predicate, self.engine.caller, arguments, self.engine.goals);
    }

    /// The argument registers of a call. They last until the next call is set up.
    #[inline(always)]
    pub(crate) fn call_arguments(&self, arity: usize) -> &'static [Term] {
        // SAFETY: the registers live as long as the machine.
        unsafe { std::slice::from_raw_parts(self.r.args[..arity].as_ptr(), arity) }
    }

    #[inline(always)]
    pub(crate) fn set_arguments(&mut self, arguments: &[Term]) {
        // Calls have too few arguments for `memcpy` to pay.
        for (register, argument) in self.r.args.iter_mut().zip(arguments) {
            *register = argument.deref();
        }
    }

    /// Takes the next goal off the list, and sets up its call.
    #[inline(always)]
    pub(crate) fn pop_goal(&mut self) -> PredId {
        let goal = GoalRecord(self.engine.goals);
        self.set_arguments(goal.arguments());
        let (predicate, caller) = goal.call();
        (self.engine.goals, self.engine.caller) = (goal.next(), caller);
        predicate
    }

    /// Moves the goal list into a frame, so that the `e` and `cp` registers are the whole continuation.
    #[inline(always)]
    pub(crate) fn flush_goals(&mut self) {
        if self.engine.goals == Term::NIL {
            return;
        }
        let frame = self.r.stack_top().wrapping_sub(size_of::<Frame>() / 8 + 1).cast::<Frame>();
        // SAFETY: the stack is free below its top.
        unsafe {
            *frame = Frame { previous: self.r.e, continuation: self.r.cp };
            *slots(frame) = self.engine.goals;
        }
        (self.r.e, self.r.cp, self.engine.goals) = (frame, stubs::resume as Code, Term::NIL);
    }

    /// Pops the current frame, and returns its slots. They last until the stack next grows.
    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> *mut Term {
        let frame = self.r.e;
        // SAFETY: see the module's comment.
        unsafe { (self.r.e, self.r.cp) = ((*frame).previous, (*frame).continuation) };
        slots(frame)
    }

    /// Makes the current frame's goals the goal list, which must be empty, whether the frame is the
    /// interpreter's or native code's. Fails if the continuation is the query's end.
    #[inline]
    pub(crate) fn lift_frame(&mut self) -> bool {
        let continuation = self.r.cp;
        if continuation == stubs::answer as Code {
            return false;
        }
        let slots = self.pop_frame();
        self.engine.goals = if continuation == stubs::resume as Code {
            // SAFETY: the interpreter's frames have one slot.
            unsafe { *slots }
        } else {
            let site = self.site_at(continuation);
            self.goals_from_site(site, slots, Term::NIL)
        };
        true
    }

    /// Pushes a choice point that saves the first `arity` arguments and then `state`.
    #[inline(always)]
    pub(crate) fn push_choice(&mut self, alternative: Code, arity: usize, state: &[Term]) {
        self.flush_goals();
        let count = arity + state.len();
        let r = &mut *self.r;
        let top = r.e.cast::<u64>().min(r.b.cast());
        let choice = top.wrapping_sub(size_of::<Choice>() / 8 + count).cast::<Choice>();
        *header(choice) = Choice { alternative, previous: r.b, e: r.e, cp: r.cp, h: r.h, tr: r.tr, count };
        let (arguments, rest) = saved(choice).split_at_mut(arity);
        for (slot, argument) in arguments.iter_mut().zip(&r.args) {
            *slot = argument.deref();
        }
        rest.copy_from_slice(state);
        (r.b, r.hb) = (choice, r.h);
    }

    /// Goes back to the state that the newest choice point saved.
    #[inline(always)]
    pub(crate) fn restore(&mut self) {
        let choice = header(self.r.b);
        let r = &mut *self.r;
        r.undo_to(choice.tr);
        (r.e, r.cp, r.h, r.hb) = (choice.e, choice.cp, choice.h, choice.h);
        (self.engine.goals, self.engine.scanned) = (Term::NIL, choice.tr);
    }

    /// Pops the newest choice point, and returns what it saved. That lasts until the stack next grows.
    #[inline(always)]
    pub(crate) fn pop_choice(&mut self) -> &'static [Term] {
        let choice = self.r.b;
        self.r.b = header(choice).previous;
        saved(choice)
    }

    /// The choice points from the newest down to `limit`, which is left out.
    pub(crate) fn choices_above(&self, limit: *mut Choice) -> impl Iterator<Item = *mut Choice> + use<> {
        let newer = move |choice: *mut Choice| (choice < limit).then_some(choice);
        std::iter::successors(newer(self.r.b), move |&choice| newer(header(choice).previous))
    }

    /// The newest choice point as a cut variable's value. An address is a multiple of eight, so it reads as
    /// an integer.
    #[inline(always)]
    pub(crate) fn cut_barrier(&self) -> Term {
        Term(self.r.b as u64)
    }

    /// The choice point that a cut variable names, unless the program made the value up.
    pub(crate) fn choice_named(&self, barrier: Term) -> Option<*mut Choice> {
        let (target, base) = (barrier.0 as *mut Choice, self.engine.queries.base);
        (self.r.b == target || self.choices_above(base).any(|choice| header(choice).previous == target))
            .then_some(target)
    }

    /// Disables the choice point just above the one that `barrier` names, and keeps those above it.
    pub(crate) fn soft_cut(&mut self, barrier: Term) {
        let Some(choice) = self.choice_named(barrier).and_then(|target| self.choices_above(target).last())
        else {
            return;
        };
        if choice == self.r.b {
            self.pop_choice();
        } else {
            header(choice).alternative = stubs::exhausted as Code;
        }
    }
}
