//! What the runtime does for generated code.

use super::{FAILED, MAY_WAIT, WAITS};
use crate::database::{FIRST, Position};
use crate::engine::stack::unpack_call;
use crate::engine::{Cursor, Step};
use crate::memory::Code;
use crate::program::derived::Operation;
use crate::program::formula::Evaluation;
use crate::{Exception, Machine, Term};

/// A service returns this to its caller, and anything else to go there instead.
const RETURN: Code = std::ptr::null();

pub extern "sysv64" fn call(m: &mut Machine) -> Code {
    let id;
    (id, m.engine.caller) = unpack_call(m.r.subject);
    // Most built-ins succeed and go back to native code, which needs no turn of the loop.
    let step = match m.call(id) {
        Step::Proceed => m.proceed(),
        step => step,
    };
    match step {
        Step::Jump(code) => code,
        Step::Fail => {
            m.engine.goals = Term::NIL;
            super::stubs::fail as Code
        }
        step => m.run(step),
    }
}

pub extern "sysv64" fn poll(m: &mut Machine) -> Code {
    let (id, _) = unpack_call(m.r.subject);
    // The call counts itself again.
    m.r.steps += 1;
    let step = m.poll(m.program[id].arity).map_or_else(Step::Throw, |()| Step::Call(id));
    m.run(step)
}

pub extern "sysv64" fn offer(m: &mut Machine) -> Code {
    let (id, _) = unpack_call(m.r.subject);
    m.r.fuel += 1;
    m.restore();
    let arguments = m.pop_choice();
    m.set_arguments(arguments);
    let step = m.offer_choice(id).unwrap_or_else(|| {
        // The call counts itself again, and must not poll before it has used the fuel that it was given.
        m.set_steps(m.r.steps.max(1));
        Step::Call(id)
    });
    m.run(step)
}

pub extern "sysv64" fn interpret(m: &mut Machine) -> Code {
    let registers = m.r.args.as_mut_ptr();
    m.engine.goals = m.goals_from_site(m.r.subject as usize, registers, Term::NIL);
    m.run(Step::Proceed)
}

pub extern "sysv64" fn clauses(m: &mut Machine) -> Code {
    let (predicate, _) = unpack_call(m.r.subject);
    let [mark, position] = [m.r.operands[0].0, m.r.operands[1].0];
    m.r.undo_to(mark as *mut u64);
    // Only a call that starts at its first clause can be delayed.
    let is_first = m.program[predicate].clauses.positions().next() == Some(position as Position);
    let position = if is_first { FIRST } else { position as Position };
    let step = m.try_clauses(Cursor { predicate, position, generation: m.program.generation });
    m.run(step)
}

pub extern "sysv64" fn unify(m: &mut Machine) -> Code {
    m.r.result = u64::from(m.unify(m.r.operands[0], m.r.operands[1]));
    RETURN
}

pub extern "sysv64" fn compare(m: &mut Machine) -> Code {
    m.r.result = m.compare(m.r.operands[0], m.r.operands[1]) as i64 as u64;
    RETURN
}

/// Leaves in `result` the value of `is/2`, [`FAILED`], [`WAITS`], or any other term for success.
pub extern "sysv64" fn solve(m: &mut Machine) -> Code {
    let (id, caller) = unpack_call(m.r.subject);
    // SAFETY: nothing that a service runs touches the operands.
    let operands = unsafe { &*std::ptr::from_ref(&m.r.operands) };
    let evaluation = match m.operation(id) {
        Operation::Formula(index) => m.evaluate_formula_generally(m.formula_at(index), operands),
        _ => {
            // Generated code holds these argument registers in the processor, so they are free.
            m.r.args[..3].copy_from_slice(&operands[..3]);
            m.run_builtin(id).map(|holds| if holds { Evaluation::True } else { Evaluation::False })
        }
    };
    let result = match evaluation {
        Ok(Evaluation::Value(value)) => value,
        Ok(Evaluation::True) => Term::NIL,
        Ok(Evaluation::False) => FAILED,
        Err(Exception::Instantiation)
            if m.r.subject & MAY_WAIT != 0 && (m.may_wait(id) || m.may_search(id)) =>
        {
            WAITS
        }
        Err(exception) => {
            m.engine.caller = caller;
            let exception = m.with_context(exception, id);
            return m.run(Step::Throw(exception));
        }
    };
    m.r.result = result.0;
    if m.r.h > m.engine.collector.limit {
        m.set_steps(0);
    }
    RETURN
}
