//! From the intermediate form to Cranelift functions.
//!
//! Code is in continuation-passing style. A predicate becomes a function for each of its selectors, and
//! one for the rest of a clause after each call. Every function ends in a tail call, takes the heap's top
//! and the first arguments as parameters, and finds the machine's other registers through the pinned one.

pub mod ahead;
mod arithmetic;
mod body;
mod builder;
mod builtins;
mod choice;
mod floats;
pub mod formula;
mod unify;

use super::backend::describe;
use super::ir::{Procedure, SelectorId};
use super::print;
use andor_runtime::Machine;
use andor_runtime::memory::REGISTER_ARGUMENTS;
use andor_runtime::program::PredId;
use andor_runtime::program::derived::Site;
use builder::Emitter;
use cranelift_codegen::ir::{AbiParam, Function, Signature, UserFuncName, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Linkage, Module};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// That of a function which takes the heap's top and this many arguments, or with `None` nothing.
fn signature(arity: Option<usize>) -> Signature {
    let mut signature = Signature::new(CallConv::Tail);
    signature.params =
        vec![AbiParam::new(types::I64); arity.map_or(0, |arity| 1 + arity.min(REGISTER_ARGUMENTS))];
    signature
}

/// The functions that a module has for predicates.
#[derive(Default)]
pub struct Symbols {
    pub entries: FxHashMap<PredId, FuncId>,
    /// Whether a predicate with no entry here will never get one.
    pub is_whole_program: bool,
}

impl Symbols {
    pub fn declare_entry(
        &mut self,
        module: &mut dyn Module,
        m: &Machine,
        id: PredId,
    ) -> Result<FuncId, String> {
        let function = self.declare(module, || print::symbol(m, id), m.program[id].arity)?;
        self.entries.insert(id, function);
        Ok(function)
    }

    fn declare(
        &self,
        module: &mut dyn Module,
        name: impl FnOnce() -> String,
        arity: usize,
    ) -> Result<FuncId, String> {
        let signature = signature(Some(arity));
        if !self.is_whole_program {
            return module.declare_anonymous_function(&signature).map_err(describe);
        }
        let mut name = name();
        while module.get_name(&name).is_some() {
            name.push('\'');
        }
        module.declare_function(&name, Linkage::Local, &signature).map_err(describe)
    }
}

#[derive(Default)]
pub struct Emitted {
    pub functions: Vec<(FuncId, Function)>,
    /// Each continuation, with its site.
    pub continuations: Vec<(u32, FuncId)>,
    pub ahead: Option<FuncId>,
}

/// One function of a predicate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Selector(SelectorId),
    /// The code for use inside the tree.
    Ahead,
    /// A clause from this goal on.
    Continuation {
        clause: usize,
        goal: usize,
    },
}

/// What the functions of one predicate share. Each is emitted only once another has referred to it.
struct Unit<'a> {
    module: &'a mut dyn Module,
    m: &'a mut Machine,
    symbols: &'a Symbols,
    procedure: &'a Procedure,
    functions: FxHashMap<Part, FuncId>,
    wanted: Vec<(Part, FuncId)>,
    /// Each clause's index among the machine's rules.
    rules: FxHashMap<usize, u32>,
    /// The sites at which the interpreter takes over, by clause and goal.
    exits: FxHashMap<(usize, usize), u32>,
    error: Option<String>,
}

impl<'a> Unit<'a> {
    fn new(
        module: &'a mut dyn Module,
        m: &'a mut Machine,
        symbols: &'a Symbols,
        procedure: &'a Procedure,
    ) -> Self {
        let (functions, wanted, rules, exits) = Default::default();
        Unit { module, m, symbols, procedure, functions, wanted, rules, exits, error: None }
    }

    fn arity(&self, part: Part) -> usize {
        if matches!(part, Part::Continuation { .. }) { 0 } else { self.procedure.arity }
    }

    fn function(&mut self, part: Part) -> FuncId {
        if let Some(&function) = self.functions.get(&part) {
            return function;
        }
        let arity = self.arity(part);
        let name = || match (print::symbol(self.m, self.procedure.predicate), part) {
            (name, Part::Ahead) => format!("{name}.ahead"),
            (name, Part::Selector(number)) => format!("{name}.selector{number}"),
            (name, Part::Continuation { clause, goal }) => {
                format!("{name}.clause{}.goal{}", clause + 1, goal + 1)
            }
        };
        match self.symbols.declare(self.module, name, arity) {
            Ok(function) => {
                self.functions.insert(part, function);
                self.wanted.push((part, function));
                function
            }
            Err(error) => {
                self.error = Some(error);
                FuncId::from_u32(0)
            }
        }
    }

    /// Tells the runtime where the live variables are before a goal.
    fn site(&mut self, clause: usize, goal: usize, mut place: impl FnMut(usize) -> usize) -> u32 {
        let (source, linkage) = (&self.procedure.clauses[clause], &mut self.m.program.linkage);
        let rule = *self.rules.entry(clause).or_insert_with(|| {
            linkage.rules.push(Rc::clone(&source.rule));
            linkage.rules.len() as u32 - 1
        });
        let variables =
            source.live_at(goal).map(|variable| (variable as u32, place(variable) as u32)).collect();
        linkage.sites.push(Site { rule, goal: goal as u32, variables });
        linkage.sites.len() as u32 - 1
    }
}

/// Which of a predicate's code is wanted.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// The entry, which must have been declared, and all that it leads to.
    pub sequential: bool,
    pub ahead: bool,
}

pub fn procedure(
    module: &mut dyn Module,
    m: &mut Machine,
    symbols: &Symbols,
    procedure: &Procedure,
    wanted: Wanted,
) -> Result<Emitted, String> {
    let entry =
        Vec::from_iter(wanted.sequential.then(|| (Part::Selector(0), symbols.entries[&procedure.predicate])));
    let has_ahead = wanted.ahead && ahead::is_worthwhile(m, procedure.predicate, &procedure.clauses);
    let functions = entry.iter().copied().collect();
    let mut unit = Unit { functions, wanted: entry, ..Unit::new(module, m, symbols, procedure) };
    let ahead = has_ahead.then(|| unit.function(Part::Ahead));
    let (mut emitted, mut context) = (Emitted { ahead, ..Emitted::default() }, FunctionBuilderContext::new());
    while let Some((part, id)) = unit.wanted.pop() {
        let name = UserFuncName::user(0, id.as_u32());
        let mut function = Function::with_name_signature(name, signature(Some(unit.arity(part))));
        let mut emitter = Emitter::new(&mut unit, &mut function, &mut context);
        match part {
            Part::Selector(number) => emitter.selector(number),
            Part::Ahead => emitter.ahead(),
            Part::Continuation { clause, goal } => {
                emitted.continuations.push((emitter.continuation(clause, goal), id))
            }
        }
        emitter.finish();
        emitted.functions.push((id, function));
    }
    unit.error.map_or(Ok(emitted), Err)
}
