//! Streams: the table of those that are open, their buffers and their encodings.
//!
//! A program names a stream by an alias or by `'$stream'(N)`. Numbers are never used twice, so a closed
//! stream leaves nothing behind and its old name stays an error.

mod access;
mod encoding;
mod input;
mod output;
mod position;
mod reading;

use crate::Atom;
use crate::term::AtomTable;
pub use access::{Content, Handle};
pub use encoding::{Encoding, EncodingError, decode_source};
pub use input::{Input, Start};
pub use output::{Buffering, Output};
pub use position::{Position, column_after};
use std::io;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct StreamId(pub usize);

pub const STANDARD_INPUT: StreamId = StreamId(0);
pub const STANDARD_OUTPUT: StreamId = StreamId(1);
pub const STANDARD_ERROR: StreamId = StreamId(2);
const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

/// The exit status after a write to a closed pipe: the one that a shell gives for `SIGPIPE`.
pub const CLOSED_PIPE: i32 = 141;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mode {
    Read,
    Write,
    Append,
}

/// What reading does once the end of the stream has been read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

pub enum Channel {
    Input(Input),
    Output(Output),
}

pub struct Stream {
    id: StreamId,
    pub channel: Channel,
    pub mode: Mode,
    pub file_name: Option<String>,
    pub binary: bool,
    pub reposition: bool,
    pub eof_action: EofAction,
    /// Whether `see/1` or `tell/1` opened it, and so will find it again by its file's name.
    pub edinburgh: bool,
}

impl Stream {
    /// A text stream with no file.
    pub fn new(channel: Channel) -> Stream {
        Stream {
            id: STANDARD_INPUT,
            mode: if matches!(channel, Channel::Input(_)) { Mode::Read } else { Mode::Append },
            channel,
            file_name: None,
            binary: false,
            reposition: false,
            eof_action: EofAction::EofCode,
            edinburgh: false,
        }
    }

    pub fn id(&self) -> StreamId {
        self.id
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.channel {
            Channel::Output(output) => output.flush(),
            Channel::Input(_) => Ok(()),
        }
    }

    /// What a message calls it.
    fn description(&self) -> &str {
        let standard = ["standard input", "standard output", "standard error"].get(self.id.0).copied();
        self.file_name.as_deref().or(standard).unwrap_or("text in memory")
    }
}

/// The open streams.
pub struct Streams {
    /// In order of their numbers. The first three are the standard streams.
    open: Vec<Stream>,
    aliases: Vec<(Box<str>, StreamId)>,
    next_id: usize,
    pub current_input: StreamId,
    pub current_output: StreamId,
    /// What is written before each line that is read from a terminal.
    pub prompt: String,
    /// `'$stream'`.
    functor: Atom,
    /// Lent to whoever prepares text for a stream, to save allocating.
    pub(crate) spare_text: String,
}

impl Streams {
    pub fn new(atoms: &mut AtomTable) -> Streams {
        let mut streams = Streams {
            open: Vec::with_capacity(4),
            aliases: Vec::new(),
            next_id: 0,
            current_input: STANDARD_INPUT,
            current_output: STANDARD_OUTPUT,
            prompt: String::new(),
            functor: atoms.intern_static("$stream"),
            spare_text: String::new(),
        };
        let channels = [
            Channel::Input(Input::standard()),
            Channel::Output(Output::standard(1, None)),
            Channel::Output(Output::standard(2, Some(Buffering::None))),
        ];
        for (channel, alias) in channels.into_iter().zip(STANDARD_ALIASES) {
            let id = streams.add(Stream { eof_action: EofAction::Reset, ..Stream::new(channel) });
            streams.set_alias(alias, id);
        }
        streams
    }

    pub fn add(&mut self, mut stream: Stream) -> StreamId {
        let id = StreamId(self.next_id);
        stream.id = id;
        self.next_id += 1;
        self.open.push(stream);
        id
    }

    /// Takes a stream out of the table, unless it is a standard one. What named it names a standard one
    /// again, or nothing.
    pub fn remove(&mut self, id: StreamId) -> Option<Stream> {
        let index = self.index(id).filter(|_| id > STANDARD_ERROR)?;
        self.aliases.retain_mut(|(alias, named)| {
            if *named == id
                && let Some(standard) = STANDARD_ALIASES.iter().position(|name| **name == **alias)
            {
                *named = StreamId(standard);
            }
            *named != id
        });
        if self.current_input == id {
            self.current_input = self.user_stream(STANDARD_INPUT);
        }
        if self.current_output == id {
            self.current_output = self.user_stream(STANDARD_OUTPUT);
        }
        Some(self.open.remove(index))
    }

    #[inline]
    fn index(&self, id: StreamId) -> Option<usize> {
        if id <= STANDARD_ERROR { Some(id.0) } else { self.open.binary_search_by_key(&id, Stream::id).ok() }
    }

    #[inline]
    pub fn get(&mut self, id: StreamId) -> Option<&mut Stream> {
        self.index(id).map(|index| &mut self.open[index])
    }

    /// The open streams from number `first` on.
    pub fn starting_at(&self, first: StreamId) -> &[Stream] {
        &self.open[self.open.partition_point(|stream| stream.id < first)..]
    }

    #[inline]
    pub fn output(&mut self, id: StreamId) -> Option<&mut Output> {
        match &mut self.get(id)?.channel {
            Channel::Output(output) => Some(output),
            Channel::Input(_) => None,
        }
    }

    #[inline]
    pub fn input(&mut self, id: StreamId) -> Option<&mut Input> {
        match &mut self.get(id)?.channel {
            Channel::Input(input) => Some(input),
            Channel::Output(_) => None,
        }
    }

    pub fn find_alias(&self, alias: &str) -> Option<StreamId> {
        self.aliases.iter().find(|(name, _)| **name == *alias).map(|&(_, id)| id)
    }

    /// The stream that `user_input`, `user_output` or `user_error` names now.
    pub fn user_stream(&self, standard: StreamId) -> StreamId {
        self.find_alias(STANDARD_ALIASES[standard.0]).unwrap_or(standard)
    }

    pub fn set_alias(&mut self, alias: &str, id: StreamId) {
        self.aliases.retain(|(name, _)| **name != *alias);
        self.aliases.push((alias.into(), id));
    }

    pub fn aliases_of(&self, id: StreamId) -> impl Iterator<Item = &str> {
        self.aliases.iter().filter(move |alias| alias.1 == id).map(|(name, _)| &**name)
    }

    /// Flushes every stream, and returns the first error. A closed pipe on a standard stream is none.
    pub fn flush_all(&mut self) -> io::Result<()> {
        let mut result = Ok(());
        for stream in &mut self.open {
            if let Err(error) = stream.flush()
                && !(stream.id <= STANDARD_ERROR && error.kind() == io::ErrorKind::BrokenPipe)
            {
                let message = format!("{}: {}", stream.description(), reason(&error));
                result = result.and(Err(io::Error::new(error.kind(), message)));
            }
        }
        result
    }

    pub(crate) fn flush_standard_output(&mut self) {
        self.output(STANDARD_OUTPUT).map(Output::flush_quietly);
    }

    fn write_prompt(&mut self) {
        self.flush_standard_output();
        // A failure here would also meet the program's own output, which reports it.
        let _ = Output::standard(1, Some(Buffering::None)).write(&self.prompt);
    }

    /// Writes to `user_error`, after what standard output holds. There is nowhere to report a failure.
    pub fn write_error(&mut self, text: &str) {
        self.flush_standard_output();
        if let Some(output) = self.output(self.user_stream(STANDARD_ERROR)) {
            let _ = output.write(text);
        }
    }

    /// The column that standard output has reached.
    pub fn output_column(&mut self) -> usize {
        self.output(STANDARD_OUTPUT).map_or(0, |output| output.position().column)
    }

    /// From now on, keeps what is written to standard output or standard error for
    /// [`take_captured`](Self::take_captured).
    pub fn capture(&mut self, id: StreamId) {
        if let Some(output) = self.output(id) {
            *output = Output::memory(0);
        }
    }

    /// What a captured stream has received since this was last called.
    pub fn take_captured(&mut self, id: StreamId) -> String {
        self.output(id).map(Output::take_text).unwrap_or_default()
    }

    /// Makes `text` the whole of standard input.
    pub fn supply_input(&mut self, text: String) {
        self.open[STANDARD_INPUT.0].channel = Channel::Input(Input::memory(text));
    }
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
