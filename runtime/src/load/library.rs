//! The library that is written in Prolog. Its text is embedded, and a file is loaded when one of its
//! exports is first needed.

use super::source::Load;
use super::{LoadMode, Source};
use crate::flags::DoubleQuotes;
use crate::syntax::Syntax;
use crate::{Atom, Machine};
use std::mem;
use std::rc::Rc;

pub struct File {
    /// As in `library(Name)`: `lists` or `dcg/basics`.
    pub name: &'static str,
    pub module: &'static str,
    /// The text of each `op/3` term among its exports.
    pub operators: &'static [&'static str],
    pub text: &'static str,
}

/// An entry of [`EXPORTS`], which is sorted by name and arity.
pub struct Export {
    pub name: &'static str,
    pub arity: usize,
    /// An index into [`FILES`].
    pub file: usize,
}

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Libraries of other systems whose predicates are built in here, or lie in files of other names.
const BUILT_IN: &[&str] = &[
    "apply_macros",
    "backcomp",
    "between",
    "charsio",
    "dcgs",
    "dialect",
    "dif",
    "error",
    "format",
    "freeze",
    "iso_ext",
    "listing",
    "main",
    "readutil",
    "samsort",
    "sort",
    "statistics",
    "strings",
    "system",
    "when",
];

/// The file that exports `name/arity`.
pub fn exporter(name: &str, arity: usize) -> Option<usize> {
    let at = EXPORTS.binary_search_by_key(&(name, arity), |export| (export.name, export.arity)).ok()?;
    Some(EXPORTS[at].file)
}

pub(super) fn file_named(name: &str) -> Option<usize> {
    FILES.iter().position(|file| file.name == name)
}

/// Whether `library(name)` can be loaded.
pub(crate) fn exists(name: &str) -> bool {
    file_named(name).is_some() || BUILT_IN.contains(&name)
}

impl Machine {
    /// Loads one of [`FILES`] unless it is loaded, and returns its module. It may be called at any point:
    /// it runs no Prolog, and puts back everything of the machine's that reading uses.
    pub fn autoload(&mut self, number: usize) -> Atom {
        if let Some(&module) = self.loader.saved.names.libraries.get(&number) {
            return module;
        }
        let file = &FILES[number];
        let module = self.atoms.intern(&format!("${}", file.module));
        self.note_module(module).is_library = true;
        self.loader.saved.names.libraries.insert(number, module);

        let standard = self.loader.library_syntax.take().unwrap_or_else(|| Syntax::new(&mut self.atoms));
        let syntax = mem::replace(&mut self.syntax, standard);
        let quotes = mem::replace(&mut self.flags.double_quotes, DoubleQuotes::Codes);
        let autoloading = mem::replace(&mut self.loader.autoloading, true);
        let scratch = mem::take(&mut self.scratch);
        let top = self.r.h;

        let source = Rc::new(Source { name: format!("library({})", file.name), text: file.text.to_owned() });
        // Only running a goal can end a load early.
        _ = self.read_source(&mut Load::new(LoadMode::Program, module, None), &source, None);

        self.r.h = top;
        self.scratch = scratch;
        self.loader.autoloading = autoloading;
        self.flags.double_quotes = quotes;
        self.loader.library_syntax = Some(mem::replace(&mut self.syntax, syntax));
        module
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::RefCell;

    #[test]
    fn every_file_loads_cleanly_and_defines_its_exports() {
        let mut m = Machine::new().unwrap();
        let problems = Rc::new(RefCell::new(Vec::new()));
        let sink = problems.clone();
        m.loader.reporter = Some(Box::new(move |diagnostic| sink.borrow_mut().push(diagnostic.to_string())));
        for (at, export) in EXPORTS.iter().enumerate() {
            let (module, name) = (m.autoload(export.file), m.atoms.intern(export.name));
            let id = m.resolve(crate::atom::USER, name, export.arity);
            let is_repeated =
                at > 0 && (EXPORTS[at - 1].name, EXPORTS[at - 1].arity) == (export.name, export.arity);
            if is_repeated || m.program[id].module != module {
                let file = FILES[export.file].name;
                problems
                    .borrow_mut()
                    .push(format!("{}/{} does not come from {file}", export.name, export.arity));
            }
        }
        assert_eq!(*problems.borrow(), Vec::<String>::new());
    }
}
