//! Marks one submission. Each goal starts from the database as loaded, and each exercise is marked alone.

mod versions;

use super::advice::SubmittedExercise;
use super::assignment::{Assignment, Exercise};
use super::calls::left_out_under;
use super::examiner::{Detail, Examiner, FailedQuery, TaskResult};
use super::file_choice::FileChoice;
use super::loading::{Disqualification, LoadedSubmission, SubmissionLoader};
use super::row::{Assessment, Grade, LEFT_OUT_PREFIX, SubmissionRow};
use super::submissions::{Class, Submission};
use crate::diagnose::{Report, SymptomKind};
use crate::oracle::{Memory, Oracles, Reference};
use crate::program::{Indicator, PredicateId};
use crate::runtime::engine::{Engine, EngineSettings, Limits, Observation};
use crate::wording::left_out_line;
use std::cell::Cell;
use std::rc::Rc;

const MAX_NAMED_FILES: usize = 5;

/// What one pass over the class does.
#[derive(Clone, Copy)]
pub enum Pass<'a> {
    Marks,
    /// As `Marks`, but a submission that needs more than the default limit on steps is left for the next pass.
    FirstMarks,
    /// With the rows of `FirstMarks`, or else with none.
    Diagnoses(&'a [SubmissionRow]),
}

impl Pass<'_> {
    pub fn limits(self, assignment: &Assignment) -> Limits {
        let limits = assignment.scheme.limits;
        let steps = if matches!(self, Pass::FirstMarks) { Limits::default().steps } else { u64::MAX };
        Limits { steps: limits.steps.min(steps), ..limits }
    }
}

pub struct Marker<'a> {
    assignment: &'a Assignment,
    class: &'a Class,
    pass: Pass<'a>,
    oracles: Oracles,
}

/// How one goal or test went.
struct GradedGoal {
    goal: String,
    is_generated: bool,
    is_hidden: bool,
    grade: Grade,
    /// For `advise`: an index into `loadings`, the query, the reference's run and the diagnosis.
    failed: Option<(usize, FailedQuery, Option<Observation>, Option<Report>)>,
}

impl GradedGoal {
    fn agrees(&self) -> bool {
        self.grade.agrees()
    }

    fn is_decided(&self) -> bool {
        !matches!(self.grade, Grade::Undecided(..))
    }
}

/// The results of all the tasks of a submission.
struct TaskResults {
    /// For each task that did not pass, its index in `failures`.
    failure_of: Vec<Option<usize>>,
    failures: Vec<GradedGoal>,
    /// For each exercise, and last for the whole submission, the index of the failure that is reported.
    reported: Vec<Option<usize>>,
}

impl TaskResults {
    /// Whether the exercise still lacks a failure to report. An undecided one can be replaced, but not by a hidden test.
    fn needs_report(&self, exercise: usize, is_hidden: bool) -> bool {
        self.reported[exercise]
            .map(|at| &self.failures[at])
            .is_none_or(|failure| !failure.is_decided() && failure.is_hidden == is_hidden)
    }

    fn fill(&self, assessment: &mut Assessment, exercise: usize, tasks: impl Iterator<Item = usize>) {
        let failure = self.reported[exercise].map(|at| &self.failures[at]);
        assessment.passed = tasks.filter(|&task| self.failure_of[task].is_none()).count();
        assessment.goal = failure.map(|failure| failure.goal.clone());
        assessment.is_generated = failure.is_some_and(|failure| failure.is_generated);
        assessment.is_hidden = failure.is_some_and(|failure| failure.is_hidden);
        assessment.grade = failure.map(|failure| failure.grade.clone()).unwrap_or_default();
    }
}

/// The state of the marking of one submission.
struct Marking<'a> {
    loader: SubmissionLoader<'a>,
    oracles: &'a mut Oracles,
    /// Which files each exercise is run on. None for a submission of one file.
    choice: Option<FileChoice>,
    loadings: Vec<LoadedSubmission>,
    row: SubmissionRow,
    /// The row from a first pass, whose marks stand.
    marked: Option<&'a SubmissionRow>,
    /// The `Engine::work` that diagnoses may take, and have taken.
    allowed_work: u64,
    work_done: Rc<Cell<u64>>,
}

impl<'a> Marker<'a> {
    pub fn new(assignment: &'a Assignment, class: &'a Class, pass: Pass<'a>) -> Marker<'a> {
        let scheme = &assignment.scheme;
        let exercises = assignment.exercises.iter().map(|exercise| exercise.predicate.clone());
        let reference = assignment.reference.clone().map(|program| {
            let mut engine = Engine::new(program, EngineSettings::without_io(scheme.limits));
            // Directives that go wrong were reported when the assignment was read.
            engine.run_directives();
            let only =
                (!scheme.only.is_empty()).then(|| scheme.only.iter().cloned().chain(exercises).collect());
            Reference::new(engine, only)
        });
        Marker { assignment, class, pass, oracles: Oracles { reference, ..Oracles::default() } }
    }

    pub fn zero_row(&self, submission: &Submission, reason: &str) -> SubmissionRow {
        let grade = Grade::Error(self.class.shown(reason));
        let of = |total| Assessment { total, grade: grade.clone(), ..Assessment::default() };
        let entry = |exercise: &Exercise| (exercise.predicate.to_string(), of(exercise.tasks.len()));
        SubmissionRow {
            name: submission.name.clone(),
            id: submission.id.clone(),
            tests: vec![grade.clone(); self.assignment.tasks.len()],
            file: self.class.shown(&submission.path.to_string_lossy()),
            is_file_argument: submission.is_file_argument,
            overall: of(self.assignment.tasks.len()),
            exercises: self.assignment.exercises.iter().map(entry).collect(),
            ..SubmissionRow::default()
        }
    }

    /// `marked` is the submission's row from a pass without diagnoses.
    pub fn mark(&mut self, submission: &Submission, marked: Option<&SubmissionRow>) -> SubmissionRow {
        if let Some(row) =
            marked.filter(|row| row.overall.grade.agrees() && self.assignment.scheme.generated == 0)
        {
            return row.clone();
        } else if let Some(error) = &submission.read_error {
            return self.zero_row(submission, error);
        } else if submission.files.is_empty() {
            let names =
                submission.other_files.iter().filter_map(|path| path.file_name()).take(MAX_NAMED_FILES);
            let names = Vec::from_iter(names.map(|name| name.to_string_lossy())).join(", ");
            let others = if names.is_empty() { names } else { format!(", only {names}") };
            return self.zero_row(submission, &format!("it has no Prolog file{others}"));
        }
        let row = self.zero_row(submission, "");
        let loader = SubmissionLoader {
            assignment: self.assignment,
            class: self.class,
            submission,
            limits: self.pass.limits(self.assignment),
        };
        let allowed_work =
            if matches!(self.pass, Pass::Diagnoses(_)) { self.assignment.scheme.diagnosis_work } else { 0 };
        let (choice, loadings, work_done) = Default::default();
        let mut marking = Marking {
            loader,
            oracles: &mut self.oracles,
            choice,
            loadings,
            row,
            marked,
            allowed_work,
            work_done,
        };
        match marking.choose_files().and_then(|()| marking.mark()) {
            Ok(()) => marking.row,
            Err(Disqualification::Unreadable(reason)) => self.zero_row(submission, &reason),
            Err(Disqualification::Borrowed(reason)) => {
                SubmissionRow { is_disqualified: true, ..self.zero_row(submission, &reason) }
            }
        }
    }
}

impl Marking<'_> {
    /// Loads the files that these exercises need, unless already loaded. Returns an index into `loadings`.
    fn loading(&mut self, exercises: &[Indicator]) -> Result<usize, Disqualification> {
        if self.loader.assignment.scheme.options.system.interrupts().is_pending() {
            return Err(Disqualification::Unreadable("it was interrupted".into()));
        }
        let files = self.choice.as_ref().map_or(self.loader.submission.files.clone(), |choice| {
            choice.files_for(exercises, &self.loader.assignment.scheme.forbidden)
        });
        if let Some(at) = self.loadings.iter().position(|loaded| loaded.files == files) {
            return Ok(at);
        }
        self.loadings.push(self.loader.load(files)?);
        Ok(self.loadings.len() - 1)
    }

    fn mark(&mut self) -> Result<(), Disqualification> {
        let Assignment { exercises, tasks, .. } = self.loader.assignment;
        let (mut results, overall) = (self.run_tasks()?, exercises.len());
        let has_passed = Vec::from_iter(results.failure_of.iter().map(Option::is_none));
        for (index, exercise) in exercises.iter().enumerate() {
            if results.reported[index].is_none()
                && self.may_diagnose()
                && let Some(failure) = self.generated(exercise)?
            {
                results.reported[index] = Some(results.failures.len());
                results.reported[overall].get_or_insert(results.failures.len());
                results.failures.push(failure);
            }
            if let Some(at) = results.reported[index] {
                self.advise(&mut results.failures[at], exercise, &has_passed);
            }
        }
        for (index, exercise) in exercises.iter().enumerate() {
            let at = self.loading(std::slice::from_ref(&exercise.predicate))?;
            let (program, (_, assessment)) =
                (self.loadings[at].engine.program(), &mut self.row.exercises[index]);
            for lost in left_out_under(&exercise.predicate, program) {
                assessment
                    .warnings
                    .push(format!("{LEFT_OUT_PREFIX}{}", left_out_line(&program.left_out[lost], program)));
            }
            results.fill(assessment, index, exercise.tasks.iter().copied());
        }
        results.fill(&mut self.row.overall, overall, 0..tasks.len());
        let grade = |at: &Option<usize>| at.map(|at| results.failures[at].grade.clone()).unwrap_or_default();
        self.row.tests = results.failure_of.iter().map(grade).collect();
        self.loadings.iter().for_each(|loaded| loaded.add_to(&mut self.row));
        if let Some(refusal) = self.loadings.iter().find_map(|loaded| loaded.refusal.clone()) {
            (self.row.overall.goal, self.row.overall.grade) = (None, Grade::Error(refusal));
        }
        Ok(())
    }

    fn may_diagnose(&self) -> bool {
        self.work_left() > 0
    }

    fn work_left(&self) -> u64 {
        self.allowed_work.saturating_sub(self.work_done.get())
    }

    /// Runs every task, the hidden ones last. A failure is diagnosed only if it may come to be reported.
    fn run_tasks(&mut self) -> Result<TaskResults, Disqualification> {
        let Assignment { exercises, tasks, weights, scheme, .. } = self.loader.assignment;
        let (overall, mut looping) = (exercises.len(), Vec::new());
        let failure_of = vec![None; tasks.len()];
        let mut results = TaskResults { failure_of, failures: Vec::new(), reported: vec![None; overall + 1] };
        let mut order = Vec::from_iter(tasks.iter().enumerate());
        order.sort_by_key(|(index, _)| weights[*index].is_hidden);
        for (index, task) in order {
            let (counts_for, is_hidden) = (
                Vec::from_iter((0..overall).filter(|&at| exercises[at].tasks.contains(&index))),
                weights[index].is_hidden,
            );
            let open = Vec::from_iter(
                counts_for.iter().copied().chain([overall]).filter(|&at| results.needs_report(at, is_hidden)),
            );
            let detail = match open.is_empty() || !self.may_diagnose() {
                false if scheme.shrinks => Detail::Smallest,
                false => Detail::Diagnosis,
                true => Detail::Count,
            };
            let has_looped = counts_for.iter().any(|at| looping.contains(at));
            let known = self.marked.map(|row| &row.tests[index]);
            let as_known = |grade: &Grade| GradedGoal {
                goal: task.text().into(),
                is_generated: false,
                is_hidden,
                grade: grade.clone(),
                failed: None,
            };
            let graded = match known {
                Some(grade) if grade.agrees() || detail == Detail::Count => as_known(grade),
                _ => self
                    .examine(task.text(), task.calls(), detail, has_looped, |examiner| examiner.task(task))?,
            };
            let failure =
                known.filter(|_| graded.agrees()).map_or(GradedGoal { is_hidden, ..graded }, as_known);
            if failure.agrees() {
                continue;
            }
            let is_loop =
                matches!(&failure.grade, Grade::Differs(result) if result.symptom == SymptomKind::Loop);
            if is_loop || !failure.is_decided() {
                looping.extend(counts_for);
            }
            for at in open {
                if failure.is_decided() || results.reported[at].is_none() {
                    results.reported[at] = Some(results.failures.len());
                }
            }
            results.failure_of[index] = Some(results.failures.len());
            results.failures.push(failure);
        }
        Ok(results)
    }

    /// Grades one task by calling `examine`.
    fn examine(
        &mut self,
        goal: &str,
        calls: &[Indicator],
        detail: Detail,
        has_looped: bool,
        examine: impl FnOnce(&mut Examiner) -> TaskResult,
    ) -> Result<GradedGoal, Disqualification> {
        let (at, assignment) = (self.loading(calls)?, self.loader.assignment);
        let work_left = self.work_left();
        let (loaded, oracles) = (&mut self.loadings[at], &mut *self.oracles);
        let (program, forbidden) = (loaded.engine.program(), &assignment.scheme.forbidden);
        let broken_rule = calls.iter().find_map(|name| loaded.forbidden_use(name, program, forbidden));
        let LoadedSubmission { engine, state, .. } = loaded;
        (oracles.memory, oracles.sources) = (Memory::default(), Vec::new());
        // The reference is not trusted on other exercises: a student's helper may share a name with one.
        let vouched = || calls.iter().chain(&assignment.scheme.only).cloned();
        oracles.reference.iter_mut().for_each(|reference| reference.start_afresh(vouched()));
        let work = engine.work();
        let mut examiner = Examiner {
            assignment,
            engine,
            loaded: state,
            oracles,
            detail,
            work_left,
            has_looped,
            report: None,
        };
        let (grade, failed) = match broken_rule {
            Some(rule) => (Grade::Error(rule), None),
            None => match examine(&mut examiner) {
                TaskResult::Graded(grade) => (grade, None),
                TaskResult::Differs(difference, failed) => {
                    let expected =
                        examiner.oracles.reference.as_ref().and_then(Reference::observation).cloned();
                    self.work_done.set(self.work_done.get() + examiner.engine.work() - work);
                    (Grade::Differs(difference), Some((at, failed, expected, examiner.report)))
                }
            },
        };
        Ok(GradedGoal { goal: goal.into(), is_generated: false, is_hidden: false, grade, failed })
    }

    /// The first generated goal that differs from the reference. An undecided goal ends the search.
    fn generated(&mut self, exercise: &Exercise) -> Result<Option<GradedGoal>, Disqualification> {
        for goal in exercise.generated.iter().take(self.loader.assignment.scheme.generated) {
            match self
                .examine(&goal.text, &goal.calls, Detail::Smallest, false, |examiner| examiner.goal(goal))?
            {
                graded @ GradedGoal { grade: Grade::Differs(_), .. } => {
                    return Ok(Some(GradedGoal { is_generated: true, ..graded }));
                }
                GradedGoal { grade: Grade::Agrees, .. } => {}
                _ => break,
            }
        }
        Ok(None)
    }

    fn advise(&mut self, graded: &mut GradedGoal, exercise: &Exercise, has_passed: &[bool]) {
        let Some((at, failed, expected, report)) = graded.failed.take() else { return };
        let Grade::Differs(difference) = &mut graded.grade else { return };
        difference.command = self.command(&self.loadings[at], &failed);
        if !self.may_diagnose() {
            return;
        }
        let (work_left, work_done) = (self.work_left(), self.work_done.clone());
        let (assignment, loaded) = (self.loader.assignment, &mut self.loadings[at]);
        SubmittedExercise { assignment, exercise, loaded, has_passed, work_left, work_done }
            .advise(difference, &failed, expected, report);
    }

    /// The arguments of `cutset` that debug the query with a person. Empty if it needs the teacher's tests.
    fn command(&self, loaded: &LoadedSubmission, failed: &FailedQuery) -> Vec<String> {
        let (assignment, program) = (self.loader.assignment, loaded.engine.program());
        let needs_tests = |id: PredicateId| {
            let path = program.sources.path(program.predicates[id].first_mention);
            assignment.tests.as_ref().is_some_and(|tests| tests.path == path)
        };
        if program.named_in([&failed.query.goal]).into_iter().any(needs_tests) {
            return Vec::new();
        }
        let mut command = vec!["debug".to_owned()];
        for file in assignment.scheme.given.iter().chain(&loaded.files) {
            let path = self.loader.class.shown(&file.to_string_lossy());
            command.push(if path.starts_with('-') { format!("./{path}") } else { path });
        }
        let goal = failed.text(program);
        command.extend(["--goal".into(), if goal.starts_with('-') { format!("({goal})") } else { goal }]);
        if let Some(kind) = failed.complaint.kind.filter(|kind| kind.is_behaviour()) {
            command.extend(["--symptom", kind.name()].map(String::from));
        }
        command.extend((!program.left_out.is_empty()).then(|| "--keep-going".into()));
        command
    }
}
