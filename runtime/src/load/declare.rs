//! The properties of predicates, and who may define which.

use crate::memory::{MAX_PREDICATES, MAX_PROCEDURE_ARITY};
use crate::program::{MetaArgument, PredId};
use crate::term::MAX_ARITY;
use crate::term::walk::Revisits;
use crate::{Atom, Exception, Machine, Term, View, atom};

/// What a predicate counts against the memory limit, for itself and its entries in tables.
const PREDICATE_BYTES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Declaration {
    Dynamic,
    Discontiguous,
    Multifile,
    Public,
    Producer,
    Logical,
    Meta,
}

impl Declaration {
    pub(super) fn named(name: &str) -> Option<Declaration> {
        Some(match name {
            "dynamic" | "thread_local" => Declaration::Dynamic,
            "discontiguous" => Declaration::Discontiguous,
            "multifile" => Declaration::Multifile,
            "public" => Declaration::Public,
            "producer" => Declaration::Producer,
            "$logical" => Declaration::Logical,
            "meta_predicate" => Declaration::Meta,
            _ => return None,
        })
    }
}

/// Whether no program may define a predicate: it is one of ISO/IEC 13211-1 and its corrigenda, or it is
/// part of the syntax of clauses.
#[rustfmt::skip]
pub fn is_reserved(name: &str, arity: usize) -> bool {
    let arities = match name {
        "!" | "true" | "fail" | "false" | "repeat" => 0..=0,
        "halt" | "nl" | "flush_output" | "at_end_of_stream" => 0..=1,
        "call" => 1..=8,
        "\\+" | "once" | "throw" | "var" | "nonvar" | "atom" | "number" | "integer" | "float" | "atomic"
        | "compound" | "callable" | "ground" | "acyclic_term" | "asserta" | "assertz" | "retract"
        | "retractall" | "abolish" | "current_predicate" | "current_input" | "current_output" | "set_input"
        | "set_output" => 1..=1,
        "close" | "get_char" | "peek_char" | "put_char" | "get_code" | "peek_code" | "put_code" | "get_byte"
        | "peek_byte" | "put_byte" | "read" | "write" | "writeq" | "write_canonical" => 1..=2,
        "," | ";" | "|" | "->" | "*->" | ":" | ":-" | "." | "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<"
        | "@>=" | "=.." | "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=" | "unify_with_occurs_check"
        | "subsumes_term" | "sort" | "keysort" | "copy_term" | "term_variables" | "clause"
        | "stream_property" | "set_stream_position" | "char_conversion" | "current_char_conversion"
        | "atom_length" | "atom_chars" | "atom_codes" | "char_code" | "number_chars" | "number_codes"
        | "set_prolog_flag" | "current_prolog_flag" => 2..=2,
        "read_term" | "write_term" => 2..=3,
        "catch" | "compare" | "functor" | "arg" | "findall" | "bagof" | "setof" | "op" | "current_op"
        | "atom_concat" => 3..=3,
        "open" => 3..=4,
        "sub_atom" => 5..=5,
        _ => return false,
    };
    arities.contains(&arity)
}

impl Machine {
    /// The items of nested lists and conjunctions, each with its module.
    pub(super) fn flatten_items(
        &mut self,
        items: Term,
        module: Atom,
    ) -> Result<Vec<(Atom, Term)>, Exception> {
        let (mut found, mut pending) = (Vec::new(), vec![(module, items)]);
        let mut revisits = Revisits::<(Atom, Term)>::default();
        while let Some((module, item)) = pending.pop() {
            let (module, item) = self.strip_module(item, module);
            match item.view() {
                View::Var(_) => return Err(Exception::Instantiation),
                View::Atom(atom::NIL) => {}
                View::Compound(atom::DOT | atom::COMMA, &[first, rest]) => {
                    if revisits.seen((module, item), ()).is_none() {
                        pending.extend([(module, rest), (module, first)]);
                    }
                }
                _ => found.push((module, item)),
            }
        }
        Ok(found)
    }

    /// Reads `Name/Arity` or `Name//Arity`, with or without a module.
    pub(crate) fn read_indicator(
        &mut self,
        term: Term,
        module: Atom,
    ) -> Result<(Atom, Atom, usize), Exception> {
        let (module, term) = self.strip_module(term, module);
        let (name, arity, hidden) = match term.as_callable() {
            Some((atom::SLASH, &[name, arity])) => (name, arity, 0),
            Some((atom::SLASH_SLASH, &[name, arity])) => (name, arity, 2),
            Some((atom::COLON, &[prefix, _])) => return Err(self.expected("module", prefix)),
            _ => return Err(self.expected("predicate_indicator", term)),
        };
        let (module, name) = self.strip_module(name, module);
        if name.is_var() {
            return Err(Exception::Instantiation);
        }
        let count = match arity.view() {
            View::Int(count) => count,
            View::Big(big) => {
                if big.negative {
                    -1
                } else {
                    i64::MAX
                }
            }
            _ => return Err(self.expected("integer", arity)),
        };
        let Some(name) = name.as_atom() else { return Err(self.type_error("atom", name)) };
        match usize::try_from(count) {
            Err(_) => Err(self.domain_error("not_less_than_zero", arity)),
            Ok(count) if count > MAX_ARITY => Err(self.representation_error("max_arity")),
            Ok(count) => Ok((module, name, count + hidden)),
        }
    }

    pub(crate) fn static_procedure_error(&mut self, name: Atom, arity: usize) -> Exception {
        let indicator = self.indicator(name, arity);
        self.permission_error("modify", "static_procedure", indicator)
    }

    /// What a module that has no definition of its own imports from another module of the program.
    pub(crate) fn imported(&mut self, module: Atom, name: Atom, arity: usize) -> Option<PredId> {
        let &(origin, _) = self.loader.saved.names.imports.get(&(module, name, arity as u32))?;
        let id = if origin == atom::SYSTEM { None } else { self.local(module, name, arity) }?;
        (self.program[id].module != module && !self.is_provided(id)).then_some(id)
    }

    /// Whether a predicate is Andor's rather than the program's.
    pub fn is_provided(&self, id: PredId) -> bool {
        self.program[id].builtin.is_some() || self.program[id].properties.library
    }

    /// A module's own predicate, if the program may give it clauses or properties.
    pub(crate) fn definable(&mut self, module: Atom, name: Atom, arity: usize) -> Result<PredId, Exception> {
        if arity > MAX_PROCEDURE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        if !self.loader.autoloading {
            let is_closed = self.defined(module, name, arity).is_some_and(|id| {
                let properties = &self.program[id].properties;
                self.is_provided(id) && !properties.dynamic && !properties.multifile
            });
            if is_closed || is_reserved(self.atoms.text(name), arity) {
                return Err(self.static_procedure_error(name, arity));
            }
            if self.program.find(module, name, arity).is_none() {
                // Predicates are never reclaimed, so half of each limit is kept for everything else.
                let most = MAX_PREDICATES.min(self.memory_limit() / PREDICATE_BYTES) / 2;
                if self.program.predicates.len() >= most {
                    return Err(self.resource_error("predicates"));
                }
                self.charge(PREDICATE_BYTES)?;
            }
        }
        Ok(self.own_predicate(module, name, arity))
    }

    /// As [`program_changed`](Self::program_changed), but only once until a goal runs. Giving a first clause
    /// to a predicate that compiled code calls costs little, and this keeps the later ones from costing more.
    #[inline]
    pub(crate) fn about_to_change(&mut self, id: PredId) {
        let calls = self.calls();
        let (changed, since) = &mut self.loader.changed;
        if *since != calls {
            (*changed, *since) = (Default::default(), calls);
        }
        if changed.insert(id) {
            self.program_changed(id);
        }
    }

    /// Gives some predicates a property, and returns them. Only a directive, which is `in_source`, may make
    /// a static predicate dynamic.
    pub(crate) fn declare(
        &mut self,
        kind: Declaration,
        items: Term,
        module: Atom,
        in_source: bool,
    ) -> Result<Vec<PredId>, Exception> {
        let mut declared = Vec::new();
        for (module, item) in self.flatten_items(items, module)? {
            let mut meta = Vec::new();
            let (module, name, arity) = if kind == Declaration::Meta {
                let parts = self.head_parts(item, module)?;
                meta =
                    parts.arguments.iter().map(|&mode| self.meta_argument(mode)).collect::<Result<_, _>>()?;
                (parts.module, parts.name, meta.len())
            } else {
                self.read_indicator(item, module)?
            };
            let module = self.home(module);
            let is_dynamic =
                |&id: &PredId| kind == Declaration::Dynamic && self.program[id].properties.dynamic;
            let id = match self.program.find(module, name, arity).filter(is_dynamic) {
                Some(id) => id,
                None => self.definable(module, name, arity)?,
            };
            declared.push(id);
            let mut properties = self.program[id].properties.clone();
            match kind {
                Declaration::Dynamic
                    if !in_source && !properties.dynamic && !self.program[id].clauses.is_empty() =>
                {
                    return Err(self.static_procedure_error(name, arity));
                }
                Declaration::Dynamic => properties.dynamic = true,
                Declaration::Discontiguous => properties.discontiguous = true,
                Declaration::Multifile => properties.multifile = true,
                Declaration::Public => properties.public = true,
                Declaration::Producer => properties.producer = true,
                Declaration::Logical => properties.logical = true,
                Declaration::Meta if meta.iter().all(|&mode| mode == MetaArgument::Plain) => {
                    properties.meta.clear()
                }
                Declaration::Meta => properties.meta = meta,
            }
            if properties != self.program[id].properties {
                self.about_to_change(id);
                self.program[id].properties = properties;
                if !self.loader.autoloading {
                    self.relink(name, arity);
                }
            }
        }
        Ok(declared)
    }

    fn meta_argument(&mut self, mode: Term) -> Result<MetaArgument, Exception> {
        match mode.view() {
            View::Var(_) => Err(Exception::Instantiation),
            View::Int(extra @ 0..=9) => Ok(MetaArgument::Goal(extra as u8)),
            View::Atom(atom::COLON | atom::CARET | atom::SLASH_SLASH) => Ok(MetaArgument::Scoped),
            View::Atom(name)
                if matches!(self.atoms.text(name), "+" | "-" | "?" | "*" | "@" | "++" | "--") =>
            {
                Ok(MetaArgument::Plain)
            }
            _ => Err(self.domain_error("meta_argument_specifier", mode)),
        }
    }
}
