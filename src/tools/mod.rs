//! The commands of `andor`. They belong to the binary, and are no part of the library.

mod build;
mod calls;
mod check;
mod diagnostics;
mod explain;
mod link;
mod options;
mod output;
mod prompt;
mod pruning;
mod run;
mod script;
mod session;
mod undefined;

use andor_runtime::message::{Level, Message};
use andor_runtime::start;
use clap::{CommandFactory, Parser};
use options::{Command, CommandLine};

/// Why a command ended early.
pub enum Stop {
    Error(Message),
    /// With this status. Whatever there was to say has been said.
    Exit(i32),
}

impl From<Message> for Stop {
    fn from(message: Message) -> Stop {
        Stop::Error(message)
    }
}

/// Runs the command line, and gives the exit status.
pub fn main() -> i32 {
    let line = CommandLine::parse_from(script::expand(std::env::args_os().collect()));
    let result = match &line.command {
        Some(Command::Run(options)) => run::run(options),
        Some(Command::Build(options)) => build::build(options),
        Some(Command::Check(options)) => check::check(options),
        Some(Command::Explain(options)) => explain::explain(options),
        Some(Command::Completions { shell }) => completions(*shell),
        None => prompt::prompt(&line),
    };
    match result {
        Ok(status) | Err(Stop::Exit(status)) => status,
        Err(Stop::Error(message)) => {
            message.print(Level::Error);
            start::ERROR
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<i32, Stop> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "andor", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(0)
}
