//! bagof/3 or setof/3 gives a list for each value of a variable that was not meant to matter.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost};
use crate::repair::rule::variables_of;
use crate::syntax::{Term, has_subterm, with_argument, written_name};

pub const FINDER: Finder = Finder { cost: cost::COMMON + cost::NUDGE, in_clause, ..Finder::DEFAULT };

/// The variables of the goal of a `bagof/3` that are neither in its template nor before a `^`.
pub fn free_variables(template: &Term, goal: &Term) -> Vec<Term> {
    let quantified = goal
        .subterms()
        .filter_map(|part| if let ("^", [names, _]) = part.parts()? { Some(names.clone()) } else { None });
    let taken = Term::list(quantified.chain([template.clone()]));
    Vec::from_iter(variables_of(goal).into_iter().filter(|variable| !has_subterm(&taken, variable)))
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let propose = |goal: Term| {
        let ("bagof" | "setof", [template, inner, _]) = goal.parts()? else { return None };

        let earlier = clause.calls().into_iter().take_while(|other| *other != goal);
        let taken = Term::list(earlier.chain([clause.head.clone()]));
        let mut free = free_variables(template, inner);
        free.retain(|variable| !has_subterm(&taken, variable));
        let bound =
            free.iter().fold(inner.clone(), |inner, variable| Term::app("^", [variable.clone(), inner]));
        let mut mended = clause.in_body(&goal, &with_argument(&goal, 1, bound));
        for unnamed in free.iter().filter(|variable| written_name(variable).is_none()) {
            mended = mended.replacing(unnamed, &mended.fresh("Any"));
        }
        free.first()?;
        let names = Vec::from_iter(free.iter().map(|variable| context.code(variable))).join(" and ");
        let explanation = format!("This gives a separate list for each value of {names}.");
        let advice = "Put `^` after each variable whose value does not matter. A `_` needs a name for that.";
        Some(Proposal::new(mended, [context.span(clause, &goal)], explanation, advice))
    };
    clause.calls().into_iter().filter_map(propose).collect()
}
