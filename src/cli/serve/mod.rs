//! `cutset serve`: the debugger in a browser.
//!
//! One thread holds the workbench, carries out one action at a time, and puts what is to be seen in `Shared`.
//! Another answers requests from there, so a page can be loaded, or a run stopped, while work goes on.

mod folders;
mod guard;
mod http;

use super::Failure;
use super::console::Console;
use super::interrupts::{self, interrupts};
use super::loading::LoadFlags;
use super::oracle_flags::OracleFlags;
use crate::page::{Page, PageSetup, Shared, Shelf};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// How often the files are looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub struct Args {
    /// The program, which need not exist yet [default: a choice of lessons]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Listen on this port of 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    oracles: OracleFlags,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    interrupts::catch_interrupts_of_batch();
    let (files, settings) = (args.files.clone(), args.oracles.settings(&args.flags));
    let setup = PageSetup { files, typed: String::new(), query: String::new(), settings };
    serve(setup, args.port.unwrap_or(0), !args.no_open).map(|()| ExitCode::SUCCESS)
}

/// Serves the page until Ctrl-C.
pub fn serve(setup: PageSetup, port: u16, opens_browser: bool) -> Result<(), Failure> {
    interrupts::take_press();
    let has_no_program = setup.files.is_empty() && setup.typed.is_empty();
    if has_no_program && setup.settings.oracle_files.paths().next().is_some() {
        return Err(Failure("name the program too: the lessons are for a person to answer".into()));
    }
    let folders = has_no_program.then(folders::Folders::new).transpose()?;
    let shared = Shared::new(setup.settings.options.system.clone(), None);
    let mut page =
        Page::open(setup, folders.map(|folders| Box::new(folders) as Box<dyn Shelf>), shared.clone())?;
    page.publish(true);
    let server = http::Server::start(port, shared.clone())?;
    Console::Out.line(&server.address);
    Console::Err.line("Open that address in a browser, and keep it to yourself. Ctrl-C stops the server.");
    let _redirect_file = opens_browser.then(|| server.open_browser());
    while !interrupts::take_press() {
        interrupts().in_background(|| match shared.next_action(POLL_INTERVAL) {
            Some(action) => page.act(action),
            None => page.follow_files(),
        });
        while !interrupts::is_pressed() && interrupts().in_background(|| page.work_ahead()) {}
    }
    Ok(())
}
