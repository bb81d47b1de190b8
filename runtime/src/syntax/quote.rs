//! Quoting atoms and strings so that they read back.

use super::characters::{Class, class, is_alphanumeric, is_invisible};
use std::fmt::Write;

/// Whether the atom would not read back as one token without quotes.
#[inline]
pub fn needs_quotes(name: &str) -> bool {
    let mut characters = name.chars();
    match characters.next().map(class) {
        Some(Class::Small) => !characters.all(|c| is_alphanumeric(c) && (c.is_ascii() || !is_invisible(c))),
        Some(Class::Symbol) => {
            name == "." || name.starts_with("/*") || !characters.all(|c| class(c) == Class::Symbol)
        }
        _ => !matches!(name, "[]" | "{}" | "!" | ";"),
    }
}

/// Appends `text` between quotes. A quote inside it is written twice if `doubling`, and else escaped.
pub fn push_quoted(output: &mut String, text: &str, quote: char, doubling: bool) {
    output.push(quote);
    for c in text.chars() {
        match c {
            _ if c == quote => output.extend([if doubling { quote } else { '\\' }, quote]),
            '\\' => output.push_str("\\\\"),
            ' '..='~' => output.push(c),
            '\x07'..='\r' => output.extend(['\\', char::from(b"abtnvfr"[c as usize - 7])]),
            _ if is_invisible(c) => {
                let _ = write!(output, "\\x{:X}\\", u32::from(c));
            }
            _ => output.push(c),
        }
    }
    output.push(quote);
}
