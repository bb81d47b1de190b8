//! Adding and erasing clauses, with the clock, the memory limit and reclamation kept in step.

use super::{Generation, Position, clause_bytes};
use crate::program::PredId;
use crate::term::StoredRef;
use crate::{Atom, Exception, Machine, Term, atom};

/// An end of a predicate's clause order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

/// A clause on the heap, taken apart.
#[derive(Clone, Copy)]
pub struct Parts {
    /// The module of the predicate.
    pub module: Atom,
    /// The module that the body runs in.
    pub context: Atom,
    pub name: Atom,
    pub arguments: &'static [Term],
    pub head: Term,
    pub body: Term,
}

impl Machine {
    /// Takes apart `Head`, which must be callable once its module is off.
    #[inline]
    pub fn head_parts(&mut self, head: Term, context: Atom) -> Result<Parts, Exception> {
        let (module, head) = self.strip_module(head, context);
        let Some((name, arguments)) = head.as_callable() else { return Err(self.expected("callable", head)) };
        if let (atom::COLON, &[prefix, _]) = (name, arguments) {
            return Err(self.expected("module", prefix));
        }
        Ok(Parts { module, context, name, arguments, head, body: atom::TRUE.term() })
    }

    /// Takes apart a fact or a rule.
    #[inline]
    pub fn clause_parts(&mut self, clause: Term, module: Atom) -> Result<Parts, Exception> {
        let (context, clause) = self.strip_module(clause, module);
        match clause.matches(atom::NECK) {
            Some([head, body]) => Ok(Parts { body: body.deref(), ..self.head_parts(head, context)? }),
            None => self.head_parts(clause, context),
        }
    }

    /// Adds a clause whose body has been checked. The library's own never pass the memory limit.
    pub(crate) fn add_clause(&mut self, id: PredId, parts: &Parts, end: End) -> Result<(), Exception> {
        let has_body = parts.body != atom::TRUE.term();
        let term = if has_body {
            let is_foreign = parts.context != self.program[id].module;
            let body = if is_foreign {
                self.structure(atom::COLON, &[parts.context.term(), parts.body])
            } else {
                parts.body
            };
            self.structure(atom::NECK, &[parts.head, body])
        } else {
            parts.head
        };
        let mut cells = std::mem::take(&mut self.scratch.cells);
        cells.clear();
        let stored = self.store_into(term, &mut cells);
        let bytes = clause_bytes(stored.cells.len());
        // The last quarter leaves a program that catches the error room to go on.
        let fits =
            self.engine.charged_bytes + bytes <= self.memory_limit() / 4 * 3 || self.loader.is_autoloading();
        if fits {
            self.engine.charged_bytes += bytes;
            self.program.generation += 1;
            let generation = self.program.generation;
            let clauses = &mut self.program[id].clauses;
            match end {
                End::Front => clauses.push_front(stored, has_body, generation),
                End::Back => _ = clauses.push(stored, has_body, generation),
            }
        }
        self.scratch.cells = cells;
        if fits { Ok(()) } else { Err(self.resource_error("memory")) }
    }

    /// Erases a clause. Positions stay as they are until [`reclaim_clauses`](Self::reclaim_clauses).
    #[inline]
    pub(crate) fn erase_clause(&mut self, id: PredId, position: Position) {
        self.program.generation += 1;
        let generation = self.program.generation;
        self.program[id].clauses.erase(position, generation);
    }

    /// Erases the clauses that were added at a generation that `doomed` accepts.
    pub(crate) fn erase_clauses(&mut self, id: PredId, doomed: impl Fn(Generation) -> bool) {
        let clauses = &self.program[id].clauses;
        let positions: Vec<Position> = clauses.positions().filter(|&at| doomed(clauses.born(at))).collect();
        for position in positions {
            self.erase_clause(id, position);
        }
        self.reclaim_clauses(id);
    }

    /// Frees erased clauses, if there are enough of them to pay for a look at every choice point.
    #[inline]
    pub(crate) fn reclaim_clauses(&mut self, id: PredId) {
        const FIXED_COST: usize = 1024;
        if self.program[id].clauses.needs_compaction(FIXED_COST + self.r.stack_bytes() / 2) {
            self.compact_clauses(id);
        }
    }

    pub(crate) fn compact_clauses(&mut self, id: PredId) {
        let cursors = self.open_cursors().into_iter().filter(|cursor| cursor.predicate == id);
        let mut open: Vec<Generation> = cursors.map(|cursor| cursor.generation).collect();
        open.sort_unstable();
        let clauses = &mut self.program[id].clauses;
        let before = clauses.bytes();
        clauses.compact(&open);
        let freed = before - clauses.bytes();
        self.refund(freed);
    }

    /// Unifies a clause with the head's `arguments`, and its body with `body` unless that is `None`.
    #[inline]
    pub(crate) fn unify_clause(
        &mut self,
        id: PredId,
        position: Position,
        arguments: &[Term],
        body: Option<Term>,
    ) -> bool {
        let clause = self.program[id].clauses.get(position);
        let has_body = clause.has_body;
        // SAFETY: unification adds and erases no clause, so the cells stay in place.
        let stored = StoredRef { cells: unsafe { &*std::ptr::from_ref(clause.term.cells) }, ..clause.term };
        let head = if has_body { stored.cells[2] } else { stored.root() };
        self.clear_variables(stored.variables as usize);
        self.unify_stored(stored, stored.arguments(head), arguments)
            && match body {
                None => true,
                Some(body) if has_body => self.unify_stored(stored, &stored.cells[3..4], &[body]),
                Some(body) => self.unify(body, atom::TRUE.term()),
            }
    }
}
