//! Images: a loaded program, as the bytes that an executable carries.
//!
//! An image is a run of *sections*, then a [`Catalogue`] in postcard's format, then the catalogue's offset.
//! Sections hold what may be large (atom text, clause slots and cells) exactly as it lies in memory. They
//! are used in place, so a page of them is read only when a call needs it.
//!
//! Only the runtime that was linked with an image reads it, so there is no version and no conversion.

use crate::builtins::data::Globals;
use crate::database::{Clauses, Generation, Slot};
use crate::flags::Flags;
use crate::load::Saved;
use crate::program::derived::{Derived, Linkage};
use crate::program::{PredId, Properties};
use crate::syntax::Syntax;
use crate::term::{AtomTable, FrozenAtoms};
use crate::{Atom, Machine, Term};
use serde::{Deserialize, Serialize};
use std::io;

/// A type with no padding, for which any bytes are a value.
///
/// # Safety
///
/// That must be so, and its alignment must be at most [`ALIGNMENT`].
unsafe trait Plain: Copy {}
// SAFETY: each of these is made of unsigned integers that fill it.
unsafe impl Plain for u8 {}
unsafe impl Plain for u64 {}
unsafe impl Plain for [u64; 2] {}
unsafe impl Plain for Term {}
unsafe impl Plain for Slot {}

const ALIGNMENT: usize = 8;

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Section {
    offset: usize,
    count: usize,
}

impl Section {
    fn write<T: Plain>(image: &mut Vec<u8>, items: &[T]) -> Section {
        if items.is_empty() {
            return Section { offset: 0, count: 0 };
        }
        image.resize(image.len().next_multiple_of(ALIGNMENT), 0);
        let offset = image.len();
        // SAFETY: a plain type has no byte that is not initialised.
        image.extend_from_slice(unsafe {
            std::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items))
        });
        Section { offset, count: items.len() }
    }

    fn read<T: Plain>(self, image: &'static [u8]) -> io::Result<&'static [T]> {
        let length = self.count.checked_mul(size_of::<T>());
        let bytes = length.and_then(|length| image.get(self.offset..)?.get(..length)).ok_or_else(damaged)?;
        // SAFETY: any bytes are values of a plain type.
        match unsafe { bytes.align_to() } {
            ([], items, []) => Ok(items),
            _ => Err(damaged()),
        }
    }
}

fn damaged() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "the program's image is damaged")
}

/// The type parameters let one definition serve for saving by reference and for restoring by value.
#[derive(Serialize, Deserialize)]
struct Catalogue<F, S, L, D> {
    atom_text: Section,
    atom_bounds: Section,
    atom_buckets: Section,
    flags: F,
    syntax: S,
    loader: Saved,
    /// What expansions left in global variables.
    globals: Globals,
    /// What the program counts against the memory limit, its atoms aside.
    charged_bytes: usize,
    generation: Generation,
    linkage: L,
    predicates: Vec<SavedPredicate<D>>,
}

#[derive(Serialize, Deserialize)]
struct SavedPredicate<D> {
    module: Atom,
    name: Atom,
    arity: usize,
    /// Whether a goal can name it.
    is_named: bool,
    properties: Properties,
    derived: D,
    slots: Section,
    cells: Section,
    /// In postcard's format, and read when one of them is first needed.
    rules: Section,
    has_bodies: bool,
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("every sequence in an image has a known length")
}

impl Machine {
    /// The loaded program, with every atom and predicate under the number that it has now. No query may be
    /// open.
    pub fn save_image(&mut self) -> Vec<u8> {
        let mut image = Vec::new();
        let [atom_text, atom_bounds, atom_buckets] = self.atoms.freeze(|atoms| {
            let text = Section::write(&mut image, atoms.text.as_bytes());
            [text, Section::write(&mut image, atoms.bounds), Section::write(&mut image, atoms.buckets)]
        });
        let mut sections = Vec::new();
        for id in self.program.ids() {
            if self.program[id].clauses.has_gaps() {
                self.compact_clauses(id);
            }
        }
        let charged_bytes = self.engine.charged_bytes.saturating_sub(self.atoms.charged);
        for predicate in &self.program.predicates {
            let (slots, cells, rules) = predicate.clauses.for_image();
            let rules = if rules.is_empty() { Vec::new() } else { encode(&rules) };
            let (slots, cells) = (Section::write(&mut image, slots), Section::write(&mut image, cells));
            sections.push([slots, cells, Section::write(&mut image, &rules)]);
        }
        let predicates = self.program.ids().zip(sections).map(|(id, [slots, cells, rules])| {
            let predicate = &self.program[id];
            let (module, name, arity) = (predicate.module, predicate.name, predicate.arity);
            SavedPredicate {
                module,
                name,
                arity,
                is_named: self.program.find(module, name, arity) == Some(id),
                properties: predicate.properties.clone(),
                derived: &predicate.derived,
                slots,
                cells,
                rules,
                has_bodies: predicate.clauses.has_bodies(),
            }
        });
        let mut loader = self.loader.saved.clone();
        loader.entry.drop_sources();
        let catalogue = encode(&Catalogue {
            atom_text,
            atom_bounds,
            atom_buckets,
            flags: &self.flags,
            syntax: &self.syntax,
            loader,
            globals: self.data.globals.clone(),
            charged_bytes,
            generation: self.program.generation,
            linkage: &self.program.linkage,
            predicates: predicates.collect(),
        });
        let offset = image.len();
        image.extend(catalogue);
        image.extend(offset.to_ne_bytes());
        image
    }

    /// A machine that holds the program of an image, which must be aligned to 8 bytes.
    pub fn from_image(image: &'static [u8]) -> io::Result<Box<Machine>> {
        let (rest, &offset) = image.split_last_chunk().ok_or_else(damaged)?;
        let bytes = rest.get(usize::from_ne_bytes(offset)..).ok_or_else(damaged)?;
        let catalogue: Catalogue<Flags, Syntax, Linkage, Derived> =
            postcard::from_bytes(bytes).map_err(|_| damaged())?;
        let mut m = Machine::with_atoms(AtomTable::after(FrozenAtoms {
            // SAFETY: it was written from a `str`. Checking that would read every page of it.
            text: unsafe { str::from_utf8_unchecked(catalogue.atom_text.read(image)?) },
            bounds: catalogue.atom_bounds.read(image)?,
            buckets: catalogue.atom_buckets.read(image)?,
        }))?;
        (m.flags, m.syntax, m.loader.saved) = (catalogue.flags, catalogue.syntax, catalogue.loader);
        (m.program.generation, m.data.globals) = (catalogue.generation, catalogue.globals);
        m.engine.charged_bytes += catalogue.charged_bytes;
        // Every machine starts with the same predicates in the same order.
        for (number, saved) in catalogue.predicates.into_iter().enumerate() {
            let id = if number < m.program.predicates.len() {
                PredId(number as u32)
            } else if saved.is_named {
                m.new_predicate(saved.module, saved.name, saved.arity)
            } else {
                m.unnamed_predicate(saved.module, saved.name, saved.arity)
            };
            let (slots, cells) = (saved.slots.read(image)?, saved.cells.read(image)?);
            let clauses = Clauses::from_image(slots, cells, saved.rules.read(image)?, saved.has_bodies);
            let predicate = &mut m.program[id];
            (predicate.properties, predicate.derived, predicate.clauses) =
                (saved.properties, saved.derived, clauses);
            predicate.derived.is_built = predicate.is_defined();
        }
        m.program.linkage = catalogue.linkage;
        Ok(m)
    }
}
