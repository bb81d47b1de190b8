//! Deciding cuts before they are leftmost.
//!
//! A guard is searched depth first, in a box of its own that is undone unless it commits. A path of that
//! search is *sure* while it has bound nothing that a goal on the left could bind, and has passed no test
//! that such a goal could change. A path that is not sure can still show that the guard fails.

use super::Flow;
use super::glance::{Alternative, Candidates};
use crate::database::{FIRST, Position};
use crate::engine::sequential::Matched;
use crate::engine::stack::GoalRecord;
use crate::observe::Rule as Observed;
use crate::program::PredId;
use crate::program::analysis::Purity;
use crate::program::derived::Operation;
use crate::program::rule::Rule;
use crate::{Exception, Machine, Term};

/// The steps that one decision may take, and how deep its search may go on the native stack.
const BUDGET: u64 = 2000;
const MAX_DEPTH: u32 = 100;
/// The steps that may go on showing that a lookup has no later answer.
const LOOKUP_BUDGET: u64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It has no answer, whatever is bound later.
    False,
    /// This is the answer that Prolog would find. Its bindings are in place.
    True,
    Open,
}

/// Where a search stands.
#[derive(Clone, Copy)]
pub(super) struct Path {
    /// The variables below this are older than the guard.
    pub start: *mut Term,
    pub is_sure: bool,
    /// Whether tests go by the present bindings alone, as they may in a logical predicate.
    is_logical: bool,
    /// Whether any answer will do, and not only the first.
    takes_any: bool,
    /// Whether the guard can no longer be found false, so that only a sure path is worth following.
    needs_sure: bool,
    /// Whether the goals have no effects, which an answer out of turn would skip.
    may_skip: bool,
    deadline: u64,
    depth: u32,
}

impl Machine {
    fn new_path(&self, budget: u64) -> Path {
        Path {
            start: self.r.h,
            is_sure: true,
            is_logical: false,
            takes_any: false,
            needs_sure: false,
            may_skip: true,
            deadline: self.engine.tree.work + budget,
            depth: 0,
        }
    }

    fn undo_search(&mut self, mark: *mut u64, start: *mut Term, call: GoalRecord) {
        self.r.undo_to(mark);
        (self.r.h, self.r.hb) = (start, start);
        self.set_arguments(call.arguments());
        self.engine.awaited.retain(|variable| variable.address() < start);
    }

    /// Whether a pure call's clauses from a position on have no answer, whatever is bound later. That makes a
    /// lookup such as `member(key-Value, Pairs)` determinate. If they may have one, the variables that could rule it
    /// out are added to `awaited`.
    #[inline(never)]
    pub(super) fn refutes(&mut self, id: PredId, from: Position) -> bool {
        let (caller, goals) = (self.engine.caller, std::mem::replace(&mut self.engine.goals, Term::NIL));
        let call =
            GoalRecord(self.goal_record(id, caller, self.call_arguments(self.program[id].arity), Term::NIL));
        let (mark, mut path) = (self.begin_step(), Path { is_sure: false, ..self.new_path(LOOKUP_BUDGET) });
        let verdict = self.search_clauses(id, from, &mut path, &mut false);
        let verdict = verdict.unwrap_or_else(|| self.search_goals(self.engine.goals, path));
        (self.engine.caller, self.engine.goals) = (caller, goals);
        self.undo_search(mark, path.start, call);
        verdict == Verdict::False
    }

    /// Decides the guard of a call's first alternative, and commits to it if it is true. If it is open, the
    /// variables that it depends on are in `awaited`.
    pub(super) fn decide(&mut self, id: PredId, clause: Alternative) -> (Verdict, Flow) {
        let (caller, goals) = (self.engine.caller, self.engine.goals);
        let call =
            GoalRecord(self.goal_record(id, caller, self.call_arguments(self.program[id].arity), Term::NIL));
        let may_skip = self.class_of_call(id, call.arguments()).purity != Purity::Effect;
        let (mark, start) = (self.begin_step(), self.r.h);
        let mut path = Path { may_skip, ..self.new_path(BUDGET * self.leverage() as u64) };
        self.engine.tree.skipped_in_guard = false;
        let (verdict, body) = self.search_guard(call, clause.position, goals, &mut path);
        self.engine.caller = caller;
        self.engine.goals = goals;
        if verdict != Verdict::True {
            self.undo_search(mark, start, call);
            return (verdict, Flow::Next);
        }
        self.r.hb = start;
        self.set_arguments(call.arguments());
        (verdict, self.propagate(mark, id).unwrap_or_else(|| self.cut(id, clause, body)))
    }

    /// Cut, or commit: a guard is true, so the other alternatives go and the rest of its clause is promoted.
    fn cut(&mut self, id: PredId, clause: Alternative, body: Term) -> Flow {
        self.engine.goals = body;
        self.engine.counters.reductions += 1;
        if self.engine.observer.is_some() {
            let arguments = self.call_arguments(self.program[id].arity);
            if self.engine.tree.skipped_in_guard {
                self.report(Observed::TrueInOr, id, arguments);
            }
            let is_leftmost = !self.engine.tree.is_nested() && self.engine.tree.left().next().is_none();
            self.report(
                if is_leftmost { Observed::LeftmostPruning } else { Observed::EarlyPruning },
                id,
                arguments,
            );
            let commits = clause.rule.is_some_and(|rule| rule.commits);
            self.report(if commits { Observed::Commit } else { Observed::Cut }, id, arguments);
        }
        Flow::Next
    }

    /// A later clause whose guard ends in `commit` need not wait for those before it.
    pub(super) fn commit_early(&mut self, id: PredId, mut later: Candidates) -> Option<Flow> {
        while self.program.linkage.has_commits {
            let awaited = self.engine.awaited.len();
            let clause = self.next_alternative(id, &mut later, true)?;
            if !clause.rule.is_some_and(|rule| rule.commits) {
                self.engine.awaited.truncate(awaited);
            } else if let (Verdict::True, flow) = self.decide(id, clause) {
                return Some(flow);
            }
        }
        None
    }

    /// Searches a clause's head and guard. If they are true, returns the rest of the clause before `rest`.
    fn search_guard(
        &mut self,
        call: GoalRecord,
        position: Position,
        rest: Term,
        path: &mut Path,
    ) -> (Verdict, Term) {
        let id = call.call().0;
        let mark = self.begin_step();
        let Matched::Rule(rule) = self.match_head(id, position, call.arguments()) else {
            return (Verdict::False, rest);
        };
        if !rule.has_plain_guard {
            return (Verdict::Open, rest);
        }
        let (guard, body) = rule.goals.split_at(rule.guard as usize);
        let mut inner = Path {
            depth: path.depth + 1,
            takes_any: path.may_skip && self.takes_any(rule),
            needs_sure: false,
            ..*path
        };
        if self.program[id].properties.logical {
            (inner.is_logical, inner.is_sure) = (true, true);
        }
        let boundary = self.r.hb;
        let guard = self.goal_list(rule, &guard[..guard.len() - 1], Term::NIL);
        let body = self.goal_list(rule, body, rest);
        self.note_bindings(mark, &mut inner);
        let verdict = self.search_goals(guard, inner);
        self.r.hb = boundary;
        if verdict == Verdict::True && inner.is_logical && path.depth > 0 {
            self.note_bindings(mark, path);
        }
        (verdict, body)
    }

    /// Whether it makes no difference which answer of a rule's guard is found.
    fn takes_any(&self, rule: &Rule) -> bool {
        rule.commits
            || rule
                .goals
                .get(rule.guard as usize)
                .is_some_and(|goal| self.operation(goal.predicate) == Operation::Fail)
    }

    fn note_bindings(&mut self, mark: *mut u64, path: &mut Path) {
        if self.r.tr != mark && !path.is_logical && (!path.is_sure || self.binds_open(mark, path.start)) {
            path.is_sure = false;
            self.await_bound(mark, path.start);
        }
    }

    /// The caller undoes the bindings, unless the verdict is true.
    fn search_goals(&mut self, goals: Term, mut path: Path) -> Verdict {
        // Whether an alternative that has been passed over may yet have an answer.
        let mut has_doubt = false;
        self.engine.goals = goals;
        while self.engine.goals != Term::NIL {
            if !path.is_sure && (path.needs_sure || has_doubt) {
                return Verdict::Open;
            }
            let mut id = self.pop_goal();
            while matches!(self.operation(id), Operation::Call | Operation::Body)
                && self.engine.tree.work < path.deadline
            {
                self.engine.tree.work += 1;
                let Some(next) = self.unfold(id) else { return Verdict::Open };
                id = next;
            }
            self.engine.tree.work += 1;
            if self.engine.tree.work > path.deadline || path.depth > MAX_DEPTH {
                return Verdict::Open;
            }
            let ended = match self.operation(id) {
                Operation::Clauses => self.search_clauses(id, FIRST, &mut path, &mut has_doubt),
                _ => self.search_builtin(id, &mut path),
            };
            if let Some(verdict) = ended {
                return if verdict == Verdict::False && has_doubt { Verdict::Open } else { verdict };
            }
        }
        self.engine.tree.skipped_in_guard |= path.is_sure && has_doubt;
        if path.is_sure { Verdict::True } else { Verdict::Open }
    }

    /// Returns `None` if the search goes on with the goals.
    fn search_builtin(&mut self, id: PredId, path: &mut Path) -> Option<Verdict> {
        let purity = self.class_of(id).own.purity;
        if purity == Purity::Effect
            || matches!(
                self.operation(id),
                Operation::Cut
                    | Operation::Control
                    | Operation::Await
                    | Operation::BadOutput
                    | Operation::Dif
            )
        {
            return Some(Verdict::Open);
        }
        let is_logical = path.is_logical || self.program[self.engine.caller].properties.logical;
        if purity == Purity::Sensitive && !is_logical && !self.is_decided(id, Some(*path)) {
            path.is_sure = false;
            return None;
        }
        let mark = self.begin_step();
        match self.solve_ahead(id) {
            Some(Ok(true)) => self.note_bindings(mark, path),
            Some(Ok(false)) => return Some(Verdict::False),
            Some(Err(Exception::Instantiation)) if self.may_wait(id) => {
                self.r.undo_to(mark);
                let mut awaited = std::mem::take(&mut self.engine.awaited);
                self.await_input(id, self.call_arguments(self.program[id].arity));
                awaited.append(&mut self.engine.awaited);
                self.engine.awaited = awaited;
                if path.is_logical {
                    return Some(Verdict::Open);
                }
                path.is_sure = false;
            }
            _ => return Some(Verdict::Open),
        }
        None
    }

    /// Searches each clause but the last. Returns `None` if the search goes on with the goals.
    fn search_clauses(
        &mut self,
        id: PredId,
        from: Position,
        path: &mut Path,
        has_doubt: &mut bool,
    ) -> Option<Verdict> {
        let predicate = &self.program[id];
        if predicate.properties.dynamic || predicate.clauses.is_empty() || predicate.cuts_outside() {
            return Some(Verdict::Open);
        }
        let (rest, generation) = (self.engine.goals, self.program.generation);
        let call =
            GoalRecord(self.goal_record(id, id, self.call_arguments(self.program[id].arity), Term::NIL));
        let mut from = Some(from);
        self.r.steps -= 1;
        while let Some(found) =
            from.and_then(|from| self.program[id].clauses.find(call.arguments(), from, generation))
        {
            from = found.next;
            let (mark, top, mut branch) = (
                self.begin_step(),
                self.r.h,
                Path { depth: path.depth + 1, needs_sure: path.needs_sure || *has_doubt, ..*path },
            );
            let verdict = if self.clause_at(id, found.position).1.is_some_and(|rule| rule.guard > 0) {
                let (verdict, body) = self.search_guard(call, found.position, rest, &mut branch);
                if verdict != Verdict::False {
                    (self.engine.goals, path.is_sure) = (body, branch.is_sure);
                    return (verdict == Verdict::Open).then_some(verdict);
                }
                verdict
            } else if let Some(goals) = self.resolvent(call, found.position, rest) {
                self.note_bindings(mark, &mut branch);
                if from.is_none() {
                    (self.engine.goals, path.is_sure) = (goals, branch.is_sure);
                    return None;
                }
                self.search_goals(goals, branch)
            } else {
                Verdict::False
            };
            self.engine.tree.skipped_in_guard |= verdict == Verdict::True && *has_doubt;
            if verdict == Verdict::True || verdict == Verdict::Open && !path.takes_any {
                return Some(verdict);
            }
            *has_doubt |= verdict == Verdict::Open;
            self.r.undo_to(mark);
            self.r.h = top;
            self.engine.tree.work += 1;
            if self.engine.tree.work > path.deadline {
                return Some(Verdict::Open);
            }
        }
        Some(Verdict::False)
    }

    pub(super) fn resolvent(&mut self, call: GoalRecord, position: Position, rest: Term) -> Option<Term> {
        match self.match_head(call.call().0, position, call.arguments()) {
            Matched::No => None,
            Matched::Fact => Some(rest),
            Matched::Rule(rule) => Some(self.goal_list(rule, &rule.goals, rest)),
        }
    }
}
