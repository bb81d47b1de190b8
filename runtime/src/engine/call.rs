//! Calling goals that are terms: `call/N`, and bodies that have not been made rules.

use crate::memory::{MAX_PREDICATES, MAX_PROCEDURE_ARITY};
use crate::program::body::{self, disjuncts};
use crate::program::derived::Operation;
use crate::program::{MetaArgument, PredId};
use crate::{Atom, Exception, Machine, Outcome, Term, atom};

impl Machine {
    /// The predicate that a closure calls when it gets `extra` more arguments, and the closure's own arguments.
    #[inline(always)]
    pub fn callee(&mut self, module: Atom, closure: Term, extra: usize) -> Option<(PredId, &'static [Term])> {
        let (name, arguments) = closure.as_callable()?;
        if name == atom::CLOSURE
            && let [id, arguments @ ..] = arguments
            && let Some(index) = id.as_int().and_then(|index| usize::try_from(index).ok())
            && let Some(predicate) = self.program.predicates.get(index)
            && predicate.derived.auxiliary.as_ref().is_some_and(|auxiliary| !auxiliary.cuts_outside)
            && predicate.arity == arguments.len() + extra
        {
            return Some((PredId(index as u32), arguments));
        }
        let key = (module, Term::functor(name, arguments.len() + extra));
        match self.engine.calls.get(&key) {
            Some(&id) => Some((id, arguments)),
            None => Some((self.resolve_call(module, key.1)?, arguments)),
        }
    }

    pub(crate) fn forget_callees(&mut self) {
        if !self.engine.calls.is_empty() {
            self.engine.calls.clear();
            self.engine.closures = Default::default();
        }
    }

    #[cold]
    fn resolve_call(&mut self, module: Atom, functor: Term) -> Option<PredId> {
        if functor.arity() > MAX_PROCEDURE_ARITY || self.program.predicates.len() >= MAX_PREDICATES - 4096 {
            return None;
        }
        let id = self.resolve(module, functor.name(), functor.arity());
        self.atoms.pin(module);
        self.atoms.pin(functor.name());
        // An undefined predicate may yet be hidden by one that is asserted elsewhere.
        if self.program[id].is_defined() {
            self.engine.calls.insert((module, functor), id);
        }
        Some(id)
    }

    /// `call/N`: ends the current built-in with a call to `closure` on `extra` more arguments.
    #[inline]
    pub(crate) fn call_closure<const N: usize>(&mut self, closure: Term, extra: [Term; N]) -> Outcome {
        self.redirect_to(closure, atom::USER, &extra, None)
    }

    /// Sets up a call to a closure. If that is a control construct, a cut in it goes to `cut`, or with `None`
    /// is local.
    #[inline]
    fn redirect_to(&mut self, closure: Term, module: Atom, extra: &[Term], cut: Option<Term>) -> Outcome {
        let (module, closure) = self.strip_module(closure, module);
        let Some((id, own)) = self.callee(module, closure, extra.len()) else {
            return Err(self.not_callable(closure, extra.len()));
        };
        for (register, argument) in self.r.args.iter_mut().zip(own.iter().chain(extra)) {
            *register = argument.deref();
        }
        self.r.steps -= 1;
        let arity = own.len() + extra.len();
        if self.operation(id) == Operation::Control {
            let goal = self.structure(self.program[id].name, self.call_arguments(arity));
            return match cut {
                Some(cut) => self.run_construct(goal, module, cut),
                None => self.call_body(goal, module),
            };
        }
        if !self.program[id].is_defined()
            && let Some([prefix, _]) = closure.matches(atom::COLON)
        {
            return Err(self.expected("atom", prefix));
        }
        if self.passes_module(module, id) && self.program[id].derived.auxiliary.is_none() {
            for index in 0..arity {
                if self.program[id]
                    .properties
                    .meta
                    .get(index)
                    .is_some_and(|&meta| meta != MetaArgument::Plain)
                {
                    self.r.args[index] = self.qualified(module, self.r.args[index]);
                }
            }
        }
        self.engine.redirect = Some(id);
        Ok(true)
    }

    #[cold]
    fn not_callable(&mut self, closure: Term, extra: usize) -> Exception {
        match closure.as_callable() {
            Some((_, own)) if own.len() + extra > MAX_PROCEDURE_ARITY => {
                self.representation_error("max_procedure_arity")
            }
            Some(_) => self.resource_error("predicates"),
            None => self.expected("callable", closure),
        }
    }

    /// Calls a control construct as `call/1` does.
    pub(crate) fn call_body(&mut self, goal: Term, module: Atom) -> Outcome {
        self.check_body(goal)?;
        let goal = self.convert_body(goal);
        self.redirect_with(self.engine.known.body, &[goal, module.term(), self.cut_barrier()])
    }

    /// `'$body'/3`. With `[]` for `cut`, cuts are local.
    pub(crate) fn run_body(&mut self, goal: Term, module: Term, cut: Term) -> Outcome {
        let cut = if cut == Term::NIL { self.cut_barrier() } else { cut };
        self.redirect_to(goal, module.as_atom().unwrap_or(atom::USER), &[], Some(cut))
    }

    pub(crate) fn redirect_with(&mut self, id: PredId, arguments: &[Term]) -> Outcome {
        self.set_arguments(arguments);
        self.engine.redirect = Some(id);
        Ok(true)
    }

    /// Calls a predicate of `library(control)` that is not exported.
    pub(crate) fn redirect_to_library(&mut self, name: &str, arguments: &[Term]) -> Outcome {
        let (name, negation) = (self.atoms.intern(name), self.resolve(atom::SYSTEM, atom::NOT, 1));
        let id = self.resolve(self.program[negation].module, name, arguments.len());
        self.redirect_with(id, arguments)
    }

    /// Whether a conjunction that is run as a term starts a timing loop.
    pub(crate) fn repeats_in_body(&self, goal: Term) -> bool {
        goal.matches(atom::COMMA).is_some_and(|[left, right]| {
            self.repeats_rest(left, right, |var| !body::share_variables(&[var], &[right]))
        })
    }

    fn run_construct(&mut self, goal: Term, module: Atom, cut: Term) -> Outcome {
        let known = self.engine.known;
        let Some((name, &[left, right])) = goal.as_callable() else {
            return self.redirect_with(known.cut, &[cut]);
        };
        let (first, otherwise) = disjuncts(goal).map_or((goal, None), |[first, rest]| (first, Some(rest)));
        let mut within = |goal| if module == atom::USER { goal } else { self.qualified(module, goal) };
        if let Some((arrow @ (atom::ARROW | atom::SOFT_ARROW), &[condition, then])) = first.as_callable() {
            let [condition, then, otherwise] =
                [condition, then, otherwise.unwrap_or(atom::FAIL.term())].map(within);
            let name = if arrow == atom::ARROW { "if_then_else" } else { "soft_if_then_else" };
            return self.redirect_to_library(name, &[condition, then, otherwise, cut]);
        }
        if otherwise.is_some() {
            let arguments = [within(left), within(right), cut];
            return self.redirect_to_library("either", &arguments);
        }
        if let Some((annotation, &[awaited])) = left.as_callable()
            && let Some(whole) =
                ["skip_while_var", "wait_while_var"].iter().position(|&x| x == self.atoms.text(annotation))
            && !body::has_cut(right)
            && self.callee(module, left, 0).is_some_and(|(id, _)| self.is_systems(id))
        {
            let [next, rest] =
                right.matches(atom::COMMA).filter(|_| whole == 0).unwrap_or([right, atom::TRUE.term()]);
            self.push_goal(known.body, &[rest, module.term(), cut]);
            let next = self.qualified(module, next);
            return self.redirect_with(known.wait, &[awaited, next]);
        }
        self.push_goal(known.body, &[right, module.term(), cut]);
        if name == atom::SEQUENCE || self.repeats_in_body(goal) {
            self.push_goal(known.settle, &[]);
        }
        self.redirect_with(known.body, &[left, module.term(), cut])
    }

    /// Whether the variable, or each in a list, that `wait_while_var/1` waits for is bound.
    pub(crate) fn is_awaited(&mut self, awaited: Term) -> bool {
        let (length, tail) = crate::term::walk::skip_list(awaited);
        let items = std::iter::successors(awaited.as_cons(), |(_, rest)| rest.as_cons()).take(length);
        let unbound = items.map(|(item, _)| item.deref()).chain([tail]).find(|item| item.is_var());
        self.engine.awaited.clear();
        self.engine.awaited.extend(unbound);
        unbound.is_none() || !self.builtins_wait()
    }
}
