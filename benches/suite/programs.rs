//! The programs that are timed under every system.

use std::fs;
use std::io;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::runner::{Job, Runner};

/// Where Debian's package gprolog-doc puts GNU Prolog's examples.
pub const GNU_EXAMPLES: &str = "/usr/share/doc/gprolog-doc/examples/ExamplesPl";

/// Those examples, each with a count that takes gplc's executable about 0.4 s.
const GNU_PROGRAMS: [(&str, u64); 16] = [
    ("boyer", 20),
    ("browse", 13),
    ("cal", 140),
    ("chat_parser", 110),
    ("crypt", 6000),
    ("ham", 28),
    ("meta_qsort", 1800),
    ("nand", 450),
    ("nrev", 80),
    ("poly_10", 300),
    ("queens", 24),
    ("queensn", 7),
    ("reducer", 480),
    ("sendmore", 220),
    ("tak", 150),
    ("zebra", 410),
];

/// The model does less work than Prolog on these.
pub const SHORTENED: [&str; 2] = ["poly_10", "queensn"];

pub const DETERMINISTIC: [&str; 8] =
    ["cal", "deriv", "qsort", "serialise", "reverse", "nreverse", "kkqueens", "tak"];
const NONDETERMINISTIC: [&str; 5] = ["ancestor", "houses", "query", "zebra", "puzzle4x4"];

const FEATURES: [&str; 8] =
    ["database", "all_solutions", "sorting", "text", "floats", "big_integers", "exceptions", "higher_order"];

const SEARCHES: [&str; 9] = [
    "queens",
    "send_money",
    "scanner",
    "check_list",
    "ppuzzle",
    "sudoku",
    "colouring",
    "ancestor",
    "late_failure",
];

pub struct Group {
    pub name: &'static str,
    pub title: &'static str,
    /// How long a peer is given.
    pub peer_limit: Duration,
    pub programs: Vec<Program>,
}

#[derive(Default)]
pub struct Program {
    pub name: &'static str,
    source: PathBuf,
    /// What it must print. Without this, it must print what gplc's executable prints.
    expected: Option<String>,
    pub repetitions: u64,
    /// One repetition, for counting splits.
    pub once: Option<&'static str>,
    /// The peers that cannot run it.
    pub beyond: &'static [&'static str],
    /// Why it is left out of the means, if it is.
    pub set_aside: Option<&'static str>,
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The file `benches/programs/NAME.pl`.
pub fn source(name: &str) -> PathBuf {
    project(&format!("benches/programs/{name}.pl"))
}

/// The job of running `main/0` in one of this project's programs.
pub fn own_job(name: &str) -> io::Result<Job> {
    Ok(Job::new(source(name), "main", &fs::read_to_string(source(name).with_extension("expected"))?))
}

pub fn groups() -> io::Result<Vec<Group>> {
    let own = |directory, names: &[&'static str]| -> io::Result<Vec<Program>> {
        names.iter().map(|name| Program::own(directory, name)).collect()
    };
    let group = |name, title, seconds, programs| Group {
        name,
        title,
        peer_limit: Duration::from_secs(seconds),
        programs,
    };
    let installed = GNU_PROGRAMS.into_iter().map(Program::gnu).filter(|program| program.source.exists());
    let paper = [&DETERMINISTIC[..], &NONDETERMINISTIC].concat();
    Ok(vec![
        group("gprolog", "GNU Prolog's examples", 20, installed.collect()),
        group("paper", "The paper's ordinary programs", 20, own("paper", &paper)?),
        group("features", "Built-in predicates", 20, own("features", &FEATURES)?),
        group("search", "Naive search", 2, own("search", &SEARCHES)?),
    ])
}

impl Program {
    fn own(directory: &str, name: &'static str) -> io::Result<Program> {
        let job = own_job(&format!("{directory}/{name}"))?;
        let text = fs::read_to_string(&job.source)?;
        let repetitions = text.lines().find_map(|line| line.strip_prefix("repetitions(")?.strip_suffix(")."));
        Ok(Program {
            name,
            source: job.source,
            expected: Some(job.expected),
            repetitions: repetitions.and_then(|count| count.parse().ok()).unwrap_or(1),
            once: match (directory, name) {
                ("paper", "reverse") => Some("range(1, 1000, List), backwards(List, [], _)"),
                ("paper", _) => Some("run(_)"),
                ("search", _) => Some("main"),
                _ => None,
            },
            beyond: if name == "big_integers" { &["gplc"] } else { &[] },
            set_aside: None,
        })
    }

    fn gnu((name, repetitions): (&'static str, u64)) -> Program {
        Program {
            name,
            source: Path::new(GNU_EXAMPLES).join(format!("{name}.pl")),
            repetitions,
            // SWI-Prolog's built-ins override chat_parser's string/1, so that it parses nothing, and its list
            // constructor is not the '.' that reducer expects.
            beyond: if matches!(name, "chat_parser" | "reducer") { &["swipl"] } else { &[] },
            set_aside: (name == "nrev").then_some("it times an append/3 that GNU Prolog has in C"),
            ..Program::default()
        }
    }

    pub fn job(&self, runner: &Runner) -> io::Result<Job> {
        if let Some(expected) = &self.expected {
            return Ok(Job::new(&self.source, "main", expected));
        }
        // The answer does not depend on the count, so one repetition finds it.
        let job = Job::new(link_gnu_example(runner, self.name, 1)?, "true", "");
        let missing = || io::Error::other(format!("gplc must run {} to give its answer", self.name));
        let expected = runner.gplc_output(&job).ok_or_else(missing)?;
        link_gnu_example(runner, self.name, self.repetitions)?;
        Ok(Job { expected, ..job })
    }
}

/// Links one of GNU Prolog's examples into the scratch directory, where it finds this project's hook.pl.
fn link_gnu_example(runner: &Runner, name: &str, repetitions: u64) -> io::Result<PathBuf> {
    let example = |name| Path::new(GNU_EXAMPLES).join(format!("{name}.pl"));
    for original in [example(name), example("common"), source("gprolog/hook")] {
        let link = runner.scratch("").join(original.file_name().expect("a path to a file"));
        if !link.exists() {
            symlink(original, link)?;
        }
    }
    fs::write(runner.scratch("count.pl"), format!("get_count({repetitions}).\n"))?;
    Ok(runner.scratch(&format!("{name}.pl")))
}
