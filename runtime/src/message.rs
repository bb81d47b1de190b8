//! Errors in words, for people. Executables carry this too.

use crate::flags::Dialect;
use crate::load::library;
use crate::syntax::{WriteOptions, Writer};
use crate::term::walk::skip_list;
use crate::{Atom, Exception, Machine, Term, View, atom};
use std::io::{IsTerminal, Write};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Level {
    Error,
    Warning,
}

/// One sentence, and lines of detail under it.
#[derive(Clone, Debug)]
pub struct Message {
    pub text: String,
    /// Each has a label, such as `help` or `note`.
    pub details: Vec<(&'static str, String)>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Message {
        Message { text: text.into(), details: Vec::new() }
    }

    pub fn help(mut self, text: impl Into<String>) -> Message {
        self.details.push(("help", text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Message {
        self.details.push(("note", text.into()));
        self
    }

    /// The lines to show, in the layout and colours of the compiler's diagnostics.
    pub fn render(&self, level: Level, colour: bool) -> String {
        let (label, tint) = match level {
            Level::Error => ("error", "\x1b[1;91m"),
            Level::Warning => ("warning", "\x1b[1;33m"),
        };
        let [tint, bold, plain] = if colour { [tint, "\x1b[1m", "\x1b[0m"] } else { [""; 3] };
        let mut lines = format!("{tint}{label}{plain}{bold}: {}{plain}\n", self.text);
        for (label, detail) in &self.details {
            lines += &format!("  = {bold}{label}{plain}: {detail}\n");
        }
        lines
    }

    /// Writes to the process's standard error, for when there is no machine to [`tell`](Machine::tell).
    pub fn print(&self, level: Level) {
        // There is nowhere left to report a failure.
        let _ = std::io::stderr().write_all(self.render(level, colour_on_standard_error()).as_bytes());
    }
}

pub fn colour_on_standard_error() -> bool {
    std::io::stderr().is_terminal() && colour_is_allowed()
}

/// Whether the environment lets a terminal show colour.
pub fn colour_is_allowed() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

impl Machine {
    /// Writes a message to `user_error`.
    pub fn tell(&mut self, level: Level, message: &Message) {
        self.streams.write_error(&message.render(level, colour_on_standard_error()));
    }

    /// Writes a message of one of the kinds that `print_message/2` takes.
    fn tell_as(&mut self, kind: Term, message: &Message) {
        match self.prose(kind).as_str() {
            "error" => self.tell(Level::Error, message),
            "warning" => self.tell(Level::Warning, message),
            _ => self.streams.write_error(&format!("% {}\n", message.text)),
        }
    }

    /// Says on `user_error` what went wrong, and with which term `catch/3` could have caught it.
    pub fn report_uncaught(&mut self, exception: &Exception) {
        let Some(ball) = self.ball(exception) else { return };
        let mut message = self.explain_ball(ball);
        if let Some(caller) = self.erring_caller() {
            message = message.note(format!("the goal is in a clause of {}", self.named(caller)));
        }
        if let Some([formal, _]) = ball.matches(atom::ERROR) {
            message = message.note(format!("nothing caught error({}, _)", self.brief(formal)));
        }
        self.tell(Level::Error, &message);
    }

    /// The indicator of the program's own predicate in whose clause the last error was raised.
    fn erring_caller(&mut self) -> Option<Term> {
        let id = self.owner(self.erring_predicate()?);
        let is_own = !self.is_systems(id) && !self.atoms.text(self.program[id].name).starts_with('$');
        is_own.then(|| self.predicate_indicator(id))
    }

    /// What a thrown term means.
    pub fn explain_ball(&mut self, ball: Term) -> Message {
        let Some([formal, context]) = ball.matches(atom::ERROR) else {
            return Message::new(format!("uncaught exception: {}", self.brief(ball)));
        };
        let mut message = self.explain_formal(formal);
        match context.matches(atom::CONTEXT) {
            Some([place, detail]) => {
                if !detail.is_var() {
                    message.text += &format!(" ({})", self.prose(detail));
                }
                if !place.is_var() && !self.is_culprit(place, formal) {
                    message.text = format!("in {}: {}", self.named(place), message.text);
                }
                message
            }
            None if context.is_var() || self.is_culprit(context, formal) => message,
            None if context.matches::<2>(atom::SLASH).is_some() => {
                Message { text: format!("in {}: {}", self.named(context), message.text), ..message }
            }
            None => message.note(format!("the context is {}", self.brief(context))),
        }
    }

    /// Whether the error already names `place`, as that of an unknown procedure does.
    fn is_culprit(&self, place: Term, formal: Term) -> bool {
        formal.arguments().last().is_some_and(|&culprit| self.brief(culprit) == self.brief(place))
    }

    fn explain_formal(&mut self, formal: Term) -> Message {
        let (name, arguments) = formal.as_callable().unwrap_or((atom::EMPTY, &[]));
        let name = self.atoms.text(name).to_owned();
        let first = arguments.first().map(|&kind| self.words(kind)).unwrap_or_default();
        Message::new(match (name.as_str(), first.as_str(), arguments) {
            ("instantiation_error", _, []) => "an argument is unbound where a value is needed".into(),
            ("uninstantiation_error", _, &[found]) => {
                format!("expected an unbound variable, but found {}", self.described(found))
            }
            ("type_error", "evaluable", &[_, found]) => {
                format!("{} is not a number or an arithmetic function", self.brief(found))
            }
            ("type_error" | "domain_error", kind, &[_, found]) => {
                let text = format!("expected {}, but found {}", expectation(kind), self.described(found));
                return self.dialect_hint(kind, found).into_iter().fold(Message::new(text), Message::help);
            }
            ("existence_error", "procedure", &[_, indicator]) => return self.unknown_procedure(indicator),
            ("existence_error", kind, &[_, culprit]) => {
                let kind = if kind == "source sink" { "file" } else { kind };
                format!("the {kind} {} does not exist", self.brief(culprit))
            }
            ("permission_error", action, &[_, kind, culprit]) => return self.refusal(action, kind, culprit),
            ("representation_error", "character" | "character code" | "in character code", [_]) => {
                "the value is not that of a character".into()
            }
            ("representation_error", limit, [_]) => {
                format!("the value is beyond the limit on {}", limited(limit))
            }
            ("evaluation_error", "zero divisor", [_]) => "division by zero".into(),
            ("evaluation_error", "undefined", [_]) => "the arithmetic function is undefined there".into(),
            ("evaluation_error", "float overflow", [_]) => "the result is too large for a float".into(),
            ("evaluation_error", what, [_]) => format!("arithmetic went wrong: {what}"),
            ("resource_error", "memory", [_]) => {
                let text = format!("the memory limit of {} MB was reached", self.memory_limit() >> 20);
                return Message::new(text)
                    .help("look for a recursion that never ends, or raise the limit with --memory-limit");
            }
            ("resource_error", resource, [_]) => format!("ran out of {resource}"),
            ("syntax_error", what, [_]) => format!("syntax error: {what}"),
            ("io_error", action, &[_, stream]) => {
                format!("could not {action} the stream {}", self.brief(stream))
            }
            ("format", _, &[what]) => self.prose(what),
            ("system_error", what, [_]) => format!("system error: {what}"),
            _ => self.brief(formal),
        })
    }

    /// What may have gone wrong if the program was written for SWI-Prolog.
    fn dialect_hint(&self, expected: &str, found: Term) -> Option<&'static str> {
        let is_letter = |code: Term| code.as_int().is_some_and(|code| (32..127).contains(&code));
        match found.view() {
            _ if self.flags.dialect == Dialect::Swi => None,
            View::Float(value) if expected == "integer" && value.fract() == 0.0 => {
                Some("`/` always gives a float: divide with `//`, or use `--dialect swi`")
            }
            _ if found.as_cons().is_some_and(|(first, _)| is_letter(first))
                && expected.starts_with("atom") =>
            {
                Some("text in double quotes is a list of codes, unless you use `--dialect swi`")
            }
            _ => None,
        }
    }

    fn refusal(&self, action: &str, kind: Term, culprit: Term) -> Message {
        let (kind, culprit) = (self.words(kind), self.brief(culprit));
        match (action, kind.as_str()) {
            ("modify", "static procedure") | ("access", "private procedure") => {
                Message::new(format!("cannot {action} the clauses of {culprit}, which is static"))
                    .help(format!("if it is your own predicate, declare it with `:- dynamic({culprit}).`"))
            }
            (_, "past end of stream") => Message::new(format!("tried to read past the end of {culprit}")),
            (_, "source sink") => Message::new(format!("no permission to {action} {culprit}")),
            ("input", _) => Message::new(format!("cannot read that way from the {kind} {culprit}")),
            ("output", _) => Message::new(format!("cannot write that way to the {kind} {culprit}")),
            _ => Message::new(format!("no permission to {action} the {kind} {culprit}")),
        }
    }

    fn unknown_procedure(&mut self, indicator: Term) -> Message {
        let message = Message::new(format!("unknown procedure {}", self.named(indicator)));
        let (_, indicator) = self.strip_module(indicator, atom::USER);
        let nearest = indicator.matches(atom::SLASH).and_then(|[name, arity]| {
            let name = self.strip_module(name, atom::USER).1.as_atom()?;
            self.suggestion(name, arity.as_int()?.try_into().ok()?)
        });
        nearest.into_iter().fold(message, Message::help)
    }

    /// The name and arity of each predicate that a goal could name, with its module if the program defines it.
    pub fn known_predicates(&self) -> impl Iterator<Item = (&str, usize, Option<Atom>)> {
        let named = self.program.names.values().map(|&id| &self.program[id]);
        let defined = named.filter(|predicate| predicate.is_defined() && !predicate.properties.library);
        let loaded = defined.map(|predicate| {
            let module = Some(predicate.module).filter(|&module| module != atom::SYSTEM);
            (self.atoms.text(predicate.name), predicate.arity, module)
        });
        let library = library::EXPORTS.iter().map(|export| (export.name, export.arity, None));
        loaded.chain(library).filter(|(name, ..)| !name.starts_with('$'))
    }

    /// What someone who called the undefined `name/arity` may have meant.
    pub fn suggestion(&mut self, name: Atom, arity: usize) -> Option<String> {
        let wanted = self.atoms.text(name);
        match (wanted, arity) {
            ("exit" | "quit", 0 | 1) => return Some(format!("did you mean halt/{arity}?")),
            ("trace", 0) => return Some("to watch a run, use `andor run --trace` or `andor explain`".into()),
            _ => {}
        }
        let (_, _, _, found, found_arity, module) = (self.known_predicates())
            .filter(|(found, ..)| found.len().abs_diff(wanted.len()) <= 4)
            .map(|(found, found_arity, module)| {
                let distance = strsim::osa_distance(wanted, found);
                (distance, found_arity.abs_diff(arity), module.is_none(), found, found_arity, module)
            })
            .filter(|&(distance, arity_gap, ..)| {
                distance == 0
                    || distance + arity_gap.min(1) <= (wanted.chars().count() + 1).div_euclid(3).min(3)
            })
            .min()?;
        let found = found.to_owned();
        let found = self.atoms.intern(&found);
        let indicator = self.indicator(found, found_arity);
        let indicator = self.named(indicator);
        Some(match module {
            _ if found != name => format!("did you mean {indicator}?"),
            Some(module) if found_arity == arity => {
                let module = self.brief(module.term());
                format!("the module {module} defines {indicator}: export it there and import it here")
            }
            _ => format!("{indicator} exists, with a different number of arguments"),
        })
    }

    /// A term with its kind, such as `the atom foo`.
    fn described(&self, term: Term) -> String {
        let kind = match term.view() {
            View::Var(_) => return "an unbound variable".into(),
            View::Atom(atom::NIL) => return "the empty list".into(),
            View::Int(_) | View::Big(_) => "integer",
            View::Float(_) => "float",
            View::Atom(_) => "atom",
            View::String(_) => "string",
            View::Compound(..) if skip_list(term).1.is_nil() => "list",
            View::Compound(..) => "term",
        };
        format!("the {kind} {}", self.brief(term))
    }

    /// An atom such as `zero_divisor` as the words that it is made of.
    fn words(&self, term: Term) -> String {
        match term.as_atom().map(|name| self.atoms.text(name)) {
            Some(name) if !name.contains(' ') => name.replace('_', " "),
            _ => self.prose(term),
        }
    }

    /// Text as it is, and any other term as it is written.
    fn prose(&self, term: Term) -> String {
        match term.view() {
            View::Atom(name) => self.atoms.text(name).into(),
            View::String(text) => text.into(),
            _ => self.brief(term),
        }
    }

    /// A predicate indicator as it is said, with no parentheses around an operator.
    pub fn named(&self, indicator: Term) -> String {
        match indicator.matches(atom::SLASH) {
            Some([name, arity]) if name.as_atom().is_some() => {
                format!("{}/{}", self.brief(name), self.brief(arity))
            }
            _ => self.brief(indicator),
        }
    }

    /// What `writeq/1` writes, cut down to about a line however large or cyclic the term is.
    pub fn brief(&self, term: Term) -> String {
        self.brief_with(term, &WriteOptions { max_depth: 20, cycles: false, ..WriteOptions::writeq() })
    }

    pub fn brief_with(&self, term: Term, options: &WriteOptions) -> String {
        const LONGEST: usize = 300;
        let mut text = String::new();
        Writer::new(term, options).resume(self, &mut text);
        if text.len() > LONGEST {
            text.replace_range(text.floor_char_boundary(LONGEST).., "...");
        }
        text
    }
}

/// The noun phrase for a type or a domain.
fn expectation(kind: &str) -> String {
    match kind {
        "callable" => "a goal".into(),
        "atomic" => "an atom, a number or a string".into(),
        "compound" => "a compound term".into(),
        "evaluable" => "an arithmetic expression".into(),
        "in byte" => "a byte or -1".into(),
        "in character" => "a character or end_of_file".into(),
        "not less than zero" | "nonneg" => "an integer that is not negative".into(),
        "pair" => "a pair Key-Value".into(),
        "predicate indicator" => "Name/Arity".into(),
        "source sink" => "a file name".into(),
        "text" => "text".into(),
        _ if kind.contains('(') => kind.into(),
        _ if kind.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {kind}"),
        _ => format!("a {kind}"),
    }
}

fn limited(limit: &str) -> &str {
    limit.strip_prefix("max ").or(limit.strip_prefix("min ")).unwrap_or(limit)
}

pub static TOPICS: &[&crate::builtins::Topic] = &[&TOPIC];

builtins! {
    "Messages";

    /// Prints on user_error what error(Formal, Context) means. Fails for any other Term.
    Effect "$print_error(+Kind, +Term)" |m, kind, term| {
        if term.matches::<2>(atom::ERROR).is_none() {
            return Ok(false);
        }
        let message = m.explain_ball(term);
        m.tell_as(kind, &message);
        Ok(true)
    }

    /// Prints the atom Text on user_error.
    Effect "$print_text(+Kind, +Text)" |m, kind, text| {
        let message = Message::new(m.prose(text));
        m.tell_as(kind, &message);
        Ok(true)
    }
}
