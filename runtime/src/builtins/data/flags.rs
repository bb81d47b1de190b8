//! Reading and setting Prolog flags.

use super::arguments::elements;
use crate::flags::{Dialect, DoubleQuotes, Strategy, Unknown};
use crate::term::walk::first_variable;
use crate::term::{MAX_ARITY, MAX_SMALL, MIN_SMALL};
use crate::{Exception, Machine, Term};

builtins! {
    "Flags";

    /// Gives Flag a new Value.
    Effect "set_prolog_flag(+Flag, +Value)" |m, flag, value| { m.set_flag(flag, value).map(|()| true) }

    /// Flag has this Value.
    Choice "current_prolog_flag(?Flag, ?Value)" |m, flag, value| {
        let count = FLAGS.len() + m.flags.others.len();
        let index = if flag.is_var() {
            let index = m.resumed().map_or(0, |[index]| index.size_value());
            if index + 1 < count {
                m.retry_with(&[Term::size(index + 1)]);
            }
            index
        } else {
            match m.flag_index(flag)? {
                Some(index) => index,
                None if m.flags.dialect == Dialect::Swi => return Ok(false),
                None => return Err(m.domain_error("prolog_flag", flag)),
            }
        };
        let (name, current) = m.flag_at(index);
        Ok(m.unify(flag, name) && m.unify(value, current))
    }

    /// Makes a flag of the program's own, with a ground Value. With the option `keep(true)`, a flag that
    /// exists keeps its value.
    Effect "create_prolog_flag(+Flag, +Value, +Options)" |m, flag, value, options| {
        m.list_length(options)?;
        let keep = [m.atom("true")];
        let keep = m.compound("keep", &keep);
        match m.flag_index(flag)? {
            Some(_) if elements(options).any(|option| m.identical(option, keep)) => {}
            Some(_) => m.set_flag(flag, value)?,
            None => m.keep_flag(flag, value)?,
        }
        Ok(true)
    }
}

enum Access {
    Fixed(fn(&mut Machine) -> Term),
    /// One of some words, which stand for their positions in the list.
    Word(&'static [&'static str], fn(&Machine) -> usize, fn(&mut Machine, usize)),
    /// The setter refuses a value by returning `None`.
    Any(fn(&mut Machine) -> Term, fn(&mut Machine, Term) -> Option<()>),
    /// One of some words, the first by default, or with no words any ground term. It changes nothing.
    Inert(&'static [&'static str]),
}

const BOOLEAN: &[&str] = &["false", "true"];
const SWITCH: &[&str] = &["off", "on", "false", "true"];
/// Under this, a machine could not even report that it is out of memory.
const LEAST_MEMORY: i64 = 1 << 20;

const MEMORY_LIMIT: Access = Access::Any(
    |m| Term::size(m.memory_limit()),
    |m, value| {
        m.flags.memory_limit = value.as_int().filter(|&bytes| bytes >= LEAST_MEMORY)? as usize;
        m.request_collection();
        Some(())
    },
);

const FLAGS: &[(&str, Access)] = &[
    ("bounded", Access::Fixed(|m| m.atom("false"))),
    ("max_integer", Access::Fixed(|m| m.integer(i64::MAX))),
    ("min_integer", Access::Fixed(|m| m.integer(i64::MIN))),
    ("max_tagged_integer", Access::Fixed(|_| Term::int(MAX_SMALL))),
    ("min_tagged_integer", Access::Fixed(|_| Term::int(MIN_SMALL))),
    ("integer_rounding_function", Access::Fixed(|m| m.atom("toward_zero"))),
    ("max_arity", Access::Fixed(|_| Term::size(MAX_ARITY))),
    ("max_procedure_arity", Access::Fixed(|_| Term::size(crate::memory::MAX_PROCEDURE_ARITY))),
    (
        "char_conversion",
        Access::Word(
            SWITCH,
            |m| m.syntax.converts_characters.into(),
            |m, word| m.syntax.converts_characters = word % 2 == 1,
        ),
    ),
    ("debug", Access::Inert(SWITCH)),
    (
        "unknown",
        Access::Word(
            &["error", "fail", "warning"],
            |m| m.flags.unknown as usize,
            |m, word| m.flags.unknown = [Unknown::Error, Unknown::Fail, Unknown::Warning][word],
        ),
    ),
    (
        "double_quotes",
        Access::Word(
            &["codes", "chars", "atom", "string"],
            |m| m.flags.double_quotes as usize,
            |m, word| {
                use DoubleQuotes::{Atom, Chars, Codes, String};
                m.flags.double_quotes = [Codes, Chars, Atom, String][word];
            },
        ),
    ),
    ("iso", Access::Word(BOOLEAN, |m| m.flags.iso.into(), |m, word| m.flags.iso = word == 1)),
    (
        "dialect",
        Access::Word(
            &["iso", "swi"],
            |m| m.flags.dialect as usize,
            |m, word| {
                (m.flags.dialect, m.flags.double_quotes) =
                    [(Dialect::Iso, DoubleQuotes::Codes), (Dialect::Swi, DoubleQuotes::String)][word];
            },
        ),
    ),
    (
        "strategy",
        Access::Word(
            &["auto", "eam", "prolog"],
            |m| m.flags.strategy as usize,
            |m, word| m.flags.strategy = [Strategy::Auto, Strategy::Eam, Strategy::Prolog][word],
        ),
    ),
    (
        "true_in_or",
        Access::Word(BOOLEAN, |m| m.flags.true_in_or.into(), |m, word| m.flags.true_in_or = word == 1),
    ),
    (
        "$fences",
        Access::Word(
            BOOLEAN,
            |m| m.engine.options.fences.into(),
            |m, word| m.engine.options.fences = word == 1,
        ),
    ),
    ("memory_limit", MEMORY_LIMIT),
    ("stack_limit", MEMORY_LIMIT),
    ("argv", Access::Any(Machine::argv, Machine::set_argv)),
    ("version", Access::Fixed(|_| Term::int(version().iter().fold(0, |number, part| number * 100 + part)))),
    (
        "version_data",
        Access::Fixed(|m| {
            let [major, minor, patch] = version().map(Term::int);
            m.compound("andor", &[major, minor, patch, Term::NIL])
        }),
    ),
    ("pid", Access::Fixed(|_| Term::int(std::process::id().into()))),
    ("unix", Access::Fixed(|m| m.atom("true"))),
    ("occurs_check", Access::Inert(&["false"])),
    ("optimise", Access::Inert(BOOLEAN)),
    ("generate_debug_info", Access::Inert(BOOLEAN)),
    ("verbose", Access::Inert(&["silent", "normal"])),
    ("verbose_load", Access::Inert(&["silent", "normal", "false", "true"])),
    ("encoding", Access::Inert(&["utf8"])),
    ("color_term", Access::Inert(BOOLEAN)),
    ("strict_iso", Access::Inert(SWITCH)),
    ("singleton_warning", Access::Inert(SWITCH)),
    ("single_var_warnings", Access::Inert(SWITCH)),
    ("discontiguous_warnings", Access::Inert(SWITCH)),
    ("redefine_warnings", Access::Inert(SWITCH)),
    ("answer_write_options", Access::Inert(&[])),
    ("toplevel_print_options", Access::Inert(&[])),
];

fn version() -> [i64; 3] {
    [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")]
        .map(|part| part.parse().unwrap_or(0))
}

impl Machine {
    /// `set_prolog_flag/2`.
    pub fn set_flag(&mut self, name: Term, value: Term) -> Result<(), Exception> {
        let (name, value) = (name.deref(), value.deref());
        if value.is_var() {
            return Err(Exception::Instantiation);
        }
        let access = match self.flag_index(name)? {
            None if self.flags.dialect == Dialect::Iso => return Err(self.domain_error("prolog_flag", name)),
            index => index.and_then(|index| FLAGS.get(index)).map(|(_, access)| access),
        };
        let word = |words: &[&str]| {
            words.iter().position(|&word| Some(word) == value.as_atom().map(|atom| self.atoms.text(atom)))
        };
        let accepted = match access {
            Some(Access::Fixed(_)) => return Err(self.permission_error("modify", "flag", name)),
            Some(Access::Word(words, _, set)) => word(words).map(|word| set(self, word)),
            Some(Access::Any(_, set)) => set(self, value),
            Some(Access::Inert(words)) if !words.is_empty() && word(words).is_none() => None,
            Some(Access::Inert(_)) | None => return self.keep_flag(name, value),
        };
        accepted.ok_or_else(|| {
            let culprit = self.structure(crate::atom::PLUS, &[name, value]);
            self.domain_error("flag_value", culprit)
        })
    }

    /// A flag's place in the table, or else past its end by the flag's place among the others.
    fn flag_index(&mut self, name: Term) -> Result<Option<usize>, Exception> {
        let name = self.required_atom(name)?;
        let others = self.flags.others.iter().map(|(name, _)| name.as_str());
        Ok(FLAGS.iter().map(|(name, _)| *name).chain(others).position(|text| text == self.atoms.text(name)))
    }

    fn keep_flag(&mut self, name: Term, value: Term) -> Result<(), Exception> {
        if first_variable(&[value]).is_some() {
            return Err(Exception::Instantiation);
        }
        let stored = self.store(value);
        stored.borrow().visit_atoms(|atom| self.atoms.pin(atom));
        let name = self.atoms.text(name.name());
        let is_own = FLAGS.iter().all(|(text, _)| *text != name);
        let kept = if is_own { &mut self.flags.others } else { &mut self.flags.inert };
        match kept.iter_mut().find(|(text, _)| text == name) {
            Some((_, old)) => *old = stored,
            None => kept.push((name.to_owned(), stored)),
        }
        Ok(())
    }

    /// The name and the value of a flag.
    fn flag_at(&mut self, index: usize) -> (Term, Term) {
        let Some((name, access)) = FLAGS.get(index) else {
            let (name, stored) = self.flags.others[index - FLAGS.len()].clone();
            return (self.atom(&name), self.load(stored.borrow()));
        };
        let value = match access {
            Access::Fixed(get) | Access::Any(get, _) => get(self),
            Access::Word(words, get, _) => self.atom(words[get(self)]),
            Access::Inert(words) => match self.flags.inert.iter().find(|(text, _)| text == name).cloned() {
                Some((_, stored)) => self.load(stored.borrow()),
                None => self.atom(words.first().unwrap_or(&"[]")),
            },
        };
        (self.atom(name), value)
    }

    fn argv(&mut self) -> Term {
        let words: Vec<Term> =
            self.flags.argv.iter().map(|word| self.atoms.intern_transient(word).term()).collect();
        self.list(words)
    }

    fn set_argv(&mut self, list: Term) -> Option<()> {
        let words = self.list_items(list).ok()?;
        self.flags.argv = words.into_iter().map(|word| self.text_of(word).ok()).collect::<Option<_>>()?;
        Some(())
    }
}
