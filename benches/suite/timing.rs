//! Timing a command, and checking what it prints.

use std::fmt;
use std::process::Command;
use std::time::Duration;

use crate::process::{self, Finished, Status};

/// A brief run is noisy, so runs are repeated until they have taken this long together.
const BRIEF: Duration = Duration::from_millis(250);
const BRIEF_RUNS: u32 = 20;
/// No more runs are started once they have taken this long.
const LONG: Duration = Duration::from_secs(8);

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

struct Contest {
    command: Command,
    input: String,
    limit: Duration,
    is_right: Box<dyn Fn(&str) -> bool>,
}

/// A command to be timed, and its best run so far.
pub struct Entry {
    /// `None` once there is nothing more to learn from running it.
    contest: Option<Contest>,
    pub outcome: Outcome,
    runs: u32,
    is_andor: bool,
}

impl Entry {
    pub fn new(command: Command, limit: Duration, is_right: impl Fn(&str) -> bool + 'static) -> Entry {
        let contest = Contest { command, input: String::new(), limit, is_right: Box::new(is_right) };
        Entry { contest: Some(contest), ..Entry::absent(Outcome::Skipped) }
    }

    pub fn absent(outcome: Outcome) -> Entry {
        Entry { contest: None, outcome, runs: 0, is_andor: false }
    }

    pub fn with_input(self, input: String) -> Entry {
        Entry { contest: self.contest.map(|contest| Contest { input, ..contest }), ..self }
    }

    /// A failure or a wrong answer of such an entry makes the suite fail.
    pub fn of_andor(self) -> Entry {
        Entry { is_andor: true, ..self }
    }

    pub fn is_andor_fault(&self) -> bool {
        self.is_andor && matches!(self.outcome, Outcome::Failed | Outcome::WrongAnswer)
    }

    /// The size of the program that it runs.
    pub fn size(&self) -> Option<u64> {
        std::fs::metadata(self.contest.as_ref()?.command.get_program()).ok().map(|file| file.len())
    }

    /// Runs the command once, unless it has had enough runs. Returns whether it did.
    pub fn take_turn(&mut self, wanted: u32) -> bool {
        let best = self.outcome.seconds().unwrap_or(f64::MAX);
        let spent = best * f64::from(self.runs);
        let is_due = (self.runs < wanted && spent < LONG.as_secs_f64())
            || (self.runs < BRIEF_RUNS && spent < BRIEF.as_secs_f64());
        let Some(Contest { command, input, limit, is_right }) = self.contest.as_mut().filter(|_| is_due)
        else {
            return false;
        };
        self.runs += 1;
        self.outcome = match process::measure(command, input.as_bytes(), *limit) {
            Ok(run) => match run.status {
                Status::Exited(0) if is_right(&run.stdout) => Outcome::Measured {
                    seconds: best.min(run.elapsed.as_secs_f64()),
                    bytes: run.peak_memory.max(self.outcome.bytes().unwrap_or(0)),
                },
                Status::Exited(0) => complain(command, &run, Outcome::WrongAnswer),
                Status::TimedOut if self.runs > 1 => self.outcome,
                Status::TimedOut => Outcome::TimedOut(*limit),
                _ => complain(command, &run, Outcome::Failed),
            },
            Err(_) => Outcome::Failed,
        };
        self.contest.take_if(|_| self.outcome.seconds().is_none());
        true
    }
}

pub fn complain(command: &Command, run: &Finished, outcome: Outcome) -> Outcome {
    eprintln!("{outcome} ({:?}): {command:?}", run.status);
    for line in run.stdout.lines().take(5).chain(run.stderr.lines().take(5)) {
        eprintln!("    {line:.200}");
    }
    outcome
}
