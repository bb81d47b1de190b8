//! Code for selecting clauses, and for choice points.

use super::Part;
use super::builder::*;
use crate::compiler::ir::{Action, Fact, Key, Path, Pattern, Role, Selection, SelectorId};
use andor_runtime::engine::native::{Service, pack_call};
use andor_runtime::memory::{Choice, REGISTER_ARGUMENTS};
use andor_runtime::program::rule::CUT_VARIABLE;
use andor_runtime::term::tag;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::Switch;
use std::mem::offset_of;

const PREVIOUS: i32 = offset_of!(Choice, previous) as i32;
const ALTERNATIVE: i32 = offset_of!(Choice, alternative) as i32;

/// Up to this many keys are tested one after another.
const FEW: usize = 4;

fn saved(index: usize) -> i32 {
    (size_of::<Choice>() + 8 * index) as i32
}

impl Emitter<'_, '_> {
    fn own_call(&self) -> u64 {
        pack_call(self.procedure.predicate, self.procedure.predicate)
    }

    pub fn selector(&mut self, number: SelectorId) {
        let selector = &self.procedure.selectors[number];
        let later = REGISTER_ARGUMENTS..self.procedure.arity;
        self.state
            .arguments
            .extend(later.clone().map(|index| Operand::at(Place::Register(argument_register(index)))));
        self.is_fresh = selector.is_fresh;
        for &(index, fact) in &selector.facts {
            self.state.arguments[index].kind = match fact {
                Fact::Key(key) => Kind::Key(key),
                Fact::Unbound => Kind::Unbound,
                Fact::Other => Kind::Any,
            };
        }
        if selector.role == Role::Entry {
            self.start_call();
        } else if selector.role != Role::Shared {
            let choice = self.get(register!(b));
            for index in later {
                let argument = self.load(choice, saved(index));
                self.set(argument_register(index), argument);
            }
            if selector.role == Role::Advance {
                return self.advance(choice, &selector.selection);
            }
            let previous = self.load(choice, PREVIOUS);
            self.cut_to(previous);
        }
        self.select(&selector.selection);
    }

    /// Counts the call, if the predicate could be part of a loop.
    fn start_call(&mut self) {
        let goals = || self.procedure.clauses.iter().flat_map(|clause| &clause.goals);
        if !goals().any(|goal| goal.action == Action::Call) {
            return;
        }
        if goals().any(|goal| goal.predicate == self.procedure.predicate) {
            self.open_loop();
        }
        let (poll, rest) = (self.cold_block(), self.block());
        self.count_down(register!(steps), Some(poll));
        self.jump(rest, &[]);
        self.enter(poll);
        let parameters = self.pass(&self.state.arguments.clone());
        self.leave_for(Service::Poll, self.own_call(), &parameters);
        self.enter(rest);
    }

    /// Makes this the place that a call to the predicate itself jumps to.
    pub fn open_loop(&mut self) {
        let (restart, parameters) = (self.block(), self.pass(&self.state.arguments.clone()));
        self.jump(restart, &parameters);
        self.state.h = self.b.append_block_param(restart, I64);
        for argument in self.state.arguments.iter_mut().take(REGISTER_ARGUMENTS) {
            argument.place = Place::Value(self.b.append_block_param(restart, I64));
        }
        self.enter(restart);
        self.restart = Some(restart);
    }

    pub fn cut_to(&mut self, choice: Value) {
        self.set(register!(b), choice);
        let h = self.load(choice, offset_of!(Choice, h) as i32);
        self.set(register!(hb), h);
    }

    fn go_to_selector(&mut self, target: SelectorId) {
        let parameters = self.pass(&self.state.arguments.clone());
        let function = self.unit.function(Part::Selector(target));
        self.tail_call(function, &parameters);
    }

    /// The term at a path, all of whose enclosing terms have been switched on.
    pub fn operand_at(&mut self, path: &[usize]) -> Operand {
        match (path, self.state.inner.iter().find(|(known, _)| known == path)) {
            (_, Some(&(_, operand))) => operand,
            ([parent @ .., index], _) if !parent.is_empty() => {
                let parent = self.operand_at(parent);
                let key = if let Kind::Key(key) = parent.kind { key } else { Key::List };
                let parent = self.value(parent);
                Operand::at(Place::Cell(parent, super::unify::part_offset(key, *index)))
            }
            _ => self.state.arguments[path[0]],
        }
    }

    pub fn learn(&mut self, path: &Path, operand: Operand) {
        match path[..] {
            [index] => self.state.arguments[index] = operand,
            _ => self.state.inner.insert(0, (path.clone(), operand)),
        }
    }

    fn select(&mut self, selection: &Selection) {
        self.fallback = Fallback::Backtrack;
        match selection {
            Selection::Fail => _ = self.jump(self.failure(), &[]),
            Selection::Jump(target) => self.go_to_selector(*target),
            Selection::Switch { path, cases, otherwise, unbound } => {
                let keys: Vec<Key> = cases.iter().map(|case| case.0).collect();
                self.switch(path, &keys, |e, case| match case {
                    Case::Key(index) => e.select(&cases[index].1),
                    Case::Otherwise => e.select(otherwise),
                    Case::Unbound => e.select(unbound),
                });
            }
            &Selection::Interpret(clause) => {
                let state = self.state.clone();
                self.interpret(clause, None, &state.arguments);
            }
            Selection::Compare { sides, cases, otherwise } => {
                let (slow, before) = (self.cold_block(), self.state.clone());
                let [left, right] = sides.each_ref().map(|side| self.evaluate_at_paths(side, slow));
                let blocks: Vec<Block> = cases.iter().map(|_| self.block()).collect();
                for (&(orders, _), &block) in cases.iter().zip(&blocks).skip(1) {
                    let holds = self.in_order(orders, left, right);
                    self.leave_if(holds, block);
                }
                self.jump(blocks[0], &[]);
                let state = self.state.clone();
                for ((_, case), block) in cases.iter().zip(blocks) {
                    self.resume(block, &state);
                    self.select(case);
                }
                if self.resume(slow, &before) {
                    self.select(otherwise);
                }
            }
            Selection::Try { clause, proved, failed, retry } => {
                self.try_clause(*clause, *proved, failed, *retry)
            }
        }
    }

    pub fn switch(&mut self, path: &Path, keys: &[Key], mut branch: impl FnMut(&mut Self, Case)) {
        let operand = self.operand_at(path);
        let blocks: Vec<Block> = keys.iter().map(|_| self.block()).collect();
        let (other, variable) = (self.block(), self.block());
        let of_kind = |word: fn(Key) -> Option<u64>| -> Vec<(u64, Block)> {
            keys.iter().zip(&blocks).filter_map(|(key, &block)| Some((word(*key)?, block))).collect()
        };
        let lists = of_kind(|key| (key == Key::List).then_some(0));
        let constants = of_kind(|key| if let Key::Constant(term) = key { Some(term.0) } else { None });
        let functors = of_kind(|key| if let Key::Structure(term) = key { Some(term.0) } else { None });
        let hits = |e: &mut Self, value: Value| {
            for (_, block) in lists {
                let is_other = e.lacks_tag(value, tag::LIST);
                e.leave_unless(is_other, block);
            }
            if !functors.is_empty() {
                e.when_tagged(value, tag::STRUCT, |e| {
                    let functor = e.load(value, -(tag::STRUCT as i32));
                    e.dispatch(functor, &functors, other);
                });
            }
            if constants.len() <= FEW {
                return e.leave_if_among(value, &constants);
            }
            for wanted in [tag::INT, tag::ATOM] {
                let words: Vec<_> =
                    constants.iter().copied().filter(|case| case.0 & tag::MASK == wanted).collect();
                if !words.is_empty() {
                    e.when_tagged(value, wanted, |e| e.dispatch(value, &words, other));
                }
            }
        };
        let value = self.examine(operand, hits, other, variable);
        let state = self.state.clone();
        let cases =
            blocks.into_iter().enumerate().map(|(n, block)| (block, Kind::Key(keys[n]), Case::Key(n)));
        for (block, kind, case) in
            cases.chain([(other, Kind::Bound, Case::Otherwise), (variable, Kind::Unbound, Case::Unbound)])
        {
            if self.resume(block, &state) {
                self.learn(path, Operand::new(value, kind));
                branch(self, case);
            }
        }
    }

    /// Emits `branch`, which must leave, for a value with this tag, and goes on for any other.
    fn when_tagged(&mut self, value: Value, wanted: u64, branch: impl FnOnce(&mut Self)) {
        let (is_other, rest) = (self.lacks_tag(value, wanted), self.block());
        self.leave_if(is_other, rest);
        branch(self);
        self.enter(rest);
    }

    fn leave_if_among(&mut self, value: Value, cases: &[(u64, Block)]) {
        for &(word, block) in cases {
            let is_this = self.is(value, word);
            self.leave_if(is_this, block);
        }
    }

    /// Branches on words that all have one tag.
    fn dispatch(&mut self, value: Value, cases: &[(u64, Block)], otherwise: Block) {
        if cases.len() <= FEW {
            self.leave_if_among(value, cases);
            self.jump(otherwise, &[]);
            return;
        }
        let mut switch = Switch::new();
        for &(word, block) in cases {
            switch.set_entry(u128::from(word >> tag::BITS), block);
            self.reach(block);
        }
        self.reach(otherwise);
        let number = self.b.ins().ushr_imm_u(value, i64::from(tag::BITS));
        switch.emit(&mut self.b, number, otherwise);
    }

    fn try_clause(&mut self, clause: usize, proved: usize, failed: &Selection, retry: Option<SelectorId>) {
        let barrier = Operand { place: Place::Register(register!(b)), kind: Kind::Int };
        if retry.is_none() && matches!(failed, Selection::Fail) {
            return self.clause(clause, proved, barrier);
        }
        let before = self.state.clone();
        let (next, undo, interpret) = (self.block(), self.block(), self.cold_block());
        self.fallback = Fallback::Deferred(Deferred { next, undo, interpret, h: before.h, tr: None, retry });
        let source = &self.procedure.clauses[clause];
        let work = self.take_head_apart(clause, barrier);
        let goals = source.inline_goals()[proved..].iter().take_while(|goal| goal.action != Action::Cut);
        let may_bind = !work.is_empty() || goals.clone().any(super::builtins::may_bind);
        let tr = may_bind.then(|| self.get(register!(tr)));
        self.fallback = Fallback::Deferred(Deferred { next, undo, interpret, h: before.h, tr, retry });
        self.finish_clause(clause, proved, work);

        if self.resume(interpret, &before) {
            self.interpret(clause, tr, &before.arguments);
        }
        if self.enter(undo) {
            match tr {
                Some(mark) => self.undo_to(mark, next),
                None => _ = self.jump(next, &[]),
            }
        }
        if self.resume(next, &before) {
            self.select(failed);
        }
    }

    /// Has the interpreter undo the trail to `mark`, and take the call from a clause on.
    fn interpret(&mut self, clause: usize, mark: Option<Value>, arguments: &[Operand]) {
        let mark = mark.unwrap_or_else(|| self.get(register!(tr)));
        let position = self.constant(self.procedure.clauses[clause].position as u64);
        self.set(register!(operands), mark);
        self.set(register!(operands) + 8, position);
        let parameters = self.pass(arguments);
        self.leave_for(Service::Clauses, self.own_call(), &parameters);
    }

    /// Resets the variables that were trailed since `mark`.
    fn undo_to(&mut self, mark: Value, then: Block) {
        let (top, step) = (self.get(register!(tr)), self.block());
        self.set(register!(tr), mark);
        self.jump(step, &[top]);
        let top = self.b.append_block_param(step, I64);
        self.enter(step);
        let is_done = self.equal(top, mark);
        self.leave_if(is_done, then);
        let cell = self.load(top, -8);
        let (variable, top) = (self.add(cell, tag::REF as i64), self.add(top, -8));
        self.store(cell, 0, variable);
        self.jump(step, &[top]);
    }

    /// Starts the next clause of a choice point, which stays.
    fn advance(&mut self, choice: Value, selection: &Selection) {
        let &Selection::Try { clause, proved, retry: Some(retry), .. } = selection else { return };
        let alternative = self.address_of(Part::Selector(retry));
        self.store(choice, ALTERNATIVE, alternative);
        let (next, before) = (self.block(), self.state.clone());
        self.fallback = Fallback::Shortcut(next);
        self.clause(clause, proved, Operand { place: Place::Cell(choice, PREVIOUS), kind: Kind::Int });
        if self.resume(next, &before) {
            self.go_to_selector(retry);
        }
    }

    /// The clause is about to make a call or to succeed, so it needs its choice point, if it has one. Returns
    /// the top of the stack if that is known.
    pub fn make_choice(&mut self, clause: usize) -> Option<Value> {
        let (deferred, retry) = match std::mem::replace(&mut self.fallback, Fallback::Backtrack) {
            Fallback::Deferred(deferred) => (deferred, deferred.retry?),
            Fallback::Shortcut(_) => {
                self.count_down(register!(fuel), None);
                return None;
            }
            Fallback::Backtrack => return None,
        };
        let (e, b) = (self.get(register!(e)), self.get(register!(b)));
        let top = self.b.ins().umin(e, b);
        let choice = self.add(top, -i64::from(saved(self.procedure.arity)));
        self.store(choice, PREVIOUS, b);
        self.store(choice, offset_of!(Choice, e) as i32, e);
        self.state.variables[CUT_VARIABLE] =
            Some(Operand { place: Place::Cell(choice, PREVIOUS), kind: Kind::Int });
        for (index, argument) in self.state.arguments.clone().into_iter().enumerate() {
            let argument = self.value(argument);
            self.store(choice, saved(index), argument);
        }
        let alternative = self.address_of(Part::Selector(retry));
        self.store(choice, ALTERNATIVE, alternative);
        let cp = self.get(register!(cp));
        self.store(choice, offset_of!(Choice, cp) as i32, cp);
        self.store(choice, offset_of!(Choice, h) as i32, deferred.h);
        let tr = deferred.tr.unwrap_or_else(|| self.get(register!(tr)));
        self.store(choice, offset_of!(Choice, tr) as i32, tr);
        let count = self.constant(self.procedure.arity as u64);
        self.store(choice, offset_of!(Choice, count) as i32, count);
        self.set(register!(b), choice);
        self.set(register!(hb), deferred.h);

        // A guard that is leftmost must be run anyway, so delaying it would gain nothing.
        if !self.is_fresh || self.procedure.clauses[clause].is_guarded() {
            self.count_down(register!(fuel), None);
            return Some(choice);
        }
        let (offer, rest) = (self.cold_block(), self.block());
        self.count_down(register!(fuel), Some(offer));
        self.jump(rest, &[]);
        self.enter(offer);
        self.leave_for(Service::Offer, self.own_call(), &[self.state.h]);
        self.enter(rest);
        Some(choice)
    }

    /// Gives values to the head's variables as far as selection has matched it. Returns the unifications that
    /// are left.
    pub fn take_head_apart(&mut self, clause: usize, barrier: Operand) -> Vec<(Operand, Pattern)> {
        let clause = &self.procedure.clauses[clause];
        self.state.variables = vec![None; clause.spans.len()];
        self.state.variables[CUT_VARIABLE] = Some(barrier);
        let mut work = Vec::new();
        for (index, pattern) in clause.head.iter().enumerate() {
            self.take_apart(&mut vec![index], pattern, &mut work);
        }
        work
    }

    fn take_apart(&mut self, path: &mut Path, pattern: &Pattern, work: &mut Vec<(Operand, Pattern)>) {
        let operand = self.operand_at(path);
        match pattern {
            Pattern::Void => {}
            &Pattern::Variable(variable) if self.state.variables[variable].is_none() => {
                self.state.variables[variable] = Some(operand);
            }
            Pattern::Constant(_) | Pattern::Compound(..)
                if pattern.key().map(Kind::Key) == Some(operand.kind) =>
            {
                for (index, part) in pattern.parts().iter().enumerate() {
                    path.push(index);
                    self.take_apart(path, part, work);
                    path.pop();
                }
            }
            _ => work.push((operand, pattern.clone())),
        }
    }
}
