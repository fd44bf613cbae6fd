//! A test that is given as files of input and output.

use super::{Examiner, TaskResult};
use crate::classroom::cases::TeacherCase;
use crate::classroom::contrast;
use crate::classroom::row::{Discrepancy, Grade};
use crate::diagnose::SymptomKind;
use crate::oracle::judge::{JudgedRun, Ruling};
use crate::runtime::engine::Ending;

impl Examiner<'_> {
    /// If a case fails, the first of its goals that differs from the reference is diagnosed.
    pub(super) fn case(&mut self, case: &TeacherCase) -> TaskResult {
        let steps = case.goals.iter().map(|goal| goal.expected.steps).sum();
        let JudgedRun { ruling, run, shape, .. } = self.judge(&case.check(), steps);
        match ruling {
            Ruling::Passes => return TaskResult::Graded(Grade::Agrees),
            Ruling::Unknown(doubt) => {
                let query = case
                    .goals
                    .first()
                    .filter(|_| case.goals.len() == 1)
                    .map_or(&case.query, |goal| &goal.query);
                return self.undecided(query, self.loaded.clone(), &doubt, shape, steps);
            }
            Ruling::Fails => {}
        }
        let is_loop = run.as_ref().is_some_and(|run| matches!(run.ending, Ending::Limit(_)));
        let symptom = if is_loop { SymptomKind::Loop } else { SymptomKind::Output };
        let mismatch =
            contrast::of_outputs(is_loop, &case.output, run.as_ref().map_or("", |run| &run.printed));
        for goal in if self.is_counting() { &[] } else { &case.goals[..] } {
            self.engine.set_state(self.loaded.clone());
            if let result @ TaskResult::Differs(..) = self.goal(goal) {
                return result;
            }
        }
        let failed = self.failed(case.query.clone(), Some(symptom));
        let mut difference = match () {
            _ if self.is_counting() => self.bare_difference(&case.query, symptom, mismatch.clone()),
            _ if case.goals.is_empty() => self.undiagnosed(&failed, symptom, &mismatch.message),
            _ => self.diagnose_known(&failed, symptom, mismatch.clone()),
        };
        if difference.suspects.is_empty() {
            (difference.call, difference.call_fault) =
                (case.input.clone(), format!("{} {}", case.name, mismatch.message));
        }
        let difference = Box::new(Discrepancy { query: case.input.clone(), mismatch, ..difference });
        if self.is_counting() {
            TaskResult::Graded(Grade::Differs(difference))
        } else {
            TaskResult::Differs(difference, failed)
        }
    }
}
