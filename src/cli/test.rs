//! `cutset test`: runs plunit tests, and with `--debug` goes on to the bug behind a failure.

use super::Failure;
use super::advisers::Advisers;
use super::dialogue::{Person, Wish, standard_lines};
use super::loading::{self, Flags};
use super::mending::{self, Mending};
use super::pictures::{self, Pictures};
use crate::cli::console::{Console, print_json};
use crate::diagnose::{Complaint, Conclusion, Report, Session};
use crate::oracle::Oracles;
use crate::plunit::{self, TestSymptom, Verdict};
use crate::program::{Program, TestUnit};
use crate::report::trials::{self, Tally};
use crate::report::{diagnosis, json, left_out};
use crate::runtime::Output;
use crate::runtime::engine::Engine;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(clap::Args)]
pub struct Args {
    /// The program and its tests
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
    /// List the tests that pass, too
    #[arg(long, short)]
    verbose: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    advisers: Advisers,
    #[command(flatten)]
    pictures: Pictures,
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
    if args.pictures.are_wanted() && !args.debug {
        return Err(Failure("there is a dialogue to show only with --debug".into()));
    }
    args.pictures.check(args.files.iter().chain(&args.advisers.reference).map(PathBuf::as_path))?;
    let oracles = args.debug.then(|| args.advisers.oracles(&args.flags)).transpose()?;
    let (console, muted) = (Console::for_people(args.json), Arc::new(AtomicBool::new(false)));
    let mut engine = args.flags.start(program.clone(), output_unless(muted.clone(), console), None);

    let (mut tally, mut tests, mut first) = (Tally::default(), Vec::new(), None);
    let mut open = Vec::new();
    let losses = plunit::run_tests(&mut engine, units, |trial| {
        tally.add(&trial);
        let symptom = || trial.symptom().map(|symptom| (trials::title(&trial, &program), symptom));
        // Scryer may leave none where SWI-Prolog does, but to find that out takes a recording.
        if let Verdict::PassedOnce { is_open, .. } = trial.verdict {
            open.extend((is_open || args.debug).then(symptom).flatten());
        } else if args.debug && first.is_none() {
            first = symptom();
        }
        if args.json {
            tests.push(trials::to_json(&trial, &program));
        } else if let Some(text) = trials::text(&trial, &program, console.palette(), args.verbose) {
            console.line(&text);
        }
    });
    let is_wanted = !args.debug || tally.failed == 0;
    open.retain(|(_, symptom)| is_wanted && symptom.lingers_in_swi(&mut engine));
    for (title, _) in &open {
        Console::Err
            .warning(&format!("{title} leaves a choice point. --debug finds it, and `nondet` allows it"));
    }
    let titles = Vec::from_iter(open.iter().map(|(title, _)| title.clone()));
    let first = first.or(open.into_iter().next().filter(|_| args.debug));
    if !args.json {
        console.line(&tally.text(console.palette()));
    }

    let Tally { passed, failed, skipped } = tally;
    let mut object = json!({"schema": 1, "passed": passed, "failed": failed, "skipped": skipped, "tests": tests,
               "left_out": left_out::json(&losses, &program), "open_choices": titles});
    let mut code = u8::from(failed > 0);
    if let (Some(oracles), Some((title, symptom))) = (oracles, first) {
        // The test has already shown what it writes.
        muted.store(true, Relaxed);
        let (report, shrunk_goal) = debug(args, &mut engine, oracles, &title, symptom)?;
        if failed > 0 && matches!(report.conclusion, Conclusion::Inconclusive { .. }) {
            code = 3;
        }
        if let (Value::Object(all), Value::Object(more)) = (&mut object, json::report(&report, &program)) {
            all.extend(
                more.into_iter()
                    .chain([("debugged".into(), title.into()), ("shrunk_goal".into(), shrunk_goal.into())]),
            );
        }
    } else if args.debug && failed > 0 {
        Console::Err.line("There is nothing to debug: no test got as far as a call that went amiss.");
    }
    if args.json {
        print_json(&object);
    }
    Ok(ExitCode::from(code))
}

fn output_unless(muted: Arc<AtomicBool>, console: Console) -> Output {
    let mut output = loading::output_to(console);
    Box::new(move |channel, text| {
        if !muted.load(Relaxed) {
            output(channel, text);
        }
    })
}

fn debug(
    args: &Args,
    engine: &mut Engine,
    mut oracles: Oracles,
    title: &str,
    symptom: TestSymptom,
) -> Result<(Report, Option<String>), Failure> {
    let (console, program) = (Console::for_people(args.json), engine.program().clone());
    console.line(&format!("\n{}", trials::symptom_text(title, &symptom, &program, console.palette())));
    let complaint = Complaint::of_test(&symptom.amiss, args.flags.max_steps.is_some());
    engine.set_state(symptom.state);
    let shrunk =
        args.shrink.then(|| mending::shrunk(&symptom.query, complaint.kind, engine, &mut oracles, console));
    let (query, shrunk_goal) =
        shrunk.flatten().map_or((symptom.query, None), |(query, text)| (query, Some(text)));
    let complaint = Complaint { answer: complaint.answer.filter(|_| shrunk_goal.is_none()), ..complaint };
    let mut person = Person { console, lines: standard_lines(console), watches: !args.json, spoke: false };
    let strategy = &args.advisers.strategy;
    let mut session = Session::of_query(query, complaint, strategy);
    loop {
        person.converse(&mut session, engine, &mut oracles);
        let mut mending =
            Mending::conclude(&mut session, engine, &mut oracles, "", (&args.advisers, &args.flags));
        if !args.json || matches!(session.report.conclusion, Conclusion::Inconclusive { .. }) {
            console
                .line(&format!("\n{}", diagnosis::conclusion(&session.report, &program, console.palette())));
        }
        if args.json || !person.is_present() {
            break;
        }
        let offer = mending.as_mut().and_then(|mending| mending.offer(&session.report, console, "`fix`"));
        match (person.afterwards(&mut session, engine, &mut oracles, false, offer), mending) {
            (Wish::GoOn, _) => {}
            (Wish::Fix, Some(mut mending)) => break mending.go_through(&mut person, &mut session.report)?,
            _ => break,
        }
    }
    let (mut recorder, report) = (session.recorder(engine), session.report);
    if args.pictures.are_wanted() {
        let showing = crate::storyboard::showing(
            &report,
            recorder.as_mut(),
            &program,
            title,
            strategy,
            args.pictures.are_played(),
        );
        args.pictures.write(&showing.map_err(|ending| pictures::unrecorded(&ending, &program))?, console)?;
    }
    Ok((report, shrunk_goal))
}

/// Having nothing to run is an error, so that a wrong file or name cannot pass for success.
fn chosen_units<'p>(program: &'p Program, names: &[String]) -> Result<Vec<&'p TestUnit>, Failure> {
    if program.units.iter().all(|unit| unit.tests.is_empty()) {
        if program.left_out.iter().flat_map(|lost| &lost.losers).any(|loser| &*loser.name == "test") {
            return Err(Failure("every test has an error, so none is left to run".into()));
        }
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
