//! `andor check`.

use super::options::{Check, Settings};
use super::{Stop, output, pruning, session};

pub fn check(options: &Check) -> Result<i32, Stop> {
    let m = session::machine(&Settings { dialect: options.dialect, ..Settings::default() })?;
    session::load_files(m, &options.files)?;
    if options.pruning {
        output::print(&pruning::report(m))?;
    }
    Ok(m.shut_down(0))
}
