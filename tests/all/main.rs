//! The integration tests. They are modules of one binary, because linking is slow.

pub mod support;

mod arithmetic;
mod behaviour;
mod build;
mod check;
mod command_line;
mod embedding;
mod equivalence;
mod examples;
mod explain;
mod large_terms;
mod limits;
mod loading;
mod manual;
mod prompt;
mod reference;
mod round_trip;
mod rules;
mod search;
mod streams;
mod work;
