//! `help/0,1`, which read the documentation that stands beside each built-in and library predicate.

use crate::builtins::{self, Topic};
use crate::load::library;
use crate::message::{Level, Message};
use crate::{Exception, Machine, Outcome, Term, atom};

const OVERVIEW: &str = "\
Type a query and a full stop. After an answer, ; or space asks for the next, and Enter stops.

  [file].          Load file.pl, in place of what it held before
  [user].          Type clauses, with Ctrl-D after the last
  make.            Load again the files that have changed
  listing(Name).   Show the clauses of a predicate
  time(Goal).      Run a goal, and show its time and splits
  help(Name).      Describe a built-in or library predicate
  halt.            Leave, as Ctrl-D does

Tab completes a name, the up arrow recalls a query, and Ctrl-C stops one.
";

const WIDTH: usize = 78;

/// The documentation of one predicate.
struct Entry {
    name: &'static str,
    arity: usize,
    signature: &'static str,
    origin: String,
    text: String,
}

fn entries() -> Vec<Entry> {
    let declared = builtins::topics().flat_map(|topic| topic.builtins).map(|builtin| Entry {
        name: builtin.name(),
        arity: builtin.arity,
        signature: builtin.signature,
        origin: "built in".to_owned(),
        text: builtin.doc.to_owned(),
    });
    let mut entries: Vec<Entry> = declared.collect();
    for file in library::FILES {
        let mut lines = file.text.lines().peekable();
        while let Some(line) = lines.next() {
            let Some(first) = line.strip_prefix("%!") else { continue };
            // Several signatures in a row share the text that follows.
            let mut signatures = vec![first];
            signatures.extend(std::iter::from_fn(|| lines.next_if(|line| line.starts_with("%!"))?.get(2..)));
            let text: String =
                std::iter::from_fn(|| lines.next_if(|line| line.starts_with('%'))?.get(1..)).collect();
            for signature in signatures.into_iter().map(str::trim) {
                let (name, arity) = indicator(signature);
                if library::exporter(name, arity).is_some() {
                    let origin = format!("library({})", file.name);
                    entries.push(Entry { name, arity, signature, origin, text: text.clone() });
                }
            }
        }
    }
    entries.retain(|entry| !entry.name.starts_with('$'));
    entries.sort_by_key(|entry| (entry.name, entry.arity));
    entries
}

/// The name and arity of a signature such as `append(?A, ?B, ?C)` or `blanks//`.
fn indicator(signature: &str) -> (&str, usize) {
    let (head, extra) = signature.strip_suffix("//").map_or((signature, 0), |head| (head, 2));
    let (name, arity) =
        head.split_once('(').map_or((head, 0), |(name, rest)| (name, rest.split(',').count()));
    (name.trim_matches('\''), arity + extra)
}

impl Entry {
    fn render(&self) -> String {
        let room = WIDTH.saturating_sub(self.signature.chars().count() + 2);
        let (mut page, mut column) = (format!("{}  {:>room$}", self.signature, self.origin), WIDTH);
        for word in self.text.split_whitespace() {
            let length = 1 + word.chars().count();
            if column + length > WIDTH {
                page += "\n   ";
                column = 3;
            }
            page.extend([" ", word]);
            column += length;
        }
        page + "\n"
    }
}

impl Machine {
    fn help(&mut self, subject: Term) -> Outcome {
        let (name, arity) = match subject.matches(atom::SLASH) {
            Some([name, arity]) if !arity.is_var() => {
                (name, Some(arity.as_int().ok_or_else(|| self.type_error("integer", arity))? as usize))
            }
            Some([name, _]) => (name, None),
            None => (subject, None),
        };
        let name = name.as_atom().ok_or_else(|| self.expected("atom", name))?;
        let (entries, wanted) = (entries(), self.atoms.text(name));
        let is_wanted =
            |entry: &&Entry| entry.name == wanted && arity.is_none_or(|arity| entry.arity == arity);
        let pages: Vec<String> = entries.iter().filter(is_wanted).map(Entry::render).collect();
        if !pages.is_empty() {
            return self.show_help(&pages.join("\n")).map(|()| true);
        }
        let alike = entries.iter().filter(|entry| entry.name.contains(wanted)).take(12);
        let alike: Vec<String> = alike.map(|entry| format!("{}/{}", entry.name, entry.arity)).collect();
        let is_own = self.known_predicates().any(|(known, _, module)| known == wanted && module.is_some());
        let advice = match alike.is_empty() {
            _ if is_own => Some(format!("the program defines it: try listing({})", self.brief(subject))),
            false => Some(format!("there is help on {}", alike.join(", "))),
            true => self.suggestion(name, arity.unwrap_or(0)),
        };
        let message = Message::new(format!("there is no help on {}", self.brief(subject)));
        self.tell(Level::Warning, &advice.into_iter().fold(message, Message::help));
        Ok(false)
    }

    fn show_help(&mut self, text: &str) -> Result<(), Exception> {
        self.put_text(self.streams.current_output.into(), text)
    }
}

pub static TOPICS: &[&Topic] = &[&TOPIC];

builtins! {
    "Help";

    /// Says how to use the prompt.
    Effect "help" |m| { m.show_help(OVERVIEW).map(|()| true) }

    /// Describes the built-in and library predicates called Name, or `Name/Arity`. Fails if there are none.
    Effect "help(+Name)" |m, subject| { m.help(subject) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_library_predicate_has_help() {
        let entries = entries();
        let is_documented = |export: &&library::Export| {
            entries.iter().any(|entry| {
                (entry.name, entry.arity) == (export.name, export.arity) && !entry.text.is_empty()
            })
        };
        let public = library::EXPORTS.iter().filter(|export| !export.name.starts_with('$'));
        let missing =
            public.filter(|export| !is_documented(export)).map(|export| (export.name, export.arity));
        assert_eq!(missing.collect::<Vec<_>>(), []);
    }
}
