//! `cutset lsp`: findings, navigation and the debugger in an editor, by the Language Server Protocol.
//!
//! One thread reads messages, and the server's thread answers them from the text alone. Only a command runs
//! Prolog: as a task, on a thread of its own, with a copy of the open documents.

mod actions;
mod analysis;
mod browsing;
mod diagnostics;
mod documents;
mod event;
mod positions;
mod project;
mod server;
mod task;
mod transport;
mod uris;

use super::Failure;
use super::loading::LoadFlags;
use super::oracle_flags::OracleFlags;
use crate::workbench::Settings;
use event::Event;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc;
use std::thread;

/// For each thread that reads Prolog. Some systems give a new thread far less than a program's first.
const STACK_BYTES: usize = 64 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// The files that load the project, for open files that are not whole programs
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Speak on standard input and output, as it always does
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    oracles: OracleFlags,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let mut settings = Settings { show_warnings: |_| {}, ..args.oracles.settings(&args.flags) };
    settings.options.keep_going = true;
    let main_files = args.files.iter().map(std::path::absolute).collect::<Result<_, _>>()?;
    let (sender, events) = mpsc::channel();
    let from_client = sender.clone();
    thread::spawn(move || {
        transport::read_all(|message| _ = from_client.send(Event::Received(message)));
        _ = from_client.send(Event::InputEnded);
    });
    let serve = move || server::Server::new(settings, main_files, sender).serve(&events);
    let was_shut_down = thread::Builder::new().stack_size(STACK_BYTES).spawn(serve)?.join();
    Ok(if matches!(was_shut_down, Ok(true)) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
