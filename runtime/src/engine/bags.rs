//! The answers that `findall/3` has collected so far.
//!
//! An inner call ends before an outer one gets its next answer, so all the bags form one stack.

use crate::term::{StoredRef, tag};
use crate::{Atom, Exception, Machine, Term};

#[derive(Clone, Copy)]
struct Answer {
    start: usize,
    variables: u32,
    shared: bool,
}

#[derive(Default)]
pub struct Bags {
    cells: Vec<Term>,
    answers: Vec<Answer>,
    /// The index of each open bag's first answer.
    starts: Vec<usize>,
}

impl Bags {
    fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.answers)
    }

    fn answer(&self, index: usize) -> StoredRef<'_> {
        let Answer { start, variables, shared } = self.answers[index];
        let end = self.answers.get(index + 1).map_or(self.cells.len(), |next| next.start);
        StoredRef { cells: &self.cells[start..end], variables, shared }
    }

    pub fn visit_atoms(&self, visit: &mut dyn FnMut(Atom)) {
        (0..self.answers.len()).for_each(|index| self.answer(index).visit_atoms(&mut *visit));
    }
}

impl Machine {
    /// How many bags are open.
    pub(crate) fn bag_height(&self) -> usize {
        self.engine.bags.starts.len()
    }

    /// Opens a bag, and gives the height that names it.
    pub(crate) fn new_bag(&mut self) -> usize {
        let bags = &mut self.engine.bags;
        bags.starts.push(bags.answers.len());
        bags.starts.len() - 1
    }

    pub(crate) fn add_to_bag(&mut self, answer: Term) -> Result<(), Exception> {
        let answer = answer.deref();
        if matches!(answer.tag(), tag::INT | tag::ATOM) {
            self.charge(size_of::<Term>() + size_of::<Answer>())?;
            let bags = &mut self.engine.bags;
            bags.answers.push(Answer { start: bags.cells.len(), variables: 0, shared: false });
            bags.cells.push(answer);
            return Ok(());
        }
        let mut cells = std::mem::take(&mut self.engine.bags.cells);
        let start = cells.len();
        let StoredRef { variables, shared, .. } = self.store_into(answer, &mut cells);
        let charged = self.charge(size_of_val(&cells[start..]) + size_of::<Answer>());
        match charged {
            Ok(()) => self.engine.bags.answers.push(Answer { start, variables, shared }),
            Err(_) => cells.truncate(start),
        }
        self.engine.bags.cells = cells;
        charged
    }

    /// Closes the bag at `height`, and gives its answers as a list that ends in `tail`.
    pub(crate) fn empty_bag(&mut self, height: usize, tail: Term) -> Term {
        let bags = std::mem::take(&mut self.engine.bags);
        let first = bags.starts.get(height).copied().unwrap_or(bags.answers.len());
        let list = self.list_with_tail((first..bags.answers.len()).map(|_| Term::NIL), tail);
        for index in first..bags.answers.len() {
            let answer = bags.answer(index);
            let answer = if answer.root().is_pointer() { self.load(answer) } else { answer.root() };
            self.r.overwrite(list, 2 * (index - first), answer);
        }
        self.engine.bags = bags;
        self.drop_bags(height);
        list
    }

    pub(crate) fn drop_bags(&mut self, height: usize) {
        let bags = &mut self.engine.bags;
        let Some(&start) = bags.starts.get(height) else { return };
        bags.starts.truncate(height);
        let Some(first) = bags.answers.get(start) else { return };
        let before = bags.bytes();
        bags.cells.truncate(first.start);
        bags.answers.truncate(start);
        if height == 0 {
            bags.cells.shrink_to(1 << 20);
            bags.answers.shrink_to(1 << 18);
        }
        let freed = before - bags.bytes();
        self.refund(freed);
    }
}
