//! Classing predicates as pure, sensitive or effects.
//!
//! A predicate's class is the worst of what its clauses may call, found as a least fixed point. One that
//! calls its own arguments lists them, and each call to it is classed once those closures are known.

use super::PredId;
use super::body::{self, branches};
use super::derived::Operation;
use super::rule::Rule;
use crate::builtins::Kind;
use crate::database::Position;
use crate::{Atom, Machine, Term, atom};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default, Serialize, Deserialize)]
pub enum Purity {
    /// May run early, or stay suspended while goals on its right run.
    #[default]
    Pure,
    /// Must see every binding from its left and none from its right.
    Sensitive,
    /// Never left suspended.
    Effect,
}

/// The class of one call.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub struct CallClass {
    pub purity: Purity,
    /// Whether it may read dynamic facts.
    pub reads_database: bool,
}

impl CallClass {
    const EFFECT: CallClass = CallClass { purity: Purity::Effect, reads_database: false };

    fn of(purity: Purity) -> CallClass {
        CallClass { purity, reads_database: false }
    }

    fn include(&mut self, other: CallClass) {
        self.purity = self.purity.max(other.purity);
        self.reads_database |= other.reads_database;
    }
}

#[derive(Clone, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub struct Class {
    /// The class of a call, if its closures are pure.
    pub own: CallClass,
    /// Each argument that it calls, and with how many more arguments.
    pub closures: Vec<(u16, u8)>,
    /// Whether it collects a goal's answers. Its clauses have effects, but none that can be seen outside,
    /// so it runs whole or not at all.
    pub collects: bool,
}

/// A goal that makes its predicate less than pure.
pub struct Obstacle {
    pub position: Position,
    /// The clause's predicate: the one that was asked about, or one of its control constructs.
    pub within: PredId,
    pub callee: PredId,
    pub purity: Purity,
}

/// How deep closures within closures are followed.
const MAX_NESTING: u32 = 24;

/// One round of classing, which uses the classes found so far.
#[derive(Default)]
struct Round {
    /// The predicates that were met and have no class yet.
    missing: Vec<PredId>,
    /// The head arguments of the rule being classed.
    head: Vec<Term>,
    closures: Vec<(u16, u8)>,
}

impl Machine {
    pub fn class_of(&mut self, id: PredId) -> &Class {
        if self.program[id].derived.class.is_none() {
            self.analyse(vec![id]);
        }
        self.program[id].derived.class.get_or_insert_default()
    }

    /// The class of a call whose arguments are known.
    #[inline]
    pub fn class_of_call(&mut self, id: PredId, arguments: &[Term]) -> CallClass {
        match &self.program[id].derived.class {
            Some(class) if class.closures.is_empty() => class.own,
            _ => self.class_with_closures(id, arguments),
        }
    }

    fn class_with_closures(&mut self, id: PredId, arguments: &[Term]) -> CallClass {
        loop {
            let mut round = Round::default();
            let class = self.call_class(id, arguments, atom::USER, 0, &mut round);
            if round.missing.is_empty() {
                return class;
            }
            self.analyse(round.missing);
        }
    }

    pub(crate) fn forget_classes(&mut self) {
        self.program.linkage.assumed_facts.clear();
        for predicate in &mut self.program.predicates {
            predicate.derived.class = None;
        }
    }

    /// Drops the classes if a rule has been asserted where they assumed facts.
    pub(crate) fn check_assumed_facts(&mut self) {
        if self.program.linkage.assumed_facts.iter().any(|&id| self.program[id].clauses.has_bodies()) {
            self.forget_classes();
        }
    }

    /// The rules of the clauses that have bodies.
    pub fn rules(&mut self, id: PredId) -> Vec<(Position, Rc<Rule>)> {
        let mut positions =
            if self.program[id].clauses.has_bodies() { self.positions(id) } else { Vec::new() };
        positions.retain(|&position| self.program[id].clauses.get(position).has_body);
        positions.into_iter().map(|position| (position, self.rule(id, position))).collect()
    }

    fn analyse(&mut self, roots: Vec<PredId>) {
        let instance = std::mem::take(&mut self.scratch.variables);
        let mut round = Round { missing: roots, ..Round::default() };
        let mut members = Vec::new();
        let mut changed = true;
        while changed || !round.missing.is_empty() {
            while let Some(id) = round.missing.pop() {
                if self.program[id].derived.class.is_some() {
                    continue;
                }
                let declared = self.declared_class(id);
                if declared.is_none() {
                    let rules = self.rules(id);
                    round
                        .missing
                        .extend(rules.iter().flat_map(|(_, rule)| &rule.goals).map(|goal| goal.predicate));
                    members.push((id, rules));
                }
                let derived = &mut self.program[id].derived;
                (derived.class, derived.relied_on) = (Some(declared.unwrap_or_default()), true);
            }
            changed = false;
            // Callees come after their callers, so going backwards takes few passes.
            for (id, rules) in members.iter().rev() {
                let mut class = self.program[*id].derived.class.clone().unwrap_or_default();
                round.closures = std::mem::take(&mut class.closures);
                for (_, rule) in rules {
                    self.class_goals(rule, &mut round, |_, goal| class.own.include(goal));
                }
                class.closures = std::mem::take(&mut round.closures);
                if self.program[*id].derived.class.as_ref() != Some(&class) {
                    self.program[*id].derived.class = Some(class);
                    changed = true;
                }
            }
        }
        self.scratch.variables = instance;
    }

    /// The class of a predicate, if it does not depend on its clauses.
    fn declared_class(&mut self, id: PredId) -> Option<Class> {
        let predicate = &self.program[id];
        let plain = |purity| Some(Class { own: CallClass::of(purity), ..Class::default() });
        let calling = |purity, index, extra: usize, collects| {
            Some(Class { own: CallClass::of(purity), closures: vec![(index, extra as u8)], collects })
        };
        match (predicate.derived.operation, predicate.builtin.map(|builtin| builtin.kind)) {
            (Operation::Call, _) => calling(Purity::Pure, 0, predicate.arity - 1, false),
            (Operation::Body, _) => calling(Purity::Pure, 0, 0, false),
            (Operation::Await, _) => calling(Purity::Pure, 1, 0, false),
            (Operation::Cut, _) => plain(Purity::Sensitive),
            // Other pure built-ins check or convert their outputs, so they too could tell a binding from
            // their right.
            (Operation::Builtin, Some(Kind::Pure)) if predicate.builtin?.signature.starts_with('$') => {
                plain(Purity::Pure)
            }
            (Operation::Builtin, Some(Kind::Pure)) | (_, Some(Kind::Sensitive)) => plain(Purity::Sensitive),
            (Operation::Formula(_), _) | (_, Some(Kind::Pure)) => plain(Purity::Pure),
            (_, Some(Kind::Effect | Kind::Choice)) => plain(Purity::Effect),
            _ if !predicate.is_defined() => plain(Purity::Effect),
            _ if predicate.properties.dynamic && predicate.clauses.has_bodies() => plain(Purity::Effect),
            _ if predicate.properties.dynamic => {
                self.program.linkage.assumed_facts.push(id);
                Some(Class {
                    own: CallClass { purity: Purity::Pure, reads_database: true },
                    ..Class::default()
                })
            }
            _ if predicate.properties.logical => plain(Purity::Pure),
            _ if predicate.properties.library && predicate.derived.auxiliary.is_none() => {
                match (self.atoms.text(predicate.name), predicate.arity) {
                    ("findall", 3 | 4) | ("bagof" | "setof" | "aggregate_all" | "aggregate", 3) => {
                        calling(Purity::Sensitive, 1, 0, true)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Calls `visit` with the callee and the class of each goal of a rule.
    fn class_goals(&mut self, rule: &Rule, round: &mut Round, mut visit: impl FnMut(PredId, CallClass)) {
        let calls_closures = rule.goals.iter().any(|goal| {
            self.program[goal.predicate]
                .derived
                .class
                .as_ref()
                .is_some_and(|class| !class.closures.is_empty())
        });
        self.scoped(|m| {
            let arguments = if calls_closures { &m.load(rule.term.borrow()).arguments()[1..] } else { &[] };
            round.head =
                arguments.iter().take(rule.arity as usize).map(|argument| argument.deref()).collect();
            for goal in &rule.goals {
                let own = arguments
                    .get(goal.start as usize..(goal.start + goal.arity) as usize)
                    .unwrap_or_default();
                visit(goal.predicate, m.call_class(goal.predicate, own, atom::USER, 0, round));
            }
        });
    }

    fn call_class(
        &mut self,
        id: PredId,
        arguments: &[Term],
        module: Atom,
        depth: u32,
        round: &mut Round,
    ) -> CallClass {
        let Some(class) = &self.program[id].derived.class else {
            round.missing.push(id);
            return CallClass::default();
        };
        let mut result = class.own;
        let module = match (self.operation(id), arguments) {
            (Operation::Body, [_, module, _]) => module.as_atom().unwrap_or(atom::USER),
            _ => module,
        };
        for (index, extra) in class.closures.clone() {
            let Some(&closure) = arguments.get(index as usize) else { return CallClass::EFFECT };
            let class = self.closure_class(closure, extra, module, depth, round);
            // A cut in a body that is run as a term needs its choice point from the start. Only a shallow
            // body gets as far as this search, which would otherwise be repeated at each of its levels.
            let cuts = class.purity != Purity::Effect && extra == 0 && body::has_cut(closure);
            result.include(if cuts { CallClass::EFFECT } else { class });
        }
        result
    }

    fn closure_class(
        &mut self,
        closure: Term,
        extra: u8,
        module: Atom,
        depth: u32,
        round: &mut Round,
    ) -> CallClass {
        let (module, closure) = self.strip_module(closure, module);
        if depth > MAX_NESTING {
            return CallClass::EFFECT;
        }
        if closure.is_var() {
            let Some(index) = round.head.iter().position(|&argument| argument == closure) else {
                return CallClass::EFFECT;
            };
            if !round.closures.contains(&(index as u16, extra)) {
                round.closures.push((index as u16, extra));
            }
            return CallClass::default();
        }
        if extra == 0 {
            if let Some([_, goal]) = closure.matches(atom::CARET) {
                return self.closure_class(goal, 0, module, depth + 1, round);
            }
            if let Some([left, right]) = branches(closure) {
                let mut class = CallClass::of(match closure.cell(0).name() {
                    atom::ARROW => Purity::Sensitive,
                    atom::SOFT_ARROW | atom::SEQUENCE => return CallClass::EFFECT,
                    _ if self.repeats_in_body(closure) => return CallClass::EFFECT,
                    _ => Purity::Pure,
                });
                for part in [left, right] {
                    if class.purity != Purity::Effect {
                        class.include(self.closure_class(part, 0, module, depth + 1, round));
                    }
                }
                return class;
            }
        }
        match self.callee(module, closure, extra as usize) {
            Some((id, arguments)) => self.call_class(id, arguments, module, depth + 1, round),
            None => CallClass::EFFECT,
        }
    }

    /// The predicates that the clauses of `id` call, through their control constructs and known closures.
    pub fn callees(&mut self, id: PredId) -> Vec<PredId> {
        let mut callees = Vec::new();
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            for callee in self.direct_callees(id) {
                match &self.program[callee].derived {
                    derived if derived.auxiliary.is_some() => work.push(callee),
                    derived
                        if matches!(derived.operation, Operation::Formula(_))
                            || callees.contains(&callee) => {}
                    _ => callees.push(callee),
                }
            }
        }
        callees
    }

    /// The predicates that the rules of `id` call, or pass as closures.
    pub fn direct_callees(&mut self, id: PredId) -> Vec<PredId> {
        let mut callees = Vec::new();
        for (_, rule) in self.rules(id) {
            callees.extend(rule.goals.iter().map(|goal| goal.predicate));
            let takes_closures = |m: &Machine, id: PredId| {
                m.program[id].derived.auxiliary.is_none() && !m.program[id].properties.meta.is_empty()
            };
            if !rule.goals.iter().any(|goal| takes_closures(self, goal.predicate)) {
                continue;
            }
            self.scoped(|m| {
                let arguments = &m.load(rule.term.borrow()).arguments()[1..];
                let own = |goal: &super::rule::Goal| &arguments[goal.start as usize..][..goal.arity as usize];
                let mut calls: Vec<_> =
                    rule.goals.iter().map(|goal| (goal.predicate, own(goal), atom::USER, 0)).collect();
                while let Some((id, arguments, module, depth)) = calls.pop() {
                    for (index, &argument) in arguments.iter().enumerate().filter(|_| depth < MAX_NESTING) {
                        let extra = match (m.operation(id), m.program[id].properties.meta.get(index)) {
                            (Operation::Call, _) if index == 0 => m.program[id].arity - 1,
                            (Operation::Await, _) if index == 1 => 0,
                            (_, Some(&super::MetaArgument::Goal(extra))) => extra as usize,
                            _ => continue,
                        };
                        let (module, closure) = m.strip_module(argument, module);
                        if let Some((callee, arguments)) = m.callee(module, closure, extra) {
                            callees.push(callee);
                            calls.push((callee, arguments, module, depth + 1));
                        }
                    }
                }
            });
        }
        callees
    }

    /// The goals that make `id` less than pure, in the order of its clauses.
    pub fn obstacles(&mut self, id: PredId) -> Vec<Obstacle> {
        self.class_of(id);
        let mut obstacles = Vec::new();
        for (position, rule) in self.rules(id) {
            let mut work = vec![(id, rule)];
            while let Some((within, rule)) = work.pop() {
                let mut impure = Vec::new();
                self.class_goals(&rule, &mut Round::default(), |callee, class| {
                    impure.extend((class.purity > Purity::Pure).then_some((callee, class.purity)));
                });
                for (callee, purity) in impure {
                    if self.program[callee].derived.auxiliary.is_some() {
                        work.extend(self.rules(callee).into_iter().rev().map(|(_, rule)| (callee, rule)));
                    } else {
                        obstacles.push(Obstacle { position, within, callee, purity });
                    }
                }
            }
        }
        obstacles
    }
}
