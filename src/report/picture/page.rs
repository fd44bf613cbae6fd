//! A self-contained HTML file. The user's text is included only as escaped markup, or as JSON with no `<`.
//! The page's content security policy forbids every request.

use super::Presentation;
use super::collapsed_tree::LineRange;
use super::figure::Figure;
use super::replay::Replay;
use super::svg::{self, Marks, SIGNS};
use super::text::clipped;
use crate::report::templates;
use serde::Serialize;
use serde_json::json;

/// The script of the pane with the tree.
pub const STAGE_SCRIPT: &str = concat!(
    include_str!("assets/stored.js"),
    include_str!("assets/camera.js"),
    include_str!("assets/stage.js")
);
const SCRIPT: &str = concat!(include_str!("assets/panels.js"), include_str!("assets/player.js"));

/// In a longer file, only the lines near a card's place are kept.
const MAX_LINES: usize = 600;
const CONTEXT_LINES: usize = 8;

pub struct SourceFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// One pruning, as the page shows it. The page's script reads it as JSON.
#[derive(Serialize)]
pub struct PruningPicture {
    #[serde(flatten)]
    pub replay: Replay,
    #[serde(skip)]
    pub figure: Figure,
    /// `None` unless the graph is the line graph of a tree.
    #[serde(rename = "tree")]
    pub tree_name: Option<&'static str>,
    /// The tree as an HTML list, or empty.
    #[serde(skip)]
    pub outline: String,
    /// For each shape, the source of its clause.
    pub places: Vec<Option<LineRange>>,
    /// For each shape, the first frame that shows its text. Earlier, the text would give away a question.
    pub first_frames: Vec<usize>,
}

pub fn html(Presentation { title, pictures, files, conclusion }: &Presentation<'_>) -> String {
    let cards = pictures.iter().flat_map(|picture| &picture.replay.cards).map(|card| card.place);
    let shapes = pictures.iter().flat_map(|picture| picture.places.iter().copied());
    let places = Vec::from_iter(shapes.chain(cards).flatten());
    let files = Vec::from_iter(files.iter().zip(0..).map(|(file, number)| listing(number, file, &places)));
    let signs: serde_json::Map<_, _> = SIGNS.iter().map(|&(mark, sign)| (mark.into(), sign.into())).collect();
    let data =
        json!({"schema": 1, "pictures": pictures, "files": files, "signs": signs, "conclusion": conclusion});
    let figures =
        pictures.iter().map(|picture| svg::inline(&picture.figure, &picture.replay.title, Marks::default()));
    let fields = json!({
        "title": clipped(title, 300),
        "figures": String::from_iter(figures),
        "outlines": String::from_iter(pictures.iter().map(|picture| &*picture.outline)),
        "data": data.to_string().replace('<', "\\u003c"),
        "script": ([STAGE_SCRIPT, SCRIPT].concat()),
    });
    templates::render("page.html", &fields)
}

fn listing(number: usize, file: &SourceFile<'_>, places: &[LineRange]) -> serde_json::Value {
    let count = file.text.lines().count();
    let mut kept = vec![count <= MAX_LINES; count];
    for place in places.iter().filter(|place| place.file == number) {
        let end = (place.last.min(place.first + MAX_LINES / 10) + CONTEXT_LINES).min(count);
        kept[place.first.saturating_sub(CONTEXT_LINES + 1).min(end)..end].fill(true);
    }
    let lines = file.text.lines().zip(1..).filter(|&(_, number)| kept[number - 1]);
    let shown = |line: &str| clipped(&line.replace('\t', "    "), 400);
    let lines: Vec<_> = lines.map(|(line, number)| (number, shown(line))).collect();
    json!({"name": file.name, "lines": lines})
}
