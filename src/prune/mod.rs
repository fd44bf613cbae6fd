//! Debugging as the pruning of an execution graph.
//!
//! There is one loop. It starts from an [`Anomaly`], and keeps the suspects between a cut-set known
//! to be correct (`Cc`) and one known to be erroneous (`Ce`). A [`Strategy`] chooses a cut-set `Ct`
//! between the two, an [`Oracle`] examines the [`State`] there, and one of the two moves. What is
//! left is the [`Culprit`]. It rests on the oracle's answers alone: a strategy only orders the
//! questions. Nothing here knows a programming language or does I/O.
//!
//! [`prune`] runs the whole loop, and a [`Pruning`] runs it a step at a time.
//!
//! ```
//! use cutset::graph::LineGraph;
//! use cutset::prune::{Anomaly, Culprit, Pruning, Verdict, strategy::DivideAndQuery};
//!
//! // Node 0 has the children 1 and 3, and node 1 has the child 2. Node 1 is at fault.
//! let tree = LineGraph::new(&[0, 0, 1, 0])?;
//! let wrong = [tree.edge(0), tree.edge(1)];
//!
//! let mut pruning = Pruning::new(tree.graph(), Anomaly::Local(tree.edge(0)));
//! let mut strategy = DivideAndQuery::default();
//! while let Some(step) = pruning.choose(&mut strategy, &mut ()) {
//!     let edge = step.unjudged()[0];
//!     let verdict = if wrong.contains(&edge) { Verdict::Wrong } else { Verdict::Correct };
//!     pruning.judge(edge, verdict);
//! }
//! assert_eq!(pruning.culprit(), Culprit::Operation(tree.vertex(1)));
//! # Ok::<(), cutset::graph::GraphError>(())
//! ```

mod breakpoints;
mod oracle;
mod pruning;
mod step;
pub mod strategy;
mod suspects;
mod violation;

pub use oracle::{Finding, Oracle, State, Verdict};
pub use pruning::Pruning;
pub use step::Step;
pub use strategy::{Hints, Strategy};

use crate::graph::{CutSet, Edge, ExecutionGraph, Vertex};

/// What is known to be wrong with a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Anomaly {
    /// A data edge has the wrong value, or a control edge should not exist.
    Local(Edge),
    /// The state on this cut-set violates an assertion, though no one label need be wrong.
    Global(CutSet),
}

impl Anomaly {
    pub(crate) fn edge(&self) -> Option<Edge> {
        if let Anomaly::Local(edge) = self { Some(*edge) } else { None }
    }
}

/// Where the pruning ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// A faulty operation: all its inputs are correct, and an output is wrong.
    Operation(Vertex),
    /// These edges come straight from the root, and are wrong: something should have run before.
    MissingOperation(Vec<Edge>),
    /// The labels of these edges violate the assertion together. A critical section is missing at
    /// their sources.
    Violation(Vec<Edge>),
    /// The fault is among these vertices, and no cut-set that can be examined tells more.
    Region(Vec<Vertex>),
    /// The oracle finds no violation at the cut-set that was given as a global anomaly.
    NoAnomaly,
}

/// Prunes `graph` from `anomaly` until a culprit is left.
///
/// # Errors
/// If the oracle fails. To keep the suspects left at that point, use [`Pruning::run`].
pub fn prune<O: Oracle + ?Sized>(
    graph: &ExecutionGraph,
    anomaly: Anomaly,
    strategy: &mut dyn Strategy,
    oracle: &mut O,
) -> Result<Culprit, O::Error> {
    Pruning::new(graph, anomaly).run(strategy, &mut (), oracle)
}
