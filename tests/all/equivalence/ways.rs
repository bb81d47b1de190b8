//! The ways to run a file of generated programs.

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::support::{ANDOR, Finished, Sandbox, Status, finish};

#[derive(Clone, Copy)]
pub struct Way {
    pub name: &'static str,
    /// `run` or `build` and their options, or the command line of another Prolog.
    command: &'static str,
    /// An environment variable that is set to 1.
    switch: Option<&'static str>,
}

const fn way(name: &'static str, command: &'static str, switch: Option<&'static str>) -> Way {
    Way { name, command, switch }
}

const COLLECT: Option<&str> = Some("ANDOR_COLLECT_ALWAYS");
const EAGER: Option<&str> = Some("ANDOR_EAGER_TRIALS");

/// Depth-first search in the interpreter, which the others must agree with.
pub const REFERENCE: Way = way("prolog-dynamic", "run --strategy prolog --all-dynamic", None);

pub const SWIPL: Way = way("swipl", "swipl -f none --no-packs -q -g main -t halt", None);

pub const EAM: Way = way("eam", "run --strategy eam", None);

#[allow(dead_code)]
pub const WITHOUT_FENCES: Way =
    way("eam-without-fences", "run --strategy eam -g set_prolog_flag('$fences',false),main", None);

pub const ALL: [Way; 10] = [
    way("prolog", "run --strategy prolog", None),
    EAM,
    way("auto", "run", None),
    way("auto-eager", "run", EAGER),
    way("eam-dynamic", "run --strategy eam --all-dynamic", None),
    way("auto-eager-dynamic", "run --all-dynamic", EAGER),
    way("prolog-collecting", "run --strategy prolog", COLLECT),
    way("eam-collecting", "run --strategy eam", COLLECT),
    way("eam-dynamic-collecting", "run --strategy eam --all-dynamic", COLLECT),
    way("auto-built", "build -o program", None),
];

const OUTPUT_LIMIT: u64 = 1 << 26;

impl Way {
    /// Runs `file`. A run that takes more than `seconds` of processor time is taken to hang.
    pub fn run(&self, file: &Path, seconds: u64) -> Finished {
        let sandbox = Sandbox::new();
        let mut command = self.command(file);
        if self.command.starts_with("build") {
            let built = finish(command.current_dir(sandbox.root()));
            if built.status != Status::Exited(0) {
                return built;
            }
            command = Command::new(sandbox.path("program"));
        }
        let limit = move || {
            for (resource, most) in
                [(libc::RLIMIT_CPU, seconds), (libc::RLIMIT_FSIZE, OUTPUT_LIMIT), (libc::RLIMIT_CORE, 0)]
            {
                // SAFETY: the pointer is to a live value.
                unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: most, rlim_max: most }) };
            }
            Ok(())
        };
        // SAFETY: `limit` only makes system calls, which is allowed between fork and exec.
        finish(unsafe { command.pre_exec(limit) })
    }

    fn command(&self, file: &Path) -> Command {
        let mut words = self.command.split(' ').peekable();
        let andor = std::env::var("ANDOR_BINARY").unwrap_or(ANDOR.into());
        let mut command = Command::new(words.next_if_eq(&"swipl").unwrap_or(&andor));
        command.args(words).arg(file).envs(self.switch.map(|name| (name, "1")));
        command
    }

    /// How to run `file` this way from a shell.
    pub fn shell_command(&self, file: &Path) -> String {
        let switch = self.switch.map_or(String::new(), |name| format!("{name}=1 "));
        let program = if self.command.starts_with("swipl") { "" } else { "andor " };
        let then = if self.command.starts_with("build") { " && ./program" } else { "" };
        format!("{switch}{program}{} {}{then}", self.command, file.display())
    }
}
