//! What can go wrong in an embedded machine, as values.

use super::Term;
use super::convert::Exporter;
use andor_runtime::syntax::line_and_column;
use andor_runtime::{Exception, Machine, load};
use std::fmt;

/// Why a load or a query ended. The machine can be used again after any of these.
#[derive(Clone, PartialEq, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A program or a query has errors in its text. Its warnings are listed too.
    Invalid(Vec<Diagnostic>),
    /// A goal threw an exception that nothing caught.
    #[non_exhaustive]
    Uncaught {
        /// The term that was thrown.
        ball: Term,
        /// What it means, in words.
        message: String,
    },
    /// A goal called `halt/1` with this status. The process goes on.
    Halted(i32),
    /// An [`Interrupter`](crate::Interrupter) was used.
    Interrupted,
    /// An answer or an exception holds a cyclic term, which a [`Term`] cannot be.
    Cyclic,
    /// The operating system refused memory for a new machine, or could not take its output.
    System(String),
}

impl Error {
    pub(super) fn of(m: &mut Machine, exception: Exception) -> Error {
        m.scoped(|m| match (m.ball(&exception), exception) {
            (Some(term), _) => match Exporter::default().export(m, term) {
                Ok(ball) => Error::Uncaught { ball, message: m.explain_ball(term).text },
                Err(error) => error,
            },
            (None, Exception::Halt(status)) => Error::Halted(status),
            (None, _) => Error::Interrupted,
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Invalid(diagnostics) => {
                out.write_str(&diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
            }
            Error::Uncaught { message, .. } | Error::System(message) => out.write_str(message),
            Error::Halted(status) => write!(out, "the program halted with status {status}"),
            Error::Interrupted => out.write_str("the query was interrupted"),
            Error::Cyclic => out.write_str("the result is a cyclic term"),
        }
    }
}

impl std::error::Error for Error {}

/// A problem in a text. It displays as `name:line:column: error: message`.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Otherwise it is a warning.
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
    /// The name of the text or the file.
    pub name: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

impl Diagnostic {
    pub(super) fn of(diagnostic: &load::Diagnostic) -> Diagnostic {
        let load::Diagnostic { severity, message, source, span, .. } = diagnostic;
        // A source whose text could not be decoded has the line in its name.
        let undecoded = source.name.rsplit_once(':').filter(|_| source.text.is_empty());
        let (name, (line, column)) = match undecoded.and_then(|(name, line)| Some((name, line.parse().ok()?)))
        {
            Some((name, line)) => (name, (line, 1)),
            None => (source.name.as_str(), line_and_column(&source.text, span.start)),
        };
        let is_error = *severity == load::Severity::Error;
        Diagnostic { is_error, message: message.clone(), name: name.to_owned(), line, column }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Diagnostic { is_error, message, name, line, column } = self;
        write!(out, "{name}:{line}:{column}: {}: {message}", if *is_error { "error" } else { "warning" })
    }
}
