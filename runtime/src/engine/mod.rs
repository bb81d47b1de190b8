//! The engine: runs goals, and takes over from native code whenever that needs the runtime.
//!
//! It has two modes. While no goal is suspended, execution is *sequential*: depth first, on the machine's
//! stack, in native code where there is some and otherwise in the interpreter of [`sequential`]. When a
//! choice is delayed, the [`tree`] manager runs the rest of the conjunction under the Extended Andorra
//! Model, up to the next barrier. Both modes share the heap, the trail and the choice points.

mod bags;
mod call;
mod collect;
mod exceptions;
pub mod native;
mod passive;
mod query;
mod sequential;
mod stack;
mod state;
pub mod tree;
pub mod watch;

use crate::memory::Code;
use crate::program::PredId;
use crate::program::derived::Known;
use crate::{Atom, Exception, Machine, Outcome, Term};
pub use native::{Compiler, NativeTables};
pub use query::{Interrupter, Query, Scope};
use rustc_hash::FxHashMap;
pub use sequential::Cursor;
pub use watch::Likeness;

/// What the engine does next.
pub(crate) enum Step {
    /// Call a predicate on the argument registers.
    Call(PredId),
    /// Go on with the continuation.
    Proceed,
    Fail,
    Throw(Exception),
    /// Leave the runtime for native code.
    Jump(Code),
}

/// Switches for testing the engine.
pub struct Options {
    /// Off, goals on the right of an undecided test may bind its variables: answers then go wrong.
    pub fences: bool,
    /// Collect, and verify the tree, at every safe point.
    pub collect_always: bool,
    /// Under `auto`, give up delaying and try it again as often as possible.
    pub eager_trials: bool,
}

#[derive(Default)]
pub struct Counters {
    /// What `splits` comes to when the fuel register is zero.
    fuel_given: i64,
    /// What `calls` comes to when the steps register is zero.
    steps_given: i64,
    pub reductions: u64,
    pub suspensions: u64,
    pub wakes: u64,
    pub promotions: u64,
    pub collections: u64,
}

pub struct Engine {
    /// The bytes that [`Machine::charge`] has counted.
    pub charged_bytes: usize,
    pub options: Options,
    pub counters: Counters,
    pub known: Known,
    /// The goals to run before the continuation in the `e` and `cp` registers.
    pub(crate) goals: Term,
    /// Set by a built-in that ends in a call to this predicate.
    pub(crate) redirect: Option<PredId>,
    /// The predicate whose clause made the current call.
    pub(crate) caller: PredId,
    /// The `caller` of the goal that raised the last error.
    erring: Option<PredId>,
    /// How many state terms follow the arguments of a built-in that is being retried.
    resumed: Option<usize>,
    /// The built-in being run.
    builtin: PredId,
    /// Why native code was last left for good.
    outcome: Outcome,
    /// The variables that an undecided goal could be decided by.
    pub(crate) awaited: Vec<Term>,
    /// The trail below this has been searched for watched variables.
    scanned: *mut u64,
    /// What `call/N` has resolved, by module and functor.
    calls: FxHashMap<(Atom, Term), PredId>,
    closures: native::closures::Recent,
    /// Whether the frames on the stack belong to code for an older program.
    pub(crate) code_is_stale: bool,
    native: native::Linked,
    queries: query::Queries,
    bags: bags::Bags,
    collector: collect::Collector,
    pub(crate) tree: tree::Tree,
    pub observer: Option<Box<dyn crate::observe::Observer>>,
}

impl Default for Engine {
    fn default() -> Engine {
        let switch = |name| std::env::var_os(name).is_some_and(|value| value == "1");
        Engine {
            charged_bytes: 0,
            options: Options {
                fences: true,
                collect_always: switch("ANDOR_COLLECT_ALWAYS"),
                eager_trials: switch("ANDOR_EAGER_TRIALS"),
            },
            counters: Counters::default(),
            known: Known::default(),
            goals: Term::NIL,
            redirect: None,
            caller: PredId(0),
            erring: None,
            resumed: None,
            builtin: PredId(0),
            outcome: Ok(false),
            awaited: Vec::new(),
            scanned: std::ptr::null_mut(),
            calls: FxHashMap::default(),
            closures: Default::default(),
            code_is_stale: false,
            native: native::Linked::default(),
            queries: query::Queries::default(),
            bags: bags::Bags::default(),
            collector: collect::Collector::default(),
            tree: tree::Tree::default(),
            observer: None,
        }
    }
}

impl Machine {
    pub(crate) fn start_engine(&mut self) {
        (self.r.e, self.r.b) = (self.r.stack_start.cast(), self.r.stack_start.cast());
        self.classify_builtins();
        self.install_services();
        self.create_state();
        self.start_collector();
    }

    /// The choices made so far.
    pub fn splits(&self) -> u64 {
        (self.engine.counters.fuel_given - self.r.fuel) as u64
    }

    /// The calls to predicates with bodies made so far, in native code or not.
    pub fn calls(&self) -> u64 {
        (self.engine.counters.steps_given - self.r.steps) as u64
    }

    /// Lets this many more choices be split before one is offered to the engine.
    pub(crate) fn set_fuel(&mut self, fuel: i64) {
        self.engine.counters.fuel_given += fuel - self.r.fuel;
        self.r.fuel = fuel;
    }

    /// Lets this many more calls be made before the next poll.
    pub(crate) fn set_steps(&mut self, steps: i64) {
        self.engine.counters.steps_given += steps - self.r.steps;
        self.r.steps = steps;
    }

    /// The engine's counters by name.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        let counters = &self.engine.counters;
        vec![
            ("splits", self.splits()),
            ("calls", self.calls()),
            ("reductions", counters.reductions),
            ("suspensions", counters.suspensions),
            ("wakes", counters.wakes),
            ("promotions", counters.promotions),
            ("collections", counters.collections),
        ]
    }
}
