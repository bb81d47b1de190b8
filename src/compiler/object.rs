//! Compiling a whole program to an object file, or to a listing.

use super::backend::{self, describe};
use super::emit::{self, Emitted, Symbols, Wanted};
use super::ir::Procedure;
use super::{Listing, print};
use andor_runtime::Machine;
use andor_runtime::engine::native::AHEAD;
use andor_runtime::program::PredId;
use cranelift_module::{DataDescription, FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// The program's own predicates, and those of the library that they may call.
fn procedures(m: &mut Machine) -> Vec<Procedure> {
    let is_own = |&id: &PredId| !m.is_systems(id) && !m.program[id].clauses.is_empty();
    let mut queue: VecDeque<PredId> = m.program.ids().filter(is_own).collect();
    let mut seen: FxHashSet<PredId> = queue.iter().copied().collect();
    let mut procedures = Vec::new();
    while let Some(id) = queue.pop_front() {
        procedures.extend(super::procedure(m, id));
        // A predicate's control constructs come right after it.
        for callee in m.direct_callees(id).into_iter().filter(|&callee| seen.insert(callee)) {
            if m.owner(callee) == callee { queue.push_back(callee) } else { queue.push_front(callee) }
        }
    }
    procedures
}

/// A program's functions, declared in a module but not yet compiled.
struct Program {
    module: ObjectModule,
    entries: Vec<(u32, FuncId)>,
    emitted: Emitted,
}

fn program(m: &mut Machine) -> Result<Program, String> {
    let builder = ObjectBuilder::new(backend::target(true)?, "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.map_err(describe)?);
    let procedures = procedures(m);
    let mut symbols = Symbols { is_whole_program: true, ..Symbols::default() };
    let mut entries = Vec::new();
    for procedure in &procedures {
        entries.push((procedure.predicate.0, symbols.declare_entry(&mut module, m, procedure.predicate)?));
    }
    let mut emitted = Emitted::default();
    for procedure in &procedures {
        let more =
            emit::procedure(&mut module, m, &symbols, procedure, Wanted { sequential: true, ahead: true })?;
        entries.extend(more.ahead.map(|function| (procedure.predicate.0 | AHEAD, function)));
        emitted.functions.extend(more.functions);
        emitted.continuations.extend(more.continuations);
    }
    let mut seen = FxHashSet::default();
    let goals = procedures.iter().flat_map(|procedure| &procedure.clauses).flat_map(|clause| &clause.goals);
    for id in goals.map(|goal| goal.predicate).filter(|&id| seen.insert(id)) {
        if let Some(function) = emit::formula::function(&mut module, m, id)? {
            entries.push((id.0 | AHEAD, function.0));
            emitted.functions.push(function);
        }
    }
    Ok(Program { module, entries, emitted })
}

/// The loaded program in one of the compiler's forms.
pub fn listing(m: &mut Machine, form: Listing) -> Result<String, String> {
    if form == Listing::Ir {
        return Ok(procedures(m).iter().map(|procedure| print::procedure(m, procedure)).collect());
    }
    let Program { module, emitted, .. } = program(m)?;
    let name = |id| module.declarations().get_function_decl(id).linkage_name(id).into_owned();
    if form == Listing::Clif {
        return Ok(emitted
            .functions
            .iter()
            .map(|(id, function)| format!("; {}\n{function}\n", name(*id)))
            .collect());
    }
    let compiled = backend::compile(module.isa(), emitted.functions, true)?;
    Ok(compiled
        .into_iter()
        .map(|code| format!("{}:\n{}\n", name(code.id()), code.assembly.unwrap_or_default()))
        .collect())
}

/// Compiles the loaded program to an object file. `image` is called once the rules are final, and its
/// bytes go into the object, aligned to 16. The object exports `andor_image`, `andor_image_length` (a
/// `u64`) and `andor_tables` (the `NativeTables`), and imports nothing.
pub fn object(m: &mut Machine, image: impl FnOnce(&mut Machine) -> Vec<u8>) -> Result<Vec<u8>, String> {
    let Program { mut module, entries, emitted } = program(m)?;
    for function in backend::compile(module.isa(), emitted.functions, false)? {
        function.define(&mut module)?;
    }

    let mut tables = DataDescription::new();
    let mut words = vec![entries.len() as u64, emitted.continuations.len() as u64];
    for &(number, function) in entries.iter().chain(&emitted.continuations) {
        let function = module.declare_func_in_data(function, &mut tables);
        tables.write_function_addr(8 * (words.len() as u32 + 1), function);
        words.extend([u64::from(number), 0]);
    }
    let image = image(m);
    let length = (image.len() as u64).to_ne_bytes().to_vec();
    for (name, mut data, bytes) in [
        ("andor_tables", tables, words.iter().flat_map(|word| word.to_ne_bytes()).collect()),
        ("andor_image_length", DataDescription::new(), length),
        ("andor_image", DataDescription::new(), image),
    ] {
        data.define(bytes.into());
        data.set_align(16);
        let id = module.declare_data(name, Linkage::Export, false, false).map_err(describe)?;
        module.define_data(id, &data).map_err(describe)?;
    }
    module.finish().emit().map_err(describe)
}
