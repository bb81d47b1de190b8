//! The values of expressions.

use crate::{Machine, Term, View};
use dashu_int::{IBig, Sign};
use std::cmp::Ordering;

/// A number. An integer that fits in 64 bits is always an `Int`.
#[derive(Clone, PartialEq, Debug)]
pub enum Number {
    Int(i64),
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    #[inline]
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or(Number::Big(value), Number::Int)
    }
}

impl Number {
    /// The value of a term that is a number.
    #[inline]
    pub fn of(term: Term) -> Option<Number> {
        match term.view() {
            View::Int(value) => Some(Number::Int(value)),
            View::Float(value) => Some(Number::Float(value)),
            View::Big(big) => Some(big.value().into()),
            _ => None,
        }
    }

    /// The integer equal to a finite float with no fraction.
    pub fn from_whole(value: f64) -> Number {
        if value.abs() < -(i64::MIN as f64) {
            return Number::Int(value as i64);
        }
        let bits = value.to_bits();
        let (mantissa, exponent) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52 & 0x7ff) as usize - 1075);
        let magnitude = IBig::from(mantissa) << exponent;
        Number::from(if value < 0.0 { -magnitude } else { magnitude })
    }

    /// The nearest float, which is infinite for a huge integer.
    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Number::Int(value) => *value as f64,
            Number::Big(value) => value.to_f64().value(),
            Number::Float(value) => *value,
        }
    }

    /// Compares as arithmetic does: beside a float, an integer counts as the nearest float if there is one.
    pub fn compare_as_floats(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (&Number::Float(left), right) if right.to_float().is_finite() => {
                left.partial_cmp(&right.to_float())
            }
            (left, &Number::Float(right)) if left.to_float().is_finite() => {
                left.to_float().partial_cmp(&right)
            }
            _ => self.compare(other),
        }
    }

    /// Compares exactly, even an integer with a float. `None` if either is NaN.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(right)),
            (Number::Big(left), Number::Big(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            (Number::Big(left), Number::Int(_)) => {
                Some(if left.sign() == Sign::Negative { Ordering::Less } else { Ordering::Greater })
            }
            (_, &Number::Float(right)) if right.is_infinite() => 0.0.partial_cmp(&right),
            // Rounding keeps the order, so only a tie needs a closer look, and then the float is whole.
            (_, &Number::Float(right)) => match self.to_float().partial_cmp(&right)? {
                Ordering::Equal => self.compare(&Number::from_whole(right)),
                order => Some(order),
            },
            _ => other.compare(self).map(Ordering::reverse),
        }
    }
}

impl Machine {
    #[inline]
    pub fn number(&mut self, value: &Number) -> Term {
        match value {
            Number::Int(value) => self.integer(*value),
            Number::Big(value) => self.big_integer(value),
            Number::Float(value) => self.float(*value),
        }
    }
}
