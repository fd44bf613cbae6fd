//! One goal or test on one program: whether it passes, and if not, what is to blame.

use super::assignment::{Aspect, Assignment, Task};
use super::contrast;
use super::goals::Goal;
use super::row::{Account, Contrast, Difference, Grade};
use super::suite::SetTest;
use crate::diagnose::{Complaint, Conclusion, Report, Session, Suspect, SymptomKind, steps_to_allow};
use crate::oracle::{Oracles, Suite};
use crate::plunit::{Fault, TestSymptom, Verdict, run_tests};
use crate::program::{Program, USER};
use crate::repair::{Examples, shrink};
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
pub enum Wanted {
    Diagnosis,
    /// As `Diagnosis`, of the smallest query that fails likewise.
    Smallest,
    /// The exercise has its diagnosis, and only the count is wanted.
    Count,
    CountAfterLoop,
}

/// A query that has gone wrong, and how to debug it.
#[derive(Clone)]
pub struct Trouble {
    pub query: Query,
    pub state: Database,
    pub complaint: Complaint,
}

impl Trouble {
    /// The query, as it can be typed.
    pub fn text(&self, program: &Program) -> String {
        let typed = |part: &Term| {
            if let Term::Var(name) = part { Some(Term::var(name.replace('#', ""))) } else { None }
        };
        display(&self.query.goal.rewrite(typed), &program.syntax, None)
    }
}

pub enum Examined {
    Graded(Grade),
    /// With the query, for whoever looks further.
    Differs(Box<Difference>, Trouble),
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
    pub wanted: Wanted,
}

fn is_simple(run: &Observation) -> bool {
    run.effect.is_none()
        && matches!(run.ending, Ending::Exhausted | Ending::Stopped)
        && !run.answers.iter().any(|answer| answer.is_abridged)
}

fn has_plain_end(run: &Observation) -> bool {
    matches!(run.ending, Ending::Exhausted | Ending::Raised(_))
        && run.answers.iter().all(|answer| answer.goal.is_ground() && !answer.is_partial())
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
pub fn account(report: &mut Report, assignment: &Assignment, program: &Program) -> Option<Account> {
    let words = |report: &Report| match &report.conclusion {
        Conclusion::Bug(found) | Conclusion::Inconclusive { likely: Some(found), .. } => {
            Some((assignment.terms.account)(found, report, program))
        }
        _ => None,
    };
    let whole = words(report)?;
    if let Conclusion::Bug(found) | Conclusion::Inconclusive { likely: Some(found), .. } =
        &mut report.conclusion
        && let Some(cause) = &mut found.cause
    {
        cause.mended.clear();
        cause.sentences.truncate(1);
    }
    Some(Account { hint: words(report)?.explanation, ..whole })
}

impl Examiner<'_> {
    pub fn task(&mut self, task: &Task) -> Examined {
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
                .losses(absent)
                .next()
                .map(|index| crate::wording::left_out_line(&program.left_out[index], &program));
            return Examined::Graded(Grade::Error(lost.unwrap_or(message)));
        }
        match task {
            Task::Goal(goal) => self.goal(goal),
            Task::Test(test) => self.test(test),
        }
    }

    fn quick_steps(&self, effort: u64) -> u64 {
        let times = if self.wanted == Wanted::CountAfterLoop { AFTER_A_LOOP } else { 1 };
        effort
            .saturating_mul(SLOWER_BY)
            .saturating_add(QUICK_LOOK)
            .saturating_mul(times)
            .min(self.engine.limits.steps)
    }

    fn is_counting(&self) -> bool {
        matches!(self.wanted, Wanted::Count | Wanted::CountAfterLoop)
    }

    fn look(&mut self, query: &Query, steps: u64) -> Observation {
        self.engine.set_state(self.loaded.clone());
        self.engine.rehearse(query);
        self.engine.observe_aside(query, self.loaded, self.engine.limits.answers, steps)
    }

    pub fn goal(&mut self, goal: &Goal) -> Examined {
        let (expected, steps) = (&goal.expected, self.quick_steps(goal.expected.steps));
        let mut seen = self.look(&goal.query, steps);
        let is_alike = seen.answers_like(expected);
        let is_plainly_wrong = !is_alike
            && has_plain_end(&seen)
            && has_plain_end(expected)
            && expected.ending == Ending::Exhausted;
        let is_endless = matches!(seen.ending, Ending::Limit(_));
        if (is_plainly_wrong && self.is_counting()) || (is_endless && self.wanted == Wanted::CountAfterLoop) {
            return Examined::Fails;
        }
        if !(is_alike && is_simple(&seen) && is_simple(expected)) {
            match self.answers(goal, &seen) {
                Examined::Graded(Grade::Agrees)
                    if is_endless && !self.assignment.terms.aspects.is_empty() =>
                {
                    seen = self.look(&goal.query, self.engine.limits.steps);
                }
                Examined::Graded(Grade::Agrees) => {}
                other => return other,
            }
        }
        // Of endless answers, only the first were seen.
        let aspects = self.assignment.terms.aspects.iter().filter(|_| seen.ending.is_like(&expected.ending));
        match aspects.copied().find(|aspect| aspect.differs(&seen, expected)) {
            None => Examined::Graded(Grade::Agrees),
            Some(_) if self.is_counting() => Examined::Fails,
            Some(aspect) => self.manner(goal, &seen, aspect),
        }
    }

    fn complaint(&self, kind: Option<SymptomKind>) -> Complaint {
        Complaint {
            kind,
            exact_steps: self.assignment.terms.exact_steps,
            ignores_manner: true,
            ..Complaint::default()
        }
    }

    fn smaller(&mut self, query: &Query, kind: Option<SymptomKind>) -> Option<Query> {
        let own = Examples::of([&query.goal]);
        let admits = |goal: &Term| self.assignment.examples.admit(goal) || own.admit(goal);
        (self.wanted == Wanted::Smallest)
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

    fn answers(&mut self, goal: &Goal, seen: &Observation) -> Examined {
        let smaller = self.smaller(&goal.query, None);
        let (is_shrunk, query) = (smaller.is_some(), smaller.unwrap_or(goal.query.clone()));
        let trouble = Trouble { query, state: self.loaded.clone(), complaint: self.complaint(None) };
        let (report, difference) = self.diagnose(&trouble);
        Examined::Graded(match (difference, report.conclusion, &seen.ending) {
            (Some(difference), ..) => {
                let contrast = self.contrast(contrast::message(difference.symptom, None), &trouble.query);
                return Examined::Differs(
                    Box::new(Difference { is_shrunk, contrast, ..difference }),
                    trouble,
                );
            }
            (_, Conclusion::Inconclusive { reason, .. }, _) if report.symptom == Some(SymptomKind::Loop) => {
                Grade::Undecided(format!("it was stopped at a limit; {reason}"))
            }
            // Neither has an end of answers, and all that were seen are true.
            (_, _, Ending::Stopped) if goal.expected.ending == Ending::Stopped => Grade::Agrees,
            (_, Conclusion::Inconclusive { reason, .. }, Ending::Halted(_) | Ending::Crashed(_)) => {
                Grade::Error(reason)
            }
            (_, Conclusion::Inconclusive { reason, .. }, _) => Grade::Undecided(reason),
            _ => Grade::Agrees,
        })
    }

    fn manner(&mut self, goal: &Goal, seen: &Observation, aspect: Aspect) -> Examined {
        let has_more = seen.answers.iter().any(|own| seen.times(own) > goal.expected.times(own));
        let (query, kind) = match aspect {
            Aspect::Output => (goal.query.clone(), SymptomKind::Output),
            Aspect::Repeats if has_more => (goal.query.clone(), SymptomKind::Duplicate),
            _ => (listed(&goal.query.goal), SymptomKind::Wrong),
        };
        let trouble = Trouble { query, state: self.loaded.clone(), complaint: self.complaint(Some(kind)) };
        let (message, runs) = (contrast::message(kind, Some(aspect)), [&goal.expected, seen]);
        let contrast = contrast::of_runs(
            message,
            &goal.query.goal,
            runs,
            aspect == Aspect::Output,
            self.engine.program(),
        );
        let difference = self.diagnose_known(&trouble, kind, contrast);
        Examined::Differs(Box::new(Difference { query: goal.text.clone(), ..difference }), trouble)
    }

    /// What is amiss with a test, if anything.
    fn try_test(&mut self, test: &SetTest, steps: u64) -> Option<Miss> {
        let (program, given) = (self.engine.program().clone(), self.engine.limits.steps);
        let mut units = program.units.iter().flat_map(|unit| unit.tests.iter().map(move |own| (unit, own)));
        let unit = units
            .find(|(_, own)| own.span.start == test.start)
            .map(|(unit, own)| unit.with_only(own.clone()));
        let unread = Contrast { message: "cannot be read beside this program".into(), ..Contrast::default() };
        let mut result = unit.is_none().then_some((unread, None, false));
        self.engine.set_state(self.loaded.clone());
        self.engine.limits.steps = steps;
        run_tests(self.engine, &unit, |trial| {
            if result.is_none() && !matches!(trial.verdict, Verdict::Passed | Verdict::PassedOnce { .. }) {
                let is_endless =
                    matches!(trial.verdict, Verdict::Failed { fault: Fault::Ended(Ending::Limit(_)), .. });
                result =
                    Some(((self.assignment.terms.contrast)(&trial, &program), trial.symptom(), is_endless));
            }
        });
        self.engine.limits.steps = given;
        result
    }

    fn test(&mut self, test: &SetTest) -> Examined {
        let mut result = self.try_test(test, self.quick_steps(test.effort.unwrap_or(0)));
        if let Some((_, Some(symptom), true)) = &result
            && self.wanted != Wanted::CountAfterLoop
        {
            self.engine.set_state(symptom.state.clone());
            let is_exact = self.assignment.terms.exact_steps;
            let steps = if is_exact {
                u64::MAX
            } else {
                steps_to_allow(self.engine, &symptom.query, None, test.effort)
            };
            result = self.try_test(test, steps.min(self.engine.limits.steps));
        }
        let (contrast, TestSymptom { query, state, amiss }, is_endless) = match result {
            None => return Examined::Graded(Grade::Agrees),
            Some(_) if self.wanted == Wanted::CountAfterLoop => return Examined::Fails,
            Some((.., false)) if self.is_counting() => return Examined::Fails,
            Some((contrast, None, _)) => {
                return Examined::Graded(Grade::Error(format!("{} {}", test.title, contrast.message)));
            }
            Some((contrast, Some(symptom), is_endless)) => (contrast, symptom, is_endless),
        };
        let complaint @ Complaint { kind, answer, .. } =
            Complaint::of_test(&amiss, self.assignment.terms.exact_steps);
        if self.oracles.reference.is_none() && self.oracles.sources.is_empty() {
            self.oracles.sources.push(Box::new(Suite::within(self.engine.program(), self.engine.limits)));
        }
        self.engine.set_state(state.clone());
        let smaller = self.smaller(&query, kind);
        let complaint = Complaint { answer: answer.filter(|_| smaller.is_none()), ..complaint };
        let (is_shrunk, trouble) =
            (smaller.is_some(), Trouble { query: smaller.unwrap_or(query), state, complaint });
        let mut difference = self.diagnose_known(&trouble, kind.unwrap_or(SymptomKind::Wrong), contrast);
        if is_shrunk {
            difference.contrast = self.contrast(contrast::message(difference.symptom, None), &trouble.query);
        } else if is_endless && difference.suspects.is_empty() {
            // A long run gets the user's own limits before it is given up.
            return match self.try_test(test, self.engine.limits.steps) {
                None => Examined::Graded(Grade::Agrees),
                Some((contrast, ..)) => Examined::Graded(Grade::Undecided(contrast.message)),
            };
        }
        Examined::Differs(Box::new(Difference { is_shrunk, ..difference }), trouble)
    }

    /// For a query that is known to go wrong, whatever the session makes of it.
    fn diagnose_known(&mut self, trouble: &Trouble, symptom: SymptomKind, contrast: Contrast) -> Difference {
        let (report, difference) = self.diagnose(trouble);
        let difference =
            difference.filter(|own| own.account.is_some() || !own.suspects.is_empty()).unwrap_or_else(|| {
                let doubt = match report.conclusion {
                    Conclusion::Inconclusive { reason, .. } => reason,
                    _ => "no call was found that is wrong by itself".into(),
                };
                let bare = self.difference(trouble, symptom);
                Difference {
                    doubt: Some(doubt),
                    mistake: format!("{} {}", bare.query, contrast.message),
                    ..bare
                }
            });
        Difference { contrast, ..difference }
    }

    fn difference(&self, trouble: &Trouble, symptom: SymptomKind) -> Difference {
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
            account: None,
            drawing: None,
            fix: None,
            command: Vec::new(),
        }
    }

    /// There is no difference unless the session finds a symptom.
    fn diagnose(&mut self, trouble: &Trouble) -> (Report, Option<Difference>) {
        let program = self.engine.program().clone();
        self.engine.set_state(trouble.state.clone());
        let mut session =
            Session::of_query(trouble.query.clone(), trouble.complaint, &self.assignment.terms.strategy);
        session.run_unattended(self.engine, self.oracles);
        let deepest = session.recorder(self.engine).map(|mut recorder| {
            let last =
                session.report.phases.last().and_then(|phase| recorder.label(&phase.tree, phase.wrong).ok());
            last.unwrap_or_else(|| recorder.outcome().clone())
        });
        let drawing = (self.assignment.terms.drawing.zip(session.recorder(self.engine)))
            .and_then(|(draw, mut recorder)| draw(&session.report, &mut recorder));
        let mut report = session.report;
        let (Some(symptom), Some(deepest)) = (report.symptom, deepest) else { return (report, None) };
        let (label, suspects, doubt) = match &report.conclusion {
            Conclusion::Bug(bug) => {
                (bug.label.clone(), vec![Suspect { predicate: bug.predicate, clause: bug.clause }], None)
            }
            // A run that was stopped, and of which nothing more is known, may only be slow.
            Conclusion::Inconclusive { .. } if symptom == SymptomKind::Loop && report.phases.is_empty() => {
                return (report, None);
            }
            Conclusion::Inconclusive { reason, suspects, .. } => {
                (deepest, suspects.clone(), Some(reason.clone()))
            }
            Conclusion::NoBug(reason) => (deepest, Vec::new(), Some(reason.clone())),
        };
        let difference = Difference {
            call: writeq(&label.goal(), &program.syntax),
            mistake: contrast::mistake(&label, &program),
            account: account(&mut report, self.assignment, &program),
            drawing,
            suspects,
            doubt,
            ..self.difference(trouble, symptom)
        };
        (report, Some(difference))
    }
}
