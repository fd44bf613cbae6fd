//! A slip in the name of a predicate, in a call or in a head.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::stray_clause::stray_clause;
use crate::program::{Indicator, PredicateId};
use crate::repair::mistakes::misspelling::is_near;
use crate::syntax::Span;
use crate::wording::errors::near_names;

pub const RULE: Rule = Rule { at_unknown_call, in_predicate, ..rule!("causes" / "misspelling") };

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    if !context.may_search_names() {
        return None;
    }
    let (called, span) = (&site.name, site.goal.span);
    let is_meant = |name: &Indicator| match context.callee(site.within.module, name) {
        _ if name.arity != called.arity => false,
        Callee::Program(_) if context.may_have_more_predicates => is_slip(called, name),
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

    let is_certain = near.len() == 1
        && is_slip(called, meant)
        && is_plain(&meant.name)
        && !context.may_have_more_predicates
        && context
            .text(span)
            .strip_prefix(&*called.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('('));
    let written = Span { end: span.start + called.name.len() as u32, ..span };
    Some(if is_certain { finding.replacing(written, &*meant.name) } else { finding })
}

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let (clause, other) = stray_clause(context, predicate, is_slip)?;
    let message = format!("this is a clause of {}, which nothing calls", context.name(predicate));
    Some(Finding::new(clause.head_layout.span(), message, format!("did you mean {}?", context.name(other))))
}

/// Whether two names differ by one slip of a finger. `sort` and `isort`, or `go` and `go_`, are different words.
fn is_slip(one: &Indicator, other: &Indicator) -> bool {
    let (a, b) = (one.name.to_lowercase(), other.name.to_lowercase());
    one.arity == other.arity
        && a.len() > 3
        && a.chars().next() == b.chars().next()
        && a.ends_with('_') == b.ends_with('_')
        && is_near(&one.name, &other.name)
        && strsim::osa_distance(&a, &b) <= 1
}
