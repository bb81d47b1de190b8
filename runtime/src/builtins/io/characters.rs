//! Reading and writing single characters, codes and bytes.

use crate::stream::Content;
use crate::{Exception, Machine, Outcome, Term, View, atom};

builtins! {
    "Characters and bytes";

    /// Reads a character from the current input stream, or end_of_file.
    Effect "get_char(?Char)" |m, item| { m.get_item(None, item, Unit::Char, true) }

    /// Reads a character from Stream, or end_of_file.
    Effect "get_char(+Stream, ?Char)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Char, true) }

    /// Reads a character's code from the current input stream, or -1 at its end.
    Effect "get_code(?Code)" |m, item| { m.get_item(None, item, Unit::Code, true) }

    /// Reads a character's code from Stream, or -1 at its end.
    Effect "get_code(+Stream, ?Code)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Code, true) }

    /// Reads a byte from the current input stream, or -1 at its end.
    Effect "get_byte(?Byte)" |m, item| { m.get_item(None, item, Unit::Byte, true) }

    /// Reads a byte from the binary Stream, or -1 at its end.
    Effect "get_byte(+Stream, ?Byte)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Byte, true) }

    /// As get_char/1, but leaves the character to be read again.
    Effect "peek_char(?Char)" |m, item| { m.get_item(None, item, Unit::Char, false) }

    /// As get_char/2, but leaves the character to be read again.
    Effect "peek_char(+Stream, ?Char)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Char, false) }

    /// As get_code/1, but leaves the character to be read again.
    Effect "peek_code(?Code)" |m, item| { m.get_item(None, item, Unit::Code, false) }

    /// As get_code/2, but leaves the character to be read again.
    Effect "peek_code(+Stream, ?Code)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Code, false) }

    /// As get_byte/1, but leaves the byte to be read again.
    Effect "peek_byte(?Byte)" |m, item| { m.get_item(None, item, Unit::Byte, false) }

    /// As get_byte/2, but leaves the byte to be read again.
    Effect "peek_byte(+Stream, ?Byte)" |m, stream, item| { m.get_item(Some(stream), item, Unit::Byte, false) }

    /// Writes a character to the current output stream.
    Effect "put_char(+Char)" |m, item| { m.put_item(None, item, Unit::Char) }

    /// Writes a character to Stream.
    Effect "put_char(+Stream, +Char)" |m, stream, item| { m.put_item(Some(stream), item, Unit::Char) }

    /// Writes the character with this code to the current output stream.
    Effect "put_code(+Code)" |m, item| { m.put_item(None, item, Unit::Code) }

    /// Writes the character with this code to Stream.
    Effect "put_code(+Stream, +Code)" |m, stream, item| { m.put_item(Some(stream), item, Unit::Code) }

    /// Writes a byte to the current output stream.
    Effect "put_byte(+Byte)" |m, item| { m.put_item(None, item, Unit::Byte) }

    /// Writes a byte to the binary Stream.
    Effect "put_byte(+Stream, +Byte)" |m, stream, item| { m.put_item(Some(stream), item, Unit::Byte) }

    /// Ends a line of the current output stream.
    Effect "nl" |m| { m.put_line_break(None) }

    /// Ends a line of Stream.
    Effect "nl(+Stream)" |m, stream| { m.put_line_break(Some(stream)) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Char,
    Code,
    Byte,
}

impl Unit {
    fn content(self) -> Content {
        if self == Unit::Byte { Content::Bytes } else { Content::Text }
    }
}

fn character_of(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

impl Machine {
    #[inline]
    pub(super) fn get_item(
        &mut self,
        stream: Option<Term>,
        item: Term,
        unit: Unit,
        consuming: bool,
    ) -> Outcome {
        if !item.is_var() && !stream.is_some_and(Term::is_var) {
            self.check_input_item(item, unit)?;
        }
        let handle = self.input_stream(stream, unit.content())?;
        let read = match (self.next_character(handle, consuming)?, unit) {
            (Some(c), Unit::Char) => self.character(c),
            (Some(c), _) => Term::int(c as i64),
            (None, Unit::Char) => atom::END_OF_FILE.term(),
            (None, _) => Term::int(-1),
        };
        Ok(self.unify(item, read))
    }

    fn check_input_item(&mut self, item: Term, unit: Unit) -> Result<(), Exception> {
        match (unit, item.view()) {
            (Unit::Char, View::Atom(atom::END_OF_FILE)) | (Unit::Byte, View::Int(-1..=255)) => Ok(()),
            (Unit::Char, _) if self.as_character(item).is_some() => Ok(()),
            (Unit::Char, _) => Err(self.type_error("in_character", item)),
            (Unit::Byte, _) => Err(self.type_error("in_byte", item)),
            (Unit::Code, View::Int(code)) if code == -1 || character_of(code).is_some() => Ok(()),
            (Unit::Code, View::Int(_) | View::Big(_)) => Err(self.representation_error("in_character_code")),
            (Unit::Code, _) => Err(self.type_error("integer", item)),
        }
    }

    #[inline]
    pub(super) fn put_item(&mut self, stream: Option<Term>, item: Term, unit: Unit) -> Outcome {
        if item.is_var() {
            return Err(Exception::Instantiation);
        }
        let handle = self.output_stream(stream, unit.content());
        if matches!(handle, Err(Exception::Instantiation)) {
            return Err(Exception::Instantiation);
        }
        let c = self.output_item(item, unit)?;
        self.put_text(handle?, c.encode_utf8(&mut [0; 4])).map(|()| true)
    }

    /// The character that stands for `item` in a stream's buffer.
    #[inline]
    pub(super) fn output_item(&mut self, item: Term, unit: Unit) -> Result<char, Exception> {
        match (unit, item.view()) {
            (Unit::Char, _) => self.as_character(item).ok_or_else(|| self.expected("character", item)),
            (Unit::Byte, View::Int(byte @ 0..=255)) => Ok(char::from(byte as u8)),
            (Unit::Byte, _) => Err(self.expected("byte", item)),
            (Unit::Code, View::Int(_) | View::Big(_)) => item
                .as_int()
                .and_then(character_of)
                .ok_or_else(|| self.representation_error("character_code")),
            (Unit::Code, _) => Err(self.expected("integer", item)),
        }
    }

    #[inline]
    pub(super) fn put_line_break(&mut self, stream: Option<Term>) -> Outcome {
        let handle = self.output_stream(stream, Content::Text)?;
        self.put_text(handle, "\n").map(|()| true)
    }
}
