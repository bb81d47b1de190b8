//! `andor check --pruning`: the class of each predicate, and the effects that stand in a search's way.

mod barriers;
mod reasons;
mod roles;

use super::diagnostics::Painter;
use andor_runtime::Machine;
use andor_runtime::message::colour_is_allowed;
use andor_runtime::program::PredId;
use andor_runtime::program::analysis::Purity;
use reasons::Reasons;
use std::io::IsTerminal;

pub fn report(m: &mut Machine) -> String {
    let is_own = |&id: &PredId| {
        let predicate = &m.program[id];
        let is_named = m.program.find(predicate.module, predicate.name, predicate.arity) == Some(id);
        is_named && predicate.is_defined() && !m.is_systems(id)
    };
    let predicates: Vec<PredId> = m.program.ids().filter(is_own).collect();
    let reasons = Reasons::find(m, &predicates);
    let mut painter = Painter::new(std::io::stdout().is_terminal() && colour_is_allowed());

    let names: Vec<String> = predicates.iter().map(|&id| indicator(m, id)).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    let mut text = String::new();
    for (&id, name) in predicates.iter().zip(names) {
        let class = match m.class_of(id).own.purity {
            Purity::Pure => "pure",
            Purity::Sensitive => "sensitive",
            Purity::Effect => "effect",
        };
        text += format!("{class:9}  {name:width$}  {}", reasons.describe(m, id, &mut painter)).trim_end();
        text += "\n";
    }
    let found = barriers::describe_all(m, &predicates, &reasons, &mut painter);
    if found.is_empty() {
        text + "\nNo effect was found between a choice and a test of it.\n"
    } else {
        text + "\n" + &found
    }
}

fn indicator(m: &mut Machine, id: PredId) -> String {
    m.scoped(|m| {
        let indicator = m.predicate_indicator(id);
        m.named(indicator)
    })
}
