//! A cut too early, or an output that the head gives before the cut.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::syntax::{Term, with_argument};

pub const FINDER: Finder = Finder {
    mistake: mistake!("misplaced_cut"),
    cost: cost::USUAL,
    is_habit: true,
    in_clause,
    ..Finder::DEFAULT
};

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (goals, cut, mut proposals) = (clause.goals(), Term::atom("!"), Vec::new());
    let Some(at) = goals.iter().position(|goal| *goal == cut) else { return proposals };
    for (place, output) in clause.head.args().iter().enumerate().rev().take(2) {
        let result = clause.fresh("Result");
        let equation = context.goal(clause, Term::app("=", [result.clone(), output.clone()]));
        let mended = clause.with_head(with_argument(&clause.head, place, result)).inserting(at + 1, equation);
        let explanation = format!(
            "A call may already have argument {}. A head that gives another value there does not match, so its cut is never reached, and a later clause takes the call.",
            place + 1
        );
        let advice = "Put a variable in the head, and give it its value after the cut.";
        proposals.push(Proposal::new(mended, [context.span(clause, &clause.head)], explanation, advice));
    }
    let place = [context.span(clause, &cut)];
    let too_early = "The cut commits to this clause before its tests are done. When one then fails, no other clause is tried.";
    for (to, goal) in goals.iter().enumerate().skip(at + 1) {
        let advice = format!("Put it after {}.", context.code(goal));
        proposals.push(Proposal::new(clause.moving(at, to), place, too_early, advice));
    }
    let too_wide = "The cut discards the other answers of every goal before it, and the later clauses too. Some of those were wanted.";
    for from in (1..at).rev() {
        let once = Term::app("once", [Term::conjunction(goals[from..at].iter().cloned())]);
        let mended = clause.with_goals([&goals[..from], &[once], &goals[at + 1..]].concat());
        let advice = "Put once/1 round just the goals that should hold only once.";
        proposals.push(Proposal::new(mended, place, too_wide, advice));
    }
    let without_cut = clause.with_goals([&goals[..at], &goals[at + 1..]].concat());
    proposals.push(Proposal::new(without_cut, place, too_wide, "Take it out."));
    proposals
}
