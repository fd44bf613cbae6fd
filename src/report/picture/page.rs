//! One HTML file that needs nothing else. The user's text enters it as escaped markup, or as JSON
//! with no `<` in it, and the page forbids itself every request.

use serde::Serialize;
use serde_json::json;

use super::Presentation;
use super::collapsed_tree::LineRange;
use super::figure::Figure;
use super::replay::Replay;
use super::svg::{self, Marks, SIGNS};
use super::text::clipped;
use crate::report::templates;

/// What the recorded page and the live one share.
pub const STAGE_SCRIPT: &str = concat!(include_str!("assets/camera.js"), include_str!("assets/stage.js"));
const SCRIPT: &str = concat!(include_str!("assets/panels.js"), include_str!("assets/player.js"));

/// Of a longer file, only the lines near those that a card points at are kept.
const MOST_LINES: usize = 600;
const NEAR: usize = 8;

pub struct SourceFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

#[derive(Serialize)]
struct Scene<'a> {
    #[serde(flatten)]
    replay: &'a Replay,
    /// What the tree is called, if the graph is the line graph of one.
    tree: Option<&'a str>,
    /// Where the rule of each shape is written.
    places: &'a [Option<LineRange>],
    entrances: &'a [usize],
}

/// One pruning, as the page shows it.
pub struct PruningPicture {
    pub replay: Replay,
    pub figure: Figure,
    pub tree_name: Option<&'static str>,
    /// As markup, if it is a tree.
    pub outline: String,
    pub places: Vec<Option<LineRange>>,
    /// For each shape, the frame before which its words would give away where the dialogue goes.
    pub entrances: Vec<usize>,
}

pub fn html(Presentation { title, pictures, files, conclusion }: &Presentation<'_>) -> String {
    let scenes: Vec<Scene<'_>> = pictures.iter().map(scene).collect();
    let cards = pictures.iter().flat_map(|picture| &picture.replay.cards).map(|card| card.place);
    let places: Vec<LineRange> =
        pictures.iter().flat_map(|picture| picture.places.iter().copied()).chain(cards).flatten().collect();
    let files: Vec<_> =
        files.iter().enumerate().map(|(number, file)| listing(number, file, &places)).collect();
    let signs: serde_json::Map<_, _> = SIGNS.iter().map(|&(mark, sign)| (mark.into(), sign.into())).collect();
    let data =
        json!({"schema": 1, "scenes": scenes, "files": files, "signs": signs, "conclusion": conclusion});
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

fn scene(picture: &PruningPicture) -> Scene<'_> {
    Scene {
        replay: &picture.replay,
        tree: picture.tree_name,
        places: &picture.places,
        entrances: &picture.entrances,
    }
}

fn listing(number: usize, file: &SourceFile<'_>, places: &[LineRange]) -> serde_json::Value {
    let count = file.text.lines().count();
    let mut kept = vec![count <= MOST_LINES; count];
    for place in places.iter().filter(|place| place.file == number) {
        let end = (place.last.min(place.first + MOST_LINES / 10) + NEAR).min(count);
        kept[place.first.saturating_sub(NEAR + 1).min(end)..end].fill(true);
    }
    let lines = file.text.lines().zip(1..).filter(|&(_, number)| kept[number - 1]);
    let shown = |line: &str| clipped(&line.replace('\t', "    "), 400);
    let lines: Vec<_> = lines.map(|(line, number)| (number, shown(line))).collect();
    json!({"name": file.name, "lines": lines})
}
