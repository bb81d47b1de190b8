//! The engine.

use crate::database::{Generation, Position};
use crate::program::PredId;
use crate::{Atom, Exception, Machine, Outcome, Term, atom};

#[derive(Default)]
pub struct Engine {
    /// The bytes that [`Machine::charge`] has counted.
    pub charged_bytes: usize,
}

/// A goal whose answers are being enumerated. Queries nest, and must be closed innermost first.
pub struct Query {}

/// How far a call has come through a predicate's clauses.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub predicate: PredId,
    pub position: Position,
    pub generation: Generation,
}

/// What an executable's object file holds for the engine.
#[repr(C)]
pub struct NativeTables {}

impl Machine {
    pub(crate) fn start_engine(&mut self) {
        (self.r.e, self.r.b) = (self.r.stack_start.cast(), self.r.stack_start.cast());
    }

    pub(crate) fn reset_entry(&mut self, _predicate: PredId) {}

    /// Starts a query. Terms built before it stay where they are while it runs.
    pub fn open_query(&mut self, _goal: Term, _module: Atom) -> Query {
        Query {}
    }

    /// Finds the next answer and leaves its bindings in place. An error comes as `Exception::Ball`.
    pub fn next_answer(&mut self, _query: &mut Query) -> Outcome {
        Ok(false)
    }

    /// Whether the last answer left a choice.
    pub fn may_have_more(&self, _query: &Query) -> bool {
        false
    }

    /// Drops the query's choices. The last answer's bindings stay.
    pub fn close_query(&mut self, _query: Query) {}

    /// Runs `goal` to its first answer. A built-in that calls this must be an `Effect`.
    pub fn once(&mut self, _goal: Term, _module: Atom) -> Outcome {
        Ok(false)
    }

    /// Runs `work`, then undoes its bindings and frees what it built on the heap.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let top = self.r.h;
        let result = self.undoing(work);
        self.r.h = top;
        result
    }

    /// In a `Choice` built-in, before it binds anything: on backtracking, call it again with the same
    /// arguments and this state, of at most eight terms.
    pub fn retry_with(&mut self, _state: &[Term]) {}

    /// In a `Choice` built-in: the state given to [`retry_with`](Self::retry_with), or `None` on the first call.
    pub fn resumed<const N: usize>(&self) -> Option<[Term; N]> {
        None
    }

    /// As [`retry_with`](Self::retry_with), for a walk over clauses. The cursor counts as open.
    pub fn retry_clauses(&mut self, _cursor: Cursor) {}

    pub fn resumed_cursor(&self) -> Option<Cursor> {
        None
    }

    /// Every cursor that backtracking could resume. Takes time linear in the number of choice points.
    pub fn open_cursors(&self) -> Vec<Cursor> {
        Vec::new()
    }

    /// Raises the ISO type error unless `body` can be converted to a goal.
    pub fn check_body(&mut self, _body: Term) -> Result<(), Exception> {
        Ok(())
    }

    /// A number for an unbound variable, which names it in output and gives the standard order.
    pub fn variable_id(&self, var: Term) -> usize {
        (var.address() as usize - self.r.heap_start as usize) / 8
    }

    /// The engine's counters by name, `splits` among them.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        Vec::new()
    }

    /// Takes the `Module:` prefixes off a term. With none, the module is `module`.
    pub fn strip_module(&self, term: Term, module: Atom) -> (Atom, Term) {
        let (mut module, mut term) = (module, term.deref());
        while let Some([prefix, inner]) = term.matches(atom::COLON)
            && let Some(name) = prefix.as_atom()
        {
            (module, term) = (name, inner.deref());
        }
        (module, term)
    }

    /// Asks for a collection at the next safe point.
    pub fn request_collection(&mut self) {}

    /// Calls `visit` on every atom that the heap, the stacks or the engine refer to.
    pub fn visit_engine_atoms(&self, _visit: &mut dyn FnMut(Atom)) {}

    /// Connects an executable's code to the predicates, once its image has been restored.
    pub fn install_native(&mut self, _tables: &'static NativeTables) {}
}
