//! One pruning of a trace, with everything that was asked and answered on the way. Each form of
//! the result is drawn from an [`PruningRecord`] and nothing else.

use super::call_tree::{FunctionGroups, RUN};
use super::interactive::Interruption;
use super::search::{self, SearchOutcome};
use super::{Assertion, InteractiveOracle, LabelledRun, Specification, TraceError, violation};
use crate::graph::{CutSet, Edge};
use crate::prune::{Anomaly, Culprit, Finding, Oracle, Pruning, State, Step, Strategy, Verdict};

pub struct PruningRecord<'t> {
    pub trace: &'t LabelledRun,
    /// What the pruning began with.
    pub start: Option<Anomaly>,
    /// As it ended. `None` if a search found no anomaly to start from.
    pub pruning: Option<Pruning<'t>>,
    /// How many states that search checked.
    pub searched: usize,
    pub examinations: Vec<ExaminedState>,
    pub culprit: Culprit,
    /// Why it stopped short, if it did.
    pub inconclusive: Option<String>,
}

/// One state that the oracle examined.
pub struct ExaminedState {
    pub edges: Vec<Edge>,
    /// `None` for a part of the state on `Ce`, shown to learn which labels matter.
    pub step: Option<Step>,
    /// How many suspects there were before it.
    pub suspects: usize,
    pub finding: Finding,
}

impl<'t> PruningRecord<'t> {
    pub fn by_person(
        trace: &'t LabelledRun,
        anomaly: &Anomaly,
        strategy: &mut dyn Strategy,
        person: &mut InteractiveOracle<'_>,
    ) -> Self {
        loop {
            let mut inquiry = Self::new(trace);
            match inquiry.prune(anomaly.clone(), strategy, |state, _| person.examine(state)) {
                Err(Interruption::Undo) => continue,
                Err(Interruption::Ended(reason)) => inquiry.inconclusive = Some(reason.into()),
                Ok(()) => {}
            }
            return inquiry;
        }
    }

    /// With no `anomaly`, looks for one in at most `most_states` states.
    pub fn by_assertion(
        trace: &'t LabelledRun,
        anomaly: Option<Anomaly>,
        strategy: &mut dyn Strategy,
        assertion: &mut dyn Assertion,
        most_states: usize,
    ) -> Result<Self, TraceError> {
        let (found, searched) = match anomaly {
            Some(anomaly) => (SearchOutcome::Anomaly(anomaly), 0),
            None => search::first_anomaly(trace, assertion, most_states)?,
        };
        let mut inquiry = Self { searched, ..Self::new(trace) };
        match found {
            SearchOutcome::Anomaly(anomaly) => {
                let mut unchecked = false;
                inquiry.prune(anomaly, strategy, |state, edges| {
                    let anomalies = assertion.check(trace, edges)?.suited_to(trace);
                    unchecked = anomalies.unchecked;
                    Ok(anomalies.finding(state))
                })?;
                if unchecked && inquiry.culprit == Culprit::NoAnomaly {
                    inquiry.inconclusive =
                        Some("the state given lacks a value that the invariant reads".into());
                }
            }
            SearchOutcome::Nothing => {}
            SearchOutcome::NoStateToCheck => {
                inquiry.inconclusive = Some("no state has all the values that the invariant reads".into());
            }
            SearchOutcome::TooManyStates => {
                inquiry.inconclusive = Some(format!(
                    "the first {searched} states have no anomaly, but the run has more. \
                     Raise --max-states, or say where to start with --violated-after"
                ));
            }
        }
        Ok(inquiry)
    }

    /// The edges of a violation are those of its events, in the order that the assertion gives them.
    pub fn of_events(trace: &'t LabelledRun, spec: &Specification) -> Result<Self, TraceError> {
        let (mut inquiry, graph) = (Self { searched: 1, ..Self::new(trace) }, &trace.graph);
        if let Some(vertices) = violation::first(trace, spec)? {
            inquiry.culprit =
                Culprit::Violation(vertices.iter().flat_map(|&own| graph.outputs(own)).collect());
            inquiry.start = Some(Anomaly::Global(CutSet::after(graph, vertices)));
            // The assertion may be broken only because it misses an event.
            let is_wanted = |name: &&String| {
                trace.names_in_spec.as_ref().is_some_and(|names_in_spec| names_in_spec.mentions(name))
            };
            inquiry.inconclusive = trace.left_out.iter().find(is_wanted).map(|name| {
                let name = super::printable(name);
                format!("the assertion is broken, but it asks about `{name}`, and cutset left out an event of that name")
            });
        } else {
            inquiry.inconclusive = trace.incompleteness();
        }
        Ok(inquiry)
    }

    fn new(trace: &'t LabelledRun) -> Self {
        let culprit = Culprit::NoAnomaly;
        Self {
            trace,
            start: None,
            pruning: None,
            searched: 0,
            examinations: Vec::new(),
            culprit,
            inconclusive: None,
        }
    }

    fn prune<E>(
        &mut self,
        anomaly: Anomaly,
        strategy: &mut dyn Strategy,
        mut examine: impl FnMut(&State<'_>, &[Edge]) -> Result<Finding, E>,
    ) -> Result<(), E> {
        self.start = Some(anomaly.clone());
        let pruning = self.pruning.insert(Pruning::new(&self.trace.graph, anomaly));
        let mut oracle = |state: &State<'_>| {
            let edges = state.edges();
            let finding = examine(state, &edges)?;
            let (step, suspects) = (state.step().cloned(), state.pruning().suspect_count());
            self.examinations.push(ExaminedState { edges, step, suspects, finding: finding.clone() });
            Ok(finding)
        };
        let result = pruning.run(strategy, &mut FunctionGroups::of(self.trace), &mut oracle);
        self.culprit = result.as_ref().map_or_else(|_| pruning.culprit(), Culprit::clone);
        // Nobody has said that the run of a trace is wrong, only that some call in it may be.
        if matches!(self.culprit, Culprit::Operation(own) if self.trace.is_call_tree() && self.trace.vertex(own).id == RUN)
        {
            self.culprit = Culprit::NoAnomaly;
        }
        let unknown =
            |&(edge, verdict): &(Edge, _)| verdict == Verdict::Unknown && pruning.is_suspect_edge(edge);
        let unjudged = |state: &ExaminedState| state.finding == Finding::Unknown;
        // A region is a result when the graph allows no finer one, but not when answers are lacking.
        let lacking = match self.culprit {
            Culprit::Region(_) | Culprit::Violation(_) => {
                self.examinations.iter().any(unjudged) || pruning.verdicts().iter().any(unknown)
            }
            _ => false,
        };
        if lacking {
            self.inconclusive = Some("the answers that would tell more are not known".into());
        }
        if self.culprit == Culprit::NoAnomaly {
            self.inconclusive = self.trace.incompleteness();
        }
        if let (Anomaly::Global(erroneous), Err(_)) = (pruning.anomaly(), &result) {
            // Until its labels have been tried, any that made the violating state may be a culprit.
            let graph = pruning.graph();
            let makers = erroneous.edges(graph).map(|edge| graph.source(edge)).filter(|&v| v != graph.root());
            self.culprit = Culprit::Region(pruning.suspects().chain(makers).collect());
        }
        result.map(drop)
    }

    /// All that the oracle was shown, parts of states included.
    pub fn states_examined(&self) -> usize {
        self.searched + self.examinations.len()
    }
}
