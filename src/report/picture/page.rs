//! One HTML file that needs nothing else. The user's text enters it as escaped markup, or as JSON
//! with no `<` in it, and the page forbids itself every request.

use serde::Serialize;
use serde_json::json;

use super::Showing;
use super::figure::Figure;
use super::film::Film;
use super::svg::{self, Marks, SIGNS};
use super::text::clipped;
use super::tree::Place;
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
    film: &'a Film,
    /// What the tree is called, if the graph is the line graph of one.
    tree: Option<&'a str>,
    /// Where the rule of each shape is written.
    places: &'a [Option<Place>],
    entrances: &'a [usize],
}

/// One pruning, as the page shows it.
pub struct Act {
    pub film: Film,
    pub figure: Figure,
    pub tree_name: Option<&'static str>,
    /// As markup, if it is a tree.
    pub outline: String,
    pub places: Vec<Option<Place>>,
    /// For each shape, the frame before which its words would give away where the dialogue goes.
    pub entrances: Vec<usize>,
}

pub fn html(Showing { title, acts, files, conclusion }: &Showing<'_>) -> String {
    let scenes: Vec<Scene<'_>> = acts.iter().map(scene).collect();
    let cards = acts.iter().flat_map(|act| &act.film.cards).map(|card| card.place);
    let places: Vec<Place> =
        acts.iter().flat_map(|act| act.places.iter().copied()).chain(cards).flatten().collect();
    let files: Vec<_> =
        files.iter().enumerate().map(|(number, file)| listing(number, file, &places)).collect();
    let signs: serde_json::Map<_, _> = SIGNS.iter().map(|&(mark, sign)| (mark.into(), sign.into())).collect();
    let data =
        json!({"schema": 1, "scenes": scenes, "files": files, "signs": signs, "conclusion": conclusion});
    let figures = acts.iter().map(|act| svg::inline(&act.figure, &act.film.title, Marks::default()));
    let fields = json!({
        "title": clipped(title, 300),
        "figures": String::from_iter(figures),
        "outlines": String::from_iter(acts.iter().map(|act| &*act.outline)),
        "data": data.to_string().replace('<', "\\u003c"),
        "script": ([STAGE_SCRIPT, SCRIPT].concat()),
    });
    templates::render("page.html", &fields)
}

fn scene(act: &Act) -> Scene<'_> {
    Scene { film: &act.film, tree: act.tree_name, places: &act.places, entrances: &act.entrances }
}

fn listing(number: usize, file: &SourceFile<'_>, places: &[Place]) -> serde_json::Value {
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
