//! Assert or retract on a predicate that has clauses in the file and is not declared dynamic.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::repair::mistakes::not_dynamic::target_of;
use crate::syntax::Span;

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "not_dynamic") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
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
