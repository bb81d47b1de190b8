//! Streams.

mod encoding;

use crate::term::AtomTable;
pub use encoding::{Encoding, EncodingError, decode_source};

/// The open streams.
pub struct Streams {}

impl Streams {
    pub fn new(_atoms: &mut AtomTable) -> Streams {
        Streams {}
    }
}
