//! Step 3 of the paper: choosing `Ct`, the trial cut-set between the correct `Cc` and the erroneous `Ce`.
//! Whatever a strategy proposes, the step is allowed by the graph and asks something new, so the loop ends.

use super::strategy::{Halving, focus};
use super::suspects::Epoch;
use super::{Hints, Pruning, Strategy, breakpoints};
use crate::graph::{CutSet, Edge, Vertex};

/// A cut-set `Ct` that has been chosen for examination. [`Pruning::trial`] spells it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    after: Vec<Vertex>,
    /// Whether `Ct` also includes every vertex before `Cc`.
    joins_correct: bool,
    unjudged: Vec<Edge>,
}

impl Step {
    /// The edges of `Ct` that need a verdict: those that have none, and lead to a suspect.
    ///
    /// On a [`LineGraph`](crate::graph::LineGraph), every strategy of this crate but
    /// [`Halving`] leaves exactly one. Under a global anomaly there are none, since the state is
    /// judged as a whole.
    pub fn unjudged(&self) -> &[Edge] {
        &self.unjudged
    }
}

impl Pruning<'_> {
    /// Step 3: the next cut-set to examine, or `None` when there is no more to ask.
    ///
    /// Pass `&mut ()` for no hints. The strategy is not consulted while a [focus](Pruning::focus)
    /// lasts, nor on a graph with breakpoints, where the one that best halves the suspects is taken.
    pub fn choose(&mut self, strategy: &mut dyn Strategy, hints: &mut dyn Hints) -> Option<Step> {
        if self.assertion.undecided {
            return None;
        }
        let step = self.dividing_step(strategy, hints).or_else(|| self.check_assumptions());
        if step.is_some() || self.retries_skipped || self.wrong_vertex().is_none() {
            return step;
        }
        self.retries_skipped = true;
        self.suspects.epoch = Epoch::new();
        self.choose(strategy, hints)
    }

    /// `Ct`: the cut-set of `step`, before the step is recorded.
    pub fn trial(&self, step: &Step) -> CutSet {
        let graph = self.graph();
        let correct = step.joins_correct.then(|| self.correct());
        let cleared = |&vertex: &Vertex| correct.as_ref().is_some_and(|c| c.follows(vertex));
        CutSet::after(graph, graph.vertices().filter(cleared).chain(step.after.iter().copied()))
    }

    /// A cut-set with suspects on both sides.
    fn dividing_step(&mut self, strategy: &mut dyn Strategy, hints: &mut dyn Hints) -> Option<Step> {
        if self.suspect_count() < 2 {
            return None;
        }
        if !self.graph().breakpoints().is_empty() {
            return self.step(breakpoints::best(self)?, false);
        }
        self.focus.retain(|&vertex| self.suspects.contains(vertex));
        let extend = |after| self.step(after, true);
        focus::choose(self)
            .and_then(|vertex| extend(vec![vertex]))
            .or_else(|| extend(strategy.choose(self, hints)))
            .or_else(|| extend(Halving.choose(self, hints)))
            .or_else(|| extend(vec![self.suspects().find(|&v| self.askable_output(v).is_some())?]))
    }

    /// The paper assumes that the first `Cc` is correct and the first `Ce` erroneous. This step asks the
    /// oracle to confirm an assumption that the result would rest on.
    fn check_assumptions(&self) -> Option<Step> {
        let graph = self.graph();
        let step = |after, joins_correct, unjudged| Step { after, joins_correct, unjudged };
        if self.wrong_vertex().is_some() {
            let inputs = self.suspects().flat_map(|vertex| graph.inputs(vertex));
            let from_root = |&edge: &Edge| graph.source(edge) == graph.root() && self.can_ask(edge);
            let mut unjudged: Vec<Edge> = inputs.filter(from_root).collect();
            unjudged.sort_unstable();
            let unrestricted = graph.breakpoints().is_empty();
            return (!unjudged.is_empty()).then(|| step(Vec::new(), unrestricted, unjudged));
        }
        let (suspects, status) = (self.suspect_count(), self.assertion);
        if !status.fails_at_erroneous && (suspects > 0 || !status.holds_at_correct) {
            Some(step(self.suspects().collect(), true, Vec::new()))
        } else if !status.holds_at_correct && suspects > 0 {
            Some(step(Vec::new(), false, Vec::new()))
        } else {
            None
        }
    }

    /// The step to the cut-set just after `after`, unless it would tell nothing.
    fn step(&self, mut after: Vec<Vertex>, joins_correct: bool) -> Option<Step> {
        let graph = self.graph();
        if joins_correct {
            after.retain(|&vertex| self.is_suspect(vertex));
        }
        let unjudged = match after[..] {
            [] => return None,
            // A subtree has exactly one edge out, so the general walk below is not needed.
            [vertex] if graph.is_line_graph() && self.wrong_vertex().is_some() => {
                vec![self.askable_output(vertex)?]
            }
            _ => {
                let cut_set = CutSet::after(graph, after.iter().copied());
                if self.suspects().all(|vertex| cut_set.follows(vertex)) {
                    return None;
                }
                let before = self.suspects().filter(|&v| self.wrong_vertex().is_some() && cut_set.follows(v));
                let outputs = before.flat_map(|vertex| graph.outputs(vertex));
                let crosses = |&edge: &Edge| cut_set.contains(graph, edge) && self.can_ask(edge);
                let mut unjudged: Vec<Edge> = outputs.filter(crosses).collect();
                unjudged.sort_unstable();
                unjudged
            }
        };
        let has_question = self.wrong_vertex().is_none() || !unjudged.is_empty();
        has_question.then_some(Step { after, joins_correct, unjudged })
    }
}
