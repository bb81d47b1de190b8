//! Why a predicate is not pure: the first step on a shortest way from it to a goal that is not.

use super::indicator;
use crate::tools::calls::{Mentions, visit_bodies};
use crate::tools::diagnostics::Painter;
use andor_runtime::Machine;
use andor_runtime::load::Place;
use andor_runtime::program::PredId;
use andor_runtime::program::derived::Operation;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub struct Reason {
    pub callee: PredId,
    /// Where it is first called.
    pub place: Option<Place>,
}

pub struct Reasons(FxHashMap<PredId, Reason>);

impl Reasons {
    pub fn find(m: &mut Machine, predicates: &[PredId]) -> Reasons {
        let mut callers: FxHashMap<PredId, Vec<PredId>> = FxHashMap::default();
        let (mut reasons, mut queue) = (FxHashMap::default(), VecDeque::new());
        for &id in predicates {
            let purity = m.class_of(id).own.purity;
            for obstacle in m.obstacles(id).into_iter().filter(|obstacle| obstacle.purity == purity) {
                let callee = obstacle.callee;
                let has_reason_of_its_own = !m.loader.clause_spans(callee).is_empty()
                    && !m.program[callee].properties.dynamic
                    && m.class_of(callee).own.purity == purity;
                if has_reason_of_its_own {
                    callers.entry(callee).or_default().push(id);
                } else {
                    reasons.insert(id, Reason { callee, place: None });
                    queue.push_back(id);
                    break;
                }
            }
        }
        while let Some(callee) = queue.pop_front() {
            for id in callers.remove(&callee).unwrap_or_default() {
                reasons.entry(id).or_insert_with(|| {
                    queue.push_back(id);
                    Reason { callee, place: None }
                });
            }
        }
        visit_bodies(m, |m, body| {
            let Some(reason) = body.owner.and_then(|id| reasons.get_mut(&id)) else { return };
            let is_cut = m.operation(reason.callee) == Operation::Cut;
            let index = body.calls.iter().position(|call| {
                call.target == Some(reason.callee)
                    || (!call.is_defined && call.name == m.program[reason.callee].name)
                    || (is_cut
                        && matches!(
                            m.atoms.text(call.name),
                            "!" | "->" | "\\+" | "not" | "once" | "ignore" | "forall"
                        ))
            });
            if let (None, Some(index)) = (&reason.place, index) {
                let span = Mentions::of(&body.place).locate(m, &body.calls, index);
                reason.place = Some(Place { span, ..body.place.clone() });
            }
        });
        Reasons(reasons)
    }

    /// The last reason in the chain that starts at `id`.
    pub fn root(&self, id: PredId) -> Option<&Reason> {
        // A predicate that passes an impure closure to itself is its own reason.
        std::iter::successors(self.0.get(&id), |reason| self.0.get(&reason.callee)).take(self.0.len()).last()
    }

    pub fn describe(&self, m: &mut Machine, id: PredId, painter: &mut Painter) -> String {
        let (dynamic, has_rules) = (m.program[id].properties.dynamic, m.program[id].clauses.has_bodies());
        let Some(Reason { callee, place }) = self.0.get(&id).filter(|_| !dynamic) else {
            return match () {
                () if dynamic && has_rules => "is dynamic and has rules",
                () if dynamic => "as long as it holds only facts",
                () if !m.class_of(id).closures.is_empty() => "as long as the goals passed to it are",
                () => "",
            }
            .to_owned();
        };
        let what = match m.operation(*callee) {
            Operation::Cut => "has a cut, a condition or a negation".to_owned(),
            Operation::Call | Operation::Body => "calls a goal that is built as it runs".to_owned(),
            Operation::Settle => "has a sequential conjunction or a timing loop".to_owned(),
            _ if !m.program[*callee].is_defined() => format!("calls the undefined {}", indicator(m, *callee)),
            _ => format!("calls {}", indicator(m, *callee)),
        };
        match place {
            Some(Place { source, span }) => {
                format!("{what} at {}:{}", source.name, painter.line(source, span.start))
            }
            None => what,
        }
    }
}
