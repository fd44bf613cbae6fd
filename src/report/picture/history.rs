//! A finished pruning, as the input to a picture. All wording comes from a [`Describer`].

use super::collapsed_tree::LineRange;
use super::figure::Figure;
use crate::graph::{CutSet, Edge, ExecutionGraph, Vertex};
use crate::prune::{Anomaly, Culprit, Finding, Hints, Pruning, Step, Verdict};
use serde::Serialize;

/// In a longer dialogue, only the first and last `EACH_END` answers are shown one by one.
const MAX_ANSWERS: usize = 100;
const EACH_END: usize = 12;

/// The pruning of one graph.
pub struct PruningHistory<'a> {
    pub title: String,
    pub graph: &'a ExecutionGraph,
    pub figure: &'a Figure,
    /// The reader can try other answers. That needs a figure with a shape for every vertex.
    pub is_playable: bool,
    pub anomaly: Anomaly,
    pub answers: &'a [AnsweredQuestion],
    /// The strategy that chose the questions. `strategies` has every strategy that the reader can try.
    pub strategy: &'a str,
    pub strategies: &'a [&'a str],
    pub symptom: Card,
    pub conclusion: Card,
    pub culprits: Vec<Vertex>,
}

/// The caption beside a picture: a symptom, a question or a verdict.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Card {
    pub heading: String,
    pub code: Vec<String>,
    pub detail: String,
    pub place: Option<LineRange>,
}

pub struct AnsweredQuestion {
    pub reply: OracleReply,
    /// Who answered, as in `the reference`.
    pub by: String,
    /// The answer was known without asking.
    pub was_known: bool,
    /// The answer as it was given, if that says more than its verdict, as `inadmissible` does.
    pub answer: Option<&'static str>,
}

#[derive(Clone)]
pub enum OracleReply {
    /// A verdict on one edge. The trial cut-set is the correct one plus the edge's source and its ancestors.
    Edge(Edge, Verdict),
    State(Step, Finding),
}

pub trait Describer {
    /// The label of `edge`, if it has one that was fetched.
    fn label(&self, edge: Edge) -> Option<String>;
    /// What to call `vertex`, if it has a name that was fetched.
    fn name(&self, vertex: Vertex) -> Option<String>;
    /// The question about a state whose unjudged edges are `asked`. "Yes" must mean that all is well.
    fn question(&self, asked: &[Edge], state: &[String]) -> Card;
    /// The verdict on `edge`, if it is known without asking.
    fn known_verdict(&self, _pruning: &Pruning<'_>, _edge: Edge) -> Option<Verdict> {
        None
    }
    /// The verdict at the end of a dialogue other than the recorded one.
    fn verdict(&self, culprit: &Culprit) -> Card;
    fn hints(&self) -> Box<dyn Hints + '_> {
        Box::new(())
    }
}

/// Which of `count` answers are summarised in one frame.
pub fn summarised(count: usize) -> std::ops::Range<usize> {
    if count > MAX_ANSWERS { EACH_END..count - EACH_END } else { count..count }
}

impl OracleReply {
    pub fn asked(&self) -> &[Edge] {
        match self {
            OracleReply::Edge(edge, _) => std::slice::from_ref(edge),
            OracleReply::State(step, _) => step.unjudged(),
        }
    }

    pub fn trial(&self, pruning: &Pruning<'_>) -> CutSet {
        match self {
            OracleReply::State(step, _) => pruning.trial(step),
            OracleReply::Edge(edge, _) => {
                let (graph, correct) = (pruning.graph(), pruning.correct());
                let before = graph.vertices().filter(|&vertex| correct.follows(vertex));
                CutSet::after(graph, before.chain([graph.source(*edge)]))
            }
        }
    }

    pub fn apply(&self, pruning: &mut Pruning<'_>) {
        match self {
            OracleReply::Edge(edge, verdict) => _ = pruning.judge(*edge, *verdict),
            OracleReply::State(step, finding) => pruning.record(step, finding.clone()),
        }
    }

    /// The verdict on the state as a whole, and the edge that was judged wrong, if any.
    pub fn overall_verdict(&self) -> (Verdict, Option<Edge>) {
        let verdicts = match self {
            OracleReply::Edge(edge, verdict) => &[(*edge, *verdict)][..],
            OracleReply::State(_, Finding::Edges(verdicts)) => verdicts,
            OracleReply::State(_, Finding::Sound) => return (Verdict::Correct, None),
            OracleReply::State(_, Finding::Violated) => return (Verdict::Wrong, None),
            OracleReply::State(_, Finding::Unknown) => return (Verdict::Unknown, None),
        };
        let first = |wanted| verdicts.iter().find(|(_, verdict)| *verdict == wanted);
        match [Verdict::Wrong, Verdict::Skip, Verdict::Unknown].into_iter().find_map(first) {
            Some(&(edge, verdict)) => (verdict, (verdict == Verdict::Wrong).then_some(edge)),
            None if verdicts.is_empty() => (Verdict::Unknown, None),
            None => (Verdict::Correct, None),
        }
    }

    /// Every definite answer to the same question, with "yes" first.
    pub fn alternatives(&self) -> Vec<OracleReply> {
        match self {
            OracleReply::Edge(edge, _) => {
                [Verdict::Correct, Verdict::Wrong].map(|verdict| OracleReply::Edge(*edge, verdict)).into()
            }
            OracleReply::State(step, _) => {
                let wrong = step.unjudged().iter().map(|&edge| Finding::Edges(vec![(edge, Verdict::Wrong)]));
                let violated = step.unjudged().is_empty().then_some(Finding::Violated);
                let findings = [Finding::Sound].into_iter().chain(wrong).chain(violated);
                findings.map(|finding| OracleReply::State(step.clone(), finding)).collect()
            }
        }
    }
}
