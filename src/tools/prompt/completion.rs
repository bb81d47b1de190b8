//! What Tab completes: the names of predicates, and of files where one is being loaded.

use andor_runtime::Machine;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Completion {
    names: BTreeSet<String>,
    files: FilenameCompleter,
}

impl Completion {
    /// Takes in the predicates that a query could call now.
    pub fn learn(&mut self, m: &Machine) {
        self.names = m.known_predicates().map(|(name, ..)| name.to_owned()).collect();
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let loads = ["[", "consult(", "ensure_loaded(", "use_module("];
        let names_files = loads.iter().any(|start| before.trim_start().starts_with(start));
        if names_files && before.matches('\'').count() % 2 == 1 {
            let start = before.rfind('\'').unwrap_or(0);
            let (offset, found) = self.files.complete_path(&before[start..], cursor - start)?;
            return Ok((start + offset, found));
        }
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let word = &before[start..];
        let candidate = |name: &str| Pair { display: name.to_owned(), replacement: name.to_owned() };
        if names_files {
            let (_, found) = self.files.complete_path(word, word.len())?;
            let sources = found.iter().filter_map(|file| file.display.strip_suffix(".pl"));
            return Ok((start, sources.map(candidate).collect()));
        }
        let matching = self.names.iter().filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((start, matching.map(|name| candidate(name)).collect()))
    }
}

impl Helper for Completion {}
impl Highlighter for Completion {}
impl Validator for Completion {}

impl Hinter for Completion {
    type Hint = String;
}
