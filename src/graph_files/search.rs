//! Finds an anomaly to start from, when the user has only an assertion.
//!
//! An invariant may fail briefly and hold again by the end, or fail in only one interleaving. So a run is
//! called sound only when every cut-set has been checked.

use super::{Assertion, LabelledRun, TraceError};
use crate::graph::{CutSet, Edge, Vertex};
use crate::prune::Anomaly;
use crate::system::Progress;
use std::collections::{BTreeSet, HashMap};

pub(super) enum SearchOutcome {
    Anomaly(Anomaly),
    NoAnomaly,
    /// With the reason, in words for the user.
    Inconclusive(String),
}

/// Checks the last state, and then the others from the earliest on. Also returns how many were checked.
pub(super) fn first_anomaly(
    run: &LabelledRun,
    assertion: &mut dyn Assertion,
    max_states: usize,
    mut progress: Progress,
) -> Result<(SearchOutcome, usize), TraceError> {
    let graph = &run.graph;
    let state_after = |vertices: Vec<Vertex>| CutSet::after(graph, vertices).edges(graph).collect::<Vec<_>>();
    let last = state_after(graph.vertices().filter(|&vertex| !run.is_end(vertex)).collect());
    let first = state_after(Vec::new());
    let others: Box<dyn Iterator<Item = Vec<Edge>>> = if graph.breakpoints().is_empty() {
        let level = BTreeSet::from([first]);
        Box::new(AllStates { run, level, next_level: BTreeSet::new(), max_states })
    } else {
        let sequences = graph.breakpoints().iter();
        let stops = sequences.flat_map(|stops| (1..=stops.len()).map(|passed| stops[..passed].concat()));
        Box::new([first].into_iter().chain(stops.map(state_after)))
    };
    let (mut checked, mut any_checked) = (0, false);
    for state in [last.clone()].into_iter().chain(others.filter(|state| *state != last)) {
        if checked == max_states {
            let reason = format!(
                "the first {checked} states have no anomaly, but the run has more. \
                 Raise --max-states, or say where to start with --violated-after"
            );
            return Ok((SearchOutcome::Inconclusive(reason), checked));
        }
        checked += 1;
        progress.tick();
        let anomalies = assertion.check(run, &state)?.adapted_to_logs(run);
        any_checked |= !anomalies.unchecked;
        if let Some(&edge) = anomalies.wrong.first() {
            return Ok((SearchOutcome::Anomaly(Anomaly::Local(edge)), checked));
        }
        if anomalies.violated {
            let cut_set = CutSet::after(graph, state.iter().map(|&edge| graph.source(edge)));
            return Ok((SearchOutcome::Anomaly(Anomaly::Global(cut_set)), checked));
        }
    }
    let unchecked =
        SearchOutcome::Inconclusive("no state has all the values that the invariant reads".into());
    Ok((if any_checked { SearchOutcome::NoAnomaly } else { unchecked }, checked))
}

/// Every state, as its sorted edges, in order of how many operations have run.
struct AllStates<'a> {
    run: &'a LabelledRun,
    level: BTreeSet<Vec<Edge>>,
    next_level: BTreeSet<Vec<Edge>>,
    /// The search stops after this many states, so a level need not hold more.
    max_states: usize,
}

impl Iterator for AllStates<'_> {
    type Item = Vec<Edge>;

    fn next(&mut self) -> Option<Vec<Edge>> {
        let graph = &self.run.graph;
        if self.level.is_empty() {
            std::mem::swap(&mut self.level, &mut self.next_level);
        }
        let state = self.level.pop_first()?;
        let mut arrived: HashMap<Vertex, usize> = HashMap::new();
        for vertex in state.iter().map(|&edge| graph.target(edge)) {
            *arrived.entry(vertex).or_default() += 1;
        }
        let is_ready = |&(vertex, count): &(Vertex, usize)| {
            !self.run.is_end(vertex) && graph.inputs(vertex).nth(count).is_none()
        };
        let ready: BTreeSet<Vertex> =
            arrived.into_iter().filter(is_ready).map(|(vertex, _)| vertex).collect();
        for vertex in ready {
            if self.next_level.len() > self.max_states {
                break;
            }
            let unread = state.iter().copied().filter(|&edge| graph.target(edge) != vertex);
            let mut next: Vec<Edge> = unread.chain(graph.outputs(vertex)).collect();
            next.sort_unstable();
            self.next_level.insert(next);
        }
        Some(state)
    }
}
