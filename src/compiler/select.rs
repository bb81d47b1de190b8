//! Planning clause selection.
//!
//! A decision tree narrows the candidates by the principal functor at any place in the call, and by the
//! comparisons with which clauses begin. The first that is left is then tried without a choice point, which
//! is pushed only if it gets as far as a call. A clause is copied to each leaf that needs it, specialised
//! to what is known there, until its allowance runs out. Further leaves share one selector.

use super::ir::*;
use andor_runtime::program::formula::Relation;
use andor_runtime::term::tag;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many places are switched on, one after another, and how deep they may lie.
const MAX_SWITCHES: usize = 3;
const MAX_DEPTH: usize = 3;
const MAX_COMPARISONS: usize = 4;
/// The weight of a clause that is worth a copy in every leaf.
const LIGHT: usize = 24;

/// With its key unbound, a predicate heavier than this is left to the interpreter and its indexes.
const HEAVY: usize = 800;

const ANY_ORDER: u8 = 0b111;

type Sides = [Expression<Path>; 2];

/// The candidates at a node of the tree, and what is known there.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    clauses: Vec<usize>,
    facts: Vec<(Path, Fact)>,
    /// The orders that two small integers may be in.
    orders: Vec<(Sides, u8)>,
    may_compare: bool,
    is_fresh: bool,
}

impl Situation {
    fn fact(&self, path: &[usize]) -> Option<Fact> {
        self.facts.iter().find(|(known, _)| known == path).map(|&(_, fact)| fact)
    }

    /// Whether the term at a path can be read without a test.
    fn reaches(&self, path: &[usize]) -> bool {
        path.len() == 1 || matches!(self.fact(&path[..path.len() - 1]), Some(Fact::Key(_)))
    }

    fn orders_of(&self, sides: &Sides) -> u8 {
        let value = |side: &Expression<Path>| match side {
            Expression::Int(value) => Some(*value),
            Expression::Input(path) => match self.fact(path) {
                Some(Fact::Key(Key::Constant(term))) if term.tag() == tag::INT => Some(term.int_value()),
                _ => None,
            },
            Expression::Apply(..) => None,
        };
        if let (Some(left), Some(right)) = (value(&sides[0]), value(&sides[1])) {
            return 1 << (left.cmp(&right) as i8 + 1);
        }
        self.orders.iter().fold(ANY_ORDER, |possible, (known, orders)| {
            possible & as_orders_of(sides, known, *orders).unwrap_or(ANY_ORDER)
        })
    }
}

/// Restates the orders of `known` as those of `sides`, if they are the same two expressions.
fn as_orders_of(sides: &Sides, known: &Sides, orders: u8) -> Option<u8> {
    let mirrored = orders & 0b010 | orders >> 2 | (orders & 1) << 2;
    let is_swapped = known[0] == sides[1] && known[1] == sides[0];
    (known == sides).then_some(orders).or(is_swapped.then_some(mirrored))
}

/// The comparisons with which a clause begins, as far as they are on terms of its head.
fn leading_comparisons(clause: &Clause) -> Vec<(Sides, u8)> {
    let mut paths = FxHashMap::default();
    let mut level: Vec<(Path, &Pattern)> =
        clause.head.iter().enumerate().map(|(n, x)| (vec![n], x)).collect();
    for _ in 0..MAX_DEPTH {
        for (path, pattern) in std::mem::take(&mut level) {
            if let Pattern::Variable(variable) = pattern {
                paths.entry(*variable).or_insert_with(|| path.clone());
            }
            level.extend(
                pattern.parts().iter().enumerate().map(|(n, part)| ([&path[..], &[n]].concat(), part)),
            );
        }
    }
    let comparison = |goal: &Goal| {
        let Action::Formula(relation, sides) = &goal.action else { return None };
        let [left, right] = &sides[..] else { return None };
        let mut path = |&index: &usize| match goal.arguments[index] {
            Pattern::Variable(variable) => paths.get(&variable).cloned(),
            _ => None,
        };
        Some(([left.try_map(&mut path)?, right.try_map(&mut path)?], Relation::orders(*relation)))
    };
    clause.goals.iter().map_while(comparison).collect()
}

pub fn selectors(clauses: &[Clause]) -> Vec<Selector> {
    let mut planner = Planner {
        clauses,
        comparisons: clauses.iter().map(leading_comparisons).collect(),
        copies: vec![0; clauses.len()],
        budget: 4 * clauses.len() + 24,
        ids: FxHashMap::default(),
        wanted: Vec::new(),
    };
    let all = (0..clauses.len()).collect();
    let start =
        Situation { clauses: all, facts: Vec::new(), orders: Vec::new(), may_compare: true, is_fresh: true };
    planner.wanted.push((Role::Entry, start));
    let mut selectors = Vec::new();
    while let Some((role, situation)) = planner.wanted.get(selectors.len()).cloned() {
        selectors.push(planner.selector(role, situation));
    }
    selectors
}

struct Planner<'a> {
    clauses: &'a [Clause],
    comparisons: Vec<Vec<(Sides, u8)>>,
    /// How often each clause has been copied.
    copies: Vec<usize>,
    /// How many more lists of candidates the switches may bring about.
    budget: usize,
    ids: FxHashMap<(Role, Situation), SelectorId>,
    wanted: Vec<(Role, Situation)>,
}

impl Planner<'_> {
    fn selector(&mut self, mut role: Role, situation: Situation) -> Selector {
        let facts = situation.facts.iter().filter(|(path, _)| path.len() == 1);
        let facts = facts.map(|(path, fact)| (path[0], *fact)).collect();
        let is_fresh = situation.is_fresh;
        let selection = self.plan(situation, Some(role));
        if role == Role::Retry && matches!(selection, Selection::Try { retry: Some(_), .. }) {
            role = Role::Advance;
        }
        Selector { role, facts, is_fresh, selection }
    }

    /// The selector for a situation, which forgets what cannot be passed to it or would not help it.
    fn selector_for(&mut self, role: Role, mut situation: Situation) -> SelectorId {
        let clauses = &situation.clauses;
        situation.facts.retain(|(path, _)| clauses.iter().any(|&clause| self.key_at(clause, path).is_some()));
        situation
            .facts
            .iter_mut()
            .filter(|(path, _)| path.len() > 1)
            .for_each(|(_, fact)| *fact = Fact::Other);
        let comparisons = clauses.iter().flat_map(|&clause| &self.comparisons[clause]);
        let is_used =
            |known: &Sides| comparisons.clone().any(|(sides, _)| as_orders_of(sides, known, 0).is_some());
        situation.orders.retain(|(known, _)| is_used(known));
        // Each combination of what is known would get a selector of its own. One that forgets an order must not
        // compare again, or it could jump to itself.
        if !situation.orders.is_empty() && self.wanted.len() > 2 * self.clauses.len() + 4 {
            situation.orders.clear();
            situation.may_compare = false;
        }
        situation.is_fresh &= role == Role::Shared;
        if let [clause] = situation.clauses[..] {
            (situation.is_fresh, situation.may_compare) = (false, false);
            situation.orders.clear();
            if role == Role::Shared && self.clauses[clause].weight() > LIGHT {
                situation.facts.clear();
            }
        }
        let wanted = &mut self.wanted;
        *self.ids.entry((role, situation)).or_insert_with_key(|key| {
            wanted.push(key.clone());
            wanted.len() - 1
        })
    }

    fn key_at(&self, clause: usize, path: &[usize]) -> Option<Key> {
        self.clauses[clause].pattern_at(path)?.key()
    }

    /// How many of a clause's first comparisons are known to hold, or `None` if the next is known to fail.
    fn proved(&self, clause: usize, situation: &Situation) -> Option<usize> {
        for (number, (sides, orders)) in self.comparisons[clause].iter().enumerate() {
            let possible = situation.orders_of(sides);
            if possible & !orders != 0 {
                return (possible & orders != 0).then_some(number);
            }
        }
        Some(self.comparisons[clause].len())
    }

    /// Whether a clause's head is known to unify.
    fn is_matched(&self, clause: usize, situation: &Situation) -> bool {
        let mut seen = FxHashSet::default();
        let mut work: Vec<_> =
            self.clauses[clause].head.iter().enumerate().map(|(n, x)| (vec![n], x)).collect();
        while let Some((path, pattern)) = work.pop() {
            let matches = match pattern {
                Pattern::Void => true,
                Pattern::Variable(variable) => seen.insert(variable),
                Pattern::Ground(..) => false,
                _ => situation.fact(&path) == pattern.key().map(Fact::Key),
            };
            if !matches {
                return false;
            }
            work.extend(
                pattern.parts().iter().enumerate().map(|(n, part)| ([&path[..], &[n]].concat(), part)),
            );
        }
        true
    }

    /// `root` is the role of the selector that starts with this selection, if one does.
    fn plan(&mut self, mut situation: Situation, root: Option<Role>) -> Selection {
        let mut clauses = std::mem::take(&mut situation.clauses);
        clauses.retain(|&clause| self.proved(clause, &situation).is_some());
        let Some(&first) = clauses.first() else { return Selection::Fail };
        let (clause, proved) = (&self.clauses[first], self.proved(first, &situation).unwrap_or(0));
        let is_matched = self.is_matched(first, &situation);
        if is_matched && clause.goals.get(proved).is_some_and(|goal| goal.action == Action::Cut) {
            clauses.truncate(1);
        }
        situation.clauses = clauses;

        if situation.clauses.len() > 1 {
            if let Some(path) = self.path_to_switch_on(&situation) {
                return self.switch(path, situation);
            }
            if let Some(compare) = self.compare(&situation, proved, is_matched) {
                return compare;
            }
        }
        let needs_choice = situation.clauses.len() > 1 && !clause.is_decided_inline();
        let advances = root == Some(Role::Retry) && needs_choice;
        let allowance = if clause.weight() <= LIGHT { 4 } else { 1 };
        if self.copies[first] >= allowance && !advances && root != Some(Role::Shared) {
            return Selection::Jump(self.selector_for(Role::Shared, situation));
        }
        self.copies[first] += 1;
        situation.clauses.remove(0);
        let retry = needs_choice.then(|| self.selector_for(Role::Retry, situation.clone()));
        let always_gets_there = is_matched && clause.inline_goals().len() == proved;
        let failed = if advances || always_gets_there {
            Selection::Fail
        } else if situation.clauses.len() > 1 && self.copies.iter().sum::<usize>() % 32 == 0 {
            // This bounds the size of a function, and the recursion here.
            Selection::Jump(self.selector_for(Role::Shared, situation))
        } else {
            self.plan(situation, None)
        };
        Selection::Try { clause: first, proved, failed: Box::new(failed), retry }
    }

    /// For each key at a path, the clauses that may match it; and the clauses that have no key there.
    fn partition(&self, path: &[usize], clauses: &[usize]) -> (Vec<(Key, Vec<usize>)>, Vec<usize>) {
        let (mut cases, mut open) = (Vec::<(Key, Vec<usize>)>::new(), Vec::new());
        let mut places = FxHashMap::default();
        for &clause in clauses {
            match self.key_at(clause, path) {
                Some(key) => {
                    let place = *places.entry(key).or_insert(cases.len());
                    if place == cases.len() {
                        cases.push((key, open.clone()));
                    }
                    cases[place].1.push(clause);
                }
                None => {
                    open.push(clause);
                    cases.iter_mut().for_each(|(_, case)| case.push(clause));
                }
            }
        }
        (cases, open)
    }

    /// Whether a key would make the comparison of a later clause fail, as `0` does `N > 0`.
    fn is_refuted_by(&self, path: &Path, key: Key, situation: &Situation) -> bool {
        let mut known = situation.clone();
        known.facts.push((path.clone(), Fact::Key(key)));
        let first = situation.clauses[0];
        !self.clauses[first].is_decided_inline()
            && situation.clauses[1..].iter().any(|&clause| self.proved(clause, &known).is_none())
    }

    fn path_to_switch_on(&mut self, situation: &Situation) -> Option<Path> {
        if situation.facts.len() >= MAX_SWITCHES {
            return None;
        }
        let clauses = &situation.clauses;
        let mut paths: Vec<Path> = (0..self.clauses[0].head.len()).map(|index| vec![index]).collect();
        for (path, fact) in situation.facts.iter().filter(|(path, _)| path.len() < MAX_DEPTH) {
            let arity = match fact {
                Fact::Key(Key::List) => 2,
                Fact::Key(Key::Structure(functor)) => functor.arity().min(8),
                _ => 0,
            };
            paths.extend((0..arity).map(|index| [&path[..], &[index]].concat()));
        }
        paths.retain(|path| situation.fact(path).is_none());
        // Arguments on the left are more often inputs.
        paths.sort();
        let rank = |path: Path| {
            let (cases, open) = self.partition(&path, clauses);
            let rules_out_later = clauses[1..].iter().any(|clause| !open.contains(clause));
            let rank = match cases.len() {
                0 => return None,
                1 if self.is_refuted_by(&path, cases[0].0, situation) => 0,
                1 if open.is_empty() && situation.facts.is_empty() => 1,
                1 if !open.is_empty() && rules_out_later && path == [0] => 0,
                1 => return None,
                _ => 0,
            };
            let lists = cases.iter().map(|(_, case)| case).chain([&open]);
            let suffixes: FxHashSet<&[usize]> =
                lists.flat_map(|list| (0..list.len()).map(|n| &list[n..])).collect();
            (suffixes.len() <= self.budget.min(2 * clauses.len() + 8)).then_some((rank, path, suffixes.len()))
        };
        let (_, path, cost) = paths.into_iter().filter_map(rank).min()?;
        self.budget -= cost;
        Some(path)
    }

    fn switch(&mut self, path: Path, situation: Situation) -> Selection {
        let (cases, open) = self.partition(&path, &situation.clauses);
        let is_heavy =
            situation.clauses.iter().map(|&clause| self.clauses[clause].weight()).sum::<usize>() > HEAVY;
        let mut branch = |clauses, fact| {
            let mut situation = Situation { clauses, ..situation.clone() };
            situation.facts.push((path.clone(), fact));
            self.plan(situation, None)
        };
        let otherwise = Box::new(branch(open, Fact::Other));
        let cases = cases.into_iter().map(|(key, clauses)| (key, branch(clauses, Fact::Key(key)))).collect();
        let unbound = Box::new(match &situation.clauses[..] {
            &[first, ..] if is_heavy => Selection::Interpret(first),
            clauses => branch(clauses.to_vec(), Fact::Unbound),
        });
        Selection::Switch { path, cases, otherwise, unbound }
    }

    /// Makes the first clause's next comparison ahead of its head, if that saves a choice point or bindings.
    fn compare(&mut self, situation: &Situation, proved: usize, is_matched: bool) -> Option<Selection> {
        let first = situation.clauses[0];
        let (sides, holds) = self.comparisons[first].get(proved)?.clone();
        let mut reaches = |path: &Path| {
            (situation.reaches(path) && situation.fact(path) != Some(Fact::Unbound)).then_some(())
        };
        if !situation.may_compare
            || situation.orders.len() >= MAX_COMPARISONS
            || sides.iter().any(|side| side.try_map(&mut reaches).is_none())
        {
            return None;
        }
        let assuming = |orders| {
            let mut situation = situation.clone();
            situation.orders.push((sides.clone(), orders));
            situation
        };
        let outcomes = |orders| {
            let situation = assuming(orders);
            situation.clauses.iter().map(|&clause| self.proved(clause, &situation)).collect::<Vec<_>>()
        };
        let rules_out_later =
            [1, 2, 4].iter().any(|&order| holds & order != 0 && outcomes(order)[1..].contains(&None));
        if is_matched && (self.clauses[first].is_decided_inline() || !rules_out_later) {
            return None;
        }
        // An order that has been ruled out may go with any other.
        let possible = situation.orders_of(&sides);
        let mut groups: Vec<u8> = Vec::new();
        for order in [1, 2, 4].into_iter().filter(|order| possible & order != 0) {
            match groups.iter_mut().find(|group| outcomes(**group) == outcomes(order)) {
                Some(group) => *group |= order,
                None => groups.push(order),
            }
        }
        let situations: Vec<Situation> = groups.iter().map(|&group| assuming(group)).collect();
        groups[0] |= ANY_ORDER & !possible;
        let cases = groups
            .into_iter()
            .zip(situations)
            .map(|(group, known)| (group, self.plan(known, None)))
            .collect();
        let otherwise =
            self.selector_for(Role::Shared, Situation { may_compare: false, ..situation.clone() });
        Some(Selection::Compare { sides, cases, otherwise: Box::new(Selection::Jump(otherwise)) })
    }
}
