//! Built-ins on data: terms, numbers, text, flags and the system.

use super::Topic;

pub static TOPICS: &[&Topic] = &[];

/// What these built-ins keep between calls.
pub struct Data {}

impl Data {
    pub fn new(_atoms: &mut crate::term::AtomTable) -> Data {
        Data {}
    }

    /// Calls `visit` on each transient atom that is kept here.
    pub fn visit_atoms(&self, _visit: &mut dyn FnMut(crate::Atom)) {}
}

impl crate::Machine {
    /// The standard order of terms.
    pub fn compare(&self, left: crate::Term, right: crate::Term) -> std::cmp::Ordering {
        left.deref().0.cmp(&right.deref().0)
    }
}
