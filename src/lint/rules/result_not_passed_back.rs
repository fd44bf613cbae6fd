//! An argument grows on the way into a recursion, and nothing can come of it.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::recursion::{counting_step, recursive_calls, shrinking_places};
use crate::program::{Clause, Goal, PredicateId};
use crate::repair::rule::{is_list_cell, variables_in};
use crate::syntax::{Term, is_variable, signature};

pub const RULE: Rule = Rule { in_predicate, ..rule!("causes" / "result_not_passed_back") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = context.program.clauses_of(predicate);
    let (steps, bases): (Vec<&Clause>, Vec<&Clause>) =
        clauses.partition(|clause| recursive_calls(clause).next().is_some());
    let calls = Vec::from_iter(
        steps.iter().flat_map(|&clause| recursive_calls(clause).map(move |call| (clause, call))),
    );
    (0..bases.first()?.head.args().len()).find_map(|place| {
        let growing = calls.iter().find(|(clause, call)| grows(clause, call, place))?;
        let never_shrinks = calls
            .iter()
            .all(|(clause, call)| grows(clause, call, place) || is_passed_on(clause, call, place));
        let is_empty = |clause: &&Clause| [Term::list([]), Term::Int(0)].contains(&clause.head.args()[place]);
        let is_ignored = |clause: &&Clause| {
            is_variable(&clause.head.args()[place]) && uses(clause, &clause.head.args()[place]) == 1
        };
        let is_only_built = |clause: &&Clause| {
            uses(clause, &clause.head.args()[place]) == 1 + recursive_calls(clause).count()
        };
        let number = place + 1;
        if never_shrinks && bases.iter().all(is_empty) {
            let message = format!(
                "argument {number} grows on the way in, and the recursion ends only if it is {}",
                context.code(&bases[0].head.args()[place])
            );
            Some(Finding::new(
                growing.1.span,
                message,
                "build the head's result from what the recursive call gives",
            ))
        } else if never_shrinks && bases.iter().all(is_ignored) && steps.iter().all(is_only_built) {
            let message = format!("the recursion builds up argument {number}, and this clause drops it");
            Some(Finding::new(
                bases[0].head_layout.span(),
                message,
                "hand it to an argument for the result, by writing the same variable in both",
            ))
        } else {
            None
        }
    })
}

fn uses(clause: &Clause, variable: &Term) -> usize {
    variables_in(&[clause.head.clone(), clause.body.clone()]).filter(|part| *part == variable).count()
}

fn is_passed_on(clause: &Clause, call: &Goal, place: usize) -> bool {
    is_variable(&call.term.args()[place]) && clause.head.args()[place] == call.term.args()[place]
}

/// Whether the call gets a longer list or a larger sum than the head, while another argument shrinks.
fn grows(clause: &Clause, call: &Goal, place: usize) -> bool {
    let (outer, inner) = (&clause.head.args()[place], &call.term.args()[place]);
    let appends = |goal: &Goal| match goal.term.parts() {
        Some(("append", [front, back, whole])) => {
            whole == inner && (front == outer && is_list_cell(back) || back == outer && is_list_cell(front))
        }
        Some(("=", [whole, list])) => {
            whole == inner && is_list_cell(list) && list.items_and_tail().1 == outer
        }
        _ => false,
    };
    let adds = || {
        counting_step(clause, call, place)
            .is_some_and(|step| signature(&step.term.args()[1]) == Some(("+", 2)))
    };
    is_variable(outer)
        && shrinking_places(clause, call).next().is_some()
        && (is_list_cell(inner) && inner.items_and_tail().1 == outer
            || clause.goal.all().any(appends)
            || adds())
}
