//! The integration tests. They are modules of one binary, because linking is slow.

pub mod support;

mod behaviour;
mod check;
mod embedding;
mod prompt;
mod reference;
mod round_trip;
mod search;
mod streams;
