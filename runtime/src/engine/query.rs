//! Queries: running a goal from Rust, answer by answer, and the poll that keeps a run in bounds.

use super::Step;
use super::native::stubs;
use super::stack::header;
use super::state::Slot;
use crate::memory::{Choice, Code};
use crate::program::PredId;
use crate::{Atom, Exception, Machine, Outcome, Term, atom};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How many calls are made between polls.
pub(crate) const POLL_INTERVAL: i64 = 4096;

/// Each nested query takes room on the native stack.
const MAX_NESTING: usize = 200;

/// A goal whose answers are being enumerated. Queries nest, and must be closed innermost first.
pub struct Query {
    /// The choice point under all of the query's own.
    mark: *mut Choice,
    outer_base: *mut Choice,
    outer_floor: *mut Term,
    builtin: PredId,
    caller: PredId,
    bags: usize,
    /// The first step, until it has been taken.
    start: Option<Step>,
}

/// Where the heap and the trail stood.
pub struct Scope {
    top: *mut Term,
    boundary: *mut Term,
    mark: *mut u64,
}

/// Stops a machine's running query, from another thread or a signal handler.
#[derive(Clone, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether a stop has been asked for. Asking forgets the request.
    pub fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

pub struct Queries {
    /// The mark of the innermost query.
    pub base: *mut Choice,
    /// The heap's top when the innermost query began. The collector moves nothing below it.
    pub floor: *mut Term,
    depth: usize,
    interrupter: Interrupter,
}

impl Default for Queries {
    fn default() -> Queries {
        Queries {
            base: std::ptr::null_mut(),
            floor: std::ptr::null_mut(),
            depth: 0,
            interrupter: Interrupter::default(),
        }
    }
}

impl Queries {
    pub fn is_nested(&self) -> bool {
        self.depth > 1
    }
}

impl Machine {
    pub fn interrupter(&self) -> Interrupter {
        self.engine.queries.interrupter.clone()
    }

    /// Starts a query. Terms built before it stay where they are while it runs.
    pub fn open_query(&mut self, goal: Term, module: Atom) -> Query {
        let goal = if module == atom::USER { goal } else { self.qualified(module, goal) };
        self.r.args[0] = goal;
        let query = self.open_call(self.engine.known.call);
        self.engine.caller = self.engine.known.call;
        query
    }

    /// Starts a query that calls a predicate on the argument registers.
    pub(crate) fn open_call(&mut self, predicate: PredId) -> Query {
        self.open_steps(Step::Call(predicate))
    }

    pub(super) fn open_steps(&mut self, start: Step) -> Query {
        self.push_choice(stubs::no_more as Code, 0, &[]);
        self.r.cp = stubs::answer as Code;
        let bags = self.bag_height();
        let queries = &mut self.engine.queries;
        queries.depth += 1;
        Query {
            mark: self.r.b,
            outer_base: std::mem::replace(&mut queries.base, self.r.b),
            outer_floor: std::mem::replace(&mut queries.floor, self.r.h),
            builtin: self.engine.builtin,
            caller: self.engine.caller,
            bags,
            start: Some(start),
        }
    }

    /// Finds the next answer and leaves its bindings in place. An error comes as `Exception::Ball`.
    pub fn next_answer(&mut self, query: &mut Query) -> Outcome {
        debug_assert_eq!(query.mark, self.engine.queries.base, "an inner query is still open");
        let step = if self.engine.queries.depth > MAX_NESTING {
            Step::Throw(self.resource_error("nested_queries"))
        } else {
            query.start.take().unwrap_or(Step::Fail)
        };
        self.execute(step);
        std::mem::replace(&mut self.engine.outcome, Ok(false))
    }

    /// Whether the last answer left a choice.
    pub fn may_have_more(&self, query: &Query) -> bool {
        let is_spent = |code| [stubs::exhausted as Code, stubs::catch as Code].contains(&code);
        query.start.is_some()
            || self.choices_above(query.mark).any(|choice| !is_spent(header(choice).alternative))
    }

    /// Drops the query's choices. The last answer's bindings stay.
    pub fn close_query(&mut self, query: Query) {
        // The query is over, so there is nobody left to tell of an error in a clean-up handler.
        let _ = self.cut_to(query.mark);
        let mark = header(query.mark);
        (self.r.e, self.r.cp, self.r.b) = (mark.e, mark.cp, mark.previous);
        self.drop_bags(query.bags);
        let engine = &mut self.engine;
        (engine.goals, engine.builtin, engine.caller) = (Term::NIL, query.builtin, query.caller);
        (engine.queries.base, engine.queries.floor) = (query.outer_base, query.outer_floor);
        engine.queries.depth -= 1;
        if engine.queries.depth == 0 {
            self.evacuate_globals();
        }
        self.forget_remembered_above(query.outer_floor);
    }

    /// Runs `goal` to its first answer. A built-in that calls this must be an `Effect`.
    pub fn once(&mut self, goal: Term, module: Atom) -> Outcome {
        let mut query = self.open_query(goal, module);
        let outcome = self.next_answer(&mut query);
        self.close_query(query);
        outcome
    }

    /// Runs `work`, then undoes its bindings and frees what it built on the heap.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let scope = self.enter_scope();
        let result = work(self);
        self.leave_scope(scope);
        result
    }

    /// The two halves of [`scoped`](Self::scoped). Scopes must be left innermost first.
    pub fn enter_scope(&mut self) -> Scope {
        let top = self.r.h;
        Scope { top, boundary: std::mem::replace(&mut self.r.hb, top), mark: self.r.tr }
    }

    pub fn leave_scope(&mut self, Scope { top, boundary, mark }: Scope) {
        self.r.undo_to(mark);
        self.r.hb = boundary;
        // `nb_setarg/3` may have given an older term an argument up here.
        let kept = if self.engine.queries.depth > 0 { header(self.r.b).h } else { top };
        self.r.h = top.max(kept);
        self.r.hb = self.r.hb.max(kept);
        self.engine.scanned = self.engine.scanned.min(self.r.tr);
    }

    /// The query's goal has succeeded.
    pub(super) fn answer(&mut self) -> Step {
        match self.has(Slot::Stuck).then(|| self.stuck_error(|_, _| true)).flatten() {
            Some(error) => Step::Throw(error),
            None => self.leave(Ok(true)),
        }
    }

    /// Returns from [`next_answer`](Self::next_answer).
    pub(super) fn leave(&mut self, outcome: Outcome) -> Step {
        self.engine.outcome = outcome;
        Step::Jump(stubs::exit as Code)
    }

    #[inline(always)]
    pub(crate) fn needs_poll(&self) -> bool {
        self.r.steps < 0 || self.r.h > self.engine.collector.limit || self.engine.options.collect_always
    }

    /// Stops a long run, wait or output if the user has asked to.
    pub(crate) fn check_interrupt(&self) -> Result<(), Exception> {
        if self.engine.queries.interrupter.take() { Err(Exception::Interrupt) } else { Ok(()) }
    }

    /// A safe point: the first `arity` arguments and the continuation are all that is live.
    #[cold]
    pub(crate) fn poll(&mut self, arity: usize) -> Result<(), Exception> {
        self.set_steps(if self.engine.options.collect_always { 1 } else { POLL_INTERVAL });
        self.pass_time(POLL_INTERVAL);
        self.check_attempt()?;
        self.check_interrupt()?;
        self.check_deadlines()?;
        self.check_memory(arity)
    }
}
