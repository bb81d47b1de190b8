//! The garbage collector.
//!
//! It marks the live cells above the innermost query's floor in a bitmap, and then copies them down in
//! order. A cell's new place is the floor plus the number of marked cells before it, so no forwarding
//! pointers are needed. Keeping the order keeps the age of variables, and lets each choice point go on
//! freeing the heap above it. Boxes and suspensions are ordinary terms, so they need no code of their own.
//!
//! The next collection is due when the heap has grown by twice what this one had to look at, so the time
//! spent is proportional to what is allocated.

use super::native::stubs;
use super::stack::{header, saved, slots};
use super::watch::WATCHED_CELLS;
use crate::memory::{Choice, Code, Frame, TRAILED_VALUE};
use crate::term::tag;
use crate::{Atom, Exception, Machine, Term};
use rustc_hash::FxHashSet;

/// The least growth between collections. It is small enough to stay in the processor's cache.
const MIN_GROWTH: usize = 4 << 20;

pub struct Collector {
    /// A collection is due when the heap's top passes this.
    pub limit: *mut Term,
    /// Or when the trail is longer than this many bytes.
    trail_limit: usize,
    /// The highest that the heap has been since its pages were last given back.
    high_water: *mut Term,
    /// Cells under a floor that `nb_setarg/3` has pointed at younger terms.
    remembered: Vec<*mut Term>,
}

impl Default for Collector {
    fn default() -> Collector {
        let null = std::ptr::null_mut();
        Collector { limit: null, trail_limit: MIN_GROWTH, high_water: null, remembered: Vec::new() }
    }
}

struct Bitmap(Vec<u64>);

impl Bitmap {
    fn new(bits: usize) -> Bitmap {
        Bitmap(vec![0; bits / 64 + 1])
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 != 0
    }

    /// Sets a bit, and returns whether it was clear.
    #[inline(always)]
    fn set(&mut self, index: usize) -> bool {
        let word = &mut self.0[index / 64];
        let before = *word;
        *word |= 1 << (index % 64);
        *word != before
    }
}

/// The cells from the floor to the heap's top. All its `unsafe` blocks read or write those cells, which
/// hold terms but for the raw words of blobs.
struct Region {
    floor: *mut Term,
    cells: usize,
    marks: Bitmap,
    /// For each word of the bitmap, how many cells are marked before it.
    before: Vec<usize>,
    pending: Vec<Term>,
}

impl Region {
    #[inline(always)]
    fn index(&self, cell: *mut Term) -> Option<usize> {
        Some((cell as usize).wrapping_sub(self.floor as usize) / 8).filter(|&index| index < self.cells)
    }

    /// Marks cells, and returns the last pointer among them. The others are left pending.
    #[inline(always)]
    fn mark_cells(&mut self, cells: std::ops::Range<usize>) -> Option<Term> {
        let mut last = None;
        // Going backwards leaves a list's tail pending while its head is followed.
        for index in cells.rev() {
            // SAFETY: see the type's comment.
            let term = unsafe { *self.floor.add(index) };
            if self.marks.set(index) && term.is_pointer() {
                self.pending.extend(last.replace(term));
            }
        }
        last
    }

    fn mark(&mut self, root: Term) {
        let mut next = Some(root).filter(|root| root.is_pointer());
        while let Some(term) = next.or_else(|| self.pending.pop()) {
            next = self.index(term.address()).and_then(|index| match term.tag() {
                tag::REF if index + 1 < self.cells && term.cell(1) == Term::WATCHED => {
                    self.mark_cells(index..index + WATCHED_CELLS)
                }
                tag::REF => self.mark_cells(index..index + 1),
                tag::LIST => self.mark_cells(index..index + 2),
                _ if !self.marks.set(index) => None,
                tag::STRUCT => self.mark_cells(index + 1..index + 1 + term.cell(0).arity()),
                _ => {
                    for raw in 1..=term.cell(0).raw_words() {
                        self.marks.set(index + raw);
                    }
                    None
                }
            });
        }
    }

    fn count(&mut self) {
        let mut total = 0;
        let running = |word: &u64| {
            let before = total;
            total += word.count_ones() as usize;
            before
        };
        self.before = self.marks.0.iter().map(running).collect();
    }

    /// Where the cell with this index goes, or the next live cell if it is not live.
    #[inline(always)]
    fn destination(&self, index: usize) -> *mut Term {
        let earlier = self.marks.0[index / 64] & ((1 << (index % 64)) - 1);
        self.floor.wrapping_add(self.before[index / 64] + earlier.count_ones() as usize)
    }

    #[inline(always)]
    fn moved(&self, term: Term) -> Term {
        match self.index(term.address()) {
            Some(index) if term.is_pointer() => Term::pointer(self.destination(index), term.tag()),
            _ => term,
        }
    }

    /// Copies the live cells down, and returns the new top.
    fn copy_down(&self) -> *mut Term {
        let (mut top, mut raw) = (self.floor, 0);
        for (number, &word) in self.marks.0.iter().enumerate() {
            let mut bits = word;
            while bits != 0 {
                // SAFETY: see the type's comment. Cells only move down, over ones already copied.
                unsafe {
                    let term = *self.floor.add(number * 64 + bits.trailing_zeros() as usize);
                    if raw > 0 {
                        (*top, raw) = (term, raw - 1);
                    } else {
                        raw = if term.tag() == tag::SPECIAL { term.raw_words() } else { 0 };
                        *top = self.moved(term);
                    }
                    top = top.add(1);
                }
                bits &= bits - 1;
            }
        }
        top
    }
}

/// A trail entry: the cell, and its old value unless it was an unbound variable.
type Change = (*mut Term, Option<Term>);

impl Machine {
    pub(super) fn start_collector(&mut self) {
        self.engine.collector.limit = self.r.h.wrapping_byte_add(MIN_GROWTH);
        // Large pages save faults, but cost a small program more to clear than it takes to run.
        let (heap, stack, capacity) =
            (self.r.heap_start as usize, self.r.stack_start as usize, self.r.capacity);
        self.r.advise(heap + (1 << 20), heap + capacity, libc::MADV_HUGEPAGE);
        self.r.advise(stack - capacity, stack - (1 << 20), libc::MADV_HUGEPAGE);
    }

    /// Asks for a collection at the next safe point.
    pub fn request_collection(&mut self) {
        self.engine.collector.limit = std::ptr::null_mut();
    }

    pub(super) fn remember(&mut self, cell: *mut Term) {
        if cell < self.engine.queries.floor && !self.engine.collector.remembered.contains(&cell) {
            self.engine.collector.remembered.push(cell);
        }
    }

    pub(super) fn forget_remembered_above(&mut self, floor: *mut Term) {
        self.engine.collector.remembered.retain(|&cell| cell < floor);
    }

    /// Collects if that is due, and raises a resource error if what is live is too much.
    pub(super) fn check_memory(&mut self, arity: usize) -> Result<(), Exception> {
        let (collector, limit) = (&self.engine.collector, self.memory_limit());
        if self.has_unseen_wakes() {
            // They are found on the trail, which a collection tidies. The next step takes them.
            return Ok(());
        }
        let is_full = self.memory_used() > limit;
        if is_full
            || self.r.h > collector.limit
            || self.r.trail_bytes() > collector.trail_limit
            || self.engine.options.collect_always
        {
            self.collect(arity);
        }
        // With less room than this, the machine would do little but collect.
        if is_full && self.memory_used() > limit - limit / 8 {
            self.request_collection();
            return Err(self.resource_error("memory"));
        }
        Ok(())
    }

    /// Calls `visit` once on each live slot of the frames and choice points down to `base`.
    fn visit_stack(&self, base: *mut Choice, mut visit: impl FnMut(*mut Term)) {
        let top = self.r.stack_top() as usize;
        let place = |address: usize| (address - top) / 8;
        let mut seen = Bitmap::new(place(base as usize));
        let mut chain = |mut frame: *mut Frame, mut continuation: Code, visit: &mut dyn FnMut(*mut Term)| {
            while frame.cast() < base && !continuation.is_null() {
                // Two continuations may share a frame and differ in what is live there.
                let mut slot = |index: u32| {
                    let slot = slots(frame).wrapping_add(index as usize);
                    if seen.set(place(slot as usize)) {
                        visit(slot);
                    }
                };
                if continuation == stubs::resume as Code {
                    slot(0);
                } else if continuation != stubs::answer as Code {
                    let site = &self.program.linkage.sites[self.site_at(continuation)];
                    site.variables.iter().for_each(|&(_, index)| slot(index));
                } else {
                    // The outer query's frames are reached from this one's mark.
                    return;
                }
                if !seen.set(place(frame as usize)) {
                    return;
                }
                // SAFETY: the frame was reached from the registers.
                (frame, continuation) = unsafe { ((*frame).previous, (*frame).continuation) };
            }
        };
        chain(self.r.e, self.r.cp, &mut visit);
        for choice in self.choices_above(base) {
            saved(choice).iter_mut().for_each(|term| visit(term));
            chain(header(choice).e, header(choice).cp, &mut visit);
        }
    }

    /// Takes the innermost query's entries off the trail, less those that backtracking would not need.
    /// Returns them newest first, and for each choice point how many are newer than it.
    fn take_trail(&mut self) -> (Vec<Change>, Vec<(*mut Choice, usize)>) {
        let base = self.engine.queries.base;
        let (mut changes, mut segments) = (Vec::new(), Vec::new());
        let mut assigned = FxHashSet::default();
        for choice in self.choices_above(base).chain([base]) {
            let (start, mut has_values) = (changes.len(), false);
            while self.r.tr > header(choice).tr {
                let mut pop = || {
                    self.r.tr = self.r.tr.wrapping_sub(1);
                    // SAFETY: this is inside the trail.
                    unsafe { *self.r.tr }
                };
                let entry = pop();
                let old = (entry & TRAILED_VALUE != 0).then(|| Term(pop()));
                let cell = (entry & !TRAILED_VALUE) as *mut Term;
                if cell < header(choice).h {
                    has_values |= old.is_some();
                    changes.push((cell, old));
                }
            }
            if has_values {
                // Of several changes to one cell, the oldest restores it.
                let mut segment = changes.split_off(start);
                segment.reverse();
                segment.retain(|&(cell, _)| assigned.insert(cell));
                changes.extend(segment.into_iter().rev());
                assigned = FxHashSet::default();
            }
            segments.push((choice, changes.len()));
        }
        (changes, segments)
    }

    /// Collects the heap. The first `arity` arguments, the goals, the stack and the tree are live.
    pub(crate) fn collect(&mut self, arity: usize) {
        let (base, floor) = (self.engine.queries.base, self.engine.queries.floor);
        let cells = (self.r.h as usize - floor as usize) / 8;
        let mut region =
            Region { floor, cells, marks: Bitmap::new(cells), before: Vec::new(), pending: Vec::new() };
        let (changes, segments) = self.take_trail();

        let mut roots: Vec<*mut Term> = self.r.args[..arity].iter_mut().map(std::ptr::from_mut).collect();
        roots.push(&raw mut self.engine.goals);
        self.engine.tree.visit_roots(|root| roots.push(root));
        roots.extend(self.data.globals.roots());
        // Cells under the floor reach above it only through changes that were trailed or remembered.
        let mut old: Vec<_> =
            changes.iter().map(|change| change.0).chain(self.engine.collector.remembered.clone()).collect();
        old.retain(|&cell| cell < floor);
        old.sort_unstable();
        old.dedup();
        roots.extend(old);

        // SAFETY: each root is a cell outside the region that holds a term.
        let mut mark = |root: *mut Term| region.mark(unsafe { *root });
        roots.iter().copied().for_each(&mut mark);
        self.visit_stack(base, &mut mark);
        for &(cell, old) in &changes {
            if let Some(old) = old {
                region.mark(Term::pointer(cell, tag::REF));
                region.mark(old);
            }
        }

        region.count();
        // SAFETY: as above.
        let update = |root: *mut Term| unsafe { *root = region.moved(*root) };
        roots.iter().copied().for_each(update);
        self.visit_stack(base, update);
        self.rebuild_trail(&region, &changes, &segments);
        // Choice points of outer queries reach into the region if they were made to keep the heap.
        let mut outer = header(base).previous;
        while outer < self.r.stack_start.cast() && header(outer).h > floor {
            header(outer).h = region.destination((header(outer).h as usize - floor as usize) / 8);
            outer = header(outer).previous;
        }
        let old_top = std::mem::replace(&mut self.r.h, region.copy_down());
        (self.r.hb, self.engine.scanned) = (self.r.h, self.r.tr);
        self.engine.counters.collections += 1;
        self.schedule_collection(
            old_top,
            (base as usize - self.r.stack_top() as usize) + self.r.trail_bytes(),
        );
        if cfg!(debug_assertions) || self.engine.options.collect_always {
            self.verify_tree();
        }
        self.after_collection();
    }

    fn rebuild_trail(&mut self, region: &Region, changes: &[Change], segments: &[(*mut Choice, usize)]) {
        for (number, &(choice, end)) in segments.iter().enumerate().rev() {
            let choice = header(choice);
            choice.tr = self.r.tr;
            choice.h = region.destination((choice.h as usize - region.floor as usize) / 8);
            let start = number.checked_sub(1).map_or(0, |newer| segments[newer].1);
            for &(cell, old) in changes[start..end].iter().rev() {
                let cell = match region.index(cell) {
                    Some(index) if region.marks.get(index) => region.destination(index),
                    Some(_) => continue,
                    None => cell,
                };
                let words = old.map(|old| region.moved(old).0).into_iter();
                for word in words.chain([cell as u64 | u64::from(old.is_some())]) {
                    // SAFETY: the trail is no longer than it was.
                    unsafe { *self.r.tr = word };
                    self.r.tr = self.r.tr.wrapping_add(1);
                }
            }
        }
    }

    fn schedule_collection(&mut self, old_top: *mut Term, roots_bytes: usize) {
        let live = self.r.h as usize - self.engine.queries.floor as usize;
        let growth = MIN_GROWTH.max(2 * (live + roots_bytes));
        let limit = self.r.h.wrapping_byte_add(growth.min(self.memory_limit()));
        let collector = &mut self.engine.collector;
        (collector.limit, collector.trail_limit) = (limit, self.r.trail_bytes() + growth);
        collector.high_water = collector.high_water.max(old_top);
        if collector.high_water > limit.wrapping_byte_add(8 * MIN_GROWTH) {
            let high_water = std::mem::replace(&mut collector.high_water, limit);
            self.r.advise(limit as usize, high_water as usize, libc::MADV_DONTNEED);
        }
    }

    /// Calls `visit` on every atom that the heap, the stacks or the engine refer to.
    pub fn visit_engine_atoms(&self, visit: &mut dyn FnMut(Atom)) {
        // SAFETY: every cell up to the heap's top has been written.
        let heap = unsafe { std::slice::from_raw_parts(self.r.heap_start, self.r.heap_bytes() / 8) };
        crate::term::StoredRef { cells: heap, variables: 0, shared: false }.visit_atoms(&mut *visit);
        self.engine.bags.visit_atoms(visit);
        let mut term = |term: Term| {
            if term.tag() == tag::ATOM {
                visit(term.name());
            }
        };
        // SAFETY: each slot that is visited holds a term.
        self.visit_stack(self.r.stack_start.cast(), |slot| term(unsafe { *slot }));
        // A stale register or an address on the trail can only keep an atom that exists, or be no atom at all.
        self.r.args.iter().copied().for_each(&mut term);
        // SAFETY: this is the part of the trail in use.
        let trail = unsafe { std::slice::from_raw_parts(self.r.trail_start, self.r.trail_bytes() / 8) };
        trail.iter().map(|&word| Term(word)).for_each(term);
    }
}
