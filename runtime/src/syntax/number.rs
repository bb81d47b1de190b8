//! Numbers as text.

use super::SyntaxError;
use super::lexer::{LARGE, Lexer, TokenKind};
use crate::{Machine, Term};
use dashu_int::{IBig, UBig};
use std::fmt::Write;

/// The value of the number token that `lexer` is on.
#[inline]
pub(super) fn token_value(m: &mut Machine, lexer: &Lexer, negative: bool) -> Result<Term, SyntaxError> {
    if lexer.kind == TokenKind::Integer && lexer.value != LARGE {
        let value = lexer.value as i64;
        return Ok(Term::int(if negative { -value } else { value }));
    }
    let value = match lexer.kind {
        TokenKind::Integer => {
            large_integer(lexer.source()).map(|value| m.big_integer(&if negative { -value } else { value }))
        }
        _ => float(lexer.source()).map(|value| m.float(if negative { -value } else { value })),
    };
    value.ok_or_else(|| SyntaxError::new("this number is too large for a float", lexer.span()))
}

fn large_integer(token: &str) -> Option<IBig> {
    let (radix, digits) = match (token.split_once('\''), token.split_at_checked(2)) {
        (Some((radix, digits)), _) => (radix.parse().ok()?, digits),
        (_, Some(("0x", digits))) => (16, digits),
        (_, Some(("0o", digits))) => (8, digits),
        (_, Some(("0b", digits))) => (2, digits),
        _ => (10, token),
    };
    UBig::from_str_radix(digits, radix).ok().map(IBig::from)
}

fn float(token: &str) -> Option<f64> {
    match token {
        "1.0Inf" => Some(f64::INFINITY),
        "1.5NaN" => Some(f64::NAN),
        _ => token.parse().ok().filter(|value: &f64| value.is_finite()),
    }
}

/// The number that `text` spells, as `number_codes/2` reads it: layout may come before it but not after.
pub fn parse_number(m: &mut Machine, text: &str) -> Result<Term, SyntaxError> {
    let mut lexer = Lexer::new(text, 0);
    lexer.advance();
    let negative = lexer.source() == "-";
    if negative || lexer.source() == "+" && lexer.byte(lexer.position).is_ascii_digit() {
        lexer.advance();
    }
    if matches!(lexer.kind, TokenKind::Integer | TokenKind::Float) && lexer.position == text.len() {
        token_value(m, &lexer, negative)
    } else {
        Err(SyntaxError::new("illegal_number", 0..text.len()))
    }
}

/// The shortest text that reads back as `value`.
pub fn float_text(value: f64) -> String {
    let mut text = String::new();
    push_float(&mut text, value);
    text
}

fn push_float(text: &mut String, value: f64) {
    if !value.is_finite() {
        text.extend(value.is_sign_negative().then_some('-'));
        return text.push_str(if value.is_nan() { "1.5NaN" } else { "1.0Inf" });
    }
    let start = text.len();
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        let _ = write!(text, "{value}");
        if !text[start..].contains('.') {
            text.push_str(".0");
        }
        return;
    }
    let scientific = format!("{value:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    let _ = write!(text, "{mantissa}{point}e{sign}{exponent}");
}
