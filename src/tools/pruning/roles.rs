//! Which goals look like choices, and which like tests.
//!
//! With no modes to go by, this is an estimate. A predicate chooses if it is a table of facts, if two of its
//! clauses match the same goal with nothing to tell them apart, or if it calls one that chooses. It tests if
//! it makes a comparison that does not merely select a clause, or calls one that tests.

use crate::tools::calls::{Call, visit_bodies};
use andor_runtime::program::PredId;
use andor_runtime::{Machine, Term, atom};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Choice,
    Test,
}

pub struct Roles(FxHashSet<(PredId, Role)>);

impl Roles {
    pub fn find(m: &mut Machine, predicates: &[PredId]) -> Roles {
        let (mut work, mut selecting) = (Vec::new(), FxHashSet::default());
        for &id in predicates {
            let overlap = m.scoped(|m| overlap(m, id));
            let clauses = &m.program[id].clauses;
            let is_table = !clauses.has_bodies() && clauses.positions().nth(1).is_some();
            work.extend((is_table || overlap == Overlap::Free).then_some((id, Role::Choice)));
            selecting.extend((overlap != Overlap::None).then_some(id));
        }
        let mut callers: FxHashMap<(PredId, Role), Vec<PredId>> = FxHashMap::default();
        visit_bodies(m, |m, body| {
            let Some(owner) = body.owner else { return };
            let last_cut = body.calls.iter().rposition(|call| call.name == atom::CUT).unwrap_or(0);
            for role in [Role::Choice, Role::Test] {
                let mut reaches = vec![false; body.calls.len()];
                for (index, call) in body.calls.iter().enumerate() {
                    reaches[index] = call
                        .parent
                        .is_none_or(|parent| reaches[parent] && passes(m, &body.calls, index, role));
                    let counts =
                        if role == Role::Choice { index >= last_cut } else { !selecting.contains(&owner) };
                    match call.target {
                        _ if !(reaches[index] && counts) => {}
                        _ if has_by_nature(m, call, role) => work.push((owner, role)),
                        Some(target) => callers.entry((target, role)).or_default().push(owner),
                        None => {}
                    }
                }
            }
        });
        let mut found = FxHashSet::default();
        while let Some((id, role)) = work.pop() {
            if found.insert((id, role)) {
                work.extend(callers.remove(&(id, role)).into_iter().flatten().map(|caller| (caller, role)));
            }
        }
        Roles(found)
    }

    /// Whether each of a body's calls has the role, by itself or through the goals inside it.
    pub fn of_calls(&self, m: &Machine, calls: &[Call], role: Role) -> Vec<bool> {
        let mut has = vec![false; calls.len()];
        for (index, call) in calls.iter().enumerate().rev() {
            has[index] |=
                has_by_nature(m, call, role) || call.target.is_some_and(|id| self.0.contains(&(id, role)));
            if let Some(parent) = call.parent.filter(|_| has[index] && passes(m, calls, index, role)) {
                has[parent] = true;
            }
        }
        has
    }
}

/// The role of a control construct, a built-in or a library predicate.
fn has_by_nature(m: &Machine, call: &Call, role: Role) -> bool {
    call.target.is_none_or(|id| m.is_systems(id))
        && match (role, m.atoms.text(call.name)) {
            (Role::Choice, ";") => {
                call.goal.arguments().first().is_some_and(|left| left.matches::<2>(atom::ARROW).is_none())
            }
            (Role::Choice, name) => {
                matches!(name, "member" | "select" | "permutation" | "between" | "nextto" | "subseq")
            }
            (Role::Test, name) => is_test(name),
        }
}

fn is_test(name: &str) -> bool {
    let comparisons = ["<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "\\=", "@<", "@>", "@=<", "@>="];
    comparisons.contains(&name) || matches!(name, "\\+" | "dif" | "memberchk" | "is_set")
}

/// Whether the construct around the call at `index` takes on that call's role.
fn passes(m: &Machine, calls: &[Call], index: usize, role: Role) -> bool {
    let Some(parent) = calls[index].parent else { return false };
    match m.atoms.text(calls[parent].name) {
        "findall" | "bagof" | "setof" | "aggregate_all" | "include" | "exclude" | "partition" | "ignore" => {
            false
        }
        "\\+" | "not" | "once" | "forall" => role == Role::Test,
        "->" => index != parent + 1,
        _ => true,
    }
}

/// Whether two clauses of a predicate can match one goal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Overlap {
    None,
    /// They can, but a cut or a leading test tells them apart.
    Guarded,
    Free,
}

fn overlap(m: &mut Machine, id: PredId) -> Overlap {
    /// Every pair is tried, so only the first few clauses are looked at.
    const MOST_CLAUSES: usize = 12;
    let mut clauses: Vec<[Term; 2]> = Vec::new();
    for position in m.program[id].clauses.positions().take(MOST_CLAUSES).collect::<Vec<_>>() {
        let stored = m.program[id].clauses.get(position).term.to_owned();
        let clause = m.load(stored.borrow());
        clauses.push(clause.matches(atom::NECK).unwrap_or([clause, atom::TRUE.term()]));
    }
    let starts_with_test = |m: &Machine, body: Term| {
        let first = body.matches(atom::COMMA).map_or(body, |[first, _]| first);
        first.as_callable().is_some_and(|(name, _)| is_test(m.atoms.text(name)))
    };
    let mut most = Overlap::None;
    for (index, &[head, body]) in clauses.iter().enumerate() {
        for &[other_head, other_body] in &clauses[index + 1..] {
            if m.unifiable(head, other_head) {
                let has_cut = andor_runtime::program::body::has_cut(body);
                let is_guarded = has_cut || starts_with_test(m, body) || starts_with_test(m, other_body);
                most = most.max(if is_guarded { Overlap::Guarded } else { Overlap::Free });
            }
        }
    }
    most
}
