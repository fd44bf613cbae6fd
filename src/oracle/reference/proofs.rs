//! Whether the reference has an answer that the program gave, among however many of its own.

use super::text_comparison::namesake;
use super::{Reference, ReferenceCall, unless_abnormal, verdict};
use crate::oracle::Answer;
use crate::oracle::coverage::Cover;
use crate::oracle::facts::lacks;
use crate::record::Label;
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Observation, Snapshot};
use crate::syntax::Term;

/// How many of its answers are looked through for one that the program gave.
const MAX_SEARCHED_ANSWERS: Cap<usize> = Cap::with_test_value(100_000, 0);
/// Each further run asks for this many times the answers.
const ANSWER_GROWTH_FACTOR: usize = 10;

fn covers(found: &Snapshot, answer: &Snapshot) -> bool {
    Cover::new(std::slice::from_ref(found)).plainly_covers(answer)
}

impl Reference {
    pub(super) fn judge_proof(&mut self, call: ReferenceCall, answer: &Snapshot) -> Option<Answer> {
        let few = self.engine.limits.answers;
        let mut seen = self.run(call, |found, count| covers(found, answer) || count > few)?;
        if seen.ending == Ending::Stopped && !seen.answers.last().is_some_and(|found| covers(found, answer)) {
            if self.may_try_alone(call, answer) {
                let alone = Label { call: answer.clone(), ..call.label.clone() };
                match self.run(ReferenceCall { label: &alone, ..call }, |_, _| true)?.ending {
                    Ending::Stopped => return Some(verdict(self.has_same_effect(call))),
                    Ending::Exhausted => return Some(Answer::No),
                    _ => {}
                }
            }
            seen = self.search_more_answers(seen, call, answer)?;
        }
        if seen.answers.iter().chain([answer]).any(|goal| goal.is_abridged) {
            let tops: Vec<Snapshot> =
                seen.answers.iter().map(|found| Snapshot::of(with_holes(found))).collect();
            return (seen.ending == Ending::Exhausted && lacks(&tops, &with_holes(answer)))
                .then_some(Answer::No);
        }
        if seen.answers.last().is_some_and(|found| covers(found, answer)) {
            return Some(verdict(self.has_same_effect(call)));
        }
        match Cover::new(&seen.answers).covers(answer, &mut self.engine)? {
            true => Some(Answer::Yes),
            false => unless_abnormal(&seen.ending, Answer::No),
        }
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

    /// A longer run than `seen`, which stops at `answer` if it has it. Answers come far faster in batches, so
    /// the answer is first found in a batch, and the call is then run up to it to get the database at that
    /// point.
    fn search_more_answers(
        &mut self,
        mut seen: Observation,
        call: ReferenceCall,
        answer: &Snapshot,
    ) -> Option<Observation> {
        while seen.ending == Ending::Stopped && seen.answers.len() <= MAX_SEARCHED_ANSWERS.get() {
            let most = (seen.answers.len() * ANSWER_GROWTH_FACTOR).min(MAX_SEARCHED_ANSWERS.get());
            seen = self.run_beyond(call, most, |_, count| count > most)?;
            if let Some(before) = seen.answers.iter().position(|found| covers(found, answer)) {
                return self.run_beyond(call, before, |_, count| count > before);
            }
        }
        Some(seen)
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
