//! Keeping each step of a run as text.

use andor_runtime::observe::{Names, Node, Observer, Rule, Shape};
use andor_runtime::stream::STANDARD_OUTPUT;
use andor_runtime::{Machine, Term};
use serde::Serialize;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

/// A step keeps this many nodes from the start of the tree, and as many from where its rule was applied.
const MOST_NODES: usize = 120;
/// The bytes of the program's output that are kept.
const LONGEST_OUTPUT: usize = 20_000;

#[derive(Default, Serialize)]
pub struct Recording {
    /// The initial configuration, one step for each rule, and the end of the run.
    steps: Vec<Step>,
    pub is_capped: bool,
    #[serde(skip)]
    cap: usize,
    #[serde(skip)]
    first_split: u64,
    #[serde(skip)]
    output_bytes: usize,
}

#[derive(Serialize)]
struct Step {
    rule: &'static str,
    goal: String,
    meaning: String,
    /// Those made so far.
    splits: u64,
    /// Of the query's variables. An unbound one has its own name for a value.
    bindings: Vec<(String, String)>,
    /// What the program has written since the last step.
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
    tree: Vec<Shown>,
    /// Whether nodes have been left out of the tree.
    is_partial: bool,
}

#[derive(Serialize)]
struct Shown {
    depth: usize,
    shape: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bindings: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    waits_on: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_focus: bool,
}

impl Recording {
    pub fn new(cap: usize) -> Recording {
        Recording { cap, ..Recording::default() }
    }

    pub fn start(&mut self, m: &mut Machine, names: &mut Names, goal: Term) {
        self.first_split = m.splits();
        let root = Node { shape: Shape::AndBox, ..Node::default() };
        let tree = [root, Node { depth: 1, goal: Some(goal), ..Node::default() }];
        let meaning = "The run starts with one and-box, which holds the query. Step with the buttons or the arrow keys.";
        self.add(m, names, ("start", meaning), Some(goal), &tree);
    }

    /// After an answer, the tree is one and-box with nothing left in it.
    pub fn finish(&mut self, m: &mut Machine, names: &mut Names, ending: &str, has_answer: bool) {
        let root = has_answer.then(|| Node { shape: Shape::AndBox, ..Node::default() });
        self.add(m, names, ("end", &format!("The run {ending}.")), None, root.as_slice());
    }

    fn add(
        &mut self,
        m: &mut Machine,
        names: &mut Names,
        (rule, meaning): (&'static str, &str),
        goal: Option<Term>,
        tree: &[Node],
    ) {
        let goal = goal.map(|goal| names.show(m, goal, 1200)).unwrap_or_default();
        let given = names.given().to_vec();
        let bindings = given.into_iter().map(|(name, value)| (name, names.show(m, value, 699))).collect();
        let mut output = m.streams.take_captured(STANDARD_OUTPUT);
        let room = LONGEST_OUTPUT.checked_sub(self.output_bytes);
        self.output_bytes += output.len();
        if self.output_bytes > LONGEST_OUTPUT {
            output.replace_range(output.floor_char_boundary(room.unwrap_or(0)).., room.map_or("", |_| "..."));
        }
        let mut shown: Vec<Shown> = kept(tree).map(|node| show(m, names, node)).collect();
        // A goal that has left the tree has only its neighbour for a focus.
        shown.iter_mut().for_each(|node| node.is_focus &= node.goal.as_ref() == Some(&goal));
        let (splits, is_partial) = (m.splits() - self.first_split, shown.len() < tree.len());
        self.steps.push(Step {
            rule,
            goal,
            meaning: meaning.to_owned(),
            splits,
            bindings,
            output,
            tree: shown,
            is_partial,
        });
    }
}

/// The nodes near the root's start and near the focus, each with all its ancestors.
fn kept(tree: &[Node]) -> impl Iterator<Item = &Node> {
    let focus = tree.iter().position(|node| node.is_focus).unwrap_or(0);
    let mut keep = vec![false; tree.len()];
    let mut wanted_depth = 0;
    for (index, node) in tree.iter().enumerate().rev() {
        keep[index] =
            index < MOST_NODES || (focus..focus + MOST_NODES).contains(&index) || node.depth < wanted_depth;
        if keep[index] {
            wanted_depth = node.depth;
        }
    }
    tree.iter().zip(keep).filter_map(|(node, keep)| keep.then_some(node))
}

fn show(m: &mut Machine, names: &mut Names, node: &Node) -> Shown {
    let mut text = |term, priority| names.show(m, term, priority);
    Shown {
        depth: node.depth,
        shape: match node.shape {
            Shape::AndBox => "and",
            Shape::OrBox => "or",
            Shape::Goal => "goal",
        },
        goal: node.goal.map(|goal| text(goal, 1200)),
        bindings: node
            .bindings
            .iter()
            .map(|&(var, value)| format!("{} = {}", text(var, 699), text(value, 699)))
            .collect(),
        waits_on: node.waits_on.iter().map(|&variable| text(variable, 699)).collect(),
        is_focus: node.is_focus,
    }
}

fn meaning(rule: Rule) -> &'static str {
    match rule {
        Rule::Reduction => "The goal becomes an or-box, with an and-box for each clause whose head matches.",
        Rule::DeterministicReduceAndPromote => "Only one clause is left, so its body takes the goal's place.",
        Rule::Promotion => "One alternative is left, so its bindings move up and hold in the box around it.",
        Rule::Propagation => "A binding reaches the goals that wait for it, and may rule out alternatives.",
        Rule::Splitting => {
            "The leftmost choice is made: its first alternative is tried, and the rest are kept for later."
        }
        Rule::SuccessPropagation => "An alternative of this goal has nothing left to do, so it is true.",
        Rule::FailurePropagation => "An alternative has failed, so it leaves its or-box.",
        Rule::AndCompression => "The goals of the only alternative join the conjunction around it.",
        Rule::LeftmostFailure => {
            "The leftmost goal has failed, so its conjunction fails, as it would in Prolog."
        }
        Rule::FalseInAnd => "A goal has failed, so its conjunction fails without the choices on its left.",
        Rule::TrueInOr => "One alternative is true and one answer is enough, so the others are dropped.",
        Rule::EarlyPruning => {
            "The guard holds and binds nothing outside, so it prunes before the goals on its left end."
        }
        Rule::LeftmostPruning => "The guard holds and nothing on its left is undecided, so it prunes.",
        Rule::Cut => "The cut drops the alternatives on its right.",
        Rule::Commit => "The commit drops every other alternative.",
        Rule::Suspend => "The goal cannot go on yet, so it waits for a binding while other goals run.",
        Rule::Wake => "A variable that this goal waits on has been bound, so the goal is looked at again.",
    }
}

pub struct Recorder(pub Rc<RefCell<(Recording, Names)>>);

impl Observer for Recorder {
    fn wants_tree(&self) -> bool {
        true
    }

    fn applied(&mut self, m: &mut Machine, rule: Rule, goal: Term, tree: &[Node]) -> ControlFlow<()> {
        let (recording, names) = &mut *self.0.borrow_mut();
        recording.is_capped = recording.steps.len() > recording.cap;
        if recording.is_capped {
            return ControlFlow::Break(());
        }
        recording.add(m, names, (rule.name(), meaning(rule)), Some(goal), tree);
        ControlFlow::Continue(())
    }
}
