//! "And" or "or" as another language writes it.

use super::finder::{Finder, Proposal};
use crate::program::Indicator;
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, renamed};

pub const FINDER: Finder = Finder { cost: cost::EVIDENT, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let propose = |(goal, called): (Term, Indicator)| {
        let (meant, advice) = match (&*called.name, called.arity) {
            ("/\\" | "&" | "and", 2) => (",", "Write a comma for \"and\"."),
            ("\\/" | "or", 2) => (";", "Write `;` for \"or\", with brackets round the choice."),
            _ => return None,
        };
        let happened = format!("`{}` joins no goals in Prolog.", called.name);
        Some(Proposal::new(
            rule.in_body(&goal, &renamed(&goal, meant)),
            [setting.span(rule, &goal)],
            happened,
            advice,
        ))
    };
    setting.unknown_calls(rule).into_iter().filter_map(propose).collect()
}
