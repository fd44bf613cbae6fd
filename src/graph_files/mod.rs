//! Runs of any program, read from a file, and the means to prune them with a person, a command or an invariant.
//!
//! A [`LabelledRun`] is an execution graph with its labels. Vertex and edge number `n` of the graph are
//! record `n` of the file. Text from a file reaches a terminal only with control characters escaped.

mod assertion;
mod call_tree;
mod clock_log;
mod events;
mod graph_file;
mod interactive;
mod invariant;
mod json;
mod pruning_record;
mod reading;
mod replies;
mod report;
mod search;
mod specification;
mod violation;

pub use assertion::{Anomalies, Assertion};
pub use call_tree::{FunctionGroups, RUN};
pub use graph_file::{EdgeRecord, GraphFile, VertexRecord};
pub use interactive::InteractiveOracle;
pub use invariant::Invariant;
pub use pruning_record::{ExaminedState, PruningRecord};
pub use specification::Specification;

use crate::graph::{Edge, EdgeKind, ExecutionGraph, Vertex};
use crate::wording::counted;

/// Why a run cannot be loaded or pruned, in words for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct TraceError(pub String);

pub struct LabelledRun {
    pub graph: ExecutionGraph,
    pub labels: GraphFile,
    /// A log does not say which values an event read, so it has no slices, and no local anomalies.
    pub is_log: bool,
    /// Empty unless the file is a trace.
    events: Vec<events::TraceEvent>,
    left_out: events::UnusedEventNames,
    /// Set if the file is a trace that was read for `--spec`.
    spec_names: Option<violation::NamesInSpec>,
}

impl LabelledRun {
    pub fn is_call_tree(&self) -> bool {
        !self.events.is_empty()
    }

    /// If some events were left out, why "no bug" cannot be concluded.
    pub fn why_unsure(&self) -> Option<String> {
        let count = counted(self.left_out.len(), "event");
        (!self.left_out.is_empty())
            .then(|| format!("cutset left out {count} of the trace, where the fault may lie"))
    }

    pub fn vertex(&self, vertex: Vertex) -> &VertexRecord {
        &self.labels.vertices[vertex.index()]
    }

    pub fn edge(&self, edge: Edge) -> &EdgeRecord {
        &self.labels.edges[edge.index()]
    }

    pub fn find_vertex(&self, id: &str) -> Option<Vertex> {
        self.graph.vertices().find(|&vertex| self.vertex(vertex).id == id)
    }

    pub fn find_edge(&self, id: &str) -> Option<Edge> {
        self.graph.edges().find(|&edge| self.edge(edge).id == id)
    }

    /// Whether `vertex` has no outputs, and so marks the end of the run.
    pub fn is_end(&self, vertex: Vertex) -> bool {
        self.graph.outputs(vertex).next().is_none()
    }

    /// As in `v1: x = a + 1`.
    pub fn show_vertex(&self, vertex: Vertex) -> String {
        let VertexRecord { id, operation } = self.vertex(vertex);
        printable(&operation.as_ref().map_or(id.clone(), |operation| format!("{id}: {operation}")))
    }

    /// As in `x = 4`, or `v2 runs` for a control edge.
    pub fn show_label(&self, edge: Edge) -> String {
        let record = self.edge(edge);
        let value = record.value.as_ref().map(json::text);
        let process = record.process.as_ref().map_or(String::new(), |process| format!("{process}."));
        printable(&match (record.kind, &record.name, value) {
            (EdgeKind::Control, ..) => format!("{} runs", record.to),
            (EdgeKind::Data, Some(name), Some(value)) => format!("{process}{name} = {value}"),
            (EdgeKind::Data, name, value) => value.or(name.clone()).unwrap_or_else(|| record.id.clone()),
        })
    }

    /// A line for each edge, with its id, its label and its source in columns.
    pub fn show_edges(&self, edges: &[Edge]) -> Vec<String> {
        let width = |text: String| text.chars().count().min(40);
        let id = |edge| printable(&self.edge(edge).id);
        let ids = edges.iter().map(|&edge| width(id(edge))).max().unwrap_or(0);
        let labels = edges.iter().map(|&edge| width(self.show_label(edge))).max().unwrap_or(0);
        let line = |&edge: &Edge| {
            let source = self.show_vertex(self.graph.source(edge));
            format!("{:ids$}  {:labels$}  from {source}", id(edge), self.show_label(edge))
        };
        edges.iter().map(line).collect()
    }
}

pub fn printable(text: &str) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    if text.contains(char::is_control) { text.chars().map(escaped).collect() } else { text.into() }
}
