//! 2.0 is not 2.

use super::finder::{EditContext, Finder, Proposal, Rule, cost, named};
use crate::syntax::{Term, renamed, signature, with_argument};

pub const FINDER: Finder =
    Finder { mistake: named!("float_or_integer"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

const RULE: &str = "a float such as 2.0 is never the same term as the integer 2";

fn in_clause(context: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (data, calls) = (rule.data(), rule.calls());
    let numbers = data.iter().filter_map(|part| other_number(context, rule, part));
    numbers.chain(calls.iter().filter_map(|goal| other_test(context, rule, goal))).collect()
}

fn other_number(context: &EditContext, rule: &Rule, part: &Term) -> Option<Proposal> {
    let (other, fault) = match (part, signature(part)) {
        (Term::Float(value), _) if value.fract() == 0.0 => (Term::Int(*value as i64), "is a float"),
        (_, Some(("sqrt", 1) | ("**", 2))) => (Term::app("round", [part.clone()]), "can be a float"),
        (_, Some(("/", 2))) => (renamed(part, "//"), "can be a float"),
        (_, Some(("//", 2))) => (renamed(part, "/"), "drops the fraction"),
        _ => return None,
    };
    let (happened, place) =
        (format!("{} {fault}, and {RULE}.", context.code(part)), context.span(rule, part));
    Some(Proposal::new(rule.replacing(part, &other), [place], happened, context.advise(&other)))
}

fn other_test(context: &EditContext, rule: &Rule, goal: &Term) -> Option<Proposal> {
    let place = context.span(rule, goal);
    if let (name @ ("=" | "==" | "is"), [_, _]) = goal.parts()? {
        let (test, happened) = (renamed(goal, "=:="), format!("`{name}` compares terms, and {RULE}."));
        let proposal = Proposal::new(rule.in_body(goal, &test), [place], happened, context.advise(&test));
        return Some(proposal.costing(cost::CHOICE));
    }
    let ("integer", [value]) = goal.parts()? else { return None };
    let binds_value = |call: &Term| matches!(call.parts(), Some(("is", [result, _])) if result == value);
    let (binder, float) = (&rule.calls().into_iter().find(binds_value)?, rule.fresh("Exact"));
    let tests = [("is", Term::app("round", [float.clone()])), ("=:=", float.clone())];
    let tests = Term::conjunction(tests.map(|(name, right)| Term::app(name, [value.clone(), right])));
    let mended = rule.in_body(binder, &with_argument(binder, 0, float)).in_body(goal, &tests);
    let happened =
        format!("{} gives a float, and integer/1 rejects that even if it is whole.", context.code(binder));
    let advice = "Round it, and compare the two with `=:=`.";
    Some(Proposal::new(mended, [context.span(rule, binder), place], happened, advice))
}
