//! Code that reduces a determinate call inside the tree, and suspends goals without the runtime's help.
//!
//! It returns to the tree manager, which then finds what its bindings have woken on the trail.

use super::builder::*;
use crate::compiler::ir::{Action, Clause, Expression, Goal, Key};
use andor_runtime::engine::native::{Ahead, pack_call};
use andor_runtime::engine::watch::{Node, Reason, WATCHERS};
use andor_runtime::memory::{REGISTER_ARGUMENTS, TRAILED_VALUE};
use andor_runtime::program::PredId;
use andor_runtime::program::analysis::Class;
use andor_runtime::program::derived::Operation;
use andor_runtime::program::formula::Relation;
use andor_runtime::program::linear::Linear;
use andor_runtime::term::tag;
use andor_runtime::{Machine, Term, atom};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

/// The most clauses, and the most weight of each, that get this code.
const MAX_CLAUSES: usize = 4;
const MAX_WEIGHT: usize = 80;

const STRUCT: i32 = tag::STRUCT as i32;

/// Whether a predicate is worth a function of this kind: it is pure, and one argument selects its clause.
pub fn is_worthwhile(m: &mut Machine, id: PredId, clauses: &[Clause]) -> bool {
    let is_small =
        clauses.len() <= MAX_CLAUSES && clauses.iter().all(|x| x.weight() <= MAX_WEIGHT && !x.is_guarded());
    let has_work = |goal: &Goal| goal.predicate == id || matches!(goal.action, Action::Formula(..));
    is_small
        && clauses.iter().flat_map(|clause| &clause.goals).any(has_work)
        && !m.program[id].properties.producer
        && *m.class_of(id) == Class::default()
        && !m.program[id].cuts_outside()
        && m.outline(id).is_some_and(|outline| clauses.len() == 1 || outline.deciding_column().is_some())
}

impl Emitter<'_, '_> {
    pub fn ahead(&mut self) {
        let (id, clauses) = (self.procedure.predicate, &self.procedure.clauses);
        let later = REGISTER_ARGUMENTS..self.procedure.arity;
        self.state
            .arguments
            .extend(later.map(|index| Operand::at(Place::Register(argument_register(index)))));
        let failed = self.block();
        self.backtrack = failed;
        self.open_loop();
        let outline = self.unit.m.outline(id).filter(|_| clauses.len() > 1);
        match outline.and_then(|outline| Some((outline.first, outline.deciding_column()?))) {
            None => self.clause_ahead(0),
            Some((first, column)) => {
                let keys = clauses.iter().filter_map(|clause| clause.head[column.argument].key());
                let keys: Vec<Key> = keys.collect();
                self.switch(&vec![column.argument], &keys, |e, case| match case {
                    Case::Key(clause) => e.clause_ahead(clause),
                    Case::Otherwise => _ = e.jump(failed, &[]),
                    Case::Unbound if column.blind & 0b11 == 0b11 => {
                        let arguments: Vec<Value> =
                            e.state.arguments.clone().into_iter().map(|x| e.value(x)).collect();
                        let owner = clauses[0].rule.owner;
                        e.suspend(
                            pack_call(id, owner),
                            Reason::Choice,
                            Term::int(first),
                            &arguments,
                            arguments[column.argument],
                        );
                        e.finish_ahead(Ahead::Succeeded, 0, &[]);
                    }
                    Case::Unbound => e.finish_ahead(
                        Ahead::Calls,
                        pack_call(id, clauses[0].rule.owner),
                        &e.state.arguments.clone(),
                    ),
                });
            }
        }
        if self.enter(failed) {
            // The heap is about to be backtracked over, so its top does not matter.
            let outcome = self.constant(Ahead::Failed as u64);
            self.set(register!(result), outcome);
            self.b.ins().return_(&[]);
        }
        self.backtrack = self.block();
    }

    fn finish_ahead(&mut self, outcome: Ahead, subject: u64, arguments: &[Operand]) {
        let parameters = self.pass(arguments);
        self.set(register!(h), parameters[0]);
        for (index, &argument) in parameters[1..].iter().enumerate() {
            self.set(argument_register(index), argument);
        }
        if outcome != Ahead::Succeeded {
            self.set_subject(subject);
        }
        let outcome = self.constant(outcome as u64);
        self.set(register!(result), outcome);
        self.b.ins().return_(&[]);
    }

    /// Leaves a clause from this goal on to the tree manager.
    fn leave_clause(&mut self, clause: usize, goal: usize) {
        let (site, values) = self.exit_site(clause, goal, &self.state.clone());
        self.finish_ahead(Ahead::Left, site, &values);
    }

    fn clause_ahead(&mut self, number: usize) {
        let clause = &self.procedure.clauses[number];
        for (operand, pattern) in self.take_head_apart(number, Operand::at(Place::Register(register!(b)))) {
            self.unify_pattern(operand, &pattern, false);
        }
        for (index, goal) in clause.goals.iter().enumerate() {
            match &goal.action {
                Action::Unify => self.equation(&goal.arguments[0], &goal.arguments[1], false),
                Action::Formula(relation, sides) if !sides.is_empty() => {
                    let (slow, rest, before) = (self.cold_block(), self.block(), self.state.clone());
                    self.formula_ahead(goal, *relation, sides, clause.rule.owner, slow);
                    self.jump(rest, &[]);
                    let after = self.state.clone();
                    if self.resume(slow, &before) {
                        self.leave_clause(number, index);
                    }
                    self.resume(rest, &after);
                }
                Action::Call if index + 1 == clause.goals.len() => {
                    return self.last_call_ahead(goal, clause.rule.owner);
                }
                _ => return self.leave_clause(number, index),
            }
        }
        self.finish_ahead(Ahead::Succeeded, 0, &[]);
    }

    fn last_call_ahead(&mut self, goal: &Goal, owner: PredId) {
        let arguments: Vec<Operand> = goal.arguments.iter().map(|argument| self.build(argument)).collect();
        if let Some(restart) = self.restart.filter(|_| goal.predicate == self.procedure.predicate) {
            let spent = self.cold_block();
            self.count_down(register!(steps), Some(spent));
            let parameters = self.pass(&arguments);
            self.jump(restart, &parameters);
            self.enter(spent);
        }
        self.finish_ahead(Ahead::Calls, pack_call(goal.predicate, owner), &arguments);
    }

    fn formula_ahead(
        &mut self,
        goal: &Goal,
        relation: Relation,
        sides: &[Expression<usize>],
        owner: PredId,
        slow: Block,
    ) {
        let outputs = usize::from(relation == Relation::Is);
        let inputs: Vec<Value> = goal.arguments[outputs..]
            .iter()
            .map(|input| self.resolved(input))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|x| self.value(x))
            .collect();
        let (mut join, before, general) = (self.new_join(), self.state.clone(), self.block());
        if let Some(all) = inputs.iter().copied().reduce(|all, input| self.b.ins().bor(all, input)) {
            let is_general = self.lacks_tag(all, tag::INT);
            self.leave_if(is_general, general);
        }
        let mut input = |_: &mut Self, &index: &usize| inputs[index - outputs];
        let sides: Vec<Value> = sides.iter().map(|side| self.evaluate(side, &mut input, slow)).collect();
        if let [left, right] = sides[..] {
            let holds = self.in_order(relation.orders(), left, right);
            self.leave_unless(holds, self.failure());
        } else {
            self.unify_pattern(Operand::new(sides[0], Kind::Int), &goal.arguments[0], false);
        }
        self.arrive(&mut join, &[]);

        if self.resume(general, &before) {
            // The youngest input that is unbound tends to be bound last.
            let unbound: Vec<Value> = inputs.iter().map(|&input| self.if_unbound(input)).collect();
            let missing = unbound[1..].iter().fold(unbound[0], |youngest, &x| self.b.ins().umax(youngest, x));
            self.leave_unless(missing, slow);
            let mut arguments: Vec<Value> =
                goal.arguments[..outputs].iter().map(|x| self.build_value(x)).collect();
            arguments.extend(inputs);
            let linear = match self.unit.m.operation(goal.predicate) {
                Operation::Formula(index) => Linear::of(self.unit.m.formula_at(index)),
                _ => None,
            };
            self.suspend(
                pack_call(goal.predicate, owner),
                Reason::Formula,
                linear.map_or(Term::NIL, |x| x.0),
                &arguments,
                missing,
            );
            self.arrive(&mut join, &[]);
        }
        self.meet(join);
    }

    /// Stores terms on the heap, and returns the address of the first plus `tag`.
    fn push_cells(&mut self, cells: &[Value], tag: u64) -> Value {
        let h = self.state.h;
        for (index, &cell) in cells.iter().enumerate() {
            self.store(h, 8 * index as i32, cell);
        }
        self.state.h = self.add(h, 8 * cells.len() as i64);
        self.add(h, tag as i64)
    }

    /// Overwrites a cell that holds `old`, until backtracking.
    fn assign(&mut self, base: Value, offset: i32, old: Value, new: Value) {
        let (top, entry) =
            (self.get(register!(tr)), self.add(base, i64::from(offset) + TRAILED_VALUE as i64));
        self.store(top, 0, old);
        self.store(top, 8, entry);
        let top = self.add(top, 16);
        self.set(register!(tr), top);
        self.store(base, offset, new);
    }

    /// Puts a node at the task's place, and hangs it on an unbound variable.
    fn suspend(&mut self, call: u64, reason: Reason, extra: Term, arguments: &[Value], variable: Value) {
        let functor = self.constant(Term::functor(atom::NODE, Node::EXTRA + arguments.len()).0);
        let state = self.add(self.state.h, 8 * Node::STATE as i64 + tag::REF as i64);
        let (at, link) = (self.get(register!(at)), 8 * Node::NEXT as i32 - STRUCT);
        let next = self.load(at, link);
        let (inherited, own) =
            (self.get(register!(inherited)), self.constant(Term::int(Node::info_of(call, reason) as i64).0));
        let info = self.b.ins().bor(inherited, own);
        let header = [functor, state, next, info, self.get(register!(home)), self.constant(extra.0)];
        let node = self.push_cells(&[&header, arguments].concat(), tag::STRUCT);
        // After the first, the node before is new, so backtracking need not restore its link.
        let (count, linked) = (self.get(register!(suspended)), self.block());
        self.store(at, link, node);
        self.leave_if(count, linked);
        self.assign(at, link, next, node);
        self.jump(linked, &[]);
        self.enter(linked);
        self.set(register!(at), node);
        let count = self.add(count, 1);
        self.set(register!(suspended), count);

        let (first, done, before) = (self.block(), self.block(), self.state.h);
        let h = self.b.append_block_param(done, I64);
        let marker = self.load(variable, 8 - tag::REF as i32);
        let is_watched = self.is(marker, Term::WATCHED.0);
        self.leave_unless(is_watched, first);
        let list = 8 * WATCHERS as i32 - tag::REF as i32;
        let others = self.load(variable, list);
        let watchers = self.push_cells(&[node, others], tag::LIST);
        self.assign(variable, list, others, watchers);
        self.jump(done, &[self.state.h]);

        self.enter(first);
        self.state.h = before;
        let [none, marker] = [Term::NIL, Term::WATCHED].map(|term| self.constant(term.0));
        let watchers = self.push_cells(&[node, none], tag::LIST);
        let watched = self.add(self.state.h, tag::REF as i64);
        self.push_cells(&[watched, marker, watchers, variable], 0);
        self.assign(variable, -(tag::REF as i32), variable, watched);
        self.jump(done, &[self.state.h]);

        self.enter(done);
        self.set(register!(hb), h);
        (self.state.h, self.state.has_bound) = (h, true);
    }
}
