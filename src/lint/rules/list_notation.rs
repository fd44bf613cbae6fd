//! In a list, `,` written for `|`, or too many or too few brackets.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::recursion::recursive_calls;
use crate::program::Clause;
use crate::syntax::{CONS, Span, Term, is_variable, written_name};

pub const RULE: Rule = Rule { at_goal, in_clause, ..rule!("causes" / "list_notation") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let is_item = |term: &&Term| site.state.kinds(term).is_within(Kinds::NUMBER.or(Kinds::ATOM));
    let item = match site.library_call() {
        Some(("append", lists @ [_, _, _])) => lists.iter().find(is_item)?,
        _ => {
            let tails = site
                .args()
                .iter()
                .filter_map(|list| if let (CONS, [_, tail]) = list.parts()? { Some(tail) } else { None });
            tails.filter(|tail| is_variable(tail)).find(is_item)?
        }
    };
    let message = format!("{} is one item, and a list is needed here", context.code(item));
    Some(Finding::new(site.span_of(item), message, "put it in a list of its own"))
}

fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let calls = Vec::from_iter(recursive_calls(clause));
    let [call] = calls[..] else { return None };
    clause.head.args().iter().zip(call.term.args()).enumerate().find_map(|(place, (outer, inner))| {
        let has_empty_case = || {
            context
                .program
                .clauses_of(clause.predicate)
                .any(|other| other.head.args()[place] == Term::list([]))
        };
        match (outer.items_and_tail(), inner.items().as_deref()) {
            ((items, _), _)
                if is_variable(inner)
                    && items.len() == 2
                    && items[1] == inner
                    && outer.items().is_some()
                    && has_empty_case() =>
            {
                let layout = clause.head_layout.arg(place);

                let message = format!(
                    "{} is a list of two items, and the recursion takes the second for the rest",
                    context.code(outer)
                );
                let finding = Finding::new(layout.span(), message, "write `|` before the rest of a list");
                let text = context
                    .text(layout.span())
                    .strip_suffix(']')
                    .and_then(|text| text.trim_end().strip_suffix(written_name(inner)?));
                let Some(before) = text.and_then(|text| text.trim_end().strip_suffix(',')) else {
                    return Some(finding);
                };
                let start = layout.span().start + before.len() as u32;
                Some(finding.replacing(Span { start, end: start + 1, ..layout.span() }, "|"))
            }
            ((items, rest), Some(&[only])) if !items.is_empty() && only == rest && is_variable(rest) => {
                let message = format!(
                    "{} is a list already, so {} is a list of one item",
                    context.code(rest),
                    context.code(inner)
                );
                Some(Finding::new(call.layout.arg(place).span(), message, "leave out the brackets"))
            }
            _ => None,
        }
    })
}
