//! Too many arguments or too few, in a call or in a head.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::stray_clause::stray_clause;
use crate::program::{Indicator, PredicateId};
use crate::repair::mistakes::wrong_arity::bracketed;
use crate::wording::counted;

pub const RULE: Rule = Rule { at_unknown_call, in_predicate, ..rule!("causes" / "wrong_arity") };

/// How many arguments more than the call's a namesake may have.
const MAX_MISSING: usize = 4;

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    let (called, span) = (&site.name, site.goal.span);
    if let groupings @ [_, ..] = &bracketed(&site.goal.term)[..] {
        let message =
            format!("a comma inside a call parts its arguments, so this calls {called}, which is unknown");
        let finding =
            Finding::new(span, message, "several goals make one argument only in brackets of their own");
        let outer = usize::from(groupings[0].len() == 3);
        let goals =
            site.goal.layout.arg(outer).span().to(site.goal.layout.arg(called.arity - 1 - outer).span());
        return Some(if groupings.len() == 1 && goals != span {
            finding.surrounding(goals, "(", ")")
        } else {
            finding
        });
    }
    let is_meant = |name: &Indicator| match context.callee(site.within.module, name) {
        Callee::Program(predicate) => {
            !context.may_have_more_predicates
                || context.program.predicates[predicate].module == site.within.module
        }
        callee => callee == Callee::Library && !context.may_have_more_predicates,
    };
    let namesakes = (0..=called.arity + MAX_MISSING).map(|arity| Indicator { arity, ..called.clone() });
    let meant = namesakes.filter(is_meant).min_by_key(|meant| meant.arity.abs_diff(called.arity))?;
    let help = match context.callee(site.within.module, &meant) {
        Callee::Program(predicate) if context.program.is_grammar(predicate) => {
            format!(
                "there is the grammar rule {}; outside a grammar rule, call it with phrase/2",
                context.name(predicate)
            )
        }
        _ => format!("there is {meant}, which takes {}", counted(meant.arity, "argument")),
    };
    Some(Finding::new(span, format!("unknown predicate {called}"), help))
}

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let (clause, other) = stray_clause(context, predicate, |own, other| own.name == other.name)?;
    let message = format!("this is a clause of {}, which nothing calls", context.name(predicate));
    Some(Finding::new(
        clause.head_layout.span(),
        message,
        format!("the clause next to it belongs to {}", context.name(other)),
    ))
}
