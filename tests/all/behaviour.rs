//! Runs every tests/behaviour/**/NAME.pl that has a NAME.expected, in every way that Andor can run it.
//!
//! The goals of a test that includes cases.pl are run as terms, except in an executable, where they are compiled.
//!
//! A test's first line may be `% harness:` followed by options:
//!
//! | Option | Meaning |
//! |---|---|
//! | `dialect=swi` | Passes `--dialect swi` |
//! | `strategies=auto,eam` | Runs only under these strategies |
//! | `no-collect` | Too large for a collection at every safe point |
//! | `cases-as-terms` | Depends on its cases not being compiled |
//! | `no-dynamic` | Depends on its predicates being static |
//!
//! `ANDOR_BEHAVIOUR=TEXT` keeps the tests whose path holds TEXT. `ANDOR_THOROUGH=1` builds each test under
//! every strategy, and runs all the executables, rather than a sample, under valgrind.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Finished, STRATEGIES, Sandbox, Status, finish, in_parallel, installed, project};

const COLLECT_ALWAYS: &str = "ANDOR_COLLECT_ALWAYS";

const ALL: usize = STRATEGIES.len();

/// The tests that run under valgrind by default.
const VALGRIND_SAMPLE: [&str; 3] = ["control/catch.pl", "library/answers.pl", "search/same_as_prolog.pl"];

struct Test {
    source: PathBuf,
    expected: String,
    dialect: String,
    strategies: Vec<String>,
    collect: bool,
    dynamic: bool,
    /// Whether it has goals for cases.pl, which an executable compiles.
    compile_cases: bool,
}

impl Test {
    fn read(source: PathBuf) -> Option<Test> {
        let expected = std::fs::read_to_string(source.with_extension("expected")).ok()?;
        let text = std::fs::read(&source).expect("a readable test");
        let text = String::from_utf8_lossy(&text);
        let mut test = Test {
            source,
            expected,
            dialect: "iso".into(),
            strategies: STRATEGIES.map(String::from).to_vec(),
            collect: true,
            dynamic: true,
            compile_cases: text.contains("cases.pl"),
        };
        let options = text.lines().next().and_then(|line| line.strip_prefix("% harness:")).unwrap_or("");
        for option in options.split_whitespace() {
            match option.split_once('=').unwrap_or((option, "")) {
                ("dialect", dialect) => test.dialect = dialect.into(),
                ("strategies", list) => test.strategies = list.split(',').map(String::from).collect(),
                ("no-collect", "") => test.collect = false,
                ("cases-as-terms", "") => test.compile_cases = false,
                ("no-dynamic", "") => test.dynamic = false,
                _ => panic!("{}: unknown option `{option}`", test.source.display()),
            }
        }
        Some(test)
    }

    fn options<'a>(&'a self, strategy: &'a str) -> [&'a str; 4] {
        ["--strategy", strategy, "--dialect", &self.dialect]
    }

    /// Runs a command in an empty directory, and describes what is wrong with the result.
    fn fault(&self, command: &mut Command) -> Option<String> {
        let sandbox = Sandbox::new();
        let run = finish(command.current_dir(sandbox.root()));
        let right = run.status == Status::Exited(0) && run.stdout == self.expected;
        (!right).then(|| format!("{}\n  {command:?}\n{}", self.source.display(), self.differences(&run)))
    }

    fn differences(&self, run: &Finished) -> String {
        let padded = |text: &str| {
            let lines: Vec<String> = text.split_inclusive('\n').map(|line| format!("{line:?}")).collect();
            lines.into_iter().chain(["the end of the output".to_string()])
        };
        let pairs = padded(&self.expected).zip(padded(&run.stdout)).enumerate();
        let mut report = format!("  {:?}\n", run.status);
        for (index, (expected, found)) in pairs.filter(|(_, (expected, found))| expected != found).take(5) {
            report +=
                &format!("  line {}: expected {expected:.300}\n    but found {found:.300}\n", index + 1);
        }
        run.stderr.lines().take(10).fold(report, |report, line| format!("{report}  | {line:.300}\n"))
    }

    /// The first fault under any of the test's first `count` strategies, through the JIT.
    fn jit_fault(&self, count: usize, adjust: fn(&mut Command) -> &mut Command) -> Option<String> {
        self.strategies.iter().take(count).find_map(|strategy| {
            let mut command = crate::support::andor(&["run"]);
            self.fault(adjust(command.arg(&self.source).args(self.options(strategy))))
        })
    }

    /// Builds the test into `sandbox`.
    fn build(&self, sandbox: &Sandbox, strategy: &str) -> Result<PathBuf, String> {
        let mut command = sandbox.andor(&["build", "-o", "program"]);
        command.args(self.compile_cases.then(|| project("tests/behaviour/compile_cases.pl")));
        let run = finish(command.arg(&self.source).args(self.options(strategy)));
        match run.status {
            Status::Exited(0) => Ok(sandbox.path("program")),
            status => Err(format!("{}\n  {command:?}\n  {status:?}\n{}", self.source.display(), run.stderr)),
        }
    }

    fn built_fault(&self, strategy: &str) -> Option<String> {
        let sandbox = Sandbox::new();
        let executable = match self.build(&sandbox, strategy) {
            Ok(executable) => executable,
            Err(fault) => return Some(fault),
        };
        let collecting = || self.fault(Command::new(&executable).env(COLLECT_ALWAYS, "1"));
        self.fault(&mut Command::new(&executable)).or_else(|| self.collect.then(collecting).flatten())
    }
}

fn thorough() -> bool {
    std::env::var_os("ANDOR_THOROUGH").is_some()
}

fn files_under(directory: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(directory).expect("a readable directory");
    let paths = entries.map(|entry| entry.expect("a readable entry").path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn tests() -> Vec<Test> {
    let filter = std::env::var("ANDOR_BEHAVIOUR").unwrap_or_default();
    let mut files = files_under(&project("tests/behaviour"));
    files.sort();
    for file in files.iter().filter(|file| file.extension().is_some_and(|extension| extension == "expected"))
    {
        assert!(file.with_extension("pl").exists(), "{} has no program", file.display());
    }
    files.retain(|file| file.to_str().is_some_and(|path| path.ends_with(".pl") && path.contains(&filter)));
    let tests: Vec<Test> = files.into_iter().filter_map(Test::read).collect();
    assert!(!tests.is_empty(), "no behaviour test matches `{filter}`");
    tests
}

fn check(tests: Vec<Test>, fault: impl Fn(&Test) -> Option<String> + Sync) {
    let mut faults: Vec<String> = in_parallel(tests, |test| fault(&test)).into_iter().flatten().collect();
    faults.sort();
    assert!(faults.is_empty(), "{} behaviour tests failed:\n\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn through_the_jit() {
    // A test that can be collected at every safe point is compiled under its other strategies there.
    check(tests(), |test| {
        test.jit_fault(if test.collect && !thorough() { 1 } else { ALL }, |command| command)
    });
}

#[test]
fn as_dynamic_clauses() {
    check(tests(), |test| {
        test.dynamic.then(|| test.jit_fault(ALL, |command| command.arg("--all-dynamic")))?
    });
}

#[test]
fn collecting_at_every_safe_point() {
    check(tests(), |test| {
        test.collect.then(|| test.jit_fault(ALL, |command| command.env(COLLECT_ALWAYS, "1")))?
    });
}

#[test]
fn built() {
    let builds = if thorough() { ALL } else { 1 };
    check(tests(), |test| {
        test.strategies.iter().take(builds).find_map(|strategy| test.built_fault(strategy))
    });
}

#[test]
fn built_and_run_under_valgrind() {
    if !installed("valgrind") {
        return eprintln!("valgrind is not installed, so no executable was run under it");
    }
    let mut tests = tests();
    if !thorough() {
        tests.retain(|test| VALGRIND_SAMPLE.iter().any(|name| test.source.ends_with(name)));
    }
    check(tests, |test| {
        let sandbox = Sandbox::new();
        test.build(&sandbox, &test.strategies[0]).map_or_else(Some, |executable| {
            test.fault(
                Command::new("valgrind")
                    .args(["--quiet", "--leak-check=no", "--error-exitcode=99"])
                    .arg(executable),
            )
        })
    });
}
