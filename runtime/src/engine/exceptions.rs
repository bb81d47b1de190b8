//! Catching exceptions, and clean-up handlers. Both leave a choice point as their mark on the stack.

use super::Step;
use super::native::stubs;
use super::stack::{header, saved};
use super::state::Slot;
use crate::memory::{Choice, Code};
use crate::program::PredId;
use crate::program::derived::Operation;
use crate::{Exception, Machine, Term, atom};

impl Machine {
    /// `Name/Arity`, with its module unless that is plain from anywhere.
    pub fn predicate_indicator(&mut self, id: PredId) -> Term {
        let id = self.owner(id);
        let arity = if let Operation::Formula(_) = self.operation(id) { 2 } else { self.program[id].arity };
        let indicator = self.indicator(self.program[id].name, arity);
        match self.program[id].module {
            module if matches!(module, atom::USER | atom::SYSTEM) || self.is_systems(id) => indicator,
            module => self.qualified(module, indicator),
        }
    }

    /// The predicate in whose clause the last error was raised, if that is known.
    pub fn erring_predicate(&self) -> Option<PredId> {
        self.engine.erring.filter(|&id| self.program[id].builtin.is_none())
    }

    /// Makes a whole ball of an error that `culprit` raised.
    #[cold]
    pub(crate) fn with_context(&mut self, exception: Exception, culprit: PredId) -> Exception {
        (self.engine.erring, self.engine.redirect) = (Some(self.engine.caller), None);
        if !matches!(exception, Exception::Instantiation | Exception::Error(_)) {
            return exception;
        }
        let Some(ball) = self.ball(&exception) else { return exception };
        // An internal built-in acts for its caller.
        let is_internal = self.atoms.text(self.program[culprit].name).starts_with('$');
        let indicator = self.predicate_indicator(if is_internal { self.engine.caller } else { culprit });
        let context = self.structure_with(atom::CONTEXT, 2, |index| (index == 0).then_some(indicator));
        self.unify(ball.cell(2), context);
        self.throw(ball)
    }

    /// Marks the start of `catch/3`. After a throw, execution comes back here with `caught` bound.
    pub(crate) fn enter_catch(&mut self, catcher: Term, caught: Term, left: Term) {
        self.push_choice(stubs::catch as Code, 0, &[left, catcher, caught, Term::size(self.bag_height())]);
    }

    /// Pops the newest choice point if it is the mark of this kind that `flag` belongs to.
    fn is_newest_mark(&self, alternative: Code, flag: Term) -> bool {
        header(self.r.b).alternative == alternative && saved(self.r.b)[0].deref() == flag
    }

    /// The goal of `catch/3` has succeeded. If it left choices, backtracking into them makes it active again.
    pub(crate) fn leave_catch(&mut self, left: Term) -> bool {
        if self.is_newest_mark(stubs::catch as Code, left) {
            self.pop_choice();
            return true;
        }
        self.unify(left, Term::NIL)
    }

    pub(crate) fn enter_clean_up(&mut self, handler: Term, left: Term) {
        self.push_choice(stubs::clean_up as Code, 0, &[left, handler]);
    }

    /// The goal of `setup_call_cleanup/3` has succeeded.
    pub(crate) fn leave_clean_up(&mut self, left: Term) -> Result<(), Exception> {
        if self.is_newest_mark(stubs::clean_up as Code, left) {
            return self.clean_up();
        }
        // Native code would cut the mark away unseen.
        self.unify(left, Term::NIL);
        self.start_watching();
        Ok(())
    }

    /// Pops the newest choice point, which is a handler's mark, and runs the handler.
    pub(super) fn clean_up(&mut self) -> Result<(), Exception> {
        let &[left, handler] = self.pop_choice() else { return Ok(()) };
        if !left.is_var() {
            self.add_to(Slot::Watching, -1);
        }
        self.once(handler, atom::USER).map(drop)
    }

    /// Removes the choice points above `target`, and runs the handlers among them.
    pub(crate) fn cut_to(&mut self, target: *mut Choice) -> Result<(), Exception> {
        let mut outcome = Ok(());
        while self.has(Slot::Watching) && self.r.b < target {
            if header(self.r.b).alternative == stubs::clean_up as Code {
                outcome = outcome.and(self.clean_up());
            } else {
                self.pop_choice();
            }
        }
        self.r.b = target;
        outcome
    }

    /// Looks for the catcher of an exception.
    #[cold]
    pub(super) fn unwind(&mut self, exception: Exception) -> Step {
        let is_catchable = !matches!(exception, Exception::Halt(_) | Exception::Interrupt);
        self.engine.redirect = None;
        loop {
            let alternative = header(self.r.b).alternative;
            if alternative == stubs::no_more as Code {
                self.restore();
                let ball = self.ball(&exception);
                let exception = ball.map_or(exception, |ball| self.throw(ball));
                return self.leave(Err(exception));
            }
            if alternative == stubs::clean_up as Code && !matches!(exception, Exception::Halt(_)) {
                self.restore();
                // The first exception wins over one from the handler.
                let erring = self.engine.erring;
                // A copy on the heap keeps the ball's atoms from being reclaimed meanwhile.
                self.ball(&exception).map(|ball| self.cons(ball, Term::NIL));
                if let Err(halt @ Exception::Halt(_)) = self.clean_up() {
                    return Step::Throw(halt);
                }
                self.engine.erring = erring;
            } else if alternative == stubs::catch as Code && is_catchable && saved(self.r.b)[0].is_var() {
                self.restore();
                let &[_, catcher, caught, bags] = self.pop_choice() else { continue };
                self.drop_bags(bags.size_value());
                let mark = self.r.tr;
                if self.ball(&exception).is_some_and(|ball| self.unify(catcher, ball)) {
                    self.unify(caught, Term::NIL);
                    return Step::Proceed;
                }
                self.r.undo_to(mark);
            } else {
                self.pop_choice();
            }
        }
    }
}
