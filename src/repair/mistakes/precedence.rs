//! Missing brackets round `;` or `->`, or in an expression.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::program::{Form, Goal};
use crate::repair::rule::{evaluated, is_operation, name_of};
use crate::syntax::{Term, with_argument};

pub const FINDER: Finder =
    Finder { mistake: mistake!("precedence"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

/// An expression of more operands has too many ways to be bracketed.
const MAX_OPERANDS: usize = 6;

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (mut proposals, calls) = (bracketed_choices(context, clause), clause.calls());
    let constraints = calls.iter().filter(|goal| name_of(goal).starts_with('#'));
    for expression in calls.iter().flat_map(evaluated).chain(constraints.flat_map(Term::args)) {
        let explanation = format!(
            "`*` and `/` bind more tightly than `+` and `-`, and equals go from left to right. So {} is not what was meant.",
            context.code(expression)
        );
        for other in &groupings(expression) {
            let (mended, place) = (clause.in_body(expression, other), context.span(clause, expression));
            proposals.push(Proposal::new(mended, [place], &explanation, context.advise(other)));
        }
    }
    proposals
}

/// For a body that is one disjunction, each way to move its first and last goals outside the brackets.
fn bracketed_choices(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let body = Goal::of(&clause.body);
    let Form::Or(branches) = &body.form else { return Vec::new() };
    let (first, last) = (&branches[0], &branches[branches.len() - 1]);
    let terms = |goal: &Goal| Vec::from_iter(goal.conjuncts().iter().map(|goal| goal.term.clone()));
    let (opening, closing) = (terms(first.condition.as_ref().unwrap_or(&first.then)), terms(&last.then));
    let bracketed = |start: usize, end: usize| {
        let arms = branches.iter().enumerate().map(|(index, branch)| {
            let mut parts = Vec::from_iter(branch.goals().map(|goal| goal.term.clone()));
            if index == 0 {
                parts[0] = Term::conjunction(opening[start..].to_vec());
            }
            if let (true, Some(then)) = (index + 1 == branches.len(), parts.last_mut()) {
                *then = Term::conjunction(closing[..end].to_vec());
            }
            let arrow = if branch.is_soft { "*->" } else { "->" };
            if parts.len() == 2 { Term::app(arrow, parts) } else { parts.remove(0) }
        });
        let mended =
            clause.with_goals([&opening[..start], &[Term::disjunction(arms)], &closing[end..]].concat());
        let explanation =
            "`;` and `->` bind less tightly than the comma, so without brackets they divide the whole body.";
        let [from, to] = [&opening[start], &closing[end - 1]].map(|goal| context.span(clause, goal));
        let place = if from < to { from.to(to) } else { context.span(clause, &clause.body) };
        Proposal::new(mended, [place], explanation, "Put brackets round the choice alone.")
    };
    let (count, bracketed) = (closing.len(), &bracketed);
    (0..opening.len()).flat_map(|start| (1..=count).map(move |end| bracketed(start, end))).collect()
}

/// An expression with its brackets in other places.
fn groupings(expression: &Term) -> Vec<Term> {
    let (mut operands, mut operators) = (Vec::new(), Vec::new());
    flatten(expression, &mut operands, &mut operators, MAX_OPERANDS);
    joinings(&operands, &operators).into_iter().filter(|other| other != expression).collect()
}

fn flatten(term: &Term, operands: &mut Vec<Term>, operators: &mut Vec<Term>, depth: usize) {
    match term.args() {
        [left, right] if depth > 0 && is_operation(term) => {
            flatten(left, operands, operators, depth - 1);
            operators.push(term.clone());
            flatten(right, operands, operators, depth - 1);
        }
        _ => operands.push(term.clone()),
    }
}

fn joinings(operands: &[Term], operators: &[Term]) -> Vec<Term> {
    if operands.len() == 1 || operands.len() > MAX_OPERANDS {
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
