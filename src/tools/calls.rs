//! The calls that a program's text makes, and where each is written.

use andor_runtime::load::{Place, is_reserved};
use andor_runtime::program::{MetaArgument, PredId};
use andor_runtime::syntax::{TokenKind, tokens};
use andor_runtime::term::Stored;
use andor_runtime::term::walk::Revisits;
use andor_runtime::{Atom, Machine, Term, atom};
use std::ops::Range;

pub struct Call {
    pub module: Atom,
    /// As it is written. A closure lacks its last arguments.
    pub goal: Term,
    pub name: Atom,
    pub arity: usize,
    /// `None` for a control construct, and for a predicate with no definition.
    pub target: Option<PredId>,
    pub is_defined: bool,
    /// The call that has this one as a goal argument. It comes earlier in the body's list.
    pub parent: Option<usize>,
}

/// A clause's body, a directive or an initialization goal.
pub struct Body {
    pub owner: Option<PredId>,
    pub place: Place,
    /// From left to right, those inside control constructs and goal arguments included.
    pub calls: Vec<Call>,
}

/// Calls `visit` on each body that the loaded files hold. Its terms last for that call only.
pub fn visit_bodies(m: &mut Machine, mut visit: impl FnMut(&mut Machine, &Body)) {
    let mut walk = |m: &mut Machine, owner: Option<PredId>, term: Stored, module, place| {
        m.scoped(|m| {
            let term = m.load(term.borrow());
            let goal = term.matches(atom::NECK).filter(|_| owner.is_some()).map_or(term, |[_, body]| body);
            let body = Body { owner, place, calls: calls(m, goal, module) };
            visit(m, &body);
        });
    };
    for id in m.program.ids() {
        let spans = m.loader.clause_spans(id).to_vec();
        if spans.is_empty() {
            continue;
        }
        for position in m.program[id].clauses.positions().collect::<Vec<_>>() {
            let predicate = &m.program[id];
            if let Ok(found) = spans.binary_search_by_key(&predicate.clauses.born(position), |span| span.born)
            {
                let place = Place { source: spans[found].source.clone(), span: spans[found].span.clone() };
                walk(m, Some(id), predicate.clauses.get(position).term.to_owned(), predicate.module, place);
            }
        }
    }
    let queued = m.queued_goals().map(|(goal, module, place)| (goal.clone(), module, place.clone()));
    for (goal, module, place) in queued.collect::<Vec<_>>() {
        walk(m, None, goal, module, place);
    }
}

fn calls(m: &mut Machine, body: Term, module: Atom) -> Vec<Call> {
    let mut found = Vec::new();
    let mut revisits = Revisits::<Term>::default();
    let mut goals = vec![(module, body, 0, None)];
    while let Some((module, goal, extra, parent)) = goals.pop() {
        let (module, goal) = m.strip_module(goal, module);
        let Some((name, arguments)) = goal.as_callable() else { continue };
        if name == atom::COLON || revisits.seen(goal, ()).is_some() {
            continue;
        }
        let arity = arguments.len() + extra;
        let target = m.visible(module, name, arity).filter(|&id| m.program[id].is_defined());
        let is_own = target.is_some_and(|id| !m.loader.clause_spans(id).is_empty());
        let control = control_arguments(m.atoms.text(name), arity).filter(|_| !is_own);
        let this = Some(found.len());
        for (index, &argument) in arguments.iter().enumerate().rev() {
            let declared = target.and_then(|id| m.program[id].properties.meta.get(index));
            match (&control, declared) {
                (Some(_), _) if name == atom::CALL && index == 0 => {
                    goals.push((module, argument, arity - 1, this))
                }
                (Some(places), _) if places.contains(&index) => goals.push((module, argument, 0, this)),
                (None, Some(&MetaArgument::Goal(more))) => goals.push((module, argument, more.into(), this)),
                _ => {}
            }
        }
        let is_defined = target.is_some() || control.is_some() || is_reserved(m.atoms.text(name), arity);
        found.push(Call { module, goal, name, arity, target, is_defined, parent });
    }
    found
}

/// Which arguments are goals, for the constructs that need not be declared as meta-predicates.
fn control_arguments(name: &str, arity: usize) -> Option<&'static [usize]> {
    Some(match (name, arity) {
        ("," | ";" | "|" | "->" | "*->" | "&&" | "forall" | "call_cleanup", 2) => &[0, 1],
        ("\\+" | "not" | "once" | "ignore", 1) | ("call", 1..) => &[0],
        ("findall", 3 | 4) | ("bagof" | "setof", 3) | ("^", 2) => &[1],
        ("catch", 3) => &[0, 2],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        ("commit", 0) => &[],
        _ => return None,
    })
}

/// The names in a clause's body, each with the number of arguments that it is written with.
pub struct Mentions<'a> {
    place: &'a Place,
    names: Vec<(Range<usize>, usize)>,
    is_grammar_rule: bool,
}

impl<'a> Mentions<'a> {
    pub fn of(place: &'a Place) -> Mentions<'a> {
        let text = place.source.text.get(place.span.clone()).unwrap_or_default();
        let mut mentions = Mentions { place, names: Vec::new(), is_grammar_rule: false };
        // For each open bracket, the name whose arguments it holds.
        let mut open: Vec<Option<usize>> = Vec::new();
        for token in tokens(text) {
            let span = place.span.start + token.span.start..place.span.start + token.span.end;
            let names = &mut mentions.names;
            match (token.kind, &text[token.span]) {
                (TokenKind::Name, neck @ (":-" | "-->")) if open.is_empty() => {
                    names.clear();
                    mentions.is_grammar_rule = neck == "-->";
                }
                (TokenKind::Name | TokenKind::QuotedName, _) => names.push((span, 0)),
                (TokenKind::Open, _)
                    if let Some((name, arity)) = names.last_mut()
                        && name.end == span.start =>
                {
                    *arity = 1;
                    open.push(Some(names.len() - 1));
                }
                (TokenKind::Open | TokenKind::OpenList | TokenKind::OpenCurly, _) => open.push(None),
                (TokenKind::Close | TokenKind::CloseList | TokenKind::CloseCurly, _) => _ = open.pop(),
                (TokenKind::Comma, _) if let Some(&Some(name)) = open.last() => names[name].1 += 1,
                _ => {}
            }
        }
        mentions
    }

    /// Where the call at `index` of a body is written. A goal that expansion made is placed at its clause.
    pub fn locate(&self, m: &Machine, calls: &[Call], index: usize) -> Range<usize> {
        let (call, text) = (&calls[index], &self.place.source.text);
        let (name, written) = (m.atoms.text(call.name), call.goal.arguments().len());
        let is_alike = |other: &&Call| other.name == call.name && other.goal.arguments().len() == written;
        let earlier = calls[..index].iter().filter(is_alike).count();
        let named = self.names.iter().filter(|(span, _)| text[span.clone()].trim_matches('\'') == name);
        // An operator is written with no arguments, and a nonterminal without its last two.
        let arities = [Some(written), written.checked_sub(2).filter(|_| self.is_grammar_rule), Some(0)];
        let found = arities
            .into_iter()
            .flatten()
            .find_map(|wanted| named.clone().filter(|&&(_, arity)| arity == wanted).take(earlier + 1).last());
        found.map_or(self.place.span.clone(), |(span, _)| span.clone())
    }
}
