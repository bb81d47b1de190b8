//! Built-ins for input and output.

use super::Topic;

pub static TOPICS: &[&Topic] = &[];
