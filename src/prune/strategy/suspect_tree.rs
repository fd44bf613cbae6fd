//! The suspects as a tree in preorder, so that each subtree is a range of places. Place 0 is the
//! source of the anomaly, which is known to be wrong.

use std::ops::Range;

use super::Hints;
use crate::graph::Vertex;
use crate::prune::Pruning;

pub(super) struct SuspectTree {
    pub vertices: Vec<Vertex>,
    sizes: Vec<u32>,
    /// The weight of all the places before each one. Empty if every vertex weighs 1.
    before: Vec<u64>,
}

impl SuspectTree {
    /// Empty under a global anomaly, which has no one source.
    pub fn new(pruning: &Pruning<'_>, hints: &dyn Hints) -> Self {
        let graph = pruning.graph();
        let mut vertices = Vec::with_capacity(pruning.suspect_count());
        let mut parents = Vec::with_capacity(pruning.suspect_count());
        let mut seen = vec![false; graph.vertex_count()];
        let top = pruning.top().filter(|&top| pruning.is_suspect(top));
        let mut stack = Vec::from_iter(top.map(|top| (top, 0)));
        while let Some((vertex, parent)) = stack.pop() {
            if std::mem::replace(&mut seen[vertex.index()], true) {
                continue;
            }
            let place = vertices.len() as u32;
            vertices.push(vertex);
            parents.push(parent);
            let sources = graph.inputs(vertex).map(|edge| graph.source(edge));
            stack.extend(sources.filter(|&v| pruning.is_suspect(v)).map(|v| (v, place)));
        }
        drop(stack);
        let mut sizes = vec![1; vertices.len()];
        for place in (1..vertices.len()).rev() {
            sizes[parents[place] as usize] += sizes[place];
        }
        let mut before = Vec::new();
        if vertices.iter().any(|&vertex| hints.weight(vertex) > 1) {
            before.push(0);
            for (place, &vertex) in vertices.iter().enumerate() {
                before.push(before[place] + u64::from(hints.weight(vertex).max(1)));
            }
        }
        Self { vertices, sizes, before }
    }

    /// The number that the dividing strategies halve. The known-wrong node counts.
    pub fn total(&self) -> u64 {
        self.weight_of(0..self.vertices.len())
    }

    /// The weight of the suspects in a subtree, its own node included.
    pub fn weight(&self, place: usize) -> u64 {
        self.weight_of(self.subtree(place))
    }

    pub fn weight_of(&self, places: Range<usize>) -> u64 {
        if self.before.is_empty() {
            places.len() as u64
        } else {
            self.before[places.end] - self.before[places.start]
        }
    }

    pub fn subtree(&self, place: usize) -> Range<usize> {
        place..place + self.sizes[place] as usize
    }

    /// Left to right.
    pub fn children(&self, place: usize) -> impl Iterator<Item = usize> + '_ {
        let end = self.subtree(place).end;
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(place + 1), move |&child| inside(self.subtree(child).end))
    }

    /// The places whose edge can be asked, in preorder.
    pub fn askable<'a>(&'a self, pruning: &'a Pruning<'_>) -> impl Iterator<Item = usize> + 'a {
        (1..self.vertices.len()).filter(|&place| pruning.question(self.vertices[place]).is_some())
    }
}

/// The suspects, each after those that feed it, left to right.
pub(super) fn post_order(pruning: &Pruning<'_>) -> Vec<Vertex> {
    let graph = pruning.graph();
    let mut order = Vec::with_capacity(pruning.suspect_count());
    let mut seen = vec![false; graph.vertex_count()];
    let mut stack = Vec::new();
    for last in pruning.suspects().rev() {
        stack.push((last, false));
        while let Some((vertex, finished)) = stack.pop() {
            if finished {
                order.push(vertex);
            } else if !std::mem::replace(&mut seen[vertex.index()], true) {
                stack.push((vertex, true));
                let sources = graph.inputs(vertex).map(|edge| graph.source(edge));
                stack.extend(sources.filter(|&v| pruning.is_suspect(v)).map(|v| (v, false)));
            }
        }
    }
    order
}
