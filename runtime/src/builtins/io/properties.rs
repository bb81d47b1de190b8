//! The properties and positions of streams.

use super::open::{BINARY, BUFFERINGS, EOF_ACTIONS, MODES};
use super::{BOOLEANS, word_for};
use crate::stream::{Channel, Content, Encoding, Handle, Mode, Position, StreamId};
use crate::{Exception, Machine, Outcome, Term};

builtins! {
    "Stream properties";

    /// The open Stream has Property: file_name(F), mode(M), input, output, alias(A), position(P),
    /// end_of_stream(E), eof_action(A), reposition(Bool), type(T), encoding(E), buffer(B) or tty(true).
    Choice "stream_property(?Stream, ?Property)" |m, stream, property| { m.stream_property(stream, property) }

    /// Changes a property of Stream: alias(A), type(T), eof_action(A), encoding(E) or buffer(B).
    Effect "set_stream(+Stream, +Property)" |m, stream, property| {
        let handle = m.find_stream(stream)?;
        m.set_stream(handle, property).map(|()| true)
    }

    /// Moves Stream to a Position that stream_property/2 gave.
    Effect "set_stream_position(+Stream, +Position)" |m, stream, position| {
        if position.is_var() {
            return Err(Exception::Instantiation);
        }
        let handle = m.find_stream(stream)?;
        let position = m.position_of(position)?;
        let result = match m.stream(handle)? {
            found if !found.reposition => return Err(m.permission_error("reposition", "stream", stream)),
            found => match &mut found.channel {
                Channel::Input(input) => input.seek(position),
                Channel::Output(output) => output.seek(position),
            },
        };
        result.map(|()| true).map_err(|error| m.io_error("reposition", handle, &error))
    }

    /// Value is the char_count, line_count, line_position or byte_count of a stream's Position.
    Pure "stream_position_data(+Field, +Position, ?Value)" |m, field, position, value| {
        let position = m.position_of(position)?;
        let fields = [
            ("char_count", position.characters),
            ("line_count", position.line),
            ("line_position", position.column),
            ("byte_count", position.bytes),
        ];
        let number = m.chosen(super::Setting { term: field, value: field, domain: "stream_position_data" }, &fields)?;
        Ok(m.unify(value, Term::size(number)))
    }

    /// Nothing is left to read from the current input stream.
    Effect "at_end_of_stream" |m| { m.at_end(m.streams.current_input.into()) }

    /// Nothing is left to read from Stream.
    Effect "at_end_of_stream(+Stream)" |m, stream| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        m.at_end(handle)
    }

    /// Stream has reached line Line, counted from 1.
    Effect "line_count(+Stream, -Line)" |m, stream, line| { m.unify_count(stream, line, |at| at.line) }

    /// Stream has reached Column of its line, counted from 0.
    Effect "line_position(+Stream, -Column)" |m, stream, column| { m.unify_count(stream, column, |at| at.column) }

    /// Count characters have passed through Stream.
    Effect "character_count(+Stream, -Count)" |m, stream, count| { m.unify_count(stream, count, |at| at.characters) }
}

const PROPERTIES: &[(&str, usize)] = &[
    ("file_name", 1),
    ("mode", 1),
    ("input", 0),
    ("output", 0),
    ("alias", 1),
    ("position", 1),
    ("end_of_stream", 1),
    ("eof_action", 1),
    ("reposition", 1),
    ("type", 1),
    ("encoding", 1),
    ("buffer", 1),
    ("tty", 1),
];

const POSITION: &str = "$stream_position";

impl Machine {
    fn unify_count(&mut self, stream: Term, count: Term, part: fn(Position) -> usize) -> Outcome {
        let handle = self.find_stream(stream)?;
        let position = self.stream_position(handle)?;
        Ok(self.unify(count, Term::size(part(position))))
    }

    pub(super) fn position_term(&mut self, handle: Handle) -> Result<Term, Exception> {
        let Position { characters, line, column, bytes } = self.stream_position(handle)?;
        Ok(self.compound(POSITION, &[characters, line, column, bytes].map(Term::size)))
    }

    fn position_of(&mut self, term: Term) -> Result<Position, Exception> {
        let parts = term.matches::<4>(self.atoms.intern(POSITION));
        if term.is_var() || parts.is_some_and(|parts| parts.iter().any(|part| part.is_var())) {
            return Err(Exception::Instantiation);
        }
        // The bound keeps the counts small integers however much more is read or written.
        let size = |part: Term| {
            part.as_int().filter(|value| (0..1 << 56).contains(value)).map(|value| value as usize)
        };
        match parts.map(|parts| parts.map(size)) {
            Some([Some(characters), Some(line), Some(column), Some(bytes)]) => {
                Ok(Position { characters, line, column, bytes })
            }
            _ => Err(self.domain_error("stream_position", term)),
        }
    }

    fn stream_property(&mut self, stream: Term, property: Term) -> Outcome {
        let only = match self.find_stream(stream) {
            Ok(handle) => Some(handle.id),
            Err(Exception::Instantiation) => None,
            // Backtracking may come back here after the stream was closed.
            Err(_) if self.resumed::<2>().is_some() => return Ok(false),
            Err(error) if self.as_stream(stream).is_some() => return Err(error),
            Err(_) => return Err(self.domain_error("stream", stream)),
        };
        let asked = property.as_callable().map(|(name, arguments)| (self.atoms.text(name), arguments.len()));
        let wanted = PROPERTIES.iter().position(|&known| Some(known) == asked);
        if wanted.is_none() && !property.is_var() {
            return Err(self.domain_error("stream_property", property));
        }
        let (mut from, mut skipped) = match self.resumed() {
            Some([id, index]) => (StreamId(id.size_value()), index.size_value()),
            None => (only.unwrap_or(StreamId(0)), 0),
        };
        let mut answer = None;
        'search: while let Some(id) = self.streams.starting_at(from).first().map(|stream| stream.id())
            && only.is_none_or(|only| only == id)
        {
            let mut properties = Vec::new();
            for &(name, _) in wanted.map_or(PROPERTIES, |index| &PROPERTIES[index..=index]) {
                self.add_property(id, name, &mut properties)?;
            }
            for (index, &found) in properties.iter().enumerate().skip(if id == from { skipped } else { 0 }) {
                if self.unifiable(property, found) {
                    if answer.is_some() {
                        self.retry_with(&[Term::size(id.0), Term::size(index)]);
                        break 'search;
                    }
                    answer = Some((id, found));
                }
            }
            (from, skipped) = (StreamId(id.0 + 1), 0);
        }
        let Some((id, found)) = answer else { return Ok(false) };
        Ok(self.unify(property, found) && (only.is_some() || self.unify_stream(stream, id)))
    }

    /// Adds the stream's properties that have this name.
    fn add_property(
        &mut self,
        id: StreamId,
        name: &str,
        properties: &mut Vec<Term>,
    ) -> Result<(), Exception> {
        let handle = Handle::from(id);
        let stream = self.stream(handle)?;
        let reads = stream.mode == Mode::Read;
        if reads && stream.reposition && matches!(name, "end_of_stream" | "encoding") {
            // A file can be looked at without waiting.
            self.at_end(handle)?;
        }
        let stream = self.stream(handle)?;
        let word = match (name, &mut stream.channel) {
            ("input", Channel::Input(_)) | ("output", Channel::Output(_)) => {
                properties.push(self.atom(name));
                return Ok(());
            }
            ("file_name" | "alias", _) => {
                let mut values = Vec::from_iter(stream.file_name.clone());
                if name == "alias" {
                    values = self.streams.aliases_of(id).map(str::to_owned).collect();
                }
                for value in values {
                    let value = self.transient_atom(&value);
                    properties.push(self.compound(name, &[value]));
                }
                return Ok(());
            }
            ("position", _) => {
                let position = self.position_term(handle)?;
                properties.push(self.compound(name, &[position]));
                return Ok(());
            }
            ("mode", _) => word_for(stream.mode, MODES),
            ("end_of_stream", Channel::Input(input)) if input.is_past_end() => "past",
            ("end_of_stream", Channel::Input(input)) if input.is_drained() => "at",
            ("end_of_stream", Channel::Input(_)) => "not",
            ("eof_action", _) => word_for(stream.eof_action, EOF_ACTIONS),
            ("reposition", _) => word_for(stream.reposition, BOOLEANS),
            ("type", _) => word_for(stream.binary, BINARY),
            ("encoding", Channel::Input(input)) => input.encoding().name(),
            ("encoding", Channel::Output(output)) => output.encoding().name(),
            ("buffer", Channel::Output(output)) => word_for(output.buffering(), BUFFERINGS),
            ("tty", Channel::Input(input)) if input.is_terminal() => "true",
            ("tty", Channel::Output(output)) if output.is_terminal() => "true",
            _ => return Ok(()),
        };
        let value = self.atom(word);
        properties.push(self.compound(name, &[value]));
        Ok(())
    }

    fn set_stream(&mut self, handle: Handle, property: Term) -> Result<(), Exception> {
        let (name, setting) = self.setting(property, "stream_property")?;
        match name.as_str() {
            "alias" => {
                let alias = self.alias_setting(setting)?;
                let name = Some(self.stream_name(handle));
                match alias.as_str() {
                    "user_input" => self.input_stream(name, Content::Either)?,
                    "user_output" | "user_error" => self.output_stream(name, Content::Either)?,
                    _ => handle,
                };
                self.streams.set_alias(&alias, handle.id);
            }
            "eof_action" => self.stream(handle)?.eof_action = self.chosen(setting, EOF_ACTIONS)?,
            "buffer" => {
                let buffering = self.chosen(setting, BUFFERINGS)?;
                self.flush_stream(handle)?;
                if let Some(output) = self.streams.output(handle.id) {
                    output.set_buffering(buffering);
                }
            }
            "type" => {
                let binary = self.chosen(setting, BINARY)?;
                if self.stream(handle)?.binary != binary {
                    self.set_encoding(
                        handle,
                        if binary { Encoding::Octet } else { Encoding::Utf8 },
                        property,
                    )?;
                    self.stream(handle)?.binary = binary;
                }
            }
            "encoding" => {
                let encoding = self.encoding_setting(setting)?;
                self.set_encoding(handle, encoding, property)?;
                self.stream(handle)?.binary &= encoding == Encoding::Octet;
            }
            _ => return Err(self.unknown_setting(setting)),
        }
        Ok(())
    }

    /// Text in memory has no bytes, so it keeps its encoding and cannot be binary.
    fn set_encoding(&mut self, handle: Handle, encoding: Encoding, property: Term) -> Result<(), Exception> {
        let result = match &mut self.stream(handle)?.channel {
            Channel::Input(input) => {
                input.set_encoding(encoding);
                Ok(input.encoding())
            }
            Channel::Output(output) => output.set_encoding(encoding).map(|()| output.encoding()),
        };
        match result {
            Ok(now) if now == encoding => Ok(()),
            Ok(_) => Err(self.permission_error("modify", "stream_property", property)),
            Err(error) => Err(self.io_error("write", handle, &error)),
        }
    }
}
