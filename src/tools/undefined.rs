//! Warnings about calls to predicates that nothing defines.

use super::calls::{Call, Mentions, visit_bodies};
use andor_runtime::flags::Unknown;
use andor_runtime::load::{Diagnostic, Severity};
use andor_runtime::{Atom, Machine, atom};
use rustc_hash::FxHashSet;

/// Finding the nearest name takes a pass over all the predicates, so only this many warnings get one.
const MOST_SUGGESTIONS: usize = 200;

/// One warning for each undefined predicate, at its first call.
pub fn undefined_calls(m: &mut Machine) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let (mut reported, mut expected) = (FxHashSet::default(), FxHashSet::default());
    let mut loads_more = false;
    visit_bodies(m, |m, body| {
        let mut mentions = None;
        for (index, call) in body.calls.iter().enumerate() {
            expected.extend(expected_by(m, call));
            loads_more |= matches!(m.atoms.text(call.name), "consult" | "ensure_loaded" | "use_module" | ".");
            if !call.is_defined && reported.insert((call.module, call.name, call.arity)) {
                let span =
                    mentions.get_or_insert_with(|| Mentions::of(&body.place)).locate(m, &body.calls, index);
                warnings.push((call.name, call.arity, body.place.source.clone(), span));
            }
        }
    });
    if loads_more || m.flags.unknown == Unknown::Fail {
        return Vec::new();
    }
    warnings.retain(|&(name, arity, ..)| !expected.contains(&(name, arity)));
    let diagnose = |(count, (name, arity, source, span))| {
        let indicator = m.indicator(name, arity);
        let message = format!("{} is not defined", m.named(indicator));
        let help = if count < MOST_SUGGESTIONS { m.suggestion(name, arity) } else { None };
        Diagnostic { severity: Severity::Warning, message, source, span, help }
    };
    warnings.into_iter().enumerate().map(diagnose).collect()
}

/// The predicate that a call creates, or whose existence it tests.
fn expected_by(m: &Machine, call: &Call) -> Option<(Atom, usize)> {
    let subject = m.strip_module(*call.goal.arguments().first()?, atom::USER).1;
    match m.atoms.text(call.name) {
        "assert" | "asserta" | "assertz" | "retractall" | "predicate_property" => {
            let head = subject.matches(atom::NECK).map_or(subject, |[head, _]| head);
            let (name, arguments) = m.strip_module(head, atom::USER).1.as_callable()?;
            Some((name, arguments.len()))
        }
        "dynamic" | "current_predicate" => {
            let [name, arity] = subject.matches(atom::SLASH)?;
            Some((name.as_atom()?, arity.as_int()?.try_into().ok()?))
        }
        _ => None,
    }
}
