//! Under `auto`, the lower levels of a search run depth first if that proves quicker.
//!
//! Near the leaves a failure prunes little, however often it happens. So when the first half of a split has
//! been costly, it is now and then searched again, depth first and for at most about half as long. If that is
//! enough, the tree is from then on dissolved below every split as deep as that one. The levels above go on
//! pruning. One subtree that takes far longer than the sample brings the tree back.

use super::attempt::Finding;
use super::rules::Split;
use crate::engine::stack::{GoalRecord, unpack_call};
use crate::engine::watch::{Node, Reason};
use crate::flags::Strategy;
use crate::{Exception, Machine, Term, atom};

/// The steps of the least subtree that makes a first sample.
const FIRST_SAMPLE: i64 = 6000;
/// A sample is at most this small a share of the tree's steps so far.
const SHARE: i64 = 4;
/// The calls and splits that a sample is given, for each step that the tree took.
const CALLS_PER_STEP: i64 = 8;
/// How much larger each sample is than the one before, and how much longer than it a subtree may take.
const GROWTH: i64 = 8;
const MAX_BREADTH: usize = 32;

/// What a tree has learnt. Between visits it is kept in the root's arguments, where backtracking leaves it alone.
#[derive(Clone, Copy, Default)]
pub(super) struct Leaves {
    /// The manager's work, less this tree's own. In the root it is the tree's own.
    offset: i64,
    next_sample: i64,
    /// The tree is dissolved below the choice point at this address, unless that is zero.
    depth: i64,
    /// The calls and splits that one dissolved subtree may take, and the count at which the current one is late.
    allowance: i64,
    due: i64,
    /// The or-boxes at the first split. The more there are, the more a failure tends to prune.
    breadth: i64,
}

impl Leaves {
    fn terms(self) -> [Term; 6] {
        [self.offset, self.next_sample, self.depth, self.allowance, self.due, self.breadth].map(Term::int)
    }
}

impl Machine {
    /// The arguments of a new root.
    pub(super) fn new_leaves(&self) -> [Term; 6] {
        let next_sample = match self.flags.strategy {
            Strategy::Auto if self.engine.options.eager_trials => 1,
            Strategy::Auto => FIRST_SAMPLE,
            _ => crate::term::MAX_SMALL,
        };
        Leaves { next_sample, ..Leaves::default() }.terms()
    }

    pub(super) fn load_leaves(&mut self) {
        let (effort, tree) = (self.effort(), &mut self.engine.tree);
        let [spent, next_sample, depth, allowance, due, breadth] =
            std::array::from_fn(|index| tree.root.arguments()[index].int_value());
        let depth = if due != 0 && effort > due { 0 } else { depth };
        tree.leaves =
            Leaves { offset: tree.work as i64 - spent, next_sample, depth, allowance, due: 0, breadth };
    }

    pub(super) fn save_leaves(&mut self) {
        let terms = Leaves { offset: self.own_work(), ..self.engine.tree.leaves }.terms();
        for (index, term) in terms.into_iter().enumerate() {
            self.r.overwrite(self.engine.tree.root.0, Node::EXTRA + 1 + index, term);
        }
    }

    pub(super) fn measure_breadth(&mut self) {
        let or_boxes = self.engine.tree.root.members().filter(|node| node.reason() == Reason::Choice);
        self.engine.tree.leaves.breadth = or_boxes.take(MAX_BREADTH).count() as i64;
    }

    /// By how much more than usual this tree's tests are worth their cost.
    #[inline(always)]
    pub(super) fn leverage(&self) -> i64 {
        1 + self.engine.tree.leaves.breadth / 4
    }

    fn effort(&self) -> i64 {
        (self.calls() + self.splits()) as i64
    }

    /// The steps that the current tree has taken.
    #[inline(always)]
    pub(super) fn own_work(&self) -> i64 {
        self.engine.tree.work as i64 - self.engine.tree.leaves.offset
    }

    #[inline(always)]
    pub(super) fn is_among_leaves(&self) -> bool {
        (self.r.b as i64) < self.engine.tree.leaves.depth
    }

    /// The tree is about to be dissolved among its leaves.
    pub(super) fn hand_over_leaves(&mut self) {
        let allowance = self.engine.tree.leaves.allowance;
        self.engine.tree.leaves.due = self.effort() + allowance;
        self.wait_for(allowance);
    }

    #[inline(always)]
    pub(super) fn is_sample(&self, split: Split) -> bool {
        let cost = self.own_work() - split.since;
        cost >= self.engine.tree.leaves.next_sample
            && (SHARE * cost <= self.own_work() || self.engine.options.eager_trials)
    }

    /// Searches the first half of a split again. Its state has been restored, and its call is in the registers.
    #[cold]
    pub(super) fn sample(&mut self, split: Split) -> Result<(), Exception> {
        let ((id, caller), cost) = (unpack_call(split.call), self.own_work() - split.since);
        let call = self.goal_record(id, caller, self.call_arguments(self.program[id].arity), Term::NIL);
        let (call, fail) = (GoalRecord(call), self.resolve(atom::SYSTEM, atom::FAIL, 0));
        let fail = self.goal_record(fail, caller, &[], Term::NIL);
        let rest = self.goals_of(split.at.members(), fail);
        let mark = self.begin_step();
        let finding = match self.resolvent(call, split.tried, rest) {
            Some(goals) if !self.may_act(goals) => self.explore(goals, (CALLS_PER_STEP * cost) as u64)?,
            _ => Finding::Unknown,
        };
        self.r.undo_to(mark);
        self.set_arguments(call.arguments());
        let leaves = &mut self.engine.tree.leaves;
        leaves.next_sample = GROWTH * cost;
        if finding == Finding::Failure && self.r.b as i64 > leaves.depth {
            (leaves.depth, leaves.allowance) = (self.r.b as i64, GROWTH * CALLS_PER_STEP * cost);
        }
        Ok(())
    }
}
