//! A cut too early, or an output that the head gives before the cut.

use super::finder::{Finder, Proposal, named};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, with_argument};

pub const FINDER: Finder = Finder {
    mistake: named!("misplaced_cut"),
    cost: cost::USUAL,
    is_habit: true,
    in_clause,
    ..Finder::DEFAULT
};

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (steps, cut, mut proposals) = (rule.steps(), Term::atom("!"), Vec::new());
    let Some(at) = steps.iter().position(|step| *step == cut) else { return proposals };
    for (place, output) in rule.head.args().iter().enumerate().rev().take(2) {
        let result = rule.fresh("Result");
        let equation = setting.goal(rule, Term::app("=", [result.clone(), output.clone()]));
        let mended = rule.with_head(with_argument(&rule.head, place, result)).inserting(at + 1, equation);
        let happened = format!(
            "A call may already have argument {}. A head that gives another value there does not match, so its cut is never reached, and a later clause takes the call.",
            place + 1
        );
        proposals.push(Proposal::new(
            mended,
            [setting.span(rule, &rule.head)],
            happened,
            "Put a variable in the head, and give it its value after the cut.",
        ));
    }
    let place = [setting.span(rule, &cut)];
    let early = "The cut commits to this clause before its tests are done. When one then fails, no other clause is tried.";
    for (to, step) in steps.iter().enumerate().skip(at + 1) {
        proposals.push(Proposal::new(
            rule.moving(at, to),
            place,
            early,
            format!("Put it after {}.", setting.code(step)),
        ));
    }
    let wide = "The cut discards the other answers of every goal before it, and the later clauses too. Some of those were wanted.";
    for from in (1..at).rev() {
        let once = Term::app("once", [Term::conjunction(steps[from..at].iter().cloned())]);
        let mended = rule.with_steps([&steps[..from], &[once], &steps[at + 1..]].concat());
        proposals.push(Proposal::new(
            mended,
            place,
            wide,
            "Put once/1 round just the goals that should hold only once.",
        ));
    }
    proposals.push(Proposal::new(
        rule.with_steps([&steps[..at], &steps[at + 1..]].concat()),
        place,
        wide,
        "Take it out.",
    ));
    proposals
}
