//! Evaluating arithmetic.
//!
//! An expression is first tried in machine words, by a recursion of bounded depth that has no side
//! effect. Whatever that cannot do (big integers, errors, deep terms, random numbers) is evaluated afresh
//! with an explicit stack.

pub mod clock;
mod formula;
mod general;
mod growth;
mod number;
mod operator;
pub mod random;
mod word;

use crate::term::walk::Revisits;
use crate::{Atom, Exception, Machine, Term, View, atom};
pub use number::Number;
pub use operator::{Operator, OperatorTable};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use word::Word;

/// How deep the evaluation in words goes.
const WORD_DEPTH: u32 = 12;

/// An operator whose operands are being evaluated.
struct Pending {
    term: Term,
    operator: Operator,
    first: Option<Number>,
}

/// The stacks of the general evaluators, kept between calls.
#[derive(Default)]
pub struct Stack {
    pending: Vec<Pending>,
    operands: Vec<Number>,
}

impl Machine {
    /// The value of an expression, as a number term. It leaves the argument registers alone.
    #[inline]
    pub fn evaluate(&mut self, expression: Term) -> Result<Term, Exception> {
        match self.word_term(self.word(expression, WORD_DEPTH)) {
            Some(value) => Ok(value),
            None => self.evaluate_generally(expression),
        }
    }

    fn evaluate_generally(&mut self, expression: Term) -> Result<Term, Exception> {
        if let View::Big(_) = expression.view() {
            return Ok(expression.deref());
        }
        let value = self.value(expression)?;
        Ok(self.number(&value))
    }

    /// Evaluates two expressions and compares their values. `None` if either is not a number (NaN).
    #[inline]
    pub fn compare_values(&mut self, left: Term, right: Term) -> Result<Option<Ordering>, Exception> {
        match word::compare(self.word(left, WORD_DEPTH), self.word(right, WORD_DEPTH)) {
            Some(order) => Ok(order),
            None => Ok(self.value(left)?.compare_as_floats(&self.value(right)?)),
        }
    }

    /// The evaluable functor `name/arity`.
    #[inline(always)]
    pub fn operator(&self, name: Atom, arity: usize) -> Option<Operator> {
        self.data.operators.get(name, arity)
    }

    /// Whether an evaluable functor reads or changes state, as `random/1` and `cputime/0` do.
    pub fn is_volatile(&self, name: Atom, arity: usize) -> bool {
        self.operator(name, arity).is_some_and(Operator::is_volatile)
    }

    /// Applies an operator to as many expressions as its arity.
    #[inline]
    pub fn apply(&mut self, operator: Operator, operands: &[Term]) -> Result<Term, Exception> {
        debug_assert_eq!(operands.len(), operator.arity());
        let word = match *operands {
            [x] => word::unary(operator, self.word(x, WORD_DEPTH)),
            [x, y] => {
                word::binary(operator, self.word(x, WORD_DEPTH), self.word(y, WORD_DEPTH), self.flags.dialect)
            }
            _ => Word::Hard,
        };
        match self.word_term(word) {
            Some(value) => Ok(value),
            None => self.apply_generally(operator, operands),
        }
    }

    fn apply_generally(&mut self, operator: Operator, operands: &[Term]) -> Result<Term, Exception> {
        let value = match *operands {
            [x] => {
                let x = self.value(x)?;
                self.unary(operator, x)?
            }
            [x, y] => {
                let (x, y) = (self.value(x)?, self.value(y)?);
                self.binary(operator, x, y)?
            }
            _ => self.constant(operator),
        };
        Ok(self.number(&value))
    }

    /// The value of any expression.
    #[inline]
    pub fn value(&mut self, expression: Term) -> Result<Number, Exception> {
        Number::of(expression).map_or_else(|| self.expression_value(expression), Ok)
    }

    fn expression_value(&mut self, expression: Term) -> Result<Number, Exception> {
        let mut stack = std::mem::take(&mut self.data.evaluation.pending);
        let value = self.value_with(expression, &mut stack);
        stack.clear();
        stack.shrink_to(1024);
        self.data.evaluation.pending = stack;
        value
    }

    fn value_with(&mut self, expression: Term, stack: &mut Vec<Pending>) -> Result<Number, Exception> {
        let mut revisits = Revisits::<Term>::default();
        // The subexpressions that were met twice, with `None` for those still being evaluated.
        let mut shared = FxHashMap::<Term, Option<Number>>::default();
        // The entries of the stack below this height hold a volatile operator, so their values are not kept.
        let mut volatile = 0;
        let mut term = expression.deref();
        loop {
            let mut value = match term.as_callable() {
                None => self.leaf_value(term)?,
                Some((atom::DOT, &[head, tail])) => self.element_value(term, head, tail)?,
                Some((name, operands)) => {
                    let Some(operator) = self.operator(name, operands.len()) else {
                        let indicator = self.indicator(name, operands.len());
                        return Err(self.type_error("evaluable", indicator));
                    };
                    if operator.is_volatile() {
                        volatile = stack.len() + operands.len();
                    }
                    match (operands.first(), shared.get(&term)) {
                        (None, _) => self.constant(operator),
                        (_, Some(Some(value))) => value.clone(),
                        (_, Some(None)) => return Err(self.type_error("expression", expression)),
                        (Some(first), None) => {
                            if revisits.seen(term, ()).is_some() {
                                shared.insert(term, None);
                            }
                            stack.push(Pending { term, operator, first: None });
                            term = first.deref();
                            continue;
                        }
                    }
                }
            };
            term = loop {
                let Some(top) = stack.last_mut() else { return Ok(value) };
                value = match top.first.take() {
                    Some(first) => self.binary(top.operator, first, value)?,
                    None if top.operator.arity() == 1 => self.unary(top.operator, value)?,
                    None => {
                        top.first = Some(value);
                        break top.term.cell(2).deref();
                    }
                };
                let done = top.term;
                if !shared.is_empty() && shared.remove(&done).is_some() && stack.len() > volatile {
                    shared.insert(done, Some(value.clone()));
                }
                stack.pop();
                volatile = volatile.min(stack.len());
            };
        }
    }

    #[inline]
    fn leaf_value(&mut self, term: Term) -> Result<Number, Exception> {
        match (Number::of(term), term.view()) {
            (Some(value), _) => Ok(value),
            (_, View::String(text)) => match text.parse::<char>() {
                Ok(character) => Ok(Number::Int(character as i64)),
                Err(_) => Err(self.type_error("character", term)),
            },
            _ => Err(Exception::Instantiation),
        }
    }

    /// The value of `[X]`, which is what `"a"` reads as: the code of a character, or a number.
    #[cold]
    fn element_value(&mut self, list: Term, head: Term, tail: Term) -> Result<Number, Exception> {
        if tail.is_var() {
            return Err(Exception::Instantiation);
        }
        if !tail.is_nil() {
            return Err(self.type_error("[]", list));
        }
        match head.as_atom().map(|atom| self.atoms.text(atom).parse::<char>()) {
            Some(Ok(character)) => Ok(Number::Int(character as i64)),
            _ => Number::of(head).ok_or_else(|| self.expected("character", head)),
        }
    }
}
