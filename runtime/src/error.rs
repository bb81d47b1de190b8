//! Exceptions, and the error terms of the ISO standard.

use crate::Machine;
use crate::term::{Stored, Term, atom};

/// Why a goal neither succeeded nor failed.
#[derive(Clone, Debug)]
pub enum Exception {
    /// A built-in lacks an input. A pure one then waits for it; for any other this is the ISO error.
    Instantiation,
    /// The first argument of `error/2`. The engine adds the context.
    Error(Box<Stored>),
    /// A whole ball, as `throw/1` takes it.
    Ball(Box<Stored>),
    /// `halt/1`, with the exit status. It cannot be caught.
    Halt(i32),
    /// The user stopped the query. It cannot be caught.
    Interrupt,
}

/// Success, failure or an exception.
pub type Outcome = Result<bool, Exception>;

impl Machine {
    #[cold]
    pub fn throw(&mut self, ball: Term) -> Exception {
        Exception::Ball(Box::new(self.store(ball)))
    }

    /// `error(name(arguments...), Context)`.
    #[cold]
    pub fn error(&mut self, name: &str, arguments: &[Term]) -> Exception {
        let formal = self.compound(name, arguments);
        Exception::Error(Box::new(self.store(formal)))
    }

    /// An error whose arguments are the atoms `words`, and then `culprit` if there is one.
    #[cold]
    fn worded_error(&mut self, name: &str, words: &[&str], culprit: Option<Term>) -> Exception {
        let mut arguments: Vec<Term> = words.iter().map(|word| self.atom(word)).collect();
        arguments.extend(culprit);
        self.error(name, &arguments)
    }

    /// A type error, or an instantiation error if the culprit is unbound.
    #[cold]
    pub fn expected(&mut self, kind: &str, culprit: Term) -> Exception {
        if culprit.is_var() { Exception::Instantiation } else { self.type_error(kind, culprit) }
    }

    pub fn type_error(&mut self, kind: &str, culprit: Term) -> Exception {
        self.worded_error("type_error", &[kind], Some(culprit))
    }

    pub fn domain_error(&mut self, domain: &str, culprit: Term) -> Exception {
        self.worded_error("domain_error", &[domain], Some(culprit))
    }

    pub fn existence_error(&mut self, kind: &str, culprit: Term) -> Exception {
        self.worded_error("existence_error", &[kind], Some(culprit))
    }

    pub fn permission_error(&mut self, action: &str, kind: &str, culprit: Term) -> Exception {
        self.worded_error("permission_error", &[action, kind], Some(culprit))
    }

    pub fn representation_error(&mut self, limit: &str) -> Exception {
        self.worded_error("representation_error", &[limit], None)
    }

    pub fn evaluation_error(&mut self, what: &str) -> Exception {
        self.worded_error("evaluation_error", &[what], None)
    }

    pub fn resource_error(&mut self, resource: &str) -> Exception {
        self.worded_error("resource_error", &[resource], None)
    }

    pub fn uninstantiation_error(&mut self, culprit: Term) -> Exception {
        self.error("uninstantiation_error", &[culprit])
    }

    /// Builds the ball that `catch/3` would see, or `None` for what cannot be caught.
    pub fn ball(&mut self, exception: &Exception) -> Option<Term> {
        let formal = match exception {
            Exception::Instantiation => self.atom("instantiation_error"),
            Exception::Error(formal) => self.load(formal.borrow()),
            Exception::Ball(ball) => return Some(self.load(ball.borrow())),
            Exception::Halt(_) | Exception::Interrupt => return None,
        };
        let context = self.new_var();
        Some(self.structure(atom::ERROR, &[formal, context]))
    }

    /// The most bytes that the machine may use.
    pub fn memory_limit(&self) -> usize {
        self.flags.memory_limit.min(self.r.capacity)
    }

    /// The bytes in use on the heap, the trail and the stack, and those charged for data kept elsewhere.
    pub fn memory_used(&self) -> usize {
        self.r.heap_bytes() + self.r.trail_bytes() + self.r.stack_bytes() + self.engine.charged_bytes
    }

    /// Raises a resource error unless `bytes` more fit under the memory limit.
    #[inline]
    pub fn ensure_bytes(&mut self, bytes: usize) -> Result<(), Exception> {
        // The heap's garbage is not held against the request: the next collection settles the account.
        if bytes < 1 << 16 || bytes.saturating_add(self.engine.charged_bytes) <= self.memory_limit() {
            Ok(())
        } else {
            Err(self.resource_error("memory"))
        }
    }

    /// Counts `bytes` kept outside the machine's memory, such as clauses, against the memory limit.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<(), Exception> {
        if self.engine.charged_bytes + bytes > self.memory_limit() {
            return Err(self.resource_error("memory"));
        }
        self.engine.charged_bytes += bytes;
        Ok(())
    }

    /// Gives back bytes that were [`charge`](Self::charge)d.
    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.engine.charged_bytes = self.engine.charged_bytes.saturating_sub(bytes);
    }
}
