//! Taking a text term by term, and adding its clauses.

use super::directive::Condition;
use super::entry::Goal;
use super::{ClauseSpan, LoadMode, Place, Source, is_reserved};
use crate::database::{End, Parts};
use crate::program::PredId;
use crate::syntax::Reader;
use crate::term::Stored;
use crate::{Atom, Exception, Machine, Term, atom};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The state of one file's load. The files that it includes share it.
pub(super) struct Load {
    pub mode: LoadMode,
    pub module: Atom,
    /// Its number among the loaded files. The library's files have none.
    pub file: Option<usize>,
    /// Whether another file asked for it.
    pub is_nested: bool,
    /// Where `module/2` stands.
    pub header: Option<Place>,
    pub initialization: Vec<Goal>,
    pub conditions: Vec<Condition>,
    pub warns_of_singletons: bool,
    pub warns_of_scattering: bool,
    /// The predicate of the last clause.
    pub previous: Option<PredId>,
    /// Memory has run out, which every further clause would only report again.
    is_abandoned: bool,
    /// The predicates that have had clauses, and whether each has been reported as scattered.
    seen: FxHashMap<PredId, bool>,
}

impl Load {
    pub fn new(mode: LoadMode, module: Atom, file: Option<usize>) -> Load {
        Load {
            mode,
            module,
            file,
            is_nested: false,
            header: None,
            initialization: Vec::new(),
            conditions: Vec::new(),
            warns_of_singletons: true,
            warns_of_scattering: true,
            previous: None,
            is_abandoned: false,
            seen: FxHashMap::default(),
        }
    }
}

/// What goals that run during a load can know of it.
pub(crate) struct Reading {
    pub path: Option<PathBuf>,
    pub file: Option<usize>,
    pub module: Atom,
}

impl Machine {
    pub(super) fn read_source(
        &mut self,
        load: &mut Load,
        source: &Rc<Source>,
        path: Option<&Path>,
    ) -> Result<(), Exception> {
        let mut reader = Reader::new(&source.text);
        let mut place = Place { source: source.clone(), span: 0..0 };
        self.read_terms(load, path, |m, load| m.read_next(load, &mut reader, &mut place))
    }

    /// Calls `next` until it returns false, and frees the heap after each call.
    fn read_terms(
        &mut self,
        load: &mut Load,
        path: Option<&Path>,
        mut next: impl FnMut(&mut Machine, &mut Load) -> Result<bool, Exception>,
    ) -> Result<(), Exception> {
        self.loader.reading.push(Reading {
            path: path.map(Path::to_owned),
            file: load.file,
            module: load.module,
        });
        let outer_conditions = std::mem::take(&mut load.conditions);
        let outcome = loop {
            // A library file may be loaded in the middle of one of the engine's steps.
            let more =
                if self.loader.autoloading { next(self, load) } else { self.scoped(|m| next(m, load)) };
            match more {
                Ok(true) if !load.is_abandoned => {}
                ended => break ended.map(drop),
            }
        };
        for condition in std::mem::replace(&mut load.conditions, outer_conditions) {
            if outcome.is_ok() && !load.is_abandoned {
                self.diagnose(condition.place.error("this `:- if` has no `:- endif`"));
            }
        }
        self.loader.reading.pop();
        outcome
    }

    fn read_next(
        &mut self,
        load: &mut Load,
        reader: &mut Reader,
        place: &mut Place,
    ) -> Result<bool, Exception> {
        let term = match self.read_term(reader) {
            Ok(Some(read)) => {
                place.span = read.span;
                read.term
            }
            Ok(None) => atom::END_OF_FILE.term(),
            Err(error) => {
                if !load.is_skipping() {
                    place.span = error.span;
                    self.diagnose(place.error(format!("syntax error: {}", error.message)));
                }
                return Ok(true);
            }
        };
        if load.warns_of_singletons && !load.is_skipping() && term.is_compound() {
            for variable in reader.variables() {
                if variable.occurrences == 1 && !variable.name.starts_with('_') {
                    let (name, span) = (variable.name, variable.span.clone());
                    let warning =
                        Place { span, ..place.clone() }.warning(format!("singleton variable {name}"));
                    self.diagnose(
                        warning.with_help(format!("if it is meant to appear once, name it _{name}")),
                    );
                }
            }
        }
        self.take_term(load, term, place)
    }

    /// `[user]`: loads the terms that `read/2` finds on `user_input`.
    pub(super) fn load_standard_input(&mut self, module: Atom) -> Result<(), Exception> {
        let place = Place::named("user_input".to_owned());
        // What is typed adds to what was typed before, except that it replaces a predicate that it defines.
        let name = format!("user_input ({})", self.loader.saved.files.all.len());
        let mut load = Load::new(LoadMode::Consult, module, Some(self.start_file(&name, module)));
        self.read_terms(&mut load, None, |m, load| {
            let (stream, term) = (m.atom("user_input"), m.new_var());
            let goal = m.compound("read", &[stream, term]);
            match m.once(goal, atom::SYSTEM) {
                Ok(read) => Ok(read && m.take_term(load, term, &place)?),
                Err(exception) => {
                    let formal = m.ball(&exception).and_then(|ball| ball.matches::<2>(atom::ERROR));
                    let syntax_error = m.atoms.intern("syntax_error");
                    if formal.is_none_or(|[formal, _]| formal.matches::<1>(syntax_error).is_none()) {
                        return Err(exception);
                    }
                    m.diagnose_exception(&place, exception).map(|()| true)
                }
            }
        })?;
        self.initialize(load.initialization, LoadMode::Consult, false)
    }

    /// Handles one term of a text, and says whether the text goes on.
    fn take_term(&mut self, load: &mut Load, term: Term, place: &Place) -> Result<bool, Exception> {
        let is_end = term.deref() == atom::END_OF_FILE.term();
        if let Some([directive]) = term.matches(atom::NECK)
            && self.conditional(load, directive, place)?
        {
            return Ok(true);
        }
        if load.is_skipping() {
            return Ok(!is_end);
        }
        if self.has_expansions(load.module) {
            match self.expand_term(term, load.module) {
                Ok(terms) => terms.into_iter().try_for_each(|term| self.take_expanded(load, term, place))?,
                Err(exception) => self.diagnose_exception(place, exception)?,
            }
        } else {
            self.take_expanded(load, term, place)?;
        }
        Ok(!is_end)
    }

    fn take_expanded(&mut self, load: &mut Load, term: Term, place: &Place) -> Result<(), Exception> {
        let outcome = match term.as_callable() {
            _ if load.is_abandoned => Ok(()),
            Some((atom::NECK | atom::QUERY, &[directive])) => self.directive(load, directive, place),
            Some((atom::END_OF_FILE, [])) => Ok(()),
            Some((atom::GRAMMAR_ARROW, &[head, body])) => {
                self.translate_rule(head, body).and_then(|clause| self.load_clause(load, clause, place))
            }
            _ => self.load_clause(load, term, place),
        };
        outcome.or_else(|exception| {
            let is_exhausted =
                matches!(&exception, Exception::Error(formal) if self.is_resource_error(formal));
            if is_exhausted && load.mode == LoadMode::Consult {
                return Err(exception);
            }
            load.is_abandoned |= is_exhausted;
            self.diagnose_exception(place, exception)
        })
    }

    fn is_resource_error(&mut self, formal: &Stored) -> bool {
        self.load(formal.borrow()).matches::<1>(self.atoms.intern("resource_error")).is_some()
    }

    fn load_clause(&mut self, load: &mut Load, clause: Term, place: &Place) -> Result<(), Exception> {
        let mut parts = self.clause_parts(clause, load.module)?;
        let has_body = parts.body != atom::TRUE.term();
        if has_body && load.file.is_some() {
            parts.body = self.clause_body(parts.body)?;
        }
        let continues = |&id: &PredId| {
            let last = &self.program[id];
            (last.name, last.arity, last.module) == (parts.name, parts.arguments.len(), parts.module)
        };
        let id = match load.previous.filter(continues) {
            Some(id) => id,
            None => match self.turn_to(load, &parts, place)? {
                Some(id) => id,
                None => return Ok(()),
            },
        };
        load.previous = Some(id);
        if !self.program[id].properties.dynamic {
            self.about_to_change(id);
        }
        let is_new = !self.program[id].is_defined();
        self.add_clause(id, &parts, End::Back)?;
        let Some(file) = load.file else { return Ok(()) };
        if is_new {
            self.relink(parts.name, parts.arguments.len());
        }
        let born = self.program.generation;
        self.loader.saved.files.all[file].note_clause(born);
        if has_body {
            let Place { source, span } = place.clone();
            self.loader.spans.entry(id).or_default().push(ClauseSpan { born, source, span });
        }
        Ok(())
    }

    /// Finds the predicate of a clause that follows one of another, or `None` if it may not be defined.
    fn turn_to(
        &mut self,
        load: &mut Load,
        parts: &Parts,
        place: &Place,
    ) -> Result<Option<PredId>, Exception> {
        let (name, arity) = (parts.name, parts.arguments.len());
        if load.file.is_some() && is_reserved(self.atoms.text(name), arity) {
            let indicator = self.indicator(name, arity);
            let error =
                place.error(format!("cannot redefine the built-in predicate {}", self.quoted(indicator)));
            self.diagnose(error.with_help(match name {
                atom::COMMA => "a full stop where a comma belongs can split a clause like this",
                atom::DOT => "to load files, write `:- [File].`",
                _ => "the ISO standard reserves it, so give yours another name",
            }));
            return Ok(None);
        }
        let module = self.home(parts.module);
        let imported = self.imported(module, name, arity).filter(|_| load.file.is_some());
        let is_open =
            |&id: &PredId| self.program[id].properties.dynamic || self.program[id].properties.multifile;
        let id = match imported.filter(is_open) {
            Some(id) => id,
            None => self.definable(module, name, arity)?,
        };
        if let Some(hidden) = imported.filter(|&imported| imported != id) {
            let (own, hidden) = (self.describe_predicate(id), self.describe_predicate(hidden));
            self.diagnose(place.warning(format!("this definition of {own} hides the import of {hidden}")));
        }
        let properties = &self.program[id].properties;
        let is_shared = properties.dynamic || properties.multifile;
        let may_scatter = is_shared || properties.discontiguous || !load.warns_of_scattering;
        match load.seen.get_mut(&id) {
            Some(reported) if !*reported && !may_scatter && load.previous != Some(id) => {
                *reported = true;
                let indicator = self.describe_predicate(id);
                let warning = place.warning(format!("the clauses of {indicator} are not together"));
                self.diagnose(
                    warning.with_help(format!("if that is meant, declare `:- discontiguous({indicator}).`")),
                );
            }
            Some(_) => {}
            None => {
                load.seen.insert(id, false);
                if let Some(file) = load.file {
                    self.claim(id, file, is_shared, place);
                }
            }
        }
        Ok(Some(id))
    }

    /// Records that `file` gives a predicate clauses. They replace another file's, unless it `is_shared`.
    fn claim(&mut self, id: PredId, file: usize, is_shared: bool, place: &Place) {
        let files = &mut self.loader.saved.files;
        files.all[file].defined.push(id);
        let owner = files.owners.insert(id, file);
        if let Some(owner) = owner.filter(|_| !is_shared && !self.program[id].clauses.is_empty()) {
            let indicator = self.describe_predicate(id);
            let other = &self.loader.saved.files.all[owner].name;
            let warning = place.warning(format!("this replaces the definition of {indicator} in {other}"));
            self.diagnose(warning.with_help(format!("to keep both, declare `:- multifile({indicator}).`")));
            self.withdraw_clauses(id, |_| true);
        }
        let is_hook = self.is_expansion_hook(id);
        if !self.program[id].properties.dynamic && (is_hook || self.loader.all_dynamic) {
            self.about_to_change(id);
            self.program[id].properties.dynamic = true;
            self.relink(self.program[id].name, self.program[id].arity);
        }
    }
}
