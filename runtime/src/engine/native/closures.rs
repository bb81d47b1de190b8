//! `call/N` from generated code. A closure whose predicate has native code is entered at once.

use super::stubs;
use crate::engine::stack::unpack_call;
use crate::memory::Code;
use crate::program::PredId;
use crate::program::derived::Tier;
use crate::term::{Atom, tag};
use crate::{Machine, Term, atom};

const SLOTS: usize = 256;

/// The code that closures have led to lately, by module and functor. It lasts until the program next changes.
pub struct Recent([(Atom, Term, Code); SLOTS]);

impl Default for Recent {
    fn default() -> Recent {
        Recent([(atom::USER, Term::NIL, std::ptr::null()); SLOTS])
    }
}

impl Recent {
    fn slot(&mut self, functor: Term) -> &mut (Atom, Term, Code) {
        &mut self.0[(functor.name().0 as usize * 4 + functor.arity()) % SLOTS]
    }
}

pub extern "sysv64" fn call(m: &mut Machine) -> Code {
    let extra = m.program[unpack_call(m.r.subject).0].arity - 1;
    let Some((code, own)) = target(m, extra) else { return stubs::call as Code };
    // Volatile, so that these few words are not moved by a call or in pairs, which stalls on the stores before.
    let arguments = m.r.args.as_mut_ptr();
    // SAFETY: the callee exists, so its arguments fit the registers.
    let shift =
        |index| unsafe { *arguments.add(own.len() + index) = arguments.add(1 + index).read_volatile() };
    match own.len() {
        0 => (0..extra).for_each(shift),
        1 => {}
        _ => (0..extra).rev().for_each(shift),
    }
    for (index, &argument) in own.iter().enumerate() {
        // SAFETY: as above.
        unsafe { arguments.add(index).write_volatile(argument) };
    }
    code
}

/// The code of the closure in the first argument register, and the closure's own arguments.
#[inline(always)]
fn target(m: &mut Machine, extra: usize) -> Option<(Code, &'static [Term])> {
    let (mut module, mut closure) = (atom::USER, m.r.args[0].deref());
    if closure.tag() == tag::STRUCT && closure.cell(0) == Term::functor(atom::COLON, 2) {
        (module, closure) = (closure.cell(1).as_atom()?, closure.cell(2));
    }
    let (name, own) = closure.as_callable()?;
    if name == atom::CLOSURE {
        let (id, own) = m.callee(module, closure, extra)?;
        return Some((native_entry(m, module, id)?, own));
    }
    let functor = Term::functor(name, own.len() + extra);
    match *m.engine.closures.slot(functor) {
        (known_module, known, code) if known == functor && known_module == module => Some((code, own)),
        _ => Some((look_up(m, module, closure, functor, extra)?, own)),
    }
}

#[inline(always)]
fn native_entry(m: &mut Machine, module: Atom, id: PredId) -> Option<Code> {
    (m.program[id].derived.tier == Tier::Native && !m.passes_module(module, id))
        .then(|| *m.r.entry(id.0 as usize))
}

#[inline(never)]
fn look_up(m: &mut Machine, module: Atom, closure: Term, functor: Term, extra: usize) -> Option<Code> {
    let (id, _) = (functor.name() != atom::COLON).then(|| m.callee(module, closure, extra))??;
    let code = native_entry(m, module, id)?;
    *m.engine.closures.slot(functor) = (module, functor, code);
    Some(code)
}
