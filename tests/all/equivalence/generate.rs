//! Makes a sound program from a seed.

use fastrand::Rng;

use super::program::{
    Body, Bound, Clause, Cost, Goal, Mode, Program, Term, Type, Variable, bind, bound_after, compound,
    is_input,
};
use super::vocabulary::{CHOICES, CONSTRUCTS, EXPRESSIONS, FEATURES, Feature, GOALS, INTEGERS, Templates};

const QUERIES: usize = 4;
const PREDICATE_LIMIT: Cost = Cost { answers: 150.0, steps: 3_000.0 };
const QUERY_LIMIT: Cost = Cost { answers: 1_500.0, steps: 20_000.0 };

/// How many untyped variables a clause's goals share. With few, they alias often.
const SHARED_VARIABLES: usize = 4;

const LISTS: [&str; 4] = ["[]", "[{}]", "[{},{}]", "[{},{},{}]"];

struct Generator {
    random: Rng,
    features: Vec<Feature>,
    /// The modes and the cost of each predicate so far.
    signatures: Vec<Vec<Mode>>,
    costs: Vec<Cost>,
    /// The variables of the current clause.
    variables: Vec<Variable>,
}

pub fn generate(seed: u64) -> Program {
    let mut random = Rng::with_seed(seed);
    let mut features: Vec<Feature> = FEATURES
        .iter()
        .filter(|(_, share)| random.u32(0..100) < *share)
        .map(|&(feature, _)| feature)
        .collect();
    // Systems differ on whether a copy of a variable keeps its constraints.
    if features.contains(&Feature::Coroutines) {
        features.retain(|feature| !matches!(feature, Feature::Copying | Feature::Exceptions));
    }
    let mut generator =
        Generator { random, features, signatures: Vec::new(), costs: Vec::new(), variables: Vec::new() };
    let predicates = (0..generator.random.usize(2..=5)).map(|_| generator.predicate()).collect();
    Program { seed, predicates, queries: (0..QUERIES).map(|_| generator.query()).collect() }
}

fn within(cost: Cost, limit: Cost) -> bool {
    cost.answers <= limit.answers && cost.steps <= limit.steps
}

fn constant(text: &'static str) -> Term {
    Term::Form(text, Vec::new())
}

fn holes(template: &str) -> impl Iterator<Item = &str> {
    template.split(['{', '}']).skip(1).step_by(2)
}

fn plain(template: &str, arguments: Vec<(Mode, Term)>, answers: f64) -> Goal {
    Goal { template: template.into(), arguments, parts: Vec::new(), paths: &[&[]], answers, callee: None }
}

impl Generator {
    fn percent(&mut self, chance: u32) -> bool {
        self.random.u32(0..100) < chance
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(0..items.len())]
    }

    /// One of the items whose feature the program has, by weight.
    fn draw<'a, T>(&mut self, items: &'a [T], key: fn(&T) -> (Feature, u32)) -> &'a T {
        let allowed = items.iter().filter(|item| self.features.contains(&key(item).0));
        let lots: Vec<&T> =
            allowed.flat_map(|item| std::iter::repeat_n(item, key(item).1 as usize)).collect();
        self.pick(&lots)
    }

    fn start_clause(&mut self) {
        self.variables = (0..SHARED_VARIABLES).map(|number| (Type::Any, number)).collect();
    }

    fn fresh(&mut self, kind: Type) -> Term {
        let variable = (kind, self.variables.len());
        self.variables.push(variable);
        Term::Variable(variable)
    }

    /// One of the variables, most likely a late one.
    fn recent(&mut self, variables: impl Iterator<Item = Variable>) -> Option<Term> {
        let mut variables: Vec<Variable> = variables.collect();
        variables.sort_by_key(|&(_, number)| number);
        let count = Some(variables.len()).filter(|&count| count > 0)?;
        Some(Term::Variable(variables[self.random.usize(0..count).max(self.random.usize(0..count))]))
    }

    fn form(&mut self, form: &'static str, mut subterm: impl FnMut(&mut Generator) -> Term) -> Term {
        Term::Form(form, holes(form).map(|_| subterm(self)).collect())
    }

    fn small(&mut self) -> Term {
        constant(self.pick(&["0", "0", "1", "1", "2", "3"]))
    }

    /// Any term, whose typed variables are among `usable`.
    fn any(&mut self, usable: &Bound, depth: u32) -> Term {
        match self.random.u32(0..100) {
            ..15 if !usable.is_empty() => self.recent(usable.iter().copied()).expect("a variable"),
            ..68 => Term::Variable((Type::Any, self.random.usize(0..SHARED_VARIABLES))),
            68..76 => self.small(),
            76..88 if depth > 0 => {
                let form = self.pick(&["f({})", "f({})", "g({},{})", "[{}|{}]", "[{}]"]);
                self.form(form, |generator| generator.any(usable, depth - 1))
            }
            99 => constant(self.pick(&["1.5", "9223372036854775808", "[]"])),
            _ => constant(self.pick(&["a", "a", "b"])),
        }
    }

    /// A term that depth-first execution finds to be of the type.
    fn value(&mut self, kind: Type, bound: &Bound) -> Term {
        if self.percent(75)
            && let Some(variable) = self.recent(bound.iter().copied().filter(|(own, _)| kind.includes(*own)))
        {
            return variable;
        }
        let list = LISTS[self.pick(&[0, 1, 2, 2, 2, 3, 3, 3])];
        match kind {
            Type::Integer if self.percent(20) => constant(self.pick(&INTEGERS)),
            Type::Small | Type::Integer => self.small(),
            Type::Smalls if self.percent(50) => self.form(list, Generator::small),
            Type::Smalls => self.form(list, |generator| generator.value(Type::Small, bound)),
            Type::List if self.percent(50) => {
                Term::Form("[{}|{}]", vec![self.any(bound, 1), self.value(kind, bound)])
            }
            Type::Short | Type::List => self.form(list, |generator| generator.any(bound, 1)),
            Type::Any => self.any(bound, 1),
        }
    }

    /// A term to unify with a value of the type. `selective` is the chance that it is not a new variable.
    fn pattern(&mut self, kind: Type, bound: &Bound, selective: u32) -> Term {
        if !self.percent(selective) {
            return self.fresh(kind);
        }
        match (self.random.u32(0..10), kind) {
            (..2, _) => {
                let same = self.recent(bound.iter().copied().filter(|(own, _)| *own == kind));
                same.unwrap_or_else(|| self.fresh(kind))
            }
            (2..4, _) => Term::Variable((Type::Any, self.random.usize(0..SHARED_VARIABLES))),
            (_, Type::Small | Type::Integer) => self.small(),
            (4..6, _) => constant("[]"),
            _ => self.cons_pattern(kind),
        }
    }

    fn cons_pattern(&mut self, kind: Type) -> Term {
        let head = match kind {
            Type::Smalls => self.pattern(Type::Small, &Bound::new(), 15),
            _ => self.any(&Bound::new(), 1),
        };
        Term::Form("[{}|{}]", vec![head, self.fresh(kind)])
    }

    fn expression(&mut self, bound: &Bound, depth: u32) -> Term {
        if depth == 0 || self.percent(45) {
            return self.value(Type::Integer, bound);
        }
        let form = self.pick(&EXPRESSIONS);
        self.form(form, |generator| generator.expression(bound, depth - 1))
    }

    /// The arguments for a template's holes. An untyped one may mention the variables of `usable`.
    fn arguments(&mut self, template: &str, bound: &Bound, usable: &Bound) -> Vec<(Mode, Term)> {
        let mut term = |mode| match mode {
            Mode::In(kind) => self.value(kind, bound),
            Mode::Out(kind) => self.pattern(kind, bound, 20),
            Mode::Expression => self.expression(bound, 2),
            Mode::Fresh => self.fresh(Type::Any),
            Mode::Any => self.any(usable, 2),
        };
        holes(template).filter_map(Mode::parse).map(|mode| (mode, term(mode))).collect()
    }

    fn goal(&mut self, bound: &Bound, depth: u32) -> Goal {
        match self.random.u32(0..100) {
            ..22 if !self.costs.is_empty() => self.call(bound),
            22..42 if depth > 0 => self.construct(bound, depth - 1),
            _ => {
                let &(_, _, templates) = self.draw(GOALS, |&(feature, weight, _)| (feature, weight));
                self.simple_goal(templates, bound)
            }
        }
    }

    fn simple_goal(&mut self, templates: Templates, bound: &Bound) -> Goal {
        let (template, answers) = self.pick(templates);
        plain(template, self.arguments(template, bound, bound), answers.into())
    }

    /// A call of an earlier predicate: direct, through `call/N`, or for each element of a list.
    fn call(&mut self, bound: &Bound) -> Goal {
        let callee = self.random.usize(0..self.costs.len());
        let modes = self.signatures[callee].clone();
        let mut holes: Vec<String> = modes.iter().map(|mode| mode.hole()).collect();
        let (mut template, mut calls, mut answers) = (compound("{name}", holes.clone()), 1, f64::INFINITY);
        if self.features.contains(&Feature::MetaCalls) && self.percent(60) {
            let last = holes.pop().expect("every predicate has an argument");
            let closure = compound("{name}", holes);
            let list = match modes[modes.len() - 1] {
                Mode::In(Type::Small | Type::Integer) => Some("S"),
                Mode::Out(_) | Mode::Any => Some("P"),
                _ => None,
            };
            // The closure's outputs stay unbound if the list is empty.
            let repeatable = closure.replace("{-", "{X-");
            template = match (list, self.random.u32(0..4)) {
                (Some(list), 0) => {
                    calls = 3;
                    format!("maplist({repeatable}, {{+{list}}})")
                }
                (Some(list), 1) => {
                    (calls, answers) = (3, 1.0);
                    format!("include({repeatable}, {{+{list}}}, {{-{list}}})")
                }
                (_, 2) => format!("twice, {{=}} = {closure}, call({{0}}, {last})"),
                _ => format!("call({closure}, {last})"),
            };
        }
        Goal {
            callee: Some((callee, calls)),
            ..plain(&template, self.arguments(&template, bound, bound), answers)
        }
    }

    fn construct(&mut self, bound: &Bound, depth: u32) -> Goal {
        let construct = self.draw(CONSTRUCTS, |construct| (construct.feature, construct.weight));
        // A variable that every branch binds tells the branches apart in the answers.
        let result = self.percent(60).then(|| self.fresh(Type::Small));
        let (mut parts, mut inner) = (Vec::new(), bound.clone());
        for path in construct.paths {
            let mut bound = bound.clone();
            for (position, _) in path.iter().enumerate() {
                let length = self.pick(&[1, 1, 1, 2, 2, 3]);
                let mut body = self.body(&mut bound, length, depth);
                if let Some(result) = result.as_ref().filter(|_| position == path.len() - 1) {
                    let value = (Mode::In(Type::Small), self.value(Type::Small, &bound));
                    body.truncate(self.random.usize(0..=length));
                    let value = if body.len() < length { (value.0, self.small()) } else { value };
                    body.push(plain(
                        "{-N} = {+N}",
                        vec![(Mode::Out(Type::Small), result.clone()), value],
                        1.0,
                    ));
                }
                parts.push(body);
            }
            inner.extend(bound);
        }
        let arguments = self.arguments(construct.template, bound, &inner);
        Goal { parts, paths: construct.paths, ..plain(construct.template, arguments, construct.answers) }
    }

    fn body(&mut self, bound: &mut Bound, length: usize, depth: u32) -> Body {
        let next = |_| {
            let goal = self.goal(bound, depth);
            *bound = bound_after(std::slice::from_ref(&goal), bound).expect("a goal whose inputs are bound");
            goal
        };
        (0..length).map(next).collect()
    }

    /// A call of the predicate being defined, on less than `first`, its clause's first argument.
    fn recursion(&mut self, first: &(Mode, Term), bound: &Bound) -> Goal {
        let callee = self.costs.len();
        let others: Vec<String> = self.signatures[callee][1..].iter().map(|mode| mode.hole()).collect();
        let (template, mut arguments) = match first {
            (mode, Term::Form(_, cell)) => (
                compound("{name}", [vec![mode.hole()], others.clone()].concat()),
                vec![(*mode, cell[1].clone())],
            ),
            _ => {
                let call = compound("{name}", [vec!["{1}".into()], others.clone()].concat());
                let less = (Mode::Out(Type::Small), self.fresh(Type::Small));
                (format!("{{+N}} > 0, {{-N}} is {{0}} - 1, {call}"), vec![first.clone(), less])
            }
        };
        arguments.extend(self.arguments(&others.concat(), bound, bound));
        Goal { callee: Some((callee, 1)), ..plain(&template, arguments, f64::INFINITY) }
    }

    fn clause(&mut self, length: usize, recursive: bool) -> Clause {
        self.start_clause();
        let modes = self.signatures[self.costs.len()].clone();
        let (mut head, mut bound) = (Vec::new(), Bound::new());
        for &mode in &modes {
            let term = match mode {
                Mode::In(Type::Small) if recursive && head.is_empty() => self.fresh(Type::Small),
                Mode::In(kind) if recursive && head.is_empty() => self.cons_pattern(kind),
                Mode::In(kind) => self.pattern(kind, &bound, if length == 0 { 60 } else { 30 }),
                _ => self.any(&bound, 2),
            };
            head.push((mode, term));
            bind(&head, is_input, &mut bound);
        }
        let before = if recursive { self.random.usize(0..=length) } else { length };
        let mut body = self.body(&mut bound, before, 2);
        if recursive {
            body.push(self.recursion(&head[0], &bound));
            bound = bound_after(&body[before..], &bound).expect("a call whose inputs are bound");
            body.extend(self.body(&mut bound, length - before, 1));
        }
        for (mode, term) in &mut head {
            if let Mode::Out(kind) = *mode {
                *term = self.value(kind, &bound);
            }
        }
        Clause { head, body }
    }

    fn mode(&mut self) -> Mode {
        use Type::*;
        let kind = self.pick(&[Small, Small, Small, Small, Integer, Smalls, Short, List]);
        let untyped = if self.features.contains(&Feature::Aliasing) { 50 } else { 15 };
        if self.percent(untyped) { Mode::Any } else { self.pick(&[Mode::In(kind), Mode::Out(kind)]) }
    }

    fn predicate(&mut self) -> Vec<Clause> {
        loop {
            let arity = self.pick(&[1, 1, 2, 2, 2, 3, 3, 4, 8]);
            let mut modes: Vec<Mode> = (0..arity).map(|_| self.mode()).collect();
            let (recursive, facts) = (self.percent(35), self.percent(25));
            if recursive {
                modes[0] = Mode::In(self.pick(&[Type::Small, Type::Smalls, Type::Short]));
            }
            self.signatures.push(modes);
            let count = if facts { self.random.usize(2..=5) } else { self.pick(&[1, 2, 2, 2, 3, 3]) };
            let mut clauses = Vec::new();
            for index in 0..count {
                let length = if facts { 0 } else { self.pick(&[0, 1, 1, 2, 2, 3, 4]) };
                let recurs = recursive && index > 0 && (index == 1 || self.percent(30));
                clauses.push(self.clause(length, recurs));
            }
            self.random.shuffle(&mut clauses);

            // A recursion is at most four calls deep.
            let own = self.costs.len();
            self.costs.push(Cost::default());
            for _ in 0..4 {
                self.costs[own] = Cost::of_clauses(&clauses, &self.costs);
            }
            if within(self.costs[own], PREDICATE_LIMIT) {
                return clauses;
            }
            self.costs.pop();
            self.signatures.pop();
        }
    }

    fn query(&mut self) -> Clause {
        loop {
            self.start_clause();
            let mut bound = Bound::new();
            let [before, after] = [0..=2, 0..=3].map(|lengths| self.random.usize(lengths));
            // Open choices on the left are what the tree has to get right.
            let choices = if self.percent(50) { self.random.usize(1..=3) } else { 0 };
            let mut body: Body = (0..choices).map(|_| self.simple_goal(CHOICES, &bound)).collect();
            bound = bound_after(&body, &bound).expect("goals with no input");
            body.extend(self.body(&mut bound, before, 1));
            body.push(self.call(&bound));
            bound = bound_after(&body[choices + before..], &bound).expect("a call whose inputs are bound");
            body.extend(self.body(&mut bound, after, 2));
            // A variable that the answer leaves out may be private to its goals.
            let shown = self.variables.clone().into_iter().filter(|_| self.percent(80));
            let query =
                Clause { head: shown.map(|variable| (Mode::Any, Term::Variable(variable))).collect(), body };
            if within(Cost::of_clauses(std::slice::from_ref(&query), &self.costs), QUERY_LIMIT) {
                return query;
            }
        }
    }
}
