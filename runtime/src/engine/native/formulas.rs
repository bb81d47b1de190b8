//! Native code for formulas that the runtime evaluates, because they were suspended or are in a list of goals.

use super::{FAILED, WAITS};
use crate::memory::Code;
use crate::program::PredId;
use crate::program::formula::Evaluation;
use crate::{Machine, Term};

/// Takes the formula's arguments. Returns its value, `[]` if it holds, [`FAILED`], or [`WAITS`] unless all is done
/// in small integers.
type Function = unsafe extern "sysv64" fn(*const Term) -> Term;

/// How often a formula is interpreted before its code is asked for.
const UNTIL_HOT: u32 = 2000;

#[derive(Clone, Copy, Default)]
pub struct Compiled {
    function: Option<Function>,
    uses: u32,
}

impl Machine {
    /// As [`Formula::evaluate_small`](crate::program::formula::Formula::evaluate_small), for the formula at `index`,
    /// whose predicate is `id`.
    #[inline(always)]
    pub(crate) fn evaluate_quickly(
        &mut self,
        id: PredId,
        index: u32,
        arguments: &[Term],
    ) -> Option<Evaluation> {
        match self.engine.native.formulas.get_mut(index as usize) {
            Some(Compiled { function: Some(function), .. }) => {
                // SAFETY: the code was made for this formula, and reads only its arguments.
                return match unsafe { function(arguments.as_ptr()) } {
                    WAITS => None,
                    FAILED => Some(Evaluation::False),
                    Term::NIL => Some(Evaluation::True),
                    value => Some(Evaluation::Value(value)),
                };
            }
            Some(compiled) if compiled.uses != UNTIL_HOT => compiled.uses = compiled.uses.wrapping_add(1),
            _ => self.warm_formula(id, index),
        }
        self.formula_at(index).evaluate_small(arguments)
    }

    #[cold]
    fn warm_formula(&mut self, id: PredId, index: u32) {
        let formulas = &mut self.engine.native.formulas;
        formulas.resize(self.program.linkage.formulas.len(), Compiled::default());
        formulas[index as usize].uses += 1;
        if formulas[index as usize].uses > UNTIL_HOT {
            self.compile_ahead(id);
        }
    }

    /// # Safety
    /// The code must be a [`Function`] for this formula, and must outlive the machine.
    pub(super) unsafe fn link_formula(&mut self, index: u32, code: Code) {
        // SAFETY: the caller says so.
        self.engine.native.formulas[index as usize].function =
            Some(unsafe { std::mem::transmute::<Code, Function>(code) });
    }
}
