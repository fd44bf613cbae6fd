//! Prolog text and terms. Nothing here runs anything.

mod term;

pub use term::*;
