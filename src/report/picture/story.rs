//! What a picture is told about a pruning that has happened. Nothing in it is particular to Prolog:
//! the words all come from a [`Narrator`].

use serde::Serialize;

use super::figure::Figure;
use super::tree::Place;
use crate::graph::{CutSet, Edge, ExecutionGraph, Vertex};
use crate::prune::{Anomaly, Culprit, Finding, Hints, Pruning, Step, Verdict};

/// Of a longer dialogue, only the two ends are shown step by step.
const MOST_MOVES: usize = 100;
const EACH_END: usize = 12;

/// The pruning of one graph.
pub struct Story<'a> {
    pub title: String,
    pub graph: &'a ExecutionGraph,
    pub figure: &'a Figure,
    /// Whether the figure has a shape for every vertex. Only then can the story be played.
    pub is_whole: bool,
    pub anomaly: Anomaly,
    pub moves: &'a [Move],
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
    pub place: Option<Place>,
}

pub struct Move {
    pub action: Action,
    /// Who answered, as in `the reference`.
    pub by: String,
    /// The answer was known without asking.
    pub is_foregone: bool,
    /// The answer's own word, if that says more than its verdict.
    pub answer: Option<&'static str>,
}

#[derive(Clone)]
pub enum Action {
    /// A verdict on one edge. `Ct` is `Cc` with all that led to that edge.
    Edge(Edge, Verdict),
    State(Step, Finding),
}

pub trait Narrator {
    /// The label of `edge`, if it has one that was fetched.
    fn label(&self, edge: Edge) -> Option<String>;
    /// What to call `vertex`, if it has a name that was fetched.
    fn name(&self, vertex: Vertex) -> Option<String>;
    /// The question about a state whose unjudged edges are `asked`. "Yes" must mean that all is well.
    fn question(&self, asked: &[Edge], state: &[String]) -> Card;
    /// The verdict on `edge`, if it is known without asking.
    fn foregone(&self, _pruning: &Pruning<'_>, _edge: Edge) -> Option<Verdict> {
        None
    }
    /// The verdict at the end of a dialogue other than the recorded one.
    fn verdict(&self, culprit: &Culprit) -> Card;
    fn hints(&self) -> Box<dyn Hints + '_> {
        Box::new(())
    }
}

/// The numbers of those of `count` moves that are shown together as one.
pub fn skipped(count: usize) -> std::ops::Range<usize> {
    if count > MOST_MOVES { EACH_END..count - EACH_END } else { count..count }
}

impl Action {
    pub fn asked(&self) -> &[Edge] {
        match self {
            Action::Edge(edge, _) => std::slice::from_ref(edge),
            Action::State(step, _) => step.unjudged(),
        }
    }

    pub fn trial(&self, pruning: &Pruning<'_>) -> CutSet {
        match self {
            Action::State(step, _) => pruning.trial(step),
            Action::Edge(edge, _) => {
                let (graph, correct) = (pruning.graph(), pruning.correct());
                let before = graph.vertices().filter(|&vertex| correct.follows(vertex));
                CutSet::after(graph, before.chain([graph.source(*edge)]))
            }
        }
    }

    pub fn apply(&self, pruning: &mut Pruning<'_>) {
        match self {
            Action::Edge(edge, verdict) => _ = pruning.judge(*edge, *verdict),
            Action::State(step, finding) => pruning.record(step, finding.clone()),
        }
    }

    /// What it says of the state as a whole, and the edge that it calls wrong, if any.
    pub fn gist(&self) -> (Verdict, Option<Edge>) {
        let verdicts = match self {
            Action::Edge(edge, verdict) => &[(*edge, *verdict)][..],
            Action::State(_, Finding::Edges(verdicts)) => verdicts,
            Action::State(_, Finding::Sound) => return (Verdict::Correct, None),
            Action::State(_, Finding::Violated) => return (Verdict::Wrong, None),
            Action::State(_, Finding::Unknown) => return (Verdict::Unknown, None),
        };
        let first = |wanted| verdicts.iter().find(|(_, verdict)| *verdict == wanted);
        match [Verdict::Wrong, Verdict::Skip, Verdict::Unknown].into_iter().find_map(first) {
            Some(&(edge, verdict)) => (verdict, (verdict == Verdict::Wrong).then_some(edge)),
            None if verdicts.is_empty() => (Verdict::Unknown, None),
            None => (Verdict::Correct, None),
        }
    }

    /// Every definite answer to the same question, the one that finds nothing amiss first.
    pub fn alternatives(&self) -> Vec<Action> {
        match self {
            Action::Edge(edge, _) => {
                [Verdict::Correct, Verdict::Wrong].map(|each| Action::Edge(*edge, each)).into()
            }
            Action::State(step, _) => {
                let wrong = step.unjudged().iter().map(|&edge| Finding::Edges(vec![(edge, Verdict::Wrong)]));
                let violated = step.unjudged().is_empty().then_some(Finding::Violated);
                let findings = [Finding::Sound].into_iter().chain(wrong).chain(violated);
                findings.map(|finding| Action::State(step.clone(), finding)).collect()
            }
        }
    }
}
