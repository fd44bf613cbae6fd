//! The commands. They parse arguments and print results, and hold no logic of their own.

mod prune;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// An algorithmic debugger for Prolog: it asks a few yes/no questions, and names the faulty clause.
#[derive(Parser)]
#[command(name = "cutset", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Find the fault in a recorded run of any program: an execution graph, or a vector-clock log
    Prune(prune::Args),
}

/// Bad usage, or input that cannot be loaded: the message is printed, and the exit code is 2.
#[derive(Debug)]
pub struct Failure(pub String);

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure(error.to_string())
    }
}

pub fn main() -> ExitCode {
    let result: Result<ExitCode, Failure> = match Cli::parse().command {
        Some(Command::Prune(args)) => prune::run(&args),
        None => Err(Failure("give a command".into())),
    };
    result.unwrap_or_else(|Failure(message)| {
        eprintln!("error: {message}");
        ExitCode::from(2)
    })
}
