//! One goal or test on one program: whether it passes, and if not, what is to blame.

use super::assignment::{Assignment, Task};
use super::contrast;
use super::goals::ReferenceGoal;
use super::row::{Contrast, Difference, Explanation, Grade};
use super::suite::TeacherTest;
use crate::diagnose::{Complaint, Conclusion, Report, Session, Suspect, SymptomKind};
use crate::oracle::judge::{Aspect, Check, Doubt, Judge, JudgedRun, Ruling};
use crate::oracle::{Examples, Oracles, Suite};
use crate::plunit::{TestFailure, TestOutcome, TestSymptom, run_tests};
use crate::program::{Program, TestUnit, USER};
use crate::record::looping::LoopShape;
use crate::repair::shrink;
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query};
use crate::syntax::{Term, display, writeq};
use crate::wording::errors;

/// To see if a goal needs the debugger at all, it is first run for this many steps...
const QUICK_LOOK: u64 = 100_000;
/// ...and this many more for each that the reference took.
const SLOWER_BY: u64 = 10;
/// Once an exercise is known to loop, its other goals get this many times that, and no diagnosis.
const AFTER_A_LOOP: u64 = 4;

/// How much is wanted of a task that fails.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Diagnosis,
    /// As `Diagnosis`, of the smallest query that fails likewise.
    Smallest,
    /// The exercise has its diagnosis, and only the count is wanted.
    Count,
    CountAfterLoop,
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
        let typed = |part: &Term| {
            if let Term::Var(name) = part { Some(Term::var(name.replace('#', ""))) } else { None }
        };
        display(&self.query.goal.rewrite(typed), &program.syntax, None)
    }
}

pub enum TaskResult {
    Graded(Grade),
    /// With the query, for whoever looks further.
    Differs(Box<Difference>, FailedQuery),
    /// It fails, and no more was wanted.
    Fails,
}

/// Why a test did not pass, its symptom if it ran, and whether it met a limit.
type Miss = (Contrast, Option<TestSymptom>, bool);

pub struct Examiner<'a> {
    pub assignment: &'a Assignment,
    pub engine: &'a mut Engine,
    pub loaded: &'a Database,
    pub oracles: &'a mut Oracles,
    pub wanted: Detail,
    /// Of the last diagnosis, which has no cause yet.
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

/// The report's diagnosis in words. It loses its advice on the way.
pub fn explanation_of(
    report: &mut Report,
    assignment: &Assignment,
    program: &Program,
) -> Option<Explanation> {
    let words =
        |report: &Report| Some((assignment.scheme.explain)(report.conclusion.diagnosis()?, report, program));
    let whole = words(report)?;
    if let Some(cause) = &mut report.conclusion.diagnosis_mut()?.cause {
        cause.change.clear();
        cause.advice.clear();
    }
    Some(Explanation { hint: words(report)?.text, ..whole })
}

impl Examiner<'_> {
    pub fn task(&mut self, task: &Task) -> TaskResult {
        self.engine.set_state(self.loaded.clone());
        let program = self.engine.program().clone();
        // Otherwise a library predicate of the same name would do the student's work.
        if let Some(absent) = task.calls().iter().find(|name| program.resolve(USER, name).is_none()) {
            let message = match program.clauses.is_empty() {
                true => format!("it does not define {absent}"),
                false => errors::no_such_predicate(absent, &program).replacen(
                    "unknown predicate",
                    "it does not define",
                    1,
                ),
            };
            let lost = program
                .left_out_of(absent)
                .next()
                .map(|index| crate::wording::left_out_line(&program.left_out[index], &program));
            return TaskResult::Graded(Grade::Error(lost.unwrap_or(message)));
        }
        match task {
            Task::Goal(goal) => self.goal(goal),
            Task::Test(test) => self.test(test),
        }
    }

    fn quick_steps(&self, effort: u64) -> u64 {
        let times = if self.wanted == Detail::CountAfterLoop { AFTER_A_LOOP } else { 1 };
        effort
            .saturating_mul(SLOWER_BY)
            .saturating_add(QUICK_LOOK)
            .saturating_mul(times)
            .min(self.engine.limits.steps)
    }

    fn is_counting(&self) -> bool {
        matches!(self.wanted, Detail::Count | Detail::CountAfterLoop)
    }

    fn look(&mut self, query: &Query, steps: u64) -> Observation {
        self.engine.set_state(self.loaded.clone());
        self.engine.set_query(query);
        self.engine.observe_aside(query, self.loaded, self.engine.limits.answers, steps)
    }

    /// A long run gets the user's own limits, unless the exercise has had one that did not end.
    fn hear(&mut self, check: &Check, effort: u64) -> JudgedRun {
        let (steps, may_wait) = (self.quick_steps(effort), self.wanted != Detail::CountAfterLoop);
        Judge::new(self.engine).check_to_the_end(check, steps, |_| may_wait)
    }

    pub fn goal(&mut self, goal: &ReferenceGoal) -> TaskResult {
        let (Assignment { reference: Some(reference), scheme, .. }, expected) =
            (self.assignment, &goal.expected)
        else {
            return TaskResult::Fails;
        };
        let JudgedRun { ruling, run: Some(seen), shape, .. } =
            self.hear(&goal.check(reference, &scheme.aspects), expected.steps)
        else {
            return TaskResult::Fails;
        };
        let has_right_answers =
            seen.answers_like(expected) && seen.effect.is_none() && expected.effect.is_none();
        let aspect = scheme
            .aspects
            .iter()
            .copied()
            .find(|aspect| seen.ending.is_like(&expected.ending) && aspect.differs(&seen, expected));
        match (ruling, aspect) {
            (Ruling::Passes, _) => TaskResult::Graded(Grade::Agrees),
            (Ruling::Fails, _) if self.is_counting() => TaskResult::Fails,
            _ if matches!(seen.ending, Ending::Halted(_) | Ending::Crashed(_)) => TaskResult::Graded(
                Grade::Error(errors::ending(&seen.ending, self.engine.program()).unwrap_or_default()),
            ),
            (Ruling::Fails, Some(aspect)) if has_right_answers => self.manner(goal, &seen, aspect),
            (Ruling::Fails, _) => self.answers(goal, &seen, true),
            // The reference can still be asked about each answer by itself.
            (Ruling::Unknown(Doubt::Incomparable | Doubt::MoreAnswers), _) => {
                self.answers(goal, &seen, false)
            }
            (Ruling::Unknown(doubt), _) => {
                self.undecided(&goal.query, self.loaded.clone(), &doubt, shape, expected.steps)
            }
        }
    }

    /// A run that seems to loop is diagnosed as if it did, for the place alone.
    fn undecided(
        &mut self,
        query: &Query,
        state: Database,
        doubt: &Doubt,
        shape: Option<LoopShape>,
        effort: u64,
    ) -> TaskResult {
        let seems_to_loop = shape
            .is_some_and(|shape| shape.is_recursion_without_progress() || shape == LoopShape::Backtracks);
        let (reason, mut likely) = (format!("the run {doubt}"), None);
        if seems_to_loop && !self.is_counting() {
            let given = self.engine.limits.steps;
            self.engine.limits.steps = given.min(self.quick_steps(effort) * AFTER_A_LOOP);
            let trouble = FailedQuery {
                query: query.clone(),
                state,
                complaint: self.complaint(Some(SymptomKind::Loop)),
            };
            likely = self.diagnose(&trouble).map(|found| {
                Box::new(Difference { doubt: Some(reason.clone()), explanation: None, ..found })
            });
            self.engine.limits.steps = given;
        }
        TaskResult::Graded(Grade::Undecided(reason, likely))
    }

    fn complaint(&self, kind: Option<SymptomKind>) -> Complaint {
        Complaint {
            kind,
            exact_steps: self.assignment.scheme.exact_steps,
            answers_only: true,
            ..Complaint::default()
        }
    }

    fn smaller(&mut self, query: &Query, kind: Option<SymptomKind>) -> Option<Query> {
        let own = Examples::of([&query.goal]);
        let admits = |goal: &Term| self.assignment.examples.admit(goal) || own.admit(goal);
        (self.wanted == Detail::Smallest)
            .then(|| shrink(self.engine, self.oracles, query, kind, admits))
            .flatten()
    }

    /// Beside the reference's run of the query that was last debugged.
    fn contrast(&mut self, message: &str, query: &Query) -> Contrast {
        let expected = self.oracles.reference.as_ref().and_then(|own| own.observation()).cloned();
        let Some(expected) = expected else {
            return Contrast { message: message.into(), ..Contrast::default() };
        };
        // Far enough to show the symptom. What goes wrong early may well go on for ever.
        let is_loop = message == contrast::message(SymptomKind::Loop, None);
        let taken = if is_loop { 0 } else { self.engine.steps().saturating_mul(2) };
        let steps = self.quick_steps(expected.steps).max(taken).min(self.engine.limits.steps);
        let seen = self.look(query, steps);
        contrast::of_runs(message, &query.goal, [&expected, &seen], false, self.engine.program())
    }

    /// Unless the judge has found that it `differs`, only a diagnosis can tell.
    fn answers(&mut self, goal: &ReferenceGoal, seen: &Observation, differs: bool) -> TaskResult {
        let smaller = self.smaller(&goal.query, None);
        let (is_shrunk, query) = (smaller.is_some(), smaller.unwrap_or(goal.query.clone()));
        let trouble = FailedQuery { query, state: self.loaded.clone(), complaint: self.complaint(None) };
        let difference = self.diagnose(&trouble).or_else(|| {
            let symptom = match seen.ending {
                Ending::Limit(_) => SymptomKind::Loop,
                Ending::Raised(_) => SymptomKind::Exception,
                _ => SymptomKind::Wrong,
            };
            differs.then(|| self.undiagnosed(&trouble, symptom, contrast::message(symptom, None)))
        });
        TaskResult::Graded(match (difference, self.doubt(), &seen.ending) {
            (Some(difference), ..) => {
                let is_effect = differs && seen.answers_like(&goal.expected);
                let message = if is_effect {
                    "changes the database in another way"
                } else {
                    contrast::message(difference.symptom, None)
                };
                let contrast = self.contrast(message, &trouble.query);
                return TaskResult::Differs(
                    Box::new(Difference { is_shrunk, contrast, ..difference }),
                    trouble,
                );
            }
            // Neither has an end of answers, and all that were seen are true.
            (_, _, Ending::Stopped) if goal.expected.ending == Ending::Stopped => Grade::Agrees,

            (_, Some(reason), _) => Grade::Undecided(reason, None),
            _ => Grade::Agrees,
        })
    }

    fn manner(&mut self, goal: &ReferenceGoal, seen: &Observation, aspect: Aspect) -> TaskResult {
        let has_more = seen.answers.iter().any(|own| seen.times(own) > goal.expected.times(own));
        let (query, kind) = match aspect {
            Aspect::Output => (goal.query.clone(), SymptomKind::Output),
            Aspect::Repeats if has_more => (goal.query.clone(), SymptomKind::Duplicate),
            _ => (listed(&goal.query.goal), SymptomKind::Wrong),
        };
        let trouble =
            FailedQuery { query, state: self.loaded.clone(), complaint: self.complaint(Some(kind)) };
        let (message, runs) = (contrast::message(kind, Some(aspect)), [&goal.expected, seen]);
        let contrast = contrast::of_runs(
            message,
            &goal.query.goal,
            runs,
            aspect == Aspect::Output,
            self.engine.program(),
        );
        let difference = self.diagnose_known(&trouble, kind, contrast);
        TaskResult::Differs(Box::new(Difference { query: goal.text.clone(), ..difference }), trouble)
    }

    fn unit_of(&self, test: &TeacherTest) -> Option<TestUnit> {
        let mut tests = self
            .engine
            .program()
            .units
            .iter()
            .flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)));
        tests
            .find(|(_, loaded)| loaded.span.start == test.start)
            .map(|(unit, test)| unit.with_only(test.clone()))
    }

    /// What is amiss with a test, if anything.
    fn try_test(&mut self, test: &TeacherTest, steps: u64) -> Option<Miss> {
        let (program, given, unit) =
            (self.engine.program().clone(), self.engine.limits.steps, self.unit_of(test));
        let unread = Contrast { message: "cannot be read beside this program".into(), ..Contrast::default() };
        let mut result = unit.is_none().then_some((unread, None, false));
        self.engine.set_state(self.loaded.clone());
        self.engine.limits.steps = steps;
        run_tests(self.engine, &unit, |trial| {
            if result.is_none()
                && !matches!(trial.outcome, TestOutcome::Passed | TestOutcome::PassedOnce { .. })
            {
                let is_endless = matches!(
                    trial.outcome,
                    TestOutcome::Failed { fault: TestFailure::Ended(Ending::Limit(_)), .. }
                );
                result =
                    Some(((self.assignment.scheme.contrast)(&trial, &program), trial.symptom(), is_endless));
            }
        });
        self.engine.limits.steps = given;
        result
    }

    fn test(&mut self, test: &TeacherTest) -> TaskResult {
        let effort = test.effort.unwrap_or(0);
        self.engine.take_interference();
        let mut result = self.try_test(test, self.quick_steps(effort));
        if let Some(refusal) =
            self.engine.take_interference().filter(|met| met.is_refusal() && result.is_some())
        {
            return TaskResult::Graded(Grade::Undecided(format!("the run {refusal}"), None));
        }
        if let (Some((_, Some(symptom), true)), Some(unit)) = (&result, self.unit_of(test)) {
            match self.hear(&Check::of_last_test(vec![unit]), effort) {
                JudgedRun { ruling: Ruling::Passes, .. } => result = None,
                JudgedRun { ruling: Ruling::Unknown(doubt), shape, .. } => {
                    return self.undecided(&symptom.query, symptom.state.clone(), &doubt, shape, effort);
                }
                JudgedRun { shape: Some(shape), .. } if shape.is_certain() => {}
                _ => result = self.try_test(test, self.engine.limits.steps),
            }
        }
        let (contrast, TestSymptom { query, state, complaint: test_complaint }) = match result {
            None => return TaskResult::Graded(Grade::Agrees),
            Some(_) if self.is_counting() => return TaskResult::Fails,
            Some((contrast, None, _)) => {
                return TaskResult::Graded(Grade::Error(format!("{} {}", test.title, contrast.message)));
            }
            Some((contrast, Some(symptom), _)) => (contrast, symptom),
        };
        let complaint @ Complaint { kind, answer, .. } =
            Complaint::of_test(&test_complaint, self.assignment.scheme.exact_steps);
        if self.oracles.reference.is_none() && self.oracles.sources.is_empty() {
            self.oracles.sources.push(Box::new(Suite::within(self.engine.program(), self.engine.limits)));
        }
        self.engine.set_state(state.clone());
        let smaller = self.smaller(&query, kind);
        let complaint = Complaint { answer: answer.filter(|_| smaller.is_none()), ..complaint };
        let (is_shrunk, trouble) =
            (smaller.is_some(), FailedQuery { query: smaller.unwrap_or(query), state, complaint });
        let mut difference = self.diagnose_known(&trouble, kind.unwrap_or(SymptomKind::Wrong), contrast);
        if is_shrunk {
            difference.contrast = self.contrast(contrast::message(difference.symptom, None), &trouble.query);
        }
        TaskResult::Differs(Box::new(Difference { is_shrunk, ..difference }), trouble)
    }

    /// For a query that is known to go wrong, whatever the session makes of it.
    fn diagnose_known(
        &mut self,
        trouble: &FailedQuery,
        symptom: SymptomKind,
        contrast: Contrast,
    ) -> Difference {
        let difference =
            self.diagnose(trouble).filter(|found| found.explanation.is_some() || !found.suspects.is_empty());
        let difference = difference.unwrap_or_else(|| self.undiagnosed(trouble, symptom, &contrast.message));
        Difference { contrast, ..difference }
    }

    /// Why the last diagnosis was inconclusive, if it was.
    fn doubt(&self) -> Option<String> {
        if let Conclusion::Inconclusive { reason, .. } = &self.report.as_ref()?.conclusion {
            Some(reason.clone())
        } else {
            None
        }
    }

    fn undiagnosed(&self, trouble: &FailedQuery, symptom: SymptomKind, message: &str) -> Difference {
        let doubt = self.doubt().unwrap_or("no call was found that is wrong by itself".into());
        let bare = self.difference(trouble, symptom);
        Difference { doubt: Some(doubt), mistake: format!("{} {message}", bare.query), ..bare }
    }

    fn difference(&self, trouble: &FailedQuery, symptom: SymptomKind) -> Difference {
        let program = self.engine.program().clone();
        let query = trouble.text(&program);
        Difference {
            symptom,
            call: query.clone(),
            query,
            program,
            is_shrunk: false,
            contrast: Contrast::default(),
            mistake: String::new(),
            suspects: Vec::new(),
            doubt: None,
            explanation: None,
            drawing: None,
            fix: None,
            command: Vec::new(),
        }
    }

    /// There is no difference unless the session finds a symptom.
    fn diagnose(&mut self, trouble: &FailedQuery) -> Option<Difference> {
        let program = self.engine.program().clone();
        self.engine.set_state(trouble.state.clone());
        let mut session =
            Session::of_query(trouble.query.clone(), trouble.complaint, &self.assignment.scheme.strategy);
        session.run_unattended(self.engine, self.oracles);
        let deepest = session.recorder(self.engine).map(|mut recorder| {
            let last =
                session.report.phases.last().and_then(|phase| recorder.label(&phase.tree, phase.wrong).ok());
            last.unwrap_or_else(|| recorder.outcome().clone())
        });
        let drawing = (self.assignment.scheme.drawing.zip(session.recorder(self.engine)))
            .and_then(|(draw, mut recorder)| draw(&session.report, &mut recorder));
        let bare = session.report.symptom.map(|symptom| self.difference(trouble, symptom));
        let report = self.report.insert(session.report);
        let (symptom, deepest) = (report.symptom?, deepest?);
        let (label, suspects, doubt) = match &report.conclusion {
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
        Some(Difference {
            call: writeq(&label.goal(), &program.syntax),
            mistake: contrast::mistake(&label, &program),
            explanation: explanation_of(report, self.assignment, &program),
            drawing,
            suspects,
            doubt,
            ..bare?
        })
    }
}
