//! Runs three small faulty programs, and writes down each run for `cutset prune`.
//!
//! `cargo run --example record -- branch|deadlock|transfer` prints the file of that name in
//! `examples/graphs`. `cargo run --example record -- oracle` is an oracle for `branch`.

mod branch;
mod deadlock;
mod tracer;
mod transfer;

use std::process::ExitCode;

use serde_json::Value;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    match std::env::args().nth(1).as_deref() {
        Some("branch") => print!("{}", branch::graph()),
        Some("deadlock") => print!("{}", deadlock::graph()),
        Some("transfer") => print!("{}", transfer::log()),
        Some("oracle") => {
            for line in std::io::stdin().lines() {
                println!("{}", branch::judge(&serde_json::from_str::<Value>(&line?)?));
            }
        }
        _ => {
            eprintln!("usage: record branch|deadlock|transfer|oracle");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}
