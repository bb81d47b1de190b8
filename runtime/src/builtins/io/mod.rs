//! Built-ins for input and output.

mod characters;
mod columns;
mod edinburgh;
mod format;
mod lines;
mod numerals;
mod open;
mod operators;
mod portray;
mod properties;
mod read;
mod sinks;
mod write;

use super::Topic;
use crate::{Exception, Machine, Term, View};

pub static TOPICS: &[&Topic] = &[
    &open::TOPIC,
    &properties::TOPIC,
    &characters::TOPIC,
    &lines::TOPIC,
    &read::TOPIC,
    &write::TOPIC,
    &portray::TOPIC,
    &format::TOPIC,
    &sinks::TOPIC,
    &operators::TOPIC,
    &edinburgh::TOPIC,
];

const BOOLEANS: &[(&str, bool)] = &[("true", true), ("false", false)];

/// One element of a list of options.
#[derive(Clone, Copy)]
struct Setting {
    term: Term,
    value: Term,
    /// The domain that an error names, such as `write_option`.
    domain: &'static str,
}

impl Machine {
    /// Takes `name(Value)` apart.
    fn setting(&mut self, term: Term, domain: &'static str) -> Result<(String, Setting), Exception> {
        match term.view() {
            View::Var(_) => Err(Exception::Instantiation),
            View::Compound(name, [value]) => {
                Ok((self.atoms.text(name).to_owned(), Setting { term, value: value.deref(), domain }))
            }
            _ => Err(self.domain_error(domain, term)),
        }
    }

    fn unknown_setting(&mut self, setting: Setting) -> Exception {
        self.domain_error(setting.domain, setting.term)
    }

    fn bad_setting(&mut self, setting: Setting) -> Exception {
        if setting.value.is_var() { Exception::Instantiation } else { self.unknown_setting(setting) }
    }

    /// The meaning of an option whose value is one of a few atoms.
    fn chosen<T: Copy>(&mut self, setting: Setting, choices: &[(&str, T)]) -> Result<T, Exception> {
        let word = setting.value.as_atom().map(|word| self.atoms.text(word));
        let found = choices.iter().find(|choice| Some(choice.0) == word).map(|choice| choice.1);
        found.ok_or_else(|| self.bad_setting(setting))
    }

    /// A number of things to write or read. A negative one is none.
    fn count(&mut self, term: Term) -> Result<usize, Exception> {
        match term.view() {
            View::Int(count) => Ok(count.try_into().unwrap_or(0)),
            View::Big(big) => Ok(if big.negative { 0 } else { usize::MAX }),
            _ => Err(self.expected("integer", term)),
        }
    }
}

/// The word for `value` in a table that [`Machine::chosen`] reads.
fn word_for<T: PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0)
}
