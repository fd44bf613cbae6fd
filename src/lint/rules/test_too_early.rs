//! A test runs while its variables are unbound.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::state::Value;
use crate::program::{Clause, Form, Goal, Indicator};
use crate::repair::mistakes::test_too_early::is_negation;
use crate::repair::rule::variables_in;
use crate::syntax::{has_subterm, written_name};

pub const RULE: Rule = Rule { at_goal, in_clause, ..rule!("causes" / "test_too_early") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let unbound = site.args().iter().find(|argument| site.state.is_unbound(argument));
    let (outcome, help) = match site.library_call().filter(|_| unbound.is_some()) {
        Some(("\\=", _)) => {
            ("fails", "put it after the goal that gives the value, or use dif/2, which waits")
        }
        Some(("\\==", _)) => {
            ("succeeds", "put it after the goal that gives the value, or use dif/2, which waits")
        }
        Some(("==", _)) => ("fails", "`==` only compares: to give a variable a value, write `=`"),
        Some((test, [_])) if Kinds::passing(test).is_some() => {
            ("fails", "a type test proposes no values: put it after the goal that does")
        }
        _ => return after_negation(context, site),
    };
    Some(Finding::new(
        site.goal.span,
        format!("{} has no value yet, so this always {outcome}", context.code(unbound?)),
        help,
    ))
}

/// Finds a goal that uses a variable which only a negation has had so far.
fn after_negation(context: &Context, site: &Site) -> Option<Finding> {
    let keeps_variables_local = site.within.is_negated
        || matches!(site.library_call(), Some(("\\+" | "findall" | "aggregate_all", _)));
    variables_in(site.args()).filter(|_| !keeps_variables_local).find_map(|variable| {
        let (Value::Unbound { negated_at }, name) = (site.state.value(variable), written_name(variable)?)
        else {
            return None;
        };
        let message =
            format!("`{name}` has no value yet, so this negation fails if any value at all would fit");
        let help = format!(
            "a negation binds nothing: put it after the goal in line {} that uses `{name}`",
            context.line(site.goal.span)
        );
        Some(Finding::new((*negated_at)?, message, help))
    })
}

/// Finds a rule that starts by testing an argument, and then looks its values up in a table of facts.
fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let goals = clause.goal.conjuncts();
    let is_lookup = |goal: &Goal| {
        let predicate = Indicator::of(&goal.term)
            .and_then(|name| context.program.resolve(context.module_of(clause), &name));
        predicate
            .and_then(|predicate| context.summaries.get(&predicate))
            .is_some_and(|summary| summary.is_table)
    };
    let is_relation = goals.iter().all(|goal| is_negation(&goal.term) || matches!(goal.form, Form::Call))
        && !clause.goal.has_cut();
    let mut arguments =
        clause.head.args().iter().filter(|argument| is_relation && written_name(argument).is_some());
    arguments.find_map(|variable| {
        let mut users = goals.iter().filter(|goal| has_subterm(&goal.term, variable));
        let test = users.next().filter(|first| is_negation(&first.term))?;
        let lookup = users.find(|goal| !is_negation(&goal.term)).filter(|goal| is_lookup(goal))?;
        let message = format!(
            "when the call leaves {} unbound, this test runs before it has a value",
            context.code(variable)
        );
        Some(Finding::new(test.span, message, format!("put it after {}", context.code(&lookup.term))))
    })
}
