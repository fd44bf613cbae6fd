//! What can still be said where the reference cannot judge a student's helpers.
//!
//! A fix is looked for. The program with that fix has all of the student's helpers, so it can judge every
//! call, and a diagnosis on its word explains the change. That stays a likelihood, and is never a verdict.

use super::assignment::{Aspect, Assignment, Exercise, Task};
use super::calls::losses_under;
use super::examiner::{Trouble, account, listed};
use super::honesty::forbidden_use;
use super::row::Difference;
use crate::diagnose::{Conclusion, Session, Suspect};
use crate::oracle::{Oracles, Reference};
use crate::program::{LoadOptions, USER};
use crate::repair::{Intention, Job, repair};
use crate::runtime::engine::{Engine, Observation, Query};
use std::path::PathBuf;

/// So many edits are tried.
const TRIES: usize = 1200;

/// One exercise of one submission.
pub struct Patient<'a> {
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

impl Patient<'_> {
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
    pub fn advise(&mut self, difference: &mut Difference, trouble: &Trouble, expected: Option<&Observation>) {
        let (assignment, program, tasks) = (self.assignment, self.engine.program().clone(), self.tasks());
        let terms = &assignment.terms;
        let pair = |goal: &super::goals::Goal| (goal.query.clone(), Some(goal.expected.clone()));
        let goals = tasks.iter().filter_map(|&index| {
            if let Task::Goal(goal) = &assignment.tasks[index] { Some(goal) } else { None }
        });
        let mut intention = Intention {
            goals: goals.map(pair).collect(),
            made_up: self.exercise.generated.iter().take(12).map(pair).collect(),
            ignores_output: !terms.aspects.contains(&Aspect::Output),
            ..Intention::default()
        };
        let is_known = |(query, _): &(Query, _)| *query == trouble.query;
        let is_listed = intention.goals.iter().any(|(query, _)| listed(&query.goal) == trouble.query);
        if let Some(expected) =
            expected.filter(|own| own.is_complete() && !intention.goals.iter().any(is_known))
            && (trouble.query.module == USER || difference.is_shrunk || is_listed)
        {
            intention.goals.push((Query::new(trouble.query.goal.clone()), Some(expected.clone())));
        }
        let options = LoadOptions { keep_going: true, ..terms.options };
        let focus = difference.suspects.first().filter(|_| difference.doubt.is_none());
        let job = Job {
            ignores_errors: losses_under(&self.exercise.predicate, &program).is_empty(),
            editable: self.own.iter().map(|(_, path)| path.clone()).collect(),
            typed: assignment.tests.as_ref().map(|tests| tests.text.clone()).unwrap_or_default(),
            only_tests: Some(assignment.test_starts(tasks)),
            focus: focus.map(|own| program.predicates[own.predicate].indicator.clone()),
            ..Job::new(&[&terms.given, self.files].concat(), options, terms.limits).bounded(TRIES)
        };
        let Ok(found) = repair(&job, &mut intention) else { return };
        let is_own = |file| self.own.iter().any(|(own, _)| *own == file);
        let fixed = found.fixes.iter().find_map(|fix| {
            let engine = job.start(&fix.texts, &found.program.sources).ok()?;
            forbidden_use(&self.exercise.predicate, engine.program(), &terms.forbidden, is_own)
                .is_none()
                .then_some((fix, engine))
        });
        difference.fix = fixed.as_ref().map(|(fix, _)| ((*fix).clone(), found.checks));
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
            (difference.account, difference.drawing) = (None, None);
        }
        let Some((fix, mut engine)) = fixed else { return };
        engine.limits = terms.limits;
        let mut oracles = Oracles { reference: Some(Reference::new(engine, None)), ..Oracles::default() };
        self.engine.set_state(trouble.state.clone());
        let mut session = Session::of_query(trouble.query.clone(), trouble.complaint, &terms.strategy);
        session.run_unattended(self.engine, &mut oracles);
        if let Conclusion::Bug(bug) = &session.report.conclusion
            && fix.place.is_none_or(|place| place.predicate == bug.predicate)
        {
            put_first(
                suspects,
                fix.place.unwrap_or(Suspect { predicate: bug.predicate, clause: bug.clause }),
            );
            difference.account = account(&mut session.report, assignment, &program);
        }
    }
}
