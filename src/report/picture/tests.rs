//! Collapsing and layout, on seeded random trees and graphs.

use super::collapsed_tree::{CollapsedTree, ItemContent, NodeText};
use super::condensed::Condensed;
use super::figure::{CutSetName, Figure, Rect};
use super::{columns, lanes, layers, rows};
use crate::graph::{CutSet, LineGraph};
use crate::graph_files::LabelledRun;
use serde_json::json;
use std::convert::Infallible;

fn random_parents(random: &mut fastrand::Rng, size: usize) -> Vec<u32> {
    let (mut parents, climbing) = (vec![0], random.f64() * 0.7);
    for node in 1..size as u32 {
        let mut parent = node - 1;
        while parent > 0 && random.f64() < climbing {
            parent = parents[parent as usize];
        }
        parents.push(parent);
    }
    parents
}

fn words(random: &mut fastrand::Rng) -> String {
    "word, ".repeat(random.usize(1..30))
}

fn random_tree(random: &mut fastrand::Rng, parents: &[u32], wanted: &[usize], limit: usize) -> CollapsedTree {
    let label = |_: &usize| NodeText { short: words(random), rule: words(random), ..NodeText::default() };
    let Ok(tree) = CollapsedTree::new(parents, wanted.to_vec(), limit, |nodes| {
        Ok::<_, Infallible>(nodes.iter().map(label).collect())
    });
    tree
}

fn load(text: String) -> LabelledRun {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    LabelledRun::load(&*crate::system::native::system(), file.path(), None, |_| ()).unwrap()
}

#[track_caller]
fn assert_boxes_apart(figure: &Figure) {
    let labels = figure.arrows.iter().filter_map(|arrow| Some(arrow.label.as_ref()?.0));
    let boxes: Vec<Rect> = figure.shapes.iter().map(|shape| shape.rect).chain(labels).collect();
    for (index, a) in boxes.iter().enumerate() {
        assert!(a.x >= 0 && a.y >= 0 && a.right() <= figure.width && a.bottom() <= figure.height, "{a:?}");
        for b in &boxes[..index] {
            let apart = a.right() <= b.x || b.right() <= a.x || a.bottom() <= b.y || b.bottom() <= a.y;
            assert!(apart, "{a:?} overlaps {b:?}");
        }
    }
}

#[test]
fn collapsing_loses_no_node_and_keeps_those_wanted() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let size = random.usize(1..2000);
        let parents = random_parents(&mut random, size);
        let wanted: Vec<usize> = (0..6).map(|_| random.usize(..size)).collect();
        let tree = random_tree(&mut random, &parents, &wanted, 12);
        assert!(wanted.iter().all(|&node| tree.label(node).is_some()));
        assert!(tree.items.len() <= 4 * 12, "{} items", tree.items.len());
        let held =
            |content: &ItemContent| if let ItemContent::Collapsed(count) = content { *count } else { 1 };
        assert_eq!(tree.items.iter().map(|item| held(&item.content)).sum::<usize>(), size);
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            let (item, above) = (tree.item_of[node] as usize, tree.item_of[parent as usize] as usize);
            assert!(item == above || tree.items[item].parent == Some(above));
        }
        for figure in [columns::figure, rows::figure] {
            assert_boxes_apart(&figure(&tree, &LineGraph::new(&parents).unwrap()));
        }
    }
}

#[test]
fn a_cut_set_rises_over_exactly_the_subtrees_before_it() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let size = random.usize(2..60);
        let parents = random_parents(&mut random, size);
        let (tree, line_graph) =
            (random_tree(&mut random, &parents, &[], size), LineGraph::new(&parents).unwrap());
        let (figure, graph) = (columns::figure(&tree, &line_graph), line_graph.graph());
        assert_boxes_apart(&figure);
        let cut_set = CutSet::after(graph, (0..3).map(|_| line_graph.vertex(random.usize(..size))));
        let path = figure.line(graph, &cut_set, CutSetName::Trial).path;
        // Each rise is `H left V top q.. H right q.. V floor`, with its corners 8 pixels round.
        let numbers = |letter: char| -> Vec<i32> {
            let digits =
                |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap();
            path.split(letter).skip(1).map(digits).collect()
        };
        let (across, down) = (numbers('H'), numbers('V'));
        for (node, shape) in figure.shapes[..size].iter().enumerate() {
            let holds =
                |(x, y): (&[i32], &[i32])| (x[0]..x[1]).contains(&shape.rect.middle()) && y[0] < shape.rect.y;
            assert_eq!(
                across.chunks(2).zip(down.chunks(2)).any(holds),
                cut_set.follows(line_graph.vertex(node))
            );
        }
    }
}

#[test]
fn any_graph_is_laid_out_small_and_with_no_overlap() {
    let mut random = fastrand::Rng::with_seed(4);
    for size in (2..40).chain([79, 500, 3000]) {
        let vertices: Vec<_> =
            (0..size).map(|id| json!({"id": id.to_string(), "operation": words(&mut random)})).collect();
        let edges: Vec<_> = (2..2 * size)
            .map(|id: usize| {
                let from = random.usize((id / 2).saturating_sub(9)..id / 2);
                json!({"id": id.to_string(), "from": from.to_string(), "to": (id / 2).to_string(), "kind": "data", "value": words(&mut random)})
            })
            .collect();
        let trace = load(json!({"schema": 1, "root": "0", "vertices": vertices, "edges": edges}).to_string());
        let vertices: Vec<_> = trace.graph.vertices().collect();
        let some: Vec<_> = (0..8).map(|_| vertices[random.usize(..size)]).collect();
        let cut_sets: Vec<_> =
            some[4..].iter().map(|&vertex| CutSet::after(&trace.graph, [vertex])).collect();
        let figure = layers::figure(Condensed::new(&trace, &some[..4], &cut_sets));
        assert!(figure.shapes.len() <= 80);
        assert_boxes_apart(&figure);
        let top = |shape: usize| figure.shapes[shape].rect.y;
        assert!(figure.arrows.iter().all(|arrow| top(arrow.ends[0]) < top(arrow.ends[1])));
    }
}

#[test]
fn a_log_has_a_lane_for_each_process_and_an_arrow_down_for_each_message() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..40 {
        let names = &["a", "b", "c", "d"][..random.usize(2..=4)];
        let (mut clocks, mut log) = (vec![vec![0; names.len()]; names.len()], String::new());
        for process in Vec::from_iter((0..names.len()).chain((0..20).map(|_| random.usize(..names.len())))) {
            let received = clocks[random.usize(..names.len())].clone();
            clocks[process].iter_mut().zip(received).for_each(|(time, other)| *time = other.max(*time));
            clocks[process][process] += 1;
            let clock = serde_json::Map::from_iter(
                names.iter().zip(&clocks[process]).map(|(name, time)| (name.to_string(), json!(time))),
            );
            let (event, value) = (words(&mut random), words(&mut random));
            log += &json!({"process": names[process], "clock": clock, "event": event, "variables": {"x": value}})
                .to_string();
        }
        let log = load(log);
        let mut order = vec![0; log.graph.vertex_count()];
        log.graph.vertices().zip(0..).for_each(|(vertex, place)| order[vertex.index()] = place);
        let figure = lanes::figure(&log, &order).unwrap();
        assert_boxes_apart(&figure);
        let rect = |shape: usize| figure.shapes[shape].rect;
        assert!(figure.arrows.iter().all(|arrow| rect(arrow.ends[0]).y < rect(arrow.ends[1]).y));
        let events = log.graph.vertices().filter(|&vertex| log.vertex(vertex).id.contains(':'));
        let middles = events.map(|event| rect(figure.shape_of[event.index()] as usize).middle() / 4);
        assert!(std::collections::BTreeSet::from_iter(middles).len() <= 2 * names.len());
    }
}
