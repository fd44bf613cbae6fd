//! From a query to what is amiss with it. This is the one run that the user sees.

use super::log::{Said, SessionLog};
use super::other_symptoms;
use super::report::Conclusion;
use super::symptom::{Complaint, Symptom, SymptomKind, Waiting, steps_to_allow};
use super::waiting::SecondRun;
use crate::oracle::{Answer, AnsweredBy, Reference};
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Ending, Engine, Observation, Query, RunOutcome, Snapshot};
use crate::wording::{Notation, counted, errors};
use std::collections::VecDeque;

/// A query that is said to be slow is waited for so long, or for four times the reference's steps.
const STEPS_FOR_A_SLOW_RUN: Cap<u64> = Cap::new(2_000_000, 10_000);

#[derive(Clone)]
pub enum Candidate {
    /// This is to be judged, and is the symptom if it is rejected.
    Open(Symptom),
    /// This is what the user complains of.
    Stated(Symptom),
}

#[derive(Default)]
pub struct Outcomes {
    complaint: Complaint,
    answers: Vec<Snapshot>,
    queue: VecDeque<Candidate>,
    second_run: SecondRun,
    /// Set once the run has ended.
    observation: Option<Observation>,
    /// The run was over before the session began.
    is_past: bool,
    /// What the reference did with the query.
    expected: Option<Observation>,
    /// How many bytes of the output have been asked about.
    shown: usize,
    /// How many candidates have been taken off the queue.
    pub passed: usize,
}

impl Complaint {
    pub(super) fn symptom(&self) -> Option<SymptomKind> {
        self.kind.or(self.answer.map(|_| SymptomKind::Wrong))
    }
}

impl Outcomes {
    /// Starts the query, which the reference has met.
    pub fn begin(
        engine: &mut Engine,
        query: &Query,
        complaint: Complaint,
        reference: Option<&Reference>,
    ) -> Outcomes {
        let (given, kind) = (engine.limits.steps, complaint.symptom());
        let effort = reference.and_then(Reference::effort);
        engine.limits.steps = given.min(match kind {
            _ if complaint.exact_steps => given,
            None | Some(SymptomKind::Loop) => steps_to_allow(engine, query, kind, effort),
            Some(SymptomKind::Slow) => STEPS_FOR_A_SLOW_RUN.get().max(effort.unwrap_or(0).saturating_mul(4)),
            _ => given,
        });
        engine.begin(query);
        engine.limits.steps = given;
        Outcomes {
            complaint,
            expected: reference.and_then(Reference::observation).cloned(),
            ..Outcomes::default()
        }
    }

    /// For a query that has been run. One symptom is taken as stated, and several are asked about.
    pub fn past(engine: &Engine, symptoms: &[Symptom]) -> Outcomes {
        let mut outcomes = Outcomes { is_past: true, ..Outcomes::default() };
        let candidate = if symptoms.len() == 1 { Candidate::Stated } else { Candidate::Open };
        symptoms.iter().for_each(|symptom| outcomes.offer(engine, candidate(symptom.clone())));
        outcomes
    }

    /// Drops what is left to ask, if all that was only noticed. Says whether it did.
    pub fn drop_noticed(&mut self) -> bool {
        let is_noticed =
            |one: &Candidate| matches!(one, Candidate::Open(symptom) if symptom.kind.is_behaviour());
        let may_drop =
            self.observation.is_some() && self.expected.is_none() && self.queue.iter().all(is_noticed);
        if may_drop {
            self.queue.clear();
        }
        may_drop
    }

    /// Goals that an answer leaves waiting come before the answer itself.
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
        let (kind, wanted) = (self.complaint.symptom(), self.complaint.answer.unwrap_or(1));
        while self.queue.is_empty() && self.observation.is_none() && !self.is_past {
            let is_full = kind != Some(SymptomKind::Wrong) && self.answers.len() >= engine.limits.answers;
            match if is_full { RunOutcome::End(Ending::Stopped) } else { engine.next() } {
                RunOutcome::Answer { answer, .. } => {
                    let symptom = Symptom::wrong(engine, self.answers.len(), answer.clone());
                    self.answers.push(answer.clone());
                    if kind.is_none() && self.answers.len() == 1 {
                        self.offer_first_output(engine);
                    }
                    match (kind, symptom) {
                        (Some(SymptomKind::Choicepoint), _)
                            if Some(self.answers.len()) == self.complaint.answer =>
                        {
                            self.queue.extend(
                                Symptom::choice_point(engine, wanted - 1, answer).map(Candidate::Stated),
                            );
                        }
                        (None, Some(symptom)) => self.offer(engine, Candidate::Open(symptom)),
                        (Some(SymptomKind::Wrong), Some(symptom)) if self.answers.len() == wanted => {
                            self.offer(engine, Candidate::Stated(symptom));
                        }
                        _ => {}
                    }
                }
                RunOutcome::End(ending) => {
                    engine.finish();
                    let seen = engine.observation(std::mem::take(&mut self.answers), ending);
                    self.queue.push_back(self.last(engine, &seen)?);
                    if kind.is_none() && !self.complaint.answers_only {
                        let mut noticed = other_symptoms::questions(engine, &seen, self.expected.as_ref());
                        noticed.retain(|one| {
                            one.kind != SymptomKind::Output
                                || self.shown == 0
                                || seen.printed.len() > self.shown
                        });
                        self.queue.extend(noticed.into_iter().map(Candidate::Open));
                    }
                    if let (None, Ending::Limit(limit)) = (kind, &seen.ending) {
                        let flag = limit.flag();
                        remark(format!(
                            "The query had not ended after {limit}, and was stopped ({flag} sets that limit)."
                        ));
                    }
                    self.observation = Some(seen);
                }
            }
        }
        Ok(self.queue.front().cloned())
    }

    fn offer_first_output(&mut self, engine: &Engine) {
        if self.complaint.output_first && self.expected.is_none() && !engine.io().printed().is_empty() {
            let seen = engine.observation(self.answers.clone(), Ending::Stopped);
            self.shown = seen.printed.len();
            self.queue.extend(Symptom::printing(engine, &seen).map(Candidate::Open));
        }
    }

    /// The way that the query ended, or worked.
    fn last(&self, engine: &Engine, seen: &Observation) -> Result<Candidate, String> {
        let (kind, count) = (self.complaint.symptom(), counted(seen.answers.len(), "answer"));
        let happened = match errors::ending(&seen.ending, engine.program()) {
            Some(abnormal_ending) => format!("after {count}: {abnormal_ending}"),
            None if seen.ending == Ending::Stopped => {
                format!("it has {count} or more; --max-answers raises that limit")
            }
            None if seen.answers.is_empty() => "it fails".into(),
            None => format!("it ends after {count}"),
        };
        let manner = match kind {
            Some(SymptomKind::Output) => Symptom::printing(engine, seen),
            Some(SymptomKind::Duplicate) => Symptom::repeating(engine, seen, self.expected.as_ref()),
            Some(SymptomKind::Choicepoint) if self.complaint.answer.is_none() => {
                // If the last answer leaves none, the complaint is that the first is not the last.
                let index = if seen.is_open { seen.answers.len().saturating_sub(1) } else { 0 };
                seen.answers
                    .get(index)
                    .and_then(|answer| Symptom::choice_point(engine, index, answer.clone()))
            }
            Some(SymptomKind::Slow) => Symptom::slow(engine, seen),
            _ => None,
        };
        if let Some(symptom) = manner {
            return Ok(Candidate::Stated(symptom));
        }
        let symptom = Symptom::ending(engine, seen.answers.clone(), &seen.ending)
            .filter(|_| seen.ending != Ending::Interrupted || kind != Some(SymptomKind::Wrong))
            .ok_or_else(|| format!("the query could not be run to its end; {happened}"))?;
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
        Err(format!("the query {expected}; {happened}. Try --symptom {}", symptom.kind.name()))
    }

    /// What it comes to that no outcome was rejected. There is no bug only if each had a yes.
    pub fn conclusion(
        &self,
        log: &SessionLog,
        notation: Notation,
        reference: Option<&Reference>,
    ) -> Conclusion {
        let (mut last, runs) = (None, self.observation.as_ref().zip(self.expected.as_ref()));
        let is_behaviour = |label: &Label| matches!(label.claim, Claim::Behaviour(_));
        for entry in log.outcomes() {
            match &entry.said {
                Said::Answer { question, word, .. }
                    if is_behaviour(&question.label) && word.answer == Answer::Yes => {}
                Said::Unjudged(question) if is_behaviour(&question.label) && !self.is_past => {
                    let texts = runs.map(|(seen, expected)| (&seen.printed, &expected.printed));
                    if let Some(how) =
                        texts.and_then(|(own, theirs)| other_symptoms::difference(own, theirs, notation))
                    {
                        return Conclusion::open(format!("its answers are right, but {how}"));
                    }
                }
                Said::Answer { question, word, .. } if word.answer != Answer::Yes => {
                    return dismissal(&question.label, word.answer, word.author, reference);
                }
                Said::Answer { question, word, .. } => last = Some((&question.label, word.author)),
                Said::Plain => last = None,
                Said::Unjudged(question) if matches!(question.label.claim, Claim::Proved(_)) => {
                    let answer = notation.narrow().subject(&question.label);
                    return Conclusion::open(format!("nobody could judge the answer {answer}"));
                }
                _ => return Conclusion::open("nobody could judge the query's outcome"),
            }
        }
        let interference = self.observation.as_ref().and_then(|seen| seen.interference.as_ref());
        match last {
            _ if let Some(met) = interference.filter(|_| self.expected.is_some()) => {
                Conclusion::open(format!("this run did as it should, but it {met}, so another may not"))
            }
            Some((label, by)) if matches!(label.claim, Claim::Raises(_) | Claim::Endless) => {
                dismissal(label, Answer::Yes, by, reference)
            }
            _ if self.is_past => Conclusion::NoBug("All that the query has shown is as it should be.".into()),
            _ => {
                let runs = runs.filter(|(seen, expected)| seen.is_complete() && expected.is_complete());
                let remarks =
                    runs.map(|(seen, expected)| other_symptoms::remarks(seen, expected)).unwrap_or_default();
                let finding = "The query gives the answers that it should, and no other.".to_owned();
                Conclusion::NoBug([vec![finding], remarks].concat().join(" "))
            }
        }
    }
}

/// Why there is nothing to diagnose, when an oracle does not reject an outcome.
pub fn dismissal(label: &Label, answer: Answer, by: AnsweredBy, reference: Option<&Reference>) -> Conclusion {
    let who =
        if by == AnsweredBy::Person { "you say".to_string() } else { format!("the {} says", by.name()) };
    let abnormal_ending =
        reference.filter(|_| by == AnsweredBy::Reference).and_then(Reference::abnormal_ending);
    let finding = match (&label.claim, answer, abnormal_ending) {
        (_, Answer::Inadmissible, Some(abnormal_ending)) => {
            return Conclusion::open(format!(
                "the reference cannot judge the query, since its own run did not finish: {abnormal_ending}"
            ));
        }
        (_, Answer::Inadmissible, _) if by == AnsweredBy::Reference => {
            return Conclusion::open(
                "the reference cannot judge the query, since it has more answers than were looked at. --max-answers raises that limit",
            );
        }
        (_, Answer::Inadmissible, _) => {
            return Conclusion::open(format!(
                "{who} that the query itself is inadmissible, so nothing that it does is right or wrong"
            ));
        }
        (Claim::Endless, ..) if by != AnsweredBy::Person => {
            return Conclusion::open(format!(
                "the query did not end within the limits, and {who} that it need not. --max-steps and --max-answers give it longer"
            ));
        }
        (Claim::Proved(_), ..) => "this answer is true",
        (Claim::Raises(_), ..) => "this error is as it should be",
        (Claim::Endless, ..) => "the query need not end",
        (Claim::Behaviour(Behaviour::Prints(_)), ..) => "it prints what it should",
        (Claim::Behaviour(Behaviour::Repeats { .. }), ..) => "the answer may come so often",
        (Claim::Behaviour(Behaviour::LeavesChoice(_)), ..) => "it may have more to try",
        (Claim::Behaviour(Behaviour::Takes { .. }), ..) => "it may take so long",
        _ => "these are all the answers",
    };
    let sentence = format!("{who} that {finding}.");
    Conclusion::NoBug(sentence[..1].to_uppercase() + &sentence[1..])
}
