//! Too many arguments or too few, in a call or in a head.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::stray_clause::stray_clause;
use crate::program::{Indicator, PredicateId};
use crate::repair::mistakes::wrong_arity::bracketed;
use crate::syntax::is_variable;
use crate::wording::counted;

pub const RULE: Rule = Rule { at_unknown_call, at_goal, in_predicate, ..rule!("causes" / "wrong_arity") };

/// How many arguments more than the call's a namesake may have.
const MAX_MISSING: usize = 4;

/// Finds `findall/4` with a goal where its list belongs.
fn at_goal(_: &Context, site: &Site) -> Option<Finding> {
    let ("findall", [_, _, list, _]) = site.library_call()? else { return None };
    unbracketed_goals(site).filter(|_| !Kinds::of(list).excludes(Kinds::named("goal")) && !is_variable(list))
}

fn unbracketed_goals(site: &Site) -> Option<Finding> {
    let (called, layout, groupings) = (&site.name, &site.goal.layout, bracketed(&site.goal.term));
    let outer = usize::from(groupings.first()?.len() == 3);
    let message = format!("a comma inside a call parts its arguments, so this calls {called}");
    let finding = Finding::new(
        site.goal.span,
        message,
        "several goals make one argument only in brackets of their own",
    );
    let goals = layout.arg(outer).span().to(layout.arg(called.arity - 1 - outer).span());
    Some(if groupings.len() == 1 && goals != site.goal.span {
        finding.surrounding(goals, "(", ")")
    } else {
        finding
    })
}

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    unbracketed_goals(site).or_else(|| call_of_namesake(context, site))
}

fn call_of_namesake(context: &Context, site: &Site) -> Option<Finding> {
    let (called, span) = (&site.name, site.goal.span);
    let is_meant = |name: &Indicator| match context.callee(site.within.module, name) {
        Callee::Program(predicate) => {
            !context.may_have_more_predicates
                || site.clause.is_some_and(|clause| clause.predicate == predicate)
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
