//! Built-ins on the program: the database, modules and loading.

mod database;
mod loading;
mod reflection;

use super::Topic;

pub static TOPICS: &[&Topic] = &[&database::TOPIC, &reflection::TOPIC, &loading::TOPIC];
