//! Code for the built-ins that do not leave their clause.

use super::body::Position;
use super::builder::*;
use super::unify::part_offset;
use crate::compiler::ir::{Action, Goal, Key, Pattern};
use andor_runtime::engine::native::{FAILED, MAY_WAIT, Service, WAITS, pack_call};
use andor_runtime::program::derived::TypeTest;
use andor_runtime::program::formula::Relation;
use andor_runtime::term::tag;
use andor_runtime::{Term, atom};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

pub fn may_bind(goal: &Goal) -> bool {
    use Action::*;
    matches!(goal.action, Unify | Compare | Functor | Arg | Solve | Formula(Relation::Is, _))
}

impl Emitter<'_, '_> {
    pub fn inline_goal(&mut self, goal: &Goal, at: Position) {
        let cuts = self.cuts_at(at.clause, at.goal + 1);
        match (&goal.action, &goal.arguments[..]) {
            (Action::Unify, [left, right]) => self.equation(left, right, cuts),
            (Action::Formula(relation, sides), _) => self.formula(goal, *relation, sides, at),
            (&Action::Type(test), [term]) => self.type_test(goal, test, term, at),
            (&Action::Identical(wanted), [left, right]) => self.identical(left, right, wanted),
            (Action::NotUnify, [left, right]) => self.not_unify(goal, left, right, at),
            (Action::Order(relation), [left, right]) => {
                let [left, right] = self.comparable(left, right);
                let holds = self.in_order(relation.orders(), left, right);
                self.leave_unless(holds, self.failure());
            }
            (Action::Compare, [order, left, right])
                if self.is_new(order) && order != left && order != right =>
            {
                let [left, right] = self.comparable(left, right);
                let [less, equal, greater] =
                    [atom::LESS, atom::EQUAL, atom::GREATER].map(|x| self.constant(x.term().0));
                let (is_less, is_equal) = (self.in_order(0b001, left, right), self.equal(left, right));
                let otherwise = self.b.ins().select(is_equal, equal, greater);
                let result = self.b.ins().select(is_less, less, otherwise);
                self.unify_pattern(Operand::new(result, Kind::Bound), order, cuts);
            }
            (Action::Integer, [term]) => self.shortcut(goal, at, |e, slow| {
                let term = e.build(term);
                e.small_integer(term, slow);
            }),
            (Action::Functor, [term, name, arity])
                if !self.is_new(term) && self.are_new_or_constant(&[name, arity]) =>
            {
                self.shortcut(goal, at, |e, slow| {
                    let functor = e.structure(term, slow).1;
                    let atom = e.b.ins().band_imm_s(functor, i64::from(u32::MAX));
                    let atom = e.add(atom, tag::ATOM as i64 - tag::FUNCTOR as i64);
                    let count = e.arity(functor);
                    e.unify_pattern(Operand::new(atom, Kind::Bound), name, false);
                    e.unify_pattern(Operand::new(count, Kind::Int), arity, cuts);
                });
            }
            (Action::Functor, [term, name, arity])
                if self.is_new(term) && !self.is_new(name) && !self.is_new(arity) =>
            {
                self.shortcut(goal, at, |e, slow| {
                    let structure = e.new_structure(name, arity, slow);
                    e.unify_pattern(Operand::new(structure, Kind::Bound), term, cuts);
                });
            }
            (Action::Arg, [index, term, part]) if !self.is_new(index) && !self.is_new(term) => {
                self.shortcut(goal, at, |e, slow| {
                    let index = e.build(index);
                    let index = e.small_integer(index, slow);
                    let (term, functor) = e.structure(term, slow);
                    let (count, offset) = (e.arity(functor), e.add(index, -8));
                    let is_inside = e.b.ins().icmp(IntCC::UnsignedLessThan, offset, count);
                    e.leave_unless(is_inside, slow);
                    let base = e.b.ins().iadd(term, offset);
                    let cell = Place::Cell(base, part_offset(Key::Structure(Term::NIL), 0));
                    e.unify_pattern(Operand::at(cell), part, cuts);
                });
            }
            (Action::Nothing, _) => {}
            _ => self.run_builtin(goal, at),
        }
    }

    /// Whether a pattern is a variable that has no value yet.
    fn is_new(&self, pattern: &Pattern) -> bool {
        match *pattern {
            Pattern::Variable(variable) => self.state.variables[variable].is_none(),
            _ => *pattern == Pattern::Void,
        }
    }

    /// Whether these outputs cannot be of a type that the built-in would refuse.
    fn are_new_or_constant(&self, [name, arity]: &[&Pattern; 2]) -> bool {
        let is_count =
            matches!(arity, Pattern::Constant(term) if term.as_int().is_some_and(|count| count >= 0));
        (self.is_new(name) || matches!(name, Pattern::Constant(_))) && (self.is_new(arity) || is_count)
    }

    pub fn equation(&mut self, left: &Pattern, right: &Pattern, cuts: bool) {
        let has_value = |pattern: &Pattern| matches!(pattern, Pattern::Variable(_)) && !self.is_new(pattern);
        let (term, pattern) =
            if has_value(right) || self.is_new(left) { (right, left) } else { (left, right) };
        let term = self.build(term);
        self.unify_pattern(term, pattern, cuts);
    }

    /// Has the runtime run a goal, and returns the result. With `before`, the state before the goal, it may
    /// wait for an input.
    pub fn solve(&mut self, goal: &Goal, operands: &[Value], at: Position, before: Option<&State>) -> Value {
        let call = pack_call(goal.predicate, self.procedure.clauses[at.clause].rule.owner);
        self.set_subject(if before.is_some() { call | MAY_WAIT } else { call });
        self.set(register!(h), self.state.h);
        let result = self.call_service(Service::Solve, operands);
        self.state.h = self.get(register!(h));
        if let Some(before) = before {
            let waits = self.is(result, WAITS.0);
            self.wait_if(waits, at, before);
        }
        result
    }

    fn run_builtin(&mut self, goal: &Goal, at: Position) {
        let before = self.state.clone();
        let operands: Vec<Value> = goal.arguments.iter().map(|argument| self.build_value(argument)).collect();
        if may_bind(goal) {
            self.let_runtime_bind();
        }
        let builtin = self.unit.m.program[goal.predicate].builtin;
        let may_wait = builtin
            .is_some_and(|builtin| builtin.waits || builtin.kind == andor_runtime::builtins::Kind::Pure);
        let result = self.solve(goal, &operands, at, may_wait.then_some(&before));
        let fails = self.is(result, FAILED.0);
        self.leave_if(fails, self.failure());
    }

    /// Emits `usual` for a built-in. It leaves for the block that it is given, before it binds anything, to
    /// have the runtime run the goal instead.
    fn shortcut(&mut self, goal: &Goal, at: Position, usual: impl FnOnce(&mut Self, Block)) {
        let (mut join, before, slow) = (self.new_join(), self.state.clone(), self.cold_block());
        usual(self, slow);
        self.arrive(&mut join, &[]);
        if self.resume(slow, &before) {
            self.run_builtin(goal, at);
            self.arrive(&mut join, &[]);
        }
        self.meet(join);
    }

    /// The structure that a pattern stands for, and its functor.
    fn structure(&mut self, pattern: &Pattern, otherwise: Block) -> (Value, Value) {
        let (operand, found) = (self.build(pattern), self.block());
        let hits = |e: &mut Self, value: Value| {
            let is_other = e.lacks_tag(value, tag::STRUCT);
            e.leave_unless(is_other, found);
        };
        let term = self.examine(operand, hits, otherwise, otherwise);
        self.enter(found);
        (term, self.load(term, -(tag::STRUCT as i32)))
    }

    /// Builds a small structure whose arguments are new variables.
    fn new_structure(&mut self, name: &Pattern, arity: &Pattern, otherwise: Block) -> Value {
        const MOST_BYTES: i64 = 8 * 256;
        let (name, arity) = (self.build(name), self.build(arity));
        let (name, bytes) = (self.dereference(name), self.small_integer(arity, otherwise));
        let (is_other, is_dot, last) =
            (self.lacks_tag(name, tag::ATOM), self.is(name, atom::DOT.term().0), self.add(bytes, -8));
        let is_large = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, last, MOST_BYTES);
        for condition in [is_other, is_dot, is_large] {
            self.leave_if(condition, otherwise);
        }
        let (h, count) = (self.state.h, self.b.ins().ishl_imm_s(bytes, 32 - i64::from(tag::BITS)));
        let functor = self.b.ins().bor(name, count);
        let functor = self.add(functor, tag::FUNCTOR as i64 - tag::ATOM as i64);
        self.store(h, 0, functor);
        let (step, done, end) = (self.block(), self.block(), self.b.ins().iadd(h, bytes));
        self.jump(step, &[end]);
        let cell = self.b.append_block_param(step, cranelift_codegen::ir::types::I64);
        self.enter(step);
        let (variable, next) = (self.add(cell, tag::REF as i64), self.add(cell, -8));
        self.store(cell, 0, variable);
        let is_done = self.equal(next, h);
        self.leave_if(is_done, done);
        self.jump(step, &[next]);
        self.enter(done);
        self.state.h = self.add(end, 8);
        self.add(h, tag::STRUCT as i64)
    }

    fn arity(&mut self, functor: Value) -> Value {
        let arity = self.b.ins().ushr_imm_u(functor, 32);
        self.b.ins().ishl_imm_s(arity, i64::from(tag::BITS))
    }

    /// Builds a term and dereferences it, for later goals too.
    pub fn resolved(&mut self, pattern: &Pattern) -> Operand {
        let operand = self.build(pattern);
        let operand = Operand::new(self.dereference(operand), operand.kind);
        if let Pattern::Variable(variable) = *pattern {
            self.state.variables[variable] = Some(operand);
        }
        operand
    }

    fn type_test(&mut self, goal: &Goal, test: TypeTest, pattern: &Pattern, at: Position) {
        use tag::*;
        let tags: &[u64] = match test {
            TypeTest::Var => &[REF],
            TypeTest::Nonvar => &[INT, LIST, STRUCT, ATOM, BLOB],
            TypeTest::Atom => &[ATOM],
            TypeTest::Integer | TypeTest::Number => &[INT],
            TypeTest::Float => &[],
            TypeTest::Atomic => &[INT, ATOM, BLOB],
            TypeTest::Compound => &[LIST, STRUCT],
            TypeTest::Callable => &[LIST, STRUCT, ATOM],
        };
        let operand = self.resolved(pattern);
        let value = self.value(operand);
        let (passes, fails) = (self.block(), self.failure());
        let is_numeric = matches!(test, TypeTest::Integer | TypeTest::Number | TypeTest::Float);
        let otherwise = if is_numeric { self.block() } else { fails };
        match (test, tags) {
            (TypeTest::Nonvar, _) => {
                let is_other = self.lacks_tag(value, REF);
                self.branch(is_other, passes, otherwise);
            }
            (_, &[wanted]) => {
                let is_other = self.lacks_tag(value, wanted);
                self.branch(is_other, otherwise, passes);
            }
            _ => {
                let set = self.constant(tags.iter().map(|wanted| 1 << wanted).sum());
                let actual = self.b.ins().band_imm_s(value, MASK as i64);
                let shifted = self.b.ins().ushr(set, actual);
                let is_member = self.b.ins().band_imm_s(shifted, 1);
                self.branch(is_member, passes, otherwise);
            }
        }
        if is_numeric && self.enter(otherwise) {
            let is_other = self.lacks_tag(value, BLOB);
            self.leave_if(is_other, fails);
            self.test_in_runtime(goal, &[value], at, passes);
        }
        self.enter(passes);
        if let Pattern::Variable(variable) = *pattern
            && test != TypeTest::Var
            && !operand.kind.is_bound()
        {
            let kind = if is_numeric { Kind::Number } else { Kind::Bound };
            self.state.variables[variable] = Some(Operand::new(value, kind));
        }
    }

    /// Has the runtime make a test that binds nothing, and that leaves nothing on the heap.
    fn test_in_runtime(&mut self, goal: &Goal, operands: &[Value], at: Position, passes: Block) {
        let h = self.state.h;
        let result = self.solve(goal, operands, at, None);
        self.state.h = h;
        let fails = self.is(result, FAILED.0);
        self.branch(fails, self.failure(), passes);
    }

    fn identical(&mut self, left: &Pattern, right: &Pattern, wanted: bool) {
        let operands = [self.resolved(left), self.resolved(right)];
        let values = operands.map(|operand| self.value(operand));
        let (passes, fails) = (self.block(), self.failure());
        let (same, different) = if wanted { (passes, fails) } else { (fails, passes) };
        let is_same = self.equal(values[0], values[1]);
        if operands.iter().any(|operand| operand.kind.is_immediate()) {
            self.branch(is_same, same, different);
        } else {
            self.leave_if(is_same, same);
            for value in values {
                let is_pointer = self.is_pointer(value);
                self.leave_unless(is_pointer, different);
            }
            let is_bound = self.lacks_tag(values[0], tag::REF);
            self.leave_unless(is_bound, different);
            let order = self.call_service(Service::Compare, &values);
            self.branch(order, different, same);
        }
        self.enter(passes);
    }

    fn not_unify(&mut self, goal: &Goal, left: &Pattern, right: &Pattern, at: Position) {
        let values = [self.resolved(left), self.resolved(right)].map(|operand| self.value(operand));
        let (passes, fails) = (self.block(), self.failure());
        let is_same = self.equal(values[0], values[1]);
        self.leave_if(is_same, fails);
        let both = self.b.ins().bor(values[0], values[1]);
        let has_pointer = self.is_pointer(both);
        self.leave_unless(has_pointer, passes);
        self.test_in_runtime(goal, &values, at, passes);
        self.enter(passes);
    }

    /// Two integers that are in the standard order of these terms.
    fn comparable(&mut self, left: &Pattern, right: &Pattern) -> [Value; 2] {
        let values = [self.resolved(left), self.resolved(right)].map(|operand| self.value(operand));
        let (mut join, general) = (self.new_join(), self.block());
        let both = self.b.ins().bor(values[0], values[1]);
        let is_general = self.lacks_tag(both, tag::INT);
        self.leave_if(is_general, general);
        self.arrive(&mut join, &values);
        self.enter(general);
        let (order, zero) = (self.call_service(Service::Compare, &values), self.constant(0));
        self.arrive(&mut join, &[order, zero]);
        let results = self.meet(join);
        [results[0], results[1]]
    }
}
