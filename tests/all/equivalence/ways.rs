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
    /// The environment variables that are set to 1.
    switches: &'static [&'static str],
}

const fn way(name: &'static str, command: &'static str, switches: &'static [&'static str]) -> Way {
    Way { name, command, switches }
}

const COLLECT: &str = "ANDOR_COLLECT_ALWAYS";
const EAGER: &str = "ANDOR_EAGER_TRIALS";
const INTERPRET: &str = "ANDOR_INTERPRET";

/// Depth-first search over dynamic clauses, which the others must agree with.
pub const REFERENCE: Way = way("prolog-dynamic", "run --strategy prolog --all-dynamic", &[]);

pub const SWIPL: Way = way("swipl", "swipl -f none --no-packs -q -g main -t halt", &[]);

pub const EAM: Way = way("eam-interpreted", "run --strategy eam", &[INTERPRET]);
pub const AUTO: Way = way("auto-eager-interpreted", "run", &[EAGER, INTERPRET]);

pub const WITHOUT_FENCES: Way =
    way("without-fences", "run --strategy eam -g set_prolog_flag('$fences',false),main", &[INTERPRET]);

/// Most of a compiled run's time goes on compiling, so these try many more programs.
pub const INTERPRETED: [Way; 2] = [EAM, AUTO];

pub const OTHERS: [Way; 8] = [
    way("prolog", "run --strategy prolog", &[]),
    way("eam", "run --strategy eam", &[]),
    way("auto-built", "build -o program", &[]),
    way("auto-eager", "run", &[EAGER]),
    way("auto-interpreted", "run", &[INTERPRET]),
    way("eam-dynamic", "run --strategy eam --all-dynamic", &[]),
    way("eam-collecting", "run --strategy eam", &[COLLECT]),
    way("prolog-collecting", "run --strategy prolog", &[COLLECT]),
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
        command.args(words).arg(file).envs(self.switches.iter().map(|name| (name, "1")));
        command
    }

    /// How to run `file` this way from a shell.
    pub fn shell_command(&self, file: &Path) -> String {
        let switches: String = self.switches.iter().map(|name| format!("{name}=1 ")).collect();
        let program = if self.command.starts_with("swipl") { "" } else { "andor " };
        let then = if self.command.starts_with("build") { " && ./program" } else { "" };
        format!("{switches}{program}{} {}{then}", self.command, file.display())
    }
}
