//! Suspended goals, and the variables that they are hung on.
//!
//! A suspended goal is a [`Node`] on the heap. To hang one on a variable, the variable is bound to a
//! *watched* one: four cells that hold the variable, a marker, the list of nodes, and the variable that it
//! replaced. Binding code need not know: it trails the binding, and the engine finds it on the trail.
//! Every change to a node is trailed too, so backtracking restores the tree.

use super::stack::{pack_call, unpack_call};
use crate::program::PredId;
use crate::term::tag;
use crate::{Machine, Term, atom};

pub const WATCHERS: usize = 2;
const ORIGIN: usize = 3;
pub const WATCHED_CELLS: usize = 4;

/// Why a goal is suspended.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reason {
    /// A formula lacks an input.
    Formula,
    /// Another pure built-in lacks an input.
    Input,
    /// `freeze/2` or `when/2`.
    Frozen,
    /// An or-box whose alternatives have not been opened.
    Choice,
    /// An or-box whose alternatives are and-boxes.
    Boxes,
    /// A sensitive goal or a guard cannot be decided yet.
    Undecided,
    /// An external binding, which its box may not make yet.
    Binding,
    /// The goal raised an error, or reads the database: it runs when it is leftmost.
    Held,
    /// Goals that are ready to run, but have not had the budget.
    Ready,
    /// `wait_while_var/1` or `skip_while_var/1`.
    Annotated,
    /// Not a goal: the start of a box's list of nodes.
    Start,
}

impl Reason {
    const ALL: [Reason; 16] = {
        use Reason::*;
        [
            Formula, Input, Frozen, Choice, Boxes, Undecided, Binding, Held, Ready, Annotated, Start, Start,
            Start, Start, Start, Start,
        ]
    };
}

/// `'$node'(State, Next, Info, Home, Extra, Arguments...)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node(pub Term);

impl Node {
    /// An unbound variable while the node is live.
    pub const STATE: usize = 1;
    /// The next node of its and-box, or `[]`.
    pub const NEXT: usize = 2;
    /// The call, the reason and the flags.
    const INFO: usize = 3;
    /// Its and-box, or `[]` for a passive goal.
    pub const HOME: usize = 4;
    /// What its reason calls for: a clause position, and-boxes, goals or a linear form. The nodes that
    /// a fence holds up come before that, as in a list.
    pub const EXTRA: usize = 5;

    const REASON_SHIFT: u32 = 44;
    /// Goals on its right may not bind what it or the goals on its left can see.
    pub const FENCE: u64 = 1 << 48;
    /// There may be a fence on its left.
    pub const FENCED: u64 = 1 << 49;
    /// The output of its formula is seen by nothing on its left.
    pub const PRIVATE: u64 = 1 << 50;
    /// It has been leftmost before, and could not go on.
    pub const TRIED: u64 = 1 << 51;
    const COMPONENT_SHIFT: u32 = 52;
    /// The set of independent goals that it belongs to. Zero is for one that may depend on any.
    pub const COMPONENT: u64 = 0xff << Node::COMPONENT_SHIFT;
    /// Its predicate and that of its caller.
    pub const CALL: u64 = (1 << Node::REASON_SHIFT) - 1;

    pub const fn info_of(call: u64, reason: Reason) -> u64 {
        call | (reason as u64) << Node::REASON_SHIFT
    }

    #[inline(always)]
    pub fn info(self) -> u64 {
        self.0.cell(Node::INFO).int_value() as u64
    }

    #[inline(always)]
    pub fn is_live(self) -> bool {
        self.0.cell(Node::STATE).tag() == tag::REF
    }

    #[inline(always)]
    pub fn predicate(self) -> PredId {
        unpack_call(self.info()).0
    }

    #[inline(always)]
    pub fn caller(self) -> PredId {
        unpack_call(self.info()).1
    }

    #[inline(always)]
    pub fn reason(self) -> Reason {
        Reason::ALL[(self.info() >> Node::REASON_SHIFT & 15) as usize]
    }

    #[inline(always)]
    pub fn has(self, flag: u64) -> bool {
        self.info() & flag != 0
    }

    #[inline(always)]
    pub fn inherited(self) -> u64 {
        self.info() & (Node::FENCED | Node::COMPONENT)
    }

    /// Components that get the same flag are taken for one.
    pub const fn in_component(number: usize) -> u64 {
        (number as u64 % 0xff + 1) << Node::COMPONENT_SHIFT
    }

    #[inline(always)]
    pub fn next(self) -> Option<Node> {
        Some(self.0.cell(Node::NEXT)).filter(|&next| next != Term::NIL).map(Node)
    }

    #[inline(always)]
    pub fn home(self) -> Term {
        self.0.cell(Node::HOME)
    }

    #[inline(always)]
    pub fn is_passive(self) -> bool {
        self.home() == Term::NIL
    }

    #[inline(always)]
    pub fn extra(self) -> Term {
        self.0.cell(Node::EXTRA)
    }

    #[inline(always)]
    pub fn arguments(self) -> &'static [Term] {
        // SAFETY: a node is a structure with this many cells before its arguments.
        unsafe {
            std::slice::from_raw_parts(
                self.0.address().add(Node::EXTRA + 1),
                self.0.cell(0).arity() - Node::EXTRA,
            )
        }
    }

    /// The nodes of a list of them.
    #[inline(always)]
    pub fn listed(mut list: Term) -> impl Iterator<Item = Node> {
        std::iter::from_fn(move || {
            let cell = Some(list).filter(|cell| cell.tag() == tag::LIST)?;
            list = cell.cell(1);
            Some(Node(cell.cell(0)))
        })
    }

    /// The nodes that are hung on a watched variable, newest first. Some may have run already.
    #[inline(always)]
    pub fn watching(var: Term) -> impl Iterator<Item = Node> {
        Node::listed(var.cell(WATCHERS))
    }
}

/// How two terms stand to each other, whatever is bound later.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Identical,
    /// They do not unify.
    Distinct,
    /// It depends on the variables that are now in `awaited`.
    Open,
}

impl Machine {
    /// A passive node for a call from the current caller. It is not hung on anything yet.
    #[inline(always)]
    pub(crate) fn new_node(
        &mut self,
        predicate: PredId,
        arguments: &[Term],
        reason: Reason,
        flags: u64,
    ) -> Node {
        let info = Node::info_of(pack_call(predicate, self.engine.caller), reason) | flags;
        let functor = Term::functor(atom::NODE, Node::EXTRA + arguments.len());
        let state = Term::pointer(self.r.h.wrapping_add(Node::STATE), tag::REF);
        let node =
            self.r.push_cells(&[functor, state, Term::NIL, Term::int(info as i64), Term::NIL, Term::NIL]);
        for (cell, argument) in self.r.allocate(arguments.len()).iter_mut().zip(arguments) {
            *cell = argument.deref();
        }
        self.engine.counters.suspensions += 1;
        Node(Term::pointer(node, tag::STRUCT))
    }

    /// Marks a node as done.
    #[inline(always)]
    pub(crate) fn retire(&mut self, node: Node) {
        self.r.bind(node.0.cell(Node::STATE), Term::NIL);
    }

    pub(crate) fn set_info(&mut self, node: Node, info: u64) {
        self.r.assign(node.0, Node::INFO, Term::int(info as i64));
    }

    /// Hangs a node on an unbound variable.
    #[inline(always)]
    pub(crate) fn watch(&mut self, var: Term, node: Node) {
        let var = var.deref();
        if var.tag() != tag::REF {
            return;
        }
        if var.is_watched(self.r.h) {
            if Node::watching(var).next() != Some(node) {
                let watchers = self.cons(node.0, var.cell(WATCHERS));
                self.r.assign(var, WATCHERS, watchers);
            }
        } else {
            let watchers = self.cons(node.0, Term::NIL);
            let watched = Term::pointer(self.r.h, tag::REF);
            self.r.push_cells(&[watched, Term::WATCHED, watchers, var]);
            // This is no binding to the engine, so it is trailed as a change of value.
            self.r.assign(var, 0, watched);
        }
        self.r.hb = self.r.h;
    }

    /// Hangs a node on the variables in `awaited`.
    #[inline]
    pub(crate) fn watch_awaited(&mut self, node: Node) {
        for index in 0..self.engine.awaited.len() {
            self.watch(self.engine.awaited[index], node);
        }
    }

    /// A number for an unbound variable, which names it in output and gives the standard order.
    pub fn variable_id(&self, var: Term) -> usize {
        (self.origin(var).address() as usize).wrapping_sub(self.r.heap_start as usize) / 8
    }

    /// The cell whose address gives a variable's age.
    #[inline(always)]
    pub(crate) fn origin(&self, var: Term) -> Term {
        if var.is_watched(self.r.h) { var.cell(ORIGIN) } else { var }
    }

    /// Adds to `awaited` what was bound since `mark` and is older than `age`, and what it was aliased to.
    #[inline]
    pub(crate) fn await_bound(&mut self, mark: *mut u64, age: *mut Term) {
        let awaited = &mut self.engine.awaited;
        self.r.visit_bound(mark, |var| {
            if var.address() < age {
                awaited.push(var);
                awaited.extend(
                    Some(var.deref()).filter(|value| value.tag() == tag::REF && value.address() < age),
                );
            }
        });
    }

    #[inline]
    pub(crate) fn likeness(&mut self, left: Term, right: Term) -> Likeness {
        self.undoing(|m| {
            let mark = m.r.tr;
            if !m.unify(left, right) {
                return Likeness::Distinct;
            }
            m.await_bound(mark, m.r.h);
            if m.r.tr == mark { Likeness::Identical } else { Likeness::Open }
        })
    }
}
