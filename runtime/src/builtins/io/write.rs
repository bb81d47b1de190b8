//! Writing terms.

use super::portray::lettered_variables;
use super::{BOOLEANS, Setting};
use crate::flags::Dialect;
use crate::stream::{Content, Handle};
use crate::syntax::{Progress, WriteOptions, Writer};
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Writing terms";

    /// Writes Term for people to read: with operators, and without quotes.
    Effect "write(@Term)" |m, term| { m.write_to(None, term, &WriteOptions::write(), Ending::NONE) }

    /// As write/1, to Stream.
    Effect "write(+Stream, @Term)" |m, stream, term| {
        m.write_to(Some(stream), term, &WriteOptions::write(), Ending::NONE)
    }

    /// As write/1, and then ends the line.
    Effect "writeln(@Term)" |m, term| { m.write_to(None, term, &WriteOptions::write(), Ending::LINE) }

    /// As writeln/1, to Stream.
    Effect "writeln(+Stream, @Term)" |m, stream, term| {
        m.write_to(Some(stream), term, &WriteOptions::write(), Ending::LINE)
    }

    /// Writes Term so that it reads back: with operators, and with quotes where they are needed.
    Effect "writeq(@Term)" |m, term| { m.write_to(None, term, &WriteOptions::writeq(), Ending::NONE) }

    /// As writeq/1, to Stream.
    Effect "writeq(+Stream, @Term)" |m, stream, term| {
        m.write_to(Some(stream), term, &WriteOptions::writeq(), Ending::NONE)
    }

    /// As writeq/1, but leaves each subterm to the program's portray/1 if that succeeds.
    Effect "print(@Term)" |m, term| { m.write_to(None, term, &m.print_options(), Ending::NONE) }

    /// As print/1, to Stream.
    Effect "print(+Stream, @Term)" |m, stream, term| {
        m.write_to(Some(stream), term, &m.print_options(), Ending::NONE)
    }

    /// Writes Term so that it reads back whatever the operators are.
    Effect "write_canonical(@Term)" |m, term| { m.write_to(None, term, &m.canonical_options(term), Ending::NONE) }

    /// As write_canonical/1, to Stream.
    Effect "write_canonical(+Stream, @Term)" |m, stream, term| {
        m.write_to(Some(stream), term, &m.canonical_options(term), Ending::NONE)
    }

    /// As write_term/3, to the current output stream.
    Effect "write_term(@Term, +Options)" |m, term, options| {
        let (options, ending) = m.write_options(options)?;
        m.write_to(None, term, &options, ending)
    }

    /// Writes Term with the options quoted(Bool), ignore_ops(Bool), numbervars(Bool), variable_names(Pairs),
    /// max_depth(N), priority(P), spacing(standard or next_argument), portray(Bool), cycles(Bool),
    /// fullstop(Bool) and nl(Bool).
    Effect "write_term(+Stream, @Term, +Options)" |m, stream, term, options| {
        if stream.is_var() {
            return Err(Exception::Instantiation);
        }
        let (options, ending) = m.write_options(options)?;
        m.write_to(Some(stream), term, &options, ending)
    }
}

/// What follows a term.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    full_stop: bool,
    line_break: bool,
}

impl Ending {
    const NONE: Ending = Ending { full_stop: false, line_break: false };
    const LINE: Ending = Ending { full_stop: false, line_break: true };
}

impl Machine {
    fn has_portray(&self) -> bool {
        let hook = self.atoms.find("portray").and_then(|name| self.program.find(atom::USER, name, 1));
        hook.is_some_and(|id| self.program[id].is_defined())
    }

    pub(super) fn print_options(&self) -> WriteOptions {
        WriteOptions { portray: self.has_portray(), ..WriteOptions::writeq() }
    }

    fn canonical_options(&self, term: Term) -> WriteOptions {
        let variable_names =
            if self.flags.dialect == Dialect::Swi { lettered_variables(term) } else { Vec::new() };
        WriteOptions { variable_names, ..WriteOptions::canonical() }
    }

    pub(super) fn write_options(&mut self, list: Term) -> Result<(WriteOptions, Ending), Exception> {
        let (mut options, mut ending, mut cycles) = (WriteOptions::default(), Ending::NONE, None);
        for option in self.option_list(list)? {
            let (name, setting) = self.setting(option, "write_option")?;
            match (name.as_str(), setting.value.as_int()) {
                ("quoted", _) => options.quoted = self.chosen(setting, BOOLEANS)?,
                ("ignore_ops", _) => options.ignore_ops = self.chosen(setting, BOOLEANS)?,
                ("numbervars", _) => options.numbervars = self.chosen(setting, BOOLEANS)?,
                ("variable_names", _) => options.variable_names = self.variable_names(setting)?,
                ("max_depth", Some(depth @ 0..)) => options.max_depth = depth as usize,
                ("priority", Some(priority @ 0..=1200)) => options.priority = priority as u16,
                ("max_depth" | "priority", _) => return Err(self.bad_setting(setting)),
                ("spacing", _) => {
                    options.spacing =
                        self.chosen(setting, &[("standard", false), ("next_argument", true)])?;
                }
                ("portray" | "portrayed", _) => {
                    options.portray = self.chosen(setting, BOOLEANS)? && self.has_portray();
                }
                ("cycles", _) => cycles = Some(self.chosen(setting, BOOLEANS)?),
                ("fullstop", _) => ending.full_stop = self.chosen(setting, BOOLEANS)?,
                ("nl", _) => ending.line_break = self.chosen(setting, BOOLEANS)?,
                _ => return Err(self.unknown_setting(setting)),
            }
        }
        options.cycles = cycles.unwrap_or(options.max_depth == 0);
        Ok((options, ending))
    }

    fn variable_names(&mut self, setting: Setting) -> Result<Vec<(String, Term)>, Exception> {
        let pairs = self.option_list(setting.value).map_err(|error| match error {
            Exception::Instantiation => error,
            _ => self.unknown_setting(setting),
        })?;
        let mut names = Vec::with_capacity(pairs.len());
        for pair in pairs {
            match pair.matches(atom::EQUAL).map(|[name, variable]| (name.is_var(), name.as_atom(), variable))
            {
                Some((_, Some(name), variable)) => names.push((self.atoms.text(name).to_owned(), variable)),
                Some((true, ..)) => return Err(Exception::Instantiation),
                _ => return Err(self.unknown_setting(setting)),
            }
        }
        Ok(names)
    }

    #[inline]
    fn write_to(
        &mut self,
        stream: Option<Term>,
        term: Term,
        options: &WriteOptions,
        ending: Ending,
    ) -> Outcome {
        let handle = self.output_stream(stream, Content::Text)?;
        let mut text = std::mem::take(&mut self.streams.spare_text);
        let result = self.write_through(&mut text, Some(handle), term, options, ending);
        let result = result.and_then(|()| self.put_text(handle, &text));
        self.return_spare_text(text);
        result.map(|()| true)
    }

    pub(super) fn return_spare_text(&mut self, mut text: String) {
        text.clear();
        text.shrink_to(1 << 16);
        self.streams.spare_text = text;
    }

    /// Appends a term to `text`, within the memory limit.
    pub(super) fn push_term(
        &mut self,
        text: &mut String,
        term: Term,
        options: &WriteOptions,
    ) -> Result<(), Exception> {
        self.write_through(text, None, term, options, Ending::NONE)
    }

    /// Appends a term to `text`. With a stream, `text` is sent there whenever it has grown long.
    pub(super) fn write_through(
        &mut self,
        text: &mut String,
        stream: Option<Handle>,
        term: Term,
        options: &WriteOptions,
        ending: Ending,
    ) -> Result<(), Exception> {
        let mut writer = Writer::new(term, options);
        self.run_writer(&mut writer, text, stream)?;
        if ending.full_stop {
            writer.full_stop(text);
        }
        if ending.full_stop || ending.line_break {
            text.push(if ending.line_break { '\n' } else { ' ' });
        }
        Ok(())
    }

    /// Resumes `writer` until it is done.
    #[inline]
    pub(super) fn run_writer(
        &mut self,
        writer: &mut Writer,
        text: &mut String,
        stream: Option<Handle>,
    ) -> Result<(), Exception> {
        loop {
            match (writer.resume(self, text), stream) {
                (Progress::Done, _) => return Ok(()),
                (Progress::Paused, Some(handle)) => {
                    self.put_text(handle, text)?;
                    text.clear();
                }
                (Progress::Paused, None) => self.ensure_bytes(4 * text.len())?,
                (Progress::Portray(subterm), _) => {
                    let goal = self.compound("portray", &[subterm]);
                    let (portrayed, portrait) = self.scoped(|m| m.capture(goal, 0))?;
                    text.push_str(&portrait);
                    if portrayed {
                        writer.skip();
                    }
                }
            }
            self.check_interrupt()?;
        }
    }
}
