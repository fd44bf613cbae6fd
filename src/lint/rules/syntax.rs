//! Text that cannot be read as a clause or a directive.

use super::rule::{Context, Finding, Rule, rule};

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "syntax") };

/// Libraries that cutset lacks, and whose operators a program needs in order to be read.
const WITH_OPERATORS: [&str; 11] = [
    "chr",
    "clpq",
    "clpr",
    "coinduction",
    "dialect",
    "func",
    "http/",
    "persistency",
    "record",
    "semweb/",
    "xpath",
];

fn in_program(context: &Context) -> Vec<Finding> {
    let is_lacking = |name: &String| {
        WITH_OPERATORS.iter().any(|start| name.starts_with(start))
            && context.program.module_named(name).is_none()
    };
    if context.libraries.iter().any(is_lacking) {
        return Vec::new();
    }
    let errors = context.program.left_out.iter().map(|left_out| &left_out.error);
    errors.filter(|error| error.is_about_syntax() && !error.suggests_swipl).filter_map(Finding::of).collect()
}
