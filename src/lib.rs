//! Algorithmic debugging as the pruning of an execution graph.
//!
//! The library is [`graph`] and [`prune`]. With `default-features = false` it is built alone, without
//! the Prolog debugger and its engine.

// The playground has only the live page, and leaves unused much that the other front ends need.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

// In the order of the code map in `docs/architecture.md`: a module uses only those above it.
pub mod graph;

pub mod prune;

#[cfg(feature = "debugger")]
mod system;

#[cfg(feature = "debugger")]
mod syntax;

#[cfg(feature = "debugger")]
mod program;

#[cfg(feature = "debugger")]
mod runtime;

#[cfg(feature = "debugger")]
mod record;

#[cfg(feature = "debugger")]
mod wording;

#[cfg(feature = "debugger")]
mod plunit;

#[cfg(feature = "debugger")]
mod oracle;

#[cfg(feature = "debugger")]
mod diagnose;

#[cfg(feature = "debugger")]
mod repair;

#[cfg(feature = "debugger")]
mod lint;

#[cfg(all(feature = "debugger", not(target_family = "wasm")))]
mod navigation;

#[cfg(feature = "debugger")]
mod classroom;

#[cfg(feature = "debugger")]
mod graph_files;

#[cfg(feature = "debugger")]
mod report;

#[cfg(feature = "debugger")]
mod storyboard;
#[cfg(feature = "debugger")]
mod study;

#[cfg(feature = "debugger")]
mod workbench;

#[cfg(feature = "debugger")]
mod page;

#[cfg(all(feature = "debugger", target_family = "wasm"))]
mod playground;

#[cfg(all(feature = "debugger", not(target_family = "wasm")))]
mod cli;

/// The `cutset` program. Not part of the library's interface.
#[cfg(all(feature = "debugger", not(target_family = "wasm")))]
#[doc(hidden)]
pub use cli::main;
