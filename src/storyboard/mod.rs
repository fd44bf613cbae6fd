//! Fetches what a picture of a Prolog run needs, which takes re-runs, and has `report::picture` draw it.

mod cast;
mod dialogue;
mod export;
mod labels;
mod moment;
mod trace_events;

pub use dialogue::showing;
pub use export::{Drawing, Format, draw};
pub use moment::{Moment, Outlook, verdict_outline};
