//! The machine's memory, and the registers that generated code shares with the runtime.
//!
//! One mapping holds everything, in this order:
//!
//! | Area | Holds |
//! |---|---|
//! | registers | [`Registers`]; generated code keeps their address in the pinned register |
//! | entries | the code address of each predicate |
//! | constants | ground terms that generated code refers to |
//! | heap | terms, variables, goals and boxes; grows up and is collected |
//! | trail | what backtracking must undo; grows up |
//! | stack | [`Frame`]s and [`Choice`] points; grows down |
//!
//! The mapping only reserves addresses. Pages are taken as the areas grow, so nothing ever moves to make
//! room, and the memory limit is checked long before an area's end.

use crate::term::{Term, tag};
use std::ops::{Deref, DerefMut};

/// The address of native code that follows the engine's calling convention.
pub type Code = *const u8;

/// The largest arity of a predicate.
pub const MAX_PROCEDURE_ARITY: usize = 4096;
/// How many arguments generated code passes in processor registers. The rest are in [`Registers::args`].
pub const REGISTER_ARGUMENTS: usize = 5;
/// The most predicates that a machine can hold.
pub const MAX_PREDICATES: usize = 1 << 22;
pub const ENTRIES_OFFSET: usize = 1 << 16;
pub const CONSTANTS_OFFSET: usize = ENTRIES_OFFSET + MAX_PREDICATES * 8;
pub const HEAP_OFFSET: usize = 128 << 20;
/// The most operands of a service, and so the most variables of a formula.
pub const MAX_OPERANDS: usize = 32;

/// A native clause's saved variables follow this header.
#[repr(C)]
pub struct Frame {
    pub previous: *mut Frame,
    pub continuation: Code,
}

/// A point to backtrack to. `count` saved terms follow this header.
#[repr(C)]
pub struct Choice {
    pub alternative: Code,
    pub previous: *mut Choice,
    pub e: *mut Frame,
    pub cp: Code,
    pub h: *mut Term,
    pub tr: *mut u64,
    pub count: usize,
}

#[repr(C)]
pub struct Registers {
    /// The top of the heap. Generated code keeps it in a processor register instead.
    pub h: *mut Term,
    /// Bindings of variables below this address are trailed.
    pub hb: *mut Term,
    /// The current frame.
    pub e: *mut Frame,
    /// The code that runs when the current goal succeeds.
    pub cp: Code,
    /// The newest choice point.
    pub b: *mut Choice,
    /// The top of the trail.
    pub tr: *mut u64,
    /// Counts down by one for each call. When it runs out the runtime is called, to collect the heap, to
    /// look for an interrupt, and to end work that has a budget.
    pub steps: i64,
    /// Counts down by one for each split. When it runs out, choices are offered to the engine.
    pub fuel: i64,
    /// The choice point that the current predicate's cut returns to.
    pub b0: *mut Choice,
    /// The predicate or the site that a request to the runtime is about.
    pub subject: u64,
    /// What a service returns.
    pub result: u64,
    /// The native stack pointer at which generated code runs.
    pub native_stack: u64,
    pub machine: *mut crate::Machine,
    /// For generated code inside the tree: the node after which it suspends goals, their box and their flags.
    pub at: Term,
    pub home: Term,
    pub inherited: Term,
    /// How many it has suspended.
    pub suspended: u64,
    /// The runtime's routines that generated code calls or jumps to.
    pub services: [Code; 16],
    /// What generated code hands to a service.
    pub operands: [Term; MAX_OPERANDS],
    /// The arguments of the goal being called, and room for a built-in's retry state.
    pub args: [Term; MAX_PROCEDURE_ARITY + 16],
}

const _: () = assert!(size_of::<Registers>() <= ENTRIES_OFFSET);

/// A trail entry is the address of a variable to reset, or an old value under an address with this bit.
pub const TRAILED_VALUE: u64 = 1;

impl Registers {
    /// Takes `count` cells of the heap. The caller must fill them all.
    #[inline(always)]
    pub fn allocate(&mut self, count: usize) -> &'static mut [Term] {
        let start = self.h;
        self.h = start.wrapping_add(count);
        // SAFETY: the cells above the heap's top are mapped and free.
        unsafe { std::slice::from_raw_parts_mut(start, count) }
    }

    /// Copies `cells` to the heap and returns the address of the first.
    #[inline(always)]
    pub fn push_cells(&mut self, cells: &[Term]) -> *mut Term {
        let place = self.allocate(cells.len());
        place.copy_from_slice(cells);
        place.as_mut_ptr()
    }

    /// Binds a dereferenced, unbound variable.
    #[inline(always)]
    pub fn bind(&mut self, var: Term, value: Term) {
        debug_assert!(var.tag() == tag::REF && var.cell(0) == var);
        let cell = (var.0 - tag::REF) as *mut Term;
        // SAFETY: a variable is a heap cell, and the trail has room for one entry for each.
        unsafe {
            *cell = value;
            if cell < self.hb {
                *self.tr = cell as u64;
                self.tr = self.tr.add(1);
            }
        }
    }

    /// Overwrites a cell as [`assign`](Self::assign) does, but for good.
    #[inline(always)]
    pub fn overwrite(&mut self, pointer: Term, index: usize, value: Term) {
        // SAFETY: the caller names a cell of a valid term.
        unsafe { *pointer.address().add(index) = value };
    }

    /// Calls `visit` on each variable whose binding was trailed since `mark`, newest first. It may have
    /// been reset since.
    #[inline(always)]
    pub fn visit_bound(&self, mark: *mut u64, mut visit: impl FnMut(Term)) {
        let mut top = self.tr;
        while top > mark {
            let entry = self.trail_entry(&mut top);
            if entry & TRAILED_VALUE == 0 {
                visit(Term(entry + tag::REF));
            }
        }
    }

    /// Steps down over the entry of the trail that ends at `top`, and returns its address word.
    #[inline(always)]
    pub fn trail_entry(&self, top: &mut *mut u64) -> u64 {
        debug_assert!(*top <= self.tr);
        // SAFETY: the caller is walking down the trail.
        let entry = unsafe { *top.sub(1) };
        *top = top.wrapping_sub(1 + (entry & TRAILED_VALUE) as usize);
        entry
    }

    /// Overwrites the cell `index` places after the one that `pointer` refers to, until backtracking.
    #[inline(always)]
    pub fn assign(&mut self, pointer: Term, index: usize, value: Term) {
        // SAFETY: the caller names a cell of a valid term, and the trail has room.
        unsafe {
            let cell = pointer.address().add(index);
            if cell < self.hb {
                *self.tr = (*cell).0;
                *self.tr.add(1) = cell as u64 | TRAILED_VALUE;
                self.tr = self.tr.add(2);
            }
            *cell = value;
        }
    }

    /// Undoes what was trailed since the trail's top was `mark`.
    #[inline(always)]
    pub fn undo_to(&mut self, mark: *mut u64) {
        let mut top = self.tr;
        while top > mark {
            // SAFETY: the trail holds only what `bind` and `assign` put there.
            unsafe {
                top = top.sub(1);
                let entry = *top;
                if entry & TRAILED_VALUE == 0 {
                    *(entry as *mut u64) = entry + tag::REF;
                } else {
                    top = top.sub(1);
                    *((entry - TRAILED_VALUE) as *mut u64) = *top;
                }
            }
        }
        self.tr = top;
    }
}

/// A vector for random access. If it is large it asks for large pages, which saves most faults and TLB misses.
pub(crate) fn large_table<T: Clone>(filler: T, length: usize) -> Vec<T> {
    let mut table = Vec::<T>::with_capacity(length);
    let (start, bytes) = (table.as_ptr() as usize & !4095, length * size_of::<T>());
    if bytes >= 4 << 20 {
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise(start as *mut libc::c_void, bytes, libc::MADV_HUGEPAGE) };
    }
    table.resize(length, filler);
    table
}

/// Owns the mapping, and dereferences to the registers at its start.
pub struct Memory {
    registers: *mut Registers,
    length: usize,
    pub heap_start: *mut Term,
    pub trail_start: *mut u64,
    /// One past the stack's highest cell.
    pub stack_start: *mut u64,
    /// The most bytes that the heap, the trail or the stack may be allowed to reach.
    pub capacity: usize,
}

impl Memory {
    /// Reserves as many addresses as the system allows, up to 16 GB for each area.
    pub fn reserve() -> std::io::Result<Memory> {
        let mut area = 16_usize << 30;
        loop {
            // The heap gets twice its share: a built-in may allocate past the limit before that is noticed.
            let length = HEAP_OFFSET + 4 * area;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
            // SAFETY: a new anonymous mapping touches no existing memory.
            let base = unsafe {
                libc::mmap(std::ptr::null_mut(), length, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0)
            };
            if base != libc::MAP_FAILED {
                return Ok(Memory::lay_out(base.cast(), length, area));
            }
            area /= 2;
            if area < 32 << 20 {
                return Err(std::io::Error::last_os_error());
            }
        }
    }

    fn lay_out(base: *mut u8, length: usize, area: usize) -> Memory {
        let mut memory = Memory {
            registers: base.cast(),
            length,
            heap_start: base.wrapping_add(HEAP_OFFSET).cast(),
            trail_start: base.wrapping_add(HEAP_OFFSET + 2 * area).cast(),
            // Backtracking reads a few cells past a choice point without looking at its size.
            stack_start: base.wrapping_add(length - 64).cast(),
            capacity: area / 2,
        };
        (memory.h, memory.hb, memory.tr) = (memory.heap_start, memory.heap_start, memory.trail_start);
        memory
    }

    #[inline(always)]
    pub fn base(&self) -> *mut u8 {
        self.registers.cast()
    }

    /// The slot of the entry table for the predicate with this index.
    #[inline(always)]
    pub fn entry(&mut self, index: usize) -> &mut Code {
        debug_assert!(index < MAX_PREDICATES);
        // SAFETY: the table has a slot for every predicate.
        unsafe { &mut *self.base().add(ENTRIES_OFFSET).cast::<Code>().add(index) }
    }

    /// The lowest address of the stack that is in use.
    #[inline(always)]
    pub fn stack_top(&self) -> *mut u64 {
        self.e.cast::<u64>().min(self.b.cast())
    }

    pub fn heap_bytes(&self) -> usize {
        self.h as usize - self.heap_start as usize
    }

    pub fn trail_bytes(&self) -> usize {
        self.tr as usize - self.trail_start as usize
    }

    pub fn stack_bytes(&self) -> usize {
        self.stack_start as usize - self.stack_top() as usize
    }

    /// Gives `advice` for the whole pages between two addresses of the mapping.
    pub fn advise(&mut self, from: usize, to: usize, advice: libc::c_int) {
        let (from, to) = (from.next_multiple_of(4096), to & !4095);
        if from < to {
            // SAFETY: the range is inside the mapping, and callers discard only what is not in use.
            unsafe { libc::madvise(from as *mut libc::c_void, to - from, advice) };
        }
    }
}

impl Deref for Memory {
    type Target = Registers;

    #[inline(always)]
    fn deref(&self) -> &Registers {
        // SAFETY: the mapping starts with the registers, for which all zeros are valid.
        unsafe { &*self.registers }
    }
}

impl DerefMut for Memory {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Registers {
        // SAFETY: as above.
        unsafe { &mut *self.registers }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and its terms die with the machine.
        unsafe { libc::munmap(self.registers.cast(), self.length) };
    }
}
