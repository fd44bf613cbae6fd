//! The mistakes that people make, one to a file. A file only proposes changes. A verdict reports a proposal
//! once it passes the checks, and `fix` tries proposals among its other edits, cheapest first.
//!
//! To add one, write its file and its page in `docs/causes`, and list it here.

mod and_or;
mod arithmetic_not_evaluated;
mod arithmetic_too_early;
mod endless_table;
mod finder;
mod float_or_integer;
pub mod foreign_connective;
pub mod free_variable;
mod identity_for_unification;
pub mod letter_case;
mod library_misuse;
mod list_notation;
mod misplaced_cut;
mod missing_base_case;
mod missing_braces;
mod missing_else;
mod missing_fail;
mod missing_guard;
mod missing_step;
pub mod misspelling;
pub mod not_dynamic;
mod precedence;
pub mod predicate_as_function;
pub mod punctuation;
pub mod reassignment;
mod recursion_first;
mod repeated_work;
mod result_not_passed_back;
mod stale_fact;
pub mod test_too_early;
mod text_type;
pub mod wrong_arity;

pub use finder::BlamedRun;

use super::cost;
use super::edit::{Edit, TextEdit};
use super::edit_context::EditContext;
use super::editable_clause::EditableClause;
use crate::diagnose::{Cause, Mistake};
use crate::syntax::Span;
use finder::{Finder, Proposal};
use std::rc::Rc;

/// If two finders propose the same change at the same cost, the earlier one names the mistake.
const FINDERS: &[Finder] = &[
    punctuation::FINDER,
    not_dynamic::FINDER,
    missing_braces::FINDER,
    wrong_arity::FINDER,
    predicate_as_function::FINDER,
    foreign_connective::FINDER,
    letter_case::FINDER,
    misspelling::FINDER,
    reassignment::FINDER,
    recursion_first::FINDER,
    arithmetic_too_early::FINDER,
    test_too_early::FINDER,
    arithmetic_not_evaluated::FINDER,
    float_or_integer::FINDER,
    precedence::FINDER,
    misplaced_cut::FINDER,
    result_not_passed_back::FINDER,
    list_notation::FINDER,
    text_type::FINDER,
    missing_base_case::FINDER,
    missing_guard::FINDER,
    repeated_work::FINDER,
    missing_else::FINDER,
    missing_fail::FINDER,
    identity_for_unification::FINDER,
    free_variable::FINDER,
    library_misuse::FINDER,
    and_or::FINDER,
    missing_step::FINDER,
    endless_table::FINDER,
    stale_fact::FINDER,
];

/// At most this many text edits of each finder are tried, since each needs the program loaded again.
const MAX_TEXT_EDITS: usize = 12;

/// The mistakes that have a page, sorted by name.
pub fn named_mistakes() -> Vec<Mistake> {
    let mut all = Vec::from_iter(FINDERS.iter().filter_map(|finder| finder.mistake));
    all.sort_by_key(|mistake| mistake.name);
    all.dedup();
    all
}

/// The edits that the finders propose for a clause. If `is_habit`, some also change its sibling clauses.
pub fn in_clause(context: &EditContext, clause: &EditableClause) -> Vec<Edit> {
    let mut edits = Vec::new();
    for finder in FINDERS {
        let edit = |first: &Proposal, others: &[&Proposal], cost: f32| {
            let all = || [first].into_iter().chain(others.iter().copied());
            let places = all().flat_map(|proposal| proposal.cause.places.clone()).collect();
            Edit {
                changes: all()
                    .flat_map(|proposal| [&proposal.change].into_iter().chain(&proposal.others))
                    .cloned()
                    .collect(),
                cost: finder.cost + first.cost + cost,
                cause: Some(Rc::new(Cause { mistake: finder.mistake, places, ..first.cause.clone() })),
            }
        };
        let proposals = (finder.in_clause)(context, &clause.terms);
        let siblings = if finder.is_habit && !proposals.is_empty() {
            context.siblings(&clause.terms)
        } else {
            Vec::new()
        };
        let theirs = Vec::from_iter(siblings.into_iter().map(|sibling| (finder.in_clause)(context, sibling)));
        for (index, proposal) in proposals.iter().enumerate() {
            let others = Vec::from_iter(theirs.iter().filter_map(|proposals| proposals.get(index)));
            edits.extend((index < 3 && !others.is_empty()).then(|| edit(proposal, &others, cost::NUDGE)));
            edits.push(edit(proposal, &[], 0.0));
        }
    }
    edits
}

/// The edits that the finders propose for the text of a file, each with its cost.
pub fn in_file(context: &EditContext, file: Span) -> Vec<(TextEdit, f32)> {
    let mut edits = Vec::new();
    for finder in FINDERS {
        for mut edit in (finder.in_file)(context, file).into_iter().take(MAX_TEXT_EDITS) {
            edit.cause.mistake = finder.mistake;
            edits.push((edit, finder.file_cost));
        }
    }
    edits
}

pub fn in_run(run: &BlamedRun) -> Option<Cause> {
    FINDERS.iter().find_map(|finder| Some(Cause { mistake: finder.mistake, ..(finder.in_run)(run)? }))
}
