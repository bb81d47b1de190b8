//! Rewriting terms and clause bodies before they are stored: `term_expansion/2`, `goal_expansion/2`, and
//! the standard's conversion of a term to a body. Bodies are rebuilt through holes, as grammar rules are.

use crate::program::{MetaArgument, PredId};
use crate::{Atom, Exception, Machine, Term, atom};

/// How many times in a row the result of a goal's expansion may be expanded again.
const MAX_EXPANSIONS: usize = 1000;

/// A goal that is still to be expanded.
struct Pending {
    hole: Term,
    goal: Term,
    module: Atom,
    /// The goals that it came from, as a list. None of them is expanded again.
    origins: Term,
}

impl Machine {
    /// Checks a term that is to be a clause's body, and puts `call/1` round each variable that is a goal.
    pub(crate) fn clause_body(&mut self, body: Term) -> Result<Term, Exception> {
        self.check_body(body)?;
        Ok(self.convert_body(body))
    }

    pub(super) fn is_expansion_hook(&self, id: PredId) -> bool {
        self.program[id].arity == 2
            && matches!(self.program[id].name, atom::TERM_EXPANSION | atom::GOAL_EXPANSION)
    }

    /// The modules whose hook of this name applies to text in `module`, in the order in which they are tried.
    fn hook_modules(&self, hook: Atom, module: Atom) -> impl Iterator<Item = Atom> {
        let modules = [Some(module).filter(|&own| own != atom::USER), Some(atom::USER), Some(atom::SYSTEM)];
        modules.into_iter().flatten().filter(move |&module| self.defined(module, hook, 2).is_some())
    }

    pub(super) fn has_expansions(&self, module: Atom) -> bool {
        let hooks = [atom::TERM_EXPANSION, atom::GOAL_EXPANSION];
        !self.loader.skip_goals
            && !self.loader.autoloading
            && hooks.into_iter().any(|hook| self.hook_modules(hook, module).next().is_some())
    }

    fn call_hook(&mut self, hook: Atom, module: Atom, term: Term) -> Result<Option<Term>, Exception> {
        let result = self.new_var();
        let goal = self.structure(hook, &[term, result]);
        Ok(self.once(goal, module)?.then(|| result.deref()))
    }

    /// The clauses and directives that a term of a source text stands for.
    pub(crate) fn expand_term(&mut self, term: Term, module: Atom) -> Result<Vec<Term>, Exception> {
        let mut terms = vec![term];
        for owner in self.hook_modules(atom::TERM_EXPANSION, module).collect::<Vec<_>>() {
            for term in std::mem::take(&mut terms) {
                match if term.is_var() { None } else { self.call_hook(atom::TERM_EXPANSION, owner, term)? } {
                    Some(list) if list.is_nil() || list.as_cons().is_some() => {
                        terms.extend(self.list_items(list)?)
                    }
                    expanded => terms.push(expanded.unwrap_or(term)),
                }
            }
        }
        for term in &mut terms {
            if let Some([head, body]) = term.matches(atom::GRAMMAR_ARROW) {
                *term = self.translate_rule(head, body)?;
            }
            if let Some((name @ (atom::NECK | atom::QUERY), arguments @ ([_] | [_, _]))) = term.as_callable()
            {
                let mut arguments = arguments.to_vec();
                let last = arguments.len() - 1;
                arguments[last] = self.expand_goal(arguments[last], module)?;
                *term = self.structure(name, &arguments);
            }
        }
        Ok(terms)
    }

    /// Applies `goal_expansion/2` throughout a body, the goal arguments of meta-predicates included.
    pub(crate) fn expand_goal(&mut self, body: Term, module: Atom) -> Result<Term, Exception> {
        if self.hook_modules(atom::GOAL_EXPANSION, module).next().is_none() {
            return Ok(body);
        }
        let (origin, whole) = (self.r.heap_bytes(), self.new_var());
        let mut pending = vec![Pending { hole: whole, goal: body, module, origins: Term::NIL }];
        while let Some(next) = pending.pop() {
            self.ensure_bytes(self.r.heap_bytes().saturating_sub(origin))?;
            if let Some(goal) = self.expand_once(&next)? {
                let origins = self.cons(next.goal, next.origins);
                pending.push(Pending { goal, origins, ..next });
            } else {
                let rebuilt = self.open_goal_arguments(&next, &mut pending);
                self.unify(next.hole, rebuilt);
            }
        }
        Ok(whole.deref())
    }

    fn expand_once(&mut self, next: &Pending) -> Result<Option<Term>, Exception> {
        let origins = self.list_items(next.origins)?;
        if next.goal.as_callable().is_none()
            || origins.iter().any(|&origin| self.identical(origin, next.goal))
        {
            return Ok(None);
        }
        if origins.len() >= MAX_EXPANSIONS {
            return Err(self.resource_error("goal_expansion"));
        }
        for owner in self.hook_modules(atom::GOAL_EXPANSION, next.module).collect::<Vec<_>>() {
            if let Some(goal) = self.call_hook(atom::GOAL_EXPANSION, owner, next.goal)? {
                return Ok(Some(goal));
            }
        }
        Ok(None)
    }

    /// A copy of a goal with a hole for each argument that is itself a goal.
    fn open_goal_arguments(&mut self, next: &Pending, pending: &mut Vec<Pending>) -> Term {
        let Some((name, arguments)) = next.goal.as_callable() else { return next.goal };
        let mut module = next.module;
        let goals: Vec<usize> = match (self.atoms.text(name), arguments) {
            ("," | ";" | "|" | "->" | "*->" | "&&" | "forall", [_, _]) => vec![0, 1],
            ("\\+" | "call" | "once" | "ignore" | "not", [_]) => vec![0],
            ("catch", [_, _, _]) => vec![0, 2],
            ("^", [_, _]) | ("findall" | "bagof" | "setof" | "aggregate_all", [_, _, _, ..]) => vec![1],
            (":", [prefix, _]) => {
                module = prefix.as_atom().unwrap_or(module);
                vec![1]
            }
            _ => {
                let id = self.visible(module, name, arguments.len());
                let meta = id.map_or(&[][..], |id| &self.program[id].properties.meta);
                (0..meta.len()).filter(|&at| meta[at] == MetaArgument::Goal(0)).collect()
            }
        };
        let mut arguments = arguments.to_vec();
        for &at in goals.iter().rev() {
            let hole = self.new_var();
            let goal = std::mem::replace(&mut arguments[at], hole);
            pending.push(Pending { hole, goal, module, origins: next.origins });
        }
        self.structure(name, &arguments)
    }
}
