//! An if-then has no else, so the clause fails when the condition does.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal};
use crate::program::{Form, Goal};
use crate::syntax::Term;

pub const FINDER: Finder = Finder { in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let body = Goal::of(&clause.body);
    let is_lone = |goal: &&Goal| matches!(&goal.form, Form::Or(branches) if branches.len() == 1);
    let lone = Vec::from_iter(body.all().filter(is_lone).map(|goal| goal.term.clone()));
    let mended = clause.each_and_all(&lone, |clause, goal| {
        clause.in_body(goal, &Term::app(";", [goal.clone(), context.goal(clause, Term::atom("true"))]))
    });
    let explanation = "`If -> Then` has no else, so when its condition fails, the whole clause does.";
    let advice = "Write `( If -> Then ; true )`.";
    let propose = |(mended, goal)| Proposal::new(mended, [context.span(clause, goal)], explanation, advice);
    mended.into_iter().map(propose).collect()
}
