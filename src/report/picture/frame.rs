//! One moment of a pruning, ready to be shown. What many frames share, a card or a cut-set, is
//! kept once and named by its number.

use std::collections::HashMap;
use std::hash::Hash;

use serde::Serialize;

use super::figure::{Arrow, CutLine, CutSetName, ShapeKind};
use super::history::{Card, Describer, Judgement, PruningHistory};
use super::text::clipped;
use crate::graph::{CutSet, Edge, EdgeKind, Vertex};
use crate::prune::{Anomaly, Pruning, Verdict};
use crate::wording::counted;

/// How many labels of a state, or vertices pruned, are named.
const MOST_NAMED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FrameKind {
    Symptom,
    Question,
    /// Stands for many questions.
    Interval,
    Verdict,
    /// A verdict that the recorded answers do not lead to.
    #[serde(rename = "other")]
    OtherVerdict,
}

#[derive(Serialize)]
pub struct ReplayFrame {
    pub stage: FrameKind,
    pub card: usize,
    /// How many questions it counts for. One whose answer was known already counts for none.
    pub questions: usize,
    pub suspects: usize,
    /// A letter a shape: `s`uspect, `p`runed, `b`lamed, or `-` for the start and the end.
    pub shapes: String,
    /// A letter an arrow: `s`uspect, `p`runed, in `q`uestion, `c`orrect, `w`rong or `u`nknown.
    pub arrows: String,
    /// The stills of `Cc`, `Ct` and `Ce`.
    pub cuts: [Option<usize>; 3],
    pub choices: Vec<AnswerChoice>,
    /// The choice that was recorded, or else one that keeps the recorded culprit a suspect.
    #[serde(rename = "lead")]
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
    pub fn choose(&mut self, choice: AnswerChoice, is_default: bool) {
        if is_default {
            self.default_choice = Some(self.choices.len());
        }
        self.choices.push(choice);
    }
}

pub struct FrameBuilder<'a> {
    history: &'a PruningHistory<'a>,
    pub describer: &'a dyn Describer,
    cards: HashMap<Card, usize>,
    cut_sets: HashMap<DrawnCutSet, usize>,
}

impl<'a> FrameBuilder<'a> {
    pub fn new(history: &'a PruningHistory<'a>, describer: &'a dyn Describer) -> Self {
        Self { history, describer, cards: HashMap::new(), cut_sets: HashMap::new() }
    }

    pub fn finish(self) -> (Vec<Card>, Vec<DrawnCutSet>) {
        (in_order(self.cards), in_order(self.cut_sets))
    }

    pub fn frame(
        &mut self,
        pruning: &Pruning<'_>,
        stage: FrameKind,
        card: Card,
        blamed: &[Vertex],
    ) -> ReplayFrame {
        self.asking(pruning, stage, card, blamed, &[])
    }

    pub fn question(&mut self, pruning: &Pruning<'_>, judgement: &Judgement) -> ReplayFrame {
        let trial = self.draw_cut_set(&judgement.trial(pruning), CutSetName::Trial, judgement.asked());
        let card = self.describer.question(judgement.asked(), &trial.state);
        let mut frame = self.asking(pruning, FrameKind::Question, card, &[], judgement.asked());
        frame.cuts[CutSetName::Trial as usize] = Some(number(&mut self.cut_sets, trial));
        frame
    }

    fn asking(
        &mut self,
        pruning: &Pruning<'_>,
        stage: FrameKind,
        card: Card,
        blamed: &[Vertex],
        asked: &[Edge],
    ) -> ReplayFrame {
        let figure = self.history.figure;
        let mut shapes: Vec<char> = figure
            .shapes
            .iter()
            .map(|shape| if shape.kind == ShapeKind::Terminal { '-' } else { 'p' })
            .collect();
        let suspects = pruning.suspects().map(|vertex| (vertex, 's'));
        for (vertex, mark) in suspects.chain(blamed.iter().map(|&vertex| (vertex, 'b'))) {
            shapes[figure.shape_of[vertex.index()] as usize] = mark;
        }
        let anomaly = if let &Anomaly::Local(edge) = pruning.anomaly() { Some(edge) } else { None };
        let first = if let Anomaly::Local(edge) = self.history.anomaly { Some(edge) } else { None };
        let mark = |arrow: &Arrow| match arrow.edge.map(|edge| (edge, pruning.verdict(edge))) {
            Some((edge, _)) if asked.contains(&edge) => 'q',
            Some((edge, _)) if [anomaly, first].contains(&Some(edge)) => 'w',
            Some((_, Some(Verdict::Correct))) => 'c',
            Some((_, Some(Verdict::Wrong))) => 'w',
            Some((_, Some(_))) => 'u',
            _ if arrow.ends.iter().any(|&end| matches!(shapes[end], 's' | 'b')) => 's',
            _ => 'p',
        };
        let arrows = figure.arrows.iter().map(mark).collect();
        let correct = self.draw_cut_set(&pruning.correct(), CutSetName::Correct, &[]);
        let erroneous = self.draw_cut_set(&pruning.erroneous(), CutSetName::Erroneous, anomaly.as_slice());
        ReplayFrame {
            stage,
            card: number(&mut self.cards, card),
            questions: usize::from(stage == FrameKind::Question),
            suspects: pruning.suspect_count(),
            shapes: shapes.into_iter().collect(),
            arrows,
            cuts: [
                Some(number(&mut self.cut_sets, correct)),
                None,
                Some(number(&mut self.cut_sets, erroneous)),
            ],
            choices: Vec::new(),
            default_choice: None,
        }
    }

    /// The labels of `first` are sure to be among those named.
    fn draw_cut_set(&self, cut_set: &CutSet, cut: CutSetName, first: &[Edge]) -> DrawnCutSet {
        let graph = self.history.graph;
        let first = &first[..first.len().min(MOST_NAMED)];
        let (mut state, mut data, mut control) = (Vec::new(), 0, 0);
        for edge in first.iter().copied().chain(cut_set.edges(graph).filter(|edge| !first.contains(edge))) {
            let is_data = graph.kind(edge) == EdgeKind::Data;
            let is_named = state.len() < MOST_NAMED && (is_data || first.contains(&edge));
            match is_named.then(|| self.describer.label(edge)).flatten().map(|label| clipped(&label, 100)) {
                Some(label) if state.contains(&label) => {}
                Some(label) => state.push(label),
                None if is_data => data += 1,
                None => control += 1,
            }
        }
        let rest =
            [(data, "data edge"), (control, "control edge")].into_iter().filter(|&(count, _)| count > 0);
        state.extend(rest.map(|(count, noun)| counted(count, noun)));
        DrawnCutSet { line: self.history.figure.line(graph, cut_set, cut), state }
    }

    /// Applies `judgement`, and tells what came of it.
    pub fn answer(&self, pruning: &mut Pruning<'_>, judgement: &Judgement) -> AnswerChoice {
        let (before, trial) = (pruning.pruned().len(), judgement.trial(pruning));
        judgement.apply(pruning);
        let (verdict, wrong) = judgement.overall_verdict();
        let answer = match (verdict, judgement.asked(), wrong) {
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
            Verdict::Correct if pruning.pruned().len() == before => "No cut-set moves",
            Verdict::Correct if pruning.correct() == trial => "Cc moves to Ct",
            Verdict::Correct => "Cc moves towards Ct, as far as Ce allows",
            Verdict::Wrong if pruning.erroneous() == trial => "Ce moves to Ct",
            Verdict::Wrong => "Ce moves to Ct, cut down to the wrong edge's slice",
            _ => "No cut-set moves",
        };
        AnswerChoice { answer, effect, ..self.effect(pruning, before) }
    }

    /// What has been pruned since `before` vertices were.
    pub fn effect(&self, pruning: &Pruning<'_>, before: usize) -> AnswerChoice {
        let pruned = pruning.pruned().get(before..).unwrap_or_default();
        let pruned_names =
            pruned.iter().filter_map(|&vertex| self.describer.name(vertex)).take(MOST_NAMED).collect();
        AnswerChoice { pruned: pruned.len(), pruned_names, ..AnswerChoice::default() }
    }
}

fn number<T: Hash + Eq>(table: &mut HashMap<T, usize>, item: T) -> usize {
    let next = table.len();
    *table.entry(item).or_insert(next)
}

fn in_order<T>(table: HashMap<T, usize>) -> Vec<T> {
    let mut items: Vec<(T, usize)> = table.into_iter().collect();
    items.sort_unstable_by_key(|&(_, number)| number);
    items.into_iter().map(|(item, _)| item).collect()
}
