//! The Prolog flags that the machine itself consults.

use crate::term::Stored;
use serde::{Deserialize, Serialize};

/// Which choices are delayed.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Strategy {
    /// Those whose delay pays.
    #[default]
    Auto,
    /// Every pure choice.
    Eam,
    /// None: exactly ISO Prolog.
    Prolog,
}

/// What a call to an undefined predicate does.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}

/// What double-quoted text reads as.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
    String,
}

/// Whose habits win where Prolog systems differ.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Dialect {
    #[default]
    Iso,
    Swi,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flags {
    pub strategy: Strategy,
    pub unknown: Unknown,
    pub double_quotes: DoubleQuotes,
    pub dialect: Dialect,
    /// Whether an or-box with a true alternative drops the others, and their duplicate answers.
    pub true_in_or: bool,
    /// Whether built-ins refuse the arguments that the standard tells them to, such as a number for an atom.
    pub iso: bool,
    /// The values given to flags that are accepted but change nothing, such as `debug`.
    pub inert: Vec<(String, Stored)>,
    /// The program's own flags. The atoms in their values are pinned.
    pub others: Vec<(String, Stored)>,
    /// In bytes.
    pub memory_limit: usize,
    /// The program's name and its arguments.
    pub argv: Vec<String>,
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            strategy: Strategy::default(),
            unknown: Unknown::default(),
            double_quotes: DoubleQuotes::default(),
            dialect: Dialect::default(),
            true_in_or: false,
            iso: false,
            inert: Vec::new(),
            others: Vec::new(),
            memory_limit: 1 << 30,
            argv: Vec::new(),
        }
    }
}
