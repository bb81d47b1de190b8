//! What the engine works out from the clauses.

use super::PredId;
use crate::Machine;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct Derived {}

#[derive(Default, Serialize, Deserialize)]
pub struct Linkage {}

impl Machine {
    /// Call this before changing a static predicate's clauses or any predicate's properties, and before
    /// hiding a predicate behind another of its name. It drops whatever was compiled or inferred from it,
    /// and costs nothing if nothing was. Asserting and retracting dynamic clauses needs no call.
    pub fn program_changed(&mut self, _predicate: PredId) {}
}
