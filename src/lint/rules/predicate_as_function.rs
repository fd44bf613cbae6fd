//! A predicate is used inside a term, as if it returned a value.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::library::non_function;
use crate::program::Indicator;
use crate::repair::mistakes::predicate_as_function::with_result;
use crate::syntax::{Term, signature};

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "predicate_as_function") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let module = site.within.module;
    let (part, name) = match (site.library_call(), non_function(&site.goal.term)) {
        (Some(_), Some(part @ Term::Compound(_))) => {
            let mut names = with_result(part).into_iter().chain(Indicator::of(part));
            (part, names.find(|name| context.is_defined(module, name))?)
        }

        _ if !takes_data(site) => return None,
        _ => site.args().iter().find_map(|part| {
            // A term that the program has just once is no data structure.
            let name = with_result(part).filter(|_| context.occurs_once(part))?;
            let gives_result = match context.callee(module, &name) {
                Callee::Program(predicate) => {
                    !context.program.is_grammar(predicate) && context.is_complete(predicate)
                }
                _ => matches!(signature(part), Some(("length" | "reverse" | "sum_list", 1) | ("append", 2))),
            };
            gives_result.then_some((part, name))
        })?,
    };
    let message = format!("{name} is a predicate, so {} has no value", context.code(part));
    Some(Finding::new(
        site.span_of(part),
        message,
        "call it as a goal of its own, with a variable for its result",
    ))
}

/// Whether the goal's arguments cannot be closures, and are not being built for a later use.
fn takes_data(site: &Site) -> bool {
    match site.library_call() {
        Some(("=", [left, _])) => !site.state.is_unbound(left),
        Some(("==" | "\\=" | "\\==", _)) => true,
        _ => false,
    }
}
