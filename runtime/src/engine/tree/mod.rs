//! The and-or tree manager.

use super::Step;
use crate::program::PredId;
use crate::{Exception, Machine, Term};

#[derive(Default)]
pub struct Tree {}

impl Tree {
    pub fn visit_roots(&mut self, _visit: impl FnMut(*mut Term)) {}
}

impl Machine {
    pub(super) fn offer_choice(&mut self, _id: PredId) -> Option<Step> {
        self.set_fuel(1 << 20);
        self.check_interrupt().err().map(Step::Throw)
    }

    pub(super) fn resume_tree(&mut self) -> Step {
        Step::Fail
    }

    pub(super) fn retry_tree(&mut self) -> Step {
        Step::Fail
    }

    pub(super) fn await_in_tree(&mut self, _id: PredId) -> Step {
        self.r.args[0] = self.r.args[1];
        Step::Call(self.engine.known.call)
    }

    pub(super) fn is_attempting(&self) -> bool {
        false
    }

    pub(super) fn check_attempt(&mut self) -> Result<(), Exception> {
        Ok(())
    }

    pub(super) fn verify_tree(&self) {}
}
