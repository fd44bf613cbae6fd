//! The flags that every Prolog command shares, and the step from them to a workbench.

use super::Failure;
use super::interrupts::SYSTEM;
use crate::cli::console::Console;
use crate::lint;
use crate::program::{Dialect, EngineKind, LoadError, LoadOptions, Program};
use crate::report::left_out;
use crate::workbench::{
    Channel, Error, Input, Limits, OracleFiles, Output, Settings, Workbench, swipl_loader,
};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Loading and limits")]
pub struct LoadFlags {
    /// The Prolog system that runs the program. CUTSET_ENGINE sets the default
    #[arg(long = "engine", value_name = "ENGINE", value_enum, default_value = default_kind())]
    engine_kind: EngineKind,
    /// Look in DIR for the files that are named ALIAS(File), as swipl does; may be repeated
    #[arg(short = 'p', value_name = "ALIAS=DIR", value_parser = search_path)]
    search_paths: Vec<(String, PathBuf)>,
    /// Whose Prolog the files are written in [default: told from the source]
    #[arg(long, value_enum)]
    dialect: Option<Dialect>,
    /// Report each error in a file, leave out the clause or directive that has it, and go on
    #[arg(long)]
    keep_going: bool,
    /// Let the program reach files, processes and the environment
    #[arg(long)]
    allow_io: bool,
    /// Stop a run after this many calls [default: 50000000; 5000000 when looking for a loop]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_steps: Option<u64>,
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

fn default_kind() -> &'static str {
    static KIND: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("CUTSET_ENGINE").ok());
    KIND.as_deref().filter(|kind| !kind.is_empty()).unwrap_or("embedded")
}

pub fn search_path(text: &str) -> Result<(String, PathBuf), String> {
    let parts = text.split_once('=').filter(|(alias, folder)| !alias.is_empty() && !folder.is_empty());
    let (alias, folder) = parts.ok_or("give an alias and a folder, such as library=prolog")?;
    Ok((alias.into(), folder.into()))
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

impl LoadFlags {
    /// The settings that these flags give, with no oracle but the person.
    pub fn settings(&self) -> Settings {
        let default = LoadOptions::on(SYSTEM.clone());
        let limits = Limits {
            steps: self.max_steps.unwrap_or(Limits::default().steps),
            time: self.max_seconds,
            memory: self.max_memory,
            answers: self.max_answers as usize,
            output: self.max_output,
        };
        Settings {
            options: LoadOptions {
                engine_kind: self.engine_kind,
                external_loader: (self.engine_kind == EngineKind::Swipl).then(|| swipl_loader(limits)),
                dialect: self.dialect,
                search_paths: self.search_paths.clone(),
                max_file_size: self.max_file_size.unwrap_or(default.max_file_size),
                max_nesting: self.max_nesting.unwrap_or(default.max_nesting),
                allow_io: self.allow_io,
                keep_going: self.keep_going,
                ..default
            },

            limits,
            has_exact_steps: self.max_steps.is_some(),
            oracle_files: OracleFiles::default(),
            strategy: "auto".into(),
            warn: |message| Console::Err.warning(message),
            show_warnings: print_warnings,
        }
    }
}

/// Opens a workbench, with a warning for each directive that goes wrong.
pub fn start(program: Program, settings: Settings, output: Output, input: Input) -> Workbench {
    let workbench = Workbench::new(program, settings, output, input);
    print_directive_warnings(&workbench);
    workbench
}

pub fn print_directive_warnings(workbench: &Workbench) {
    for warning in &workbench.directive_warnings {
        Console::Err.line(&warning.render(&workbench.program().sources, Console::Err.has_colour()));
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

/// Prints what the linter finds, beyond what `print_warnings` does.
pub fn print_findings(program: &Program) {
    const MAX_SHOWN: usize = 10;
    let findings = lint::beyond_loading(program);
    for finding in findings.iter().take(MAX_SHOWN) {
        Console::Err.line(&finding.render(&program.sources, Console::Err.has_colour()));
    }
    if findings.len() > MAX_SHOWN {
        Console::Err.warning(&format!("`cutset lint` shows {} more", findings.len() - MAX_SHOWN));
    }
}

pub fn refusal(error: LoadError) -> Failure {
    Error::Text(error).into()
}

/// Shows what the program writes as it comes. Its standard output goes to `console`.
pub fn output_to(console: Console) -> Output {
    Box::new(move |channel, text| if channel == Channel::Out { console } else { Console::Err }.write(text))
}

pub fn output_unless(muted: Arc<AtomicBool>, console: Console) -> Output {
    let mut output = output_to(console);
    Box::new(move |channel, text| {
        if !muted.load(Relaxed) {
            output(channel, text);
        }
    })
}

pub fn standard_input() -> Input {
    Some(Box::new(|| {
        let mut line = Vec::new();
        let read = std::io::BufRead::read_until(&mut std::io::stdin().lock(), b'\n', &mut line);
        read.is_ok_and(|count| count > 0).then(|| String::from_utf8_lossy(&line).into_owned())
    }))
}
