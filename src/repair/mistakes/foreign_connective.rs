//! "And" or "or" as another language writes it.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost};
use crate::program::Indicator;
use crate::syntax::{Term, renamed};

pub const FINDER: Finder = Finder { cost: cost::EVIDENT, in_clause, ..Finder::DEFAULT };

/// The connective of Prolog that a call of this predicate stands for, and the advice to write it.
pub fn meant_by(called: &Indicator) -> Option<(&'static str, &'static str)> {
    match (&*called.name, called.arity) {
        ("/\\" | "&" | "and", 2) => Some((",", "Write a comma for \"and\".")),
        ("\\/" | "or", 2) => Some((";", "Write `;` for \"or\", with brackets round the choice.")),
        _ => None,
    }
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let propose = |(goal, called): (Term, Indicator)| {
        let (meant, advice) = meant_by(&called)?;
        let explanation = format!("`{}` joins no goals in Prolog.", called.name);
        let mended = clause.in_body(&goal, &renamed(&goal, meant));
        Some(Proposal::new(mended, [context.span(clause, &goal)], explanation, advice))
    };
    context.unknown_calls(clause).into_iter().filter_map(propose).collect()
}
