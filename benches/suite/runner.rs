//! Builds a program under each system, ready to be timed.

use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::Options;
use crate::process::{self, Status};
use crate::timing::{Entry, Outcome, complain};

/// The limit for what is expected to finish.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// More than are ever timed side by side.
const KEPT_EXECUTABLES: usize = 8;

/// GNU Prolog has no garbage collector, and its stacks do not grow. The sizes are in kilobytes.
const GNU_LIMITS: [(&str, &str); 4] =
    [("GLOBALSZ", "1000000"), ("LOCALSZ", "200000"), ("TRAILSZ", "200000"), ("MAX_ATOM", "200000")];

/// A source file, the goal that runs it, and what it must print.
#[derive(Clone)]
pub struct Job {
    pub source: PathBuf,
    pub goal: String,
    pub expected: String,
    pub limit: Duration,
}

impl Job {
    pub fn new(source: impl Into<PathBuf>, goal: &str, expected: &str) -> Job {
        Job { source: source.into(), goal: goal.into(), expected: expected.into(), limit: PATIENCE }
    }

    fn entry(&self, command: Command) -> Entry {
        let expected = self.expected.clone();
        Entry::new(command, self.limit, move |output| answers(output).eq(answers(&expected)))
    }

    fn directory(&self) -> &Path {
        self.source.parent().expect("a source file is in a directory")
    }
}

/// The lines of a program's output, without those in which it reports its own speed.
fn answers(output: &str) -> impl Iterator<Item = &str> {
    output.lines().filter(|line| !line.contains(" msec"))
}

pub struct Runner {
    pub andor: PathBuf,
    pub runs: u32,
    /// Why the peer is not measured, if it is not.
    without_gplc: Option<Outcome>,
    without_swipl: Option<Outcome>,
    scratch: tempfile::TempDir,
    built: Cell<usize>,
    faults: Cell<usize>,
}

impl Runner {
    pub fn new(options: &Options) -> io::Result<Runner> {
        let absence = |skipped: bool, program: &str| match (skipped, process::installed(program)) {
            (true, _) => Some(Outcome::Skipped),
            (false, installed) => (!installed).then_some(Outcome::NotInstalled),
        };
        let missing = |error| io::Error::other(format!("{}: {error}", options.andor.display()));
        Ok(Runner {
            andor: options.andor.canonicalize().map_err(missing)?,
            runs: options.runs,
            without_gplc: absence(options.no_gplc, "gplc"),
            without_swipl: absence(options.no_swipl, "swipl"),
            scratch: tempfile::tempdir()?,
            built: Cell::new(0),
            faults: Cell::new(0),
        })
    }

    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// How often Andor failed or gave a wrong answer.
    pub fn faults(&self) -> usize {
        self.faults.get()
    }

    /// Gives each entry's best time. They take turns, so that a slow spell of the machine falls on them all.
    pub fn side_by_side<const N: usize>(&self, mut entries: [Entry; N]) -> [Outcome; N] {
        while entries.iter_mut().map(|entry| entry.take_turn(self.runs)).filter(|&ran| ran).count() > 0 {}
        let faults = entries.iter().filter(|entry| entry.is_andor_fault()).count();
        self.faults.set(self.faults.get() + faults);
        entries.map(|entry| entry.outcome)
    }

    pub fn time(&self, entry: Entry) -> Outcome {
        self.side_by_side([entry])[0]
    }

    fn andor_command(&self, verb: &str, job: &Job, strategy: &str) -> Command {
        let mut command = Command::new(&self.andor);
        command.arg(verb).arg(&job.source).args(["-g", &job.goal, "--strategy", strategy]);
        command
    }

    /// A new name for an executable.
    fn executable(&self) -> PathBuf {
        self.built.set((self.built.get() + 1) % KEPT_EXECUTABLES);
        self.scratch(&format!("executable-{}", self.built.get()))
    }

    fn build_command(&self, job: &Job, strategy: &str, executable: &Path) -> Command {
        let mut command = self.andor_command("build", job, strategy);
        command.arg("-o").arg(executable);
        command
    }

    /// Andor's executable.
    pub fn andor(&self, job: &Job, strategy: &str) -> Entry {
        let executable = self.executable();
        let entry = match output_of(&mut self.build_command(job, strategy, &executable)) {
            Some(_) => job.entry(Command::new(executable)),
            None => Entry::absent(Outcome::Failed),
        };
        entry.of_andor()
    }

    /// `andor build` itself.
    pub fn andor_build(&self, job: &Job) -> Entry {
        Entry::new(self.build_command(job, "auto", &self.executable()), PATIENCE, |_| true).of_andor()
    }

    pub fn andor_run(&self, job: &Job) -> Entry {
        job.entry(self.andor_command("run", job, "auto")).of_andor()
    }

    /// The goal as a query at the prompt, which prints its own answer after the program's output.
    pub fn andor_prompt(&self, job: &Job) -> Entry {
        let (mut command, expected) = (Command::new(&self.andor), job.expected.clone());
        command.arg(&job.source);
        let entry = Entry::new(command, job.limit, move |output| output.contains(&expected));
        entry.with_input(format!("once(({})).\n", job.goal)).of_andor()
    }

    /// The splits that `goal` takes to its first answer.
    pub fn splits(&self, job: &Job, goal: &str, strategy: &str) -> Option<u64> {
        let goal =
            format!("statistics(splits, S0), {goal}, statistics(splits, S1), S is S1 - S0, nl, write(S)");
        let mut command = self.andor_command("run", &Job { goal, ..job.clone() }, strategy);
        let run = process::measure(&mut command, b"", job.limit).ok()?;
        run.stdout.lines().last()?.parse().ok().filter(|_| run.status == Status::Exited(0))
    }

    fn gplc_command(&self, job: &Job, executable: &Path) -> Option<Command> {
        let start = self.scratch("start.pl");
        std::fs::write(&start, format!(":- initialization(({})).\n", job.goal)).ok()?;
        let mut command = Command::new("gplc");
        command.args(["--no-top-level", "-o"]).arg(executable).arg(&job.source).arg(start);
        command.current_dir(job.directory());
        Some(command)
    }

    fn gplc_executable(&self, job: &Job, environment: &[(&str, &str)]) -> Option<Command> {
        let executable = self.executable();
        output_of(&mut self.gplc_command(job, &executable)?)?;
        let mut command = Command::new(executable);
        command.envs(environment.iter().copied());
        Some(command)
    }

    /// gplc's executable, with room enough for any benchmark.
    pub fn gplc(&self, job: &Job) -> Entry {
        self.gplc_with(job, &GNU_LIMITS)
    }

    pub fn gplc_with(&self, job: &Job, environment: &[(&str, &str)]) -> Entry {
        self.by_gplc(|| Some(job.entry(self.gplc_executable(job, environment)?)))
    }

    /// gplc itself.
    pub fn gplc_build(&self, job: &Job) -> Entry {
        self.by_gplc(|| Some(Entry::new(self.gplc_command(job, &self.executable())?, PATIENCE, |_| true)))
    }

    fn by_gplc(&self, entry: impl FnOnce() -> Option<Entry>) -> Entry {
        self.without_gplc.map(Entry::absent).or_else(entry).unwrap_or(Entry::absent(Outcome::Failed))
    }

    /// What gplc's executable prints.
    pub fn gplc_output(&self, job: &Job) -> Option<String> {
        output_of(&mut self.gplc_executable(job, &GNU_LIMITS)?)
    }

    pub fn swipl(&self, job: &Job) -> Entry {
        let mut command = Command::new("swipl");
        command.args(["-O", "-f", "none", "-g", &job.goal, "-t", "halt"]).arg(&job.source);
        self.without_swipl.map_or_else(|| job.entry(command), Entry::absent)
    }
}

/// The standard output of a command, if it succeeds.
pub fn output_of(command: &mut Command) -> Option<String> {
    let run = process::measure(command, b"", PATIENCE).ok()?;
    if run.status != Status::Exited(0) {
        complain(command, &run, Outcome::Failed);
        return None;
    }
    Some(run.stdout)
}
