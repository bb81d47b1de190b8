//! Arithmetic predicates.

use crate::arithmetic::random::Random;
use crate::arithmetic::{Number, Operator};
use crate::{Exception, Machine, Outcome, Term, View};
use std::cmp::Ordering;
use std::hash::BuildHasher;

builtins! {
    "Arithmetic";

    /// Number is the value of Expression.
    Pure "is(?Number, +Expression)" |m, number, expression| {
        let value = m.evaluate(expression)?;
        Ok(m.unify(number, value))
    }

    /// The values of X and Y are equal.
    Pure "=:=(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_some_and(Ordering::is_eq)) }

    /// The values of X and Y differ.
    Pure "=\\=(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_none_or(Ordering::is_ne)) }

    /// The value of X is less than that of Y.
    Pure "<(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_some_and(Ordering::is_lt)) }

    /// The value of X is greater than that of Y.
    Pure ">(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_some_and(Ordering::is_gt)) }

    /// The value of X is at most that of Y.
    Pure "=<(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_some_and(Ordering::is_le)) }

    /// The value of X is at least that of Y.
    Pure ">=(+X, +Y)" |m, x, y| { Ok(m.compare_values(x, y)?.is_some_and(Ordering::is_ge)) }

    /// Next is Integer + 1, and neither is negative. One of them must be known.
    Pure "succ(?Integer, ?Next)" |m, integer, next| {
        match (m.optional_size(integer)?, m.optional_size(next)?) {
            (Some(_), _) => m.solve(next, Operator::Add, integer, Term::int(1)),
            (None, Some(0)) => Ok(false),
            (None, Some(_)) => m.solve(integer, Operator::Subtract, next, Term::int(1)),
            (None, None) => Err(Exception::Instantiation),
        }
    }

    /// Sum is X + Y, for integers of which two are known.
    Pure "plus(?X, ?Y, ?Sum)" |m, x, y, sum| {
        match (m.optional_integer(x)?, m.optional_integer(y)?, m.optional_integer(sum)?) {
            (Some(_), Some(_), _) => m.solve(sum, Operator::Add, x, y),
            (Some(_), None, Some(_)) => m.solve(y, Operator::Subtract, sum, x),
            (None, Some(_), Some(_)) => m.solve(x, Operator::Subtract, sum, y),
            _ => Err(Exception::Instantiation),
        }
    }

    /// Quotient is `Dividend div Divisor` and Remainder is `Dividend mod Divisor`.
    Pure "divmod(+Dividend, +Divisor, ?Quotient, ?Remainder)" |m, dividend, divisor, quotient, remainder| {
        m.optional_integer(dividend)?;
        m.optional_integer(divisor)?;
        Ok(m.solve(quotient, Operator::Div, dividend, divisor)?
            && m.solve(remainder, Operator::Mod, dividend, divisor)?)
    }

    /// Restarts the random numbers. Option is `seed(Number)`, `seed(random)` or `state(State)`.
    Effect "set_random(+Option)" |m, option| {
        let Some((name, &[value])) = option.as_callable() else {
            return Err(m.expected("random_option", option));
        };
        if !matches!(m.atoms.text(name), "seed" | "state") {
            return Err(m.domain_error("random_option", option));
        }
        m.data.random = match (value.view(), Number::of(value)) {
            (_, Some(Number::Int(seed))) => Random::with_seed(seed as u64),
            (_, Some(_)) => Random::with_seed(rustc_hash::FxBuildHasher.hash_one(value.deref().blob_cells())),
            (View::Atom(word), _) if m.atoms.text(word) == "random" => Random::default(),
            _ => return Err(m.expected("seed", value)),
        };
        Ok(true)
    }

    /// Property is `state(State)`, from which `set_random/1` continues the random numbers.
    Effect "random_property(?Property)" |m, property| {
        let state = m.data.random.state();
        let state = m.integer(state as i64);
        let answer = m.compound("state", &[state]);
        Ok(m.unify(property, answer))
    }
}

impl Machine {
    fn solve(&mut self, result: Term, operator: Operator, x: Term, y: Term) -> Outcome {
        let value = self.apply(operator, &[x, y])?;
        Ok(self.unify(result, value))
    }
}
