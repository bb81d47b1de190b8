//! Code for arithmetic.
//!
//! Small integers are computed on with their tags in place, so that an overflow of the word is an overflow
//! of their range. Anything else goes to the code for [floats](super::floats) or to the runtime, which evaluate the
//! whole formula again.

use super::body::Position;
use super::builder::*;
use crate::compiler::ir::{Expression, Goal, Path, Pattern};
use andor_runtime::Term;
use andor_runtime::arithmetic::Operator;
use andor_runtime::engine::native::FAILED;
use andor_runtime::program::formula::Relation;
use andor_runtime::term::tag;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

const BITS: i64 = tag::BITS as i64;

impl Emitter<'_, '_> {
    /// The small integer that a term is. For any other term the code leaves for `slow`.
    pub fn small_integer(&mut self, operand: Operand, slow: Block) -> Value {
        if operand.kind.is_int() {
            return self.value(operand);
        }
        let is_int = self.block();
        let hits = |e: &mut Self, value: Value| {
            let is_other = e.lacks_tag(value, tag::INT);
            e.leave_unless(is_other, is_int);
        };
        let kind = if operand.kind == Kind::Evaluable { Kind::Bound } else { operand.kind };
        let value = self.examine(Operand { kind, ..operand }, hits, slow, slow);
        self.enter(is_int);
        value
    }

    /// Whether two integers are in one of these orders.
    pub fn in_order(&mut self, orders: u8, left: Value, right: Value) -> Value {
        let condition = match orders {
            0b001 => IntCC::SignedLessThan,
            0b010 => IntCC::Equal,
            0b011 => IntCC::SignedLessThanOrEqual,
            0b100 => IntCC::SignedGreaterThan,
            0b101 => IntCC::NotEqual,
            _ => IntCC::SignedGreaterThanOrEqual,
        };
        self.b.ins().icmp(condition, left, right)
    }

    pub fn evaluate_at_paths(&mut self, expression: &Expression<Path>, slow: Block) -> Value {
        let mut input = |e: &mut Self, path: &Path| {
            let operand = e.operand_at(path);
            let value = e.small_integer(operand, slow);
            if !operand.kind.is_int() && !matches!(operand.kind, Kind::Key(_)) {
                e.learn(path, Operand::new(value, Kind::Int));
            }
            value
        };
        self.evaluate(expression, &mut input, slow)
    }

    pub fn evaluate<Input>(
        &mut self,
        expression: &Expression<Input>,
        input: &mut impl FnMut(&mut Self, &Input) -> Value,
        slow: Block,
    ) -> Value {
        match expression {
            Expression::Input(source) => input(self, source),
            Expression::Int(value) => self.constant(Term::int(*value).0),
            Expression::Apply(operator, operands) => {
                let values: Vec<Value> =
                    operands.iter().map(|operand| self.evaluate(operand, input, slow)).collect();
                let known = |operand: &Expression<Input>| {
                    if let Expression::Int(value) = operand { Some(*value) } else { None }
                };
                match (operator, &values[..]) {
                    (Operator::Multiply, &[x, y]) if known(&operands[0]).is_some() => {
                        self.binary(*operator, y, x, known(&operands[0]), slow)
                    }
                    (_, &[x, y]) => self.binary(*operator, x, y, known(&operands[1]), slow),
                    _ => self.unary(*operator, values[0], slow),
                }
            }
        }
    }

    fn checked(&mut self, (result, overflows): (Value, Value), slow: Block) -> Value {
        self.leave_if(overflows, slow);
        result
    }

    fn unary(&mut self, operator: Operator, x: Value, slow: Block) -> Value {
        match operator {
            Operator::Not => self.b.ins().bxor_imm_s(x, Term::int(-1).0 as i64),
            Operator::Sign => {
                let [low, high] = [-1, 1].map(|bound| self.constant(Term::int(bound).0));
                let at_least = self.b.ins().smax(x, low);
                self.b.ins().smin(at_least, high)
            }
            Operator::Negate | Operator::Abs => {
                let zero = self.constant(0);
                let negated = self.b.ins().ssub_overflow(zero, x);
                let negated = self.checked(negated, slow);
                if operator == Operator::Abs { self.b.ins().smax(x, negated) } else { negated }
            }
            _ => x,
        }
    }

    /// `known` is the value of `y`, if that is a constant.
    fn binary(&mut self, operator: Operator, x: Value, y: Value, known: Option<i64>, slow: Block) -> Value {
        let untagged = |e: &mut Self| match known {
            Some(value) => e.constant(value as u64),
            None => e.b.ins().sshr_imm_s(y, BITS),
        };
        let result = match operator {
            Operator::Add => self.b.ins().sadd_overflow(x, y),
            Operator::Subtract => self.b.ins().ssub_overflow(x, y),
            Operator::Multiply => {
                let factor = untagged(self);
                self.b.ins().smul_overflow(x, factor)
            }
            Operator::Min => return self.b.ins().smin(x, y),
            Operator::Max => return self.b.ins().smax(x, y),
            Operator::And => return self.b.ins().band(x, y),
            Operator::Or => return self.b.ins().bor(x, y),
            Operator::Xor => return self.b.ins().bxor(x, y),
            Operator::ShiftLeft | Operator::ShiftRight => {
                let count = untagged(self);
                if !known.is_some_and(|count| (0..64).contains(&count)) {
                    let is_far = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, count, 63);
                    self.leave_if(is_far, slow);
                }
                if operator == Operator::ShiftRight {
                    let shifted = self.b.ins().sshr(x, count);
                    return self.b.ins().band_imm_s(shifted, !(tag::MASK as i64));
                }
                let shifted = self.b.ins().ishl(x, count);
                let back = self.b.ins().sshr(shifted, count);
                (shifted, self.b.ins().icmp(IntCC::NotEqual, back, x))
            }
            _ => return self.divide(operator, x, y, known, slow),
        };
        self.checked(result, slow)
    }

    /// The four kinds of integer division. Only a positive divisor has inline code.
    fn divide(&mut self, operator: Operator, x: Value, y: Value, known: Option<i64>, slow: Block) -> Value {
        if known.is_none_or(|divisor| divisor <= 0) {
            let is_positive = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, y, 0);
            self.leave_unless(is_positive, slow);
        }
        if matches!(operator, Operator::Quotient | Operator::Div) {
            let mut quotient = self.b.ins().sdiv(x, y);
            if operator == Operator::Div {
                let product = self.b.ins().imul(quotient, y);
                let remainder = self.b.ins().isub(x, product);
                let correction = self.b.ins().sshr_imm_s(remainder, 63);
                quotient = self.b.ins().iadd(quotient, correction);
            }
            return self.b.ins().ishl_imm_s(quotient, BITS);
        }
        if let Some(divisor) =
            known.filter(|&divisor| operator == Operator::Mod && divisor > 0 && divisor.count_ones() == 1)
        {
            return self.b.ins().band_imm_s(x, Term::int(divisor - 1).0 as i64);
        }
        let remainder = self.b.ins().srem(x, y);
        if operator == Operator::Rem {
            return remainder;
        }
        let is_negative = self.b.ins().sshr_imm_s(remainder, 63);
        let correction = self.b.ins().band(is_negative, y);
        self.b.ins().iadd(remainder, correction)
    }

    pub fn formula(&mut self, goal: &Goal, relation: Relation, sides: &[Expression<usize>], at: Position) {
        let before = self.state.clone();
        let outputs = usize::from(relation == Relation::Is);
        let inputs: Vec<Operand> = goal.arguments[outputs..].iter().map(|input| self.build(input)).collect();
        // The inputs that later goals use leave this one dereferenced, if they are small integers.
        let spans = &self.procedure.clauses[at.clause].spans;
        let is_kept = |(index, input): (usize, &Pattern)| match *input {
            Pattern::Variable(x) if spans[x].1 > at.goal + 1 && !inputs[index].kind.is_evaluable() => {
                Some((index, x))
            }
            _ => None,
        };
        let kept: Vec<(usize, usize)> =
            goal.arguments[outputs..].iter().enumerate().filter_map(is_kept).collect();
        let results = |value: Option<Value>, inputs: &[Value]| -> Vec<Value> {
            kept.iter().map(|&(index, _)| inputs[index]).chain(value).collect()
        };

        let (mut join, state) = (self.new_join(), self.state.clone());
        let floats = self.float_formula(goal, &self.procedure.clauses[at.clause]);
        let mut slow = if sides.is_empty() || floats.is_some() { self.block() } else { self.cold_block() };
        if sides.is_empty() {
            self.jump(slow, &[]);
        } else {
            let values: Vec<Value> = inputs.iter().map(|&input| self.small_integer(input, slow)).collect();
            let mut input = |_: &mut Self, &index: &usize| values[index - outputs];
            let sides: Vec<Value> = sides.iter().map(|side| self.evaluate(side, &mut input, slow)).collect();
            if let [left, right] = sides[..] {
                let holds = self.in_order(relation.orders(), left, right);
                self.leave_unless(holds, self.failure());
            }
            self.arrive(&mut join, &results((outputs > 0).then_some(sides[0]), &values));
        }
        if let Some(formula) = floats
            && self.resume(slow, &state)
        {
            slow = self.cold_block();
            let values: Vec<Value> = inputs.iter().map(|&input| self.dereference(input)).collect();
            let known = values.iter().zip(&inputs).map(|(&value, input)| Operand::new(value, input.kind));
            let value = self.evaluate_floats(formula, &known.collect::<Vec<_>>(), slow);
            self.arrive(&mut join, &results(value, &values));
        }
        let is_general = self.resume(slow, &state);
        if is_general {
            let values: Vec<Value> = inputs.iter().map(|&input| self.value(input)).collect();
            let may_wait = inputs.iter().any(|input| !input.kind.is_evaluable());
            for (index, &value) in values.iter().enumerate() {
                self.set(register!(operands) + 8 * (outputs + index) as i32, value);
            }
            let result = self.solve(goal, &[], at, may_wait.then_some(&before));
            if outputs == 0 {
                let fails = self.is(result, FAILED.0);
                self.leave_if(fails, self.failure());
            }
            self.arrive(&mut join, &results((outputs > 0).then_some(result), &values));
        }
        let results = self.meet(join);
        for (&(_, variable), &value) in kept.iter().zip(&results) {
            self.state.variables[variable] = Some(Operand::new(value, Kind::Evaluable));
        }
        if let Some(&value) = results.get(kept.len()) {
            let value = Operand::new(value, if is_general { Kind::Number } else { Kind::Int });
            self.unify_pattern(value, &goal.arguments[0], self.cuts_at(at.clause, at.goal + 1));
        }
    }
}
