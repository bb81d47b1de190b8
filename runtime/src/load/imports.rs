//! `module/2`, `use_module/1,2` and the other ways to load files by name.

use super::source::Load;
use super::{LoadMode, Place, Reload, library};
use crate::{Atom, Exception, Machine, Term, atom};

/// The names and arities of some predicates.
type Indicators = Vec<(Atom, usize)>;

impl Machine {
    pub(super) fn declare_module(
        &mut self,
        load: &mut Load,
        name: Term,
        exports: Term,
        place: &Place,
    ) -> Result<(), Exception> {
        // A library file is in its module from the start, and the build has indexed its exports.
        let Some(file) = load.file else { return Ok(()) };
        let Some(module) = name.as_atom() else { return Err(self.expected("atom", name)) };
        self.list_length(exports)?;
        if load.header.is_some() || load.previous.is_some() {
            self.diagnose(place.error("module/2 must come once, before a file's first clause"));
            return Ok(());
        }
        let files = &self.loader.saved.files;
        if let Some(other) = files.all.iter().find(|file| file.module == Some(module) && module != atom::USER)
        {
            let message =
                format!("the module {} is already defined in {}", self.atoms.text(module), other.name);
            self.diagnose(place.error(message));
        } else if self.is_library_module(module) {
            return Err(self.permission_error("redefine", "module", name));
        }
        self.note_module(module).exports.clear();
        self.loader.saved.files.all[file].module = Some(module);
        (load.module, load.header) = (module, Some(place.clone()));
        for reading in self.loader.reading.iter_mut().filter(|reading| reading.file == load.file) {
            reading.module = module;
        }
        self.export(module, exports)
    }

    /// Operators belong to the whole machine, so exporting one just declares it.
    pub(super) fn export(&mut self, module: Atom, exports: Term) -> Result<(), Exception> {
        let op = self.atoms.intern("op");
        for (_, export) in self.flatten_items(exports, module)? {
            if let Some([priority, kind, names]) = export.matches(op) {
                self.add_operator(priority, kind, names)?;
            } else {
                let (_, name, arity) = self.read_indicator(export, module)?;
                self.atoms.pin(name);
                self.note_module(module).exports.push((name, arity));
            }
        }
        Ok(())
    }

    pub(super) fn check_exports(&mut self, load: &Load) {
        let Some(place) = &load.header else { return };
        for (name, arity) in self.note_module(load.module).exports.clone() {
            if self.local(load.module, name, arity).is_none() {
                let indicator = self.indicator(name, arity);
                let message = format!("{} is exported but not defined", self.quoted(indicator));
                self.diagnose(place.warning(message));
            }
        }
    }

    /// Loads a file, a library or a list of them into `module`. Of a module file it imports what `selection`
    /// lists, or every export. Returns the names imported.
    pub(crate) fn load_files(
        &mut self,
        files: Term,
        module: Atom,
        mode: LoadMode,
        reload: Reload,
        selection: Option<Term>,
    ) -> Result<Indicators, Exception> {
        let (module, files) = self.strip_module(files, module);
        let is_list = files.is_nil() || files.as_cons().is_some_and(|(first, _)| first.as_int().is_none());
        let mut imported = Vec::new();
        for file in if is_list { self.list_items(files)? } else { vec![files] } {
            let (module, file) = self.strip_module(file, module);
            if let Some(name) = self.library_name(file)? {
                if !library::exists(&name) {
                    return Err(self.existence_error("source_sink", file));
                }
                imported.extend(self.import_library(&name, module, selection)?);
            } else if file == atom::USER.term() && mode == LoadMode::Consult {
                self.load_standard_input(module)?;
            } else {
                let path = self.find_source(file)?;
                let number = self.load_path(&path, mode, module, reload)?;
                imported.extend(self.import_exports(number, module, selection)?);
            }
        }
        Ok(imported)
    }

    /// The text of `Name` in `library(Name)`.
    pub(crate) fn library_name(&mut self, file: Term) -> Result<Option<String>, Exception> {
        file.matches(self.atoms.intern("library")).map(|[name]| self.path_text(name)).transpose()
    }

    /// Words the error of a library that is missing. Any other outcome is passed on.
    pub(super) fn explain_missing(
        &mut self,
        outcome: Result<Indicators, Exception>,
        place: &Place,
    ) -> Result<Indicators, Exception> {
        let Err(Exception::Error(formal)) = &outcome else { return outcome };
        let formal = self.load(formal.borrow());
        let Some([_, file]) = formal.matches(self.atoms.intern("existence_error")) else { return outcome };
        let Some(name) = self.library_name(file)? else { return outcome };
        let mut error = place.error(format!("Andor has no library({name})"));
        if matches!(name.as_str(), "clpfd" | "clp/clpfd" | "clpz") {
            error =
                error.with_help("write the search as plain generate and test, which Andor prunes by itself");
        }
        self.diagnose(error);
        Ok(Vec::new())
    }

    pub(super) fn import_file(
        &mut self,
        file: usize,
        into: Atom,
        selection: Option<Term>,
    ) -> Result<(), Exception> {
        self.import_exports(file, into, selection).map(drop)
    }

    fn import_exports(
        &mut self,
        file: usize,
        into: Atom,
        selection: Option<Term>,
    ) -> Result<Indicators, Exception> {
        let Some(from) = self.loader.saved.files.all[file].module.filter(|&from| from != into) else {
            return Ok(Vec::new());
        };
        let exports = self.note_module(from).exports.clone();
        self.import(from, exports, into, selection)
    }

    /// The file itself is loaded only when one of its predicates is called.
    fn import_library(
        &mut self,
        name: &str,
        into: Atom,
        selection: Option<Term>,
    ) -> Result<Indicators, Exception> {
        let number = library::file_named(name);
        for text in number.map_or(&[][..], |number| library::FILES[number].operators) {
            let declaration = self.parse(text).map_err(|error| self.syntax_error(&error))?;
            self.export(into, declaration)?;
        }
        let exports = library::EXPORTS.iter().filter(|export| Some(export.file) == number);
        let exports = exports.map(|export| (self.atoms.intern_static(export.name), export.arity)).collect();
        self.import(atom::SYSTEM, exports, into, selection)
    }

    /// `selection` is a list of `Name/Arity` and `Name/Arity as Alias`, or `except(List)`, in which a plain
    /// indicator is left out.
    fn import(
        &mut self,
        from: Atom,
        exports: Indicators,
        into: Atom,
        selection: Option<Term>,
    ) -> Result<Indicators, Exception> {
        let [except, rename, op] = ["except", "as", "op"].map(|word| self.atoms.intern(word));
        let excepted = selection.and_then(|selection| selection.matches(except)).map(|[list]| list);
        let list = excepted.or(selection).unwrap_or(Term::NIL);
        let items = self.list_items(list)?;
        let mut wanted: Vec<(Atom, usize, Atom)> = Vec::new();
        if selection.is_none() || excepted.is_some() {
            wanted.extend(exports.iter().map(|&(name, arity)| (name, arity, name)));
        }
        for item in items.into_iter().filter(|item| item.matches::<3>(op).is_none()) {
            let (indicator, alias) = item.matches(rename).map_or((item, None), |[old, new]| (old, Some(new)));
            let (_, name, arity) = self.read_indicator(indicator, from)?;
            let alias =
                alias.map(|new| new.as_atom().ok_or_else(|| self.expected("atom", new))).transpose()?;
            if excepted.is_some() {
                wanted.retain(|&entry| entry != (name, arity, name));
            } else if !exports.contains(&(name, arity))
                && from != atom::SYSTEM
                && self.local(from, name, arity).is_none()
            {
                return Err(self.existence_error("procedure", indicator));
            }
            wanted.extend(alias.or(excepted.is_none().then_some(name)).map(|alias| (name, arity, alias)));
        }
        self.note_module(into);
        let mut clash = None;
        for &(name, arity, alias) in &wanted {
            self.atoms.pin(name);
            self.atoms.pin(alias);
            let key = (into, alias, arity as u32);
            let earlier = self.loader.saved.names.imports.get(&key).copied();
            // `user` sees the whole library anyway, and an import from the program always wins over it.
            if from == atom::SYSTEM && (earlier.is_some() || (into == atom::USER && alias == name)) {
                continue;
            }
            if let Some((other, known)) = earlier.filter(|&(other, _)| other != atom::SYSTEM)
                && (other, known) != (from, name)
            {
                if self.local(other, known, arity) != self.local(from, name, arity) {
                    clash = clash.or(Some((alias, arity)));
                }
                continue;
            }
            self.loader.saved.names.imports.insert(key, (from, name));
            self.relink(alias, arity);
        }
        if let Some((name, arity)) = clash {
            let indicator = self.indicator(name, arity);
            let culprit = self.structure(atom::COLON, &[from.term(), indicator]);
            return Err(self.permission_error("import", "conflicting_procedure", culprit));
        }
        Ok(wanted.into_iter().map(|(_, arity, alias)| (alias, arity)).collect())
    }
}
