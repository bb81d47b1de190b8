//! Bodies as terms: their control constructs, and their conversion to goals.

use crate::term::walk::{Revisits, variables, visit_variables};
use crate::{Exception, Machine, Term, atom};
use std::ops::ControlFlow;

/// The two parts of a control construct through which a cut passes, or which holds a condition.
pub fn branches(goal: Term) -> Option<[Term; 2]> {
    match goal.as_callable()? {
        (
            atom::COMMA | atom::SEMICOLON | atom::BAR | atom::ARROW | atom::SOFT_ARROW | atom::SEQUENCE,
            &[a, b],
        ) => Some([a, b]),
        _ => None,
    }
}

/// The two sides of a disjunction.
pub fn disjuncts(goal: Term) -> Option<[Term; 2]> {
    goal.matches(atom::SEMICOLON).or_else(|| goal.matches(atom::BAR))
}

/// Calls `visit` on each goal of a body from left to right, with whether it stands in a condition.
pub fn visit_goals<B>(body: Term, mut visit: impl FnMut(Term, bool) -> ControlFlow<B>) -> Option<B> {
    let mut revisits = Revisits::<(Term, bool)>::default();
    let mut stack = Vec::new();
    let mut next = Some((body, false));
    while let Some((goal, in_condition)) = next.take().or_else(|| stack.pop()) {
        let goal = goal.deref();
        if let Some([left, right]) = branches(goal) {
            if revisits.seen((goal, in_condition), ()).is_none() {
                let is_condition = matches!(goal.cell(0).name(), atom::ARROW | atom::SOFT_ARROW);
                stack.push((right, in_condition));
                next = Some((left, in_condition || is_condition));
            }
        } else if let Some([module, inner]) = goal.matches(atom::COLON)
            && module.as_atom().is_some()
        {
            next = revisits.seen((goal, in_condition), ()).is_none().then_some((inner, in_condition));
        } else if let ControlFlow::Break(result) = visit(goal, in_condition) {
            return Some(result);
        }
    }
    None
}

/// Whether a body has a cut that reaches out of it.
pub fn has_cut(body: Term) -> bool {
    let cuts = |goal: Term| matches!(goal.as_atom(), Some(atom::CUT | atom::COMMIT));
    visit_goals(
        body,
        |goal, hidden| {
            if !hidden && cuts(goal) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    )
    .is_some()
}

pub fn has_variable_goal(body: Term) -> bool {
    let is_var =
        |goal: Term, _| if goal.is_var() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    visit_goals(body, is_var).is_some()
}

/// Whether every goal of a body is a variable or callable.
pub fn is_body(body: Term) -> bool {
    visit_goals(body, |goal, _| {
        if goal.is_var() || goal.as_callable().is_some() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })
    .is_none()
}

/// Whether two sets of terms have an unbound variable in common.
pub fn share_variables(left: &[Term], right: &[Term]) -> bool {
    let mut own = variables(left);
    own.sort_unstable_by_key(|var| var.0);
    let shared = |var: Term| own.binary_search_by_key(&var.0, |var| var.0).is_ok();
    !own.is_empty()
        && visit_variables(right, |var| {
            if shared(var) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
        .is_some()
}

/// Whether a conjunction's last goal is `fail`, and it is short enough to be a timing loop.
pub fn ends_in_fail(mut body: Term) -> bool {
    for _ in 0..32 {
        match body.matches(atom::COMMA) {
            Some([_, rest]) => body = rest,
            None => return matches!(body.as_atom(), Some(atom::FAIL | atom::FALSE)),
        }
    }
    false
}

impl Machine {
    /// Raises the ISO type error unless `body` can be converted to a goal.
    pub fn check_body(&mut self, body: Term) -> Result<(), Exception> {
        if is_body(body) { Ok(()) } else { Err(self.type_error("callable", body)) }
    }

    /// Puts `call/1` around each goal that is a variable, so that what it is bound to later cannot cut.
    pub fn convert_body(&mut self, body: Term) -> Term {
        if !has_variable_goal(body) {
            return body;
        }
        let converted = self.new_var();
        let mut revisits = Revisits::<Term, Term>::default();
        let mut stack = vec![(body, converted)];
        while let Some((goal, hole)) = stack.pop() {
            let goal = goal.deref();
            let copy = if goal.is_var() {
                self.structure(atom::CALL, &[goal])
            } else if let Some([left, right]) = branches(goal) {
                revisits.seen(goal, hole).unwrap_or_else(|| {
                    let copy = self.structure_with(goal.cell(0).name(), 2, |_| None);
                    stack.extend([(left, copy.cell(1)), (right, copy.cell(2))]);
                    copy
                })
            } else {
                goal
            };
            self.r.overwrite(hole, 0, copy);
        }
        converted.deref()
    }

    /// Takes the `Module:` prefixes off a term. With none, the module is `module`.
    #[inline]
    pub fn strip_module(&self, term: Term, module: crate::Atom) -> (crate::Atom, Term) {
        let (mut module, mut term) = (module, term.deref());
        // Each prefix takes three cells, so more prefixes than that would be a cycle.
        let mut limit = self.r.heap_bytes();
        while let Some([prefix, inner]) = term.matches(atom::COLON)
            && let Some(name) = prefix.as_atom()
            && limit > 0
        {
            (module, term, limit) = (name, inner.deref(), limit - 1);
        }
        (module, term)
    }
}
