//! A condition fails, and takes its clause with it.

use super::finder::{EditContext, Finder, Proposal, Rule};
use crate::program::{Form, Goal};
use crate::syntax::Term;

pub const FINDER: Finder = Finder { in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let body = Goal::of(&rule.body);
    let is_lone = |goal: &&Goal| matches!(&goal.form, Form::Or(branches) if branches.len() == 1);
    let lone = Vec::from_iter(body.all().filter(is_lone).map(|goal| goal.term.clone()));
    let mended = rule.each_and_all(&lone, |rule, goal| {
        rule.in_body(goal, &Term::app(";", [goal.clone(), context.goal(rule, Term::atom("true"))]))
    });
    let happened = "`If -> Then` has no else, so when its condition fails, the whole clause does.";
    let advice = "Write `( If -> Then ; true )`.";
    let propose = |(mended, goal)| Proposal::new(mended, [context.span(rule, goal)], happened, advice);
    mended.into_iter().map(propose).collect()
}
