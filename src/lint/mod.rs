//! Finds the mistakes that the text of a program shows. It runs nothing, and reports only what is nearly sure.

mod finding;

pub use finding::Finding;

use crate::program::{LoadError, LoadOptions, Program};
use std::path::PathBuf;

/// Reads the files from `options.system`, leaving out each clause that has an error, and lints the result.
/// It fails only if a file cannot be read.
pub fn lint_files(files: &[PathBuf], options: &LoadOptions) -> Result<(Program, Vec<Finding>), LoadError> {
    let options = LoadOptions { keep_going: true, external_loader: None, ..options.clone() };
    let program = Program::load_with(files, &options)?;
    let findings = lint(&program);
    Ok((program, findings))
}

/// The findings in all files of a program, in the order of the source. They include the loader's errors and
/// warnings.
pub fn lint(program: &Program) -> Vec<Finding> {
    let errors = program.left_out.iter().filter_map(|left_out| Finding::of("syntax", &left_out.error));
    let warnings = program.warnings.iter().filter_map(|warning| Finding::of("loading", warning));
    let mut findings = Vec::from_iter(errors.chain(warnings));
    findings.sort_by_key(|finding| finding.span);
    findings
}
