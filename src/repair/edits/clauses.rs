//! Edits that add a clause, delete one, or swap two.

use super::slips;
use crate::repair::cost;
use crate::repair::edit::{ClauseChange, Edit};
use crate::repair::edit_context::EditContext;
use crate::repair::editable_clause::EditableClause;
use crate::repair::rule::ClauseTerms;
use crate::syntax::name_variables;

pub fn all(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let (terms, siblings) = (&clause.terms, context.siblings(&clause.terms));
    let all = [&siblings[..], &[terms]].concat();
    let normal = |terms: &ClauseTerms| name_variables(&terms.to_term());
    let is_copy =
        |copy: &ClauseTerms| all.iter().any(|other| other.id < copy.id && normal(other) == normal(copy));
    let deletion = Edit::new(vec![ClauseChange::Delete(terms.id)], cost::VERY_RARE);
    let mut edits = Vec::from_iter((!siblings.is_empty()).then_some(deletion));
    if is_copy(terms) {
        let copies = all.iter().filter(|other| is_copy(other));
        edits.push(Edit::new(copies.map(|copy| ClauseChange::Delete(copy.id)).collect(), cost::OCCASIONAL));
    }
    if let Some(&next) = siblings.iter().find(|sibling| sibling.id > terms.id) {
        let moved = ClauseChange::Before(ClauseTerms { id: terms.id, ..next.clone() });
        edits.push(Edit::new(vec![ClauseChange::Delete(next.id), moved], cost::RARE));
    }
    // A missing clause often differs from its neighbour in one symbol.
    if !terms.goals().is_empty() && siblings.len() < 8 {
        for slip in slips::common(context, clause).into_iter().filter(|slip| slip.cost <= cost::USUAL) {
            if let [ClauseChange::Replace(copy)] = &slip.changes[..] {
                edits.push(Edit::new(vec![ClauseChange::After(copy.clone())], slip.cost + cost::VERY_RARE));
            }
        }
    }
    edits
}
