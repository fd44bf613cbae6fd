//! Execution graphs and their cut-sets, as Ohta and Mizuno define them.
//!
//! An [`ExecutionGraph`] is always rooted and acyclic. It holds the shape of a run and no labels: vertices
//! and edges are numbered from 0, so that the caller can keep the labels in a table, or compute them on
//! demand. Nothing here knows a programming language or does I/O.

mod builder;
mod cut_set;
mod line_graph;

pub use builder::{Builder, GraphError};
pub use cut_set::CutSet;
pub use line_graph::LineGraph;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

/// One operation of a run. Using it with a graph other than its own may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(u32);

impl Vertex {
    /// Its number: vertices count from 0 in the order they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn node(self) -> NodeIndex {
        NodeIndex::new(self.index())
    }
}

/// One dependence between two operations. Using it with a graph other than its own may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(u32);

impl Edge {
    /// Its number: edges count from 0 in the order they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an edge stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EdgeKind {
    /// The source made a value that the target used.
    Data,
    /// The source decided that the target would run.
    Control,
}

/// A run of a program: a rooted acyclic graph of data and control edges.
///
/// A [`Builder`] makes any such graph, and [`LineGraph`] makes that of a tree.
#[derive(Clone, Debug)]
pub struct ExecutionGraph {
    digraph: DiGraph<(), ()>,
    kinds: Vec<EdgeKind>,
    root: Vertex,
    /// A topological order, or `None` when the numbering is one.
    order: Option<Vec<Vertex>>,
    /// Sequences of breakpoints. With none, every cut-set is allowed.
    breakpoints: Vec<Vec<Vec<Vertex>>>,
    is_line_graph: bool,
}

impl ExecutionGraph {
    /// The start of the run, from which every vertex can be reached.
    pub fn root(&self) -> Vertex {
        self.root
    }

    /// How many vertices there are, the root included.
    pub fn vertex_count(&self) -> usize {
        self.digraph.node_count()
    }

    /// How many edges there are, of both kinds.
    pub fn edge_count(&self) -> usize {
        self.digraph.edge_count()
    }

    /// Every vertex, each after all its predecessors.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + '_ {
        (0..self.vertex_count() as u32).map(|place| match &self.order {
            Some(order) => order[place as usize],
            None => Vertex(place),
        })
    }

    /// Every edge, in the order they were added.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> + use<> {
        (0..self.edge_count() as u32).map(Edge)
    }

    /// The vertex that `edge` leaves.
    pub fn source(&self, edge: Edge) -> Vertex {
        Vertex(self.digraph.raw_edges()[edge.index()].source().index() as u32)
    }

    /// The vertex that `edge` enters.
    pub fn target(&self, edge: Edge) -> Vertex {
        Vertex(self.digraph.raw_edges()[edge.index()].target().index() as u32)
    }

    /// Whether `edge` carries data or control.
    pub fn kind(&self, edge: Edge) -> EdgeKind {
        self.kinds[edge.index()]
    }

    /// The edges that enter `vertex`, the last added first.
    pub fn inputs(&self, vertex: Vertex) -> impl Iterator<Item = Edge> + '_ {
        let edges = self.digraph.edges_directed(vertex.node(), Incoming);
        edges.map(|edge| edge_of(edge.id()))
    }

    /// The edges that leave `vertex`, the last added first.
    pub fn outputs(&self, vertex: Vertex) -> impl Iterator<Item = Edge> + '_ {
        let edges = self.digraph.edges_directed(vertex.node(), Outgoing);
        edges.map(|edge| edge_of(edge.id()))
    }

    pub(crate) fn breakpoints(&self) -> &[Vec<Vec<Vertex>>] {
        &self.breakpoints
    }

    pub(crate) fn is_line_graph(&self) -> bool {
        self.is_line_graph
    }
}

fn edge_of(edge: EdgeIndex) -> Edge {
    Edge(edge.index() as u32)
}
