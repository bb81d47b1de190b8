//! Adding, reading and removing clauses.

use crate::database::{End, FIRST, Parts, Position};
use crate::engine::Cursor;
use crate::flags::Dialect;
use crate::load::{Declaration, is_reserved};
use crate::program::{PredId, Properties};
use crate::{Atom, Exception, Machine, Outcome, Term, atom};

builtins! {
    "The database";

    /// Adds Clause after the other clauses of its predicate, which must be dynamic or new.
    Effect "assertz(:Clause)" |m, clause| { m.assert(clause, End::Back) }

    /// The same as assertz/1.
    Effect "assert(:Clause)" |m, clause| { m.assert(clause, End::Back) }

    /// Adds Clause before the other clauses of its predicate, which must be dynamic or new.
    Effect "asserta(:Clause)" |m, clause| { m.assert(clause, End::Front) }

    /// Removes the first clause that unifies with Clause, and the next on backtracking.
    Choice "retract(:Clause)" |m, clause| {
        let parts = m.clause_parts(clause, atom::USER)?;
        let cursor = match m.resumed_cursor() {
            Some(cursor) => cursor,
            None => match m.modifiable(parts.module, parts.name, parts.arguments.len())? {
                Some(id) => m.first_cursor(id),
                None => return Ok(false),
            },
        };
        let Some(position) = m.next_clause(cursor, &parts) else { return Ok(false) };
        m.erase_clause(cursor.predicate, position);
        m.reclaim_clauses(cursor.predicate);
        Ok(true)
    }

    /// Removes every clause whose head unifies with Head. An unknown predicate becomes dynamic.
    Effect "retractall(:Head)" |m, head| {
        let parts = m.head_parts(head, atom::USER)?;
        let (id, generation) = (m.dynamic_predicate(&parts)?, m.program.generation);
        let mut next = Some(FIRST);
        while let Some(found) = next.and_then(|from| m.program[id].clauses.find(parts.arguments, from, generation)) {
            let top = m.r.h;
            if m.undoing(|m| m.unify_clause(id, found.position, parts.arguments, None)) {
                m.erase_clause(id, found.position);
            }
            m.r.h = top;
            next = found.next;
        }
        m.reclaim_clauses(id);
        Ok(true)
    }

    /// Removes the dynamic predicate Name/Arity altogether, so that calling it is an error again.
    Effect "abolish(:Indicator)" |m, indicator| {
        let (module, name, arity) = m.read_indicator(indicator, atom::USER)?;
        if let Some(id) = m.modifiable(module, name, arity)? {
            m.withdraw_clauses(id, |_| true);
            let library = m.program[id].properties.library;
            m.program[id].properties = Properties { library, ..Properties::default() };
            // Code that calls a dynamic predicate suits an undefined one too, so none is dropped.
            m.program_changed(id);
            m.relink(name, arity);
        }
        Ok(true)
    }

    /// `Head :- Body` is a clause of a predicate that is dynamic or public. The body of a fact is `true`.
    /// In the dialect `swi`, every predicate that is written in Prolog is public.
    Choice "clause(:Head, ?Body)" |m, head, body| { m.clause(head, body, m.flags.dialect == Dialect::Swi) }

    /// As clause/2, for static predicates too.
    Choice "$clause(:Head, ?Body)" |m, head, body| { m.clause(head, body, true) }

    /// Lets the clauses of the predicates `Name/Arity, ...` be changed while the program runs.
    Effect "dynamic(:Indicators)" |m, items| { m.declare(Declaration::Dynamic, items, atom::USER, false).map(|_| true) }

    /// Lets the clauses of the predicates `Name/Arity, ...` lie apart in a file.
    Effect "discontiguous(:Indicators)" |m, items| {
        m.declare(Declaration::Discontiguous, items, atom::USER, false).map(|_| true)
    }

    /// Lets the clauses of the predicates `Name/Arity, ...` come from several files.
    Effect "multifile(:Indicators)" |m, items| {
        m.declare(Declaration::Multifile, items, atom::USER, false).map(|_| true)
    }

    /// Says which arguments get their caller's module: `0` to `9` for a goal that is called with that many
    /// more arguments, `//` for a grammar body, and `:` or `^` for any other.
    Effect "meta_predicate(:Heads)" |m, heads| { m.declare(Declaration::Meta, heads, atom::USER, false).map(|_| true) }
}

impl Machine {
    #[inline]
    fn assert(&mut self, clause: Term, end: End) -> Outcome {
        let mut parts = self.clause_parts(clause, atom::USER)?;
        if parts.body != atom::TRUE.term() {
            parts.body = self.clause_body(parts.body)?;
        }
        let id = self.dynamic_predicate(&parts)?;
        self.add_clause(id, &parts, end).map(|()| true)
    }

    /// The dynamic predicate that a module defines or imports, if it has any of that name.
    #[inline]
    fn modifiable(&mut self, module: Atom, name: Atom, arity: usize) -> Result<Option<PredId>, Exception> {
        match self.program.find(module, name, arity) {
            Some(id) if self.program[id].properties.dynamic => Ok(Some(id)),
            _ => self.modifiable_elsewhere(module, name, arity),
        }
    }

    fn modifiable_elsewhere(
        &mut self,
        module: Atom,
        name: Atom,
        arity: usize,
    ) -> Result<Option<PredId>, Exception> {
        let module = self.home(module);
        match self.defined(module, name, arity).or_else(|| self.imported(module, name, arity)) {
            Some(id) if self.program[id].properties.dynamic => Ok(Some(id)),
            Some(id) if self.program[id].is_defined() && !self.is_only_declared(id) => {
                Err(self.static_procedure_error(name, arity))
            }
            _ if is_reserved(self.atoms.text(name), arity) => Err(self.static_procedure_error(name, arity)),
            _ => Ok(None),
        }
    }

    fn is_only_declared(&self, id: PredId) -> bool {
        self.program[id].builtin.is_none() && self.program[id].clauses.is_empty()
    }

    /// As [`modifiable`](Self::modifiable), but it makes the predicate if there is none.
    #[inline]
    fn dynamic_predicate(&mut self, parts: &Parts) -> Result<PredId, Exception> {
        let (name, arity) = (parts.name, parts.arguments.len());
        if let Some(id) = self.modifiable(parts.module, name, arity)? {
            return Ok(id);
        }
        let module = self.home(parts.module);
        let id =
            self.imported(module, name, arity).map_or_else(|| self.definable(module, name, arity), Ok)?;
        self.program_changed(id);
        self.program[id].properties.dynamic = true;
        self.relink(name, arity);
        Ok(id)
    }

    fn clause(&mut self, head: Term, body: Term, reads_static: bool) -> Outcome {
        let parts = Parts { body, ..self.head_parts(head, atom::USER)? };
        if let Some(cursor) = self.resumed_cursor() {
            return Ok(self.next_clause(cursor, &parts).is_some());
        }
        if !body.is_var() && body.as_callable().is_none() {
            return Err(self.type_error("callable", body));
        }
        let (name, arity) = (parts.name, parts.arguments.len());
        let id = self.defined(parts.module, name, arity).or_else(|| self.visible(parts.module, name, arity));
        let is_readable = id.is_some_and(|id| {
            let predicate = &self.program[id];
            let is_open =
                reads_static && predicate.builtin.is_none() && !is_reserved(self.atoms.text(name), arity);
            predicate.properties.dynamic
                || predicate.properties.public
                || is_open
                || self.is_only_declared(id)
        });
        match id {
            Some(id) if is_readable => Ok(self.next_clause(self.first_cursor(id), &parts).is_some()),
            None if !is_reserved(self.atoms.text(name), arity) => Ok(false),
            _ => {
                let indicator = self.indicator(name, arity);
                Err(self.permission_error("access", "private_procedure", indicator))
            }
        }
    }

    fn first_cursor(&self, predicate: PredId) -> Cursor {
        Cursor { predicate, position: FIRST, generation: self.program.generation }
    }

    /// Tries the cursor's next clause that may match, and arranges for the one after it to be tried next.
    #[inline]
    fn next_clause(&mut self, cursor: Cursor, parts: &Parts) -> Option<Position> {
        let id = cursor.predicate;
        let found = self.program[id].clauses.find(parts.arguments, cursor.position, cursor.generation)?;
        if let Some(position) = found.next {
            self.retry_clauses(Cursor { position, ..cursor });
        }
        self.unify_clause(id, found.position, parts.arguments, Some(parts.body)).then_some(found.position)
    }
}
