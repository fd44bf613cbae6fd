//! One dialogue, as a value: a symptom and the log of what has been said about it.
//!
//! `next` gives a question or the conclusion, and `reply` takes an answer. A session never waits for a
//! person, prints or draws. It is given the engine and the oracles at each step, and between steps
//! nothing else may begin a query on that engine.

mod ahead;
mod asking;
mod undoing;

use super::dependencies::{Dependency, Examination};
use super::evidence::Evidence;
use super::log::{Said, SessionEntry, SessionLog, SessionPoint};
use super::outcomes::{Candidate, Outcomes, dismissal};
use super::phase::{PhaseView, Pruner};
use super::question::{Next, Question, Reply, SubtermPath};
use super::report::{Asked, Conclusion, Phase, Report};
use super::suspect_tree::SuspectTree;
use super::symptom::{Complaint, Symptom, SymptomKind};
use super::trust::Trust;
use super::verdict::{self, Decision};
use super::{conflict, failures, places, slow};
use crate::oracle::{Answer, AnsweredBy, Oracles, SourcedAnswer, question_key};
use crate::program::PredicateId;
use crate::record::{Label, Node, Recorded, Recorder, Recordings};
use crate::runtime::Interference;
use crate::runtime::engine::{Database, Engine, Query};
use crate::wording::{Notation, errors};
use std::collections::{HashSet, VecDeque};

pub struct Session {
    /// One of `prune::strategy::NAMES`.
    strategy: String,
    start: Start,
    stage: SessionState,
    log: SessionLog,
    /// The outcome that is amiss, and what has been recorded of it.
    symptom: Option<(Symptom, Recordings)>,
    /// For each phase that has been opened, what to open it again with.
    openings: Vec<Opening>,
    trust: Trust,
    unheeded: Unheeded,
    /// A part that was marked in the symptom, for the first phase to follow.
    mark: Option<SubtermPath>,
    /// The question that waits for a reply, with its nodes.
    waiting: Option<(Question, Vec<usize>)>,
    news: VecDeque<Next>,
    /// For each ground of the report, its entry in the log.
    grounds: Vec<usize>,
    pub report: Report,
}

#[derive(Clone)]
enum Start {
    Query(Query, Complaint, Option<Database>),
    /// The query has been run, and one of these is amiss with it.
    Past(Vec<Symptom>),
}

enum SessionState {
    Start,
    Outcomes(Box<Outcomes>),
    /// The symptom is known, and nothing has been recorded yet.
    Symptom,
    Pruning(Box<Pruner>),
    Examining(Examination),
    Concluded,
}

struct Opening {
    case: SuspectTree,
    /// The examination that goes on if this tree has no culprit but its root.
    lead_of: Option<Examination>,
}

/// What the reference is not to be heard on, since a verdict on its word did not pass review.
#[derive(Default)]
struct Unheeded {
    predicates: HashSet<PredicateId>,
    questions: HashSet<String>,
    cause: Option<String>,
}

impl Session {
    /// Will run `query`, find what is amiss with it, and diagnose that.
    pub fn of_query(query: Query, complaint: Complaint, strategy: &str) -> Session {
        Session::new(Start::Query(query, complaint, None), strategy)
    }

    /// Will diagnose an outcome of the engine's last query. Of several, it asks which is amiss.
    pub fn of_symptoms(symptoms: Vec<Symptom>, strategy: &str) -> Session {
        Session::new(Start::Past(symptoms), strategy)
    }

    /// With this part of the symptom marked as the wrong one.
    pub fn marked(self, mark: Option<SubtermPath>) -> Session {
        Session { mark, ..self }
    }

    fn new(start: Start, strategy: &str) -> Session {
        Session {
            strategy: strategy.into(),
            start,
            stage: SessionState::Start,
            log: SessionLog::default(),
            symptom: None,
            openings: Vec::new(),
            trust: Trust::default(),
            unheeded: Unheeded::default(),
            mark: None,
            waiting: None,
            news: VecDeque::new(),
            grounds: Vec::new(),
            report: Report::default(),
        }
    }

    /// Works until there is something for the front end.
    pub fn next(&mut self, engine: &mut Engine, oracles: &mut Oracles) -> Next {
        loop {
            self.take_remarks(oracles);
            match (self.news.pop_front(), &self.waiting, &self.stage) {
                (Some(news), ..) => return news,
                (None, Some((question, _)), _) => return Next::Ask(question.clone()),
                (None, None, SessionState::Concluded) => return Next::Concluded,
                (None, None, _) => self.step(engine, oracles),
            }
        }
    }

    /// Goes to the conclusion with no person at hand.
    pub fn run_unattended(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        self.run_until(engine, oracles, |_| false);
    }

    fn run_until(&mut self, engine: &mut Engine, oracles: &mut Oracles, is_there: fn(&SessionState) -> bool) {
        while !is_there(&self.stage) && !matches!(self.stage, SessionState::Concluded) {
            match self.waiting {
                Some(_) if engine.is_interrupted() => self.reply(Reply::Leave, engine, oracles),
                Some(_) => self.reply(Reply::Unknown, engine, oracles),
                None => self.step(engine, oracles),
            }
            self.news.clear();
        }
    }

    /// Goes as far as the symptom with no person at hand, and then gives a session for each strategy,
    /// all with the same recordings. None if there is nothing to diagnose, as the report then says.
    pub(super) fn branch(
        &mut self,
        engine: &mut Engine,
        oracles: &mut Oracles,
        strategies: &[String],
    ) -> Option<Vec<Session>> {
        self.run_until(engine, oracles, |stage| matches!(stage, SessionState::Symptom));
        let is_there = matches!(self.stage, SessionState::Symptom);
        strategies.iter().map(|strategy| self.with_strategy(strategy).filter(|_| is_there)).collect()
    }

    /// A session that starts from the same symptom, with the same recordings. None until there is one.
    pub fn with_strategy(&self, strategy: &str) -> Option<Session> {
        let outcomes = self.log.0.iter().take_while(|entry| matches!(entry.point, SessionPoint::Outcome));
        Some(Session {
            stage: SessionState::Symptom,
            log: SessionLog(outcomes.cloned().collect()),
            symptom: Some(self.symptom.clone()?),
            ..Session::new(self.start.clone(), strategy)
        })
    }

    /// Fetches the labels of this session's trees, once there is a symptom.
    pub fn recorder<'e>(&self, engine: &'e mut Engine) -> Option<Recorder<'e>> {
        Some(self.symptom.as_ref()?.1.on(engine))
    }

    /// The phase around the question that waits, unless that is about an outcome.
    pub fn phase_view<'a>(&'a self, engine: &'a mut Engine) -> Option<PhaseView<'a>> {
        let (SessionState::Pruning(pruner), Some((_, nodes))) = (&self.stage, &self.waiting) else {
            return None;
        };
        Some(pruner.phase_view(self.recorder(engine)?, *nodes.first()?))
    }

    /// The phase that is open, or else the last, and the nodes of it that are asked about.
    pub fn phase(&self, engine: &mut Engine) -> Option<(Phase, &[usize])> {
        let SessionState::Pruning(pruner) = &self.stage else {
            return Some((self.report.phases.last()?.clone(), &[]));
        };
        let nodes = self.waiting.as_ref().map_or(&[][..], |(_, nodes)| nodes);
        Some((pruner.close(&self.recorder(engine)?, &self.trust, false), nodes))
    }

    /// How many of the person's replies stand, and so can be taken back.
    pub fn reply_count(&self) -> usize {
        self.log.0.iter().filter(|entry| entry.is_reply).count()
    }

    /// The questions so far that have a number, in order.
    pub fn asked(&self) -> Vec<Asked> {
        self.log.questions()
    }

    /// Each call that has been judged, the query's outcomes included, with its answer.
    pub fn answers(&self) -> impl Iterator<Item = (&Label, SourcedAnswer)> {
        let answers = self
            .log
            .0
            .iter()
            .filter_map(SessionEntry::answer)
            .filter(|(question, _)| !question.is_about_waiting);
        // A no for several calls does not say which of them is wrong.
        let answers =
            answers.filter(|(question, word)| question.others.is_empty() || word.answer == Answer::Yes);
        answers.flat_map(|(question, word)| question.labels().map(move |label| (&**label, word)))
    }

    /// The outcome that is amiss, once that is known.
    pub fn symptom(&self) -> Option<&Label> {
        self.symptom.as_ref().map(|(symptom, _)| &symptom.label)
    }

    fn remark(&mut self, sentence: impl Into<String>) {
        self.news.push_back(Next::Remark(sentence.into()));
    }

    fn take_remarks(&mut self, oracles: &mut Oracles) {
        self.news.extend(oracles.memory.take_remarks().into_iter().map(Next::Remark));
    }

    fn step(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let result = match self.recorder(engine) {
            Some(mut recorder) => self.diagnose(&mut recorder, oracles),
            None => {
                self.find_symptom(engine, oracles);
                Ok(())
            }
        };
        self.conclude_unless(result, engine);
    }

    fn find_symptom(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let SessionState::Outcomes(outcomes) = &mut self.stage else { return self.begin(engine, oracles) };
        match outcomes.front(engine, |remark| self.news.push_back(Next::Remark(remark))) {
            // What ran is not the program that the user wrote, so nothing that it did is right or wrong.
            _ if let Some(refusal) = engine.io().interference().filter(|met| met.is_refusal()) => {
                let hint = if *refusal == Interference::Sandbox { ", which needs --allow-io" } else { "" };
                self.conclude(Conclusion::open(format!("the query {refusal}{hint}")), engine);
            }
            Ok(Some(Candidate::Open(symptom))) => self.put_outcome(symptom, engine, oracles),
            Ok(Some(Candidate::Stated(symptom))) => self.adopt(symptom, engine),
            Ok(None) => {
                let conclusion = outcomes.conclusion(
                    &self.log,
                    Notation::new(engine.program()),
                    oracles.reference.as_ref(),
                );
                self.conclude(conclusion, engine);
            }
            Err(reason) => self.conclude(Conclusion::open(reason), engine),
        }
    }

    fn begin(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let outcomes = match &mut self.start {
            Start::Query(query, complaint, before) => {
                let before = before.get_or_insert_with(|| engine.state().clone());
                engine.set_state(before.clone());
                self.report.symptom = complaint.symptom();
                oracles
                    .reference
                    .iter_mut()
                    .for_each(|reference| reference.run_query(&query.goal, before, engine.loaded()));
                Outcomes::begin(engine, query, *complaint, oracles.reference.as_ref())
            }
            Start::Past(symptoms) => {
                self.report.symptom = if let [only] = &symptoms[..] { Some(only.kind) } else { None };
                if let (Some(reference), Some(Symptom { label, .. })) =
                    (&mut oracles.reference, symptoms.first())
                {
                    reference.set_input(engine.io().input().0, true);
                    reference.run_query(&label.call.goal, &label.before, engine.loaded());
                }
                Outcomes::past(engine, symptoms)
            }
        };
        self.stage = SessionState::Outcomes(Box::new(outcomes));
    }

    fn adopt(&mut self, symptom: Symptom, engine: &mut Engine) {
        engine.finish();
        let recordings = Recordings::of(symptom.label.clone());
        (self.symptom, self.stage) = (Some((symptom, recordings)), SessionState::Symptom);
    }

    fn diagnose(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        match &mut self.stage {
            SessionState::Pruning(pruner) => match pruner.choose(recorder, &self.trust) {
                Some(nodes) => return self.put_nodes(nodes, recorder, oracles),
                None if pruner.has_culprit() => {
                    let phase = pruner.close(recorder, &self.trust, false);
                    let lead_of = self
                        .openings
                        .last()
                        .and_then(|last| last.lead_of.clone())
                        .filter(|_| phase.wrong == 0);
                    let examination =
                        lead_of.unwrap_or_else(|| Examination::new(pruner.case.clone(), phase.wrong));
                    self.report.phases.push(phase);
                    self.stage = SessionState::Examining(examination);
                }
                None if pruner.suspects_a_fold() => {
                    let finer = recorder.expand(&pruner.case.tree, pruner.wrong(), true)?;
                    self.move_to(SuspectTree::of(finer), recorder, oracles);
                }
                None => {
                    let reason =
                        format!("nobody could judge the calls that are left{}", self.why_unheeded(oracles));
                    return self.end_phases(Conclusion::open(reason), recorder, oracles);
                }
            },
            SessionState::Examining(examination) => {
                let (lead, examination) = (examination.next(recorder, &self.trust)?, examination.clone());
                match lead {
                    Some(Dependency::Reopened(case)) => {
                        self.open(Opening { case, lead_of: None }, recorder, oracles)
                    }
                    Some(Dependency::LeanedOn(case)) => {
                        self.open(Opening { case, lead_of: Some(examination) }, recorder, oracles)
                    }
                    None => return self.decide(&examination, recorder, oracles),
                }
            }
            _ => return self.open_first(recorder, oracles),
        }
        Ok(())
    }

    fn open_first(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        let Some((symptom, _)) = self.symptom.clone() else { return Ok(()) };
        self.report.symptom = Some(symptom.kind);
        let starves =
            symptom.waiting.as_ref().map_or(Ok(false), |own| own.may_be_starved(recorder, &symptom))?;
        match &symptom.waiting {
            Some(waiting) if !waiting.by_reference && !starves => {
                return self.end_phases(Conclusion::default(), recorder, oracles);
            }
            Some(waiting) if waiting.by_reference => {
                self.remark("The answer leaves goals waiting, and the reference's leaves none.")
            }
            _ => {}
        }
        oracles.reference.iter_mut().for_each(|reference| reference.copy_input_from(recorder.engine));
        let case = match symptom.kind {
            SymptomKind::Slow => None,
            _ => symptom.record(
                recorder,
                oracles.reference.as_ref().and_then(|own| own.missing_answer(&symptom.label)),
            )?,
        };
        let (program, root) = match &case {
            Some(SuspectTree { tree, .. })
                if symptom.kind == SymptomKind::Choicepoint && tree.nodes == [Node::Query] =>
            {
                return self.end_phases(verdict::without_choice(recorder), recorder, oracles);
            }
            Some(case) => (recorder.program(), recorder.label(&case.tree, 0)?),
            None if symptom.kind == SymptomKind::Slow => (recorder.program(), recorder.outcome().clone()),
            None => {
                self.run_again("the run ends after all, so it was long and not endless", recorder.engine);
                return Ok(());
            }
        };
        let rejection = self.log.outcomes().last().and_then(SessionEntry::answer);
        let word = match rejection
            .filter(|(question, word)| word.answer == Answer::No && (starves || !question.is_about_waiting))
        {
            Some((_, word)) => SourcedAnswer { by: AnsweredBy::Memory, ..word },
            // The person's word stands against earlier answers, but not against a program's.
            None => match oracles.consult_sources(&root, &program, true) {
                Some(SourcedAnswer { answer, by, .. }) if answer != Answer::No => {
                    return self.end_phases(
                        dismissal(&root, answer, by, oracles.reference.as_ref()),
                        recorder,
                        oracles,
                    );
                }
                _ => {
                    let (label, word) = (root.clone(), SourcedAnswer::new(Answer::No, AnsweredBy::Person));
                    let question = Question {
                        label,
                        others: Vec::new(),
                        number: None,
                        place: None,
                        is_about_waiting: false,
                    };
                    let said = Said::Answer { question, word, is_news: true };
                    self.log.0.push(SessionEntry { point: SessionPoint::Complaint, said, is_reply: false });
                    word
                }
            },
        };
        if oracles.memory.recall(&root, &program).is_none_or(|(known, _)| known.answer != Answer::No) {
            oracles.memory.note(&root, &program, word);
        }
        self.take_remarks(oracles);
        let Some(case) = case else {
            let conclusion = slow::diagnose(recorder, oracles.reference.as_ref())?;
            return self.end_phases(conclusion, recorder, oracles);
        };
        self.open(Opening { case, lead_of: None }, recorder, oracles);
        self.mark.take().map_or(Ok(()), |part| self.follow_mark(recorder, 0, Answer::No, &part, oracles))
    }

    fn open(&mut self, opening: Opening, recorder: &mut Recorder, oracles: &mut Oracles) {
        let tested = (self.strategy == "auto").then(|| oracles.tested(&recorder.program()));
        let mut pruner =
            Pruner::new(recorder, opening.case.clone(), &self.strategy, tested, opening.lead_of.is_some());
        pruner.apply_trust(recorder, &self.trust);
        self.openings.push(opening);
        self.stage = SessionState::Pruning(Box::new(pruner));
    }

    /// Leaves the phase as it stands, for one on another tree.
    fn move_to(&mut self, case: SuspectTree, recorder: &mut Recorder, oracles: &mut Oracles) {
        if let SessionState::Pruning(pruner) = &self.stage {
            self.report.phases.push(pruner.close(recorder, &self.trust, false));
        }
        self.open(Opening { case, lead_of: None }, recorder, oracles);
    }

    fn decide(
        &mut self,
        examined: &Examination,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        let behind = self.log.behind(&self.report.phases);
        match verdict::decide(
            recorder,
            examined,
            (&self.log, &behind),
            &self.trust,
            oracles.reference.as_mut(),
        )? {
            Decision::Concluded(conclusion) => return self.end_phases(conclusion, recorder, oracles),
            Decision::Doubts(predicates, labels) => {
                self.stop_heeding(&predicates, &labels, recorder, oracles)
            }
            Decision::Ended(reason) => self.run_again(&reason, recorder.engine),
        }
        Ok(())
    }

    /// Goals that are left waiting have a diagnosis of their own, which the phases may only sharpen.
    fn end_phases(
        &mut self,
        mut conclusion: Conclusion,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        if let Some((symptom @ Symptom { waiting: Some(waiting), .. }, _)) = &self.symptom {
            conclusion = waiting.untangle(recorder, symptom, conclusion)?;
        }
        if let Some(found) = conclusion.diagnosis_mut() {
            let last = self.report.phases.last().map(|phase| (&*phase.tree, phase.wrong));
            found.failed_goals = failures::failed_goals(found, last, recorder);
            let clash = conflict::find(found, recorder.engine, oracles.reference.as_mut());
            let reference = oracles.reference.as_ref().map(|reference| &**reference.program());
            found.places = places::find(found, clash.as_ref(), recorder.engine.program(), reference);
            if let Evidence::Uncovered { conflict, .. } = &mut found.evidence {
                *conflict = clash;
            }
        }
        self.conclude(conclusion, recorder.engine);
        Ok(())
    }

    fn conclude_unless(&mut self, result: Recorded<()>, engine: &mut Engine) {
        if let Err(ending) = result {
            let cause = errors::ending(&ending, engine.program()).unwrap_or_default();
            self.conclude(Conclusion::open(format!("the run could not be recorded: {cause}")), engine);
        }
    }

    fn conclude(&mut self, mut conclusion: Conclusion, engine: &mut Engine) {
        match (std::mem::replace(&mut self.stage, SessionState::Concluded), self.recorder(engine)) {
            (SessionState::Pruning(pruner), Some(recorder)) => {
                let phase = pruner.close(&recorder, &self.trust, true);
                if let Conclusion::Inconclusive { suspects, .. } = &mut conclusion {
                    suspects.clone_from(&phase.suspects);
                }
                self.report.phases.push(phase);
            }
            (_, None) => engine.finish(),
            _ => {}
        }
        let is_blaming =
            matches!(conclusion, Conclusion::Bug(_) | Conclusion::Inconclusive { likely: Some(_), .. });
        let is_remembered = |&index: &usize| {
            let entry = &self.log.0[index];
            !entry.is_reply
                && entry.answer().is_some_and(|(_, word)| word.author == AnsweredBy::Person)
                && !matches!(entry.point, SessionPoint::Complaint)
        };
        // Short of a bug, only what the person has not just seen is worth listing.
        let entries = match is_blaming {
            true => self.log.behind(&self.report.phases),
            false => (0..self.log.0.len()).filter(is_remembered).collect(),
        };
        let key = |question: &Question| {
            question.labels().map(|label| question_key(label, engine.program())).collect()
        };
        let grounds = self.log.grounds(&entries, key).into_iter();
        let grounds =
            grounds.filter(|(_, ground)| is_blaming || ground.origin == super::AnswerOrigin::Remembered);
        (self.grounds, self.report.rests_on) = grounds.unzip();
        self.waiting = None;
        self.report.questions = self.log.questions();
        self.report.trusted = self.log.trusted();
        self.report.losses = engine.missing_clauses().clone();
        self.report.conclusion = conclusion;
    }
}
