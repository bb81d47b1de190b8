//! Where queries come from: a terminal, or a pipe that the program shares.

use super::answer;
use super::terminal::{Terminal, Typed};
use andor_runtime::flags::Dialect;
use andor_runtime::message::Message;
use andor_runtime::stream::STANDARD_INPUT;
use andor_runtime::syntax::{Flaw, TokenKind, find_end, tokens};
use andor_runtime::{Exception, Machine};
use std::io::IsTerminal;

pub struct Input {
    terminal: Option<Terminal>,
    /// Whole lines that have been read, less the queries that have been taken from them.
    pending: String,
}

impl Input {
    pub fn open(m: &mut Machine) -> Result<Input, Message> {
        let terminal = std::io::stdin().is_terminal().then(|| Terminal::open(m)).transpose()?;
        Ok(Input { terminal, pending: String::new() })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    pub fn greet(&self, m: &mut Machine) -> Result<(), Exception> {
        if !self.is_terminal() {
            return Ok(());
        }
        answer::start_line(m)?;
        let version = env!("CARGO_PKG_VERSION");
        answer::write(m, &format!("Andor {version}. Type `help.` for help, and Ctrl-D to leave.\n\n"))
    }

    /// Drops the queries that were typed together with the last one.
    pub fn discard_pending(&mut self) {
        self.pending.clear();
    }

    /// The text of the next query, or `None` at the end of the input.
    pub fn next_query(&mut self, m: &mut Machine) -> Result<Option<String>, Exception> {
        // A request to stop that came too late for its query is not for the next.
        m.interrupter().take();
        let multiline_quotes = m.flags.dialect == Dialect::Swi;
        let (mut scanned, mut typed) = (0, String::new());
        let end = loop {
            let unscanned = scanned;
            match find_end(&self.pending, scanned, multiline_quotes) {
                Ok(end) => break end,
                Err(_) if !multiline_quotes && has_open_quote(&self.pending[unscanned..]) => {
                    break self.pending.len();
                }
                Err(resume) => scanned = resume,
            }
            if tokens(&self.pending).next().is_none() {
                (self.pending, scanned) = (String::new(), 0);
            }
            match self.read_line(m)? {
                Typed::Line(line) => {
                    self.pending.extend([&line, "\n"]);
                    typed.extend([&line, "\n"]);
                }
                Typed::Cancelled => (self.pending, scanned, typed) = Default::default(),
                Typed::End if self.pending.is_empty() => return Ok(None),
                Typed::End => break self.pending.len(),
            }
        };
        if let Some(terminal) = &mut self.terminal {
            terminal.remember(typed.trim());
        }
        let query: String = self.pending.drain(..end).collect();
        Ok(Some(query.trim_start().to_owned()))
    }

    fn read_line(&mut self, m: &mut Machine) -> Result<Typed, Exception> {
        match &mut self.terminal {
            Some(terminal) => terminal.read_line(m, if self.pending.is_empty() { "?- " } else { "|  " }),
            None => match m.read_line(STANDARD_INPUT.into()) {
                Ok(line) => Ok(line.map_or(Typed::End, Typed::Line)),
                // The line that could not be decoded has been passed, so the session can go on.
                Err(exception) if is_representation_error(m, &exception) => {
                    m.report_uncaught(&exception);
                    Ok(Typed::Cancelled)
                }
                Err(exception) => Err(exception),
            },
        }
    }

    /// After an answer that may not be the last. Piped input always wants more.
    pub fn wants_more(&mut self, m: &mut Machine) -> Result<bool, Exception> {
        answer::write(m, " ")?;
        self.terminal.as_mut().map_or(Ok(true), |terminal| terminal.wants_more(m))
    }
}

fn is_representation_error(m: &mut Machine, exception: &Exception) -> bool {
    let formal = m.ball(exception).and_then(|ball| ball.arguments().first()?.as_callable());
    formal.is_some_and(|(name, _)| m.atoms.text(name) == "representation_error")
}

/// Whether a line ends inside quotes, so that its full stop was swallowed and no further line can help.
fn has_open_quote(lines: &str) -> bool {
    let is_continued = |end: usize| end == lines.len() && lines.ends_with("\\\n");
    tokens(lines)
        .any(|token| token.kind == TokenKind::Invalid(Flaw::UnclosedQuote) && !is_continued(token.span.end))
}
