//! Puts results into words, JSON and pictures. Nothing here decides anything.

pub mod answers;
pub mod console;
pub mod errors;
pub mod trials;
