//! `cutset debug`: from a goal that misbehaves to the faulty clause.

use super::Failure;
use super::dialogue::{FollowUp, Person};
use super::loading::{self, LoadFlags};
use super::oracle_flags::OracleFlags;
use super::pictures::Pictures;
use crate::cli::console::{Console, print_json};
use crate::diagnose::{Complaint, Conclusion, SymptomKind};
use crate::report::json;
use crate::workbench::{Input, Query, Settings, Workbench};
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
    oracles: OracleFlags,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    flags: LoadFlags,
}

/// A goal, and what is amiss with it.
#[derive(clap::Args)]
pub struct Target {
    /// The query that misbehaves, such as "isort([3,2,1], Sorted)"
    #[arg(long, short, value_name = "GOAL", allow_hyphen_values = true)]
    pub goal: String,
    /// What is amiss [default: its outcomes are judged in turn, until one is rejected]
    #[arg(long, value_enum)]
    symptom: Option<SymptomKind>,
    /// Which answer is wrong, or leaves a choice point, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    answer: Option<u32>,
}

impl Target {
    pub fn complaint(&self, settings: &Settings) -> Result<Complaint, Failure> {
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
            exact_steps: settings.has_exact_steps,
            answers_only: false,
            output_first: std::io::stdin().is_terminal(),
        })
    }
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let settings = args.oracles.settings(&args.flags);
    let (console, complaint) = (Console::for_people(args.json), args.target.complaint(&settings)?);
    let (mut workbench, mut query) = open(args, settings, console)?;
    let mut person = Person::at_terminal(args.json);
    super::interrupts::catch_interrupts_of_runs();
    let shrunk_goal =
        args.shrink.then(|| person.shrink(&mut workbench, &mut query, complaint.kind)).flatten();
    workbench.debug_query(query, complaint);
    person.debug(
        &mut workbench,
        args.inside.then_some(FollowUp::GoInside).or(args.fix.then_some(FollowUp::Fix)),
    )?;

    if args.input.is_none() && !std::io::stdin().is_terminal() && workbench.lacked_input() {
        Console::Err.warning("the program tried to read, and had no input. --input FILE gives it some");
    }
    if let Some(report) = workbench.report().filter(|_| args.json) {
        let mut object = json::report(report, workbench.program());
        object["shrunk_goal"] = shrunk_goal.into();
        print_json(&object);
    }
    args.pictures.write_dialogue(&mut workbench, &format!("?- {}", args.target.goal), console)?;
    Ok(ExitCode::from(if is_inconclusive(&workbench) { 3 } else { 0 }))
}

pub fn is_inconclusive(workbench: &Workbench) -> bool {
    workbench.report().is_some_and(|report| matches!(report.conclusion, Conclusion::Inconclusive { .. }))
}

fn open(args: &Args, settings: Settings, console: Console) -> Result<(Workbench, Query), Failure> {
    let program = settings.load(&args.files)?;
    args.pictures.check(program.paths().chain(settings.oracle_files.paths()))?;
    let text = args.input.as_deref().map(read_input).transpose()?;
    let input: Input = match &text {
        Some(text) => {
            let mut lines = Vec::from_iter(text.lines().map(String::from)).into_iter();
            Some(Box::new(move || lines.next()))
        }
        // Piped input holds the answers to questions, which the program must not read.
        None => loading::standard_input().filter(|_| std::io::stdin().is_terminal()),
    };
    let mut workbench = loading::start(program, settings, loading::output_to(console), input);
    let query = workbench.read_query(&args.target.goal)?;
    workbench.load_oracles_for_program()?;
    workbench.expect_answers(&query, &args.expect)?;
    text.inspect(|text| workbench.share_input(text));
    Ok((workbench, query))
}

/// The file of `--input`, with a line feed after each line.
fn read_input(file: &Path) -> Result<String, Failure> {
    let bytes =
        std::fs::read(file).map_err(|error| Failure(format!("cannot read {}: {error}", file.display())))?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.trim_start_matches('\u{feff}').lines().flat_map(|line| [line, "\n"]).collect())
}
