//! Builds a graph of any shape, and refuses a shape that is not rooted and acyclic.

use petgraph::graph::DiGraph;

use super::{Edge, EdgeKind, ExecutionGraph, Vertex, edge_of};

/// Why a shape is no execution graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// Each of these vertices has an edge to the next, and the last has one to the first.
    #[error("the graph has a cycle through {0:?}")]
    Cycle(Vec<Vertex>),
    /// No path leads from the root to this vertex.
    #[error("{0:?} cannot be reached from the root")]
    Unreachable(Vertex),
    /// The parent of this node is neither the node before it nor an ancestor of that one.
    #[error("node {0} of the tree is not in preorder")]
    NotPreorder(usize),
    /// The tree has no node, or too many to number with 31 bits.
    #[error("a tree must have between 1 and 2^31 - 1 nodes")]
    TreeSize,
}

/// An [`ExecutionGraph`] under construction.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    digraph: DiGraph<(), ()>,
    kinds: Vec<EdgeKind>,
    breakpoints: Vec<Vec<Vec<Vertex>>>,
}

impl Builder {
    /// A graph with no vertex yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an operation.
    pub fn vertex(&mut self) -> Vertex {
        Vertex(self.digraph.add_node(()).index() as u32)
    }

    /// Adds an edge between two vertices of this builder. Parallel edges are allowed.
    pub fn edge(&mut self, from: Vertex, to: Vertex, kind: EdgeKind) -> Edge {
        self.kinds.push(kind);
        edge_of(self.digraph.add_edge(from.node(), to.node(), ()))
    }

    /// Allows a sequence of cut-sets: the places where the run can be stopped and looked at.
    ///
    /// Each breakpoint lies just after its own vertices, those of the breakpoints before it, and
    /// all their ancestors. Call this again for cut-sets that are not in one order. Once it has
    /// been called, the only other cut-set allowed is the one just after the root.
    pub fn breakpoints(&mut self, sequence: impl IntoIterator<Item = Vec<Vertex>>) {
        self.breakpoints.push(sequence.into_iter().collect());
    }

    /// The finished graph.
    ///
    /// # Errors
    /// If there is a cycle, or a vertex that `root` does not reach.
    pub fn build(self, root: Vertex) -> Result<ExecutionGraph, GraphError> {
        let mut graph = ExecutionGraph {
            digraph: self.digraph,
            kinds: self.kinds,
            root,
            order: None,
            breakpoints: self.breakpoints,
            is_line_graph: false,
        };
        let goes_forwards = |edge| graph.source(edge) < graph.target(edge);
        if !graph.edges().all(goes_forwards) {
            graph.order = Some(topological_order(&graph)?);
        }
        // With no cycle, walking back from any vertex ends at one that has no input.
        let unreachable = |&vertex: &Vertex| vertex != root && graph.inputs(vertex).next().is_none();
        let unreachable = graph.vertices().find(unreachable);
        unreachable.map_or(Ok(graph), |vertex| Err(GraphError::Unreachable(vertex)))
    }
}

/// Kahn's algorithm. Unlike petgraph's sort, it leaves behind what is needed to name a whole cycle.
fn topological_order(graph: &ExecutionGraph) -> Result<Vec<Vertex>, GraphError> {
    let mut inputs_left = vec![0u32; graph.vertex_count()];
    for edge in graph.edges() {
        inputs_left[graph.target(edge).index()] += 1;
    }
    let mut ready: Vec<_> = graph.vertices().filter(|v| inputs_left[v.index()] == 0).collect();
    let mut order = Vec::with_capacity(graph.vertex_count());
    while let Some(vertex) = ready.pop() {
        order.push(vertex);
        for next in graph.outputs(vertex).map(|edge| graph.target(edge)) {
            inputs_left[next.index()] -= 1;
            if inputs_left[next.index()] == 0 {
                ready.push(next);
            }
        }
    }
    let is_stuck = |vertex: &Vertex| inputs_left[vertex.index()] > 0;
    let mut next = graph.vertices().find(is_stuck);
    let mut path = Vec::new();
    let mut on_path = vec![false; graph.vertex_count()];
    // A vertex with inputs left has a predecessor with inputs left, so walking back must reach a cycle.
    while let Some(vertex) = next {
        if std::mem::replace(&mut on_path[vertex.index()], true) {
            let rest = path.into_iter().rev().take_while(|&other| other != vertex);
            return Err(GraphError::Cycle([vertex].into_iter().chain(rest).collect()));
        }
        path.push(vertex);
        next = graph.inputs(vertex).map(|edge| graph.source(edge)).find(is_stuck);
    }
    Ok(order)
}
