//! Finding the stream that a term names and writing to it, with the ISO errors.

use super::{CLOSED_PIPE, Mode, STANDARD_ERROR, Stream, StreamId, reason};
use crate::{Exception, Machine, Term, atom};
use std::io::{self, ErrorKind};

/// A stream, and the term that the program named it by, if it did.
#[derive(Clone, Copy)]
pub struct Handle {
    pub id: StreamId,
    name: Option<Term>,
}

impl From<StreamId> for Handle {
    fn from(id: StreamId) -> Handle {
        Handle { id, name: None }
    }
}

/// What a built-in wants to read or write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Text,
    Bytes,
    Either,
}

impl Machine {
    pub fn stream_term(&mut self, id: StreamId) -> Term {
        self.structure(self.streams.functor, &[Term::size(id.0)])
    }

    /// The number in `'$stream'(N)`, whether or not that stream is open.
    #[inline]
    pub fn as_stream(&self, term: Term) -> Option<StreamId> {
        let [number] = term.matches(self.streams.functor)?;
        Some(StreamId(number.as_int()?.try_into().ok()?))
    }

    /// The term that stands for the stream in an error.
    pub fn stream_name(&mut self, handle: Handle) -> Term {
        handle.name.unwrap_or_else(|| self.stream_term(handle.id))
    }

    /// The open stream that a stream term or an alias names.
    #[inline]
    pub fn find_stream(&mut self, name: Term) -> Result<Handle, Exception> {
        let id = match name.as_atom() {
            Some(alias) => self.streams.find_alias(self.atoms.text(alias)),
            None if name.is_var() => return Err(Exception::Instantiation),
            None => Some(self.as_stream(name).ok_or_else(|| self.domain_error("stream_or_alias", name))?),
        };
        match id.filter(|&id| self.streams.index(id).is_some()) {
            Some(id) => Ok(Handle { id, name: Some(name) }),
            None => Err(self.existence_error("stream", name)),
        }
    }

    /// The stream itself, which a goal that ran since it was found may have closed.
    #[inline]
    pub fn stream(&mut self, handle: Handle) -> Result<&mut Stream, Exception> {
        match self.streams.index(handle.id) {
            Some(index) => Ok(&mut self.streams.open[index]),
            None => Err(self.closed_stream(handle)),
        }
    }

    #[cold]
    pub(super) fn closed_stream(&mut self, handle: Handle) -> Exception {
        let name = self.stream_name(handle);
        self.existence_error("stream", name)
    }

    /// The named input stream, or the current one.
    #[inline]
    pub fn input_stream(&mut self, name: Option<Term>, content: Content) -> Result<Handle, Exception> {
        let handle = name.map_or(Ok(self.streams.current_input.into()), |name| self.find_stream(name))?;
        self.check_use(handle, true, content)
    }

    /// The named output stream, or the current one.
    #[inline]
    pub fn output_stream(&mut self, name: Option<Term>, content: Content) -> Result<Handle, Exception> {
        let handle = name.map_or(Ok(self.streams.current_output.into()), |name| self.find_stream(name))?;
        self.check_use(handle, false, content)
    }

    #[inline]
    fn check_use(&mut self, handle: Handle, reading: bool, content: Content) -> Result<Handle, Exception> {
        let stream = self.stream(handle)?;
        let kind = match (content, stream.binary) {
            _ if (stream.mode == Mode::Read) != reading => "stream",
            (Content::Text, true) => "binary_stream",
            (Content::Bytes, false) => "text_stream",
            _ => return Ok(handle),
        };
        let name = self.stream_name(handle);
        Err(self.permission_error(if reading { "input" } else { "output" }, kind, name))
    }

    /// Writes to an output stream.
    #[inline]
    pub fn put_text(&mut self, handle: Handle, text: &str) -> Result<(), Exception> {
        if handle.id == STANDARD_ERROR {
            self.streams.flush_standard_output();
        }
        let Some(output) = self.streams.output(handle.id) else { return Err(self.closed_stream(handle)) };
        if let Some(c) = output.unwritable(text) {
            let detail = format!("{} has no U+{:04X}", output.encoding().name(), u32::from(c));
            let error = self.representation_error("character");
            return Err(self.with_detail(error, &detail));
        }
        let (result, held) = (output.write(text), output.held());
        result.map_err(|error| self.io_error("write", handle, &error))?;
        self.ensure_bytes(2 * held)
    }

    pub fn flush_stream(&mut self, handle: Handle) -> Result<(), Exception> {
        self.stream(handle)?.flush().map_err(|error| self.io_error("write", handle, &error))
    }

    /// The column that an output stream has reached.
    pub fn column(&mut self, handle: Handle) -> usize {
        self.streams.output(handle.id).map_or(0, |output| output.position().column)
    }

    /// `io_error(Action, Stream)`, or a quiet halt when nobody reads a standard stream any more.
    #[cold]
    pub fn io_error(&mut self, action: &str, handle: Handle, error: &io::Error) -> Exception {
        if handle.id <= STANDARD_ERROR && error.kind() == ErrorKind::BrokenPipe {
            return Exception::Halt(CLOSED_PIPE);
        }
        let detail = format!("{}: {}", self.describe_stream(handle), reason(error));
        let arguments = [self.atom(action), self.stream_name(handle)];
        let error = self.error("io_error", &arguments);
        self.with_detail(error, &detail)
    }

    pub(super) fn describe_stream(&mut self, handle: Handle) -> String {
        self.streams.get(handle.id).map_or("", |stream| stream.description()).to_owned()
    }

    /// Gives an error the context `context(_, Detail)`.
    #[cold]
    pub fn with_detail(&mut self, error: Exception, detail: &str) -> Exception {
        let Some([formal, _]) = self.ball(&error).and_then(|ball| ball.matches(atom::ERROR)) else {
            return error;
        };
        let parts = [self.new_var(), self.transient_atom(detail)];
        let context = self.structure(atom::CONTEXT, &parts);
        let ball = self.structure(atom::ERROR, &[formal, context]);
        self.throw(ball)
    }
}
