//! Reads the clauses of a text, one after another.

use super::SyntaxError;
use super::lexer::{Lexer, TokenKind};
use super::parser::Pending;
use crate::flags::Dialect;
use crate::{Machine, Term};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A place in a text, and buffers that serve each term in turn.
pub struct Reader<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) variables: Vec<NamedVariable<'a>>,
    /// The places of the variables after the first [`SCANNED`].
    later_variables: FxHashMap<&'a str, usize>,
    pub(super) pending: Vec<Pending>,
    /// The arguments and list elements of the terms that are still open.
    pub(super) items: Vec<Term>,
    pub(super) unquoted: String,
}

/// A search through this many variables is faster than hashing.
const SCANNED: usize = 12;

#[derive(Clone, Debug)]
pub struct ReadTerm {
    pub term: Term,
    /// From its first token to its full stop, inclusive.
    pub span: Range<usize>,
}

/// A variable other than `_`.
#[derive(Clone, Debug)]
pub struct NamedVariable<'a> {
    pub name: &'a str,
    pub term: Term,
    pub occurrences: usize,
    /// Its first occurrence.
    pub span: Range<usize>,
}

impl<'a> Reader<'a> {
    /// A reader at the start of a source text, past its `#!` line if it has one.
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader::at(text, if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 })
    }

    /// A reader at `offset`, which must be between two tokens.
    pub fn at(text: &'a str, offset: usize) -> Reader<'a> {
        Reader {
            lexer: Lexer::new(text, offset),
            variables: Vec::new(),
            later_variables: FxHashMap::default(),
            pending: Vec::new(),
            items: Vec::new(),
            unquoted: String::new(),
        }
    }

    /// How many bytes of the text have been read.
    pub fn offset(&self) -> usize {
        self.lexer.position
    }

    /// Whether the last read met the end of the text, and not a full stop.
    pub fn ran_out(&self) -> bool {
        self.lexer.kind == TokenKind::EndOfText
    }

    /// The named variables of the last term, in order of first occurrence.
    pub fn variables(&self) -> &[NamedVariable<'a>] {
        &self.variables
    }

    /// The variable that the current token names.
    pub(super) fn variable(&mut self, m: &mut Machine) -> Term {
        let name = self.lexer.source();
        if name == "_" {
            return m.new_var();
        }
        let count = self.variables.len();
        let mut place = self.variables.iter().take(SCANNED).position(|known| known.name == name);
        if place.is_none() && count >= SCANNED {
            place = Some(*self.later_variables.entry(name).or_insert(count));
        }
        if let Some(known) = place.and_then(|place| self.variables.get_mut(place)) {
            known.occurrences += 1;
            return known.term;
        }
        let term = m.new_var();
        self.variables.push(NamedVariable { name, term, occurrences: 1, span: self.lexer.span() });
        term
    }

    /// Reads a term and what ends it, which is the end of the text only if `open_ended`.
    #[inline]
    fn next_term(&mut self, m: &mut Machine, open_ended: bool) -> Result<Option<ReadTerm>, SyntaxError> {
        self.variables.clear();
        if !self.later_variables.is_empty() {
            self.later_variables = FxHashMap::default();
        }
        m.account_for_atoms();
        self.lexer.multiline_quotes = m.flags.dialect == Dialect::Swi;
        if m.syntax.converts_characters && !m.syntax.conversions.is_empty() {
            return self.converted_term(m, open_ended);
        }
        self.plain_term(m, open_ended)
    }

    #[inline]
    pub(super) fn plain_term(
        &mut self,
        m: &mut Machine,
        open_ended: bool,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        if self.lexer.advance() == TokenKind::EndOfText {
            return Ok(None);
        }
        let (start, top) = (self.lexer.start, m.r.h);
        match self.term(m, open_ended) {
            Ok(term) => Ok(Some(ReadTerm { term, span: start..self.lexer.position })),
            Err(error) => {
                m.r.h = top;
                self.variables.clear();
                self.pending.clear();
                self.items.clear();
                while !matches!(self.lexer.kind, TokenKind::End | TokenKind::EndOfText) {
                    self.lexer.advance();
                }
                Err(error)
            }
        }
    }

    /// Reads the only term of the text, whose full stop is optional. `None` if the text is blank.
    pub fn only_term(&mut self, m: &mut Machine) -> Result<Option<ReadTerm>, SyntaxError> {
        let read = self.next_term(m, true)?;
        if self.lexer.advance() != TokenKind::EndOfText {
            return Err(SyntaxError::new("there is more text after the full stop", self.lexer.span()));
        }
        Ok(read)
    }
}

impl Machine {
    /// Reads the next clause onto the heap, or `None` at the end of the text. After an error the reader is
    /// at the end of the faulty clause.
    pub fn read_term(&mut self, reader: &mut Reader) -> Result<Option<ReadTerm>, SyntaxError> {
        reader.next_term(self, false)
    }

    /// The one term that `text` holds. Its full stop is optional.
    pub fn parse(&mut self, text: &str) -> Result<Term, SyntaxError> {
        match Reader::at(text, 0).only_term(self)? {
            Some(read) => Ok(read.term),
            None => Err(SyntaxError::new("expected a term, but the text is empty", 0..text.len())),
        }
    }
}
