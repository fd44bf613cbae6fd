//! Writes out a recorded tree or its line graph. Node `n` in preorder, from 1, is the vertex `vn` and the
//! edge `en` in every format. JSON is never collapsed or shortened.

use super::labels;
use crate::graph::EdgeKind;
use crate::graph_files::{EdgeRecord, GraphFile, VertexRecord};
use crate::record::{Claim, Recorded, Recorder, Tree};
use crate::report::picture::svg::{self, Marks, View};
use crate::report::picture::{columns, dot, outline};
use crate::syntax::writeq;
use serde_json::{Value, json};

/// When a chain of calls is collapsed, this many at the deep end are still shown, since the error is there.
const CHAIN_END: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Dot,
    Svg,
    Json,
    TraceEvents,
}

impl Format {
    pub fn has_all_nodes(self) -> bool {
        matches!(self, Format::Json | Format::TraceEvents)
    }
}

#[derive(Clone, Copy)]
pub struct DrawOptions {
    pub view: View,
    pub format: Format,
    /// A larger tree is collapsed.
    pub max_nodes: usize,
}

pub fn draw(recorder: &mut Recorder, full_tree: &Tree, options: DrawOptions) -> Recorded<String> {
    let DrawOptions { view, format, max_nodes } = options;
    match (format, view) {
        (Format::TraceEvents, _) => return Ok(super::trace_events::trace(recorder, full_tree)?.to_string()),
        (Format::Json, View::Proof) => return Ok(proof(recorder, full_tree)?.to_string()),
        (Format::Json, View::Execution) => return Ok(execution(recorder, full_tree)?.to_string()),
        _ => {}
    }
    let size = full_tree.nodes.len();
    let is_chain = full_tree.parents.iter().zip(0..).skip(1).all(|(parent, node)| parent + 1 == node);
    let far_end = if is_chain { size.saturating_sub(CHAIN_END.min(max_nodes - 1)) } else { size };
    let tree = labels::collapse(recorder, full_tree, (far_end..size).collect(), max_nodes)?.tree;
    Ok(match (format, view) {
        (Format::Dot, _) => dot::graph(&tree, view),
        (Format::Svg, _) => {
            let title =
                format!("{}: {}", labels::name(full_tree), tree.label(0).map_or("", |root| &root.claim));
            svg::document(&columns::figure(&tree, &full_tree.line_graph()), view, &title, Marks::default())
        }
        (_, View::Proof) => outline::proof(&tree),
        (_, View::Execution) => outline::execution(&tree),
    })
}

fn id(node: usize) -> String {
    format!("v{}", node + 1)
}

/// The tree as a flat JSON list, since many readers of JSON cannot follow a deep nesting.
fn proof(recorder: &mut Recorder, tree: &Tree) -> Recorded<Value> {
    let program = recorder.program();
    let labels = recorder.labels(tree, &Vec::from_iter(0..tree.nodes.len()))?;
    let nodes = labels.iter().enumerate().map(|(node, label)| {
        let (predicate, clause) = (recorder.predicate(tree, node), tree.clause(node));
        let place = labels::rule(&program, predicate, clause).place;
        let file = place.and_then(|place| program.sources.files().nth(place.file));
        let text = |term| writeq(&crate::syntax::name_variables(&term), &program.syntax);
        let mut record = json!({
            "id": id(node),
            "parent": (node > 0).then(|| id(tree.parents[node] as usize)),
            "goal": text(label.subject().to_term()),
            "predicate": predicate.map(|predicate| program.predicates[predicate].indicator.to_string()),
            "clause": clause.map(|clause| program.clauses[clause].number),
            "file": file.map(|file| program.sources.path(file)),
            "line": place.map(|place| place.first),
        });
        record["outcome"] = Value::from(match &label.claim {
            Claim::Proved(_) => "proved",
            Claim::Answers { answers, .. } => {
                record["answers"] = answers.iter().map(|answer| text(answer.to_term())).collect();
                "answers"
            }
            Claim::FirstAnswers(_) => "unlisted",
            Claim::Raises(ball) => {
                record["exception"] = text(ball.clone()).into();
                "exception"
            }
            Claim::Endless => "loop",
            Claim::Behaviour(manner) => manner.kind(),
        });
        record
    });
    Ok(json!({"schema": 1, "root": id(0), "nodes": Value::from_iter(nodes)}))
}

/// The line graph as JSON, in the form that `cutset prune` reads.
fn execution(recorder: &mut Recorder, tree: &Tree) -> Recorded<Value> {
    let (program, size) = (recorder.program(), tree.nodes.len());
    let labels = recorder.labels(tree, &Vec::from_iter(0..size))?;
    let terminal = |id: &str| VertexRecord { id: id.into(), operation: None };
    let (mut vertices, mut edges) = (vec![terminal("start")], Vec::new());
    for (node, label) in labels.iter().enumerate() {
        let rule = labels::rule(&program, recorder.predicate(tree, node), tree.clause(node));
        vertices.push(VertexRecord { id: id(node), operation: Some(rule.source()) });
        let to = if node == 0 { "end".into() } else { id(tree.parents[node] as usize) };
        let value = match label.claim {
            Claim::Proved(_) => writeq(&label.goal(), &program.syntax),
            _ => labels::claim(&program, label, None),
        };
        let edge = EdgeRecord::new(format!("e{}", node + 1), id(node), to, EdgeKind::Data);
        edges.push(EdgeRecord { value: Some(value.into()), ..edge });
    }
    vertices.push(terminal("end"));
    let leaves = (0..size).filter(|&node| tree.parents.get(node + 1) != Some(&(node as u32)));
    let control =
        |leaf| EdgeRecord::new(format!("c{}", leaf + 1), "start".into(), id(leaf), EdgeKind::Control);
    edges.extend(leaves.map(control));
    Ok(json!(GraphFile::new("start".into(), vertices, edges)))
}
