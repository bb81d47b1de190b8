//! Showing a diagnostic with its source line and the place marked.

use andor_runtime::load::{Diagnostic, Place, Severity, Source};
use andor_runtime::message::colour_on_standard_error;
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use std::ops::Range;
use std::rc::Rc;

/// A span longer than this many lines is marked on its first line only.
const MOST_LINES: usize = 8;

/// Renders diagnostics in time linear in the file, as long as they come in the order of the text.
pub struct Painter {
    renderer: Renderer,
    /// An offset in the last source seen, and the number of its line.
    landmark: Option<(Rc<Source>, usize, usize)>,
}

impl Painter {
    pub fn new(colour: bool) -> Painter {
        Painter { renderer: if colour { Renderer::styled() } else { Renderer::plain() }, landmark: None }
    }

    pub fn for_standard_error() -> Painter {
        Painter::new(colour_on_standard_error())
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let Diagnostic { source, span, .. } = diagnostic;
        let place: Element = match source.text.is_empty() {
            true => Origin::path(&source.name).into(),
            false => self.snippet(source, span.clone(), None).into(),
        };
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(help.as_str()));
        self.render(&[level.primary_title(diagnostic.message.as_str()).element(place).elements(help)])
    }

    pub fn render(&self, groups: &[Group]) -> String {
        self.renderer.render(groups) + "\n\n"
    }

    /// The lines of `source` that hold `span`, with the span marked.
    pub fn snippet<'a>(
        &mut self,
        source: &'a Rc<Source>,
        span: Range<usize>,
        label: Option<&'a str>,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let text = source.text.as_str();
        let last = text.trim_end_matches('\n').len();
        let start = text.floor_char_boundary(span.start.min(last));
        let mut end = text.ceil_char_boundary(span.end.clamp(start, last));
        let line_end = |offset: usize| text[offset..].find('\n').map_or(text.len(), |length| offset + length);
        if text[start..end].matches('\n').nth(MOST_LINES).is_some() {
            end = line_end(start);
        }
        let from = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        Snippet::source(&text[from..line_end(end)])
            .path(&*source.name)
            .line_start(self.line(source, from))
            .annotation(AnnotationKind::Primary.span(start - from..end - from).label(label))
    }

    /// The lines of a clause, with a label at each of several spans within it. The first matters most.
    pub fn marked<'a>(
        &mut self,
        clause: &'a Place,
        marks: Vec<(Range<usize>, &'a str)>,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let (Place { source, span }, text) = (clause, clause.source.text.as_str());
        let from = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let to = text[span.end..].find('\n').map_or(text.len(), |length| span.end + length);
        let kinds =
            std::iter::once(AnnotationKind::Primary).chain(std::iter::repeat(AnnotationKind::Context));
        let marks = kinds
            .zip(marks)
            .map(|(kind, (span, label))| kind.span(span.start - from..span.end - from).label(label));
        Snippet::source(&text[from..to])
            .path(&*source.name)
            .line_start(self.line(source, from))
            .annotations(marks)
    }

    /// The number of the line that holds `offset`.
    pub fn line(&mut self, source: &Rc<Source>, offset: usize) -> usize {
        let newlines =
            |range: Range<usize>| source.text.as_bytes()[range].iter().filter(|&&b| b == b'\n').count();
        let line = match &self.landmark {
            Some((last, known, line)) if Rc::ptr_eq(last, source) && *known <= offset => {
                line + newlines(*known..offset)
            }
            Some((last, known, line)) if Rc::ptr_eq(last, source) => line - newlines(offset..*known),
            _ => 1 + newlines(0..offset),
        };
        self.landmark = Some((source.clone(), offset, line));
        line
    }
}
