//! A call that no clause of its predicate can match.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};

pub const RULE: Rule = Rule { at_goal, ..rule!("rules" / "no_matching_clause") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let Callee::Program(predicate) = site.callee else { return None };
    let clauses = Vec::from_iter(site.clauses(context)?);
    // A lone fact such as `verbose(off)` is a setting, which someone may change.
    let is_setting = clauses.len() == 1 && context.summaries[&predicate].is_table;
    if site.within.is_negated || is_setting {
        return None;
    }
    let (name, line) = (context.name(predicate), context.line(clauses[0].span));
    let (message, help) = if !clauses.iter().any(|clause| site.may_match(clause)) {
        let help = match site.misfits(context).first() {
            Some(&place) => format!(
                "no head has {} as argument {}",
                context.code(site.state.resolved(&site.args()[place])),
                place + 1
            ),
            None => format!("compare it with the heads, from line {line} on"),
        };
        (format!("no clause of {name} matches this call"), help)
    } else {
        let (place, takes) = site.wrong_kind(context).filter(|_| !site.within.is_tested)?;
        let (argument, is) =
            (context.code(&site.args()[place]), site.state.kinds(&site.args()[place]).in_words());
        let help = format!("it succeeds only if argument {} is {}", place + 1, takes.in_words());
        (format!("no clause of {name} can succeed with {argument}, which is {is}"), help)
    };
    Some(Finding::new(site.goal.span, message, help))
}
