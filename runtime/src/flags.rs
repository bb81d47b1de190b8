//! The Prolog flags that the machine itself consults.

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
            memory_limit: 2 << 30,
            argv: Vec::new(),
        }
    }
}
