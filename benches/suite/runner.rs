//! Builds and times a program under each system, and checks what it prints.

use std::cell::Cell;
use std::fmt;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::Options;
use crate::process::{self, Finished, Status};

/// The limit for what is expected to finish.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A brief run is noisy, so runs are repeated until they have taken this long together.
const BRIEF: Duration = Duration::from_millis(250);
const BRIEF_RUNS: u32 = 20;

/// GNU Prolog has no garbage collector, and its stacks do not grow. The sizes are in kilobytes.
const GNU_LIMITS: [(&str, &str); 4] =
    [("GLOBALSZ", "1000000"), ("LOCALSZ", "200000"), ("TRAILSZ", "200000"), ("MAX_ATOM", "200000")];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Outcome {
    Measured { seconds: f64, bytes: u64 },
    TimedOut(Duration),
    WrongAnswer,
    Failed,
    NotInstalled,
    Unsupported,
    Skipped,
}

impl Outcome {
    pub fn seconds(self) -> Option<f64> {
        match self {
            Outcome::Measured { seconds, .. } => Some(seconds),
            _ => None,
        }
    }

    pub fn bytes(self) -> Option<u64> {
        match self {
            Outcome::Measured { bytes, .. } => Some(bytes),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Outcome::Measured { seconds, .. } => f.write_str(&crate::table::time(*seconds)),
            Outcome::TimedOut(limit) => write!(f, "over {:.1} s", limit.as_secs_f64()),
            Outcome::WrongAnswer => f.write_str("wrong answer"),
            Outcome::Failed => f.write_str("failed"),
            Outcome::NotInstalled => f.write_str("not installed"),
            Outcome::Unsupported => f.write_str("cannot run it"),
            Outcome::Skipped => f.write_str("skipped"),
        }
    }
}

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

    /// Counts a failure or a wrong answer against Andor.
    fn own(&self, outcome: Outcome) -> Outcome {
        if matches!(outcome, Outcome::Failed | Outcome::WrongAnswer) {
            self.faults.set(self.faults.get() + 1);
        }
        outcome
    }

    /// The best of several runs of `command`, whose output must pass `is_right`.
    fn time(
        &self,
        command: &mut Command,
        input: &str,
        limit: Duration,
        is_right: impl Fn(&str) -> bool,
    ) -> Outcome {
        let (mut best, mut bytes, mut runs) = (Duration::MAX, 0, 0);
        while runs < self.runs || (best.saturating_mul(runs) < BRIEF && runs < BRIEF_RUNS) {
            let Ok(run) = process::measure(command, input.as_bytes(), limit) else { return Outcome::Failed };
            match run.status {
                Status::Exited(0) if is_right(&run.stdout) => {}
                Status::Exited(0) => return complain(command, &run, Outcome::WrongAnswer),
                Status::TimedOut => return Outcome::TimedOut(limit),
                _ => return complain(command, &run, Outcome::Failed),
            }
            (best, bytes, runs) = (best.min(run.elapsed), bytes.max(run.peak_memory), runs + 1);
        }
        Outcome::Measured { seconds: best.as_secs_f64(), bytes }
    }

    fn time_job(&self, command: &mut Command, job: &Job) -> Outcome {
        self.time(command, "", job.limit, |output| answers(output).eq(answers(&job.expected)))
    }

    fn andor_command(&self, verb: &str, job: &Job, strategy: &str) -> Command {
        let mut command = Command::new(&self.andor);
        command.arg(verb).arg(&job.source).args(["-g", &job.goal, "--strategy", strategy]);
        command
    }

    fn build_command(&self, job: &Job, strategy: &str) -> Command {
        let mut command = self.andor_command("build", job, strategy);
        command.arg("-o").arg(self.scratch(ANDOR_EXECUTABLE));
        command
    }

    /// Times Andor's executable.
    pub fn andor(&self, job: &Job, strategy: &str) -> Outcome {
        self.own(match output_of(&mut self.build_command(job, strategy)) {
            Some(_) => self.time_job(&mut Command::new(self.scratch(ANDOR_EXECUTABLE)), job),
            None => Outcome::Failed,
        })
    }

    /// Times `andor build` itself.
    pub fn andor_build(&self, job: &Job) -> Outcome {
        self.own(self.time(&mut self.build_command(job, "auto"), "", PATIENCE, |_| true))
    }

    pub fn andor_run(&self, job: &Job) -> Outcome {
        self.own(self.time_job(&mut self.andor_command("run", job, "auto"), job))
    }

    /// Times the goal as a query at the prompt, which prints its own answer after the program's output.
    pub fn andor_prompt(&self, job: &Job) -> Outcome {
        let query = format!("once(({})).\n", job.goal);
        let is_right = |output: &str| output.contains(&job.expected);
        self.own(self.time(Command::new(&self.andor).arg(&job.source), &query, job.limit, is_right))
    }

    /// The splits that `goal` takes to its first answer.
    pub fn splits(&self, job: &Job, goal: &str, strategy: &str) -> Option<u64> {
        let goal =
            format!("statistics(splits, S0), {goal}, statistics(splits, S1), S is S1 - S0, nl, write(S)");
        let mut command = self.andor_command("run", &Job { goal, ..job.clone() }, strategy);
        let run = process::measure(&mut command, b"", job.limit).ok()?;
        run.stdout.lines().last()?.parse().ok().filter(|_| run.status == Status::Exited(0))
    }

    fn gplc_command(&self, job: &Job) -> Option<Command> {
        let start = self.scratch("start.pl");
        std::fs::write(&start, format!(":- initialization(({})).\n", job.goal)).ok()?;
        let mut command = Command::new("gplc");
        command.args(["--no-top-level", "-o"]).arg(self.scratch(GPLC_EXECUTABLE)).arg(&job.source).arg(start);
        command.current_dir(job.directory());
        Some(command)
    }

    fn gplc_executable(&self, job: &Job) -> Option<Command> {
        output_of(&mut self.gplc_command(job)?)?;
        Some(Command::new(self.scratch(GPLC_EXECUTABLE)))
    }

    /// Times gplc's executable, with room enough for any benchmark.
    pub fn gplc(&self, job: &Job) -> Outcome {
        self.gplc_with(job, &GNU_LIMITS)
    }

    pub fn gplc_with(&self, job: &Job, environment: &[(&str, &str)]) -> Outcome {
        self.without_gplc.unwrap_or_else(|| match self.gplc_executable(job) {
            Some(mut command) => self.time_job(command.envs(environment.iter().copied()), job),
            None => Outcome::Failed,
        })
    }

    /// Times gplc itself.
    pub fn gplc_build(&self, job: &Job) -> Outcome {
        self.without_gplc.unwrap_or_else(|| match self.gplc_command(job) {
            Some(mut command) => self.time(&mut command, "", PATIENCE, |_| true),
            None => Outcome::Failed,
        })
    }

    /// What gplc's executable prints.
    pub fn gplc_output(&self, job: &Job) -> Option<String> {
        output_of(self.gplc_executable(job)?.envs(GNU_LIMITS))
    }

    pub fn swipl(&self, job: &Job) -> Outcome {
        self.without_swipl.unwrap_or_else(|| {
            let mut command = Command::new("swipl");
            command.args(["-O", "-f", "none", "-g", &job.goal, "-t", "halt"]).arg(&job.source);
            self.time_job(&mut command, job)
        })
    }
}

/// Where each compiler's latest executable is, within the scratch directory.
pub const ANDOR_EXECUTABLE: &str = "by-andor";
pub const GPLC_EXECUTABLE: &str = "by-gplc";

/// The standard output of a command, if it succeeds.
pub fn output_of(command: &mut Command) -> Option<String> {
    let run = process::measure(command, b"", PATIENCE).ok()?;
    if run.status != Status::Exited(0) {
        complain(command, &run, Outcome::Failed);
        return None;
    }
    Some(run.stdout)
}

fn complain(command: &Command, run: &Finished, outcome: Outcome) -> Outcome {
    eprintln!("{outcome} ({:?}): {command:?}", run.status);
    for line in run.stdout.lines().take(5).chain(run.stderr.lines().take(5)) {
        eprintln!("    {line:.200}");
    }
    outcome
}
