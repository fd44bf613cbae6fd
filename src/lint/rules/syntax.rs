//! Text that cannot be read as a clause or a directive.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::is_available;

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "syntax") };

/// How the names start of the libraries that cutset lacks, and that are known to declare operators.
const WITH_OPERATORS: &str =
    "chr clpq clpr coinduction dialect func http/html_write pce persistency record semweb/ xpath";

fn in_program(context: &Context) -> Vec<Finding> {
    let is_lacking = |name: &&String| !is_available(name) && context.program.module_named(name).is_none();
    let lacking = Vec::from_iter(context.libraries.iter().filter(is_lacking));
    let lacks_operators =
        lacking.iter().any(|name| WITH_OPERATORS.split(' ').any(|start| name.starts_with(start)));
    let errors = context.program.left_out.iter().map(|left_out| &left_out.error);
    let findings =
        errors.filter(|error| error.is_about_syntax() && !error.suggests_swipl).filter_map(Finding::of);
    let qualified = |finding: Finding| match lacking
        .iter()
        .min()
        .filter(|_| ["operator", "a comma or"].iter().any(|words| finding.message.contains(words)))
    {
        Some(_) if lacks_operators => None,
        Some(name) if finding.message.contains("operator") => Some(Finding {
            help: Some(format!("library({name}) was not found, and may declare operators")),
            ..finding
        }),
        _ => Some(finding),
    };
    findings.filter_map(qualified).collect()
}
