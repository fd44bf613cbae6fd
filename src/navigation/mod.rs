//! Finds the way around a program's text: where its predicates are named, what to say of each, and the queries
//! in its comments. It runs nothing, and passes over clauses that cannot be read.

mod description;
mod mentions;
mod queries;

pub use description::{Description, callable_names, describe, written_name};
pub use mentions::{Mention, declared_module, mentions};
pub use queries::commented_queries;
