//! The atom table, and the atoms that every machine knows from the start.
//!
//! An atom is either *pinned*, and lives as long as the machine, or *transient*, and lives while a term
//! refers to it. Rust code that keeps an [`Atom`] outside a term must pin it.

use super::{Term, tag};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::hash::BuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Atom(pub u32);

impl Atom {
    #[inline(always)]
    pub const fn term(self) -> Term {
        Term((self.0 as u64) << tag::BITS | tag::ATOM)
    }
}

macro_rules! known_atoms {
    ($($name:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }
        $(pub const $name: Atom = Atom(Known::$name as u32);)*
        const KNOWN: &[&str] = &[$($text),*];
    };
}

known_atoms! {
    // Syntax.
    NIL "[]"  DOT "."  CURLY "{}"  COMMA ","  BAR "|"  EMPTY ""  NECK ":-"  QUERY "?-"  GRAMMAR_ARROW "-->"
    COLON ":"  DOLLAR_VAR "$VAR"  END_OF_FILE "end_of_file"
    TERM_EXPANSION "term_expansion"  GOAL_EXPANSION "goal_expansion"

    // Control.
    TRUE "true"  FALSE "false"  FAIL "fail"  CUT "!"  SEMICOLON ";"  ARROW "->"  SOFT_ARROW "*->"  NOT "\\+"
    CALL "call"  SEQUENCE "&&"  COMMIT "commit"  USER "user"  SYSTEM "system"  ERROR "error"  CONTEXT "context"

    // Comparison.
    EQUAL "="  NOT_EQUAL "\\="  IDENTICAL "=="  NOT_IDENTICAL "\\=="  IS "is"  LESS "<"  GREATER ">"
    LESS_OR_EQUAL "=<"  GREATER_OR_EQUAL ">="  SAME_VALUE "=:="  OTHER_VALUE "=\\="

    // Arithmetic.
    PLUS "+"  MINUS "-"  STAR "*"  SLASH "/"  SLASH_SLASH "//"  CARET "^"  MOD "mod"  REM "rem"  DIV "div"
    MIN "min"  MAX "max"  ABS "abs"  SHIFT_LEFT "<<"  SHIFT_RIGHT ">>"  BIT_AND "/\\"  BIT_OR "\\/"  XOR "xor"
    BACKSLASH "\\"
}

struct Entry {
    text: Cow<'static, str>,
    pinned: bool,
}

pub struct AtomTable {
    entries: Vec<Entry>,
    by_text: HashTable<Atom>,
}

impl Default for AtomTable {
    fn default() -> Self {
        let mut table =
            AtomTable { entries: Vec::with_capacity(1024), by_text: HashTable::with_capacity(1024) };
        for text in KNOWN {
            table.intern_static(text);
        }
        debug_assert_eq!(table.entries.len(), KNOWN.len(), "a known atom is listed twice");
        table
    }
}

impl AtomTable {
    #[inline]
    pub fn text(&self, atom: Atom) -> &str {
        &self.entries[atom.0 as usize].text
    }

    /// The atom with this text, if there is one.
    pub fn find(&self, text: &str) -> Option<Atom> {
        self.by_text.find(FxBuildHasher.hash_one(text), |&atom| self.text(atom) == text).copied()
    }

    /// The pinned atom with this text.
    pub fn intern(&mut self, text: &str) -> Atom {
        let atom = self.intern_transient(text);
        self.pin(atom);
        atom
    }

    /// As [`intern`](Self::intern), without copying the text.
    pub fn intern_static(&mut self, text: &'static str) -> Atom {
        let atom = self.find(text).unwrap_or_else(|| self.add(Cow::Borrowed(text)));
        self.pin(atom);
        atom
    }

    /// The atom with this text, to be put in a term.
    pub fn intern_transient(&mut self, text: &str) -> Atom {
        self.find(text).unwrap_or_else(|| self.add(Cow::Owned(text.to_owned())))
    }

    pub fn pin(&mut self, atom: Atom) {
        self.entries[atom.0 as usize].pinned = true;
    }

    fn add(&mut self, text: Cow<'static, str>) -> Atom {
        let atom = Atom(self.entries.len() as u32);
        let hash = FxBuildHasher.hash_one(&*text);
        self.entries.push(Entry { text, pinned: false });
        let entries = &self.entries;
        self.by_text
            .insert_unique(hash, atom, |other| FxBuildHasher.hash_one(&*entries[other.0 as usize].text));
        atom
    }
}
