//! `==` where a variable was to get its value.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost};
use crate::syntax::{Term, renamed, signature};

pub const FINDER: Finder = Finder { cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let propose = |goal: Term| {
        let (mended, place) = (clause.in_body(&goal, &renamed(&goal, "=")), context.span(clause, &goal));
        Proposal::new(mended, [place], "`==` only compares, and gives no variable a value.", "Write `=`.")
    };
    clause.calls().into_iter().filter(|goal| signature(goal) == Some(("==", 2))).map(propose).collect()
}
