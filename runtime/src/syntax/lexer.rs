//! Splits text into tokens. It works on bytes, allocates nothing, and never looks past a clause's end.

use super::characters::{self, BYTE_CLASS, Class, Escape};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TokenKind {
    /// An atom without quotes, such as `foo`, `=..` or `!`.
    Name,
    QuotedName,
    Variable,
    Integer,
    Float,
    DoubleQuoted,
    BackQuoted,
    Open,
    Close,
    OpenList,
    CloseList,
    OpenCurly,
    CloseCurly,
    Comma,
    Bar,
    /// The full stop that ends a clause.
    End,
    /// Never yielded by [`tokens`].
    EndOfText,
    Invalid(Flaw),
}

/// Why some text is not a token.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Flaw {
    UnclosedComment,
    /// The line or the text ends inside quotes.
    UnclosedQuote,
    UnknownEscape,
    EscapeOutOfRange,
    IllegalCharacter,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Range<usize>,
}

/// The tokens of `text`, without its layout and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Lexer::new(text, 0);
    std::iter::from_fn(move || {
        let kind = lexer.advance();
        (kind != TokenKind::EndOfText).then(|| Token { kind, span: lexer.span() })
    })
}

/// Looks for a clause's full stop in whole lines of text, starting between two tokens. If there is none, the
/// error is where to start again when more lines have arrived.
pub fn find_end(text: &str, from: usize, multiline_quotes: bool) -> Result<usize, usize> {
    let mut lexer = Lexer { multiline_quotes, ..Lexer::new(text, from) };
    loop {
        match lexer.advance() {
            TokenKind::End => return Ok(lexer.position),
            TokenKind::EndOfText => return Err(text.len()),
            _ if lexer.position == text.len() => return Err(lexer.start),
            _ => {}
        }
    }
}

/// The value of an integer token that has too many digits for [`Lexer::value`].
pub(super) const LARGE: u64 = u64::MAX;

/// A place in a text, and the token just before it.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    pub kind: TokenKind,
    pub start: usize,
    /// Where the previous token ended.
    pub previous_end: usize,
    /// The value of an integer, or [`LARGE`]. For a faulty escape sequence, its offset.
    pub value: u64,
    /// Whether quoted text may hold a line break, as in SWI-Prolog.
    pub multiline_quotes: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize) -> Lexer<'a> {
        Lexer {
            text,
            position,
            kind: TokenKind::End,
            start: position,
            previous_end: position,
            value: 0,
            multiline_quotes: false,
        }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.position
    }

    /// The current token as it is written.
    #[inline(always)]
    pub fn source(&self) -> &'a str {
        &self.text[self.start..self.position]
    }

    /// Whether layout or a comment comes before the current token.
    pub fn follows_layout(&self) -> bool {
        self.start > self.previous_end
    }

    /// Whether `(` directly follows the current token.
    #[inline(always)]
    pub fn opens_arguments(&self) -> bool {
        self.byte(self.position) == b'('
    }

    /// The byte at `index`, or 0 past the end.
    #[inline(always)]
    pub fn byte(&self, index: usize) -> u8 {
        self.text.as_bytes().get(index).copied().unwrap_or(0)
    }

    fn character(&self, index: usize) -> Option<char> {
        self.text[index..].chars().next()
    }

    /// Moves to the next token.
    #[inline]
    pub fn advance(&mut self) -> TokenKind {
        self.previous_end = self.position;
        self.kind = self.scan();
        self.kind
    }

    #[inline(always)]
    fn scan(&mut self) -> TokenKind {
        loop {
            self.start = self.position;
            let Some(&byte) = self.text.as_bytes().get(self.position) else { return TokenKind::EndOfText };
            self.position += 1;
            return match byte {
                b' ' | b'\t'..=b'\r' => continue,
                b'a'..=b'z' => self.word(TokenKind::Name),
                b'A'..=b'Z' | b'_' => self.word(TokenKind::Variable),
                b'0'..=b'9' => self.number(byte),
                b',' => TokenKind::Comma,
                b'(' => TokenKind::Open,
                b')' => TokenKind::Close,
                b'[' => TokenKind::OpenList,
                b']' => TokenKind::CloseList,
                b'{' => TokenKind::OpenCurly,
                b'}' => TokenKind::CloseCurly,
                b'|' => TokenKind::Bar,
                b'!' | b';' => TokenKind::Name,
                b'\'' => self.quoted(byte, TokenKind::QuotedName),
                b'"' => self.quoted(byte, TokenKind::DoubleQuoted),
                b'`' => self.quoted(byte, TokenKind::BackQuoted),
                b'.' if self.ends_clause() => TokenKind::End,
                _ => match self.scan_rare(byte) {
                    Some(kind) => kind,
                    None => continue,
                },
            };
        }
    }

    /// Scans symbols, comments and what is not ASCII. `None` is layout.
    fn scan_rare(&mut self, byte: u8) -> Option<TokenKind> {
        if byte == b'%' {
            let rest = &self.text.as_bytes()[self.position..];
            self.position += rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
            return None;
        }
        if byte == b'/' && self.byte(self.position) == b'*' {
            let length = self.text[self.position + 1..].find("*/");
            self.position = length.map_or(self.text.len(), |length| self.position + length + 3);
            return length.is_none().then_some(TokenKind::Invalid(Flaw::UnclosedComment));
        }
        let first = self.character(self.start)?;
        self.position = self.start + first.len_utf8();
        Some(match characters::class(first) {
            Class::Layout => return None,
            Class::Small => self.word(TokenKind::Name),
            Class::Capital => self.word(TokenKind::Variable),
            Class::Symbol => {
                self.skip_while(|c| characters::class(c) == Class::Symbol);
                TokenKind::Name
            }
            Class::Digit | Class::Other => TokenKind::Invalid(Flaw::IllegalCharacter),
        })
    }

    #[inline(always)]
    fn ends_clause(&self) -> bool {
        self.byte(self.position) == b'\n'
            || self.character(self.position).is_none_or(|c| c == '%' || characters::class(c) == Class::Layout)
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.position = self.text.len() - self.text[self.position..].trim_start_matches(wanted).len();
    }

    #[inline(always)]
    fn word(&mut self, kind: TokenKind) -> TokenKind {
        let mut end = self.position;
        while matches!(BYTE_CLASS[usize::from(self.byte(end))], Class::Small | Class::Capital | Class::Digit)
        {
            end += 1;
        }
        self.position = end;
        if !self.byte(end).is_ascii() {
            self.skip_while(characters::is_alphanumeric);
        }
        kind
    }

    #[inline(always)]
    fn number(&mut self, first: u8) -> TokenKind {
        let mut value = u64::from(first - b'0');
        let mut end = self.position;
        while let digit @ b'0'..=b'9' = self.byte(end) {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        self.position = end;
        self.value = if end - self.start > 18 { LARGE } else { value };
        match self.byte(end) {
            b'.' | b'\'' | b'_' | b'e' | b'E' | b'x' | b'o' | b'b' => self.rest_of_number(),
            _ => TokenKind::Integer,
        }
    }

    /// Scans what may follow a number's first digits.
    fn rest_of_number(&mut self) -> TokenKind {
        let zero = self.source() == "0";
        let radix = match self.byte(self.position) {
            b'\'' if zero => return self.character_code(),
            b'\'' if (2..=36).contains(&self.value) => self.value as u32,
            b'x' if zero => 16,
            b'o' if zero => 8,
            b'b' if zero => 2,
            b'_' => 10,
            b'.' | b'e' | b'E' => return self.fraction_and_exponent(),
            _ => return TokenKind::Integer,
        };
        while char::from(self.byte(self.position + 1)).is_digit(radix) {
            self.position += 1;
            self.skip_while(|c| c.is_digit(radix));
            self.value = LARGE;
            if self.byte(self.position) != b'_' {
                break;
            }
        }
        TokenKind::Integer
    }

    fn fraction_and_exponent(&mut self) -> TokenKind {
        let mut kind = TokenKind::Integer;
        if self.byte(self.position) == b'.' && self.byte(self.position + 1).is_ascii_digit() {
            kind = TokenKind::Float;
            self.position += 1;
            self.skip_while(|c| c.is_ascii_digit());
            if ["1.0Inf", "1.5NaN"].iter().any(|special| self.text[self.start..].starts_with(special)) {
                self.position += 3;
                return kind;
            }
        }
        if matches!(self.byte(self.position), b'e' | b'E') {
            let digits = self.position + 1 + usize::from(matches!(self.byte(self.position + 1), b'+' | b'-'));
            if self.byte(digits).is_ascii_digit() {
                kind = TokenKind::Float;
                self.position = digits;
                self.skip_while(|c| c.is_ascii_digit());
            }
        }
        kind
    }

    /// Scans `0'c`. If no character follows the quote, the token is `0` and the quote starts the next.
    fn character_code(&mut self) -> TokenKind {
        let after = self.position + 1;
        let (code, length) = match self.character(after) {
            Some('\'') if self.byte(after + 1) == b'\'' => ('\'', 2),
            None | Some('\'' | '\n' | '\r') => return TokenKind::Integer,
            Some('\\') => match characters::escape(&self.text[after + 1..]) {
                (Escape::Character(code), length) => (code, 1 + length),
                (Escape::Nothing, _) => return TokenKind::Integer,
                (faulty, length) => {
                    self.position = after + 1 + length;
                    return self.faulty_escape(&faulty, after);
                }
            },
            Some(code) => (code, code.len_utf8()),
        };
        self.position = after + length;
        self.value = u64::from(code);
        TokenKind::Integer
    }

    fn faulty_escape(&mut self, escape: &Escape, offset: usize) -> TokenKind {
        self.value = offset as u64;
        TokenKind::Invalid(match escape {
            Escape::OutOfRange => Flaw::EscapeOutOfRange,
            _ => Flaw::UnknownEscape,
        })
    }

    /// A quote that is never closed does not take the rest of its line, so that the clause's end is still found.
    /// It takes the quotes of its kind that are escaped, lest each of them start the search again.
    fn quoted(&mut self, quote: u8, mut kind: TokenKind) -> TokenKind {
        let mut end = self.position;
        loop {
            let Some(&byte) = self.text.as_bytes().get(end) else {
                // Taking the rest keeps the time linear, and tells a stream to supply more.
                if self.multiline_quotes || self.text[self.start..].contains('\n') {
                    self.position = end;
                }
                return TokenKind::Invalid(Flaw::UnclosedQuote);
            };
            end += 1;
            match byte {
                _ if (byte == quote || byte == b'\\') && self.byte(end) == quote => {
                    end += 1;
                    self.position = end;
                }
                _ if byte == quote => break,
                b'\n' | b'\r' if !self.multiline_quotes => return TokenKind::Invalid(Flaw::UnclosedQuote),
                b'\\' => {
                    let (escape, length) = characters::escape(&self.text[end..]);
                    if matches!(escape, Escape::Unknown | Escape::OutOfRange)
                        && !matches!(kind, TokenKind::Invalid(_))
                    {
                        kind = self.faulty_escape(&escape, end - 1);
                    }
                    end += length;
                }
                _ => {}
            }
        }
        self.position = end;
        kind
    }
}
