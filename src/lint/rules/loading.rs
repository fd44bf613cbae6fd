//! The loader's errors and warnings that no other rule takes.

use super::rule::{Context, Finding, Rule, rule};
use crate::repair::mistakes::punctuation::is_about_full_stop;
use crate::syntax::{Diagnostic, Span};
use std::collections::HashSet;

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "loading") };

fn in_program(context: &Context) -> Vec<Finding> {
    let program = context.program;
    // What SWI-Prolog has and cutset has not is no mistake.
    let is_mistake = |error: &&Diagnostic| {
        !error.suggests_swipl
            || error.helps().any(|help| help.starts_with("did you mean")) && !error.message.contains("(pce)")
    };
    let errors = program.left_out.iter().map(|left_out| &left_out.error).filter(is_mistake);
    let errors = errors.filter(|error| !error.is_about_syntax() && !is_about_full_stop(error));
    let singletons: HashSet<Span> = program.singletons.iter().copied().collect();
    let warnings = program
        .warnings
        .iter()
        .filter(|warning| warning.span.is_some_and(|span| !singletons.contains(&span)));
    // A lambda means what it seems to, unless a library has it compiled.
    let warnings = warnings
        .filter(|warning| program.miscompiled_lambdas > 0 || !warning.message.starts_with("this lambda"));
    errors.chain(warnings).filter_map(Finding::of).collect()
}
