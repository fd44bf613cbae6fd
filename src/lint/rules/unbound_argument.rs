//! A library predicate needs a value, and gets a variable that cannot have one.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::library::parameters;
use crate::syntax::written_name;

pub const RULE: Rule = Rule { at_goal, ..rule!("rules" / "unbound_argument") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let mut needed = match site.library_call()? {
        ("format", [_, arguments] | [_, _, arguments]) => arguments.items()?,
        (_, args) => args
            .iter()
            .zip(parameters(&site.name))
            .filter(|(_, parameter)| parameter.needs_value)
            .map(|(argument, _)| argument)
            .collect(),
    };
    needed.retain(|argument| {
        site.state.is_unbound(argument) && written_name(argument).is_some_and(|name| !name.starts_with('_'))
    });
    let variable = needed.first()?;
    let message = format!("{} needs a value, and {} has none here", site.name, context.code(variable));
    let help = "give it one first; a value that it gets inside findall/3, forall/2 or a negation stays there";
    Some(Finding::new(site.span_of(variable), message, help))
}
