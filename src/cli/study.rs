//! `cutset study`: every strategy on faults that are planted in a correct program.

use super::console::{Console, print_json};
use super::loading::{self, Flags};
use super::{Failure, pictures, waiting};
use crate::classroom::Goal;
use crate::prune::strategy;
use crate::report::study as report;
use crate::runtime::attention::is_interrupted;
use crate::study::Study;
use crate::wording::counted;
use clap::builder::PossibleValuesParser;
use indicatif::{ProgressBar, ProgressStyle};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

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
    flags: Flags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let (flags, program) = (&args.flags, args.flags.load(&args.files)?);
    for (flag, path) in [("--csv", &args.csv), ("--plot", &args.plot)] {
        let inputs =
            program.sources.files().map(|file| Path::new(program.sources.path(file))).chain([&*args.goals]);
        path.as_ref().map_or(Ok(()), |path| pictures::check_output(flag, path, inputs))?;
    }
    let mut engine = flags.start(program.clone(), Box::new(|_, _| ()), None);
    let goals = Goal::read_all(&args.goals, &mut engine, flags.load_options()).map_err(loading::refusal)?;
    drop(engine);
    let is_chosen = |name: &&&str| args.strategy.is_empty() || args.strategy.iter().any(|own| own == **name);
    let design = Study {
        program,
        goals: goals.into_iter().map(|goal| (goal.query, goal.expected)).collect(),
        strategies: strategy::NAMES.iter().filter(is_chosen).map(|name| name.to_string()).collect(),
        faults: args.faults.get(),
        seed: args.seed,
        options: flags.load_options(),
        limits: flags.limits(),
        exact_steps: flags.max_steps.is_some(),
    };

    waiting::catch_interrupt_of_all();
    let style =
        ProgressStyle::with_template("Studying {bar:30} {pos}/{len}, {elapsed} (Ctrl-C keeps what is done)")?;
    let bar = ProgressBar::new(design.faults as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_millis(500));
    let jobs = args.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let trials = design.run(jobs, || bar.inc(1));
    bar.finish_and_clear();
    if trials.is_empty() && !is_interrupted() {
        return Err(Failure(format!(
            "no edit of the program changes what a goal of {} gives",
            args.goals.display()
        )));
    } else if trials.len() < design.faults {
        let why = if is_interrupted() { "it was interrupted" } else { "the goals show no more" };
        Console::Err.warning(&format!("the study has only {}, since {why}", counted(trials.len(), "fault")));
    }

    let results = report::json(&design, &trials);
    if args.json {
        print_json(&results);
    } else {
        Console::Out.line(&report::table(&results, Console::Out.palette()));
    }
    let unwritable =
        |path: &Path, cause: String| Failure(format!("cannot write {}: {cause}", path.display()));
    if let Some(path) = &args.csv {
        let file = std::fs::File::create(path).map_err(|error| unwritable(path, error.to_string()))?;
        report::write_csv(&design, &trials, file).map_err(|error| unwritable(path, error.to_string()))?;
    }
    if let Some(path) = &args.plot {
        let plot = report::plot(&design, &trials).map_err(|cause| unwritable(path, cause))?;
        std::fs::write(path, plot).map_err(|error| unwritable(path, error.to_string()))?;
    }
    Ok(if is_interrupted() { ExitCode::from(waiting::INTERRUPTED_STATUS) } else { ExitCode::SUCCESS })
}
