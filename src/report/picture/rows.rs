//! Lays out a tree and its line graph with a row for each node, where `columns` would be too large to
//! read. Its shapes and arrows are numbered as they are there.

use super::collapsed_tree::{CollapsedTree, ItemContent};
use super::columns;
use super::figure::{Arrangement, Arrow, Band, Figure, Rect, ShapeKind, VertexShape};
use super::text::Text;
use crate::graph::LineGraph;

/// The room of a figure on a laptop's screen or a projector, at the smallest size that reads well.
const PANE: (i32, i32) = (1010, 600);
const INDENT: i32 = 28;
const BOX: i32 = 25;
/// Under a row, room for the cut-sets; and under a parent's, for the arrows to it as well.
const GAPS: [i32; 2] = [13, 19];
const LINK: i32 = 16;
/// Room for the names of the cut-sets.
const NAMES: i32 = 96;

/// In columns if they fit the pane, and else in rows.
pub fn fitting(tree: &CollapsedTree, line_graph: &LineGraph) -> Figure {
    let upright = columns::figure(tree, line_graph);
    if upright.width <= PANE.0 && upright.height <= PANE.1 { upright } else { figure(tree, line_graph) }
}

pub fn figure(tree: &CollapsedTree, line_graph: &LineGraph) -> Figure {
    let (start, end) = (tree.items.len(), tree.items.len() + 1);
    let boxed = |text: &Text, x, y| Rect { x, y, width: text.width(), height: BOX };
    let (end_text, start_text) = (Text::plain("end"), Text::plain("start"));
    let end_rect = boxed(&end_text, 2, 16);
    let (mut shapes, mut arrows, mut bands) = (Vec::<VertexShape>::new(), Vec::new(), Vec::<Band>::new());
    let mut y = end_rect.y;
    for (index, item) in tree.items.iter().enumerate() {
        let x = item.parent.map_or(end_rect.right() + INDENT, |parent| bands[parent].left + INDENT);
        let (claim, rule) = item.content.texts(Text::line);
        let label = claim.map(|claim| (boxed(&claim, x, y), claim)).map(|(at, text)| (text, at));
        let rect = boxed(&rule, label.as_ref().map_or(x, |(_, at)| at.right() + LINK), y);
        let mut route = vec![[rect.x, y + BOX / 2]];
        match item.parent {
            Some(parent) => {
                let (trunk, target) = (bands[parent].left + 9, shapes[parent].rect);
                let (under, entry) = (target.bottom() + 10, target.x + 16);
                route.extend([
                    [trunk, y + BOX / 2],
                    [trunk, under],
                    [entry, under],
                    [entry, target.bottom()],
                ]);
            }
            None => route.push([end_rect.right(), y + BOX / 2]),
        }
        let (kind, edge) = match item.content {
            ItemContent::Node(node, _) => (ShapeKind::Operation, Some(line_graph.edge(node))),
            ItemContent::Collapsed(_) => (ShapeKind::Collapsed, None),
        };
        let ends = [index, item.parent.unwrap_or(end)];
        arrows.push(Arrow { ends, edge, is_control: false, route, label });
        shapes.push(VertexShape { kind, text: rule, rect });
        bands.push(Band { parent: item.parent, left: x, top: y, bottom: y + BOX });
        y += BOX + GAPS[usize::from(!tree.is_leaf(index))];
    }
    for index in (1..bands.len()).rev() {
        let parent = bands[index].parent.unwrap_or(0);
        bands[parent].bottom = bands[parent].bottom.max(bands[index].bottom);
    }
    let wall = shapes.iter().map(|shape| shape.rect.right()).max().unwrap_or(0) + NAMES;
    let start_rect =
        Rect { height: bands[0].bottom - end_rect.y, ..boxed(&start_text, wall + 16, end_rect.y) };
    for leaf in (0..start).filter(|&item| tree.is_leaf(item)) {
        let (x, y) = (shapes[leaf].rect.right(), shapes[leaf].rect.y + BOX / 2);
        let route = vec![[start_rect.x, y], [x, y]];
        arrows.push(Arrow { ends: [start, leaf], edge: None, is_control: true, route, label: None });
    }
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: start_text, rect: start_rect });
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: end_text, rect: end_rect });
    Figure {
        width: start_rect.right() + 2,
        height: start_rect.bottom() + 20,
        shapes,
        arrows,
        shape_of: columns::shapes_of_vertices(tree, line_graph),
        arrangement: Arrangement::Rows { bands, wall },
    }
}
