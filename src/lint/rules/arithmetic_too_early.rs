//! Arithmetic runs before its inputs have values.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::recursion::{counting_step, split_at_recursion};
use crate::program::Clause;
use crate::repair::rule::{evaluated, variables_in};
use crate::syntax::{Term, has_subterm, occurrences};

pub const RULE: Rule = Rule { at_goal, in_clause, ..rule!("causes" / "arithmetic_too_early") };

const HELP: &str = "goals run from left to right: put the goal that gives it a value first";

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let Callee::Program(predicate) = site.callee else {
        let variable =
            variables_in(evaluated(&site.goal.term)).find(|variable| site.state.is_unbound(variable))?;
        let message = format!("arithmetic needs the value of {}, which has none yet", context.code(variable));
        return Some(Finding::new(site.span_of(variable), message, HELP));
    };
    let is_unbound = |argument: &Term| matches!(argument, Term::Var(name) if site.state.is_unbound(argument) && occurrences(&site.goal.term)[&**name] == 1);
    let mut uses = context.summaries.get(&predicate)?.evaluated.iter();
    let &(place, _, span) = uses.find(|&&(place, clause, _)| {
        is_unbound(&site.args()[place]) && site.may_match(&context.program.clauses[clause])
    })?;
    let (variable, name, line) =
        (context.code(&site.args()[place]), context.name(predicate), context.line(span));
    Some(Finding::new(
        site.goal.span,
        format!("{variable} has no value yet, and {name} does arithmetic on it in line {line}"),
        HELP,
    ))
}

/// Finds a recursive call that comes before the step which works out its argument.
fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let (before, call) = split_at_recursion(clause)?;
    let is_late = |&place: &usize| {
        let argument = &call.term.args()[place];
        counting_step(clause, call, place).is_some_and(|step| step.span.start > call.span.start)
            && !has_subterm(&clause.head, argument)
            && !before.iter().any(|goal| has_subterm(&goal.term, argument))
    };
    let variable = context.code(&call.term.args()[(0..call.term.args().len()).find(is_late)?]);
    Some(Finding::new(
        call.span,
        format!("{variable} is worked out only after this call, which gets it unbound"),
        HELP,
    ))
}
