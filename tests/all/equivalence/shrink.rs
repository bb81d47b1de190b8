//! Makes a program smaller for as long as it keeps a fault.

use super::program::{Body, Clause, Goal, Mode, Program, Term, Type};

pub fn shrink(mut program: Program, has_fault: impl Fn(&Program) -> bool) -> Program {
    // The search goes on from the last success, since what came before it will mostly fail again.
    let mut start = 0;
    loop {
        let candidates = smaller_programs(&program);
        let order = (start..candidates.len()).chain(0..start.min(candidates.len()));
        match order.into_iter().find(|&index| candidates[index].is_sound() && has_fault(&candidates[index])) {
            Some(index) => (program, start) = (candidates[index].clone(), index),
            None => return program,
        }
    }
}

/// The list without each item in turn.
fn removals<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

/// The list with each item in turn replaced by each of its `variants`.
fn replacements<T: Clone>(items: &[T], variants: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let at = |(index, item)| {
        variants(item).into_iter().map(move |new| [&items[..index], &[new], &items[index + 1..]].concat())
    };
    items.iter().enumerate().flat_map(at).collect()
}

fn smaller_programs(program: &Program) -> Vec<Program> {
    let mut program = program.clone();
    let reached = program.reached();
    for (_, clauses) in
        program.predicates.iter_mut().enumerate().filter(|(index, _)| !reached.contains(index))
    {
        clauses.clear();
    }
    let with_queries = |queries| Program { queries, ..program.clone() };
    let with_predicates = |predicates| Program { predicates, ..program.clone() };
    let mut smaller: Vec<Program> = removals(&program.queries).map(with_queries).collect();
    let fewer_clauses = replacements(&program.predicates, |clauses| removals(clauses).collect());
    smaller.extend(fewer_clauses.into_iter().map(with_predicates));
    for variants in [with_smaller_body, with_simpler_terms] {
        smaller.extend(replacements(&program.queries, variants).into_iter().map(with_queries));
        let predicates = replacements(&program.predicates, |clauses| replacements(clauses, variants));
        smaller.extend(predicates.into_iter().map(with_predicates));
    }
    let shorter_heads =
        |query: &Clause| removals(&query.head).map(|head| Clause { head, ..query.clone() }).collect();
    smaller.extend(replacements(&program.queries, shorter_heads).into_iter().map(with_queries));
    smaller
}

fn with_smaller_body(clause: &Clause) -> Vec<Clause> {
    smaller_bodies(&clause.body).into_iter().map(|body| Clause { body, ..clause.clone() }).collect()
}

fn smaller_bodies(body: &Body) -> Vec<Body> {
    let mut smaller: Vec<Body> =
        (1..body.len().saturating_sub(1)).map(|length| body[..length].to_vec()).collect();
    smaller.extend(removals(body).collect::<Vec<_>>().into_iter().rev());
    for (index, goal) in body.iter().enumerate() {
        let paths = goal.paths.iter().filter(|path| !path.is_empty());
        let inlined =
            paths.map(|path| path.iter().flat_map(|&part| goal.parts[part].clone()).collect::<Body>());
        smaller.extend(inlined.map(|goals| [&body[..index], &goals, &body[index + 1..]].concat()));
    }
    smaller.extend(replacements(body, |goal| with_parts(goal, smaller_bodies)));
    smaller
}

fn with_parts(goal: &Goal, variants: fn(&Body) -> Vec<Body>) -> Vec<Goal> {
    replacements(&goal.parts, variants).into_iter().map(|parts| Goal { parts, ..goal.clone() }).collect()
}

fn with_simpler_terms(clause: &Clause) -> Vec<Clause> {
    let heads = replacements(&clause.head, simpler_head_arguments);
    let bodies = simpler_bodies(&clause.body).into_iter().map(|body| Clause { body, ..clause.clone() });
    heads.into_iter().map(|head| Clause { head, ..clause.clone() }).chain(bodies).collect()
}

fn simpler_bodies(body: &Body) -> Vec<Body> {
    replacements(body, |goal| {
        let mut goals = with_parts(goal, simpler_bodies);
        // Recursion must keep descending on its first argument.
        let kept = usize::from(goal.callee.is_some()).min(goal.arguments.len());
        let (first, others) = goal.arguments.split_at(kept);
        let arguments =
            replacements(others, simpler_arguments).into_iter().map(|others| [first, &others].concat());
        goals.extend(arguments.map(|arguments| Goal { arguments, ..goal.clone() }));
        goals
    })
}

fn simpler_head_arguments((mode, term): &(Mode, Term)) -> Vec<(Mode, Term)> {
    let as_supplied = match *mode {
        Mode::Out(kind) => Mode::In(kind),
        Mode::In(_) => return Vec::new(),
        other => other,
    };
    simpler_arguments(&(as_supplied, term.clone())).into_iter().map(|(_, term)| (*mode, term)).collect()
}

fn simpler_arguments((mode, term): &(Mode, Term)) -> Vec<(Mode, Term)> {
    let constant = |text| Term::Form(text, Vec::new());
    let subterms = match term {
        Term::Form(_, subterms) => subterms.clone(),
        Term::Variable(_) => Vec::new(),
    };
    let simpler = match mode {
        Mode::Any => subterms,
        Mode::Expression => [subterms, vec![constant("0")]].concat(),
        Mode::In(Type::Small | Type::Integer) => vec![constant("0")],
        Mode::In(_) => vec![constant("[]")],
        Mode::Out(_) | Mode::Fresh => Vec::new(),
    };
    simpler.into_iter().filter(|new| new != term).map(|term| (*mode, term)).collect()
}
