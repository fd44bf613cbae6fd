//! The result of a pruning as text and as JSON. Both name the same vertices.

use super::pruning_record::ExaminedState;
use super::{PruningRecord, counted};
use crate::graph::{Edge, EdgeKind, Vertex};
use crate::prune::{Culprit, Finding, Verdict};
use serde_json::{Value, json};

/// How many vertices or edges a list shows as text. The JSON has them all.
const MAX_LINES: usize = 30;

impl PruningRecord<'_> {
    pub fn to_json(&self) -> Value {
        let run = self.run;
        let vertex_ids = |vertices: &[Vertex]| Value::from_iter(vertices.iter().map(|&v| &*run.vertex(v).id));
        let edge_ids = |edges: &[Edge]| Value::from_iter(edges.iter().map(|&edge| &*run.edge(edge).id));
        let (vertices, edges) = (vertex_ids(&self.vertices()), edge_ids(&self.evidence()));
        let kind = match self.culprit {
            _ if self.inconclusive.is_some() => None,
            Culprit::Operation(_) => Some("local"),
            Culprit::MissingOperation(_) => Some("missing_operation"),
            Culprit::Violation(_) => Some("global"),
            Culprit::Region(_) => Some("region"),
            Culprit::NoAnomaly => None,
        };
        let last = self.appears_with().map(|vertex| &run.vertex(vertex).id);
        let without_bug = if self.inconclusive.is_some() { "inconclusive" } else { "no_bug" };
        let state = |state: &ExaminedState| {
            json!({"labels": state.edges.len(), "whole": state.step.is_some(), "suspects": state.suspects,
                   "finding": state.summary(), "wrong": edge_ids(&state.wrong())})
        };
        json!({
            "schema": 1,
            "outcome": kind.map_or(without_bug, |_| "bug"),
            "diagnosis": kind.map(|kind| json!({"kind": kind, "vertices": vertices, "edges": edges, "appears_with": last})),
            "states_examined": self.states_examined(),
            "states": Value::from_iter(self.examined.iter().map(state)),
            "reason": self.inconclusive,
            "suspects": self.inconclusive.as_ref().map(|_| &vertices),
        })
    }

    /// A line for each cut-set examined. It stands in for the dialogue when an assertion has answered.
    pub fn steps(&self) -> String {
        let mut text = String::new();
        if self.searched > 0 && self.pruning.is_some() {
            text += &format!("Met an anomaly after checking {}.\n", counted(self.searched, "state"));
        }
        for (state, number) in self.examined.iter().filter(|state| state.step.is_some()).zip(1..) {
            let (suspects, labels) =
                (counted(state.suspects, "suspect"), counted(state.edges.len(), "label"));
            let finding = match state.wrong()[..] {
                [] => state.summary().into(),
                [edge] => format!("wrong: {}", self.run.show_label(edge)),
                ref edges => format!("{} wrong", edges.len()),
            };
            text += &format!("{number}. {suspects}, a state of {labels}: {finding}\n");
        }
        let parts = self.examined.iter().filter(|state| state.step.is_none()).count();
        if parts > 0 {
            let parts = counted(parts, "part");
            text += &format!("Tried {parts} of the violating state, to see which labels matter.\n");
        }
        text
    }

    pub fn verdict(&self) -> String {
        let (run, states) = (self.run, counted(self.states_examined(), "state"));
        let vertices = listed(&self.vertices(), |&vertex| run.show_vertex(vertex));
        if let Some(reason) = &self.inconclusive {
            let heading = if vertices.is_empty() { "" } else { "  Suspects left:\n" };
            return format!("Inconclusive after {states}: {reason}.\n{heading}{vertices}");
        }
        if let Some(verdict) = run.is_call_tree().then(|| self.verdict_on_calls()).flatten() {
            return verdict;
        }
        let edge_lines =
            |edges: &[Edge]| indented(run.show_edges(&edges[..edges.len().min(MAX_LINES)]), edges.len());
        let target = |edge| run.show_vertex(run.graph.target(edge));
        match &self.culprit {
            Culprit::Operation(vertex) => {
                let mut inputs = Vec::from_iter(run.graph.inputs(*vertex));
                inputs.reverse();
                let effect = self.wrong_edge().map_or(String::new(), |edge| match run.graph.kind(edge) {
                    EdgeKind::Data => format!("  but it gave {}, which is wrong.\n", run.show_label(edge)),
                    EdgeKind::Control => {
                        format!("  but it led to {}, which should not have run.\n", target(edge))
                    }
                });
                let (vertex, inputs) = (run.show_vertex(*vertex), edge_lines(&inputs));
                format!(
                    "Found the faulty operation in {states}: {vertex}\n  Its inputs are right,\n{inputs}{effect}"
                )
            }
            Culprit::MissingOperation(edges) => {
                let explanation = match self.wrong_edge().map(target) {
                    Some(next) => format!(
                        "This comes straight from the start and is wrong, so something should have run before {next}"
                    ),
                    None => "The state is already violated when the run starts".into(),
                };
                format!("Found a missing operation in {states}.\n  {explanation}\n{}", edge_lines(edges))
            }
            Culprit::Violation(edges) => {
                let appears = |vertex| format!("  The violation appears with {}\n", run.show_vertex(vertex));
                let (labels, last) =
                    (edge_lines(edges), self.appears_with().map(appears).unwrap_or_default());
                format!(
                    "Found the violation in {states}. It rests on these labels:\n{labels}{last}  \
                     One of the operations that made them is faulty, or a critical section is missing at them.\n"
                )
            }
            Culprit::Region(_) => format!(
                "Narrowed the fault to a region in {states}. The graph allows no cut-set inside it:\n{vertices}"
            ),
            Culprit::NoAnomaly if self.pruning.is_some() => {
                format!("No bug found in {states}: the state given by --violated-after has no anomaly.\n")
            }
            Culprit::NoAnomaly => format!("No bug found: the run has {states}, and none has an anomaly.\n"),
        }
    }

    /// The verdict in terms of calls and events. `None` where a trace needs no wording of its own.
    fn verdict_on_calls(&self) -> Option<String> {
        let (run, graph) = (self.run, &self.run.graph);
        let claims = |edges: &[Edge]| listed(edges, |&edge| run.show_label(edge));
        Some(match &self.culprit {
            Culprit::Operation(vertex) => {
                let mut calls =
                    Vec::from_iter(graph.inputs(*vertex).filter(|&edge| graph.kind(edge) == EdgeKind::Data));
                calls.sort_unstable();
                let right = match &calls[..] {
                    [] => "  It makes no call that could be to blame.\n".into(),
                    _ => format!("  The calls that it makes are right:\n{}", claims(&calls)),
                };
                let (call, wrong) = (run.show_vertex(*vertex), claims(&self.evidence()));
                format!("Found the faulty call: {call}\n  This is wrong:\n{wrong}{right}")
            }
            Culprit::Violation(edges) => {
                let shown = |&edge: &Edge| {
                    let (event, claim) = (run.show_vertex(graph.source(edge)), run.show_label(edge));
                    if event.starts_with(&claim) { event } else { format!("{event}  {claim}") }
                };
                format!("These events break the assertion:\n{}", listed(edges, shown))
            }
            Culprit::NoAnomaly if self.pruning.is_some() => {
                "No bug found: every outermost call is right. The fault may be in code outside them.\n".into()
            }
            Culprit::NoAnomaly => "No bug found: no events break the assertion.\n".into(),
            _ => return None,
        })
    }

    /// The culprits, or the suspects left. A missing operation has no vertex.
    pub fn vertices(&self) -> Vec<Vertex> {
        let mut vertices = match &self.culprit {
            Culprit::Operation(vertex) => vec![*vertex],
            Culprit::Violation(edges) => edges.iter().map(|&edge| self.run.graph.source(edge)).collect(),
            Culprit::Region(vertices) => vertices.clone(),
            Culprit::MissingOperation(_) | Culprit::NoAnomaly => Vec::new(),
        };
        if !(self.run.is_call_tree() && matches!(self.culprit, Culprit::Violation(_))) {
            vertices.sort_unstable();
        }
        vertices.dedup();
        vertices
    }

    /// The edges that show the anomaly at the culprit.
    pub fn evidence(&self) -> Vec<Edge> {
        match &self.culprit {
            Culprit::MissingOperation(edges) | Culprit::Violation(edges) => edges.clone(),
            _ => Vec::from_iter(self.wrong_edge()),
        }
    }

    /// For a violation, the one vertex left between a sound state and a violated one.
    fn appears_with(&self) -> Option<Vertex> {
        self.pruning.as_ref().filter(|_| matches!(self.culprit, Culprit::Violation(_)))?.suspects().next()
    }

    fn wrong_edge(&self) -> Option<Edge> {
        self.pruning.as_ref()?.anomaly().edge()
    }
}

impl ExaminedState {
    fn wrong(&self) -> Vec<Edge> {
        let Finding::Edges(verdicts) = &self.finding else { return Vec::new() };
        verdicts.iter().filter(|(_, verdict)| *verdict == Verdict::Wrong).map(|&(edge, _)| edge).collect()
    }

    fn summary(&self) -> &'static str {
        match &self.finding {
            Finding::Sound => "sound",
            Finding::Violated => "violated",
            Finding::Edges(_) if !self.wrong().is_empty() => "wrong",
            Finding::Edges(verdicts) if verdicts.iter().all(|(_, verdict)| *verdict == Verdict::Correct) => {
                "sound"
            }
            Finding::Edges(_) | Finding::Unknown => "unknown",
        }
    }
}

fn listed<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    indented(items.iter().take(MAX_LINES).map(show).collect(), items.len())
}

/// `lines` show the first few of `total` items.
fn indented(mut lines: Vec<String>, total: usize) -> String {
    let hidden = total.saturating_sub(MAX_LINES);
    lines.extend((hidden > 0).then(|| format!("and {hidden} more (--json lists them all)")));
    lines.iter().map(|line| format!("    {line}\n")).collect()
}
