//! A variable that splits the list of `bagof/3` or `setof/3` unasked, or a `^` where it means nothing.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::program::{Form, Goal};
use crate::repair::mistakes::free_variable::free_variables;
use crate::syntax::{Span, Term, has_subterm, occurrences, signature};

pub const RULE: Rule = Rule { at_goal, ..rule!("rules" / "free_variable") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    match site.library_call()? {
        ("findall", [_, goal, _]) if signature(goal) == Some(("^", 2)) => {
            let (mut inner, mut layout) = (goal, site.goal.layout.arg(1));
            let whole = layout.span();
            while let Some(("^", [_, rest])) = inner.parts() {
                (inner, layout) = (rest, layout.arg(1));
            }
            let finding = Finding::new(
                whole,
                "`^` means nothing to findall/3",
                "leave it out: only bagof/3 and setof/3 need it",
            );
            let (before, after) =
                (Span { end: layout.span().start, ..whole }, Span { start: layout.span().end, ..whole });
            Some(if layout.span() == whole {
                finding
            } else {
                finding.replacing(before, "").replacing(after, "")
            })
        }
        (name @ ("bagof" | "setof"), [template, goal, _]) => {
            let clause = Term::list([site.clause?.head.clone(), site.clause?.body.clone()]);
            let (everywhere, here) = (occurrences(&clause), occurrences(&site.goal.term));
            let is_local = |variable: &Term| matches!(variable, Term::Var(name) if everywhere.get(&**name) == here.get(&**name));
            let is_free = |variable: &Term| {
                site.state.is_unbound(variable)
                    && is_local(variable)
                    && may_bind(&Goal::of(unquantified(goal)), variable)
            };
            let free = free_variables(template, goal).into_iter().find(is_free)?;
            let message = format!("{name}/3 gives a separate list for each value of {}", context.code(&free));
            Some(Finding::new(
                site.span_of(&free),
                message,
                "for one list, give the variable a name and write `Name^` before the goal",
            ))
        }
        _ => None,
    }
}

fn unquantified(mut goal: &Term) -> &Term {
    while let Some(("^", [_, inner])) = goal.parts() {
        goal = inner;
    }
    goal
}

fn may_bind(goal: &Goal, variable: &Term) -> bool {
    match (&goal.form, goal.term.parts()) {
        (Form::Call, Some(("findall" | "aggregate_all" | "bagof" | "setof", [.., result]))) => {
            has_subterm(result, variable)
        }
        (Form::Call, _) => {
            has_subterm(&goal.term, variable)
                && !goal.term.subterms().any(|part| signature(part) == Some((">>", 2)))
        }
        (Form::Not(_), _) => false,
        _ => goal.parts().into_iter().any(|part| may_bind(part, variable)),
    }
}
