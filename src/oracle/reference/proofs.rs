//! Whether the reference has an answer that the program gave, among however many of its own.

use super::claims::verdict;
use super::text_comparison::namesake;
use super::{LastRun, Reference, ReferenceCall};
use crate::oracle::Answer;
use crate::oracle::coverage::Cover;
use crate::oracle::facts::{is_plain, lacks};
use crate::record::Label;
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Observation, Snapshot};
use crate::syntax::Term;
use std::collections::HashSet;

/// How many of its answers are looked through for one that the program gave.
const MAX_SEARCHED_ANSWERS: Cap<usize> = Cap::with_test_value(100_000, 0);
/// Each further run asks for this many times the answers.
const ANSWER_GROWTH_FACTOR: usize = 10;

/// From this many questions about the answers of one call on, they are listed in one run.
const MIN_QUESTIONS_TO_LIST: Cap<usize> = Cap::with_test_value(3, 1);

/// The first answers that the reference gives to a call which neither reads nor changes any state.
#[derive(Default)]
pub(super) struct ListedAnswers {
    questions: usize,
    keys: HashSet<String>,
    /// How many answers the last run was asked for. None once more are not to be had.
    requested: Option<usize>,
}

fn covers(theirs: &Snapshot, answer: &Snapshot) -> bool {
    Cover::new(std::slice::from_ref(theirs)).plainly_covers(answer)
}

impl Reference {
    pub(super) fn judge_proof(&mut self, call: ReferenceCall, answer: &Snapshot) -> Option<Answer> {
        if self.is_listed(call, answer) {
            return Some(Answer::Yes);
        }
        let few = self.engine.limits.answers;
        let mut run = self.run(call, |theirs, count| covers(theirs, answer) || count > few)?;
        if run.ending == Ending::Stopped && !run.answers.last().is_some_and(|theirs| covers(theirs, answer)) {
            if self.may_try_alone(call, answer) {
                let alone = Label { call: answer.clone(), ..call.label.clone() };
                match self.run(ReferenceCall { label: &alone, ..call }, |_, _| true)?.ending {
                    Ending::Stopped => return Some(verdict(self.has_same_effect(call))),
                    Ending::Exhausted => return Some(Answer::No),
                    _ => {}
                }
            }
            run = self.search_more_answers(run, call, answer)?;
        }
        if run.answers.iter().chain([answer]).any(|goal| goal.is_abridged) {
            let tops: Vec<Snapshot> =
                run.answers.iter().map(|theirs| Snapshot::of(with_holes(theirs))).collect();
            return (run.ending == Ending::Exhausted && lacks(&tops, &with_holes(answer)))
                .then_some(Answer::No);
        }
        if run.answers.last().is_some_and(|theirs| covers(theirs, answer)) {
            return Some(verdict(self.has_same_effect(call)));
        }
        match Cover::new(&run.answers).covers(answer, &mut self.engine)? {
            true => Some(Answer::Yes),
            false if self.throws_after_answers(&run, call.label) => Some(Answer::No),
            false => self.unless_abnormal(&run.ending, Answer::No),
        }
    }

    /// Whether `answer` is known to be one of the call's. To run the call for each would take quadratic time.
    fn is_listed(&mut self, call: ReferenceCall, answer: &Snapshot) -> bool {
        if !self.is_stateless(call.label) || call.label.call.goal.is_ground() || !is_plain(answer) {
            return false;
        }
        let (key, wanted) = ((call.module, call.label.call.key()), answer.key());
        let mut listed =
            self.listed.remove(&key).unwrap_or(ListedAnswers { requested: Some(0), ..Default::default() });
        listed.questions += 1;
        // A table has all its answers before it gives the first.
        let is_tabled = call.label.predicate.is_some_and(|id| call.program.predicates[id].table.is_some());
        let is_due =
            (is_tabled || listed.questions >= MIN_QUESTIONS_TO_LIST.get()) && !listed.keys.contains(&wanted);
        if let Some(before) = listed.requested.filter(|_| is_due) {
            let most = if is_tabled { usize::MAX } else { before.max(listed.questions) };
            let most = most.saturating_mul(ANSWER_GROWTH_FACTOR).min(MAX_SEARCHED_ANSWERS.get());
            let run = self.run_beyond(call, most, |_, count| count > most).filter(|run| run.effect.is_none());
            listed.requested =
                run.as_ref().filter(|run| run.ending == Ending::Stopped && most > before).map(|_| most);
            listed.keys.extend(run.iter().flat_map(|run| &run.answers).map(Snapshot::key));
            self.last_run = LastRun::default();
        }
        let is_listed = listed.keys.contains(&wanted);
        self.listed.insert(key, listed);
        is_listed
    }

    /// Whether calling the answer directly shows if it is among the call's answers.
    fn may_try_alone(&self, ReferenceCall { label, program, .. }: ReferenceCall, answer: &Snapshot) -> bool {
        let reference = self.program();
        let counterpart = label.predicate.and_then(|predicate| namesake(reference, program, predicate));
        answer.goal.is_ground()
            && !answer.has_omissions()
            && label.call.constraints.is_empty()
            && counterpart.is_some_and(|counterpart| reference.is_pure(counterpart))
    }

    /// Runs on up to `answer`, if it comes. It is looked for in batches first, since they are faster.
    fn search_more_answers(
        &mut self,
        mut run: Observation,
        call: ReferenceCall,
        answer: &Snapshot,
    ) -> Option<Observation> {
        while run.ending == Ending::Stopped && run.answers.len() <= MAX_SEARCHED_ANSWERS.get() {
            let most = (run.answers.len() * ANSWER_GROWTH_FACTOR).min(MAX_SEARCHED_ANSWERS.get());
            run = self.run_beyond(call, most, |_, count| count > most)?;
            if let Some(before) = run.answers.iter().position(|theirs| covers(theirs, answer)) {
                return self.run_beyond(call, before, |_, count| count > before);
            }
        }
        Some(run)
    }
}

/// The goal with a variable for each part that is left out.
fn with_holes(answer: &Snapshot) -> Term {
    let mut count = 0;
    answer.goal.rewrite(|part| {
        count += 1;
        (answer.is_abridged && part.as_atom() == Some("...")).then(|| Term::var(format!("Hole#{count}")))
    })
}
