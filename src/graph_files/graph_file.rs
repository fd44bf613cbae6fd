//! The JSON form of an execution graph. Unless it is rooted and acyclic, an error names the faulty part.

use super::json::{FileError, Json, JsonObject, Warnings};
use crate::graph::{Builder, EdgeKind, ExecutionGraph, GraphError, Vertex};
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::collections::{HashMap, HashSet};

pub(super) const SCHEMA: u64 = 1;

#[derive(Debug, Serialize)]
pub struct GraphFile {
    schema: u64,
    pub root: String,
    pub vertices: Vec<VertexRecord>,
    pub edges: Vec<EdgeRecord>,
    /// Allowed cut-sets in one order: each includes those before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    breakpoints: Option<Vec<VertexIds>>,
    /// Allowed cut-sets in no order.
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_sets: Option<Vec<VertexIds>>,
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
    #[serde(serialize_with = "kind_name")]
    pub kind: EdgeKind,
    /// The process that owns the variable, in a distributed run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
}

fn kind_name<S: Serializer>(kind: &EdgeKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(if *kind == EdgeKind::Data { "data" } else { "control" })
}

/// Names the cut-set just after these vertices.
type VertexIds = Vec<String>;

/// Where each vertex, edge and top-level field starts in the file.
#[derive(Debug, Default)]
struct ByteOffsets {
    vertices: Vec<usize>,
    edges: Vec<usize>,
    fields: HashMap<String, usize>,
}

impl EdgeRecord {
    /// An edge with no label yet.
    pub fn new(id: String, from: String, to: String, kind: EdgeKind) -> Self {
        Self { id, from, to, kind, process: None, name: None, value: None }
    }

    fn read(edge: &JsonObject, warnings: &mut Warnings) -> Result<Self, FileError> {
        edge.warn_of_unknown_fields(&["id", "from", "to", "kind", "process", "name", "value"], warnings);
        let kind = match &*edge.name("kind")? {
            "data" => EdgeKind::Data,
            "control" => EdgeKind::Control,
            other => {
                let cause = format!("\"kind\" must be \"data\" or \"control\", and here it is \"{other}\"");
                return Err(edge.json.error(cause));
            }
        };
        // `null` is a value that a variable can have, and not the lack of one.
        let value = edge.fields.iter().find(|(name, _)| name == "value").map(|(_, json)| json.value("value"));
        let (process, name) = (edge.optional_name("process")?, edge.optional_name("name")?);
        let (value, id, from, to) =
            (value.transpose()?, edge.name("id")?, edge.name("from")?, edge.name("to")?);
        Ok(Self { id, from, to, kind, process, name, value })
    }
}

impl GraphFile {
    /// A graph on which every cut-set is allowed.
    pub fn new(root: String, vertices: Vec<VertexRecord>, edges: Vec<EdgeRecord>) -> Self {
        let offsets = ByteOffsets::default();
        Self { schema: SCHEMA, root, vertices, edges, breakpoints: None, cut_sets: None, offsets }
    }

    pub(super) fn read(file: &JsonObject, warnings: &mut Warnings) -> Result<Self, FileError> {
        check_schema(file.required("schema")?)?;
        let known = ["schema", "root", "vertices", "edges", "breakpoints", "cut_sets"];
        file.warn_of_unknown_fields(&known, warnings);
        let mut graph = GraphFile::new(file.name("root")?, Vec::new(), Vec::new());
        graph.offsets.fields = file.fields.iter().map(|(name, json)| (name.to_string(), json.at())).collect();
        for json in file.required("vertices")?.items("vertices")? {
            let vertex = json.object("a vertex")?;
            vertex.warn_of_unknown_fields(&["id", "operation"], warnings);
            let (id, operation) = (vertex.name("id")?, vertex.optional_name("operation")?);
            graph.vertices.push(VertexRecord { id, operation });
            graph.offsets.vertices.push(json.at());
        }
        for json in file.required("edges")?.items("edges")? {
            graph.edges.push(EdgeRecord::read(&json.object("an edge")?, warnings)?);
            graph.offsets.edges.push(json.at());
        }
        let cut_sets = |field: &str| {
            let after = |json: Json| {
                let ids = if json.is_list() { json.items(field)? } else { vec![json] };
                ids.into_iter().map(|id| id.name(field)).collect()
            };
            file.get(field).map(|list| list.items(field)?.into_iter().map(after).collect()).transpose()
        };
        (graph.breakpoints, graph.cut_sets) = (cut_sets("breakpoints")?, cut_sets("cut_sets")?);
        Ok(graph)
    }

    pub(super) fn to_graph(&self) -> Result<ExecutionGraph, FileError> {
        let at_edge = |index: usize, cause| FileError { at: self.offsets.edges.get(index).copied(), cause };
        let mut builder = Builder::new();
        let mut vertices = HashMap::with_capacity(self.vertices.len());
        for (index, VertexRecord { id, .. }) in self.vertices.iter().enumerate() {
            if vertices.insert(id.as_str(), builder.vertex()).is_some() {
                return Err(self.error_at_vertex(index, format!("two vertices have the id `{id}`")));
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
            builder.edge(end("comes from", from)?, end("goes to", to)?, *kind);
        }
        let named = |field: &str, id: &str| {
            vertices.get(id).copied().ok_or_else(|| FileError {
                at: self.offsets.fields.get(field).copied(),
                cause: format!("\"{field}\" names `{id}`, which is no vertex"),
            })
        };
        let resolve = |field: &str, cut_sets: &[VertexIds]| -> Result<Vec<Vec<Vertex>>, FileError> {
            cut_sets.iter().map(|after| after.iter().map(|id| named(field, id)).collect()).collect()
        };
        if let Some(sequence) = &self.breakpoints {
            builder.breakpoints(resolve("breakpoints", sequence)?);
        }
        if let Some(cut_sets) = &self.cut_sets {
            // An empty list allows no cut-set, whereas a missing list allows every cut-set.
            builder.breakpoints([]);
            resolve("cut_sets", cut_sets)?.into_iter().for_each(|after| builder.breakpoints([after]));
        }
        builder.build(named("root", &self.root)?).map_err(|error| self.explain(error))
    }

    fn error_at_vertex(&self, index: usize, cause: String) -> FileError {
        FileError { at: self.offsets.vertices.get(index).copied(), cause }
    }

    fn explain(&self, error: GraphError) -> FileError {
        let id = |vertex: &Vertex| self.vertices[vertex.index()].id.as_str();
        match error {
            GraphError::Cycle(cycle) => {
                let mut path: Vec<&str> = cycle.iter().chain(&cycle[..1]).map(id).collect();
                if path.len() > 20 {
                    path.splice(10..path.len() - 9, ["..."]);
                }
                let cause = format!("the graph has a cycle: {}", path.join(" -> "));
                self.error_at_vertex(cycle[0].index(), cause)
            }
            GraphError::Unreachable(vertex) => {
                let cause =
                    format!("vertex `{}` cannot be reached from the root `{}`", id(&vertex), self.root);
                self.error_at_vertex(vertex.index(), cause)
            }
            other => FileError { at: None, cause: other.to_string() },
        }
    }
}

pub(super) fn check_schema(schema: Json) -> Result<(), FileError> {
    let number = schema.count("schema")?;
    let cause = || format!("this file has schema {number}, and this version of cutset reads schema {SCHEMA}");
    if number == SCHEMA { Ok(()) } else { Err(schema.error(cause())) }
}
