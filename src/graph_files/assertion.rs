//! Oracles that judge a whole state with no person, and how their replies become findings for the pruning.

use super::{LabelledRun, TraceError};
use crate::graph::Edge;
use crate::prune::{Finding, State, Verdict};

#[derive(Debug, Default)]
pub struct Anomalies {
    pub wrong: Vec<Edge>,
    pub violated: bool,
    /// The state lacked a value that the check needed.
    pub unchecked: bool,
}

/// A check of a whole or partial state. It reports an anomaly only if the labels in `state` show one.
pub trait Assertion {
    fn check(&mut self, run: &LabelledRun, state: &[Edge]) -> Result<Anomalies, TraceError>;
}

impl Anomalies {
    /// In a log, a wrong value counts as a violation, so that the pruning finds the event that set it.
    pub(super) fn adapted_to_logs(mut self, run: &LabelledRun) -> Self {
        self.violated |= run.is_log && !std::mem::take(&mut self.wrong).is_empty();
        self
    }

    /// As a finding. A wrong edge not upstream of the current anomaly is from another fault, and is ignored.
    pub(super) fn finding(mut self, state: &State<'_>) -> Finding {
        self.wrong.retain(|&edge| state.step().is_some() && state.pruning().is_suspect_edge(edge));
        if self.wrong.is_empty() {
            return if self.violated { Finding::Violated } else { Finding::Sound };
        }
        self.wrong.sort_unstable();
        let correct = state.unjudged().iter().filter(|edge| self.wrong.binary_search(edge).is_err());
        let wrong = self.wrong.iter().map(|&edge| (edge, Verdict::Wrong));
        Finding::Edges(correct.map(|&edge| (edge, Verdict::Correct)).chain(wrong).collect())
    }
}
