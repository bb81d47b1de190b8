//! Compiling each predicate into memory when it is first called.

use super::backend::{self, describe};
use super::emit::{self, Emitted, Symbols, Wanted};
use andor_runtime::Machine;
use andor_runtime::engine::Compiler;
use andor_runtime::program::PredId;
use andor_runtime::program::derived::{Operation, Tier};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

/// The addresses reserved for code. When they are used up, further predicates are interpreted.
const CODE_BYTES: usize = 1 << 30;

/// From now on, the machine compiles each static predicate when it is first called. Tests that run much
/// code only once set `ANDOR_INTERPRET=1`, which leaves it all to the interpreter.
pub fn attach_jit(machine: &mut Machine) {
    if std::env::var_os("ANDOR_INTERPRET").is_none_or(|value| value != "1") {
        machine.set_compiler(Box::new(Jit::default()));
    }
}

#[derive(Default)]
struct Jit {
    /// Made on first use, and dropped from here if it fails.
    module: Option<JITModule>,
    /// A module that has failed. Its code may still be running.
    failed: Option<JITModule>,
    symbols: Symbols,
}

fn new_module() -> Result<JITModule, String> {
    let mut builder = JITBuilder::with_isa(backend::target(false)?, default_libcall_names());
    builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(CODE_BYTES).map_err(describe)?));
    Ok(JITModule::new(builder))
}

impl Jit {
    fn try_compile(&mut self, m: &mut Machine, id: PredId, wanted: Wanted) -> Result<(), String> {
        let procedure = super::procedure(m, id);
        if procedure.is_none() && !matches!(m.operation(id), Operation::Formula(_)) {
            return Ok(());
        }
        let module = match &mut self.module {
            Some(module) => module,
            empty => empty.insert(new_module()?),
        };
        let (entry, emitted) = if let Some(procedure) = procedure {
            // Only code that is current may be called directly.
            for goal in procedure.clauses.iter().flat_map(|clause| &clause.goals) {
                if m.program[goal.predicate].derived.tier != Tier::Native {
                    self.symbols.entries.remove(&goal.predicate);
                }
            }
            let entry = wanted.sequential.then(|| self.symbols.declare_entry(module, m, id)).transpose()?;
            (entry, emit::procedure(module, m, &self.symbols, &procedure, wanted)?)
        } else {
            let function = emit::formula::function(module, m, id)?;
            let ahead = function.as_ref().map(|function| function.0);
            (None, Emitted { ahead, functions: Vec::from_iter(function), continuations: Vec::new() })
        };
        for function in backend::compile(module.isa(), emitted.functions, false)? {
            function.define(module)?;
        }
        module.finalize_definitions().map_err(describe)?;
        for (site, function) in emitted.continuations {
            m.link_continuation(site, module.get_finalized_function(function));
        }
        // SAFETY: the code was made for this predicate just now, and the machine owns the module.
        unsafe {
            entry.into_iter().for_each(|entry| m.link_entry(id, module.get_finalized_function(entry)));
            emitted
                .ahead
                .into_iter()
                .for_each(|ahead| m.link_ahead(id, module.get_finalized_function(ahead)));
        }
        Ok(())
    }
}

impl Compiler for Jit {
    fn compile(&mut self, machine: &mut Machine, predicate: PredId) {
        self.compile_parts(machine, predicate, Wanted { sequential: true, ahead: false });
    }

    fn compile_ahead(&mut self, machine: &mut Machine, predicate: PredId) {
        self.compile_parts(machine, predicate, Wanted { sequential: false, ahead: true });
    }
}

impl Jit {
    fn compile_parts(&mut self, machine: &mut Machine, predicate: PredId, wanted: Wanted) {
        if self.failed.is_none()
            && let Err(error) = self.try_compile(machine, predicate, wanted)
        {
            debug_assert!(self.module.is_none(), "{error}");
            self.failed = self.module.take();
        }
    }
}

impl Drop for Jit {
    fn drop(&mut self) {
        for module in [self.module.take(), self.failed.take()].into_iter().flatten() {
            // SAFETY: the machine that ran this code is being dropped.
            unsafe { module.free_memory() };
        }
    }
}
