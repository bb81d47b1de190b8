//! Directives that set operators and flags.
//!
//! They act as they are read, so a program starts with the last value of each. For the directives that wait
//! for start-up to see the values that held at their place, a setting below one of them is undone before
//! they run, and made again in its turn.

use super::Place;
use super::source::Load;
use crate::{Exception, Machine, Term, atom};

impl Machine {
    /// `:- op(Priority, Kind, Names)`.
    pub(super) fn declare_operator(
        &mut self,
        load: &Load,
        directive: Term,
        place: &Place,
    ) -> Result<(), Exception> {
        let &[priority, kind, names] = directive.arguments() else { return Ok(()) };
        if !self.is_below_a_waiting_directive(load) {
            return self.add_operator(priority, kind, names);
        }
        let before = self.syntax.operators.all();
        self.add_operator(priority, kind, names)?;
        let after = self.syntax.operators.all();
        let lost =
            before.iter().filter(|old| !after.contains(old)).map(|&(name, op)| (op.priority, op.kind, name));
        let gained = after.iter().filter(|new| !before.contains(new)).map(|&(name, op)| (0, op.kind, name));
        let mut inverse = Vec::new();
        for (priority, kind, name) in lost.chain(gained) {
            let kind = self.atom(kind.name());
            inverse.push(self.compound("op", &[Term::int(priority.into()), kind, name.term()]));
        }
        self.repeat_at_start(directive, &inverse, place)
    }

    /// `:- set_prolog_flag(Flag, Value)`.
    pub(super) fn declare_flag(
        &mut self,
        load: &Load,
        directive: Term,
        place: &Place,
    ) -> Result<(), Exception> {
        let &[flag, value] = directive.arguments() else { return Ok(()) };
        // A nested file's way of reading strings ends with it.
        let is_lasting = !load.is_nested || flag.deref() != self.atom("double_quotes");
        let old = self.new_var();
        let inquiry = self.compound("current_prolog_flag", &[flag, old]);
        let repeats = is_lasting
            && self.is_below_a_waiting_directive(load)
            && !flag.is_var()
            && self.once(inquiry, atom::SYSTEM).unwrap_or(false);
        self.set_flag(flag, value)?;
        let inverse = self.compound("set_prolog_flag", &[flag, old]);
        if repeats { self.repeat_at_start(directive, &[inverse], place) } else { Ok(()) }
    }

    fn is_below_a_waiting_directive(&self, load: &Load) -> bool {
        self.defers_goals(load) && !self.loader.saved.entry.directives.is_empty()
    }

    /// The goals of `inverse` undo the setting when run from last to first.
    fn repeat_at_start(&mut self, setting: Term, inverse: &[Term], place: &Place) -> Result<(), Exception> {
        for &goal in inverse {
            let goal = self.goal_at(goal, atom::SYSTEM, place)?;
            self.loader.saved.entry.inverses.push(goal);
        }
        let goal = self.goal_at(setting, atom::SYSTEM, place)?;
        self.loader.saved.entry.directives.push(goal);
        Ok(())
    }
}
