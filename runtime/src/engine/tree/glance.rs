//! Which clauses a call may still take, judged by their heads and first tests without binding anything.
//!
//! A glance never rules out a clause that could succeed. It notes the variables whose binding could make it
//! see more.

use crate::database::Position;
use crate::engine::Likeness;
use crate::program::PredId;
use crate::program::derived::Operation;
use crate::program::formula::{Evaluation, Relation};
use crate::program::outline::{Mask, Outline};
use crate::program::rule::{Goal, Rule};
use crate::term::{StoredRef, StoredView, tag};
use crate::{Machine, Term};

/// How far into a head a glance goes.
const MAX_DEPTH: u32 = 12;

/// A clause that has not been ruled out.
#[derive(Clone, Copy)]
pub(super) struct Alternative {
    pub position: Position,
    /// `None` for a fact of a predicate with no outline.
    pub rule: Option<&'static Rule>,
    /// Whether it is known that its head and first tests bind nothing.
    pub is_quiet: bool,
    /// Whether it has more than those tests.
    pub has_calls: bool,
}

impl Alternative {
    #[inline(always)]
    pub fn is_guarded(&self) -> bool {
        self.rule.is_some_and(|rule| rule.guard > 0)
    }
}

/// The clauses that are yet to be looked at.
#[derive(Clone, Copy)]
pub(super) enum Candidates {
    Among(&'static Outline, Mask),
    From(Option<Position>),
}

impl Machine {
    #[inline(always)]
    pub(super) fn candidates(&mut self, id: PredId, from: Position) -> Candidates {
        match self.outline(id) {
            Some(outline) => Candidates::Among(outline, outline.candidates(&self.r.args, from)),
            None => Candidates::From(Some(from)),
        }
    }

    /// The next clause that the current call may take. Unless `looks_at_last`, the last candidate is taken
    /// unseen.
    #[inline(always)]
    pub(super) fn next_alternative(
        &mut self,
        id: PredId,
        candidates: &mut Candidates,
        looks_at_last: bool,
    ) -> Option<Alternative> {
        let (outline, mask) = match candidates {
            Candidates::Among(outline, mask) => (*outline, mask),
            Candidates::From(from) => return self.next_stored(id, from, looks_at_last),
        };
        while *mask != 0 {
            let number = mask.trailing_zeros();
            *mask &= *mask - 1;
            let (position, rule) = (outline.first + Position::from(number), &*outline.rules[number as usize]);
            let mut alternative =
                Alternative { position, rule: Some(rule), is_quiet: false, has_calls: false };
            if *mask == 0 && !looks_at_last {
                return Some(alternative);
            }
            let mut blind = outline.columns.iter().filter(|column| column.blind >> number & 1 != 0);
            if let Some(unbound) = blind
                .next()
                .map(|column| self.r.args[column.argument].deref())
                .filter(|x| x.tag() == tag::REF)
            {
                self.engine.awaited.push(unbound);
                return Some(alternative);
            }
            if self.glance(rule.term.borrow(), rule.head(), &mut alternative) {
                return Some(alternative);
            }
        }
        None
    }

    fn next_stored(
        &mut self,
        id: PredId,
        from: &mut Option<Position>,
        looks_at_last: bool,
    ) -> Option<Alternative> {
        let (arguments, generation) = (self.call_arguments(self.program[id].arity), self.program.generation);
        loop {
            let found = self.program[id].clauses.find(arguments, (*from)?, generation)?;
            *from = found.next;
            let (term, rule) = self.clause_at(id, found.position);
            let mut alternative =
                Alternative { position: found.position, rule, is_quiet: false, has_calls: false };
            let head = rule.map_or_else(|| term.arguments(term.root()), Rule::head);
            if term.shared || from.is_none() && !looks_at_last || self.glance(term, head, &mut alternative) {
                return Some(alternative);
            }
        }
    }

    fn glance(&mut self, term: StoredRef, head: &[Term], alternative: &mut Alternative) -> bool {
        let (awaited, arguments) = (self.engine.awaited.len(), self.call_arguments(head.len()));
        self.clear_variables(term.variables as usize);
        alternative.is_quiet = true;
        let is_alive = self.may_match(term, head, arguments, MAX_DEPTH, &mut alternative.is_quiet)
            && match alternative.rule {
                Some(rule) => self.may_pass(rule, alternative),
                None => true,
            };
        if !is_alive {
            self.engine.awaited.truncate(awaited);
            self.engine.tree.work += 1;
        }
        is_alive
    }

    #[inline(always)]
    fn may_match(
        &mut self,
        stored: StoredRef,
        cells: &[Term],
        terms: &[Term],
        depth: u32,
        is_quiet: &mut bool,
    ) -> bool {
        for (&cell, &term) in cells.iter().zip(terms) {
            let term = term.deref();
            let matches = match cell.tag() {
                tag::REF => match &mut self.scratch.variables[cell.size_value()] {
                    slot if *slot == Term::UNSET => {
                        *slot = term;
                        true
                    }
                    &mut earlier => self.may_unify(earlier, term, is_quiet),
                },
                _ if term.tag() == tag::REF => {
                    self.engine.awaited.push(term);
                    *is_quiet = false;
                    true
                }
                tag::INT | tag::ATOM => cell == term,
                _ => cell.tag() == term.tag() && self.may_match_inside(stored, cell, term, depth, is_quiet),
            };
            if !matches {
                return false;
            }
        }
        true
    }

    fn may_match_inside(
        &mut self,
        stored: StoredRef,
        cell: Term,
        term: Term,
        depth: u32,
        is_quiet: &mut bool,
    ) -> bool {
        match cell.tag() {
            tag::BLOB => matches!(stored.view(cell), StoredView::Blob(cells) if cells == term.blob_cells()),
            tag::STRUCT if stored.functor(cell) != term.cell(0) => false,
            _ if depth == 0 => {
                *is_quiet = false;
                true
            }
            _ => self.may_match(stored, stored.arguments(cell), term.arguments(), depth - 1, is_quiet),
        }
    }

    /// Both terms are dereferenced.
    #[inline(always)]
    fn may_unify(&mut self, left: Term, right: Term, is_quiet: &mut bool) -> bool {
        if left == right {
            self.engine.tree.has_found_key |= left.tag() != tag::REF;
            return true;
        }
        if left.tag() == tag::REF || right.tag() == tag::REF {
            // Two variables fail to unify only once both are bound, so it is enough to watch one.
            self.engine.awaited.push(if right.tag() == tag::REF { right } else { left });
            *is_quiet = false;
            return true;
        }
        let likeness = if left.is_pointer() { self.likeness(left, right) } else { Likeness::Distinct };
        *is_quiet &= likeness == Likeness::Identical;
        self.engine.tree.has_found_key |= likeness != Likeness::Distinct;
        likeness != Likeness::Distinct
    }

    /// What a cell of the rule stands for, if that needs nothing to be built.
    #[inline(always)]
    fn known(&self, cell: Term) -> Option<Term> {
        match cell.tag() {
            tag::REF => Some(self.scratch.variables[cell.size_value()]).filter(|&term| term != Term::UNSET),
            _ => (!cell.is_pointer()).then_some(cell),
        }
    }

    #[inline(always)]
    fn may_pass(&mut self, rule: &Rule, alternative: &mut Alternative) -> bool {
        for goal in &rule.goals {
            let operation = self.operation(goal.predicate);
            match (operation != Operation::Clauses)
                .then(|| self.may_hold(rule, goal, &mut alternative.is_quiet))
                .flatten()
            {
                Some(true) => {}
                Some(false) => return false,
                None => {
                    alternative.has_calls = true;
                    break;
                }
            }
        }
        true
    }

    /// `None` for a goal past which a glance does not look.
    fn may_hold(&mut self, rule: &Rule, goal: &Goal, is_quiet: &mut bool) -> Option<bool> {
        let (stored, cells) = (rule.term.borrow(), rule.arguments(goal));
        match self.operation(goal.predicate) {
            Operation::Fail => Some(false),
            Operation::Type(_) => Some(true),
            Operation::Unify => Some(match (self.known(cells[0]), self.known(cells[1])) {
                (Some(term), _) => self.may_match(stored, &cells[1..], &[term], MAX_DEPTH, is_quiet),
                (_, Some(term)) => self.may_match(stored, &cells[..1], &[term], MAX_DEPTH, is_quiet),
                _ => return None,
            }),
            operation @ (Operation::Identical | Operation::NotIdentical | Operation::NotUnify) => {
                let (left, right) = (self.known(cells[0])?, self.known(cells[1])?);
                self.engine.awaited.extend(Some(left).filter(|left| left.tag() == tag::REF));
                let mut is_same = true;
                let may_be_same = self.may_unify(left, right, &mut is_same);
                Some(if operation == Operation::Identical { may_be_same } else { !(may_be_same && is_same) })
            }
            Operation::Formula(index) => {
                let formula = self.formula_at(index);
                for (index, &cell) in
                    cells.iter().enumerate().skip(usize::from(formula.relation == Relation::Is))
                {
                    match self.known(cell) {
                        Some(input) if input.tag() != tag::REF => self.r.operands[index] = input,
                        missing => {
                            self.engine.awaited.extend(missing);
                            return Some(true);
                        }
                    }
                }
                Some(match formula.evaluate_small(&self.r.operands)? {
                    Evaluation::Value(value) => {
                        self.may_match(stored, &cells[..1], &[value], MAX_DEPTH, is_quiet)
                    }
                    evaluation => evaluation == Evaluation::True,
                })
            }
            _ => None,
        }
    }
}
