//! Auxiliary predicates: each control construct of a static clause becomes one.
//!
//! `( C -> T ; E )` becomes the clauses `C, '$then', T` and `E` over the variables that it shares with the
//! rest of its clause. `'$then'` is the auxiliary predicate's own cut. A `!` in `T` or `E` still cuts the
//! clause that the user wrote, whose cut variable is then passed as a last argument. The new clauses are
//! made rules when they are first needed, as any other.

use super::body::{self, disjuncts};
use super::derived::Auxiliary;
use super::normalise::Normaliser;
use super::{MetaArgument, PredId};
use crate::memory::MAX_PROCEDURE_ARITY;
use crate::term::walk::{variables, visit_variables};
use crate::{Atom, Machine, Term, atom};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

impl Machine {
    fn conjoin(&mut self, goals: &[Term]) -> Term {
        goals
            .iter()
            .copied()
            .rev()
            .reduce(|rest, goal| self.structure(atom::COMMA, &[goal, rest]))
            .unwrap_or(atom::TRUE.term())
    }

    /// The if-then-else that a call to `\+/1`, `once/1` or their kin stands for.
    pub fn as_construct(&mut self, id: PredId, arguments: &[Term]) -> Option<Term> {
        let (yes, no) = (atom::TRUE.term(), atom::FAIL.term());
        if !self.is_systems(id) {
            return None;
        }
        let (condition, then, otherwise) = match (self.atoms.text(self.program[id].name), arguments) {
            ("\\+" | "not", &[goal]) => (goal, no, Some(yes)),
            ("once", &[goal]) => (goal, yes, None),
            ("ignore", &[goal]) => (goal, yes, Some(yes)),
            ("forall", &[generator, action]) if body::is_body(generator) && !body::has_cut(generator) => {
                let refuted = self.structure(atom::NOT, &[action]);
                // An action that ignores the generator is being timed.
                let shares = generator.is_var() || body::share_variables(&[generator], &[action]);
                let barrier = if shares { yes } else { atom::SETTLE.term() };
                (self.conjoin(&[generator, barrier, refuted]), no, Some(yes))
            }
            _ => return None,
        };
        if !body::is_body(condition) {
            return None;
        }
        let commitment = self.structure(atom::ARROW, &[condition, then]);
        Some(
            otherwise
                .map_or(commitment, |otherwise| self.structure(atom::SEMICOLON, &[commitment, otherwise])),
        )
    }
}

impl Normaliser<'_> {
    /// The variables of `term` that the rest of the clause has too.
    fn shared_variables(&self, term: Term) -> Vec<Term> {
        let mut inside = FxHashMap::<Term, u32>::default();
        visit_variables::<()>(&[term], |var| {
            *inside.entry(var).or_default() += 1;
            ControlFlow::Continue(())
        });
        let mut shared = variables(&[term]);
        shared.retain(|var| self.occurrences.get(var) != inside.get(var));
        // Keeping the head's arguments in their order saves moving them between registers.
        shared.sort_by_key(|&var| {
            self.head.iter().position(|argument| argument.deref() == var).unwrap_or(usize::MAX)
        });
        shared
    }

    /// Makes the predicate for a construct, and returns it with the arguments to call it on. A cut passes
    /// through the construct if it is `transparent`.
    pub fn auxiliary(
        &mut self,
        construct: Term,
        written: Term,
        module: Atom,
        transparent: bool,
    ) -> Option<(PredId, Vec<Term>)> {
        let mut arguments = self.shared_variables(written);
        let cuts_outside = transparent && body::has_cut(construct);
        arguments.extend(cuts_outside.then_some(self.cut));
        let id = self.new_auxiliary(module, &arguments, written, cuts_outside)?;
        let mut rest = Some(construct);
        let mut after_soft_cut = false;
        while let Some(construct) = rest {
            // After a soft cut one clause must hold all the rest, for that is the choice that it disables.
            let (first, later) = match disjuncts(construct) {
                Some([first, later]) if !after_soft_cut => (first, Some(later)),
                _ => (construct, None),
            };
            let settle = atom::SETTLE.term();
            let body = if after_soft_cut {
                self.m.conjoin(&[settle, first])
            } else if let Some([condition, then]) = first.matches(atom::ARROW) {
                let condition = self.opaque(condition);
                self.m.conjoin(&[condition, atom::THEN.term(), then])
            } else if let Some([condition, then]) = first.matches(atom::SOFT_ARROW) {
                let condition = self.opaque(condition);
                after_soft_cut = later.is_some();
                if after_soft_cut {
                    self.m.conjoin(&[settle, condition, atom::SOFT_CUT.term(), then])
                } else {
                    self.m.conjoin(&[condition, then])
                }
            } else {
                first
            };
            self.add_clause(id, &arguments, body);
            rest = later;
        }
        Some((id, arguments))
    }

    /// A goal whose cuts stay inside it.
    fn opaque(&mut self, goal: Term) -> Term {
        if body::has_cut(goal) { self.m.structure(atom::CALL, &[goal]) } else { goal }
    }

    /// Makes the predicate for `Parameters>>Body`, to be called with `extra` arguments.
    pub fn lambda(&mut self, lambda: Term, extra: usize, module: Atom) -> Option<(PredId, Vec<Term>)> {
        let [parameters, goal] = lambda.matches(atom::SHIFT_RIGHT)?;
        let [free, parameters] = parameters.matches(atom::SLASH).unwrap_or([Term::NIL, parameters]);
        let parameters = self.m.list_items(parameters).ok().filter(|items| items.len() == extra)?;
        let definition = self.m.resolve(module, atom::SHIFT_RIGHT, 2 + extra);
        if !self.m.is_systems(definition) || goal.as_callable().is_none() || !body::is_body(goal) {
            return None;
        }
        let shared = self.shared_variables(lambda);
        let free = variables(&[free]);
        let mut head = shared.clone();
        let mut goals = Vec::new();
        if shared.iter().any(|var| !free.contains(var)) {
            // Each call works on a copy of the variables that are not declared free.
            head.iter_mut().filter(|var| !free.contains(var)).for_each(|var| *var = self.m.new_var());
            let [outer, inner, free] =
                [&head, &shared, &free].map(|terms| self.m.list(terms.iter().copied()));
            let copy = self.m.compound("$copy_except", &[free, outer, inner]);
            goals.push(self.m.qualified(atom::SYSTEM, copy));
        }
        for parameter in parameters {
            let argument = self.m.new_var();
            head.push(argument);
            goals.push(self.m.structure(atom::EQUAL, &[argument, parameter]));
        }
        goals.push(goal);
        let body = self.m.conjoin(&goals);
        let id = self.new_auxiliary(module, &head, body, false)?;
        self.add_clause(id, &head, body);
        Some((id, shared))
    }

    fn new_auxiliary(
        &mut self,
        module: Atom,
        head: &[Term],
        written: Term,
        cuts_outside: bool,
    ) -> Option<PredId> {
        if head.len() > MAX_PROCEDURE_ARITY {
            return None;
        }
        let meta =
            |&var: &Term| if self.has_module(var) { MetaArgument::Scoped } else { MetaArgument::Plain };
        let meta = head.iter().map(meta).collect();
        let parent = &self.m.program[self.predicate];
        let (name, library, logical) = (parent.name, parent.properties.library, parent.properties.logical);
        let id = self.m.unnamed_predicate(module, name, head.len());
        let source = self.m.structure(atom::GOAL, head);
        let source = self.m.structure(atom::MINUS, &[source, written]);
        let auxiliary =
            Auxiliary { owner: self.m.owner(self.predicate), cuts_outside, source: self.m.store(source) };
        let predicate = &mut self.m.program[id];
        (predicate.properties.library, predicate.properties.logical, predicate.properties.meta) =
            (library, logical, meta);
        predicate.derived.auxiliary = Some(Box::new(auxiliary));
        Some(id)
    }

    fn add_clause(&mut self, id: PredId, head: &[Term], body: Term) {
        let head = self.m.structure(atom::GOAL, head);
        let clause = self.m.structure(atom::NECK, &[head, body]);
        let clause = self.m.store(clause);
        self.m.program[id].clauses.push(clause.borrow(), true, 0);
    }
}
