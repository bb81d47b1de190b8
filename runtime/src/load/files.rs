//! Finding, reading and reloading source files.

use super::entry::Goal;
use super::source::Load;
use super::{LoadMode, Place, Source};
use crate::database::Generation;
use crate::program::{PredId, Properties};
use crate::stream::{STANDARD_ERROR, STANDARD_OUTPUT, decode_source};
use crate::{Atom, Exception, Machine, Term, atom};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

/// How deeply files may load or include each other.
const MAX_NESTING: usize = 64;

/// Whether a file that is loaded already is loaded again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reload {
    Always,
    Never,
}

/// What a loaded file has put in the program, so that loading it again can take that out.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct File {
    /// Its canonical path, or the name of a text that came from no file.
    pub name: String,
    /// The module that it was loaded into.
    context: Atom,
    /// The module that it declares.
    pub module: Option<Atom>,
    /// It and the files that it includes, each with its time of change when it was read.
    #[serde(skip)]
    inputs: Vec<(PathBuf, Option<SystemTime>)>,
    /// The generations at which its clauses were added, in order.
    generations: Vec<Range<Generation>>,
    pub(super) defined: Vec<PredId>,
    pub(super) declared: Vec<PredId>,
}

impl File {
    pub(super) fn note_clause(&mut self, born: Generation) {
        match self.generations.last_mut() {
            Some(run) if run.end == born => run.end += 1,
            _ => self.generations.push(born..born + 1),
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Files {
    pub all: Vec<File>,
    /// The file that last gave each predicate clauses.
    pub owners: FxHashMap<PredId, usize>,
}

impl Files {
    pub fn declares(&self, module: Atom) -> bool {
        self.all.iter().any(|file| file.module == Some(module))
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

/// The file that `path` names, with or without its `.pl`.
fn with_extension(path: &Path) -> Option<PathBuf> {
    let mut extended = path.as_os_str().to_owned();
    extended.push(".pl");
    let mut candidates = [PathBuf::from(extended), path.to_owned()];
    if path.extension().is_some() {
        candidates.reverse();
    }
    candidates.into_iter().find(|path| path.exists() && !path.is_dir())
}

pub(super) fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Machine {
    /// Loads a file into `user`. One that is consulted again replaces what it held before. Problems in its text become
    /// [diagnostics](super::Loader::take_diagnostics). An error means that the file cannot be read, or that a
    /// goal halted or was interrupted.
    pub fn load_file(&mut self, path: &Path, mode: LoadMode) -> Result<(), Exception> {
        let is_exact = path.exists() && !path.is_dir();
        let path = if is_exact { path.to_owned() } else { with_extension(path).unwrap_or(path.to_owned()) };
        // A program is built from each file once, even one that an earlier file has asked for.
        let reload = if mode == LoadMode::Program { Reload::Never } else { Reload::Always };
        self.load_into_user(mode, |m| m.load_path(&path, mode, atom::USER, reload))
    }

    /// As [`load_file`](Self::load_file), for a text. A later text of the same name replaces it.
    pub fn load_text(&mut self, name: &str, text: String, mode: LoadMode) -> Result<(), Exception> {
        let file = self.start_file(name, atom::USER);
        let source = Rc::new(Source { name: name.to_owned(), text });
        self.load_into_user(mode, |m| m.load_source(file, &source, None, mode).map(|()| file))
    }

    /// Runs a load that gives a file's number, and imports that file's exports. What a program's expansions
    /// and conditions write goes to standard error, since its executable will not write it again.
    fn load_into_user(
        &mut self,
        mode: LoadMode,
        load: impl FnOnce(&mut Machine) -> Result<usize, Exception>,
    ) -> Result<(), Exception> {
        let output = self.streams.user_stream(STANDARD_OUTPUT);
        let write_to = |m: &mut Machine, stream| {
            if mode == LoadMode::Program {
                m.streams.set_alias("user_output", stream);
                m.streams.current_output = stream;
            }
        };
        write_to(self, STANDARD_ERROR);
        let outcome = self.scoped(|m| load(m).and_then(|file| m.import_file(file, atom::USER, None)));
        write_to(self, output);
        outcome
    }

    /// The paths of all the files that have been read, included ones too.
    pub fn source_paths(&self) -> impl Iterator<Item = &Path> {
        self.loader.saved.files.all.iter().flat_map(|file| &file.inputs).map(|(path, _)| path.as_path())
    }

    /// The text of a file name: an atom, a string, a list of characters, or segments joined by `/`.
    pub(crate) fn path_text(&mut self, name: Term) -> Result<String, Exception> {
        let (mut rest, mut segments) = (name, Vec::new());
        loop {
            let (before, segment) = match rest.matches(atom::SLASH) {
                Some([before, segment]) if segments.len() < MAX_NESTING => (Some(before), segment),
                _ => (None, rest),
            };
            if segment.is_compound() && segment.as_cons().is_none() {
                return Err(self.domain_error("source_sink", name));
            }
            segments.push(self.text_of(segment)?);
            let Some(before) = before else { break };
            rest = before;
        }
        segments.reverse();
        Ok(segments.join("/"))
    }

    /// Looks beside the file being read, and then in the working directory.
    pub(crate) fn find_source(&mut self, name: Term) -> Result<PathBuf, Exception> {
        let path = PathBuf::from(self.path_text(name)?);
        let reading = self.loader.reading.last().and_then(|reading| reading.path.as_deref());
        let beside =
            reading.and_then(Path::parent).and_then(|directory| with_extension(&directory.join(&path)));
        beside.or_else(|| with_extension(&path)).ok_or_else(|| self.existence_error("source_sink", name))
    }

    /// A file's text, or `None` if its encoding is at fault, which is diagnosed.
    fn read_file(&mut self, path: &Path) -> Result<Option<Rc<Source>>, Exception> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| {
            let culprit = self.transient_atom(&name);
            match error.kind() {
                ErrorKind::NotFound => self.existence_error("source_sink", culprit),
                ErrorKind::OutOfMemory => self.resource_error("memory"),
                _ => self.permission_error("open", "source_sink", culprit),
            }
        })?;
        if self.loader.reading.len() >= MAX_NESTING {
            return Err(self.resource_error("nested_files"));
        }
        Ok(match decode_source(bytes) {
            Ok(text) => Some(Rc::new(Source { name, text })),
            Err(error) => {
                self.diagnose(Place::named(format!("{name}:{}", error.line)).error(error.message));
                None
            }
        })
    }

    /// Loads a file into `context` and returns its number. A file that is being loaded is not loaded again.
    pub(super) fn load_path(
        &mut self,
        path: &Path,
        mode: LoadMode,
        context: Atom,
        reload: Reload,
    ) -> Result<usize, Exception> {
        let full = canonical(path);
        let name = full.to_string_lossy();
        if let Some(file) = self.loader.saved.files.all.iter().position(|file| file.name == name)
            && (reload == Reload::Never
                || self.loader.reading.iter().any(|reading| reading.file == Some(file)))
        {
            return Ok(file);
        }
        let time = modified(path);
        let source = self.read_file(path)?;
        let file = self.start_file(&name, context);
        self.loader.saved.files.all[file].inputs.push((full, time));
        if let Some(source) = source {
            self.load_source(file, &source, Some(path), mode)?;
        }
        Ok(file)
    }

    fn load_source(
        &mut self,
        file: usize,
        source: &Rc<Source>,
        path: Option<&Path>,
        mode: LoadMode,
    ) -> Result<(), Exception> {
        let is_nested = !self.loader.reading.is_empty();
        let quotes = self.flags.double_quotes;
        let mut load = Load::new(mode, self.loader.saved.files.all[file].context, Some(file));
        load.is_nested = is_nested;
        self.read_source(&mut load, source, path)?;
        self.check_exports(&load);
        let mut main = self.loader.saved.entry.main.take();
        load.initialization.iter_mut().chain(&mut main).for_each(|goal| self.pass_arguments_to_main(goal));
        self.loader.saved.entry.main = main;
        if mode == LoadMode::Program {
            self.keep_new_atoms();
        }
        // How a file that another one needs reads its strings is its own business.
        if is_nested {
            self.flags.double_quotes = quotes;
        }
        self.initialize(load.initialization, mode, is_nested)
    }

    /// Runs or queues the initialization goals of a file that has been read.
    pub(super) fn initialize(
        &mut self,
        goals: Vec<Goal>,
        mode: LoadMode,
        is_nested: bool,
    ) -> Result<(), Exception> {
        let (entry, generation) = (&mut self.loader.saved.entry, self.program.generation);
        match mode {
            LoadMode::Program if is_nested => {
                entry.directives.extend(goals.into_iter().map(|goal| Goal { generation, ..goal }));
            }
            LoadMode::Program => entry.initialization.extend(goals),
            LoadMode::Consult => goals.iter().try_for_each(|goal| self.run_while_loading(goal))?,
        }
        Ok(())
    }

    /// `include/1`: reads a file's terms as if they stood in place of the directive.
    pub(super) fn include(&mut self, load: &mut Load, name: Term, place: &Place) -> Result<(), Exception> {
        let path = self.find_source(name)?;
        let full = canonical(&path);
        let mut around = self.loader.reading.iter().filter(|reading| reading.file == load.file);
        if around.any(|reading| reading.path.as_deref().is_some_and(|path| canonical(path) == full)) {
            self.diagnose(place.error(format!("{} includes itself", path.display())));
            return Ok(());
        }
        if let Some(file) = load.file {
            self.loader.saved.files.all[file].inputs.push((full, modified(&path)));
        }
        match self.read_file(&path)? {
            Some(source) => self.read_source(load, &source, Some(&path)),
            None => Ok(()),
        }
    }

    /// Gives a file a blank record, and takes out of the program what it put there before.
    pub(super) fn start_file(&mut self, name: &str, context: Atom) -> usize {
        self.atoms.pin(context);
        let blank = File {
            name: name.to_owned(),
            context,
            module: None,
            inputs: Vec::new(),
            generations: Vec::new(),
            defined: Vec::new(),
            declared: Vec::new(),
        };
        let files = &mut self.loader.saved.files;
        let Some(number) = files.all.iter().position(|file| file.name == name) else {
            files.all.push(blank);
            return files.all.len() - 1;
        };
        let old = std::mem::replace(&mut files.all[number], blank);
        files.owners.retain(|_, owner| *owner != number);
        let runs = &old.generations;
        let is_old =
            |born| runs.get(runs.partition_point(|run| run.end <= born)).is_some_and(|run| run.start <= born);
        for &id in &old.defined {
            self.withdraw_clauses(id, is_old);
        }
        for &id in &old.declared {
            if self.program[id].clauses.is_empty() && !self.program[id].properties.multifile {
                self.program[id].properties = Properties::default();
                self.program_changed(id);
            }
        }
        for &id in old.defined.iter().chain(&old.declared) {
            self.relink(self.program[id].name, self.program[id].arity);
        }
        number
    }

    /// Erases the clauses, static or dynamic, that were added at a generation that `doomed` accepts.
    pub(crate) fn withdraw_clauses(&mut self, id: PredId, doomed: impl Fn(Generation) -> bool) {
        if !self.program[id].properties.dynamic {
            self.about_to_change(id);
        }
        if let Some(spans) = self.loader.spans.get_mut(&id) {
            spans.retain(|span| !doomed(span.born));
        }
        self.erase_clauses(id, doomed);
    }

    /// Loads again each file that has changed, or that includes one that has.
    pub(crate) fn reload_changed(&mut self) -> Result<(), Exception> {
        for number in 0..self.loader.saved.files.all.len() {
            let file = &self.loader.saved.files.all[number];
            let has_changed = file.inputs.iter().any(|(path, time)| modified(path) != *time);
            if let Some((path, _)) = file.inputs.first().filter(|(path, _)| has_changed && path.is_file()) {
                let (path, context) = (path.clone(), file.context);
                self.load_path(&path, LoadMode::Consult, context, Reload::Always)?;
                self.import_file(number, context, None)?;
            }
        }
        Ok(())
    }
}
