//! A plain goal in a grammar rule, without its braces.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::program::{ClauseKind, Indicator};
use crate::syntax::Term;

pub const RULE: Rule = Rule { at_unknown_call, ..rule!("rules" / "missing_braces") };

fn at_unknown_call(context: &Context, site: &Site) -> Option<Finding> {
    let is_nonterminal = matches!(site.clause?.kind, ClauseKind::Grammar)
        && matches!(site.args().last()?, Term::Var(name) if name.starts_with("S#"));
    let plain = Indicator::new(site.name.name.clone(), site.name.arity.checked_sub(2)?);
    (is_nonterminal && context.is_defined(site.within.module, &plain)).then(|| {
        let message =
            format!("{plain} is read as a nonterminal here, so this calls {}, which is unknown", site.name);
        Finding::new(site.goal.span, message, "put `{ }` round it").surrounding(site.goal.span, "{ ", " }")
    })
}
