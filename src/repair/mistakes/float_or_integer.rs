//! A float where an integer is needed, or the reverse: 2.0 does not unify with 2.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::syntax::{Term, renamed, signature, with_argument};

pub const FINDER: Finder =
    Finder { mistake: mistake!("float_or_integer"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

const REASON: &str = "a float such as 2.0 is never the same term as the integer 2";

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (data, calls) = (clause.data(), clause.calls());
    let numbers = data.iter().filter_map(|part| other_number(context, clause, part));
    numbers.chain(calls.iter().filter_map(|goal| other_test(context, clause, goal))).collect()
}

fn other_number(context: &EditContext, clause: &ClauseTerms, part: &Term) -> Option<Proposal> {
    let (other, fault) = match (part, signature(part)) {
        (Term::Float(value), _) if value.fract() == 0.0 => (Term::Int(*value as i64), "is a float"),
        (_, Some(("sqrt", 1) | ("**", 2))) => (Term::app("round", [part.clone()]), "can be a float"),
        (_, Some(("/", 2))) => (renamed(part, "//"), "can be a float"),
        (_, Some(("//", 2))) => (renamed(part, "/"), "drops the fraction"),
        _ => return None,
    };
    let (explanation, place) =
        (format!("{} {fault}, and {REASON}.", context.code(part)), context.span(clause, part));
    Some(Proposal::new(clause.replacing(part, &other), [place], explanation, context.advise(&other)))
}

fn other_test(context: &EditContext, clause: &ClauseTerms, goal: &Term) -> Option<Proposal> {
    let place = context.span(clause, goal);
    if let (name @ ("=" | "==" | "is"), [_, _]) = goal.parts()? {
        let (test, explanation) = (renamed(goal, "=:="), format!("`{name}` compares terms, and {REASON}."));
        let proposal =
            Proposal::new(clause.in_body(goal, &test), [place], explanation, context.advise(&test));
        return Some(proposal.with_cost(cost::CHOICE));
    }
    let ("integer", [value]) = goal.parts()? else { return None };
    let binds_value = |call: &Term| matches!(call.parts(), Some(("is", [result, _])) if result == value);
    let (binder, float) = (&clause.calls().into_iter().find(binds_value)?, clause.fresh("Exact"));
    let tests = [("is", Term::app("round", [float.clone()])), ("=:=", float.clone())];
    let tests = Term::conjunction(tests.map(|(name, right)| Term::app(name, [value.clone(), right])));
    let mended = clause.in_body(binder, &with_argument(binder, 0, float)).in_body(goal, &tests);
    let explanation =
        format!("{} gives a float, and integer/1 rejects that even if it is whole.", context.code(binder));
    let advice = "Round it, and compare the two with `=:=`.";
    Some(Proposal::new(mended, [context.span(clause, binder), place], explanation, advice))
}
