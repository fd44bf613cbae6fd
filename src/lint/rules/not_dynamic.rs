//! Assert or retract on a predicate that is not declared dynamic.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::program::Goal;
use crate::repair::mistakes::not_dynamic::target_of;
use crate::repair::rule::name_of;
use crate::syntax::Span;

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "not_dynamic") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    if site.callee == Callee::Hidden {
        called_before_assert(context, site)
    } else {
        changes_static(context, site)
    }
}

/// Finds a call of a predicate that only a later goal of the same clause creates.
fn called_before_assert(context: &Context, site: &Site) -> Option<Finding> {
    let is_later_assert = |goal: &Goal| {
        goal.span.start > site.goal.span.start
            && name_of(&goal.term).starts_with("assert")
            && target_of(&goal.term).as_ref() == Some(&site.name)
    };
    let clause = site
        .clause
        .filter(|clause| context.is_changed_once(&site.name) && clause.goal.all().any(is_later_assert))?;
    let directive = format!(":- dynamic {}.", site.name);
    let message = format!("{} is only ever asserted, so it does not exist when this first runs", site.name);
    let first = context.program.clauses_of(clause.predicate).next()?.span;
    Some(
        Finding::new(site.goal.span, message, format!("write `{directive}`"))
            .replacing(Span { end: first.start, ..first }, directive + "\n"),
    )
}

fn changes_static(context: &Context, site: &Site) -> Option<Finding> {
    let (program, name) = (context.program, site.library_call().and(target_of(&site.goal.term))?);
    let id = program.resolve(site.within.module, &name)?;
    let (predicate, first) = (&program.predicates[id], program.clauses_of(id).next()?);
    if predicate.dynamic || predicate.multifile || context.is_made_dynamic_later(&name) {
        return None;
    }
    let directive = format!(":- dynamic {name}.");
    let message = format!("{name} has clauses in the file, so it cannot be changed while the program runs");
    let finding =
        Finding::new(site.goal.span, message, format!("write `{directive}` before its first clause"));
    let start = Span { end: first.span.start, ..first.span };
    Some(if start.file == site.goal.span.file { finding.replacing(start, directive + "\n") } else { finding })
}
