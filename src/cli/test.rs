//! `cutset test`: runs plunit tests, and with `--debug` goes on to the bug behind a failure.

use super::Failure;
use super::dialogue::Person;
use super::loading::{self, LoadFlags};
use super::oracle_flags::OracleFlags;
use super::pictures::Pictures;
use crate::cli::console::{Console, print_json};
use crate::diagnose::Complaint;
use crate::plunit::{self, TestOutcome, TestSymptom};
use crate::program::{Program, TestUnit};
use crate::report::test_results::{self, Tally};
use crate::report::{json, left_out};
use crate::workbench::{Error, Workbench};
use serde_json::{Map, Value, json};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(clap::Args)]
pub struct Args {
    /// The program and its tests, or folders of tests. A FILE with no tests stands for its .plt too
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Go on to debug the first test that fails, or else the first that leaves a choice point
    #[arg(long)]
    debug: bool,
    /// First find a smaller query that the reference or the assertions reject too
    #[arg(long, requires = "debug")]
    shrink: bool,
    /// Run only this unit; may be given again
    #[arg(long, value_name = "NAME")]
    unit: Vec<String>,
    /// Run only this test, named as TEST or UNIT:TEST, or this unit; may be given again
    #[arg(long = "run", value_name = "NAME")]
    names: Vec<String>,
    /// List the tests that pass, too
    #[arg(long, short)]
    verbose: bool,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "OUT")]
    junit: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    oracles: OracleFlags,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    flags: LoadFlags,
    /// What the program finds in the flag argv, as in `-- --all`
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

/// A test to debug, with its title.
pub type TestToDebug = (String, TestSymptom);

/// How tests are run and shown.
#[derive(Default)]
pub struct TestFlags {
    json: bool,
    verbose: bool,
    /// Look for every choice point if no test fails, and else for none.
    debug: bool,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let settings = args.oracles.settings(&args.flags);
    let (files, typed) = plunit::test_sources(&args.files, &settings.options).map_err(Failure)?;
    let mut program = Program::load_with_typed(&files, typed, &settings.options).map_err(Error::Program)?;
    loading::print_warnings(&program);
    plunit::prepare(&mut program, &args.arguments);
    let units = plunit::select(&program, &args.unit, &args.names).map_err(Failure)?;
    if args.pictures.are_wanted() && !args.debug {
        return Err(Failure("there is a dialogue to show only with --debug".into()));
    }
    args.pictures.check(program.paths().chain(settings.oracle_files.paths()))?;
    args.junit.iter().try_for_each(|path| super::outputs::check("--junit", path, program.paths()))?;
    let muted = Arc::new(AtomicBool::new(false));
    let output = loading::output_unless(muted.clone(), Console::for_people(args.json));
    let mut workbench = loading::start(program, settings, output, None);
    if args.debug {
        workbench.load_oracles()?;
    }

    let flags = TestFlags { json: args.json, verbose: args.verbose, debug: args.debug };
    let (mut object, to_debug) = run_tests(&units, &flags, &mut workbench);
    if let Some((path, results)) = args.junit.as_ref().zip(object["tests"].as_array()) {
        super::outputs::write(path, test_results::junit(results).as_bytes())?;
    }
    if object["tests"] == json!([]) {
        return Err(Failure("no test was run, since no `forall` option gave an instance".into()));
    }
    let has_failure = object["failed"] != 0;
    if let Some(test) = to_debug.filter(|_| args.debug) {
        // Mute the re-runs, since the test has already shown its output.
        muted.store(true, Relaxed);
        let fields = debug(args, &mut workbench, test)?;
        fields.into_iter().for_each(|(name, value)| object[name] = value);
    } else if args.debug && has_failure {
        Console::Err.line("There is nothing to debug: no test got as far as a call that went amiss.");
    }
    if args.json {
        print_json(&object);
    }
    Ok(ExitCode::from(if has_failure && super::debug::is_inconclusive(&workbench) {
        3
    } else {
        u8::from(has_failure)
    }))
}

/// Shows each result as it comes. Returns the results as JSON, and the test to debug first.
pub fn run_tests(
    units: &[TestUnit],
    args: &TestFlags,
    workbench: &mut Workbench,
) -> (Value, Option<TestToDebug>) {
    let (console, program) = (Console::for_people(args.json), workbench.program().clone());
    let (mut tally, mut tests, mut first_failure, mut nondet_tests) =
        (Tally::default(), Vec::new(), None, Vec::new());
    let left_out_clauses = workbench.run_tests(units, |trial| {
        tally.add(&trial);
        let symptom = || trial.symptom().map(|symptom| (test_results::title(&trial, &program), symptom));
        // Scryer may leave no choice point where SWI-Prolog does, but to find that out takes a recording.
        if let TestOutcome::PassedOnce { is_open, .. } = trial.outcome {
            nondet_tests.extend((is_open || args.debug).then(symptom).flatten());
        } else if first_failure.is_none() {
            first_failure = symptom();
        }
        tests.push(test_results::to_json(&trial, &program));
        if let Some(text) =
            test_results::text(&trial, &program, console.palette(), args.verbose).filter(|_| !args.json)
        {
            console.line(&text);
        }
    });
    let wants_choice_points = !args.debug || tally.failed == 0;
    nondet_tests.retain(|(_, symptom)| wants_choice_points && workbench.leaves_choice_point(symptom));
    let titles = Vec::from_iter(nondet_tests.iter().map(|(title, _)| title));
    for title in &titles {
        Console::Err
            .warning(&format!("{title} leaves a choice point. --debug finds it, and `nondet` allows it"));
    }
    if !args.json {
        console.line(&tally.text(console.palette()));
    }
    let Tally { passed, failed, skipped } = tally;
    let object = json!({"schema": 1, "passed": passed, "failed": failed, "skipped": skipped, "tests": tests,
                        "left_out": left_out::json(&left_out_clauses, &program), "open_choices": titles});
    (object, first_failure.or(nondet_tests.into_iter().next()))
}

/// Debugs one test, and returns the fields that the dialogue adds to the JSON.
fn debug(
    args: &Args,
    workbench: &mut Workbench,
    (title, symptom): TestToDebug,
) -> Result<Map<String, Value>, Failure> {
    let mut person = Person::at_terminal(args.json);
    let console = person.console;
    console.line(&format!(
        "\n{}",
        test_results::symptom_text(&title, &symptom, workbench.program(), console.palette())
    ));
    person.has_printed = !args.json;
    let complaint = Complaint::of_test(&symptom.complaint, workbench.settings.has_exact_steps);
    let mut query = workbench.return_to_test(symptom);
    let shrunk_goal = args.shrink.then(|| person.shrink(workbench, &mut query, complaint.kind)).flatten();
    workbench.debug_query(
        query,
        Complaint { answer: complaint.answer.filter(|_| shrunk_goal.is_none()), ..complaint },
    );
    person.debug(workbench, None)?;
    args.pictures.write_dialogue(workbench, &title, console)?;
    let mut fields = match workbench.report().map(|report| json::report(report, workbench.program())) {
        Some(Value::Object(fields)) => fields,
        _ => Map::new(),
    };
    fields.extend([("debugged".into(), title.into()), ("shrunk_goal".into(), shrunk_goal.into())]);
    Ok(fields)
}
