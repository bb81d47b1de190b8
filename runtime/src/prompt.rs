//! Queries that a person types.

use crate::database::End;
use crate::engine::Query;
use crate::{Exception, Machine, Term, atom};

/// A query with more variables than this is interpreted, since they would all be arguments.
const MOST_VARIABLES: usize = 64;

impl Machine {
    /// As [`open_query`](Self::open_query) in `user`, but a goal that is a control construct or that takes
    /// one becomes the clause of a new predicate, so that a loop written in the query itself is compiled.
    /// Only the variables in `arguments` are then bound by an answer.
    pub fn open_compiled_query(&mut self, goal: Term, arguments: &[Term]) -> Result<Query, Exception> {
        let is_plain = goal.as_callable().is_none_or(|(name, arguments)| {
            let id = self.visible(atom::USER, name, arguments.len());
            id.is_none_or(|id| !self.is_systems(id))
                || !arguments.iter().any(|argument| argument.is_compound())
        });
        if is_plain || arguments.len() > MOST_VARIABLES {
            return Ok(self.open_query(goal, atom::USER));
        }
        self.check_body(goal)?;
        let name = self.atoms.intern("$query");
        let (head, body) = (self.structure(name, arguments), self.convert_body(goal));
        let clause = self.structure(atom::NECK, &[head, body]);
        let parts = self.clause_parts(clause, atom::USER)?;
        let id = self.unnamed_predicate(atom::USER, name, arguments.len());
        self.add_clause(id, &parts, End::Back)?;
        self.r.args[..arguments.len()].copy_from_slice(arguments);
        Ok(self.open_call(id))
    }
}
