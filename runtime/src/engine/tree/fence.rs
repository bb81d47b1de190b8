//! Who can see a variable.
//!
//! A variable is *open* while a suspended goal on the left can reach it, for that goal may yet bind it. A test
//! that it could change must then wait. It is *external* to a task that may not bind it: one in a nested box,
//! if the box's goal can reach it; or one behind a fence, if the fence or a goal on the fence's left can,
//! since any of those could alias it to what the fence tests.
//!
//! Reachability is found by walking, up to a limit past which the answer is yes. That only ever delays a goal.

use super::guard::Path;
use crate::engine::Likeness;
use crate::engine::state::Slot;
use crate::engine::watch::{Node, Reason};
use crate::program::PredId;
use crate::program::derived::Operation;
use crate::term::tag;
use crate::{Machine, Term};

/// The most cells that one question may walk over, and how many of them count as a step.
const MAX_CELLS: i64 = 20_000;
pub const CELLS_PER_STEP: i64 = 24;

impl Machine {
    /// Calls `visit` on each variable that the terms lead to, bound or not, and on every other cell as though
    /// it were one. Returns true as soon as that does, or when `cells` run out.
    #[inline(always)]
    pub(super) fn walk(
        &mut self,
        terms: &'static [Term],
        cells: &mut i64,
        mut visit: impl FnMut(Term) -> bool,
    ) -> bool {
        let runs = &mut self.engine.tree.buffers.runs;
        runs.clear();
        let mut run = Some(terms);
        while let Some(terms) = run.take().or_else(|| runs.pop()) {
            *cells -= terms.len() as i64;
            if *cells < 0 {
                return true;
            }
            for cell in terms {
                let (mut place, mut term) = (Term::pointer(cell, tag::REF), *cell);
                loop {
                    if visit(place) {
                        return true;
                    }
                    if term.tag() != tag::REF || term == place {
                        break;
                    }
                    (place, term) = (term, term.cell(0));
                }
                if matches!(term.tag(), tag::LIST | tag::STRUCT) {
                    runs.extend(run.replace(term.arguments()));
                }
            }
        }
        false
    }

    pub(super) fn forget_young(&mut self) {
        self.engine.tree.young = self.r.h;
        self.engine.tree.recent.clear();
    }

    /// Whether a node on the left can reach a variable. With `is_fenced`, only up to the last fence.
    fn is_seen_on_left(&mut self, variables: &[Term], is_fenced: bool) -> Option<Term> {
        let first = *variables.first()?;
        let mut cells = MAX_CELLS;
        let mut seen = None;
        let mut look = |m: &mut Machine, node: Node| {
            cells -= 1;
            if seen.is_none() {
                let mut found = first;
                let is_wanted = |place: Term| {
                    let is_wanted = if variables.len() == 1 {
                        place == first
                    } else {
                        variables.binary_search_by_key(&place.0, |x| x.0).is_ok()
                    };
                    found = if is_wanted { place } else { found };
                    is_wanted
                };
                seen = m.walk(node.terms(), &mut cells, is_wanted).then_some(found);
            }
            m.engine.tree.blocker = node;
            seen.filter(|_| !is_fenced || node.has(Node::FENCE))
        };
        let young = self.engine.tree.young;
        let found = if variables.iter().all(|&variable| self.origin(variable).address() >= young) {
            (0..self.engine.tree.recent.len()).find_map(|index| {
                Some(self.engine.tree.recent[index])
                    .filter(|node| node.is_live())
                    .and_then(|node| look(self, node))
            })
        } else {
            let passive = (!is_fenced && self.has(Slot::Watching)).then(|| self.passive_nodes());
            passive.into_iter().flatten().chain(self.engine.tree.left()).find_map(|node| look(self, node))
        };
        self.engine.tree.work += ((MAX_CELLS - cells.max(0)) / CELLS_PER_STEP) as u64;
        found
    }

    /// Has an external binding tried again when the fence that holds it up is next woken.
    pub(super) fn wait_for_fence(&mut self, binding: Node, fence: Node) {
        if fence.reason() != Reason::Ready {
            let waiting = self.cons(binding.0, fence.extra());
            self.r.assign(fence.0, Node::EXTRA, waiting);
        }
    }

    fn has_nothing_on_left(&self) -> bool {
        self.engine.tree.task.leads && !self.has(Slot::Watching)
    }

    /// Whether there are variables that the task may not bind.
    #[inline(always)]
    pub(super) fn is_restricted(&self) -> bool {
        self.engine.tree.task.flags & Node::FENCED != 0 || self.engine.tree.is_nested()
    }

    fn is_external(&mut self, variable: Term) -> bool {
        let tree = &self.engine.tree;
        if !tree.is_nested() {
            return self.is_seen_on_left(&[variable], true).is_some();
        }
        let (origin, and_box) = (self.origin(variable).address(), tree.task.home);
        origin < and_box.0.address()
            || origin < tree.young
                && self.walk(Node(and_box.home()).arguments(), &mut { MAX_CELLS }, |x| x == variable)
    }

    /// Whether a term is a variable that the task may bind. If so, it always may.
    pub(super) fn is_private(&mut self, term: Term) -> bool {
        term.is_var() && !self.is_external(term.deref())
    }

    pub(super) fn binds_external(&mut self, mark: *mut u64) -> bool {
        self.binds(mark, self.r.hb, Machine::is_external)
    }

    /// Whether a step of a guard that began at `start` has bound an open variable.
    pub(super) fn binds_open(&mut self, mark: *mut u64, start: *mut Term) -> bool {
        !self.has_nothing_on_left()
            && self.binds(mark, start, |m, variable| m.is_seen_on_left(&[variable], false).is_some())
    }

    /// Whether a variable that is older than `age` and `is_guarded` has been bound since `mark`. One that was
    /// only aliased to a variable that is not guarded is bound the other way instead.
    fn binds(
        &mut self,
        mark: *mut u64,
        age: *mut Term,
        is_guarded: impl Fn(&mut Machine, Term) -> bool,
    ) -> bool {
        let mut bound = std::mem::take(&mut self.engine.tree.buffers.variables);
        bound.clear();
        self.r.visit_bound(mark, |variable| bound.extend((variable.address() < age).then_some(variable)));
        let any = bound.iter().any(|&variable| {
            let (cell, value) = (variable.cell(0), variable.deref());
            if cell == variable || !is_guarded(self, variable) {
                return false;
            }
            if value.tag() != tag::REF {
                return true;
            }
            self.r.overwrite(variable, 0, variable);
            let is_external = value.address() < age && is_guarded(self, value);
            if is_external {
                self.r.overwrite(variable, 0, cell)
            } else {
                self.r.bind(value, variable)
            }
            is_external
        });
        self.engine.tree.buffers.variables = bound;
        any
    }

    /// The unbound variables of the current call, in order of address, or `None` if it is too large to tell.
    fn call_variables(&mut self, arity: usize, mut cells: i64) -> Option<Vec<Term>> {
        let (mut variables, before) = (Vec::new(), cells);
        let is_too_large = self.walk(self.call_arguments(arity), &mut cells, |place| {
            variables.extend((place.cell(0) == place).then_some(place));
            false
        });
        self.engine.tree.work += ((before - cells.max(0)) / CELLS_PER_STEP) as u64;
        variables.sort_unstable_by_key(|variable| variable.0);
        variables.dedup();
        (!is_too_large).then_some(variables)
    }

    /// Whether no variable of the current call is open. If one is, it is added to `awaited`.
    pub(super) fn is_closed(&mut self, arity: usize, cells: i64, path: Option<Path>) -> bool {
        if self.has_nothing_on_left() && path.is_none_or(|path| path.is_sure) {
            return true;
        }
        let Some(variables) = self.call_variables(arity, cells) else { return false };
        let open = self.first_open(variables, path);
        self.engine.awaited.extend(open);
        open.is_none()
    }

    fn first_open(&mut self, mut variables: Vec<Term>, path: Option<Path>) -> Option<Term> {
        match path {
            Some(path) if !path.is_sure => return variables.first().copied(),
            Some(path) => variables.retain(|variable| variable.address() < path.start),
            None => {}
        }
        variables.sort_unstable_by_key(|variable| variable.0);
        self.is_seen_on_left(&variables, false)
    }

    /// Whether the current call to a sensitive built-in would do the same when it is leftmost. If not, what it
    /// depends on is added to `awaited`.
    pub(super) fn is_decided(&mut self, id: PredId, path: Option<Path>) -> bool {
        let [first, second] = [self.r.args[0], self.r.args[1]];
        match self.operation(id) {
            Operation::Type(_) if !first.is_var() => true,
            Operation::Identical | Operation::NotIdentical | Operation::NotUnify => {
                let awaited = self.engine.awaited.len();
                let is_decided = self.likeness(first, second) != Likeness::Open
                    || self.first_open(self.engine.awaited[awaited..].to_vec(), path).is_none();
                if is_decided {
                    self.engine.awaited.truncate(awaited);
                }
                is_decided
            }
            _ => self.is_closed(self.program[id].arity, MAX_CELLS, path),
        }
    }
}
