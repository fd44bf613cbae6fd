//! The JSON form of an execution graph. A file that is no rooted acyclic graph is refused, with the
//! vertex or edge at fault named.

use std::collections::{HashMap, HashSet};

use serde::Serialize;
use serde_json::Value;

use super::json::{FileError, Json, JsonObject, Warnings};
use crate::graph::{Builder, EdgeKind, ExecutionGraph, GraphError, Vertex};

pub(super) const SCHEMA: u64 = 1;

#[derive(Debug, Serialize)]
pub struct GraphFile {
    schema: u64,
    pub root: String,
    pub vertices: Vec<VertexRecord>,
    pub edges: Vec<EdgeRecord>,
    /// Allowed cut-sets in one order: each includes those before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    breakpoints: Option<Vec<After>>,
    /// Allowed cut-sets in no order.
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_sets: Option<Vec<After>>,
    #[serde(skip)]
    offsets: ByteOffsets,
}

#[derive(Debug, Serialize)]
pub struct VertexRecord {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operation: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct EdgeRecord {
    pub id: String,
    pub from: String,
    pub to: String,
    pub kind: Kind,
    /// The process that owns the variable, in a distributed run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Data,
    Control,
}

/// The cut-set just after some vertices.
type After = Vec<String>;

/// Where a file has each vertex and edge, and its other fields, in bytes.
#[derive(Debug, Default)]
struct ByteOffsets {
    vertices: Vec<usize>,
    edges: Vec<usize>,
    fields: HashMap<String, usize>,
}

impl EdgeRecord {
    /// An edge with no label yet.
    pub fn new(id: String, from: String, to: String, kind: Kind) -> Self {
        Self { id, from, to, kind, process: None, name: None, value: None }
    }

    fn read(edge: &JsonObject, warnings: &mut Warnings) -> Result<Self, FileError> {
        edge.warn_of_others(&["id", "from", "to", "kind", "process", "name", "value"], warnings);
        let kind = match &*edge.name("kind")? {
            "data" => Kind::Data,
            "control" => Kind::Control,
            other => {
                return Err(edge
                    .json
                    .error(format!("\"kind\" must be \"data\" or \"control\", and here it is \"{other}\"")));
            }
        };
        // `null` is a value that a variable can have, and not the lack of one.
        let value = edge.fields.iter().find(|(name, _)| name == "value").map(|(_, own)| own.value("value"));
        let (process, name) = (edge.optional_name("process")?, edge.optional_name("name")?);
        Ok(Self {
            process,
            name,
            value: value.transpose()?,
            ..Self::new(edge.name("id")?, edge.name("from")?, edge.name("to")?, kind)
        })
    }
}

impl GraphFile {
    /// A graph on which every cut-set is allowed.
    pub fn new(root: String, vertices: Vec<VertexRecord>, edges: Vec<EdgeRecord>) -> Self {
        Self {
            schema: SCHEMA,
            root,
            vertices,
            edges,
            breakpoints: None,
            cut_sets: None,
            offsets: ByteOffsets::default(),
        }
    }

    pub(super) fn read(file: &JsonObject, warnings: &mut Warnings) -> Result<Self, FileError> {
        check_schema(file.need("schema")?)?;
        file.warn_of_others(&["schema", "root", "vertices", "edges", "breakpoints", "cut_sets"], warnings);
        let mut graph = GraphFile::new(file.name("root")?, Vec::new(), Vec::new());
        graph.offsets.fields = file.fields.iter().map(|(name, own)| (name.to_string(), own.at())).collect();
        for json in file.need("vertices")?.items("vertices")? {
            let vertex = json.record("a vertex")?;
            vertex.warn_of_others(&["id", "operation"], warnings);
            graph
                .vertices
                .push(VertexRecord { id: vertex.name("id")?, operation: vertex.optional_name("operation")? });
            graph.offsets.vertices.push(json.at());
        }
        for json in file.need("edges")?.items("edges")? {
            graph.edges.push(EdgeRecord::read(&json.record("an edge")?, warnings)?);
            graph.offsets.edges.push(json.at());
        }
        let cut_sets = |field: &str| {
            let after = |own: Json| {
                let ids = if own.is_list() { own.items(field)? } else { vec![own] };
                ids.into_iter().map(|id| id.name(field)).collect()
            };
            file.get(field).map(|all| all.items(field)?.into_iter().map(after).collect()).transpose()
        };
        (graph.breakpoints, graph.cut_sets) = (cut_sets("breakpoints")?, cut_sets("cut_sets")?);
        Ok(graph)
    }

    pub(super) fn to_graph(&self) -> Result<ExecutionGraph, FileError> {
        let at_vertex =
            |index: usize, cause| FileError { at: self.offsets.vertices.get(index).copied(), cause };
        let at_edge = |index: usize, cause| FileError { at: self.offsets.edges.get(index).copied(), cause };
        let mut builder = Builder::new();
        let mut vertices = HashMap::with_capacity(self.vertices.len());
        for (index, VertexRecord { id, .. }) in self.vertices.iter().enumerate() {
            if vertices.insert(id.as_str(), builder.vertex()).is_some() {
                return Err(at_vertex(index, format!("two vertices have the id `{id}`")));
            }
        }
        let mut edges = HashSet::with_capacity(self.edges.len());
        for (index, EdgeRecord { id, from, to, kind, .. }) in self.edges.iter().enumerate() {
            if !edges.insert(id.as_str()) {
                return Err(at_edge(index, format!("two edges have the id `{id}`")));
            }
            let end = |way: &str, vertex: &str| {
                let dangling = || format!("edge `{id}` {way} `{vertex}`, which is no vertex");
                vertices.get(vertex).copied().ok_or_else(|| at_edge(index, dangling()))
            };
            let kind = if *kind == Kind::Data { EdgeKind::Data } else { EdgeKind::Control };
            builder.edge(end("comes from", from)?, end("goes to", to)?, kind);
        }
        let named = |field: &str, id: &str| {
            vertices.get(id).copied().ok_or_else(|| FileError {
                at: self.offsets.fields.get(field).copied(),
                cause: format!("\"{field}\" names `{id}`, which is no vertex"),
            })
        };
        let resolve = |field: &str, cut_sets: &[After]| -> Result<Vec<Vec<Vertex>>, FileError> {
            cut_sets.iter().map(|after| after.iter().map(|id| named(field, id)).collect()).collect()
        };
        if let Some(sequence) = &self.breakpoints {
            builder.breakpoints(resolve("breakpoints", sequence)?);
        }
        if let Some(cut_sets) = &self.cut_sets {
            // An empty list allows none, where no list allows all.
            builder.breakpoints([]);
            resolve("cut_sets", cut_sets)?.into_iter().for_each(|after| builder.breakpoints([after]));
        }
        let id = |vertex: &Vertex| self.vertices[vertex.index()].id.as_str();
        builder.build(named("root", &self.root)?).map_err(|error| match error {
            GraphError::Cycle(cycle) => {
                let mut path: Vec<&str> = cycle.iter().chain(&cycle[..1]).map(id).collect();
                if path.len() > 20 {
                    path.splice(10..path.len() - 9, ["..."]);
                }
                at_vertex(cycle[0].index(), format!("the graph has a cycle: {}", path.join(" -> ")))
            }
            GraphError::Unreachable(vertex) => {
                let cause =
                    format!("vertex `{}` cannot be reached from the root `{}`", id(&vertex), self.root);
                at_vertex(vertex.index(), cause)
            }
            other => FileError { at: None, cause: other.to_string() },
        })
    }
}

pub(super) fn check_schema(schema: Json) -> Result<(), FileError> {
    let number = schema.count("schema")?;
    let cause = || format!("this file has schema {number}, and this version of cutset reads schema {SCHEMA}");
    if number == SCHEMA { Ok(()) } else { Err(schema.error(cause())) }
}
