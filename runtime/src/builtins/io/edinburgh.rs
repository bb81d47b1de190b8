//! The input and output of Edinburgh Prolog, which older programs use.

use super::characters::Unit;
use super::open::StreamOptions;
use crate::stream::{Content, Mode, STANDARD_INPUT, STANDARD_OUTPUT, StreamId};
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Edinburgh input and output";

    /// Makes Source the current input. It is user, a stream, or a file, which is opened unless see/1 has
    /// opened it already.
    Effect "see(+Source)" |m, source| {
        m.streams.current_input = m.edinburgh_stream(source, Mode::Read)?;
        Ok(true)
    }

    /// Makes Sink the current output. It is user, a stream, or a file, which is emptied and opened unless
    /// tell/1 has opened it already.
    Effect "tell(+Sink)" |m, sink| {
        m.streams.current_output = m.edinburgh_stream(sink, Mode::Write)?;
        Ok(true)
    }

    /// As tell/1, but adds to the end of the file.
    Effect "append(+Sink)" |m, sink| {
        m.streams.current_output = m.edinburgh_stream(sink, Mode::Append)?;
        Ok(true)
    }

    /// Source is the current input, or user for standard input.
    Effect "seeing(?Source)" |m, source| { Ok(m.unify_edinburgh(source, m.streams.current_input)) }

    /// Sink is the current output, or user for standard output.
    Effect "telling(?Sink)" |m, sink| { Ok(m.unify_edinburgh(sink, m.streams.current_output)) }

    /// Closes the current input, and goes back to user_input.
    Effect "seen" |m| {
        let current = m.streams.current_input;
        m.streams.current_input = m.streams.user_stream(STANDARD_INPUT);
        m.close(current.into(), false)
    }

    /// Closes the current output, and goes back to user_output.
    Effect "told" |m| {
        let current = m.streams.current_output;
        m.streams.current_output = m.streams.user_stream(STANDARD_OUTPUT);
        m.close(current.into(), false)
    }

    /// The same as get_code/1.
    Effect "get0(?Code)" |m, code| { m.get_item(None, code, Unit::Code, true) }

    /// The same as get_code/2.
    Effect "get0(+Stream, ?Code)" |m, stream, code| { m.get_item(Some(stream), code, Unit::Code, true) }

    /// Reads the code of the next character that is not layout, or -1 at the end.
    Effect "get(?Code)" |m, code| { m.get_printing(None, code) }

    /// As get/1, from Stream.
    Effect "get(+Stream, ?Code)" |m, stream, code| { m.get_printing(Some(stream), code) }

    /// Reads up to and including the next Char, which is a character or a code.
    Effect "skip(+Char)" |m, item| { m.skip_past(None, item) }

    /// As skip/1, from Stream.
    Effect "skip(+Stream, +Char)" |m, stream, item| { m.skip_past(Some(stream), item) }

    /// Writes Char, which is a character or a code.
    Effect "put(+Char)" |m, item| { m.put_either(None, item) }

    /// As put/1, to Stream.
    Effect "put(+Stream, +Char)" |m, stream, item| { m.put_either(Some(stream), item) }

    /// Writes as many spaces as the expression Count says.
    Effect "tab(+Count)" |m, count| { m.tab(None, count) }

    /// As tab/1, to Stream.
    Effect "tab(+Stream, +Count)" |m, stream, count| { m.tab(Some(stream), count) }

    /// Flushes user_output.
    Effect "ttyflush" |m| { m.flush_stream(m.streams.user_stream(STANDARD_OUTPUT).into()).map(|()| true) }
}

impl Machine {
    fn edinburgh_stream(&mut self, name: Term, mode: Mode) -> Result<StreamId, Exception> {
        let reads = mode == Mode::Read;
        if name == atom::USER.term() {
            return Ok(self.streams.user_stream(if reads { STANDARD_INPUT } else { STANDARD_OUTPUT }));
        }
        if self.as_stream(name).is_some() || self.find_stream(name).is_ok() {
            let find = if reads { Machine::input_stream } else { Machine::output_stream };
            return Ok(find(self, Some(name), Content::Either)?.id);
        }
        let path = Some(self.source_sink(name)?);
        let mut open = self.streams.starting_at(STANDARD_INPUT).iter();
        if let Some(found) =
            open.find(|s| s.edinburgh && s.file_name == path && (s.mode == Mode::Read) == reads)
        {
            return Ok(found.id());
        }
        let id = self.open_file(name, mode, &StreamOptions::default())?;
        self.stream(id.into())?.edinburgh = true;
        Ok(id)
    }

    fn unify_edinburgh(&mut self, term: Term, id: StreamId) -> bool {
        if id <= STANDARD_OUTPUT { self.unify(term, atom::USER.term()) } else { self.unify_stream(term, id) }
    }

    fn get_printing(&mut self, stream: Option<Term>, code: Term) -> Outcome {
        let handle = self.input_stream(stream, Content::Text)?;
        let (_, found) = self.read_until(handle, |c| c > ' ' && !c.is_whitespace())?;
        Ok(self.unify(code, Term::int(found.map_or(-1, |c| c as i64))))
    }

    /// A character, or an expression for its code, such as `"a"`.
    fn character_or_code(&mut self, item: Term) -> Result<char, Exception> {
        if item.as_atom().is_some() {
            return self.output_item(item, Unit::Char);
        }
        let code = self.evaluate(item)?;
        self.output_item(code, Unit::Code)
    }

    fn skip_past(&mut self, stream: Option<Term>, item: Term) -> Outcome {
        let handle = self.input_stream(stream, Content::Text)?;
        let wanted = self.character_or_code(item)?;
        self.read_until(handle, |c| c == wanted).map(|_| true)
    }

    fn put_either(&mut self, stream: Option<Term>, item: Term) -> Outcome {
        let handle = self.output_stream(stream, Content::Text)?;
        let c = self.character_or_code(item)?;
        self.put_text(handle, c.encode_utf8(&mut [0; 4])).map(|()| true)
    }

    fn tab(&mut self, stream: Option<Term>, count: Term) -> Outcome {
        const SPACES: &str = "                                                                ";
        let handle = self.output_stream(stream, Content::Text)?;
        let count = self.evaluate(count)?;
        let mut left = self.count(count)?;
        while left > 0 {
            let spaces = &SPACES[..left.min(SPACES.len())];
            self.put_text(handle, spaces)?;
            self.check_interrupt()?;
            left -= spaces.len();
        }
        Ok(true)
    }
}
