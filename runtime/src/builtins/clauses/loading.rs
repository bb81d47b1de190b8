//! Loading files, and expanding terms, while a program runs.

use crate::load::{LoadMode, Reload, library};
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Loading and grammars";

    /// Loads a file, or each of a list, in place of what it held before. `user` is the standard input.
    Effect "consult(:Files)" |m, files| { m.consult(files, Reload::Always, None) }

    /// `[File, ...]` is consult/1.
    Effect ".(:File, +Files)" |m, file, files| {
        let (module, file) = m.strip_module(file, atom::USER);
        let list = m.cons(file, files);
        let files = m.structure(atom::COLON, &[module.term(), list]);
        m.consult(files, Reload::Always, None)
    }

    /// Loads each file that is not loaded yet.
    Effect "ensure_loaded(:Files)" |m, files| { m.consult(files, Reload::Never, None) }

    /// Loads each file that is not loaded yet, and imports what its module exports.
    Effect "use_module(:Files)" |m, files| { m.consult(files, Reload::Never, None) }

    /// As use_module/1, but imports only a list of `Name/Arity` and `Name/Arity as Alias`, or all
    /// `except(List)`.
    Effect "use_module(:File, +Imports)" |m, file, imports| { m.consult(file, Reload::Never, Some(imports)) }

    /// Loads again each file that has changed since it was loaded.
    Effect "make" |m| { m.reporting(Machine::reload_changed) }

    /// File names a source file or a library that can be loaded.
    Effect "exists_source(+File)" |m, file| {
        Ok(match m.library_name(file)? {
            Some(name) => library::exists(&name),
            None => m.path_text(file).map(|_| m.find_source(file).is_ok())?,
        })
    }

    /// While a file is being read, Key is `module`, `source`, `file` (which differs in an included file) or
    /// `directory`.
    Choice "prolog_load_context(?Key, ?Value)" |m, key, value| {
        m.answer_with(&[key, value], |m| {
            let Some(reading) = m.loader.reading.last() else { return Ok(Vec::new()) };
            let (module, file) = (reading.module, reading.file);
            let path = reading.path.as_ref().and_then(|path| path.canonicalize().ok());
            let texts = [
                ("source", file.map(|file| m.loader.saved.files.all[file].name.clone())),
                ("file", path.as_ref().map(|path| path.display().to_string())),
                ("directory", path.as_ref().and_then(|path| path.parent()).map(|path| path.display().to_string())),
            ];
            let mut answers = vec![vec![m.atom("module"), module.term()]];
            for (key, text) in texts {
                answers.extend(text.map(|text| vec![m.atom(key), m.transient_atom(&text)]));
            }
            Ok(answers)
        })
    }

    /// Expanded is what loading would make of Term, by term_expansion/2, the translation of grammar rules and
    /// goal_expansion/2. It is a list unless there is exactly one term.
    Effect "expand_term(+Term, ?Expanded)" |m, term, expanded| {
        let result = match m.expand_term(term, m.loader.source_module())?[..] {
            [only] => only,
            ref terms => m.list(terms.iter().copied()),
        };
        Ok(m.unify(expanded, result))
    }

    /// Expanded is what goal_expansion/2 makes of the body Goal.
    Effect "expand_goal(+Goal, ?Expanded)" |m, goal, expanded| {
        let result = m.expand_goal(goal, m.loader.source_module())?;
        Ok(m.unify(expanded, result))
    }

    /// Clause is the translation of the grammar rule `Head --> Body`.
    Sensitive "dcg_translate_rule(+Rule, ?Clause)" |m, rule, clause| {
        let Some([head, body]) = rule.matches(atom::GRAMMAR_ARROW) else {
            return if rule.is_var() { Err(Exception::Instantiation) } else { Ok(false) };
        };
        let translated = m.translate_rule(head, body)?;
        Ok(m.unify(clause, translated))
    }

    /// Goal, with its module, runs the grammar body Body on the list from Start to End.
    Pure "$grammar_goal(+Body, ?Start, ?End, -Goal)" |m, body, start, end, goal| {
        let (module, body) = m.strip_module(body, atom::USER);
        if body.is_var() {
            return Err(Exception::Instantiation);
        }
        if let Some(&list) = [start, end].iter().find(|list| !list.is_var() && !list.is_nil() && list.as_cons().is_none()) {
            return Err(m.type_error("list", list));
        }
        let translated = m.translate_body(body, start, end)?;
        let qualified = m.structure(atom::COLON, &[module.term(), translated]);
        Ok(m.unify(goal, qualified))
    }
}

impl Machine {
    fn consult(&mut self, files: Term, reload: Reload, imports: Option<Term>) -> Outcome {
        self.reporting(|m| m.load_files(files, atom::USER, LoadMode::Consult, reload, imports).map(drop))
    }

    /// Runs a load whose problems nobody is waiting to collect.
    fn reporting(&mut self, load: impl FnOnce(&mut Machine) -> Result<(), Exception>) -> Outcome {
        let before = std::mem::replace(&mut self.loader.report_at_once, true);
        let outcome = load(self);
        self.loader.report_at_once = before;
        outcome.map(|()| true)
    }
}
