//! What a directive does, and when. Declarations act as they are read. Any other goal runs at once when a
//! file is consulted, and at start-up when it is part of a program.

use super::entry::Goal;
use super::source::Load;
use super::{Declaration, LoadMode, Place, Reload};
use crate::{Atom, Exception, Machine, Term, atom};

/// An `:- if` whose `:- endif` has not come yet.
pub(super) struct Condition {
    pub place: Place,
    branch: Branch,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No branch has been taken so far.
    Waiting,
    /// An earlier branch was taken, or the whole lies in one that is not.
    Over,
}

impl Load {
    pub fn is_skipping(&self) -> bool {
        self.conditions.last().is_some_and(|condition| condition.branch != Branch::Taken)
    }
}

impl Machine {
    /// Acts on `if/1`, `elif/1`, `else/0` and `endif/0`, and says whether the directive was one of them.
    pub(super) fn conditional(
        &mut self,
        load: &mut Load,
        directive: Term,
        place: &Place,
    ) -> Result<bool, Exception> {
        let Some((name, arguments)) = directive.as_callable() else { return Ok(false) };
        let test = match (self.atoms.text(name), arguments) {
            ("if", &[test]) => {
                let branch =
                    if load.is_skipping() { Branch::Over } else { self.branch(test, load.module, place)? };
                load.conditions.push(Condition { place: place.clone(), branch, has_else: false });
                return Ok(true);
            }
            ("endif", []) if load.conditions.pop().is_some() => return Ok(true),
            ("elif", &[test]) => Some(test),
            ("else" | "endif", []) => None,
            _ => return Ok(false),
        };
        let word = self.atoms.text(name);
        match load.conditions.last_mut() {
            None => self.diagnose(place.error(format!("this `:- {word}` has no `:- if`"))),
            Some(open) if open.has_else => {
                self.diagnose(place.error(format!("this `:- {word}` follows an `:- else`")))
            }
            Some(open) => {
                open.has_else = test.is_none();
                open.branch = match (open.branch, test) {
                    (Branch::Waiting, Some(test)) => self.branch(test, load.module, place)?,
                    (Branch::Waiting, None) => Branch::Taken,
                    _ => Branch::Over,
                };
            }
        }
        Ok(true)
    }

    fn branch(&mut self, test: Term, module: Atom, place: &Place) -> Result<Branch, Exception> {
        let holds = self.loader.skip_goals
            || self
                .once(test, module)
                .or_else(|error| self.diagnose_exception(place, error).map(|()| false))?;
        Ok(if holds { Branch::Taken } else { Branch::Waiting })
    }

    pub(super) fn directive(
        &mut self,
        load: &mut Load,
        mut goal: Term,
        place: &Place,
    ) -> Result<(), Exception> {
        self.check_body(goal)?;
        // The declarations that a conjunction starts with act as they would on their own.
        while let Some([first, rest]) = goal.matches(atom::COMMA)
            && self.declaration(load, first, place)?
        {
            goal = rest;
        }
        if self.declaration(load, goal, place)? {
            return Ok(());
        }
        let goal = self.goal_at(goal, load.module, place)?;
        match load.mode {
            _ if load.file.is_none() => self.diagnose(place.error("the library may hold only declarations")),
            LoadMode::Program => self.loader.saved.entry.directives.push(goal),
            LoadMode::Consult => self.run_while_loading(&goal)?,
        }
        Ok(())
    }

    /// Acts on a directive if it is a declaration, and says whether it was.
    fn declaration(&mut self, load: &mut Load, directive: Term, place: &Place) -> Result<bool, Exception> {
        let (module, directive) = self.strip_module(directive, load.module);
        let Some((name, arguments)) = directive.as_callable() else { return Ok(false) };
        let name = self.atoms.text(name).to_owned();
        if let (Some(kind), &[predicates]) = (Declaration::named(&name), arguments) {
            let declared = self.declare(kind, predicates, module, true)?;
            if let Some(file) = load.file {
                self.loader.saved.files.all[file].declared.extend(declared);
            }
            return Ok(true);
        }
        let mode = load.mode;
        match (name.as_str(), arguments) {
            ("module", &[name, exports] | &[name, exports, _]) => {
                self.declare_module(load, name, exports, place)?
            }
            ("export", &[exports]) => self.export(module, exports)?,
            ("include", &[file]) => self.include(load, file, place)?,
            ("use_module" | "ensure_loaded" | "autoload" | "reexport", &[files, ref imports @ ..])
                if imports.len() < 2 =>
            {
                let outcome = self.load_files(files, module, mode, Reload::Never, imports.first().copied());
                let imported = self.explain_missing(outcome, place)?;
                if name == "reexport" {
                    self.note_module(module).exports.extend(imported);
                }
            }
            ("consult", &[files]) => self.load_at_once(files, module, mode, place)?,
            (".", [_, _]) => self.load_at_once(directive, module, mode, place)?,
            ("initialization", &[goal]) => {
                load.initialization.push(self.initialization_goal(goal, module, place)?)
            }
            ("initialization", &[goal, when]) => {
                let goal = self.initialization_goal(goal, module, place)?;
                match when.as_atom().map(|when| self.atoms.text(when)) {
                    Some("main") => self.loader.saved.entry.main = Some(goal),
                    Some("now") => self.initialize(vec![goal], mode, true)?,
                    Some("after_load" | "program" | "restore") => load.initialization.push(goal),
                    Some(_) => return Err(self.domain_error("initialization_type", when)),
                    None => return Err(self.expected("atom", when)),
                }
            }
            ("op", [_, _, _]) => self.declare_operator(load, directive, place)?,
            ("set_prolog_flag", [_, _]) => self.declare_flag(load, directive, place)?,
            ("char_conversion", [_, _]) | ("create_prolog_flag", [_, _, _]) if !self.loader.skip_goals => {
                _ = self.once(directive, atom::SYSTEM)?
            }
            // With no directive waiting, it makes no difference to a run when these act, and expansions
            // may need what they store.
            ("assertz" | "asserta" | "assert" | "retractall", [_]) | ("nb_setval", [_, _])
                if self.is_first_to_run(load, module, directive) =>
            {
                _ = self.once(directive, module)?
            }
            ("style_check", &[change]) => self.style_check(load, change),
            // The text has been decoded already, and the others only advise some other system's compiler.
            ("encoding" | "ensure_linked" | "mode" | "license" | "det" | "expects_dialect", [_]) => {}
            ("table", [_]) => self.unsupported(place, "tabling", "memoise with assertz/1 instead"),
            ("module_transparent", [_]) => {
                self.unsupported(place, "module_transparent/1", "use meta_predicate/1")
            }
            ("block", [_]) => self.unsupported(place, "block declarations", "use when/2 or freeze/2"),
            ("chr_constraint", [_]) => self.unsupported(place, "CHR", "write the rules as Prolog clauses"),
            ("foreign" | "use_foreign_library", [_] | [_, _]) => {
                self.unsupported(place, "foreign predicates", "embed Andor in a Rust program instead");
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a goal calls a built-in, and would run before any other of a program.
    fn is_first_to_run(&mut self, load: &Load, module: Atom, goal: Term) -> bool {
        let id = goal.as_callable().and_then(|(name, arguments)| self.visible(module, name, arguments.len()));
        self.defers_goals(load)
            && self.loader.saved.entry.directives.is_empty()
            && id.is_some_and(|id| self.is_provided(id))
    }

    /// Whether the directives of a load are going to run at start-up.
    pub(super) fn defers_goals(&self, load: &Load) -> bool {
        load.mode == LoadMode::Program && load.file.is_some() && !self.loader.skip_goals
    }

    fn unsupported(&mut self, place: &Place, feature: &str, help: &str) {
        let directive = place.source.text.get(place.span.clone()).and_then(|text| {
            text.split(|character: char| !character.is_alphabetic() && character != '_')
                .find(|word| !word.is_empty())
        });
        let named = directive.filter(|word| !feature.contains(word)).map(|word| format!(" (`:- {word}`)"));
        let message = format!("Andor does not support {feature}{}", named.unwrap_or_default());
        self.diagnose(place.error(message).with_help(help));
    }

    fn load_at_once(
        &mut self,
        files: Term,
        module: Atom,
        mode: LoadMode,
        place: &Place,
    ) -> Result<(), Exception> {
        // A program is built from each file once, and the directives of a first load are already queued.
        let reload = if mode == LoadMode::Program { Reload::Never } else { Reload::Always };
        let outcome = self.load_files(files, module, mode, reload, None);
        self.explain_missing(outcome, place).map(drop)
    }

    fn style_check(&mut self, load: &mut Load, change: Term) {
        let Some((sign, &[style])) = change.as_callable() else { return };
        match style.as_atom().map(|style| self.atoms.text(style)) {
            Some("singleton") => load.warns_of_singletons = sign == atom::PLUS,
            Some("discontiguous") => load.warns_of_scattering = sign == atom::PLUS,
            _ => {}
        }
    }

    fn initialization_goal(&mut self, goal: Term, module: Atom, place: &Place) -> Result<Goal, Exception> {
        self.check_body(goal)?;
        Ok(Goal { is_initialization: true, ..self.goal_at(goal, module, place)? })
    }

    pub(super) fn goal_at(&mut self, goal: Term, module: Atom, place: &Place) -> Result<Goal, Exception> {
        if goal.is_var() {
            return Err(Exception::Instantiation);
        }
        let term = self.store(goal);
        term.borrow().visit_atoms(|atom| self.atoms.pin(atom));
        self.atoms.pin(module);
        let generation = self.program.generation;
        Ok(Goal { term, module, is_initialization: false, generation, place: place.clone() })
    }

    /// Runs a goal of a consulted file. The load goes on whatever comes of it, unless it halts.
    pub(super) fn run_while_loading(&mut self, goal: &Goal) -> Result<(), Exception> {
        if self.loader.skip_goals {
            return Ok(());
        }
        match self.run_goal(goal) {
            Ok(true) => {}
            Ok(false) => self.diagnose(goal.failure()),
            Err(exception) => self.scoped(|m| m.diagnose_exception(&goal.place, exception))?,
        }
        Ok(())
    }
}
