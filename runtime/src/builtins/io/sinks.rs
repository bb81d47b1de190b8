//! Collecting output as an atom, a string or a list.

use crate::stream::{Channel, Output, STANDARD_OUTPUT, Stream};
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Output to text";

    /// Runs Goal once and collects its output. Sink is atom(A), string(S), codes(Cs), codes(Cs, Tail),
    /// chars(Cs) or chars(Cs, Tail).
    Effect "with_output_to(+Sink, :Goal)" |m, sink, goal| {
        let Some(sink) = m.as_sink(sink) else {
            return Err(if sink.is_var() { Exception::Instantiation } else { m.domain_error("output_sink", sink) });
        };
        let (succeeded, text) = m.capture(goal, 0)?;
        Ok(succeeded && m.fill_sink(sink, &text)?)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Sink {
    Atom(Term),
    String(Term),
    Codes(Term, Term),
    Chars(Term, Term),
}

impl Machine {
    pub(super) fn as_sink(&self, term: Term) -> Option<Sink> {
        let (name, arguments) = term.as_callable()?;
        Some(match (self.atoms.text(name), arguments) {
            ("atom", &[atom]) => Sink::Atom(atom),
            ("string", &[string]) => Sink::String(string),
            ("codes", &[list]) => Sink::Codes(list, Term::NIL),
            ("codes", &[list, tail]) => Sink::Codes(list, tail),
            ("chars", &[list]) => Sink::Chars(list, Term::NIL),
            ("chars", &[list, tail]) => Sink::Chars(list, tail),
            _ => return None,
        })
    }

    pub(super) fn fill_sink(&mut self, sink: Sink, text: &str) -> Outcome {
        let (target, value) = match sink {
            Sink::Atom(target) => (target, self.transient_atom(text)),
            Sink::String(target) => (target, self.string(text)),
            Sink::Codes(target, tail) => (target, self.codes_with_tail(text, tail)?),
            Sink::Chars(target, tail) => {
                self.ensure_bytes(24 * text.len())?;
                let characters: Vec<Term> = text.chars().map(|c| self.character(c)).collect();
                (target, self.list_with_tail(characters, tail))
            }
        };
        Ok(self.unify(target, value))
    }

    /// Runs `goal` once with the current output going to memory, as if from `column`. Returns whether it
    /// succeeded, and what it wrote.
    pub(super) fn capture(&mut self, goal: Term, column: usize) -> Result<(bool, String), Exception> {
        let id = self.streams.add(Stream::new(Channel::Output(Output::memory(column))));
        let previous = std::mem::replace(&mut self.streams.current_output, id);
        let outcome = self.once(goal, atom::USER);
        let text = self.streams.take_captured(id);
        self.streams.remove(id);
        let still_open = self.streams.get(previous).is_some();
        self.streams.current_output =
            if still_open { previous } else { self.streams.user_stream(STANDARD_OUTPUT) };
        Ok((outcome?, text))
    }
}
