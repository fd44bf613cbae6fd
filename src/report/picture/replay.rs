//! A pruning as frames: those of the recorded dialogue, and of every other that may be played.
//! Each is taken from the one pruning loop, so whatever shows them has nothing to decide.

use serde::Serialize;

use super::figure::Figure;
use super::frame::{AnswerChoice, DrawnCutSet, FrameBuilder, FrameKind, ReplayFrame};
use super::history::{Card, Describer, Judgement, PruningHistory, summarised};
use super::svg::{self, Marks, View};
use crate::graph::Vertex;
use crate::prune::{Finding, Pruning, strategy};
use crate::wording::counted;

/// A tree needs two frames a node for each strategy. Other graphs can need far more.
const MOST_FRAMES: usize = 2000;

#[derive(Serialize)]
pub struct Replay {
    pub title: String,
    pub frames: Vec<ReplayFrame>,
    pub cards: Vec<Card>,
    #[serde(rename = "stills")]
    pub cut_sets: Vec<DrawnCutSet>,
    /// The first is the recorded dialogue, whose frames come first, in order.
    pub starts: Vec<StrategyStart>,
    #[serde(skip)]
    recorded: usize,
}

#[derive(Serialize)]
pub struct StrategyStart {
    strategy: String,
    frame: usize,
    /// How many questions lead to the recorded verdict.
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
    /// With `play`, also the other answers and strategies, if the story is small enough.
    pub fn new(history: &PruningHistory<'_>, describer: &dyn Describer, play: bool) -> Self {
        let builder = FrameBuilder::new(history, describer);
        let mut replay_builder = ReplayBuilder { history, builder, frames: Vec::new(), target: None };
        replay_builder.record();
        let recorded = replay_builder.frames.len();
        let questions = Some(replay_builder.frames.iter().map(|frame| frame.questions).sum());
        let mut starts = vec![StrategyStart { strategy: history.strategy.into(), frame: 0, questions }];
        if play && history.is_whole {
            replay_builder.offer_other_answers();
            let others = history.strategies.iter().filter(|&&name| name != history.strategy);
            starts.extend(others.filter_map(|name| replay_builder.offer_strategy(name)));
        }
        let (cards, cut_sets) = replay_builder.builder.finish();
        Self {
            title: history.title.clone(),
            frames: replay_builder.frames,
            cards,
            cut_sets,
            starts,
            recorded,
        }
    }

    pub fn recorded(&self) -> &[ReplayFrame] {
        &self.frames[..self.recorded]
    }

    /// Each recorded frame as an SVG file.
    pub fn slides(&self, figure: &Figure) -> Vec<String> {
        let slide = |frame: &ReplayFrame| {
            let lines = frame.cuts.map(|drawn| drawn.map(|drawn| &self.cut_sets[drawn].line));
            let card = &self.cards[frame.card];
            let title = format!("{} {}", card.heading, card.code.join(" "));
            svg::document(
                figure,
                View::Execution,
                &title,
                Marks { shapes: &frame.shapes, arrows: &frame.arrows, lines },
            )
        };
        self.recorded().iter().map(slide).collect()
    }
}

impl<'a> ReplayBuilder<'a> {
    fn beginning(&self) -> Pruning<'a> {
        Pruning::new(self.history.graph, self.history.anomaly.clone())
    }

    fn open(&mut self) {
        let mut frame =
            self.builder.frame(&self.beginning(), FrameKind::Symptom, self.history.opening.clone(), &[]);
        frame.choose(
            AnswerChoice { answer: "begin".into(), to: self.frames.len() + 1, ..AnswerChoice::default() },
            true,
        );
        self.frames.push(frame);
    }

    fn record(&mut self) {
        self.open();
        let (mut pruning, answers) = (self.beginning(), self.history.answers);
        let summarised = summarised(answers.len());
        for (number, each) in answers.iter().enumerate() {
            let to = self.frames.len() + 1;
            if !summarised.contains(&number) {
                let mut frame = self.builder.question(&pruning, &each.judgement);
                let choice = self.builder.answer(&mut pruning, &each.judgement);
                let answer = each.answer.map_or(choice.answer, String::from);
                let by = if each.was_known { String::new() } else { each.by.clone() };
                frame.questions = usize::from(!each.was_known);
                frame.choose(AnswerChoice { to, by, answer, ..choice }, true);
                self.frames.push(frame);
            } else if number == summarised.start {
                let heading = counted(summarised.len(), "more step");
                let detail = "They are too many to show one by one.".into();
                let card = Card { heading, detail, ..Card::default() };
                let mut frame = self.builder.frame(&pruning, FrameKind::Interval, card, &[]);
                let before = pruning.pruned().len();
                answers[summarised.clone()].iter().for_each(|each| each.judgement.apply(&mut pruning));
                frame.questions = answers[summarised.clone()].iter().filter(|each| !each.was_known).count();
                frame.choose(
                    AnswerChoice { answer: "go on".into(), to, ..self.builder.effect(&pruning, before) },
                    true,
                );
                self.frames.push(frame);
            }
        }
        self.target = pruning.suspects().next().filter(|_| pruning.suspect_count() == 1);
        let frame = self.builder.frame(
            &pruning,
            FrameKind::Verdict,
            self.history.closing.clone(),
            &self.history.culprits,
        );
        self.frames.push(frame);
    }

    fn offer_other_answers(&mut self) {
        let mut pruning = self.beginning();
        let shown = &self.history.answers[..summarised(self.history.answers.len()).start];
        for (each, frame) in shown.iter().zip(1..) {
            let alternatives = if each.was_known { Vec::new() } else { each.judgement.alternatives() };
            let rank = alternatives
                .iter()
                .position(|other| other.overall_verdict() == each.judgement.overall_verdict());
            let given = self.frames[frame].choices.pop();
            let mut default_choice = 0;
            for (number, other) in alternatives.iter().enumerate() {
                let mut branch = pruning.clone();
                if Some(number) == rank {
                    default_choice = self.frames[frame].choices.len();
                } else {
                    let choice = self.builder.answer(&mut branch, other);
                    if let Some(to) = self.explore(branch, self.history.strategy) {
                        self.frames[frame].choose(AnswerChoice { to, ..choice }, false);
                    }
                }
            }
            let frame = &mut self.frames[frame];
            let default_choice = if rank.is_some() { default_choice } else { frame.choices.len() };
            frame.choices.splice(default_choice..default_choice, given);
            frame.default_choice = Some(default_choice);
            each.judgement.apply(&mut pruning);
        }
    }

    fn offer_strategy(&mut self, name: &str) -> Option<StrategyStart> {
        let start = self.frames.len();
        self.open();
        if self.explore(self.beginning(), name).is_none() {
            self.frames.truncate(start);
            return None;
        }
        let next = |frame: &&ReplayFrame| {
            frame.default_choice.map(|default_choice| &self.frames[frame.choices[default_choice].to])
        };
        let way: Vec<&ReplayFrame> = std::iter::successors(Some(&self.frames[start]), next).collect();
        let arrives = way.last().is_some_and(|last| last.stage == FrameKind::Verdict);
        Some(StrategyStart {
            strategy: name.into(),
            frame: start,
            questions: arrives.then(|| way.iter().map(|frame| frame.questions).sum()),
        })
    }

    /// Adds every dialogue that can follow `pruning`, and gives its frame. Adds none if they are
    /// too many.
    fn explore(&mut self, pruning: Pruning<'a>, name: &str) -> Option<usize> {
        let first = self.frames.len();
        let mut queue = std::collections::VecDeque::from([pruning]);
        while let Some(mut pruning) = queue.pop_front() {
            if self.frames.len() + queue.len() > MOST_FRAMES {
                self.frames.truncate(first);
                return None;
            }
            let step = pruning.choose(&mut *strategy::by_name(name)?, &mut *self.builder.describer.hints());
            let Some(step) = step else {
                let ending = self.ending(&pruning);
                self.frames.push(ending);
                continue;
            };
            let question = Judgement::State(step, Finding::Unknown);
            let mut frame = self.builder.question(&pruning, &question);
            let known_verdict = question
                .asked()
                .first()
                .and_then(|&edge| self.builder.describer.known_verdict(&pruning, edge));
            frame.questions = usize::from(known_verdict.is_none());
            let is_open = |judgement: &Judgement| {
                known_verdict.is_none_or(|verdict| verdict == judgement.overall_verdict().0)
            };
            for judgement in question.alternatives().into_iter().filter(is_open) {
                let mut branch = pruning.clone();
                let choice = self.builder.answer(&mut branch, &judgement);
                let is_default = frame.default_choice.is_none()
                    && (known_verdict.is_some()
                        || self.target.is_some_and(|target| branch.is_suspect(target)));
                queue.push_back(branch);
                frame.choose(AnswerChoice { to: self.frames.len() + queue.len(), ..choice }, is_default);
            }
            self.frames.push(frame);
        }
        Some(first)
    }

    fn ending(&mut self, pruning: &Pruning<'_>) -> ReplayFrame {
        let suspects: Vec<Vertex> = pruning.suspects().collect();
        if self.target.is_some_and(|target| suspects == [target])
            && self.history.culprits.contains(&suspects[0])
        {
            return self.builder.frame(
                pruning,
                FrameKind::Verdict,
                self.history.closing.clone(),
                &self.history.culprits,
            );
        }
        let card = self.builder.describer.verdict(&pruning.culprit());
        self.builder.frame(
            pruning,
            FrameKind::OtherVerdict,
            card,
            if suspects.len() == 1 { &suspects } else { &[] },
        )
    }
}
