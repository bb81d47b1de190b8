//! The buffer of an input stream.
//!
//! Bytes are decoded to UTF-8 as they arrive, so the reader works on a stream as it does on a source file.
//! A binary stream holds each byte as the character with that code. The bytes are kept beside their text,
//! and the position in the file is worked out from them only when somebody asks.

use super::encoding::{Decoder, Encoding};
use super::position::Position;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

const CHUNK: usize = 1 << 15;

enum Source {
    File(File),
    /// Standard input, which is never closed.
    Standard(ManuallyDrop<File>),
    /// The text is all there is.
    Memory,
}

/// What to make of a file's first bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// They show the encoding.
    Detect,
    /// They may be the byte-order mark of the encoding that was asked for.
    SkipMark,
    /// They are data.
    Plain,
}

/// A place in both buffers, and the decoder's state there.
#[derive(Clone, Copy, Default)]
struct Mark {
    text: usize,
    bytes: usize,
    after_return: bool,
}

pub struct Input {
    source: Source,
    start: Start,
    decoder: Decoder,
    bytes: Vec<u8>,
    /// How many of the bytes have become text.
    decoded: usize,
    pub(super) text: String,
    /// How much of the text has been consumed.
    pub(super) cursor: usize,
    /// Where the text's last line break ends.
    lines_end: usize,
    /// Whether every place in the text is the same place in the bytes.
    verbatim: bool,
    /// Where the text has U+FFFD for bytes that could not be decoded, and the first of those bytes.
    faults: VecDeque<(usize, u8)>,
    /// The place that `position` describes.
    mark: Mark,
    position: Position,
    /// Whether each read so far gave all that was asked for.
    keeps_up: bool,
    /// Whether the source has nothing more.
    pub(super) exhausted: bool,
    /// Whether the end of the stream has been read.
    pub(super) past_end: bool,
}

impl Input {
    fn new(source: Source, encoding: Encoding, start: Start) -> Input {
        Input {
            source,
            start,
            decoder: Decoder::new(encoding),
            bytes: Vec::new(),
            decoded: 0,
            text: String::new(),
            cursor: 0,
            lines_end: 0,
            verbatim: true,
            faults: VecDeque::new(),
            mark: Mark::default(),
            position: Position::default(),
            keeps_up: true,
            exhausted: false,
            past_end: false,
        }
    }

    pub fn file(file: File, encoding: Encoding, start: Start) -> Input {
        Input::new(Source::File(file), encoding, start)
    }

    pub(super) fn standard() -> Input {
        // SAFETY: the descriptor is only read from, and never closed.
        let file = ManuallyDrop::new(unsafe { File::from_raw_fd(0) });
        Input::new(Source::Standard(file), Encoding::Utf8, Start::Detect)
    }

    pub fn memory(text: String) -> Input {
        Input { text, exhausted: true, ..Input::new(Source::Memory, Encoding::Utf8, Start::Plain) }
    }

    fn device(&self) -> Option<&File> {
        match &self.source {
            Source::File(file) => Some(file),
            Source::Standard(file) => Some(file),
            Source::Memory => None,
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.device().is_some_and(File::is_terminal)
    }

    pub fn is_past_end(&self) -> bool {
        self.past_end
    }

    /// Whether it is known, without asking the source, that nothing is left.
    pub fn is_drained(&self) -> bool {
        self.exhausted && self.rest().is_empty()
    }

    pub fn encoding(&self) -> Encoding {
        self.decoder.encoding
    }

    /// Reads what has not been consumed in another encoding.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        if self.device().is_none() {
            return;
        }
        self.discard_consumed();
        if self.start == Start::Detect {
            self.start = if encoding == Encoding::Octet { Start::Plain } else { Start::SkipMark };
        }
        self.restart(encoding);
        self.decode();
    }

    fn restart(&mut self, encoding: Encoding) {
        self.decoder = Decoder::new(encoding);
        self.text.clear();
        self.faults.clear();
        (self.decoded, self.cursor, self.lines_end, self.mark) = (0, 0, 0, Mark::default());
    }

    /// The text that has arrived and has not been consumed.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.text[self.cursor..]
    }

    /// The next character, if it has arrived and nothing needs checking.
    #[inline]
    pub(super) fn ready_character(&mut self, consuming: bool) -> Option<char> {
        let c = self.rest().chars().next().filter(|_| self.faults.is_empty() && !self.past_end)?;
        self.cursor += if consuming { c.len_utf8() } else { 0 };
        Some(c)
    }

    /// Where the text stops being safe to split into tokens, since a line is still arriving.
    pub(super) fn whole_lines(&self) -> usize {
        if self.exhausted { self.text.len() } else { self.lines_end.max(self.cursor) }
    }

    /// The first fault in the next `length` bytes of text: its line, and what is wrong.
    #[inline]
    pub(super) fn fault_within(&mut self, length: usize) -> Option<(usize, String)> {
        let &(offset, byte) = self.faults.front().filter(|fault| fault.0 < self.cursor + length)?;
        Some((self.position_of(offset).line, self.decoder.complaint(byte)))
    }

    #[inline]
    pub(super) fn consume(&mut self, length: usize) {
        self.cursor += length;
        while self.faults.front().is_some_and(|fault| fault.0 < self.cursor) {
            self.faults.pop_front();
        }
    }

    /// Lets a source that has ended be tried again, as a terminal can be.
    pub(super) fn reset_end(&mut self) {
        self.past_end = false;
        self.exhausted = self.device().is_none();
    }

    /// Reads from the source once. It may move the text, and add nothing to it.
    pub(super) fn fill(&mut self) -> io::Result<()> {
        self.discard_consumed();
        let mut bytes = std::mem::take(&mut self.bytes);
        let old = bytes.len();
        // Doubling keeps the searches for the end of a huge token linear. A pipe never gives that much.
        let wanted = if self.keeps_up { old.max(CHUNK) } else { CHUNK };
        bytes.resize(old + wanted, 0);
        let result = self.device().map_or(Ok(0), |mut file| file.read(&mut bytes[old..]));
        self.keeps_up &= result.as_ref().is_ok_and(|&count| count == wanted);
        bytes.truncate(old + result.as_ref().unwrap_or(&0));
        self.bytes = bytes;
        self.exhausted = result? == 0;
        self.decode();
        Ok(())
    }

    fn discard_consumed(&mut self) {
        self.position();
        let Mark { text, bytes, .. } = self.mark;
        self.text.drain(..text);
        self.bytes.drain(..bytes);
        self.faults.iter_mut().for_each(|fault| fault.0 -= text);
        self.lines_end = self.lines_end.saturating_sub(text);
        self.decoded -= bytes;
        (self.cursor, self.mark.text, self.mark.bytes) = (0, 0, 0);
    }

    fn decode(&mut self) {
        if self.start != Start::Plain && !self.read_mark() {
            return;
        }
        let (old_text, old_bytes) = (self.text.len(), self.decoded);
        loop {
            let (used, invalid) =
                self.decoder.decode(&self.bytes[self.decoded..], &mut self.text, usize::MAX);
            self.decoded += used;
            let left = self.bytes.len() - self.decoded;
            let Some(length) = invalid.or((self.exhausted && left > 0).then_some(left)) else { break };
            self.faults.push_back((self.text.len(), self.bytes[self.decoded]));
            self.text.push(char::REPLACEMENT_CHARACTER);
            self.decoded += length;
            self.decoder.after_return = false;
        }
        self.verbatim &= self.text.as_bytes()[old_text..] == self.bytes[old_bytes..self.decoded];
        if let Some(newline) = self.text[old_text..].rfind('\n') {
            self.lines_end = old_text + newline + 1;
        }
    }

    /// Settles the encoding and drops a byte-order mark. False if too few bytes have arrived to tell.
    fn read_mark(&mut self) -> bool {
        if !self.exhausted && self.bytes.len() < 4 && self.bytes.first().is_none_or(|&first| first >= 0xEF) {
            return false;
        }
        let (encoding, mark) = Encoding::detect(&self.bytes);
        if self.start == Start::Detect || encoding == self.decoder.encoding {
            self.decoder.encoding = encoding;
            self.bytes.drain(..mark);
            self.position.bytes += mark;
        }
        self.start = Start::Plain;
        true
    }

    pub fn position(&mut self) -> Position {
        let passed = &self.text[self.mark.text..self.cursor];
        let mut end = self.mark.bytes + passed.len();
        if !self.verbatim {
            let mut decoder = Decoder { after_return: self.mark.after_return, ..self.decoder };
            end = self.mark.bytes;
            let (mut wanted, mut copy) = (passed.chars().count(), String::new());
            loop {
                copy.clear();
                let (used, invalid) = decoder.decode(&self.bytes[end..self.decoded], &mut copy, wanted);
                end += used;
                wanted -= copy.chars().count();
                if wanted == 0 {
                    break;
                }
                (end, wanted) = (invalid.map_or(self.decoded, |length| end + length), wanted - 1);
                decoder.after_return = false;
            }
            self.mark.after_return = decoder.after_return;
        } else if !passed.is_empty() {
            self.mark.after_return = false;
        }
        self.position.pass(passed);
        self.position.bytes += end - self.mark.bytes;
        (self.mark.text, self.mark.bytes) = (self.cursor, end);
        self.position
    }

    /// The line and column of a place in the text at or after the cursor.
    pub(super) fn position_of(&mut self, offset: usize) -> Position {
        let mut position = self.position();
        position.pass(&self.text[self.cursor..offset]);
        position
    }

    /// Whether the last character consumed may be the first half of a line break.
    pub(super) fn splits_line_break(&self) -> bool {
        self.decoder.after_return && self.rest().is_empty()
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        if let Some(mut file) = self.device() {
            file.seek(SeekFrom::Start(position.bytes as u64))?;
            self.bytes.clear();
            self.restart(self.decoder.encoding);
            self.exhausted = false;
            if position.bytes == 0 && self.start == Start::Plain && self.decoder.encoding != Encoding::Octet {
                self.start = Start::SkipMark;
            }
        } else if self.text.is_char_boundary(position.bytes) {
            self.cursor = position.bytes;
            self.mark = Mark { text: self.cursor, bytes: self.cursor, after_return: false };
        } else {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        (self.position, self.past_end) = (position, false);
        Ok(())
    }
}
