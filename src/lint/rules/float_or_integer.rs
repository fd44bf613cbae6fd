//! A float, where only an integer will do.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::library::takes_only_integers;
use crate::repair::rule::evaluated;
use crate::syntax::Term;

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "float_or_integer") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let state = site.state;
    let is_float = |term: &&Term| state.kinds(term) == Kinds::FLOAT;
    let comes_to_float = |term: &&Term| state.result(term) == Kinds::FLOAT;
    let float = match site.library_call() {
        Some(("integer", [tested])) => Some(tested).filter(is_float),
        Some(("=" | "==", [left, right])) if state.kinds(left).or(state.kinds(right)) == Kinds::NUMBER => {
            Some([left, right])
                .filter(|_| state.kinds(left).excludes(state.kinds(right)))
                .into_iter()
                .flatten()
                .find(is_float)
        }
        Some(("is", [result, value])) if state.kinds(result) == Kinds::INTEGER => {
            Some(value).filter(comes_to_float)
        }
        _ if let Some((place, Kinds::INTEGER)) = site.wrong_kind(context) => {
            Some(&site.args()[place]).filter(is_float)
        }
        _ => {
            let functions = evaluated(&site.goal.term)
                .iter()
                .flat_map(Term::subterms)
                .filter(|part| takes_only_integers(part));
            functions.flat_map(Term::args).find(comes_to_float)
        }
    }?;
    let message =
        format!("{} is a float even if it is whole, and only an integer will do here", context.code(float));
    Some(Finding::new(
        site.goal.span,
        message,
        "2.0 is not 2: make an integer with round/1 or truncate/1, or compare with `=:=`",
    ))
}
