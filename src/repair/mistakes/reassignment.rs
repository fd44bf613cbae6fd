//! A variable is given a second value.

use super::finder::{BlamedRun, Cause, ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::diagnose::FailedGoal;
use crate::repair::edit_context::code;
use crate::syntax::{Term, has_subterm, replaced, signature, with_argument, written_name};

pub const FINDER: Finder =
    Finder { mistake: mistake!("reassignment"), cost: cost::EVIDENT, in_clause, in_run, ..Finder::DEFAULT };

const REASON: &str = "A variable gets one value and keeps it";

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (calls, mut proposals) = (clause.calls(), Vec::new());
    for (at, goal) in calls.iter().enumerate().filter(|(_, goal)| !clause.is_called_by(goal)) {
        let is_equation = matches!(signature(goal), Some(("is" | "=" | "#=", 2)));
        let place = if is_equation { 0 } else { goal.args().len().saturating_sub(1) };
        let Some(target) = goal.args().get(place) else { continue };
        let Some(name) = written_name(target) else { continue };
        let is_also_input = goal.args().iter().filter(|argument| has_subterm(argument, target)).count() > 1;
        let setter = calls[..at].iter().find(|earlier| {
            is_equation && matches!(earlier.parts(), Some(("is" | "=", [set, _])) if set == target)
        });
        let explanation = match setter {
            _ if is_also_input => format!("{REASON}, so {} cannot change `{name}`.", context.code(goal)),
            Some(setter) => format!(
                "{REASON}. {} has given `{name}` one, so {} only tests that.",
                context.code(setter),
                context.code(goal)
            ),
            None => continue,
        };
        let fresh = clause.fresh(name);
        let rename = |clause: ClauseTerms, goals: &[Term]| {
            goals.iter().fold(clause, |clause, goal| clause.in_body(goal, &replaced(goal, target, &fresh)))
        };
        let gives = with_argument(goal, place, fresh.clone());
        let takes = with_argument(&replaced(goal, target, &fresh), place, target.clone());
        // The new name is for the value from here on, for the value so far, or for one that later goals give.
        let onward = rename(clause.in_body(goal, &gives), &calls[at + 1..]);
        let from_earlier = rename(clause.in_body(goal, &takes), &calls[..at]);
        let from_later = rename(clause.in_body(goal, &takes), &calls[at + 1..]);
        let position = from_later.goals().iter().position(|other| *other == takes);
        let from_later = position.map(|from| from_later.moving(from, from_later.goals().len() - 1));
        let places = Vec::from_iter(setter.into_iter().chain([goal]).map(|goal| context.span(clause, goal)));
        let advice = "Give the old value and the new one a name each.";
        for mended in [onward, from_earlier].into_iter().chain(from_later) {
            proposals
                .push(Proposal::new(mended, places.clone(), &explanation, advice).with_cost(cost::CHOICE));
        }
    }
    proposals
}

/// Whether this is a goal such as `N is N + 1`.
pub fn is_increment(goal: &Term) -> bool {
    match goal.parts() {
        Some(("is", [target, sum])) if written_name(target).is_some() => {
            matches!(sum.parts(), Some(("+" | "-", [old, step])) if old == target && step.as_int().is_some_and(|step| step != 0))
        }
        _ => false,
    }
}

/// Detects that the run reached a goal such as `N is N + 1`.
fn in_run(run: &BlamedRun) -> Option<Cause> {
    let FailedGoal { written, span, .. } =
        run.diagnosis.failed_goals.iter().find(|goal| is_increment(&goal.written))?;
    let explanation = format!("{REASON}, so {} can never hold.", code(run.program, written));
    Some(Cause::new(
        [*span],
        explanation,
        "Give the new value a name of its own, and use that from there on.",
    ))
}
