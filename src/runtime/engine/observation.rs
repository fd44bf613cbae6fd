//! What a call did. Running a goal on a program, a variant or a reference gives one.

use super::plan::{Message, RunReply};
use super::{Database, Ending, Engine, Query, Snapshot};
use crate::program::Variant;
use crate::runtime::Interference;
use crate::runtime::io::Pass;
use regex::Regex;
use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::LazyLock;

#[derive(Clone)]
pub struct Observation {
    /// In order, with repeats.
    pub answers: Vec<Snapshot>,
    /// To standard output.
    pub printed: String,
    /// For each answer, how many bytes of that came before it.
    pub printed_lengths: Vec<usize>,
    /// Its last answer left a choice point in the backend, whose indexing may differ from SWI-Prolog's.
    pub has_choice_point: bool,
    /// The database that it started from.
    pub before: Database,
    /// The database that it left, if it changed it.
    pub effect: Option<Database>,
    pub steps: u64,
    pub ending: Ending,
    /// It called a predicate that has lost a clause to an error.
    pub is_missing_clauses: bool,
    pub interference: Option<Interference>,
}

/// Printed text with `_` for each variable, which is written with a number that means nothing.
pub fn without_numbering(text: &str) -> Cow<'_, str> {
    static VARIABLE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\b_G?\d+\b").expect("the pattern is well formed"));
    VARIABLE.replace_all(text, "_")
}

impl Observation {
    /// Whether this is all that the call does. If not, nothing follows from what it lacks.
    pub fn is_complete(&self) -> bool {
        !self.is_missing_clauses
            && matches!(self.ending, Ending::Exhausted | Ending::Raised(_) | Ending::Halted(_))
            && !self.answers.iter().any(|answer| answer.is_abridged)
    }

    /// The database that it left.
    pub fn after(&self) -> &Database {
        self.effect.as_ref().unwrap_or(&self.before)
    }

    /// Whether the two have the same answers, in any order and number, and end alike.
    pub fn has_same_answers(&self, other: &Observation) -> bool {
        let keys = |one: &Observation| one.answers.iter().map(Snapshot::key).collect::<HashSet<_>>();
        self.ending.is_same_as(&other.ending) && keys(self) == keys(other)
    }

    /// How often it gives an answer.
    pub fn count_of(&self, answer: &Snapshot) -> usize {
        let key = answer.key();
        self.answers.iter().filter(|other| other.key() == key).count()
    }
}

impl Engine {
    /// Runs a query until it ends, or `is_enough` says so of its answers.
    pub fn observe(&mut self, query: &Query, is_enough: impl FnMut(&[Snapshot]) -> bool) -> Observation {
        self.observe_at_least(query, 0, is_enough)
    }

    /// As `observe`, but faster if `fewest` answers are known not to be enough.
    pub fn observe_at_least(
        &mut self,
        query: &Query,
        fewest: usize,
        is_enough: impl FnMut(&[Snapshot]) -> bool,
    ) -> Observation {
        self.begin(query);
        self.collect(fewest, is_enough)
    }

    /// Runs a query unseen, for at most so many `answers` and `steps`. It changes nothing, and the last query
    /// stays the one that `replay` runs.
    pub fn observe_aside(
        &mut self,
        query: &Query,
        from: &Database,
        answers: usize,
        steps: u64,
    ) -> Observation {
        self.finish();
        let last = self.query.replace((query.clone(), from.clone()));
        let is_same = last.as_ref().is_some_and(|(last, _)| last == query);
        let kept = if is_same { self.notes.limits_kept.clone() } else { Vec::new() };
        let kept = std::mem::replace(&mut self.notes.limits_kept, kept);
        let missing = std::mem::take(&mut self.notes.missing_clauses);
        self.start(Pass::Replay, steps, None);
        let observation = self.collect(answers.saturating_sub(1), |seen| seen.len() >= answers);
        (self.query, self.notes.limits_kept, self.notes.missing_clauses) = (last, kept, missing);
        observation
    }

    /// Lets `observe` run queries aside on a variant. Only what differs is loaded, and then put back.
    pub fn with_variant<T>(&mut self, variant: &Variant, observe: impl FnOnce(&mut Engine) -> T) -> T {
        self.finish();
        let original = self.program().clone();
        self.backend.switch_to(variant.program().clone(), variant);
        let observation = observe(self);
        self.backend.switch_to(original, variant);
        observation
    }

    fn collect(&mut self, fewest: usize, mut is_enough: impl FnMut(&[Snapshot]) -> bool) -> Observation {
        let (mut answers, mut reply) = (Vec::new(), RunReply::Next);
        let ending = loop {
            match self.resume(reply) {
                Ok(Message::Answer { answer, .. }) => answers.push(answer),
                Ok(_) => continue,
                Err(ending) => break ending,
            }
            if is_enough(&answers) {
                break self.stop();
            }
            reply = if answers.len() == 1 && fewest > 1 {
                RunReply::SendAnswers(fewest - 1)
            } else {
                RunReply::Next
            };
        };
        self.observation(answers, ending)
    }

    /// The observation of the run that has just ended.
    pub fn observation(&self, answers: Vec<Snapshot>, ending: Ending) -> Observation {
        let after = self.state_after_run();
        Observation {
            answers,
            printed: self.io().printed().to_owned(),
            printed_lengths: self.answer_marks.iter().map(|&(length, _)| length).collect(),
            has_choice_point: self.answer_marks.last().is_some_and(|&(_, is_last)| !is_last),
            effect: (after.canonical() != self.state_before().canonical()).then(|| after.clone()),
            before: self.state_before().clone(),
            interference: self.io().interference().or(self.loading_interference.as_ref()).cloned(),
            steps: self.steps_of_last_run,
            ending,
            is_missing_clauses: !self.notes.missing_clauses.is_empty(),
        }
    }
}
