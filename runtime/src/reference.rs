//! The documentation of every predicate, gathered from where each is defined.
//!
//! Built-ins bring theirs in their `builtins!` declarations. In the library, `%!` lines give signatures and
//! the `%` lines after them the text.

use crate::arithmetic::Operator;
use crate::builtins::{self, Kind};
use crate::load::library;
use std::fmt::Write;

/// One way to call a predicate.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: &'static str,
    /// For a grammar rule, this counts the two hidden arguments.
    pub arity: usize,
    /// The name and the argument modes, such as `atom_length(+Atom, ?Length)` or `blanks//`.
    pub signature: &'static str,
    /// One paragraph of Markdown.
    pub doc: String,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    /// Written in Rust, and listed under this topic.
    Builtin { topic: &'static str, kind: Kind, waits: bool },
    /// Written in Prolog, in `library(name)`. Its kind follows from its clauses.
    Library(&'static str),
}

/// Every documented predicate: the built-ins by topic, and then the libraries by name.
pub fn entries() -> Vec<Entry> {
    let mut entries = Vec::new();
    for topic in builtins::topics() {
        entries.extend(topic.builtins.iter().map(|builtin| Entry {
            name: builtin.name(),
            arity: builtin.arity,
            signature: builtin.signature,
            doc: builtin.doc.trim().to_owned(),
            origin: Origin::Builtin { topic: topic.title, kind: builtin.kind, waits: builtin.waits },
        }));
    }
    for file in library::FILES {
        entries.extend(library_entries(file.name, file.text));
    }
    entries.retain(|entry| !entry.name.starts_with('$'));
    entries
}

fn library_entries(library: &'static str, source: &'static str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut lines = source.lines().peekable();
    let is_signature = |line: &&str| line.starts_with("%!");
    while let Some(first) = lines.find(is_signature) {
        let mut signatures = vec![first];
        signatures.extend(std::iter::from_fn(|| lines.next_if(is_signature)));
        let text = std::iter::from_fn(|| lines.next_if(|line| line.starts_with('%') && !is_signature(line)));
        let doc = text.flat_map(|line| line[1..].split_whitespace()).collect::<Vec<_>>().join(" ");
        entries.extend(signatures.into_iter().map(|line| {
            let signature = line[2..].trim();
            let (name, arity) = name_and_arity(signature);
            Entry { name, arity, signature, doc: doc.clone(), origin: Origin::Library(library) }
        }));
    }
    entries
}

fn name_and_arity(signature: &str) -> (&str, usize) {
    let (head, hidden) = signature.strip_suffix("//").map_or((signature, 0), |head| (head, 2));
    let (name, arity) = match head.split_once('(') {
        Some((name, arguments)) => (name, arguments.split(',').count()),
        None => (head, 0),
    };
    (name.trim_matches('\''), arity + hidden)
}

impl Origin {
    /// The topic, or `library(Name)`.
    pub fn title(self) -> String {
        match self {
            Origin::Builtin { topic, .. } => topic.to_owned(),
            Origin::Library(name) => format!("library({name})"),
        }
    }

    /// `pure`, `sensitive` or `effect`, and whether it waits although it is not pure, for a built-in.
    pub fn kind(self) -> Option<&'static str> {
        match self {
            Origin::Builtin { kind: Kind::Pure, .. } => Some("pure"),
            Origin::Builtin { kind: Kind::Sensitive, waits: true, .. } => Some("sensitive, waits"),
            Origin::Builtin { kind: Kind::Sensitive, .. } => Some("sensitive"),
            Origin::Builtin { waits: true, .. } => Some("effect, waits"),
            Origin::Builtin { .. } => Some("effect"),
            Origin::Library(_) => None,
        }
    }
}

const INTRODUCTION: &str = "\
# Built-in and library predicates

<!-- Generated from the declarations. To refresh: ANDOR_UPDATE=1 cargo test --test all reference -->

Every predicate here can be called without an import. At the prompt, `help(Name)` shows the same text.

| Mode | The argument |
|---|---|
| `+` | is an input |
| `-` | is an output |
| `?` | may be either |
| `@` | is looked at and never bound |
| `:` | is a goal or a predicate, taken in the caller's module |

| Kind | The goal |
|---|---|
| pure | may run early, and waits for an input that it lacks |
| sensitive | sees every binding from its left and none from its right |
| effect | is a barrier: all on its left finishes first, and nothing on its right starts before it |
| waits | is not pure, but waits for an input where Prolog would raise an instantiation error |

A library predicate has the kind of what its clauses call. A signature that ends in `//` is a grammar rule.
";

/// The text of `docs/builtins.md`.
pub fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    let mut row = |cells: &[&str]| {
        let cells: Vec<String> = cells.iter().map(|cell| cell.replace('|', "\\|")).collect();
        let _ = match &cells[..] {
            [heading] => writeln!(page, "\n## {heading}\n"),
            _ => writeln!(page, "| {} |", cells.join(" | ")),
        };
    };
    for section in entries().chunk_by(|one, next| one.origin.title() == next.origin.title()) {
        let origin = section[0].origin;
        row(&[&origin.title()]);
        let header = if origin.kind().is_some() {
            &["Predicate", "Kind", "Meaning"][..]
        } else {
            &["Predicate", "Meaning"]
        };
        row(header);
        row(&["---"; 3][..header.len()]);
        for group in section.chunk_by(|one, next| one.doc == next.doc && one.origin == next.origin) {
            let signatures: Vec<String> =
                group.iter().map(|entry| format!("`{}`", entry.signature)).collect();
            match group[0].origin.kind() {
                Some(kind) => row(&[&signatures.join("<br>"), kind, &group[0].doc]),
                None => row(&[&signatures.join("<br>"), &group[0].doc]),
            }
        }
    }
    row(&["Evaluable functors"]);
    row(&["Functor", "Value"]);
    row(&["---"; 2]);
    for operator in Operator::ALL {
        let operands = ["", "(X)", "(X, Y)"][operator.arity()];
        let names: Vec<String> = operator.names().iter().map(|name| format!("`{name}{operands}`")).collect();
        row(&[&names.join("<br>"), operator.doc()]);
    }
    page
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signatures_share_the_text_after_them() {
        let source =
            "% No entry.\n%!  a(+X)\n%!  b(?X, -Y)//\n%   One\n%   two.\n%!  c\n%   Three.\nc.\n% More.\n";
        let entries = library_entries("sample", source);
        let found: Vec<_> =
            entries.iter().map(|entry| (entry.name, entry.arity, entry.doc.as_str())).collect();
        assert_eq!(found, [("a", 1, "One two."), ("b", 4, "One two."), ("c", 0, "Three.")]);
    }

    #[test]
    fn every_export_is_documented() {
        let entries = entries();
        let is_documented = |export: &library::Export| {
            entries.iter().any(|entry| {
                (entry.name, entry.arity) == (export.name, export.arity) && !entry.doc.is_empty()
            })
        };
        let missing =
            library::EXPORTS.iter().filter(|export| !export.name.starts_with('$') && !is_documented(export));
        assert_eq!(missing.map(|export| (export.name, export.arity)).collect::<Vec<_>>(), []);
    }
}
