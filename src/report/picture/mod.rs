//! Pictures of runs, and of the pruning of their graphs.
//!
//! A tree or a trace is folded to a size that can be read, and laid out as a `figure`. A `story`
//! tells what was asked and answered on it, and is replayed through the pruning loop into a `film`.
//! The page, the slides and the explanation all show that one film. Nothing here knows Prolog.

pub mod columns;
mod condensed;
pub mod dot;
mod explain;
mod figure;
pub mod film;
pub mod frame;
mod lanes;
mod layers;
pub mod outline;
pub mod page;
pub mod rows;
pub mod story;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod text;
pub mod trace;
pub mod tree;

pub use svg::View;

use page::{Act, SourceFile};
use story::Card;

/// A whole diagnosis, ready to be written out in any form.
pub struct Showing<'a> {
    pub title: String,
    pub acts: Vec<Act>,
    pub files: Vec<SourceFile<'a>>,
    /// All that there is to show, if nothing was pruned.
    pub conclusion: Card,
}

impl Showing<'_> {
    pub fn page(&self) -> String {
        page::html(self)
    }

    /// An SVG file for each step of the dialogue.
    pub fn slides(&self) -> Vec<String> {
        self.acts.iter().flat_map(|act| act.film.slides(&act.figure)).collect()
    }

    pub fn explanation(&self) -> String {
        if self.acts.is_empty() {
            return "There was no anomaly to start from, so nothing was pruned.".into();
        }
        self.acts.iter().map(|act| explain::text(&act.film)).collect::<Vec<_>>().join("\n\n")
    }
}
