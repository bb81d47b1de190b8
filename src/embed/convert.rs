//! Copying terms off a machine's heap and onto it. Both ways keep sharing, and use no native stack.

use super::{Error, Term};
use andor_runtime::syntax::parse_number;
use andor_runtime::term::MAX_ARITY;
use andor_runtime::term::walk::skip_list;
use andor_runtime::{Exception, Machine, Term as Cell, View, atom};
use rustc_hash::FxHashMap;

/// Copies terms off the heap. Those that one exporter copies share their variables' numbers.
#[derive(Default)]
pub struct Exporter {
    variables: FxHashMap<Cell, usize>,
    /// Each compound term that has been met, and its copy once that is finished.
    compounds: FxHashMap<Cell, Option<Term>>,
}

enum Export {
    Visit(Cell),
    /// Takes this many finished parts. Those of a list are its items, and then its tail.
    Finish(Cell, usize),
}

impl Exporter {
    pub fn export(&mut self, m: &Machine, root: Cell) -> Result<Term, Error> {
        let (mut work, mut done) = (vec![Export::Visit(root)], Vec::new());
        while let Some(step) = work.pop() {
            let term = match step {
                Export::Visit(cell) => match cell.view() {
                    View::Var(variable) => {
                        let next = self.variables.len();
                        Term::Variable(*self.variables.entry(variable).or_insert(next))
                    }
                    View::Int(value) => Term::Integer(value),
                    View::Big(big) => i64::try_from(&big.value())
                        .map_or_else(|_| Term::BigInteger(big.value().to_string()), Term::Integer),
                    View::Float(value) => Term::Float(value),
                    View::Atom(name) => Term::atom(m.atoms.text(name)),
                    View::String(text) => Term::String(text.to_owned()),
                    View::Compound(..) => match self.compounds.get(&cell.deref()) {
                        Some(copy) => copy.clone().ok_or(Error::Cyclic)?,
                        None => {
                            let parts = parts(cell)?;
                            self.compounds.insert(cell.deref(), None);
                            work.push(Export::Finish(cell.deref(), parts.len()));
                            work.extend(parts.into_iter().rev().map(Export::Visit));
                            continue;
                        }
                    },
                },
                Export::Finish(cell, count) => {
                    let term = assemble(m, cell, done.split_off(done.len() - count));
                    self.compounds.insert(cell, Some(term.clone()));
                    term
                }
            };
            done.push(term);
        }
        Ok(done.remove(0))
    }
}

fn parts(compound: Cell) -> Result<Vec<Cell>, Error> {
    match skip_list(compound) {
        (0, _) => Ok(compound.arguments().to_vec()),
        (_, tail) if tail.as_cons().is_some() => Err(Error::Cyclic),
        (_, tail) => {
            let cells = std::iter::successors(compound.as_cons(), |(_, rest)| rest.as_cons());
            Ok(cells.map(|(item, _)| item).chain([tail]).collect())
        }
    }
}

fn assemble(m: &Machine, compound: Cell, mut parts: Vec<Term>) -> Term {
    if compound.as_cons().is_none() {
        return Term::compound(m.atoms.text(compound.cell(0).name()), parts);
    }
    match parts.pop() {
        Some(Term::List(_)) | None => Term::list(parts),
        Some(tail) => parts.into_iter().rfold(tail, |rest, item| Term::compound(".", [item, rest])),
    }
}

/// Copies terms onto the heap. Those that one importer copies share their variables.
#[derive(Default)]
pub struct Importer {
    variables: FxHashMap<usize, Cell>,
    /// By the name of a compound term, or `None` for a list, and the address of its parts.
    compounds: FxHashMap<(Option<andor_runtime::Atom>, *const Term), Cell>,
}

impl Importer {
    pub fn import(&mut self, m: &mut Machine, root: &Term) -> Result<Cell, Exception> {
        // A compound term is met twice: before its parts, and after them.
        let (mut work, mut done) = (vec![(root, false)], Vec::new());
        while let Some((term, has_parts)) = work.pop() {
            let (name, parts) = match term {
                Term::List(items) => (None, items),
                Term::Compound(name, arguments) => (m.transient_atom(name).as_atom(), arguments),
                _ => {
                    done.push(self.leaf(m, term)?);
                    continue;
                }
            };
            if let Some(&cell) = self.compounds.get(&(name, parts.as_ptr())) {
                done.push(cell);
            } else if !has_parts {
                work.push((term, true));
                work.extend(parts.iter().rev().map(|part| (part, false)));
            } else {
                m.ensure_bytes(m.r.heap_bytes() + 16 * parts.len())?;
                let cells = done.split_off(done.len() - parts.len());
                let cell = match name {
                    Some(_) if cells.len() > MAX_ARITY => return Err(m.representation_error("max_arity")),
                    Some(name) => m.structure(name, &cells),
                    None => m.list(cells),
                };
                self.compounds.insert((name, parts.as_ptr()), cell);
                done.push(cell);
            }
        }
        Ok(done[0])
    }

    fn leaf(&mut self, m: &mut Machine, term: &Term) -> Result<Cell, Exception> {
        Ok(match term {
            Term::Variable(number) => *self.variables.entry(*number).or_insert_with(|| m.new_var()),
            Term::Atom(name) => m.transient_atom(name),
            Term::Integer(value) => m.integer(*value),
            Term::BigInteger(digits) => match parse_number(m, digits) {
                Ok(number) if !matches!(number.view(), View::Float(_)) => number,
                _ => {
                    let culprit = m.string(digits);
                    return Err(m.type_error("integer", culprit));
                }
            },
            Term::Float(value) => m.float(*value),
            Term::String(text) => m.ensure_bytes(m.r.heap_bytes() + text.len()).map(|()| m.string(text))?,
            Term::List(_) | Term::Compound(..) => atom::NIL.term(),
        })
    }
}
