//! The flags that every Prolog command shares, and the step from them to a running engine.

use super::Failure;
use crate::cli::console::Console;
use crate::program::{Dialect, Indicator, LoadError, LoadOptions, Program, USER};
use crate::report::left_out;
use crate::runtime::engine::{Ending, Engine, Limits, Query, Settings};
use crate::runtime::{Channel, Input, Output};
use crate::syntax::{Diagnostic, Term};
use crate::wording::errors;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Loading and limits")]
pub struct Flags {
    /// Whose Prolog the files are written in [default: told from the source]
    #[arg(long, value_enum)]
    dialect: Option<DialectName>,
    /// Report each error in a file, leave out the clause or directive that has it, and go on
    #[arg(long)]
    pub keep_going: bool,
    /// Let the program reach files, processes and the environment
    #[arg(long)]
    pub allow_io: bool,
    /// Stop a run after this many calls [default: 50000000; 5000000 when looking for a loop]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub max_steps: Option<u64>,
    /// Stop a run after this long
    #[arg(long, value_name = "N", default_value = "60", value_parser = seconds)]
    max_seconds: Duration,
    /// Stop a run that needs more memory than this, such as 512M or 8G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    max_memory: u64,
    /// Stop after this many answers
    #[arg(long, value_name = "N", default_value = "1000", value_parser = clap::value_parser!(u32).range(1..))]
    max_answers: u32,
    /// Stop a run that writes more than this
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = size)]
    max_output: u64,
    /// Refuse a larger source file [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_file_size: Option<u64>,
    /// Refuse a term with more brackets and operators open at once [default: 1000000]
    #[arg(long, value_name = "N")]
    max_nesting: Option<usize>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum DialectName {
    Swi,
    Scryer,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a positive number of seconds".into())
}

pub fn size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase();
    let digits = upper.trim_end_matches(['K', 'M', 'G', 'T', 'I', 'B']);
    let shift = ["", "K", "M", "G", "T"]
        .iter()
        .position(|unit| *unit == upper[digits.len()..].trim_end_matches(['I', 'B']));
    match (digits.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number > 0.0 => Ok((number * (1u64 << (10 * shift)) as f64) as u64),
        _ => Err("give a size such as 512M or 8G".into()),
    }
}

impl Flags {
    pub fn limits(&self) -> Limits {
        Limits {
            steps: self.max_steps.unwrap_or(Limits::default().steps),
            time: self.max_seconds,
            memory: self.max_memory,
            answers: self.max_answers as usize,
            output: self.max_output,
        }
    }

    pub fn load_options(&self) -> LoadOptions {
        let default = LoadOptions::default();
        LoadOptions {
            dialect: self.dialect.map(|name| match name {
                DialectName::Swi => Dialect::Swi,
                DialectName::Scryer => Dialect::Scryer,
            }),
            max_file_size: self.max_file_size.unwrap_or(default.max_file_size),
            max_nesting: self.max_nesting.unwrap_or(default.max_nesting),
            allow_io: self.allow_io,
            keep_going: self.keep_going,
        }
    }

    /// Reads a program, and prints its warnings.
    pub fn load(&self, files: &[PathBuf]) -> Result<Arc<Program>, Failure> {
        let program = Program::load_with(files, self.load_options()).map_err(program_refusal)?;
        print_warnings(&program);
        Ok(Arc::new(program))
    }

    /// Starts an engine and runs the program's directives, with a warning for each that goes wrong.
    pub fn start(&self, program: Arc<Program>, output: Output, input: Input) -> Engine {
        let (engine, warnings) = self.engine(program, output, input);
        for warning in warnings {
            Console::Err.line(&warning.render(&engine.program().sources, Console::Err.has_colour()));
        }
        engine
    }

    /// As `start`, but it gives the warnings.
    pub fn engine(&self, program: Arc<Program>, output: Output, input: Input) -> (Engine, Vec<Diagnostic>) {
        let settings = Settings { limits: self.limits(), allow_io: self.allow_io, output, input };
        let mut engine = Engine::new(program.clone(), settings);
        let warnings = engine.run_directives().into_iter().map(|(directive, ending)| {
            let cause = match ending {
                Ending::Halted(_) => "this directive called halt, which ended the directive only".into(),
                _ => errors::ending(&ending, &program).unwrap_or("this directive failed".into()),
            };
            Diagnostic::warning(directive.span, cause)
        });
        (engine, warnings.collect())
    }
}

pub fn print_warnings(program: &Program) {
    for warning in &program.warnings {
        Console::Err.line(&warning.render(&program.sources, Console::Err.has_colour()));
    }
    if !program.left_out.is_empty() {
        let errors = program.left_out.iter().map(|left_out| left_out.error.clone()).collect();
        refusal(LoadError { sources: program.sources.clone(), errors }).print();
        Console::Err.warning(&left_out::summary(program));
    }
}

/// As `refusal`, with the way past an error in a program's text.
pub fn program_refusal(error: LoadError) -> Failure {
    let is_in_text = error.errors.iter().any(|error| error.span.is_some());
    let advice = if is_in_text {
        "\n\nWith --keep-going, cutset leaves out what has an error and runs the rest."
    } else {
        ""
    };
    Failure(refusal(error).0 + advice)
}

pub fn refusal(error: LoadError) -> Failure {
    Failure(error.render(Console::Err.has_colour()))
}

pub fn read_goal(program: &Program, text: &str) -> Result<Term, Failure> {
    program.read_goal(text).map_err(refusal)
}

/// Shows what the program writes as it comes. Its standard output goes to `console`.
pub fn output_to(console: Console) -> Output {
    Box::new(move |channel, text| if channel == Channel::Out { console } else { Console::Err }.write(text))
}

/// Lets the program read standard input.
pub fn standard_input() -> Input {
    Some(Box::new(|| {
        let mut line = Vec::new();
        let read = std::io::BufRead::read_until(&mut std::io::stdin().lock(), b'\n', &mut line);
        read.is_ok_and(|count| count > 0).then(|| String::from_utf8_lossy(&line).into_owned())
    }))
}

/// A goal that names no predicate is a slip of the hand, and no bug to look for.
pub fn known_query(engine: &Engine, text: &str) -> Result<Query, Failure> {
    let program = engine.program();
    let goal = read_goal(program, text)?;
    let may_be_asserted = !engine.state().is_as_loaded() || goal.conjuncts().len() > 1;
    match Indicator::of(goal.conjuncts()[0])
        .filter(|name| !(is_known(name, program) || may_be_asserted && goal.conjuncts().len() == 1))
    {
        Some(unknown) => Err(Failure(errors::no_such_predicate(&unknown, program))),
        None => Ok(Query::new(goal)),
    }
}

fn is_known(name: &Indicator, program: &Program) -> bool {
    program.resolve(USER, name).is_some()
        || crate::runtime::is_library_predicate(name, program.dialect)
        || program.losses(name).next().is_some()
}
