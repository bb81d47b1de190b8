//! Cheap tests of whether a clause's head may unify with a call. None of them rules out one that does.
//!
//! A term's *key* stands for its principal functor: terms with different keys do not unify. A variable has
//! no key.

use crate::term::{StoredRef, StoredView, Term, tag};

/// An odd constant whose multiples spread small differences into the high bits.
pub const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    ((hash ^ word).wrapping_mul(SPREAD)).rotate_left(29).wrapping_mul(SPREAD)
}

fn blob_key(cells: &[Term]) -> u64 {
    cells.iter().fold(0, |hash, cell| mix(hash, cell.0))
}

/// The key of a dereferenced term.
#[inline(always)]
pub fn of_term(term: Term) -> Option<u64> {
    match term.tag() {
        tag::INT | tag::ATOM => Some(term.0),
        tag::REF => None,
        tag::STRUCT => Some(term.cell(0).0),
        tag::LIST => Some(tag::LIST),
        _ => Some(blob_key(term.blob_cells())),
    }
}

#[inline(always)]
pub fn of_cell(term: StoredRef, cell: Term) -> Option<u64> {
    match cell.tag() {
        tag::INT | tag::ATOM => Some(cell.0),
        tag::REF => None,
        tag::STRUCT => Some(term.functor(cell).0),
        tag::LIST => Some(tag::LIST),
        _ => match term.view(cell) {
            StoredView::Blob(cells) => Some(blob_key(cells)),
            _ => None,
        },
    }
}

/// Bytes with four bits set. None of them covers another.
const CODES: [u8; 64] = {
    let (mut codes, mut count, mut byte) = ([0; 64], 0, 0_u8);
    while count < codes.len() {
        if byte.count_ones() == 4 {
            codes[count] = byte;
            count += 1;
        }
        byte += 1;
    }
    codes
};

#[inline(always)]
fn code(key: u64) -> u8 {
    CODES[(key.wrapping_mul(SPREAD) >> 58) as usize]
}

/// A byte for each of the first four arguments: its key's code, or all ones for a variable. A clause can
/// match only a call whose [signature](call_signature) has no bit that this one lacks.
#[inline]
pub fn clause_signature(term: StoredRef, head: &[Term]) -> u32 {
    let bytes = head.iter().take(4).map(|&cell| of_cell(term, cell).map_or(u8::MAX, code));
    bytes.fold(0, |signature, byte| signature << 8 | u32::from(byte))
}

/// As [`clause_signature`], with zeros for a variable.
#[inline(always)]
pub fn call_signature(arguments: &[Term]) -> u32 {
    let bytes = arguments.iter().take(4).map(|argument| of_term(argument.deref()).map_or(0, code));
    bytes.fold(0, |signature, byte| signature << 8 | u32::from(byte))
}

#[inline(always)]
fn functor_agrees(term: StoredRef, cell: Term, argument: Term) -> bool {
    if cell.tag() == tag::REF || argument.tag() == tag::REF {
        return true;
    }
    cell.tag() == argument.tag()
        && match cell.tag() {
            tag::INT | tag::ATOM => cell == argument,
            tag::STRUCT => term.functor(cell) == argument.cell(0),
            tag::LIST => true,
            _ => matches!(term.view(cell), StoredView::Blob(cells) if cells == argument.blob_cells()),
        }
}

/// Compares the principal functor of each argument.
#[inline(always)]
pub fn functors_agree(term: StoredRef, cells: &[Term], arguments: &[Term]) -> bool {
    cells.iter().zip(arguments).all(|(&cell, argument)| functor_agrees(term, cell, argument.deref()))
}

/// As [`functors_agree`], and looks inside the first few compound terms too.
#[inline]
pub fn terms_agree(term: StoredRef, cells: &[Term], arguments: &[Term]) -> bool {
    agree_within(term, cells, arguments, &mut 16)
}

fn agree_within(term: StoredRef, cells: &[Term], arguments: &[Term], budget: &mut u32) -> bool {
    cells.iter().zip(arguments).all(|(&cell, argument)| {
        let argument = argument.deref();
        if !functor_agrees(term, cell, argument) {
            return false;
        }
        if !matches!(cell.tag(), tag::LIST | tag::STRUCT) || argument.tag() == tag::REF || *budget == 0 {
            return true;
        }
        *budget -= 1;
        agree_within(term, term.arguments(cell), argument.arguments(), budget)
    })
}
