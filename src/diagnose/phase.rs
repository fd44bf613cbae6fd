//! One phase: the pruning loop on the line graph of one tree, with each edge put as a question.

use super::audience::last_wrong;
use super::hints::TreeHints;
use super::origin::{self, Way};
use super::{Case, Debugger, Part, Phase, Prompt, Reply, Scene, Stop, Suspect};
use crate::graph::LineGraph;
use crate::oracle::Answer;
use crate::prune::{Anomaly, Culprit, Pruning, Verdict, strategy};
use crate::record::{Recorder, Tree};
use std::collections::HashSet;
use std::rc::Rc;

impl Debugger<'_> {
    /// The node that is wrong although all its children are right.
    pub(super) fn prune(&mut self, recorder: &mut Recorder, case: &Case) -> Result<usize, Stop> {
        let (tree, graph) = (&case.tree, case.tree.line_graph());
        let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
        // Most loops are the fault of their own recursion, which one question about its end shows.
        if case.looping.is_some() && self.strategy == "auto" {
            pruning.focus([graph.vertex(tree.nodes.len() - 1)]);
        }
        for (node, verdict) in self.course.verdicts_to_repeat(tree) {
            pruning.judge(graph.edge(node), verdict);
        }
        let stop = self.converse(recorder, tree, &graph, &mut pruning).err();
        let node = |edge| graph.node_of_edge(edge);
        let verdicts: Vec<(usize, Verdict)> =
            pruning.verdicts().iter().filter_map(|&(edge, verdict)| Some((node(edge)?, verdict))).collect();
        let wrong = last_wrong(&graph, &pruning);
        let stop = stop.or((!matches!(pruning.culprit(), Culprit::Operation(_))).then_some(Stop::Undecided));
        let mut seen = HashSet::new();
        let left = pruning
            .suspects()
            .rev()
            .filter(|_| !matches!(stop, None | Some(Stop::Undone)))
            .filter_map(|vertex| graph.node_of_vertex(vertex));
        let suspects = left
            .filter_map(|node| {
                Some(Suspect { predicate: recorder.predicate(tree, node)?, clause: tree.clause(node) })
            })
            .filter(|suspect| seen.insert(*suspect) && !self.course.trust.covers(suspect.predicate))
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
        if self.strategy == "auto" {
            hints.tested = self.oracles.tested(&hints.recorder.program());
        }
        // A node to ask about next, whatever the strategy would choose.
        let mut next = self.course.resume(self.report.phases.len());
        if let Some((answer, part)) = self.course.mark.take() {
            self.follow_mark(hints.recorder, tree, 0, answer, &part)?;
        }
        self.course.trust.apply(hints.recorder, tree, graph, pruning);
        loop {
            let is_suspect = |&node: &usize| pruning.is_suspect(graph.vertex(node));
            if let Some(nodes) = self.course.focus.iter().find(|nodes| nodes.iter().any(is_suspect)) {
                pruning.focus(nodes.iter().map(|&node| graph.vertex(node)));
            }
            let turned = next.take().filter(|&node| pruning.is_suspect_edge(graph.edge(node)));
            let chosen = || graph.node_of_edge(pruning.choose(&mut *strategy, &mut hints)?.unjudged()[0]);
            let Some(node) = turned.or_else(chosen) else {
                if self.course.trust.apply(hints.recorder, tree, graph, pruning) {
                    continue;
                }
                return Ok(());
            };
            let recorder = &mut *hints.recorder;
            let (program, label) = (recorder.program(), recorder.label(tree, node)?);
            let number = self.report.questions.len() + 1;
            let scene = Scene { number, recorder, tree, node, graph, pruning };
            let verdict = match self.answer(&mut Prompt { program, label, scene: Some(scene) })? {
                Ok(answer) => {
                    if turned.is_some() && self.report.questions.len() < number {
                        self.audience.remark(&format!("That is known already: {}.", answer.name()));
                    }
                    // An inadmissible call clears what is under it, and leaves its callers to answer for it.
                    if answer == Answer::No { Verdict::Wrong } else { Verdict::Correct }
                }
                Err(Reply::Skip) => Verdict::Skip,
                Err(Reply::Undo) => return Err(Stop::Undone),
                Err(Reply::Turn(other)) => {
                    next = Some(other);
                    continue;
                }
                Err(Reply::Mark(part)) => {
                    self.follow_mark(hints.recorder, tree, last_wrong(graph, pruning), Answer::No, &part)?;
                    continue;
                }
                Err(Reply::Trust(_)) => {
                    self.course.trust.apply(hints.recorder, tree, graph, pruning);
                    next = pruning.can_ask(graph.edge(node)).then_some(node);
                    continue;
                }
                Err(_) => Verdict::Unknown,
            };
            pruning.judge(graph.edge(node), verdict);
            if let Some((answer, part)) = self.course.mark.take() {
                self.follow_mark(hints.recorder, tree, node, answer, &part)?;
            }
        }
    }

    /// Sends the next questions to where a wrong part of a goal was made, and then to where it was
    /// put in its place.
    fn follow_mark(
        &mut self,
        recorder: &mut Recorder,
        tree: &Tree,
        node: usize,
        answer: Answer,
        part: &Part,
    ) -> Result<(), Stop> {
        let way = if answer == Answer::No { Way::Head } else { Way::Caller };
        let trail = origin::follow(recorder, tree, node, part, way)?;
        self.audience.remark(&crate::report::parts::origin(&trail, tree, recorder));
        self.course.focus = Rc::new(trail.focus(tree));
        Ok(())
    }
}
