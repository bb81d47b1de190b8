//! Operators on 64-bit integers and floats: the cases that need no allocation and raise no error.

use super::Operator::{self, *};
use crate::flags::Dialect;
use crate::term::tag;
use crate::{Machine, Term};
use std::cmp::Ordering;

// The standard library computes the first three by formulas that lose precision, and lacks the rest.
#[link(name = "m")]
unsafe extern "C" {
    safe fn asinh(x: f64) -> f64;
    safe fn acosh(x: f64) -> f64;
    safe fn atanh(x: f64) -> f64;
    safe fn erf(x: f64) -> f64;
    safe fn erfc(x: f64) -> f64;
    safe fn nextafter(x: f64, y: f64) -> f64;
}

/// A value that fits a register. A float is kept as its bits, so that the whole is returned in two.
#[derive(Clone, Copy)]
pub enum Word {
    Int(i64),
    Float(u64),
    /// Anything else, errors included: the general evaluator must take over.
    Hard,
}

/// The integers up to this magnitude are all floats too.
const EXACT: u64 = 1 << 53;

impl Word {
    #[inline(always)]
    fn finite(value: Option<f64>) -> Word {
        value.filter(|value| value.is_finite()).map_or(Word::Hard, |value| Word::Float(value.to_bits()))
    }

    #[inline(always)]
    fn integer(value: Option<i64>) -> Word {
        value.map_or(Word::Hard, Word::Int)
    }

    #[inline(always)]
    pub fn to_float(self) -> Option<f64> {
        match self {
            Word::Int(value) => Some(value as f64),
            Word::Float(bits) => Some(f64::from_bits(bits)),
            Word::Hard => None,
        }
    }
}

#[inline(always)]
fn integer_binary(operator: Operator, x: i64, y: i64) -> Option<i64> {
    match operator {
        Add => x.checked_add(y),
        Subtract => x.checked_sub(y),
        Multiply => x.checked_mul(y),
        Quotient => x.checked_div(y),
        Rem => x.checked_rem(y),
        Div => Some(x.checked_div(y)? - i64::from(x % y != 0 && (x ^ y) < 0)),
        Mod => x.checked_rem(y).map(|rest| if rest != 0 && (rest ^ y) < 0 { rest + y } else { rest }),
        Min => Some(x.min(y)),
        Max => Some(x.max(y)),
        ShiftLeft => ((0..64).contains(&y) && x << y >> y == x).then(|| x << y),
        ShiftRight => (y >= 0).then(|| x >> y.min(63)),
        And => Some(x & y),
        Or => Some(x | y),
        Xor => Some(x ^ y),
        Gcd => gcd(x.unsigned_abs(), y.unsigned_abs()).try_into().ok(),
        Power => x.checked_pow(y.try_into().ok()?),
        _ => None,
    }
}

fn gcd(mut x: u64, mut y: u64) -> u64 {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x
}

/// The operators of two operands that yield floats, with IEEE's results and no check.
#[inline(always)]
pub fn float_binary(operator: Operator, x: f64, y: f64) -> Option<f64> {
    Some(match operator {
        Add => x + y,
        Subtract => x - y,
        Multiply => x * y,
        Divide => x / y,
        Power | FloatPower => x.powf(y),
        Atan2 if x == 0.0 && y == 0.0 => f64::NAN,
        Atan2 => x.atan2(y),
        LogBase if x == 0.0 => f64::NAN,
        LogBase => y.ln() / x.ln(),
        CopySign => x.copysign(y),
        NextToward => nextafter(x, y),
        _ => return None,
    })
}

/// The operators of one operand that yield floats, with IEEE's results and no check.
#[inline]
pub fn float_unary(operator: Operator, x: f64) -> Option<f64> {
    Some(match operator {
        Negate => -x,
        Identity | Float => x,
        Abs => x.abs(),
        Sign if x == 0.0 => x,
        Sign => x.signum(),
        IntegerPart => x.trunc(),
        FractionalPart => (x - x.trunc()).copysign(x),
        Sqrt => x.sqrt(),
        Exp => x.exp(),
        Log => x.ln(),
        Log2 => x.log2(),
        Log10 => x.log10(),
        Sin => x.sin(),
        Cos => x.cos(),
        Tan => x.tan(),
        Cot => 1.0 / x.tan(),
        Asin => x.asin(),
        Acos => x.acos(),
        Atan => x.atan(),
        Acot => (1.0 / x).atan(),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        Asinh => asinh(x),
        Acosh => acosh(x),
        Atanh => atanh(x),
        Erf => erf(x),
        Erfc => erfc(x),
        _ => return None,
    })
}

/// The whole float that a rounding operator picks.
#[inline]
pub fn rounded(operator: Operator, x: f64) -> Option<f64> {
    match operator {
        Truncate => Some(x.trunc()),
        Round => Some(x.round()),
        Ceiling => Some(x.ceil()),
        Floor => Some(x.floor()),
        _ => None,
    }
}

#[inline]
pub fn unary(operator: Operator, x: Word) -> Word {
    match x {
        Word::Int(x) => Word::integer(match operator {
            Negate => x.checked_neg(),
            Abs => x.checked_abs(),
            Sign => Some(x.signum()),
            Not => Some(!x),
            Succ => x.checked_add(1),
            Msb => x.checked_ilog2().map(i64::from),
            Identity | Truncate | Round | Ceiling | Floor => Some(x),
            _ => return Word::finite(float_unary(operator, x as f64)),
        }),
        Word::Float(bits) => match rounded(operator, f64::from_bits(bits)) {
            Some(whole) => Word::integer((whole.abs() <= EXACT as f64).then_some(whole as i64)),
            None => Word::finite(float_unary(operator, f64::from_bits(bits))),
        },
        Word::Hard => Word::Hard,
    }
}

#[inline(always)]
pub fn binary(operator: Operator, x: Word, y: Word, dialect: Dialect) -> Word {
    match (x, y) {
        (Word::Int(x), Word::Int(y)) => match (operator, dialect) {
            (Divide, Dialect::Swi) if x.checked_rem(y) == Some(0) => Word::Int(x / y),
            (Divide | FloatPower, Dialect::Iso) | (Divide, _)
                if x.unsigned_abs() | y.unsigned_abs() < EXACT =>
            {
                Word::finite(float_binary(operator, x as f64, y as f64))
            }
            (FloatPower, Dialect::Swi) => Word::integer(integer_binary(Power, x, y)),
            _ => Word::integer(integer_binary(operator, x, y)),
        },
        _ => match (x.to_float(), y.to_float()) {
            (Some(x), Some(y)) => Word::finite(float_binary(operator, x, y)),
            _ => Word::Hard,
        },
    }
}

/// The order of two values, unless one is a NaN. `None` if either is hard.
#[inline(always)]
pub fn compare(x: Word, y: Word) -> Option<Option<Ordering>> {
    Some(match (x, y) {
        (Word::Int(x), Word::Int(y)) => Some(x.cmp(&y)),
        _ => x.to_float()?.partial_cmp(&y.to_float()?),
    })
}

impl Machine {
    /// Evaluates an expression at most `depth` levels deep, with no side effect.
    #[inline(always)]
    pub(super) fn word(&self, expression: Term, depth: u32) -> Word {
        let term = expression.deref();
        match term.tag() {
            tag::INT => Word::Int(term.int_value()),
            tag::BLOB if term.cell(0) == Term::FLOAT_HEADER => Word::Float(term.cell(1).0),
            tag::STRUCT if depth > 0 => self.compound_word(term, depth - 1),
            _ => Word::Hard,
        }
    }

    fn compound_word(&self, term: Term, depth: u32) -> Word {
        let functor = term.cell(0);
        let Some(operator) = self.operator(functor.name(), functor.arity()) else { return Word::Hard };
        match self.word(term.cell(1), depth) {
            Word::Hard => Word::Hard,
            x if functor.arity() == 1 => unary(operator, x),
            x => binary(operator, x, self.word(term.cell(2), depth), self.flags.dialect),
        }
    }

    #[inline(always)]
    pub(super) fn word_term(&mut self, word: Word) -> Option<Term> {
        match word {
            Word::Int(value) => Some(self.integer(value)),
            Word::Float(bits) => Some(self.float(f64::from_bits(bits))),
            Word::Hard => None,
        }
    }
}
