//! From a predicate's rules to the clauses of the intermediate form.

use super::ir::{Action, Clause, Expression, Goal, Key, Pattern};
use andor_runtime::arithmetic::Operator;
use andor_runtime::builtins::Kind;
use andor_runtime::program::PredId;
use andor_runtime::program::derived::{Mutation, Operation};
use andor_runtime::program::formula::{Formula, Step};
use andor_runtime::program::rule::{CUT_VARIABLE, Rule};
use andor_runtime::term::walk::first_variable;
use andor_runtime::term::{StoredView, tag};
use andor_runtime::{Machine, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Larger predicates are run as data: indexes serve them better, and compiling them would take long.
const MAX_RULES: usize = 500;
const MAX_FACTS: usize = 256;
const MAX_CELLS: usize = 6000;
const MAX_GOALS: usize = 250;
const MAX_ARITY: usize = 64;
/// The most patterns in one clause. It also bounds the compiler's recursion.
const MAX_PATTERNS: usize = 1000;
/// A ground term of a head is matched by inline code if it has at most this many patterns.
const SMALL_GROUND: usize = 5;

/// The effects behind `findall/3`. They run no goal and never collect, and the library has none in a clause that
/// may be started again, so they need not leave the clause's code.
const BAG_OPERATIONS: [&str; 3] = ["$new_bag(", "$add_to_bag(", "$empty_bag("];

/// The clauses of a predicate, or `None` if it is better run as data.
pub fn clauses(m: &mut Machine, id: PredId) -> Option<Vec<Clause>> {
    let predicate = &m.program[id];
    let limit = if predicate.clauses.has_bodies() { MAX_RULES } else { MAX_FACTS };
    let is_static = predicate.derived.operation == Operation::Clauses && !predicate.properties.dynamic;
    if !is_static || !(1..=limit).contains(&predicate.clauses.len()) || predicate.arity > MAX_ARITY {
        return None;
    }
    let positions = m.positions(id);
    if positions.iter().any(|&position| m.program[id].clauses.get(position).term.cells.len() > MAX_CELLS) {
        return None;
    }
    let shares_ground = m.mutation() == Mutation::None;
    let translate = |position| {
        let rule = m.rule(id, position);
        m.scoped(|m| Translator::new(m, &rule, shares_ground)?.clause(rule, position))
    };
    positions.into_iter().map(translate).collect()
}

struct Translator<'m> {
    m: &'m mut Machine,
    /// The head's arguments and then those of the goals, on the heap.
    arguments: &'static [Term],
    /// The number of each variable that is not void.
    numbers: FxHashMap<Term, usize>,
    shares_ground: bool,
    patterns: usize,
}

impl<'m> Translator<'m> {
    fn new(m: &'m mut Machine, rule: &Rule, shares_ground: bool) -> Option<Self> {
        if rule.term.shared || rule.goals.len() > MAX_GOALS {
            return None;
        }
        let stored = rule.term.borrow();
        let mut occurrences = vec![0; stored.variables as usize];
        let mut cells = vec![stored.root()];
        while let Some(cell) = cells.pop() {
            match stored.view(cell) {
                StoredView::Var(variable) => occurrences[variable] += 1,
                _ => cells.extend(stored.arguments(cell)),
            }
        }
        let arguments = &m.load(stored).arguments()[1..];
        let variables = m.scratch.variables.iter().copied().zip(0..);
        let numbers = variables.filter(|&(_, number)| occurrences[number] > 1).collect();
        Some(Translator { m, arguments, numbers, shares_ground, patterns: 0 })
    }

    fn clause(mut self, rule: Rc<Rule>, position: i64) -> Option<Clause> {
        let head = self.patterns(&self.arguments[..rule.arity as usize], true)?;
        let mut goals = Vec::new();
        for goal in &rule.goals {
            let action = action(self.m, goal.predicate);
            let terms = &self.arguments[goal.start as usize..][..goal.arity as usize];
            let arguments = self.patterns(terms, action == Action::Unify)?;
            goals.push(Goal { action, predicate: goal.predicate, arguments });
            if goals.last().is_some_and(|goal| goal.action == Action::Fail) {
                break;
            }
        }
        let mut spans = vec![(usize::MAX, 0); rule.term.variables as usize];
        spans[CUT_VARIABLE].0 = 0;
        for (place, patterns) in
            [&head].into_iter().chain(goals.iter().map(|goal| &goal.arguments)).enumerate()
        {
            let mut occurs = |variable: usize| spans[variable] = (spans[variable].0.min(place), place);
            patterns.iter().for_each(|pattern| pattern.visit_variables(&mut occurs));
        }
        Some(Clause { rule, position, head, goals, spans })
    }

    fn patterns(&mut self, terms: &[Term], is_matched: bool) -> Option<Vec<Pattern>> {
        terms.iter().map(|term| self.pattern(term.deref(), is_matched)).collect()
    }

    fn pattern(&mut self, term: Term, is_matched: bool) -> Option<Pattern> {
        self.patterns += 1;
        if self.patterns > MAX_PATTERNS {
            return None;
        }
        let key = match term.tag() {
            tag::REF => {
                return Some(self.numbers.get(&term).map_or(Pattern::Void, |&n| Pattern::Variable(n)));
            }
            tag::INT | tag::ATOM => return Some(Pattern::Constant(term)),
            tag::LIST => Key::List,
            tag::STRUCT => Key::Structure(term.cell(0)),
            _ => return self.ground(term, None),
        };
        if self.shares_ground && first_variable(&[term]).is_none() && !(is_matched && is_small(term)) {
            return self.ground(term, Some(key));
        }
        Some(Pattern::Compound(key, self.patterns(term.arguments(), is_matched)?))
    }

    fn ground(&mut self, term: Term, key: Option<Key>) -> Option<Pattern> {
        let stored = self.m.store(term);
        Some(Pattern::Ground(self.m.add_constant(stored)?, key))
    }
}

fn is_small(term: Term) -> bool {
    let mut parts = vec![term];
    for index in 0..SMALL_GROUND {
        parts.extend(parts.get(index).map_or(&[][..], |part| part.arguments()));
    }
    parts.len() <= SMALL_GROUND
}

pub fn action(m: &Machine, id: PredId) -> Action {
    match m.operation(id) {
        Operation::True | Operation::Settle => Action::Nothing,
        Operation::Fail => Action::Fail,
        Operation::Cut => Action::Cut,
        Operation::Unify => Action::Unify,
        Operation::NotUnify => Action::NotUnify,
        Operation::Identical => Action::Identical(true),
        Operation::NotIdentical => Action::Identical(false),
        Operation::Order(relation) => Action::Order(relation),
        Operation::Compare => Action::Compare,
        Operation::Type(test) => Action::Type(test),
        Operation::Integer => Action::Integer,
        Operation::Functor => Action::Functor,
        Operation::Arg => Action::Arg,
        Operation::Formula(index) => {
            let formula = m.formula_at(index);
            Action::Formula(formula.relation, expressions(formula).unwrap_or_default())
        }
        Operation::Builtin | Operation::Arithmetic(_) | Operation::Dif => match m.program[id].builtin {
            Some(builtin) if builtin.arity <= 3 && matches!(builtin.kind, Kind::Pure | Kind::Sensitive) => {
                Action::Solve
            }
            Some(builtin) if BAG_OPERATIONS.iter().any(|name| builtin.signature.starts_with(name)) => {
                Action::Solve
            }
            _ => Action::Call,
        },
        _ => Action::Call,
    }
}

fn expressions(formula: &Formula) -> Option<Vec<Expression<usize>>> {
    use Operator::*;
    let mut stack = Vec::new();
    for step in &formula.steps {
        let expression = match *step {
            Step::Argument(index) => Expression::Input(index as usize),
            Step::Int(value) => Expression::Int(value),
            Step::Apply(
                operator @ (Add | Subtract | Multiply | Quotient | Rem | Div | Mod | Min | Max | ShiftLeft
                | ShiftRight | And | Or | Xor | Negate | Identity | Abs | Sign | Not),
            ) => Expression::Apply(operator, stack.split_off(stack.len() - operator.arity())),
            _ => return None,
        };
        stack.push(expression);
    }
    Some(stack)
}
