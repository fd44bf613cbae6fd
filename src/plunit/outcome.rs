//! How a test went, read from what `prolog/library/plunit.pl` reports.

use super::case::{Expected, TestCase};
use crate::program::{Test, TestUnit};
use crate::runtime::engine::{Database, Ending};
use crate::syntax::{Name, Term};

/// One test, or one instance of a `forall` test, and how it went.
pub struct TestResult<'p> {
    pub unit: &'p TestUnit,
    pub test: &'p Test,
    /// What the generator of a `forall` test gave its variables.
    pub instance: Vec<(Name, Term)>,
    pub outcome: TestOutcome,
}

#[derive(Clone)]
pub enum TestOutcome {
    Passed,
    /// It passed, and is not meant to leave a choice point. `is_open` if it left one by Scryer's indexing.
    PassedOnce {
        case: Box<TestCase>,
        state: Database,
        is_open: bool,
    },
    /// The test or its unit is blocked, for this reason.
    Blocked(Term),
    /// Its condition, or its unit's, does not hold.
    ConditionFailed,
    /// It failed, and has a `fixme` option with this reason.
    ExpectedFailure(Term),
    BadOption(Term),
    /// The goal of an option, such as `setup`, did not succeed.
    NotReady {
        option: &'static str,
        ending: Ending,
    },
    /// `state` is the one that the test started from.
    Failed {
        case: Box<TestCase>,
        fault: TestFailure,
        state: Database,
    },
}

/// What a body did that it should not. A `place` counts the goals of the body, from 1.
#[derive(Clone)]
pub enum TestFailure {
    /// The first answer does not meet the checks, which are given as it left them.
    Wrong(Term),
    /// There was no answer, and this is the furthest goal that was reached.
    FailedAt {
        place: usize,
        goal: Term,
    },
    /// The goal of an `assertion/1` did not hold.
    Assertion {
        place: usize,
        goal: Term,
    },
    /// There was this answer, where there should be none.
    Succeeded(Term),
    /// There was no answer, where there should be an exception.
    NothingThrown,
    Answers {
        found: Term,
        discrepancy: Discrepancy,
    },
    /// An exception, a limit or a crash.
    Ended(Ending),
}

#[derive(Clone)]
pub enum Discrepancy {
    /// The answer of this number, from 1, is not among those expected.
    Unexpected(usize),
    Missing(Term),
    /// The right answers, but in another order or number.
    Order,
}

impl TestOutcome {
    pub fn is_failure(&self) -> bool {
        matches!(self, TestOutcome::BadOption(_) | TestOutcome::NotReady { .. } | TestOutcome::Failed { .. })
    }

    pub(super) fn is_interruption(&self) -> bool {
        matches!(
            self,
            TestOutcome::NotReady { ending: Ending::Interrupted, .. }
                | TestOutcome::Failed { fault: TestFailure::Ended(Ending::Interrupted), .. }
        )
    }
}

/// The outcome of a test when the goal of one of its options does not succeed.
pub(super) fn not_ready(option: &'static str, ending: Ending) -> TestOutcome {
    match (option, ending) {
        ("condition", Ending::Exhausted) => TestOutcome::ConditionFailed,
        (_, ending) => TestOutcome::NotReady { option, ending },
    }
}

/// `state` gives the database that the test started from.
pub(super) fn read_outcome(reported: &Term, case: TestCase, state: impl FnOnce() -> Database) -> TestOutcome {
    match reported.parts().unwrap_or_default() {
        (name @ ("passed" | "passed_open"), [])
            if !case.is_nondet && matches!(case.expected, Expected::Success) =>
        {
            TestOutcome::PassedOnce { case: Box::new(case), state: state(), is_open: name != "passed" }
        }
        ("passed" | "passed_open", []) => TestOutcome::Passed,
        ("in", [option, how]) => {
            let option = if option.as_atom() == Some("setup") { "setup" } else { "condition" };
            not_ready(option, how.args().first().cloned().map_or(Ending::Exhausted, Ending::Raised))
        }
        other => failure(case, read_fault(other), state()),
    }
}

pub(super) fn failure(case: TestCase, fault: TestFailure, state: Database) -> TestOutcome {
    match (&case.fixme, &fault) {
        (None, _) | (_, TestFailure::Ended(Ending::Interrupted)) => {
            TestOutcome::Failed { case: Box::new(case), fault, state }
        }
        (Some(reason), _) => TestOutcome::ExpectedFailure(reason.clone()),
    }
}

fn read_fault(outcome: (&str, &[Term])) -> TestFailure {
    match outcome {
        ("wrong", [checks]) => TestFailure::Wrong(checks.clone()),
        ("failed_at", [Term::Int(place), goal]) => {
            TestFailure::FailedAt { place: *place as usize, goal: goal.clone() }
        }
        ("assertion", [Term::Int(place), goal]) => {
            TestFailure::Assertion { place: *place as usize, goal: goal.clone() }
        }
        ("succeeded", [body]) => TestFailure::Succeeded(body.clone()),
        ("failed", []) => TestFailure::NothingThrown,
        ("raised", [ball]) => TestFailure::Ended(Ending::Raised(ball.clone())),
        ("answers", [found, discrepancy]) => TestFailure::Answers {
            found: found.clone(),
            discrepancy: match discrepancy.parts() {
                Some(("stray", [Term::Int(number)])) => Discrepancy::Unexpected(*number as usize),
                Some(("lacking", [item])) => Discrepancy::Missing(item.clone()),
                _ => Discrepancy::Order,
            },
        },
        _ => TestFailure::Ended(Ending::Crashed("the run gave this test no outcome".into())),
    }
}
