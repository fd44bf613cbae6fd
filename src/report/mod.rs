//! Puts results into words, JSON and pictures. Nothing here decides anything.

pub mod answers;
pub mod cause;
pub mod class;
pub mod comparison;
pub mod diagnosis;
pub mod diffs;
mod explanation;
pub mod fixes;
pub mod grounds;
pub mod inside;
pub mod json;
pub mod left_out;

pub mod listing;
pub mod live;
mod manners;
pub mod parts;
pub mod picture;
pub mod question;
mod spreadsheet;
pub mod study;
mod templates;
pub mod trials;
pub mod waiting;
mod why;
