//! Native code as the engine sees it: entries, sites, constants and services.

pub(super) mod closures;
mod formulas;
mod services;
pub mod stubs;

use super::Step;
use super::stack::GoalRecord;
pub use super::stack::pack_call;
use crate::memory::{CONSTANTS_OFFSET, Code, HEAP_OFFSET};
use crate::program::PredId;
use crate::program::derived::{Operation, Tier};
use crate::term::Stored;
use crate::{Machine, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The runtime's routines, in the order of [`Registers::services`](crate::memory::Registers::services).
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Service {
    Fail,
    Call,
    Closure,
    Poll,
    Offer,
    Interpret,
    Clauses,
    Unify,
    Compare,
    Solve,
}

/// What [`Service::Solve`] gives for a goal that fails.
pub const FAILED: Term = Term::UNSET;
/// What it gives for a goal that lacks an input, if the subject has the bit [`MAY_WAIT`].
pub const WAITS: Term = Term::WATCHED;
pub const MAY_WAIT: u64 = 1 << 44;

/// How generated code inside the tree has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ahead {
    Succeeded,
    Failed,
    /// The call in `subject` is next.
    Calls,
    /// The rest of the clause at the site in `subject` is next.
    Left,
}

/// Set in the number of a predicate in [`NativeTables`] if the code is for use inside the tree.
pub const AHEAD: u32 = 1 << 31;

/// Makes native code when a predicate is first called.
pub trait Compiler {
    /// Compiles the predicate and links it, unless it is better run as data.
    fn compile(&mut self, machine: &mut Machine, predicate: PredId);

    /// Compiles and links the code that reduces the predicate inside the tree, or that evaluates a formula, if it is worth having.
    fn compile_ahead(&mut self, machine: &mut Machine, predicate: PredId);
}

/// What an executable's object file holds for the engine. `entries` pairs of a predicate and its code
/// follow, and then `continuations` pairs of a site and its code.
#[repr(C)]
pub struct NativeTables {
    entries: usize,
    continuations: usize,
}

#[derive(Default)]
pub struct Linked {
    compiler: Option<Box<dyn Compiler>>,
    /// The site of each continuation.
    sites: FxHashMap<Code, u32>,
    /// An executable's code for use inside the tree.
    ahead: FxHashMap<PredId, Code>,
    /// By the index of the formula.
    formulas: Vec<formulas::Compiled>,
    /// How many bytes of the constants area are in use.
    constants: usize,
}

impl Machine {
    pub(super) fn install_services(&mut self) {
        use stubs::*;
        let services = [fail, call, closure, poll, offer, interpret, clauses, unify, compare, solve];
        for (slot, service) in self.r.services.iter_mut().zip(services) {
            *slot = service as Code;
        }
    }

    pub(crate) fn reset_entry(&mut self, predicate: PredId) {
        *self.r.entry(predicate.0 as usize) = stubs::call as Code;
    }

    pub fn set_compiler(&mut self, compiler: Box<dyn Compiler>) {
        self.engine.native.compiler = Some(compiler);
    }

    #[cold]
    pub(super) fn choose_tier(&mut self, id: PredId) {
        if !self.program[id].is_defined() {
            return;
        }
        let derived = &mut self.program[id].derived;
        (derived.tier, derived.relied_on) = (Tier::Data, true);
        // An observer sees only what the interpreter does.
        if self.engine.observer.is_none()
            && let Some(mut compiler) = self.engine.native.compiler.take()
        {
            compiler.compile(self, id);
            self.engine.native.compiler = Some(compiler);
        }
    }

    /// Makes `code` the entry of a predicate.
    ///
    /// # Safety
    /// The code must have been generated for this predicate of this program, and must outlive the machine.
    pub unsafe fn link_entry(&mut self, id: PredId, code: Code) {
        let derived = &mut self.program[id].derived;
        (derived.tier, derived.relied_on) = (Tier::Native, true);
        *self.r.entry(id.0 as usize) = code;
    }

    #[cold]
    pub(super) fn compile_ahead(&mut self, id: PredId) {
        if self.engine.observer.is_some() {
            return;
        }
        let is_current =
            self.program[id].derived.tier == Tier::Native || self.operation(id) != Operation::Clauses;
        if let Some(&code) = self.engine.native.ahead.get(&id).filter(|_| is_current) {
            // SAFETY: the code came with the predicate's entry, which is still in use.
            unsafe { self.link_ahead(id, code) };
        } else if let Some(mut compiler) = self.engine.native.compiler.take() {
            compiler.compile_ahead(self, id);
            self.engine.native.compiler = Some(compiler);
        }
    }

    /// Makes `code` reduce a predicate inside the tree, or evaluate a formula.
    ///
    /// # Safety
    /// As for [`link_entry`](Self::link_entry).
    pub unsafe fn link_ahead(&mut self, id: PredId, code: Code) {
        if let Operation::Formula(index) = self.operation(id) {
            // SAFETY: the caller says so.
            unsafe { self.link_formula(index, code) };
        } else if let Some(Some(outline)) = &mut self.program[id].derived.outline {
            outline.ahead = Some(code);
        }
    }

    /// Records that `code` is the continuation at a site.
    pub fn link_continuation(&mut self, site: u32, code: Code) {
        self.engine.native.sites.insert(code, site);
    }

    /// Connects an executable's code to the predicates, once its image has been restored.
    pub fn install_native(&mut self, tables: &'static NativeTables) {
        let constants = std::mem::take(&mut self.program.linkage.constants);
        for constant in constants {
            self.add_constant(constant);
        }
        if self.engine.observer.is_some() {
            return;
        }
        // SAFETY: the compiler lays out the pairs after the counts.
        let pairs: &[[usize; 2]] = unsafe {
            std::slice::from_raw_parts(
                std::ptr::from_ref(tables).add(1).cast(),
                tables.entries + tables.continuations,
            )
        };
        let (entries, continuations) = pairs.split_at(tables.entries);
        for &[id, code] in entries {
            if id as u32 & AHEAD != 0 {
                self.engine.native.ahead.insert(PredId(id as u32 & !AHEAD), code as Code);
                continue;
            }
            // SAFETY: the code and the image were made together.
            unsafe { self.link_entry(PredId(id as u32), code as Code) };
        }
        self.engine
            .native
            .sites
            .extend(continuations.iter().map(|&[site, code]| (code as Code, site as u32)));
    }

    /// Puts a ground compound term or a blob in the constants area. Returns the term less the registers'
    /// address, or `None` if the area is full.
    pub fn add_constant(&mut self, constant: Stored) -> Option<i64> {
        let start = CONSTANTS_OFFSET + self.engine.native.constants;
        if start + size_of_val(&*constant.cells) > HEAP_OFFSET {
            return None;
        }
        let (base, top) = (self.r.base(), self.r.h);
        self.r.h = base.wrapping_add(start).cast();
        let term = self.instantiate(constant.borrow(), constant.cells[0]);
        self.engine.native.constants = self.r.h as usize - base as usize - CONSTANTS_OFFSET;
        self.r.h = top;
        self.program.linkage.constants.push(constant);
        Some((term.0 - base as u64) as i64)
    }

    #[inline]
    pub(super) fn site_at(&self, continuation: Code) -> usize {
        self.engine.native.sites[&continuation] as usize
    }

    /// The goals that native code has left to run at a site, whose variables are among `places`.
    pub(super) fn goals_from_site(&mut self, site: usize, places: *mut Term, rest: Term) -> Term {
        let site = &self.program.linkage.sites[site];
        let (rule, goal) = (Rc::clone(&self.program.linkage.rules[site.rule as usize]), site.goal as usize);
        self.scratch.variables.clear();
        self.scratch.variables.resize(rule.term.variables as usize, Term::UNSET);
        for &(variable, place) in &site.variables {
            // SAFETY: the compiler has recorded that this place holds the variable.
            self.scratch.variables[variable as usize] = unsafe { *places.add(place as usize) };
        }
        self.goal_list(&rule, &rule.goals[goal..], rest)
    }

    /// Turns the whole continuation into goals, so that no code for an older program makes another call.
    #[cold]
    pub(super) fn lift_stale_frames(&mut self) {
        let mut goals = Vec::new();
        while self.lift_frame() {
            goals.extend(GoalRecord::all(self.engine.goals));
        }
        self.engine.goals = goals.into_iter().rev().fold(Term::NIL, |rest, goal| {
            let (predicate, caller) = goal.call();
            self.goal_record(predicate, caller, goal.arguments(), rest)
        });
        // An outer query's frames are lifted when it goes on.
        self.engine.code_is_stale = self.engine.queries.is_nested();
    }

    /// Takes steps, in native code or not, until the innermost query has an outcome.
    pub(super) fn execute(&mut self, step: Step) {
        let code = self.run(step);
        if code != stubs::exit as Code {
            let machine = std::ptr::from_mut(self);
            self.r.machine = machine;
            // SAFETY: the engine has chosen this code for the state that it left in the registers.
            unsafe { stubs::enter(self.r.base().cast(), code) };
        }
    }
}
