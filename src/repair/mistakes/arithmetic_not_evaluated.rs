//! `=` or an argument where `is/2` was meant.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, mistake};
use crate::repair::rule::{evaluated, is_operation, name_of};
use crate::syntax::{Term, is_variable, renamed};

pub const FINDER: Finder =
    Finder { mistake: mistake!("arithmetic_not_evaluated"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let leaves_unevaluated = |goal: &Term| evaluated(goal).is_empty() && !name_of(goal).starts_with('#');
    let holders =
        [clause.head.clone()].into_iter().chain(clause.calls().into_iter().filter(leaves_unevaluated));
    let parts = Vec::from_iter(holders.flat_map(|holder| operations(&holder)));
    let propose = |(mended, part): (ClauseTerms, &Term)| {
        let code = context.code(part);
        let explanation =
            format!("{code} is not worked out here. To Prolog it is a term, just as it is written.");
        let advice = "Only `is` and the comparisons, such as `=:=` and `<`, do arithmetic.";
        Proposal::new(mended, context.spans(clause, part), explanation, advice)
    };
    let mended = clause.each_and_all(&parts, |clause, part| evaluating(context, clause, part));
    mended.into_iter().map(propose).collect()
}

/// The outermost operations in a goal's arguments. A pair `Key-Value` counts too, until the checks reject it.
fn operations(goal: &Term) -> Vec<Term> {
    let mut sums = Vec::new();
    for argument in goal.args() {
        argument.rewrite(|part| is_operation(part).then(|| sums.push(part.clone())).map(|()| part.clone()));
    }
    sums.retain(|term| {
        term.subterms().all(|part| is_operation(part) || part.is_number() || is_variable(part))
    });
    sums
}

fn evaluating(context: &EditContext, clause: &ClauseTerms, part: &Term) -> ClauseTerms {
    let mut mended = clause.clone();
    for goal in clause.calls().iter().filter(|goal| goal.args().contains(part)) {
        let name = match goal.parts() {
            Some(("=", [left, right])) if right == part && !is_operation(left) => "is",
            Some(("=" | "==", [_, _])) => "=:=",
            Some(("\\=" | "\\==", [_, _])) => "=\\=",
            _ => continue,
        };
        mended = mended.in_body(goal, &renamed(goal, name));
    }
    let compute = |value| context.goal(clause, Term::app("is", [value, part.clone()]));
    if mended != *clause { mended } else { clause.computing(part, compute) }
}
