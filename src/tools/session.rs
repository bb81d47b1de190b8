//! What every command starts with: a machine, and the user's files loaded into it.

use super::Stop;
use super::diagnostics::Painter;
use super::options::{Program, Settings};
use super::undefined::undefined_calls;
use andor_runtime::load::{Diagnostic, LoadMode, Severity, Source};
use andor_runtime::message::{Level, Message};
use andor_runtime::stream::reason;
use andor_runtime::syntax::SyntaxError;
use andor_runtime::{Machine, start};
use std::ffi::OsString;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A machine that lasts as long as the process, since freeing it at the end would only cost time.
pub fn machine(settings: &Settings) -> Result<&'static mut Machine, Message> {
    let machine =
        Machine::new().map_err(|error| Message::new(format!("cannot reserve memory: {}", reason(&error))))?;
    let machine = Box::leak(machine);
    settings.apply(&mut machine.flags);
    machine.loader.all_dynamic = settings.all_dynamic;
    let mut painter = Painter::for_standard_error();
    machine.loader.reporter = Some(Box::new(move |diagnostic| show(&painter.diagnostic(diagnostic))));
    Ok(machine)
}

pub fn set_arguments(m: &mut Machine, files: &[PathBuf], arguments: &[OsString]) -> Result<(), Message> {
    let name = files.first().map_or("andor".as_ref(), |file| file.as_os_str());
    let all = std::iter::once(name).chain(arguments.iter().map(OsString::as_os_str));
    m.flags.argv = start::text_arguments(all.map(OsStrExt::as_bytes))?;
    Ok(())
}

/// Loads a program that is going to run, and makes sure that it has something to run.
pub fn load_program(m: &mut Machine, program: &Program) -> Result<(), Stop> {
    load_files(m, &program.files)?;
    match &program.goal {
        Some(goal) => {
            // A directive may yet declare an operator that the goal needs.
            if let Err(error) = m.scoped(|m| m.parse(goal))
                && m.queued_goals().next().is_none()
            {
                show_syntax_error("--goal", goal, error);
                return Err(Stop::Exit(start::ERROR));
            }
            m.set_entry_goal(goal);
        }
        None if m.queued_goals().next().is_none() && m.main_module().is_none() => {
            let message = Message::new("the program has no main/0 and no initialization goal");
            return Err(message.help("define main/0, or name the goal to run with -g").into());
        }
        None => {}
    }
    Ok(())
}

/// Loads files without running their directives, and shows every problem. An error ends the command.
pub fn load_files(m: &mut Machine, files: &[PathBuf]) -> Result<(), Stop> {
    files.iter().try_for_each(|file| check_readable(file))?;
    let outcome = files.iter().try_for_each(|file| m.load_file(file, LoadMode::Program));
    let mut diagnostics = m.loader.take_diagnostics();
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    // A clause that could not be read would make its predicate look undefined.
    if errors == 0 && outcome.is_ok() {
        diagnostics.extend(undefined_calls(m));
    }
    show_all(diagnostics);
    if let Err(exception) = outcome {
        let status = m.exit_status(Err(exception));
        return Err(Stop::Exit(m.shut_down(status)));
    }
    if errors > 1 {
        Message::new(format!("the program has {errors} errors")).print(Level::Error);
    }
    if errors > 0 { Err(Stop::Exit(m.shut_down(start::ERROR))) } else { Ok(()) }
}

/// Says in the system's words why a file that the command line names cannot be read.
pub fn check_readable(path: &Path) -> Result<(), Message> {
    let cause = match path.metadata() {
        _ if path.with_added_extension("pl").is_file() => return Ok(()),
        Ok(file) if file.is_dir() => "it is a directory".to_owned(),
        Ok(file)
            if file.is_file()
                && let Err(error) = std::fs::File::open(path) =>
        {
            reason(&error)
        }
        Ok(_) => return Ok(()),
        Err(error) => reason(&error),
    };
    Err(Message::new(format!("cannot read {}: {cause}", path.display())))
}

/// Shows diagnostics file by file, each file's in the order of its text.
pub fn show_all(mut diagnostics: Vec<Diagnostic>) {
    let mut ranks = rustc_hash::FxHashMap::default();
    diagnostics.sort_by_cached_key(|diagnostic| {
        let next = ranks.len();
        (*ranks.entry(Rc::as_ptr(&diagnostic.source)).or_insert(next), diagnostic.span.start)
    });
    let mut painter = Painter::for_standard_error();
    diagnostics.iter().for_each(|diagnostic| show(&painter.diagnostic(diagnostic)));
}

/// Shows an error in a text that came from no file.
pub fn show_syntax_error(name: &str, text: &str, error: SyntaxError) {
    let source = Rc::new(Source { name: name.to_owned(), text: text.to_owned() });
    let message = format!("syntax error: {}", error.message);
    show_all(vec![Diagnostic { severity: Severity::Error, message, source, span: error.span, help: None }]);
}

fn show(text: &str) {
    // There is nowhere left to report a failure.
    let _ = std::io::stderr().write_all(text.as_bytes());
}
