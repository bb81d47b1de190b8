//! Streams.

use crate::term::AtomTable;

/// The open streams.
pub struct Streams {}

impl Streams {
    pub fn new(_atoms: &mut AtomTable) -> Streams {
        Streams {}
    }
}
