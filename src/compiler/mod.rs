//! From rules to native code. This is the only code that knows Cranelift.
//!
//! [`translate`] and [`select`] make a predicate's [`ir`], and [`emit`] makes Cranelift functions of that.
//! [`backend`] compiles them into a module, which is memory for [`jit`] and a file for [`object`](mod@object).

mod backend;
mod emit;
mod ir;
mod jit;
mod object;
mod print;
mod select;
mod translate;

use andor_runtime::Machine;
use andor_runtime::program::PredId;
pub use jit::attach_jit;
pub use object::{listing, object};

/// A form of the program that `--emit` prints.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Listing {
    Ir,
    Clif,
    Asm,
}

/// The intermediate form of a predicate, or `None` if it is better run as data.
fn procedure(m: &mut Machine, predicate: PredId) -> Option<ir::Procedure> {
    let clauses = translate::clauses(m, predicate)?;
    let selectors = select::selectors(&clauses);
    let procedure = ir::Procedure { predicate, arity: m.program[predicate].arity, clauses, selectors };
    if cfg!(debug_assertions) {
        procedure.verify();
    }
    Some(procedure)
}
