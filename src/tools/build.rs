//! `andor build`.

use super::options::{Build, Emit};
use super::output::{self, Mode};
use super::{Stop, link, session};
use andor::compiler::{self, Listing};
use andor_runtime::message::{Level, Message};
use andor_runtime::{Machine, atom};

pub fn build(options: &Build) -> Result<i32, Stop> {
    let m = session::machine(&options.program.settings)?;
    session::load_program(m, &options.program)?;
    options.program.goal.iter().for_each(|goal| warn_if_undefined(m, goal));

    let listing = match options.emit {
        Some(Emit::Ir) => Some(Listing::Ir),
        Some(Emit::Clif) => Some(Listing::Clif),
        Some(Emit::Asm) => Some(Listing::Asm),
        Some(Emit::Obj) | None => None,
    };
    let path = match (&options.output, listing) {
        (Some(path), _) => path.clone(),
        (None, Some(form)) => {
            output::print(&compiler::listing(m, form).map_err(Message::new)?)?;
            return Ok(0);
        }
        (None, None) => {
            output::named_after(&options.program.files, if options.emit.is_some() { ".o" } else { "" })?
        }
    };
    output::check_destination(&path, m.source_paths())?;

    if let Some(form) = listing {
        let text = compiler::listing(m, form).map_err(Message::new)?;
        output::replace(&path, text.as_bytes(), Mode::Data)?;
        return Ok(0);
    }
    let launch = options.reports.launch();
    let object = compiler::object(m, |m| launch.wrap(&m.save_image())).map_err(Message::new)?;
    if options.emit == Some(Emit::Obj) {
        output::replace(&path, &object, Mode::Data)?;
    } else {
        let executable = output::finishing_before_signals(|| link::link(&object))?;
        output::replace(&path, &executable, Mode::Executable)?;
    }
    Ok(0)
}

/// A misspelt `-g` would otherwise show only when the executable runs.
fn warn_if_undefined(m: &mut Machine, goal: &str) {
    let Some((name, arity)) =
        m.scoped(|m| Some(m.parse(goal).ok()?.as_callable()?).map(|(name, own)| (name, own.len())))
    else {
        return;
    };
    let is_defined = m.visible(atom::USER, name, arity).is_some_and(|id| m.program[id].is_defined());
    // A directive may yet define it.
    if !is_defined && name != atom::COLON && m.queued_goals().next().is_none() {
        let message =
            Message::new(format!("the goal calls {}/{arity}, which is not defined", m.quoted(name.term())));
        m.suggestion(name, arity).into_iter().fold(message, Message::help).print(Level::Warning);
    }
}
