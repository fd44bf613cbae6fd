//! What a strategy may know of a tree beyond its shape. None of it is an answer.

use crate::graph::{Edge, LineGraph, Vertex};
use crate::oracle::{TestSuspicion, question_key};
use crate::program::{Clause, ClauseId, PredicateId};
use crate::prune::Hints;
use crate::record::{Label, Node, Recorder, Tree};
use crate::runtime::Cap;
use crate::syntax::{Term, occurrences, writeq};
use std::collections::HashMap;

/// In a run with more calls, the length of a question is ignored, since fetching a label takes a run.
const MAX_CALLS_TO_WEIGH: Cap<usize> = Cap::with_test_value(5_000, 3);
/// A proof with no more nodes has all its labels fetched at once, to see which repeat.
const MAX_NODES_TO_COMPARE: Cap<usize> = Cap::with_test_value(500, 3);
/// The length of a question is also ignored if the root's label has more subterms than this.
const MAX_ROOT_SIZE_TO_WEIGH: Cap<usize> = Cap::with_test_value(2_000, 5);

const LENGTH_OF_AN_ANSWER: f64 = 20.0;
/// A clause with a singleton variable is this many times as suspect, since many mistakes leave one.
const SINGLETON_SUSPICION: f64 = 30.0;

/// How likely a clause is to be faulty, from its text alone, against 1 for an ordinary clause.
fn suspicion(clause: &Clause) -> f64 {
    let clause_term = Term::list(<[Term; 2]>::from(clause.as_plain()));
    let is_singleton = |(name, count): (&str, _)| count == 1 && !name.starts_with('_') && !name.contains('#');
    if occurrences(&clause_term).into_iter().any(is_singleton) { SINGLETON_SUSPICION } else { 1.0 }
}

/// What has been worked out ahead about one tree.
pub struct PreparedHints {
    pub tested: TestSuspicion,
    weighs_length: bool,
    classes: Vec<usize>,
}

pub struct TreeHints<'a, 'e> {
    pub prepared: &'a PreparedHints,
    pub recorder: &'a mut Recorder<'e>,
    pub tree: &'a Tree,
    pub graph: &'a LineGraph,
}

impl PreparedHints {
    /// Without `tested`, hints are not wanted, and no work is done.
    pub fn new(recorder: &mut Recorder, tree: &Tree, tested: Option<TestSuspicion>) -> PreparedHints {
        let small = tree.trace.has_every_call() && tree.trace.calls.len() <= MAX_CALLS_TO_WEIGH.get();
        let is_short = |root: &Label| root.goal().subterms().count() <= MAX_ROOT_SIZE_TO_WEIGH.get();
        let weighs_length =
            tested.is_some() && small && recorder.label(tree, 0).is_ok_and(|root| is_short(&root));
        let mut classes = Vec::new();
        if weighs_length
            && tree.nodes.len() <= MAX_NODES_TO_COMPARE.get()
            && tree.nodes.iter().all(|node| matches!(node, Node::Proved(_) | Node::Query))
        {
            let (program, mut numbers) = (recorder.program(), HashMap::new());
            for label in recorder.labels(tree, &Vec::from_iter(0..tree.nodes.len())).unwrap_or_default() {
                let next = numbers.len();
                classes.push(*numbers.entry(question_key(&label, &program)).or_insert(next));
            }
        }
        PreparedHints { tested: tested.unwrap_or_default(), weighs_length, classes }
    }
}

impl TreeHints<'_, '_> {
    /// Estimates the length of a question from the number of the call's answers.
    fn guessed_length(&self, node: usize) -> f64 {
        let Node::Searched { call, .. } = self.tree.nodes[node] else { return 0.0 };
        f64::from(self.tree.trace.call(call).exits) * LENGTH_OF_AN_ANSWER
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
        let (program, tested) = (self.recorder.engine.program(), &self.prepared.tested);
        let of_clause = |id| tested.prior_of_clause(id) * suspicion(&program.clauses[id]);
        let worst_clause = |id| program.clauses_of(id).map(suspicion).fold(1.0, f64::max);
        let of_predicate = |id| tested.prior_of_predicate(id, program) * worst_clause(id);
        match group.checked_sub(1 + program.predicates.len()) {
            Some(clause) => of_clause(ClauseId::at(clause)),
            None => group.checked_sub(1).map(PredicateId::at).map_or(1.0, of_predicate),
        }
    }

    fn weight(&self, vertex: Vertex) -> u32 {
        self.graph.node_of_vertex(vertex).map_or(1, |node| self.tree.weight(node))
    }

    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        let nodes: Vec<usize> = edges.iter().filter_map(|&edge| self.graph.node_of_edge(edge)).collect();
        let can_weigh = self.prepared.weighs_length && nodes.len() == edges.len();
        let labels = can_weigh.then(|| self.recorder.labels(self.tree, &nodes));
        let length = |label: &Label| writeq(&label.goal(), self.recorder.engine.syntax()).len() as f64;
        let has_gaps = !self.tree.trace.has_every_call();
        match labels {
            Some(Ok(labels)) => labels.iter().map(|label| length(label)).collect(),
            _ if has_gaps => nodes.iter().map(|&node| self.guessed_length(node)).collect(),
            _ => vec![0.0; edges.len()],
        }
    }

    fn class(&self, edge: Edge) -> Option<usize> {
        self.prepared.classes.get(self.graph.node_of_edge(edge)?).copied()
    }
}
