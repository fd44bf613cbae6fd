//! A pruning as frames: the recorded dialogue, and every other dialogue that the reader can play. All frames
//! come from the real pruning loop, so the page has nothing to decide.

use super::figure::Figure;
use super::frame::{AnswerChoice, DrawnCutSet, FrameBuilder, FrameKind, ReplayFrame};
use super::history::{AnsweredQuestion, Card, Describer, OracleReply, PruningHistory, summarised};
use super::svg::{self, Marks, View};
use crate::graph::Vertex;
use crate::prune::{Finding, Pruning, strategy};
use crate::wording::counted;
use serde::Serialize;

/// Bounds the frames of other dialogues. A tree needs two per node and strategy, other graphs far more.
const MAX_FRAMES: usize = 2000;

#[derive(Serialize)]
pub struct Replay {
    pub title: String,
    pub frames: Vec<ReplayFrame>,
    pub cards: Vec<Card>,
    pub cut_sets: Vec<DrawnCutSet>,
    /// Where each strategy's dialogue starts. The first is the recorded one, whose frames lead `frames`.
    pub starts: Vec<StrategyStart>,
    #[serde(skip)]
    recorded: usize,
}

#[derive(Serialize)]
pub struct StrategyStart {
    strategy: String,
    frame: usize,
    /// How many questions the strategy takes to reach the recorded verdict, if it does.
    questions: Option<usize>,
}

struct ReplayBuilder<'a> {
    history: &'a PruningHistory<'a>,
    builder: FrameBuilder<'a>,
    frames: Vec<ReplayFrame>,
    /// The one suspect that the recorded dialogue left.
    target: Option<Vertex>,
}

impl Replay {
    /// With `play`, the other answers and strategies are worked out too, if the whole graph is drawn.
    pub fn new(history: &PruningHistory<'_>, describer: &dyn Describer, play: bool) -> Self {
        let builder = FrameBuilder::new(history.figure, describer);
        let mut replay = ReplayBuilder { history, builder, frames: Vec::new(), target: None };
        replay.add_recorded_dialogue();
        let recorded = replay.frames.len();
        let questions = Some(replay.frames.iter().map(|frame| frame.questions).sum());
        let mut starts = vec![StrategyStart { strategy: history.strategy.into(), frame: 0, questions }];
        if play && history.is_playable {
            replay.offer_other_answers();
            let others = history.strategies.iter().filter(|&&name| name != history.strategy);
            starts.extend(others.filter_map(|name| replay.offer_strategy(name)));
        }
        let (cards, cut_sets) = replay.builder.finish();
        Self { title: history.title.clone(), frames: replay.frames, cards, cut_sets, starts, recorded }
    }

    pub fn recorded_frames(&self) -> &[ReplayFrame] {
        &self.frames[..self.recorded]
    }

    /// Each recorded frame as an SVG file.
    pub fn slides(&self, figure: &Figure) -> Vec<String> {
        let slide = |frame: &ReplayFrame| {
            let lines = frame.cuts.map(|drawn| drawn.map(|drawn| &self.cut_sets[drawn].line));
            let card = &self.cards[frame.card];
            let title = format!("{} {}", card.heading, card.code.join(" "));
            let marks = Marks { shapes: &frame.shapes, arrows: &frame.arrows, lines };
            svg::document(figure, View::Execution, &title, marks)
        };
        self.recorded_frames().iter().map(slide).collect()
    }
}

impl<'a> ReplayBuilder<'a> {
    fn beginning(&self) -> Pruning<'a> {
        Pruning::new(self.history.graph, self.history.anomaly.clone())
    }

    /// Adds a frame whose one choice goes to the next frame.
    fn add_linked(&mut self, mut frame: ReplayFrame, choice: AnswerChoice) {
        frame.add_choice(AnswerChoice { to: self.frames.len() + 1, ..choice }, true);
        self.frames.push(frame);
    }

    fn add_symptom(&mut self) {
        let frame =
            self.builder.frame(&self.beginning(), FrameKind::Symptom, self.history.symptom.clone(), &[]);
        self.add_linked(frame, AnswerChoice { answer: "begin".into(), ..AnswerChoice::default() });
    }

    fn recorded_verdict(&mut self, pruning: &Pruning<'_>) -> ReplayFrame {
        let PruningHistory { conclusion, culprits, .. } = self.history;
        self.builder.frame(pruning, FrameKind::Verdict, conclusion.clone(), culprits)
    }

    fn add_recorded_dialogue(&mut self) {
        self.add_symptom();
        let (mut pruning, answers) = (self.beginning(), self.history.answers);
        let middle = summarised(answers.len());
        answers[..middle.start].iter().for_each(|answered| self.add_question(&mut pruning, answered));
        if !middle.is_empty() {
            self.add_summary(&mut pruning, &answers[middle.clone()]);
        }
        answers[middle.end..].iter().for_each(|answered| self.add_question(&mut pruning, answered));
        self.target = pruning.suspects().next().filter(|_| pruning.suspect_count() == 1);
        let verdict = self.recorded_verdict(&pruning);
        self.frames.push(verdict);
    }

    fn add_question(&mut self, pruning: &mut Pruning<'_>, answered: &AnsweredQuestion) {
        let mut frame = self.builder.question(pruning, &answered.reply);
        frame.questions = usize::from(!answered.was_known);
        let choice = self.builder.answer(pruning, &answered.reply);
        let answer = answered.answer.map_or(choice.answer, String::from);
        let by = if answered.was_known { String::new() } else { answered.by.clone() };
        self.add_linked(frame, AnswerChoice { by, answer, ..choice });
    }

    fn add_summary(&mut self, pruning: &mut Pruning<'_>, answers: &[AnsweredQuestion]) {
        let detail = "They are too many to show one by one.".into();
        let card = Card { heading: counted(answers.len(), "more step"), detail, ..Card::default() };
        let mut frame = self.builder.frame(pruning, FrameKind::Interval, card, &[]);
        frame.questions = answers.iter().filter(|answered| !answered.was_known).count();
        let old_count = pruning.pruned().len();
        answers.iter().for_each(|answered| answered.reply.apply(pruning));
        let choice = AnswerChoice { answer: "go on".into(), ..self.builder.effect(pruning, old_count) };
        self.add_linked(frame, choice);
    }

    /// Gives each recorded question a choice for every other answer, with the dialogues that would follow.
    fn offer_other_answers(&mut self) {
        let mut pruning = self.beginning();
        let shown = &self.history.answers[..summarised(self.history.answers.len()).start];
        for (AnsweredQuestion { reply, was_known, .. }, index) in shown.iter().zip(1..) {
            let mut recorded = self.frames[index].choices.pop();
            for other in reply.alternatives().iter().filter(|_| !was_known) {
                if other.overall_verdict() == reply.overall_verdict()
                    && let Some(choice) = recorded.take()
                {
                    self.frames[index].add_choice(choice, true);
                    continue;
                }
                let mut branch = pruning.clone();
                let choice = self.builder.answer(&mut branch, other);
                if let Some(to) = self.explore(branch, self.history.strategy) {
                    self.frames[index].add_choice(AnswerChoice { to, ..choice }, false);
                }
            }
            recorded.into_iter().for_each(|choice| self.frames[index].add_choice(choice, true));
            reply.apply(&mut pruning);
        }
    }

    fn offer_strategy(&mut self, name: &str) -> Option<StrategyStart> {
        let start = self.frames.len();
        self.add_symptom();
        if self.explore(self.beginning(), name).is_none() {
            self.frames.truncate(start);
            return None;
        }
        let next = |frame: &&ReplayFrame| Some(&self.frames[frame.choices[frame.default_choice?].to]);
        let path = Vec::from_iter(std::iter::successors(Some(&self.frames[start]), next));
        let arrives = path.last().is_some_and(|last| last.kind == FrameKind::Verdict);
        let questions = arrives.then(|| path.iter().map(|frame| frame.questions).sum());
        Some(StrategyStart { strategy: name.into(), frame: start, questions })
    }

    /// Adds every dialogue that can follow `pruning`, and returns the first frame's index. None if too many.
    fn explore(&mut self, pruning: Pruning<'a>, name: &str) -> Option<usize> {
        let first = self.frames.len();
        let mut queue = std::collections::VecDeque::from([pruning]);
        while let Some(mut pruning) = queue.pop_front() {
            if self.frames.len() + queue.len() > MAX_FRAMES {
                self.frames.truncate(first);
                return None;
            }
            let step = pruning.choose(&mut *strategy::by_name(name)?, &mut *self.builder.describer.hints());
            let Some(step) = step else {
                let ending = self.ending(&pruning);
                self.frames.push(ending);
                continue;
            };
            let question = OracleReply::State(step, Finding::Unknown);
            let mut frame = self.builder.question(&pruning, &question);
            let describer = self.builder.describer;
            let known = question.asked().first().and_then(|&edge| describer.known_verdict(&pruning, edge));
            frame.questions = usize::from(known.is_none());
            let is_open =
                |other: &OracleReply| known.is_none_or(|verdict| verdict == other.overall_verdict().0);
            for reply in question.alternatives().into_iter().filter(is_open) {
                let mut branch = pruning.clone();
                let choice = self.builder.answer(&mut branch, &reply);
                let keeps_target = self.target.is_some_and(|target| branch.is_suspect(target));
                let is_default = frame.default_choice.is_none() && (known.is_some() || keeps_target);
                queue.push_back(branch);
                frame.add_choice(AnswerChoice { to: self.frames.len() + queue.len(), ..choice }, is_default);
            }
            self.frames.push(frame);
        }
        Some(first)
    }

    fn ending(&mut self, pruning: &Pruning<'_>) -> ReplayFrame {
        let only = pruning.suspects().next().filter(|_| pruning.suspect_count() == 1);
        if only == self.target && only.is_some_and(|vertex| self.history.culprits.contains(&vertex)) {
            return self.recorded_verdict(pruning);
        }
        let card = self.builder.describer.verdict(&pruning.culprit());
        self.builder.frame(pruning, FrameKind::OtherVerdict, card, only.as_slice())
    }
}
