//! The goals that a program runs at start-up.

use super::{Diagnostic, Place};
use crate::database::Generation;
use crate::term::Stored;
use crate::{Atom, Exception, Machine, Outcome, atom};
use serde::{Deserialize, Serialize};

/// A directive or an initialization goal. Its atoms are pinned.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Goal {
    pub term: Stored,
    pub module: Atom,
    pub is_initialization: bool,
    /// The clauses born after this were written below it.
    pub generation: Generation,
    pub place: Place,
}

impl Goal {
    fn noun(&self) -> &'static str {
        if self.is_initialization { "initialization goal" } else { "directive" }
    }

    pub fn failure(&self) -> Diagnostic {
        self.place.warning(format!("this {} failed", self.noun()))
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// In source order, with the initialization goals of each file that another one loads at its end.
    pub(super) directives: Vec<Goal>,
    /// Those of the files that the user named.
    pub(super) initialization: Vec<Goal>,
    /// From `initialization(Goal, main)`.
    pub(super) main: Option<Goal>,
    /// The text of `-g`.
    goal: Option<String>,
    /// Run from last to first, these undo the settings among the directives.
    pub(super) inverses: Vec<Goal>,
}

impl Entry {
    /// Replaces each goal's source by the words that name its place.
    pub(crate) fn drop_sources(&mut self) {
        let lists = [&mut self.inverses, &mut self.directives, &mut self.initialization];
        for goal in lists.into_iter().flatten().chain(&mut self.main) {
            goal.place = Place::named(goal.place.to_string());
        }
    }
}

impl Machine {
    /// Sets the goal that runs after the initialization goals. It is read when its turn comes.
    pub fn set_entry_goal(&mut self, text: &str) {
        self.loader.saved.entry.goal = Some(text.to_owned());
    }

    /// Whether a file has said `initialization(Goal, main)`, so that it is a script even when consulted.
    pub fn has_main_goal(&self) -> bool {
        self.loader.saved.entry.main.is_some()
    }

    /// The directives and initialization goals that wait for start-up, each with its module and place.
    pub fn queued_goals(&self) -> impl Iterator<Item = (&Stored, Atom, &Place)> {
        let entry = &self.loader.saved.entry;
        let goals = entry.directives.iter().chain(&entry.initialization).chain(&entry.main);
        goals.map(|goal| (&goal.term, goal.module, &goal.place))
    }

    /// Runs the queued directives, and then the initialization goals if `initialize` is set. A directive that
    /// fails gets a warning. An initialization goal that fails, and any error, ends the run.
    pub fn run_directives(&mut self, initialize: bool) -> Outcome {
        let entry = &mut self.loader.saved.entry;
        let mut goals: Vec<Goal> =
            entry.inverses.drain(..).rev().map(|goal| Goal { generation: 0, ..goal }).collect();
        let first = entry.directives.first().map_or(Generation::MAX, |goal| goal.generation);
        goals.append(&mut entry.directives);
        if initialize {
            let last = entry.initialization.drain(..).chain(entry.main.take());
            goals.extend(last.map(|goal| Goal { generation: Generation::MAX, ..goal }));
        }
        self.withhold_clauses(first);
        let outcome = self.run_in_turn(&goals);
        self.release_clauses(Generation::MAX);
        outcome
    }

    fn run_in_turn(&mut self, goals: &[Goal]) -> Outcome {
        for goal in goals {
            self.release_clauses(goal.generation);
            match self.run_goal(goal) {
                Ok(true) => {}
                Ok(false) => {
                    self.report_diagnostic(&goal.failure());
                    if goal.is_initialization {
                        return Ok(false);
                    }
                }
                Err(stop @ (Exception::Halt(_) | Exception::Interrupt)) => return Err(stop),
                Err(exception) => {
                    self.report_diagnostic(
                        &goal.place.error(format!("this {} raised an error", goal.noun())),
                    );
                    return Err(exception);
                }
            }
        }
        Ok(true)
    }

    /// Runs the directives, the initialization goals and the entry goal. With neither of the last two it
    /// runs `main/0`, which only a program with directives may lack.
    pub fn run_program(&mut self) -> Outcome {
        let entry = &mut self.loader.saved.entry;
        let has_directives = !entry.directives.is_empty();
        let has_initialization = entry.main.is_some()
            || entry.directives.iter().chain(&entry.initialization).any(|goal| goal.is_initialization);
        let text = entry.goal.take();
        if !self.run_directives(true)? {
            return Ok(false);
        }
        if let Some(text) = text {
            let goal = self.parse(&text).map_err(|error| self.syntax_error(&error))?;
            return self.once(goal, atom::USER);
        }
        let main = self.atoms.intern("main");
        match self.main_module() {
            _ if has_initialization => Ok(true),
            None if has_directives => Ok(true),
            module => self.once(main.term(), module.unwrap_or(atom::USER)),
        }
    }

    /// The module whose `main/0` a program would run: `user`, or else that of the first file.
    pub fn main_module(&mut self) -> Option<Atom> {
        let main = self.atoms.intern("main");
        let first = self.loader.saved.files.all.first().and_then(|file| file.module);
        std::iter::once(atom::USER).chain(first).find(|&module| self.local(module, main, 0).is_some())
    }

    /// Makes the goal `main` call `main/1` on the program's arguments, if that is defined and `main/0` is not.
    pub(super) fn pass_arguments_to_main(&mut self, goal: &mut Goal) {
        let main = self.atoms.intern("main");
        let mut is_defined = |arity| self.local(goal.module, main, arity).is_some();
        if goal.term.borrow().root() == main.term() && !is_defined(0) && is_defined(1) {
            let (flag, program, arguments) = (self.atom("argv"), self.new_var(), self.new_var());
            let all = self.cons(program, arguments);
            let goals =
                [self.compound("current_prolog_flag", &[flag, all]), self.structure(main, &[arguments])];
            let both = self.structure(atom::COMMA, &goals);
            goal.term = self.store(both);
        }
    }

    pub(super) fn run_goal(&mut self, goal: &Goal) -> Outcome {
        self.scoped(|m| {
            let term = m.load(goal.term.borrow());
            m.once(term, goal.module)
        })
    }
}
