//! Global variables, and changing terms in place.
//!
//! `nb_setval/2` keeps its value off the heap, which costs nothing on backtracking. The first
//! `nb_getval/2` of a compound value moves it to the heap for good, so that later ones take constant time and
//! `nb_setarg/3` changes the variable's own term. It moves back when the outermost query ends.
//!
//! `b_setval/2` hides that value behind a backtrackable one, stamped with the number of the last
//! `nb_setval/2`, so that the later of the two wins.

use crate::program::derived::Mutation;
use crate::term::{Stored, tag};
use crate::{Atom, Exception, Machine, Outcome, Term};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

builtins! {
    "Global variables and changing terms";

    /// Makes a copy of Value the value of the global variable Name, an atom. Backtracking does not undo it.
    Effect "nb_setval(+Name, @Value)" |m, name, value| {
        let name = m.required_atom(name)?;
        let value = if value.is_pointer() { Value::Stored(m.store(value)) } else { Value::Resident(value) };
        m.set_global(name, value).map(|()| true)
    }

    /// Makes Value itself the value of the global variable Name, until backtracking.
    Effect "b_setval(+Name, ?Value)" |m, name, value| {
        let name = m.required_atom(name)?;
        let stamp = m.data.globals.table.entry(name).or_default().stamp;
        let stamped = m.cons(Term::size(stamp), value);
        m.set_backtrackable(name, stamped);
        Ok(true)
    }

    /// Value is the value of the global variable Name. It is not copied.
    Effect "nb_getval(+Name, ?Value)" |m, name, value| { m.unify_global(name, value) }

    /// Value is the value of the global variable Name. It is not copied.
    Effect "b_getval(+Name, ?Value)" |m, name, value| { m.unify_global(name, value) }

    /// The global variable Name exists, and has this Value.
    Choice "nb_current(?Name, ?Value)" |m, name, value| {
        let names = match m.resumed() {
            Some([names]) => names,
            None if name.is_var() => {
                let mut names: Vec<Atom> = m.data.globals.table.keys().copied().collect();
                names.retain(|&name| !m.atoms.text(name).starts_with('$'));
                names.sort_unstable_by_key(|&name| m.atoms.text(name));
                m.list(names.into_iter().map(Atom::term))
            }
            None => m.list([name]),
        };
        let Some((first, rest)) = names.as_cons() else { return Ok(false) };
        if !rest.is_nil() {
            m.retry_with(&[rest]);
        }
        let found = first.as_atom().and_then(|name| m.global(name));
        Ok(found.is_some_and(|found| m.unify(name, first) && m.unify(value, found)))
    }

    /// Removes the global variable Name.
    Effect "nb_delete(+Name)" |m, name| {
        let name = m.required_atom(name)?;
        m.set_global(name, Value::Absent).map(|()| true)
    }

    /// Old is the value kept under Key, at first 0, which then becomes New: an atom, or an expression that is
    /// evaluated. Of a compound Key only the name and arity count.
    Effect "flag(+Key, ?Old, +New)" |m, key, old, new| {
        let key = match key.as_callable() {
            Some((name, arguments)) => Term::functor(name, arguments.len()),
            None if key.as_int().is_some() => key,
            None => return Err(m.expected("key", key)),
        };
        let kept = m.data.globals.counters.get(&key).cloned();
        let current = kept.map_or(Term::int(0), |kept| m.load(kept.borrow()));
        if !m.unify(old, current) {
            return Ok(false);
        }
        let new = if new.as_atom().is_some() { new } else { m.evaluate(new)? };
        let new = m.store(new);
        m.data.globals.counters.insert(key, new);
        Ok(true)
    }

    /// Makes Value argument number Index of Term, until backtracking.
    Effect "setarg(+Index, +Term, ?Value)" |m, index, term, value| {
        let Some(index) = m.argument_index(index, term)? else { return Ok(false) };
        let place = Term::pointer(&raw const term.arguments()[index], tag::REF);
        // Other terms may refer to an unbound variable through this very cell, so it is bound instead.
        if place.cell(0) == place {
            return Ok(m.unify(place, value));
        }
        m.r.assign(place, 0, value);
        Ok(true)
    }

    /// Makes a copy of Value argument number Index of Term. Backtracking does not undo it.
    Effect "nb_setarg(+Index, +Term, @Value)" |m, index, term, value| {
        let Some(index) = m.argument_index(index, term)? else { return Ok(false) };
        m.set_argument_for_good(term, index, value);
        Ok(true)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
enum Value {
    #[default]
    Absent,
    Stored(Stored),
    /// A constant, or a term that backtracking leaves on the heap.
    Resident(Term),
}

impl Value {
    /// What it is charged for.
    fn bytes(&self) -> usize {
        if let Value::Stored(stored) = self { size_of_val(&*stored.cells) } else { 0 }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Global {
    value: Value,
    /// How many times the value has been replaced.
    stamp: usize,
}

/// Between queries no value is on the heap, so an image can hold this.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Globals {
    table: FxHashMap<Atom, Global>,
    /// The values of `flag/3`, by functor cell or integer.
    counters: FxHashMap<Term, Stored>,
    /// Whether a value may be on the heap.
    any_resident: bool,
}

impl Globals {
    /// The places that hold terms on the heap.
    pub fn roots(&mut self) -> impl Iterator<Item = *mut Term> {
        let count = if self.any_resident { self.table.len() } else { 0 };
        self.table.values_mut().take(count).filter_map(|global| match &mut global.value {
            Value::Resident(term) => Some(std::ptr::from_mut(term)),
            _ => None,
        })
    }

    pub fn visit_atoms(&self, visit: &mut dyn FnMut(Atom)) {
        for (&name, global) in &self.table {
            visit(name);
            match &global.value {
                Value::Stored(stored) => stored.borrow().visit_atoms(&mut *visit),
                Value::Resident(term) => term.as_atom().into_iter().for_each(&mut *visit),
                Value::Absent => {}
            }
        }
        for (key, value) in &self.counters {
            if key.tag() == tag::FUNCTOR {
                visit(key.name());
            }
            value.borrow().visit_atoms(&mut *visit);
        }
    }
}

impl Machine {
    #[inline]
    fn set_global(&mut self, name: Atom, value: Value) -> Result<(), Exception> {
        self.charge(value.bytes())?;
        let global = self.data.globals.table.entry(name).or_default();
        global.stamp += 1;
        let old = std::mem::replace(&mut global.value, value);
        self.refund(old.bytes());
        Ok(())
    }

    #[inline]
    fn global(&mut self, name: Atom) -> Option<Term> {
        let hiding = self.backtrackable(name);
        let global = self.data.globals.table.get_mut(&name)?;
        if let Some(stamped) = hiding.filter(|stamped| stamped.cell(0) == Term::size(global.stamp)) {
            return Some(stamped.cell(1));
        }
        let value = match global.value {
            Value::Absent => return None,
            Value::Resident(term) => return Some(term),
            Value::Stored(_) => std::mem::take(&mut global.value),
        };
        let Value::Stored(stored) = &value else { return None };
        let term = self.load(stored.borrow());
        let value = if self.is_better_copied(stored) {
            value
        } else {
            self.refund(value.bytes());
            self.keep_heap_over(self.r.heap_start);
            self.data.globals.any_resident = true;
            Value::Resident(term)
        };
        self.data.globals.table.get_mut(&name)?.value = value;
        Some(term)
    }

    /// Whether loading a value afresh each time costs less than keeping it, and makes no difference.
    fn is_better_copied(&mut self, stored: &Stored) -> bool {
        const FEW: usize = 64;
        // Keeping it takes a visit to every choice point.
        let is_deep = || self.choices_above(self.r.stack_start.cast()).nth(FEW).is_some();
        stored.cells.len() < FEW
            && (stored.cells[0].tag() == tag::BLOB
                || stored.variables == 0 && is_deep() && self.mutation() == Mutation::None)
    }

    #[inline]
    fn unify_global(&mut self, name: Term, value: Term) -> Outcome {
        let key = self.required_atom(name)?;
        match self.global(key) {
            Some(found) => Ok(self.unify(value, found)),
            None => Err(self.existence_error("variable", name)),
        }
    }

    /// Moves the values of global variables off the heap, which nothing keeps between outermost queries.
    pub(crate) fn evacuate_globals(&mut self) {
        if !std::mem::take(&mut self.data.globals.any_resident) {
            return;
        }
        let mut table = std::mem::take(&mut self.data.globals.table);
        for global in table.values_mut() {
            if let Value::Resident(term) = global.value
                && term.is_pointer()
            {
                global.value = Value::Stored(self.store(term));
                self.engine.charged_bytes += global.value.bytes();
            }
        }
        self.data.globals.table = table;
    }

    /// The place, from zero, of argument number `index` of a compound term, if it has that many.
    #[inline]
    fn argument_index(&mut self, index: Term, term: Term) -> Result<Option<usize>, Exception> {
        let index = self.required_size(index)?;
        if !term.is_compound() {
            return Err(self.expected("compound", term));
        }
        Ok(index.checked_sub(1).filter(|&index| index < term.arguments().len()))
    }
}
