//! One HTML file that needs nothing else. The user's text enters it as escaped markup, or as JSON
//! with no `<` in it, and the page forbids itself every request.

use serde::Serialize;
use serde_json::json;

use super::Showing;
use super::figure::{Figure, Plan};
use super::film::Film;
use super::svg::{self, SIGNS, escaped};
use super::text::clipped;
use super::tree::Place;

const TEMPLATE: &str = include_str!("assets/page.html");
const STYLE: &str = include_str!("assets/page.css");
const SCRIPTS: [&str; 3] =
    [include_str!("assets/camera.js"), include_str!("assets/panels.js"), include_str!("assets/player.js")];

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
}

/// One pruning, as the page shows it.
pub struct Act {
    pub film: Film,
    pub figure: Figure,
    pub tree_name: &'static str,
    pub places: Vec<Option<Place>>,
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
    // Filled in one pass, so that the user's text is never searched for a placeholder.
    let fill = |(index, part): (usize, &str)| match part {
        _ if index % 2 == 0 => part.to_owned(),
        "title" => escaped(&clipped(title, 300)),
        "style" => [svg::STYLE, STYLE].concat(),
        "figures" => acts.iter().map(|act| svg::inline(&act.figure, &act.film.title)).collect(),
        "data" => data.to_string().replace('<', "\\u003c"),
        _ => SCRIPTS.concat(),
    };
    TEMPLATE.split("@@").enumerate().map(fill).collect()
}

fn scene(act: &Act) -> Scene<'_> {
    let tree = matches!(act.figure.plan, Plan::Tree { .. }).then_some(act.tree_name);
    Scene { film: &act.film, tree, places: &act.places }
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
