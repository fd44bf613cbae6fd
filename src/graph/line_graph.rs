//! The execution graph of a tree. A node, its vertex and its data edge are found from each other
//! by arithmetic, so nothing is stored for a node but the graph itself.

use petgraph::graph::DiGraph;

use super::{Edge, EdgeKind, ExecutionGraph, GraphError, Vertex};

/// The line graph of a tree, such as a proof tree.
///
/// Each node has a vertex (the use of a clause) and a data edge (the goal which that use proved)
/// that leads to its parent's vertex. A start vertex has a control edge to each leaf, and an end
/// vertex takes the data edge of node 0. The control edges are taken to be correct.
#[derive(Clone, Debug)]
pub struct LineGraph {
    graph: ExecutionGraph,
}

impl LineGraph {
    /// Makes the graph from each node's parent, with the nodes in preorder. Node 0 is the tree's
    /// root, and `parents[0]` is not read.
    ///
    /// # Errors
    /// If there is no node, or the nodes are not in preorder.
    pub fn new(parents: &[u32]) -> Result<Self, GraphError> {
        let nodes = parents.len();
        if nodes == 0 || nodes > i32::MAX as usize {
            return Err(GraphError::TreeSize);
        }
        check_preorder(parents)?;
        let is_leaf = |&node: &usize| parents.get(node + 1) != Some(&(node as u32));
        let edges = nodes + (0..nodes).filter(is_leaf).count();
        let mut digraph = DiGraph::with_capacity(nodes + 2, edges);
        for _ in 0..nodes + 2 {
            digraph.add_node(());
        }
        // Numbering the vertices backwards makes the numbering a topological order.
        let vertex = |node: usize| Vertex((nodes - node) as u32).node();
        let (start, end) = (Vertex(0), Vertex(nodes as u32 + 1));
        digraph.add_edge(vertex(0), end.node(), ());
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            digraph.add_edge(vertex(node), vertex(parent as usize), ());
        }
        for leaf in (0..nodes).filter(is_leaf) {
            digraph.add_edge(start.node(), vertex(leaf), ());
        }
        let mut kinds = vec![EdgeKind::Data; edges];
        kinds[nodes..].fill(EdgeKind::Control);
        let graph = ExecutionGraph {
            digraph,
            kinds,
            root: start,
            order: None,
            breakpoints: Vec::new(),
            is_line_graph: true,
        };
        Ok(Self { graph })
    }

    /// The graph to prune.
    pub fn graph(&self) -> &ExecutionGraph {
        &self.graph
    }

    /// How many nodes the tree has.
    pub fn node_count(&self) -> usize {
        self.graph.vertex_count() - 2
    }

    /// The vertex of `node`. Panics if the tree has no such node.
    pub fn vertex(&self, node: usize) -> Vertex {
        self.graph.source(self.edge(node))
    }

    /// The data edge of `node`. Panics if the tree has no such node.
    pub fn edge(&self, node: usize) -> Edge {
        assert!(node < self.node_count(), "the tree has no node {node}");
        Edge(node as u32)
    }

    /// The node of `vertex`, unless that is the start or the end.
    pub fn node_of_vertex(&self, vertex: Vertex) -> Option<usize> {
        let nodes = self.node_count();
        (1..=nodes).contains(&vertex.index()).then(|| nodes - vertex.index())
    }

    /// The node of `edge`, unless that is a control edge.
    pub fn node_of_edge(&self, edge: Edge) -> Option<usize> {
        (edge.index() < self.node_count()).then_some(edge.index())
    }
}

fn check_preorder(parents: &[u32]) -> Result<(), GraphError> {
    for (node, &parent) in parents.iter().enumerate().skip(1) {
        // The loop passes each node only once, when the node's subtree ends, so the check is linear.
        let mut ancestor = node as u32 - 1;
        while ancestor > parent {
            ancestor = parents[ancestor as usize];
        }
        if ancestor != parent {
            return Err(GraphError::NotPreorder(node));
        }
    }
    Ok(())
}
