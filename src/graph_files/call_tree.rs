//! The events of a trace as an execution graph: the line graph of their tree, under one vertex for the run.

use super::LabelledRun;
use super::events::TraceEvent;
use super::graph_file::{EdgeRecord, GraphFile, VertexRecord};
use super::json::text;
use crate::graph::{EdgeKind, Vertex};
use crate::prune::Hints;
use serde_json::Value;
use std::collections::HashMap;

/// The id of the vertex above all events, and of the edge out of that vertex.
pub const RUN: &str = "run";
/// Where tracers put a call's result, and its arguments.
const RESULTS: [&str; 6] = ["return_value", "result", "return", "returns", "retval", "ret"];
const ARGUMENTS: [&str; 4] = ["func_args", "arguments", "args", "params"];

impl TraceEvent {
    /// The id of this event's vertex, and of its edge.
    pub fn id(&self) -> String {
        format!("{}#{}", self.name, self.number)
    }

    fn first_of(&self, keys: &[&str]) -> Option<&Value> {
        keys.iter().find_map(|key| self.attributes.get(*key))
    }

    /// Whether the event has a result or arguments, and is not Python's own `<module>` or `<listcomp>`.
    pub fn can_be_judged(&self) -> bool {
        (self.first_of(&RESULTS).is_some() || self.attributes.contains_key("func_args"))
            && !self.name.rsplit('.').next().is_some_and(|last| last.starts_with('<') && last != "<lambda>")
    }

    /// As in `median(values=[3, 1, 2]) = 2`.
    fn claim(&self) -> String {
        let named = |(name, value): (&String, &Value)| format!("{name}={}", text(value));
        let is_argument = |(name, _): &(&String, &Value)| {
            !RESULTS.contains(&name.as_str()) && *name != "place" && *name != "dur"
        };
        let arguments: Vec<String> = match self.first_of(&ARGUMENTS) {
            Some(Value::Object(fields)) => fields.iter().map(named).collect(),
            Some(Value::Array(items)) => items.iter().map(text).collect(),
            Some(other) => vec![text(other)],
            None => self.attributes.iter().filter(is_argument).map(named).collect(),
        };
        match (self.first_of(&RESULTS), self.attributes.contains_key("goal")) {
            (Some(result), true) => text(result),
            (Some(result), false) => format!("{}({}) = {}", self.name, arguments.join(", "), text(result)),
            (None, _) => format!("{}({}) gives no result", self.name, arguments.join(", ")),
        }
    }
}

/// Counting the kept events from 0, event `n` gets vertex `n + 2` and edge `n + 1`.
pub fn graph(events: &[TraceEvent], is_kept: impl Fn(&TraceEvent) -> bool) -> GraphFile {
    let vertex = |id: &str, operation| VertexRecord { id: id.into(), operation };
    let mut vertices = vec![vertex("start", None), vertex(RUN, None)];
    let mut edges = vec![EdgeRecord {
        value: Some("the run".into()),
        ..EdgeRecord::new(RUN.into(), RUN.into(), "end".into(), EdgeKind::Data)
    }];
    // An event that is not kept has the vertex of the nearest kept event around it.
    let (mut vertex_of, mut has_input) = (Vec::<usize>::with_capacity(events.len()), vec![true, false]);
    for event in events {
        let above = event.parent.map_or(1, |parent| vertex_of[parent]);
        vertex_of.push(if is_kept(event) { vertices.len() } else { above });
        if is_kept(event) {
            let (id, place) = (event.id(), event.attributes.get("place").and_then(Value::as_str));
            let edge = EdgeRecord::new(id.clone(), id.clone(), vertices[above].id.clone(), EdgeKind::Data);
            let claim = if event.can_be_judged() { event.claim() } else { id.clone() };
            edges.push(EdgeRecord { value: Some(claim.into()), ..edge });
            vertices.push(vertex(&id, place.map(String::from)));
            has_input[above] = true;
            has_input.push(false);
        }
    }
    for (leaf, _) in vertices.iter().zip(has_input).filter(|(_, has_input)| !has_input) {
        let id = format!("start {}", leaf.id);
        edges.push(EdgeRecord::new(id, "start".into(), leaf.id.clone(), EdgeKind::Control));
    }
    vertices.push(vertex("end", None));
    GraphFile::new("start".into(), vertices, edges)
}

impl LabelledRun {
    /// Whether `vertex` is the one above all calls. It is never blamed, as nobody has called the run wrong.
    pub fn is_whole_run(&self, vertex: Vertex) -> bool {
        self.is_call_tree() && self.vertex(vertex).id == RUN
    }

    /// The vertex of each event, by the event's number. The graph must have a vertex for every event.
    pub(super) fn event_vertices(&self) -> HashMap<usize, Vertex> {
        let event = |vertex: Vertex| self.events.get(vertex.index().checked_sub(2)?);
        self.graph.vertices().filter_map(|vertex| Some((event(vertex)?.number, vertex))).collect()
    }
}

/// For each vertex of a call tree, a number for its function, which strategies treat like a clause.
pub struct FunctionGroups(Vec<usize>);

impl FunctionGroups {
    pub fn of(run: &LabelledRun) -> FunctionGroups {
        let mut numbers = HashMap::new();
        let calls = run.labels.vertices.iter().filter(|_| run.is_call_tree());
        let keys = calls.map(|call| (call.id.rsplit_once('#').map(|(name, _)| name), &call.operation));
        FunctionGroups(Vec::from_iter(keys.map(|key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        })))
    }
}

impl Hints for FunctionGroups {
    fn group(&self, vertex: Vertex) -> usize {
        self.0.get(vertex.index()).copied().unwrap_or(0)
    }
}
