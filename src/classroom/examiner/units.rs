//! A plunit test.

use super::{Examiner, FailedQuery, TaskResult};
use crate::classroom::contrast;
use crate::classroom::row::{Discrepancy, Grade, Mismatch};
use crate::classroom::suite::TeacherTest;
use crate::diagnose::{Complaint, SymptomKind};
use crate::oracle::Suite;
use crate::oracle::judge::{Check, JudgedRun, Ruling};
use crate::plunit::{TestFailure, TestOutcome, TestSymptom, run_tests};
use crate::program::TestUnit;
use crate::runtime::engine::Ending;

/// Why a test did not pass, its symptom if it ran, and whether it met a limit.
type FailedTest = (Mismatch, Option<TestSymptom>, bool);

impl Examiner<'_> {
    fn unit_of(&self, test: &TeacherTest) -> Option<TestUnit> {
        let units = self.engine.program().units.iter();
        let mut tests = units.flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)));
        let (unit, test) = tests.find(|(_, loaded)| loaded.span.start == test.start)?;
        Some(unit.with_only(test.clone()))
    }

    /// Runs a test for at most `steps`. None if it passes.
    fn try_test(&mut self, test: &TeacherTest, steps: u64) -> Option<FailedTest> {
        let (program, limit, unit) =
            (self.engine.program().clone(), self.engine.limits.steps, self.unit_of(test));
        let unreadable =
            Mismatch { message: "cannot be read beside this program".into(), ..Mismatch::default() };
        let mut result = unit.is_none().then_some((unreadable, None, false));
        self.engine.set_state(self.loaded.clone());
        self.engine.limits.steps = steps;
        run_tests(self.engine, &unit, |tried| {
            let is_endless = match tried.outcome {
                TestOutcome::Passed | TestOutcome::PassedOnce { .. } => return,
                TestOutcome::Failed { fault: TestFailure::Ended(Ending::Limit(_)), .. } => true,
                _ => false,
            };
            let mismatch = self.assignment.scheme.mismatch;
            result.get_or_insert_with(|| (mismatch(&tried, &program), tried.symptom(), is_endless));
        });
        self.engine.limits.steps = limit;
        result
    }

    pub(super) fn test(&mut self, test: &TeacherTest) -> TaskResult {
        let reference_steps = test.reference_steps.unwrap_or(0);
        self.engine.take_interference();
        let mut result = self.try_test(test, self.quick_steps(reference_steps));
        let refusal = self.engine.take_interference().filter(|event| event.is_refusal());
        if let (Some(refusal), Some(_)) = (refusal, &result) {
            return TaskResult::Graded(Grade::Undecided(format!("the run {refusal}"), None));
        }
        if let (Some((_, Some(symptom), true)), Some(unit)) = (&result, self.unit_of(test)) {
            match self.judge(&Check::of_last_test(vec![unit]), reference_steps) {
                JudgedRun { ruling: Ruling::Passes, .. } => result = None,
                JudgedRun { ruling: Ruling::Unknown(doubt), shape, .. } => {
                    let (query, state) = (&symptom.query, symptom.state.clone());
                    return self.undecided(query, state, &doubt, shape, reference_steps);
                }
                JudgedRun { shape: Some(shape), .. } if shape.is_certain() => {}
                _ => result = self.try_test(test, self.engine.limits.steps),
            }
        }
        match result {
            None => TaskResult::Graded(Grade::Agrees),
            Some((mismatch, Some(symptom), _)) if self.is_counting() => self.counted(
                &symptom.query,
                Complaint::of_test(&symptom.complaint, false).kind.unwrap_or(SymptomKind::Wrong),
                mismatch,
            ),
            Some((mismatch, Some(symptom), _)) => self.diagnose_test(symptom, mismatch),
            Some((why, None, _)) => {
                TaskResult::Graded(Grade::Error(format!("{} {}", test.title, why.message)))
            }
        }
    }

    fn diagnose_test(&mut self, symptom: TestSymptom, mismatch: Mismatch) -> TaskResult {
        let TestSymptom { query, state, complaint } = symptom;
        let complaint = Complaint::of_test(&complaint, self.assignment.scheme.exact_steps);
        let Complaint { kind, answer, .. } = complaint;
        if self.oracles.reference.is_none() && self.oracles.sources.is_empty() {
            self.oracles.sources.push(Box::new(Suite::within(self.engine.program(), self.engine.limits)));
        }
        self.engine.set_state(state.clone());
        let smaller = self.smaller(&query, kind);
        let complaint = Complaint { answer: answer.filter(|_| smaller.is_none()), ..complaint };
        let (is_shrunk, failed) =
            (smaller.is_some(), FailedQuery { query: smaller.unwrap_or(query), state, complaint });
        let mut difference = self.diagnose_known(&failed, kind.unwrap_or(SymptomKind::Wrong), mismatch);
        if is_shrunk {
            difference.mismatch = self.mismatch(contrast::message(difference.symptom, None), &failed.query);
        }
        TaskResult::Differs(Box::new(Discrepancy { is_shrunk, ..difference }), failed)
    }
}
