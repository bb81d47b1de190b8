//! The runtime of the Andor Prolog compiler, linked into every executable that it builds.
//!
//! **Internal.** Everything here serves the `andor` package and may change in any release. To embed
//! Prolog in a Rust program, use `andor`.

#[macro_use]
pub mod builtins;

pub mod arithmetic;
pub mod database;
pub mod engine;
pub mod error;
pub mod flags;
mod help;
mod image;
pub mod load;
pub mod machine;
pub mod memory;
pub mod message;
pub mod observe;
pub mod program;
mod prompt;
pub mod reference;
pub mod start;
pub mod stream;
pub mod syntax;
pub mod term;

pub use error::{Exception, Outcome};
pub use machine::Machine;
pub use term::{Atom, Term, View, atom};
