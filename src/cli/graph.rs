//! `cutset graph`: the tree behind a goal's outcome, or its line graph. Standard output holds the
//! picture and nothing else.

use super::Failure;
use super::loading::{self, Flags};
use crate::cli::console::Console;
use crate::diagnose::{Symptom, SymptomKind, steps_to_allow};
use crate::record::Recorder;
use crate::report::picture::View;
use crate::runtime::engine::{Ending, Engine, Outcome, Query};
use crate::storyboard::{DrawOptions, Format};
use crate::wording::{counted, errors};
use std::path::PathBuf;
use std::process::ExitCode;

const MOST_DRAWN: usize = 200;
const MOST_LISTED: usize = 20_000;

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
    /// Fold a larger tree; as JSON or trace events, refuse it [default: 200; 20000 for those]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_nodes: Option<u32>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let program = args.flags.load(&args.files)?;
    let mut engine = args.flags.start(program, loading::output_to(Console::Err), loading::standard_input());
    let query = super::loading::known_query(&engine, &args.goal)?;
    let symptom = outcome(&mut engine, &query, args)?;
    let format = if args.json { Format::Json } else { args.format };
    let usual = if format.is_whole() { MOST_LISTED } else { MOST_DRAWN };
    let most_nodes = args.max_nodes.map_or(usual, |most| most as usize);
    print(&mut engine, &symptom, DrawOptions { view: args.view, format, most_nodes })?;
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
    Ok((DrawOptions { view, format: Format::Text, most_nodes: MOST_DRAWN }, which))
}

/// Draws an outcome of the engine's last query.
pub fn print(engine: &mut Engine, outcome: &Symptom, drawing: DrawOptions) -> Result<(), Failure> {
    let recorder = &mut Recorder::new(engine, outcome.label.clone()).without_folds();
    let program = recorder.program();
    let unrecorded = |ending| super::pictures::unrecorded(&ending, &program);
    let case = outcome.record(recorder, None).map_err(unrecorded)?;
    let tree = case
        .ok_or(Failure("the run is long, but it ends. Run it again with a higher --max-steps".into()))?
        .tree;
    if drawing.format.is_whole() && tree.nodes.len() > drawing.most_nodes {
        let size = counted(tree.nodes.len(), "node");
        return Err(Failure(format!(
            "the tree has {size}, and JSON is never folded. --max-nodes raises the limit"
        )));
    }
    Console::Out.line(crate::storyboard::draw(recorder, &tree, drawing).map_err(unrecorded)?.trim_end());
    Ok(())
}

/// The answer that was asked for, or else the way the query ends.
fn outcome(engine: &mut Engine, query: &Query, args: &Args) -> Result<Symptom, Failure> {
    let given = engine.limits.steps;
    if args.flags.max_steps.is_none() {
        engine.limits.steps = given.min(steps_to_allow(engine, query, None, None));
    }
    engine.begin(query);
    engine.limits.steps = given;
    let (mut answers, wanted) = (Vec::new(), args.answer.unwrap_or(1) as usize);
    let ending = loop {
        match engine.next() {
            Outcome::Answer { answer, .. } if !args.calls && answers.len() + 1 == wanted => {
                return Symptom::wrong(engine, answers.len(), answer)
                    .ok_or(Failure("the query was lost".into()));
            }
            Outcome::Answer { .. } if args.calls && answers.len() >= engine.limits.answers => {
                break Ending::Stopped;
            }
            Outcome::Answer { answer, .. } => answers.push(answer),
            Outcome::End(ending) => break ending,
        }
    };
    engine.finish();
    let (count, trouble) = (counted(answers.len(), "answer"), errors::ending(&ending, engine.program()));
    let why = trouble.as_ref().map(|trouble| format!(": {trouble}")).unwrap_or_default();
    if wanted > 1 {
        return Err(Failure(format!("--answer {wanted}: the query ends after {count}{why}")));
    }
    let outcome =
        Symptom::ending(engine, answers, &ending).ok_or(Failure(format!("there is no tree to draw{why}")))?;
    Console::Err.line(&match outcome.kind {
        SymptomKind::Missing => format!("% The query has {count}. These are the calls that it made."),
        _ => format!("% The query did not run to its end{why}.\n% These are the calls that were still open."),
    });
    Ok(outcome)
}
