//! An accumulator is never handed to the result, or the result is built in the recursive call.

use super::finder::{Finder, Proposal, named};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, has_subterm, is_variable, with_argument};

pub const FINDER: Finder =
    Finder { mistake: named!("result_not_passed_back"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let proposals =
        if rule.is_recursive() { turned_round(setting, rule) } else { handed_over(setting, rule) };
    proposals.into_iter().map(|proposal| proposal.costing(cost::NUDGE)).collect()
}

/// Two arguments of the head stand nowhere else, and are made the same.
fn handed_over(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let lone = Vec::from_iter(
        rule.lone_variables().into_iter().filter(|variable| rule.head.args().contains(variable)),
    );
    let pairs =
        lone.iter().enumerate().flat_map(|(at, result)| lone[..at].iter().map(move |value| (result, value)));
    let propose = |(result, value): (&Term, &Term)| {
        let name = rule
            .singletons()
            .into_iter()
            .find(|named| named == value || named == result)
            .unwrap_or(rule.fresh("Result"));
        let place = rule.head.args().iter().position(|argument| argument == result).unwrap_or(0);
        let happened = format!(
            "Nothing here gives argument {} a value, so what has been worked out never gets back to the caller.",
            place + 1
        );
        let advice =
            format!("Use the same variable, {}, for that argument and for the value.", setting.code(&name));
        Proposal::new(
            rule.replacing(result, &name).replacing(value, &name),
            [setting.span(rule, &rule.head)],
            happened,
            advice,
        )
    };
    pairs.map(propose).collect()
}

/// The recursive call is given more than the head's result, and should give less.
fn turned_round(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (calls, mut proposals) = (rule.calls(), Vec::new());
    let Some(call) = calls.iter().find(|goal| rule.is_called_by(goal)) else { return proposals };
    let last = calls.iter().rposition(|goal| rule.is_called_by(goal)).unwrap_or(0);
    for (place, (outer, inner)) in rule.head.args().iter().zip(call.args()).enumerate().rev() {
        let builds =
            |goal: &&Term| !rule.is_called_by(goal) && has_subterm(goal, outer) && has_subterm(goal, inner);
        let builders = Vec::from_iter(calls[..last].iter().filter(builds));
        let swapped = |goal: &Term| {
            goal.rewrite(|part| {
                [(outer, inner), (inner, outer)]
                    .iter()
                    .find(|(old, _)| *old == part)
                    .map(|(_, new)| (*new).clone())
            })
        };
        let (mended, goals) = match inner {
            _ if !is_variable(outer) || outer == inner => continue,
            Term::Compound(_) if has_subterm(inner, outer) => {
                let head = with_argument(&rule.head, place, inner.clone());
                (
                    rule.with_head(head).in_body(call, &with_argument(call, place, outer.clone())),
                    vec![&rule.head, call],
                )
            }
            Term::Var(_) if !builders.is_empty() => (
                builders.iter().fold(rule.clone(), |rule, goal| rule.in_body(goal, &swapped(goal))),
                builders.clone(),
            ),
            _ => continue,
        };
        let position = |goal: &Term| mended.steps().iter().position(|step| step == goal);
        let places = builders.first().and_then(|goal| position(&swapped(goal))).zip(position(call));
        let moved = places.filter(|(from, to)| from < to).map(|(from, to)| mended.moving(from, to));
        let happened = format!(
            "The recursive call gets {}, which is built from {}. So the result grows on the way in, and none of it comes back.",
            setting.code(inner),
            setting.code(outer)
        );
        let (places, advice) = (
            Vec::from_iter(goals.iter().map(|goal| setting.span(rule, goal))),
            "Turn that round: build the head's result from what the recursive call gives.",
        );
        proposals.extend(
            [mended]
                .into_iter()
                .chain(moved)
                .map(|mended| Proposal::new(mended, places.clone(), &happened, advice)),
        );
    }
    proposals
}
