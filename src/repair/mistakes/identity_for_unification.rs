//! `==` where a variable was to get its value.

use super::finder::{Finder, Proposal};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, renamed, signature};

pub const FINDER: Finder = Finder { cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let propose = |goal: Term| {
        Proposal::new(
            rule.in_body(&goal, &renamed(&goal, "=")),
            [setting.span(rule, &goal)],
            "`==` only compares, and gives no variable a value.",
            "Write `=`.",
        )
    };
    rule.calls().into_iter().filter(|goal| signature(goal) == Some(("==", 2))).map(propose).collect()
}
