//! `=` or an argument where `is/2` was meant.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::recursion::{recursive_calls, walks_or_counts};
use crate::program::{Clause, PredicateId};
use crate::repair::rule::{evaluated, is_operation, variables_in};
use crate::syntax::{Span, Term, has_subterm, is_variable, signature};

pub const RULE: Rule = Rule { at_goal, in_predicate, ..rule!("causes" / "arithmetic_not_evaluated") };

fn finding(context: &Context, span: Span, expression: &Term) -> Finding {
    let message = format!("{} is not worked out here, and stays a term", context.code(expression));
    Finding::new(span, message, "only `is` and the comparisons, such as `=:=` and `<`, do arithmetic")
}

/// Whether this is an operation on numbers and variables alone.
fn is_expression(term: &Term) -> bool {
    is_operation(term)
        && term.subterms().all(|part| is_operation(part) || part.is_number() || is_variable(part))
}

/// Whether the predicate takes expressions apart, as a simplifier does.
fn is_symbolic(context: &Context, predicate: PredicateId) -> bool {
    context.summaries.get(&predicate).is_none_or(|summary| summary.has_operation_in_head)
}

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let (clause, state) = (site.clause?, site.state);
    let is_number = |term: &Term| state.kinds(term).is_within(Kinds::NUMBER);
    if let Some((test @ ("=" | "==" | "\\=" | "\\=="), [left, right])) = site.library_call() {
        let expression = [left, right].into_iter().find(|side| is_expression(side))?;
        let meant = match test {
            "=" | "==" if is_number(left) || is_number(right) => "=:=",
            _ if is_number(left) || is_number(right) => "=\\=",
            _ if context.has_constraints
                || is_symbolic(context, clause.predicate)
                || !is_calculation(context, site, expression) =>
            {
                return None;
            }
            "=" if is_variable(left) => "is",
            _ => return Some(finding(context, site.goal.span, expression)),
        };
        let between = Span {
            start: site.goal.layout.arg(0).span().end,
            end: site.goal.layout.arg(1).span().start,
            ..site.goal.span
        };
        let finding = finding(context, site.goal.span, expression);
        let is_certain = between.start < between.end
            && context.text(between).trim() == test
            && !(is_variable(left) && meant != "is");
        return Some(if is_certain { finding.replacing(between, format!(" {meant} ")) } else { finding });
    }
    if let Some(("is", [left, _])) = site.library_call()
        && is_operation(left)
    {
        let help = "`is` works out only its right side: to compare two expressions, write `=:=`";
        return Some(Finding { help: Some(help.into()), ..finding(context, site.goal.span, left) });
    }
    let is_misplaced = |&(place, argument): &(usize, &Term)| {
        let is_counted = || {
            site.is_recursive()
                && !is_symbolic(context, clause.predicate)
                && has_number_at(context, clause.predicate, place)
        };
        is_expression(argument)
            && (site
                .wrong_kind(context)
                .is_some_and(|(at, takes)| at == place && takes.is_within(Kinds::NUMBER))
                || is_counted() && !context.has_constraints)
    };
    let (_, expression) = site.args().iter().enumerate().find(is_misplaced)?;
    Some(finding(context, site.span_of(expression), expression))
}

fn has_number_at(context: &Context, predicate: PredicateId, place: usize) -> bool {
    context.program.clauses_of(predicate).any(|clause| clause.head.args()[place].is_number())
}

/// Whether an expression is meant as a number, and not as a pair or a formula.
fn is_calculation(context: &Context, site: &Site, expression: &Term) -> bool {
    let Some(clause) = site.clause else { return false };
    let is_number = |variable: &Term| {
        let is_counted = |call: &Term| {
            (0..call.args().len()).any(|place| {
                call.args()[place] == *variable && has_number_at(context, clause.predicate, place)
            })
        };
        site.state.kinds(variable).is_within(Kinds::NUMBER)
            || clause
                .goal
                .all()
                .any(|goal| evaluated(&goal.term).iter().any(|part| has_subterm(part, variable)))
            || is_counted(&clause.head)
    };
    let has_step = expression.args().last().is_some_and(Term::is_number);
    match signature(expression) {
        Some(("-" | "/" | "//" | "^", _)) if !has_step => false,
        Some(("-" | "/" | "//" | "^", _)) => variables_in(expression.args()).next().is_some_and(is_number),
        _ => has_step || variables_in(expression.args()).any(is_number),
    }
}

/// Finds a head such as `size([_|T], N + 1)`, where another clause has a number.
fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let in_head = |clause: &Clause| {
        let call = recursive_calls(clause).next()?;
        let (mut places, is_loop) = (0..clause.head.args().len(), walks_or_counts(clause, call));
        let is_result = |&place: &usize| {
            let (outer, inner) = (&clause.head.args()[place], &call.term.args()[place]);
            is_loop
                && is_expression(outer)
                && has_subterm(outer, inner)
                && has_number_at(context, predicate, place)
        };
        let place = places.find(is_result)?;
        Some(finding(context, clause.head_layout.arg(place).span(), &clause.head.args()[place]))
    };
    context.program.clauses_of(predicate).filter(|_| !context.has_constraints).find_map(in_head)
}
