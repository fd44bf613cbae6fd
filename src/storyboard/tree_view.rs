//! Draws the tree of a dialogue that is still going on. What is shown depends only on the answers so far and
//! on what the reader has opened, so it does not give away where the bug is.

use super::describer::TreeDescriber;
use super::labels;
use crate::diagnose::{Conclusion, Report};
use crate::prune::{Anomaly, Pruning, Verdict};
use crate::record::{Node, Recorded, Recorder, Tree};
use crate::report::picture::collapsed_tree::CollapsedTree;
use crate::report::picture::frame::{FrameBuilder, FrameKind};
use crate::report::picture::history::{Card, OracleReply};
use crate::report::picture::svg::{self, Marks};
use crate::report::picture::{outline, rows};
use std::collections::VecDeque;

/// Fewer suspects than this are all shown.
const MAX_SHOWN: usize = 16;
/// In a large search, fetching each label takes a re-run, so fewer calls are shown.
const MAX_SHOWN_OF_LARGE_SEARCH: usize = 5;
const LARGE_SEARCH: u64 = 20_000;
/// At most this many judged calls are shown, and this many of the calls that the question is about.
const MAX_JUDGED: usize = 6;

pub struct TreeView<'a> {
    pub tree: &'a Tree,
    /// None for a tree that is only looked at, whose root is not known to be wrong.
    pub verdicts: Option<&'a [(usize, Verdict)]>,
    pub asked: &'a [usize],
    pub blamed: Option<usize>,
    /// The nodes that the reader has asked to see.
    pub opened: &'a [usize],
}

pub struct RenderedTree {
    pub name: &'static str,
    /// Row `n` of the outline, and shape and arrow `n` of the figure, show item `n`.
    pub tree: CollapsedTree,
    pub outline: String,
    pub figure: String,
    /// The labels on the correct, trial and erroneous cut-sets.
    pub states: [Vec<String>; 3],
    /// For each item, whether it may still hold the bug.
    pub are_suspect: Vec<bool>,
}

impl TreeView<'_> {
    /// How many calls to show at a time.
    pub fn max_shown(tree: &Tree) -> usize {
        let is_slow = matches!(tree.nodes.last(), Some(Node::Searched { .. })) && tree.size() > LARGE_SEARCH;
        if is_slow { MAX_SHOWN_OF_LARGE_SEARCH } else { MAX_SHOWN }
    }

    pub fn draw(&self, recorder: &mut Recorder) -> Recorded<RenderedTree> {
        let (program, graph) = (recorder.program(), &self.tree.line_graph());
        let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
        let verdicts = self.verdicts.unwrap_or_default();
        verdicts.iter().for_each(|&(node, verdict)| _ = pruning.judge(graph.edge(node), verdict));
        let wrong = pruning.anomaly().edge().and_then(|edge| graph.node_of_edge(edge)).unwrap_or(0);
        let mut wanted = self.suspects(wrong, |node| pruning.is_suspect(graph.vertex(node)));
        let is_relevant = |&&(node, verdict): &&(usize, Verdict)| {
            verdict == Verdict::Wrong || pruning.is_suspect(graph.vertex(self.tree.parents[node] as usize))
        };
        wanted.extend(verdicts.iter().rev().filter(is_relevant).take(MAX_JUDGED).map(|&(node, _)| node));
        wanted.extend(self.asked.iter().take(MAX_JUDGED).chain(self.opened));
        let labelled = labels::collapse(recorder, self.tree, wanted, 0)?;

        let (name, figure) = (labels::name(self.tree), rows::fitting(&labelled.tree, graph));
        let blamed = self.blamed.map(|node| graph.vertex(node));
        let describer = TreeDescriber { program: &program, labelled: &labelled, graph };
        let mut builder = FrameBuilder::new(&figure, &describer);
        let mut frame = match self.asked.first() {
            Some(&node) => builder.question(&pruning, &OracleReply::Edge(graph.edge(node), Verdict::Unknown)),
            None => builder.frame(&pruning, FrameKind::Verdict, Card::default(), blamed.as_slice()),
        };
        frame.mark_as_asked(&figure, &Vec::from_iter(self.asked.iter().map(|&node| graph.edge(node))));
        if self.verdicts.is_none() {
            frame.arrows.replace_range(..1, "s");
            frame.cuts = [None; 3];
        }
        let cut_sets = builder.finish().1;
        let cuts = frame.cuts.map(|drawn| drawn.map(|drawn| &cut_sets[drawn]));
        let lines = cuts.map(|drawn| drawn.map(|drawn| &drawn.line));
        let marks = Marks { shapes: &frame.shapes, arrows: &frame.arrows, lines };
        Ok(RenderedTree {
            name,
            outline: outline::html(&labelled.tree, name, marks),
            figure: svg::inline(&figure, name, marks),
            states: cuts.map(|drawn| drawn.map(|drawn| drawn.state.clone()).unwrap_or_default()),
            are_suspect: frame.shapes.chars().map(|mark| mark == 's').collect(),
            tree: labelled.tree,
        })
    }

    /// The calls nearest to `wrong`, but none under a call that was judged correct.
    fn suspects(&self, wrong: usize, is_suspect: impl Fn(usize) -> bool) -> Vec<usize> {
        let (ends, limit) = (self.tree.subtree_ends(), TreeView::max_shown(self.tree));
        let (mut shown, mut queue) = (vec![wrong], VecDeque::from([wrong]));
        while let Some(parent) = queue.pop_front() {
            let mut child = parent + 1;
            while shown.len() < limit && child < ends[parent] as usize {
                shown.push(child);
                queue.extend(is_suspect(child).then_some(child));
                child = ends[child] as usize;
            }
        }
        // When not all suspects fit, half of the rows are left for collapsed items.
        shown.truncate(if shown.len() == MAX_SHOWN { MAX_SHOWN / 2 } else { limit });
        shown
    }
}

/// The tree in which a bug was found, as an outline for a page.
pub fn verdict_outline(report: &Report, recorder: &mut Recorder) -> Option<String> {
    let last = report.phases.iter().rfind(|phase| phase.wrong != 0).or(report.phases.first());
    let phase =
        last.filter(|phase| phase.tree.nodes.len() > 1 && matches!(report.conclusion, Conclusion::Bug(_)))?;
    let (verdicts, blamed) = (Some(&phase.verdicts[..]), Some(phase.wrong));
    let view = TreeView { tree: &phase.tree, verdicts, asked: &[], blamed, opened: &[] };
    Some(view.draw(recorder).ok()?.outline)
}
