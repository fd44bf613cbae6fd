//! Finds the smallest edits that make a program agree with what is known of its intended behaviour.
//!
//! Edits are made to terms, tried as variants in order of how likely they are, and only then turned into
//! text, which is loaded afresh and judged again. A fix passes the checks, which does not prove it right.

mod agenda;
mod apply;
mod baseline;
mod cost;
mod edit;
mod edit_context;
mod editable_clause;
mod edits;
mod explain;
mod job;
mod kinds;
mod known;
pub mod mistakes;
mod patch;
mod planting;
mod rivals;
pub mod rule;
mod search;
mod shrink;
mod spectrum;
#[cfg(test)]
mod tests;

pub use apply::{apply, as_stored};
pub use edit_context::code;
pub use explain::explain;
pub use job::{Fix, Job, RANKING_TRIES, Repair};
pub use mistakes::named_mistakes;
pub use planting::{PlantedFault, Planter};
pub use rivals::distinguishing_goal;
pub use search::repair;
pub use shrink::shrink;
