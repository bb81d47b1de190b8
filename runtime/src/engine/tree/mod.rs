//! The and-or tree manager.
//!
//! An and-box is a list of suspended [`Node`]s in the order of the program's text. An or-box is one of those
//! nodes, and when it has been opened it holds an and-box for each alternative. A goal that is reduced
//! leaves its dead node behind, as the place after which its own suspensions go.
//!
//! One *task* runs at a time: a list of goals, at a place in a box. The *frontier* is the task at the right
//! end of the root, which goes on into the continuation until it meets a barrier. The others come from
//! nodes that bindings have woken. When none is left, the leftmost node is split.
//!
//! The tree lives on the heap and every change to it is trailed, so a choice point is a lazy copy of it.

mod ahead;
mod attempt;
mod components;
mod control;
mod fence;
mod glance;
mod guard;
mod leaves;
mod policy;
mod reduce;
mod rules;
mod view;
mod wake;

use super::Step;
use super::state::Slot;
use super::watch::{Node, Reason};
use crate::memory::Choice;
use crate::program::PredId;
use crate::{Machine, Term};

const NONE: Node = Node(Term::NIL);

/// What the tree manager does next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    /// Reduce a call on the argument registers.
    Call(PredId),
    /// Take the task's next goal.
    Next,
    /// Take the next task.
    Done,
    /// The task's box has failed.
    Fail,
    /// Go back to sequential execution, with the step in [`Tree::exit`].
    Leave,
}

struct Task {
    /// Its and-box.
    home: Node,
    /// The node after which it suspends goals.
    at: Node,
    /// The flags that its nodes inherit.
    flags: u64,
    is_frontier: bool,
    /// Whether nothing is suspended on its left.
    leads: bool,
    /// Whether its goals may be sensitive.
    is_fence: bool,
    /// The work at which it ends, in a nested box.
    deadline: u64,
    /// The work at which it began, or last suspended a goal.
    steady_since: u64,
}

/// The frontier, while it is not running.
struct Frontier {
    goals: Term,
    /// A node at or before the end of the root, or `NONE` once the frontier has met its barrier.
    at: Node,
    flags: u64,
}

pub struct Tree {
    /// The start of the root and-box, or `NONE` during sequential execution.
    root: Node,
    task: Task,
    frontier: Frontier,
    /// The list of nodes that have been woken.
    queue: Term,
    /// A variable above this is seen by no node but those in `recent`.
    young: *mut Term,
    recent: Vec<Node>,
    /// The node that was last found to see a variable, or the fence that guards it.
    blocker: Node,
    /// The steps that the manager has taken in the machine's life.
    work: u64,
    /// The work at which running ahead must be justified, and how much was last allowed.
    deadline: u64,
    allowance: u64,
    /// How many determinate steps in a row make a native attempt worth while.
    patience: u64,
    has_split: bool,
    /// For an observer: whether the guard being decided has passed over an alternative.
    skipped_in_guard: bool,
    /// Whether the last glance found two bound terms that its clause says are equal, and that may be.
    has_found_key: bool,
    /// Every choice point above this is a split of this tree with no answer under it yet.
    floor: *mut Choice,
    exit: Option<Step>,
    attempt: Option<attempt::Attempt>,
    policy: policy::Policy,
    leaves: leaves::Leaves,
    buffers: Buffers,
}

#[derive(Default)]
struct Buffers {
    variables: Vec<Term>,
    runs: Vec<&'static [Term]>,
}

impl Task {
    fn new(home: Node, at: Node, work: u64) -> Task {
        Task {
            home,
            at,
            flags: 0,
            is_frontier: false,
            leads: false,
            is_fence: true,
            deadline: u64::MAX,
            steady_since: work,
        }
    }
}

impl Default for Tree {
    fn default() -> Tree {
        Tree {
            root: NONE,
            task: Task::new(NONE, NONE, 0),
            frontier: Frontier { goals: Term::NIL, at: NONE, flags: 0 },
            queue: Term::NIL,
            young: std::ptr::null_mut(),
            recent: Vec::new(),
            blocker: NONE,
            work: 0,
            deadline: 0,
            allowance: 0,
            patience: 0,
            has_split: false,
            skipped_in_guard: false,
            has_found_key: false,
            floor: std::ptr::null_mut(),
            exit: None,
            attempt: None,
            policy: policy::Policy::default(),
            leaves: leaves::Leaves::default(),
            buffers: Buffers::default(),
        }
    }
}

impl Tree {
    pub fn visit_roots(&mut self, visit: impl FnMut(*mut Term)) {
        let (task, frontier) = (&mut self.task, &mut self.frontier);
        [
            &mut self.root.0,
            &mut task.home.0,
            &mut task.at.0,
            &mut frontier.at.0,
            &mut frontier.goals,
            &mut self.queue,
        ]
        .map(std::ptr::from_mut)
        .into_iter()
        .for_each(visit);
    }

    fn is_nested(&self) -> bool {
        self.task.home != self.root
    }

    /// The live nodes on the left of the task, which must be in the root.
    fn left(&self) -> impl Iterator<Item = Node> + use<> {
        let (at, start) = (self.task.at, (!self.task.leads).then_some(self.root));
        let nodes = std::iter::successors(start, move |&node| if node == at { None } else { node.next() });
        nodes.skip(1).filter(|node| node.is_live())
    }
}

impl Node {
    /// The live nodes of the and-box that this one starts.
    fn members(self) -> impl Iterator<Item = Node> {
        std::iter::successors(self.next(), |node| node.next()).filter(|node| node.is_live())
    }

    /// The live and-boxes of an or-box that has been opened.
    fn boxes(self) -> impl Iterator<Item = Node> {
        Node::listed(self.extra()).filter(|alternative| alternative.is_live())
    }

    /// The first clause of an or-box that has not been opened.
    #[inline(always)]
    fn position(self) -> crate::database::Position {
        let mut extra = self.extra();
        while let Some((_, rest)) = extra.as_cons() {
            extra = rest;
        }
        extra.int_value()
    }

    /// The last node of its and-box.
    fn last(self) -> Node {
        std::iter::successors(Some(self), |node| node.next()).last().unwrap_or(self)
    }

    /// The terms through which it could see or bind a variable.
    fn terms(self) -> &'static [Term] {
        if self.reason() == Reason::Ready { &self.0.arguments()[Node::EXTRA - 1..] } else { self.arguments() }
    }
}

impl Machine {
    /// Starts a tree whose frontier is the current call and its continuation.
    fn grow_tree(&mut self, id: PredId) -> Step {
        let root = self.new_box(Term::int(0), &self.new_leaves(), 0);
        self.open_account(root, id);
        self.enter_tree(root);
        let tree = &mut self.engine.tree;
        (tree.has_split, tree.frontier.at, tree.task.is_frontier, tree.task.leads) =
            (false, root, true, true);
        self.run_tree(Flow::Call(id))
    }

    fn new_box(&mut self, home: Term, arguments: &[Term], flags: u64) -> Node {
        let start = self.new_node(self.engine.known.settle, arguments, Reason::Start, flags);
        self.engine.counters.suspensions -= 1;
        self.r.overwrite(start.0, Node::HOME, home);
        start
    }

    fn enter_tree(&mut self, root: Node) {
        self.check_assumed_facts();
        let tree = &mut self.engine.tree;
        (tree.root, tree.floor, tree.has_split, tree.patience) = (root, self.r.b, true, attempt::PATIENCE);
        self.load_account();
        self.load_leaves();
        self.start_task(root, root, 0);
        self.renew_budget();
    }

    fn run_tree(&mut self, mut flow: Flow) -> Step {
        loop {
            flow = match flow {
                Flow::Call(id) => self.reduce(id),
                Flow::Next => self.next_goal(),
                Flow::Done => self.next_task(),
                Flow::Fail => self.false_in_and(),
                Flow::Leave => return self.engine.tree.exit.take().unwrap_or(Step::Fail),
            }
        }
    }

    /// Goes back to sequential execution. `step` is called once the tree has been put away.
    fn leave_tree(&mut self, step: impl FnOnce(&mut Machine) -> Step) -> Flow {
        self.save_account();
        self.save_leaves();
        let tree = &mut self.engine.tree;
        (tree.root, tree.task, tree.queue) = (NONE, Task::new(NONE, NONE, 0), Term::NIL);
        tree.frontier = Frontier { goals: Term::NIL, at: NONE, flags: 0 };
        self.engine.scanned = self.r.tr;
        self.engine.tree.exit = Some(step(self));
        Flow::Leave
    }

    #[inline]
    fn start_task(&mut self, home: Node, at: Node, flags: u64) {
        let tree = &mut self.engine.tree;
        tree.task = Task { flags, ..Task::new(home, at, tree.work) };
        if tree.is_nested() {
            tree.task.deadline = tree.work + control::NESTED_BUDGET;
        }
        self.forget_young();
    }

    /// A call has more than one clause left, and the fuel has run out. `None` lets it split.
    pub(super) fn offer_choice(&mut self, id: PredId) -> Option<Step> {
        match self.check_interrupt().and_then(|()| self.should_delay(id)) {
            Ok(delays) => delays.then(|| self.grow_tree(id)),
            Err(exception) => Some(Step::Throw(exception)),
        }
    }

    /// `'$await'/2` has found its variable unbound.
    pub(super) fn await_in_tree(&mut self, id: PredId) -> Step {
        if self.can_delay(id) {
            return self.grow_tree(id);
        }
        self.r.args[0] = self.r.args[1];
        Step::Call(self.engine.known.call)
    }

    /// `'$resume'/2`: the leftmost goal, which ran depth first, has an answer.
    pub(super) fn resume_tree(&mut self) -> Step {
        let [root, watched] = self.arguments();
        if self.engine.caller != self.engine.known.resume {
            let error = self.type_error("tree", root);
            return Step::Throw(self.with_context(error, self.engine.known.resume));
        }
        self.add_to(Slot::Ahead, -1);
        if root.is_nil() {
            return Step::Proceed;
        }
        self.flush_goals();
        self.enter_tree(Node(root));
        let flow = if self.wake_after_absence(watched) { Flow::Done } else { Flow::Fail };
        self.run_tree(flow)
    }

    /// Backtracking has come to a split from outside the tree.
    pub(super) fn retry_tree(&mut self) -> Step {
        let split = rules::Split::pop(self);
        self.enter_tree(split.root);
        let flow = self.take_other_half(split);
        self.run_tree(flow)
    }
}
