//! The operator table. Operators belong to the machine, not to a module.

use crate::term::AtomTable;
use crate::{Atom, Exception, Machine, Term, View, atom};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Where an operator stands, and which operands may have its own priority.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum OperatorType {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use OperatorType::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

impl OperatorType {
    pub fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<OperatorType> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|kind| kind.name() == name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct Operator {
    pub priority: u16,
    pub kind: OperatorType,
}

impl Operator {
    /// The highest priority of its left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Yfx | Yf))
    }

    /// The highest priority of its right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Xfy | Fy))
    }
}

/// The operators that have one name.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct Definitions {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Definitions {
    pub fn iter(self) -> impl Iterator<Item = Operator> {
        [self.prefix, self.infix, self.postfix].into_iter().flatten()
    }

    pub fn is_empty(self) -> bool {
        self == Definitions::default()
    }
}

const STANDARD: &[(u16, OperatorType, &[&str])] = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, &["dynamic", "discontiguous", "initialization", "multifile", "meta_predicate", "table"]),
    (1105, Xfy, &["|"]),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->", "*->"]),
    (1000, Xfy, &[","]),
    (950, Xfy, &["&&"]),
    (900, Fy, &["\\+"]),
    (700, Xfx, &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "=@=", "\\=@=", "as"]),
    (700, Xfx, &["is", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (600, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "/\\", "\\/"]),
    (400, Yfx, &["*", "/", "//", "rem", "mod", "div", "xor", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["-", "+", "\\"]),
];

#[derive(Clone, Serialize, Deserialize)]
pub struct Operators(FxHashMap<Atom, Definitions>);

impl Operators {
    pub fn standard(atoms: &mut AtomTable) -> Operators {
        let mut table = Operators(FxHashMap::with_capacity_and_hasher(64, Default::default()));
        for &(priority, kind, names) in STANDARD {
            for name in names {
                table.set(priority, kind, atoms.intern_static(name));
            }
        }
        table
    }

    #[inline]
    pub fn get(&self, name: Atom) -> Definitions {
        self.0.get(&name).copied().unwrap_or_default()
    }

    /// Every operator, in an order that is the same in each run.
    pub fn all(&self) -> Vec<(Atom, Operator)> {
        let mut all: Vec<_> =
            self.0.iter().flat_map(|(&name, found)| found.iter().map(move |op| (name, op))).collect();
        all.sort_unstable_by_key(|&(name, op)| (name, op.kind as u8));
        all
    }

    fn set(&mut self, priority: u16, kind: OperatorType, name: Atom) {
        let definitions = self.0.entry(name).or_default();
        let place = match kind {
            Fx | Fy => &mut definitions.prefix,
            Xfx | Xfy | Yfx => &mut definitions.infix,
            Xf | Yf => &mut definitions.postfix,
        };
        *place = (priority > 0).then_some(Operator { priority, kind });
    }
}

impl Machine {
    /// `op/3`, with its errors. `names` is an atom or a list of atoms. On an error nothing changes.
    pub fn add_operator(&mut self, priority: Term, kind: Term, names: Term) -> Result<(), Exception> {
        if priority.is_var() || kind.is_var() {
            return Err(Exception::Instantiation);
        }
        // A module prefix is allowed and means nothing, since operators are global.
        let (_, names) = self.strip_module(names, atom::USER);
        let names = if names.as_atom().is_some_and(|name| name != atom::NIL) {
            vec![names]
        } else {
            self.option_list(names)?
        };
        let priority = match priority.view() {
            View::Int(value @ 0..=1200) => value as u16,
            View::Int(_) | View::Big(_) => {
                return Err(self.domain_error("operator_priority", priority));
            }
            _ => return Err(self.type_error("integer", priority)),
        };
        let Some(kind_name) = kind.as_atom() else { return Err(self.type_error("atom", kind)) };
        let Some(kind) = OperatorType::from_name(self.atoms.text(kind_name)) else {
            return Err(self.domain_error("operator_specifier", kind));
        };
        let mut checked = Vec::with_capacity(names.len());
        for term in names {
            let Some(name) = term.as_atom() else { return Err(self.type_error("atom", term)) };
            self.check_operator(priority, kind, name)?;
            checked.push(name);
        }
        for name in checked {
            self.atoms.pin(name);
            self.syntax.operators.set(priority, kind, name);
        }
        Ok(())
    }

    fn check_operator(&mut self, priority: u16, kind: OperatorType, name: Atom) -> Result<(), Exception> {
        let (infix, postfix) = (matches!(kind, Xfx | Xfy | Yfx), matches!(kind, Xf | Yf));
        let existing = self.syntax.operators.get(name);
        let clashes = infix && existing.postfix.is_some() || postfix && existing.infix.is_some();
        let action = match name {
            atom::COMMA => "modify",
            atom::NIL | atom::CURLY => "create",
            atom::BAR if !infix || (1..=1000).contains(&priority) => "create",
            _ if clashes && priority > 0 => "create",
            _ => return Ok(()),
        };
        Err(self.permission_error(action, "operator", name.term()))
    }

    /// The elements of a list of options or names, dereferenced. Neither it nor they may be unbound.
    pub(crate) fn option_list(&mut self, list: Term) -> Result<Vec<Term>, Exception> {
        let (length, tail) = crate::term::walk::skip_list(list);
        let cells = std::iter::successors(list.as_cons(), |(_, rest)| rest.as_cons());
        let items: Vec<_> = cells.take(length).map(|(item, _)| item.deref()).collect();
        if tail.is_var() || items.iter().any(|item| item.is_var()) {
            Err(Exception::Instantiation)
        } else if tail.is_nil() {
            Ok(items)
        } else {
            Err(self.type_error("list", list))
        }
    }
}
