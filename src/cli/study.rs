//! `cutset study`: every strategy on faults that are planted in a correct program.

use super::console::{Console, print_json};
use super::interrupts::{self, interrupts};
use super::loading::{self, LoadFlags};
use super::{Failure, batch, pictures};
use crate::prune::strategy;
use crate::report::study as report;
use crate::study::Study;
use crate::wording::counted;
use clap::builder::PossibleValuesParser;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cutset study sort.pl --goals goals.pl --faults 50 --csv runs.csv --plot runs.svg"
)]
pub struct Args {
    /// A correct program; the faults are planted in copies of it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The queries to try, each ending in a full stop
    #[arg(long, value_name = "FILE")]
    goals: PathBuf,
    /// How many faults to plant, one at a time
    #[arg(long, value_name = "N", default_value = "100")]
    faults: NonZeroUsize,
    /// The same seed gives the same faults
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run only these [default: all]
    #[arg(long, value_name = "S,...", value_delimiter = ',', value_parser = PossibleValuesParser::new(strategy::NAMES))]
    strategy: Vec<String>,
    /// Write a table with a row for each run
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Write an SVG plot of questions against the size of the tree
    #[arg(long, value_name = "OUT", alias = "svg")]
    plot: Option<PathBuf>,
    /// How many faults to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let settings = args.flags.settings();
    let program = settings.load(&args.files)?;
    for (flag, path) in [("--csv", &args.csv), ("--plot", &args.plot)] {
        let inputs = program.paths().chain([&*args.goals]);
        path.as_ref().map_or(Ok(()), |path| pictures::check_output(flag, path, inputs))?;
    }
    let mut workbench = loading::start(program, settings.clone(), Box::new(|_, _| ()), None);
    let (program, goals) = (workbench.program().clone(), workbench.run_goals(&args.goals)?);
    drop(workbench);
    let is_chosen =
        |name: &&&str| args.strategy.is_empty() || args.strategy.iter().any(|chosen| chosen == **name);
    let study = Study {
        program,
        goals: goals.into_iter().map(|goal| (goal.query, goal.expected)).collect(),
        strategies: strategy::NAMES.iter().filter(is_chosen).map(|name| name.to_string()).collect(),
        faults: args.faults.get(),
        seed: args.seed,
        options: settings.options,
        limits: settings.limits,
        exact_steps: settings.has_exact_steps,
    };

    interrupts::catch_interrupts_of_batch();
    let bar = batch::progress_bar("Studying", study.faults);
    let trials = study.run(batch::thread_count(args.jobs), || bar.inc(1));
    bar.finish_and_clear();
    if trials.is_empty() && !interrupts().is_pending() {
        return Err(Failure(format!(
            "no edit of the program changes what a goal of {} gives",
            args.goals.display()
        )));
    } else if trials.len() < study.faults {
        let why = if interrupts().is_pending() { "it was interrupted" } else { "the goals show no more" };
        Console::Err.warning(&format!("the study has only {}, since {why}", counted(trials.len(), "fault")));
    }

    let results = report::json(&study, &trials);
    if args.json {
        print_json(&results);
    } else {
        Console::Out.line(&report::table(&results, Console::Out.palette()));
    }

    if let Some(path) = &args.csv {
        let file = std::fs::File::create(path).map_err(|error| Failure::cannot_write(path, error))?;
        report::write_csv(&study, &trials, file).map_err(|error| Failure::cannot_write(path, error))?;
    }
    if let Some(path) = &args.plot {
        let plot = report::plot(&study, &trials).map_err(|cause| Failure::cannot_write(path, cause))?;
        std::fs::write(path, plot).map_err(|error| Failure::cannot_write(path, error))?;
    }
    Ok(ExitCode::from(if interrupts().is_pending() { interrupts::INTERRUPTED_STATUS } else { 0 }))
}
