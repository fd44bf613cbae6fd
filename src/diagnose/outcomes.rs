//! From a query to its symptom. This is the one run that the user sees.

use super::log::{LogEvent, SessionLog};
use super::other_symptoms;
use super::report::Conclusion;
use super::symptom::{Complaint, Symptom, SymptomKind, Waiting, steps_to_allow};
use super::waiting::SecondRun;
use crate::oracle::{Answer, AnsweredBy, Reference, SourcedAnswer};
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Engine, Observation, Query, RunOutcome, Snapshot};
use crate::wording::{Notation, counted, errors};
use std::collections::VecDeque;

/// A query that is said to be slow gets this many steps, or four times the reference's if that is more.
const SLOW_RUN_STEPS: Cap<u64> = Cap::with_test_value(2_000_000, 10_000);

#[derive(Clone)]
pub enum Candidate {
    /// This is to be judged, and is the symptom if it is rejected.
    Open(Symptom),
    /// This is what the user complains of.
    Stated(Symptom),
}

/// Runs the query, and queues its answers and its ending as candidates for the symptom.
#[derive(Default)]
pub struct Outcomes {
    complaint: Complaint,
    answers: Vec<Snapshot>,
    queue: VecDeque<Candidate>,
    second_run: SecondRun,
    /// None until the run has ended.
    observation: Option<Observation>,
    ran_before_session: bool,
    /// The reference's run of the query.
    expected: Option<Observation>,
    /// How many bytes of the output have been asked about.
    asked_bytes: usize,
    /// How many candidates have been taken off the queue.
    pub passed: usize,
    pub has_halted: bool,
}

impl Complaint {
    pub(super) fn symptom(&self) -> Option<SymptomKind> {
        self.kind.or(self.answer.map(|_| SymptomKind::Wrong))
    }
}

impl Outcomes {
    /// Starts the query, which the reference has already run.
    pub fn begin(
        engine: &mut Engine,
        query: &Query,
        complaint: Complaint,
        reference: Option<&Reference>,
    ) -> Outcomes {
        let (user_limit, kind) = (engine.limits.steps, complaint.symptom());
        let reference_steps = reference.and_then(Reference::query_steps);
        engine.limits.steps = user_limit.min(match kind {
            _ if complaint.exact_steps => user_limit,
            None | Some(SymptomKind::Loop) => steps_to_allow(engine, query, kind, reference_steps),
            Some(SymptomKind::Slow) => {
                SLOW_RUN_STEPS.get().max(reference_steps.unwrap_or(0).saturating_mul(4))
            }
            _ => user_limit,
        });
        engine.begin(query);
        engine.limits.steps = user_limit;
        let expected = reference.and_then(Reference::observation).cloned();
        Outcomes { complaint, expected, ..Outcomes::default() }
    }

    /// For a query that has been run. One symptom is taken as stated, and several are asked about.
    pub fn past(engine: &Engine, symptoms: &[Symptom]) -> Outcomes {
        let mut outcomes = Outcomes { ran_before_session: true, ..Outcomes::default() };
        let candidate = if symptoms.len() == 1 { Candidate::Stated } else { Candidate::Open };
        symptoms.iter().for_each(|symptom| outcomes.offer(engine, candidate(symptom.clone())));
        outcomes
    }

    /// Drops the remaining questions if all are about behaviour that nobody complained of. True if it did.
    pub fn drop_optional(&mut self) -> bool {
        let is_optional =
            |one: &Candidate| matches!(one, Candidate::Open(symptom) if symptom.kind.is_behaviour());
        let may_drop =
            self.observation.is_some() && self.expected.is_none() && self.queue.iter().all(is_optional);
        if may_drop {
            self.queue.clear();
        }
        may_drop
    }

    /// Queues a candidate. If its answer leaves goals waiting, a question about those goals goes first.
    fn offer(&mut self, engine: &Engine, candidate: Candidate) {
        let (Candidate::Open(symptom) | Candidate::Stated(symptom)) = &candidate;
        if let Claim::Proved(answer) = &symptom.label.claim
            && let Some(answer) = self.second_run.waiting(engine, symptom.answer, answer)
        {
            let waiting = Some(Waiting { answer, by_reference: false });
            self.queue.push_back(Candidate::Open(Symptom { waiting, ..symptom.clone() }));
        }
        self.queue.push_back(candidate);
    }

    pub fn pass(&mut self) {
        self.passed += usize::from(self.queue.pop_front().is_some());
    }

    /// The next outcome, or none once all have been passed. An error says why there is nothing to diagnose.
    pub fn front(
        &mut self,
        engine: &mut Engine,
        mut remark: impl FnMut(String),
    ) -> Result<Option<Candidate>, String> {
        let kind = self.complaint.symptom();
        while self.queue.is_empty() && self.observation.is_none() && !self.ran_before_session {
            let is_full = kind != Some(SymptomKind::Wrong) && self.answers.len() >= engine.limits.answers;
            match if is_full { RunOutcome::End(Ending::Stopped) } else { engine.next() } {
                RunOutcome::Answer { answer, .. } => self.offer_answer(engine, answer),
                RunOutcome::End(ending) => {
                    self.offer_ending(engine, ending.clone())?;
                    if let (None, Ending::Limit(limit)) = (kind, ending) {
                        let flag = limit.flag();
                        remark(format!(
                            "The query had not ended after {limit}, and was stopped ({flag} sets that limit)."
                        ));
                    }
                }
            }
        }
        Ok(self.queue.front().cloned())
    }

    fn offer_answer(&mut self, engine: &Engine, answer: Snapshot) {
        let (kind, index) = (self.complaint.symptom(), self.answers.len());
        self.answers.push(answer.clone());
        if kind.is_none() && index == 0 {
            self.offer_first_output(engine);
        }
        match (kind, Symptom::of_wrong_answer(engine, index, answer.clone())) {
            (Some(SymptomKind::Choicepoint), _) if self.complaint.answer == Some(index + 1) => {
                self.queue.extend(Symptom::of_choice_point(engine, index, answer).map(Candidate::Stated));
            }
            (None, Some(symptom)) => self.offer(engine, Candidate::Open(symptom)),
            (Some(SymptomKind::Wrong), Some(symptom)) if self.complaint.answer.unwrap_or(1) == index + 1 => {
                self.offer(engine, Candidate::Stated(symptom));
            }
            _ => {}
        }
    }

    fn offer_ending(&mut self, engine: &mut Engine, ending: Ending) -> Result<(), String> {
        engine.finish();
        self.has_halted = matches!(ending, Ending::Halted(_));
        let run = engine.observation(std::mem::take(&mut self.answers), ending);
        self.queue.push_back(self.last(engine, &run)?);
        if self.complaint.symptom().is_none() && !self.complaint.answers_only {
            let has_new_output = self.asked_bytes == 0 || run.printed.len() > self.asked_bytes;
            let mut symptoms = other_symptoms::questions(engine, &run, self.expected.as_ref());
            symptoms.retain(|symptom| symptom.kind != SymptomKind::Output || has_new_output);
            self.queue.extend(symptoms.into_iter().map(Candidate::Open));
        }
        self.observation = Some(run);
        Ok(())
    }

    fn offer_first_output(&mut self, engine: &Engine) {
        if self.complaint.output_first && self.expected.is_none() && !engine.io().printed().is_empty() {
            let run = engine.observation(self.answers.clone(), Ending::Stopped);
            self.asked_bytes = run.printed.len();
            self.queue.extend(Symptom::of_output(engine, &run).map(Candidate::Open));
        }
    }

    /// The candidate for how the query ended, or for how it behaved.
    fn last(&self, engine: &Engine, run: &Observation) -> Result<Candidate, String> {
        let (kind, count) = (self.complaint.symptom(), counted(run.answers.len(), "answer"));
        let ending_text = match errors::ending(&run.ending, engine.program()) {
            Some(problem) => format!("after {count}: {problem}"),
            None if run.ending == Ending::Stopped => {
                format!("it has {count} or more; --max-answers raises that limit")
            }
            None if run.answers.is_empty() => "it fails".into(),
            None => format!("it ends after {count}"),
        };
        let behaviour = match kind {
            Some(SymptomKind::Output) => Symptom::of_output(engine, run),
            Some(SymptomKind::Duplicate) => Symptom::of_duplicate(engine, run, self.expected.as_ref()),
            Some(SymptomKind::Choicepoint) if self.complaint.answer.is_none() => {
                // If the last answer leaves none, the complaint is that the first is not the last.
                let index = if run.has_choice_point { run.answers.len().saturating_sub(1) } else { 0 };
                let answer = run.answers.get(index).cloned();
                answer.and_then(|answer| Symptom::of_choice_point(engine, index, answer))
            }
            Some(SymptomKind::Slow) => Symptom::of_slow_run(engine, run),
            _ => None,
        };
        if let Some(symptom) = behaviour {
            return Ok(Candidate::Stated(symptom));
        }
        let symptom = Symptom::of_ending(engine, run.answers.clone(), &run.ending)
            .filter(|_| run.ending != Ending::Interrupted || kind != Some(SymptomKind::Wrong))
            .ok_or_else(|| format!("the query could not be run to its end; {ending_text}"))?;
        let expected = match kind {
            None => return Ok(Candidate::Open(symptom)),
            Some(kind) if kind == symptom.kind => return Ok(Candidate::Stated(symptom)),
            Some(SymptomKind::Wrong | SymptomKind::Choicepoint) => {
                format!("has no answer number {}", self.complaint.answer.unwrap_or(1))
            }
            Some(SymptomKind::Missing | SymptomKind::Output | SymptomKind::Slow) => {
                "did not run to its end".into()
            }
            Some(SymptomKind::Duplicate) => "gives no answer twice".into(),
            Some(SymptomKind::Exception) => "raised no error".into(),
            Some(SymptomKind::Loop) => "does not loop".into(),
        };
        Err(format!("the query {expected}; {ending_text}. Try --symptom {}", symptom.kind.name()))
    }

    /// The conclusion when no outcome was rejected. There is no bug only if each had a yes.
    pub fn conclusion(
        &self,
        log: &SessionLog,
        notation: Notation,
        reference: Option<&Reference>,
    ) -> Conclusion {
        let (mut last, runs) = (None, self.observation.as_ref().zip(self.expected.as_ref()));
        let is_behaviour = |label: &Label| matches!(label.claim, Claim::Behaviour(_));
        for entry in log.outcomes() {
            match &entry.event {
                LogEvent::Answer { question, sourced, .. }
                    if is_behaviour(&question.label) && sourced.answer == Answer::Yes => {}
                LogEvent::Unjudged(question) if is_behaviour(&question.label) && !self.ran_before_session => {
                    if let Some((run, expected)) = runs
                        && let Some(how) =
                            other_symptoms::difference(&run.printed, &expected.printed, notation)
                    {
                        return Conclusion::inconclusive(format!("its answers are right, but {how}"));
                    }
                }
                LogEvent::Answer { question, sourced, .. } if sourced.answer != Answer::Yes => {
                    return without_symptom(&question.label, *sourced, reference);
                }
                LogEvent::Answer { question, sourced, .. } => last = Some((&question.label, *sourced)),
                LogEvent::Trivial => last = None,
                LogEvent::Unjudged(question) if matches!(question.label.claim, Claim::Proved(_)) => {
                    let answer = notation.narrow().subject(&question.label);
                    return Conclusion::inconclusive(format!("nobody could judge the answer {answer}"));
                }
                _ => return Conclusion::inconclusive("nobody could judge the query's outcome"),
            }
        }
        let interference = self.observation.as_ref().and_then(|run| run.interference.as_ref());
        match last {
            _ if let Some(interfering) = interference.filter(|_| self.expected.is_some()) => {
                let reason = format!("this run did as it should, but it {interfering}, so another may not");
                Conclusion::inconclusive(reason)
            }
            Some((label, sourced)) if matches!(label.claim, Claim::Raises(_) | Claim::Endless) => {
                without_symptom(label, sourced, reference)
            }
            _ if self.ran_before_session => {
                Conclusion::NoBug("All that the query has shown is as it should be.".into())
            }
            _ => {
                let runs = runs.filter(|(run, expected)| run.is_complete() && expected.is_complete());
                let remarks =
                    runs.map(|(run, expected)| other_symptoms::remarks(run, expected)).unwrap_or_default();
                let finding = "The query gives the answers that it should, and no other.".to_owned();
                Conclusion::NoBug([vec![finding], remarks].concat().join(" "))
            }
        }
    }
}

/// Why there is nothing to diagnose, when an oracle does not reject an outcome.
pub fn without_symptom(label: &Label, sourced: SourcedAnswer, reference: Option<&Reference>) -> Conclusion {
    let SourcedAnswer { answer, author, .. } = sourced;
    let name = author.name();
    let who = if author == AnsweredBy::Person { "you say".into() } else { format!("the {name} says") };
    let problem = reference.filter(|_| author == AnsweredBy::Reference).and_then(Reference::abnormal_ending);
    if answer == Answer::Inadmissible {
        return Conclusion::inconclusive(match problem {
   Some(problem) => format!("the reference cannot judge the query, since its own run did not finish: {problem}"),
   None if author == AnsweredBy::Reference => "the reference cannot judge the query, since it has more answers than were looked at. --max-answers raises that limit".into(),
   None => format!("{who} that the query itself is inadmissible, so nothing that it does is right or wrong"),
 });
    }
    let finding = match &label.claim {
        Claim::Endless if author != AnsweredBy::Person => {
            let why = match author {
                AnsweredBy::Reference => "nor did the reference's".into(),
                _ => format!("{who} that it need not"),
            };
            return Conclusion::inconclusive(format!(
                "the query did not end within the limits, and {why}. --max-steps and --max-answers give it longer"
            ));
        }
        Claim::Proved(_) => "this answer is true",
        Claim::Raises(_) => "this error is as it should be",
        Claim::Endless => "the query need not end",
        Claim::Behaviour(Behaviour::Prints(_)) => "it prints what it should",
        Claim::Behaviour(Behaviour::Repeats { .. }) => "the answer may come so often",
        Claim::Behaviour(Behaviour::LeavesChoice(_)) => "it may have more to try",
        Claim::Behaviour(Behaviour::Takes { .. }) => "it may take so long",
        _ => "these are all the answers",
    };
    let sentence = format!("{who} that {finding}.");
    Conclusion::NoBug(sentence[..1].to_uppercase() + &sentence[1..])
}
