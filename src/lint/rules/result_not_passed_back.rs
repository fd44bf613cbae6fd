//! An argument grows on the way into a recursion, and nothing can come of it.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::recursion::{counting_step, recursive_calls, shrinking_places};
use crate::program::{Clause, Form, Goal, PredicateId};
use crate::repair::rule::{is_list_cell, variables_in};
use crate::syntax::{CONS, Term, has_subterm, is_variable, signature};

pub const RULE: Rule = Rule { in_predicate, ..rule!("causes" / "result_not_passed_back") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = context.program.clauses_of(predicate);
    let (steps, bases): (Vec<&Clause>, Vec<&Clause>) =
        clauses.partition(|clause| recursive_calls(clause).next().is_some());
    let calls = Vec::from_iter(
        steps.iter().flat_map(|&clause| recursive_calls(clause).map(move |call| (clause, call))),
    );
    (0..bases.first()?.head.args().len()).find_map(|place| {
        let Some(growing) = calls.iter().find(|(clause, call)| grows(clause, call, place)) else {
            return open_result(&calls, &bases, place);
        };
        let never_shrinks = calls
            .iter()
            .all(|(clause, call)| grows(clause, call, place) || is_passed_on(clause, call, place));
        let is_empty = |clause: &&Clause| [Term::list([]), Term::Int(0)].contains(&clause.head.args()[place]);
        let is_ignored = |clause: &&Clause| {
            is_variable(&clause.head.args()[place]) && uses(clause, &clause.head.args()[place]) == 1
        };
        // Each recursive call needs one use of the argument, so there is none left for anything else.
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
        } else if never_shrinks && steps.iter().all(is_only_built) && !has_way_back(&calls, &bases, place) {
            let message =
                format!("argument {number} grows on the way in, and no other argument brings it back");
            Some(Finding::new(
                growing.1.span,
                message,
                "build the head's result from what the recursive call gives",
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
        shrinking_places(clause, call).next().is_some()
            && counting_step(clause, call, place)
                .is_some_and(|step| signature(&step.term.args()[1]) == Some(("+", 2)))
    };
    is_variable(outer)
        && (0..call.term.args().len()).any(|other| other != place && is_used_up(clause, call, other))
        && (is_list_cell(inner) && inner.items_and_tail().1 == outer
            || clause.goal.all().any(appends)
            || adds())
}

fn is_used_up(clause: &Clause, call: &Goal, place: usize) -> bool {
    shrinking_places(clause, call).any(|other| other == place) || counting_step(clause, call, place).is_some()
}

/// Finds a base case that leaves unbound the result which the other clauses build on.
fn open_result(steps: &[(&Clause, &Goal)], bases: &[&Clause], place: usize) -> Option<Finding> {
    let is_open = |base: &&&Clause| {
        let result = &base.head.args()[place];
        is_variable(result) && uses(base, result) == 1 && matches!(base.goal.form, Form::True | Form::Cut)
    };
    let builds_on_it = |(clause, call): &(&Clause, &Goal)| {
        let (outer, inner) = (&clause.head.args()[place], &call.term.args()[place]);
        clause.goal.conjuncts().iter().any(|goal| match (goal.term.parts(), outer.parts()) {
            (Some(("is", [item, _])), Some((CONS, [first, rest]))) => {
                item == first && rest == inner && uses(clause, item) == 2
            }
            (Some(("is", [result, value])), _) => {
                result == outer
                    && is_variable(inner)
                    && has_subterm(value, inner)
                    && goal.span.start > call.span.start
                    && uses(clause, inner) == 2
            }
            _ => false,
        })
    };
    let base = bases.iter().find(is_open).filter(|_| bases.len() == 1 && steps.iter().any(builds_on_it))?;
    let message =
        format!("the recursion builds on argument {}, and this clause gives it no value", place + 1);
    Some(Finding::new(
        base.head_layout.span(),
        message,
        "write the result for this case there, such as `[]` or 0",
    ))
}

/// Whether the accumulator may reach the caller or the world: a base case has a body, or another argument is not used up.
fn has_way_back(steps: &[(&Clause, &Goal)], bases: &[&Clause], place: usize) -> bool {
    let is_input =
        |other: usize| steps.iter().any(|(clause, call)| is_used_up(clause, call, other) && other < place);
    bases.iter().any(|base| !matches!(base.goal.form, Form::True | Form::Cut))
        || (0..bases[0].head.args().len()).any(|other| other != place && !is_input(other))
}
