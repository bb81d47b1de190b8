//! Control, all-solutions and coroutines.

mod constructs;
mod internal;

use super::Topic;

pub static TOPICS: &[&Topic] = &[&constructs::TOPIC, &internal::TOPIC];
