//! Lays out any execution graph in rows, with time running down the page. An arrow has a slot of
//! its own in every row that it passes, so it never runs through a box.

use super::condensed::Condensed;
use super::figure::{Arrangement, Arrow, Crossing, Figure, Rect, VertexShape, WIDE_CROSSING};

const GAP: i32 = 14;
/// The width of an arrow's slot in a row that it only passes through.
const PASSING_WIDTH: i32 = 24;
const BEND: i32 = 22;
/// Under the labels of a row, room for the three cut-sets.
const CROSSING: i32 = 28;
const SWEEPS: usize = 12;

/// The space in a row for a vertex, a label, or a passing arrow.
#[derive(Default)]
struct Slot {
    row: usize,
    width: i32,
    height: i32,
    arrow: Option<usize>,
    /// The slots that it is joined to, above and below.
    neighbours: [Vec<usize>; 2],
    x: f64,
}

pub fn figure(graph: Condensed) -> Figure {
    let (mut slots, paths) = slots(&graph);
    let mut rows = vec![Vec::new(); slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
    for (index, slot) in slots.iter().enumerate() {
        rows[slot.row].push(index);
    }
    arrange(&mut slots, &mut rows);
    straighten(&mut slots, &rows, &paths);

    let left = slots.iter().map(|slot| slot.x as i32 - slot.width / 2).min().unwrap_or(0) - 24;
    let x = |slot: usize| slots[slot].x as i32 - left;
    let (mut spans, mut top) = (Vec::new(), 12);
    for (number, row) in rows.iter().enumerate() {
        let tallest = row.iter().map(|&slot| slots[slot].height).max().unwrap_or(0);
        let bottom = top + tallest + if number % 2 == 1 { CROSSING } else { 0 };
        spans.push((top, bottom));
        top = bottom + BEND + if number % 2 == 1 { 6 } else { 0 };
    }
    let span = |slot: usize| spans[slots[slot].row];

    let shape =
        |(slot, (kind, text))| VertexShape { kind, rect: Rect::hanging(&text, x(slot), span(slot).0), text };
    let shapes = Vec::from_iter(graph.vertices.into_iter().enumerate().map(shape));
    let arrows = graph.links.into_iter().zip(&paths).map(|(link, path)| {
        let [from, to] = link.ends;
        let mut route = vec![[x(from), shapes[from].rect.bottom()], [x(from), span(from).1]];
        route.extend(path.iter().flat_map(|&slot| [[x(slot), span(slot).0], [x(slot), span(slot).1]]));
        route.extend([[x(to), span(to).0 - 7], [x(to), span(to).0]]);
        route.dedup();
        let label = link.text.map(|text| (Rect::hanging(&text, x(path[0]), span(path[0]).0), text));
        Arrow { ends: link.ends, edge: link.edge, is_control: link.is_control, route, label }
    });
    let arrows = arrows.collect();
    let crossing = |&slot: &usize| {
        let (half, y) = (slots[slot].width / 2, span(slot).1 - CROSSING + 14);
        Some(Crossing { arrow: slots[slot].arrow?, left: x(slot) - half, right: x(slot) + half, y })
    };
    let crossings =
        rows.iter().skip(1).step_by(2).map(|row| row.iter().filter_map(crossing).collect()).collect();
    Figure {
        width: (0..slots.len()).map(|slot| x(slot) + slots[slot].width / 2).max().unwrap_or(0) + 24,
        height: top - BEND + 12,
        shapes,
        arrows,
        shape_of: graph.shape_of,
        arrangement: Arrangement::Layers { rows: crossings, arrow_of: graph.link_of },
    }
}

/// Vertices take the even rows, and slot `n` holds vertex `n`. Also returns the slots that each link passes
/// through. The first slot of a link holds its label.
fn slots(graph: &Condensed) -> (Vec<Slot>, Vec<Vec<usize>>) {
    let slot = |row, width, height, arrow| Slot { row, width, height, arrow, ..Slot::default() };
    let mut slots: Vec<Slot> =
        graph.vertices.iter().map(|(_, text)| slot(0, text.width(), text.height(), None)).collect();
    let mut ends: Vec<[usize; 2]> = graph.links.iter().map(|link| link.ends).collect();
    ends.sort_unstable();
    for [from, to] in ends {
        slots[to].row = slots[to].row.max(slots[from].row + 2);
    }
    let mut paths = Vec::new();
    for (arrow, link) in graph.links.iter().enumerate() {
        let ([from, to], first) = (link.ends, slots.len());
        let size = link.text.as_ref().map(|text| (text.width().max(WIDE_CROSSING), text.height()));
        let (width, height) = size.unwrap_or((PASSING_WIDTH, 0));
        slots.push(slot(slots[from].row + 1, width, height, Some(arrow)));
        let passed_rows = slots[from].row + 2..slots[to].row;
        slots.extend(passed_rows.map(|row| slot(row, PASSING_WIDTH, 0, Some(arrow))));
        let path: Vec<usize> = (first..slots.len()).collect();
        for pair in [&[from][..], &path, &[to]].concat().windows(2) {
            slots[pair[1]].neighbours[0].push(pair[0]);
            slots[pair[0]].neighbours[1].push(pair[1]);
        }
        paths.push(path);
    }
    (slots, paths)
}

/// Sweeps down and up, drawing each slot towards its neighbours. The early sweeps also reorder each
/// row, which undoes most crossings, and the late ones straighten the arrows.
fn arrange(slots: &mut [Slot], rows: &mut [Vec<usize>]) {
    for sweep in 0..4 * SWEEPS {
        let (side, reorders) = (sweep % 2, sweep <= SWEEPS);
        for number in 0..rows.len() {
            let row = &mut rows[if side == 0 { number } else { rows.len() - 1 - number }];
            let target = |slot: usize| {
                let Slot { neighbours, x, .. } = &slots[slot];
                let near = if reorders { neighbours[side].clone() } else { neighbours.concat() };
                let sum: f64 = near.iter().map(|&other| slots[other].x).sum();
                if near.is_empty() { *x } else { sum / near.len() as f64 }
            };
            let mut targets: Vec<(usize, f64)> = row.iter().map(|&slot| (slot, target(slot))).collect();
            if reorders {
                targets.sort_by(|a, b| a.1.total_cmp(&b.1));
                *row = targets.iter().map(|&(slot, _)| slot).collect();
            }
            place_row(slots, &targets);
        }
    }
}

/// Keeps a long arrow upright for as long as its neighbours leave it room.
fn straighten(slots: &mut [Slot], rows: &[Vec<usize>], paths: &[Vec<usize>]) {
    let mut sides = vec![[None; 2]; slots.len()];
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        (sides[pair[1]][0], sides[pair[0]][1]) = (Some(pair[0]), Some(pair[1]));
    }
    for pair in (0..SWEEPS).flat_map(|_| paths).flat_map(|path| path.windows(2)) {
        let limit = |other: usize, sign: f64| {
            slots[other].x + sign * f64::from(slots[other].width / 2 + GAP + PASSING_WIDTH / 2)
        };
        let [left, right] = sides[pair[1]];
        let x = slots[pair[0]].x.max(left.map_or(f64::MIN, |left| limit(left, 1.0)));
        slots[pair[1]].x = x.min(right.map_or(f64::MAX, |right| limit(right, -1.0)));
    }
}

/// Puts the slots of a row as near their targets as their order allows. Neighbours that would overlap move as
/// one block, to the mean of their targets.
fn place_row(slots: &mut [Slot], targets: &[(usize, f64)]) {
    let (mut blocks, mut offsets, mut used) = (Vec::<(f64, usize)>::new(), Vec::new(), 0);
    for &(slot, target) in targets {
        let offset = f64::from(used + slots[slot].width / 2);
        used += slots[slot].width + GAP;
        offsets.push(offset);
        let (mut sum, mut count) = (target - offset, 1);
        while let Some(before) = blocks.pop_if(|block| block.0 / block.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + before.0, count + before.1);
        }
        blocks.push((sum, count));
    }
    let starts = blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((&(slot, _), offset), start) in targets.iter().zip(offsets).zip(starts) {
        slots[slot].x = start + offset;
    }
}
