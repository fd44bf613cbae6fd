//! Puts results into words, JSON and pictures. Nothing here decides anything.

pub mod answers;
pub mod console;
pub mod diagnosis;
pub mod errors;
pub mod json;
pub mod question;
pub mod picture;
pub mod trials;
mod why;
