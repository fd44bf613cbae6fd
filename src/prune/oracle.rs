//! Who examines a state, what they are shown, and what they may say. An oracle never chooses
//! the questions.

use super::{Pruning, Step};
use crate::graph::Edge;

/// A judgement on one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Its label is as intended.
    Correct,
    /// It has a local anomaly.
    Wrong,
    /// Ask again only when nothing else is left. A second skip counts as [`Verdict::Unknown`].
    Skip,
    /// Do not ask again. What lies behind the edge stays suspect.
    Unknown,
}

impl Verdict {
    pub(crate) fn is_definite(self) -> bool {
        matches!(self, Verdict::Correct | Verdict::Wrong)
    }
}

/// A judgement on a state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It has no anomaly: its unjudged edges are correct, and it violates no assertion.
    Sound,
    /// Verdicts on some of its edges. An oracle may stop at the first wrong one.
    Edges(Vec<(Edge, Verdict)>),
    /// It has a global anomaly.
    Violated,
    /// The oracle cannot tell.
    Unknown,
}

/// Step 4 of the pruning process: a person, an assertion or a reference that examines states.
pub trait Oracle {
    /// Why an examination may fail. [`std::convert::Infallible`] if it cannot.
    type Error;

    /// Looks for anomalies in `state`.
    ///
    /// An assertion is also shown parts of a violating state, to learn which labels matter. It
    /// should call a part violated only if the labels that are there prove it.
    fn examine(&mut self, state: &State<'_>) -> Result<Finding, Self::Error>;
}

impl<E, F: FnMut(&State<'_>) -> Result<Finding, E>> Oracle for F {
    type Error = E;

    fn examine(&mut self, state: &State<'_>) -> Result<Finding, E> {
        self(state)
    }
}

/// The edges whose labels an oracle examines.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub(super) pruning: &'a Pruning<'a>,
    pub(super) scope: StateScope<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum StateScope<'a> {
    Whole(&'a Step),
    Part(&'a [Edge]),
}

impl<'a> State<'a> {
    /// All its edges, as an assertion needs them. This takes time in proportion to the graph.
    pub fn edges(&self) -> Vec<Edge> {
        match self.scope {
            StateScope::Whole(step) => self.pruning.trial(step).edges(self.pruning.graph()).collect(),
            StateScope::Part(edges) => edges.to_vec(),
        }
    }

    /// Those of its edges that still need a verdict: see [`Step::unjudged`].
    pub fn unjudged(&self) -> &'a [Edge] {
        self.step().map_or(&[], Step::unjudged)
    }

    /// The step that chose this state, or `None` for a part of the state on `Ce`.
    pub fn step(&self) -> Option<&'a Step> {
        match self.scope {
            StateScope::Whole(step) => Some(step),
            StateScope::Part(_) => None,
        }
    }

    /// The pruning as it stands.
    pub fn pruning(&self) -> &'a Pruning<'a> {
        self.pruning
    }
}
