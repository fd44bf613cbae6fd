//! 2.0 is not 2.

use super::finder::{Finder, Proposal, named};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, renamed, signature, with_argument};

pub const FINDER: Finder =
    Finder { mistake: named!("float_or_integer"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

const RULE: &str = "a float such as 2.0 is never the same term as the integer 2";

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    let rounded = |value: &Term| Term::app("round", [value.clone()]);
    for part in rule.data() {
        let (other, fault) = match (&part, signature(&part)) {
            (Term::Float(value), _) if value.fract() == 0.0 => (Term::Int(*value as i64), "is a float"),
            (_, Some(("sqrt", 1) | ("**", 2))) => (rounded(&part), "can be a float"),
            (_, Some(("/", 2))) => (renamed(&part, "//"), "can be a float"),
            (_, Some(("//", 2))) => (renamed(&part, "/"), "drops the fraction"),
            _ => continue,
        };
        let (happened, advice) = (
            format!("{} {fault}, and {RULE}.", setting.code(&part)),
            format!("Write {}.", setting.code(&other)),
        );
        proposals.push(Proposal::new(
            rule.replacing(&part, &other),
            [setting.span(rule, &part)],
            happened,
            advice,
        ));
    }
    let calls = rule.calls();
    for goal in &calls {
        let place = setting.span(rule, goal);
        match goal.parts() {
            Some((name @ ("=" | "==" | "is"), [_, _])) => {
                let (test, happened) =
                    (renamed(goal, "=:="), format!("`{name}` compares terms, and {RULE}."));
                proposals.push(
                    Proposal::new(
                        rule.in_body(goal, &test),
                        [place],
                        happened,
                        format!("Write {}.", setting.code(&test)),
                    )
                    .costing(cost::CHOICE),
                );
            }
            Some(("integer", [value])) => {
                let is_maker =
                    |made: &&Term| matches!(made.parts(), Some(("is", [result, _])) if result == value);
                let (Some(maker), float) = (calls.iter().find(is_maker), rule.fresh("Exact")) else {
                    continue;
                };
                let both = [("is", rounded(&float)), ("=:=", float.clone())]
                    .map(|(name, right)| Term::app(name, [value.clone(), right]));
                let mended = rule
                    .in_body(maker, &with_argument(maker, 0, float))
                    .in_body(goal, &Term::conjunction(both));
                let happened = format!(
                    "{} gives a float, and integer/1 rejects that even if it is whole.",
                    setting.code(maker)
                );
                proposals.push(Proposal::new(
                    mended,
                    [setting.span(rule, maker), place],
                    happened,
                    "Round it, and compare the two with `=:=`.",
                ));
            }
            _ => {}
        }
    }
    proposals
}
