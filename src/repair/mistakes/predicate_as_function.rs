//! A predicate is used inside a term, as if it returned a value.

use super::finder::{BlamedRun, Cause, ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::program::{Indicator, Program};
use crate::repair::edit_context::code;
use crate::repair::rule::{evaluated, name_of};
use crate::runtime::is_provided;
use crate::syntax::{Span, Term, signature};

pub const FINDER: Finder = Finder {
    mistake: mistake!("predicate_as_function"),
    cost: cost::EVIDENT,
    is_habit: true,
    in_clause,
    in_run,
    ..Finder::DEFAULT
};

fn cause(program: &Program, place: Span, part: &Term, name: &Indicator) -> Cause {
    let code = code(program, part);
    let explanation =
        format!("{name} is a predicate, and has no value. Inside another term, {code} is only data.");
    let advice = "Call it as a goal of its own, with a variable for its result, and then use that variable.";
    Cause::new([place], explanation, advice)
}

/// The predicate that would give a term's value as one more argument.
pub fn with_result(part: &Term) -> Option<Indicator> {
    let (name, arity) = signature(part)?;
    (arity > 0 && name.starts_with(char::is_alphabetic)).then(|| Indicator::new(name, arity + 1))
}

fn call_for(part: &Term, result: Term) -> Term {
    Term::app(name_of(part), [part.args(), &[result]].concat())
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let is_function = |part: &Term| matches!(signature(part), Some(("max" | "min" | "abs" | "mod", _)));
    let is_call =
        |part: &Term| !is_function(part) && with_result(part).is_some_and(|name| context.is_known(&name));
    let parts = Vec::from_iter(clause.data().into_iter().rev().filter(is_call));
    let calling = |clause: &ClauseTerms, part: &Term| {
        // If the term is the right side of an equation, the call replaces the whole equation.
        let is_equation =
            |goal: &Term| matches!(goal.parts(), Some(("=" | "is", [_, right])) if right == part);
        match clause.calls().into_iter().find(is_equation) {
            Some(equation) => clause.in_body(&equation, &call_for(part, equation.args()[0].clone())),
            None => clause.computing(part, |result| context.goal(clause, call_for(part, result))),
        }
    };
    // Mend all the calls, searching afresh each time, as mending an inner call changes the outer one.
    let all = (0..parts.len()).fold(clause.clone(), |clause, _| {
        clause.data().into_iter().rev().find(is_call).map_or(clause.clone(), |part| calling(&clause, &part))
    });
    let each = parts.iter().take(8).map(|part| (calling(clause, part), part));
    let propose = |(mended, part): (ClauseTerms, &Term)| {
        let cause = cause(context.program, context.span(clause, part), part, &with_result(part)?);
        Some(Proposal::with_cause(mended, cause).with_cost(cost::CHOICE))
    };
    parts.first().map(|first| (all, first)).into_iter().chain(each).filter_map(propose).collect()
}

/// Detects arithmetic on a term that is no function, but has the name of a predicate.
fn in_run(run: &BlamedRun) -> Option<Cause> {
    let (("type_error", [_, function]), goal) = (run.error()?, run.raising_goal()?) else { return None };
    let mut parts = evaluated(&goal.written).iter().flat_map(Term::subterms);
    let part = parts.find(|part| Indicator::of(part).is_some_and(|name| name.to_term() == *function))?;
    let is_predicate = |name: &Indicator| run.defines(name).is_some() || is_provided(name, run.program);
    let mut names = with_result(part).into_iter().chain(Indicator::of(part).filter(|name| name.arity > 0));
    Some(cause(run.program, goal.span, part, &names.find(is_predicate)?))
}
