//! A formula as a function of its own, which the runtime calls with the address of its arguments.

use super::builder::*;
use super::{Symbols, Unit};
use crate::compiler::backend::describe;
use crate::compiler::ir::{Action, Procedure};
use crate::compiler::translate;
use andor_runtime::engine::native::{FAILED, WAITS};
use andor_runtime::program::PredId;
use andor_runtime::program::derived::Operation;
use andor_runtime::{Machine, Term};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, Signature, UserFuncName, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Linkage, Module};

/// A formula of fewer steps is interpreted as quickly as it is called.
const MIN_STEPS: usize = 4;

/// `None` unless the predicate is a formula that is worth it.
pub fn function(
    module: &mut dyn Module,
    m: &mut Machine,
    id: PredId,
) -> Result<Option<(FuncId, Function)>, String> {
    let is_long =
        matches!(m.operation(id), Operation::Formula(index) if m.formula_at(index).steps.len() >= MIN_STEPS);
    let (relation, sides) = match translate::action(m, id) {
        Action::Formula(relation, sides) if is_long && !sides.is_empty() => (relation, sides),
        _ => return Ok(None),
    };
    let mut signature = Signature::new(CallConv::SystemV);
    (signature.params, signature.returns) = (vec![AbiParam::new(I64)], vec![AbiParam::new(I64)]);
    let name = format!("formula#{}", id.0);
    let declared = module.declare_function(&name, Linkage::Local, &signature).map_err(describe)?;
    let mut function = Function::with_name_signature(UserFuncName::user(0, declared.as_u32()), signature);

    let arity = m.program[id].arity;
    let (symbols, procedure) =
        (Symbols::default(), Procedure { predicate: id, arity, clauses: Vec::new(), selectors: Vec::new() });
    let (mut unit, mut context) = (Unit::new(module, m, &symbols, &procedure), FunctionBuilderContext::new());
    let mut e = Emitter::new(&mut unit, &mut function, &mut context);
    let (arguments, slow) = (e.state.h, e.cold_block());
    let mut inputs = vec![None; arity];
    let mut input = |e: &mut Emitter, &index: &usize| {
        *inputs[index].get_or_insert_with(|| {
            e.small_integer(Operand::at(Place::Cell(arguments, 8 * index as i32)), slow)
        })
    };
    let sides: Vec<Value> = sides.iter().map(|side| e.evaluate(side, &mut input, slow)).collect();
    let result = match sides[..] {
        [left, right] => {
            let holds = e.in_order(relation.orders(), left, right);
            let [yes, no] = [Term::NIL, FAILED].map(|term| e.constant(term.0));
            e.b.ins().select(holds, yes, no)
        }
        _ => sides[0],
    };
    e.b.ins().return_(&[result]);
    if e.enter(slow) {
        let waits = e.constant(WAITS.0);
        e.b.ins().return_(&[waits]);
    }
    e.finish();
    Ok(Some((declared, function)))
}
