//! Operators on any numbers, with their errors.

use super::Operator::{self, *};
use super::word::{self, Word};
use super::{Number, clock};
use crate::flags::Dialect;
use crate::term::{MAX_SMALL, MIN_SMALL};
use crate::{Exception, Machine};
use dashu_int::ops::{Abs as _, BitTest, DivRem, Gcd as _, UnsignedAbs};
use dashu_int::{IBig, Sign as Signum};
use std::cmp::Ordering;

/// A product cannot be interrupted, and past this size it would take longer than anyone waits for an error.
const MAX_INTEGER_BITS: usize = 1 << 28;

type Value = Result<Number, Exception>;

fn is_negative(value: &IBig) -> bool {
    value.sign() == Signum::Negative
}

/// The number of bits in the magnitude.
fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| words.len() * 64 - top.leading_zeros() as usize)
}

/// The magnitude as a count, which stops at one that no memory could hold.
fn count(value: &IBig) -> usize {
    if bits(value) > 60 { 1 << 60 } else { value.as_sign_words().1.first().map_or(0, |&word| word as usize) }
}

fn as_word(value: &Number) -> Word {
    match *value {
        Number::Int(value) => Word::Int(value),
        Number::Float(value) => Word::Float(value.to_bits()),
        Number::Big(_) => Word::Hard,
    }
}

fn from_word(word: Word) -> Option<Number> {
    match word {
        Word::Int(value) => Some(Number::Int(value)),
        Word::Float(bits) => Some(Number::Float(f64::from_bits(bits))),
        Word::Hard => None,
    }
}

/// The float nearest to `x / y`, even where neither is in a float's range.
fn ratio(x: IBig, y: IBig) -> f64 {
    let sign = if is_negative(&x) == is_negative(&y) { 1.0 } else { -1.0 };
    let scale = (bits(&x) as i64 - bits(&y) as i64 - 64).clamp(-1200, 1200);
    let (x, y) = (x.unsigned_abs() << (-scale).max(0) as usize, y.unsigned_abs() << scale.max(0) as usize);
    let (mut quotient, rest) = x.div_rem(y);
    // The lowest bit stands for the remainder, so that one rounding gives the nearest float.
    if !rest.is_zero() {
        quotient.set_bit(0);
    }
    let half = (scale / 2) as i32;
    sign * quotient.to_f64().value() * 2_f64.powi(half) * 2_f64.powi(scale as i32 - half)
}

impl Machine {
    pub(super) fn constant(&mut self, operator: Operator) -> Number {
        match operator {
            Pi => Number::Float(std::f64::consts::PI),
            E => Number::Float(std::f64::consts::E),
            Infinity => Number::Float(f64::INFINITY),
            Nan => Number::Float(f64::NAN),
            Epsilon => Number::Float(f64::EPSILON),
            MaxTaggedInteger => Number::Int(MAX_SMALL),
            MinTaggedInteger => Number::Int(MIN_SMALL),
            MaxInteger => Number::Int(i64::MAX),
            MinInteger => Number::Int(i64::MIN),
            RandomFloat => Number::Float(self.data.random.float()),
            CpuTime => Number::Float(clock::processor_time().as_secs_f64()),
            RealTime => Number::Int(clock::since_epoch().as_secs() as i64),
            _ => unreachable!("{operator:?} has operands"),
        }
    }

    pub(super) fn unary(&mut self, operator: Operator, x: Number) -> Value {
        if let Some(value) = from_word(word::unary(operator, as_word(&x))) {
            return Ok(value);
        }
        let is_float = matches!(x, Number::Float(_));
        match operator {
            Not | Succ | Msb | Lsb | PopCount | Random => self.integer_unary(operator, x),
            Negate | Abs | Sign if !is_float => self.integer_unary(operator, x),
            Identity | Truncate | Round | Ceiling | Floor if !is_float => Ok(x),
            Log | Log2 | Log10 if x.to_float() == 0.0 => Err(self.evaluation_error("undefined")),
            Log | Log2 | Log10 if !is_float && x.to_float() == f64::INFINITY => {
                let x = self.integer_operand(x)?;
                let dropped = bits(&x) - 64;
                let log = |x| word::float_unary(operator, x).unwrap_or(f64::NAN);
                Ok(Number::Float(log((x >> dropped).to_f64().value()) + dropped as f64 * log(2.0)))
            }
            _ => {
                let x = self.float_operand(&x)?;
                match word::rounded(operator, x) {
                    Some(whole) if whole.is_finite() => Ok(Number::from_whole(whole)),
                    Some(_) => Err(self.evaluation_error("undefined")),
                    None if operator == Cot && x == 0.0 || operator == Atanh && x.abs() == 1.0 => {
                        Err(self.evaluation_error("undefined"))
                    }
                    None => self.checked(word::float_unary(operator, x).unwrap_or(f64::NAN), &[x]),
                }
            }
        }
    }

    fn integer_unary(&mut self, operator: Operator, x: Number) -> Value {
        let x = self.integer_operand(x)?;
        Ok(Number::from(match operator {
            Negate => -x,
            Abs => x.abs(),
            Sign => x.signum(),
            Not => !x,
            Succ => x + IBig::ONE,
            PopCount if is_negative(&x) => return Err(self.out_of_domain("not_less_than_zero", x)),
            PopCount => x.unsigned_abs().count_ones().into(),
            _ if x <= IBig::ZERO => return Err(self.out_of_domain("not_less_than_one", x)),
            Msb => (bits(&x) - 1).into(),
            Lsb => x.trailing_zeros().unwrap_or(0).into(),
            _ => self.data.random.below(&x.unsigned_abs()).into(),
        }))
    }

    pub(super) fn binary(&mut self, operator: Operator, x: Number, y: Number) -> Value {
        let dialect = self.flags.dialect;
        if let Some(value) = from_word(word::binary(operator, as_word(&x), as_word(&y), dialect)) {
            return Ok(value);
        }
        let integers = !matches!(x, Number::Float(_)) && !matches!(y, Number::Float(_));
        match operator {
            Min | Max => Ok(match x.compare(&y) {
                None => Number::Float(f64::NAN),
                Some(order) if (order == Ordering::Less) == (operator == Max) && order.is_ne() => y,
                Some(_) => x,
            }),
            Quotient | Rem | Div | Mod | ShiftLeft | ShiftRight | And | Or | Xor | Gcd | Lcm | GetBit => {
                self.integer_binary(operator, x, y)
            }
            Add | Subtract | Multiply | Divide | Power if integers => self.integer_binary(operator, x, y),
            FloatPower if integers && dialect == Dialect::Swi => self.integer_binary(Power, x, y),
            _ => {
                let (x, y) = (self.float_operand(&x)?, self.float_operand(&y)?);
                match operator {
                    Divide if y == 0.0 && x != 0.0 && !x.is_nan() => {
                        Err(self.evaluation_error("zero_divisor"))
                    }
                    Power | FloatPower if x == 0.0 && y < 0.0 => Err(self.evaluation_error("zero_divisor")),
                    Atan2 if dialect == Dialect::Swi => Ok(Number::Float(x.atan2(y))),
                    LogBase if y == 0.0 || x == 1.0 => Err(self.evaluation_error("undefined")),
                    _ => self.checked(word::float_binary(operator, x, y).unwrap_or(f64::NAN), &[x, y]),
                }
            }
        }
    }

    fn integer_binary(&mut self, operator: Operator, x: Number, y: Number) -> Value {
        let (x, y) = (self.integer_operand(x)?, self.integer_operand(y)?);
        Ok(Number::from(match operator {
            Add => x + y,
            Subtract => x - y,
            Multiply => {
                self.ensure_bits(bits(&x) + bits(&y))?;
                x * y
            }
            Divide | Quotient | Rem | Div | Mod if y.is_zero() => {
                return Err(self.evaluation_error("zero_divisor"));
            }
            Divide if self.flags.dialect == Dialect::Swi && (&x % &y).is_zero() => x / y,
            Divide => return self.checked(ratio(x, y), &[]),
            Quotient => x / y,
            Rem => x % y,
            Div => {
                let (quotient, rest) = x.div_rem(&y);
                if rest.is_zero() || rest.sign() == y.sign() { quotient } else { quotient - IBig::ONE }
            }
            Mod => {
                let rest = x % &y;
                if rest.is_zero() || rest.sign() == y.sign() { rest } else { rest + y }
            }
            ShiftLeft | ShiftRight if x.is_zero() => x,
            ShiftLeft | ShiftRight if (operator == ShiftLeft) != is_negative(&y) => {
                self.ensure_bits(bits(&x) + count(&y))?;
                x << count(&y)
            }
            // The complement of a negative number is not negative, and shifts with the same rounding.
            ShiftLeft | ShiftRight if is_negative(&x) => !(!x >> count(&y)),
            ShiftLeft | ShiftRight => x >> count(&y),
            And => x & y,
            Or => x | y,
            Xor => x ^ y,
            Gcd if x.is_zero() || y.is_zero() => (x + y).abs(),
            Gcd => x.gcd(y).into(),
            Lcm if x.is_zero() || y.is_zero() => IBig::ZERO,
            Lcm => {
                self.ensure_bits(bits(&x) + bits(&y))?;
                let divisor = (&x).gcd(&y);
                (x / divisor * y).abs()
            }
            GetBit if is_negative(&x) => return Err(self.out_of_domain("not_less_than_zero", x)),
            GetBit if is_negative(&y) => return Err(self.out_of_domain("not_less_than_zero", y)),
            GetBit => x.bit(count(&y)).into(),
            _ => return self.power(x, y),
        }))
    }

    fn power(&mut self, base: IBig, exponent: IBig) -> Value {
        if base.is_zero() && is_negative(&exponent) {
            return Err(self.evaluation_error("zero_divisor"));
        }
        if bits(&base) <= 1 {
            let reduced =
                if exponent.is_zero() { 0 } else { 2 - usize::from(exponent.trailing_zeros() == Some(0)) };
            return Ok(base.pow(reduced).into());
        }
        if is_negative(&exponent) {
            return match self.flags.dialect {
                Dialect::Iso => Err(self.bad_operand("float", base.into())),
                Dialect::Swi => Ok(Number::Float(base.to_f64().value().powf(exponent.to_f64().value()))),
            };
        }
        let per_factor =
            if bits(&base) < 1000 { base.to_f64().value().abs().log2() } else { bits(&base) as f64 };
        self.ensure_bits((per_factor * count(&exponent) as f64) as usize)?;
        Ok(base.pow(count(&exponent)).into())
    }

    /// Computing an integer takes room for it, for scratch space and for its copy on the heap.
    pub(super) fn ensure_bits(&mut self, bits: usize) -> Result<(), Exception> {
        if bits > MAX_INTEGER_BITS {
            return Err(self.resource_error("integer_size"));
        }
        self.ensure_bytes(bits / 8 * 4)
    }

    #[inline]
    fn integer_operand(&mut self, value: Number) -> Result<IBig, Exception> {
        match value {
            Number::Int(value) => Ok(value.into()),
            Number::Big(value) => Ok(value),
            Number::Float(_) => Err(self.bad_operand("integer", value)),
        }
    }

    fn float_operand(&mut self, value: &Number) -> Result<f64, Exception> {
        match value.to_float() {
            float if float.is_infinite() && matches!(value, Number::Big(_)) => {
                Err(self.evaluation_error("float_overflow"))
            }
            float => Ok(float),
        }
    }

    /// An infinity or a NaN is an error, unless it came in as an operand.
    fn checked(&mut self, result: f64, operands: &[f64]) -> Value {
        if result.is_nan() && !operands.iter().any(|operand| operand.is_nan()) {
            Err(self.evaluation_error("undefined"))
        } else if result.is_infinite() && operands.iter().all(|operand| operand.is_finite()) {
            Err(self.evaluation_error("float_overflow"))
        } else {
            Ok(Number::Float(result))
        }
    }

    #[cold]
    fn bad_operand(&mut self, kind: &str, value: Number) -> Exception {
        let culprit = self.number(&value);
        self.type_error(kind, culprit)
    }

    #[cold]
    fn out_of_domain(&mut self, domain: &str, value: IBig) -> Exception {
        let culprit = self.big_integer(&value);
        self.domain_error(domain, culprit)
    }
}
