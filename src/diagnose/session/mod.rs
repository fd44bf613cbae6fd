//! One dialogue, as a value: a symptom and the log of what has been said about it.
//!
//! `next` gives a question or the conclusion, and `reply` takes an answer. A session never waits for a
//! person, prints or draws. It is given the engine and the oracles at each step, and between steps
//! nothing else may begin a query on that engine.

mod ahead;
mod asking;
mod likeliest;
mod suspects;
mod tables;
mod undoing;

pub use likeliest::Pointers;

use super::dependencies::{Dependency, Examination};
use super::evidence::Evidence;
use super::log::{LogEvent, SessionEntry, SessionLog, SessionPoint};
use super::outcomes::{Candidate, Outcomes, without_symptom};
use super::phase::{PhaseView, Pruner};
use super::question::{Next, Question, Reply, SubtermPath};
use super::report::{AnswerOrigin, AskedQuestion, Conclusion, Phase, Report};
use super::suspect_tree::SuspectTree;
use super::symptom::{Complaint, Symptom, SymptomKind};
use super::trust::Trust;
use super::verdict::{self, Decision};
use super::{Difference, conflict, difference, failures, library_notes, places, slow};
use crate::oracle::{Answer, AnsweredBy, Oracles, SourcedAnswer};
use crate::program::{PredicateId, Program, USER};
use crate::record::{Claim, Label, Node, Recorded, Recorder, Recordings};
use crate::runtime::Interference;
use crate::runtime::engine::{Database, Engine, Query};
use crate::system::Progress;
use crate::wording::{Notation, errors};
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

pub struct Session {
    /// One of `prune::strategy::NAMES`.
    strategy: String,
    start: Start,
    stage: SessionState,
    log: SessionLog,
    symptom: Option<(Symptom, Recordings)>,
    /// For each phase that has been opened, what to open it again with.
    phase_starts: Vec<PhaseStart>,
    trust: Trust,
    distrusted: DistrustedAnswers,
    /// A part that was marked in the symptom, for the first phase to follow.
    mark: Option<SubtermPath>,
    /// The question that waits for a reply, with its nodes.
    waiting: Option<(Question, Vec<usize>)>,
    /// Set once the person's input has run out, and the reference goes on alone.
    alone: Option<suspects::Alone>,
    /// The query called `halt`, which leaves no tree to prune.
    has_halted: bool,
    outbox: VecDeque<Next>,
    /// For each supporting answer of the report, its entry in the log.
    supporting_entries: Vec<usize>,
    pub report: Report,
}

#[derive(Clone)]
enum Start {
    Query(Query, Complaint, Option<Database>),
    /// The query has been run, and one of these is its symptom.
    Stated(Vec<Symptom>),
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

struct PhaseStart {
    suspect_tree: SuspectTree,
    /// The examination that goes on if this tree has no culprit but its root.
    dependent: Option<Examination>,
}

/// What the reference is no longer asked about, since a verdict on its answers did not pass review.
#[derive(Default)]
struct DistrustedAnswers {
    predicates: HashSet<PredicateId>,
    questions: HashSet<String>,
    cause: Option<String>,
}

impl Session {
    /// A session that runs `query`, finds its symptom, and diagnoses that.
    pub fn of_query(query: Query, complaint: Complaint, strategy: &str) -> Session {
        Session::new(Start::Query(query, complaint, None), strategy)
    }

    /// A session that diagnoses an outcome of the engine's last query. Of several, it asks which is wrong.
    pub fn of_symptoms(symptoms: Vec<Symptom>, strategy: &str) -> Session {
        Session::new(Start::Stated(symptoms), strategy)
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
            phase_starts: Vec::new(),
            trust: Trust::default(),
            distrusted: DistrustedAnswers::default(),
            mark: None,
            waiting: None,
            alone: None,
            has_halted: false,
            outbox: VecDeque::new(),
            supporting_entries: Vec::new(),
            report: Report::default(),
        }
    }

    /// Works until there is something for the front end.
    pub fn next(&mut self, engine: &mut Engine, oracles: &mut Oracles) -> Next {
        let mut progress = None;
        loop {
            // Until there is a symptom, the program itself may be using the terminal.
            if self.symptom.is_some() {
                progress
                    .get_or_insert_with(|| Progress::new(&engine.program().system, "Choosing a question"))
                    .tick();
            }
            self.take_remarks(oracles);
            match (self.outbox.pop_front(), &self.waiting, &self.stage) {
                (Some(next), ..) => return next,
                (None, Some(_), _) if self.alone.is_some() => self.reply(Reply::Absent, engine, oracles),
                (None, Some((question, _)), _) => return Next::Ask(question.clone()),
                (None, None, SessionState::Concluded) => return Next::Concluded,
                (None, None, _) => self.step(engine, oracles),
            }
        }
    }

    /// Goes to the conclusion with no person at hand. It gives up on a symptom after `max_work` of `Engine::work`.
    pub fn run_unattended(&mut self, engine: &mut Engine, oracles: &mut Oracles, max_work: u64) {
        let started = engine.work();
        while !matches!(self.stage, SessionState::Concluded) {
            if engine.work() - started > max_work && self.report.symptom.is_some() && self.symptom.is_some() {
                return self
                    .conclude(Conclusion::inconclusive("the diagnosis has used all its steps"), engine);
            }
            self.step_unattended(engine, oracles);
        }
    }

    fn step_unattended(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        match self.waiting {
            Some(_) if engine.is_interrupted() => self.reply(Reply::Leave, engine, oracles),
            Some(_) => self.reply(Reply::Unknown, engine, oracles),
            None => self.step(engine, oracles),
        }
        self.outbox.clear();
    }

    /// Goes as far as the symptom with no person at hand. False if there is none, as the report then says.
    pub(super) fn run_to_symptom(&mut self, engine: &mut Engine, oracles: &mut Oracles) -> bool {
        while !matches!(self.stage, SessionState::Symptom | SessionState::Concluded) {
            self.step_unattended(engine, oracles);
        }
        matches!(self.stage, SessionState::Symptom)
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
    pub fn asked(&self) -> Vec<AskedQuestion> {
        self.log.questions()
    }

    /// Each call that has been judged, the query's outcomes included, with its answer.
    pub fn answers(&self) -> impl Iterator<Item = (&Label, SourcedAnswer)> {
        let answers = self.log.0.iter().filter_map(SessionEntry::answer);
        // A no for several calls does not say which of them is wrong.
        let answers = answers.filter(|(question, sourced)| {
            !question.is_about_waiting && (!question.is_table() || sourced.answer == Answer::Yes)
        });
        answers.flat_map(|(question, sourced)| question.labels().map(move |label| (&**label, sourced)))
    }

    /// The outcome that is wrong, once that is known.
    pub fn symptom(&self) -> Option<&Label> {
        self.symptom.as_ref().map(|(symptom, _)| &symptom.label)
    }

    fn remark(&mut self, sentence: impl Into<String>) {
        self.outbox.push_back(Next::Remark(sentence.into()));
    }

    fn take_remarks(&mut self, oracles: &mut Oracles) {
        self.outbox.extend(oracles.memory.take_remarks().into_iter().map(Next::Remark));
    }

    fn step(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let Some(mut recorder) = self.recorder(engine) else { return self.find_symptom(engine, oracles) };
        let result = self.diagnose(&mut recorder, oracles);
        self.conclude_on_error(result, engine);
    }

    fn find_symptom(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let SessionState::Outcomes(outcomes) = &mut self.stage else { return self.begin(engine, oracles) };
        match outcomes.front(engine, |remark| self.outbox.push_back(Next::Remark(remark))) {
            // What ran is not the program that the user wrote, so nothing that it did is right or wrong.
            _ if let Some(refusal) = engine.io().interference().filter(|found| found.is_refusal()) => {
                let hint = if *refusal == Interference::Sandbox { ", which needs --allow-io" } else { "" };
                let reason = format!("the query {refusal}{hint}{}", engine.program().swipl_hint());
                self.conclude(Conclusion::inconclusive(reason), engine);
            }
            Ok(Some(Candidate::Open(symptom))) => self.ask_about_outcome(symptom, engine, oracles),
            Ok(Some(Candidate::Stated(symptom))) => self.set_symptom(symptom, engine),
            Ok(None) => {
                let notation = Notation::new(engine.program());
                let conclusion = outcomes.conclusion(&self.log, notation, oracles.reference.as_ref());
                self.conclude(conclusion, engine);
            }
            Err(reason) => {
                self.has_halted = outcomes.has_halted;
                self.conclude(Conclusion::inconclusive(reason), engine)
            }
        }
    }

    fn begin(&mut self, engine: &mut Engine, oracles: &mut Oracles) {
        let outcomes = match &mut self.start {
            Start::Query(query, complaint, before) => {
                let before = before.get_or_insert_with(|| engine.state().clone());
                engine.set_state(before.clone());
                self.report.symptom = complaint.symptom();
                if let Some(reference) = &mut oracles.reference {
                    reference.run_query(query, before, engine);
                }
                Outcomes::begin(engine, query, *complaint, oracles.reference.as_ref())
            }
            Start::Stated(symptoms) => {
                self.report.symptom = if let [only] = &symptoms[..] { Some(only.kind) } else { None };
                if let (Some(reference), [Symptom { label, .. }, ..]) = (&mut oracles.reference, &**symptoms)
                {
                    reference.set_input(engine.io().input().0, true);
                    let module = engine.query().map_or(USER, |query| query.module);
                    let query = Query { goal: label.call.goal.clone(), module };
                    reference.run_query(&query, &label.database_before, engine);
                }
                Outcomes::past(engine, symptoms)
            }
        };
        self.stage = SessionState::Outcomes(Box::new(outcomes));
    }

    fn set_symptom(&mut self, symptom: Symptom, engine: &mut Engine) {
        engine.finish();
        let recordings = Recordings::of(symptom.label.clone());
        (self.symptom, self.stage) = (Some((symptom, recordings)), SessionState::Symptom);
    }

    fn diagnose(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        match &mut self.stage {
            SessionState::Pruning(pruner) => match pruner.choose(recorder, &self.trust) {
                Some(nodes) => return self.ask_about_nodes(nodes, recorder, oracles),
                None if pruner.has_culprit() => {
                    let phase = pruner.close(recorder, &self.trust, false);
                    let start = self.phase_starts.last().filter(|_| phase.wrong == 0);
                    let examination = start
                        .and_then(|start| start.dependent.clone())
                        .unwrap_or_else(|| Examination::new(pruner.suspect_tree.clone(), phase.wrong));
                    self.report.phases.push(phase);
                    self.stage = SessionState::Examining(examination);
                }
                None if self.alone.is_none() && pruner.suspects_a_stub() => {
                    let finer = recorder.expand(&pruner.suspect_tree.tree, pruner.wrong(), true)?;
                    self.move_to(SuspectTree::of(finer), recorder, oracles);
                }
                None => return self.go_on_without_culprit(recorder, oracles),
            },
            SessionState::Examining(examination) => match examination.next(recorder, &self.trust)? {
                Some(Dependency::Reopened(tree)) => self.begin_phase(tree, None, recorder, oracles),
                Some(Dependency::Hidden(tree)) => {
                    let dependent = Some(examination.clone());
                    self.begin_phase(tree, dependent, recorder, oracles)
                }
                None => return self.decide(recorder, oracles),
            },
            _ => return self.open_first(recorder, oracles),
        }
        Ok(())
    }

    fn open_first(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        let Some((symptom, _)) = self.symptom.clone() else { return Ok(()) };
        self.report.symptom = Some(symptom.kind);
        if oracles.reference.is_some() {
            recorder.expect_many_labels();
        }
        let mut may_be_starved = false;
        if let Some(waiting) = &symptom.waiting {
            may_be_starved = waiting.may_be_starved(recorder, &symptom)?;
            if waiting.by_reference {
                self.remark("The answer leaves goals waiting, and the reference's leaves none.");
            } else if !may_be_starved {
                return self.end_phases(Conclusion::default(), recorder, oracles);
            }
        }
        oracles.reference.iter_mut().for_each(|reference| reference.copy_input_from(recorder.engine));
        let suspect_tree = match (symptom.kind, &oracles.reference) {
            (SymptomKind::Slow, _) => None,
            (_, Some(reference)) => symptom.record(recorder, reference.missing_answer(&symptom.label))?,
            (_, None) => symptom.record(recorder, None)?,
        };
        let root = match suspect_tree.as_ref().map(|found| &found.tree) {
            Some(tree) if symptom.kind == SymptomKind::Choicepoint && tree.nodes == [Node::Query] => {
                return self.end_phases(verdict::without_choice(recorder), recorder, oracles);
            }
            Some(tree) => recorder.label(tree, 0)?,
            None if symptom.kind == SymptomKind::Slow => recorder.outcome().clone(),
            None => {
                self.run_again("the run ends after all, so it was long and not endless", recorder.engine);
                return Ok(());
            }
        };
        if let Err(conclusion) = self.reject_root(&root, may_be_starved, &recorder.program(), oracles) {
            return self.end_phases(conclusion, recorder, oracles);
        }
        let Some(suspect_tree) = suspect_tree else {
            let conclusion = slow::diagnose(recorder, oracles.reference.as_ref())?;
            return self.end_phases(conclusion, recorder, oracles);
        };
        self.begin_phase(suspect_tree, None, recorder, oracles);
        let expected = oracles.expected.as_ref().filter(|_| self.strategy == "auto");
        let mark = self.mark.take().or_else(|| difference::only_difference(&root, expected?));
        mark.map_or(Ok(()), |part| self.follow_mark(recorder, 0, Answer::No, &part, oracles))
    }

    /// Notes that the root of the first tree is wrong. If an oracle disagrees, the error is the conclusion.
    fn reject_root(
        &mut self,
        root: &Rc<Label>,
        may_be_starved: bool,
        program: &Program,
        oracles: &mut Oracles,
    ) -> Result<(), Conclusion> {
        let last = self.log.outcomes().last().and_then(SessionEntry::answer);
        let sourced = match last.filter(|(question, _)| may_be_starved || !question.is_about_waiting) {
            Some((_, last)) if last.answer == Answer::No => {
                SourcedAnswer { answered_by: AnsweredBy::Memory, ..last }
            }
            _ => {
                // The person's complaint overrules earlier answers, but not the other oracles.
                let known = oracles.consult_sources(root, program, true);
                if let Some(known) = known.filter(|known| known.answer != Answer::No) {
                    return Err(without_symptom(root, known, oracles.reference.as_ref()));
                }
                let sourced = SourcedAnswer::new(Answer::No, AnsweredBy::Person);
                let question = Question::unnumbered(root.clone(), false);
                let event = LogEvent::Answer { question, sourced, is_new: true };
                self.log.0.push(SessionEntry { point: SessionPoint::Complaint, event, is_reply: false });
                sourced
            }
        };
        if oracles.memory.recall(root, program).is_none_or(|(known, _)| known.answer != Answer::No) {
            oracles.memory.note(root, program, sourced);
        }
        self.take_remarks(oracles);
        Ok(())
    }

    fn begin_phase(
        &mut self,
        suspect_tree: SuspectTree,
        dependent: Option<Examination>,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) {
        let tested = (self.strategy == "auto").then(|| oracles.tested(&recorder.program()));
        let mut pruner =
            Pruner::new(recorder, suspect_tree.clone(), &self.strategy, tested, dependent.is_some());
        pruner.apply_trust(recorder, &self.trust);
        self.phase_starts.push(PhaseStart { suspect_tree, dependent });
        self.stage = SessionState::Pruning(Box::new(pruner));
    }

    /// Leaves the phase as it stands, for one on another tree.
    fn move_to(&mut self, suspect_tree: SuspectTree, recorder: &mut Recorder, oracles: &mut Oracles) {
        if let SessionState::Pruning(pruner) = &self.stage {
            self.report.phases.push(pruner.close(recorder, &self.trust, false));
        }
        self.begin_phase(suspect_tree, None, recorder, oracles);
    }

    fn decide(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        let SessionState::Examining(examination) = &self.stage else { return Ok(()) };
        let entries = self.log.entries_for_culprit(&self.report.phases);
        let answers = Vec::from_iter(entries.iter().filter_map(|&index| self.log.0[index].answer()));
        match verdict::decide(recorder, examination, &answers, &self.trust, oracles.reference.as_mut())? {
            Decision::Concluded(conclusion) => return self.end_phases(conclusion, recorder, oracles),
            Decision::DistrustReference(predicates, labels) => {
                self.distrust_reference(&predicates, &labels, recorder, oracles)
            }
            Decision::Ended(reason) => self.run_again(&reason, recorder.engine),
        }
        Ok(())
    }

    /// Completes the diagnosis and concludes. Goals left waiting are first checked for a deadlock.
    fn end_phases(
        &mut self,
        mut conclusion: Conclusion,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        if let Some((symptom @ Symptom { waiting: Some(waiting), .. }, _)) = &self.symptom {
            conclusion = waiting.conclude_deadlock(recorder, symptom, conclusion)?;
        }
        if let Some(diagnosis) = conclusion.diagnosis_mut() {
            let last = self.report.phases.last().map(|phase| (&*phase.tree, phase.wrong));
            diagnosis.failed_goals = failures::failed_goals(diagnosis, last, recorder);
            diagnosis.library_notes = library_notes::find(diagnosis, last, recorder);
            let program = recorder.program();
            diagnosis.intended_error = oracles
                .reference
                .as_mut()
                .and_then(|reference| reference.intended_error(&diagnosis.label, &program));
            let clash = conflict::find(diagnosis, recorder.engine, oracles.reference.as_mut());
            let reference = oracles.reference.as_ref().map(|reference| &**reference.program());
            diagnosis.places = places::find(diagnosis, clash.as_ref(), recorder.engine.program(), reference);
            if let Evidence::Uncovered { conflict, .. } = &mut diagnosis.evidence {
                *conflict = clash;
            }
        }
        if let Conclusion::Bug(diagnosis) = &mut conclusion {
            let (program, wrong) =
                (recorder.program(), [diagnosis.label.clone(), recorder.outcome().clone()]);
            diagnosis.difference = wrong.iter().find_map(|label| self.difference(label, &program, oracles));
        }
        self.conclude(conclusion, recorder.engine);
        Ok(())
    }

    /// How a wrong call differs from what `--expect` or the reference says that it gives.
    fn difference(&self, wrong: &Label, program: &Program, oracles: &mut Oracles) -> Option<Difference> {
        matches!(wrong.claim, Claim::Proved(_) | Claim::Answers { .. }).then_some(())?;
        if let Some(expected) = oracles.expected.as_ref() {
            return Difference::from_answers(wrong, expected.answers());
        }
        let reference = oracles.reference.as_mut().filter(|_| self.may_ask_reference(wrong, program))?;
        let run = reference.observe(wrong, program, wrong.answers().len() + 1)?;
        Difference::from_answers(wrong, &run.answers)
    }

    fn conclude_on_error(&mut self, result: Recorded<()>, engine: &mut Engine) {
        if let Err(ending) = result {
            let cause = errors::ending(&ending, engine.program()).unwrap_or_default();
            let reason = format!("the run could not be recorded: {cause}");
            self.conclude(Conclusion::inconclusive(reason), engine);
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
        let is_blaming = conclusion.diagnosis().is_some();
        let is_remembered = |&index: &usize| {
            let entry = &self.log.0[index];
            !entry.is_reply
                && entry.answer().is_some_and(|(_, sourced)| sourced.author == AnsweredBy::Person)
                && !matches!(entry.point, SessionPoint::Complaint)
        };
        // Without a culprit, only the answers that the person has not just given are worth listing.
        let entries = match is_blaming {
            true => self.log.entries_for_culprit(&self.report.phases),
            false => (0..self.log.0.len()).filter(is_remembered).collect(),
        };
        let mut listed = self.log.supporting_answers(&entries, engine.program());
        listed.retain(|(_, answer)| is_blaming || answer.origin == AnswerOrigin::Remembered);
        (self.supporting_entries, self.report.rests_on) = listed.into_iter().unzip();
        self.waiting = None;
        if let (Some(alone), Conclusion::Inconclusive { .. }) = (self.alone.take(), &conclusion) {
            self.report.pending = Some(alone.unanswered);
        }
        self.report.questions = self.log.questions();
        self.report.trusted = self.log.trusted();
        self.report.left_out_clauses = engine.missing_clauses().clone();
        let verdict = match &conclusion {
            Conclusion::Bug(bug) => &engine.program().predicates[bug.predicate].indicator.to_string(),
            Conclusion::NoBug(reason) | Conclusion::Inconclusive { reason, .. } => reason,
        };
        tracing::debug!(is_bug = matches!(conclusion, Conclusion::Bug(_)), verdict, "the session concludes");
        self.report.conclusion = conclusion;
    }
}
