//! Watching a run rule by rule, for `--trace` and `andor explain`.
//!
//! The engine reports each rule after it has applied it. While there is an observer nothing runs as native
//! code, so that no reduction goes unseen.

use crate::stream::STANDARD_ERROR;
use crate::syntax::WriteOptions;
use crate::term::walk::variables;
use crate::{Exception, Machine, Term};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// The rewrite rules of the paper, and the two operations on its suspension list.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Rule {
    Reduction,
    DeterministicReduceAndPromote,
    Promotion,
    Propagation,
    Splitting,
    SuccessPropagation,
    FailurePropagation,
    AndCompression,
    LeftmostFailure,
    FalseInAnd,
    TrueInOr,
    EarlyPruning,
    LeftmostPruning,
    Cut,
    Commit,
    Suspend,
    Wake,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Reduction => "reduction",
            Rule::DeterministicReduceAndPromote => "deterministic-reduce-and-promote",
            Rule::Promotion => "promotion",
            Rule::Propagation => "propagation",
            Rule::Splitting => "splitting",
            Rule::SuccessPropagation => "success-propagation",
            Rule::FailurePropagation => "failure-propagation",
            Rule::AndCompression => "and-compression",
            Rule::FalseInAnd => "false-in-and",
            Rule::TrueInOr => "true-in-or",
            Rule::LeftmostFailure => "leftmost-failure",
            Rule::EarlyPruning => "early-pruning",
            Rule::LeftmostPruning => "leftmost-pruning",
            Rule::Cut => "cut",
            Rule::Commit => "commit",
            Rule::Suspend => "suspend",
            Rule::Wake => "wake",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Shape {
    /// A conjunction: the root, or an alternative of an or-box. Its children are goals and or-boxes.
    AndBox,
    /// The alternatives of a goal. Its children are and-boxes.
    OrBox,
    /// A goal that has not been reduced, or a built-in that waits.
    #[default]
    Goal,
}

/// One node of a snapshot. A snapshot lists the tree in preorder, from the root and-box at depth 0.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub depth: usize,
    pub shape: Shape,
    /// As the user would write it. An and-box has none.
    pub goal: Option<Term>,
    /// An and-box's external bindings, each a variable and its value.
    pub bindings: Vec<(Term, Term)>,
    /// The variables that it is suspended on.
    pub waits_on: Vec<Term>,
    /// Whether the rule was applied here.
    pub is_focus: bool,
}

pub trait Observer {
    /// Whether [`applied`](Self::applied) needs a snapshot. Otherwise it gets an empty one.
    fn wants_tree(&self) -> bool;

    /// The terms last for this call only. Breaking ends the observation, but not the run.
    fn applied(&mut self, m: &mut Machine, rule: Rule, goal: Term, tree: &[Node]) -> ControlFlow<()>;
}

impl Machine {
    /// Tells the observer, if there is one, of a rule. What the closures build on the heap is freed.
    #[inline]
    pub fn observe(
        &mut self,
        rule: Rule,
        goal: impl FnOnce(&mut Machine) -> Term,
        tree: impl FnOnce(&mut Machine) -> Vec<Node>,
    ) {
        let Some(mut observer) = self.engine.observer.take() else { return };
        let (top, scratch) = (self.r.h, std::mem::take(&mut self.scratch));
        let goal = goal(self);
        let tree = if observer.wants_tree() { tree(self) } else { Vec::new() };
        if observer.applied(self, rule, goal, &tree).is_continue() {
            self.engine.observer = Some(observer);
        }
        (self.r.h, self.scratch) = (top, scratch);
    }
}

/// Short names for variables, which stay the same from one rule to the next until a collection.
#[derive(Default)]
pub struct Names {
    /// The variables that the user named. They must be older than the query, so that they never move.
    given: Vec<(String, Term)>,
    numbers: FxHashMap<Term, usize>,
    /// The last few of those that were given numbers.
    recent: VecDeque<Term>,
    collections: u64,
    count: usize,
}

impl Names {
    pub fn new(given: Vec<(String, Term)>) -> Names {
        Names { given, ..Names::default() }
    }

    pub fn given(&self) -> &[(String, Term)] {
        &self.given
    }

    fn number(&mut self, m: &Machine, variable: Term) -> usize {
        const REMEMBERED: usize = 256;
        if let Some(&number) = self.numbers.get(&variable) {
            return number;
        }
        // When a goal is first suspended on a variable, that is bound to a new one, which takes over its name.
        let is_former = |old: &&Term| old.address() < m.r.h && old.cell(0) == variable;
        let number = self.recent.iter().find(is_former).map_or(self.count + 1, |old| self.numbers[old]);
        self.count = self.count.max(number);
        self.numbers.insert(variable, number);
        self.recent.push_front(variable);
        self.recent.truncate(REMEMBERED);
        number
    }

    /// A term cut down to about a line, as an operand of priority `priority`. It builds on the heap.
    pub fn show(&mut self, m: &mut Machine, term: Term, priority: u16) -> String {
        if std::mem::replace(&mut self.collections, m.engine.counters.collections) != self.collections {
            self.numbers.clear();
            self.recent.clear();
        }
        let term = clipped(m, term, &mut 150);
        let mut variable_names = self.given.clone();
        for variable in variables(&[term]) {
            if !self.given.iter().any(|(_, given)| given.deref() == variable) {
                let number = self.number(m, variable);
                variable_names.push((format!("_{number}"), variable));
            }
        }
        m.brief_with(
            term,
            &WriteOptions { quoted: true, variable_names, priority, ..WriteOptions::default() },
        )
    }
}

/// A copy of the start of a term, so that a line costs the same however large a goal's arguments are. The
/// `budget` of nodes also bounds the recursion.
fn clipped(m: &mut Machine, term: Term, budget: &mut usize) -> Term {
    const MOST_ITEMS: usize = 20;
    let ellipsis = m.atom("...");
    let Some(rest) = budget.checked_sub(1) else { return ellipsis };
    *budget = rest;
    if term.as_cons().is_some() {
        let (mut items, mut tail) = (Vec::new(), term);
        while let Some((item, rest)) = tail.as_cons().filter(|_| items.len() < MOST_ITEMS && *budget > 0) {
            items.push(clipped(m, item, budget));
            tail = rest;
        }
        let tail = if tail.as_cons().is_some() { ellipsis } else { clipped(m, tail, budget) };
        return m.list_with_tail(items, tail);
    }
    let Some((name, arguments)) = term.as_callable() else { return term.deref() };
    let mut shown: Vec<Term> =
        arguments.iter().take(MOST_ITEMS).map(|&item| clipped(m, item, budget)).collect();
    shown.extend((arguments.len() > MOST_ITEMS).then_some(ellipsis));
    m.structure(name, &shown)
}

/// `--trace`: a line on `user_error` for each rule.
#[derive(Default)]
pub struct Trace(Names);

impl Observer for Trace {
    fn wants_tree(&self) -> bool {
        false
    }

    fn applied(&mut self, m: &mut Machine, rule: Rule, goal: Term, _: &[Node]) -> ControlFlow<()> {
        let line = format!("{:32} {}\n", rule.name(), self.0.show(m, goal, 1200));
        match m.put_text(m.streams.user_stream(STANDARD_ERROR).into(), &line) {
            Ok(()) => return ControlFlow::Continue(()),
            // The pipe is closed, which ends a program. An observer has no other way to do that.
            Err(Exception::Halt(_)) => m.interrupter().interrupt(),
            Err(_) => {}
        }
        ControlFlow::Break(())
    }
}
