//! Times a group of programs under the three systems, and under Andor's three strategies.

use std::io;
use std::time::Duration;

use crate::programs::{DETERMINISTIC, Group, Program, SHORTENED};
use crate::runner::{Job, Runner};
use crate::table::{Table, count, factor, geometric_mean, quotient, ratio};
use crate::timing::{Entry, Outcome};

/// How long the default strategy is given.
const OWN_LIMIT: Duration = Duration::from_secs(20);
/// Another strategy matters only if it comes near the default.
const OTHER_LIMIT: Duration = Duration::from_millis(600);

pub struct Row<'a> {
    pub program: &'a Program,
    pub andor: Outcome,
    pub gplc: Outcome,
    pub swipl: Outcome,
    prolog: Outcome,
    eam: Outcome,
    pub auto_splits: Option<u64>,
    pub eam_splits: Option<u64>,
}

pub struct Comparison<'a> {
    pub group: &'a Group,
    pub rows: Vec<Row<'a>>,
}

impl<'a> Row<'a> {
    fn measure(
        runner: &Runner,
        group: &Group,
        program: &'a Program,
        strategies: bool,
    ) -> io::Result<Row<'a>> {
        let job = Job { limit: OWN_LIMIT, ..program.job(runner)? };
        let peer = |name, entry: fn(&Runner, &Job) -> Entry| match program.beyond.contains(&name) {
            true => Entry::absent(Outcome::Unsupported),
            false => entry(runner, &Job { limit: group.peer_limit, ..job.clone() }),
        };
        let other = |strategy| match strategies {
            true => runner.andor(&Job { limit: OTHER_LIMIT, ..job.clone() }, strategy),
            false => Entry::absent(Outcome::Skipped),
        };
        let [gplc, swipl, andor, prolog, eam] = runner.side_by_side([
            peer("gplc", Runner::gplc),
            peer("swipl", Runner::swipl),
            runner.andor(&job, "auto"),
            other("prolog"),
            other("eam"),
        ]);
        let splits = |strategy| runner.splits(&job, program.once?, strategy);
        Ok(Row {
            program,
            andor,
            gplc,
            swipl,
            prolog,
            eam,
            auto_splits: splits("auto"),
            eam_splits: strategies.then(|| splits("eam")).flatten(),
        })
    }
}

impl<'a> Comparison<'a> {
    pub fn measure(
        runner: &Runner,
        group: &'a Group,
        programs: Vec<&'a Program>,
        strategies: bool,
    ) -> io::Result<Comparison<'a>> {
        let rows = programs.into_iter().map(|program| Row::measure(runner, group, program, strategies));
        Ok(Comparison { group, rows: rows.collect::<io::Result<_>>()? })
    }

    pub fn table(&self) -> Table {
        let header =
            ["Program", "Andor", "gplc", "gplc / Andor", "swipl", "swipl / Andor", "Splits", "Splits, `eam`"];
        let mut table = Table::new(self.group.name, self.group.title, &header);
        let shown =
            |outcome: Outcome| if outcome == Outcome::Skipped { String::new() } else { outcome.to_string() };
        for row in &self.rows {
            table.row(&[
                &row.program.name,
                &row.andor,
                &shown(row.gplc),
                &ratio(row.gplc, row.andor),
                &shown(row.swipl),
                &ratio(row.swipl, row.andor),
                &count(row.auto_splits),
                &count(row.eam_splits),
            ]);
            if let Some(reason) = row.program.set_aside {
                table.note(format!("The means leave out {}: {reason}.", row.program.name));
            }
        }
        let mut mean_row = |label: &str, includes: fn(&str) -> bool| {
            let counts = |row: &&Row| row.program.set_aside.is_none() && includes(row.program.name);
            let mean = |peer: fn(&Row) -> Outcome| {
                let ratios = self.rows.iter().filter(counts).filter_map(|row| quotient(peer(row), row.andor));
                factor(geometric_mean(ratios))
            };
            table.row(&[&label, &"", &"", &mean(|row| row.gplc), &"", &mean(|row| row.swipl)]);
        };
        if self.group.name == "paper" {
            mean_row("Geometric mean, deterministic", |name| DETERMINISTIC.contains(&name));
        }
        if self.group.name == "gprolog" {
            mean_row("Geometric mean, without the two that the model shortens", |name| {
                !SHORTENED.contains(&name)
            });
        }
        // The peers finish too few of the searches for a mean to say anything.
        if self.group.name != "search" {
            mean_row("Geometric mean", |_| true);
            let least = |peer: fn(&Row) -> Outcome| {
                let counted = self.rows.iter().filter(|row| row.program.set_aside.is_none());
                factor(counted.filter_map(|row| quotient(peer(row), row.andor)).reduce(f64::min))
            };
            table.row(&[&"Least", &"", &"", &least(|row| row.gplc), &"", &least(|row| row.swipl)]);
        }
        table
    }
}

pub fn strategies(comparisons: &[Comparison]) -> Table {
    let header = ["Program", "`auto`", "`prolog`", "`eam`", "`auto` / the better"];
    let mut table = Table::new("strategies", "The default strategy against the other two", &header);
    for comparison in comparisons {
        for row in &comparison.rows {
            let worst = [row.prolog, row.eam].into_iter().filter_map(|other| quotient(row.andor, other));
            let name = format!("{}/{}", comparison.group.name, row.program.name);
            table.row(&[&name, &row.andor, &row.prolog, &row.eam, &factor(worst.reduce(f64::max))]);
        }
    }
    table
}
