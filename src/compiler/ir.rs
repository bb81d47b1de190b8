//! The compiler's intermediate form: a predicate's clauses, and the code that selects among them.

use andor_runtime::Term;
use andor_runtime::arithmetic::Operator;
use andor_runtime::program::PredId;
use andor_runtime::program::derived::TypeTest;
use andor_runtime::program::formula::Relation;
use andor_runtime::program::rule::{CUT_VARIABLE, Rule};
use std::rc::Rc;

/// A variable's number in its rule.
pub type Variable = usize;

/// A place in a call: an argument's index, and then an index into each compound term on the way.
pub type Path = Vec<usize>;

/// A principal functor.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Key {
    /// An atom or a small integer.
    Constant(Term),
    List,
    /// The functor cell of a structure.
    Structure(Term),
}

#[derive(Clone, PartialEq, Debug)]
pub enum Pattern {
    /// A variable that occurs nowhere else.
    Void,
    Variable(Variable),
    Constant(Term),
    /// A term in the constants area, by its distance from the registers. Only a compound one has a key.
    Ground(i64, Option<Key>),
    Compound(Key, Vec<Pattern>),
}

impl Pattern {
    pub fn key(&self) -> Option<Key> {
        match *self {
            Pattern::Void | Pattern::Variable(_) => None,
            Pattern::Constant(constant) => Some(Key::Constant(constant)),
            Pattern::Ground(_, key) => key,
            Pattern::Compound(key, _) => Some(key),
        }
    }

    pub fn parts(&self) -> &[Pattern] {
        if let Pattern::Compound(_, parts) = self { parts } else { &[] }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Pattern::size).sum::<usize>()
    }

    pub fn visit_variables(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Pattern::Variable(variable) => visit(*variable),
            _ => self.parts().iter().for_each(|part| part.visit_variables(visit)),
        }
    }
}

/// Arithmetic that has inline code for small integers.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Expression<Input> {
    Input(Input),
    Int(i64),
    Apply(Operator, Vec<Expression<Input>>),
}

impl<Input> Expression<Input> {
    pub fn try_map<Other>(&self, map: &mut impl FnMut(&Input) -> Option<Other>) -> Option<Expression<Other>> {
        Some(match self {
            Expression::Input(input) => Expression::Input(map(input)?),
            Expression::Int(value) => Expression::Int(*value),
            Expression::Apply(operator, operands) => {
                Expression::Apply(*operator, operands.iter().map(|x| x.try_map(map)).collect::<Option<_>>()?)
            }
        })
    }
}

#[derive(Clone, PartialEq, Debug)]
pub enum Action {
    /// Leaves the clause's code, and comes back to a continuation.
    Call,
    Nothing,
    Fail,
    Cut,
    Unify,
    NotUnify,
    /// `==` if true, and otherwise `\==`.
    Identical(bool),
    Order(Relation),
    Compare,
    Type(TypeTest),
    /// The value, or both sides, over the indexes of the goal's arguments. Empty if there is no inline code.
    Formula(Relation, Vec<Expression<usize>>),
    /// `'$integer'/1`.
    Integer,
    Functor,
    Arg,
    /// A built-in with at most one answer, which the runtime runs without leaving the clause's code.
    Solve,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub action: Action,
    pub predicate: PredId,
    pub arguments: Vec<Pattern>,
}

pub struct Clause {
    pub rule: Rc<Rule>,
    pub position: i64,
    pub head: Vec<Pattern>,
    pub goals: Vec<Goal>,
    /// For each variable, where it first and last occurs: 0 for the head, and `n + 1` for goal `n`.
    pub spans: Vec<(usize, usize)>,
}

impl Clause {
    /// The variables that have a value before this goal, and that it or a later one needs.
    pub fn live_at(&self, goal: usize) -> impl Iterator<Item = Variable> {
        let spans = self.spans.iter().enumerate();
        spans.filter(move |&(_, &(first, last))| first <= goal && goal < last).map(|(variable, _)| variable)
    }

    /// The variables that are kept across calls, in the order of the frame's slots.
    pub fn frame(&self) -> Vec<Variable> {
        let calls: Vec<usize> =
            (0..self.goals.len()).filter(|&n| self.goals[n].action == Action::Call).collect();
        let is_kept = |(first, last): (usize, usize)| calls.iter().any(|&n| first <= n + 1 && n + 1 < last);
        (0..self.spans.len()).filter(|&variable| is_kept(self.spans[variable])).collect()
    }

    /// The goals up to the first call.
    pub fn inline_goals(&self) -> &[Goal] {
        &self.goals[..self.goals.iter().take_while(|goal| goal.action != Action::Call).count()]
    }

    /// Whether the clause cuts or fails before it makes a call, and so never needs a choice point.
    pub fn is_decided_inline(&self) -> bool {
        self.inline_goals().iter().any(|goal| matches!(goal.action, Action::Cut | Action::Fail))
    }

    /// Whether a later goal cuts the clause's own choice point.
    pub fn is_guarded(&self) -> bool {
        self.spans[CUT_VARIABLE].1 > 0
    }

    /// A measure of the code that runs up to and including the first call.
    pub fn weight(&self) -> usize {
        let goals = self.goals.iter().take(self.inline_goals().len() + 1);
        let body = goals.map(|goal| 2 + goal.arguments.iter().map(Pattern::size).sum::<usize>());
        self.head.iter().map(Pattern::size).chain(body).sum()
    }

    pub fn pattern_at(&self, path: &[usize]) -> Option<&Pattern> {
        path[1..].iter().try_fold(&self.head[path[0]], |pattern, &index| pattern.parts().get(index))
    }
}

/// What selection has found at a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Fact {
    Key(Key),
    Unbound,
    /// It has been looked at, and nothing is known.
    Other,
}

/// An index into [`Procedure::selectors`].
pub type SelectorId = usize;

pub enum Selection {
    Fail,
    /// Goes on in another selector, with the same arguments.
    Jump(SelectorId),
    /// Leaves the call to the interpreter, from this clause on.
    Interpret(usize),
    Switch {
        path: Path,
        cases: Vec<(Key, Selection)>,
        otherwise: Box<Selection>,
        unbound: Box<Selection>,
    },
    /// Each case has the orders that lead to it. `otherwise` is for anything but small integers.
    Compare {
        sides: [Expression<Path>; 2],
        cases: Vec<(u8, Selection)>,
        otherwise: Box<Selection>,
    },
    Try {
        clause: usize,
        /// How many of its first goals are known to hold.
        proved: usize,
        /// What follows if it fails before it needs a choice point.
        failed: Box<Selection>,
        /// The alternative of that choice point.
        retry: Option<SelectorId>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Entry,
    /// Shared by several places in other selectors.
    Shared,
    /// The alternative of a choice point, which it pops first.
    Retry,
    /// The alternative of a choice point, which it keeps. Its selection is one [`Selection::Try`].
    Advance,
}

/// A function that selects among clauses and starts them.
pub struct Selector {
    pub role: Role,
    /// What is known of the arguments, which are then dereferenced.
    pub facts: Vec<(usize, Fact)>,
    /// Whether no clause can have given an answer yet, so that the whole call may still be delayed.
    pub is_fresh: bool,
    pub selection: Selection,
}

pub struct Procedure {
    pub predicate: PredId,
    pub arity: usize,
    pub clauses: Vec<Clause>,
    /// The first is the entry.
    pub selectors: Vec<Selector>,
}

impl Procedure {
    /// Checks what code generation takes for granted.
    pub fn verify(&self) {
        for selector in &self.selectors {
            let advances = matches!(selector.selection, Selection::Try { retry: Some(_), .. });
            assert!(selector.role != Role::Advance || advances);
            self.verify_selection(&selector.selection);
        }
    }

    fn verify_selection(&self, selection: &Selection) {
        match selection {
            Selection::Fail => {}
            Selection::Interpret(clause) => assert!(*clause < self.clauses.len()),
            Selection::Jump(target) => assert_eq!(self.selectors[*target].role, Role::Shared),
            Selection::Switch { path, cases, otherwise, unbound } => {
                assert!(path[0] < self.arity);
                let branches = cases.iter().map(|case| &case.1).chain([&**otherwise, &**unbound]);
                branches.for_each(|branch| self.verify_selection(branch));
            }
            Selection::Compare { cases, otherwise, .. } => {
                assert_eq!(cases.iter().map(|case| case.0).sum::<u8>(), 0b111);
                let branches = cases.iter().map(|case| &case.1).chain([&**otherwise]);
                branches.for_each(|branch| self.verify_selection(branch));
            }
            Selection::Try { clause, proved, failed, retry } => {
                assert!(*proved <= self.clauses[*clause].inline_goals().len());
                assert!(
                    retry.is_none_or(|id| matches!(self.selectors[id].role, Role::Retry | Role::Advance))
                );
                self.verify_selection(failed);
            }
        }
    }
}
