//! A negation or an inequality runs while its variables are unbound.

use super::finder::{Finder, Proposal, named};
use crate::program::denied;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, has_subterm, renamed, signature, written_name};

pub const FINDER: Finder = Finder { mistake: named!("test_too_early"), in_clause, ..Finder::DEFAULT };

fn is_negation(goal: &Term) -> bool {
    denied(goal).is_some() || matches!(signature(goal), Some(("\\=" | "\\==", 2)))
}

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (steps, mut proposals) = (rule.steps(), Vec::new());
    let hides_negation = |goal: &Term| {
        let mut clauses =
            setting.all.iter().filter(|draft| draft.rule.is_called_by(goal) && !rule.is_called_by(goal));
        clauses.any(|draft| draft.rule.steps().iter().any(is_negation))
    };
    for (at, test) in steps.iter().enumerate().filter(|(_, step)| is_negation(step) || hides_negation(step)) {
        let mut open = Vec::from_iter(test.variables().into_iter().map(Term::Var));
        open.retain(|variable| {
            written_name(variable).is_some() && !steps[..at].iter().any(|step| has_subterm(step, variable))
        });
        let happened = |variable: &Term| {
            let outcome = match signature(test) {
                Some(("\\==", _)) => {
                    "An unbound variable is identical to nothing, so the test lets everything by"
                }
                _ => "A negation then asks whether any value at all would fit, and fails if one would",
            };
            format!("{} runs while {} has no value. {outcome}.", setting.code(test), setting.code(variable))
        };
        let place = setting.span(rule, test);
        let maker = |variable: &Term| {
            (at + 1..steps.len())
                .find(|&late| !is_negation(&steps[late]) && has_subterm(&steps[late], variable))
        };
        for (late, variable) in open.iter().filter_map(|variable| Some((maker(variable)?, variable))) {
            let advice = format!("Put it after {}.", setting.code(&steps[late]));
            proposals.push(Proposal::new(
                rule.moving(at, late),
                [place, setting.span(rule, &steps[late])],
                happened(variable),
                advice,
            ));
        }
        if let Some(variable) = open.last().filter(|_| is_negation(test) && denied(test).is_none()) {
            let waiting = renamed(test, "dif");
            let advice = format!("Write {}, which waits for the values.", setting.code(&waiting));
            proposals.push(Proposal::new(rule.in_body(test, &waiting), [place], happened(variable), advice));
        }
    }
    proposals
}
