//! `andor run`.

use super::options::Run;
use super::{Stop, session};

pub fn run(options: &Run) -> Result<i32, Stop> {
    for file in
        options.program.files.iter().skip(1).filter(|file| file.extension().is_none_or(|end| end != "pl"))
    {
        session::check_readable(file)
            .map_err(|error| error.help("the program's own arguments go after --"))?;
    }
    let m = session::machine(&options.program.settings)?;
    session::set_arguments(m, &options.program.files, &options.arguments)?;
    session::load_program(m, &options.program)?;
    let launch = options.reports.launch();
    launch.prepare(m);
    andor::compiler::attach_jit(m);
    Ok(m.launch(launch))
}
