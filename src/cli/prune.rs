//! `cutset prune`: the pruning process on an execution graph, a vector-clock log or a trace of events.

use super::Failure;
use super::interrupts::SYSTEM;
use super::loading::seconds;
use super::oracle_command::OracleCommand;
use super::pictures::Pictures;
use crate::cli::console::{Console, print_json};
use crate::graph::{CutSet, Edge};
use crate::graph_files::{
    Assertion, InteractiveOracle, Invariant, LabelledRun, PruningRecord, RUN, Specification,
};
use crate::prune::{Anomaly, strategy};
use crate::report::picture::{self, page::SourceFile};
use crate::syntax::{DEFAULT_MAX_FILE_SIZE, read_file};
use crate::system::Progress;
use clap::builder::PossibleValuesParser;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Args {
    /// An execution graph in JSON, a log with vector clocks, or a trace in the Trace Event Format
    #[arg(value_name = "GRAPH")]
    file: PathBuf,
    /// Start from this edge: its value is wrong, or it led to something that should not have run
    #[arg(long, value_name = "EDGE")]
    anomaly: Option<String>,
    /// Start from the state just after these vertices and their ancestors, which violates an assertion
    #[arg(long, value_name = "V,V...", value_delimiter = ',', conflicts_with = "anomaly")]
    violated_after: Vec<String>,
    /// Let this program answer. It reads a state a line, and replies {"wrong": [EDGE...]}, {"violated": true} or {}
    #[arg(long, value_name = "COMMAND")]
    oracle: Option<String>,
    /// Let invariant/0 in this Prolog file answer. It reads the state with value(Process, Name, Value). For a trace, the file defines violation(Events)
    #[arg(long, value_name = "F", conflicts_with_all = ["oracle", "anomaly"])]
    spec: Option<PathBuf>,
    /// How to choose the next state. All but halving are made for trees [default: halving; auto for a trace]
    #[arg(long, value_name = "S",
          value_parser = PossibleValuesParser::new(["halving"].iter().chain(strategy::NAMES)))]
    strategy: Option<String>,
    /// How long the oracle or the invariant may take over one state
    #[arg(long, value_name = "N", default_value = "10", value_parser = seconds)]
    max_seconds: Duration,
    /// How many states to search for an anomaly, when none is given
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    max_states: usize,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pictures: Pictures,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let open = |file: &PathBuf| Specification {
        system: SYSTEM.clone(),
        path: file.into(),
        timeout: args.max_seconds,
        colour: Console::Err.has_colour(),
        warn: |text| Console::Err.line(text),
    };
    let spec = args.spec.as_ref().map(open);
    let trace = LabelledRun::load(&**SYSTEM, &args.file, spec.as_ref(), |text| Console::Err.warning(text))?;
    let strategy_name =
        args.strategy.as_deref().unwrap_or(if trace.is_call_tree() { "auto" } else { "halving" });
    args.pictures.check([&args.file].into_iter().chain(&args.spec).map(PathBuf::as_path))?;
    let anomaly = anomaly(args, &trace)?;
    let mut strategy = strategy::by_name(strategy_name).ok_or(Failure("no such strategy".into()))?;
    let (record, steps) = if let Some(spec) = spec.as_ref().filter(|_| trace.is_call_tree()) {
        (PruningRecord::of_events(&trace, spec)?, String::new())
    } else if let Some(mut assertion) = assertion(args, spec.as_ref(), &trace)? {
        let progress = Progress::new(&SYSTEM, "Looking for an anomaly");
        let record = PruningRecord::by_assertion(
            &trace,
            anomaly,
            &mut *strategy,
            &mut *assertion,
            args.max_states,
            progress,
        )?;
        let steps = record.steps();
        (record, steps)
    } else {
        let anomaly = anomaly.ok_or_else(|| missing_anomaly_error(&trace))?;
        let mut input = std::io::stdin().lock();
        let mut prompts: Box<dyn Write> =
            if args.json { Box::new(std::io::stderr()) } else { Box::new(std::io::stdout()) };
        let echo = !input.is_terminal();
        let mut person = InteractiveOracle { run: &trace, input: &mut input, output: &mut prompts, echo };
        (PruningRecord::by_person(&trace, &anomaly, &mut *strategy, &mut person), String::new())
    };
    if args.json {
        print_json(&record.to_json());
    } else {
        Console::Out.write(&format!("{steps}\n{}", record.verdict()));
    }
    if args.pictures.are_wanted() {
        let answerer = match (&args.oracle, &args.spec) {
            (Some(_), _) => "the oracle",
            (_, Some(_)) => "the invariant",
            (None, None) => "the person",
        };
        let name = args.file.file_name().unwrap_or_default().to_string_lossy();
        let spec = args.spec.as_ref().and_then(|file| {
            Some((
                format!("The assertion, in {}", file.display()),
                read_file(&**SYSTEM, file, DEFAULT_MAX_FILE_SIZE).ok()?.text,
            ))
        });
        let assertion =
            spec.or(args.oracle.clone().map(|command| ("The command that judges".into(), command)));
        let assertion = assertion.as_ref().map(|(name, text)| SourceFile { name, text });
        let presentation = picture::graph_file::presentation(
            &record,
            (&name, strategy_name, answerer),
            assertion,
            args.pictures.need_playable_page(),
        );
        args.pictures.write(&presentation, Console::for_people(args.json))?;
    }
    Ok(ExitCode::from(if record.inconclusive.is_some() { 3 } else { 0 }))
}

fn assertion<'t>(
    args: &Args,
    spec: Option<&'t Specification>,
    trace: &'t LabelledRun,
) -> Result<Option<Box<dyn Assertion + 't>>, Failure> {
    Ok(match (&args.oracle, spec) {
        (Some(command), _) => Some(Box::new(OracleCommand::start(command, args.max_seconds)?)),
        (_, Some(spec)) => Some(Box::new(Invariant::load(spec, trace)?)),
        (None, None) => None,
    })
}

fn anomaly(args: &Args, trace: &LabelledRun) -> Result<Option<Anomaly>, Failure> {
    let file = args.file.display();
    let absent = |flag: &str, what: &str, id: &str| Failure(format!("{flag}: {file} has no {what} `{id}`"));
    if let Some(id) = &args.anomaly {
        if trace.is_log {
            return Err(Failure(format!(
                "--anomaly: {file} is a log, which does not say what each event read. Use --violated-after"
            )));
        }
        return Ok(Some(Anomaly::Local(trace.find_edge(id).ok_or_else(|| absent("--anomaly", "edge", id))?)));
    }
    if trace.is_call_tree() && !args.violated_after.is_empty() {
        return Err(Failure(format!("--violated-after: {file} is a trace, which has no states. Use --spec")));
    }
    let find = |id: &String| trace.find_vertex(id).ok_or_else(|| absent("--violated-after", "vertex", id));
    let vertices = args.violated_after.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    if vertices.is_empty() {
        return Ok(trace.is_call_tree().then(|| trace.find_edge(RUN)).flatten().map(Anomaly::Local));
    }
    // Naming the end vertex means the state just before it, since no edge follows the end.
    let graph = &trace.graph;
    let before_the_end =
        vertices.iter().flat_map(|&vertex| graph.inputs(vertex)).map(|edge| graph.source(edge));
    let others = vertices.iter().copied().filter(|&vertex| !trace.is_end(vertex));
    Ok(Some(Anomaly::Global(CutSet::after(graph, before_the_end.chain(others)))))
}

fn missing_anomaly_error(trace: &LabelledRun) -> Failure {
    let graph = &trace.graph;
    let last: Vec<Edge> = graph.edges().filter(|&edge| trace.is_end(graph.target(edge))).take(10).collect();
    let mut message = "say what is amiss with --anomaly EDGE or --violated-after VERTEX".to_owned();
    if trace.is_log {
        message = "say where the state is amiss with --violated-after, such as `--violated-after end`".into();
    } else if !last.is_empty() {
        message +=
            &format!("\nAmong the edges at the end of the run:\n  {}", trace.show_edges(&last).join("\n  "));
    }
    Failure(message)
}
