//! When choices are delayed.
//!
//! A step of the tree costs many native calls, so `auto` delays on trial. A trial has a credit of steps. Each
//! tree also has an account of its own, which every failure that prunes an or-box tops up; when that runs
//! out, the tree is dissolved. When small trees have used up the credit, the costliest is raced against
//! depth-first search. A trial that is lost opens a *window*, in which choices are split at once. Windows
//! grow, so trials take an ever smaller share of an ordinary program's time. Nothing here reads a clock.

use super::attempt::Finding;
use crate::engine::stack::GoalRecord;
use crate::engine::state::Slot;
use crate::engine::watch::{Node, Reason};
use crate::flags::Strategy;
use crate::program::PredId;
use crate::program::analysis::Purity;
use crate::program::derived::{Mutation, Operation};
use crate::{Exception, Machine, Term};

/// How many native calls cost as much as one step of the tree.
const CALLS_PER_STEP: u64 = 16;
/// The credit of the first trial, in steps.
const GRANT: i64 = 4000;
/// A tree's account starts with this many grants, and holds at most this many.
const ACCOUNT: (i64, i64) = (6, 100);
/// What entering a tree costs, and the least that a failure that prunes earns.
const ENTRY: u64 = 8;
const PRUNING: i64 = 800;
/// The most that setting up one test is forgiven.
const TEST: i64 = 300;
/// The splits of the first window, for each step of the trial before it.
const WINDOW: i64 = 400;
/// How often windows double.
const MAX_LOSSES: u32 = 10;
/// The splits between offers that are always refused.
const IDLE: i64 = 1 << 16;
/// How many goals of the continuation take part in a race.
const MAX_RACED: usize = 4096;

pub(super) struct Policy {
    /// Whether the fuel is that of a window.
    is_waiting: bool,
    credit: i64,
    /// The work when the trial began.
    began: u64,
    /// Trials lost in a row, and races won.
    losses: u32,
    wins: u32,
    /// The costliest tree of this trial: the predicate that it grew from, and its steps to a first outcome.
    costliest: (PredId, u64),
    /// The predicate that the current tree has just grown from.
    origin: Option<PredId>,
    /// The work when the current tree was entered, and that at which its account runs out.
    entered: u64,
    solvent_until: i64,
}

impl Default for Policy {
    fn default() -> Policy {
        let costliest = (PredId(0), 0);
        Policy {
            is_waiting: true,
            credit: 0,
            began: 0,
            losses: 0,
            wins: 0,
            costliest,
            origin: None,
            entered: 0,
            solvent_until: 0,
        }
    }
}

impl Machine {
    /// Trials grow too, so that in the end one can afford a search that is costly to set up.
    fn grant(&self) -> i64 {
        if self.engine.options.eager_trials { 4 } else { GRANT << (self.engine.tree.policy.losses / 3) }
    }

    /// Whether the current call may be left suspended.
    pub(super) fn can_delay(&mut self, id: PredId) -> bool {
        let predicate = &self.program[id];
        // A frozen goal may have effects, and must not be woken out of turn.
        !(predicate.properties.producer || predicate.cuts_outside() || self.has(Slot::Frozen))
            && self.mutation() != Mutation::Permanent
            && {
                self.check_assumed_facts();
                self.class_of_call(id, self.call_arguments(self.program[id].arity)).purity != Purity::Effect
            }
    }

    /// Whether to delay the current call. If not, there is fuel for its split.
    pub(super) fn should_delay(&mut self, id: PredId) -> Result<bool, Exception> {
        if self.is_attempting() {
            return self.offer_in_attempt().map(|()| false);
        }
        if self.flags.strategy == Strategy::Prolog {
            self.set_fuel(IDLE);
            return Ok(false);
        }
        let can_delay = self.can_delay(id);
        self.set_fuel(i64::from(!can_delay));
        if self.flags.strategy == Strategy::Eam {
            return Ok(can_delay);
        }
        let grant = self.grant();
        let policy = &mut self.engine.tree.policy;
        if policy.is_waiting {
            self.start_trial(grant);
        } else if policy.credit <= 0 && policy.costliest.0 == id && can_delay {
            return self.race(id);
        } else if policy.credit < -grant && policy.costliest.1 as i64 > ACCOUNT.0 * grant {
            // Only pruning can have kept so large a tree going.
            policy.losses = 0;
            self.start_trial(grant);
        } else if policy.credit < -grant {
            self.stop_delaying();
            return Ok(false);
        }
        self.engine.tree.policy.credit -= 1;
        Ok(can_delay)
    }

    fn start_trial(&mut self, credit: i64) {
        let policy = &mut self.engine.tree.policy;
        (policy.is_waiting, policy.credit, policy.costliest.1) = (false, credit, 0);
        policy.began = self.engine.tree.work;
    }

    /// Opens a window, unless one is open.
    pub(super) fn stop_delaying(&mut self) {
        let (grant, is_eager) = (self.grant(), self.engine.options.eager_trials);
        let policy = &mut self.engine.tree.policy;
        let spent = (self.engine.tree.work - policy.began) as i64;
        if !std::mem::replace(&mut policy.is_waiting, true) {
            let window = if is_eager {
                2
            } else {
                (WINDOW * spent.clamp(grant, 2 * ACCOUNT.0 * grant)) << (policy.losses / 2)
            };
            (policy.losses, policy.wins) = (MAX_LOSSES.min(policy.losses + 1), 0);
            self.set_fuel(window);
        }
    }

    /// Opens a window of so many splits, as if no trial had been lost.
    pub(super) fn wait_for(&mut self, splits: i64) {
        self.engine.tree.policy.is_waiting = true;
        self.set_fuel(splits);
    }

    /// Calls wear a window down as splits do.
    pub(in crate::engine) fn pass_time(&mut self, calls: i64) {
        if self.engine.tree.policy.is_waiting && self.r.fuel > 1 && !self.is_attempting() {
            self.set_fuel((self.r.fuel - calls / 4).max(1));
        }
    }

    /// Whether depth-first search takes longer over the current call, and the goals up to a barrier, than the
    /// tree did last time.
    fn race(&mut self, id: PredId) -> Result<bool, Exception> {
        let (e, cp, goals) = (self.r.e, self.r.cp, self.engine.goals);
        let call = GoalRecord(self.goal_record(
            id,
            self.engine.caller,
            self.call_arguments(self.program[id].arity),
            Term::NIL,
        ));
        let mut raced = vec![call];
        'goals: while raced.len() < MAX_RACED {
            for goal in GoalRecord::all(std::mem::replace(&mut self.engine.goals, Term::NIL)) {
                let id = goal.call().0;
                let cuts = self.operation(id) == Operation::Cut || self.program[id].cuts_outside();
                if cuts || self.class_of_call(id, goal.arguments()).purity == Purity::Effect {
                    break 'goals;
                }
                raced.push(goal);
            }
            if !self.lift_frame() {
                break;
            }
        }
        (self.r.e, self.r.cp, self.engine.goals) = (e, cp, goals);
        let raced = self.copy_goals(&raced, Term::NIL);
        let cost = self.engine.tree.policy.costliest.1;
        let wins = self.explore(raced, CALLS_PER_STEP * cost)? == Finding::Unknown;
        self.set_arguments(call.arguments());
        if wins {
            let policy = &mut self.engine.tree.policy;
            (policy.losses, policy.wins) = (0, MAX_LOSSES.min(policy.wins + 1));
            let least = if self.engine.options.eager_trials { 0 } else { 4 * cost as i64 };
            self.start_trial(self.grant().max(least) << self.engine.tree.policy.wins);
        } else {
            self.stop_delaying();
        }
        Ok(wins)
    }

    pub(super) fn open_account(&mut self, root: Node, id: PredId) {
        self.engine.tree.policy.origin = Some(id);
        let balance = Term::int(ACCOUNT.0 * self.grant());
        self.r.overwrite(root.0, Node::EXTRA, balance);
    }

    /// The account is kept in the root, where backtracking leaves it alone.
    pub(super) fn load_account(&mut self) {
        let tree = &mut self.engine.tree;
        tree.policy.entered = tree.work;
        tree.policy.solvent_until = tree.work as i64 + tree.root.extra().int_value();
        tree.work += ENTRY;
    }

    pub(super) fn save_account(&mut self) {
        let (tree, policy) = (&mut self.engine.tree.work, &mut self.engine.tree.policy);
        let (work, cost) = (*tree, *tree - policy.entered);
        if let Some(id) = policy.origin.take().filter(|_| cost > policy.costliest.1) {
            policy.costliest = (id, cost);
        }
        policy.credit = if policy.credit > 0 {
            (policy.credit - cost as i64).max(0)
        } else {
            policy.credit - cost as i64
        };
        let balance = Term::int(policy.solvent_until - work as i64);
        self.r.overwrite(self.engine.tree.root.0, Node::EXTRA, balance);
    }

    pub(super) fn refill_account(&mut self) {
        self.engine.tree.policy.solvent_until = self.engine.tree.work as i64 + ACCOUNT.0 * GRANT;
    }

    #[inline(always)]
    pub(super) fn is_bankrupt(&self) -> bool {
        self.engine.tree.work as i64 > self.engine.tree.policy.solvent_until
            && self.flags.strategy == Strategy::Auto
    }

    /// The task has failed. That prunes if an or-box on its left has not been split.
    #[inline(always)]
    pub(super) fn credit_pruning(&mut self) {
        let tree = &self.engine.tree;
        let is_or_box = |node: Node| matches!(node.reason(), Reason::Choice | Reason::Boxes | Reason::Held);
        // A rich account can do without the walk.
        let is_rich = tree.policy.solvent_until - tree.work as i64 > ACCOUNT.1 / 2 * GRANT;
        let pruned = if is_rich { 0 } else { tree.left().take(32).filter(|&node| is_or_box(node)).count() };
        if pruned > 0 {
            self.earn_for_pruning(pruned as i64);
        }
    }

    #[inline(always)]
    pub(super) fn earn_for_pruning(&mut self, or_boxes: i64) {
        let most = self.engine.tree.work as i64 + ACCOUNT.1 * self.grant();
        let (earned, policy) = (PRUNING * (1 + or_boxes / 4).pow(2), &mut self.engine.tree.policy);
        policy.solvent_until = most.min(policy.solvent_until + earned);
    }

    /// Does not charge the tree's account for so many steps.
    pub(super) fn forgive(&mut self, steps: i64) {
        self.engine.tree.policy.solvent_until += steps;
    }

    pub(super) fn earn_for_breadth(&mut self) {
        self.forgive((self.leverage() - 1) * ACCOUNT.0 / 2 * self.grant());
    }

    /// Tests that wait for a choice are what a search is set up from, so until its first split a tree is not
    /// charged for one, within limits.
    pub(super) fn earn_for_test(&mut self) {
        let grant = self.grant();
        let tree = &mut self.engine.tree;
        if !tree.has_split && ((tree.work - tree.policy.entered) as i64) < ACCOUNT.1 * grant {
            tree.policy.solvent_until += ((tree.work - tree.task.steady_since) as i64).min(TEST);
        }
    }

    /// Native work that is thrown away is a cost. Work that is kept costs nothing that Prolog would not pay.
    pub(super) fn account_for_native(&mut self, calls: u64, is_kept: bool) {
        self.engine.tree.work += 2 + if is_kept { 0 } else { calls / CALLS_PER_STEP };
    }
}
