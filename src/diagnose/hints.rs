//! What a strategy may know of a tree beyond its shape. None of it is an answer.

use super::suspicion;
use crate::graph::{Edge, LineGraph, Vertex};
use crate::oracle::{Tested, question_key};
use crate::prune::Hints;
use crate::record::{Label, Node, Recorder, Tree};
use crate::syntax::writeq;
use std::collections::HashMap;

/// Fetching a label takes a run, so in a run with more calls the length of a question is not weighed.
const MOST_CALLS_WEIGHED: usize = 5_000;
/// A proof with no more nodes has all its labels fetched at once, to see which repeat.
const MOST_NODES_COMPARED: usize = 500;
/// Nor are labels weighed when the root's is longer than this.
const LONGEST_WEIGHED: usize = 2_000;

pub struct TreeHints<'a, 'e> {
    pub recorder: &'a mut Recorder<'e>,
    pub tested: Tested,
    tree: &'a Tree,
    graph: &'a LineGraph,
    weighs: bool,
    classes: Vec<usize>,
}

impl<'a, 'e> TreeHints<'a, 'e> {
    /// Unless `wanted`, no work is done ahead.
    pub fn new(recorder: &'a mut Recorder<'e>, tree: &'a Tree, graph: &'a LineGraph, wanted: bool) -> Self {
        let small = tree.trace().is_some_and(|trace| trace.calls.len() <= MOST_CALLS_WEIGHED);
        let weighs = wanted
            && small
            && recorder.label(tree, 0).is_ok_and(|root| root.goal().subterms().count() <= LONGEST_WEIGHED);
        let mut classes = Vec::new();
        if weighs
            && tree.nodes.len() <= MOST_NODES_COMPARED
            && tree.nodes.iter().all(|node| matches!(node, Node::Proved(_) | Node::Query))
        {
            let (program, mut numbers) = (recorder.program(), HashMap::new());
            for label in recorder.labels(tree, &Vec::from_iter(0..tree.nodes.len())).unwrap_or_default() {
                let next = numbers.len();
                classes.push(*numbers.entry(question_key(&label, &program)).or_insert(next));
            }
        }
        TreeHints { recorder, tested: Tested::default(), tree, graph, weighs, classes }
    }

    fn length(&self, label: &Label) -> f64 {
        writeq(&label.goal(), self.recorder.engine.syntax()).len() as f64
    }
}

impl Hints for TreeHints<'_, '_> {
    /// A clause; or a whole predicate, for a node that is about all its clauses.
    fn group(&self, vertex: Vertex) -> usize {
        let Some(node) = self.graph.node_of_vertex(vertex) else { return 0 };
        let predicates = self.recorder.engine.program().predicates.len();
        match self.tree.clause(node) {
            Some(clause) => 1 + predicates + clause,
            None => self.recorder.predicate(self.tree, node).map_or(0, |predicate| 1 + predicate),
        }
    }

    fn prior(&self, group: usize) -> f64 {
        let program = self.recorder.engine.program();
        match (group.checked_sub(1 + program.predicates.len()), group.checked_sub(1)) {
            (Some(clause), _) => {
                self.tested.prior_of_clause(clause) * suspicion::of_clause(&program.clauses[clause])
            }
            (None, predicate) => predicate.map_or(1.0, |predicate| {
                self.tested.prior_of_predicate(predicate, program)
                    * suspicion::of_predicate(program, predicate)
            }),
        }
    }

    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        let nodes: Vec<usize> = edges.iter().filter_map(|&edge| self.graph.node_of_edge(edge)).collect();
        match (self.weighs && nodes.len() == edges.len()).then(|| self.recorder.labels(self.tree, &nodes)) {
            Some(Ok(labels)) => labels.iter().map(|label| self.length(label)).collect(),
            _ => vec![0.0; edges.len()],
        }
    }

    fn class(&self, edge: Edge) -> Option<usize> {
        self.classes.get(self.graph.node_of_edge(edge)?).copied()
    }
}
