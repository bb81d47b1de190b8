//! Taking terms apart and building them.

use super::arguments::elements;
use crate::flags::Dialect;
use crate::program::PredId;
use crate::program::derived::Operation;
use crate::term::MAX_ARITY;
use crate::term::walk::{first_variable, variables};
use crate::{Exception, Machine, Outcome, Term, View};

builtins! {
    "Building and taking apart terms";

    /// Term has this Name and Arity. An atomic term is its own name, with arity 0.
    Pure "functor(?Term, ?Name, ?Arity)" |m, term, name, arity| {
        match term.view() {
            View::Var(_) => {
                if name.is_var() || name.is_compound() {
                    return Err(m.expected("atomic", name));
                }
                let arity = m.required_size(arity)?;
                let built = m.build(name, arity, std::iter::empty())?;
                Ok(m.unify(term, built))
            }
            View::Compound(atom, arguments) => {
                Ok(m.unify(name, atom.term()) && m.unify(arity, Term::size(arguments.len())))
            }
            _ => Ok(m.unify(name, term) && m.unify(arity, Term::int(0))),
        }
    }

    /// Argument is argument number Index of Term, counting from 1. In the dialect `swi`, an unbound Index
    /// takes each value in turn.
    Pure "arg(+Index, +Term, ?Argument)" |m, index, term, argument| {
        let index = m.required_size(index)?;
        if !term.is_compound() {
            return Err(m.expected("compound", term));
        }
        Ok(term.arguments().get(index.wrapping_sub(1)).is_some_and(|&found| m.unify(argument, found)))
    }

    /// List is the name of Term followed by its arguments.
    Pure "=..(?Term, ?List)" |m, term, list| {
        if term.is_var() {
            let length = m.list_length(list)?;
            let Some((name, arguments)) = list.as_cons() else {
                return Err(m.domain_error("non_empty_list", list));
            };
            if length > 1 && name.as_atom().is_none() {
                return Err(m.expected("atom", name));
            }
            let built = m.build(name.deref(), length - 1, elements(arguments))?;
            return Ok(m.unify(term, built));
        }
        m.check_partial_list(list)?;
        let name = term.as_callable().map_or(term, |(name, _)| name.term());
        let parts = m.list(std::iter::once(name).chain(term.arguments().iter().copied()));
        Ok(m.unify(list, parts))
    }

    /// As `functor/3`, for compound terms only.
    Pure "compound_name_arity(?Compound, ?Name, ?Arity)" |m, compound, name, arity| {
        match compound.view() {
            View::Var(_) => {
                let arity = m.required_size(arity)?;
                m.unify_compound(compound, name, arity, std::iter::empty())
            }
            View::Compound(atom, arguments) => {
                Ok(m.unify(name, atom.term()) && m.unify(arity, Term::size(arguments.len())))
            }
            _ => Err(m.type_error("compound", compound)),
        }
    }

    /// Compound has this Name and this list of Arguments.
    Pure "compound_name_arguments(?Compound, ?Name, ?Arguments)" |m, compound, name, arguments| {
        match compound.view() {
            View::Var(_) => {
                let arity = m.list_length(arguments)?;
                m.unify_compound(compound, name, arity, elements(arguments))
            }
            View::Compound(atom, found) => {
                let found = m.list(found.iter().copied());
                Ok(m.unify(name, atom.term()) && m.unify(arguments, found))
            }
            _ => Err(m.type_error("compound", compound)),
        }
    }

    /// Copy is Term with new variables. Goals suspended on the variables are not copied.
    Sensitive "copy_term(@Term, ?Copy)" |m, term, copy| { Ok(m.unify_copy(term, copy)) }

    /// As `copy_term/2`, but the variables of Free are not renamed.
    Sensitive "$copy_except(@Free, @Term, ?Copy)" |m, free, term, copy| {
        if first_variable(&[term]).is_none() {
            return Ok(m.unify(term, copy));
        }
        let kept = m.list(variables(&[free]));
        let [term, copy] = [term, copy].map(|term| m.cons(kept, term));
        Ok(m.unify_copy(term, copy))
    }

    /// The same as `copy_term/2`.
    Sensitive "copy_term_nat(@Term, ?Copy)" |m, term, copy| { Ok(m.unify_copy(term, copy)) }

    /// As `copy_term/2`. Copy shares nothing with Term, so that `setarg/3` on one leaves the other alone.
    Effect "duplicate_term(@Term, ?Copy)" |m, term, copy| { Ok(m.unify_copy(term, copy)) }
}

impl Machine {
    /// Whether a built-in that lacks an input may search for it, which only the interpreter can start.
    pub(crate) fn may_search(&self, id: PredId) -> bool {
        self.operation(id) == Operation::Arg && self.flags.dialect == Dialect::Swi
    }

    /// For a call to `arg/3` that lacks an input: whether it goes on as a search through the arguments.
    #[cold]
    pub(crate) fn enumerates_arguments(&mut self) -> bool {
        let arguments @ [_, term, _] = self.arguments();
        self.flags.dialect == Dialect::Swi
            && !term.is_var()
            && self.redirect_to_library("each_argument", &arguments).is_ok()
    }

    /// The term that `functor/3` builds. Arguments that are not given are new variables.
    #[inline]
    fn build(
        &mut self,
        name: Term,
        arity: usize,
        mut arguments: impl Iterator<Item = Term>,
    ) -> Result<Term, Exception> {
        match name.view() {
            View::Var(_) | View::Compound(..) => Err(self.expected("atomic", name)),
            _ if arity == 0 => Ok(name),
            View::Atom(name) => {
                self.ensure_bytes(arity * size_of::<Term>())?;
                if arity > MAX_ARITY {
                    return Err(self.representation_error("max_arity"));
                }
                Ok(self.structure_with(name, arity, |_| arguments.next()))
            }
            _ => Err(self.type_error("atom", name)),
        }
    }

    fn unify_compound(
        &mut self,
        compound: Term,
        name: Term,
        arity: usize,
        arguments: impl Iterator<Item = Term>,
    ) -> Outcome {
        self.required_atom(name)?;
        if arity == 0 {
            return Err(self.domain_error("not_less_than_one", Term::int(0)));
        }
        let built = self.build(name, arity, arguments)?;
        Ok(self.unify(compound, built))
    }

    fn unify_copy(&mut self, term: Term, copy: Term) -> bool {
        let built = if term.is_compound() || term.is_var() { self.copy_term(term) } else { term };
        self.unify(copy, built)
    }
}
