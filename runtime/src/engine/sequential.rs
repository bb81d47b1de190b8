//! Sequential execution: the loop that native code falls back on, and the interpreter for rules.
//!
//! The interpreter runs dynamic predicates, large tables, and everything while goals are passive. It
//! unifies a head in place, calls a body's first goal directly, and keeps the others in a list on the heap.

use super::Step;
use super::native::stubs;
use super::stack::{GoalRecord, header, pack_call, saved, unpack_call};
use super::state::Slot;
use crate::builtins::Kind;
use crate::database::{FIRST, Generation, Position};
use crate::flags::Unknown;
use crate::memory::{Code, REGISTER_ARGUMENTS};
use crate::observe::Rule as Observed;
use crate::program::PredId;
use crate::program::derived::{Operation, Tier};
use crate::program::formula::Evaluation;
use crate::program::rule::{CUT_VARIABLE, Goal, Rule};
use crate::term::{StoredRef, tag};
use crate::{Exception, Machine, Outcome, Term, atom};
use std::rc::Rc;

/// How far a call has come through a predicate's clauses.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub predicate: PredId,
    pub position: Position,
    pub generation: Generation,
}

impl Cursor {
    fn terms(self) -> [Term; 3] {
        [Term::size(self.predicate.0 as usize), Term::int(self.position), Term::int(self.generation as i64)]
    }

    fn from_terms([predicate, position, generation]: [Term; 3]) -> Cursor {
        let predicate = PredId(predicate.size_value() as u32);
        Cursor { predicate, position: position.int_value(), generation: generation.int_value() as Generation }
    }
}

/// What came of unifying a call with a clause's head.
pub(crate) enum Matched {
    No,
    Fact,
    /// The rule's variables are the current instance.
    Rule(&'static Rule),
}

impl Machine {
    /// Runs until there is native code to go to.
    pub(crate) fn run(&mut self, mut step: Step) -> Code {
        loop {
            step = match step {
                Step::Call(predicate) => self.call(predicate),
                Step::Proceed => self.proceed(),
                Step::Fail => self.backtrack(),
                Step::Throw(exception) => self.unwind(exception),
                Step::Jump(code) => return code,
            }
        }
    }

    #[inline(always)]
    pub(crate) fn call(&mut self, id: PredId) -> Step {
        if self.has(Slot::Watching)
            && let Some(step) = self.call_watched(id)
        {
            return step;
        }
        match self.operation(id) {
            Operation::Clauses => self.call_clauses(id),
            Operation::Formula(index) => {
                let arguments = self.call_arguments(self.program[id].arity);
                let outcome = self.solve_formula(index, arguments);
                self.conclude(id, outcome)
            }
            Operation::Resume => self.resume_tree(),
            Operation::Await if !self.is_awaited(self.r.args[0]) => self.await_in_tree(id),
            _ => {
                self.engine.resumed = None;
                self.call_builtin(id)
            }
        }
    }

    #[inline(always)]
    pub(crate) fn solve_formula(&mut self, index: u32, arguments: &[Term]) -> Outcome {
        Ok(match self.evaluate_formula(self.formula_at(index), arguments)? {
            Evaluation::Value(value) => self.unify(arguments[0], value),
            evaluation => evaluation == Evaluation::True,
        })
    }

    /// Runs a built-in's own code.
    #[inline(always)]
    pub(crate) fn run_builtin(&mut self, id: PredId) -> Outcome {
        self.engine.builtin = id;
        self.program[id].builtin.map_or(Ok(false), |builtin| (builtin.function)(self))
    }

    #[inline(always)]
    fn call_builtin(&mut self, id: PredId) -> Step {
        let outcome = self.run_builtin(id);
        self.conclude(id, outcome)
    }

    #[inline(always)]
    fn conclude(&mut self, id: PredId, outcome: Outcome) -> Step {
        match outcome {
            Ok(true) => {
                let next = self.engine.redirect.take();
                if self.needs_poll()
                    && let Err(exception) = self.poll(next.map_or(0, |next| self.program[next].arity))
                {
                    return Step::Throw(exception);
                }
                next.map_or(Step::Proceed, Step::Call)
            }
            Ok(false) => self.fail_call(id),
            Err(Exception::Instantiation)
                if self.operation(id) == Operation::Arg && self.enumerates_arguments() =>
            {
                self.engine.redirect.take().map_or(Step::Fail, Step::Call)
            }
            Err(Exception::Instantiation) if self.may_wait(id) => self.wait_for_input(id),
            Err(exception) => Step::Throw(self.with_context(exception, id)),
        }
    }

    /// Whether a built-in that lacks an input waits for it.
    pub(crate) fn may_wait(&self, id: PredId) -> bool {
        match self.operation(id) {
            Operation::Dif => true,
            _ if !self.builtins_wait() => false,
            Operation::Formula(_) => true,
            _ => self.program[id].builtin.is_some_and(|builtin| builtin.kind == Kind::Pure || builtin.waits),
        }
    }

    #[inline(always)]
    fn call_clauses(&mut self, id: PredId) -> Step {
        if self.program[id].derived.tier == Tier::Undecided {
            self.choose_tier(id);
        }
        if self.program[id].derived.tier == Tier::Native && !self.has(Slot::Watching) {
            self.flush_goals();
            return Step::Jump(*self.r.entry(id.0 as usize));
        }
        self.r.steps -= 1;
        if self.r.steps < 0
            && let Err(exception) = self.poll(self.program[id].arity)
        {
            return Step::Throw(exception);
        }
        self.try_clauses(Cursor { predicate: id, position: FIRST, generation: self.program.generation })
    }

    /// Resolves the call with the first clause that matches at or after the cursor.
    pub(crate) fn try_clauses(&mut self, cursor: Cursor) -> Step {
        let id = cursor.predicate;
        let arity = self.program[id].arity;
        let arguments = self.call_arguments(arity);
        let Some(found) = self.program[id].clauses.find(arguments, cursor.position, cursor.generation) else {
            return if cursor.position != FIRST || self.program[id].is_defined() {
                self.fail_call(id)
            } else {
                self.unknown(id)
            };
        };
        let barrier = self.cut_barrier();
        if let Some(position) = found.next {
            if self.r.fuel <= 0
                && cursor.position == FIRST
                && let Some(step) = self.offer_choice(id)
            {
                return step;
            }
            self.r.fuel -= 1;
            self.push_choice(stubs::retry_clauses as Code, arity, &Cursor { position, ..cursor }.terms());
        }
        match self.match_head(id, found.position, arguments) {
            matched if self.engine.observer.is_some() => self.observe_clause(id, matched, barrier),
            Matched::No => Step::Fail,
            Matched::Fact => Step::Proceed,
            Matched::Rule(rule) => {
                self.scratch.variables[CUT_VARIABLE] = barrier;
                self.enter_goals(rule, &rule.goals)
            }
        }
    }

    /// Goes on from a head as [`try_clauses`](Self::try_clauses) does, and tells the observer.
    #[cold]
    fn observe_clause(&mut self, id: PredId, matched: Matched, barrier: Term) -> Step {
        let arguments = self.call_arguments(self.program[id].arity);
        if let Matched::Rule(rule) = matched {
            self.scratch.variables[CUT_VARIABLE] = barrier;
            self.engine.goals = self.goal_list(rule, &rule.goals, self.engine.goals);
        }
        if self.cut_barrier() != barrier {
            self.report(Observed::Splitting, id, arguments);
        } else if !matches!(matched, Matched::No) {
            self.report(Observed::DeterministicReduceAndPromote, id, arguments);
        }
        if matches!(matched, Matched::No) { self.fail_call(id) } else { Step::Proceed }
    }

    #[inline(always)]
    fn fail_call(&mut self, id: PredId) -> Step {
        if self.engine.observer.is_some() {
            self.report_failure(id, self.call_arguments(self.program[id].arity));
        }
        Step::Fail
    }

    /// A fact's term, or a rule and its term. They last until the predicate's clauses next change, which
    /// matching a head and starting a body never make them do.
    #[inline(always)]
    pub(crate) fn clause_at(
        &mut self,
        id: PredId,
        position: Position,
    ) -> (StoredRef<'static>, Option<&'static Rule>) {
        let clause = self.program[id].clauses.get(position);
        if !clause.has_body {
            // SAFETY: see above.
            let cells = unsafe { &*std::ptr::from_ref(clause.term.cells) };
            return (StoredRef { cells, variables: clause.term.variables, shared: clause.term.shared }, None);
        }
        let rule = clause.rule.map(Rc::as_ptr).unwrap_or_else(|| Rc::as_ptr(&self.rule(id, position)));
        // SAFETY: the predicate keeps the rule; see above.
        let rule = unsafe { &*rule };
        (rule.term.borrow(), Some(rule))
    }

    #[inline(always)]
    pub(crate) fn match_head(&mut self, id: PredId, position: Position, arguments: &[Term]) -> Matched {
        let (term, rule) = self.clause_at(id, position);
        self.clear_variables(term.variables as usize);
        let head = rule.map_or_else(|| term.arguments(term.root()), Rule::head);
        if self.unify_stored(term, head, arguments) {
            rule.map_or(Matched::Fact, Matched::Rule)
        } else {
            Matched::No
        }
    }

    #[inline(always)]
    pub(crate) fn match_rule(&mut self, rule: &'static Rule, arguments: &[Term]) -> Matched {
        self.clear_variables(rule.term.variables as usize);
        if self.unify_stored(rule.term.borrow(), rule.head(), arguments) {
            Matched::Rule(rule)
        } else {
            Matched::No
        }
    }

    /// Builds the arguments of a goal of the current instance in the argument registers.
    #[inline(always)]
    pub(crate) fn load_arguments(&mut self, rule: &Rule, goal: &Goal) {
        for (index, &cell) in rule.arguments(goal).iter().enumerate() {
            self.r.args[index] = self.instantiate(rule.term.borrow(), cell);
        }
    }

    /// Builds goals of the current instance as a list that ends in `rest`.
    #[inline]
    pub(crate) fn goal_list(&mut self, rule: &Rule, goals: &[Goal], rest: Term) -> Term {
        let (mut first, mut last) = (rest, None);
        for goal in goals {
            let call = Term::int(pack_call(goal.predicate, rule.owner) as i64);
            let header = [Term::functor(atom::GOAL, goal.arity as usize + 2), call, rest];
            let record = Term::pointer(self.r.push_cells(&header), tag::STRUCT);
            for (place, &cell) in self.r.allocate(goal.arity as usize).iter_mut().zip(rule.arguments(goal)) {
                *place = self.instantiate(rule.term.borrow(), cell);
            }
            match last.replace(record) {
                Some(previous) => self.r.overwrite(previous, 2, record),
                None => first = record,
            }
        }
        first
    }

    /// Starts goals of the current instance.
    fn enter_goals(&mut self, rule: &Rule, goals: &[Goal]) -> Step {
        self.engine.caller = rule.owner;
        for (index, goal) in goals.iter().enumerate() {
            self.load_arguments(rule, goal);
            // What needs no record is done at once, unless a passive goal may have to come between.
            let done = match self.operation(goal.predicate) {
                _ if self.has(Slot::Watching) => None,
                Operation::Cut => {
                    self.r.b = self.r.args[0].deref().0 as *mut _;
                    Some(true)
                }
                Operation::Unify => Some(self.unify(self.r.args[0], self.r.args[1])),
                Operation::Formula(formula) => match self.formula_at(formula).evaluate_small(&self.r.args) {
                    Some(Evaluation::Value(value)) => Some(self.unify(self.r.args[0], value)),
                    evaluation => evaluation.map(|evaluation| evaluation == Evaluation::True),
                },
                _ => None,
            };
            match done {
                Some(true) => {}
                Some(false) => return Step::Fail,
                None => {
                    self.engine.goals = self.goal_list(rule, &goals[index + 1..], self.engine.goals);
                    return Step::Call(goal.predicate);
                }
            }
        }
        Step::Proceed
    }

    #[cold]
    fn unknown(&mut self, id: PredId) -> Step {
        if let Some(goal) = self.forwarded_goal(id, self.call_arguments(self.program[id].arity)) {
            self.r.args[0] = goal;
            return Step::Call(self.engine.known.call);
        }
        let indicator = self.predicate_indicator(id);
        match self.flags.unknown {
            Unknown::Fail => Step::Fail,
            Unknown::Warning => {
                let text = format!("warning: unknown procedure {}\n", self.quoted(indicator));
                self.streams.write_error(&text);
                Step::Fail
            }
            Unknown::Error => {
                let error = self.existence_error("procedure", indicator);
                Step::Throw(self.with_context(error, id))
            }
        }
    }

    #[inline(always)]
    pub(crate) fn proceed(&mut self) -> Step {
        if self.engine.goals == Term::NIL {
            let is_watching = self.has(Slot::Watching);
            if is_watching && self.wake_passive() {
                return Step::Proceed;
            }
            if self.r.cp == stubs::answer as Code {
                return self.answer();
            }
            if self.engine.code_is_stale {
                self.lift_stale_frames();
            } else if self.r.cp == stubs::resume as Code || is_watching {
                self.lift_frame();
            } else {
                return Step::Jump(self.r.cp);
            }
            if self.engine.goals == Term::NIL {
                return Step::Proceed;
            }
        }
        self.next_goals()
    }

    /// Runs the formulas with which the goal list starts, where they lie, or else takes its first goal.
    #[inline(always)]
    fn next_goals(&mut self) -> Step {
        while self.engine.goals != Term::NIL {
            let goal = GoalRecord(self.engine.goals);
            let (id, arguments) = (goal.call().0, goal.arguments());
            let evaluation = match self.operation(id) {
                Operation::Formula(index) if !self.has(Slot::Watching) && self.engine.observer.is_none() => {
                    self.r.steps -= 1;
                    self.evaluate_quickly(id, index, arguments)
                }
                _ => None,
            };
            match evaluation {
                None => return Step::Call(self.pop_goal()),
                Some(Evaluation::True) => {}
                Some(Evaluation::Value(value)) if self.unify(arguments[0], value) => {}
                Some(_) => return Step::Fail,
            }
            self.engine.goals = goal.next();
        }
        Step::Proceed
    }

    fn backtrack(&mut self) -> Step {
        self.restore();
        let alternative = header(self.r.b).alternative;
        self.retry(alternative).unwrap_or_else(|| {
            let arguments = saved(self.r.b);
            self.set_arguments(&arguments[..arguments.len().min(REGISTER_ARGUMENTS)]);
            Step::Jump(alternative)
        })
    }

    /// Takes the next alternative of the newest choice point, whose state has been restored. `None` if the
    /// choice point is native code's.
    pub(super) fn retry(&mut self, alternative: Code) -> Option<Step> {
        self.engine.scanned = self.r.tr;
        Some(if alternative == stubs::retry_clauses as Code {
            let (arguments, &cursor) = self.pop_choice().split_last_chunk()?;
            self.set_arguments(arguments);
            self.try_clauses(Cursor::from_terms(cursor))
        } else if alternative == stubs::retry_tree as Code {
            self.retry_tree()
        } else if alternative == stubs::retry_builtin as Code || alternative == stubs::retry_cursor as Code {
            let (call, terms) = self.pop_choice().split_last()?;
            let id;
            (id, self.engine.caller) = unpack_call(call.int_value() as u64);
            self.set_arguments(terms);
            self.engine.resumed = Some(terms.len() - self.program[id].arity);
            self.call_builtin(id)
        } else if alternative == stubs::exhausted as Code || alternative == stubs::catch as Code {
            self.pop_choice();
            Step::Fail
        } else if alternative == stubs::clean_up as Code {
            self.clean_up().map_or_else(Step::Throw, |()| Step::Fail)
        } else if alternative == stubs::no_more as Code {
            self.leave(Ok(false))
        } else {
            return None;
        })
    }

    fn push_retry(&mut self, alternative: Code, state: &[Term]) {
        let id = self.engine.builtin;
        let arity = self.program[id].arity;
        self.r.args[arity..arity + state.len()].copy_from_slice(state);
        self.r.fuel -= 1;
        self.push_choice(
            alternative,
            arity + state.len(),
            &[Term::int(pack_call(id, self.engine.caller) as i64)],
        );
    }

    /// In a `Choice` built-in, before it binds anything: on backtracking, call it again with the same
    /// arguments and this state, of at most eight terms.
    pub fn retry_with(&mut self, state: &[Term]) {
        self.push_retry(stubs::retry_builtin as Code, state);
    }

    /// In a `Choice` built-in: the state given to [`retry_with`](Self::retry_with), or `None` on the first call.
    pub fn resumed<const N: usize>(&self) -> Option<[Term; N]> {
        let arity = self.program[self.engine.builtin].arity;
        self.r.args[arity..arity + self.engine.resumed?].try_into().ok()
    }

    /// As [`retry_with`](Self::retry_with), for a walk over clauses. The cursor counts as open.
    pub fn retry_clauses(&mut self, cursor: Cursor) {
        self.push_retry(stubs::retry_cursor as Code, &cursor.terms());
    }

    pub fn resumed_cursor(&self) -> Option<Cursor> {
        self.resumed().map(Cursor::from_terms)
    }

    /// Every cursor that backtracking could resume. Takes time linear in the number of choice points.
    pub fn open_cursors(&self) -> Vec<Cursor> {
        let cursor = |choice| {
            let terms = match (header(choice).alternative, &*saved(choice)) {
                (alternative, terms) if alternative == stubs::retry_clauses as Code => terms,
                (alternative, [terms @ .., _]) if alternative == stubs::retry_cursor as Code => terms,
                _ => return None,
            };
            terms.last_chunk().copied().map(Cursor::from_terms)
        };
        self.choices_above(self.r.stack_start.cast()).filter_map(cursor).collect()
    }
}
