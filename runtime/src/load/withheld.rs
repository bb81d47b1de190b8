//! Dynamic clauses that are written below a directive.
//!
//! A program's directives run only when all of its text has been read. One that reads or changes a dynamic
//! predicate must still find just the clauses above it, as `:- retractall(fact(_)).` at the top of a file
//! expects. So the later clauses are taken out at start-up, and each is put back when its turn comes.

use crate::Machine;
use crate::database::{Clauses, FIRST, Generation, Position};
use crate::program::PredId;
use std::collections::BTreeMap;

/// For each predicate, by the birth of its next clause: all that it had, and the place of that clause.
#[derive(Default)]
pub(crate) struct Withheld(BTreeMap<Generation, (PredId, Clauses, Position)>);

impl Withheld {
    pub fn clauses(&self) -> impl Iterator<Item = &Clauses> {
        self.0.values().map(|(_, clauses, _)| clauses)
    }
}

impl Machine {
    /// Takes out the clauses born after `generation`, of the predicates that a file has declared dynamic.
    pub(super) fn withhold_clauses(&mut self, generation: Generation) {
        let withheld = &mut self.loader.withheld;
        for &id in self.loader.saved.files.all.iter().flat_map(|file| &file.declared) {
            let predicate = &mut self.program[id];
            if predicate.properties.dynamic
                && let Some(births) = predicate.clauses.births().filter(|births| *births.end() > generation)
            {
                withheld.0.insert(*births.start(), (id, std::mem::take(&mut predicate.clauses), FIRST));
            }
        }
    }

    /// Puts back the clauses born no later than `generation`. No query may be open.
    pub(super) fn release_clauses(&mut self, generation: Generation) {
        while let Some(entry) =
            self.loader.withheld.0.first_entry().filter(|entry| *entry.key() <= generation)
        {
            let (id, mut all, from) = entry.remove();
            if all.has_bodies() {
                // They may be the first to change a term in place.
                self.program.linkage.mutation = None;
            }
            let clauses = &mut self.program[id].clauses;
            let is_whole = from == FIRST && all.births().is_some_and(|births| *births.end() <= generation);
            if is_whole && clauses.bytes() == 0 {
                *clauses = all;
                continue;
            }
            let (mut next, mut copied) = (all.find(&[], from, Generation::MAX - 1), 0);
            while let Some(found) = next.filter(|found| all.born(found.position) <= generation) {
                let (clause, before) = (all.get(found.position), clauses.bytes());
                clauses.push(clause.term, clause.has_body, all.born(found.position));
                copied += clauses.bytes() - before;
                next = found.next.and_then(|from| all.find(&[], from, Generation::MAX - 1));
            }
            self.engine.charged_bytes += copied;
            match next {
                Some(next) => {
                    _ = self.loader.withheld.0.insert(all.born(next.position), (id, all, next.position))
                }
                None => self.refund(all.bytes()),
            }
        }
    }
}
