//! The two ways in which large integers mostly grow, computed straight onto the heap.
//!
//! The big integer crate owns its digits, so through it these would spend longer on copying than on arithmetic.

use super::Operator;
use crate::program::formula::Step;
use crate::term::{BlobKind, tag};
use crate::{Machine, Term, View};

/// Longer operands need the checks on size.
const MAX_WORDS: usize = 1 << 16;

impl Machine {
    /// The value of `X + Y` for two large integers of one sign, or of `X * N` for a large and a small positive one.
    pub(super) fn grown(&mut self, steps: &[Step], arguments: &[Term]) -> Option<Term> {
        let &[left, right, Step::Apply(operator)] = steps else { return None };
        let operand = |step| match step {
            Step::Argument(index) => Some(arguments[index as usize].view()),
            Step::Int(value) => Some(View::Int(value)),
            _ => None,
        };
        match (operator, operand(left)?, operand(right)?) {
            (Operator::Add, View::Big(x), View::Big(y)) if x.negative == y.negative => {
                let (long, short) =
                    if x.words.len() < y.words.len() { (y.words, x.words) } else { (x.words, y.words) };
                self.carried(long.len(), x.negative, |result| {
                    let mut carry = false;
                    let (low, high) = result.split_at_mut(short.len());
                    for ((cell, &x), &y) in low.iter_mut().zip(long).zip(short) {
                        (cell.0, carry) = x.carrying_add(y, carry);
                    }
                    for (cell, &x) in high.iter_mut().zip(&long[short.len()..]) {
                        (cell.0, carry) = x.carrying_add(0, carry);
                    }
                    carry.into()
                })
            }
            (Operator::Multiply, View::Big(x), View::Int(factor @ 1..))
            | (Operator::Multiply, View::Int(factor @ 1..), View::Big(x)) => {
                self.carried(x.words.len(), x.negative, |result| {
                    let mut carry = 0;
                    for (cell, &x) in result.iter_mut().zip(x.words) {
                        (cell.0, carry) = x.carrying_mul(factor as u64, carry);
                    }
                    carry
                })
            }
            _ => None,
        }
    }

    /// An integer of `length` words, which `fill` writes, and of the carry that it returns.
    #[inline(always)]
    fn carried(
        &mut self,
        length: usize,
        is_negative: bool,
        fill: impl FnOnce(&mut [Term]) -> u64,
    ) -> Option<Term> {
        let (header, words) =
            (length <= MAX_WORDS).then(|| self.r.allocate(1 + length))?.split_first_mut()?;
        let carry = fill(words);
        if carry != 0 {
            self.r.push_cells(&[Term(carry)]);
        }
        let kind = if is_negative { BlobKind::Negative } else { BlobKind::Positive };
        *header = Term::blob_header(kind, 8 * (length + usize::from(carry != 0)));
        Some(Term::pointer(header, tag::BLOB))
    }
}
