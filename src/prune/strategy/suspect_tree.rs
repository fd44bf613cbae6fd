//! The suspects as a tree in preorder, so that each subtree is a range of positions. Position 0 is the source
//! of the anomaly, which is known to be wrong.

use std::ops::Range;

use super::Hints;
use crate::graph::Vertex;
use crate::prune::Pruning;

pub(super) struct SuspectTree {
    pub vertices: Vec<Vertex>,
    sizes: Vec<u32>,
    /// For each position, the total weight of the earlier positions. Empty if every vertex weighs 1.
    prefix_sums: Vec<u64>,
}

impl SuspectTree {
    /// Empty under a global anomaly, which has no one source.
    pub fn new(pruning: &Pruning<'_>, hints: &dyn Hints) -> Self {
        let graph = pruning.graph();
        let mut vertices = Vec::with_capacity(pruning.suspect_count());
        let mut parents = Vec::with_capacity(pruning.suspect_count());
        let mut visited = vec![false; graph.vertex_count()];
        let top = pruning.wrong_vertex().filter(|&top| pruning.is_suspect(top));
        let mut stack = Vec::from_iter(top.map(|top| (top, 0)));
        while let Some((vertex, parent)) = stack.pop() {
            if std::mem::replace(&mut visited[vertex.index()], true) {
                continue;
            }
            let position = vertices.len() as u32;
            vertices.push(vertex);
            parents.push(parent);
            let sources = graph.inputs(vertex).map(|edge| graph.source(edge));
            stack.extend(sources.filter(|&v| pruning.is_suspect(v)).map(|v| (v, position)));
        }
        drop(stack);
        let mut sizes = vec![1; vertices.len()];
        for position in (1..vertices.len()).rev() {
            sizes[parents[position] as usize] += sizes[position];
        }
        let mut prefix_sums = Vec::new();
        if vertices.iter().any(|&vertex| hints.weight(vertex) > 1) {
            prefix_sums.push(0);
            for (position, &vertex) in vertices.iter().enumerate() {
                prefix_sums.push(prefix_sums[position] + u64::from(hints.weight(vertex).max(1)));
            }
        }
        Self { vertices, sizes, prefix_sums }
    }

    /// The weight of all suspects, the root included.
    pub fn total(&self) -> u64 {
        self.weight_of(0..self.vertices.len())
    }

    /// The weight of the suspects in a subtree, its own node included.
    pub fn weight(&self, position: usize) -> u64 {
        self.weight_of(self.subtree(position))
    }

    pub fn weight_of(&self, positions: Range<usize>) -> u64 {
        if self.prefix_sums.is_empty() {
            positions.len() as u64
        } else {
            self.prefix_sums[positions.end] - self.prefix_sums[positions.start]
        }
    }

    pub fn subtree(&self, position: usize) -> Range<usize> {
        position..position + self.sizes[position] as usize
    }

    /// Left to right.
    pub fn children(&self, position: usize) -> impl Iterator<Item = usize> + '_ {
        let end = self.subtree(position).end;
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(position + 1), move |&child| inside(self.subtree(child).end))
    }

    /// The positions whose edge can be asked, in preorder.
    pub fn askable<'a>(&'a self, pruning: &'a Pruning<'_>) -> impl Iterator<Item = usize> + 'a {
        (1..self.vertices.len()).filter(|&position| pruning.askable_output(self.vertices[position]).is_some())
    }
}

/// The suspects, each after the sources of its inputs, left to right.
pub(super) fn post_order(pruning: &Pruning<'_>) -> Vec<Vertex> {
    let graph = pruning.graph();
    let mut order = Vec::with_capacity(pruning.suspect_count());
    let mut visited = vec![false; graph.vertex_count()];
    let mut stack = Vec::new();
    for last in pruning.suspects().rev() {
        stack.push((last, false));
        while let Some((vertex, finished)) = stack.pop() {
            if finished {
                order.push(vertex);
            } else if !std::mem::replace(&mut visited[vertex.index()], true) {
                stack.push((vertex, true));
                let sources = graph.inputs(vertex).map(|edge| graph.source(edge));
                stack.extend(sources.filter(|&v| pruning.is_suspect(v)).map(|v| (v, false)));
            }
        }
    }
    order
}
