//! Two tests of one variable that cannot both hold, joined by a comma.

use super::rule::{Context, Finding, Rule, Site, rule};

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "and_or") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let ("=" | "==", [variable, value]) = site.library_call()? else { return None };
    let earlier = site.state.equation(variable).filter(|earlier| !earlier.is_assignment)?;
    (!site.within.is_negated && !site.state.may_match(variable, value)).then(|| {
        let [variable, first, second] = [variable, &earlier.value, value].map(|term| context.code(term));
        let help = "a comma means \"and\": for \"or\", write `;`, with brackets round the choice";
        Finding::new(site.goal.span, format!("{variable} cannot be both {first} and {second}"), help)
    })
}
