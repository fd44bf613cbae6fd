//! The cause and the fix of a difference, checked on all the goals of its exercise.
//!
//! Where the reference cannot judge a student's helpers, a fix is looked for. The program with that fix has all of the student's helpers, so it can judge every
//! call, and a diagnosis on its word explains the change. That stays a likelihood, and is never a verdict.

use super::assignment::{Assignment, Exercise, Task};
use super::calls::losses_under;
use super::examiner::{FailedQuery, explanation_of, listed};
use super::goals::ReferenceGoal;
use super::provenance::forbidden_use;
use super::row::Difference;
use crate::diagnose::{Conclusion, Report, Session, Suspect};
use crate::oracle::{Oracles, Reference};
use crate::program::{LoadOptions, PredicateId, USER};
use crate::repair::{Fix, Job, explain, repair};
use crate::runtime::engine::{Engine, Observation, Query};
use std::path::PathBuf;

/// So many edits are tried.
const TRIES: usize = 1200;

pub struct SubmittedExercise<'a> {
    pub assignment: &'a Assignment,
    pub exercise: &'a Exercise,
    pub engine: &'a mut Engine,
    /// Those that are loaded, after the given ones.
    pub files: &'a [PathBuf],
    /// The student's sources, by their numbers.
    pub own: &'a [(u32, PathBuf)],
    /// For each task of the assignment.
    pub has_passed: &'a [bool],
}

impl SubmittedExercise<'_> {
    /// The exercise's tasks, and those that pass and may run the same code.
    fn tasks(&self) -> Vec<usize> {
        let (program, all) = (self.engine.program(), &self.assignment.tasks);
        let reach = |name| program.reached_from(program.resolve(USER, name));
        let own = reach(&self.exercise.predicate);
        let is_near = |index: usize| {
            self.has_passed[index] && all[index].calls().iter().any(|name| !reach(name).is_disjoint(&own))
        };
        (0..all.len()).filter(|index| self.exercise.tasks.contains(index) || is_near(*index)).collect()
    }

    /// `expected` is what the reference did with the query of `trouble`.
    fn job(&self, difference: &Difference, trouble: &FailedQuery, expected: Option<Observation>) -> Job {
        let (assignment, scheme, tasks) = (self.assignment, &self.assignment.scheme, self.tasks());
        let check = |goal: &ReferenceGoal| Some(goal.check(assignment.reference.as_ref()?, &scheme.aspects));
        let goals = Vec::from_iter(tasks.iter().filter_map(|&index| {
            if let Task::Goal(goal) = &assignment.tasks[index] { Some(goal) } else { None }
        }));
        let is_new = goals.iter().all(|goal| goal.query != trouble.query)
            && (trouble.query.module == USER
                || difference.is_shrunk
                || goals.iter().any(|goal| listed(&goal.query.goal) == trouble.query));
        let diagnosed = expected.filter(|run| is_new && run.is_complete()).map(|expected| ReferenceGoal {
            query: Query::new(trouble.query.goal.clone()),
            text: String::new(),
            calls: Vec::new(),
            expected,
        });
        let options = LoadOptions { keep_going: true, ..scheme.options.clone() };
        Job {
            checks: goals.into_iter().chain(&diagnosed).filter_map(check).collect(),
            similar: self.exercise.generated.iter().take(12).filter_map(check).collect(),
            is_known_to_fail: true,
            ignores_errors: losses_under(&self.exercise.predicate, self.engine.program()).is_empty(),
            editable: self.own.iter().map(|(_, path)| path.clone()).collect(),
            typed: assignment.tests.as_ref().map(|tests| tests.text.clone()).unwrap_or_default(),
            only_tests: Some(assignment.test_starts(tasks)),
            ..Job::new(&[&scheme.given, self.files].concat(), options, scheme.limits).bounded(TRIES)
        }
    }

    /// The program with a fix made, unless that uses what is forbidden.
    fn with_fix(&self, job: &Job, fix: &Fix) -> Option<Engine> {
        let (engine, is_own) =
            (job.start(&fix.changes).ok()?, |file| self.own.iter().any(|(own, _)| *own == file));
        forbidden_use(&self.exercise.predicate, engine.program(), &self.assignment.scheme.forbidden, is_own)
            .is_none()
            .then_some(engine)
    }

    /// `report` is that of the diagnosis behind `difference`.
    pub fn advise(
        &mut self,
        difference: &mut Difference,
        trouble: &FailedQuery,
        expected: Option<Observation>,
        report: Option<Report>,
    ) {
        let (assignment, scheme, program) =
            (self.assignment, &self.assignment.scheme, self.engine.program().clone());
        let anywhere = self.job(difference, trouble, expected);
        let at = |predicate: PredicateId| Job {
            focus: Some(program.predicates[predicate].indicator.clone()),
            ..anywhere.clone()
        };
        let job = difference
            .suspects
            .first()
            .filter(|_| difference.doubt.is_none())
            .map_or(anywhere.clone(), |first| at(first.predicate));
        let mut explained = None;
        if let Some(mut report) = report.filter(|_| difference.explanation.is_some()) {
            explained = explain(&mut report, &program, difference.doubt.is_none().then_some(&job));
            difference.explanation = explanation_of(&mut report, assignment, &program);
        }
        if difference.doubt.is_none() && !scheme.wants_fixes {
            return;
        }
        let Some(found) = explained.or_else(|| repair(&job).ok()) else { return };
        let fixed = found.fixes.iter().find_map(|fix| Some((fix, self.with_fix(&job, fix)?)));
        difference.fix =
            fixed.as_ref().map(|(fix, _)| ((*fix).clone(), found.checks - found.undecided.len()));
        if difference.doubt.is_none() {
            return;
        }
        let suspects = &mut difference.suspects;
        let was_first = suspects.first().copied();
        if suspects.is_empty() {
            suspects.clone_from(&found.suspects);
        }
        found.rank(suspects, &program);
        let put_first = |suspects: &mut Vec<Suspect>, first: Suspect| {
            suspects.retain(|own| {
                *own != first && (own.predicate != first.predicate || own.clause.and(first.clause).is_some())
            });
            suspects.insert(0, first);
        };
        fixed.iter().filter_map(|(fix, _)| fix.place).for_each(|place| put_first(suspects, place));
        if suspects.first().map(|own| own.predicate) != was_first.map(|own| own.predicate) {
            (difference.explanation, difference.drawing) = (None, None);
        }
        let Some((fix, mut engine)) = fixed else { return };
        engine.limits = scheme.limits;
        let mut oracles = Oracles { reference: Some(Reference::new(engine, None)), ..Oracles::default() };
        self.engine.set_state(trouble.state.clone());
        let mut session = Session::of_query(trouble.query.clone(), trouble.complaint, &scheme.strategy);
        session.run_unattended(self.engine, &mut oracles);
        if let Conclusion::Bug(bug) = &session.report.conclusion
            && fix.place.is_none_or(|place| place.predicate == bug.predicate)
        {
            put_first(
                suspects,
                fix.place.unwrap_or(Suspect { predicate: bug.predicate, clause: bug.clause }),
            );
            session
                .report
                .conclusion
                .diagnosis_mut()
                .into_iter()
                .for_each(|found| found.cause = fix.cause.clone().filter(|_| fix.is_convincing));
            difference.explanation = explanation_of(&mut session.report, assignment, &program);
        }
    }
}
