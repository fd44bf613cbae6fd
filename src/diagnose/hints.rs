//! What a strategy may know of a tree beyond its shape. None of it is an answer.

use super::suspicion;
use crate::graph::{Edge, LineGraph, Vertex};
use crate::oracle::{TestSuspicion, question_key};
use crate::program::{ClauseId, PredicateId};
use crate::prune::Hints;
use crate::record::{Label, Node, Recorder, Tree};
use crate::runtime::Cap;
use crate::syntax::writeq;
use std::collections::HashMap;

/// Fetching a label takes a run, so in a run with more calls the length of a question is not weighed.
const MOST_CALLS_WEIGHED: Cap<usize> = Cap::new(5_000, 3);
/// A proof with no more nodes has all its labels fetched at once, to see which repeat.
const MOST_NODES_COMPARED: Cap<usize> = Cap::new(500, 3);
/// Nor are labels weighed when the root's is longer than this.
const LONGEST_WEIGHED: Cap<usize> = Cap::new(2_000, 5);

const LENGTH_OF_AN_ANSWER: f64 = 20.0;

/// What has been worked out ahead about one tree.
pub struct PreparedHints {
    pub tested: TestSuspicion,
    weighs: bool,
    classes: Vec<usize>,
}

struct TreeHints<'a, 'e> {
    lore: &'a PreparedHints,
    recorder: &'a mut Recorder<'e>,
    tree: &'a Tree,
    graph: &'a LineGraph,
}

impl PreparedHints {
    /// Without `tested`, hints are not wanted, and no work is done.
    pub fn new(recorder: &mut Recorder, tree: &Tree, tested: Option<TestSuspicion>) -> PreparedHints {
        let small = tree.trace.is_whole() && tree.trace.calls.len() <= MOST_CALLS_WEIGHED.get();
        let weighs = tested.is_some()
            && small
            && recorder
                .label(tree, 0)
                .is_ok_and(|root| root.goal().subterms().count() <= LONGEST_WEIGHED.get());
        let mut classes = Vec::new();
        if weighs
            && tree.nodes.len() <= MOST_NODES_COMPARED.get()
            && tree.nodes.iter().all(|node| matches!(node, Node::Proved(_) | Node::Query))
        {
            let (program, mut numbers) = (recorder.program(), HashMap::new());
            for label in recorder.labels(tree, &Vec::from_iter(0..tree.nodes.len())).unwrap_or_default() {
                let next = numbers.len();
                classes.push(*numbers.entry(question_key(&label, &program)).or_insert(next));
            }
        }
        PreparedHints { tested: tested.unwrap_or_default(), weighs, classes }
    }

    pub fn hints<'a>(
        &'a self,
        recorder: &'a mut Recorder,
        tree: &'a Tree,
        graph: &'a LineGraph,
    ) -> impl Hints {
        TreeHints { lore: self, recorder, tree, graph }
    }
}

impl TreeHints<'_, '_> {
    /// A call that is shown with its answers is as long as they are many.
    fn guessed_length(&self, node: usize) -> f64 {
        let Node::Searched { call, .. } = self.tree.nodes[node] else { return 0.0 };
        f64::from(self.tree.trace.call(call).exits) * LENGTH_OF_AN_ANSWER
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
            Some(clause) => 1 + predicates + clause.index(),
            None => self.recorder.predicate(self.tree, node).map_or(0, |predicate| 1 + predicate.index()),
        }
    }

    fn prior(&self, group: usize) -> f64 {
        let program = self.recorder.engine.program();
        match (group.checked_sub(1 + program.predicates.len()).map(ClauseId::at), group.checked_sub(1)) {
            (Some(clause), _) => {
                self.lore.tested.prior_of_clause(clause) * suspicion::of_clause(&program.clauses[clause])
            }
            (None, predicate) => predicate.map(PredicateId::at).map_or(1.0, |predicate| {
                self.lore.tested.prior_of_predicate(predicate, program)
                    * suspicion::of_predicate(program, predicate)
            }),
        }
    }

    fn weight(&self, vertex: Vertex) -> u32 {
        self.graph.node_of_vertex(vertex).map_or(1, |node| self.tree.weight(node))
    }

    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        let nodes: Vec<usize> = edges.iter().filter_map(|&edge| self.graph.node_of_edge(edge)).collect();
        match (self.lore.weighs && nodes.len() == edges.len())
            .then(|| self.recorder.labels(self.tree, &nodes))
        {
            Some(Ok(labels)) => labels.iter().map(|label| self.length(label)).collect(),
            _ if !self.tree.trace.is_whole() => nodes.iter().map(|&node| self.guessed_length(node)).collect(),
            _ => vec![0.0; edges.len()],
        }
    }

    fn class(&self, edge: Edge) -> Option<usize> {
        self.lore.classes.get(self.graph.node_of_edge(edge)?).copied()
    }
}
