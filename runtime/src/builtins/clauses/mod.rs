//! Built-ins on the program: the database, modules and loading.

use super::Topic;

pub static TOPICS: &[&Topic] = &[];
