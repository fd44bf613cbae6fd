//! A definition that hides a library predicate, and does not seem meant to.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::{Indicator, PredicateId, USER};
use crate::runtime::home_in_swi;

pub const RULE: Rule = Rule { in_predicate, ..rule!("rules" / "redefined_library") };

fn in_predicate(context: &Context, id: PredicateId) -> Option<Finding> {
    let (program, predicate) = (context.program, &context.program.predicates[id]);
    let home =
        home_in_swi(&predicate.indicator).filter(|_| predicate.module == USER && !program.is_grammar(id))?;
    // Someone who writes their own append/3 has a recursion or a helper.
    let mut calls = program
        .clauses_of(id)
        .flat_map(|clause| clause.goal.all())
        .filter_map(|goal| Indicator::of(&goal.term));
    let is_implementation = calls.any(|name| program.resolve(USER, &name).is_some());
    let first = program.clauses_of(id).next()?;
    (context.libraries.contains(home) || matches!(home, "lists" | "apply") && !is_implementation).then(|| {
        let message =
            format!("this replaces {} of library({home}) for the whole program", predicate.indicator);
        Finding::new(first.head_layout.span(), message, "give yours another name")
    })
}
