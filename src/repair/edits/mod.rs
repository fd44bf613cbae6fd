//! The edits that may mend a clause, by family. None looks at a reference's text or at what a test expects.

mod calls;
mod clauses;
mod goals;
mod slips;

use super::draft::Draft;
use super::edit::{ClauseChange, Edit};
use super::edit_context::EditContext;
use super::{cost, mistakes};
use crate::program::ClauseId;
use crate::syntax::variant_key;
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Family {
    /// It is listed only once the search has come to this cost.
    pub least_cost: f32,
    list: fn(&EditContext, &Draft) -> Vec<Edit>,
}

/// The first is that of the known mistakes.
pub const FAMILIES: [Family; 7] = [
    Family { least_cost: 0.0, list: mistakes::in_clause },
    Family { least_cost: cost::EVIDENT, list: slips::common },
    Family { least_cost: cost::USUAL, list: goals::tests },
    Family { least_cost: cost::USUAL, list: slips::rare },
    Family { least_cost: cost::USUAL, list: clauses::all },
    Family { least_cost: cost::OCCASIONAL, list: calls::all },
    Family { least_cost: cost::UNUSUAL, list: in_pairs },
];

/// A common mistake together with another, or with a slip.
fn in_pairs(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for first in
        mistakes::in_clause(setting, draft).into_iter().filter(|edit| edit.cost < cost::USUAL).take(12)
    {
        let [ClauseChange::Replace(rule)] = &first.steps[..] else { continue };
        let next = Draft { rule: rule.clone(), ..draft.clone() };
        let seconds = [mistakes::in_clause(setting, &next), slips::common(setting, &next)].concat();
        let is_small = |edit: &Edit| {
            edit.cost <= cost::OCCASIONAL && matches!(edit.steps[..], [ClauseChange::Replace(_)])
        };
        edits.extend(
            seconds
                .into_iter()
                .filter(is_small)
                .map(|second| Edit::new(second.steps, first.cost + second.cost + cost::COMMON)),
        );
    }
    edits
}

/// The edits that have been listed so far, each with its lowest cost.
#[derive(Default)]
pub struct Listed(HashMap<String, f32>);

impl Listed {
    /// The edits of a family that are new, or cheaper than before. Their costs heed what they make look amiss.
    pub fn more(&mut self, setting: &EditContext, id: ClauseId, family: Family) -> Vec<Edit> {
        let (kinds, before, mut edits) =
            (setting.kinds(id), setting.oddity(id), (family.list)(setting, &setting.drafts[&id]));
        edits.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        edits.retain(|edit| {
            let key = |step: &ClauseChange| match step {
                ClauseChange::Replace(rule) => format!("{:?} = {}", rule.id, variant_key(&rule.to_term())),
                ClauseChange::Before(rule) => format!("{:?} < {}", rule.id, variant_key(&rule.to_term())),
                ClauseChange::After(rule) => format!("{:?} > {}", rule.id, variant_key(&rule.to_term())),
                ClauseChange::Delete(id) => format!("{id:?}"),
            };
            let is_change =
                |step: &ClauseChange| !matches!(step, ClauseChange::Replace(rule) if *rule == setting.drafts[&rule.id].rule);
            let lowest = self.0.entry(edit.steps.iter().map(key).collect()).or_insert(f32::INFINITY);
            edit.steps.iter().any(is_change) && edit.cost < std::mem::replace(lowest, lowest.min(edit.cost))
        });
        for edit in &mut edits {
            match &edit.steps[0] {
                ClauseChange::Replace(rule) if rule.id == id => edit.cost += kinds.oddity(rule) - before,
                ClauseChange::Before(rule) | ClauseChange::After(rule) => edit.cost += kinds.oddity(rule),
                _ => {}
            }
        }
        edits
    }
}
