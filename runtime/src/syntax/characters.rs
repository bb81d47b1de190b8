//! The classes of characters, and the escape sequences of quoted text.

/// What a character does outside quotes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Class {
    Layout,
    /// Starts an atom: a small letter, or a letter that has no case.
    Small,
    /// Starts a variable: a capital letter or `_`.
    Capital,
    Digit,
    /// Joins its like in an atom such as `=..`.
    Symbol,
    /// Punctuation, a quote, or a character that is allowed only inside quotes.
    Other,
}

const fn ascii_class(byte: u8) -> Class {
    match byte {
        // Editors for DOS ended a file with Ctrl-Z.
        b' ' | b'\t'..=b'\r' | 0x1A => Class::Layout,
        b'a'..=b'z' => Class::Small,
        b'A'..=b'Z' | b'_' => Class::Capital,
        b'0'..=b'9' => Class::Digit,
        b'#' | b'$' | b'&' | b'*' | b'+' | b'-' | b'.' | b'/' | b':' | b'<' | b'=' | b'>' | b'?' | b'@'
        | b'^' | b'~' | b'\\' => Class::Symbol,
        _ => Class::Other,
    }
}

/// The class of each ASCII byte. Every other byte is `Other`.
pub(super) static BYTE_CLASS: [Class; 256] = {
    let mut table = [Class::Other; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = ascii_class(byte as u8);
        byte += 1;
    }
    table
};

#[inline]
pub fn class(c: char) -> Class {
    if c.is_ascii() { BYTE_CLASS[c as usize] } else { unicode_class(c) }
}

fn unicode_class(c: char) -> Class {
    if c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}') {
        Class::Layout
    } else if unicode_ident::is_xid_start(c) {
        if c.is_uppercase() { Class::Capital } else { Class::Small }
    } else if is_curly_quote(c) || is_invisible(c) || c == '\u{FFFD}' || unicode_ident::is_xid_continue(c) {
        Class::Other
    } else {
        Class::Symbol
    }
}

/// Whether the character can continue a name or a variable.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() {
        matches!(BYTE_CLASS[c as usize], Class::Small | Class::Capital | Class::Digit)
    } else {
        unicode_ident::is_xid_continue(c)
    }
}

pub(super) fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201F}')
}

/// Control characters, and marks that change the direction or the breaking of text.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// What follows a backslash in quoted text.
pub(super) enum Escape {
    Character(char),
    /// A continued line.
    Nothing,
    Unknown,
    /// A number that is not a Unicode code point.
    OutOfRange,
}

/// Reads the escape sequence at the start of `text`, which follows the backslash. Also returns its length.
pub(super) fn escape(text: &str) -> (Escape, usize) {
    let Some(first) = text.chars().next() else { return (Escape::Unknown, 0) };
    let character = match first {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => first,
        '\r' if text.starts_with("\r\n") => return (Escape::Nothing, 2),
        '\n' | '\r' => return (Escape::Nothing, 1),
        'c' => return (Escape::Nothing, text.len() - text[1..].trim_start().len()),
        'x' => return numeric_escape(text, 1, 16, None),
        '0'..='7' => return numeric_escape(text, 0, 8, None),
        'u' => return numeric_escape(text, 1, 16, Some(4)),
        'U' => return numeric_escape(text, 1, 16, Some(8)),
        _ => return (Escape::Unknown, first.len_utf8()),
    };
    (Escape::Character(character), 1)
}

/// With no `width`, the digits may be closed by a backslash.
fn numeric_escape(text: &str, start: usize, radix: u32, width: Option<usize>) -> (Escape, usize) {
    let digits = text[start..].bytes().take_while(|&byte| char::from(byte).is_digit(radix));
    let count = digits.take(width.unwrap_or(usize::MAX)).count();
    let end = start + count;
    if count == 0 || width.is_some_and(|width| count < width) {
        return (Escape::Unknown, end);
    }
    let character = u32::from_str_radix(&text[start..end], radix).ok().and_then(char::from_u32);
    let closed = width.is_none() && text[end..].starts_with('\\');
    (character.map_or(Escape::OutOfRange, Escape::Character), end + usize::from(closed))
}

/// The text that a valid quoted token stands for. It is built in `buffer` only if it differs from its source.
pub(super) fn unquote<'a>(token: &'a str, buffer: &'a mut String) -> &'a str {
    let quote = token.as_bytes()[0];
    let mut rest = &token[1..token.len() - 1];
    buffer.clear();
    while let Some(place) = rest.bytes().position(|byte| byte == quote || byte == b'\\') {
        buffer.push_str(&rest[..place]);
        let (meaning, length) = match rest.as_bytes()[place] {
            b'\\' => escape(&rest[place + 1..]),
            _ => (Escape::Character(char::from(quote)), 1),
        };
        if let Escape::Character(c) = meaning {
            buffer.push(c);
        }
        rest = &rest[place + 1 + length..];
    }
    if buffer.is_empty() {
        return rest;
    }
    buffer.push_str(rest);
    buffer
}
