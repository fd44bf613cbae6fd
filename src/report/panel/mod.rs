//! The dialogue in an editor: the page beside the source, and the words of a verdict.

use super::picture::page::STAGE_SCRIPT;
use super::{live, templates};
use crate::diagnose::Report;
use crate::program::Program;
use serde_json::json;
use std::path::{MAIN_SEPARATOR, Path};

/// Only scripts that carry `nonce` may run on it.
pub fn page(nonce: &str) -> String {
    let script =
        [STAGE_SCRIPT, include_str!("../live/assets/gestures.js"), include_str!("assets/panel.js")].concat();
    templates::render("panel.html", &json!({"nonce": nonce, "script": script}))
}

/// Without the faulty clause, the fix and the folder of the program, all of which the editor shows.
pub fn verdict(report: &Report, program: &Program) -> String {
    let parts = live::verdict(report, program);
    let [preface, heading, place] =
        ["preface", "heading", "place"].map(|name| parts[name].as_str().unwrap_or_default());
    let folder =
        program.files.first().and_then(|file| file.parent()).filter(|folder| folder.parent().is_some());
    let shortened = |folder: &Path| place.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "");
    let first = format!("{heading}: {}", folder.map_or(place.into(), shortened));
    let lines = parts["lines"].as_array().into_iter().flatten().filter_map(|line| line["text"].as_str());
    Vec::from_iter([&*first].into_iter().chain(lines).chain(preface.lines())).join("\n")
}
