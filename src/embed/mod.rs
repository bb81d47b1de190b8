//! The embedding interface: machines, queries and answers.

mod convert;
mod error;
mod term;

use andor_runtime::engine::{self, Query, Scope};
use andor_runtime::load::{self, LoadMode, Severity};
use andor_runtime::syntax::Reader;
use andor_runtime::{self as runtime, atom};
use convert::{Exporter, Importer};
pub use error::{Diagnostic, Error};
use std::fmt;
use std::path::Path;
pub use term::{Term, Terms};

/// A Prolog system, with its own program, flags, streams and memory.
///
/// Machines share nothing, so each thread can have its own. A machine stays on the thread that made it;
/// answers and errors can go to any.
pub struct Machine(Box<runtime::Machine>);

impl Machine {
    /// A machine that knows the built-ins and the library. Each predicate is compiled when it is first called.
    pub fn new() -> Result<Machine, Error> {
        let mut machine = runtime::Machine::new().map_err(|error| Error::System(error.to_string()))?;
        crate::compiler::attach_jit(&mut machine);
        Ok(Machine(machine))
    }

    /// Loads the text of a program, in place of any earlier text with the same `name`, and runs its
    /// directives. Returns the warnings. After [`Error::Invalid`], the clauses that were sound are loaded.
    pub fn load(&mut self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        self.loading(|m| m.load_text(name, text, LoadMode::Consult))
    }

    /// As [`load`](Self::load), for a file.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.loading(|m| m.load_file(path.as_ref(), LoadMode::Consult))
    }

    fn loading(
        &mut self,
        load: impl FnOnce(&mut runtime::Machine) -> Result<(), runtime::Exception>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let m = &mut *self.0;
        m.interrupter().take();
        let outcome = load(m);
        let found = m.loader.take_diagnostics();
        let flushed = flush(m);
        outcome.map_err(|exception| Error::of(m, exception)).and(flushed)?;
        let diagnostics = found.iter().map(Diagnostic::of).collect();
        let is_valid = found.iter().all(|diagnostic| diagnostic.severity == Severity::Warning);
        if is_valid { Ok(diagnostics) } else { Err(Error::Invalid(diagnostics)) }
    }

    /// The answers of `goal`, whose full stop is optional. Each is found when it is asked for.
    pub fn query(&mut self, goal: &str) -> Answers<'_> {
        self.query_with(goal, &[])
    }

    /// As [`query`](Self::query), with values for some of the goal's variables. A value is never read as
    /// Prolog text, so it needs no quoting.
    pub fn query_with(&mut self, goal: &str, values: &[(&str, Term)]) -> Answers<'_> {
        let m = &mut *self.0;
        m.interrupter().take();
        let (scope, mut variables) = (Some(m.enter_scope()), Vec::new());
        let state = match read_goal(m, goal, values, &mut variables) {
            Ok(goal) => State::Open(m.open_query(goal, atom::USER)),
            Err(error) => State::Refused(error),
        };
        Answers { machine: m, scope, variables, state }
    }

    /// A handle with which another thread can stop this machine.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.0.interrupter())
    }
}

/// Reads a goal, gives it its values, and lists the variables that answers show.
fn read_goal(
    m: &mut runtime::Machine,
    text: &str,
    values: &[(&str, Term)],
    shown: &mut Vec<(String, runtime::Term)>,
) -> Result<runtime::Term, Error> {
    let invalid = |message: String, span| {
        let source = load::Source { name: "query".to_owned(), text: text.to_owned() }.into();
        let diagnostic = load::Diagnostic { severity: Severity::Error, message, source, span, help: None };
        Error::Invalid(vec![Diagnostic::of(&diagnostic)])
    };
    let mut reader = Reader::at(text, 0);
    let read = reader
        .only_term(m)
        .map_err(|error| invalid(format!("syntax error: {}", error.message), error.span))?;
    let goal = read.ok_or_else(|| invalid("the query is empty".to_owned(), 0..0))?.term;
    let mut importer = Importer::default();
    for (name, value) in values {
        let variable = reader.variables().iter().find(|variable| variable.name == *name);
        let variable = variable.ok_or_else(|| invalid(format!("the query has no variable {name}"), 0..0))?;
        if values.iter().filter(|(other, _)| other == name).count() > 1 {
            return Err(invalid(format!("{name} has been given two values"), variable.span.clone()));
        }
        let value = importer.import(m, value).map_err(|exception| Error::of(m, exception))?;
        m.unify(variable.term, value);
    }
    let named = reader.variables().iter().filter(|variable| !variable.name.starts_with('_'));
    shown.extend(named.map(|variable| (variable.name.to_owned(), variable.term)));
    Ok(goal)
}

/// What Prolog has written must come before what the caller writes next.
fn flush(m: &mut runtime::Machine) -> Result<(), Error> {
    m.streams.flush_all().map_err(|error| Error::System(error.to_string()))
}

/// Stops a [`Machine`] from another thread.
#[derive(Clone)]
pub struct Interrupter(engine::Interrupter);

impl Interrupter {
    /// Ends the query or the load that is under way with [`Error::Interrupted`]. Later ones are not affected.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }
}

/// The answers of a query. An error is the last item. Dropping this discards the answers that are left.
#[must_use = "a query runs only when its answers are asked for"]
pub struct Answers<'m> {
    machine: &'m mut runtime::Machine,
    scope: Option<Scope>,
    variables: Vec<(String, runtime::Term)>,
    state: State,
}

enum State {
    Open(Query),
    Refused(Error),
    Finished,
}

impl Answers<'_> {
    fn current(&mut self) -> Result<Answer, Error> {
        let mut exporter = Exporter::default();
        let mut bindings = Vec::new();
        for (name, term) in &self.variables {
            bindings.push((name.clone(), exporter.export(self.machine, *term)?));
        }
        let goals = self.machine.scoped(|m| {
            let goals = m.residual_goals();
            exporter.export(m, goals)
        })?;
        Ok(Answer { bindings, residual_goals: goals.as_list().unwrap_or_default().to_vec() })
    }

    /// Closes the query, and gives the reason why it never opened if there is one.
    fn finish(&mut self) -> Option<Error> {
        match std::mem::replace(&mut self.state, State::Finished) {
            State::Open(query) => self.machine.close_query(query),
            State::Refused(error) => return Some(error),
            State::Finished => {}
        }
        None
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let State::Open(query) = &mut self.state else { return self.finish().map(Err) };
        let answer = match self.machine.next_answer(query) {
            Ok(found) => found.then(|| self.current()).transpose(),
            Err(exception) => Err(Error::of(self.machine, exception)),
        };
        let flushed = flush(self.machine);
        let answer = answer.and_then(|answer| flushed.map(|()| answer));
        if !matches!(answer, Ok(Some(_))) {
            self.finish();
        }
        answer.transpose()
    }
}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        self.finish();
        if let Some(scope) = self.scope.take() {
            self.machine.leave_scope(scope);
        }
    }
}

/// The values of a query's variables, less those whose names start with `_`. `answer["X"]` is
/// [`get`](Self::get), but panics where that gives `None`.
#[derive(Clone, PartialEq, Debug)]
pub struct Answer {
    bindings: Vec<(String, Term)>,
    residual_goals: Vec<Term>,
}

impl Answer {
    /// The value of a variable, or `None` if the query has none of that name.
    pub fn get(&self, name: &str) -> Option<&Term> {
        self.bindings().find_map(|(known, value)| (known == name).then_some(value))
    }

    /// Each variable and its value, in the order of the query's text.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.bindings.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The goals, such as `dif/2`, that still wait. The answer holds only if they do.
    pub fn residual_goals(&self) -> &[Term] {
        &self.residual_goals
    }
}

impl std::ops::Index<&str> for Answer {
    type Output = Term;

    fn index(&self, name: &str) -> &Term {
        self.get(name).unwrap_or_else(|| panic!("the query has no variable {name}"))
    }
}

/// `X = 1, Y = f(a)`, or `true` if there is nothing to show.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let bindings = self.bindings().map(|(name, value)| format!("{name} = {value}"));
        let parts: Vec<String> = bindings.chain(self.residual_goals.iter().map(Term::to_string)).collect();
        if parts.is_empty() { out.write_str("true") } else { out.write_str(&parts.join(", ")) }
    }
}
