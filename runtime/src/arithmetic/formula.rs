//! Evaluating formulas on any numbers: first in machine words, and failing that in general.

use super::Number;
use super::word::{self, Word};
use crate::program::formula::{Evaluation, Formula, MAX_DEPTH, Relation, Step};
use crate::{Exception, Machine, Term};
use std::cmp::Ordering;

fn verdict(relation: Relation, order: Option<Ordering>) -> Evaluation {
    let holds = order.map_or(relation == Relation::NotEqual, |order| relation.holds(order));
    if holds { Evaluation::True } else { Evaluation::False }
}

impl Machine {
    #[inline]
    pub fn evaluate_formula_generally(
        &mut self,
        formula: &Formula,
        arguments: &[Term],
    ) -> Result<Evaluation, Exception> {
        if let Some(evaluation) = self.formula_in_words(formula, arguments) {
            return Ok(evaluation);
        }
        if formula.relation == Relation::Is
            && let Some(value) = self.grown(&formula.steps, arguments)
        {
            return Ok(Evaluation::Value(value));
        }
        let mut stack = std::mem::take(&mut self.data.evaluation.operands);
        let evaluation = self.formula_in_numbers(formula, arguments, &mut stack);
        stack.clear();
        self.data.evaluation.operands = stack;
        evaluation
    }

    #[inline(always)]
    fn formula_in_words(&mut self, formula: &Formula, arguments: &[Term]) -> Option<Evaluation> {
        let mut stack = [Word::Hard; MAX_DEPTH];
        let (mut depth, mut top) = (0, Word::Hard);
        for step in &formula.steps {
            let mut push = |word| {
                stack[depth % MAX_DEPTH] = top;
                depth += 1;
                word
            };
            top = match *step {
                Step::Argument(index) => push(self.word(arguments[index as usize], super::WORD_DEPTH)),
                Step::Int(value) => push(Word::Int(value)),
                Step::Float(bits) => push(Word::Float(bits)),
                Step::Apply(operator) => match operator.arity() {
                    1 => word::unary(operator, top),
                    2 => {
                        depth -= 1;
                        word::binary(operator, stack[depth % MAX_DEPTH], top, self.flags.dialect)
                    }
                    _ if operator == super::Operator::Pi => push(Word::Float(std::f64::consts::PI.to_bits())),
                    _ => return None,
                },
            };
            if let Word::Hard = top {
                return None;
            }
        }
        Some(match formula.relation {
            Relation::Is => Evaluation::Value(self.word_term(top)?),
            relation => verdict(relation, word::compare(stack[1], top)?),
        })
    }

    fn formula_in_numbers(
        &mut self,
        formula: &Formula,
        arguments: &[Term],
        stack: &mut Vec<Number>,
    ) -> Result<Evaluation, Exception> {
        let pop = |stack: &mut Vec<Number>| stack.pop().expect("the steps are in postfix order");
        for step in &formula.steps {
            let value = match *step {
                Step::Argument(index) => self.value(arguments[index as usize])?,
                Step::Int(value) => Number::Int(value),
                Step::Float(bits) => Number::Float(f64::from_bits(bits)),
                Step::Apply(operator) => match operator.arity() {
                    0 => self.constant(operator),
                    1 => self.unary(operator, pop(stack))?,
                    _ => {
                        let y = pop(stack);
                        self.binary(operator, pop(stack), y)?
                    }
                },
            };
            stack.push(value);
        }
        Ok(match formula.relation {
            Relation::Is => Evaluation::Value(self.number(&stack[0])),
            relation => verdict(relation, stack[0].compare_as_floats(&stack[1])),
        })
    }
}
