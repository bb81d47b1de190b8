//! Reading under `char_conversion/2`.
//!
//! The clause is converted as a whole, outside its quoted tokens and comments, and the copy is parsed. Each
//! character becomes one character, so places in the copy map back to the source.

use super::SyntaxError;
use super::characters::{Class, class};
use super::lexer::TokenKind;
use super::reader::{NamedVariable, ReadTerm, Reader};
use crate::Machine;
use std::ops::Range;

impl Reader<'_> {
    #[cold]
    pub(super) fn converted_term(
        &mut self,
        m: &mut Machine,
        open_ended: bool,
    ) -> Result<Option<ReadTerm>, SyntaxError> {
        let (text, start) = (self.lexer.text, self.lexer.position);
        let converted = self.convert_clause(m);
        let end = self.lexer.position;
        let places: Vec<(usize, usize)> = converted
            .char_indices()
            .zip(text[start..].char_indices())
            .map(|(a, b)| (a.0, start + b.0))
            .collect();
        let place =
            |offset| places.get(places.partition_point(|pair| pair.0 < offset)).map_or(end, |pair| pair.1);
        let source_span = |span: &Range<usize>| place(span.start)..place(span.end);

        let mut inner = Reader::at(&converted, 0);
        inner.lexer.multiline_quotes = self.lexer.multiline_quotes;
        let result = inner.plain_term(m, open_ended);
        (self.lexer.position, self.lexer.kind) = (place(inner.lexer.position), inner.lexer.kind);
        self.variables.extend(inner.variables.iter().map(|variable| {
            let span = source_span(&variable.span);
            NamedVariable {
                name: &text[span.clone()],
                term: variable.term,
                occurrences: variable.occurrences,
                span,
            }
        }));
        match result {
            Ok(read) => Ok(read.map(|read| ReadTerm { span: source_span(&read.span), ..read })),
            Err(error) => Err(SyntaxError { span: source_span(&error.span), ..error }),
        }
    }

    /// Passes over the next clause, and returns it converted.
    fn convert_clause(&mut self, m: &Machine) -> String {
        let lexer = &mut self.lexer;
        let mut converted = String::new();
        loop {
            let kind = lexer.advance();
            converted.push_str(&lexer.text[lexer.previous_end..lexer.start]);
            let token = lexer.source();
            if token.contains(['\'', '"', '`']) {
                converted.push_str(token);
            } else {
                converted.extend(token.chars().map(|c| m.syntax.conversions.get(&c).copied().unwrap_or(c)));
            }
            let ends = converted
                .strip_suffix('.')
                .is_some_and(|rest| !rest.ends_with(|c| class(c) == Class::Symbol))
                && !token.starts_with("0'")
                && lexer.text[lexer.position..].starts_with(|c| c == '%' || class(c) == Class::Layout);
            if ends || kind == TokenKind::EndOfText {
                return converted;
            }
        }
    }
}
