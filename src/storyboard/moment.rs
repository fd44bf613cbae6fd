//! One moment of a dialogue that is still going on. What it shows follows from the answers so far and
//! from what the reader has opened, and so gives nothing away.

use super::cast::Cast;
use super::labels;
use crate::diagnose::{Conclusion, Report};
use crate::prune::{Anomaly, Pruning, Verdict};
use crate::record::{Node, Recorded, Recorder, Tree};
use crate::report::picture::frame::{Stage, Studio};
use crate::report::picture::story::{Action, Card, Story};
use crate::report::picture::svg::{self, Marks};
use crate::report::picture::{outline, rows, tree};
use std::collections::VecDeque;

/// Fewer suspects than this are all shown.
const MOST_SHOWN: usize = 16;
/// Each call of a large search takes a run to label.
const MOST_OF_A_LARGE_SEARCH: usize = 5;
const LARGE_SEARCH: u64 = 20_000;
/// Of the calls that were judged, and of those that the question is about, so many are shown.
const MOST_JUDGED: usize = 6;

pub struct Outlook<'a> {
    pub tree: &'a Tree,
    /// None for a tree that is only looked at, whose root is not known to be wrong.
    pub verdicts: Option<&'a [(usize, Verdict)]>,
    pub asked: &'a [usize],
    pub blamed: Option<usize>,
    /// The nodes that the reader has asked to see.
    pub opened: &'a [usize],
}

pub struct Moment {
    pub name: &'static str,
    /// Row `n` of the outline, and shape and arrow `n` of the figure, show item `n`.
    pub items: tree::Tree,
    pub outline: String,
    pub figure: String,
    /// The labels of `Cc`, `Ct` and `Ce`.
    pub states: [Vec<String>; 3],
    /// For each item, whether it may still hold the bug.
    pub are_suspect: Vec<bool>,
}

impl Outlook<'_> {
    /// How many calls to show at a time.
    pub fn room(tree: &Tree) -> usize {
        let is_slow = matches!(tree.nodes.last(), Some(Node::Searched { .. })) && tree.size() > LARGE_SEARCH;
        if is_slow { MOST_OF_A_LARGE_SEARCH } else { MOST_SHOWN }
    }

    pub fn draw(&self, recorder: &mut Recorder) -> Recorded<Moment> {
        let (program, graph) = (recorder.program(), &self.tree.line_graph());
        let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
        let verdicts = self.verdicts.unwrap_or_default();
        verdicts.iter().for_each(|&(node, verdict)| _ = pruning.judge(graph.edge(node), verdict));
        let wrong = match pruning.anomaly() {
            Anomaly::Local(edge) => graph.node_of_edge(*edge).unwrap_or(0),
            Anomaly::Global(_) => 0,
        };
        let mut wanted = self.suspects(wrong, |node| pruning.is_suspect(graph.vertex(node)));
        let is_in_sight = |&&(node, verdict): &&(usize, Verdict)| {
            verdict == Verdict::Wrong || pruning.is_suspect(graph.vertex(self.tree.parents[node] as usize))
        };
        wanted.extend(verdicts.iter().rev().filter(is_in_sight).take(MOST_JUDGED).map(|&(node, _)| node));
        wanted.extend(self.asked.iter().take(MOST_JUDGED).chain(self.opened));
        let labelled = labels::fold(recorder, self.tree, wanted, 0)?;

        let (name, figure) = (labels::name(self.tree), rows::fitting(&labelled.tree, graph));
        let story = Story {
            title: name.into(),
            graph: graph.graph(),
            figure: &figure,
            is_whole: false,
            anomaly: Anomaly::Local(graph.edge(0)),
            moves: &[],
            strategy: "",
            strategies: &[],
            opening: Card::default(),
            closing: Card::default(),
            culprits: Vec::from_iter(self.blamed.map(|node| graph.vertex(node))),
        };
        let cast = Cast { program: &program, labelled: &labelled, graph };
        let mut studio = Studio::new(&story, &cast);
        let mut frame = match self.asked.first() {
            Some(&node) => studio.question(&pruning, &Action::Edge(graph.edge(node), Verdict::Unknown)),
            None => studio.frame(&pruning, Stage::Verdict, Card::default(), &story.culprits),
        };
        for &node in self.asked.iter().filter(|&&node| labelled.tree.label(node).is_some()) {
            let item = labelled.tree.item_of[node] as usize;
            frame.arrows.replace_range(item..=item, "q");
        }
        if self.verdicts.is_none() {
            frame.arrows.replace_range(..1, "s");
            frame.cuts = [None; 3];
        }
        let stills = studio.finish().1;
        let cuts = frame.cuts.map(|still| still.map(|still| &stills[still]));
        let lines = cuts.map(|still| still.map(|still| &still.line));
        let marks = Marks { shapes: &frame.shapes, arrows: &frame.arrows, lines };
        Ok(Moment {
            name,
            outline: outline::html(&labelled.tree, name, marks),
            figure: svg::inline(&figure, name, marks),
            states: cuts.map(|still| still.map(|still| still.state.clone()).unwrap_or_default()),
            are_suspect: frame.shapes.chars().map(|mark| mark == 's').collect(),
            items: labelled.tree,
        })
    }

    /// The calls nearest to `wrong`, but none under one that is cleared.
    fn suspects(&self, wrong: usize, is_suspect: impl Fn(usize) -> bool) -> Vec<usize> {
        let (ends, room) = (self.tree.subtree_ends(), Outlook::room(self.tree));
        let (mut shown, mut queue) = (vec![wrong], VecDeque::from([wrong]));
        while let Some(parent) = queue.pop_front() {
            let mut child = parent + 1;
            while shown.len() < room && child < ends[parent] as usize {
                shown.push(child);
                queue.extend(is_suspect(child).then_some(child));
                child = ends[child] as usize;
            }
        }
        // Folds take rows too.
        shown.truncate(if shown.len() == MOST_SHOWN { MOST_SHOWN / 2 } else { room });
        shown
    }
}

/// The tree in which a bug was found, as an outline for a page.
pub fn verdict_outline(report: &Report, recorder: &mut Recorder) -> Option<String> {
    let last = report.phases.iter().rfind(|phase| phase.wrong != 0).or(report.phases.first());
    let phase =
        last.filter(|own| own.tree.nodes.len() > 1 && matches!(report.conclusion, Conclusion::Bug(_)))?;
    let (verdicts, blamed) = (Some(&phase.verdicts[..]), Some(phase.wrong));
    let outlook = Outlook { tree: &phase.tree, verdicts, asked: &[], blamed, opened: &[] };
    Some(outlook.draw(recorder).ok()?.outline)
}
