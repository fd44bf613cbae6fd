//! A clause that is missing, one too many, or two in the wrong order.

use super::slips;
use crate::repair::cost;
use crate::repair::draft::Draft;
use crate::repair::edit::{ClauseChange, Edit};
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::name_variables;

pub fn all(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let (rule, siblings) = (&draft.rule, setting.siblings(&draft.rule));
    let is_copy = |own: &Rule, all: &[&Rule]| {
        all.iter().any(|other| {
            other.id < own.id && name_variables(&other.to_term()) == name_variables(&own.to_term())
        })
    };

    let whole = [&siblings[..], &[rule]].concat();
    let mut edits = Vec::from_iter(
        (!siblings.is_empty()).then(|| Edit::new(vec![ClauseChange::Delete(rule.id)], cost::VERY_RARE)),
    );
    if is_copy(rule, &whole) {
        edits.push(Edit::new(
            whole.iter().filter(|own| is_copy(own, &whole)).map(|own| ClauseChange::Delete(own.id)).collect(),
            cost::OCCASIONAL,
        ));
    }
    if let Some(next) = siblings.iter().find(|own| own.id > rule.id) {
        edits.push(Edit::new(
            vec![
                ClauseChange::Delete(next.id),
                ClauseChange::Before(Rule { id: rule.id, ..(*next).clone() }),
            ],
            cost::RARE,
        ));
    }
    // A clause is often its neighbour's mirror image.
    if !rule.steps().is_empty() && siblings.len() < 8 {
        for Edit { steps, cost, .. } in
            slips::common(setting, draft).into_iter().filter(|slip| slip.cost <= cost::USUAL)
        {
            if let [ClauseChange::Replace(twin)] = &steps[..] {
                edits.push(Edit::new(vec![ClauseChange::After(twin.clone())], cost + cost::VERY_RARE));
            }
        }
    }
    edits
}
