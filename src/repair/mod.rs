//! From a program and what is known of its intention, to the smallest edits that make the two agree.
//!
//! Edits are made to terms, tried as variants in order of how likely they are, and only then turned into
//! text. A fix fits what is known, and is never more than that.

mod alike;
mod apply;
mod checks;
mod draft;
mod edit;
mod edits;
mod job;
mod kinds;
mod patch;
mod planting;
mod rivals;
mod search;
mod smaller;
mod spectrum;
mod texts;

pub use alike::{Examples, alike};
pub use apply::apply;
pub use checks::Intention;
pub use job::{Fix, Job, RANKING_TRIES, Repair};
pub use planting::{Fault, Planter};
pub use rivals::telling_goal;
pub use search::repair;
pub use smaller::shrink;
