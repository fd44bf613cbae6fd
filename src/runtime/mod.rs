//! A program and a goal in, an observation out. All that is specific to an engine is private to this module.

mod cap;
mod interference;
mod io;
mod recording;

mod compile;
mod host;

pub mod engine;

#[cfg(test)]
pub use cap::ARE_TINY;
pub use cap::Cap;
pub use compile::{home_in_swi, is_library_predicate, is_provided, library_meta, library_names};
pub use interference::Interference;
pub use io::{Channel, Input, Output, OutputStream, ProgramIo};
pub use recording::{Boundary, Context, Event, Site, Used};
