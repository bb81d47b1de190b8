//! The predicate table.

pub mod analysis;
mod auxiliary;
pub mod body;
pub mod derived;
pub mod formula;
pub mod linear;
mod normalise;
pub mod outline;
pub mod rule;

use crate::builtins::{self, Builtin};
use crate::database::{Clauses, Generation};
use crate::{Atom, Machine, atom};
use derived::{Derived, Linkage};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};

/// A predicate's place in the table. It never changes, and generated code relies on it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct PredId(pub u32);

/// What `meta_predicate/1` says of an argument.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum MetaArgument {
    Plain,
    /// A goal that is called with this many more arguments.
    Goal(u8),
    /// Any other term that gets its caller's module: `:`, `^` or `//`.
    Scoped,
}

/// What has been declared of a predicate.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Properties {
    pub dynamic: bool,
    pub discontiguous: bool,
    pub multifile: bool,
    /// `clause/2` may read it though it is static.
    pub public: bool,
    /// Defined by Andor's library rather than by the program.
    pub library: bool,
    /// Its choices are split at once: `producer/1`.
    pub producer: bool,
    /// A library predicate that is pure as a whole, though its clauses test instantiation: `'$logical'/1`.
    pub logical: bool,
    /// Empty unless it is a meta-predicate. A caller in a module other than `user` passes such an argument
    /// as `Module:Argument`, so one with no module belongs to `user`.
    pub meta: Vec<MetaArgument>,
}

pub struct Predicate {
    pub module: Atom,
    pub name: Atom,
    pub arity: usize,
    pub properties: Properties,
    pub builtin: Option<&'static Builtin>,
    pub clauses: Clauses,
    /// What the engine has worked out from the clauses.
    pub derived: Derived,
}

impl Predicate {
    /// Whether it stands for a control construct that cuts the clause around it.
    #[inline]
    pub fn cuts_outside(&self) -> bool {
        self.derived.auxiliary.as_ref().is_some_and(|auxiliary| auxiliary.cuts_outside)
    }

    /// Whether a call finds a definition rather than an existence error.
    pub fn is_defined(&self) -> bool {
        let declared = &self.properties;
        self.builtin.is_some()
            || !self.clauses.is_empty()
            || declared.dynamic
            || declared.discontiguous
            || declared.multifile
    }
}

#[derive(Default)]
pub struct Program {
    pub predicates: Vec<Predicate>,
    /// Each module's own predicates. Those that the engine makes for its own use have no name here.
    pub names: FxHashMap<(Atom, Atom, u32), PredId>,
    pub generation: Generation,
    pub linkage: Linkage,
}

impl Program {
    /// The predicate that belongs to `module` itself.
    #[inline]
    pub fn find(&self, module: Atom, name: Atom, arity: usize) -> Option<PredId> {
        self.names.get(&(module, name, arity as u32)).copied()
    }

    pub fn ids(&self) -> impl Iterator<Item = PredId> + use<> {
        (0..self.predicates.len() as u32).map(PredId)
    }
}

impl Index<PredId> for Program {
    type Output = Predicate;

    #[inline(always)]
    fn index(&self, id: PredId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl IndexMut<PredId> for Program {
    #[inline(always)]
    fn index_mut(&mut self, id: PredId) -> &mut Predicate {
        &mut self.predicates[id.0 as usize]
    }
}

impl Machine {
    /// Adds a predicate with no definition to `module`.
    pub fn new_predicate(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        let id = self.unnamed_predicate(module, name, arity);
        self.program.names.insert((module, name, arity as u32), id);
        id
    }

    /// Adds a predicate that no goal can name.
    pub fn unnamed_predicate(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        self.atoms.pin(module);
        self.atoms.pin(name);
        let id = PredId(self.program.predicates.len() as u32);
        self.program.predicates.push(Predicate {
            module,
            name,
            arity,
            properties: Properties::default(),
            builtin: None,
            clauses: Clauses::default(),
            derived: Derived::default(),
        });
        self.reset_entry(id);
        id
    }

    /// Puts every built-in in the module `system`.
    pub(crate) fn declare_builtins(&mut self) {
        self.program.predicates.reserve(1024);
        self.program.names.reserve(1024);
        for builtin in builtins::topics().flat_map(|topic| topic.builtins) {
            let name = self.atoms.intern_static(builtin.name());
            debug_assert_eq!(builtin.modes().count(), builtin.arity, "{}", builtin.signature);
            debug_assert!(
                self.program.find(atom::SYSTEM, name, builtin.arity).is_none(),
                "{}",
                builtin.signature
            );
            let id = self.new_predicate(atom::SYSTEM, name, builtin.arity);
            self.program[id].builtin = Some(builtin);
            if builtin.signature.contains(':') {
                let meta = |mode| if mode == b':' { MetaArgument::Scoped } else { MetaArgument::Plain };
                self.program[id].properties.meta = builtin.modes().map(meta).collect();
            }
        }
    }
}
