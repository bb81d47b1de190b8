//! Under `auto`, the lower levels of a search run depth first if that proves quicker.
//!
//! Near the leaves a failure prunes little, however often it happens. So when the first half of a split has
//! been costly, it is now and then searched again, depth first and for at most about half as long. If that is
//! enough, its depth is put on probation, since most subtrees there may cost the tree far less than this one did.
//! If they do not, the tree is from then on dissolved below every split as deep. The levels above go on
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
/// How many times as long as its sample a probation is.
const PROBATION: i64 = 3;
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
    /// The tree's own work at which `depth` is adopted, or zero once it has been.
    probation: i64,
    /// What the sample took, in steps, and how much more may be charged at that price before `depth` is given up.
    price: i64,
    credit: i64,
    /// Whether the current subtree has been charged for.
    is_below: bool,
}

const CELLS: usize = 10;

impl Leaves {
    fn terms(self) -> [Term; CELLS] {
        let Leaves {
            offset,
            next_sample,
            depth,
            allowance,
            due,
            breadth,
            probation,
            price,
            credit,
            is_below,
        } = self;
        [offset, next_sample, depth, allowance, due, breadth, probation, price, credit, is_below.into()]
            .map(Term::int)
    }

    fn read(terms: &[Term]) -> Leaves {
        let [offset, next_sample, depth, allowance, due, breadth, probation, price, credit, is_below] =
            std::array::from_fn(|index| terms[index].int_value());
        Leaves {
            offset,
            next_sample,
            depth,
            allowance,
            due,
            breadth,
            probation,
            price,
            credit,
            is_below: is_below != 0,
        }
    }
}

impl Machine {
    /// The arguments of a new root.
    pub(super) fn new_leaves(&self) -> [Term; CELLS] {
        let next_sample = match self.flags.strategy {
            Strategy::Auto if self.engine.options.eager_trials => 1,
            Strategy::Auto => FIRST_SAMPLE,
            _ => crate::term::MAX_SMALL,
        };
        Leaves { next_sample, ..Leaves::default() }.terms()
    }

    pub(super) fn load_leaves(&mut self) {
        let (effort, tree) = (self.effort(), &mut self.engine.tree);
        let saved = Leaves::read(tree.root.arguments());
        let depth = if saved.due != 0 && effort > saved.due { 0 } else { saved.depth };
        tree.leaves = Leaves { offset: tree.work as i64 - saved.offset, depth, due: 0, ..saved };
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

    /// Whether to dissolve the tree here, among its leaves.
    pub(super) fn gives_up_leaves(&mut self) -> bool {
        let (work, leaves) = (self.own_work(), &mut self.engine.tree.leaves);
        if leaves.probation != 0 && !std::mem::replace(&mut leaves.is_below, true) {
            leaves.credit -= leaves.price;
            if leaves.credit < 0 {
                leaves.depth = 0;
            } else if work > leaves.probation {
                leaves.probation = 0;
            }
        }
        leaves.probation == 0
    }

    /// The tree is about to be dissolved among its leaves.
    pub(super) fn hand_over_leaves(&mut self) {
        let allowance = self.engine.tree.leaves.allowance;
        self.engine.tree.leaves.due = self.effort() + allowance;
        self.wait_for(allowance);
    }

    /// Backtracking has come to a split. Returns whether its first half is to be sampled.
    #[inline(always)]
    pub(super) fn is_sample(&mut self, split: Split) -> bool {
        self.engine.tree.leaves.is_below &= self.is_among_leaves();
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
        let (mark, before) = (self.begin_step(), self.own_work());
        let finding = match self.resolvent(call, split.tried, rest) {
            Some(goals) if !self.may_act(goals) => self.explore(goals, (CALLS_PER_STEP * cost) as u64)?,
            _ => Finding::Unknown,
        };
        self.r.undo_to(mark);
        self.set_arguments(call.arguments());
        self.forgive(self.own_work() - before);
        let (work, leaves) = (self.own_work(), &mut self.engine.tree.leaves);
        // Where the tree has won, it tends to win on larger subtrees too.
        leaves.next_sample = GROWTH * cost * if finding == Finding::Failure { 1 } else { GROWTH };
        if finding == Finding::Failure && self.r.b as i64 > leaves.depth {
            (leaves.depth, leaves.allowance) = (self.r.b as i64, GROWTH * CALLS_PER_STEP * cost);
            (leaves.probation, leaves.price, leaves.credit) =
                (work + PROBATION * cost, work - before, PROBATION * cost);
            leaves.is_below = false;
            if self.engine.options.eager_trials {
                leaves.probation = 0;
            }
        }
        Ok(())
    }
}
