//! Unifying and comparing terms.

use crate::arithmetic::Number;
use crate::flags::Dialect;
use crate::term::walk::Revisits;
use crate::term::{Big, tag};
use crate::{Machine, Term, View, atom};
use std::cmp::Ordering;

builtins! {
    "Unification and comparison";

    /// X and Y unify, without the occurs check.
    Pure "=(?X, ?Y)" |m, x, y| { Ok(m.unify(x, y)) }

    /// X and Y do not unify.
    Sensitive "\\=(@X, @Y)" |m, x, y| { Ok(!m.unifiable(x, y)) }

    /// X and Y are identical.
    Sensitive "==(@X, @Y)" |m, x, y| { Ok(m.identical(x, y)) }

    /// X and Y are not identical.
    Sensitive "\\==(@X, @Y)" |m, x, y| { Ok(!m.identical(x, y)) }

    /// X comes before Y in the standard order: variables, floats, integers, atoms, strings, compound terms.
    Sensitive "@<(@X, @Y)" |m, x, y| { Ok(m.compare(x, y).is_lt()) }

    /// X comes after Y in the standard order.
    Sensitive "@>(@X, @Y)" |m, x, y| { Ok(m.compare(x, y).is_gt()) }

    /// X does not come after Y in the standard order.
    Sensitive "@=<(@X, @Y)" |m, x, y| { Ok(m.compare(x, y).is_le()) }

    /// X does not come before Y in the standard order.
    Sensitive "@>=(@X, @Y)" |m, x, y| { Ok(m.compare(x, y).is_ge()) }

    /// Order is `<`, `=` or `>`, as X comes before Y in the standard order, is identical to it, or comes after.
    Sensitive "compare(?Order, @X, @Y)" |m, order, x, y| {
        match order.view() {
            View::Var(_) | View::Atom(atom::LESS | atom::EQUAL | atom::GREATER) => {}
            View::Atom(_) => return Err(m.domain_error("order", order)),
            _ => return Err(m.type_error("atom", order)),
        }
        let name = match m.compare(x, y) {
            Ordering::Less => atom::LESS,
            Ordering::Equal => atom::EQUAL,
            Ordering::Greater => atom::GREATER,
        };
        Ok(m.unify(order, name.term()))
    }

    /// X and Y are identical or do not unify, so that no binding can change how they compare.
    Sensitive "?=(@X, @Y)" |m, x, y| { Ok(m.identical(x, y) || !m.unifiable(x, y)) }

    /// X and Y are the same term in memory, or equal atomic terms.
    Sensitive "same_term(@X, @Y)" |m, x, y| { Ok(x == y || !x.is_compound() && m.identical(x, y)) }
}

/// How deep two terms are compared by recursion, which needs no set-up, before the general walk is used.
const SHALLOW_DEPTH: u32 = 6;
/// How many pairs of compound terms that recursion may visit.
const SHALLOW_STEPS: u32 = 200;

impl Machine {
    /// The standard order of terms.
    #[inline(always)]
    pub fn compare(&self, left: Term, right: Term) -> Ordering {
        let (left, right) = (left.deref(), right.deref());
        if (left.0 | right.0) & tag::MASK == tag::INT {
            (left.0 as i64).cmp(&(right.0 as i64))
        } else {
            self.compare_others(left, right)
        }
    }

    /// `==/2`.
    #[inline]
    pub fn identical(&self, left: Term, right: Term) -> bool {
        let (left, right) = (left.deref(), right.deref());
        left == right
            || left.tag() == right.tag()
                && matches!(left.tag(), tag::LIST | tag::STRUCT | tag::BLOB)
                && self.compare_others(left, right).is_eq()
    }

    fn compare_others(&self, left: Term, right: Term) -> Ordering {
        self.compare_principal(left, right)
            .or_else(|| self.compare_shallow(left, right, SHALLOW_DEPTH, &mut { SHALLOW_STEPS }))
            .unwrap_or_else(|| self.compare_deep(left, right))
    }

    /// Compares two dereferenced terms, unless that takes a look at their arguments.
    #[inline(always)]
    fn compare_principal(&self, left: Term, right: Term) -> Option<Ordering> {
        match (left.tag(), right.tag()) {
            _ if left == right => Some(Ordering::Equal),
            (tag::INT, tag::INT) => Some((left.0 as i64).cmp(&(right.0 as i64))),
            (tag::ATOM, tag::ATOM) => Some(self.atoms.text(left.name()).cmp(self.atoms.text(right.name()))),
            (tag::LIST, tag::LIST) => None,
            (tag::STRUCT, tag::STRUCT) if left.cell(0) == right.cell(0) => None,
            _ => Some(self.compare_views(left, right)),
        }
    }

    /// Compares the arguments of two terms with one functor, or gives up.
    fn compare_shallow(
        &self,
        mut left: Term,
        mut right: Term,
        depth: u32,
        steps: &mut u32,
    ) -> Option<Ordering> {
        'terms: loop {
            *steps = steps.checked_sub(1)?;
            let (lefts, rights) = (left.arguments(), right.arguments());
            for (index, (x, y)) in lefts.iter().zip(rights).enumerate() {
                (left, right) = (x.deref(), y.deref());
                let order = match self.compare_principal(left, right) {
                    Some(order) => order,
                    None if index + 1 == lefts.len() => continue 'terms,
                    None => self.compare_shallow(left, right, depth.checked_sub(1)?, steps)?,
                };
                if order.is_ne() {
                    return Some(order);
                }
            }
            return Some(Ordering::Equal);
        }
    }

    fn compare_deep(&self, left: Term, right: Term) -> Ordering {
        let mut revisits = Revisits::<(Term, Term)>::default();
        let mut stack = Vec::new();
        let (mut lefts, mut rights) = (left.arguments(), right.arguments());
        loop {
            let ([left, later_lefts @ ..], [right, later_rights @ ..]) = (lefts, rights) else {
                let Some(next) = stack.pop() else { return Ordering::Equal };
                (lefts, rights) = next;
                continue;
            };
            (lefts, rights) = (later_lefts, later_rights);
            let (left, right) = (left.deref(), right.deref());
            match self.compare_principal(left, right) {
                Some(Ordering::Equal) => {}
                Some(order) => return order,
                None if revisits.seen((left, right), ()).is_some() => {}
                None => {
                    if !lefts.is_empty() {
                        stack.push((lefts, rights));
                    }
                    (lefts, rights) = (left.arguments(), right.arguments());
                }
            }
        }
    }

    fn compare_views(&self, left: Term, right: Term) -> Ordering {
        let (x, y) = (left.view(), right.view());
        match (x, y) {
            (View::Var(x), View::Var(y)) => self.variable_id(x).cmp(&self.variable_id(y)),
            (View::Float(x), View::Float(y)) => y.is_nan().cmp(&x.is_nan()).then(x.total_cmp(&y)),
            (View::Big(x), View::Big(y)) => compare_big(x, y),
            (View::Big(x), View::Int(_)) => false.cmp(&x.negative).then(Ordering::Greater),
            (View::Int(_), View::Big(y)) => y.negative.cmp(&false).then(Ordering::Less),
            (View::String(x), View::String(y)) => x.cmp(y),
            (View::Compound(f, xs), View::Compound(g, ys)) => {
                xs.len().cmp(&ys.len()).then_with(|| self.atoms.text(f).cmp(self.atoms.text(g)))
            }
            _ if self.flags.dialect == Dialect::Iso => rank(x).cmp(&rank(y)),
            (View::Atom(_), View::String(_)) => Ordering::Greater,
            (View::String(_), View::Atom(_)) => Ordering::Less,
            _ => {
                let by_value = Number::of(left).zip(Number::of(right)).and_then(|(x, y)| x.compare(&y));
                by_value.unwrap_or(Ordering::Equal).then(rank(x).cmp(&rank(y)))
            }
        }
    }
}

fn rank(view: View) -> u8 {
    match view {
        View::Var(_) => 0,
        View::Float(_) => 1,
        View::Int(_) | View::Big(_) => 2,
        View::Atom(_) => 3,
        View::String(_) => 4,
        View::Compound(..) => 5,
    }
}

fn compare_big(x: Big, y: Big) -> Ordering {
    let magnitudes =
        x.words.len().cmp(&y.words.len()).then_with(|| x.words.iter().rev().cmp(y.words.iter().rev()));
    y.negative.cmp(&x.negative).then(if x.negative { magnitudes.reverse() } else { magnitudes })
}
