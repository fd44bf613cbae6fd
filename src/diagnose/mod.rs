//! From a symptom to its cause.
//!
//! A `Session` is a series of phases. Each prunes the execution graph of one tree, with the one loop of
//! `crate::prune`. The culprit of a phase is a call that is wrong although its children are right. If it
//! depends on something that its tree does not show, such as a failure under negation, the next phase
//! examines that dependency. So a clause is blamed only when all that it depended on has been judged right.

mod cause;
mod clause_events;
mod comparison;
mod conflict;
mod deadlock;
mod dependencies;
mod difference;
mod evidence;
mod failures;
mod hints;
pub mod inside;
mod instance;
mod library_notes;
mod library_table;
mod log;
mod origin;
mod other_symptoms;
mod outcomes;
mod phase;
mod places;
pub mod previews;
mod processes;
mod question;
mod report;
mod session;
mod slow;
mod suspect_tree;
mod symptom;
mod table;
#[cfg(test)]
mod tests;
mod trust;
mod verdict;
mod waiting;

pub use cause::{Cause, FileChange, Mistake};
pub use comparison::compare;
pub use deadlock::{Suspension, Waiter};
pub use difference::{Difference, DifferingPart, surplus};
pub use evidence::{Conflict, Diagnosis, Evidence, FailedGoal, LoopCall, Waste};
pub use instance::from_labels as instance_from_labels;
pub use library_table::{LibraryRow, matched};
pub use origin::visit_subterms;
pub use other_symptoms::candidate_symptoms;
pub use phase::PhaseView;
pub use question::{Next, Question, Reply, SubtermPath};
pub use report::{AnswerOrigin, AskedQuestion, Conclusion, Phase, Report, SupportingAnswer, Suspect};
pub use session::{Pointers, Session};
pub use symptom::{Complaint, Symptom, SymptomKind, steps_to_allow};
pub use table::{MAX_ROWS, Row};
