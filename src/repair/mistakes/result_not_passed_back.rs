//! An accumulator is never handed to the result, or the result is built in the recursive call.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::syntax::{Term, has_subterm, is_variable, with_argument};

pub const FINDER: Finder =
    Finder { mistake: mistake!("result_not_passed_back"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let proposals = if clause.is_recursive() {
        built_on_return(context, clause)
    } else {
        accumulator_returned(context, clause)
    };
    proposals.into_iter().map(|proposal| proposal.with_cost(cost::NUDGE)).collect()
}

/// Makes two arguments of the head the same variable, if each occurs nowhere else.
fn accumulator_returned(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let mut lone = clause.lone_variables();
    lone.retain(|variable| clause.head.args().contains(variable));
    let pairs =
        lone.iter().enumerate().flat_map(|(at, result)| lone[..at].iter().map(move |value| (result, value)));
    let propose = |(result, value): (&Term, &Term)| {
        let singleton = clause.singletons().into_iter().find(|lone| lone == value || lone == result);
        let name = singleton.unwrap_or(clause.fresh("Result"));
        let place = clause.head.args().iter().position(|argument| argument == result).unwrap_or(0);
        let explanation = format!(
            "Nothing here gives argument {} a value, so what has been worked out never gets back to the caller.",
            place + 1
        );
        let advice =
            format!("Use the same variable, {}, for that argument and for the value.", context.code(&name));
        let mended = clause.replacing(result, &name).replacing(value, &name);
        Proposal::new(mended, [context.span(clause, &clause.head)], explanation, advice)
    };
    pairs.map(propose).collect()
}

/// Builds the result from what the recursive call returns, if the clause builds it before the call.
fn built_on_return(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (calls, mut proposals) = (clause.calls(), Vec::new());
    let Some(call) = calls.iter().find(|goal| clause.is_called_by(goal)) else { return proposals };
    let last = calls.iter().rposition(|goal| clause.is_called_by(goal)).unwrap_or(0);
    for (place, (outer, inner)) in clause.head.args().iter().zip(call.args()).enumerate().rev() {
        let builds =
            |goal: &&Term| !clause.is_called_by(goal) && has_subterm(goal, outer) && has_subterm(goal, inner);
        let builders = Vec::from_iter(calls[..last].iter().filter(builds));
        let swapped = |goal: &Term| {
            goal.rewrite(|part| {
                (part == outer).then_some(inner).or((part == inner).then_some(outer)).cloned()
            })
        };
        let (mended, goals) = match inner {
            _ if !is_variable(outer) || outer == inner => continue,
            Term::Compound(_) if has_subterm(inner, outer) => {
                let head = with_argument(&clause.head, place, inner.clone());
                let plain_call = with_argument(call, place, outer.clone());
                (clause.with_head(head).in_body(call, &plain_call), vec![&clause.head, call])
            }
            Term::Var(_) if !builders.is_empty() => (
                builders.iter().fold(clause.clone(), |clause, goal| clause.in_body(goal, &swapped(goal))),
                builders.clone(),
            ),
            _ => continue,
        };
        let position = |goal: &Term| mended.goals().iter().position(|other| other == goal);
        let places = builders.first().and_then(|goal| position(&swapped(goal))).zip(position(call));
        let moved = places.filter(|(from, to)| from < to).map(|(from, to)| mended.moving(from, to));
        let explanation = format!(
            "The recursive call gets {}, which is built from {}. So the result grows on the way in, and none of it comes back.",
            context.code(inner),
            context.code(outer)
        );
        let places = Vec::from_iter(goals.iter().map(|goal| context.span(clause, goal)));
        let advice = "Turn that round: build the head's result from what the recursive call gives.";
        for mended in [mended].into_iter().chain(moved) {
            proposals.push(Proposal::new(mended, places.clone(), &explanation, advice));
        }
    }
    proposals
}
