//! `cutset serve`: the debugger in a browser.
//!
//! One thread holds the program and the session, carries out one action at a time, and pins what is to be
//! seen to a `Board`. Another answers requests from that board, so a page can be loaded, or a run
//! stopped, while work goes on.

mod action;
mod board;
mod files;
mod fixing;
mod guard;
mod http;
mod inquiry;
mod lessons;
mod live;
mod race;
mod run;
mod sight;
mod transcript;

use super::advisers::Advisers;
use super::console::Console;
use super::loading::Flags;
use super::{Failure, waiting};
use crate::runtime::attention;
use board::Board;
use live::Live;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

/// How often the files are looked at.
const GLANCE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub struct Args {
    /// The program [default: a choice of lessons]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Listen on this port of 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    advisers: Advisers,
    #[command(flatten)]
    flags: Flags,
}

/// What a page starts with.
pub struct Opening {
    pub files: Vec<PathBuf>,
    /// Clauses that were typed at the top level.
    pub typed: String,
    pub query: String,
    pub advisers: Advisers,
    pub flags: Flags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    waiting::catch_interrupt_of_all();
    let (files, advisers, flags) = (args.files.clone(), args.advisers.clone(), args.flags.clone());
    let opening = Opening { files, typed: String::new(), query: String::new(), advisers, flags };
    serve(opening, args.port.unwrap_or(0), !args.no_open).map(|()| ExitCode::SUCCESS)
}

/// Goes on until Ctrl-C.
pub fn serve(opening: Opening, port: u16, opens_browser: bool) -> Result<(), Failure> {
    waiting::take_press();
    let board = Arc::new(Board::default());
    let mut live = Live::open(opening, board.clone())?;
    live.publish(true);
    let server = http::Server::start(port, board.clone())?;
    Console::Out.line(&server.address);
    Console::Err.line("Open that address in a browser, and keep it to yourself. Ctrl-C stops the server.");
    let _signpost = opens_browser.then(|| server.open_browser());
    while !waiting::take_press() {
        attention::unnoticed(|| match board.next_action(GLANCE) {
            Some(action) => live.act(action),
            None => live.follow_files(),
        });
        while !waiting::is_pressed() && attention::unnoticed(|| live.use_spare_time()) {}
    }
    Ok(())
}
