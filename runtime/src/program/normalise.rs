//! From clauses to rules.
//!
//! A clause is loaded on the heap and its conjunction is flattened. In a static clause of ordinary size,
//! control constructs become [auxiliary predicates](super::auxiliary) and arithmetic becomes formulas.
//! Predicates are never reclaimed, so a dynamic clause makes none: it leaves its control constructs to
//! `'$body'/3`, and so does a clause too large to be worth compiling.

use super::body::{self, branches};
use super::derived::Operation;
use super::formula::Relation;
use super::rule::{Goal, Rule};
use super::{MetaArgument, PredId};
use crate::database::{FIRST, Position};
use crate::memory::{MAX_PREDICATES, MAX_PROCEDURE_ARITY};
use crate::term::walk::visit_variables;
use crate::{Atom, Machine, Term, atom};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

/// A clause of more cells than this keeps its control constructs as terms.
const MAX_EXPANDED_CELLS: usize = 6000;

pub(super) struct Normaliser<'m> {
    pub m: &'m mut Machine,
    pub predicate: PredId,
    pub head: &'static [Term],
    /// The rule's own cut variable.
    own_cut: Term,
    /// What `!` cuts to: the rule's own cut variable, or that of the clause that it came from.
    pub cut: Term,
    /// How often each variable occurs in the clause. Empty unless control constructs are expanded.
    pub occurrences: FxHashMap<Term, u32>,
    expands: bool,
    arguments: Vec<Term>,
    goals: Vec<Goal>,
    guard: usize,
    commits: bool,
    has_plain_guard: bool,
    /// What is left of the body, last goal first.
    work: Vec<(Term, Atom)>,
}

impl Machine {
    /// The positions of the clauses that are alive now.
    pub fn positions(&mut self, id: PredId) -> Vec<Position> {
        let generation = self.program.generation;
        let clauses = &mut self.program[id].clauses;
        let first = clauses.find(&[], FIRST, generation);
        std::iter::successors(first, |found| clauses.find(&[], found.next?, generation))
            .map(|found| found.position)
            .collect()
    }

    /// The rule for a clause, made on first use. It leaves the heap and the argument registers as they were.
    pub fn rule(&mut self, id: PredId, position: Position) -> Rc<Rule> {
        let clause = self.program[id].clauses.get(position);
        if let Some(rule) = clause.rule {
            return Rc::clone(rule);
        }
        let (term, has_body) = (clause.term.to_owned(), clause.has_body);
        let instance = std::mem::take(&mut self.scratch.variables);
        let rule = Rc::new(self.scoped(|m| {
            let clause = m.load(term.borrow());
            let [head, body] =
                clause.matches(atom::NECK).filter(|_| has_body).unwrap_or([clause, atom::TRUE.term()]);
            let expands = !m.program[id].properties.dynamic
                && !term.shared
                && term.cells.len() <= MAX_EXPANDED_CELLS
                && m.program.predicates.len() < MAX_PREDICATES / 2;
            Normaliser::new(m, id, head, body, expands && has_body).finish()
        }));
        self.scratch.variables = instance;
        if !self.program[id].properties.dynamic {
            // Native code outlives the clause, if its file is loaded again.
            term.borrow().visit_atoms(|name| self.atoms.pin(name));
        }
        if has_body {
            self.program[id].derived.relied_on = true;
            self.program[id].clauses.set_rule(position, Rc::clone(&rule));
        }
        rule
    }

    /// Whether a caller in `module` must name its module in the meta-arguments of `callee`.
    #[inline]
    pub fn passes_module(&self, module: Atom, callee: PredId) -> bool {
        let callee = &self.program[callee];
        !callee.properties.meta.is_empty()
            && (module != atom::USER
                || !(callee.properties.library || matches!(callee.module, atom::USER | atom::SYSTEM)))
    }

    /// `module:term`, unless the term names its module already.
    pub fn qualified(&mut self, module: Atom, term: Term) -> Term {
        match term.matches(atom::COLON) {
            Some([prefix, _]) if prefix.as_atom().is_some() => term,
            _ => self.structure(atom::COLON, &[module.term(), term]),
        }
    }
}

impl<'m> Normaliser<'m> {
    fn new(m: &'m mut Machine, predicate: PredId, head: Term, body: Term, expands: bool) -> Self {
        let mut occurrences = FxHashMap::default();
        if expands {
            visit_variables::<()>(&[head, body], |var| {
                *occurrences.entry(var).or_default() += 1;
                ControlFlow::Continue(())
            });
        }
        let head = head.arguments();
        let own_cut = m.new_var();
        let cuts_outside = m.program[predicate].cuts_outside();
        let cut = head.last().filter(|_| cuts_outside).map_or(own_cut, |last| last.deref());
        let work = vec![(body, m.program[predicate].module)];
        let (arguments, goals) = (head.to_vec(), Vec::new());
        Normaliser {
            m,
            predicate,
            head,
            own_cut,
            cut,
            occurrences,
            expands,
            arguments,
            goals,
            guard: 0,
            commits: false,
            has_plain_guard: false,
            work,
        }
    }

    fn finish(mut self) -> Rule {
        let mut revisits = crate::term::walk::Revisits::<Term>::default();
        while let Some((goal, module)) = self.work.pop() {
            let (module, goal) = self.m.strip_module(goal, module);
            match goal.matches(atom::COMMA) {
                // A cyclic conjunction has no end, so it is unfolded as it runs.
                Some(_) if revisits.seen(goal, ()).is_some() => self.interpreted(goal, module),
                Some([left, right]) => self.conjunction(left, right, module),
                None => self.goal(goal, module),
            }
        }
        self.arguments.insert(0, self.own_cut);
        let term = self.m.structure(atom::GOAL, &self.arguments);
        Rule {
            owner: self.m.owner(self.predicate),
            term: self.m.store(term),
            arity: self.head.len() as u32,
            goals: self.goals.into(),
            guard: self.guard as u32,
            commits: self.commits,
            has_plain_guard: self.has_plain_guard,
        }
    }

    pub fn emit(&mut self, predicate: PredId, arguments: &[Term]) {
        self.m.program[predicate].derived.relied_on = true;
        self.goals.push(Goal {
            predicate,
            start: self.arguments.len() as u32,
            arity: arguments.len() as u32,
        });
        self.arguments.extend(arguments);
        if arguments.last() == Some(&self.own_cut) {
            self.has_plain_guard = self.guard == 0 && predicate == self.m.engine.known.cut;
            (self.guard, self.commits) = (self.goals.len(), false);
        }
    }

    fn conjunction(&mut self, left: Term, right: Term, module: Atom) {
        if let Some([awaited]) = self.annotation(left, module, "wait_while_var") {
            return self.awaiting(awaited, right, module);
        }
        if let Some([awaited]) = self.annotation(left, module, "skip_while_var") {
            let [next, rest] = right.matches(atom::COMMA).unwrap_or([right, atom::TRUE.term()]);
            self.work.push((rest, module));
            return self.awaiting(awaited, next, module);
        }
        self.work.push((right, module));
        if self.m.repeats_rest(left, right, |var| self.occurrences.get(&var) == Some(&1)) {
            self.work.push((atom::SETTLE.term(), atom::SYSTEM));
        }
        self.work.push((left, module));
    }

    /// The arguments of `goal`, if it calls the system's own predicate of this name.
    fn annotation<const N: usize>(&mut self, goal: Term, module: Atom, name: &str) -> Option<[Term; N]> {
        let (actual, arguments) = goal.as_callable()?;
        let arguments = arguments.try_into().ok().filter(|_| self.m.atoms.text(actual) == name)?;
        let id = self.m.resolve(module, actual, N);
        self.m.is_systems(id).then_some(arguments)
    }

    fn awaiting(&mut self, awaited: Term, goal: Term, module: Atom) {
        if body::has_cut(goal) {
            // What holds a cut cannot be left behind, so all on its left runs first instead.
            self.work.extend([(goal, module), (atom::SETTLE.term(), atom::SYSTEM)]);
        } else {
            let goal = self.meta_argument(goal, MetaArgument::Goal(0), module, true);
            self.emit(self.m.engine.known.wait, &[awaited, goal]);
        }
    }

    fn goal(&mut self, goal: Term, module: Atom) {
        let known = self.m.engine.known;
        let (name, arguments) = match goal.as_callable() {
            Some((atom::COLON, [_, _])) | None => return self.unknown_goal(goal, module),
            Some((_, arguments)) if arguments.len() > MAX_PROCEDURE_ARITY => {
                return self.unknown_goal(goal, module);
            }
            Some((atom::THEN, [])) => return self.emit(known.cut, &[self.own_cut]),
            Some((atom::SOFT_CUT, [])) => {
                let soft_cut = self.m.resolve(atom::SYSTEM, atom::SOFT_CUT, 1);
                return self.emit(soft_cut, &[self.own_cut]);
            }
            Some(parts) => parts,
        };
        let id = self.m.resolve(module, name, arguments.len());
        match (self.m.operation(id), arguments) {
            (Operation::True, _) => {}
            (Operation::Control, []) => {
                self.emit(known.cut, &[self.cut]);
                self.commits = name == atom::COMMIT;
                self.m.program.linkage.has_commits |= self.commits;
            }
            (Operation::Control, &[left, right]) if name == atom::SEQUENCE => {
                self.work.extend([(right, module), (atom::SETTLE.term(), atom::SYSTEM), (left, module)]);
            }
            (Operation::Control, _) => self.construct(goal, goal, module),
            (Operation::Arithmetic(relation), &[left, right]) => self.arithmetic(id, relation, left, right),
            _ => match self.expands.then(|| self.m.as_construct(id, arguments)).flatten() {
                Some(construct) => self.construct(construct, goal, module),
                None => self.call(id, arguments, module),
            },
        }
    }

    /// A goal that is only known, or only found wrong, at run time.
    fn unknown_goal(&mut self, goal: Term, module: Atom) {
        self.call(self.m.engine.known.call, &[goal], module);
    }

    fn construct(&mut self, construct: Term, written: Term, module: Atom) {
        match self.expands.then(|| self.auxiliary(construct, written, module, true)).flatten() {
            Some((id, arguments)) => self.emit(id, &arguments),
            None => self.interpreted(construct, module),
        }
    }

    fn interpreted(&mut self, goal: Term, module: Atom) {
        let cut = if body::has_cut(goal) { self.cut } else { Term::int(0) };
        let goal = self.m.convert_body(goal);
        self.emit(self.m.engine.known.body, &[goal, module.term(), cut]);
    }

    fn arithmetic(&mut self, builtin: PredId, relation: Relation, left: Term, right: Term) {
        let Some((formula, arguments)) =
            self.expands.then(|| self.m.formula(relation, left, right)).flatten()
        else {
            let both = self.m.cons(left, right);
            let both = self.m.store(both);
            if self.m.mentions_volatile(&both) {
                self.emit(self.m.engine.known.settle, &[]);
            }
            return self.emit(builtin, &[left, right]);
        };
        let formula = Rc::new(formula);
        let id = self.m.program.linkage.formula_ids.get(&formula).copied().unwrap_or_else(|| {
            let id = self.m.unnamed_predicate(atom::SYSTEM, relation.name(), formula.arity);
            let linkage = &mut self.m.program.linkage;
            let index = linkage.formulas.len() as u32;
            linkage.linear.push(super::linear::Linear::of(&formula).map_or(Term::NIL, |linear| linear.0));
            linkage.formulas.push(Rc::clone(&formula));
            linkage.formula_ids.insert(formula, id);
            self.m.program[id].derived.operation = Operation::Formula(index);
            id
        });
        self.emit(id, &arguments);
    }

    fn call(&mut self, id: PredId, arguments: &[Term], module: Atom) {
        let mut arguments = arguments.to_vec();
        let (of_system, passes) = (self.m.is_systems(id), self.m.passes_module(module, id));
        let is_call = self.m.operation(id) == Operation::Call;
        for (index, argument) in arguments.iter_mut().enumerate() {
            let Some(&meta) = self.m.program[id].properties.meta.get(index) else { break };
            let meta = if is_call && self.m.program[id].arity == 1 { MetaArgument::Goal(0) } else { meta };
            if is_call && branches(*argument).is_some() && body::has_variable_goal(*argument) {
                // The variable may be a cut by the time of the call.
                *argument = self.m.qualified(module, *argument);
            } else if meta != MetaArgument::Plain && (of_system || passes) {
                *argument = self.meta_argument(*argument, meta, module, of_system);
            }
        }
        self.emit(id, &arguments);
    }

    /// Compiles a meta-argument if only the system will see it, and otherwise gives it its module.
    fn meta_argument(&mut self, argument: Term, meta: MetaArgument, module: Atom, of_system: bool) -> Term {
        if of_system
            && self.expands
            && let MetaArgument::Goal(extra) = meta
        {
            let is_construct = branches(argument).is_some() || argument.matches::<1>(atom::NOT).is_some();
            let closure = if extra == 0 && is_construct && body::is_body(argument) {
                self.auxiliary(argument, argument, module, false)
            } else {
                self.lambda(argument, extra as usize, module)
            };
            if let Some((id, mut arguments)) = closure {
                arguments.insert(0, Term::size(id.0 as usize));
                return self.m.structure(atom::CLOSURE, &arguments);
            }
        }
        let has_module = argument.is_var() && self.has_module(argument.deref());
        if has_module || of_system && module == atom::USER {
            argument
        } else {
            self.m.qualified(module, argument)
        }
    }

    /// Whether a variable was given its module by a caller. The library only passes its callers' goals on.
    pub fn has_module(&self, var: Term) -> bool {
        let properties = &self.m.program[self.predicate].properties;
        let is_meta = |(argument, meta): (&Term, &MetaArgument)| {
            argument.deref() == var && *meta != MetaArgument::Plain
        };
        properties.library || self.head.iter().zip(&properties.meta).any(is_meta)
    }
}

impl Machine {
    /// Whether a predicate is a built-in or the library's.
    pub fn is_systems(&self, id: PredId) -> bool {
        self.program[id].builtin.is_some() || self.program[id].properties.library
    }

    /// Whether `goal`, before `rest`, is there to make `rest` run again. Nothing may then run ahead of it,
    /// or the work would be done once and shared.
    pub fn repeats_rest(&self, goal: Term, rest: Term, is_void: impl Fn(Term) -> bool) -> bool {
        let Some((name, arguments)) = goal.as_callable() else { return false };
        match arguments {
            [_, _, count]
                if self.atoms.text(name) == "between" && count.is_var() && is_void(count.deref()) =>
            {
                true
            }
            [] if matches!(name, atom::CUT | atom::THEN | atom::SETTLE | atom::COMMIT) => false,
            // The goals of a negation are not a loop, though its clause ends in `fail`.
            _ if rest.matches(atom::COMMA).is_some_and(|[next, _]| next.deref() == atom::THEN.term()) => {
                false
            }
            _ => body::ends_in_fail(rest) && !body::has_cut(rest) && !body::share_variables(&[rest], &[goal]),
        }
    }
}
