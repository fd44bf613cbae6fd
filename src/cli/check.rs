//! `cutset check`: a whole class against one reference, or one file of tests.

use super::interrupts::{self, SYSTEM, interrupts};
use super::loading::{self, LoadFlags};
use super::{Failure, batch, outputs};
use crate::classroom::{self, Assignment, Class, GatheringRules, Grade, MarkingScheme, Pass, SubmissionRow};
use crate::cli::console::{Console, print_json};
use crate::oracle::judge::Aspect;
use crate::program::{EngineKind, Indicator};
use crate::prune::strategy;
use crate::report::class::{self, Reveal};
use crate::report::test_results;
use crate::wording::counted;
use crate::workbench::{indicator, is_library_predicate};
use clap::builder::PossibleValuesParser;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const MAX_LISTED_FILES: usize = 5;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("for_students").multiple(true),
    after_help = "Example:\n  cutset check class.zip --reference solution.pl --goals goals.pl --marks marks.csv --feedback pages"
)]
pub struct Args {
    /// A program; or a folder or zip, in which each Prolog file and each subfolder is a submission
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// A correct program; plunit tests and --cases can do without one
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// The queries to try, each ending in a full stop; or plunit tests
    #[arg(long, visible_alias = "tests", value_name = "FILE", required_unless_present = "cases")]
    goals: Option<PathBuf>,
    /// Tests as files: subfolders with `input` and `output`, or pairs NAME.in and NAME.out
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,
    /// Compare each goal on its first answer only
    #[arg(long)]
    first_answer: bool,
    /// A CSV table with the columns test, points and hidden
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Give marks, and diagnose nothing
    #[arg(long, conflicts_with_all = ["generate", "shrink", "diagnosis_steps"])]
    marks_only: bool,
    /// Stop diagnosing a submission, and searching for its fixes, after about this many steps
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    diagnosis_steps: u64,
    /// Load this file before the reference and each submission; may be given again
    #[arg(long, value_name = "FILE")]
    given: Vec<PathBuf>,
    /// What counts beside the answers of a goal
    #[arg(long, value_name = "WHAT,...", value_enum, value_delimiter = ',')]
    compare: Vec<Aspect>,
    /// An exercise that uses one of these library predicates earns nothing
    #[arg(long, value_name = "NAME/ARITY,...", value_delimiter = ',', value_parser = indicator)]
    forbid: Vec<Indicator>,
    /// Also try up to so many goals like the given ones, for each exercise; they cost no marks
    #[arg(long, value_name = "N", requires = "reference", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    generate: Option<u16>,
    /// Let the reference judge only these predicates, and those that the goals call
    #[arg(long, value_name = "NAME/ARITY,...", value_delimiter = ',', value_parser = indicator, requires = "reference")]
    only: Vec<Indicator>,
    /// How to choose the next call to judge
    #[arg(long, value_name = "S", default_value = "auto", value_parser = PossibleValuesParser::new(strategy::NAMES))]
    strategy: String,
    /// How many submissions to check at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Diagnose the smallest query that is found to differ as the goal does
    #[arg(long)]
    shrink: bool,
    /// Refuse zips that take more than this when unpacked
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = loading::size)]
    max_unpacked: u64,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also write each submission's first fault to this CSV file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Also write the marks to this CSV file, with a column for each exercise
    #[arg(long, value_name = "OUT")]
    marks: Option<PathBuf>,
    /// Also write a page for each student into this folder, and an index; implies --shrink
    #[arg(long, value_name = "DIR", group = "for_students")]
    feedback: Option<PathBuf>,
    /// Also write Gradescope's results.json, for one submission
    #[arg(long, value_name = "OUT", group = "for_students")]
    gradescope: Option<PathBuf>,
    /// Also write a result for each test, as JUnit XML
    #[arg(long, value_name = "OUT", group = "for_students")]
    junit: Option<PathBuf>,
    /// How much the pages and those two files give away [default: cause]
    #[arg(long, value_name = "LEVEL", value_enum, requires = "for_students")]
    reveal: Option<Reveal>,
    #[command(flatten)]
    flags: LoadFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let assignment = assignment(args)?;
    interrupts::catch_interrupts_of_batch();
    let class = gather(args)?;
    check_outputs(args, &class)?;
    if let Some(folder) = &args.feedback {
        std::fs::create_dir_all(folder).map_err(|error| Failure::cannot_write(folder, error))?;
    }
    // `debug` has no way to load the given files with the reference.
    let reference = args.reference.as_deref().filter(|_| args.given.is_empty());
    let rows = mark(args, &assignment, &class, reference);

    let names = class.submissions.iter().map(|submission| &*submission.name);
    let unchecked = Vec::from_iter(names.filter(|name| rows.iter().all(|row| row.name != *name)));
    let written = [write_files(args, &rows, &assignment), write_pages(args, &rows, &assignment)];
    if args.json {
        print_json(&class::json(&rows, &assignment, &unchecked, reference));
    } else if !rows.is_empty() {
        Console::Out.line(&class::summary(&rows, Console::Out.palette()));
    }
    written.into_iter().collect::<Result<(), _>>()?;
    if let Some(folder) = args.feedback.as_ref().filter(|_| !args.json) {
        Console::Out.line(&format!("The pages start at {}.", folder.join("index.html").display()));
    }
    if interrupts().is_pending() && !unchecked.is_empty() {
        let left = counted(unchecked.len(), "submission");
        Console::Err.warning(&format!("interrupted, with {left} not checked; the results above are kept"));
        return Ok(ExitCode::from(interrupts::INTERRUPTED_STATUS));
    }
    let any = |test: fn(&Grade) -> bool| rows.iter().any(|row| test(&row.overall.grade));
    Ok(ExitCode::from(match () {
        _ if any(|grade| matches!(grade, Grade::Differs(_) | Grade::Error(_))) => 1,
        _ if any(|grade| matches!(grade, Grade::Undecided(..))) => 3,
        _ => 0,
    }))
}

fn assignment(args: &Args) -> Result<Assignment, Failure> {
    let settings = args.flags.settings();
    if settings.options.engine_kind == EngineKind::Swipl && !settings.options.allow_io {
        let reason = "--engine swipl has no sandbox, so a submission could read and change your files";
        return Err(Failure(format!(
            "{reason}. If you trust them all, or run this in a container, add --allow-io"
        )));
    }
    let is_unknown = |name: &&Indicator| !is_library_predicate(name, crate::program::Dialect::Scryer);
    if let Some(name) = args.forbid.iter().find(is_unknown) {
        return Err(Failure(format!("--forbid: the library has no {name}")));
    }
    let assignment = Assignment::new(MarkingScheme {
        reference: args.reference.clone(),
        goals: args.goals.clone(),
        cases: args.cases.clone(),
        weights: args.weights.clone(),
        is_first_only: args.first_answer,
        diagnosis_work: if args.marks_only { 0 } else { args.diagnosis_steps },
        given: args.given.clone(),
        only: args.only.clone(),
        forbidden: args.forbid.clone(),
        aspects: args.compare.clone(),
        generated: args.generate.map_or(0, usize::from),
        shrinks: args.shrink || args.feedback.is_some(),
        wants_fixes: args.reveal == Some(Reveal::Fix),
        strategy: args.strategy.clone(),
        limits: settings.limits,
        exact_steps: settings.has_exact_steps,
        options: settings.options,
        explain: class::diagnosis_text,
        drawing: args.feedback.is_some().then_some(crate::storyboard::verdict_outline),
        mismatch: test_results::mismatch,
    });
    let assignment = assignment.map_err(loading::refusal)?;
    assignment.reference.iter().for_each(|program| loading::print_warnings(program));
    assignment.warnings.iter().for_each(|warning| Console::Err.warning(warning));
    Ok(assignment)
}

fn gather(args: &Args) -> Result<Class, Failure> {
    let inputs =
        [&args.reference, &args.goals, &args.cases, &args.weights, &args.feedback].into_iter().flatten();
    let rules = GatheringRules {
        teachers: inputs.chain(args.outputs().map(|(_, path)| path)).cloned().collect(),
        given: args.given.clone(),
        bytes_left: args.max_unpacked,
        needs_other_files: args.flags.settings().options.allow_io,
        // Gradescope puts the files of one student into a folder of this name.
        single_folder: args.gradescope.is_some().then_some("submission"),
    };
    let class = Class::gather(SYSTEM.clone(), &args.submissions, rules).map_err(Failure)?;
    class.warnings.iter().for_each(|warning| Console::Err.warning(warning));
    if !class.other_files.is_empty() {
        let names = class
            .other_files
            .iter()
            .take(MAX_LISTED_FILES)
            .filter_map(|path| path.file_name())
            .map(|name| name.to_string_lossy());
        let more = if class.other_files.len() > MAX_LISTED_FILES { ", ..." } else { "" };
        let (count, names) = (counted(class.other_files.len(), "file"), Vec::from_iter(names).join(", "));
        Console::Err
            .warning(&format!("passed over {count}, as not named like a Prolog program: {names}{more}"));
    }
    Ok(class)
}

/// Marks the class. If files are to hold the marks, those are written first, since diagnoses take far longer.
fn mark(args: &Args, assignment: &Assignment, class: &Class, reference: Option<&Path>) -> Vec<SubmissionRow> {
    let run = |title, pass, shows_rows: bool| {
        let bar = batch::progress_bar(title, class.submissions.len());
        let rows =
            classroom::check(assignment, class, pass, batch::thread_count(args.jobs), |finished, ready| {
                bar.set_position(finished as u64);
                for row in ready.iter().filter(|_| shows_rows && !args.json) {
                    bar.suspend(|| Console::Out.line(&class::row(row, reference, Console::Out.palette())));
                }
            });
        bar.finish_and_clear();
        rows
    };
    if args.marks_only {
        return run("Marking", Pass::Marks, true);
    } else if args.outputs().all(|(file, _)| file == ResultFile::Faults) {
        return run("Checking", Pass::Diagnoses(&[]), true);
    }
    let marked = run("Marking", Pass::FirstMarks, false);
    if interrupts().is_pending() {
        return marked;
    }
    // An error is reported when the files are written again.
    let _ = write_files(args, &marked, assignment);
    let diagnosed = run("Diagnosing", Pass::Diagnoses(&marked), true);
    let row_of = |name: &String| diagnosed.iter().chain(&marked).find(|row| row.name == *name).cloned();
    class.submissions.iter().filter_map(|submission| row_of(&submission.name)).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum ResultFile {
    Faults,
    Marks,
    Gradescope,
    Junit,
}

impl ResultFile {
    fn flag(self) -> &'static str {
        match self {
            ResultFile::Faults => "--csv",
            ResultFile::Marks => "--marks",
            ResultFile::Gradescope => "--gradescope",
            ResultFile::Junit => "--junit",
        }
    }
}

impl Args {
    fn outputs(&self) -> impl Iterator<Item = (ResultFile, &PathBuf)> {
        let all = [
            (ResultFile::Faults, &self.csv),
            (ResultFile::Marks, &self.marks),
            (ResultFile::Gradescope, &self.gradescope),
            (ResultFile::Junit, &self.junit),
        ];
        all.into_iter().filter_map(|(file, path)| Some((file, path.as_ref()?)))
    }
}

fn check_outputs(args: &Args, class: &Class) -> Result<(), Failure> {
    if args.gradescope.is_some() && class.submissions.len() > 1 {
        let count = class.submissions.len();
        return Err(Failure(format!(
            "--gradescope is for one submission, and here are {count}. The files of a folder named `submission` count as one"
        )));
    }
    for (flag, path) in args.outputs().map(|(file, path)| (file.flag(), path)) {
        let first = args.outputs().find(|(_, other)| *other == path).map(|(first, _)| first.flag());
        if let Some(first) = first.filter(|first| *first != flag) {
            return Err(Failure(format!("{first} and {flag} name the same file")));
        }
        let inputs = [&args.reference, &args.goals, &args.weights]
            .into_iter()
            .flatten()
            .chain(&args.submissions)
            .chain(&args.given);
        outputs::check(flag, path, inputs.map(PathBuf::as_path))?;
    }
    Ok(())
}

/// Writes every file that can be written, and gives the first error.
fn write_files(args: &Args, rows: &[SubmissionRow], assignment: &Assignment) -> Result<(), Failure> {
    let reveal = args.reveal.unwrap_or(Reveal::Cause);
    let write = |(file, path): (ResultFile, &PathBuf)| {
        let mut contents = Vec::new();
        let cannot_write = |error| Failure::cannot_write(path, error);
        match (file, rows) {
            (ResultFile::Faults, _) => {
                class::write_csv(rows, assignment, &mut contents).map_err(cannot_write)?
            }
            (ResultFile::Marks, _) => {
                class::write_marks(rows, assignment, &mut contents).map_err(cannot_write)?
            }
            (ResultFile::Gradescope, [row]) => {
                contents = format!("{:#}\n", class::gradescope(row, assignment, reveal)).into()
            }
            (ResultFile::Gradescope, _) => {}
            (ResultFile::Junit, _) => contents = class::junit(rows, assignment, reveal).into(),
        }
        outputs::write(path, &contents)
    };
    Vec::from_iter(args.outputs().map(write)).into_iter().collect()
}

fn write_pages(args: &Args, rows: &[SubmissionRow], assignment: &Assignment) -> Result<(), Failure> {
    let Some(folder) = args.feedback.as_ref().filter(|_| !rows.is_empty()) else { return Ok(()) };
    let pages = class::pages(rows, assignment, args.reveal.unwrap_or(Reveal::Cause));
    pages.into_iter().try_for_each(|(name, page)| outputs::write(&folder.join(name), page.as_bytes()))
}
