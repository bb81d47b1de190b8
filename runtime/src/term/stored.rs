//! Terms kept off the heap: clauses, the answers of `findall/3`, balls and global variables.
//!
//! A stored term is a flat array of cells that can be moved and saved as it is. Cell 0 is the root. A
//! pointer holds the index of its target where a heap term holds an address, and a `REF` holds the number
//! of its variable. Blocks are laid out depth first, so that a subterm is one run of cells and is built
//! on the heap by one linear copy. Only large terms keep their sharing and cycles, and they say so.

use super::walk::Revisits;
use super::{Atom, Term, atom, tag};
use crate::Machine;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Stored {
    pub cells: Box<[Term]>,
    pub variables: u32,
    pub shared: bool,
}

/// A stored term whose cells lie anywhere.
#[derive(Clone, Copy, Debug)]
pub struct StoredRef<'a> {
    pub cells: &'a [Term],
    /// How many distinct variables it has. They are numbered in order of first occurrence.
    pub variables: u32,
    /// Whether a block has more than one pointer to it.
    pub shared: bool,
}

/// One cell of a stored term, taken apart.
#[derive(Clone, Copy, Debug)]
pub enum StoredView<'a> {
    Var(usize),
    /// An atom or a small integer.
    Constant(Term),
    /// The header and raw words of a float, big integer or string.
    Blob(&'a [Term]),
    Compound(Atom, &'a [Term]),
}

impl Stored {
    #[inline]
    pub fn borrow(&self) -> StoredRef<'_> {
        StoredRef { cells: &self.cells, variables: self.variables, shared: self.shared }
    }
}

#[inline(always)]
const fn index_of(cell: Term) -> usize {
    (cell.0 >> tag::BITS) as usize
}

#[inline(always)]
const fn at_index(index: usize, tag: u64) -> Term {
    Term((index as u64) << tag::BITS | tag)
}

impl<'a> StoredRef<'a> {
    #[inline]
    pub fn root(self) -> Term {
        self.cells[0]
    }

    #[inline]
    pub fn view(self, cell: Term) -> StoredView<'a> {
        match cell.tag() {
            tag::REF => StoredView::Var(index_of(cell)),
            tag::LIST => StoredView::Compound(atom::DOT, self.arguments(cell)),
            tag::STRUCT => StoredView::Compound(self.cells[index_of(cell)].name(), self.arguments(cell)),
            tag::BLOB => StoredView::Blob(&self.cells[index_of(cell)..self.block_end(cell)]),
            _ => StoredView::Constant(cell),
        }
    }

    /// The argument cells of a compound cell; none for any other.
    #[inline]
    pub fn arguments(self, cell: Term) -> &'a [Term] {
        match cell.tag() {
            tag::LIST => &self.cells[index_of(cell)..index_of(cell) + 2],
            tag::STRUCT => &self.cells[index_of(cell) + 1..self.block_end(cell)],
            _ => &[],
        }
    }

    /// The `FUNCTOR` cell of a `STRUCT` cell.
    #[inline]
    pub fn functor(self, cell: Term) -> Term {
        self.cells[index_of(cell)]
    }

    #[inline(always)]
    fn block_end(self, pointer: Term) -> usize {
        let start = index_of(pointer);
        match pointer.tag() {
            tag::LIST => start + 2,
            tag::STRUCT => start + 1 + self.cells[start].arity(),
            _ => start + 1 + self.cells[start].raw_words(),
        }
    }

    pub fn to_owned(self) -> Stored {
        Stored { cells: self.cells.into(), variables: self.variables, shared: self.shared }
    }

    /// Calls `visit` on each atom and functor name.
    pub fn visit_atoms(self, mut visit: impl FnMut(Atom)) {
        let mut index = 0;
        while let Some(&cell) = self.cells.get(index) {
            match cell.tag() {
                tag::ATOM | tag::FUNCTOR => visit(cell.name()),
                tag::SPECIAL => index += cell.raw_words(),
                _ => {}
            }
            index += 1;
        }
    }
}

impl Machine {
    pub fn store(&mut self, term: Term) -> Stored {
        let mut cells = std::mem::take(&mut self.scratch.cells);
        cells.clear();
        let stored = self.store_into(term, &mut cells).to_owned();
        self.scratch.cells = cells;
        stored
    }

    /// Appends the stored form of `term` to `cells`. Its indexes count from where it starts.
    pub fn store_into<'a>(&mut self, term: Term, cells: &'a mut Vec<Term>) -> StoredRef<'a> {
        let origin = cells.len();
        let mut revisits = Revisits::<Term, Term>::default();
        let mut shared = false;
        // Each variable is bound for the time being to a `SPECIAL` cell with its number.
        let (numbered, runs) = (&mut self.scratch.numbered, &mut self.scratch.runs);
        numbered.clear();
        let root = term;
        cells.push(root);
        // The cells from `next` to `end` still hold heap terms, as do the runs on the stack.
        let (mut next, mut end) = (origin, origin + 1);
        loop {
            if next == end {
                let Some(run) = runs.pop() else { break };
                (next, end) = run;
            }
            let (place, term) = (next, cells[next].deref());
            next += 1;
            cells[place] = match term.tag() {
                tag::REF => {
                    // SAFETY: an unbound variable is a heap cell. It is reset below.
                    unsafe { *term.address() = at_index(numbered.len(), tag::SPECIAL) };
                    numbered.push(term);
                    at_index(numbered.len() - 1, tag::REF)
                }
                tag::SPECIAL => at_index(index_of(term), tag::REF),
                tag::LIST | tag::STRUCT | tag::BLOB => {
                    let pointer = at_index(cells.len() - origin, term.tag());
                    if let Some(earlier) = revisits.seen(term, pointer) {
                        if !shared {
                            // What has been copied so far has lost its sharing, so start again.
                            (shared, revisits, next, end) = (true, Revisits::exact(), origin, origin + 1);
                            runs.clear();
                            cells.truncate(end);
                            cells[origin] = root;
                            continue;
                        }
                        earlier
                    } else if term.tag() == tag::BLOB {
                        cells.extend_from_slice(term.blob_cells());
                        pointer
                    } else {
                        if next < end {
                            runs.push((next, end));
                        }
                        if term.tag() == tag::STRUCT {
                            cells.push(term.cell(0));
                        }
                        next = cells.len();
                        cells.extend(term.arguments().iter().copied());
                        end = cells.len();
                        pointer
                    }
                }
                _ => term,
            };
        }
        for &var in numbered.iter() {
            // SAFETY: as above.
            unsafe { *var.address() = var };
        }
        StoredRef { cells: &cells[origin..], variables: numbered.len() as u32, shared }
    }

    /// Builds a copy of a stored term, with new variables.
    #[inline]
    pub fn load(&mut self, stored: StoredRef) -> Term {
        self.clear_variables(stored.variables as usize);
        self.instantiate(stored, stored.root())
    }

    pub fn copy_term(&mut self, term: Term) -> Term {
        let mut cells = std::mem::take(&mut self.scratch.cells);
        cells.clear();
        let stored = self.store_into(term, &mut cells);
        let copy = self.load(stored);
        self.scratch.cells = cells;
        copy
    }

    /// Starts a new instance of a stored term: [`instantiate`](Self::instantiate) and
    /// [`unify_stored`](Self::unify_stored) share its variables until the next call.
    #[inline(always)]
    pub fn clear_variables(&mut self, count: usize) {
        let variables = &mut self.scratch.variables;
        variables.clear();
        // Most clauses have few variables, and filling a fixed number takes no loop.
        if count <= 12 {
            variables.extend_from_slice(&[Term::UNSET; 12]);
            variables.truncate(count);
        } else {
            variables.resize(count, Term::UNSET);
        }
    }

    /// Builds the subterm at `cell` of the current instance.
    #[inline]
    pub fn instantiate(&mut self, stored: StoredRef, cell: Term) -> Term {
        match cell.tag() {
            tag::REF => {
                if self.scratch.variables[index_of(cell)] == Term::UNSET {
                    self.scratch.variables[index_of(cell)] = self.new_var();
                }
                self.scratch.variables[index_of(cell)]
            }
            tag::LIST | tag::STRUCT | tag::BLOB => self.instantiate_block(stored, cell),
            _ => cell,
        }
    }

    fn instantiate_block(&mut self, stored: StoredRef, pointer: Term) -> Term {
        // With sharing, a subterm may point anywhere in the whole.
        let (start, mut end) = if stored.shared {
            (1, stored.cells.len())
        } else {
            (index_of(pointer), stored.block_end(pointer))
        };
        let origin = self.r.h.wrapping_sub(start);
        let variables = &mut self.scratch.variables[..];
        let mut index = start;
        while index < end {
            let cell = stored.cells[index];
            let place = origin.wrapping_add(index);
            let value = match cell.tag() {
                tag::REF => {
                    let slot = &mut variables[index_of(cell)];
                    if *slot == Term::UNSET {
                        *slot = Term::pointer(place, tag::REF);
                    }
                    *slot
                }
                tag::LIST | tag::STRUCT | tag::BLOB => {
                    end = end.max(stored.block_end(cell));
                    Term(cell.0.wrapping_add(origin as u64))
                }
                tag::SPECIAL => {
                    let raw = &stored.cells[index + 1..=index + cell.raw_words()];
                    // SAFETY: the cells above the heap's top are free.
                    unsafe { place.add(1).copy_from_nonoverlapping(raw.as_ptr(), raw.len()) };
                    index += raw.len();
                    cell
                }
                _ => cell,
            };
            // SAFETY: as above.
            unsafe { *place = value };
            index += 1;
        }
        self.r.h = origin.wrapping_add(end);
        Term(pointer.0.wrapping_add(origin as u64))
    }

    /// Unifies the subterms at `cells` of the current instance with `terms`, pair by pair, building only
    /// what a variable gets bound to.
    #[inline]
    pub fn unify_stored(&mut self, stored: StoredRef, cells: &[Term], terms: &[Term]) -> bool {
        self.unify_stored_within(stored, cells, terms, if stored.shared { 0 } else { 12 })
    }

    /// Recurses at most `depth` times. What lies deeper is built and then unified.
    fn unify_stored_within(&mut self, stored: StoredRef, cells: &[Term], terms: &[Term], depth: u32) -> bool {
        for (&cell, &term) in cells.iter().zip(terms) {
            let term = term.deref();
            let unified = match cell.tag() {
                tag::REF => match self.scratch.variables[index_of(cell)] {
                    Term::UNSET => {
                        self.scratch.variables[index_of(cell)] = term;
                        true
                    }
                    earlier => self.unify(earlier, term),
                },
                _ if term.tag() == tag::REF => {
                    let value = self.instantiate(stored, cell);
                    self.r.bind(term, value);
                    true
                }
                tag::INT | tag::ATOM => cell == term,
                _ if cell.tag() != term.tag() => false,
                tag::BLOB => stored.cells[index_of(cell)..].starts_with(term.blob_cells()),
                tag::STRUCT if stored.functor(cell) != term.cell(0) => false,
                _ if depth == 0 => {
                    let value = self.instantiate_block(stored, cell);
                    self.unify(value, term)
                }
                _ => self.unify_stored_within(stored, stored.arguments(cell), term.arguments(), depth - 1),
            };
            if !unified {
                return false;
            }
        }
        true
    }
}
