//! `is/2` or a comparison runs before its inputs have values, or backwards.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::repair::rule::{evaluated, variables_in};
use crate::syntax::{Term, has_subterm, is_variable};

pub const FINDER: Finder = Finder { mistake: mistake!("arithmetic_too_early"), in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (goals, mut proposals) = (clause.goals(), Vec::new());
    let moving = |from: usize, to: usize, variable: &Term| {
        let (user, binder) = (&goals[from.min(to)], &goals[from.max(to)]);
        let places = [user, binder].map(|goal| context.span(clause, goal));
        let [user, binder, variable] = [user, binder, variable].map(|term| context.code(term));
        let explanation = format!(
            "Goals run from left to right, and arithmetic needs values when it runs. {user} uses {variable}, which only {binder} gives a value."
        );
        Proposal::new(clause.moving(from, to), places, explanation, format!("Put {binder} before {user}."))
    };
    for (at, conjunct) in goals.iter().enumerate() {
        let goal = if let Some(("{}", [inner])) = conjunct.parts() { inner } else { conjunct };
        let is_new = |input: &&Term| !goals[..at].iter().any(|earlier| has_subterm(earlier, input));
        let inputs = Vec::from_iter(variables_in(evaluated(goal)).filter(is_new));
        // A variable of the head makes the mistake less likely, as the caller may have bound it.
        let is_in_head = |input: &&Term| has_subterm(&clause.head, input);
        for (late, binder) in goals.iter().enumerate().skip(at + 1) {
            let Some(input) = inputs.iter().find(|input| has_subterm(binder, input)) else { continue };
            let cost = if is_in_head(input) { cost::CHOICE } else { 0.0 };
            proposals.push(moving(at, late, input).with_cost(cost));
        }
        let Some(("is", [result, _])) = goal.parts() else { continue };
        let user = goals[..at].iter().position(|earlier| is_variable(result) && has_subterm(earlier, result));
        proposals.extend(user.map(|early| moving(at, early, result)));
        if let Some(turned) = solved_for_right(goal).filter(|_| !inputs.is_empty()) {
            let explanation = format!(
                "`is` works out its right side, and gives the value to its left. {} has them the wrong way round.",
                context.code(goal)
            );
            let (mended, place) = (clause.in_body(goal, &turned), [context.span(clause, goal)]);
            let cost = if inputs.iter().all(is_in_head) { cost::CHOICE } else { 0.0 };
            for mended in [mended.clone(), mended.moving(at, goals.len() - 1)] {
                proposals.push(
                    Proposal::new(mended, place, &explanation, context.advise(&turned)).with_cost(cost),
                );
            }
        }
    }
    proposals
}

/// Turns `Known is Sought + Step` into `Sought is Known - Step`.
fn solved_for_right(goal: &Term) -> Option<Term> {
    let ("is", [known, sought]) = goal.parts()? else { return None };
    match sought.parts() {
        None => Some(Term::app("is", [sought.clone(), known.clone()])),
        Some((operator @ ("+" | "-"), [sought, step])) if is_variable(sought) => {
            let undone = Term::app(if operator == "+" { "-" } else { "+" }, [known.clone(), step.clone()]);
            Some(Term::app("is", [sought.clone(), undone]))
        }
        _ => None,
    }
}
