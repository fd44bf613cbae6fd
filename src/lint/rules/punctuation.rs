//! A comma for a full stop, or the other way round.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::{Clause, Form};
use crate::repair::mistakes::punctuation::is_about_full_stop;
use crate::syntax::{Span, signature};

pub const RULE: Rule = Rule { in_program, in_clause, ..rule!("causes" / "punctuation") };

fn in_program(context: &Context) -> Vec<Finding> {
    let program = context.program;
    let errors = program.left_out.iter().map(|left_out| &left_out.error);
    let errors = errors.filter(|error| !error.is_about_syntax() && is_about_full_stop(error));
    let stops = program.clauses.windows(2).filter_map(|pair| early_stop(context, &pair[0], &pair[1]));
    errors.filter_map(Finding::of).chain(stops).collect()
}

/// Finds a rule that is followed by an indented fact with some of its variables.
fn early_stop(context: &Context, rule: &Clause, next: &Clause) -> Option<Finding> {
    let sources = &context.program.sources;
    let is_fact = |clause: &Clause| matches!(clause.goal.form, Form::True);
    if is_fact(rule) || !is_fact(next) || rule.predicate == next.predicate || rule.span.file != next.span.file
    {
        return None;
    }
    let variables = [rule.head.variables(), rule.body.variables()].concat();
    let goes_on = sources.line(next.span) == sources.last_line(rule.span) + 1
        && sources.column(next.span) > sources.column(rule.span)
        && next.head.variables().iter().any(|name| !name.starts_with('_') && variables.contains(name));
    let stop = Span { start: rule.span.end - 1, ..rule.span };
    let message = "this full stop ends the clause, so the goal on the next line is read as a fact";
    goes_on.then(|| Finding::new(stop, message, "write a comma").replacing(stop, ","))
}

/// Finds a last goal that stands where the next clause of the predicate would.
fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let [first, .., before, last] = &[clause.head_layout.span()]
        .into_iter()
        .chain(clause.goal.conjuncts().iter().map(|goal| goal.span))
        .collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let sources = &context.program.sources;
    let is_namesake = signature(&clause.goal.conjuncts().last()?.term) == signature(&clause.head);
    let is_outdented = || {
        sources.column(*last) == sources.column(*first) && sources.column(*before) > sources.column(*first)
    };
    let starts_line =
        || sources.line(*last) > sources.last_line(*before) && sources.line(*before) > sources.line(*first);
    let message =
        "a comma follows this goal, so the next line is a goal of this clause, and no clause of its own";
    (is_namesake && is_outdented() && starts_line())
        .then(|| Finding::new(*before, message, "end it with a full stop"))
}
