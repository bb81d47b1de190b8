//! `cargo bench`: Andor beside GNU Prolog's native code and SWI-Prolog, with every answer checked.

mod chart;
mod comparison;
mod page;
mod paper;
#[path = "../../tests/all/support/process.rs"]
mod process;
mod programs;
mod runner;
mod scale;
mod table;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use comparison::Comparison;
use runner::Runner;
use table::Table;

/// Measures Andor beside gplc and swipl -O.
#[derive(Parser)]
#[command(name = "cargo bench --")]
struct Options {
    /// Groups (gprolog, paper, features, search, by_hand, facts, build, startup, prompt, memory) and names of
    /// programs. With none, everything runs.
    filters: Vec<String>,
    /// Leave SWI-Prolog out.
    #[arg(long)]
    no_swipl: bool,
    /// Leave GNU Prolog's times out.
    #[arg(long)]
    no_gplc: bool,
    /// Do not compare `auto` with `prolog` and `eam`.
    #[arg(long)]
    no_strategies: bool,
    /// Take the best of this many runs.
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Measure this binary in place of the one just built.
    #[arg(long, default_value = env!("CARGO_BIN_EXE_andor"))]
    andor: PathBuf,
    /// Put the tables into docs/benchmarks.md, and draw docs/benchmarks.svg.
    #[arg(long)]
    write_docs: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    match run(Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: Options) -> Result<(), Box<dyn std::error::Error>> {
    let groups = programs::groups()?;
    let is_group = |word: &str| {
        groups.iter().any(|group| group.name == word) || scale::STUDIES.iter().any(|(name, _)| *name == word)
    };
    let (wanted, names): (Vec<&str>, Vec<&str>) =
        options.filters.iter().map(String::as_str).partition(|word| is_group(word));
    let is_program = |name: &str| groups.iter().flat_map(|group| &group.programs).any(|p| p.name == name);
    if let Some(unknown) = names.iter().find(|name| !is_program(name)) {
        return Err(format!("no group or program is called `{unknown}`").into());
    }
    if options.write_docs && !names.is_empty() {
        return Err("--write-docs takes whole groups, not single programs".into());
    }

    let runner = Runner::new(&options)?;
    let mut tables = vec![page::setting(&runner)];
    println!("{}", tables[0]);
    let mut show = |table: Table| {
        println!("{table}");
        tables.push(table);
    };

    let mut comparisons = Vec::new();
    for group in groups.iter().filter(|group| wanted.is_empty() || wanted.contains(&group.name)) {
        let chosen =
            group.programs.iter().filter(|program| names.is_empty() || names.contains(&program.name));
        let comparison = Comparison::measure(&runner, group, chosen.collect(), !options.no_strategies)?;
        if !comparison.rows.is_empty() {
            show(comparison.table());
            comparisons.push(comparison);
        } else if group.programs.is_empty() {
            println!("{}: not installed\n", group.title);
        }
    }
    if !options.no_strategies && !comparisons.is_empty() {
        show(comparison::strategies(&comparisons));
    }
    let measured = |name: &str| comparisons.iter().any(|comparison| comparison.group.name == name);
    if measured("paper") && measured("search") {
        show(paper::table(&comparisons));
    }
    for (name, study) in scale::STUDIES {
        if options.filters.is_empty() || wanted.contains(&name) {
            show(study(&runner)?);
        }
    }

    match runner.faults() {
        0 if options.write_docs => {
            page::update(&tables)?;
            if measured("paper") && measured("gprolog") {
                std::fs::write(programs::project("docs/benchmarks.svg"), chart::draw(&comparisons))?;
            }
            Ok(())
        }
        0 => Ok(()),
        faults => Err(format!("Andor failed or gave a wrong answer {faults} times").into()),
    }
}
