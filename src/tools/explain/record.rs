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
    /// Those made so far.
    splits: u64,
    /// Of the query's variables. An unbound one has its own name for a value.
    bindings: Vec<(String, String)>,
    /// What the program has written since the last step.
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
    tree: Vec<Shown>,
    /// How many nodes have been left out of the tree.
    omitted: usize,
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
        self.add(
            m,
            names,
            "start",
            Some(goal),
            &[root, Node { depth: 1, goal: Some(goal), ..Node::default() }],
        );
    }

    pub fn finish(&mut self, m: &mut Machine, names: &mut Names) {
        self.add(m, names, "end", None, &[]);
    }

    fn add(
        &mut self,
        m: &mut Machine,
        names: &mut Names,
        rule: &'static str,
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
        let shown: Vec<Shown> = kept(tree).map(|node| show(m, names, node)).collect();
        let (splits, omitted) = (m.splits() - self.first_split, tree.len() - shown.len());
        self.steps.push(Step { rule, goal, splits, bindings, output, tree: shown, omitted });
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
        recording.add(m, names, rule.name(), Some(goal), tree);
        ControlFlow::Continue(())
    }
}
