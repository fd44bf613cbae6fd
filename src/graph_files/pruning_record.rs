//! One pruning of a run from a file, with each state examined. All text, JSON and pictures derive from it.

use super::call_tree::FunctionGroups;
use super::interactive::UserInput;
use super::search::{self, SearchOutcome};
use super::{Assertion, InteractiveOracle, LabelledRun, Specification, TraceError, replies, violation};
use crate::graph::{CutSet, Edge};
use crate::prune::{Anomaly, Culprit, Finding, Pruning, State, Step, Strategy, Verdict};

pub struct PruningRecord<'t> {
    pub run: &'t LabelledRun,
    pub start: Option<Anomaly>,
    /// `None` if the search found no anomaly to start from.
    pub pruning: Option<Pruning<'t>>,
    /// How many states the search for an anomaly checked.
    pub searched: usize,
    pub examined: Vec<ExaminedState>,
    pub culprit: Culprit,
    /// Why there is no verdict, in words for the user.
    pub inconclusive: Option<String>,
}

pub struct ExaminedState {
    pub edges: Vec<Edge>,
    /// `None` for a part of the state on `Ce`, the erroneous cut-set, tried to learn which labels matter.
    pub step: Option<Step>,
    /// The number of suspects before this state was examined.
    pub suspects: usize,
    pub finding: Finding,
}

impl<'t> PruningRecord<'t> {
    /// Prunes by asking a person. The replies are logged, and an undo drops the last one and prunes afresh.
    pub fn by_person(
        run: &'t LabelledRun,
        anomaly: &Anomaly,
        strategy: &mut dyn Strategy,
        person: &mut InteractiveOracle<'_>,
    ) -> Self {
        let (mut record, mut groups) = (Self::starting_at(run, anomaly), FunctionGroups::of(run));
        // The pruning has used the first `applied` replies of the log.
        let (mut log, mut applied) = (Vec::new(), 0);
        loop {
            let mut unread = log[applied..].iter();
            let result = record.resume(strategy, &mut groups, |state, _| {
                let finding = replies::examine(run, state, &mut unread)?;
                if state.step().is_some() {
                    applied = log.len() - unread.len();
                }
                Ok::<_, replies::PendingQuestion>(finding)
            });
            let Err(question) = result else { return record.concluded(result.ok()) };
            let input = person.ask(log.len() + 1, &question);
            match input.unwrap_or(UserInput::Stop("the questions could not be shown")) {
                UserInput::Reply(reply) => log.push(reply),
                UserInput::Undo => {
                    log.pop();
                    (record, applied) = (Self::starting_at(run, anomaly), 0);
                }
                UserInput::Stop(reason) => {
                    if !question.earlier_verdicts.is_empty() {
                        let mut finding = Some(Finding::Edges(question.earlier_verdicts));
                        _ = record.resume(strategy, &mut groups, |_, _| finding.take().ok_or(()));
                    }
                    return Self { inconclusive: Some(reason.into()), ..record.concluded(None) };
                }
            }
        }
    }

    /// Prunes by an assertion. With no `anomaly`, first looks for one in at most `max_states` states.
    pub fn by_assertion(
        run: &'t LabelledRun,
        anomaly: Option<Anomaly>,
        strategy: &mut dyn Strategy,
        assertion: &mut dyn Assertion,
        max_states: usize,
        progress: crate::system::Progress,
    ) -> Result<Self, TraceError> {
        let (outcome, searched) = match anomaly {
            Some(anomaly) => (SearchOutcome::Anomaly(anomaly), 0),
            None => search::first_anomaly(run, assertion, max_states, progress)?,
        };
        let anomaly = match outcome {
            SearchOutcome::Anomaly(anomaly) => anomaly,
            SearchOutcome::NoAnomaly => return Ok(Self { searched, ..Self::new(run) }),
            SearchOutcome::Inconclusive(reason) => {
                return Ok(Self { searched, inconclusive: Some(reason), ..Self::new(run) });
            }
        };
        let (mut record, mut unchecked) = (Self { searched, ..Self::starting_at(run, &anomaly) }, false);
        let culprit = record.resume(strategy, &mut FunctionGroups::of(run), |state, edges| {
            let anomalies = assertion.check(run, edges)?.adapted_to_logs(run);
            unchecked = anomalies.unchecked;
            Ok(anomalies.finding(state))
        })?;
        let mut record = record.concluded(Some(culprit));
        if unchecked && record.culprit == Culprit::NoAnomaly {
            record.inconclusive = Some("the state given lacks a value that the invariant reads".into());
        }
        Ok(record)
    }

    /// Checks `violation/1` on a trace. The culprit has the offending events' edges, in the assertion's
    /// order.
    pub fn of_events(run: &'t LabelledRun, spec: &Specification) -> Result<Self, TraceError> {
        let (mut record, graph) = (Self { searched: 1, ..Self::new(run) }, &run.graph);
        if let Some(vertices) = violation::first(run, spec)? {
            record.culprit =
                Culprit::Violation(vertices.iter().flat_map(|&vertex| graph.outputs(vertex)).collect());
            record.start = Some(Anomaly::Global(CutSet::after(graph, vertices)));
            // The assertion may be broken only because it misses an event.
            let is_wanted =
                |name: &&String| run.spec_names.as_ref().is_some_and(|spec_names| spec_names.mentions(name));
            record.inconclusive = run.left_out.iter().find(is_wanted).map(|name| {
                let name = super::printable(name);
                format!("the assertion is broken, but it asks about `{name}`, and cutset left out an event of that name")
            });
        } else {
            record.inconclusive = run.why_unsure();
        }
        Ok(record)
    }

    fn new(run: &'t LabelledRun) -> Self {
        let (examined, culprit) = (Vec::new(), Culprit::NoAnomaly);
        Self { run, start: None, pruning: None, searched: 0, examined, culprit, inconclusive: None }
    }

    fn starting_at(run: &'t LabelledRun, anomaly: &Anomaly) -> Self {
        let pruning = Pruning::new(&run.graph, anomaly.clone());
        Self { start: Some(anomaly.clone()), pruning: Some(pruning), ..Self::new(run) }
    }

    /// Prunes until the end, or until `examine` gives no finding.
    fn resume<E>(
        &mut self,
        strategy: &mut dyn Strategy,
        groups: &mut FunctionGroups,
        mut examine: impl FnMut(&State<'_>, &[Edge]) -> Result<Finding, E>,
    ) -> Result<Culprit, E> {
        let Some(pruning) = &mut self.pruning else { return Ok(Culprit::NoAnomaly) };
        // `Pruning::run` remembers whole states, but tries the parts of a violating state afresh.
        self.examined.retain(|state| state.step.is_some());
        pruning.run(strategy, groups, &mut |state: &State<'_>| {
            let edges = state.edges();
            let finding = examine(state, &edges)?;
            let (step, suspects) = (state.step().cloned(), state.pruning().suspect_count());
            self.examined.push(ExaminedState { edges, step, suspects, finding: finding.clone() });
            Ok(finding)
        })
    }

    /// Sets the culprit, or the reason for none. `culprit` is `None` if the pruning was stopped early.
    fn concluded(mut self, culprit: Option<Culprit>) -> Self {
        let (run, graph) = (self.run, &self.run.graph);
        let Some(pruning) = &self.pruning else { return self };
        self.culprit = match (culprit, pruning.anomaly()) {
            (Some(culprit), _) => culprit,
            (None, Anomaly::Local(_)) => pruning.culprit(),
            // Until the labels have been tried, any operation that made one of them may be a culprit.
            (None, Anomaly::Global(erroneous)) => {
                let sources = erroneous.edges(graph).map(|edge| graph.source(edge));
                Culprit::Region(pruning.suspects().chain(sources.filter(|&v| v != graph.root())).collect())
            }
        };
        if matches!(self.culprit, Culprit::Operation(vertex) if run.is_whole_run(vertex)) {
            self.culprit = Culprit::NoAnomaly;
        }
        let is_unknown = |&(edge, verdict): &_| verdict == Verdict::Unknown && pruning.is_suspect_edge(edge);
        let lacks_answers = self.examined.iter().any(|state| state.finding == Finding::Unknown)
            || pruning.verdicts().iter().any(is_unknown);
        self.inconclusive = match self.culprit {
            // A region is a result when the graph allows no finer one, but not when answers are lacking.
            Culprit::Region(_) | Culprit::Violation(_) if lacks_answers => {
                Some("the answers that would tell more are not known".into())
            }
            Culprit::NoAnomaly => run.why_unsure(),
            _ => None,
        };
        self
    }

    /// The number of states examined, in whole or in part.
    pub fn states_examined(&self) -> usize {
        self.searched + self.examined.len()
    }
}
