//! Algorithmic debugging as the pruning of an execution graph.

mod cli;
mod syntax;

/// The `cutset` program. Not part of the library's interface.
#[doc(hidden)]
pub use cli::main;
