//! What a name means in a module.
//!
//! A module of the program sees its own predicates, its imports, what `user` has, the built-ins and the
//! library's exports, in that order. A module of the library sees `user` last, so that no program changes
//! what the library calls. The library's modules have a `$` before their names, which leaves a program free
//! to have a module `lists` of its own.

use super::library;
use crate::program::PredId;
use crate::{Atom, Machine, Term, atom};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A module, a name and an arity.
type Key = (Atom, Atom, u32);

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Module {
    pub is_library: bool,
    pub exports: Vec<(Atom, usize)>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Names {
    /// Every module that has been declared or used.
    pub modules: FxHashMap<Atom, Module>,
    /// The module and the name that each import stands for. All that Andor provides comes from `system`.
    pub imports: FxHashMap<Key, (Atom, Atom)>,
    /// Every answer of [`Machine::resolve`] that still holds. It is both a cache and the record of what
    /// compiled code may rely on.
    links: FxHashMap<Key, PredId>,
    /// The module of each library file that has been loaded.
    pub libraries: FxHashMap<usize, Atom>,
}

impl Machine {
    /// The predicate that a call to `name/arity` in `module` reaches: the module's own, an import, one of
    /// `user`, a built-in, or one of the library, which is loaded if need be. Failing all those, it is a new
    /// predicate with no definition. It runs no Prolog, and leaves the heap and the registers as they were.
    #[inline]
    pub fn resolve(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        match self.loader.saved.names.links.get(&(module, name, arity as u32)) {
            Some(&id) => id,
            None => self.link(module, name, arity),
        }
    }

    #[cold]
    fn link(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        let id = self.visible(module, name, arity).unwrap_or_else(|| self.own_predicate(module, name, arity));
        self.atoms.pin(name);
        self.note_module(module);
        self.loader.saved.names.links.insert((module, name, arity as u32), id);
        id
    }

    /// As [`resolve`](Self::resolve), but it makes no new predicate.
    pub fn visible(&mut self, module: Atom, name: Atom, arity: usize) -> Option<PredId> {
        let module = self.home(module);
        self.local(module, name, arity).or_else(|| {
            if self.is_library_module(module) {
                self.provided(name, arity).or_else(|| self.local(atom::USER, name, arity))
            } else {
                self.local(atom::USER, name, arity).or_else(|| self.provided(name, arity))
            }
        })
    }

    #[inline]
    pub(crate) fn defined(&self, module: Atom, name: Atom, arity: usize) -> Option<PredId> {
        self.program.find(module, name, arity).filter(|&id| self.program[id].is_defined())
    }

    /// A module's own definition, or the one that it imports.
    pub(crate) fn local(&mut self, module: Atom, name: Atom, arity: usize) -> Option<PredId> {
        /// Imports that lead further than this go round in a circle.
        const LONGEST_CHAIN: usize = 64;
        let mut place = (module, name);
        for _ in 0..LONGEST_CHAIN {
            if let Some(id) = self.defined(place.0, place.1, arity) {
                return Some(id);
            }
            match self.loader.saved.names.imports.get(&(place.0, place.1, arity as u32)) {
                Some(&(atom::SYSTEM, name)) => return self.provided(name, arity),
                Some(&origin) => place = origin,
                None => break,
            }
        }
        (place != (module, name)).then(|| self.own_predicate(place.0, place.1, arity))
    }

    /// A built-in, or an export of the library.
    pub(super) fn provided(&mut self, name: Atom, arity: usize) -> Option<PredId> {
        self.defined(atom::SYSTEM, name, arity).or_else(|| {
            let module = self.autoload(library::exporter(self.atoms.text(name), arity)?);
            self.defined(module, name, arity)
        })
    }

    /// The module that a name stands for: the library's of that name, unless the program has declared one.
    pub(crate) fn home(&mut self, module: Atom) -> Atom {
        if module == atom::USER || self.loader.saved.files.declares(module) {
            return module;
        }
        let text = self.atoms.text(module);
        match library::FILES.iter().position(|file| file.module == text) {
            Some(file) => self.autoload(file),
            None => module,
        }
    }

    pub(crate) fn is_library_module(&self, module: Atom) -> bool {
        module == atom::SYSTEM
            || self.loader.saved.names.modules.get(&module).is_some_and(|known| known.is_library)
    }

    pub(super) fn note_module(&mut self, module: Atom) -> &mut Module {
        self.atoms.pin(module);
        self.loader.saved.names.modules.entry(module).or_default()
    }

    /// The module's own predicate, defined or not.
    pub(super) fn own_predicate(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        self.program.find(module, name, arity).unwrap_or_else(|| {
            let id = self.new_predicate(module, name, arity);
            self.program[id].properties.library = self.note_module(module).is_library;
            id
        })
    }

    /// For a call to a predicate with no definition: the goal that it stands for, if its name has come to mean
    /// another predicate since the caller was compiled.
    pub(crate) fn forwarded_goal(&mut self, id: PredId, arguments: &[Term]) -> Option<Term> {
        let (module, name) = (self.program[id].module, self.program[id].name);
        let meant = self.resolve(module, name, arguments.len());
        self.program[meant].is_defined().then(|| {
            let goal = self.structure(name, arguments);
            self.qualified(module, goal)
        })
    }

    /// Call this when `name/arity` has gained or lost a definition or an import in some module. Whatever
    /// was compiled on its old meaning is dropped.
    pub(crate) fn relink(&mut self, name: Atom, arity: usize) {
        let names = &self.loader.saved.names;
        let linked = |&module: &Atom| Some((module, *names.links.get(&(module, name, arity as u32))?));
        let links: Vec<(Atom, PredId)> = names.modules.keys().filter_map(linked).collect();
        for (module, old) in links {
            if self.visible(module, name, arity).or_else(|| self.program.find(module, name, arity))
                != Some(old)
            {
                self.program_changed(old);
                self.loader.saved.names.links.remove(&(module, name, arity as u32));
            }
        }
    }

    pub(super) fn describe_predicate(&mut self, id: PredId) -> String {
        let indicator = self.predicate_indicator(id);
        self.quoted(indicator)
    }
}
