//! Code for arithmetic on floats.
//!
//! It is tried after the code for small integers, and only in clauses that show a sign of floats, so that other
//! programs do not grow. Intermediate values stay in registers. An operation on two integers, an infinity
//! and a NaN all go to the runtime, which evaluates the whole formula again.

use super::builder::*;
use crate::compiler::ir::{Clause, Goal};
use andor_runtime::Term;
use andor_runtime::arithmetic::Operator::{self, *};
use andor_runtime::program::derived::Operation;
use andor_runtime::program::formula::{Formula, Relation, Step};
use andor_runtime::term::tag;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value};

/// What a number that has been made a float was before.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Float,
    Int,
    /// It was a float if this word's tag is not that of an integer.
    Term(Value),
}

#[derive(Clone, Copy)]
pub struct Real {
    value: Value,
    origin: Origin,
}

fn is_inline(step: &Step) -> bool {
    match step {
        Step::Apply(operator) => {
            matches!(operator, Add | Subtract | Multiply | Divide | Negate | Abs | Sqrt | Float | Pi)
        }
        _ => true,
    }
}

fn yields_float(step: &Step) -> bool {
    matches!(
        step,
        Step::Float(_) | Step::Apply(Divide | FloatPower | Sqrt | Float | Pi | Exp | Log | Sin | Cos)
    )
}

impl Emitter<'_, '_> {
    fn formula_of(&self, goal: &Goal) -> Option<&'static Formula> {
        match self.unit.m.operation(goal.predicate) {
            Operation::Formula(index) => Some(self.unit.m.formula_at(index)),
            _ => None,
        }
    }

    /// The formula of a goal that is worth code for floats.
    pub fn float_formula(&self, goal: &Goal, clause: &Clause) -> Option<&'static Formula> {
        let formula = self.formula_of(goal).filter(|formula| formula.steps.iter().all(is_inline))?;
        let mut formulas = clause.goals.iter().filter_map(|goal| self.formula_of(goal));
        formulas.any(|formula| formula.steps.iter().any(yields_float)).then_some(formula)
    }

    /// Evaluates a formula on its dereferenced inputs, or leaves for `slow`. A comparison that does not hold
    /// fails, and `is/2` gives its value.
    pub fn evaluate_floats(&mut self, formula: &Formula, inputs: &[Operand], slow: Block) -> Option<Value> {
        let inputs: Vec<Real> = inputs.iter().map(|&input| self.real(input, slow)).collect();
        let outputs = formula.arity - inputs.len();
        let mut stack: Vec<Real> = Vec::new();
        for step in &formula.steps {
            let (value, origin) = match *step {
                Step::Argument(index) => {
                    (inputs[index as usize - outputs].value, inputs[index as usize - outputs].origin)
                }
                Step::Int(value) => (self.b.ins().f64const(value as f64), Origin::Int),
                Step::Float(bits) => (self.b.ins().f64const(f64::from_bits(bits)), Origin::Float),
                Step::Apply(operator) => {
                    let operands = stack.split_off(stack.len() - operator.arity());
                    (self.operate(operator, &operands, slow), Origin::Float)
                }
            };
            stack.push(Real { value, origin });
        }
        self.require_a_float(&stack, slow);
        stack.iter().for_each(|side| self.require_finite(side.value, slow));
        let [left, right] = stack[..] else { return Some(self.boxed(stack[0].value)) };
        let condition = match formula.relation {
            Relation::Less => FloatCC::LessThan,
            Relation::Greater => FloatCC::GreaterThan,
            Relation::LessOrEqual => FloatCC::LessThanOrEqual,
            Relation::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
            Relation::NotEqual => FloatCC::NotEqual,
            Relation::Equal | Relation::Is => FloatCC::Equal,
        };
        let holds = self.b.ins().fcmp(condition, left.value, right.value);
        self.leave_unless(holds, self.failure());
        None
    }

    /// The value of a float or a small integer. For any other term the code leaves for `slow`.
    fn real(&mut self, operand: Operand, slow: Block) -> Real {
        let term = self.value(operand);
        if operand.kind.is_int() {
            return Real { value: self.converted(term), origin: Origin::Int };
        }
        let (other, done) = (self.block(), self.block());
        let value = self.b.append_block_param(done, F64);
        self.reach(done);

        let is_other = self.lacks_tag(term, tag::BLOB);
        self.leave_if(is_other, other);
        let header = self.load(term, -(tag::BLOB as i32));
        let is_float = self.is(header, Term::FLOAT_HEADER.0);
        self.leave_unless(is_float, slow);
        let loaded = self.b.ins().load(F64, MemFlagsData::trusted(), term, 8 - tag::BLOB as i32);
        self.b.ins().jump(done, &[BlockArg::Value(loaded)]);

        self.enter(other);
        let is_other = self.lacks_tag(term, tag::INT);
        self.leave_if(is_other, slow);
        let converted = self.converted(term);
        self.b.ins().jump(done, &[BlockArg::Value(converted)]);

        self.enter(done);
        Real { value, origin: Origin::Term(term) }
    }

    fn converted(&mut self, integer: Value) -> Value {
        let untagged = self.b.ins().sshr_imm_s(integer, i64::from(tag::BITS));
        self.b.ins().fcvt_from_sint(F64, untagged)
    }

    fn operate(&mut self, operator: Operator, operands: &[Real], slow: Block) -> Value {
        if !matches!(operator, Sqrt | Float | Pi) {
            self.require_a_float(operands, slow);
        }
        // An infinity or a NaN reaches the result through every operand but a divisor.
        if operator == Divide {
            self.require_finite(operands[1].value, slow);
        }
        let operand = |index: usize| operands[index].value;
        match operator {
            Add => self.b.ins().fadd(operand(0), operand(1)),
            Subtract => self.b.ins().fsub(operand(0), operand(1)),
            Multiply => self.b.ins().fmul(operand(0), operand(1)),
            Divide => self.b.ins().fdiv(operand(0), operand(1)),
            Negate => self.b.ins().fneg(operand(0)),
            Abs => self.b.ins().fabs(operand(0)),
            Sqrt => self.b.ins().sqrt(operand(0)),
            Pi => self.b.ins().f64const(std::f64::consts::PI),
            _ => operand(0),
        }
    }

    /// Leaves for `slow` if all the numbers were integers.
    fn require_a_float(&mut self, numbers: &[Real], slow: Block) {
        if numbers.iter().any(|number| number.origin == Origin::Float) {
            return;
        }
        let mut words = self.constant(tag::INT);
        for number in numbers {
            if let Origin::Term(term) = number.origin {
                words = self.b.ins().bor(words, term);
            }
        }
        let has_float = self.lacks_tag(words, tag::INT);
        self.leave_unless(has_float, slow);
    }

    fn require_finite(&mut self, value: Value, slow: Block) {
        let (magnitude, infinity) = (self.b.ins().fabs(value), self.b.ins().f64const(f64::INFINITY));
        let is_finite = self.b.ins().fcmp(FloatCC::LessThan, magnitude, infinity);
        self.leave_unless(is_finite, slow);
    }

    fn boxed(&mut self, value: Value) -> Value {
        let (start, header) = (self.state.h, self.constant(Term::FLOAT_HEADER.0));
        self.store(start, 0, header);
        self.store(start, 8, value);
        self.state.h = self.add(start, 16);
        self.add(start, tag::BLOB as i64)
    }
}
