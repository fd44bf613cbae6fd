//! A predicate is used inside a term, as if it returned a value.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::library::{is_printing, non_function};
use crate::program::Indicator;
use crate::repair::mistakes::predicate_as_function::with_result;
use crate::syntax::{Term, signature};

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "predicate_as_function") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let (part, name) = in_arithmetic(context, site).or_else(|| in_argument(context, site))?;
    let message = format!("{name} is a predicate, so {} has no value", context.code(part));
    Some(Finding::new(
        site.span_of(part),
        message,
        "call it as a goal of its own, with a variable for its result",
    ))
}

fn in_arithmetic<'s>(context: &Context, site: &Site<'s>) -> Option<(&'s Term, Indicator)> {
    let part = non_function(&site.goal.term).filter(|part| !part.args().is_empty())?;
    let mut names = with_result(part).into_iter().chain(Indicator::of(part));
    Some((part, names.find(|name| context.is_defined(site.within.module, name))?))
}

fn in_argument<'s>(context: &Context, site: &Site<'s>) -> Option<(&'s Term, Indicator)> {
    site.args().iter().enumerate().find_map(|(place, part)| {
        // A term that the program has just once is no data structure.
        let name = with_result(part).filter(|_| context.occurs_once(part))?;
        let is_unused = match context.callee(site.within.module, &name) {
            Callee::Program(predicate)
                if context.is_complete(predicate) && !context.program.is_grammar(predicate) =>
            {
                !context.is_mentioned(&name)
            }
            Callee::Library
                if matches!(
                    signature(part),
                    Some(("length" | "reverse" | "sum_list", 1) | ("append", 2))
                ) =>
            {
                true
            }
            _ => return None,
        };
        let needs_value = match (site.callee, site.library_call()) {
            // `=` may build a closure, or take a term apart.
            (_, Some(("=", _))) => {
                is_unused
                    && !part.args().iter().any(|argument| site.state.is_unbound(argument))
                    && !context.mentions("call", 2)
            }
            (_, Some(("==" | "\\=" | "\\==", _))) => true,
            (Callee::Program(callee), _)
                if context.summaries.get(&callee)?.evaluated.iter().any(|&(at, ..)| at == place) =>
            {
                true
            }
            _ => is_printing(&site.goal.term) && is_unused || site.misfits(context).contains(&place),
        };
        needs_value.then_some((part, name))
    })
}
