//! From a symptom to its cause.
//!
//! A `Session` is a series of phases. Each prunes the execution graph of one tree, with the one loop
//! of `crate::prune`. If the culprit of a phase leans on something that its tree does not show, such
//! as a failure under negation, the next phase starts from that culprit and examines that. So a clause
//! is blamed only when all that it relied on has been judged right.

mod case;
mod cause;
mod comparison;
mod conflict;
mod deadlock;
mod evidence;
mod failures;
pub mod glance;
mod happening;
mod hints;
pub mod inside;
mod instance;
mod leads;
mod log;
mod noticing;
mod origin;
mod outcomes;
mod phase;
mod places;
mod processes;
mod question;
mod report;

mod session;
mod slow;
mod suspicion;
mod symptom;
#[cfg(test)]
mod tests;
mod trust;
mod verdict;
mod waiting;

pub use cause::{Cause, FileChange, Mistake};
pub use comparison::compare;
pub use deadlock::{Suspension, Waiter};
pub use evidence::{Conflict, Diagnosis, Evidence, FailedGoal, Turn, Waste};
pub use instance::from_labels as instance_from_labels;
pub use noticing::possibilities;
pub use origin::visit;
pub use phase::Scene;
pub use question::{Next, Part, Question, Reply};
pub use report::{Asked, Conclusion, Ground, Phase, Report, Standing, Suspect};
pub use session::Session;
pub use symptom::{Complaint, Symptom, SymptomKind, steps_to_allow};
