//! Pictures of runs, and of the pruning of their graphs.
//!
//! A tree or a graph is collapsed to a readable size, and laid out as a `Figure`. A `PruningHistory` lists
//! what was asked and answered. Running the history through the pruning loop gives a `Replay`, which the
//! page, the slides and the explanation all show. Nothing here knows Prolog.

pub mod collapsed_tree;
pub mod columns;
mod condensed;
pub mod dot;
mod explain;
mod figure;
pub mod frame;
pub mod graph_file;
pub mod history;
mod lanes;
mod layers;
pub mod outline;
pub mod page;
pub mod replay;
pub mod rows;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod text;

pub use svg::View;

use history::Card;
use page::{PruningPicture, SourceFile};

/// A whole diagnosis, ready to be written out in any form.
pub struct Presentation<'a> {
    pub title: String,
    pub pictures: Vec<PruningPicture>,
    pub files: Vec<SourceFile<'a>>,
    /// Shown alone if nothing was pruned.
    pub conclusion: Card,
}

impl Presentation<'_> {
    pub fn page(&self) -> String {
        page::html(self)
    }

    /// An SVG file for each step of the dialogue.
    pub fn slides(&self) -> Vec<String> {
        self.pictures.iter().flat_map(|picture| picture.replay.slides(&picture.figure)).collect()
    }

    pub fn explanation(&self) -> String {
        if self.pictures.is_empty() {
            return "There was no anomaly to start from, so nothing was pruned.".into();
        }
        self.pictures.iter().map(|picture| explain::text(&picture.replay)).collect::<Vec<_>>().join("\n\n")
    }
}
