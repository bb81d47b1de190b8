//! Code for building terms, looking at them and unifying them.

use super::builder::*;
use crate::compiler::ir::{Key, Pattern};
use andor_runtime::engine::native::Service;
use andor_runtime::term::tag;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};

/// Each level of a pattern has code to build all that is under it, so deeper ones are only built.
const MAX_MATCHED_DEPTH: usize = 4;
/// Of a pattern larger than this, only the outermost level is matched.
const HEAVY: usize = 16;

fn tag_of(key: Key) -> u64 {
    if key == Key::List { tag::LIST } else { tag::STRUCT }
}

/// Where an argument is, from the tagged pointer to its term.
pub fn part_offset(key: Key, index: usize) -> i32 {
    8 * (index + usize::from(key != Key::List)) as i32 - tag_of(key) as i32
}

impl Emitter<'_, '_> {
    /// Dereferences a term, and returns it. `hits` may leave for the cases that it expects, and is run before
    /// each step, so that those cost one test. What is left goes to `other` or to `unbound`.
    pub fn examine(
        &mut self,
        operand: Operand,
        hits: impl FnOnce(&mut Self, Value),
        other: Block,
        unbound: Block,
    ) -> Value {
        let value = self.value(operand);
        if operand.kind.is_bound() {
            hits(self, value);
            self.jump(other, &[]);
            return value;
        }
        let step = self.block();
        self.jump(step, &[value]);
        let value = self.b.append_block_param(step, I64);
        self.enter(step);
        hits(self, value);
        let is_other = self.lacks_tag(value, tag::REF);
        self.leave_if(is_other, other);
        let next = self.load(value, -(tag::REF as i32));
        let is_unbound = self.equal(next, value);
        self.reach(unbound);
        self.b.ins().brif(is_unbound, unbound, &[], step, &[BlockArg::Value(next)]);
        value
    }

    pub fn dereference(&mut self, operand: Operand) -> Value {
        if self.kind(operand).is_bound() || self.kind(operand) == Kind::Unbound {
            return self.value(operand);
        }
        let done = self.block();
        let value = self.examine(operand, |_, _| {}, done, done);
        self.enter(done);
        value
    }

    pub fn build_value(&mut self, pattern: &Pattern) -> Value {
        let operand = self.build(pattern);
        self.value(operand)
    }

    pub fn build(&mut self, pattern: &Pattern) -> Operand {
        let mut top = 0;
        let operand = self.build_at(pattern, None, &mut top);
        self.state.h = self.add(self.state.h, i64::from(top));
        operand
    }

    /// `top` is how far the heap has grown, and `cell` is where the term will be stored, if anywhere.
    fn build_at(&mut self, pattern: &Pattern, cell: Option<i32>, top: &mut i32) -> Operand {
        let h = self.state.h;
        match *pattern {
            Pattern::Variable(variable) if let Some(operand) = self.state.variables[variable] => operand,
            Pattern::Void | Pattern::Variable(_) => {
                let value = self.add(h, i64::from(cell.unwrap_or(*top)) + tag::REF as i64);
                if cell.is_none() {
                    self.store(h, *top, value);
                    *top += 8;
                }
                if let Pattern::Variable(variable) = *pattern {
                    self.state.variables[variable] = Some(Operand::new(value, Kind::Any));
                }
                Operand::new(value, Kind::Any)
            }
            Pattern::Constant(term) => Operand::new(self.constant(term.0), Kind::Key(Key::Constant(term))),
            Pattern::Ground(offset, _) => {
                let base = self.registers();
                Operand::new(self.add(base, offset), Kind::Bound)
            }
            Pattern::Compound(key, ref parts) => {
                let pointer = *top + tag_of(key) as i32;
                if let Key::Structure(functor) = key {
                    let functor = self.constant(functor.0);
                    self.store(h, *top, functor);
                }
                *top = pointer + part_offset(key, parts.len());
                for (index, part) in parts.iter().enumerate() {
                    let cell = pointer + part_offset(key, index);
                    let part = self.build_at(part, Some(cell), top);
                    let part = self.value(part);
                    self.store(h, cell, part);
                }
                Operand::new(self.add(h, i64::from(pointer)), Kind::Key(key))
            }
        }
    }

    /// Binds a variable. `cuts` says that nothing can fail between here and the clause's cut.
    fn bind(&mut self, variable: Value, value: Value, cuts: bool) {
        self.store(variable, -(tag::REF as i32), value);
        self.state.has_bound = true;
        let done = self.block();
        if cuts || !matches!(self.fallback, Fallback::Deferred(_)) {
            let boundary = self.get(register!(hb));
            let is_young = self.b.ins().icmp(IntCC::UnsignedGreaterThan, variable, boundary);
            self.leave_if(is_young, done);
        }
        let (top, cell) = (self.get(register!(tr)), self.add(variable, -(tag::REF as i64)));
        self.store(top, 0, cell);
        let top = self.add(top, 8);
        self.set(register!(tr), top);
        self.jump(done, &[]);
        self.enter(done);
    }

    /// Call this before a service that may bind variables.
    pub fn let_runtime_bind(&mut self) {
        if let Fallback::Deferred(deferred) = self.fallback {
            self.set(register!(hb), deferred.h);
        }
        self.state.has_bound = true;
    }

    pub fn unify_pattern(&mut self, operand: Operand, pattern: &Pattern, cuts: bool) {
        self.unify_within(operand, pattern, cuts, 0);
    }

    fn unify_within(&mut self, operand: Operand, pattern: &Pattern, cuts: bool, depth: usize) {
        match *pattern {
            Pattern::Void => {}
            Pattern::Variable(variable) if self.state.variables[variable].is_none() => {
                self.state.variables[variable] = Some(Operand::new(self.value(operand), self.kind(operand)));
            }
            Pattern::Compound(key, ref parts)
                if depth < MAX_MATCHED_DEPTH
                    && (depth == 0 || pattern.size() <= HEAVY)
                    && self.kind(operand) != Kind::Unbound =>
            {
                let (read, write) = (self.block(), self.block());
                let hits = |e: &mut Self, value: Value| {
                    let is_other = e.lacks_tag(value, tag_of(key));
                    e.leave_unless(is_other, read);
                };
                let (mut join, before) = (self.new_join(), self.state.clone());
                let value = self.examine(operand, hits, self.failure(), write);
                if self.enter(write) {
                    let term = self.build_value(pattern);
                    self.bind(value, term, cuts);
                    self.arrive(&mut join, &[]);
                }
                self.resume(read, &before);
                if let Key::Structure(functor) = key {
                    let actual = self.load(value, -(tag::STRUCT as i32));
                    let is_same = self.is(actual, functor.0);
                    self.leave_unless(is_same, self.failure());
                }
                // Constants come first, as they fail soonest.
                let mut order: Vec<usize> = (0..parts.len()).collect();
                order.sort_by_key(|&index| !matches!(parts[index], Pattern::Constant(_)));
                for (number, &index) in order.iter().enumerate() {
                    let part = Operand::at(Place::Cell(value, part_offset(key, index)));
                    self.unify_within(part, &parts[index], cuts && number + 1 == parts.len(), depth + 1);
                }
                self.arrive(&mut join, &[]);
                self.meet(join);
            }
            _ => {
                let other = self.build(pattern);
                self.unify(operand, other, cuts);
            }
        }
    }

    pub fn unify(&mut self, mut left: Operand, mut right: Operand, cuts: bool) {
        if left.kind.is_bound() && !right.kind.is_immediate() {
            std::mem::swap(&mut left, &mut right);
        }
        if self.kind(left) == Kind::Unbound && right.kind.is_bound() {
            let (variable, value) = (self.value(left), self.value(right));
            return self.bind(variable, value, cuts);
        }
        let (done, bind, compound) = (self.block(), self.block(), self.block());
        let failure = self.failure();
        let right_value = self.dereference(right);
        let same = |e: &mut Self, value: Value| {
            let is_same = e.equal(value, right_value);
            e.leave_if(is_same, done);
        };
        let (left_value, variable, value);
        if right.kind.is_bound() {
            left_value =
                self.examine(left, same, if right.kind.is_immediate() { failure } else { compound }, bind);
            (variable, value) = (left_value, right_value);
        } else {
            left_value = self.dereference(left);
            same(self, left_value);
            // Of two variables the younger is bound.
            let [left, right] = [left_value, right_value].map(|value| self.if_unbound(value));
            variable = self.b.ins().umax(left, right);
            let both = self.b.ins().bxor(left_value, right_value);
            value = self.b.ins().bxor(both, variable);
            self.branch(variable, bind, compound);
        }
        if self.enter(compound) {
            let is_pointer = self.is_pointer(left_value);
            self.leave_unless(is_pointer, failure);
            self.let_runtime_bind();
            let unified = self.call_service(Service::Unify, &[left_value, right_value]);
            self.branch(unified, done, self.failure());
        }
        if self.enter(bind) {
            self.bind(variable, value, cuts);
            self.jump(done, &[]);
        }
        self.enter(done);
    }

    /// A dereferenced term if it is a variable, and otherwise zero.
    pub fn if_unbound(&mut self, value: Value) -> Value {
        let (is_bound, zero) = (self.lacks_tag(value, tag::REF), self.constant(0));
        self.b.ins().select(is_bound, zero, value)
    }

    /// Zero for an atom or a small integer.
    pub fn is_pointer(&mut self, value: Value) -> Value {
        const _: () = assert!(tag::INT & 3 == 0 && tag::ATOM & 3 == 0);
        self.b.ins().band_imm_s(value, 3)
    }
}
