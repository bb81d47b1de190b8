//! Loading programs: files, directives, modules, grammars and the library.
//!
//! | File | Job |
//! |---|---|
//! | `files` | finds, reads and reloads files |
//! | `source` | takes a text term by term, and adds its clauses |
//! | `directive` | decides what a directive does, and when |
//! | `settings` | directives that set operators and flags |
//! | `declare` | the properties of predicates, and who may define which |
//! | `names` | what a name means in a module |
//! | `imports` | `module/2` and `use_module/1,2` |
//! | `library` | the embedded library, and autoloading |
//! | `expand`, `grammar` | term and goal expansion, and grammar rules |
//! | `entry` | the goals that a program runs at start-up |
//! | `withheld` | keeps a directive from seeing the dynamic clauses below it |

mod declare;
mod diagnostic;
mod directive;
mod entry;
mod expand;
mod files;
mod grammar;
mod imports;
pub mod library;
mod names;
mod settings;
mod source;
mod withheld;

use crate::Atom;
use crate::database::Generation;
use crate::program::PredId;
use crate::syntax::Syntax;
pub(crate) use declare::Declaration;
pub use declare::is_reserved;
pub use diagnostic::{Diagnostic, Place, Severity, Source};
pub(crate) use files::Reload;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// When the directives of a file run.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum LoadMode {
    /// Declarations act at once, and other directives wait for [`Machine::run_program`].
    Program,
    /// Every directive runs as it is met.
    Consult,
}

/// Where a clause with a body was written.
#[derive(Clone)]
pub struct ClauseSpan {
    /// Identifies the clause: see [`Clauses::born`](crate::database::Clauses::born).
    pub born: Generation,
    pub source: Rc<Source>,
    pub span: Range<usize>,
}

/// Shows a diagnostic to the user.
pub type Reporter = Box<dyn FnMut(&Diagnostic)>;

#[derive(Default)]
pub struct Loader {
    /// Load every predicate of the program as dynamic.
    pub all_dynamic: bool,
    /// Run no Prolog while loading: no directive, expansion or condition.
    pub skip_goals: bool,
    /// Report each problem as it is found, as `consult/1` does, rather than collect it.
    pub report_at_once: bool,
    /// Without one, a report is a line on `user_error`.
    pub reporter: Option<Reporter>,
    pub(crate) saved: Saved,
    pub(crate) withheld: withheld::Withheld,
    diagnostics: Vec<Diagnostic>,
    spans: FxHashMap<PredId, Vec<ClauseSpan>>,
    /// The texts being read, outermost first.
    pub(crate) reading: Vec<source::Reading>,
    /// The operators that the library is written with, whatever the program does to its own.
    library_syntax: Option<Syntax>,
    autoloading: bool,
    /// The predicates that have changed since the machine last made a call, and its count of calls then.
    changed: (FxHashSet<PredId>, u64),
}

/// What an executable needs to know of how its program was loaded.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Saved {
    pub names: names::Names,
    pub files: files::Files,
    pub entry: entry::Entry,
}

impl Loader {
    /// The problems found since the last call, in the order of the text.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }

    /// The places of a predicate's clauses that have bodies, in order.
    pub fn clause_spans(&self, predicate: PredId) -> &[ClauseSpan] {
        self.spans.get(&predicate).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_autoloading(&self) -> bool {
        self.autoloading
    }

    /// The module that the text being read adds its clauses to.
    pub(crate) fn source_module(&self) -> Atom {
        self.reading.last().map_or(crate::atom::USER, |reading| reading.module)
    }
}
