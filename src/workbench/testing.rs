//! Runs the program's plunit tests, and files of goals.

use super::{Result, Workbench};
use crate::classroom::ReferenceGoal;
use crate::plunit::{self, TestResult, TestSymptom};
use crate::program::TestUnit;
use crate::runtime::engine::Query;
use std::collections::BTreeSet;
use std::path::Path;

impl Workbench {
    /// Returns the entries of `Program::left_out` that the tests met.
    pub fn run_tests<'p>(
        &mut self,
        units: Vec<&'p TestUnit>,
        on_result: impl FnMut(TestResult<'p>),
    ) -> BTreeSet<usize> {
        plunit::run_tests(&mut self.engine, units, on_result)
    }

    /// Whether the test would leave a choice point in SWI-Prolog, whose indexing is not Scryer's.
    pub fn leaves_choice_point(&mut self, symptom: &TestSymptom) -> bool {
        symptom.leaves_choice_point_in_swi(&mut self.engine)
    }

    /// Puts back the database that a test met, and returns the query that shows its failure.
    pub fn return_to_test(&mut self, symptom: TestSymptom) -> Query {
        self.engine.set_state(symptom.state);
        symptom.query
    }

    /// Each goal of a file, with what the program gives for it.
    pub fn run_goals(&mut self, file: &Path) -> Result<Vec<ReferenceGoal>> {
        Ok(ReferenceGoal::read_all(file, &mut self.engine, &self.settings.options)?)
    }
}
