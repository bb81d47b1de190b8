//! Finding an effect between a choice and a test of what was chosen. Every choice on an effect's left is made
//! before anything on its right starts, so the test comes too late to prune.

use super::indicator;
use super::reasons::Reasons;
use super::roles::{Role, Roles};
use crate::tools::calls::{Body, Call, Mentions, visit_bodies};
use crate::tools::diagnostics::Painter;
use andor_runtime::program::PredId;
use andor_runtime::program::analysis::Purity;
use andor_runtime::program::derived::Operation;
use andor_runtime::term::walk::variables;
use andor_runtime::{Machine, Term, atom};
use annotate_snippets::{Group, Level};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Three of a body's calls, from left to right. The effect may be one of the other two.
#[derive(Clone, Copy)]
struct Barrier {
    choice: usize,
    effect: usize,
    test: usize,
}

pub fn describe_all(
    m: &mut Machine,
    predicates: &[PredId],
    reasons: &Reasons,
    painter: &mut Painter,
) -> String {
    let roles = Roles::find(m, predicates);
    let mut text = String::new();
    visit_bodies(m, |m, body| {
        let [chooses, tests] = [Role::Choice, Role::Test].map(|role| roles.of_calls(m, &body.calls, role));
        let causes = causes(m, &body.calls);
        let mut mentions = None;
        for goals in conjunctions(&body.calls) {
            for barrier in barriers(&body.calls, &goals, [&chooses, &tests], &causes) {
                let mentions = mentions.get_or_insert_with(|| Mentions::of(&body.place));
                let cause = causes[barrier.effect].unwrap_or(barrier.effect);
                text += &describe(m, body, mentions, barrier, cause, reasons, painter);
            }
        }
    });
    text
}

/// The goals of each conjunction in a body.
fn conjunctions(calls: &[Call]) -> impl Iterator<Item = Vec<usize>> {
    let (mut tops, mut goals) = (Vec::new(), BTreeMap::<usize, Vec<usize>>::new());
    for (index, call) in calls.iter().enumerate() {
        tops.push(
            call.parent
                .filter(|&parent| calls[parent].name == atom::COMMA)
                .map_or(index, |parent| tops[parent]),
        );
        if call.name != atom::COMMA {
            goals.entry(tops[index]).or_default().push(index);
        }
    }
    goals.into_values().filter(|goals| goals.len() > 1)
}

/// For each call that is an effect, the leftmost call in it that makes it one.
fn causes(m: &mut Machine, calls: &[Call]) -> Vec<Option<usize>> {
    let mut causes = vec![None; calls.len()];
    for (index, call) in calls.iter().enumerate().rev() {
        let callee = call.target.filter(|&id| m.operation(id) != Operation::Control);
        let is_negation = matches!(m.atoms.text(call.name), "\\+" | "once" | "ignore");
        if !call.is_defined
            || callee.is_some_and(|id| !is_negation && m.class_of(id).own.purity == Purity::Effect)
        {
            causes[index] = Some(index);
        }
        if let (Some(parent), Some(cause)) = (call.parent, causes[index]) {
            causes[parent] = Some(cause);
        }
    }
    causes
}

fn barriers(
    calls: &[Call],
    goals: &[usize],
    [chooses, tests]: [&[bool]; 2],
    causes: &[Option<usize>],
) -> Vec<Barrier> {
    let mut found: Vec<Barrier> = Vec::new();
    // The choice behind each variable's value: while it can be delayed, and once an effect has forced it.
    let mut delayed: FxHashMap<Term, usize> = FxHashMap::default();
    let mut forced: FxHashMap<Term, (usize, usize)> = FxHashMap::default();
    // The parts of each variable that `=` has given a value, as in `Digits = [A, B]`.
    let mut parts: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
    for &index in goals {
        let (goal, is_effect) = (calls[index].goal, causes[index].is_some());
        let mut touched = variables(&[goal]);
        if let Some([whole, value]) = goal.matches(atom::EQUAL).filter(|[whole, _]| whole.is_var()) {
            parts.insert(whole.deref(), variables(&[value]));
        }
        touched.extend(
            touched.iter().filter_map(|variable| parts.get(variable)).flatten().copied().collect::<Vec<_>>(),
        );
        if calls[index].name == atom::CUT {
            (delayed, forced) = Default::default();
        }
        if is_effect {
            forced.extend(delayed.drain().map(|(variable, choice)| (variable, (choice, index))));
        }
        let late = touched.iter().find_map(|variable| forced.get(variable).copied());
        if let Some((choice, effect)) = late.filter(|_| tests[index])
            && found.last().is_none_or(|last| last.effect != effect)
        {
            found.push(Barrier { choice, effect, test: index });
        }
        let choice = chooses[index]
            .then_some(index)
            .or(touched.iter().find_map(|variable| delayed.get(variable).copied()));
        touched.retain(|variable| !delayed.contains_key(variable) && !forced.contains_key(variable));
        match (choice, late) {
            (Some(choice), _) if is_effect => {
                forced.extend(touched.iter().map(|&variable| (variable, (choice, index))))
            }
            (Some(choice), _) => delayed.extend(touched.iter().map(|&variable| (variable, choice))),
            (None, Some(late)) if !is_effect => {
                forced.extend(touched.iter().map(|&variable| (variable, late)))
            }
            (None, _) => {}
        }
    }
    found
}

fn describe(
    m: &mut Machine,
    body: &Body,
    mentions: &Mentions,
    Barrier { choice, effect, test }: Barrier,
    cause: usize,
    reasons: &Reasons,
    painter: &mut Painter,
) -> String {
    let [choice_name, cause_name, test_name] = [choice, cause, test].map(|index| {
        let indicator = m.indicator(body.calls[index].name, body.calls[index].arity);
        m.named(indicator)
    });
    let root = body.calls[cause].target.and_then(|id| reasons.root(id));
    let root_name = root.map_or(cause_name.clone(), |root| indicator(m, root.callee));
    let label = match (cause == choice, cause == test) {
        (true, _) => "this is an effect, so its choices are made at once",
        (_, true) => "this test is an effect, so it waits until every choice is made",
        _ if effect == choice => "this is an effect, so the choices around it are made at once",
        _ => "this is an effect, so every choice on its left is made first",
    };
    let mut marks = vec![(mentions.locate(m, &body.calls, cause), label)];
    for (index, label) in [(choice, "the choice"), (test, "the test")] {
        marks.extend((index != cause).then(|| (mentions.locate(m, &body.calls, index), label)));
    }
    let title = format!("{root_name} keeps {test_name} from pruning the choices of {choice_name}");
    let mut groups = vec![
        Group::with_title(Level::WARNING.primary_title(title)).element(painter.marked(&body.place, marks)),
    ];
    if let Some(place) = root.and_then(|root| root.place.as_ref()) {
        let title =
            Level::NOTE.secondary_title(format!("{cause_name} is an effect because it may reach this goal"));
        groups.push(title.element(painter.snippet(&place.source, place.span.clone(), None)));
    }
    let help = Level::HELP.message(format!("move {root_name} before the choice or after the last test"));
    let last = groups.pop().map(|group| group.element(help));
    groups.extend(last);
    painter.render(&groups)
}
