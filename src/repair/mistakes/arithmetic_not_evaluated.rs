//! `=` or an argument where `is/2` was meant.

use super::finder::{Finder, Proposal, named};
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, evaluated, is_operation};
use crate::syntax::{Term, is_variable, renamed, signature};

pub const FINDER: Finder =
    Finder { mistake: named!("arithmetic_not_evaluated"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let is_inert = |goal: &Term| {
        evaluated(goal).is_empty() && !signature(goal).is_some_and(|(name, _)| name.starts_with('#'))
    };
    let holders = [rule.head.clone()].into_iter().chain(rule.calls().into_iter().filter(is_inert));
    let parts = Vec::from_iter(holders.flat_map(|holder| operations(&holder)));
    let propose = |(mended, part): (Rule, &Term)| {
        let happened = format!(
            "{} is not worked out here. To Prolog it is a term, just as it is written.",
            setting.code(part)
        );
        Proposal::new(
            mended,
            setting.spans(rule, part),
            happened,
            "Only `is` and the comparisons, such as `=:=` and `<`, do arithmetic.",
        )
    };
    rule.each_and_all(&parts, |rule, part| evaluating(setting, rule, part)).into_iter().map(propose).collect()
}

/// The outermost operations in a goal's arguments. A pair such as `Key-Value` is one too, until it is tried.
fn operations(goal: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    for argument in goal.args() {
        argument.rewrite(|part| is_operation(part).then(|| found.push(part.clone())).map(|()| part.clone()));
    }
    found.retain(|term| {
        term.subterms().all(|part| is_operation(part) || part.is_number() || is_variable(part))
    });
    found
}

fn evaluating(setting: &EditContext, rule: &Rule, part: &Term) -> Rule {
    let mut mended = rule.clone();
    for goal in rule.calls().iter().filter(|goal| goal.args().contains(part)) {
        let name = match goal.parts() {
            Some(("=", [left, right])) if right == part && !is_operation(left) => "is",
            Some(("=" | "==", [_, _])) => "=:=",
            Some(("\\=" | "\\==", [_, _])) => "=\\=",
            _ => continue,
        };
        mended = mended.in_body(goal, &renamed(goal, name));
    }
    let compute = |value| setting.goal(rule, Term::app("is", [value, part.clone()]));
    if mended != *rule { mended } else { rule.computing(part, compute) }
}
