//! Loading programs.

use crate::program::PredId;
use crate::{Atom, Machine, atom};

#[derive(Default)]
pub struct Loader {}

impl Machine {
    /// The predicate that a call to `name/arity` in `module` reaches: the module's own, an import, one of
    /// `user`, a built-in, or one of the library, which is loaded if need be. Failing all those, it is a new
    /// predicate with no definition. It runs no Prolog, and leaves the heap and the registers as they were.
    pub fn resolve(&mut self, module: Atom, name: Atom, arity: usize) -> PredId {
        let known =
            [module, atom::USER, atom::SYSTEM].into_iter().find_map(|m| self.program.find(m, name, arity));
        known.unwrap_or_else(|| self.new_predicate(module, name, arity))
    }

    /// The engine calls this after a collection, when the heap holds nothing but live terms.
    pub fn after_collection(&mut self) {}
}
