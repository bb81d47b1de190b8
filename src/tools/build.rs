//! `andor build`.

use super::options::{Build, Emit};
use super::output::{self, Mode};
use super::{Stop, link, session};
use andor::compiler::{self, Listing};
use andor_runtime::message::Message;

pub fn build(options: &Build) -> Result<i32, Stop> {
    let m = session::machine(&options.program.settings)?;
    session::load_program(m, &options.program)?;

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
