//! A call of a predicate that nothing defines.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::repair::mistakes::foreign_connective::meant_by;
use crate::repair::rule::is_operation;
use crate::wording::errors::no_such_predicate;

pub const RULE: Rule = Rule { at_unknown_call, ..rule!("rules" / "unknown_predicate") };

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    let help = match meant_by(&site.name) {
        _ if context.may_have_more_predicates => return None,
        Some(_) => "a comma means \"and\", and `;` means \"or\"",
        None if is_operation(&site.goal.term) => {
            "an expression is no goal: `is` gives its value to a variable"
        }
        None => "define it, load the file that does, or declare it dynamic if it gets its clauses later",
    };
    let message = if context.may_search_names() {
        no_such_predicate(&site.name, context.program)
    } else {
        format!("unknown predicate {}", site.name)
    };
    Some(Finding::new(site.goal.span, message, help))
}
