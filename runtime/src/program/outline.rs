//! Outlines: what the tree needs to select among the clauses of a small static predicate in a few steps.

use super::PredId;
use super::derived::Operation;
use super::formula::Relation;
use super::rule::Rule;
use crate::database::Position;
use crate::memory::Code;
use crate::term::{StoredRef, StoredView, tag};
use crate::{Machine, Term};
use std::rc::Rc;

/// A set of clauses: a bit for each, the first clause's lowest.
pub type Mask = u32;

/// Larger clauses are not copied into an outline.
const MAX_CELLS: usize = 2000;

/// An argument at which some clause's head has a principal functor.
pub struct Column {
    pub argument: usize,
    /// The clauses that have none there, or that have a number or a string that takes more than a word.
    open: Mask,
    keys: Vec<(Term, Mask)>,
    /// The clauses that nothing can rule out while this argument is unbound, and that bind it.
    pub blind: Mask,
}

pub struct Outline {
    /// The position of the first clause. The others follow without a gap.
    pub first: Position,
    pub rules: Vec<Rc<Rule>>,
    all: Mask,
    pub columns: Vec<Column>,
    /// Native code that reduces determinate calls inside the tree.
    pub ahead: Option<Code>,
    /// How many more such calls pass before a compiler is asked for that.
    pub until_hot: u32,
}

const LIST: Term = Term(tag::LIST);

impl Outline {
    /// The clauses from a position on whose heads agree with the arguments' principal functors.
    #[inline(always)]
    pub fn candidates(&self, arguments: &[Term], from: Position) -> Mask {
        let mut mask = self.all;
        if from > self.first {
            mask &= Mask::MAX.checked_shl((from - self.first) as u32).unwrap_or(0);
        }
        for column in &self.columns {
            let argument = arguments[column.argument].deref();
            let key = match argument.tag() {
                tag::REF => continue,
                tag::LIST => LIST,
                tag::STRUCT => argument.cell(0),
                _ => argument,
            };
            mask &= column.keys.iter().find(|known| known.0 == key).map_or(column.open, |known| known.1);
        }
        mask
    }

    /// A column at which every clause has a principal functor of its own.
    pub fn deciding_column(&self) -> Option<&Column> {
        self.columns.iter().find(|column| column.keys.len() == self.rules.len())
    }
}

fn variables_of(stored: StoredRef, cells: &[Term]) -> Vec<usize> {
    let (mut cells, mut variables) = (cells.to_vec(), Vec::new());
    while let Some(cell) = cells.pop() {
        match stored.view(cell) {
            StoredView::Var(variable) => variables.push(variable),
            _ => cells.extend(stored.arguments(cell)),
        }
    }
    variables
}

impl Machine {
    /// A predicate's outline, if it has one. It lasts until the program next changes.
    #[inline(always)]
    pub fn outline(&mut self, id: PredId) -> Option<&'static Outline> {
        if self.program[id].derived.outline.is_none() {
            self.program[id].derived.outline = Some(self.make_outline(id));
        }
        let outline = self.program[id].derived.outline.as_ref()?.as_deref()?;
        // SAFETY: the outline is boxed, and the tree is never running when it is dropped.
        Some(unsafe { &*std::ptr::from_ref(outline) })
    }

    #[cold]
    fn make_outline(&mut self, id: PredId) -> Option<Box<Outline>> {
        self.program[id].derived.relied_on = true;
        if self.program[id].properties.dynamic || self.program[id].clauses.len() > Mask::BITS as usize {
            return None;
        }
        let positions = self.positions(id);
        let first = *positions.first()?;
        let is_plain = |(&position, expected): (&Position, Position)| {
            let term = self.program[id].clauses.get(position).term;
            position == expected && !term.shared && term.cells.len() <= MAX_CELLS
        };
        if !positions.iter().zip(first..).all(is_plain) {
            return None;
        }
        let rules: Vec<_> = positions.into_iter().map(|position| self.rule(id, position)).collect();
        let columns =
            (0..self.program[id].arity).filter_map(|argument| self.column_at(&rules, argument)).collect();
        Some(Box::new(Outline {
            first,
            all: Mask::MAX >> (Mask::BITS as usize - rules.len()),
            rules,
            columns,
            ahead: None,
            until_hot: 200,
        }))
    }

    fn column_at(&self, rules: &[Rc<Rule>], argument: usize) -> Option<Column> {
        let mut column = Column { argument, open: 0, keys: Vec::new(), blind: 0 };
        for (number, rule) in rules.iter().enumerate() {
            let cell = rule.head()[argument];
            let key = match cell.tag() {
                tag::REF | tag::BLOB => {
                    column.open |= 1 << number;
                    continue;
                }
                tag::LIST => LIST,
                tag::STRUCT => rule.term.borrow().functor(cell),
                _ => cell,
            };
            match column.keys.iter_mut().find(|known| known.0 == key) {
                Some(known) => known.1 |= 1 << number,
                None => column.keys.push((key, 1 << number)),
            }
            column.blind |= Mask::from(self.is_blind(rule, argument)) << number;
        }
        column.keys.iter_mut().for_each(|known| known.1 |= column.open);
        (!column.keys.is_empty()).then_some(column)
    }

    /// Whether the rest of a rule's head is distinct variables, and each of its first tests needs a part of
    /// this argument.
    fn is_blind(&self, rule: &Rule, argument: usize) -> bool {
        let (stored, head) = (rule.term.borrow(), rule.head());
        let mut hidden = variables_of(stored, &head[argument..=argument]);
        let mut known = Vec::new();
        for (_, &cell) in head.iter().enumerate().filter(|&(index, _)| index != argument) {
            match stored.view(cell) {
                StoredView::Var(variable) if !known.contains(&variable) => known.push(variable),
                _ => return false,
            }
        }
        hidden.retain(|variable| !known.contains(variable));
        for goal in &rule.goals {
            let Operation::Formula(index) = self.operation(goal.predicate) else {
                return self.operation(goal.predicate) == Operation::Clauses;
            };
            let (formula, cells) = (self.formula_at(index), rule.arguments(goal));
            let is_hidden = variables_of(stored, formula.inputs(cells)).iter().any(|x| hidden.contains(x));
            match stored.view(*cells.first().unwrap_or(&Term::NIL)) {
                StoredView::Var(output) if formula.relation == Relation::Is && !known.contains(&output) => {
                    if is_hidden {
                        hidden.push(output)
                    } else {
                        known.push(output)
                    }
                }
                _ if is_hidden => {}
                _ => return false,
            }
        }
        true
    }
}
