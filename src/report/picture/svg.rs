//! A figure as SVG. Every label and attribute goes through [`escaped`]. All styling is in `figure.css`, which
//! selects by class and by `data-mark`.

use super::figure::{Arrangement, Arrow, CutLine, CutSetName, Figure, Rect, ShapeKind, VertexShape};
use super::text::{LINE_HEIGHT, Text, is_unprintable, pixels};
use std::fmt::{Display, Write};

const STYLE: &str = include_str!("assets/figure.css");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// The tree: goals joined by clauses
    Proof,
    /// Its line graph: uses of clauses joined by goals
    Execution,
}

/// One step of a pruning: a letter for each shape and each arrow, and the three cut-sets.
#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub shapes: &'a str,
    pub arrows: &'a str,
    pub lines: [Option<&'a CutLine>; 3],
}

/// A file that stands alone.
pub fn document(figure: &Figure, view: View, title: &str, marks: Marks<'_>) -> String {
    let mut bounds = Rect { x: 0, y: 0, width: figure.width, height: figure.height };
    if let (Arrangement::Columns { columns, floor }, [None, None, None]) = (&figure.arrangement, marks.lines)
    {
        bounds = Rect { x: columns[0].left - 8, width: columns[0].right - columns[0].left + 16, ..bounds };
        if view == View::Proof {
            bounds = Rect { y: columns[0].top - 20, height: floor - columns[0].top + 12, ..bounds };
        }
    }
    let head = element("style", &[], &escaped(STYLE)) + &rectangle("paper", bounds, 8);
    root(bounds, figure, view, title, &(head + &body(figure, view, marks))) + "\n"
}

/// An element for a page that has the style already.
pub fn inline(figure: &Figure, title: &str, marks: Marks<'_>) -> String {
    let bounds = Rect { x: 0, y: 0, width: figure.width, height: figure.height };
    root(bounds, figure, View::Execution, title, &body(figure, View::Execution, marks))
}

fn root(bounds: Rect, figure: &Figure, view: View, title: &str, content: &str) -> String {
    let Rect { x, y, width, height } = bounds;
    let view = if view == View::Proof { "proof" } else { "execution" };
    let rows = if matches!(figure.arrangement, Arrangement::Rows { .. }) { " rows" } else { "" };
    let attributes: [(_, &dyn Display); 7] = [
        ("xmlns", &"http://www.w3.org/2000/svg"),
        ("class", &format!("figure {view}{rows}")),
        ("viewBox", &format!("{x} {y} {width} {height}")),
        ("width", &width),
        ("height", &height),
        ("role", &"img"),
        ("aria-label", &title),
    ];
    element("svg", &attributes, content)
}

/// The start, the end and the control edges are in the line graph only.
fn body(figure: &Figure, view: View, marks: Marks<'_>) -> String {
    let mark = |marks: &str, index: usize| marks.as_bytes().get(index).map_or('-', |&mark| char::from(mark));
    let is_terminal = |shape: usize| figure.shapes[shape].kind == ShapeKind::Terminal;
    let is_shown = |shape: usize| view == View::Execution || !is_terminal(shape);
    let arrows = figure.arrows.iter().enumerate().filter(|(_, each)| is_shown(each.ends[0]));
    let arrows =
        arrows.map(|(index, each)| arrow(each, is_terminal(each.ends[1]), mark(marks.arrows, index)));
    let shapes = (0..figure.shapes.len()).filter(|&index| is_shown(index));
    let shapes = shapes.map(|index| shape(&figure.shapes[index], mark(marks.shapes, index)));
    let cuts = CutSetName::ALL.into_iter().rev().map(|role| cut_set(role, marks.lines[role as usize]));
    let (lines, tags): (Vec<_>, Vec<_>) = cuts.unzip();
    lines.into_iter().chain(arrows).chain(shapes).chain(tags).map(|part| format!("\n{part}")).collect()
}

/// The cut-set's line, which is drawn under everything, and its name tags, which are drawn on top.
fn cut_set(role: CutSetName, line: Option<&CutLine>) -> (String, String) {
    let path = line.map_or("", |line| &line.path);
    let tag = |&[x, y]: &[i32; 2]| {
        let name = element("text", &[("y", &4)], role.name());
        let content = rectangle("", Rect { x: -12, y: -8, width: 24, height: 16 }, 5) + &name;
        element("g", &[("transform", &format!("translate({x} {y})"))], &content)
    };
    // A page copies the tag that is defined here to wherever it needs one.
    let tags =
        line.map_or_else(|| element("defs", &[], &tag(&[0, 0])), |line| line.tags.iter().map(tag).collect());
    (
        element("path", &[("class", &format!("cut {}", role.name())), ("d", &path)], ""),
        element("g", &[("class", &format!("tags {}", role.name()))], &tags),
    )
}

fn shape(shape: &VertexShape, mark: char) -> String {
    let (class, radius) = match shape.kind {
        ShapeKind::Operation => ("shape operation", 13),
        ShapeKind::Collapsed => ("shape fold", 3),
        ShapeKind::Terminal => ("shape terminal", 3),
    };
    let behind = Rect { x: shape.rect.x + 4, y: shape.rect.y + 4, ..shape.rect };
    let pile =
        if shape.kind == ShapeKind::Collapsed { rectangle("pile", behind, radius) } else { String::new() };
    let content = pile + &boxed(&shape.text, shape.rect, radius);
    element("g", &[("class", &class), ("data-mark", &mark)], &content)
}

fn arrow(arrow: &Arrow, is_last: bool, mark: char) -> String {
    let mut path = format!("M{} {}", arrow.route[0][0], arrow.route[0][1]);
    let mut head = String::new();
    for pair in arrow.route.windows(2) {
        let ([x0, y0], [x, y]) = (pair[0], pair[1]);
        let middle = (y0 + y) / 2;
        let _ =
            if x == x0 { write!(path, "V{y}") } else { write!(path, "C{x0} {middle} {x} {middle} {x} {y}") };
        head = match y == y0 {
            true => format!("M{x} {y}l9-5v10z"),
            false => format!("M{x} {y}l-5 {}h10z", if y > y0 { -9 } else { 9 }),
        };
    }
    let mut content = element("path", &[("class", &"wire"), ("d", &path)], "");
    content += &element("path", &[("class", &"head"), ("d", &head)], "");
    if let Some((rect, text)) = &arrow.label {
        let sign =
            element("text", &[("y", &5)], SIGNS.iter().find(|sign| sign.0 == mark).map_or("", |sign| sign.1));
        let corner = format!("translate({} {})", rect.x + rect.width - 4, rect.bottom() + 2);
        let badge = element("circle", &[("r", &9)], "") + &sign;
        content += &boxed(text, *rect, 4);
        content += &element("g", &[("class", &"badge"), ("transform", &corner)], &badge);
    }
    let kind = if arrow.is_control { "control" } else { "data" };
    let class = format!("arrow {kind}{}", if is_last { " last" } else { "" });
    element("g", &[("class", &class), ("data-mark", &mark)], &content)
}

/// The sign on an arrow with each mark, so that no verdict is told by colour alone.
pub const SIGNS: [(char, &str); 4] = [('q', "?"), ('c', "✓"), ('w', "✗"), ('u', "~")];

fn boxed(text: &Text, rect: Rect, radius: i32) -> String {
    let mut content = element("title", &[], &escaped(&text.title)) + &rectangle("box", rect, radius);
    for (line, number) in text.lines.iter().zip(0..) {
        let (x, y, length) = (rect.middle(), rect.y + 18 + number * LINE_HEIGHT, pixels(line));
        let attributes: [(_, &dyn Display); 4] =
            [("x", &x), ("y", &y), ("textLength", &length), ("lengthAdjust", &"spacingAndGlyphs")];
        // Other scripts may come from a font of another width, so they are made to fit.
        content += &element("text", &attributes[..if line.is_ascii() { 2 } else { 4 }], &escaped(line));
    }
    content
}

fn rectangle(class: &str, Rect { x, y, width, height }: Rect, radius: i32) -> String {
    let attributes: [(_, &dyn Display); 6] =
        [("class", &class), ("x", &x), ("y", &y), ("width", &width), ("height", &height), ("rx", &radius)];
    element("rect", &attributes[usize::from(class.is_empty())..], "")
}

/// `content` is markup already.
fn element(name: &str, attributes: &[(&str, &dyn Display)], content: &str) -> String {
    let mut tag = format!("<{name}");
    for (name, value) in attributes {
        let _ = write!(tag, " {name}=\"{}\"", escaped(&value.to_string()).replace('"', "&quot;"));
    }
    if content.is_empty() { tag + "/>" } else { format!("{tag}>{content}</{name}>") }
}

/// `text` as the content of an element of XML or HTML.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            _ if character != '\n' && is_unprintable(character) => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
