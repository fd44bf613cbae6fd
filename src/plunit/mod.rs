//! plunit tests: running them, turning a failure into a symptom, and reading facts from them.
//!
//! Each test, and as a rule each instance of a `forall` test, is a query of its own. So one that loops, or
//! kills the worker, costs only itself. Nothing here prints.

mod case;
mod outcome;
mod run;
mod selection;
mod statements;
mod symptom;

pub use case::{Expected, Fixture, TestCase, comparison};
pub use outcome::{Discrepancy, TestFailure, TestOutcome, TestResult};
pub use run::{keep_only, prepare, run_tests};
pub use selection::{LOAD_TEST_FILES, select, test_sources, test_title};
pub use statements::{Stated, Statement, statements, without_leading_equations};
pub use symptom::{TestComplaint, TestSymptom};
