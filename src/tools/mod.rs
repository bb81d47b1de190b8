//! The commands of `andor`. They belong to the binary, and are no part of the library.

mod calls;
mod check;
mod diagnostics;
mod options;
mod run;
mod script;
mod session;
mod undefined;

use andor_runtime::message::{Level, Message};
use andor_runtime::start;
use clap::Parser;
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
        Some(Command::Check(options)) => check::check(options),
        _ => Err(Message::new("expected the command `run` or `check`").into()),
    };
    match result {
        Ok(status) | Err(Stop::Exit(status)) => status,
        Err(Stop::Error(message)) => {
            message.print(Level::Error);
            start::ERROR
        }
    }
}
