//! Pictures of Prolog runs: the one part of `picture` that knows goals and clauses.

mod dialogue;
mod export;
mod labels;

pub use dialogue::showing;
pub use export::{Drawing, Format, draw};
