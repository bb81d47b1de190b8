//! Problems found in a source text.

use crate::syntax::line_and_column;
use crate::{Exception, Machine};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    /// Empty where the text is not at hand, as in an executable. The name then says all that is known.
    pub text: String,
}

/// Some bytes of a source. It shows as `file:line:column`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    pub source: Rc<Source>,
    pub span: Range<usize>,
}

impl Place {
    /// A place with no text behind it.
    pub(super) fn named(name: String) -> Place {
        Place { source: Rc::new(Source { name, text: String::new() }), span: 0..0 }
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        let Place { source, span } = self.clone();
        Diagnostic { severity: Severity::Error, message: message.into(), source, span, help: None }
    }

    pub(super) fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self.error(message) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.source.text.is_empty() {
            return out.write_str(&self.source.name);
        }
        let (line, column) = line_and_column(&self.source.text, self.span.start);
        write!(out, "{}:{line}:{column}", self.source.name)
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub source: Rc<Source>,
    pub span: Range<usize>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub(super) fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let place = Place { source: self.source.clone(), span: self.span.clone() };
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(out, "{place}: {severity}: {}", self.message)?;
        self.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

impl Machine {
    /// Collects a problem, or reports it if nobody is going to ask for it.
    pub(super) fn diagnose(&mut self, diagnostic: Diagnostic) {
        if self.loader.report_at_once || self.loader.autoloading {
            self.report_diagnostic(&diagnostic);
        } else {
            self.loader.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn report_diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.streams.flush_standard_output();
        match &mut self.loader.reporter {
            Some(reporter) => reporter(diagnostic),
            None => self.streams.write_error(&format!("{diagnostic}\n")),
        }
    }

    /// Turns an error into a diagnostic. What cannot be caught is passed on.
    pub(super) fn diagnose_exception(
        &mut self,
        place: &Place,
        exception: Exception,
    ) -> Result<(), Exception> {
        let Some(ball) = self.ball(&exception) else { return Err(exception) };
        let message = self.explain_ball(ball);
        let help = message.details.into_iter().next().map(|(_, help)| help);
        self.diagnose(Diagnostic { help, ..place.error(message.text) });
        Ok(())
    }
}
