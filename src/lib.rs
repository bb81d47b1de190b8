//! Andor is a Prolog compiler that emits native code and runs it under the Extended Andorra Model. This
//! library embeds it: load a program into a [`Machine`], and iterate over a query's answers.
//!
//! ```
//! use andor::{Machine, Term};
//!
//! let mut machine = Machine::new()?;
//! machine.load("family", "parent(ada, ben). parent(ada, cleo).")?;
//!
//! let mut children = Vec::new();
//! for answer in machine.query_with("parent(Parent, Child)", &[("Parent", Term::atom("ada"))]) {
//!     children.push(answer?["Child"].to_string());
//! }
//! assert_eq!(children, ["ben", "cleo"]);
//! # Ok::<(), andor::Error>(())
//! ```

#[doc(hidden)]
pub mod compiler;
mod embed;

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;

pub use embed::{Answer, Answers, Diagnostic, Error, Interrupter, Machine, Term, Terms};
