//! Formulas: arithmetic goals whose shape is known when their clause is read.
//!
//! Each becomes a predicate over its variables alone. It is evaluated without building the expression,
//! and a goal that waits for one is small.

use crate::arithmetic::Operator;
use crate::memory::MAX_OPERANDS;
use crate::term::{Stored, tag};
use crate::{Atom, Exception, Machine, Term, View, atom};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// Longer or deeper expressions are left to `is/2` and the comparisons.
const MAX_STEPS: usize = 200;
pub(crate) const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Relation {
    /// The first argument is unified with the value.
    Is,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

impl Relation {
    pub const ALL: [Relation; 7] = {
        use Relation::*;
        [Is, Equal, NotEqual, Less, Greater, LessOrEqual, GreaterOrEqual]
    };

    pub fn name(self) -> Atom {
        match self {
            Relation::Is => atom::IS,
            Relation::Equal => atom::SAME_VALUE,
            Relation::NotEqual => atom::OTHER_VALUE,
            Relation::Less => atom::LESS,
            Relation::Greater => atom::GREATER,
            Relation::LessOrEqual => atom::LESS_OR_EQUAL,
            Relation::GreaterOrEqual => atom::GREATER_OR_EQUAL,
        }
    }

    /// The orders for which it holds: bit 0 for less, bit 1 for equal and bit 2 for greater.
    #[inline(always)]
    pub fn orders(self) -> u8 {
        [0b010, 0b010, 0b101, 0b001, 0b100, 0b011, 0b110][self as usize]
    }

    #[inline(always)]
    pub fn holds(self, order: Ordering) -> bool {
        self.orders() >> (order as i8 + 1) & 1 != 0
    }
}

/// One step of a stack machine.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Step {
    Argument(u8),
    /// A small integer.
    Int(i64),
    /// The bits of a float.
    Float(u64),
    Apply(Operator),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Formula {
    pub relation: Relation,
    /// Leaves the value for `Is`, and otherwise both sides.
    pub steps: Box<[Step]>,
    pub arity: usize,
}

/// What a formula comes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evaluation {
    True,
    False,
    /// The value of an `Is`.
    Value(Term),
}

impl Formula {
    /// The arguments that must be bound first.
    #[inline(always)]
    pub fn inputs<'a, T>(&self, arguments: &'a [T]) -> &'a [T] {
        &arguments[usize::from(self.relation == Relation::Is)..self.arity]
    }

    /// The commonest cases, on small integers. `None` for any other.
    #[inline(always)]
    pub fn evaluate_small(&self, arguments: &[Term]) -> Option<Evaluation> {
        // The values stay tagged, so an overflow of the word is an overflow of the small range.
        let mut stack = [const { std::mem::MaybeUninit::<i64>::uninit() }; MAX_DEPTH];
        let (mut depth, mut top) = (0, 0_i64);
        let pop = |stack: &[std::mem::MaybeUninit<i64>; MAX_DEPTH], depth: &mut usize| {
            *depth -= 1;
            // SAFETY: the steps are in postfix order, so this place was pushed to.
            unsafe { stack[*depth % MAX_DEPTH].assume_init() }
        };
        for step in &self.steps {
            let pushed = match *step {
                Step::Argument(index) => {
                    Some(arguments[index as usize].deref()).filter(|x| x.tag() == tag::INT)?
                }
                Step::Int(value) => Term::int(value),
                Step::Apply(Operator::Negate) => {
                    top = top.checked_neg()?;
                    continue;
                }
                Step::Apply(Operator::Abs) => {
                    top = top.checked_abs()?;
                    continue;
                }
                Step::Apply(operator) => {
                    top = match operator {
                        Operator::Add => pop(&stack, &mut depth).checked_add(top)?,
                        Operator::Subtract => pop(&stack, &mut depth).checked_sub(top)?,
                        Operator::Multiply => pop(&stack, &mut depth).checked_mul(top >> tag::BITS)?,
                        Operator::Quotient if top > 0 => (pop(&stack, &mut depth) / top) << tag::BITS,
                        Operator::Mod if top > 0 => pop(&stack, &mut depth).rem_euclid(top),
                        _ => return None,
                    };
                    continue;
                }
                Step::Float(_) => return None,
            };
            stack[depth % MAX_DEPTH].write(top);
            (depth, top) = (depth + 1, pushed.0 as i64);
        }
        Some(match self.relation {
            Relation::Is => Evaluation::Value(Term(top as u64)),
            relation if relation.holds(pop(&stack, &mut depth).cmp(&top)) => Evaluation::True,
            _ => Evaluation::False,
        })
    }
}

impl Machine {
    /// The formula for `left relation right` and its arguments, unless the goal is too large or has a part
    /// that only evaluation can judge.
    pub(super) fn formula(
        &mut self,
        relation: Relation,
        left: Term,
        right: Term,
    ) -> Option<(Formula, Vec<Term>)> {
        let is = relation == Relation::Is;
        let mut arguments = if is { vec![left] } else { Vec::new() };
        let mut steps = Vec::new();
        for (depth, side) in [left, right].into_iter().enumerate().skip(usize::from(is)) {
            self.postfix(side, depth + 1, usize::from(is), &mut steps, &mut arguments)?;
        }
        Some((Formula { relation, steps: steps.into(), arity: arguments.len() }, arguments))
    }

    fn postfix(
        &self,
        term: Term,
        depth: usize,
        first_input: usize,
        steps: &mut Vec<Step>,
        arguments: &mut Vec<Term>,
    ) -> Option<()> {
        // The depth in the expression bounds both this recursion and the height of the stack.
        if steps.len() >= MAX_STEPS || depth >= MAX_DEPTH || arguments.len() >= MAX_OPERANDS {
            return None;
        }
        let step = match term.view() {
            View::Int(value) => Step::Int(value),
            View::Float(value) => Step::Float(value.to_bits()),
            View::Var(var) => {
                let known = (first_input..arguments.len()).find(|&index| arguments[index] == var);
                Step::Argument(known.unwrap_or_else(|| {
                    arguments.push(var);
                    arguments.len() - 1
                }) as u8)
            }
            _ => {
                let (name, operands) = term.as_callable()?;
                let operator =
                    self.operator(name, operands.len()).filter(|operator| !operator.is_volatile())?;
                for &operand in operands {
                    self.postfix(operand, depth + 1, first_input, steps, arguments)?;
                }
                Step::Apply(operator)
            }
        };
        steps.push(step);
        Some(())
    }

    #[inline]
    pub fn evaluate_formula(
        &mut self,
        formula: &Formula,
        arguments: &[Term],
    ) -> Result<Evaluation, Exception> {
        match formula.evaluate_small(arguments) {
            Some(evaluation) => Ok(evaluation),
            None => self.evaluate_formula_generally(formula, arguments),
        }
    }

    /// The goal that a formula stands for, as the user wrote it.
    pub fn formula_goal(&mut self, formula: &Formula, arguments: &[Term]) -> Term {
        let mut stack = if formula.relation == Relation::Is { vec![arguments[0]] } else { Vec::new() };
        for step in &formula.steps {
            let term = match *step {
                Step::Argument(index) => arguments[index as usize],
                Step::Int(value) => Term::int(value),
                Step::Float(bits) => self.float(f64::from_bits(bits)),
                Step::Apply(operator) => {
                    let operands = stack.split_off(stack.len() - operator.arity());
                    self.compound(operator.names()[0], &operands)
                }
            };
            stack.push(term);
        }
        self.structure(formula.relation.name(), &stack)
    }

    /// Whether an arithmetic goal names a functor that reads or changes state.
    pub(crate) fn mentions_volatile(&self, expressions: &Stored) -> bool {
        let mut volatile = false;
        expressions
            .borrow()
            .visit_atoms(|name| volatile |= self.is_volatile(name, 0) || self.is_volatile(name, 1));
        volatile
    }
}
