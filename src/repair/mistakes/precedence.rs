//! Missing brackets round `;` or `->`, or in an expression.

use super::finder::{Finder, Proposal, named};
use crate::program::{Form, Goal};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, evaluated, is_operation};
use crate::syntax::{Term, signature, with_argument};

pub const FINDER: Finder =
    Finder { mistake: named!("precedence"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

/// An expression of more operands has too many ways to be bracketed.
const MOST_OPERANDS: usize = 6;

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (mut proposals, calls) = (bracketed_choices(setting, rule), rule.calls());
    let is_constraint = |goal: &&Term| signature(goal).is_some_and(|(name, _)| name.starts_with('#'));
    for expression in
        calls.iter().flat_map(evaluated).chain(calls.iter().filter(is_constraint).flat_map(Term::args))
    {
        let happened = format!(
            "`*` and `/` bind more tightly than `+` and `-`, and equals go from left to right. So {} is not what was meant.",
            setting.code(expression)
        );
        proposals.extend(groupings(expression).iter().map(|other| {
            Proposal::new(
                rule.in_body(expression, other),
                [setting.span(rule, expression)],
                &happened,
                format!("Write {}.", setting.code(other)),
            )
        }));
    }
    proposals
}

/// A body that is one disjunction, with goals taken out of its first branch and its last.
fn bracketed_choices(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let body = Goal::of(&rule.body);
    let Form::Or(branches) = &body.form else { return Vec::new() };
    let (first, last) = (&branches[0], &branches[branches.len() - 1]);
    let terms = |goal: &Goal| Vec::from_iter(goal.conjuncts().iter().map(|goal| goal.term.clone()));
    let (opening, closing) = (terms(first.condition.as_ref().unwrap_or(&first.then)), terms(&last.then));
    let bracketed = |before: usize, kept: usize| {
        let arms = branches.iter().enumerate().map(|(index, branch)| {
            let mut parts = Vec::from_iter(branch.goals().map(|goal| goal.term.clone()));
            if index == 0 {
                parts[0] = Term::conjunction(opening[before..].to_vec());
            }
            if let (true, Some(then)) = (index + 1 == branches.len(), parts.last_mut()) {
                *then = Term::conjunction(closing[..kept].to_vec());
            }
            if parts.len() == 2 {
                Term::app(if branch.is_soft { "*->" } else { "->" }, parts)
            } else {
                parts.remove(0)
            }
        });
        let mended =
            rule.with_steps([&opening[..before], &[Term::disjunction(arms)], &closing[kept..]].concat());
        let happened =
            "`;` and `->` bind less tightly than the comma, so without brackets they divide the whole body.";
        let places = [&opening[before], &closing[kept - 1]].map(|goal| setting.span(rule, goal));
        Proposal::new(
            mended,
            [if places[0] < places[1] { places[0].to(places[1]) } else { setting.span(rule, &rule.body) }],
            happened,
            "Put brackets round the choice alone.",
        )
    };
    let (count, bracketed) = (closing.len(), &bracketed);
    (0..opening.len()).flat_map(|before| (1..=count).map(move |kept| bracketed(before, kept))).collect()
}

/// An expression with its brackets in other places.
fn groupings(expression: &Term) -> Vec<Term> {
    let (mut operands, mut operators) = (Vec::new(), Vec::new());
    flatten(expression, &mut operands, &mut operators, MOST_OPERANDS);
    joinings(&operands, &operators).into_iter().filter(|other| other != expression).collect()
}

fn flatten(term: &Term, operands: &mut Vec<Term>, operators: &mut Vec<Term>, room: usize) {
    match term.args() {
        [left, right] if room > 0 && is_operation(term) => {
            flatten(left, operands, operators, room - 1);
            operators.push(term.clone());
            flatten(right, operands, operators, room - 1);
        }
        _ => operands.push(term.clone()),
    }
}

fn joinings(operands: &[Term], operators: &[Term]) -> Vec<Term> {
    if operands.len() == 1 || operands.len() > MOST_OPERANDS {
        return Vec::from_iter(operands.first().filter(|_| operators.is_empty()).cloned());
    }
    let mut all = Vec::new();
    for (at, operator) in operators.iter().enumerate() {
        for left in joinings(&operands[..=at], &operators[..at]) {
            let joined = |right: Term| with_argument(&with_argument(operator, 0, left.clone()), 1, right);
            all.extend(joinings(&operands[at + 1..], &operators[at + 1..]).into_iter().map(joined));
        }
    }
    all
}
