//! `is/2` or a comparison runs before its inputs have values, or backwards.

use super::finder::{Finder, Proposal, named};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, evaluated};
use crate::syntax::{Term, has_subterm, is_variable};

pub const FINDER: Finder = Finder { mistake: named!("arithmetic_too_early"), in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (steps, mut proposals) = (rule.steps(), Vec::new());
    let moving = |from: usize, to: usize, variable: &Term| {
        let (user, maker) = (&steps[from.min(to)], &steps[from.max(to)]);
        let places = [user, maker].map(|goal| setting.span(rule, goal));
        let [user, maker, variable] = [user, maker, variable].map(|term| setting.code(term));
        let happened = format!(
            "Goals run from left to right, and arithmetic needs values when it runs. {user} uses {variable}, which only {maker} gives a value."
        );
        Proposal::new(rule.moving(from, to), places, happened, format!("Put {maker} before {user}."))
    };
    for (at, step) in steps.iter().enumerate() {
        let goal = if let Some(("{}", [inner])) = step.parts() { inner } else { step };
        let is_new =
            |part: &&Term| is_variable(part) && !steps[..at].iter().any(|earlier| has_subterm(earlier, part));
        let inputs = Vec::from_iter(evaluated(goal).iter().flat_map(Term::subterms).filter(is_new));
        for (late, maker) in steps.iter().enumerate().skip(at + 1) {
            proposals.extend(inputs.iter().find(|input| has_subterm(maker, input)).map(|input| {
                moving(at, late, input).costing(if has_subterm(&rule.head, input) {
                    cost::CHOICE
                } else {
                    0.0
                })
            }));
        }
        let Some(("is", [result, _])) = goal.parts() else { continue };
        let user = steps[..at].iter().position(|earlier| is_variable(result) && has_subterm(earlier, result));
        proposals.extend(user.map(|early| moving(at, early, result)));
        if let Some(turned) = solved_for_right(goal).filter(|_| !inputs.is_empty()) {
            let happened = format!(
                "`is` works out its right side, and gives the value to its left. {} has them the wrong way round.",
                setting.code(goal)
            );
            let (mended, advice) = (rule.in_body(goal, &turned), format!("Write {}.", setting.code(&turned)));
            let all = [mended.clone(), mended.moving(at, steps.len() - 1)];
            proposals.extend(all.map(|mended| {
                Proposal::new(mended, [setting.span(rule, goal)], &happened, &advice).costing(
                    if inputs.iter().all(|input| has_subterm(&rule.head, input)) {
                        cost::CHOICE
                    } else {
                        0.0
                    },
                )
            }));
        }
    }
    proposals
}

/// `Known is Sought + Step`, with what is sought on the left.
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
