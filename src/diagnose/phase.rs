//! One phase: the pruning loop on the line graph of one tree, with each edge put as a question.

use super::hints::TreeHints;
use super::{Case, Debugger, Phase, Prompt, Reply, Scene, Stop, Suspect};
use crate::graph::LineGraph;
use crate::oracle::Answer;
use crate::prune::{Anomaly, Culprit, Pruning, Verdict, strategy};
use crate::record::{Recorder, Tree};
use std::collections::HashSet;

impl Debugger<'_> {
    /// The node that is wrong although all its children are right.
    pub(super) fn prune(&mut self, recorder: &mut Recorder, case: &Case) -> Result<usize, Stop> {
        let (tree, graph) = (&case.tree, case.tree.line_graph());
        let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
        // Most loops are the fault of their own recursion, which one question about its end shows.
        if case.looping.is_some() && self.strategy == "auto" {
            pruning.focus([graph.vertex(tree.nodes.len() - 1)]);
        }
        let stop = self.converse(recorder, tree, &graph, &mut pruning).err();
        let node = |edge| graph.node_of_edge(edge);
        let verdicts: Vec<(usize, Verdict)> =
            pruning.verdicts().iter().filter_map(|&(edge, verdict)| Some((node(edge)?, verdict))).collect();
        let wrong =
            verdicts.iter().rfind(|(_, verdict)| *verdict == Verdict::Wrong).map_or(0, |&(node, _)| node);
        let stop = stop.or((!matches!(pruning.culprit(), Culprit::Operation(_))).then_some(Stop::Undecided));
        let mut seen = HashSet::new();
        let left = pruning
            .suspects()
            .rev()
            .filter(|_| stop.is_some())
            .filter_map(|vertex| graph.node_of_vertex(vertex));
        let suspects = left
            .filter_map(|node| {
                Some(Suspect { predicate: recorder.predicate(tree, node)?, clause: tree.clause(node) })
            })
            .filter(|suspect| seen.insert(*suspect))
            .collect();
        self.report.phases.push(Phase { tree: tree.clone(), verdicts, wrong, suspects });
        stop.map_or(Ok(wrong), Err)
    }

    fn converse(
        &mut self,
        recorder: &mut Recorder,
        tree: &Tree,
        graph: &LineGraph,
        pruning: &mut Pruning,
    ) -> Result<(), Stop> {
        let mut strategy = strategy::by_name(self.strategy).ok_or(Stop::Undecided)?;
        let mut hints = TreeHints::new(recorder, tree, graph, self.strategy == "auto");
        while let Some(step) = pruning.choose(&mut *strategy, &mut hints) {
            let edge = step.unjudged()[0];
            let node = graph.node_of_edge(edge).ok_or(Stop::Undecided)?;
            let recorder = &mut *hints.recorder;
            let (program, label) = (recorder.program(), recorder.label(tree, node)?);
            let scene =
                Scene { number: self.report.questions.len() + 1, recorder, tree, node, graph, pruning };
            let verdict = match self.answer(&mut Prompt { program, label, scene: Some(scene) })? {
                Ok(Answer::No) => Verdict::Wrong,
                // An inadmissible call clears what is under it, and leaves its callers to answer for it.
                Ok(Answer::Yes | Answer::Inadmissible) => Verdict::Correct,
                Err(Reply::Skip) => Verdict::Skip,
                Err(_) => Verdict::Unknown,
            };
            pruning.judge(edge, verdict);
        }
        Ok(())
    }
}
