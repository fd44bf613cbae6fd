//! `cutset explain`: the page of the manual about one kind of mistake.

use super::console::Console;
use crate::diagnose::Mistake;
use crate::report::lessons::{page, title};
use crate::wording::BOLD;
use clap::ValueEnum;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The name that a diagnosis gave [default: list them all]
    #[arg(value_enum, ignore_case = true, hide_possible_values = true)]
    cause: Option<Mistake>,
}

pub fn run(args: &Args) -> ExitCode {
    let Some(mistake) = args.cause else {
        for &mistake in Mistake::value_variants() {
            Console::Out.line(&format!("{:26}{}", mistake.name(), title(mistake)));
        }
        return ExitCode::SUCCESS;
    };
    let mut is_code = false;
    for line in page(mistake).lines() {
        match line.strip_prefix("# ") {
            _ if line.starts_with("```") => is_code = !is_code,
            _ if is_code => Console::Out.line(format!("    {line}").trim_end()),
            Some(title) => Console::Out.line(&Console::Out.paint(BOLD, title)),
            None => Console::Out.line(line),
        }
    }
    ExitCode::SUCCESS
}
