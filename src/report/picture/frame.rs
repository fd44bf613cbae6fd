//! One step of a pruning, ready to show. Frames share their cards (captions) and cut-sets, by index.

use super::figure::{Arrow, CutLine, CutSetName, Figure, ShapeKind};
use super::history::{Card, Describer, OracleReply};
use super::text::clipped;
use crate::graph::{CutSet, Edge, EdgeKind, ExecutionGraph, Vertex};
use crate::prune::{Pruning, Verdict};
use crate::wording::counted;
use serde::Serialize;
use std::collections::HashMap;
use std::hash::Hash;

/// How many labels of a state, or vertices pruned, are named.
const MAX_NAMED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FrameKind {
    Symptom,
    Question,
    /// One frame that sums up all the questions in the middle of a long dialogue.
    Interval,
    Verdict,
    /// A verdict that the reader reaches by playing other answers than the recorded ones.
    #[serde(rename = "other")]
    OtherVerdict,
}

#[derive(Serialize)]
pub struct ReplayFrame {
    #[serde(rename = "stage")]
    pub kind: FrameKind,
    pub card: usize,
    /// How many questions the frame stands for. A question whose answer was known already does not count.
    pub questions: usize,
    pub suspects: usize,
    /// One letter for each shape: `s`uspect, `p`runed, `b`lamed, or `-` for the start and the end.
    pub shapes: String,
    /// One letter for each arrow: `s`uspect, `p`runed, in `q`uestion, `c`orrect, `w`rong or `u`nknown.
    pub arrows: String,
    /// Indices into `Replay::cut_sets` of the correct, trial and erroneous cut-sets: `Cc`, `Ct` and `Ce`.
    pub cuts: [Option<usize>; 3],
    pub choices: Vec<AnswerChoice>,
    /// The choice that was recorded, or else one that keeps the recorded culprit a suspect.
    pub default_choice: Option<usize>,
}

#[derive(Default, Serialize)]
pub struct AnswerChoice {
    pub answer: String,
    pub to: usize,
    /// Who gave this answer, if it is a recorded one.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub by: String,
    /// Which cut-set moves.
    pub effect: &'static str,
    pub pruned: usize,
    #[serde(skip)]
    pub pruned_names: Vec<String>,
}

/// A cut-set, as a line and as the labels of its state.
#[derive(PartialEq, Eq, Hash, Serialize)]
pub struct DrawnCutSet {
    pub line: CutLine,
    pub state: Vec<String>,
}

impl ReplayFrame {
    pub fn mark_as_asked(&mut self, figure: &Figure, asked: &[Edge]) {
        let is_asked = |arrow: &Arrow| arrow.edge.is_some_and(|edge| asked.contains(&edge));
        let marks = self.arrows.chars().zip(&figure.arrows);
        self.arrows = marks.map(|(mark, arrow)| if is_asked(arrow) { 'q' } else { mark }).collect();
    }

    pub fn add_choice(&mut self, choice: AnswerChoice, is_default: bool) {
        if is_default {
            self.default_choice = Some(self.choices.len());
        }
        self.choices.push(choice);
    }
}

pub struct FrameBuilder<'a> {
    figure: &'a Figure,
    pub describer: &'a dyn Describer,
    cards: HashMap<Card, usize>,
    cut_sets: HashMap<DrawnCutSet, usize>,
}

impl<'a> FrameBuilder<'a> {
    pub fn new(figure: &'a Figure, describer: &'a dyn Describer) -> Self {
        Self { figure, describer, cards: HashMap::new(), cut_sets: HashMap::new() }
    }

    pub fn finish(self) -> (Vec<Card>, Vec<DrawnCutSet>) {
        (in_order(self.cards), in_order(self.cut_sets))
    }

    pub fn question(&mut self, pruning: &Pruning<'_>, reply: &OracleReply) -> ReplayFrame {
        let asked = reply.asked();
        let trial = self.draw(pruning.graph(), &reply.trial(pruning), CutSetName::Trial, asked);
        let mut frame =
            self.frame(pruning, FrameKind::Question, self.describer.question(asked, &trial.state), &[]);
        frame.cuts[CutSetName::Trial as usize] = Some(intern(&mut self.cut_sets, trial));
        frame.mark_as_asked(self.figure, asked);
        frame
    }

    pub fn frame(
        &mut self,
        pruning: &Pruning,
        kind: FrameKind,
        card: Card,
        blamed: &[Vertex],
    ) -> ReplayFrame {
        let (graph, figure) = (pruning.graph(), self.figure);
        let unmarked = |kind| if kind == ShapeKind::Terminal { '-' } else { 'p' };
        let mut shapes = Vec::from_iter(figure.shapes.iter().map(|shape| unmarked(shape.kind)));
        let suspects = pruning.suspects().map(|vertex| (vertex, 's'));
        for (vertex, mark) in suspects.chain(blamed.iter().map(|&vertex| (vertex, 'b'))) {
            shapes[figure.shape_of[vertex.index()] as usize] = mark;
        }
        let mark = |arrow: &Arrow| match arrow.edge.and_then(|edge| pruning.verdict(edge)) {
            Some(Verdict::Correct) => 'c',
            Some(Verdict::Wrong) => 'w',
            Some(_) => 'u',
            None if arrow.ends.iter().any(|&end| matches!(shapes[end], 's' | 'b')) => 's',
            None => 'p',
        };
        let wrong = pruning.anomaly().edge();
        let correct = self.draw(graph, &pruning.correct(), CutSetName::Correct, &[]);
        let erroneous = self.draw(graph, &pruning.erroneous(), CutSetName::Erroneous, wrong.as_slice());
        let [correct, erroneous] = [correct, erroneous].map(|drawn| Some(intern(&mut self.cut_sets, drawn)));
        ReplayFrame {
            kind,
            card: intern(&mut self.cards, card),
            questions: usize::from(kind == FrameKind::Question),
            suspects: pruning.suspect_count(),
            shapes: shapes.iter().collect(),
            arrows: figure.arrows.iter().map(mark).collect(),
            cuts: [correct, None, erroneous],
            choices: Vec::new(),
            default_choice: None,
        }
    }

    /// Draws a cut-set, and lists a few labels of its state, starting with the edges in `lead`.
    fn draw(&self, graph: &ExecutionGraph, cut_set: &CutSet, role: CutSetName, lead: &[Edge]) -> DrawnCutSet {
        let lead = &lead[..lead.len().min(MAX_NAMED)];
        let (mut state, mut data, mut control) = (Vec::new(), 0, 0);
        for edge in lead.iter().copied().chain(cut_set.edges(graph).filter(|edge| !lead.contains(edge))) {
            let is_data = graph.kind(edge) == EdgeKind::Data;
            let is_listed = state.len() < MAX_NAMED && (is_data || lead.contains(&edge));
            match is_listed.then(|| self.describer.label(edge)).flatten().map(|label| clipped(&label, 100)) {
                Some(label) if state.contains(&label) => {}
                Some(label) => state.push(label),
                None if is_data => data += 1,
                None => control += 1,
            }
        }
        let rest =
            [(data, "data edge"), (control, "control edge")].into_iter().filter(|&(count, _)| count > 0);
        state.extend(rest.map(|(count, noun)| counted(count, noun)));
        DrawnCutSet { line: self.figure.line(graph, cut_set, role), state }
    }

    /// Applies `reply` to the pruning, and describes its effect.
    pub fn answer(&self, pruning: &mut Pruning<'_>, reply: &OracleReply) -> AnswerChoice {
        let (old_count, trial) = (pruning.pruned().len(), reply.trial(pruning));
        reply.apply(pruning);
        let (verdict, wrong) = reply.overall_verdict();
        let answer = match (verdict, reply.asked(), wrong) {
            (Verdict::Skip, ..) => "skip".into(),
            (Verdict::Unknown, ..) => "don't know".into(),
            (_, &[edge], Some(wrong)) if edge == wrong => "no".into(),
            (Verdict::Correct, ..) => "yes".into(),
            (.., Some(edge)) => {
                format!("no: {}", clipped(&self.describer.label(edge).unwrap_or_default(), 40))
            }
            _ => "no".into(),
        };
        let effect = match verdict {
            Verdict::Correct if pruning.pruned().len() == old_count => "No cut-set moves",
            Verdict::Correct if pruning.correct() == trial => "Cc moves to Ct",
            Verdict::Correct => "Cc moves towards Ct, as far as Ce allows",
            Verdict::Wrong if pruning.erroneous() == trial => "Ce moves to Ct",
            Verdict::Wrong => "Ce moves to Ct, cut down to the wrong edge's slice",
            _ => "No cut-set moves",
        };
        AnswerChoice { answer, effect, ..self.effect(pruning, old_count) }
    }

    /// A choice that counts and names the vertices pruned after the first `old_count`.
    pub fn effect(&self, pruning: &Pruning<'_>, old_count: usize) -> AnswerChoice {
        let pruned = pruning.pruned().get(old_count..).unwrap_or_default();
        let pruned_names =
            pruned.iter().filter_map(|&vertex| self.describer.name(vertex)).take(MAX_NAMED).collect();
        AnswerChoice { pruned: pruned.len(), pruned_names, ..AnswerChoice::default() }
    }
}

/// The number of `item` in `table`, to which it is added if it is new.
pub fn intern<T: Hash + Eq>(table: &mut HashMap<T, usize>, item: T) -> usize {
    let next = table.len();
    *table.entry(item).or_insert(next)
}

fn in_order<T>(table: HashMap<T, usize>) -> Vec<T> {
    let mut items: Vec<(T, usize)> = table.into_iter().collect();
    items.sort_unstable_by_key(|&(_, number)| number);
    items.into_iter().map(|(item, _)| item).collect()
}
