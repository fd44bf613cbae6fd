//! Algorithmic debugging as the pruning of an execution graph.

pub mod graph;
pub mod prune;

mod classroom;
mod cli;
mod compile;
mod diagnose;
mod engine;
mod host;
mod oracle;
mod plunit;
mod program;
mod record;
mod report;
mod syntax;
mod traces;

/// The `cutset` program. Not part of the library's interface.
#[doc(hidden)]
pub use cli::main;
