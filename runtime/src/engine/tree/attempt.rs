//! Running goals natively from inside the tree, with a limit, in a nested query that can be undone.
//!
//! An *attempt* keeps the work of a call that turns out to be determinate. An *exploration* only asks whether
//! some goals have an answer. The choices of a run that is undone are not counted as splits.

use super::Flow;
use crate::engine::Step;
use crate::engine::query::POLL_INTERVAL;
use crate::engine::state::Slot;
use crate::program::PredId;
use crate::program::analysis::Purity;
use crate::{Exception, Machine, Term};

/// How many determinate steps in a row lead to a tree's first attempt.
pub const PATIENCE: u64 = 48;
/// An attempt ends at this many choices outside guards, for it may be a search that the tree could prune.
const MAX_OFFERS: u32 = 64;
/// One that collects answers is expected to make more.
const MAX_COLLECTING_OFFERS: u32 = 20_000;
/// How many choices of an exploration pass between looks at its limit.
const FUEL: i64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    Answer,
    Failure,
    Unknown,
}

pub(super) struct Attempt {
    /// The calls and splits at which it ends.
    limit: u64,
    offers: Option<u32>,
    has_expired: bool,
}

impl Machine {
    pub(in crate::engine) fn is_attempting(&self) -> bool {
        self.engine.tree.attempt.is_some()
    }

    /// Ends an attempt that is past its limit.
    pub(in crate::engine) fn check_attempt(&mut self) -> Result<(), Exception> {
        let effort = self.calls() + self.splits();
        match &mut self.engine.tree.attempt {
            Some(attempt) if effort > attempt.limit || attempt.offers == Some(0) => {
                attempt.has_expired = true;
                Err(Exception::Interrupt)
            }
            _ => Ok(()),
        }
    }

    /// A choice has been offered during an attempt.
    pub(super) fn offer_in_attempt(&mut self) -> Result<(), Exception> {
        let offers = self.engine.tree.attempt.as_mut().and_then(|attempt| attempt.offers.as_mut());
        let fuel = offers.map_or(FUEL, |offers| {
            *offers = offers.saturating_sub(1);
            1
        });
        self.set_fuel(fuel);
        self.check_attempt()
    }

    /// Runs goals for at most `limit` calls and splits. With a number of `offers`, an only answer stays. Also
    /// returns whether the limit was reached.
    fn run_nested(
        &mut self,
        goals: Term,
        limit: u64,
        offers: Option<u32>,
    ) -> Result<(Finding, bool), Exception> {
        let keeps = offers.is_some();
        let (outer, caller) = (std::mem::replace(&mut self.engine.goals, Term::NIL), self.engine.caller);
        let (mark, top, fuel, splits, calls) =
            (self.r.tr, self.r.h, self.r.fuel, self.splits(), self.calls());
        let end = limit.saturating_add(calls + splits);
        self.engine.tree.attempt = Some(Attempt { limit: end, offers, has_expired: false });
        self.engine.scanned = mark;
        self.set_fuel(0);
        self.set_steps(self.r.steps.min(limit.min(POLL_INTERVAL as u64) as i64));

        let mut query = self.open_steps(Step::Proceed);
        self.engine.goals = goals;
        let outcome = self.next_answer(&mut query);
        let is_only = !self.may_have_more(&query) && !self.has(Slot::Watching);
        self.close_query(query);

        let has_expired = self.engine.tree.attempt.take().is_some_and(|attempt| attempt.has_expired);
        let finding = match outcome {
            Ok(true) if is_only || !keeps => Finding::Answer,
            Ok(false) => Finding::Failure,
            Err(exception @ Exception::Interrupt) if !has_expired => return Err(exception),
            _ => Finding::Unknown,
        };
        let effort = self.calls() + self.splits() - calls - splits;
        if !keeps || finding != Finding::Answer {
            self.r.undo_to(mark);
            (self.r.h, self.engine.scanned) = (top, mark);
        }
        if !keeps || finding == Finding::Unknown {
            self.engine.counters.fuel_given -= (self.splits() - splits) as i64;
        }
        self.account_for_native(effort, keeps && finding != Finding::Unknown);
        self.set_fuel(fuel);
        (self.engine.goals, self.engine.caller, self.r.hb) = (outer, caller, self.r.h);
        Ok((finding, has_expired && effort > limit))
    }

    /// Whether goals have an answer, as far as `limit` calls and splits can tell.
    pub(super) fn explore(&mut self, goals: Term, limit: u64) -> Result<Finding, Exception> {
        self.run_nested(goals, limit, None).map(|(finding, _)| finding)
    }

    /// The task has been determinate for a while, so native code may do its next call.
    #[cold]
    pub(super) fn attempt_steady(&mut self, id: PredId) -> Option<Flow> {
        let flow = self.engine.observer.is_none().then(|| self.attempt_call(id)).flatten();
        if flow.is_none() {
            let tree = &mut self.engine.tree;
            (tree.task.steady_since, tree.patience) = (tree.work, 2 * tree.patience);
        }
        flow
    }

    /// Runs the current call natively, if it shares no variable with the goals on its left and has at most one
    /// answer. Otherwise nothing changes, but that an open variable may be added to `awaited`.
    pub(super) fn attempt_call(&mut self, id: PredId) -> Option<Flow> {
        let arity = self.program[id].arity;
        let class = self.class_of_call(id, self.call_arguments(arity));
        let cells = 64 * self.engine.tree.patience as i64;
        if class.purity == Purity::Effect
            || class.reads_database
            || self.engine.tree.is_nested()
            || self.has(Slot::Watching)
            || !self.is_closed(arity, cells, None)
        {
            return None;
        }
        let call = self.goal_record(id, self.engine.caller, self.call_arguments(arity), Term::NIL);
        let mark = self.begin_step();
        let offers = if self.class_of(id).collects { MAX_COLLECTING_OFFERS } else { MAX_OFFERS };
        let finding = self.run_justified(call, Some(offers));
        self.set_arguments(crate::engine::stack::GoalRecord(call).arguments());
        self.engine.awaited.clear();
        match finding {
            Ok(Finding::Answer) => Some(if self.wake(mark) { Flow::Next } else { Flow::Fail }),
            Ok(Finding::Failure) => Some(self.fail_step(mark, id)),
            Ok(Finding::Unknown) => None,
            Err(exception) => Some(self.throw_from_tree(exception)),
        }
    }

    /// Prolog makes this very call if the goals on its left have an answer, so it then needs no limit.
    fn run_justified(&mut self, call: Term, offers: Option<u32>) -> Result<Finding, Exception> {
        let allowance = self.engine.tree.allowance;
        if self.engine.tree.left().next().is_some() {
            let (finding, is_cut_short) = self.run_nested(call, allowance, offers)?;
            if !is_cut_short {
                return Ok(finding);
            }
            match self.search_left(Term::NIL, allowance)? {
                Finding::Answer => {}
                finding => {
                    self.engine.tree.task.flags &=
                        if finding == Finding::Failure { !crate::engine::watch::Node::COMPONENT } else { !0 };
                    return Ok(finding);
                }
            }
        }
        self.run_nested(call, u64::MAX, offers).map(|(finding, _)| finding)
    }
}
