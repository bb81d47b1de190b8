//! Reading characters, lines and terms from input streams, with the ISO errors.

use super::{Channel, EofAction, Handle, Input, Position, STANDARD_INPUT};
use crate::flags::Dialect;
use crate::syntax::{NamedVariable, Reader, find_end};
use crate::{Exception, Machine, Term};
use std::io::ErrorKind;

impl Machine {
    #[inline]
    fn buffer(&mut self, handle: Handle) -> Result<&mut Input, Exception> {
        if self.streams.input(handle.id).is_none() {
            return Err(self.closed_stream(handle));
        }
        Ok(self.streams.input(handle.id).expect("the stream was found just above"))
    }

    /// Waits for more input. False if the source had already ended.
    fn fill(&mut self, handle: Handle) -> Result<bool, Exception> {
        let input = self.buffer(handle)?;
        if input.exhausted {
            return Ok(false);
        }
        let waiting = input.rest().len();
        self.ensure_bytes(4 * waiting)?;
        self.check_interrupt()?;
        if handle.id == STANDARD_INPUT {
            if !self.streams.prompt.is_empty()
                && self.streams.output_column() == 0
                && self.buffer(handle)?.is_terminal()
            {
                // The line break that the user types ends the line, so the prompt leaves the column alone.
                self.streams.write_prompt();
            }
            // The program may have written a question.
            self.streams.flush_standard_output();
        }
        match self.buffer(handle)?.fill() {
            Err(error) if error.kind() != ErrorKind::Interrupted => {
                Err(self.io_error("read", handle, &error))
            }
            _ => Ok(true),
        }
    }

    /// Applies the stream's `eof_action`, if its end has been read.
    #[inline]
    fn begin_reading(&mut self, handle: Handle) -> Result<(), Exception> {
        if !self.buffer(handle)?.past_end {
            return Ok(());
        }
        match self.stream(handle)?.eof_action {
            EofAction::Error => {
                let name = self.stream_name(handle);
                return Err(self.permission_error("input", "past_end_of_stream", name));
            }
            EofAction::Reset => self.buffer(handle)?.reset_end(),
            EofAction::EofCode => {}
        }
        Ok(())
    }

    /// Passes over `length` bytes of text. If they hold a decoding fault, that is then raised.
    #[inline]
    fn consume(&mut self, handle: Handle, length: usize) -> Result<(), Exception> {
        let input = self.buffer(handle)?;
        let fault = input.fault_within(length);
        input.consume(length);
        fault.map_or(Ok(()), |fault| Err(self.encoding_error(handle, fault)))
    }

    #[cold]
    fn encoding_error(&mut self, handle: Handle, (line, complaint): (usize, String)) -> Exception {
        let place = self.describe_stream(handle);
        let detail = format!("{place}:{line}: {complaint}; the option encoding/1 says how to read a file");
        let error = self.representation_error("character");
        self.with_detail(error, &detail)
    }

    /// Whether nothing is left to read. It may have to wait to find out.
    #[inline]
    pub fn at_end(&mut self, handle: Handle) -> Result<bool, Exception> {
        while self.buffer(handle)?.rest().is_empty() {
            if !self.fill(handle)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The next character, or `None` at the end. A byte comes as the character with its code.
    #[inline]
    pub fn next_character(&mut self, handle: Handle, consuming: bool) -> Result<Option<char>, Exception> {
        if let Some(c) = self.streams.input(handle.id).and_then(|input| input.ready_character(consuming)) {
            return Ok(Some(c));
        }
        self.await_character(handle, consuming)
    }

    fn await_character(&mut self, handle: Handle, consuming: bool) -> Result<Option<char>, Exception> {
        self.begin_reading(handle)?;
        self.at_end(handle)?;
        let input = self.buffer(handle)?;
        let next = input.rest().chars().next();
        match next {
            None => input.past_end |= consuming,
            Some(c) if consuming => self.consume(handle, c.len_utf8())?,
            Some(_) => {
                if let Some(fault) = input.fault_within(1) {
                    return Err(self.encoding_error(handle, fault));
                }
            }
        }
        Ok(next)
    }

    /// Reads up to the first character that `stops`, and returns it too. `None` is the end of the stream.
    pub fn read_until(
        &mut self,
        handle: Handle,
        mut stops: impl FnMut(char) -> bool,
    ) -> Result<(String, Option<char>), Exception> {
        self.begin_reading(handle)?;
        let mut searched = 0;
        loop {
            let rest = self.buffer(handle)?.rest();
            if let Some((place, stop)) = rest[searched..].char_indices().find(|&(_, c)| stops(c)) {
                let text = rest[..searched + place].to_owned();
                self.consume(handle, text.len() + stop.len_utf8())?;
                return Ok((text, Some(stop)));
            }
            searched = rest.len();
            if !self.fill(handle)? {
                let input = self.buffer(handle)?;
                let text = input.rest().to_owned();
                input.past_end = text.is_empty();
                self.consume(handle, text.len())?;
                return Ok((text, None));
            }
        }
    }

    /// The next line without its line break, or `None` at the end of the stream.
    pub fn read_line(&mut self, handle: Handle) -> Result<Option<String>, Exception> {
        let (line, stop) = self.read_until(handle, |c| c == '\n')?;
        Ok((stop.is_some() || !line.is_empty()).then_some(line))
    }

    /// Reads a clause and gives it to `finish` with its variables. At the end of the stream the term is
    /// `end_of_file`. After a syntax error the stream is past the faulty clause.
    pub fn read_from_stream<T>(
        &mut self,
        handle: Handle,
        mut finish: impl FnMut(&mut Machine, Term, &[NamedVariable]) -> T,
    ) -> Result<T, Exception> {
        self.begin_reading(handle)?;
        loop {
            // The text leaves the stream for a moment, so that the reader can borrow it beside the machine.
            let input = self.buffer(handle)?;
            let (start, end, exhausted) = (input.cursor, input.whole_lines(), input.exhausted);
            let text = std::mem::take(&mut input.text);
            let mut reader = Reader::at(&text[..end], start);
            let top = self.r.h;
            let read = self.read_term(&mut reader);
            let (length, cut_short) = (reader.offset() - start, reader.ran_out() && !exhausted);
            let at_end = matches!(read, Ok(None));
            let result = (!cut_short).then(|| {
                let term = read?.map_or(crate::atom::END_OF_FILE.term(), |read| read.term);
                Ok(finish(self, term, reader.variables()))
            });
            let input = self.buffer(handle)?;
            input.text = text;
            match result {
                Some(Ok(value)) => {
                    input.past_end = at_end;
                    return self.consume(handle, length).map(|()| value);
                }
                Some(Err::<_, crate::syntax::SyntaxError>(error)) => {
                    let Position { line, column, .. } = input.position_of(error.span.start);
                    self.consume(handle, length)?;
                    let detail = format!("{}:{line}:{}", self.describe_stream(handle), column + 1);
                    let error = self.syntax_error(&error);
                    return Err(self.with_detail(error, &detail));
                }
                None => {
                    self.r.h = top;
                    self.await_clause(handle)?;
                }
            }
        }
    }

    /// Reads until the buffer holds a full stop, looking at each line once.
    fn await_clause(&mut self, handle: Handle) -> Result<(), Exception> {
        let multiline_quotes = self.flags.dialect == Dialect::Swi;
        let (mut scanned, mut seen) = (0, 0);
        while self.fill(handle)? && !self.syntax.converts_characters {
            let input = self.buffer(handle)?;
            let lines = &input.rest()[..input.whole_lines() - input.cursor];
            // Lines with no dot cannot end the clause, which spares a long quoted text many scans.
            if lines[std::mem::replace(&mut seen, lines.len())..].contains('.') {
                match find_end(lines, scanned, multiline_quotes) {
                    Ok(_) => break,
                    Err(resume) => scanned = resume,
                }
            }
        }
        Ok(())
    }

    /// The position of any stream.
    pub fn stream_position(&mut self, handle: Handle) -> Result<Position, Exception> {
        let stream = self.stream(handle)?;
        if stream.reposition && matches!(&stream.channel, Channel::Input(input) if input.splits_line_break())
        {
            self.fill(handle)?;
        }
        Ok(match &mut self.stream(handle)?.channel {
            Channel::Input(input) => input.position(),
            Channel::Output(output) => output.position(),
        })
    }
}
