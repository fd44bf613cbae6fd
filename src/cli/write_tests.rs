//! `cutset write-tests`: remembered answers as plunit tests.

use super::Failure;
use super::loading::refusal;
use crate::cli::console::Console;
use crate::oracle::{AnswerFile, regression_tests};
use crate::wording::counted;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cutset write-tests answers.pl > sort_tests.pl\n  cutset test sort.pl sort_tests.pl"
)]
pub struct Args {
    /// A file that --remember has written
    #[arg(value_name = "ANSWERS")]
    file: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let (tests, left_out) =
        regression_tests(&AnswerFile::read(&**super::interrupts::SYSTEM, &args.file).map_err(refusal)?);
    Console::Out.write(&tests);
    if left_out > 0 {
        Console::Err.warning(&format!(
            "{} left out: no test is made for a call that is inadmissible, has constraints, \
             depends on a changed database or need not end",
            counted(left_out, "answer")
        ));
    }
    Ok(ExitCode::SUCCESS)
}
