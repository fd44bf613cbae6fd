//! A variable is compared with itself.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::repair::rule::{is_comparison, is_disequality};
use crate::syntax::{signature, written_name};

pub const RULE: Rule = Rule { at_goal, ..rule!("rules" / "same_operands") };

fn at_goal(_: &Context, site: &Site) -> Option<Finding> {
    let (goal, [left, right]) = (&site.goal.term, site.library_call()?.1) else { return None };
    // `X =:= X` and `X =\= X` are the usual tests for NaN.
    let is_test = is_comparison(goal) || is_disequality(goal) || signature(goal) == Some(("==", 2));
    let name = written_name(left)
        .filter(|_| left == right && is_test && !matches!(&*site.name.name, "=:=" | "=\\="))?;
    Some(Finding::new(
        site.goal.span,
        format!("this compares `{name}` with itself"),
        "one of the two should be another variable",
    ))
}
