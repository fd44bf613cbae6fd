//! The commands. They parse arguments and print results, and hold no logic of their own.

mod batch;
mod check;
mod compare;
mod console;
mod debug;
mod dialogue;
mod explain;
mod fix;
mod graph;
mod interrupts;
mod lint;
mod loading;
mod lsp;
mod oracle_command;
mod oracle_flags;
mod outputs;
mod pictures;
mod prune;
mod run;
mod serve;
mod study;
mod test;
mod toplevel;
mod values;
mod write_tests;

use crate::cli::console::Console;
use clap::{Parser, Subcommand};
use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

/// An algorithmic debugger for Prolog: it asks a few yes/no questions, and names the faulty clause.
#[derive(Parser)]
#[command(name = "cutset", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    toplevel: toplevel::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Find the clause that is to blame for a wrong or missing answer, an error, a loop, wrong output and more
    Debug(debug::Args),
    /// Debug in a browser; with no file, try the lessons
    Serve(serve::Args),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp(lsp::Args),
    /// Find the smallest change that makes a program pass its tests, or agree with a reference
    Fix(fix::Args),
    /// Find the mistakes that the text of a program shows, without running it
    Lint(lint::Args),
    /// Show a kind of mistake that `debug` or `lint` names, with a worked example
    Explain(explain::Args),
    /// Print the answers of a goal
    Run(run::Args),
    /// Run plunit tests
    Test(test::Args),
    /// Mark and diagnose a class's programs against a reference or tests, with no questions
    Check(check::Args),
    /// Print the answers that --remember has kept as plunit tests
    WriteTests(write_tests::Args),
    /// Count the questions that each strategy asks about one bug
    Compare(compare::Args),
    /// Plant faults in a correct program, and count the questions that each strategy asks
    Study(study::Args),
    /// Draw the proof tree of a goal, or its execution graph
    Graph(graph::Args),
    /// Find the fault in a recorded run of any program: an execution graph, a vector-clock log or a trace
    Prune(prune::Args),
}

/// Bad usage, or input that cannot be loaded: the message is printed, and the exit code is 2.
#[derive(Debug)]
pub struct Failure(pub String);

impl Failure {
    fn cannot_write(path: &Path, cause: impl Display) -> Failure {
        Failure(format!("cannot write {}: {cause}", path.display()))
    }

    fn print(&self) {
        // An excerpt of source comes with its own heading, perhaps in colour.
        if self.0.starts_with("error") || self.0.starts_with('\x1b') {
            Console::Err.line(&self.0);
        } else {
            Console::Err.error(&self.0);
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure(error.to_string())
    }
}

impl From<crate::workbench::Error> for Failure {
    fn from(error: crate::workbench::Error) -> Self {
        Failure(error.render(Console::Err.has_colour()))
    }
}

pub fn main() -> ExitCode {
    crate::system::native::serve_if_worker(crate::workbench::run_worker);
    start_log();
    let cli = Cli::parse();
    // These show progress of their own.
    if !matches!(cli.command, Some(Command::Check(_) | Command::Study(_))) {
        interrupts::show_progress();
    }
    // `run` and the top level may print without end, and stop when their reader does.
    if !matches!(cli.command, None | Some(Command::Run(_))) {
        console::survive_closed_pipe();
    }
    let result: Result<ExitCode, Failure> = match cli.command {
        Some(Command::Debug(args)) => debug::run(&args),
        Some(Command::Serve(args)) => serve::run(&args),
        Some(Command::Lsp(args)) => lsp::run(&args),
        Some(Command::Fix(args)) => fix::run(&args),
        Some(Command::Lint(args)) => lint::run(&args),
        Some(Command::Explain(args)) => Ok(explain::run(&args)),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Test(args)) => test::run(&args),
        Some(Command::WriteTests(args)) => write_tests::run(&args),
        Some(Command::Compare(args)) => compare::run(&args),
        Some(Command::Study(args)) => study::run(&args),
        Some(Command::Graph(args)) => graph::run(&args),
        Some(Command::Prune(args)) => prune::run(&args),
        None => toplevel::run(&cli.toplevel),
    };
    result.unwrap_or_else(|failure| {
        failure.print();
        ExitCode::from(2)
    })
}

/// `CUTSET_LOG=debug` writes each run, and each choice of a question, a cause or a fix, to standard error.
fn start_log() {
    if let Some(level) = std::env::var("CUTSET_LOG").ok().and_then(|name| name.parse::<tracing::Level>().ok())
    {
        tracing_subscriber::fmt().with_max_level(level).with_writer(std::io::stderr).init();
    }
}
