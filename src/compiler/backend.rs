//! Cranelift's settings, and compiling functions into a module.

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_module::{FuncId, Module, ModuleReloc};
use std::sync::Mutex;

/// Fewer functions than this are not worth another thread.
const FUNCTIONS_PER_THREAD: usize = 64;

pub fn describe(error: impl std::fmt::Debug) -> String {
    format!("cannot generate code: {error:?}")
}

/// Code for any x86-64 processor. An object file's must run at any address.
pub fn target(is_object: bool) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("enable_pinned_reg", true),
        ("preserve_frame_pointers", true),
        ("unwind_info", false),
        ("enable_alias_analysis", false),
        ("enable_verifier", cfg!(debug_assertions)),
        ("is_pic", is_object),
    ] {
        flags.set(name, &value.to_string()).map_err(describe)?;
    }
    flags.set("opt_level", "speed").map_err(describe)?;
    let builder = isa::lookup(target_lexicon::HOST).map_err(describe)?;
    builder.finish(settings::Flags::new(flags)).map_err(describe)
}

pub struct Compiled {
    id: FuncId,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    pub assembly: Option<String>,
}

/// Compiles functions on as many threads as pay. The results are in the order of the functions' ids.
pub fn compile(
    target: &dyn TargetIsa,
    functions: Vec<(FuncId, Function)>,
    with_assembly: bool,
) -> Result<Vec<Compiled>, String> {
    let wanted = functions.len() / FUNCTIONS_PER_THREAD;
    let threads =
        if wanted > 1 { std::thread::available_parallelism().map_or(1, usize::from).min(wanted) } else { 1 };
    let (queue, results) = (Mutex::new(functions), Mutex::new(Vec::new()));
    let work = || {
        let mut context = Context::new();
        while let Some((id, function)) = queue.lock().ok().and_then(|mut queue| queue.pop()) {
            context.clear();
            context.func = function;
            context.set_disasm(with_assembly);
            let result = compile_one(target, id, &mut context);
            results.lock().iter_mut().zip([result]).for_each(|(results, result)| results.push(result));
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others do its share.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let mut compiled = results.into_inner().map_err(describe)?.into_iter().collect::<Result<Vec<_>, _>>()?;
    compiled.sort_by_key(|function| function.id);
    Ok(compiled)
}

fn compile_one(target: &dyn TargetIsa, id: FuncId, context: &mut Context) -> Result<Compiled, String> {
    context.compile(target, &mut ControlPlane::default()).map_err(|error| describe(error.inner))?;
    let code = context.compiled_code().ok_or_else(|| describe(id))?;
    let relocations = code.buffer.relocs().iter().map(|x| ModuleReloc::from_mach_reloc(x, &context.func, id));
    Ok(Compiled {
        id,
        bytes: code.code_buffer().to_vec(),
        relocations: relocations.collect(),
        assembly: code.vcode.clone(),
    })
}

impl Compiled {
    pub fn id(&self) -> FuncId {
        self.id
    }

    pub fn define(&self, module: &mut dyn Module) -> Result<(), String> {
        module.define_function_bytes(self.id, 16, &self.bytes, &self.relocations).map_err(describe)
    }
}
