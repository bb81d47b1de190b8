//! `andor run`.

use super::options::Run;
use super::{Stop, session};

pub fn run(options: &Run) -> Result<i32, Stop> {
    let m = session::machine(&options.program.settings)?;
    session::set_arguments(m, &options.program.files, &options.arguments)?;
    session::load_program(m, &options.program)?;
    let launch = options.reports.launch();
    launch.prepare(m);
    andor::compiler::attach_jit(m);
    Ok(m.launch(launch))
}
