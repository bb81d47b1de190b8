//! The command line.

use andor_runtime::flags;
use andor_runtime::start::Launch;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  andor run queens.pl                             Compile in memory and run main/0
  andor build queens.pl -o queens                 Make a standalone executable
  andor queens.pl                                 Load a program and ask queries at the prompt
  andor check --pruning queens.pl                 See what stops a search from being pruned
  andor explain queens.pl -g 'queens(4, Rows)'    Draw a search, step by step

Exit status:
  0 the goal succeeded, 1 it failed, 2 an uncaught error or a program that does not compile, N halt(N)";

const RUN_EXAMPLES: &str = "\
The program runs its initialization goals, then GOAL. With neither, it runs main/0.

Examples:
  andor run queens.pl
  andor run queens.pl -g 'queens(8, Rows), print(Rows), nl' --stats
  andor run words.pl -- input.txt         Pass arguments in the flag argv";

const BUILD_EXAMPLES: &str = "\
Building never runs the program. It needs `cc` to link; the executable needs only the C library.

Examples:
  andor build queens.pl                   Write ./queens
  andor build main.pl parser.pl -o tool -g start
  andor build queens.pl --emit asm        Print the machine code";

const CHECK_EXAMPLES: &str = "\
Examples:
  andor check main.pl parser.pl
  andor check --pruning queens.pl";

const EXPLAIN_EXAMPLES: &str = "\
The goal runs twice, the second time depth first. Its output goes to the page; any other effect happens both times.

Examples:
  andor explain queens.pl -g 'queens(4, Rows)' -o queens.html";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  andor completions bash > ~/.local/share/bash-completion/completions/andor
  andor completions fish > ~/.config/fish/completions/andor.fish";

/// A Prolog compiler that emits native code, and does determinate work first and choices last.
///
/// With no command, it loads the files and opens the prompt.
#[derive(Parser)]
#[command(name = "andor", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Source files to load before the prompt opens
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    /// Arguments for the program, in the flag argv
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<std::ffi::OsString>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program in memory and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Compile a program to a standalone executable
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Report a program's errors and warnings without running it
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Write a page that draws the and-or tree and steps through a run
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(Explain),
    /// Print a shell's completion script
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub reports: Reports,
    /// Arguments for the program, in the flag argv
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<std::ffi::OsString>,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub program: Program,
    /// The file to write [default: the first file's name without its extension]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Stop at this form of the program; a listing goes to standard output unless -o is given
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Emit>,
    #[command(flatten)]
    pub reports: Reports,
}

/// What a run says of itself.
#[derive(Args)]
pub struct Reports {
    /// When the program ends, print the engine's counters on standard error
    #[arg(long)]
    pub stats: bool,
    /// As the program runs, print each rule of the model and its goal on standard error
    #[arg(long)]
    pub trace: bool,
}

impl Reports {
    pub fn launch(&self) -> Launch {
        Launch { stats: self.stats, trace: self.trace }
    }
}

#[derive(Args)]
pub struct Check {
    /// Source files, loaded in this order
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Say which predicates are pure, sensitive or effects, and what stops a search from being pruned
    #[arg(long)]
    pub pruning: bool,
    /// Whose habits win where Prolog systems differ
    #[arg(long, default_value = "iso")]
    pub dialect: Dialect,
}

#[derive(Args)]
#[command(mut_arg("strategy", |strategy| strategy.default_value("eam")))]
pub struct Explain {
    /// Source files, loaded in this order
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The goal to run to its first answer
    #[arg(short, long, default_value = "main", allow_hyphen_values = true)]
    pub goal: String,
    /// The page to write [default: the first file's name, with .html]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The most steps that the page holds
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=50_000))]
    pub steps: u32,
    /// Stop each of the two runs after this long
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    pub time_limit: Duration,
    #[command(flatten)]
    pub settings: Settings,
}

/// A program and its entry point.
#[derive(Args)]
pub struct Program {
    /// Source files, loaded in this order
    #[arg(value_name = "FILE", required_unless_present = "goal", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The goal to run, after the initialization goals
    #[arg(short, long, allow_hyphen_values = true)]
    pub goal: Option<String>,
    #[command(flatten)]
    pub settings: Settings,
}

/// How a machine is set up before it loads anything.
#[derive(Args, Default)]
pub struct Settings {
    /// Which choices are delayed
    #[arg(long, default_value = "auto")]
    pub strategy: Strategy,
    /// Whose habits win where Prolog systems differ
    #[arg(long, default_value = "iso")]
    pub dialect: Dialect,
    /// The most memory that the program may use, such as 500M or 8G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory_limit: Option<usize>,
    /// Keep every predicate as dynamic clauses, to test that they mean what compiled ones do
    #[arg(long, hide = true)]
    pub all_dynamic: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Strategy {
    /// Delay a choice where that pays
    #[default]
    Auto,
    /// Delay every pure choice
    Eam,
    /// Delay nothing: depth-first search, exactly as ISO Prolog
    Prolog,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Dialect {
    /// Double quotes mean a list of codes
    #[default]
    Iso,
    /// Double quotes mean a string, as in SWI-Prolog
    Swi,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Emit {
    /// Andor's intermediate form
    Ir,
    /// Cranelift's intermediate form
    Clif,
    /// Machine code, as text
    Asm,
    /// The object file, not linked
    Obj,
}

impl Settings {
    pub fn apply(&self, flags: &mut flags::Flags) {
        flags.strategy = match self.strategy {
            Strategy::Auto => flags::Strategy::Auto,
            Strategy::Eam => flags::Strategy::Eam,
            Strategy::Prolog => flags::Strategy::Prolog,
        };
        if let Dialect::Swi = self.dialect {
            (flags.dialect, flags.double_quotes) = (flags::Dialect::Swi, flags::DoubleQuotes::String);
        }
        flags.memory_limit = self.memory_limit.unwrap_or(flags.memory_limit);
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.filter(|limit| !limit.is_zero()).ok_or("expected a positive number of seconds, such as 30 or 0.5")
}

/// Reads a number of bytes, with an optional K, M or G in powers of 1024.
fn parse_size(text: &str) -> Result<usize, String> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    let Some(shift) = shift.filter(|_| !digits.is_empty()) else {
        return Err("expected a whole number with an optional K, M or G, such as 500M".into());
    };
    match digits.parse::<usize>().ok().and_then(|count| count.checked_mul(1 << shift)) {
        Some(..0x10_0000) => Err("the limit must be at least 1M".into()),
        Some(bytes) if bytes <= 1 << 50 => Ok(bytes),
        _ => Err("that is more memory than a process can address".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_declaration_is_consistent() {
        <CommandLine as clap::CommandFactory>::command().debug_assert();
    }

    #[test]
    fn sizes_have_binary_units() {
        assert_eq!(parse_size("2048k"), Ok(2 << 20));
        assert_eq!(parse_size("500M"), Ok(500 << 20));
        assert_eq!(parse_size("8GB"), Ok(8 << 30));
        assert_eq!(parse_size("1048576"), Ok(1 << 20));
        for bad in ["", "M", "1.5G", "-1", "500", "12X", "99999999999999999999G"] {
            assert!(parse_size(bad).is_err(), "{bad}");
        }
    }
}
