//! The live page and its panels, as markup. A control carries its action in `data-do`, as JSON.

mod goal;
mod script;
mod verdict;

pub use goal::{card, parts, with_numbered_lines};
pub use verdict::{questions_asked, underlined, verdict};

use super::templates::render;
use serde_json::{Value, json};

/// The live page. Only scripts that carry `nonce` may run on it.
pub fn page(nonce: &str) -> String {
    let (script, strategies) =
        ([script::SHARED, include_str!("assets/server.js")].concat(), crate::prune::strategy::NAMES);
    render("live.html", &json!({"nonce": nonce, "script": script, "strategies": strategies, "is_live": true}))
}

/// Renders the template `name`. Each template says what `data` it needs.
pub fn panel(name: &str, data: &Value) -> String {
    render(&format!("{name}.html"), data)
}
