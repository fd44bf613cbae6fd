//! What a picture is told about a pruning that has happened. Nothing in it is particular to Prolog:
//! the words all come from a [`Describer`].

use serde::Serialize;

use super::collapsed_tree::LineRange;
use super::figure::Figure;
use crate::graph::{CutSet, Edge, ExecutionGraph, Vertex};
use crate::prune::{Anomaly, Culprit, Finding, Hints, Pruning, Step, Verdict};

/// Of a longer dialogue, only the two ends are shown step by step.
const MOST_ANSWERS: usize = 100;
const EACH_END: usize = 12;

/// The pruning of one graph.
pub struct PruningHistory<'a> {
    pub title: String,
    pub graph: &'a ExecutionGraph,
    pub figure: &'a Figure,
    /// Whether the figure has a shape for every vertex. Only then can the story be played.
    pub is_whole: bool,
    pub anomaly: Anomaly,
    pub answers: &'a [AnsweredQuestion],
    /// The strategy that chose the moves, and all that may be played.
    pub strategy: &'a str,
    pub strategies: &'a [&'a str],
    pub opening: Card,
    pub closing: Card,
    pub culprits: Vec<Vertex>,
}

/// A symptom, a question or a verdict.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Card {
    pub heading: String,
    pub code: Vec<String>,
    pub detail: String,
    pub place: Option<LineRange>,
}

pub struct AnsweredQuestion {
    pub judgement: Judgement,
    /// Who answered, as in `the reference`.
    pub by: String,
    /// The answer was known without asking.
    pub was_known: bool,
    /// The answer's own word, if that says more than its verdict.
    pub answer: Option<&'static str>,
}

#[derive(Clone)]
pub enum Judgement {
    /// A verdict on one edge. `Ct` is `Cc` with all that led to that edge.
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

/// The numbers of those of `count` moves that are shown together as one.
pub fn summarised(count: usize) -> std::ops::Range<usize> {
    if count > MOST_ANSWERS { EACH_END..count - EACH_END } else { count..count }
}

impl Judgement {
    pub fn asked(&self) -> &[Edge] {
        match self {
            Judgement::Edge(edge, _) => std::slice::from_ref(edge),
            Judgement::State(step, _) => step.unjudged(),
        }
    }

    pub fn trial(&self, pruning: &Pruning<'_>) -> CutSet {
        match self {
            Judgement::State(step, _) => pruning.trial(step),
            Judgement::Edge(edge, _) => {
                let (graph, correct) = (pruning.graph(), pruning.correct());
                let before = graph.vertices().filter(|&vertex| correct.follows(vertex));
                CutSet::after(graph, before.chain([graph.source(*edge)]))
            }
        }
    }

    pub fn apply(&self, pruning: &mut Pruning<'_>) {
        match self {
            Judgement::Edge(edge, verdict) => _ = pruning.judge(*edge, *verdict),
            Judgement::State(step, finding) => pruning.record(step, finding.clone()),
        }
    }

    /// What it says of the state as a whole, and the edge that it calls wrong, if any.
    pub fn overall_verdict(&self) -> (Verdict, Option<Edge>) {
        let verdicts = match self {
            Judgement::Edge(edge, verdict) => &[(*edge, *verdict)][..],
            Judgement::State(_, Finding::Edges(verdicts)) => verdicts,
            Judgement::State(_, Finding::Sound) => return (Verdict::Correct, None),
            Judgement::State(_, Finding::Violated) => return (Verdict::Wrong, None),
            Judgement::State(_, Finding::Unknown) => return (Verdict::Unknown, None),
        };
        let first = |wanted| verdicts.iter().find(|(_, verdict)| *verdict == wanted);
        match [Verdict::Wrong, Verdict::Skip, Verdict::Unknown].into_iter().find_map(first) {
            Some(&(edge, verdict)) => (verdict, (verdict == Verdict::Wrong).then_some(edge)),
            None if verdicts.is_empty() => (Verdict::Unknown, None),
            None => (Verdict::Correct, None),
        }
    }

    /// Every definite answer to the same question, the one that finds nothing amiss first.
    pub fn alternatives(&self) -> Vec<Judgement> {
        match self {
            Judgement::Edge(edge, _) => {
                [Verdict::Correct, Verdict::Wrong].map(|each| Judgement::Edge(*edge, each)).into()
            }
            Judgement::State(step, _) => {
                let wrong = step.unjudged().iter().map(|&edge| Finding::Edges(vec![(edge, Verdict::Wrong)]));
                let violated = step.unjudged().is_empty().then_some(Finding::Violated);
                let findings = [Finding::Sound].into_iter().chain(wrong).chain(violated);
                findings.map(|finding| Judgement::State(step.clone(), finding)).collect()
            }
        }
    }
}
