//! What the tests share: running `andor` and the executables that it builds.

mod browser;
mod process;
mod terminal;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

pub use browser::Browser;
pub use process::{Finished, Status, installed};
pub use terminal::Terminal;

pub const ANDOR: &str = env!("CARGO_BIN_EXE_andor");
pub const STRATEGIES: [&str; 3] = ["auto", "eam", "prolog"];

/// Only a hang should reach this, however busy the machine.
const TIME_LIMIT: Duration = Duration::from_secs(180);

/// A path within the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The command `andor ARGUMENTS...`.
pub fn andor(arguments: &[&str]) -> Command {
    let mut command = Command::new(ANDOR);
    command.args(arguments);
    command
}

/// Runs a command to its end, with no input.
#[track_caller]
pub fn finish(command: &mut Command) -> Finished {
    finish_with_input(command, "")
}

#[track_caller]
pub fn finish_with_input(command: &mut Command, input: impl AsRef<[u8]>) -> Finished {
    match process::measure(command, input.as_ref(), TIME_LIMIT) {
        Ok(finished) => finished,
        Err(error) => panic!("cannot run {command:?}: {error}"),
    }
}

impl Finished {
    /// The standard output of a process that must have exited with 0.
    #[track_caller]
    pub fn success(&self) -> &str {
        self.exited(0).stdout.as_str()
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exited(&self, code: i32) -> &Finished {
        assert_eq!(self.status, Status::Exited(code), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }
}

/// A temporary directory, removed when dropped.
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox(tempfile::tempdir().expect("a temporary directory"))
    }
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox::default()
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Writes a file, and the directories above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().expect("a path below the root")).expect("a new directory");
        std::fs::write(&path, contents).expect("a writable file");
        path
    }

    /// The command `andor ARGUMENTS...`, to be run in this directory.
    pub fn andor(&self, arguments: &[&str]) -> Command {
        let mut command = andor(arguments);
        command.current_dir(self.root());
        command
    }

    /// Builds `source`, which must compile, and gives the command that runs the executable here.
    #[track_caller]
    pub fn build(&self, source: &Path, options: &[&str]) -> Command {
        finish(self.andor(&["build", "-o", "program"]).arg(source).args(options)).exited(0);
        let mut command = Command::new(self.path("program"));
        command.current_dir(self.root());
        command
    }
}

/// Runs the text of a program through the JIT.
#[track_caller]
pub fn run(program: impl AsRef<[u8]>, options: &[&str]) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("program.pl", program);
    finish(sandbox.andor(&["run", "program.pl"]).args(options))
}

/// Builds the text of a program, which must compile, and runs the executable.
#[track_caller]
pub fn run_built(program: impl AsRef<[u8]>, options: &[&str]) -> Finished {
    let sandbox = Sandbox::new();
    finish(&mut sandbox.build(&sandbox.write("program.pl", program), options))
}

/// Runs the text of a program through the JIT, and then built.
#[track_caller]
pub fn run_both_ways(program: impl AsRef<[u8]>, options: &[&str]) -> [Finished; 2] {
    [run(&program, options), run_built(&program, options)]
}

/// Applies `work` to every item, on all the processor's cores. The results are in no particular order.
pub fn in_parallel<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let queue = Mutex::new(items.into_iter());
    let next = || queue.lock().expect("no worker panics while it holds the queue").next();
    std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let worker = || std::iter::from_fn(next).map(&work).collect::<Vec<R>>();
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(worker)).collect();
        let results = workers.into_iter().map(|worker| worker.join());
        results.flat_map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    })
}
