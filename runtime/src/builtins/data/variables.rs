//! The variables of terms, and the relations between terms that turn on them.

use crate::term::walk::{Revisits, first_variable, skip_list, variables, visit_variables};
use crate::{Exception, Machine, Outcome, Term, atom};
use std::ops::ControlFlow;

builtins! {
    "Variables of terms";

    /// Variables is the list of the distinct variables of Term, from left to right.
    Sensitive "term_variables(@Term, ?Variables)" |m, term, list| {
        m.check_partial_list(list)?;
        let found = m.list(variables(&[term]));
        Ok(m.unify(list, found))
    }

    /// As `term_variables/2`, for a list that ends in Tail.
    Sensitive "term_variables(@Term, ?Variables, ?Tail)" |m, term, list, tail| {
        let found = m.list_with_tail(variables(&[term]), tail);
        Ok(m.unify(list, found))
    }

    /// Variable is the first variable of Term.
    Sensitive "nonground(@Term, -Variable)" |m, term, variable| {
        Ok(first_variable(&[term]).is_some_and(|found| m.unify(variable, found)))
    }

    /// Binds the variables of Term to `'$VAR'(0)`, `'$VAR'(1)` and so on, which print as `A`, `B`...
    Sensitive "numbervars(?Term)" |m, term| {
        let end = m.new_var();
        m.number_variables(term, Term::int(0), end)
    }

    /// Binds the variables of Term to `'$VAR'(N)`, for N from Start to End - 1.
    Sensitive "numbervars(?Term, +Start, ?End)" |m, term, start, end| { m.number_variables(term, start, end) }

    /// General can be made identical to Specific by binding only variables that Specific lacks. Binds nothing.
    Sensitive "subsumes_term(@General, @Specific)" |m, general, specific| { Ok(m.subsumes(general, specific)) }

    /// X and Y are variants: each is the other with its variables renamed.
    Sensitive "=@=(@X, @Y)" |m, x, y| { Ok(m.is_variant(x, y)) }

    /// X and Y are not variants.
    Sensitive "\\=@=(@X, @Y)" |m, x, y| { Ok(!m.is_variant(x, y)) }

    /// X and Y unify without binding a variable to a term that holds it.
    Sensitive "unify_with_occurs_check(?X, ?Y)" |m, x, y| { Ok(m.unify_checked(x, y)) }

    /// Unifier is the list of the `Variable = Value` that would unify X and Y. Binds none of them.
    Sensitive "unifiable(@X, @Y, -Unifier)" |m, x, y, unifier| {
        let mut bindings: Vec<[Term; 2]> = variables(&[x, y]).into_iter().map(|var| [var, var]).collect();
        let unifies = m.undoing(|m| {
            let unifies = m.unify(x, y);
            bindings.iter_mut().for_each(|[var, value]| *value = var.cell(0));
            unifies
        });
        let mut list = Term::NIL;
        for binding in bindings.iter().filter(|[var, value]| var != value) {
            let equation = m.structure(atom::EQUAL, binding);
            list = m.cons(equation, list);
        }
        Ok(unifies && m.unify(unifier, list))
    }

    /// List has Length cells, and then Tail, which is a list cell if List is cyclic.
    Sensitive "$skip_list(-Length, +List, -Tail)" |m, length, list, tail| {
        let (cells, rest) = skip_list(list);
        Ok(m.unify(length, Term::size(cells)) && m.unify(tail, rest))
    }

    /// Stripped is Goal less its `Term^` prefixes, and Variables is the list of its variables that are
    /// neither in those nor in Template.
    Sensitive "$free_variables(+Template, +Goal, -Stripped, -Variables)" |m, template, goal, stripped, list| {
        let (mut terms, mut module, mut inner) = (vec![template], None, goal);
        let mut revisits = Revisits::<Term>::default();
        loop {
            if let Some([bound, rest]) = inner.matches(atom::CARET) {
                terms.push(bound);
                inner = rest.deref();
            } else if let Some([prefix, rest]) = inner.matches(atom::COLON)
                && prefix.as_atom().is_some()
            {
                (module, inner) = (Some(prefix), rest.deref());
            } else {
                break;
            }
            if revisits.seen(inner, ()).is_some() {
                return Err(m.type_error("callable", goal));
            }
        }
        let bound = variables(&terms).len();
        terms.push(inner);
        let free = m.list(variables(&terms).into_iter().skip(bound));
        let inner = module.map_or(inner, |module| m.structure(atom::COLON, &[module, inner]));
        Ok(m.unify(stripped, inner) && m.unify(list, free))
    }
}

impl Machine {
    fn number_variables(&mut self, term: Term, start: Term, end: Term) -> Outcome {
        self.optional_integer(start)?.ok_or(Exception::Instantiation)?;
        let mut next = start.as_int().ok_or_else(|| self.representation_error("max_tagged_integer"))?;
        visit_variables::<()>(&[term], |var| {
            let number = self.integer(next);
            let name = self.structure(atom::DOLLAR_VAR, &[number]);
            self.r.bind(var, name);
            next += 1;
            ControlFlow::Continue(())
        });
        let next = self.integer(next);
        Ok(self.unify(end, next))
    }

    /// `subsumes_term/2`.
    pub fn subsumes(&mut self, general: Term, specific: Term) -> bool {
        let fixed = variables(&[specific]);
        // They must still be distinct variables, so that binding one leaves the later ones unbound.
        self.undoing(|m| {
            m.unify(general, specific) && fixed.iter().all(|&var| var.is_var() && m.unify(var, Term::NIL))
        })
    }

    /// `=@=/2`.
    pub fn is_variant(&mut self, left: Term, right: Term) -> bool {
        let mut cells = std::mem::take(&mut self.scratch.cells);
        cells.clear();
        let shared = self.store_into(left, &mut cells).shared;
        let middle = cells.len();
        let shared = self.store_into(right, &mut cells).shared || shared;
        let same_cells = cells[..middle] == cells[middle..];
        self.scratch.cells = cells;
        // Without sharing, the stored form is the same for all variants.
        same_cells
            || shared && {
                let renamed = self.copy_term(left);
                self.subsumes(renamed, right) && self.subsumes(right, renamed)
            }
    }

    fn unify_checked(&mut self, left: Term, right: Term) -> bool {
        let occurs = |var: Term, term: Term| {
            let found = |other| if other == var { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            var.is_var() && visit_variables(term.arguments(), found).is_some()
        };
        let mut revisits = Revisits::<(Term, Term)>::default();
        let mut stack = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let (left, right) = (left.deref(), right.deref());
            match (left.as_callable(), right.as_callable()) {
                _ if left == right => {}
                (Some(_), Some(_)) if revisits.seen((left, right), ()).is_some() => {}
                (Some((f, lefts)), Some((g, rights))) if f == g && lefts.len() == rights.len() => {
                    stack.extend(lefts.iter().copied().zip(rights.iter().copied()).rev());
                }
                _ if occurs(left, right) || occurs(right, left) || !self.unify(left, right) => return false,
                _ => {}
            }
            next = stack.pop();
        }
        true
    }
}
