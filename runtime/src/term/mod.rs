//! Terms: one tagged machine word each.
//!
//! The low three bits are the tag. Generated code imports this layout.
//!
//! | Tag | The rest of the word |
//! |---|---|
//! | `INT` | a signed 61-bit integer |
//! | `REF` | the address of a cell; a cell that refers to itself is an unbound variable |
//! | `LIST` | the address of two cells, head and tail |
//! | `STRUCT` | the address of a `FUNCTOR` cell, which the arguments follow |
//! | `ATOM` | an index into the atom table |
//! | `BLOB` | the address of a `SPECIAL` header, which raw bytes follow: a float, big integer or string |
//! | `FUNCTOR` | an arity in the high half, and an atom |
//! | `SPECIAL` | a blob's kind and length, or a marker |
//!
//! Every value has one representation: `'.'/2` is always a `LIST`, and an integer that fits is always an
//! `INT`.
//!
//! A `Term` is valid until the heap is collected or backtracked over. Neither happens inside a built-in,
//! and a nested query leaves older terms in place. That is the invariant behind each `unsafe` block
//! here. To keep a term for longer, [`store`](crate::Machine::store) it.

pub mod atom;
mod atom_table;
mod build;
mod stored;
mod unify;
pub mod walk;

pub use atom::Atom;
pub use atom_table::AtomTable;
pub(crate) use atom_table::FrozenAtoms;
use dashu_int::{IBig, Sign, UBig};
use serde::{Deserialize, Serialize};
pub use stored::{Stored, StoredRef, StoredView};

/// The tags of the table above.
pub mod tag {
    pub const INT: u64 = 0;
    pub const REF: u64 = 1;
    pub const LIST: u64 = 2;
    pub const STRUCT: u64 = 3;
    pub const ATOM: u64 = 4;
    pub const BLOB: u64 = 5;
    pub const FUNCTOR: u64 = 6;
    pub const SPECIAL: u64 = 7;
    pub const MASK: u64 = 7;
    pub const BITS: u32 = 3;
}

/// The smallest integer that needs no allocation.
pub const MIN_SMALL: i64 = i64::MIN >> tag::BITS;
/// The largest integer that needs no allocation.
pub const MAX_SMALL: i64 = i64::MAX >> tag::BITS;
/// The largest arity of a compound term.
pub const MAX_ARITY: usize = (1 << 24) - 1;

/// What a blob's bytes mean.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BlobKind {
    Float = 1,
    Positive = 2,
    Negative = 3,
    String = 4,
}

/// One cell. `==` compares the words, which decides identity for atoms, small integers and variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
#[repr(transparent)]
pub struct Term(pub u64);

/// A dereferenced term, taken apart. The slices last as long as the term is valid.
#[derive(Clone, Copy, Debug)]
pub enum View {
    Var(Term),
    Int(i64),
    Big(Big),
    Float(f64),
    Atom(Atom),
    String(&'static str),
    /// Any compound term. A list cell has the name `'.'`.
    Compound(Atom, &'static [Term]),
}

/// An integer beyond the small range, as it lies in memory.
#[derive(Clone, Copy, Debug)]
pub struct Big {
    pub negative: bool,
    /// The magnitude, least significant word first.
    pub words: &'static [u64],
}

impl Big {
    pub fn value(self) -> IBig {
        let sign = if self.negative { Sign::Negative } else { Sign::Positive };
        IBig::from_parts(sign, UBig::from_words(self.words))
    }
}

impl Term {
    /// Marks a slot that holds no term yet.
    pub const UNSET: Term = Term(tag::SPECIAL);
    /// Follows the cell of a variable on which goals are suspended.
    pub const WATCHED: Term = Term(1 << 8 | tag::SPECIAL);
    /// The header of every float.
    pub const FLOAT_HEADER: Term = Term::blob_header(BlobKind::Float, 8);
    /// Set in the header of a string whose characters are all ASCII, and so take one byte each.
    pub const ASCII: u64 = 1 << 7;
    pub const NIL: Term = atom::NIL.term();

    /// An integer known to lie between [`MIN_SMALL`] and [`MAX_SMALL`].
    #[inline(always)]
    pub const fn int(value: i64) -> Term {
        debug_assert!(MIN_SMALL <= value && value <= MAX_SMALL);
        Term((value << tag::BITS) as u64)
    }

    /// The integer, if it needs no allocation.
    #[inline(always)]
    pub const fn small(value: i64) -> Option<Term> {
        if MIN_SMALL <= value && value <= MAX_SMALL { Some(Term::int(value)) } else { None }
    }

    /// A count or an index.
    #[inline(always)]
    pub const fn size(value: usize) -> Term {
        Term::int(value as i64)
    }

    #[inline(always)]
    pub const fn functor(name: Atom, arity: usize) -> Term {
        Term((arity as u64) << 32 | (name.0 as u64) << tag::BITS | tag::FUNCTOR)
    }

    pub const fn blob_header(kind: BlobKind, bytes: usize) -> Term {
        Term((bytes as u64) << 8 | (kind as u64) << tag::BITS | tag::SPECIAL)
    }

    #[inline(always)]
    pub fn pointer(cell: *const Term, tag: u64) -> Term {
        Term(cell as u64 + tag)
    }

    #[inline(always)]
    pub const fn tag(self) -> u64 {
        self.0 & tag::MASK
    }

    /// Whether the word holds an address.
    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        const POINTERS: u64 = 1 << tag::REF | 1 << tag::LIST | 1 << tag::STRUCT | 1 << tag::BLOB;
        POINTERS >> self.tag() & 1 != 0
    }

    /// The cell that a pointer refers to.
    #[inline(always)]
    pub const fn address(self) -> *mut Term {
        (self.0 & !tag::MASK) as *mut Term
    }

    /// The contents of the cell `index` places after the one that a pointer refers to.
    #[inline(always)]
    pub fn cell(self, index: usize) -> Term {
        debug_assert!(self.is_pointer());
        // SAFETY: a valid term points into the machine's memory.
        unsafe { *self.address().add(index) }
    }

    /// Follows bindings to a value or an unbound variable.
    #[inline(always)]
    pub fn deref(self) -> Term {
        let mut term = self;
        while term.tag() == tag::REF {
            // SAFETY: a valid reference points to a cell.
            let next = unsafe { *((term.0 - tag::REF) as *const Term) };
            if next == term {
                break;
            }
            term = next;
        }
        term
    }

    /// The value of an `INT` cell.
    #[inline(always)]
    pub const fn int_value(self) -> i64 {
        self.0 as i64 >> tag::BITS
    }

    /// The value of an `INT` cell made by [`Term::size`].
    #[inline(always)]
    pub const fn size_value(self) -> usize {
        self.int_value() as usize
    }

    /// The atom of an `ATOM` or `FUNCTOR` cell.
    #[inline(always)]
    pub const fn name(self) -> Atom {
        Atom(self.0 as u32 >> tag::BITS)
    }

    /// The arity of a `FUNCTOR` cell.
    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// The kind that a `SPECIAL` cell gives its blob, or `None` for a marker.
    #[inline]
    pub const fn header_kind(self) -> Option<BlobKind> {
        match self.0 >> tag::BITS & 15 {
            1 => Some(BlobKind::Float),
            2 => Some(BlobKind::Positive),
            3 => Some(BlobKind::Negative),
            4 => Some(BlobKind::String),
            _ => None,
        }
    }

    /// How many raw words follow a `SPECIAL` cell.
    #[inline]
    pub const fn raw_words(self) -> usize {
        if self.header_kind().is_some() { ((self.0 >> 8) as usize).div_ceil(8) } else { 0 }
    }

    /// The header and raw words of a `BLOB`.
    #[inline]
    pub fn blob_cells(self) -> &'static [Term] {
        // SAFETY: the header gives the blob's length.
        unsafe { std::slice::from_raw_parts(self.address(), 1 + self.cell(0).raw_words()) }
    }

    #[inline]
    pub fn view(self) -> View {
        let term = self.deref();
        match term.tag() {
            tag::INT => View::Int(term.int_value()),
            tag::REF => View::Var(term),
            tag::ATOM => View::Atom(term.name()),
            tag::LIST => View::Compound(atom::DOT, term.arguments()),
            tag::STRUCT => View::Compound(term.cell(0).name(), term.arguments()),
            _ => term.view_blob(),
        }
    }

    fn view_blob(self) -> View {
        let header = self.cell(0);
        let bytes = (header.0 >> 8) as usize;
        let data = self.address().wrapping_add(1);
        match header.header_kind() {
            Some(BlobKind::Float) => View::Float(f64::from_bits(self.cell(1).0)),
            Some(BlobKind::String) => {
                // SAFETY: strings are made from `str`s, and the header gives the length.
                View::String(unsafe {
                    str::from_utf8_unchecked(std::slice::from_raw_parts(data.cast(), bytes))
                })
            }
            kind => View::Big(Big {
                negative: kind == Some(BlobKind::Negative),
                // SAFETY: the header gives the length.
                words: unsafe { std::slice::from_raw_parts(data.cast(), bytes / 8) },
            }),
        }
    }

    /// The arguments, of which a term that is not compound has none.
    #[inline(always)]
    pub fn arguments(self) -> &'static [Term] {
        let term = self.deref();
        // SAFETY: a list cell has two arguments, and a structure as many as its functor says.
        unsafe {
            match term.tag() {
                tag::LIST => std::slice::from_raw_parts(term.address(), 2),
                tag::STRUCT => std::slice::from_raw_parts(term.address().add(1), term.cell(0).arity()),
                _ => &[],
            }
        }
    }

    #[inline(always)]
    pub fn is_var(self) -> bool {
        self.deref().tag() == tag::REF
    }

    #[inline(always)]
    pub fn is_compound(self) -> bool {
        matches!(self.deref().tag(), tag::LIST | tag::STRUCT)
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self.deref() == Term::NIL
    }

    /// The value of a small integer.
    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        let term = self.deref();
        (term.tag() == tag::INT).then(|| term.int_value())
    }

    #[inline(always)]
    pub fn as_atom(self) -> Option<Atom> {
        let term = self.deref();
        (term.tag() == tag::ATOM).then(|| term.name())
    }

    /// The head and tail of a list cell.
    #[inline(always)]
    pub fn as_cons(self) -> Option<(Term, Term)> {
        let term = self.deref();
        (term.tag() == tag::LIST).then(|| (term.cell(0), term.cell(1)))
    }

    /// The name and arguments of an atom or a compound term.
    #[inline]
    pub fn as_callable(self) -> Option<(Atom, &'static [Term])> {
        let term = self.deref();
        match term.tag() {
            tag::ATOM => Some((term.name(), &[])),
            tag::LIST => Some((atom::DOT, term.arguments())),
            tag::STRUCT => Some((term.cell(0).name(), term.arguments())),
            _ => None,
        }
    }

    /// The arguments, if the term is `name/N`: `if let Some([head, body]) = term.matches(atom::NECK)`.
    #[inline]
    pub fn matches<const N: usize>(self, name: Atom) -> Option<[Term; N]> {
        let (actual, arguments) = self.as_callable()?;
        if actual == name { arguments.try_into().ok() } else { None }
    }

    /// Whether goals may be suspended on this unbound variable.
    #[inline(always)]
    pub fn is_watched(self, heap_top: *const Term) -> bool {
        self.address().wrapping_add(1).cast_const() < heap_top && self.cell(1) == Term::WATCHED
    }
}

impl From<Atom> for Term {
    fn from(atom: Atom) -> Term {
        atom.term()
    }
}
