//! The live page and its panels, as markup. A control carries its action in `data-do`, as JSON.

mod goal;
mod verdict;

pub use goal::{card, parts, with_numbered_lines};
pub use verdict::{questions_asked, underlined, verdict};

use super::picture::page::STAGE_SCRIPT;
use super::templates::render;
use serde_json::{Value, json};

const SCRIPT: &str = concat!(
    include_str!("assets/codemirror.js"),
    include_str!("assets/server.js"),
    include_str!("assets/gestures.js"),
    include_str!("assets/prolog.js"),
    include_str!("assets/editor.js"),
    include_str!("assets/drafts.js"),
    include_str!("assets/source.js"),
    include_str!("assets/panes.js"),
    include_str!("assets/live.js")
);

/// The live page. Only scripts that carry `nonce` may run on it.
pub fn page(nonce: &str) -> String {
    let (script, strategies) = ([STAGE_SCRIPT, SCRIPT].concat(), crate::prune::strategy::NAMES);
    render("live.html", &json!({"nonce": nonce, "script": script, "strategies": strategies, "is_live": true}))
}

/// Renders the template `name`. Each template says what `data` it needs.
pub fn panel(name: &str, data: &Value) -> String {
    render(&format!("{name}.html"), data)
}
