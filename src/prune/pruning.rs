//! The pruning process as a value. After any sequence of verdicts, a culprit is among its suspects,
//! or else an edge from the root into them is wrong.

use std::ops::Range;

use super::oracle::StateScope;
use super::suspects::Suspects;
use super::{Anomaly, Culprit, Finding, Hints, Oracle, State, Step, Strategy, Verdict, violation};
use crate::graph::{CutSet, Edge, ExecutionGraph, Vertex};

/// A pruning in progress.
///
/// To undo, keep a clone, which takes about 10 bytes a vertex, or start anew and [`judge`] a part
/// of [`verdicts`] again. The same strategy value can go on being used.
///
/// [`judge`]: Pruning::judge
/// [`verdicts`]: Pruning::verdicts
#[derive(Clone, Debug)]
pub struct Pruning<'g> {
    pub(super) suspects: Suspects<'g>,
    anomaly: Anomaly,
    verdicts: Vec<(Edge, Verdict)>,
    /// The ranges of `pruned()` that were pruned by a verdict of "correct".
    cleared: Vec<Range<usize>>,
    pub(super) focus: Vec<Vertex>,
    /// Only skipped edges are left, so they are asked again.
    pub(super) retries_skipped: bool,
    pub(super) assertion: AssertionStatus,
}

/// Under a global anomaly, what the oracle has confirmed about `Cc` and `Ce`. Both are only assumed at first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AssertionStatus {
    pub holds_at_correct: bool,
    pub fails_at_erroneous: bool,
    pub undecided: bool,
}

impl<'g> Pruning<'g> {
    /// Steps 1 and 2: `Ce` is the earliest cut-set that shows `anomaly`, and `Cc` follows the root.
    pub fn new(graph: &'g ExecutionGraph, anomaly: Anomaly) -> Self {
        Self {
            suspects: Suspects::new(graph, &anomaly),
            anomaly,
            verdicts: Vec::new(),
            cleared: Vec::new(),
            focus: Vec::new(),
            retries_skipped: false,
            assertion: AssertionStatus::default(),
        }
    }

    /// Steps 3 to 5: the loop, to its end.
    ///
    /// # Errors
    /// If the oracle fails. The pruning keeps what it has learnt, and can be run again.
    pub fn run<O: Oracle + ?Sized>(
        &mut self,
        strategy: &mut dyn Strategy,
        hints: &mut dyn Hints,
        oracle: &mut O,
    ) -> Result<Culprit, O::Error> {
        while let Some(step) = self.choose(strategy, hints) {
            let finding = oracle.examine(&self.state(&step))?;
            self.record(&step, finding);
        }
        let AssertionStatus { holds_at_correct, fails_at_erroneous, .. } = self.assertion;
        if self.suspect_count() == 1 && holds_at_correct && fails_at_erroneous {
            return violation::labels(self, oracle).map(Culprit::Violation);
        }
        Ok(self.culprit())
    }

    /// The state on the cut-set of `step`, to show to an oracle.
    pub fn state<'a>(&'a self, step: &'a Step) -> State<'a> {
        State { pruning: self, scope: StateScope::Whole(step) }
    }

    /// Step 4 for one edge, which may be any suspect edge, in or out of turn.
    ///
    /// Returns whether the verdict was taken: see [`Pruning::is_suspect_edge`]. Under a global
    /// anomaly only [`Verdict::Wrong`] is, and the pruning goes on from that local anomaly.
    pub fn judge(&mut self, edge: Edge, verdict: Verdict) -> bool {
        if !self.is_suspect_edge(edge) {
            return false;
        }
        let source = self.graph().source(edge);
        let skipped_before = self.retries_skipped || self.verdict(edge) == Some(Verdict::Skip);
        let verdict = match verdict {
            Verdict::Skip if skipped_before => Verdict::Unknown,
            other => other,
        };
        match (self.wrong_vertex(), verdict) {
            (None, Verdict::Wrong) => self.restart(Anomaly::Local(edge)),
            (None, _) => return false,
            (Some(top), Verdict::Wrong) => {
                self.anomaly = Anomaly::Local(edge);
                self.suspects.hold(source);
                self.suspects.release(top);
            }
            (Some(_), Verdict::Correct) => {
                let start = self.pruned().len();
                self.suspects.release(source);
                self.cleared.push(start..self.pruned().len());
            }
            (Some(_), Verdict::Skip | Verdict::Unknown) => {}
        }
        self.suspects.verdicts[edge.index()] = Some(verdict);
        self.verdicts.push((edge, verdict));
        true
    }

    /// Step 4 for a whole state: moves `Cc` or `Ce` to the cut-set of `step`, the last one chosen.
    pub fn record(&mut self, step: &Step, finding: Finding) {
        match finding {
            Finding::Violated => self.record_violation(self.trial(step)),
            Finding::Sound if self.wrong_vertex().is_none() => {
                let trial = self.trial(step);
                self.suspects.remove(|vertex| trial.follows(vertex));
                self.assertion.holds_at_correct = true;
            }
            Finding::Sound => self.record_verdicts(
                step,
                step.unjudged().iter().map(|&edge| (edge, Verdict::Correct)).collect(),
            ),
            Finding::Unknown => self.record_verdicts(step, Vec::new()),
            Finding::Edges(verdicts) => self.record_verdicts(step, verdicts),
        }
    }

    fn record_violation(&mut self, trial: CutSet) {
        if self.wrong_vertex().is_some() {
            // The assertion has not been seen to hold at the present `Cc`, so that starts again.
            self.restart(Anomaly::Global(trial));
        } else {
            self.suspects.remove(|vertex| !trial.follows(vertex));
            self.anomaly = Anomaly::Global(trial);
        }
        self.assertion.fails_at_erroneous = true;
    }

    fn record_verdicts(&mut self, step: &Step, verdicts: Vec<(Edge, Verdict)>) {
        let graph = self.graph();
        let start = self.verdicts.len();
        let mut wrong = Vec::new();
        for (edge, verdict) in verdicts {
            if verdict == Verdict::Wrong {
                wrong.push(edge);
            } else {
                self.judge(edge, verdict);
            }
        }
        wrong.retain(|&edge| self.is_suspect_edge(edge));
        if wrong.len() > 1 {
            // The earliest wrong edge tends to have the fewest ancestors, and so prunes the most.
            let mut edge_from = vec![None; graph.vertex_count()];
            for edge in wrong {
                edge_from[graph.source(edge).index()].get_or_insert(edge);
            }
            wrong = Vec::from_iter(graph.vertices().find_map(|vertex| edge_from[vertex.index()]));
        }
        if let Some(&edge) = wrong.first() {
            self.judge(edge, Verdict::Wrong);
        }
        // If the finding changed nothing, the edges count as unknown. Otherwise the loop would repeat this
        // step for ever.
        let is_still_open = |&edge: &Edge| self.can_ask(edge);
        let found_wrong = self.verdicts[start..].iter().any(|&(_, verdict)| verdict == Verdict::Wrong);
        if !found_wrong && step.unjudged().iter().all(is_still_open) {
            self.assertion.undecided = self.wrong_vertex().is_none();
            for &edge in step.unjudged() {
                self.judge(edge, Verdict::Unknown);
            }
        }
    }

    fn restart(&mut self, anomaly: Anomaly) {
        self.suspects.slice(&anomaly);
        self.anomaly = anomaly;
        self.assertion = AssertionStatus::default();
        self.retries_skipped = false;
    }

    /// Step 5: what the verdicts so far prove. Before the end, that is the region left.
    ///
    /// Only [`Pruning::run`] gives a [`Culprit::Violation`], since that takes more questions.
    pub fn culprit(&self) -> Culprit {
        let graph = self.graph();
        let inputs_correct = |vertex| graph.inputs(vertex).all(|edge| self.suspects.is_correct(edge));
        match (&self.anomaly, self.suspect_count()) {
            (&Anomaly::Local(edge), 0) => Culprit::MissingOperation(vec![edge]),
            (&Anomaly::Local(edge), 1) if inputs_correct(graph.source(edge)) => {
                Culprit::Operation(graph.source(edge))
            }
            (Anomaly::Global(cut_set), 0) if self.assertion.fails_at_erroneous => {
                Culprit::MissingOperation(cut_set.edges(graph).collect())
            }
            (Anomaly::Global(_), 0) if self.assertion.holds_at_correct => Culprit::NoAnomaly,
            _ => Culprit::Region(self.suspects().collect()),
        }
    }

    /// Sends the next questions to `vertices`, such as those that made a wrong part of a value,
    /// for as long as one of them is a suspect. It replaces any earlier focus, and prunes nothing.
    pub fn focus(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        self.focus = vertices.into_iter().collect();
    }

    /// The graph being pruned.
    pub fn graph(&self) -> &'g ExecutionGraph {
        self.suspects.graph
    }

    /// The anomaly found last, which sets `Ce`.
    pub fn anomaly(&self) -> &Anomaly {
        &self.anomaly
    }

    /// `Cc`: the latest cut-set up to `Ce` at which no suspect has run. Like the other two
    /// cut-sets, it takes time in proportion to the graph.
    pub fn correct(&self) -> CutSet {
        self.erroneous().without(self.graph(), |vertex| self.is_suspect(vertex))
    }

    /// `Ce`: the earliest cut-set known to have an anomaly.
    pub fn erroneous(&self) -> CutSet {
        match &self.anomaly {
            Anomaly::Local(edge) => CutSet::after(self.graph(), [self.graph().source(*edge)]),
            Anomaly::Global(cut_set) => cut_set.clone(),
        }
    }

    /// How many suspects are left, the source of a local anomaly included.
    pub fn suspect_count(&self) -> usize {
        self.suspects.count
    }

    /// The suspects, each after its predecessors.
    pub fn suspects(&self) -> impl DoubleEndedIterator<Item = Vertex> + '_ {
        self.suspects.iter()
    }

    /// Whether `vertex` may still be at fault.
    pub fn is_suspect(&self, vertex: Vertex) -> bool {
        self.suspects.contains(vertex)
    }

    /// Whether a verdict on `edge` would tell anything: it is not known to be correct or wrong, and
    /// it leads to a suspect or, under a global anomaly, comes from a vertex before `Ce`.
    pub fn is_suspect_edge(&self, edge: Edge) -> bool {
        let graph = self.graph();
        let is_upstream = match &self.anomaly {
            Anomaly::Local(_) => self.is_suspect(graph.target(edge)),
            Anomaly::Global(cut_set) => cut_set.follows(graph.source(edge)),
        };
        is_upstream && !self.verdict(edge).is_some_and(Verdict::is_definite)
    }

    /// Whether `edge` is a suspect edge that may be put to the oracle now.
    pub fn can_ask(&self, edge: Edge) -> bool {
        let open = |verdict| self.retries_skipped && verdict == Verdict::Skip;
        self.verdict(edge).is_none_or(open) && self.is_suspect_edge(edge)
    }

    /// The verdict that stands on `edge`.
    pub fn verdict(&self, edge: Edge) -> Option<Verdict> {
        self.suspects.verdicts[edge.index()]
    }

    /// The verdicts taken so far, in order. The first anomaly is not among them.
    pub fn verdicts(&self) -> &[(Edge, Verdict)] {
        &self.verdicts
    }

    /// The vertices pruned so far, in order. What a step pruned is what it added to the end.
    pub fn pruned(&self) -> &[Vertex] {
        &self.suspects.pruned
    }

    /// The vertices that were pruned because they contributed to a correct value.
    pub(super) fn cleared(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.cleared.iter().flat_map(|range| self.pruned()[range.clone()].iter().copied())
    }

    /// The source of a local anomaly's edge. Every other suspect is an ancestor of this vertex. `None` under
    /// a global anomaly.
    pub(super) fn wrong_vertex(&self) -> Option<Vertex> {
        self.anomaly.edge().map(|edge| self.graph().source(edge))
    }

    /// An edge out of `vertex` that may be put to the oracle now.
    pub(super) fn askable_output(&self, vertex: Vertex) -> Option<Edge> {
        self.graph().outputs(vertex).find(|&edge| self.can_ask(edge))
    }
}
