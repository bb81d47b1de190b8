//! Atoms, and those that every machine knows from the start.
//!
//! An atom is either *pinned*, and lives as long as the machine, or *transient*, and lives while a term
//! refers to it. Rust code that keeps an [`Atom`] outside a term must pin it.

use super::{Term, tag};
use serde::{Deserialize, Serialize};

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
        pub(super) const KNOWN: &[&str] = &[$($text),*];
    };
}

known_atoms! {
    // Syntax.
    NIL "[]"  DOT "."  CURLY "{}"  COMMA ","  BAR "|"  EMPTY ""  NECK ":-"  QUERY "?-"  GRAMMAR_ARROW "-->"
    COLON ":"  DOLLAR_VAR "$VAR"  END_OF_FILE "end_of_file"
    TERM_EXPANSION "term_expansion"  GOAL_EXPANSION "goal_expansion"

    // Control.
    TRUE "true"  FALSE "false"  FAIL "fail"  CUT "!"  SEMICOLON ";"  ARROW "->"  SOFT_ARROW "*->"  NOT "\\+"
    THEN "$then"  SETTLE "$settle"  SOFT_CUT "$soft_cut"  CLOSURE "$closure"  GOAL "$goal"  NODE "$node"  BOX "$box"
    CALL "call"  SEQUENCE "&&"  COMMIT "commit"  USER "user"  SYSTEM "system"  ERROR "error"  CONTEXT "context"

    // Comparison.
    EQUAL "="  NOT_EQUAL "\\="  IDENTICAL "=="  NOT_IDENTICAL "\\=="  IS "is"  LESS "<"  GREATER ">"
    LESS_OR_EQUAL "=<"  GREATER_OR_EQUAL ">="  SAME_VALUE "=:="  OTHER_VALUE "=\\="

    // Arithmetic.
    PLUS "+"  MINUS "-"  STAR "*"  SLASH "/"  SLASH_SLASH "//"  CARET "^"  MOD "mod"  REM "rem"  DIV "div"
    MIN "min"  MAX "max"  ABS "abs"  SHIFT_LEFT "<<"  SHIFT_RIGHT ">>"  BIT_AND "/\\"  BIT_OR "\\/"  XOR "xor"
    BACKSLASH "\\"
}
