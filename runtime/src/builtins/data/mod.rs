//! Built-ins on data: terms, numbers, text, flags and the system.

mod arguments;
mod atoms;
mod characters;
mod files;
mod flags;
mod globals;
mod numbers;
mod order;
mod parts;
mod process;
mod shape;
mod sort;
mod source;
mod statistics;
mod strings;
mod terms;
mod text;
mod types;
mod variables;

use super::Topic;
use crate::arithmetic::random::Random;
use crate::arithmetic::{OperatorTable, Stack};
use crate::term::{Atom, AtomTable};
pub(crate) use globals::Globals;
pub use shape::is_acyclic;

pub static TOPICS: &[&Topic] = &[
    &types::TOPIC,
    &order::TOPIC,
    &numbers::TOPIC,
    &terms::TOPIC,
    &variables::TOPIC,
    &shape::TOPIC,
    &sort::TOPIC,
    &atoms::TOPIC,
    &parts::TOPIC,
    &strings::TOPIC,
    &characters::TOPIC,
    &globals::TOPIC,
    &flags::TOPIC,
    &statistics::TOPIC,
    &process::TOPIC,
    &files::TOPIC,
];

/// What these built-ins keep between calls.
pub struct Data {
    pub(crate) operators: OperatorTable,
    pub(crate) evaluation: Stack,
    pub(crate) random: Random,
    pub(crate) globals: globals::Globals,
    clocks: statistics::Clocks,
    characters: text::Characters,
    buffer: String,
    measures: source::Measures,
    sorting: sort::Buffers,
    environment: process::Environment,
    temporaries: files::Temporaries,
    /// The time limits in force, innermost last, with `None` for one that has passed.
    deadlines: Vec<Option<std::time::Instant>>,
}

impl Data {
    pub fn new(atoms: &mut AtomTable) -> Data {
        Data {
            operators: OperatorTable::new(atoms),
            evaluation: Stack::default(),
            random: Random::default(),
            globals: globals::Globals::default(),
            clocks: statistics::Clocks::default(),
            characters: text::Characters::default(),
            buffer: String::new(),
            measures: source::Measures::default(),
            sorting: sort::Buffers::default(),
            environment: process::Environment::default(),
            temporaries: files::Temporaries::default(),
            deadlines: Vec::new(),
        }
    }

    /// Calls `visit` on each transient atom that is kept here.
    pub fn visit_atoms(&self, visit: &mut dyn FnMut(Atom)) {
        self.globals.visit_atoms(visit);
        self.measures.atoms().for_each(visit);
    }
}
