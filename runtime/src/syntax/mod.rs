//! Reading and writing terms.

use crate::term::AtomTable;
use crate::{Machine, Term};

/// The operator table and character conversions.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Syntax {}

impl Syntax {
    pub fn new(_atoms: &mut AtomTable) -> Syntax {
        Syntax {}
    }
}

impl Machine {
    /// The text that `writeq/1` writes.
    pub fn quoted(&mut self, term: Term) -> String {
        format!("{:?}", term.view())
    }
}
