//! Fetches what a picture of a Prolog run needs, which takes re-runs, and has `report::picture` draw it.

mod describer;
mod dialogue;
mod export;
mod labels;
mod trace_events;
mod tree_view;

pub use dialogue::presentation;
pub use export::{DrawOptions, Format, draw};
pub use tree_view::{RenderedTree, TreeView, verdict_outline};
