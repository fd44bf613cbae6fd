//! Two tests of one variable that cannot both hold, joined by a comma.

use super::rule::{Context, Finding, Rule, Site, rule};

use crate::program::{Clause, Goal};
use crate::syntax::Term;

const HELP: &str = "a comma means \"and\": for \"or\", write `;`, with brackets round the choice";

pub const RULE: Rule = Rule { at_goal, in_clause, ..rule!("causes" / "and_or") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let ("=" | "==", [variable, value]) = site.library_call()? else { return None };
    let earlier = site.state.equation(variable).filter(|earlier| !earlier.is_assignment)?;
    (!site.within.is_negated && !site.state.may_match(variable, value)).then(|| {
        let [variable, first, second] = [variable, &earlier.value, value].map(|term| context.code(term));

        Finding::new(site.goal.span, format!("{variable} cannot be both {first} and {second}"), HELP)
    })
}

/// Finds neighbours such as `X < 0, X > 9`.
fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let mut pairs = clause.goal.all().flat_map(|goal| goal.conjuncts().windows(2));
    pairs.find_map(|pair| {
        let ((variable, low, high), (same, other_low, other_high)) = (range(&pair[0])?, range(&pair[1])?);
        (variable == same && low.max(other_low) > high.min(other_high)).then(|| {
            let message = format!(
                "{} and {} cannot both hold",
                context.code(&pair[0].term),
                context.code(&pair[1].term)
            );
            Finding::new(pair[1].span, message, HELP)
        })
    })
}

/// The variable that a goal compares with an integer, and the least and greatest value that it lets by, doubled.
/// An odd number stands for the floats between two integers.
fn range(goal: &Goal) -> Option<(&Term, i64, i64)> {
    let (test, [variable @ Term::Var(_), Term::Int(bound)]) = goal.term.parts()? else { return None };
    let bound = i64::from(i32::try_from(*bound).ok()?) * 2;
    Some(match test {
        "<" => (variable, i64::MIN, bound - 1),
        "=<" => (variable, i64::MIN, bound),
        ">" => (variable, bound + 1, i64::MAX),
        ">=" => (variable, bound, i64::MAX),
        "=:=" => (variable, bound, bound),
        _ => return None,
    })
}
