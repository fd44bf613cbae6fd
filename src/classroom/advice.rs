//! The cause and the fix of a difference, checked on all the goals of its exercise.
//!
//! If the reference cannot judge a student's helpers, a fix is sought. The fixed program has those helpers,
//! so it can be the reference of a second diagnosis. That gives a likely place, never a verdict.

use super::assignment::{AssignedTask, Assignment, Exercise};
use super::calls::left_out_under;
use super::examiner::{FailedQuery, explanation_of, listed};
use super::goals::ReferenceGoal;
use super::loading::LoadedSubmission;
use super::row::Discrepancy;
use crate::diagnose::{Conclusion, Pointers, Report, Suspect};
use crate::oracle::{Oracles, Reference};
use crate::program::USER;
use crate::repair::{Fix, Job, Repair, explain, repair};
use crate::runtime::engine::{Engine, Observation, Query};
use std::cell::Cell;
use std::rc::Rc;

const MAX_TRIES: usize = 1200;
const MAX_GENERATED_GOALS: usize = 24;

pub struct SubmittedExercise<'a> {
    pub assignment: &'a Assignment,
    pub exercise: &'a Exercise,
    pub loaded: &'a mut LoadedSubmission,
    /// For each task of the assignment, whether the submission passed it.
    pub has_passed: &'a [bool],
    /// The `Engine::work` that a search or a diagnosis may take.
    pub work_left: u64,
    /// The work of the submission's searches for a fix is added to this.
    pub work_done: Rc<Cell<u64>>,
}

impl SubmittedExercise<'_> {
    /// The indices of the exercise's tasks, and of the passed tasks that may run the same code.
    fn tasks(&self) -> Vec<usize> {
        let (program, all) = (self.loaded.engine.program(), &self.assignment.tasks);
        let reach = |name| program.reached_from(program.resolve(USER, name));
        let callees = reach(&self.exercise.predicate);
        let shares_code = |index: usize| {
            self.has_passed[index] && all[index].calls().iter().any(|name| !reach(name).is_disjoint(&callees))
        };
        (0..all.len()).filter(|index| self.exercise.tasks.contains(index) || shares_code(*index)).collect()
    }

    /// The input of a search for a fix. `expected` is the reference's run of the query of `failed`.
    fn job(&self, difference: &Discrepancy, failed: &FailedQuery, expected: Option<Observation>) -> Job {
        let (assignment, scheme, tasks) = (self.assignment, &self.assignment.scheme, self.tasks());
        let check = |goal: &ReferenceGoal| Some(goal.check(assignment.reference.as_ref()?, &scheme.aspects));
        let goals = Vec::from_iter(tasks.iter().filter_map(|&index| assignment.tasks[index].as_goal()));
        let cases = Vec::from_iter(tasks.iter().filter_map(|&index| {
            if let AssignedTask::Case(case) = &assignment.tasks[index] { Some(case.check()) } else { None }
        }));
        let is_new = goals.iter().all(|goal| goal.query != failed.query)
            && cases.iter().all(|case| case.query != failed.query)
            && (failed.query.module == USER
                || difference.is_shrunk
                || goals.iter().any(|goal| listed(&goal.query.goal) == failed.query));
        let diagnosed = expected.filter(|run| is_new && run.is_complete()).map(|expected| ReferenceGoal {
            query: Query::new(failed.query.goal.clone()),
            text: String::new(),
            calls: Vec::new(),
            expected,
            whole: None,
        });
        let (files, options) =
            ([&scheme.given[..], &self.loaded.files].concat(), self.loaded.options.clone());
        let bounded = Job::new(&files, options, scheme.limits).bounded(MAX_TRIES);
        Job {
            work: bounded.work.min(self.work_left),
            checks: goals.into_iter().chain(&diagnosed).filter_map(check).chain(cases).collect(),
            similar: self.exercise.generated.iter().take(MAX_GENERATED_GOALS).filter_map(check).collect(),
            work_done: self.work_done.clone(),
            is_known_to_fail: true,
            ignores_errors: left_out_under(&self.exercise.predicate, self.loaded.engine.program()).is_empty(),
            editable: self.loaded.student_files.values().cloned().collect(),
            typed: assignment.tests.as_ref().map(|tests| tests.text.clone()).unwrap_or_default(),
            only_tests: Some(assignment.test_starts(tasks)),
            ..bounded
        }
    }

    /// Starts the program with a fix applied. None if the fix uses a forbidden predicate.
    fn with_fix(&self, job: &Job, fix: &Fix) -> Option<Engine> {
        let (engine, forbidden) = (job.start(&fix.changes).ok()?, &self.assignment.scheme.forbidden);
        self.loaded
            .forbidden_use(&self.exercise.predicate, engine.program(), forbidden)
            .is_none()
            .then_some(engine)
    }

    /// Adds a cause and a fix to `difference`. `report` is from the diagnosis that found the difference.
    pub fn advise(
        &mut self,
        difference: &mut Discrepancy,
        failed: &FailedQuery,
        expected: Option<Observation>,
        report: Option<Report>,
    ) {
        let (program, has_verdict) =
            (self.loaded.engine.program().clone(), difference.why_no_verdict.is_none());
        let blamed = difference.suspects.first().filter(|_| has_verdict);
        let focus = blamed.map(|blamed| program.predicates[blamed.predicate].indicator.clone());
        let (job, mut explained) = (Job { focus, ..self.job(difference, failed, expected) }, None);
        if let Some(mut report) = report.filter(|_| difference.explanation.is_some()) {
            explained = explain(&mut report, &program, has_verdict.then_some(&job));
            difference.explanation = explanation_of(&mut report, self.assignment, &program);
        }
        if has_verdict && !self.assignment.scheme.wants_fixes {
            return;
        }
        let Some(search) = explained.or_else(|| repair(&job).ok()) else { return };
        let (fix, engine) =
            search.fixes.iter().find_map(|fix| Some((fix, self.with_fix(&job, fix)?))).unzip();
        // A fix that is wrong on a generated goal still hints at a place, but is not shown.
        difference.fix = fix
            .filter(|fix| fix.is_convincing)
            .map(|fix| (fix.clone(), search.checks - search.undecided.len()));
        if !has_verdict {
            rank_suspects(difference, &search, fix);
            if let Some((fix, engine)) = fix.filter(|fix| fix.is_convincing).zip(engine) {
                self.diagnose_against_fix(difference, failed, fix, engine);
            }
        }
    }

    /// Explains a fix by a diagnosis in which the `fixed` program is the reference.
    fn diagnose_against_fix(
        &mut self,
        difference: &mut Discrepancy,
        failed: &FailedQuery,
        fix: &Fix,
        mut fixed: Engine,
    ) {
        let (scheme, engine) = (&self.assignment.scheme, &mut self.loaded.engine);
        fixed.limits = scheme.limits;
        let mut oracles = Oracles { reference: Some(Reference::new(fixed, None)), ..Oracles::default() };
        let mut report = failed.diagnose(engine, &mut oracles, &scheme.strategy, self.work_left).report;
        if let Conclusion::Bug(bug) = &mut report.conclusion
            && fix.place.is_none_or(|place| place.predicate == bug.predicate)
        {
            let blamed = Suspect { predicate: bug.predicate, clause: bug.clause };
            put_first(&mut difference.suspects, fix.place.unwrap_or(blamed));
            bug.cause = fix.cause.clone().filter(|_| fix.is_convincing);
            difference.explanation = explanation_of(&mut report, self.assignment, engine.program());
        }
    }
}

/// Orders the suspects, and drops the explanation if the first one changes. A convincing fix counts most, then
/// the pointers, then any other fix, and then the search's order.
fn rank_suspects(difference: &mut Discrepancy, search: &Repair, fix: Option<&Fix>) {
    let Discrepancy { suspects, pointers: Pointers { replaced, producer }, program, .. } = difference;
    let was_first = suspects.first().map(|suspect| suspect.predicate);
    let is_replaced = |suspect: &Suspect| replaced.is_empty() || replaced.contains(&suspect.predicate);
    if !suspects.iter().any(is_replaced) {
        suspects.extend(search.suspects.iter().copied().filter(is_replaced));
    }
    search.rank(suspects, program);
    let place = fix.and_then(|fix| fix.place);
    [place, *producer].into_iter().flatten().for_each(|place| put_first(suspects, place));
    suspects.sort_by_key(|suspect| !is_replaced(suspect));
    if let Some(place) = place.filter(|_| fix.is_some_and(|fix| fix.is_convincing)) {
        put_first(suspects, place);
    }
    tracing::debug!(?replaced, ?producer, ?place, "the suspects are put in order");
    if suspects.first().map(|suspect| suspect.predicate) != was_first {
        (difference.explanation, difference.drawing) = (None, None);
    }
}

fn put_first(suspects: &mut Vec<Suspect>, first: Suspect) {
    suspects.retain(|other| {
        *other != first && (other.predicate != first.predicate || other.clause.and(first.clause).is_some())
    });
    suspects.insert(0, first);
}
