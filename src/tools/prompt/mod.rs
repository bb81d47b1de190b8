//! The prompt: reading queries, and showing their answers one at a time.

mod answer;
mod completion;
mod input;
mod terminal;

use super::options::CommandLine;
use super::undefined::undefined_calls;
use super::{Stop, session};
use andor_runtime::load::LoadMode;
use andor_runtime::message::{Level, Message};
use andor_runtime::stream::STANDARD_OUTPUT;
use andor_runtime::syntax::Reader;
use andor_runtime::{Exception, Machine, Term, atom};
use input::Input;
use std::path::PathBuf;

pub fn prompt(options: &CommandLine) -> Result<i32, Stop> {
    options.files.iter().try_for_each(|file| session::check_readable(file).map_err(|e| mistyped(e, file)))?;
    let m = session::machine(&options.settings)?;
    session::set_arguments(m, &options.files, &options.arguments)?;
    m.loader.report_at_once = true;
    andor::compiler::attach_jit(m);
    let mut input = Input::open(m)?;

    let mut outcome = consult(m, &options.files);
    if outcome.is_ok() && m.has_main_goal() {
        let outcome = m.run_directives(true);
        let status = m.exit_status(outcome);
        return Ok(m.shut_down(status));
    }
    outcome = outcome.and_then(|()| input.greet(m));
    let status = loop {
        match outcome {
            Ok(()) => {}
            Err(Exception::Halt(status)) => break status,
            Err(Exception::Interrupt) => {
                input.discard_pending();
                m.streams.write_error("\ninterrupted\n");
            }
            Err(exception) => {
                let _ = answer::start_line(m);
                m.scoped(|m| m.report_uncaught(&exception));
            }
        }
        // An error in reading or writing the session itself would only come again.
        outcome = match m.flush_stream(STANDARD_OUTPUT.into()).and_then(|()| input.next_query(m)) {
            Ok(Some(text)) => m.scoped(|m| ask(m, &mut input, &text)),
            Ok(None) => break 0,
            Err(exception) => break m.exit_status(Err(exception)),
        };
    };
    Ok(m.shut_down(status))
}

/// Adds to the error about a missing file that its name is much like a command's.
fn mistyped(error: Message, file: &std::path::Path) -> Message {
    let (line, name) = (<CommandLine as clap::CommandFactory>::command(), file.to_string_lossy());
    let mut commands = line.get_subcommands().map(clap::Command::get_name);
    match commands.find(|command| strsim::osa_distance(command, &name) <= command.len() / 3) {
        Some(command) if command == name => error.help(format!("put the options after `andor {command}`")),
        Some(command) => error.help(format!("did you mean `andor {command}`?")),
        None => error,
    }
}

fn consult(m: &mut Machine, files: &[PathBuf]) -> Result<(), Exception> {
    files.iter().try_for_each(|file| m.load_file(file, LoadMode::Consult))?;
    warn_of_undefined_calls(m);
    Ok(())
}

fn warn_of_undefined_calls(m: &mut Machine) {
    session::show_all(undefined_calls(m));
}

/// Runs one query, given as its text.
fn ask(m: &mut Machine, input: &mut Input, text: &str) -> Result<(), Exception> {
    let mut reader = Reader::at(text, 0);
    let read = match m.read_term(&mut reader) {
        Ok(Some(read)) => read.term,
        Ok(None) => return Ok(()),
        Err(error) => {
            session::show_syntax_error("query", text, error);
            return Ok(());
        }
    };
    let question = m.atoms.intern("?-");
    let goal = read.matches(question).or(read.matches(atom::NECK)).map_or(read, |[goal]| goal);
    if goal.matches::<2>(atom::NECK).or(goal.matches(atom::GRAMMAR_ARROW)).is_some() {
        let message = Message::new("this is a clause, and the prompt takes queries");
        m.tell(Level::Error, &message.help("type `[user].` to enter clauses, and Ctrl-D after the last"));
        return Ok(());
    }
    let variables: Vec<_> = reader.variables().iter().map(|named| (named.name, named.term)).collect();
    let loads = loads_files(m, goal);

    let arguments: Vec<Term> = variables.iter().map(|&(_, term)| term).collect();
    let mut query = m.open_compiled_query(goal, &arguments)?;
    let mut show_answers = || {
        while m.next_answer(&mut query)? {
            if loads {
                warn_of_undefined_calls(m);
            }
            if !answer::show(m, input, &variables, m.may_have_more(&query))? {
                return Ok(());
            }
        }
        answer::show_failure(m, input)
    };
    let outcome = show_answers();
    m.close_query(query);
    outcome
}

fn loads_files(m: &Machine, goal: Term) -> bool {
    let name = goal.as_callable().map(|(name, _)| m.atoms.text(name));
    matches!(name, Some("consult" | "." | "make" | "ensure_loaded"))
}
