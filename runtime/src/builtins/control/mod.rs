//! Control, all-solutions and coroutines.

use super::Topic;

pub static TOPICS: &[&Topic] = &[];
