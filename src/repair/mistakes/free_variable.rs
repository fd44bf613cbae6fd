//! bagof/3 or setof/3 gives a list for each value of a variable that was not meant to matter.

use super::finder::{Finder, Proposal};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, has_subterm, with_argument, written_name};

pub const FINDER: Finder = Finder { cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let propose = |goal: Term| {
        let ("bagof" | "setof", [template, inner, _]) = goal.parts()? else { return None };
        let mut free = Vec::from_iter(inner.variables().into_iter().map(Term::Var));
        free.retain(|variable| !has_subterm(template, variable) && !has_subterm(&rule.head, variable));
        let bound =
            free.iter().fold(inner.clone(), |inner, variable| Term::app("^", [variable.clone(), inner]));
        let mut mended = rule.in_body(&goal, &with_argument(&goal, 1, bound));
        for unnamed in free.iter().filter(|variable| written_name(variable).is_none()) {
            mended = mended.replacing(unnamed, &mended.fresh("Any"));
        }
        let happened =
            format!("This gives a separate list for each value of {}.", setting.code(free.first()?));
        Some(Proposal::new(
            mended,
            [setting.span(rule, &goal)],
            happened,
            "Put `^` after each variable whose value does not matter.",
        ))
    };
    rule.calls().into_iter().filter_map(propose).collect()
}
