//! The machine: all the state of one Prolog system. A process may hold several.

use crate::builtins::data::Data;
use crate::engine::Engine;
use crate::flags::Flags;
use crate::load::Loader;
use crate::memory::Memory;
use crate::program::Program;
use crate::stream::Streams;
use crate::syntax::Syntax;
use crate::term::{AtomTable, Term};

pub struct Machine {
    /// The registers, and the memory behind them.
    pub r: Memory,
    pub atoms: AtomTable,
    pub program: Program,
    pub engine: Engine,
    pub flags: Flags,
    pub syntax: Syntax,
    pub streams: Streams,
    pub loader: Loader,
    /// What the built-ins on data keep between calls.
    pub data: Data,
    pub scratch: Scratch,
}

/// Buffers that walks over terms reuse, so that they need not allocate.
#[derive(Default)]
pub struct Scratch {
    /// The variables of the stored term being instantiated.
    pub variables: Vec<Term>,
    pub cells: Vec<Term>,
    pub numbered: Vec<Term>,
    pub runs: Vec<(usize, usize)>,
    pub pairs: Vec<(&'static [Term], &'static [Term])>,
}

impl Machine {
    /// A machine that knows the built-ins and no program. Fails if the system refuses the memory.
    pub fn new() -> std::io::Result<Box<Machine>> {
        Machine::with_atoms(AtomTable::default())
    }

    pub(crate) fn with_atoms(mut atoms: AtomTable) -> std::io::Result<Box<Machine>> {
        let mut machine = Box::new(Machine {
            r: Memory::reserve()?,
            syntax: Syntax::new(&mut atoms),
            streams: Streams::new(&mut atoms),
            data: Data::new(&mut atoms),
            atoms,
            program: Program::default(),
            engine: Engine::default(),
            flags: Flags::default(),
            loader: Loader::default(),
            scratch: Scratch::default(),
        });
        machine.declare_builtins();
        machine.start_engine();
        Ok(machine)
    }
}
