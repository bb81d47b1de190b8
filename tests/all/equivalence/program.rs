//! Generated programs: their form, their text, and the proof that they end.
//!
//! Every argument has a [`Mode`], and every variable a [`Type`] that its name shows. A program is *sound* if
//! depth-first execution finds each input bound. Recursion descends on an input, so a sound program ends.

use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    /// An integer from 0 to 3.
    Small,
    Integer,
    /// A list of at most three small integers.
    Smalls,
    /// A list of at most three terms.
    Short,
    /// A list of any length.
    List,
    /// Any term, bound or not.
    Any,
}

impl Type {
    const LETTERS: [(Type, char); 6] = [
        (Type::Small, 'N'),
        (Type::Integer, 'I'),
        (Type::Smalls, 'S'),
        (Type::Short, 'P'),
        (Type::List, 'L'),
        (Type::Any, 'X'),
    ];

    pub fn letter(self) -> char {
        Type::LETTERS[self as usize].1
    }

    pub fn includes(self, other: Type) -> bool {
        use Type::*;
        self == other
            || matches!((self, other), (Any, _) | (Integer, Small) | (Short | List, Smalls) | (List, Short))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Of this type at the call: `+N`.
    In(Type),
    /// Of this type on success: `-N`.
    Out(Type),
    /// An integer expression: `E`.
    Expression,
    /// A variable that nothing before it mentions: `=`.
    Fresh,
    /// No promise either way: `X`.
    Any,
}

impl Mode {
    pub fn parse(hole: &str) -> Option<Mode> {
        let kind = Type::LETTERS.iter().find(|(_, letter)| hole.ends_with(*letter)).map(|&(kind, _)| kind);
        match hole.chars().next()? {
            '+' => kind.map(Mode::In),
            '-' => kind.map(Mode::Out),
            'E' => Some(Mode::Expression),
            '=' => Some(Mode::Fresh),
            'X' => Some(Mode::Any),
            _ => None,
        }
    }

    pub fn hole(self) -> String {
        match self {
            Mode::In(kind) => format!("{{+{}}}", kind.letter()),
            Mode::Out(kind) => format!("{{-{}}}", kind.letter()),
            Mode::Expression => "{E}".into(),
            Mode::Fresh => "{=}".into(),
            Mode::Any => "{X}".into(),
        }
    }
}

pub type Variable = (Type, usize);

/// The variables that depth-first execution has certainly bound to values of their types.
pub type Bound = BTreeSet<Variable>;

#[derive(Clone, PartialEq)]
pub enum Term {
    Variable(Variable),
    /// A text, with `{}` for each subterm.
    Form(&'static str, Vec<Term>),
}

impl Term {
    fn typed_variables(&self) -> Vec<Variable> {
        match self {
            Term::Variable((Type::Any, _)) => Vec::new(),
            Term::Variable(variable) => vec![*variable],
            Term::Form(_, terms) => terms.iter().flat_map(Term::typed_variables).collect(),
        }
    }

    fn text(&self) -> String {
        match self {
            Term::Variable((kind, number)) => format!("{}{number}", kind.letter()),
            Term::Form(form, terms) => {
                let mut terms = terms.iter();
                fill(form, |_| terms.next().expect("a term for each hole").text())
            }
        }
    }
}

/// The text with each `{HOLE}` replaced.
pub fn fill(template: &str, mut filling: impl FnMut(&str) -> String) -> String {
    let pieces = template.split(['{', '}']).enumerate();
    pieces.map(|(index, piece)| if index % 2 == 0 { piece.to_string() } else { filling(piece) }).collect()
}

pub type Body = Vec<Goal>;

#[derive(Clone)]
pub struct Goal {
    /// Its text. A hole is the mode of the next argument, the number of an earlier argument, `:` for the
    /// next part, or `name` for the callee.
    pub template: Rc<str>,
    pub arguments: Vec<(Mode, Term)>,
    /// The bodies inside a control construct.
    pub parts: Vec<Body>,
    /// The sequences of parts that execution may pass through.
    pub paths: &'static [&'static [usize]],
    /// The most answers that it has, given enough from its parts and its callee.
    pub answers: f64,
    /// A predicate of the program, and how many calls of it in a row the goal may make.
    pub callee: Option<(usize, i32)>,
}

#[derive(Clone)]
pub struct Clause {
    pub head: Vec<(Mode, Term)>,
    pub body: Body,
}

#[derive(Clone, Default)]
pub struct Program {
    pub seed: u64,
    /// Each calls only itself and those before it.
    pub predicates: Vec<Vec<Clause>>,
    pub queries: Vec<Clause>,
}

/// Whether the arguments whose mode is `needed` have their variables bound.
fn supplied(arguments: &[(Mode, Term)], needed: fn(Mode) -> bool, bound: &Bound) -> bool {
    let terms = arguments.iter().filter(|(mode, _)| needed(*mode));
    terms.flat_map(|(_, term)| term.typed_variables()).all(|variable| bound.contains(&variable))
}

/// Adds the variables of the arguments whose mode is `given`.
pub fn bind(arguments: &[(Mode, Term)], given: fn(Mode) -> bool, bound: &mut Bound) {
    let terms = arguments.iter().filter(|(mode, _)| given(*mode));
    bound.extend(terms.flat_map(|(_, term)| term.typed_variables()));
}

pub fn is_input(mode: Mode) -> bool {
    matches!(mode, Mode::In(_) | Mode::Expression)
}

pub fn is_output(mode: Mode) -> bool {
    matches!(mode, Mode::Out(_))
}

/// What is bound after the goals, or `None` if one of them may lack an input.
pub fn bound_after(goals: &[Goal], before: &Bound) -> Option<Bound> {
    goals.iter().try_fold(before.clone(), |bound, goal| {
        supplied(&goal.arguments, is_input, &bound).then_some(())?;
        let along = |path: &&[usize]| {
            path.iter().try_fold(bound.clone(), |bound, &part| bound_after(&goal.parts[part], &bound))
        };
        let ends = goal.paths.iter().map(along).collect::<Option<Vec<Bound>>>()?;
        let mut after = ends.into_iter().reduce(|left, right| &left & &right)?;
        bind(&goal.arguments, is_output, &mut after);
        Some(after)
    })
}

/// Upper bounds on what running something to exhaustion takes.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub answers: f64,
    pub steps: f64,
}

impl Cost {
    const STEP: Cost = Cost { answers: 1.0, steps: 1.0 };

    fn then(self, next: Cost) -> Cost {
        Cost { answers: self.answers * next.answers, steps: self.steps + self.answers * next.steps }
    }

    fn or(self, other: Cost) -> Cost {
        Cost { answers: self.answers + other.answers, steps: self.steps + other.steps }
    }

    /// `known` has the cost of each predicate that the clauses call.
    pub fn of_clauses(clauses: &[Clause], known: &[Cost]) -> Cost {
        clauses.iter().map(|clause| Cost::of_goals(&clause.body, known)).fold(Cost::default(), Cost::or)
    }

    fn of_goals(goals: &[Goal], known: &[Cost]) -> Cost {
        let of_goal = |goal: &Goal| {
            if let Some((callee, calls)) = goal.callee {
                let cost = (0..calls).fold(Cost::STEP, |cost, _| cost.then(known[callee]));
                return Cost { answers: cost.answers.clamp(1.0, goal.answers), ..cost };
            }
            if goal.parts.is_empty() {
                return Cost { answers: goal.answers, steps: goal.answers };
            }
            let along = |path: &&[usize]| {
                path.iter().map(|&part| Cost::of_goals(&goal.parts[part], known)).fold(Cost::STEP, Cost::then)
            };
            let cost = goal.paths.iter().map(along).fold(Cost::default(), Cost::or);
            Cost { answers: cost.answers.min(goal.answers), ..cost }
        };
        goals.iter().map(of_goal).fold(Cost::STEP, Cost::then)
    }
}

impl Clause {
    fn is_sound(&self) -> bool {
        let mut bound = Bound::new();
        bind(&self.head, is_input, &mut bound);
        bound_after(&self.body, &bound).is_some_and(|bound| supplied(&self.head, is_output, &bound))
    }
}

fn callees(body: &Body) -> Vec<usize> {
    let of_goal = |goal: &Goal| {
        let own = goal.callee.map(|(callee, _)| callee);
        goal.parts.iter().flat_map(callees).chain(own).collect::<Vec<_>>()
    };
    body.iter().flat_map(of_goal).collect()
}

impl Program {
    /// The predicates that the queries may reach.
    pub fn reached(&self) -> BTreeSet<usize> {
        let mut reached: BTreeSet<usize> =
            self.queries.iter().flat_map(|query| callees(&query.body)).collect();
        for (index, clauses) in self.predicates.iter().enumerate().rev() {
            if reached.contains(&index) {
                reached.extend(clauses.iter().flat_map(|clause| callees(&clause.body)));
            }
        }
        reached
    }

    pub fn is_sound(&self) -> bool {
        let is_defined = |index: usize| !self.predicates[index].is_empty();
        !self.queries.is_empty()
            && self.reached().into_iter().all(is_defined)
            && self.predicates.iter().flatten().chain(&self.queries).all(Clause::is_sound)
    }

    /// Its clauses. The names of its predicates end in `suffix`, so that many programs can share a file.
    pub fn text(&self, suffix: &str) -> String {
        let mut text = String::new();
        for index in self.reached() {
            for clause in &self.predicates[index] {
                text += &clause_text(&format!("p{index}{suffix}"), clause, suffix);
            }
        }
        for (index, query) in self.queries.iter().enumerate() {
            text += &clause_text(&format!("q{index}{suffix}"), query, suffix);
        }
        text
    }

    /// The `query/1` facts that the driver runs.
    pub fn query_facts(&self, suffix: &str) -> String {
        let fact = |(index, query): (usize, &Clause)| {
            format!(
                "query({}).\n",
                compound(&format!("q{index}{suffix}"), vec!["_".into(); query.head.len()])
            )
        };
        self.queries.iter().enumerate().map(fact).collect()
    }
}

pub fn compound(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

fn body_text(body: &Body, suffix: &str) -> String {
    let goal_text = |goal: &Goal| {
        let (mut arguments, mut parts) = (goal.arguments.iter(), goal.parts.iter());
        fill(&goal.template, |hole| match (hole, hole.parse::<usize>()) {
            (":", _) => body_text(parts.next().expect("a body for each part"), suffix),
            ("name", _) => format!("p{}{suffix}", goal.callee.expect("a callee").0),
            (_, Ok(earlier)) => goal.arguments[earlier].1.text(),
            _ => arguments.next().expect("a term for each mode").1.text(),
        })
    };
    if body.is_empty() { "true".into() } else { body.iter().map(goal_text).collect::<Vec<_>>().join(", ") }
}

fn clause_text(name: &str, clause: &Clause, suffix: &str) -> String {
    let mut text = compound(name, clause.head.iter().map(|(_, term)| term.text()).collect());
    if !clause.body.is_empty() {
        text = format!("{text} :- {}", body_text(&clause.body, suffix));
    }
    without_singletons(&format!("{text}.\n"))
}

fn without_singletons(clause: &str) -> String {
    let ends_word = |c: char| !c.is_alphanumeric() && c != '_';
    let variables: Vec<&str> =
        clause.split(ends_word).filter(|word| word.starts_with(char::is_uppercase)).collect();
    let pieces = clause.split_inclusive(ends_word).flat_map(|piece| {
        let (word, rest) = piece.split_at(piece.trim_end_matches(ends_word).len());
        [if variables.iter().filter(|&&other| other == word).count() == 1 { "_" } else { word }, rest]
    });
    pieces.collect()
}
