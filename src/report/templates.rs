//! The templates of every page. They escape all text that is put into them.

use crate::syntax::printable;
use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape};
use serde_json::Value;
use std::sync::LazyLock;

macro_rules! assets {
    ($($folder:literal: $($name:literal)*,)*) => {
        [$($(($name, include_str!(concat!($folder, "/", $name))),)*)*]
    };
}

static TEMPLATES: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut templates = Environment::new();
    // A long list breaks after a comma, and not inside a number.
    templates.add_filter("breakable", |text: String| {
        minijinja::Value::from_safe_string(HtmlEscape(&text).to_string().replace(',', ",<wbr>"))
    });
    for (name, text) in assets![
        "assets": "theme.css" "listing.html" "listing.css" "junit.xml",
        "picture/assets": "page.html" "page.css" "stage.html" "stage.css" "figure.css" "outline.html" "outline.css",
        "panel/assets": "panel.html" "panel.css",
        "class/assets": "frame.html" "student.html" "index.html" "feedback.css" "test.txt",
        "live/assets": "live.html" "live.css" "editor.css" "goal.html" "transcript.html" "dialogue.html" "verdict.html" "race.html" "lessons.html" "signpost.html",
    ] {
        templates.add_template(name, text).expect("the templates are well formed");
    }
    templates
});

pub fn render(name: &str, data: &Value) -> String {
    let page = TEMPLATES.get_template(name).and_then(|template| template.render(Serde(data)));
    printable(&page.expect("the templates take any text")).into_owned()
}
