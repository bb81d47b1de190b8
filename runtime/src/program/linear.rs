//! Comparisons of sums and differences, which are most of what a search wakes, packed into one word.

use super::formula::{Formula, Relation, Step};
use crate::Term;
use crate::arithmetic::Operator;
use crate::term::tag;

/// A sum of this many small integers cannot overflow a word.
const MAX_TERMS: usize = 6;

/// `±X ± Y ... + Constant` against zero. It is a small integer: the orders for which it holds in three bits, a
/// bit for each argument that is subtracted, and the constant from bit 16 up.
#[derive(Clone, Copy)]
pub struct Linear(pub Term);

impl Linear {
    pub fn of(formula: &Formula) -> Option<Linear> {
        if formula.relation == Relation::Is || formula.arity > MAX_TERMS {
            return None;
        }
        // Each entry has the arguments' coefficients, and last the constant.
        let mut stack: Vec<[i64; MAX_TERMS + 1]> = Vec::new();
        for &step in formula.steps.iter().chain(&[Step::Apply(Operator::Subtract)]) {
            let mut sum = [0; MAX_TERMS + 1];
            match step {
                Step::Argument(index) => sum[index as usize] = 1,
                Step::Int(value) => sum[MAX_TERMS] = i32::try_from(value).ok()?.into(),
                Step::Apply(operator @ (Operator::Add | Operator::Subtract)) => {
                    let (right, left, sign) =
                        (stack.pop()?, stack.pop()?, if operator == Operator::Add { 1 } else { -1 });
                    sum = std::array::from_fn(|index| left[index] + sign * right[index]);
                }
                _ => return None,
            }
            stack.push(sum);
        }
        let sum = stack.pop()?;
        let mut word = sum[MAX_TERMS] << 16 | i64::from(formula.relation.orders());
        for (index, &coefficient) in sum[..formula.arity].iter().enumerate() {
            word |= i64::from(coefficient.abs().eq(&1).then_some(coefficient < 0)?) << (3 + index);
        }
        Some(Linear(Term::int(word)))
    }

    /// `None` unless the arguments are small integers.
    #[inline(always)]
    pub fn holds(self, arguments: &[Term]) -> Option<bool> {
        let word = self.0.int_value();
        let term = |index: usize| {
            let mut argument = arguments[index];
            while argument.tag() != tag::INT {
                argument = Some(argument).filter(|x| x.tag() == tag::REF && x.cell(0) != *x)?.cell(0);
            }
            Some(if word & 8 << index == 0 { argument.int_value() } else { -argument.int_value() })
        };
        let sum = (word >> 16)
            + match arguments.len() {
                2 => term(0)? + term(1)?,
                3 => term(0)? + term(1)? + term(2)?,
                count => (0..count).map(term).sum::<Option<i64>>()?,
            };
        Some(
            word & if sum == 0 {
                2
            } else if sum < 0 {
                1
            } else {
                4
            } != 0,
        )
    }
}
