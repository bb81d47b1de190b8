//! Turns the bytes of a text file into UTF-8 with `\n` for each line break.
//!
//! Source files and text streams share one [`Decoder`]. Unless it is told the encoding, it trusts a
//! byte-order mark, recognises UTF-16 by its zero bytes, and otherwise insists on UTF-8. It never guesses
//! a code page, since nothing in a file says which one it is in.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    Ascii,
    Latin1,
    Windows1252,
    /// Each byte is the character with that code, and line breaks are left alone.
    Octet,
}

/// The characters of Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// The first name of each is the one that `stream_property/2` gives.
const NAMES: &[(&str, Encoding)] = &[
    ("utf8", Encoding::Utf8),
    ("utf16le", Encoding::Utf16Le),
    ("utf16be", Encoding::Utf16Be),
    ("utf32le", Encoding::Utf32Le),
    ("utf32be", Encoding::Utf32Be),
    ("ascii", Encoding::Ascii),
    ("iso_latin_1", Encoding::Latin1),
    ("windows_1252", Encoding::Windows1252),
    ("octet", Encoding::Octet),
    ("text", Encoding::Utf8),
    ("UTF-8", Encoding::Utf8),
    ("unicode_le", Encoding::Utf16Le),
    ("unicode_be", Encoding::Utf16Be),
];

impl Encoding {
    pub fn from_name(name: &str) -> Option<Encoding> {
        NAMES.iter().find(|(known, _)| *known == name).map(|&(_, encoding)| encoding)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(_, encoding)| encoding == self).map_or("", |(name, _)| name)
    }

    /// Whether it has bytes for every character.
    pub(crate) fn is_unicode(self) -> bool {
        !matches!(self, Encoding::Ascii | Encoding::Latin1 | Encoding::Windows1252 | Encoding::Octet)
    }

    /// Appends the bytes of a character. False if the encoding has none for it.
    pub(super) fn encode(self, c: char, bytes: &mut Vec<u8>) -> bool {
        let code = u32::from(c);
        match self {
            Encoding::Utf8 => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Encoding::Utf16Le => {
                bytes.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|u| u.to_le_bytes()))
            }
            Encoding::Utf16Be => {
                bytes.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|u| u.to_be_bytes()))
            }
            Encoding::Utf32Le => bytes.extend(code.to_le_bytes()),
            Encoding::Utf32Be => bytes.extend(code.to_be_bytes()),
            _ if c.is_ascii() => bytes.push(code as u8),
            Encoding::Latin1 | Encoding::Octet if code < 0x100 => bytes.push(code as u8),
            Encoding::Windows1252 if (0xA0..0x100).contains(&code) => bytes.push(code as u8),
            Encoding::Windows1252 => match WINDOWS_1252.iter().position(|&known| known == c) {
                Some(place) => bytes.push(0x80 + place as u8),
                None => return false,
            },
            _ => return false,
        }
        true
    }

    /// The character that `bytes` start with, and its length.
    fn decode(self, bytes: &[u8]) -> Step {
        let unit = |index: usize| {
            let pair = *bytes.get(2 * index..)?.first_chunk()?;
            Some(if self == Encoding::Utf16Le { u16::from_le_bytes(pair) } else { u16::from_be_bytes(pair) })
        };
        let Some(&first) = bytes.first() else { return Step::Incomplete };
        let (character, length) = match self {
            Encoding::Utf8 => {
                match str::from_utf8(&bytes[..bytes.len().min(first.leading_ones().max(1) as usize)]) {
                    Ok(text) => (text.chars().next(), text.len()),
                    Err(error) if error.error_len().is_none() => return Step::Incomplete,
                    Err(_) => (None, 1),
                }
            }
            Encoding::Utf16Le | Encoding::Utf16Be => match (unit(0), unit(1)) {
                (None, _) | (Some(0xD800..0xDC00), None) => return Step::Incomplete,
                (Some(high @ 0xD800..0xDC00), Some(low @ 0xDC00..0xE000)) => {
                    (char::decode_utf16([high, low]).next().and_then(Result::ok), 4)
                }
                (Some(unit), _) => (char::from_u32(unit.into()), 2),
            },
            Encoding::Utf32Le | Encoding::Utf32Be => {
                let Some(&word) = bytes.first_chunk() else { return Step::Incomplete };
                let little = self == Encoding::Utf32Le;
                (char::from_u32(if little { u32::from_le_bytes(word) } else { u32::from_be_bytes(word) }), 4)
            }
            Encoding::Ascii => (first.is_ascii().then_some(char::from(first)), 1),
            Encoding::Windows1252 if (0x80..0xA0).contains(&first) => {
                (Some(WINDOWS_1252[usize::from(first - 0x80)]), 1)
            }
            Encoding::Windows1252 | Encoding::Latin1 | Encoding::Octet => (Some(char::from(first)), 1),
        };
        character.map_or(Step::Invalid(length), |c| Step::Character(c, length))
    }

    /// The encoding that the first bytes of a file show, and the length of its byte-order mark.
    pub(crate) fn detect(bytes: &[u8]) -> (Encoding, usize) {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding::Utf32Le, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Encoding::Utf32Be, 4),
            [0xFF, 0xFE, ..] => (Encoding::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16Be, 2),
            _ => (Encoding::detect_unmarked(&bytes[..bytes.len().min(1024)]), 0),
        }
    }

    /// In UTF-16 each ASCII character has a zero byte, always on the same side, and Prolog text has many.
    fn detect_unmarked(bytes: &[u8]) -> Encoding {
        let is_text = |byte: u8| matches!(byte, b'\t'..=b'\r' | b' '..=b'~');
        let (pairs, _) = bytes.as_chunks::<2>();
        let little = pairs.iter().filter(|&&[first, second]| is_text(first) && second == 0).count();
        let big = pairs.iter().filter(|&&[first, second]| first == 0 && is_text(second)).count();
        let dominates = |this: usize, other: usize| this >= 2 && this * 3 > pairs.len() && this > other * 8;
        match pairs {
            [[first, 0], [0, 0], [_, _], [0, 0], ..] if is_text(*first) => Encoding::Utf32Le,
            [[0, 0], [0, first], [0, 0], ..] if is_text(*first) => Encoding::Utf32Be,
            _ if dominates(little, big) => Encoding::Utf16Le,
            _ if dominates(big, little) => Encoding::Utf16Be,
            _ => Encoding::Utf8,
        }
    }
}

enum Step {
    Character(char, usize),
    Incomplete,
    Invalid(usize),
}

/// Decodes a file piece by piece.
#[derive(Clone, Copy)]
pub(super) struct Decoder {
    pub encoding: Encoding,
    /// Whether the last character was a carriage return, so that a line feed belongs to the same break.
    pub after_return: bool,
}

impl Decoder {
    pub fn new(encoding: Encoding) -> Decoder {
        Decoder { encoding, after_return: false }
    }

    /// Appends at most `limit` characters of `bytes` to `text`. Returns the number of bytes used, and the
    /// length of the invalid sequence that follows them, if one does.
    pub fn decode(&mut self, bytes: &[u8], text: &mut String, mut limit: usize) -> (usize, Option<usize>) {
        let mut used = 0;
        if self.encoding == Encoding::Utf8
            && limit >= bytes.len()
            && !self.after_return
            && let Some(clean) =
                str::from_utf8(bytes).ok().or_else(|| Some(bytes.utf8_chunks().next()?.valid()))
            && !clean.contains('\r')
        {
            text.push_str(clean);
            used = clean.len();
        }
        while limit > 0 {
            let c = match self.encoding.decode(&bytes[used..]) {
                Step::Incomplete => break,
                Step::Invalid(length) => return (used, Some(length)),
                Step::Character(c, length) => {
                    used += length;
                    c
                }
            };
            let is_return = c == '\r' && self.encoding != Encoding::Octet;
            if !(std::mem::replace(&mut self.after_return, is_return) && c == '\n') {
                text.push(if is_return { '\n' } else { c });
                limit -= 1;
            }
        }
        if self.after_return
            && let Step::Character('\n', length) = self.encoding.decode(&bytes[used..])
        {
            used += length;
            self.after_return = false;
        }
        (used, None)
    }

    /// Says what is wrong with a sequence that starts with `byte`.
    pub fn complaint(self, byte: u8) -> String {
        match self.encoding {
            Encoding::Utf8 => format!(
                "the byte 0x{byte:02X} is not UTF-8: the file may be in Latin-1 or Windows-1252, where it is {}",
                if (0x80..0xA0).contains(&byte) {
                    WINDOWS_1252[usize::from(byte - 0x80)]
                } else {
                    char::from(byte)
                }
                .escape_debug()
            ),
            Encoding::Utf16Le | Encoding::Utf16Be => "the text is not valid UTF-16".to_owned(),
            Encoding::Utf32Le | Encoding::Utf32Be => "the text is not valid UTF-32".to_owned(),
            _ => format!("the byte 0x{byte:02X} is not ASCII"),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct EncodingError {
    pub message: String,
    /// Counted from 1.
    pub line: usize,
}

/// The text of a source file. One that is not UTF-8, UTF-16 or UTF-32 must say `:- encoding(Name).`
pub fn decode_source(bytes: Vec<u8>) -> Result<String, EncodingError> {
    let (mut encoding, mark) = Encoding::detect(&bytes);
    let bytes = if (encoding, mark) == (Encoding::Utf8, 0) {
        match String::from_utf8(bytes) {
            Ok(text) if !text.contains('\r') => return Ok(text),
            Ok(text) => text.into_bytes(),
            Err(error) => {
                encoding = declared_encoding(&String::from_utf8_lossy(error.as_bytes())).unwrap_or(encoding);
                error.into_bytes()
            }
        }
    } else {
        bytes
    };
    let mut decoder = Decoder::new(encoding);
    let mut text = String::with_capacity(bytes.len());
    let (used, _) = decoder.decode(&bytes[mark..], &mut text, usize::MAX);
    let Some(&byte) = bytes.get(mark + used) else { return Ok(text) };
    let mut message = decoder.complaint(byte);
    if encoding == Encoding::Utf8 {
        message.push_str("; save it as UTF-8, or start it with `:- encoding(windows_1252).`");
    }
    Err(EncodingError { message, line: 1 + text.matches('\n').count() })
}

/// The encoding that an `encoding/1` directive in `text` names.
fn declared_encoding(text: &str) -> Option<Encoding> {
    let mut recent = [""; 3];
    crate::syntax::tokens(text).find_map(|token| {
        let word = &text[token.span];
        let declares = recent == [":-", "encoding", "("];
        recent = [recent[1], recent[2], word];
        if declares { Encoding::from_name(word.trim_matches('\'')) } else { None }
    })
}
