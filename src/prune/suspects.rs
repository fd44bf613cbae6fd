//! The vertices that may still be at fault.
//!
//! Under a local anomaly, a vertex is a suspect while some path leads from it to the anomalous edge
//! over edges not judged correct. Each suspect counts the edges that start such a path, and is
//! pruned when its count falls to 0. So all the verdicts of a pruning, in any order, together cost
//! time in proportion to the graph. The root is never a suspect.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Anomaly, Verdict};
use crate::graph::{Edge, ExecutionGraph, Vertex};

/// Identifies a period in which the suspects and the askable edges only get fewer. A strategy's plan is valid
/// within one epoch. A clone of a pruning may get other verdicts, so cloning starts a new epoch.
#[derive(Debug)]
pub(super) struct Epoch(pub u64);

impl Epoch {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Epoch {
    fn clone(&self) -> Self {
        Self::new()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Suspects<'g> {
    pub graph: &'g ExecutionGraph,
    pub verdicts: Vec<Option<Verdict>>,
    pub count: usize,
    pub pruned: Vec<Vertex>,
    pub epoch: Epoch,
    path_counts: Vec<u32>,
}

impl<'g> Suspects<'g> {
    pub fn new(graph: &'g ExecutionGraph, anomaly: &Anomaly) -> Self {
        let mut suspects = Self {
            graph,
            verdicts: vec![None; graph.edge_count()],
            count: 0,
            pruned: Vec::new(),
            epoch: Epoch::new(),
            path_counts: vec![0; graph.vertex_count()],
        };
        if graph.is_line_graph() {
            for edge in graph.outputs(graph.root()) {
                suspects.verdicts[edge.index()] = Some(Verdict::Correct);
            }
        }
        suspects.slice(anomaly);
        suspects
    }

    /// Steps 1 and 2 of the paper: makes a suspect of every vertex between the root and `anomaly`.
    pub fn slice(&mut self, anomaly: &Anomaly) {
        let graph = self.graph;
        let earlier: Vec<Vertex> = self.iter().collect();
        self.path_counts.fill(0);
        match anomaly {
            Anomaly::Local(edge) => {
                self.verdicts[edge.index()] = Some(Verdict::Wrong);
                self.path_counts[graph.source(*edge).index()] = 1;
                for vertex in graph.vertices().rev() {
                    for input in graph.inputs(vertex) {
                        if self.contains(vertex) && !self.is_correct(input) {
                            self.path_counts[graph.source(input).index()] += 1;
                        }
                    }
                }
            }
            Anomaly::Global(cut_set) => {
                for vertex in graph.vertices().filter(|&vertex| cut_set.follows(vertex)) {
                    self.path_counts[vertex.index()] = 1;
                }
            }
        }
        self.path_counts[graph.root().index()] = 0;
        self.count = self.iter().count();
        let path_counts = &self.path_counts;
        self.pruned.extend(earlier.into_iter().filter(|vertex| path_counts[vertex.index()] == 0));
        self.epoch = Epoch::new();
    }

    pub fn contains(&self, vertex: Vertex) -> bool {
        self.path_counts[vertex.index()] > 0
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Vertex> + '_ {
        self.graph.vertices().filter(|&vertex| self.contains(vertex))
    }

    pub fn is_correct(&self, edge: Edge) -> bool {
        self.verdicts[edge.index()] == Some(Verdict::Correct)
    }

    /// Keeps `vertex` a suspect, as the source of the new anomalous edge.
    pub fn hold(&mut self, vertex: Vertex) {
        if self.contains(vertex) {
            self.path_counts[vertex.index()] += 1;
        }
    }

    /// Removes one path from `vertex` to the anomaly, and prunes each vertex that is left with no path.
    pub fn release(&mut self, vertex: Vertex) {
        let graph = self.graph;
        let mut next = self.pruned.len();
        self.lose_path(vertex);
        while let Some(&pruned_vertex) = self.pruned.get(next) {
            next += 1;
            for input in graph.inputs(pruned_vertex) {
                if !self.is_correct(input) {
                    self.lose_path(graph.source(input));
                }
            }
        }
    }

    /// Under a global anomaly, where each suspect counts 1: prunes just those that are `is_outside`.
    pub fn remove(&mut self, is_outside: impl Fn(Vertex) -> bool) {
        for vertex in self.graph.vertices().filter(|&vertex| is_outside(vertex)) {
            self.lose_path(vertex);
        }
    }

    fn lose_path(&mut self, vertex: Vertex) {
        if self.contains(vertex) {
            self.path_counts[vertex.index()] -= 1;
            if !self.contains(vertex) {
                self.count -= 1;
                self.pruned.push(vertex);
            }
        }
    }
}
