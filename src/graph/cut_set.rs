//! Snapshots of a run. The vertices before a cut-set always include the root, and every
//! predecessor of each of them.

use std::cmp::Ordering;

use super::{Edge, ExecutionGraph, Vertex};

/// The edges that separate what has run from what has not.
///
/// Cut-sets are partially ordered: `a <= b` when every vertex that has run at `a` has run at `b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CutSet {
    has_run: Vec<bool>,
}

impl CutSet {
    /// The earliest cut-set at which the root and all of `vertices` have run.
    pub fn after(graph: &ExecutionGraph, vertices: impl IntoIterator<Item = Vertex>) -> Self {
        let mut has_run = vec![false; graph.vertex_count()];
        for vertex in vertices.into_iter().chain([graph.root()]) {
            has_run[vertex.index()] = true;
        }
        for vertex in graph.vertices().rev() {
            if has_run[vertex.index()] {
                for edge in graph.inputs(vertex) {
                    has_run[graph.source(edge).index()] = true;
                }
            }
        }
        Self { has_run }
    }

    /// The latest cut-set, no later than this one, at which no `excluded` vertex has run.
    pub(crate) fn without(mut self, graph: &ExecutionGraph, excluded: impl Fn(Vertex) -> bool) -> Self {
        for vertex in graph.vertices().filter(|&vertex| vertex != graph.root()) {
            self.has_run[vertex.index()] = self.follows(vertex)
                && !excluded(vertex)
                && graph.inputs(vertex).all(|edge| self.follows(graph.source(edge)));
        }
        self
    }

    /// Whether `vertex` has run at this snapshot.
    pub fn follows(&self, vertex: Vertex) -> bool {
        self.has_run[vertex.index()]
    }

    /// Whether `edge` is in the cut-set: its source has run, and its target has not.
    pub fn contains(&self, graph: &ExecutionGraph, edge: Edge) -> bool {
        self.follows(graph.source(edge)) && !self.follows(graph.target(edge))
    }

    /// Its edges, in the order they were added. Their labels are the state at this snapshot.
    pub fn edges<'a>(&'a self, graph: &'a ExecutionGraph) -> impl Iterator<Item = Edge> + 'a {
        graph.edges().filter(|&edge| self.contains(graph, edge))
    }
}

impl PartialOrd for CutSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.has_run.len() != other.has_run.len() {
            return None;
        }
        let is_subset = |a: &Self, b: &Self| a.has_run.iter().zip(&b.has_run).all(|(a, b)| a <= b);
        match (is_subset(self, other), is_subset(other, self)) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}
