//! What a call did. Running a goal on a program, a variant or a reference gives one.

use super::{Database, Ending, Engine, Outcome, Query, Rerun, Snapshot};
use crate::program::Variant;
use crate::runtime::host::Interference;
use crate::syntax::Term;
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
    pub printed_by: Vec<usize>,
    /// Its last answer left a choice point, by Scryer's indexing.
    pub is_open: bool,
    /// The database that it started from.
    pub before: Database,
    /// The database that it left, if it changed it.
    pub effect: Option<Database>,
    pub steps: u64,
    pub ending: Ending,
    /// It called a predicate that has lost a clause to an error.
    pub met_a_loss: bool,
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
        !self.met_a_loss
            && matches!(self.ending, Ending::Exhausted | Ending::Raised(_) | Ending::Halted(_))
            && !self.answers.iter().any(|answer| answer.is_abridged)
    }

    /// The database that it left.
    pub fn after(&self) -> &Database {
        self.effect.as_ref().unwrap_or(&self.before)
    }

    /// Whether the two have the same answers, in any order and number, and end alike.
    pub fn answers_like(&self, other: &Observation) -> bool {
        let keys = |one: &Observation| one.answers.iter().map(Snapshot::key).collect::<HashSet<_>>();
        self.ending.is_like(&other.ending) && keys(self) == keys(other)
    }

    /// How often it gives an answer.
    pub fn times(&self, answer: &Snapshot) -> usize {
        let key = answer.key();
        self.answers.iter().filter(|own| own.key() == key).count()
    }
}

impl Engine {
    /// Runs a query until it ends, or `is_enough` says so of its answers.
    pub fn observe(&mut self, query: &Query, is_enough: impl FnMut(&[Snapshot]) -> bool) -> Observation {
        self.observe_beyond(query, 0, is_enough)
    }

    /// The same, and faster, where no `fewest` answers are enough.
    pub fn observe_beyond(
        &mut self,
        query: &Query,
        fewest: usize,
        is_enough: impl FnMut(&[Snapshot]) -> bool,
    ) -> Observation {
        self.begin(query);
        self.watch(fewest, is_enough)
    }

    /// Runs a query unseen, for at most so many `answers` and `steps`. It leaves no trace, and the last
    /// query stays the one that `rerun` runs.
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
        let kept = if is_same { self.limits_kept.clone() } else { Vec::new() };
        let notes = (std::mem::replace(&mut self.limits_kept, kept), std::mem::take(&mut self.losses_met));
        self.rerun(Rerun::plain(steps));
        let observation = self.watch(answers.saturating_sub(1), |seen| seen.len() >= answers);
        (self.query, (self.limits_kept, self.losses_met)) = (last, notes);
        observation
    }

    /// Lets `observe` run queries aside on a variant. Only what differs is loaded, and then put back.
    pub fn with_variant<T>(&mut self, variant: &Variant, observe: impl FnOnce(&mut Engine) -> T) -> T {
        self.finish();
        let own = self.program.clone();
        self.switch_to(variant.program().clone(), variant);
        let observation = observe(self);
        self.switch_to(own, variant);
        observation
    }

    fn watch(&mut self, fewest: usize, mut is_enough: impl FnMut(&[Snapshot]) -> bool) -> Observation {
        let mut answers = Vec::new();
        let ending = loop {
            match self.next() {
                Outcome::Answer { answer, .. } => answers.push(answer),
                Outcome::End(ending) => break ending,
            }
            if is_enough(&answers) {
                break self.stop();
            } else if answers.len() == 1 && fewest > 1 {
                self.reply(&Term::app("unasked", [Term::Int((fewest - 1).min(1 << 50) as i64)]));
            }
        };
        self.observation(answers, ending)
    }

    /// The account of the run that has just ended so, after these answers.
    pub fn observation(&self, answers: Vec<Snapshot>, ending: Ending) -> Observation {
        let after = self.state_after_rerun();
        Observation {
            answers,
            printed: self.host.printed().to_owned(),
            printed_by: self.marks.iter().map(|&(length, _)| length).collect(),
            is_open: self.marks.last().is_some_and(|&(_, is_last)| !is_last),
            effect: (after.canonical() != self.state_before().canonical()).then(|| after.clone()),
            before: self.state_before().clone(),
            interference: self.host.interference().or(self.loading_interference.as_ref()).cloned(),
            steps: self.steps_of_last_run,
            ending,
            met_a_loss: !self.losses_met.is_empty(),
        }
    }
}
