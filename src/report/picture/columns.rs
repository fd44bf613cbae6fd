//! Lays out a tree and its line graph as one figure. Each node is a claim (a goal) above a rule (its clause).
//! The tree view boxes the claims and the line graph view boxes the rules, so the views align.

use super::collapsed_tree::{CollapsedTree, TreeItem};
use super::figure::{Arrangement, Arrow, Figure, Rect, ShapeKind, SubtreeArea, VertexShape};
use super::text::Text;
use crate::graph::LineGraph;

/// On each side of a box, room for the three cut-sets.
const PADDING: i32 = 19;
const MIN_COLUMN_WIDTH: i32 = 124;
/// Room for the name of a cut-set.
const LEFT_MARGIN: i32 = 36;
/// How far an arrow rises above its label before it bends. The cut-sets cross this straight part.
const STEM: i32 = 24;
const BEND: i32 = 28;
const ABOVE_RULE: i32 = 14;

/// Shape `n` and arrow `n` show item `n`. The start, the end and the control edges follow.
pub fn figure(tree: &CollapsedTree, line_graph: &LineGraph) -> Figure {
    let texts: Vec<(Option<Text>, Text)> =
        tree.items.iter().map(|item| item.content.texts(Text::new)).collect();
    let box_width =
        |(claim, rule): &(Option<Text>, Text)| claim.as_ref().map_or(0, Text::width).max(rule.width());
    let needed = Vec::from_iter(texts.iter().map(|texts| box_width(texts) + 2 * PADDING));
    let (mut columns, middles) = horizontal_layout(tree, &needed);
    let (levels, rows) = vertical_layout(tree, &texts, &middles);
    let (start, end) = (tree.items.len(), tree.items.len() + 1);
    let floor = rows.last().map_or(0, |row| row.bottom) + 28;
    let end_text = Text::plain("end");
    let end_rect = Rect::hanging(&end_text, middles[0], 8);

    let (mut shapes, mut arrows, mut controls) = (Vec::<VertexShape>::new(), Vec::new(), Vec::new());
    for (index, (item, (claim, rule))) in tree.items.iter().zip(texts).enumerate() {
        let (x, row) = (middles[index], &rows[levels[index]]);
        columns[index].top = row.top;
        let rect = Rect::hanging(&rule, x, if claim.is_some() { row.rule } else { row.top });
        let target = item.parent.map_or(end_rect, |parent| shapes[parent].rect);
        let mut route = vec![[x, rect.y]];
        if target.middle() != x {
            route.extend([[x, row.top - STEM], [target.middle(), row.top - STEM - BEND + 7]]);
        }
        route.push([target.middle(), target.bottom()]);
        let (kind, edge) = (item.content.shape_kind(), item.content.edge(line_graph));
        let label = claim.map(|claim| (Rect::hanging(&claim, x, row.top), claim));
        let ends = [index, item.parent.unwrap_or(end)];
        arrows.push(Arrow { ends, edge, is_control: false, route, label });
        if tree.is_leaf(index) {
            let route = vec![[x, floor + 16], [x, rect.bottom()]];
            controls.push(Arrow { ends: [start, index], edge: None, is_control: true, route, label: None });
        }
        shapes.push(VertexShape { kind, text: rule, rect });
    }
    arrows.append(&mut controls);

    let (left, right) = (columns[0].left, columns[0].right);
    let start_text = Text::plain("start");
    let start_rect = Rect { x: left, y: floor + 16, width: right - left, height: start_text.height() };
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: start_text, rect: start_rect });
    shapes.push(VertexShape { kind: ShapeKind::Terminal, text: end_text, rect: end_rect });
    let shape_of = shapes_of_vertices(tree, line_graph);
    let (width, height) = (right + 14, start_rect.bottom() + 8);
    Figure { width, height, shapes, arrows, shape_of, arrangement: Arrangement::Columns { columns, floor } }
}

pub(super) fn shapes_of_vertices(tree: &CollapsedTree, line_graph: &LineGraph) -> Vec<u32> {
    let (graph, start) = (line_graph.graph(), tree.items.len() as u32);
    let mut shape_of = vec![start + 1; graph.vertex_count()];
    shape_of[graph.root().index()] = start;
    for (node, &item) in tree.item_of.iter().enumerate() {
        shape_of[line_graph.vertex(node).index()] = item;
    }
    shape_of
}

/// The column of each item, and the x of its middle. `needed` has the width of each item's boxes.
fn horizontal_layout(tree: &CollapsedTree, needed: &[i32]) -> (Vec<SubtreeArea>, Vec<i32>) {
    let count = tree.items.len();
    let (mut widths, mut beneath) = (vec![0; count], vec![0; count]);
    for (index, item) in tree.items.iter().enumerate().rev() {
        widths[index] = needed[index].max(beneath[index]).max(MIN_COLUMN_WIDTH);
        if let Some(parent) = item.parent {
            beneath[parent] += widths[index];
        }
    }
    let (mut columns, mut free) = (Vec::with_capacity(count), vec![0; count]);
    for (index, &TreeItem { parent, .. }) in tree.items.iter().enumerate() {
        let left = parent.map_or(LEFT_MARGIN, |parent| free[parent]);
        if let Some(parent) = parent {
            free[parent] += widths[index];
        }
        free[index] = left + (widths[index] - beneath[index]) / 2;
        columns.push(SubtreeArea { parent, left, right: left + widths[index], top: 0, bottom: 0 });
    }
    let (mut middles, mut children) = (vec![0; count], vec![None::<(i32, i32)>; count]);
    for (index, &SubtreeArea { parent, left, right, .. }) in columns.iter().enumerate().rev() {
        let (first, last) = children[index].unwrap_or((left, right));
        let half = needed[index].max(MIN_COLUMN_WIDTH) / 2;
        middles[index] = ((first + last) / 2).clamp(left + half, right - half);
        if let Some(parent) = parent {
            children[parent] = Some((middles[index], children[parent].map_or(middles[index], |span| span.1)));
        }
    }
    (columns, middles)
}

struct LevelRow {
    top: i32,
    rule: i32,
    bottom: i32,
}

/// The level of each item, and the row of each level.
fn vertical_layout(
    tree: &CollapsedTree,
    texts: &[(Option<Text>, Text)],
    middles: &[i32],
) -> (Vec<usize>, Vec<LevelRow>) {
    let (mut levels, mut heights) = (Vec::<usize>::new(), Vec::<(i32, i32)>::new());
    for (item, (claim, rule)) in tree.items.iter().zip(texts) {
        let level = item.parent.map_or(0, |parent| levels[parent] + 1);
        levels.push(level);
        heights.resize(heights.len().max(level + 1), (0, 0));
        let (claims, rules) = heights[level];
        let claim = claim.as_ref().map_or(0, |claim| claim.height() + ABOVE_RULE);
        heights[level] = (claims.max(claim), rules.max(rule.height()));
    }
    let mut bends = vec![false; heights.len()];
    for (index, item) in tree.items.iter().enumerate() {
        if let Some(parent) = item.parent {
            bends[levels[parent]] |= middles[parent] != middles[index];
        }
    }
    let mut top = 76;
    let rows = heights.into_iter().zip(bends).map(|((claims, rules), bends)| {
        let row = LevelRow { top, rule: top + claims, bottom: top + claims + rules };
        top = row.bottom + STEM + if bends { BEND } else { 12 };
        row
    });
    (levels, rows.collect())
}
