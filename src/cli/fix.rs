//! `cutset fix`: the smallest edits that make a program agree with what is known.

use super::loading::{self, Flags, refusal};
use super::{Failure, advisers};
use crate::classroom::{Goal, read_goals};
use crate::cli::console::{Console, print_json};
use crate::diagnose::FileChange;
use crate::oracle::judge::{Aspect, Check, Wanted};
use crate::oracle::{AnswerFile, Source};
use crate::repair::{self, Fix, Job};
use crate::report::fixes;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// So many goals like the given ones help to choose among fixes.
const SIMILAR_GOALS: usize = 24;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cutset fix sort.pl --tests sort_tests.pl --apply",
    group(clap::ArgGroup::new("judge").multiple(true))
)]
pub struct Args {
    /// The program; only these files are changed, and plunit tests in them count
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// plunit tests that the program should pass
    #[arg(long, value_name = "FILE")]
    tests: Option<PathBuf>,
    /// A correct program, whose answers to the goals are wanted
    #[arg(long, value_name = "FILE", group = "judge", requires = "goals")]
    reference: Option<PathBuf>,
    /// Assertions that should hold of the goals
    #[arg(long, value_name = "FILE", group = "judge", requires = "goals")]
    spec: Option<PathBuf>,
    /// The queries to try, each ending in a full stop
    #[arg(long, value_name = "FILE", requires = "judge")]
    goals: Option<PathBuf>,
    /// The query that --expect speaks of
    #[arg(long, short, value_name = "GOAL", allow_hyphen_values = true, requires = "expect")]
    goal: Option<String>,
    /// An answer that it should give, such as "X = [a,b], N = 2", "true" or "false". Repeated, they are all of its answers
    #[arg(long, value_name = "ANSWER", allow_hyphen_values = true, requires = "goal")]
    expect: Vec<String>,
    /// Answers that `debug --remember` has kept
    #[arg(long, value_name = "FILE")]
    remember: Option<PathBuf>,
    /// Write the best fix into the program
    #[arg(long)]
    apply: bool,
    /// Give up after this long [default: after a fixed amount of work, which takes about ten seconds]
    #[arg(long, value_name = "N", value_parser = loading::seconds)]
    search_seconds: Option<Duration>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let repair = repair::repair(&job(args)?).map_err(refusal)?;
    if repair.checks == 0 {
        let ways = "give --tests, --remember, --goal with --expect, or --goals with --reference or --spec";
        return Err(Failure(format!("nothing says what the program should do: {ways}")));
    }
    if args.json {
        print_json(&fixes::json(&repair));
    } else {
        Console::Out.line(&fixes::text(&repair, Console::Out.palette()));
    }
    if let Some(best) = repair.fixes.first().filter(|_| args.apply) {
        apply(best, Console::for_people(args.json))?;
    }
    Ok(ExitCode::from(if !repair.is_clean() && repair.fixes.is_empty() { 3 } else { 0 }))
}

pub fn apply(fix: &Fix, console: Console) -> Result<(), Failure> {
    for FileChange { path, old, new } in &fix.changes {
        repair::apply(path.as_ref(), old, new).map_err(Failure)?;
        console.line(&format!("Changed {path}."));
    }
    Ok(())
}

fn job(args: &Args) -> Result<Job, Failure> {
    let (flags, program) = (&args.flags, args.flags.load(&args.files)?);
    let mut job =
        Job { tests: args.tests.clone(), ..Job::new(&args.files, flags.load_options(), flags.limits()) };
    if let Some(file) = &args.remember {
        job.checks.extend(
            AnswerFile::read(file)
                .map_err(refusal)?
                .iter()
                .filter_map(|judgement| Check::of_stored(judgement, &program)),
        );
    }
    if let Some(text) = &args.goal {
        let query = loading::known_query(&job.start(&[]).map_err(refusal)?, text)?;
        let expected = advisers::expected(&query.goal, &args.expect, &program)?;
        job.checks.extend(expected.map(|expected| Check::new(query, Wanted::Exactly(expected))));
    }
    if let (Some(file), Some(goals)) = (&args.reference, &args.goals) {
        let mut reference = advisers::unseen_engine(file, flags)?;
        let (goals, model) = (
            Goal::read_all(goals, &mut reference, flags.load_options()).map_err(refusal)?,
            reference.program().clone(),
        );
        let similar = Goal::like(
            &Vec::from_iter(goals.iter().map(|goal| goal.query.goal.clone())),
            SIMILAR_GOALS,
            &mut reference,
        );
        job.checks.extend(goals.iter().map(|goal| goal.check(&model, &[Aspect::Output])));
        job.similar.extend(similar.iter().map(|goal| goal.check(&model, &[Aspect::Output])));
    }
    if let (Some(file), Some(goals)) = (&args.spec, &args.goals) {
        let mut spec = advisers::spec(file, flags)?;
        spec.prepare(&program).map_err(refusal)?;
        for query in read_goals(goals, &program.syntax, flags.load_options(), |query, _, _| Ok(query))
            .map_err(refusal)?
        {
            // A program that always fails breaks no `post`.
            job.similar.extend(
                args.reference.is_none().then(|| Check::new(query.clone(), Wanted::Beyond(Vec::new()))),
            );
            job.checks.push(Check::new(query, Wanted::Spec(spec.clone())));
        }
    }
    Ok(match args.search_seconds {
        Some(time) => job.within(time),
        None => job,
    })
}
