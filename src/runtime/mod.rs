//! A program and a goal in, an observation out. All that knows Scryer Prolog is here.

mod cap;

pub mod compile;
pub mod host;

pub mod engine;

#[cfg(test)]
pub use cap::ARE_TINY;
pub use cap::Cap;
