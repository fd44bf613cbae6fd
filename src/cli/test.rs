//! `cutset test`: runs plunit tests.

use super::Failure;
use super::loading::{self, Flags};
use crate::plunit;
use crate::program::{Program, TestUnit};
use crate::report::console::{Console, print_json};
use crate::report::trials::{self, Tally};
use serde_json::json;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Args {
    /// The program and its tests
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Run only this unit; may be given again
    #[arg(long, value_name = "NAME")]
    unit: Vec<String>,
    /// List the tests that pass, too
    #[arg(long, short)]
    verbose: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
    /// What the program finds in the flag argv, as in `-- --all`
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let mut program = Arc::unwrap_or_clone(args.flags.load(&args.files)?);
    plunit::prepare(&mut program, &args.arguments);
    let program = Arc::new(program);
    let units = chosen_units(&program, &args.unit)?;
    let console = Console::for_people(args.json);
    let mut engine = args.flags.start(program.clone(), loading::output_to(console), None);

    let (mut tally, mut tests) = (Tally::default(), Vec::new());
    plunit::run_tests(&mut engine, units, |trial| {
        tally.add(&trial);
        if args.json {
            tests.push(trials::to_json(&trial, &program));
        } else if let Some(text) = trials::text(&trial, &program, console, args.verbose) {
            console.line(&text);
        }
    });
    if args.json {
        let Tally { passed, failed, skipped } = tally;
        print_json(
            &json!({"schema": 1, "passed": passed, "failed": failed, "skipped": skipped, "tests": tests}),
        );
    } else {
        console.line(&tally.text(console));
    }
    Ok(ExitCode::from(u8::from(tally.failed > 0)))
}

/// Having nothing to run is an error, so that a wrong file or name cannot pass for success.
fn chosen_units<'p>(program: &'p Program, names: &[String]) -> Result<Vec<&'p TestUnit>, Failure> {
    if program.units.iter().all(|unit| unit.tests.is_empty()) {
        return Err(Failure(
            "these files hold no tests: put them between `:- begin_tests(Name).` and `:- end_tests(Name).`, \
             or name the test file too"
                .into(),
        ));
    }
    let known: Vec<&str> = program.units.iter().map(|unit| &*unit.name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(Failure(format!("there is no test unit {unknown}; the units are {}", known.join(", "))));
    }
    let is_chosen = |unit: &&TestUnit| names.is_empty() || names.iter().any(|name| **name == *unit.name);
    Ok(program.units.iter().filter(is_chosen).collect())
}
