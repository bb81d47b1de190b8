//! Reading and writing terms. Neither uses the native stack.

pub mod characters;
mod conversion;
mod cycles;
mod lexer;
mod messages;
mod number;
mod operators;
mod parser;
mod quote;
mod reader;
mod writer;

use crate::term::AtomTable;
use crate::{Exception, Machine};
pub use lexer::{Flaw, Token, TokenKind, find_end, tokens};
pub use number::{float_text, parse_number};
pub use operators::{Definitions, Operator, OperatorType, Operators};
pub use quote::{needs_quotes, push_quoted};
pub use reader::{NamedVariable, ReadTerm, Reader};
use std::collections::BTreeMap;
use std::ops::Range;
pub use writer::{Progress, WriteOptions, Writer};

/// The operator table and character conversions.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Syntax {
    pub operators: Operators,
    /// What `char_conversion/2` has set.
    pub conversions: BTreeMap<char, char>,
    /// The flag `char_conversion`.
    pub converts_characters: bool,
}

impl Syntax {
    pub fn new(atoms: &mut AtomTable) -> Syntax {
        Syntax {
            operators: Operators::standard(atoms),
            conversions: BTreeMap::new(),
            converts_characters: false,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct SyntaxError {
    pub message: String,
    /// The bytes at fault. It is empty where something is missing at the end of the text.
    pub span: Range<usize>,
}

impl SyntaxError {
    #[cold]
    fn new(message: impl Into<String>, span: Range<usize>) -> SyntaxError {
        SyntaxError { message: message.into(), span }
    }
}

/// The line and the column, in characters, of a byte of `text`. Both count from 1.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    (1 + before.bytes().filter(|&byte| byte == b'\n').count(), 1 + before[line_start..].chars().count())
}

impl Machine {
    /// `error(syntax_error(Message), _)`.
    pub fn syntax_error(&mut self, error: &SyntaxError) -> Exception {
        let message = self.transient_atom(&error.message);
        self.error("syntax_error", &[message])
    }
}
