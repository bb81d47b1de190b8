//! Opening, closing and choosing streams.

use super::{BOOLEANS, Setting};
use crate::stream::{
    Buffering, Channel, Content, Encoding, EofAction, Handle, Input, Mode, Output, Start, Stream, StreamId,
    reason,
};
use crate::{Exception, Machine, Outcome, Term, View};
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read};

builtins! {
    "Opening and closing streams";

    /// Opens File as a text stream. Mode is read, write or append.
    Effect "open(+File, +Mode, -Stream)" |m, file, mode, stream| { m.open(file, mode, stream, Term::NIL) }

    /// As open/3, with the options type(text or binary), alias(Atom), eof_action(eof_code, error or reset),
    /// reposition(Bool), encoding(Name), bom(Bool) and buffer(full, line or false).
    Effect "open(+File, +Mode, -Stream, +Options)" |m, file, mode, stream, options| {
        m.open(file, mode, stream, options)
    }

    /// Stream is an input stream that reads Text.
    Effect "open_string(+Text, -Stream)" |m, text, stream| {
        let text = m.text_of(text)?;
        if !stream.is_var() {
            return Err(m.uninstantiation_error(stream));
        }
        let mut opened = Stream::new(Channel::Input(Input::memory(text)));
        opened.reposition = true;
        let id = m.streams.add(opened);
        Ok(m.unify_stream(stream, id))
    }

    /// Flushes and closes Stream. The standard streams stay open.
    Effect "close(+Stream)" |m, stream| {
        let handle = m.find_stream(stream)?;
        m.close(handle, false)
    }

    /// As close/1. With force(true), output that cannot be written raises no error.
    Effect "close(+Stream, +Options)" |m, stream, options| {
        if stream.is_var() {
            return Err(Exception::Instantiation);
        }
        let mut force = false;
        for option in m.option_list(options)? {
            let (name, setting) = m.setting(option, "close_option")?;
            force = if name == "force" { m.chosen(setting, BOOLEANS)? } else { return Err(m.unknown_setting(setting)) };
        }
        let handle = m.find_stream(stream)?;
        m.close(handle, force)
    }

    /// Stream is the current input stream.
    Effect "current_input(?Stream)" |m, stream| { m.is_current(stream, m.streams.current_input) }

    /// Stream is the current output stream.
    Effect "current_output(?Stream)" |m, stream| { m.is_current(stream, m.streams.current_output) }

    /// Makes Stream the current input stream.
    Effect "set_input(+Stream)" |m, stream| {
        m.streams.current_input = m.input_stream(Some(stream), Content::Either)?.id;
        Ok(true)
    }

    /// Makes Stream the current output stream.
    Effect "set_output(+Stream)" |m, stream| {
        m.streams.current_output = m.output_stream(Some(stream), Content::Either)?.id;
        Ok(true)
    }

    /// Sends on what has been written to the current output stream.
    Effect "flush_output" |m| { m.flush_stream(m.streams.current_output.into()).map(|()| true) }

    /// Sends on what has been written to Stream.
    Effect "flush_output(+Stream)" |m, stream| {
        let handle = m.output_stream(Some(stream), Content::Either)?;
        m.flush_stream(handle).map(|()| true)
    }

    /// Term names an open stream.
    Effect "is_stream(@Term)" |m, term| {
        if term.is_var() { Err(Exception::Instantiation) } else { Ok(m.find_stream(term).is_ok()) }
    }
}

pub(super) const MODES: &[(&str, Mode)] =
    &[("read", Mode::Read), ("write", Mode::Write), ("append", Mode::Append)];
pub(super) const BINARY: &[(&str, bool)] = &[("text", false), ("binary", true)];
pub(super) const EOF_ACTIONS: &[(&str, EofAction)] =
    &[("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
pub(super) const BUFFERINGS: &[(&str, Buffering)] =
    &[("full", Buffering::Full), ("line", Buffering::Line), ("false", Buffering::None)];

#[derive(Default)]
pub(super) struct StreamOptions {
    binary: bool,
    aliases: Vec<(String, Term)>,
    eof_action: Option<EofAction>,
    /// With the option itself, for the error.
    reposition: Option<(bool, Term)>,
    encoding: Option<Encoding>,
    bom: Option<bool>,
    buffering: Option<Buffering>,
}

impl Machine {
    pub(super) fn unify_stream(&mut self, term: Term, id: StreamId) -> bool {
        let stream = self.stream_term(id);
        self.unify(term, stream)
    }

    fn is_current(&mut self, term: Term, current: StreamId) -> Outcome {
        if term.is_var() {
            return Ok(self.unify_stream(term, current));
        }
        match self.find_stream(term) {
            Ok(handle) => Ok(handle.id == current),
            Err(_) => Err(self.domain_error("stream", term)),
        }
    }

    /// The stream is closed even if its last output is lost.
    pub(super) fn close(&mut self, handle: Handle, force: bool) -> Outcome {
        let flushed = self.flush_stream(handle);
        self.streams.remove(handle.id);
        if force { Ok(true) } else { flushed.map(|()| true) }
    }

    fn open(&mut self, file: Term, mode: Term, stream: Term, options: Term) -> Outcome {
        if file.is_var() || mode.is_var() {
            return Err(Exception::Instantiation);
        }
        let options = self.option_list(options)?;
        if mode.as_atom().is_none() {
            return Err(self.type_error("atom", mode));
        }
        if !stream.is_var() {
            return Err(self.uninstantiation_error(stream));
        }
        let mode = self.chosen(Setting { term: mode, value: mode, domain: "io_mode" }, MODES)?;
        let options = self.stream_options(&options)?;
        let id = self.open_file(file, mode, &options)?;
        Ok(self.unify_stream(stream, id))
    }

    fn stream_options(&mut self, list: &[Term]) -> Result<StreamOptions, Exception> {
        let mut options = StreamOptions::default();
        for &option in list {
            let (name, setting) = self.setting(option, "stream_option")?;
            match name.as_str() {
                "type" => options.binary = self.chosen(setting, BINARY)?,
                "alias" => options.aliases.push((self.alias_setting(setting)?, option)),
                "eof_action" => options.eof_action = Some(self.chosen(setting, EOF_ACTIONS)?),
                "reposition" => options.reposition = Some((self.chosen(setting, BOOLEANS)?, option)),
                "encoding" => options.encoding = Some(self.encoding_setting(setting)?),
                "bom" => options.bom = Some(self.chosen(setting, BOOLEANS)?),
                "buffer" => options.buffering = Some(self.chosen(setting, BUFFERINGS)?),
                _ => return Err(self.unknown_setting(setting)),
            }
        }
        match options.aliases.iter().find(|(alias, _)| self.streams.find_alias(alias).is_some()) {
            Some(&(_, option)) => Err(self.permission_error("open", "source_sink", option)),
            None => Ok(options),
        }
    }

    pub(super) fn alias_setting(&mut self, setting: Setting) -> Result<String, Exception> {
        let alias = setting.value.as_atom().map(|alias| self.atoms.text(alias).to_owned());
        alias.ok_or_else(|| self.bad_setting(setting))
    }

    pub(super) fn encoding_setting(&mut self, setting: Setting) -> Result<Encoding, Exception> {
        let encoding = setting.value.as_atom().and_then(|name| Encoding::from_name(self.atoms.text(name)));
        encoding.ok_or_else(|| self.bad_setting(setting))
    }

    /// A file's name may be any text, since double quotes read as codes.
    pub(super) fn source_sink(&mut self, file: Term) -> Result<String, Exception> {
        match file.view() {
            View::Var(_) => Err(Exception::Instantiation),
            View::Atom(name) => Ok(self.atoms.text(name).to_owned()),
            View::String(_) | View::Compound(..) => {
                self.text_of(file).map_err(|_| self.domain_error("source_sink", file))
            }
            _ => Err(self.domain_error("source_sink", file)),
        }
    }

    pub(super) fn open_file(
        &mut self,
        file: Term,
        mode: Mode,
        options: &StreamOptions,
    ) -> Result<StreamId, Exception> {
        let path = self.source_sink(file)?;
        let (channel, seekable) = open_channel(&path, mode, options).map_err(|error| {
            let formal = match error.kind() {
                ErrorKind::NotFound | ErrorKind::NotADirectory => self.existence_error("source_sink", file),
                ErrorKind::InvalidInput => self.domain_error("source_sink", file),
                _ if matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE)) => {
                    self.resource_error("open_files")
                }
                _ => self.permission_error("open", "source_sink", file),
            };
            self.with_detail(formal, &reason(&error))
        })?;
        if let (Some((true, option)), false) = (options.reposition, seekable) {
            return Err(self.permission_error("open", "source_sink", option));
        }
        let mut stream = Stream::new(channel);
        stream.mode = mode;
        stream.binary = options.binary;
        stream.reposition = options.reposition.map_or(seekable, |(wanted, _)| wanted);
        stream.eof_action = options.eof_action.unwrap_or(EofAction::EofCode);
        stream.file_name = Some(path);
        let id = self.streams.add(stream);
        for (alias, _) in &options.aliases {
            self.streams.set_alias(alias, id);
        }
        if let Some(output) = self.streams.output(id) {
            if let Some(buffering) = options.buffering {
                output.set_buffering(buffering);
            }
            if options.bom == Some(true) && output.position().bytes == 0 && output.encoding().is_unicode() {
                self.put_text(id.into(), "\u{FEFF}")?;
            }
        }
        Ok(id)
    }
}

/// Also says whether the stream could be repositioned.
fn open_channel(path: &str, mode: Mode, options: &StreamOptions) -> io::Result<(Channel, bool)> {
    let file = match mode {
        Mode::Read => File::open(path),
        Mode::Write => File::create(path),
        Mode::Append => OpenOptions::new().append(true).create(true).open(path),
    }?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let encoding = if options.binary { Some(Encoding::Octet) } else { options.encoding };
    let channel = match mode {
        Mode::Read => {
            let start = match encoding {
                _ if options.binary || options.bom == Some(false) => Start::Plain,
                Some(_) => Start::SkipMark,
                None => Start::Detect,
            };
            Channel::Input(Input::file(file, encoding.unwrap_or(Encoding::Utf8), start))
        }
        Mode::Write | Mode::Append => {
            let length = if metadata.is_file() { metadata.len() as usize } else { 0 };
            let encoding = encoding.or_else(|| existing_encoding(path, length)).unwrap_or(Encoding::Utf8);
            Channel::Output(Output::file(file, encoding, length))
        }
    };
    Ok((channel, metadata.is_file() && mode != Mode::Append))
}

/// The encoding of the text that a file already holds, in which more must be appended.
fn existing_encoding(path: &str, length: usize) -> Option<Encoding> {
    let mut start = vec![0; length.min(1024)];
    if start.is_empty() {
        return None;
    }
    File::open(path).ok()?.read_exact(&mut start).ok()?;
    Some(Encoding::detect(&start).0)
}
