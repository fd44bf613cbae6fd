//! `cutset lint`: the mistakes that the text of a program shows.

use super::console::{Console, print_json};
use super::interrupts::SYSTEM;
use super::{Failure, loading};
use crate::diagnose::FileChange;
use crate::lint::{changes, lint_files};
use crate::program::{Dialect, LoadOptions};
use crate::repair::apply;
use crate::report::findings;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  cutset lint sort.pl --fix")]
pub struct Args {
    /// The program; these files are read together, with those that they load
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Make the changes that are certain, in the files named here, and report what is left
    #[arg(long)]
    fix: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Look in DIR for the files that are named ALIAS(File), as swipl does; may be repeated
    #[arg(short = 'p', value_name = "ALIAS=DIR", value_parser = loading::search_path)]
    search_paths: Vec<(String, PathBuf)>,
    /// Whose Prolog the files are written in [default: told from the source]
    #[arg(long, value_enum)]
    dialect: Option<Dialect>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let (search_paths, dialect) = (args.search_paths.clone(), args.dialect);
    let options = LoadOptions { search_paths, dialect, ..LoadOptions::on(SYSTEM.clone()) };
    let read = || lint_files(&args.files, &options).map_err(loading::refusal);
    let (mut program, mut found) = read()?;
    if args.fix {
        found.retain(|finding| args.files.iter().any(|file| program.is_from(finding.span, file)));
        for FileChange { path, old, new } in changes(&found, &program.sources) {
            apply(&*options.system, path.as_ref(), &old, &new).map_err(Failure)?;
            Console::for_people(args.json).line(&format!("Changed {path}."));
        }
        (program, found) = read()?;
    }
    if args.json {
        print_json(&findings::json(&found, &program));
    } else {
        Console::Out.line(&findings::text(&found, &program.sources, Console::Out.has_colour()));
    }
    Ok(ExitCode::from(u8::from(!found.is_empty())))
}
