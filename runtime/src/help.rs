//! `help/0,1`, which read the documentation that stands beside each built-in and library predicate.

use crate::builtins::Topic;
use crate::message::{Level, Message};
use crate::reference::{Entry, entries};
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

fn render(entry: &Entry) -> String {
    let origin = entry.origin.kind().map_or(entry.origin.title(), |kind| format!("built in: {kind}"));
    let room = WIDTH.saturating_sub(entry.signature.chars().count() + 2);
    let (mut page, mut column) = (format!("{}  {origin:>room$}", entry.signature), WIDTH);
    for word in entry.doc.split_whitespace() {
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
        let pages: Vec<String> = entries.iter().filter(is_wanted).map(render).collect();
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
