//! A failed test as a symptom to debug. An answer is called wrong, or missing, only where the test
//! says so; where it leaves that open, so does the symptom.

use super::case::{Expected, TestCase, comparison};
use super::outcome::{Discrepancy, TestFailure, TestOutcome, TestResult};
use super::statements::with_equations;
use crate::program::negated_goal;
use crate::record::{Claim, Node, Recorder, query_label};
use crate::runtime::engine::{Database, Ending, Engine, Query};
use crate::syntax::Term;

#[derive(Clone)]
pub struct TestSymptom {
    /// The test's setup, and its body as far as the goal at fault.
    pub query: Query,
    /// The state to run the query from: the one that the test met.
    pub state: Database,
    pub complaint: TestComplaint,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TestComplaint {
    /// The answer of this number, from 1, is wrong.
    Wrong(usize),
    /// An answer is missing: this ground instance of the query, if the test names one.
    Missing(Option<Term>),
    Exception,
    /// The query ran into a limit.
    Limit,
    /// The first answer leaves a choice point.
    Choice,
    /// The outcomes are not what the test expects, but only an oracle can tell which is at fault.
    /// In `p(X), X == 1`, the answer `p(2)` may be wrong, or true and not the only one.
    Open,
}

impl TestSymptom {
    /// Whether a clause would leave a choice point after the query's first answer in SWI-Prolog too. For a
    /// long run that is not worked out.
    pub fn leaves_choice_point_in_swi(&self, engine: &mut Engine) -> bool {
        const MAX_STEPS: u64 = 100_000;
        engine.set_state(self.state.clone());
        engine.set_query(&self.query);
        let is_short = !engine.observe_aside(&self.query, &self.state, 1, MAX_STEPS).answers.is_empty();
        let Some(label) = query_label(engine, Claim::Endless).filter(|_| is_short) else { return false };
        Recorder::new(engine, label).choice_point_tree(0).is_ok_and(|tree| tree.nodes != [Node::Query])
    }
}

impl TestResult<'_> {
    /// `None` unless the test's body ran and went wrong.
    pub fn symptom(&self) -> Option<TestSymptom> {
        let (case, state, (goals, complaint)) = match &self.outcome {
            TestOutcome::Failed { case, fault, state } => (case, state, goals_up_to_fault(case, fault)?),
            TestOutcome::PassedOnce { case, state, .. } => {
                (case, state, (case.body.conjuncts(), TestComplaint::Choice))
            }
            _ => return None,
        };
        // A condition matters here only for the values that it gives.
        let conditions = case.fixture.conditions.iter().filter(|goal| !goal.is_ground());
        let setup = conditions.chain(&case.fixture.setup).map(|goal| Term::app("once", [goal.clone()]));
        let goal = Term::conjunction(setup.chain(goals.into_iter().cloned()));
        let complaint = match (complaint, &self.outcome) {
            (TestComplaint::Missing(_), TestOutcome::Failed { fault, .. }) => {
                TestComplaint::Missing(expected_instance(case, fault, &goal))
            }
            (other, _) => other,
        };
        Some(TestSymptom { query: Query { goal, module: self.unit.module }, state: state.clone(), complaint })
    }
}

/// The goals of the body up to the one at fault, and what is wrong with them.
fn goals_up_to_fault<'c>(case: &'c TestCase, fault: &TestFailure) -> Option<(Vec<&'c Term>, TestComplaint)> {
    let mut goals = case.body.conjuncts();
    let complaint = match fault {
        TestFailure::Wrong(_) | TestFailure::Succeeded(_) => TestComplaint::Wrong(1),
        TestFailure::NothingThrown | TestFailure::Answers { discrepancy: Discrepancy::Order, .. } => {
            TestComplaint::Open
        }
        TestFailure::Answers { discrepancy: Discrepancy::Unexpected(number), .. } => {
            TestComplaint::Wrong(*number)
        }
        TestFailure::Answers { discrepancy: Discrepancy::Missing(_), .. } => TestComplaint::Missing(None),
        TestFailure::Ended(Ending::Raised(_)) => TestComplaint::Exception,
        TestFailure::Ended(Ending::Limit(_)) => TestComplaint::Limit,
        TestFailure::Ended(_) => return None,
        TestFailure::FailedAt { place, .. } => {
            goals.truncate(*place);
            let culprit = goals.pop()?;
            let is_first_call = goals.iter().all(|goal| comparison(goal).is_some());
            match culprit.parts() {
                _ if is_check(culprit) => TestComplaint::Open,
                _ if let Some(denied) = negated_goal(culprit) => {
                    goals.push(denied);
                    if is_first_call { TestComplaint::Wrong(1) } else { TestComplaint::Open }
                }
                _ => {
                    goals.push(culprit);
                    if is_first_call { TestComplaint::Missing(None) } else { TestComplaint::Open }
                }
            }
        }
        TestFailure::Assertion { place, .. } => {
            goals.truncate(*place);
            let culprit = goals.pop()?;
            match culprit.parts() {
                Some(("assertion", [claim])) if is_check(claim) => TestComplaint::Wrong(1),
                Some(("assertion", [claim])) => {
                    goals.push(claim);
                    TestComplaint::Open
                }
                // The assertion is deeper down, where it throws when no test is running.
                _ => {
                    goals.push(culprit);
                    TestComplaint::Exception
                }
            }
        }
    };
    (!goals.is_empty()).then_some((goals, complaint))
}

/// Whether a goal only looks at what earlier goals have computed.
fn is_check(goal: &Term) -> bool {
    comparison(goal).is_some()
        || matches!(goal.parts(), Some(("\\=" | "\\==" | "=\\=" | "<" | ">" | "=<" | ">=", [_, _])))
}

fn expected_instance(case: &TestCase, fault: &TestFailure, query: &Term) -> Option<Term> {
    let instance = match (&case.expected, fault) {
        (Expected::Answers { same, .. }, _) if same.as_atom() == Some("=:=") => None,
        (
            Expected::Answers { template, .. },
            TestFailure::Answers { discrepancy: Discrepancy::Missing(item), .. },
        ) => {
            let equation = Term::app("=", [template.clone(), item.clone()]);
            with_equations(query, &[case.body.conjuncts(), vec![&equation]].concat())
        }
        _ => with_equations(query, &[case.body.conjuncts(), case.checks.iter().collect()].concat()),
    };
    instance.filter(Term::is_ground)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Program;
    use crate::syntax::writeq;

    fn check(test: &str, fault: TestFailure, expected: &str) {
        let text = format!(":- begin_tests(u). {test} :- end_tests(u).");
        let program = Program::from_text("t.pl", &text, None).unwrap();
        let (unit, test) = (&program.units[0], &program.units[0].tests[0]);
        let case = Box::new(TestCase::new(test).ok().unwrap());
        let outcome = TestOutcome::Failed { case, fault, state: Database::default() };
        let symptom = TestResult { unit, test, instance: Vec::new(), outcome }.symptom().unwrap();
        let complaint = match &symptom.complaint {
            TestComplaint::Missing(Some(instance)) => {
                format!("Missing({})", writeq(instance, &program.syntax))
            }
            other => format!("{other:?}"),
        };
        assert_eq!(format!("{} {complaint}", writeq(&symptom.query.goal, &program.syntax)), expected);
    }

    #[test]
    fn a_failure_becomes_the_symptom_that_the_test_vouches_for() {
        let any = || Term::atom("unread");
        let failed_at = |place| TestFailure::FailedAt { place, goal: any() };
        let answers = |discrepancy| TestFailure::Answers { found: any(), discrepancy };
        check("test(t, X == 1) :- p(X).", TestFailure::Wrong(any()), "p(X) Wrong(1)");
        check("test(t, X == 1) :- p(X).", failed_at(1), "p(X) Missing(p(1))");
        check("test(t) :- p(X), X == 1.", failed_at(1), "p(X) Missing(p(1))");
        check("test(t) :- p(X), X == 1.", failed_at(2), "p(X) Open");
        check("test(t) :- p(X), q(X), r(X).", failed_at(2), "p(X),q(X) Open");
        check("test(t) :- \\+ p(1).", failed_at(1), "p(1) Wrong(1)");
        check("test(t, [fail, setup(s)]) :- p(1).", TestFailure::Succeeded(any()), "once(s),p(1) Wrong(1)");
        check(
            "test(t) :- p(X), assertion(X == 1).",
            TestFailure::Assertion { place: 2, goal: any() },
            "p(X) Wrong(1)",
        );
        check("test(t, all(X == [1])) :- p(X).", answers(Discrepancy::Unexpected(2)), "p(X) Wrong(2)");
        check(
            "test(t, all(X == [1])) :- p(X).",
            answers(Discrepancy::Missing(Term::Int(1))),
            "p(X) Missing(p(1))",
        );
        check("test(t) :- p(1).", TestFailure::Ended(Ending::Raised(any())), "p(1) Exception");
    }
}
