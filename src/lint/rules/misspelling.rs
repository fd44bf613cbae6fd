//! A call of an unknown predicate, whose name is nearly that of a known one.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::program::Indicator;
use crate::repair::mistakes::misspelling::is_near;
use crate::syntax::Span;
use crate::wording::errors::near_names;

pub const RULE: Rule = Rule { at_unknown_call, ..rule!("causes" / "misspelling") };

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    let (called, span) = (&site.name, site.goal.span);
    let is_meant = |name: &Indicator| match context.callee(site.within.module, name) {
        _ if name.arity != called.arity => false,
        Callee::Program(_) if context.may_have_more_predicates => is_near(&name.name, &called.name),
        Callee::Program(_) => true,
        callee => callee == Callee::Library && !context.may_have_more_predicates,
    };
    let near = Vec::from_iter(near_names(called, context.program).into_iter().filter(is_meant));
    let meant = near.first()?;
    let names = Vec::from_iter(near.iter().map(Indicator::to_string)).join(" or ");
    let finding = Finding::new(span, format!("unknown predicate {called}"), format!("did you mean {names}?"));
    let is_plain = |name: &str| {
        name.starts_with(char::is_lowercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    // A short name is near to too many others.
    let is_certain = near.len() == 1
        && called.name.len() > 3
        && is_near(&called.name, &meant.name)
        && is_plain(&meant.name)
        && !context.may_have_more_predicates
        && context
            .text(span)
            .strip_prefix(&*called.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('('));
    let written = Span { end: span.start + called.name.len() as u32, ..span };
    Some(if is_certain { finding.replacing(written, &*meant.name) } else { finding })
}
