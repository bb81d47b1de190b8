//! Says what is wrong at the token where the parser stopped.

use super::SyntaxError;
use super::characters::{self, is_curly_quote};
use super::lexer::{Flaw, TokenKind};
use super::parser::{Shape, known_name, starts_term};
use super::reader::Reader;
use crate::Machine;

impl Reader<'_> {
    /// The current token cannot start a term.
    #[cold]
    pub(super) fn expected_term(&self) -> SyntaxError {
        let before = self.lexer.text[..self.lexer.previous_end].chars().next_back();
        let message = match (self.lexer.kind, self.pending.last().map(|pending| pending.shape)) {
            (TokenKind::Invalid(flaw), _) => return self.invalid_token(flaw),
            (TokenKind::Close, Some(Shape::Arguments { .. })) if before == Some('(') => {
                "expected an argument: a name with no arguments is written without `()`".to_owned()
            }
            (_, Some(_)) if before == Some(',') => format!("expected a term after `,`, but {}", self.found()),
            _ => format!("expected a term, but {}", self.found()),
        };
        self.error_here(message)
    }

    /// The current token can neither continue nor end the term before it.
    #[cold]
    pub(super) fn unexpected_after_term(&mut self, m: &Machine) -> SyntaxError {
        let lexer = &self.lexer;
        let shape = self.pending.last().map(|pending| pending.shape);
        let wanted = match shape {
            Some(Shape::Arguments { .. }) => "`,` or `)`",
            Some(Shape::Elements { .. }) => "`,`, `|` or `]`",
            Some(Shape::Tail { .. }) => "`]` after the tail of the list",
            Some(Shape::Parentheses) => "an operator or `)`",
            Some(Shape::Braces) => "an operator or `}`",
            _ => "an operator or a full stop",
        };
        let token = lexer.source();
        let name = known_name(m, lexer, &mut self.unquoted);
        let found = name.map(|name| m.syntax.operators.get(name)).unwrap_or_default();
        let before = &lexer.text[..lexer.previous_end];
        let after_word = before.ends_with(characters::is_alphanumeric);
        let word = &before[before.trim_end_matches(characters::is_alphanumeric).len()..];
        let after_variable = word.starts_with(|c| characters::class(c) == characters::Class::Capital);
        let starts_line = lexer.text[lexer.previous_end..lexer.start].contains('\n');
        let unquoted = token.chars().filter(|_| lexer.kind == TokenKind::Name);
        let hint = match lexer.kind {
            TokenKind::Invalid(flaw) => return self.invalid_token(flaw),
            TokenKind::EndOfText if shape.is_none() => {
                return self.error_here("the last clause has no full stop".to_owned());
            }
            TokenKind::Close | TokenKind::CloseList | TokenKind::CloseCurly if shape.is_none() => {
                return self.error_here(format!("this `{token}` closes no bracket"));
            }
            _ if found.infix.is_some() || found.postfix.is_some() => {
                let message = format!("operator priority clash: an operand of `{token}` needs parentheses");
                return self.error_here(message);
            }
            _ if let Some((odd, plain)) =
                before.chars().next_back().into_iter().chain(unquoted).find_map(look_alike) =>
            {
                &format!("`{odd}` (U+{:04X}) only looks like `{plain}`", u32::from(odd))
            }
            TokenKind::Open if after_variable && !lexer.follows_layout() => {
                "a variable cannot take arguments; names start with a small letter, and call/N calls a variable"
            }
            TokenKind::Open
                if after_word && !starts_line && !word.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                "no space is allowed between a name and its `(`"
            }
            kind if starts_line && starts_term(kind) && shape.is_none() => {
                "the line before may lack a `,` or a full stop"
            }
            TokenKind::Name => spelling_hint(token, lexer.byte(lexer.position)),
            _ => "",
        };
        let separator = if hint.is_empty() { "" } else { ": " };
        self.error_here(format!("expected {wanted}, but {}{separator}{hint}", self.found()))
    }

    /// The prefix operator at `start` binds too loosely for its place.
    #[cold]
    pub(super) fn prefix_clash(&self, name: &str, start: usize) -> SyntaxError {
        let message = format!("operator priority clash: `{name}` and its operand need parentheses here");
        SyntaxError::new(message, start..self.lexer.previous_end)
    }

    fn found(&self) -> String {
        let token = self.lexer.source();
        match self.lexer.kind {
            TokenKind::End => "the clause ends here".to_owned(),
            TokenKind::EndOfText => "the text ends here".to_owned(),
            _ => match token.char_indices().find(|&(place, c)| place >= 40 || c.is_control()) {
                Some((cut, _)) => format!("found `{}...`", &token[..cut]),
                None => format!("found `{token}`"),
            },
        }
    }

    /// The end of the text is shown just after the last token, where the missing part belongs.
    fn error_here(&self, message: String) -> SyntaxError {
        let lexer = &self.lexer;
        let at_end = lexer.kind == TokenKind::EndOfText;
        SyntaxError::new(message, if at_end { lexer.previous_end..lexer.previous_end } else { lexer.span() })
    }

    fn invalid_token(&self, flaw: Flaw) -> SyntaxError {
        let lexer = &self.lexer;
        let start = lexer.start;
        let first = lexer.source().chars().next().unwrap_or_default();
        match flaw {
            Flaw::UnclosedComment => {
                SyntaxError::new("this comment is never closed by `*/`", start..start + 2)
            }
            Flaw::UnclosedQuote => {
                let line = lexer.text[start..].lines().next().unwrap_or_default();
                let hint =
                    if line.contains(is_curly_quote) { ": a curly quote does not close it" } else { "" };
                let place = if lexer.multiline_quotes { "" } else { " on its line" };
                SyntaxError::new(format!("this quote ({first}) is not closed{place}{hint}"), start..start + 1)
            }
            Flaw::UnknownEscape | Flaw::EscapeOutOfRange => {
                let backslash = lexer.value as usize;
                let span = backslash..backslash + 1 + characters::escape(&lexer.text[backslash + 1..]).1;
                let escape = &lexer.text[span.clone()];
                let message = match flaw {
                    Flaw::UnknownEscape => {
                        format!("`{escape}` is not an escape sequence: a backslash itself is written `\\\\`")
                    }
                    _ => format!("`{escape}` is not the code of a Unicode character"),
                };
                SyntaxError::new(message, span)
            }
            Flaw::IllegalCharacter if is_curly_quote(first) => {
                let straight = if first < '\u{201C}' { '\'' } else { '"' };
                self.error_here(format!(
                    "{first} is a curly quote: Prolog needs the straight quote {straight}"
                ))
            }
            Flaw::IllegalCharacter => {
                self.error_here(format!("the character U+{:04X} is allowed only inside quotes", first as u32))
            }
        }
    }
}

/// Pairs a character with the one in whose place word processors and input methods put it.
fn look_alike(c: char) -> Option<(char, char)> {
    let plain = match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '´' | '′' => '\'',
        '″' => '"',
        '。' => '.',
        '、' => ',',
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).filter(char::is_ascii_punctuation)?,
        _ => return None,
    };
    Some((c, plain))
}

/// Advice for a name that is probably a misspelt or undeclared operator.
fn spelling_hint(token: &str, next: u8) -> &'static str {
    match token {
        "<=" => "\"less than or equal\" is written `=<`",
        "=>" => "\"greater than or equal\" is written `>=`, and Andor has no `=>` rules",
        "!" if next == b'=' => "\"not equal\" is written `\\=` or `=\\=`",
        "." => "a full stop must be followed by a space or a line break",
        "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in" | "ins" => {
            "this is an operator of clpfd, which Andor does not have"
        }
        _ if token.starts_with(":-") && token.len() > 2 => "put a space after `:-`",
        _ => "",
    }
}
