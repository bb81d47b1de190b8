//! Asking which predicates and modules there are.

use crate::load::is_reserved;
use crate::program::{MetaArgument, PredId, Properties};
use crate::{Atom, Exception, Machine, Outcome, Term, View, atom};

builtins! {
    "Predicates and modules";

    /// Name/Arity is a predicate of the program that has clauses or is dynamic.
    Choice "current_predicate(:Indicator)" |m, indicator| {
        let (module, inner) = qualified(indicator);
        let (module, name, arity) = match inner.matches(atom::SLASH) {
            Some([name, arity]) if name.matches::<2>(atom::COLON).is_some() => {
                let (module, name) = qualified(name);
                (module, name, arity.deref())
            }
            Some([name, arity]) => (module, name.deref(), arity.deref()),
            None if inner.is_var() => {
                let (name, arity) = (m.new_var(), m.new_var());
                (module, name, arity)
            }
            None => return Err(m.type_error("predicate_indicator", inner)),
        };
        let is_arity = matches!(arity.view(), View::Var(_) | View::Int(0..));
        if !is_arity || !matches!(name.view(), View::Var(_) | View::Atom(_)) {
            return Err(m.type_error("predicate_indicator", inner));
        }
        let wanted = if inner.is_var() { inner } else { m.structure(atom::SLASH, &[name, arity]) };
        m.answer_with(&[module, wanted], |m| {
            let found = m.program_predicates(module, name.as_atom(), arity.as_int().map(|arity| arity as usize))?;
            Ok(found.into_iter().map(|(module, name, arity)| vec![module.term(), m.indicator(name, arity)]).collect())
        })
    }

    /// Head is the most general goal of a predicate of the program that is called Name.
    Choice "current_predicate(?Name, :Head)" |m, name, head| {
        let (module, head) = qualified(head);
        let known = head.as_callable();
        m.answer_with(&[module, name, head], |m| {
            let name = known.map(|(name, _)| name).or(name.as_atom());
            let found = m.program_predicates(module, name, known.map(|(_, arguments)| arguments.len()))?;
            let answer = |(module, name, arity): (Atom, Atom, usize)| {
                vec![module.term(), name.term(), m.structure_with(name, arity, |_| None)]
            };
            Ok(found.into_iter().map(answer).collect())
        })
    }

    /// The predicate that Head calls has Property: `defined`, `visible`, `built_in` (the library's too),
    /// `dynamic`, `static`, `multifile`, `discontiguous`, `public`, `exported`, `imported_from(Module)`,
    /// `meta_predicate(Head)`, `number_of_clauses(Count)` or `file(Path)`.
    Choice "predicate_property(:Head, ?Property)" |m, head, property| {
        let (module, head) = qualified(head);
        // A meta-interpreter asks this of every goal.
        if let (Some(module), Some((name, arguments)), Some(flag)) = (module.as_atom(), head.as_callable(), property.as_atom()) {
            let flags = m.standing(module, name, arguments.len()).map(|standing| m.flags_of(&standing));
            return Ok(flags.is_some_and(|flags| flags.contains(&(m.atoms.text(flag), true))));
        }
        m.answer_with(&[module, head, property], |m| {
            let predicates = match (module.as_atom(), head.as_callable()) {
                (Some(module), Some((name, arguments))) => vec![(module, name, arguments.len())],
                (_, Some((name, arguments))) => m.program_predicates(module, Some(name), Some(arguments.len()))?,
                (_, None) if head.is_var() => m.program_predicates(module, None, None)?,
                (_, None) => return Err(m.type_error("callable", head)),
            };
            let mut answers = Vec::new();
            for (module, name, arity) in predicates {
                let head = m.structure_with(name, arity, |_| None);
                answers.extend(m.properties(module, name, arity).into_iter().map(|one| vec![module.term(), head, one]));
            }
            Ok(answers)
        })
    }

    /// Module is `user`, `system` or a module of the program.
    Choice "current_module(?Module)" |m, module| {
        m.answer_with(&[module], |m| {
            Ok(m.program_modules().into_iter().chain([atom::SYSTEM]).map(|module| vec![module.term()]).collect())
        })
    }

    /// Module has Property: `exports(Indicators)` or `file(Path)`.
    Choice "module_property(?Module, ?Property)" |m, module, property| {
        m.answer_with(&[module, property], |m| {
            let mut answers = Vec::new();
            for module in m.program_modules() {
                let exports = m.exports(module).to_vec();
                let exports: Vec<Term> = exports.into_iter().map(|(name, arity)| m.indicator(name, arity)).collect();
                let exports = m.list(exports);
                answers.push(vec![module.term(), m.compound("exports", &[exports])]);
                let file = m.loader.saved.files.all.iter().position(|file| file.module == Some(module));
                answers.extend(file.map(|file| vec![module.term(), m.file_property(file)]));
            }
            Ok(answers)
        })
    }

    /// Term is Plain in Module, which is the caller's unless Term names another.
    Sensitive "strip_module(:Term, ?Module, ?Plain)" |m, term, module, plain| {
        let (actual, inner) = m.strip_module(term, atom::USER);
        Ok(m.unify(module, actual.term()) && m.unify(plain, inner))
    }
}

/// What a predicate's properties are read from.
struct Standing {
    declared: Properties,
    /// Its number, and its module and name there, unless the system provides it.
    own: Option<PredId>,
    home: Option<(Atom, Atom)>,
    arity: usize,
}

/// As [`Machine::strip_module`], but the module may be unbound.
fn qualified(term: Term) -> (Term, Term) {
    /// More prefixes than this are taken for a cycle.
    const MOST: usize = 1 << 16;
    let (mut module, mut term) = (atom::USER.term(), term.deref());
    for _ in 0..MOST {
        let Some([prefix, inner]) = term.matches(atom::COLON) else { break };
        (module, term) = (prefix.deref(), inner.deref());
    }
    (module, term)
}

impl Machine {
    /// The body of a `Choice` built-in: unifies `pattern` with each of the answers in turn. They are all
    /// found by the first call, and the last one leaves no choice.
    pub(super) fn answer_with(
        &mut self,
        pattern: &[Term],
        answers: impl FnOnce(&mut Machine) -> Result<Vec<Vec<Term>>, Exception>,
    ) -> Outcome {
        let pattern = self.structure(atom::MINUS, pattern);
        let list = match self.resumed() {
            Some([list]) => list,
            None => {
                let answers = answers(self)?;
                let mut answers: Vec<Term> =
                    answers.iter().map(|one| self.structure(atom::MINUS, one)).collect();
                answers.retain(|&answer| self.unifiable(answer, pattern));
                self.list(answers)
            }
        };
        let Some((answer, rest)) = list.as_cons() else { return Ok(false) };
        if !rest.is_nil() {
            self.retry_with(&[rest]);
        }
        Ok(self.unify(pattern, answer))
    }

    /// `user`, and then the others in the order of their names.
    fn program_modules(&self) -> Vec<Atom> {
        let known = self.loader.saved.names.modules.keys().copied();
        let mut modules: Vec<Atom> =
            known.filter(|&module| module != atom::USER && !self.is_library_module(module)).collect();
        modules.sort_by_key(|&module| self.atoms.text(module));
        modules.insert(0, atom::USER);
        modules
    }

    fn exports(&self, module: Atom) -> &[(Atom, usize)] {
        self.loader.saved.names.modules.get(&module).map_or(&[], |module| &module.exports)
    }

    /// The program's predicates that a module defines or imports, or that it can call if the name and the
    /// arity are both known. With no module, each module's own.
    fn program_predicates(
        &mut self,
        module: Term,
        name: Option<Atom>,
        arity: Option<usize>,
    ) -> Result<Vec<(Atom, Atom, usize)>, Exception> {
        let is_listed = |m: &Machine, id: PredId| m.program[id].is_defined() && !m.is_provided(id);
        let module = match module.view() {
            View::Var(_) => None,
            View::Atom(module) => Some(module),
            _ => return Err(self.type_error("module", module)),
        };
        if let (Some(module), Some(name), Some(arity)) = (module, name, arity) {
            let is_possible = arity <= crate::memory::MAX_PROCEDURE_ARITY;
            let id = is_possible
                .then(|| self.local(module, name, arity).or_else(|| self.local(atom::USER, name, arity)));
            return Ok(id
                .flatten()
                .filter(|&id| is_listed(self, id))
                .map(|_| (module, name, arity))
                .into_iter()
                .collect());
        }
        let imports = self.loader.saved.names.imports.keys().filter(|_| module.is_some());
        let mut keys: Vec<(Atom, Atom, u32)> = self.program.names.keys().chain(imports).copied().collect();
        keys.retain(|key| {
            module.is_none_or(|module| module == key.0)
                && name.is_none_or(|name| name == key.1)
                && arity.is_none_or(|arity| arity == key.2 as usize)
        });
        let mut found = Vec::new();
        for (owner, name, arity) in keys {
            let arity = arity as usize;
            let own = self.defined(owner, name, arity);
            let id = own.or_else(|| module.and_then(|_| self.imported(owner, name, arity)));
            found.extend(id.filter(|&id| is_listed(self, id)).map(|id| (id, (owner, name, arity))));
        }
        found.sort_unstable();
        found.dedup();
        Ok(found.into_iter().map(|(_, key)| key).collect())
    }

    fn standing(&mut self, module: Atom, name: Atom, arity: usize) -> Option<Standing> {
        let id = self.visible(module, name, arity).filter(|&id| self.program[id].is_defined());
        if id.is_none() && !is_reserved(self.atoms.text(name), arity) {
            return None;
        }
        let declared = id.map(|id| self.program[id].properties.clone()).unwrap_or_default();
        let own = id.filter(|&id| !self.is_provided(id) || declared.dynamic);
        let home = own.map(|id| (self.program[id].module, self.program[id].name));
        Some(Standing { declared, own, home, arity })
    }

    fn flags_of(&self, Standing { declared, own, home, arity }: &Standing) -> [(&'static str, bool); 9] {
        [
            ("defined", true),
            ("visible", true),
            ("built_in", own.is_none()),
            ("dynamic", declared.dynamic),
            ("static", !declared.dynamic),
            ("multifile", declared.multifile),
            ("discontiguous", declared.discontiguous),
            ("public", declared.public || declared.dynamic),
            ("exported", home.is_some_and(|(home, name)| self.exports(home).contains(&(name, *arity)))),
        ]
    }

    fn properties(&mut self, module: Atom, name: Atom, arity: usize) -> Vec<Term> {
        let Some(standing) = self.standing(module, name, arity) else { return Vec::new() };
        let (flags, Standing { declared, own, home, .. }) = (self.flags_of(&standing), standing);
        let mut found: Vec<Term> =
            flags.into_iter().filter(|flag| flag.1).map(|(word, _)| self.atom(word)).collect();
        if let Some((home, _)) = home.filter(|&(home, _)| home != module) {
            found.push(self.compound("imported_from", &[home.term()]));
        }
        if !declared.meta.is_empty() {
            let plain = self.atom("?");
            let modes = self.structure_with(name, arity, |at| match declared.meta[at] {
                MetaArgument::Plain => Some(plain),
                MetaArgument::Goal(extra) => Some(Term::int(extra.into())),
                MetaArgument::Scoped => Some(atom::COLON.term()),
            });
            found.push(self.compound("meta_predicate", &[modes]));
        }
        if let Some(id) = own {
            found.push(self.compound("number_of_clauses", &[Term::size(self.program[id].clauses.len())]));
            found.extend(
                self.loader.saved.files.owners.get(&id).copied().map(|file| self.file_property(file)),
            );
        }
        found
    }

    fn file_property(&mut self, file: usize) -> Term {
        let path = self.atoms.intern_transient(&self.loader.saved.files.all[file].name);
        self.compound("file", &[path.term()])
    }
}
