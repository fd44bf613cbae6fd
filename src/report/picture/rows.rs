//! Lays out a tree with a row for each node, when `columns` would be too large. Numbering is as in `columns`.

use super::collapsed_tree::CollapsedTree;
use super::columns;
use super::figure::{Arrangement, Arrow, Figure, Rect, ShapeKind, SubtreeArea, VertexShape};
use super::text::Text;
use crate::graph::LineGraph;

/// The pixels that a figure has on a laptop or a projector, at the smallest scale that reads well.
const PANE: (i32, i32) = (1010, 600);
const INDENT: i32 = 28;
const BOX: i32 = 25;
/// The gap under a leaf's row and under a parent's. Both hold the cut-sets, and a parent's also holds arrows.
const GAPS: [i32; 2] = [13, 19];
const LINK: i32 = 16;
/// Room for the names of the cut-sets.
const NAMES_WIDTH: i32 = 96;

/// Lays out the tree in columns if they fit the pane, and else in rows.
pub fn fitting(tree: &CollapsedTree, line_graph: &LineGraph) -> Figure {
    let upright = columns::figure(tree, line_graph);
    if upright.width <= PANE.0 && upright.height <= PANE.1 { upright } else { figure(tree, line_graph) }
}

pub fn figure(tree: &CollapsedTree, line_graph: &LineGraph) -> Figure {
    let (start, end) = (tree.items.len(), tree.items.len() + 1);
    let boxed = |text: &Text, x, y| Rect { x, y, width: text.width(), height: BOX };
    let (end_text, start_text) = (Text::plain("end"), Text::plain("start"));
    let end_rect = boxed(&end_text, 2, 16);
    let (mut shapes, mut arrows, mut bands) =
        (Vec::<VertexShape>::new(), Vec::new(), Vec::<SubtreeArea>::new());
    let mut y = end_rect.y;
    for (index, item) in tree.items.iter().enumerate() {
        let x = item.parent.map_or(end_rect.right() + INDENT, |parent| bands[parent].left + INDENT);
        let (claim, rule) = item.content.texts(Text::line);
        let label = claim.map(|claim| (boxed(&claim, x, y), claim));
        let rect = boxed(&rule, label.as_ref().map_or(x, |(at, _)| at.right() + LINK), y);
        let mut route = vec![[rect.x, y + BOX / 2]];
        match item.parent {
            Some(parent) => {
                let (trunk, target) = (bands[parent].left + 9, shapes[parent].rect);
                let (under, entry) = (target.bottom() + 10, target.x + 16);
                route.extend([[trunk, y + BOX / 2], [trunk, under], [entry, under]]);
                route.push([entry, target.bottom()]);
            }
            None => route.push([end_rect.right(), y + BOX / 2]),
        }
        let (kind, edge) = (item.content.shape_kind(), item.content.edge(line_graph));
        let ends = [index, item.parent.unwrap_or(end)];
        arrows.push(Arrow { ends, edge, is_control: false, route, label });
        shapes.push(VertexShape { kind, text: rule, rect });
        bands.push(SubtreeArea { parent: item.parent, left: x, right: x, top: y, bottom: y + BOX });
        y += BOX + GAPS[usize::from(!tree.is_leaf(index))];
    }
    for index in (1..bands.len()).rev() {
        let parent = bands[index].parent.unwrap_or(0);
        bands[parent].bottom = bands[parent].bottom.max(bands[index].bottom);
    }
    let wall = shapes.iter().map(|shape| shape.rect.right()).max().unwrap_or(0) + NAMES_WIDTH;
    let start_rect =
        Rect { height: bands[0].bottom - end_rect.y, ..boxed(&start_text, wall + 16, end_rect.y) };
    for leaf in (0..start).filter(|&item| tree.is_leaf(item)) {
        let (x, y) = (shapes[leaf].rect.right(), shapes[leaf].rect.y + BOX / 2);
        let route = vec![[start_rect.x, y], [x, y]];
        arrows.push(Arrow { ends: [start, leaf], edge: None, is_control: true, route, label: None });
    }
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: start_text, rect: start_rect });
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: end_text, rect: end_rect });
    let (width, height) = (start_rect.right() + 2, start_rect.bottom() + 20);
    let shape_of = columns::shapes_of_vertices(tree, line_graph);
    Figure { width, height, shapes, arrows, shape_of, arrangement: Arrangement::Rows { bands, wall } }
}
