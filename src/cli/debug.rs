//! `cutset debug`: from a goal that misbehaves to the faulty clause.

use super::Failure;
use super::advisers::{self, Advisers};
use super::dialogue::{Person, Wish, standard_lines};
use super::loading::{self, Flags};
use super::mending::{self, Mending};
use super::pictures::{self, Pictures};
use crate::cli::console::{Console, print_json};
use crate::diagnose::{Complaint, Conclusion, Report, Session, SymptomKind};
use crate::program::Program;
use crate::report::{diagnosis, json};
use crate::runtime::Input;
use crate::runtime::engine::{Engine, Query};

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    /// Print the result as one JSON object; questions go to standard error
    #[arg(long)]
    json: bool,
    /// Once a clause is found false, go on to the goal or argument in it that is wrong
    #[arg(long)]
    inside: bool,
    /// Once the bug is found, go on to a fix, and offer to write it
    #[arg(long, conflicts_with_all = ["json", "inside"])]
    fix: bool,
    /// An answer that the query should give, such as "X = [a,b], N = 2", "true" or "false". Repeated, they are all of its answers
    #[arg(long, value_name = "ANSWER", allow_hyphen_values = true, conflicts_with = "shrink")]
    expect: Vec<String>,
    /// First find a smaller query that the reference, the assertions or the tests reject too
    #[arg(long, conflicts_with = "answer")]
    shrink: bool,
    /// What the program reads as its standard input. Piped lines stay the answers to questions
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    advisers: Advisers,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    flags: Flags,
}

/// A goal, and what is amiss with it.
#[derive(clap::Args)]
pub struct Target {
    /// The query that misbehaves, such as "isort([3,2,1], Sorted)"
    #[arg(long, short, value_name = "GOAL", allow_hyphen_values = true)]
    goal: String,
    /// What is amiss [default: its outcomes are judged in turn, until one is rejected]
    #[arg(long, value_enum)]
    symptom: Option<SymptomKind>,
    /// Which answer is wrong, or leaves a choice point, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    answer: Option<u32>,
}

impl Target {
    pub fn complaint(&self, flags: &Flags) -> Result<Complaint, Failure> {
        if self.answer.is_some()
            && self.symptom.is_some_and(|kind| !matches!(kind, SymptomKind::Wrong | SymptomKind::Choicepoint))
        {
            return Err(Failure(
                "--answer names an answer, so it goes only with --symptom wrong or choicepoint".into(),
            ));
        }
        Ok(Complaint {
            kind: self.symptom,
            answer: self.answer.map(|number| number as usize),
            exact_steps: flags.max_steps.is_some(),
            ignores_manner: false,
            output_first: std::io::stdin().is_terminal(),
        })
    }

    pub fn query(&self, engine: &Engine) -> Result<Query, Failure> {
        loading::known_query(engine, &self.goal)
    }
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let (console, complaint) = (Console::for_people(args.json), args.target.complaint(&args.flags)?);
    let program = args.flags.load(&args.files)?;
    let sources = program.sources.files().map(|file| Path::new(program.sources.path(file)));
    args.pictures.check(sources.chain(args.advisers.files()))?;
    // Piped input holds the answers to questions, which the program must not eat.
    let text = args.input.as_deref().map(read_input).transpose()?;
    let input: Input = match &text {
        Some(text) => {
            let mut lines = Vec::from_iter(text.lines().map(String::from)).into_iter();
            Some(Box::new(move || lines.next()))
        }
        None => loading::standard_input().filter(|_| std::io::stdin().is_terminal()),
    };
    let mut engine = args.flags.start(program.clone(), loading::output_to(console), input);
    let query = args.target.query(&engine)?;
    let mut oracles = args.advisers.oracles_for(&program, &args.flags)?;
    oracles.expected = advisers::expected(&query.goal, &args.expect, &program)?;
    oracles.sources.splice(..0, oracles.expected.clone().map(|expected| Box::new(expected) as _));
    if let (Some(reference), Some(text)) = (&mut oracles.reference, &text) {
        reference.feed(text, true);
    }
    let mut person = Person { console, lines: standard_lines(console), watches: !args.json, spoke: false };
    super::waiting::catch_interrupts_of_runs();
    let shrunk =
        args.shrink.then(|| mending::shrunk(&query, complaint.kind, &mut engine, &mut oracles, console));
    let (query, shrunk_goal) = shrunk.flatten().map_or((query, None), |(query, text)| (query, Some(text)));
    let mut session = Session::of_query(query, complaint, &args.advisers.strategy);
    let mut is_starved;
    let goes_inside = loop {
        person.converse(&mut session, &mut engine, &mut oracles);
        is_starved = engine.io().is_starved();
        let mut mending =
            Mending::conclude(&mut session, &mut engine, &mut oracles, "", (&args.advisers, &args.flags));
        let is_asked_for = args.inside && matches!(session.report.conclusion, Conclusion::Bug(_));
        if args.json {
            break is_asked_for;
        }
        present(&session.report, &program, console, person.spoke);
        let wish = match &mut mending {
            _ if is_asked_for => Wish::GoInside,
            Some(_) if args.fix => Wish::Fix,
            mending => {
                let offer = mending
                    .as_mut()
                    .filter(|_| person.is_present())
                    .and_then(|mending| mending.offer(&session.report, console, "`fix`"));
                person.afterwards(&mut session, &mut engine, &mut oracles, true, offer)
            }
        };
        match (wish, mending) {
            (Wish::GoOn, _) => {}
            (Wish::Fix, Some(mut mending)) => {
                break mending.go_through(&mut person, &mut session.report).map(|()| false)?;
            }
            (wish, _) => break wish == Wish::GoInside,
        }
    };

    let (mut recorder, mut report) = (session.recorder(&mut engine), session.report);
    if goes_inside && let Some(recorder) = &mut recorder {
        if args.json {
            console.line(&diagnosis::conclusion(&report, &program, console.palette()));
        }
        report.inside = person.go_inside(&report, recorder);
    }
    if args.input.is_none() && !std::io::stdin().is_terminal() && is_starved {
        Console::Err.warning("the program tried to read, and had no input. --input FILE gives it some");
    }
    if args.json {
        let mut object = json::report(&report, &program);
        object["shrunk_goal"] = shrunk_goal.into();
        print_json(&object);
        if matches!(report.conclusion, Conclusion::Inconclusive { .. }) {
            present(&report, &program, console, person.spoke);
        }
    }
    if args.pictures.are_wanted() {
        let (title, play) = (format!("?- {}", args.target.goal), args.pictures.are_played());
        let showing = crate::storyboard::showing(
            &report,
            recorder.as_mut(),
            &program,
            &title,
            &args.advisers.strategy,
            play,
        );
        args.pictures.write(&showing.map_err(|ending| pictures::unrecorded(&ending, &program))?, console)?;
    }
    Ok(ExitCode::from(if matches!(report.conclusion, Conclusion::Inconclusive { .. }) { 3 } else { 0 }))
}

/// The file of `--input`, with a line feed after each line.
fn read_input(file: &Path) -> Result<String, Failure> {
    let bytes =
        std::fs::read(file).map_err(|error| Failure(format!("cannot read {}: {error}", file.display())))?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.trim_start_matches('\u{feff}').lines().flat_map(|line| [line, "\n"]).collect())
}

/// Prints the end of a dialogue.
pub fn present(report: &Report, program: &Program, console: Console, after_questions: bool) {
    let gap = if after_questions { "\n" } else { "" };
    console.line(&format!("{gap}{}", diagnosis::conclusion(report, program, console.palette())));
}
