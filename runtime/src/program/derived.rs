//! What the engine and the compiler work out from the clauses, and dropping it when they change.

use super::PredId;
use super::analysis::Class;
use super::formula::{Formula, Relation};
use super::rule::Rule;
use crate::term::Stored;
use crate::{Machine, Term, atom};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A test of one term's principal functor.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Integer,
    Float,
    Number,
    Atomic,
    Compound,
    Callable,
}

/// What a call does, as far as the engine and the compiler need to know.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Operation {
    #[default]
    Clauses,
    /// An index into [`Linkage::formulas`].
    Formula(u32),
    /// A built-in that is none of those below.
    Builtin,
    True,
    Fail,
    Unify,
    NotUnify,
    Identical,
    NotIdentical,
    /// A comparison in the standard order of terms.
    Order(Relation),
    Compare,
    Type(TypeTest),
    /// `is/2` or a comparison, on expressions that are built at run time.
    Arithmetic(Relation),
    Functor,
    Arg,
    Dif,
    /// `'$integer'/1`, which waits for an integer.
    Integer,
    /// `'$bad_output'/1`.
    BadOutput,
    Cut,
    /// `'$settle'/0`: a barrier that does nothing else.
    Settle,
    /// `call/N`.
    Call,
    /// `'$body'/3`, which runs a body that has not been made a rule.
    Body,
    /// A control construct that was called as a predicate.
    Control,
    /// `'$await'/2`, behind `wait_while_var/1` and `skip_while_var/1`.
    Await,
    /// `'$resume'/2`, the way back into the tree from a goal that ran depth first.
    Resume,
}

/// How a predicate's clauses are run.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Tier {
    #[default]
    Undecided,
    Native,
    Data,
}

/// A predicate that stands for a control construct in another's clause.
#[derive(Serialize, Deserialize)]
pub struct Auxiliary {
    /// The predicate that the user wrote.
    pub owner: PredId,
    /// Whether `!` in its clauses cuts to its last argument, the cut variable of the clause it came from.
    pub cuts_outside: bool,
    /// `Head-Construct`, to show a goal as it was written.
    pub source: Stored,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Derived {
    pub operation: Operation,
    pub auxiliary: Option<Box<Auxiliary>>,
    pub class: Option<Class>,
    /// Whether a rule, a class or native code depends on this predicate.
    pub relied_on: bool,
    #[serde(skip)]
    pub tier: Tier,
    /// `None` until it has been asked for.
    #[serde(skip)]
    pub outline: Option<Option<Box<super::outline::Outline>>>,
    /// Whether it was defined in the image that the machine started from.
    #[serde(skip)]
    pub is_built: bool,
}

/// A place in native code where the runtime may have to take over.
#[derive(Debug, Serialize, Deserialize)]
pub struct Site {
    /// An index into [`Linkage::rules`].
    pub rule: u32,
    /// The next goal to run.
    pub goal: u32,
    /// Each live variable and where it is: in that slot of the frame, or in that argument register.
    pub variables: Box<[(u32, u32)]>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Linkage {
    pub formulas: Vec<Rc<Formula>>,
    #[serde(skip)]
    pub formula_ids: FxHashMap<Rc<Formula>, PredId>,
    /// The rules that native code was made from.
    pub rules: Vec<Rc<Rule>>,
    pub sites: Vec<Site>,
    /// The ground terms in the constants area, in order.
    pub constants: Vec<Stored>,
    /// The dynamic predicates that classes take to hold nothing but facts.
    pub assumed_facts: Vec<PredId>,
    /// Whether any rule has `commit/0`.
    pub has_commits: bool,
    /// For each formula, its [linear form](super::linear::Linear) or `[]`.
    pub linear: Vec<Term>,
    /// Whether the program names `setarg/3` or `nb_setarg/3`, once that has been looked for.
    pub mutation: Option<Mutation>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
pub enum Mutation {
    None,
    /// Ground terms cannot be shared between calls.
    Backtrackable,
    /// Nor can work be shared between alternatives.
    Permanent,
}

/// The built-ins that the engine calls by itself.
#[derive(Clone, Copy)]
pub struct Known {
    pub unify: PredId,
    pub fail: PredId,
    pub cut: PredId,
    pub settle: PredId,
    pub call: PredId,
    pub body: PredId,
    pub wait: PredId,
    pub resume: PredId,
}

impl Default for Known {
    fn default() -> Known {
        let id = PredId(0);
        Known { unify: id, fail: id, cut: id, settle: id, call: id, body: id, wait: id, resume: id }
    }
}

fn operation_of(name: &str, arity: usize) -> Operation {
    match (name, arity) {
        ("true" | "otherwise", 0) => Operation::True,
        ("fail" | "false", 0) => Operation::Fail,
        ("=", 2) => Operation::Unify,
        ("\\=", 2) => Operation::NotUnify,
        ("==", 2) => Operation::Identical,
        ("\\==", 2) => Operation::NotIdentical,
        ("@<", 2) => Operation::Order(Relation::Less),
        ("@>", 2) => Operation::Order(Relation::Greater),
        ("@=<", 2) => Operation::Order(Relation::LessOrEqual),
        ("@>=", 2) => Operation::Order(Relation::GreaterOrEqual),
        ("compare", 3) => Operation::Compare,
        ("var", 1) => Operation::Type(TypeTest::Var),
        ("nonvar", 1) => Operation::Type(TypeTest::Nonvar),
        ("atom", 1) => Operation::Type(TypeTest::Atom),
        ("integer", 1) => Operation::Type(TypeTest::Integer),
        ("float", 1) => Operation::Type(TypeTest::Float),
        ("number", 1) => Operation::Type(TypeTest::Number),
        ("atomic", 1) => Operation::Type(TypeTest::Atomic),
        ("compound", 1) => Operation::Type(TypeTest::Compound),
        ("callable", 1) => Operation::Type(TypeTest::Callable),
        ("is", 2) => Operation::Arithmetic(Relation::Is),
        ("=:=", 2) => Operation::Arithmetic(Relation::Equal),
        ("=\\=", 2) => Operation::Arithmetic(Relation::NotEqual),
        ("<", 2) => Operation::Arithmetic(Relation::Less),
        (">", 2) => Operation::Arithmetic(Relation::Greater),
        ("=<", 2) => Operation::Arithmetic(Relation::LessOrEqual),
        (">=", 2) => Operation::Arithmetic(Relation::GreaterOrEqual),
        ("functor", 3) => Operation::Functor,
        ("arg", 3) => Operation::Arg,
        ("dif", 2) => Operation::Dif,
        ("$integer", 1) => Operation::Integer,
        ("$bad_output", 1) => Operation::BadOutput,
        ("$cut", 1) => Operation::Cut,
        ("$settle", 0) => Operation::Settle,
        ("call", _) => Operation::Call,
        ("$body", 3) => Operation::Body,
        ("," | ";" | "|" | "->" | "*->" | "&&", 2) | ("!" | "commit", 0) => Operation::Control,
        ("$await", 2) => Operation::Await,
        ("$resume", 2) => Operation::Resume,
        _ => Operation::Builtin,
    }
}

impl Machine {
    /// Gives each built-in its operation.
    pub(crate) fn classify_builtins(&mut self) {
        for id in self.program.ids() {
            let Some(builtin) = self.program[id].builtin else { continue };
            let operation = operation_of(self.atoms.text(self.program[id].name), builtin.arity);
            self.program[id].derived.operation = operation;
            let known = &mut self.engine.known;
            match (operation, builtin.arity) {
                (Operation::Unify, _) => known.unify = id,
                (Operation::Fail, _) if builtin.signature == "fail" => known.fail = id,
                (Operation::Cut, _) => known.cut = id,
                (Operation::Settle, _) => known.settle = id,
                (Operation::Call, 1) => known.call = id,
                (Operation::Body, _) => known.body = id,
                (Operation::Await, _) => known.wait = id,
                (Operation::Resume, _) => known.resume = id,
                _ => {}
            }
        }
    }

    #[inline(always)]
    pub fn operation(&self, id: PredId) -> Operation {
        self.program[id].derived.operation
    }

    /// The formula with this index. Formulas are never dropped, so it lasts as long as the machine.
    #[inline(always)]
    pub fn formula_at(&self, index: u32) -> &'static Formula {
        // SAFETY: the table only grows, and each formula has an allocation of its own.
        unsafe { &*Rc::as_ptr(&self.program.linkage.formulas[index as usize]) }
    }

    /// The predicate that the user wrote, for one that may be auxiliary.
    pub fn owner(&self, id: PredId) -> PredId {
        self.program[id].derived.auxiliary.as_ref().map_or(id, |auxiliary| auxiliary.owner)
    }

    /// A call as the user would have written it.
    pub fn source_goal(&mut self, id: PredId, arguments: &[Term]) -> Term {
        if let Operation::Formula(index) = self.operation(id) {
            return self.formula_goal(self.formula_at(index), arguments);
        }
        let Some(auxiliary) = &self.program[id].derived.auxiliary else {
            return match self.operation(id) {
                Operation::Cut => atom::CUT.term(),
                Operation::Body => arguments[0],
                Operation::Await => self.annotated_goal(arguments[0], arguments[1]),
                _ => self.structure(self.program[id].name, arguments),
            };
        };
        let source = auxiliary.source.clone();
        let source = source.borrow();
        let [head, construct] = [0, 1].map(|index| source.arguments(source.root())[index]);
        self.clear_variables(source.variables as usize);
        // The head's arguments are distinct variables, so this binds nothing.
        self.unify_stored(source, source.arguments(head), arguments);
        self.instantiate(source, construct)
    }

    fn annotated_goal(&mut self, awaited: Term, closure: Term) -> Term {
        let is_auxiliary = closure.as_callable().is_some_and(|(name, _)| name == atom::CLOSURE);
        let goal = match is_auxiliary.then(|| self.callee(atom::USER, closure, 0)).flatten() {
            Some((id, arguments)) => self.source_goal(id, arguments),
            None => closure,
        };
        let name = self.atoms.intern("wait_while_var");
        let annotation = self.structure(name, &[awaited]);
        self.structure(atom::COMMA, &[annotation, goal])
    }

    /// Call this before changing a static predicate's clauses or any predicate's properties, and before
    /// hiding a predicate behind another of its name. It drops whatever was compiled or inferred from it,
    /// and costs nothing if nothing was. Asserting and retracting dynamic clauses needs no call.
    pub fn program_changed(&mut self, predicate: PredId) {
        self.forget_callees();
        if !self.program[predicate].properties.library {
            self.program.linkage.mutation = None;
        }
        if !self.program[predicate].derived.relied_on {
            return;
        }
        self.forget_classes();
        self.program[predicate].derived.outline = None;
        if !self.program[predicate].is_defined() && self.program[predicate].derived.tier != Tier::Native {
            // Calls reach an undefined predicate through the entry table, so they need no change.
            self.program[predicate].derived.tier = Tier::Undecided;
            return;
        }
        // An executable cannot compile again, and its code assumes nothing of what came later.
        let is_executable = self.program[self.engine.known.call].derived.is_built;
        let keeps_code = is_executable && !self.program[predicate].derived.is_built;
        self.engine.code_is_stale |= !keeps_code;
        for id in self.program.ids() {
            let predicate = &mut self.program[id];
            if keeps_code && predicate.derived.is_built && !predicate.properties.dynamic {
                continue;
            }
            predicate.derived.relied_on &= keeps_code;
            (predicate.derived.tier, predicate.derived.outline) = (Tier::Undecided, None);
            predicate.clauses.clear_rules();
            self.reset_entry(id);
        }
    }

    /// How far the program changes terms in place.
    pub fn mutation(&mut self) -> Mutation {
        if let Some(mutation) = self.program.linkage.mutation {
            return mutation;
        }
        let [setarg, nb_setarg] = ["setarg", "nb_setarg"].map(|name| self.atoms.find(name));
        let mut mutation = Mutation::None;
        for id in self.program.ids() {
            if self.program[id].properties.library || !self.program[id].clauses.has_bodies() {
                continue;
            }
            for position in self.positions(id) {
                self.program[id].clauses.get(position).term.visit_atoms(|name| {
                    if Some(name) == nb_setarg {
                        mutation = Mutation::Permanent;
                    } else if Some(name) == setarg {
                        mutation = mutation.max(Mutation::Backtrackable);
                    }
                });
            }
        }
        self.program.linkage.mutation = Some(mutation);
        mutation
    }
}
