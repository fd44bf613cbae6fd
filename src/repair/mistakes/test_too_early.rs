//! A negation or an inequality runs while its variables are unbound.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, mistake};
use crate::program::negated_goal;
use crate::repair::rule::variables_of;
use crate::syntax::{Term, has_subterm, renamed, signature, written_name};

pub const FINDER: Finder = Finder { mistake: mistake!("test_too_early"), in_clause, ..Finder::DEFAULT };

pub fn is_negation(goal: &Term) -> bool {
    negated_goal(goal).is_some() || matches!(signature(goal), Some(("\\=" | "\\==", 2)))
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (goals, mut proposals) = (clause.goals(), Vec::new());
    let hides_negation = |goal: &Term| {
        let mut callees = context.all_terms().filter(|callee| callee.is_called_by(goal));
        !clause.is_called_by(goal) && callees.any(|callee| callee.goals().iter().any(is_negation))
    };
    for (at, test) in goals.iter().enumerate().filter(|(_, goal)| is_negation(goal) || hides_negation(goal)) {
        let mut unbound = variables_of(test);
        unbound.retain(|variable| {
            written_name(variable).is_some() && !goals[..at].iter().any(|goal| has_subterm(goal, variable))
        });
        let explanation = |variables: &[&Term]| {
            let outcome = match signature(test) {
                Some(("\\==", _)) => {
                    "An unbound variable is identical to nothing, so the test lets everything by"
                }
                _ => "A negation then asks whether any value at all would fit, and fails if one would",
            };
            // The text cannot tell which of the head's variables the call has bound.
            let names = Vec::from_iter(variables.iter().map(|variable| context.code(variable))).join(" or ");
            format!("{} runs while {names} has no value. {outcome}.", context.code(test))
        };
        let place = context.span(clause, test);
        let mut passed: Vec<&Term> = Vec::new();
        for late in (at + 1..goals.len()).filter(|&late| !is_negation(&goals[late])) {
            let count = passed.len();
            let is_first_use =
                |variable: &&Term| has_subterm(&goals[late], variable) && !passed.contains(variable);
            passed.extend(Vec::from_iter(unbound.iter().filter(is_first_use)));
            if passed.len() > count {
                let advice = format!("Put it after {}.", context.code(&goals[late]));
                let places = [place, context.span(clause, &goals[late])];
                proposals.push(Proposal::new(
                    clause.moving(at, late),
                    places,
                    explanation(&passed[count..]),
                    advice,
                ));
            }
        }
        if !unbound.is_empty() && is_negation(test) && negated_goal(test).is_none() {
            let waiting = renamed(test, "dif");
            let advice = format!("Write {}, which waits for the values.", context.code(&waiting));
            proposals.push(Proposal::new(
                clause.in_body(test, &waiting),
                [place],
                explanation(&Vec::from_iter(&unbound)),
                advice,
            ));
        }
    }
    proposals
}
