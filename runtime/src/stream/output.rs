//! The buffer of an output stream.
//!
//! Text waits as UTF-8 and is encoded when it is flushed. A binary stream holds each byte as the character
//! with that code.

use super::encoding::Encoding;
use super::position::Position;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;

const BUFFER: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Buffering {
    Full,
    Line,
    None,
}

enum Sink {
    File(File),
    /// Standard output or standard error, which is never closed.
    Standard(ManuallyDrop<File>),
    /// The buffer is all there is.
    Memory,
}

pub struct Output {
    sink: Sink,
    buffer: String,
    /// How much of the buffer `position` has passed.
    counted: usize,
    position: Position,
    encoding: Encoding,
    /// `None` until the first write, which asks whether the sink is a terminal.
    buffering: Option<Buffering>,
    /// An error that nobody could be told of when it happened.
    failure: Option<io::Error>,
}

impl Output {
    fn new(sink: Sink, encoding: Encoding, buffering: Option<Buffering>) -> Output {
        let position = Position::default();
        Output { sink, buffer: String::new(), counted: 0, position, encoding, buffering, failure: None }
    }

    /// `bytes` is how far into the file writing starts.
    pub fn file(file: File, encoding: Encoding, bytes: usize) -> Output {
        let mut output = Output::new(Sink::File(file), encoding, None);
        output.position.bytes = bytes;
        output
    }

    pub(super) fn standard(descriptor: i32, buffering: Option<Buffering>) -> Output {
        // SAFETY: the descriptor is only written to, and never closed.
        let file = ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) });
        Output::new(Sink::Standard(file), Encoding::Utf8, buffering)
    }

    /// Collects text as if it were written from `column` on.
    pub fn memory(column: usize) -> Output {
        let mut output = Output::new(Sink::Memory, Encoding::Utf8, Some(Buffering::Full));
        output.position.column = column;
        output
    }

    fn device(&self) -> Option<&File> {
        match &self.sink {
            Sink::File(file) => Some(file),
            Sink::Standard(file) => Some(file),
            Sink::Memory => None,
        }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn set_encoding(&mut self, encoding: Encoding) -> io::Result<()> {
        self.flush()?;
        if self.device().is_some() {
            self.encoding = encoding;
        }
        Ok(())
    }

    #[inline]
    pub fn buffering(&mut self) -> Buffering {
        self.buffering.unwrap_or_else(|| {
            let buffering = if self.is_terminal() { Buffering::Line } else { Buffering::Full };
            *self.buffering.insert(buffering)
        })
    }

    pub fn set_buffering(&mut self, buffering: Buffering) {
        self.buffering = Some(buffering);
    }

    pub fn is_terminal(&self) -> bool {
        self.device().is_some_and(File::is_terminal)
    }

    /// The bytes of text that are held in memory.
    pub(super) fn held(&self) -> usize {
        self.buffer.len()
    }

    /// The first character of `text` that the encoding cannot write.
    #[inline]
    pub(super) fn unwritable(&self, text: &str) -> Option<char> {
        if self.encoding.is_unicode() {
            return None;
        }
        text.chars().find(|&c| !c.is_ascii() && !self.encoding.encode(c, &mut Vec::new()))
    }

    #[inline]
    pub(super) fn write(&mut self, text: &str) -> io::Result<()> {
        self.buffer.push_str(text);
        let due = match self.buffering() {
            Buffering::Full => false,
            Buffering::Line => text.contains('\n'),
            Buffering::None => true,
        };
        if due || self.buffer.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    /// Sends the buffer on. If that fails the text is dropped, so each loss is reported once.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut result = Ok(());
        if !self.buffer.is_empty()
            && let Some(mut file) = self.device()
        {
            result = match self.encoding {
                Encoding::Utf8 => file.write_all(self.buffer.as_bytes()),
                _ => file.write_all(&self.encoded(&self.buffer)),
            };
            self.position();
            self.buffer.clear();
            self.buffer.shrink_to(2 * BUFFER);
            self.counted = 0;
        }
        self.failure.take().map_or(result, Err)
    }

    /// Flushes, and keeps an error for the next flush to report.
    pub(super) fn flush_quietly(&mut self) {
        self.failure = self.flush().err();
    }

    fn encoded(&self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len());
        for c in text.chars() {
            if !self.encoding.encode(c, &mut bytes) {
                bytes.push(b'?');
            }
        }
        bytes
    }

    pub fn position(&mut self) -> Position {
        let new = &self.buffer[self.counted..];
        self.position.bytes +=
            if self.encoding == Encoding::Utf8 { new.len() } else { self.encoded(new).len() };
        self.position.pass(new);
        self.counted = self.buffer.len();
        self.position
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        self.flush()?;
        self.device().ok_or(io::ErrorKind::NotSeekable)?.seek(SeekFrom::Start(position.bytes as u64))?;
        self.position = position;
        Ok(())
    }

    /// What has been written to memory since it was last taken.
    pub fn take_text(&mut self) -> String {
        if self.device().is_some() {
            return String::new();
        }
        self.position();
        self.counted = 0;
        std::mem::take(&mut self.buffer)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.flush_quietly();
    }
}
