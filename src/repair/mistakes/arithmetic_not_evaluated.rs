//! `=` or an argument where `is/2` was meant.

use super::finder::{EditContext, Finder, Proposal, Rule, named};
use crate::repair::rule::{evaluated, is_operation, name_of};
use crate::syntax::{Term, is_variable, renamed};

pub const FINDER: Finder =
    Finder { mistake: named!("arithmetic_not_evaluated"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let leaves_unevaluated = |goal: &Term| evaluated(goal).is_empty() && !name_of(goal).starts_with('#');
    let holders = [rule.head.clone()].into_iter().chain(rule.calls().into_iter().filter(leaves_unevaluated));
    let parts = Vec::from_iter(holders.flat_map(|holder| operations(&holder)));
    let propose = |(mended, part): (Rule, &Term)| {
        let code = context.code(part);
        let happened =
            format!("{code} is not worked out here. To Prolog it is a term, just as it is written.");
        let advice = "Only `is` and the comparisons, such as `=:=` and `<`, do arithmetic.";
        Proposal::new(mended, context.spans(rule, part), happened, advice)
    };
    rule.each_and_all(&parts, |rule, part| evaluating(context, rule, part)).into_iter().map(propose).collect()
}

/// The outermost operations in a goal's arguments. A pair `Key-Value` counts too, until the checks reject it.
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

fn evaluating(context: &EditContext, rule: &Rule, part: &Term) -> Rule {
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
    let compute = |value| context.goal(rule, Term::app("is", [value, part.clone()]));
    if mended != *rule { mended } else { rule.computing(part, compute) }
}
