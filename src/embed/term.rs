//! Terms that belong to no machine. Nothing here recurses, so a term may be nested to any depth.

use andor_runtime::syntax::{float_text, needs_quotes, push_quoted};
use rustc_hash::FxHashSet;
use std::fmt;
use std::sync::Arc;

/// A Prolog term. It displays in the standard's syntax, with lists in brackets and no operators.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// An unbound variable. Within one answer, or one query's values, equal numbers are the same variable.
    Variable(usize),
    /// Any atom but `[]`, which is an empty [`List`](Term::List).
    Atom(String),
    /// An integer that fits.
    Integer(i64),
    /// Any other integer, in decimal.
    BigInteger(String),
    /// A floating-point number.
    Float(f64),
    /// A string, as in SWI-Prolog.
    String(String),
    /// A list that ends in `[]`. A list with any other tail is made of compound terms named `.`.
    List(Terms),
    /// A name and its arguments.
    Compound(String, Terms),
}

impl Term {
    /// The atom with this name.
    pub fn atom(name: impl Into<String>) -> Term {
        match name.into() {
            name if name == "[]" => Term::list([]),
            name => Term::Atom(name),
        }
    }

    /// The list of these items.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::List(items.into_iter().collect())
    }

    /// `name(arguments...)`, which with no arguments is an atom.
    pub fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments: Terms = arguments.into_iter().collect();
        if arguments.is_empty() { Term::atom(name) } else { Term::Compound(name.into(), arguments) }
    }

    /// The items, if this is a list.
    pub fn as_list(&self) -> Option<&[Term]> {
        if let Term::List(items) = self { Some(items) } else { None }
    }
}

/// The items of a list or the arguments of a compound term: a slice that is cheap to clone.
#[derive(Clone)]
pub struct Terms(Arc<Vec<Term>>);

impl std::ops::Deref for Terms {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        &self.0
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Terms {
        Terms(Arc::new(terms.into_iter().collect()))
    }
}

impl Drop for Terms {
    fn drop(&mut self) {
        let Some(mut doomed) = Arc::get_mut(&mut self.0).map(std::mem::take) else { return };
        while let Some(term) = doomed.pop() {
            if let Term::List(mut inner) | Term::Compound(_, mut inner) = term
                && let Some(terms) = Arc::get_mut(&mut inner.0)
            {
                doomed.append(terms);
            }
        }
    }
}

impl PartialEq for Terms {
    fn eq(&self, other: &Terms) -> bool {
        let (mut pairs, mut seen) = (vec![(self, other)], FxHashSet::default());
        while let Some((left, right)) = pairs.pop() {
            let is_shared = Arc::strong_count(&left.0).max(Arc::strong_count(&right.0)) > 1;
            if is_shared && !seen.insert((Arc::as_ptr(&left.0), Arc::as_ptr(&right.0))) {
                continue;
            }
            if left.len() != right.len() {
                return false;
            }
            for pair in left.iter().zip(right.iter()) {
                match pair {
                    (Term::List(left), Term::List(right)) => pairs.push((left, right)),
                    (Term::Compound(one, left), Term::Compound(other, right)) if one == other => {
                        pairs.push((left, right));
                    }
                    (Term::Compound(..), _) => return false,
                    (left, right) if left != right => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let quoted = |text: &str, quote| {
            let mut quoted = String::new();
            push_quoted(&mut quoted, text, quote, false);
            quoted
        };
        let atom = |name: &str| if needs_quotes(name) { quoted(name, '\'') } else { name.to_owned() };
        // For each open bracket, the terms in it, how many have been written, and what closes it.
        let mut open: Vec<(&[Term], usize, &str)> = vec![(std::slice::from_ref(self), 0, "")];
        while let Some((terms, written, close)) = open.pop() {
            let Some(term) = terms.get(written) else {
                out.write_str(close)?;
                continue;
            };
            out.write_str(if written > 0 { "," } else { "" })?;
            open.push((terms, written + 1, close));
            match term {
                Term::Variable(number) => write!(out, "_{number}")?,
                Term::Atom(name) => out.write_str(&atom(name))?,
                Term::Integer(value) => write!(out, "{value}")?,
                Term::BigInteger(digits) => out.write_str(digits)?,
                Term::Float(value) => out.write_str(&float_text(*value))?,
                Term::String(text) => out.write_str(&quoted(text, '"'))?,
                Term::List(items) => {
                    out.write_str("[")?;
                    open.push((items, 0, "]"));
                }
                Term::Compound(name, arguments) => {
                    write!(out, "{}(", atom(name))?;
                    open.push((arguments, 0, ")"));
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Debug for Terms {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}
