//! The state of code generation within one function, and its smallest pieces.

use super::{Part, Unit, signature};
use crate::compiler::ir::{Key, Path, Procedure};
use andor_runtime::engine::native::Service;
use andor_runtime::memory::{REGISTER_ARGUMENTS, Registers};
use andor_runtime::term::tag;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, BlockArg, FuncRef, Function, Inst, InstBuilder, MemFlagsData, SigRef, Signature, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::FuncId;
use rustc_hash::{FxHashMap, FxHashSet};

/// The offset of one of the machine's registers.
macro_rules! register {
    ($field:ident) => {
        std::mem::offset_of!(andor_runtime::memory::Registers, $field) as i32
    };
}
pub(super) use register;

/// Where a term is. One in memory is loaded when it is needed, which keeps processor registers free.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Value(Value),
    Cell(Value, i32),
    /// One of the machine's registers, by offset.
    Register(i32),
}

/// What is known of a term.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Any,
    /// A dereferenced variable, unless something has been bound since the function was entered.
    Unbound,
    /// It has been evaluated before, and was dereferenced then if it is a small integer.
    Evaluable,
    /// Dereferenced and not a variable, as are the kinds below.
    Bound,
    Number,
    Int,
    Key(Key),
}

impl Kind {
    pub fn is_bound(self) -> bool {
        !matches!(self, Kind::Any | Kind::Unbound | Kind::Evaluable)
    }

    pub fn is_int(self) -> bool {
        self == Kind::Int || matches!(self, Kind::Key(Key::Constant(term)) if term.tag() == tag::INT)
    }

    /// Whether it is equal to no word but itself.
    pub fn is_immediate(self) -> bool {
        matches!(self, Kind::Int | Kind::Key(Key::Constant(_)))
    }

    pub fn is_evaluable(self) -> bool {
        self.is_int() || matches!(self, Kind::Evaluable | Kind::Number)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Operand {
    pub place: Place,
    pub kind: Kind,
}

impl Operand {
    pub fn new(value: Value, kind: Kind) -> Operand {
        Operand { place: Place::Value(value), kind }
    }

    pub fn at(place: Place) -> Operand {
        Operand { place, kind: Kind::Any }
    }
}

/// What is known at one point of the code.
#[derive(Clone)]
pub struct State {
    /// The heap's top.
    pub h: Value,
    /// The call's arguments, and the terms inside them that selection has looked at.
    pub arguments: Vec<Operand>,
    pub inner: Vec<(Path, Operand)>,
    /// The clause's variables that have a value.
    pub variables: Vec<Option<Operand>>,
    /// Whether a variable may have been bound since the function was entered.
    pub has_bound: bool,
}

/// A point where branches meet. It gets a parameter for each value on which they differ.
pub struct Join {
    block: Block,
    before: State,
    arrivals: Vec<(Inst, State, Vec<Value>)>,
}

/// A branch of a switch.
#[derive(Clone, Copy)]
pub enum Case {
    /// The key with this index.
    Key(usize),
    Otherwise,
    Unbound,
}

/// What failure does.
#[derive(Clone, Copy)]
pub enum Fallback {
    Backtrack,
    /// The clause's choice point has not been pushed, so its code trails every binding.
    Deferred(Deferred),
    /// The choice point is there, but this block is a shorter way to the next clause until a binding is made.
    Shortcut(Block),
}

#[derive(Clone, Copy)]
pub struct Deferred {
    /// Goes on with the next clause.
    pub next: Block,
    /// Undoes the bindings first.
    pub undo: Block,
    /// Undoes them, and has the interpreter take the call from this clause on.
    pub interpret: Block,
    /// The heap's top before the clause.
    pub h: Value,
    /// The trail's top before the clause, once a binding may be made.
    pub tr: Option<Value>,
    pub retry: Option<usize>,
}

pub struct Emitter<'e, 'u> {
    pub b: FunctionBuilder<'e>,
    pub(super) unit: &'e mut Unit<'u>,
    pub procedure: &'u Procedure,
    pub state: State,
    pub fallback: Fallback,
    /// Where a call to the predicate itself can jump.
    pub restart: Option<Block>,
    /// Whether the call may still be offered to the engine.
    pub is_fresh: bool,
    pub backtrack: Block,
    /// The blocks that something branches to.
    reached: FxHashSet<Block>,
    /// The pinned register, as read in the current block.
    registers: Option<Value>,
    signatures: FxHashMap<Signature, SigRef>,
    imports: FxHashMap<FuncId, FuncRef>,
}

pub fn argument_register(index: usize) -> i32 {
    register!(args) + 8 * index as i32
}

impl<'e, 'u> Emitter<'e, 'u> {
    pub(super) fn new(
        unit: &'e mut Unit<'u>,
        function: &'e mut Function,
        context: &'e mut FunctionBuilderContext,
    ) -> Self {
        let mut b = FunctionBuilder::new(function, context);
        let (start, backtrack) = (b.create_block(), b.create_block());
        b.append_block_params_for_function_params(start);
        b.switch_to_block(start);
        let parameters = b.block_params(start);
        let arguments = parameters[1..].iter().map(|&value| Operand::new(value, Kind::Any)).collect();
        Emitter {
            state: State {
                h: parameters[0],
                arguments,
                inner: Vec::new(),
                variables: Vec::new(),
                has_bound: false,
            },
            b,
            procedure: unit.procedure,
            unit,
            fallback: Fallback::Backtrack,
            restart: None,
            is_fresh: false,
            backtrack,
            reached: FxHashSet::default(),
            registers: None,
            signatures: FxHashMap::default(),
            imports: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) {
        if self.enter(self.backtrack) {
            let fail = self.service_address(Service::Fail);
            let signature = self.import(signature(None));
            self.b.ins().return_call_indirect(signature, fail, &[]);
        }
        self.b.seal_all_blocks();
        self.b.finalize(self.unit.module.target_config());
    }

    pub fn block(&mut self) -> Block {
        self.b.create_block()
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.b.set_cold_block(block);
        block
    }

    /// Goes on in a block, unless nothing branches to it.
    pub fn enter(&mut self, block: Block) -> bool {
        let is_reached = self.reached.contains(&block);
        if is_reached {
            self.b.switch_to_block(block);
            self.registers = None;
        }
        is_reached
    }

    /// Goes on in a block with the state that there was at the branches to it.
    pub fn resume(&mut self, block: Block, state: &State) -> bool {
        self.state.clone_from(state);
        self.enter(block)
    }

    pub fn reach(&mut self, block: Block) {
        self.reached.insert(block);
    }

    pub fn jump(&mut self, block: Block, values: &[Value]) -> Inst {
        self.reach(block);
        self.b.ins().jump(block, &values.iter().copied().map(BlockArg::Value).collect::<Vec<_>>())
    }

    pub fn branch(&mut self, condition: Value, yes: Block, no: Block) {
        self.reached.extend([yes, no]);
        self.b.ins().brif(condition, yes, &[], no, &[]);
    }

    /// Leaves for `target` if the condition is not zero, and otherwise goes on.
    pub fn leave_if(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.branch(condition, target, next);
        self.enter(next);
    }

    pub fn leave_unless(&mut self, condition: Value, target: Block) {
        let next = self.block();
        self.branch(condition, next, target);
        self.enter(next);
    }

    /// Where to go if what is being emitted fails.
    pub fn failure(&self) -> Block {
        match (self.fallback, self.state.has_bound) {
            (Fallback::Deferred(deferred), true) => deferred.undo,
            (Fallback::Deferred(deferred), false) => deferred.next,
            (Fallback::Shortcut(next), false) => next,
            _ => self.backtrack,
        }
    }

    pub fn new_join(&mut self) -> Join {
        Join { block: self.block(), before: self.state.clone(), arrivals: Vec::new() }
    }

    pub fn arrive(&mut self, join: &mut Join, results: &[Value]) {
        let jump = self.jump(join.block, &[]);
        join.arrivals.push((jump, self.state.clone(), results.to_vec()));
    }

    /// Goes on where the branches have met, and returns their results. Every branch must have given a value
    /// to the same variables.
    pub fn meet(&mut self, join: Join) -> Vec<Value> {
        let Join { block, before, arrivals } = join;
        let mut merge = |value: &dyn Fn(&State, &[Value]) -> Value| {
            let values: Vec<Value> =
                arrivals.iter().map(|(_, state, results)| value(state, results)).collect();
            if values.iter().all(|&value| value == values[0]) {
                return values[0];
            }
            let dfg = &mut self.b.func.dfg;
            for (&(jump, ..), value) in arrivals.iter().zip(values) {
                let calls =
                    dfg.insts[jump].branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables);
                calls[0].append_argument(value, &mut dfg.value_lists);
            }
            dfg.append_block_param(block, I64)
        };
        let mut state = before;
        state.h = merge(&|state, _| state.h);
        state.has_bound = arrivals.iter().any(|(_, state, _)| state.has_bound);
        for (variable, slot) in state.variables.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            let value = |state: &State| match state.variables[variable]?.place {
                Place::Value(value) => Some(value),
                _ => None,
            };
            if let Some(first) = value(&arrivals[0].1) {
                *slot = Some(Operand::new(merge(&|state, _| value(state).unwrap_or(first)), Kind::Any));
            }
        }
        let results = (0..arrivals[0].2.len()).map(|index| merge(&|_, results| results[index])).collect();
        self.state = state;
        self.enter(block);
        results
    }

    pub fn constant(&mut self, word: u64) -> Value {
        self.b.ins().iconst(I64, word as i64)
    }

    pub fn add(&mut self, value: Value, offset: i64) -> Value {
        if offset == 0 { value } else { self.b.ins().iadd_imm_s(value, offset) }
    }

    pub fn is(&mut self, value: Value, word: u64) -> Value {
        self.b.ins().icmp_imm_s(IntCC::Equal, value, word as i64)
    }

    pub fn equal(&mut self, left: Value, right: Value) -> Value {
        self.b.ins().icmp(IntCC::Equal, left, right)
    }

    /// Zero if the value has this tag.
    pub fn lacks_tag(&mut self, value: Value, wanted: u64) -> Value {
        let untagged = self.add(value, -(wanted as i64));
        self.b.ins().band_imm_s(untagged, tag::MASK as i64)
    }

    pub fn load(&mut self, base: Value, offset: i32) -> Value {
        self.b.ins().load(I64, MemFlagsData::trusted(), base, offset)
    }

    pub fn store(&mut self, base: Value, offset: i32, value: Value) {
        self.b.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    pub fn registers(&mut self) -> Value {
        *self.registers.get_or_insert_with(|| self.b.ins().get_pinned_reg(I64))
    }

    pub fn get(&mut self, register: i32) -> Value {
        let base = self.registers();
        self.load(base, register)
    }

    pub fn set(&mut self, register: i32, value: Value) {
        let base = self.registers();
        self.store(base, register, value);
    }

    pub fn set_subject(&mut self, subject: u64) {
        let subject = self.constant(subject);
        self.set(register!(subject), subject);
    }

    /// Counts a register down, and leaves for `spent` if it has run out.
    pub fn count_down(&mut self, register: i32, spent: Option<Block>) {
        let count = self.get(register);
        let count = self.add(count, -1);
        self.set(register, count);
        if let Some(spent) = spent {
            let is_spent = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, count, 0);
            self.leave_if(is_spent, spent);
        }
    }

    pub fn value(&mut self, operand: Operand) -> Value {
        match operand.place {
            Place::Value(value) => value,
            Place::Cell(base, offset) => self.load(base, offset),
            Place::Register(offset) => self.get(offset),
        }
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        if operand.kind == Kind::Unbound && self.state.has_bound { Kind::Any } else { operand.kind }
    }

    fn import(&mut self, signature: Signature) -> SigRef {
        *self
            .signatures
            .entry(signature)
            .or_insert_with_key(|signature| self.b.import_signature(signature.clone()))
    }

    pub fn function_ref(&mut self, function: FuncId) -> FuncRef {
        *self
            .imports
            .entry(function)
            .or_insert_with(|| self.unit.module.declare_func_in_func(function, self.b.func))
    }

    pub(super) fn address_of(&mut self, part: Part) -> Value {
        let function = self.unit.function(part);
        let function = self.function_ref(function);
        self.b.ins().func_addr(I64, function)
    }

    pub fn service_address(&mut self, service: Service) -> Value {
        self.get(std::mem::offset_of!(Registers, services) as i32 + 8 * service as i32)
    }

    /// Calls a service that preserves every processor register, and returns its result.
    pub fn call_service(&mut self, service: Service, operands: &[Value]) -> Value {
        for (index, &operand) in operands.iter().enumerate() {
            self.set(register!(operands) + 8 * index as i32, operand);
        }
        let address = self.service_address(service);
        let signature = self.import(Signature::new(CallConv::PreserveAll));
        self.b.ins().call_indirect(signature, address, &[]);
        self.get(register!(result))
    }

    /// Puts the later arguments of a call in memory, and returns the parameters of the function to call.
    pub fn pass(&mut self, arguments: &[Operand]) -> Vec<Value> {
        let mut parameters = vec![self.state.h];
        let mut stores = Vec::new();
        for (index, &argument) in arguments.iter().enumerate() {
            if index < REGISTER_ARGUMENTS {
                parameters.push(self.value(argument));
            } else if argument.place != Place::Register(argument_register(index)) {
                stores.push((argument_register(index), self.value(argument)));
            }
        }
        stores.into_iter().for_each(|(register, value)| self.set(register, value));
        parameters
    }

    pub fn tail_call(&mut self, function: FuncId, parameters: &[Value]) {
        let function = self.function_ref(function);
        self.b.ins().return_call(function, parameters);
    }

    pub fn tail_call_address(&mut self, address: Value, parameters: &[Value]) {
        let signature = self.import(signature(Some(parameters.len() - 1)));
        self.b.ins().return_call_indirect(signature, address, parameters);
    }

    pub fn leave_for(&mut self, service: Service, subject: u64, parameters: &[Value]) {
        self.set_subject(subject);
        let address = self.service_address(service);
        self.tail_call_address(address, parameters);
    }
}
