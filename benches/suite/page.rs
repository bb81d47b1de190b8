//! Keeps the figures in docs/benchmarks.md current.

use std::fs;
use std::io;
use std::process::Command;

use crate::process;
use crate::programs::project;
use crate::runner::{PATIENCE, Runner};
use crate::table::Table;

/// The machine and the versions that are being measured.
pub fn setting(runner: &Runner) -> Table {
    let version = |command: &mut Command| {
        let run = process::measure(command.arg("--version"), b"", PATIENCE).ok()?;
        run.stdout.lines().chain(run.stderr.lines()).next().map(str::to_string)
    };
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);

    let mut table = Table::new("setting", "Setting", &["Item", "Value"]).of_text();
    table.row(&[&"Processor", &format!("{}, {cores} cores", model.map_or("unknown", |(_, name)| name))]);
    for (label, program) in
        [("Andor", runner.andor.as_os_str()), ("gplc", "gplc".as_ref()), ("swipl", "swipl".as_ref())]
    {
        table.row(&[&label, &version(&mut Command::new(program)).unwrap_or("not installed".into())]);
    }
    table.row(&[&"Runs, of which the best counts", &runner.runs]);
    table
}

/// Replaces what stands between each table's marker, `<!-- KEY -->`, and the next `<!-- end -->`.
pub fn update(tables: &[Table]) -> io::Result<()> {
    let path = project("docs/benchmarks.md");
    let mut page = fs::read_to_string(&path)?;
    for table in tables {
        let marker = format!("<!-- {} -->\n", table.key);
        let missing =
            || io::Error::other(format!("docs/benchmarks.md has no place for the table `{}`", table.key));
        let start = page.find(&marker).ok_or_else(missing)? + marker.len();
        let length = page[start..].find("<!-- end -->").ok_or_else(missing)?;
        page.replace_range(start..start + length, &format!("\n{}\n", table.body()));
    }
    fs::write(path, page)
}
