//! Finds the mistakes that the text of a program shows. It runs nothing, and reports only what is nearly sure.

mod context;
mod finding;
mod flow;
mod kinds;
mod library;
mod recursion;
mod rules;
mod silencing;
mod state;
mod stray_clause;
mod summaries;

pub use finding::{Finding, changes};
pub use rules::rule_pages;

use crate::program::{LoadError, LoadOptions, Program};
use context::Context;
use silencing::Silenced;
use std::path::PathBuf;

/// A larger program is mostly data, and is linted only on request, so that it loads no slower.
const MAX_CLAUSES_ON_LOADING: usize = 5000;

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
    let mut context = Context::new(program);
    summaries::add_summaries(&mut context);
    let (mut findings, silenced) = (rules::findings(&context), Silenced::new(program));
    findings.retain(|finding| !silenced.covers(finding));
    findings.sort_by_key(|finding| (finding.span, finding.rule));
    findings.dedup_by_key(|finding| (finding.span, finding.rule));
    findings
}

/// The findings that the loader has not reported, for a front end that shows its errors and warnings anyway.
/// There are none if another system has loaded the program, since that does not tell how it was written.
pub fn beyond_loading(program: &Program) -> Vec<Finding> {
    let reported = program.left_out.iter().map(|left_out| &left_out.error).chain(&program.warnings);
    let reported =
        std::collections::HashSet::<_>::from_iter(reported.filter_map(|diagnostic| diagnostic.span));
    let is_skipped = program.external.is_some() || program.clauses.len() > MAX_CLAUSES_ON_LOADING;
    let mut findings = if is_skipped { Vec::new() } else { lint(program) };
    // What is typed at the top level is a program in the making.
    let is_typed = |finding: &Finding| program.sources.path(finding.span) == crate::program::TYPED;
    findings.retain(|finding| !reported.contains(&finding.span) && !is_typed(finding));
    findings
}
