//! `cutset graph`: the tree behind a goal's outcome, or its line graph. Standard output holds the
//! picture and nothing else.

use super::Failure;
use super::loading::{self, LoadFlags};
use crate::cli::console::Console;
use crate::report::picture::View;
use crate::storyboard::{DrawOptions, Format};
use std::path::PathBuf;
use std::process::ExitCode;

const MAX_DRAWN: usize = 200;
const MAX_LISTED: usize = 20_000;

#[derive(clap::Args)]
pub struct Args {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The query, such as "isort([3,2,1], Sorted)". If it fails, raises an error or loops, its calls are drawn
    #[arg(long, short, value_name = "GOAL", allow_hyphen_values = true)]
    goal: String,
    /// What to draw
    #[arg(long, value_enum, default_value = "proof")]
    view: View,
    /// What to write it as. `cutset prune` reads trace-events, and the JSON of the execution view
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Draw the proof of this answer, from 1 [default: the first]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    answer: Option<u32>,
    /// Go past all the answers, and draw the calls that were made
    #[arg(long, conflicts_with = "answer")]
    calls: bool,
    /// Collapse parts of a larger tree; as JSON or trace events, refuse it [default: 200; 20000 for those]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_nodes: Option<u32>,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let settings = args.flags.settings();
    let (output, input) = (loading::output_to(Console::Err), loading::standard_input());
    let mut workbench = loading::start(settings.load(&args.files)?, settings, output, input);
    let query = workbench.read_query(&args.goal)?;
    let (outcome, remark) =
        workbench.run_to_outcome(&query, (!args.calls).then(|| args.answer.unwrap_or(1) as usize))?;
    remark.inspect(|remark| Console::Err.line(remark));
    let format = if args.json { Format::Json } else { args.format };
    let usual = if format.has_all_nodes() { MAX_LISTED } else { MAX_DRAWN };
    let max_nodes = args.max_nodes.map_or(usual, |most| most as usize);
    let drawn = workbench.draw_outcome(&outcome, DrawOptions { view: args.view, format, max_nodes })?;
    Console::Out.line(drawn.trim_end());
    Ok(ExitCode::SUCCESS)
}

/// What `:tree ARGUMENT` draws, and of which outcome, as `:debug` names them.
pub fn at_top_level(argument: &str) -> Result<(DrawOptions, &str), Failure> {
    let (view, which) = argument
        .strip_prefix("execution")
        .map_or((View::Proof, argument), |rest| (View::Execution, rest.trim()));
    if !matches!(which, "" | "missing") && which.parse::<usize>().is_err() {
        return Err(Failure("after :tree, give `execution`, the number of an answer, or nothing".into()));
    }
    Ok((DrawOptions { view, format: Format::Text, max_nodes: MAX_DRAWN }, which))
}
