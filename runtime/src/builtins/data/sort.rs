//! Sorting.
//!
//! Each key is summarised in one word whose order never contradicts the standard order. The words are
//! sorted as plain integers, and terms are compared only within a run of equal words. That is done by a
//! merge sort which, unlike the standard library's, accepts that cyclic terms have no total order.

use super::arguments::elements;
use crate::arithmetic::Number;
use crate::flags::Dialect;
use crate::term::{MAX_SMALL, MIN_SMALL, tag};
use crate::{Exception, Machine, Outcome, Term, View, atom};
use std::cmp::Ordering;

builtins! {
    "Sorting";

    /// Sorted is List in the standard order, without duplicates.
    Sensitive "sort(+List, ?Sorted)" |m, list, sorted| {
        m.sort(list, sorted, Key::Whole, Order { descending: false, unique: true })
    }

    /// Sorted is List in the standard order, with its duplicates.
    Sensitive "msort(+List, ?Sorted)" |m, list, sorted| {
        m.sort(list, sorted, Key::Whole, Order { descending: false, unique: false })
    }

    /// Sorted is the list of `Key-Value` Pairs in the order of their keys. Pairs with equal keys keep their
    /// order.
    Sensitive "keysort(+Pairs, ?Sorted)" |m, pairs, sorted| {
        m.sort(pairs, sorted, Key::OfPair, Order { descending: false, unique: false })
    }

    /// Sorts List stably by argument number Key of each element, or by the whole element if Key is 0. Order
    /// is `@<` or `@>`, which keep only the first of elements with equal keys, or `@=<` or `@>=`.
    Sensitive "sort(+Key, +Order, +List, ?Sorted)" |m, key, order, list, sorted| {
        let key = match m.required_size(key)? {
            0 => Key::Whole,
            index => Key::Argument(index),
        };
        let name = m.required_atom(order)?;
        let (descending, unique) = match m.atoms.text(name) {
            "@<" | "<" => (false, true),
            "@=<" | "=<" => (false, false),
            "@>" | ">" => (true, true),
            "@>=" | ">=" => (true, false),
            _ => return Err(m.domain_error("order", order)),
        };
        m.sort(list, sorted, key, Order { descending, unique })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Whole,
    OfPair,
    Argument(usize),
}

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    unique: bool,
}

/// A summary in the high half, and the index of its element in the low half.
type Entry = u128;

/// What a sort works in, kept between calls.
#[derive(Default)]
pub struct Buffers {
    items: Vec<Term>,
    keys: Vec<Term>,
    entries: Vec<Entry>,
    spare: Vec<Entry>,
}

/// Buffers for longer lists than this are given back.
const KEPT: usize = 1 << 18;
/// How many levels of a functor that all keys share are skipped to find what to summarise.
const SKIPPED_LEVELS: usize = 4;

impl Machine {
    fn sort(&mut self, list: Term, sorted: Term, key: Key, order: Order) -> Outcome {
        let length = self.list_length(list)?;
        self.check_partial_list(sorted)?;
        let mut buffers = std::mem::take(&mut self.data.sorting);
        let result = self.sorted(list, key, order, &mut buffers);
        if length <= KEPT {
            self.data.sorting = buffers;
        }
        let result = result?;
        if key == Key::OfPair
            && let Some(item) =
                elements(sorted).find(|item| !item.is_var() && item.matches::<2>(atom::MINUS).is_none())
        {
            return Err(self.type_error("pair", item));
        }
        Ok(self.unify(sorted, result))
    }

    fn sorted(
        &mut self,
        list: Term,
        key: Key,
        order: Order,
        buffers: &mut Buffers,
    ) -> Result<Term, Exception> {
        let Buffers { items, keys, entries, spare } = buffers;
        items.clear();
        items.extend(elements(list));
        if key == Key::Whole && items.iter().all(|item| item.tag() == tag::INT) {
            items.sort_unstable_by_key(|item| item.0 as i64);
            if order.unique {
                items.dedup();
            }
            if order.descending {
                items.reverse();
            }
            return Ok(self.list(items.iter().copied()));
        }
        keys.clear();
        for &item in items.iter() {
            keys.push(self.sort_key(item, key)?);
        }

        let levels = shared_levels(keys);
        let flip = if order.descending { u64::MAX } else { 0 };
        entries.clear();
        entries.extend(keys.iter().zip(0_u64..).map(|(&key, index)| {
            let telling = (0..levels).fold(key, |term, _| term.arguments()[0]);
            Entry::from(self.summary(telling) ^ flip) << 64 | Entry::from(index)
        }));
        entries.sort_unstable();

        let key_of = |entry: Entry| keys[entry as u64 as usize];
        let compare = |left: Entry, right: Entry| {
            let found = self.compare(key_of(left), key_of(right));
            if order.descending { found.reverse() } else { found }
        };
        for run in entries.chunk_by_mut(|left, right| left >> 64 == right >> 64) {
            if run.len() > 1 {
                merge_sort(run, spare, &compare);
            }
        }
        if order.unique {
            entries.dedup_by(|later, first| {
                *later >> 64 == *first >> 64 && self.identical(key_of(*first), key_of(*later))
            });
        }
        Ok(self.list(entries.iter().map(|&entry| items[entry as u64 as usize])))
    }

    #[inline]
    fn sort_key(&mut self, item: Term, key: Key) -> Result<Term, Exception> {
        match key {
            Key::Whole => Ok(item),
            Key::OfPair => match item.matches(atom::MINUS) {
                Some([key, _]) => Ok(key.deref()),
                None => Err(self.expected("pair", item)),
            },
            Key::Argument(index) => match item.arguments().get(index - 1) {
                Some(key) => Ok(key.deref()),
                None if item.is_compound() => {
                    let argument = self.atom("argument");
                    Err(self.error("existence_error", &[argument, Term::size(index), item]))
                }
                None => Err(self.expected("compound", item)),
            },
        }
    }

    /// A word that is less than another term's only if the term comes before that one.
    #[inline]
    fn summary(&self, term: Term) -> u64 {
        let text = |text: &str| {
            let leading = text.bytes().take(8).zip((0..8).rev());
            leading.fold(0, |word, (byte, place)| word | u64::from(byte) << (8 * place))
        };
        let float = |value: f64| match value.to_bits() {
            _ if value.is_nan() => 0,
            bits if value.is_sign_negative() => !bits,
            bits => bits | 1 << 63,
        };
        let integer = |value: i64| ((value - MIN_SMALL) as u64) << tag::BITS;
        let swi = self.flags.dialect == Dialect::Swi;
        let (rank, word) = match term.view() {
            View::Var(var) => (0, (self.variable_id(var) as u64) << tag::BITS),
            View::Float(value) => (1, float(value)),
            View::Int(value) if swi => (1, float(value as f64)),
            View::Big(big) if swi => (1, float(Number::Big(big.value()).to_float())),
            View::Int(value) => (2, integer(value)),
            View::Big(big) => (2, integer(if big.negative { MIN_SMALL } else { MAX_SMALL })),
            View::Atom(atom) => (4, text(self.atoms.text(atom))),
            View::String(string) => (if swi { 3 } else { 5 }, text(string)),
            View::Compound(name, arguments) => {
                (6, (arguments.len() as u64) << 40 | text(self.atoms.text(name)) >> 24)
            }
        };
        rank << 61 | word >> tag::BITS
    }
}

/// How many times one can step from every key to its first argument, with all having the same functor.
fn shared_levels(keys: &[Term]) -> usize {
    let Some(&model) = keys.first() else { return 0 };
    keys.iter().fold(SKIPPED_LEVELS, |levels, &key| {
        let (mut model, mut key) = (model, key);
        for level in 0..levels {
            match (model.tag(), key.tag()) {
                (tag::LIST, tag::LIST) => (model, key) = (model.cell(0).deref(), key.cell(0).deref()),
                (tag::STRUCT, tag::STRUCT) if model.cell(0) == key.cell(0) => {
                    (model, key) = (model.cell(1).deref(), key.cell(1).deref());
                }
                _ => return level,
            }
        }
        levels
    })
}

/// A stable sort that takes linear time on entries already in order.
fn merge_sort(entries: &mut [Entry], spare: &mut Vec<Entry>, compare: &impl Fn(Entry, Entry) -> Ordering) {
    if entries.len() < 2 {
        return;
    }
    let middle = entries.len() / 2;
    merge_sort(&mut entries[..middle], spare, compare);
    merge_sort(&mut entries[middle..], spare, compare);
    if compare(entries[middle - 1], entries[middle]).is_le() {
        return;
    }
    if entries.len() == 2 {
        return entries.swap(0, 1);
    }
    spare.clear();
    spare.extend_from_slice(&entries[..middle]);
    let (mut right, mut out) = (middle, 0);
    for &left in spare.iter() {
        while right < entries.len() && compare(left, entries[right]).is_gt() {
            entries[out] = entries[right];
            (right, out) = (right + 1, out + 1);
        }
        entries[out] = left;
        out += 1;
    }
}
