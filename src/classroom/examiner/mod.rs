//! One goal or test on one program: whether it passes, and if not, what is to blame.

mod cases;
mod units;

use super::assignment::{AssignedTask, Assignment};
use super::contrast;
use super::goals::ReferenceGoal;
use super::row::{DiagnosisText, Discrepancy, Grade, Mismatch};
use crate::diagnose::{Complaint, Conclusion, Pointers, Report, Session, Suspect, SymptomKind};
use crate::oracle::judge::{Aspect, Check, Judge, JudgedRun, Ruling, WhyUnknown};
use crate::oracle::{Answer, Examples, Oracles, Reference};
use crate::program::{Program, USER};
use crate::record::Label;
use crate::record::looping::LoopShape;
use crate::repair::shrink;
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query};
use crate::runtime::is_provided;
use crate::syntax::{Term, display, writeq};
use crate::wording::{errors, left_out_line};
use std::rc::Rc;

/// A goal first gets a quick run of this many steps, plus `QUICK_RUN_FACTOR` for each step of the reference.
const QUICK_RUN_STEPS: u64 = 100_000;
const QUICK_RUN_FACTOR: u64 = 10;
/// Once an exercise is known to loop, its other goals get this many times the steps of a quick run.
const AFTER_LOOP_FACTOR: u64 = 4;

/// How much to find out about a task that fails.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Diagnosis,
    /// As `Diagnosis`, of the smallest query that fails likewise.
    Smallest,
    /// The exercise has its diagnosis, and only the count is wanted.
    Count,
}

/// A query that has gone wrong, and how to debug it.
#[derive(Clone)]
pub struct FailedQuery {
    pub query: Query,
    pub state: Database,
    pub complaint: Complaint,
}

impl FailedQuery {
    /// The query, as it can be typed.
    pub fn text(&self, program: &Program) -> String {
        let goal = self.query.goal.map_variables(|name| Term::var(name.replace('#', "")));
        display(&goal, &program.syntax, None)
    }

    /// The finished session that debugs it. It is inconclusive if it takes more `Engine::work` than `max_work`.
    pub fn diagnose(
        &self,
        engine: &mut Engine,
        oracles: &mut Oracles,
        strategy: &str,
        max_work: u64,
    ) -> Session {
        engine.set_state(self.state.clone());
        let mut session = Session::of_query(self.query.clone(), self.complaint, strategy);
        session.run_unattended(engine, oracles, max_work);
        session
    }
}

pub enum TaskResult {
    Graded(Grade),
    /// The task fails. The query is the one that was diagnosed.
    Differs(Box<Discrepancy>, FailedQuery),
}

pub struct Examiner<'a> {
    pub assignment: &'a Assignment,
    pub engine: &'a mut Engine,
    pub loaded: &'a Database,
    pub oracles: &'a mut Oracles,
    pub detail: Detail,
    /// The `Engine::work` that a diagnosis may take.
    pub work_left: u64,
    /// An earlier goal of the exercise has looped or reached a limit, so no long run is waited for.
    pub has_looped: bool,
    /// The report of the last diagnosis, which has no cause yet.
    pub report: Option<Report>,
}

/// The goal inside `findall/3`, so that the order and number of its answers are one answer.
pub fn listed(goal: &Term) -> Query {
    let template = match &goal.variables()[..] {
        [only] => Term::Var(only.clone()),
        names => Term::list(names.iter().cloned().map(Term::Var)),
    };
    Query::new(Term::app("findall", [template, goal.clone(), Term::var("AllAnswers")]))
}

/// Words the report's diagnosis twice: in full, and as a hint. This removes the advice from `report`.
pub fn explanation_of(
    report: &mut Report,
    assignment: &Assignment,
    program: &Program,
) -> Option<DiagnosisText> {
    let words =
        |report: &Report| Some((assignment.scheme.explain)(report.conclusion.diagnosis()?, report, program));
    let full = words(report)?;
    if let Some(cause) = &mut report.conclusion.diagnosis_mut()?.cause {
        cause.change.clear();
        cause.advice.clear();
    }
    Some(DiagnosisText { hint: words(report)?.text, ..full })
}

impl Examiner<'_> {
    pub fn task(&mut self, task: &AssignedTask) -> TaskResult {
        self.engine.set_state(self.loaded.clone());
        let program = self.engine.program().clone();
        // Refuse a missing exercise, or a library predicate of the same name would do the student's work.
        if let Some(absent) = task.calls().iter().find(|name| program.resolve(USER, name).is_none()) {
            // A case may name a predicate in a branch that it never takes.
            let is_stood_in_for = |name| program.resolve(USER, name).is_none() && is_provided(name, &program);
            if let AssignedTask::Case(case) = task
                && !task.calls().iter().any(is_stood_in_for)
                && self.judge(&case.check(), 0).ruling == Ruling::Passes
            {
                return TaskResult::Graded(Grade::Agrees);
            }
            let message = match program.left_out_of(absent).next() {
                Some(index) => left_out_line(&program.left_out[index], &program),
                None if program.clauses.is_empty() => format!("it does not define {absent}"),
                None => {
                    let unknown = errors::no_such_predicate(absent, &program);
                    unknown.replacen("unknown predicate", "it does not define", 1)
                }
            };
            return TaskResult::Graded(Grade::Error(message));
        }
        match task {
            AssignedTask::Goal(goal) => self.goal(goal),
            AssignedTask::Test(test) => self.test(test),
            AssignedTask::Case(case) => self.case(case),
        }
    }

    fn quick_steps(&self, reference_steps: u64) -> u64 {
        let times = if self.has_looped { AFTER_LOOP_FACTOR } else { 1 };
        let steps = reference_steps.saturating_mul(QUICK_RUN_FACTOR).saturating_add(QUICK_RUN_STEPS);
        steps.saturating_mul(times).min(self.engine.limits.steps)
    }

    fn is_counting(&self) -> bool {
        self.detail == Detail::Count
    }

    /// Runs a check. A long run gets the user's full limits, unless the exercise has already looped once.
    fn judge(&mut self, check: &Check, reference_steps: u64) -> JudgedRun {
        let (steps, may_wait) = (self.quick_steps(reference_steps), !self.has_looped);
        Judge::new(self.engine).check_to_the_end(check, steps, |_| may_wait)
    }

    pub fn goal(&mut self, goal: &ReferenceGoal) -> TaskResult {
        let (Assignment { reference, scheme, .. }, expected) = (self.assignment, &goal.expected);
        let Some(reference) = reference else {
            return self.counted(&goal.query, SymptomKind::Wrong, Mismatch::default());
        };
        let judged = self.judge(&goal.check(reference, &scheme.aspects), expected.steps);
        let JudgedRun { ruling, run: Some(run), shape, .. } = judged else {
            return self.counted(&goal.query, SymptomKind::Wrong, Mismatch::default());
        };
        let has_right_answers =
            run.has_same_answers(expected) && run.effect.is_none() && expected.effect.is_none();
        let differs =
            |aspect: &Aspect| run.ending.is_same_as(&expected.ending) && aspect.differs(&run, expected);
        match (ruling, scheme.aspects.iter().copied().find(differs)) {
            (Ruling::Passes, _) => TaskResult::Graded(Grade::Agrees),
            (Ruling::Fails, aspect) if self.is_counting() => {
                let (symptom, aspect) =
                    (contrast::symptom(expected, &run), aspect.filter(|_| has_right_answers));
                let (message, with_output) =
                    (contrast::message(symptom, aspect), aspect == Some(Aspect::Output));
                let mismatch = contrast::of_runs(
                    message,
                    &goal.query.goal,
                    [expected, &run],
                    with_output,
                    self.engine.program(),
                );
                self.counted(&goal.whole.as_deref().unwrap_or(goal).query, symptom, mismatch)
            }
            _ if matches!(run.ending, Ending::Halted(_) | Ending::Crashed(_)) => TaskResult::Graded(
                Grade::Error(errors::ending(&run.ending, self.engine.program()).unwrap_or_default()),
            ),
            (Ruling::Fails, Some(aspect)) if has_right_answers => self.diagnose_aspect(goal, &run, aspect),
            (Ruling::Fails, _) => self.diagnose_answers(goal.whole.as_deref().unwrap_or(goal), &run, true),
            // The reference can still be asked about each answer by itself.
            (Ruling::Unknown(WhyUnknown::Incomparable | WhyUnknown::MoreAnswers), _) => {
                self.diagnose_answers(goal, &run, false)
            }
            (Ruling::Unknown(doubt), _) => {
                self.undecided(&goal.query, self.loaded.clone(), &doubt, shape, expected.steps)
            }
        }
    }

    /// A failure that is not diagnosed.
    fn counted(&self, query: &Query, symptom: SymptomKind, mismatch: Mismatch) -> TaskResult {
        TaskResult::Graded(Grade::Differs(Box::new(self.bare_difference(query, symptom, mismatch))))
    }

    fn bare_difference(&self, query: &Query, symptom: SymptomKind, mismatch: Mismatch) -> Discrepancy {
        let skeleton = self.difference(&self.failed(query.clone(), None), symptom);
        let (call_fault, why_no_verdict) =
            (format!("{} {}", skeleton.query, mismatch.message), Some("it was not diagnosed".into()));
        Discrepancy { mismatch, call_fault, why_no_verdict, is_diagnosed: false, ..skeleton }
    }

    /// Grades a task as undecided. A run that seems to loop is also diagnosed, only to suggest a place.
    fn undecided(
        &mut self,
        query: &Query,
        state: Database,
        doubt: &WhyUnknown,
        shape: Option<LoopShape>,
        reference_steps: u64,
    ) -> TaskResult {
        let seems_to_loop = shape.is_some_and(|shape| {
            shape.is_recursion_without_progress()
                || matches!(shape, LoopShape::Backtracks | LoopShape::TableGrows)
        });
        let (reason, mut likely_loop) = (format!("the run {doubt}"), None);
        if seems_to_loop && !self.is_counting() {
            let limit = self.engine.limits.steps;
            self.engine.limits.steps = limit.min(self.quick_steps(reference_steps) * AFTER_LOOP_FACTOR);
            let difference =
                self.diagnose(&FailedQuery { state, ..self.failed(query.clone(), Some(SymptomKind::Loop)) });
            let why_no_verdict = Some(reason.clone());
            likely_loop =
                difference.map(|difference| Discrepancy { why_no_verdict, explanation: None, ..difference });
            self.engine.limits.steps = limit;
        }
        TaskResult::Graded(Grade::Undecided(reason, likely_loop.map(Box::new)))
    }

    /// A query that goes wrong on the database as it was loaded.
    fn failed(&self, query: Query, kind: Option<SymptomKind>) -> FailedQuery {
        let exact_steps = self.assignment.scheme.exact_steps;
        let complaint = Complaint { kind, exact_steps, answers_only: true, ..Complaint::default() };
        FailedQuery { query, state: self.loaded.clone(), complaint }
    }

    fn smaller(&mut self, query: &Query, kind: Option<SymptomKind>) -> Option<Query> {
        let examples = Examples::of([&query.goal]);
        let admits = |goal: &Term| self.assignment.examples.admit(goal) || examples.admit(goal);
        if self.detail == Detail::Smallest {
            shrink(self.engine, self.oracles, query, kind, admits)
        } else {
            None
        }
    }

    /// Runs the query that was last debugged, and words its result beside the reference's.
    fn mismatch(&mut self, message: &str, query: &Query) -> Mismatch {
        let expected = self.oracles.reference.as_ref().and_then(Reference::observation).cloned();
        let Some(expected) = expected else {
            return Mismatch { message: message.into(), ..Mismatch::default() };
        };
        // Run only far enough to show the symptom, since a run that goes wrong early may never end.
        let is_loop = message == contrast::message(SymptomKind::Loop, None);
        let steps_used = if is_loop { 0 } else { self.engine.steps().saturating_mul(2) };
        let steps = self.quick_steps(expected.steps).max(steps_used).min(self.engine.limits.steps);
        self.engine.set_state(self.loaded.clone());
        self.engine.set_query(query);
        let run = self.engine.observe_aside(query, self.loaded, self.engine.limits.answers, steps);
        contrast::of_runs(message, &query.goal, [&expected, &run], false, self.engine.program())
    }

    /// Diagnoses a goal's answers. If `differs` is false, the judge was unsure and the goal may yet agree.
    fn diagnose_answers(&mut self, goal: &ReferenceGoal, run: &Observation, differs: bool) -> TaskResult {
        let smaller = self.smaller(&goal.query, None);
        let (is_shrunk, failed) =
            (smaller.is_some(), self.failed(smaller.unwrap_or(goal.query.clone()), None));
        let difference = self.diagnose(&failed).or_else(|| {
            let symptom = contrast::symptom(&goal.expected, run);
            differs.then(|| self.undiagnosed(&failed, symptom, contrast::message(symptom, None)))
        });
        let Some(difference) = difference else {
            // If both runs were stopped with answers still coming, all that were seen are true.
            let are_stopped = run.ending == Ending::Stopped && goal.expected.ending == Ending::Stopped;
            let reason = self.why_no_verdict().filter(|_| !are_stopped);
            return TaskResult::Graded(reason.map_or(Grade::Agrees, |reason| Grade::Undecided(reason, None)));
        };
        let message = match differs && run.has_same_answers(&goal.expected) {
            true => "changes the database in another way",
            false => contrast::message(difference.symptom, None),
        };
        let mismatch = self.mismatch(message, &failed.query);
        TaskResult::Differs(Box::new(Discrepancy { is_shrunk, mismatch, ..difference }), failed)
    }

    /// Diagnoses a goal whose answers are right, but whose output, order or repeats are not.
    fn diagnose_aspect(&mut self, goal: &ReferenceGoal, run: &Observation, aspect: Aspect) -> TaskResult {
        let has_more = run.answers.iter().any(|answer| run.count_of(answer) > goal.expected.count_of(answer));
        let (query, kind) = match aspect {
            Aspect::Output => (goal.query.clone(), SymptomKind::Output),
            Aspect::Repeats if has_more => (goal.query.clone(), SymptomKind::Duplicate),
            _ => (listed(&goal.query.goal), SymptomKind::Wrong),
        };
        let (failed, program) = (self.failed(query, Some(kind)), self.engine.program());
        let (message, runs) = (contrast::message(kind, Some(aspect)), [&goal.expected, run]);
        let mismatch = contrast::of_runs(message, &goal.query.goal, runs, aspect == Aspect::Output, program);
        let difference = self.diagnose_known(&failed, kind, mismatch);
        TaskResult::Differs(Box::new(Discrepancy { query: goal.text.clone(), ..difference }), failed)
    }

    /// Diagnoses a query that is known to go wrong, so that there is a difference even if no bug is found.
    fn diagnose_known(&mut self, failed: &FailedQuery, kind: SymptomKind, mismatch: Mismatch) -> Discrepancy {
        let bug = self.diagnose(failed).filter(|bug| bug.explanation.is_some() || !bug.suspects.is_empty());
        let difference = bug.unwrap_or_else(|| self.undiagnosed(failed, kind, &mismatch.message));
        Discrepancy { mismatch, ..difference }
    }

    /// Why the last diagnosis was inconclusive, if it was.
    fn why_no_verdict(&self) -> Option<String> {
        let Conclusion::Inconclusive { reason, .. } = &self.report.as_ref()?.conclusion else { return None };
        Some(reason.clone())
    }

    fn undiagnosed(&self, failed: &FailedQuery, symptom: SymptomKind, message: &str) -> Discrepancy {
        let reason = self.why_no_verdict().unwrap_or("no call was found that is wrong by itself".into());
        let skeleton = self.difference(failed, symptom);
        let call_fault = format!("{} {message}", skeleton.query);
        Discrepancy { why_no_verdict: Some(reason), call_fault, ..skeleton }
    }

    fn difference(&self, failed: &FailedQuery, symptom: SymptomKind) -> Discrepancy {
        let program = self.engine.program().clone();
        let query = failed.text(&program);
        Discrepancy {
            symptom,
            call: query.clone(),
            query,
            program,
            is_shrunk: false,
            mismatch: Mismatch::default(),
            call_fault: String::new(),
            suspects: Vec::new(),
            why_no_verdict: None,
            pointers: Pointers::default(),
            is_diagnosed: true,
            explanation: None,
            drawing: None,
            fix: None,
            command: Vec::new(),
        }
    }

    /// Debugs a query with the automatic oracles. None if the session finds no symptom.
    fn diagnose(&mut self, failed: &FailedQuery) -> Option<Discrepancy> {
        let program = self.engine.program().clone();
        let session =
            failed.diagnose(self.engine, self.oracles, &self.assignment.scheme.strategy, self.work_left);
        let is_inconclusive = matches!(session.report.conclusion, Conclusion::Inconclusive { .. });
        let reference = self.oracles.reference.as_mut().filter(|_| is_inconclusive);
        let pointers =
            reference.map(|reference| session.pointers(self.engine, reference)).unwrap_or_default();
        // A helper may differ from the reference's and do no harm. The call to show is then one above it.
        let matters = |label: &Label| label.predicate.is_some_and(|one| pointers.replaced.contains(&one));
        let deepest = session.recorder(self.engine).map(|mut recorder| {
            let last =
                session.report.phases.last().and_then(|phase| recorder.label(&phase.tree, phase.wrong).ok());
            let rejected =
                session.answers().filter(|(label, sourced)| sourced.answer == Answer::No && matters(label));
            last.filter(|last| pointers.replaced.is_empty() || matters(last))
                .or_else(|| rejected.last().map(|(label, _)| Rc::new(label.clone())))
                .unwrap_or_else(|| recorder.outcome().clone())
        });
        let drawing = (self.assignment.scheme.drawing.zip(session.recorder(self.engine)))
            .and_then(|(draw, mut recorder)| draw(&session.report, &mut recorder));
        let skeleton = session.report.symptom.map(|symptom| self.difference(failed, symptom));
        let report = self.report.insert(session.report);
        let (symptom, deepest) = (report.symptom?, deepest?);
        let (label, suspects, why_no_verdict) = match &report.conclusion {
            Conclusion::Bug(bug) => {
                (bug.label.clone(), vec![Suspect { predicate: bug.predicate, clause: bug.clause }], None)
            }
            // A run that was stopped, and of which nothing more is known, may only be slow.
            Conclusion::Inconclusive { .. } if symptom == SymptomKind::Loop && report.phases.is_empty() => {
                return None;
            }
            Conclusion::Inconclusive { reason, suspects, .. } => {
                (deepest, suspects.clone(), Some(reason.clone()))
            }
            Conclusion::NoBug(reason) => (deepest, Vec::new(), Some(reason.clone())),
        };
        Some(Discrepancy {
            call: writeq(&label.goal(), &program.syntax),
            call_fault: contrast::call_fault(&label, &program),
            explanation: explanation_of(report, self.assignment, &program),
            drawing,
            suspects,
            pointers,
            why_no_verdict,
            ..skeleton?
        })
    }
}
