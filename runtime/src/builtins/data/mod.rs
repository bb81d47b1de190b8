//! Built-ins on data: terms, numbers, text, flags and the system.

mod arguments;
mod numbers;
mod order;
mod statistics;
mod terms;
mod text;
mod types;

use super::Topic;
use crate::arithmetic::random::Random;
use crate::arithmetic::{OperatorTable, Stack};
use crate::term::{Atom, AtomTable};

pub static TOPICS: &[&Topic] =
    &[&types::TOPIC, &order::TOPIC, &numbers::TOPIC, &terms::TOPIC, &statistics::TOPIC];

/// What these built-ins keep between calls.
pub struct Data {
    pub(crate) operators: OperatorTable,
    pub(crate) evaluation: Stack,
    pub(crate) random: Random,
    clocks: statistics::Clocks,
    characters: text::Characters,
}

impl Data {
    pub fn new(atoms: &mut AtomTable) -> Data {
        Data {
            operators: OperatorTable::new(atoms),
            evaluation: Stack::default(),
            random: Random::default(),
            clocks: statistics::Clocks::default(),
            characters: text::Characters::default(),
        }
    }

    /// Calls `visit` on each transient atom that is kept here.
    pub fn visit_atoms(&self, _visit: &mut dyn FnMut(Atom)) {}
}
