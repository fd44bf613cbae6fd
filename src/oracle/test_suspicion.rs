//! Orders the questions: a clause is less suspect if passing tests use it, and more if failing ones do.

use crate::plunit::{Expected, Fixture, TestCase, TestOutcome, TestResult, run_tests};
use crate::program::{ClauseId, PredicateId, Program};
use crate::record::{Claim, Recorder, Until, query_label};
use crate::runtime::engine::{Engine, Query};
use crate::syntax::Term;
use std::collections::{HashMap, HashSet};

/// How likely a clause that a passing test uses is to be the faulty one, against 1 for another.
const TESTED_CLAUSE_PRIOR: f64 = 0.2;
/// The budget is in steps and runs, and not in time, so that a dialogue is the same on every machine.
const MAX_STEPS: u64 = 500_000;
const MAX_TEST_RUNS: usize = 100;
const MAX_FORALL_INSTANCES: i64 = 10;

/// For each clause of which the tests say anything, how suspect it is.
#[derive(Clone, Default)]
pub struct TestSuspicion(HashMap<ClauseId, f64>);

impl TestSuspicion {
    pub fn new(passed: impl Iterator<Item = ClauseId>, ranked: &[(ClauseId, f64)]) -> TestSuspicion {
        let mut priors = HashMap::from_iter(passed.map(|clause| (clause, TESTED_CLAUSE_PRIOR)));
        ranked.iter().for_each(|&(clause, weight)| *priors.entry(clause).or_insert(1.0) *= weight);
        TestSuspicion(priors)
    }

    pub fn prior_of_clause(&self, clause: ClauseId) -> f64 {
        self.0.get(&clause).copied().unwrap_or(1.0)
    }

    pub fn prior_of_predicate(&self, predicate: PredicateId, program: &Program) -> f64 {
        let clauses = &program.predicates[predicate].clauses;
        if clauses.is_empty() || self.0.is_empty() {
            return 1.0;
        }
        clauses.iter().map(|&clause| self.prior_of_clause(clause)).sum::<f64>() / clauses.len() as f64
    }
}

/// Runs the tests of the engine's program one by one, until the budget is spent.
pub fn clauses_in_passing_tests(engine: &mut Engine) -> HashSet<ClauseId> {
    let (program, state) = (engine.program().clone(), engine.state().clone());
    let (mut used, mut steps, mut runs) = (HashSet::new(), 0, 0);
    for (unit, test) in program.units.iter().flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)))
    {
        if steps > MAX_STEPS || runs >= MAX_TEST_RUNS {
            break;
        }
        let mut test = test.clone();
        for option in &mut test.options {
            if let Some(("forall", [generator])) = option.parts() {
                let limited = Term::app("limit", [Term::Int(MAX_FORALL_INSTANCES), generator.clone()]);
                *option = Term::app("forall", [limited]);
            }
        }
        let alone = unit.with_only(test);
        let mut results = Vec::new();
        run_tests(engine, [&alone], |result| results.push(result));
        steps += engine.steps() * results.len() as u64;
        runs += results.len();
        engine.set_state(state.clone());
        results
            .retain(|result| matches!(result.outcome, TestOutcome::Passed | TestOutcome::PassedOnce { .. }));
        for result in &results {
            used.extend(clauses_used(engine, result).unwrap_or_default());
        }
    }
    used
}

/// The clauses in the proofs of the answers that the test looked at.
fn clauses_used(engine: &mut Engine, result: &TestResult) -> Option<Vec<ClauseId>> {
    let case = TestCase::new(result.test).ok()?;
    let until = match case.expected {
        Expected::Success => Until::Answer(0),
        Expected::Answers { .. } => Until::End,
        Expected::Failure | Expected::Throws(_) => return None,
    };
    let values =
        result.instance.iter().map(|(name, value)| Term::app("=", [Term::Var(name.clone()), value.clone()]));
    let setup = Fixture::of_unit(&result.unit.options).ok()?.setup.into_iter().chain(case.fixture.setup);
    let goals = values.chain(setup.map(|goal| Term::app("once", [goal]))).chain([case.body]);
    engine.set_query(&Query { goal: Term::conjunction(goals), module: result.unit.module });
    let label = query_label(engine, Claim::Endless)?;
    let trace = Recorder::new(engine, label).trace(until).ok()?;
    let mut pending: Vec<u32> = trace.answers.iter().flat_map(|&last| trace.body_exits(last)).collect();
    let (mut seen, mut clauses) = (HashSet::new(), Vec::new());
    while let Some(exit) = pending.pop() {
        if seen.insert(exit) {
            clauses.extend(trace.exit(exit).used.clause());
            pending.extend(trace.body_exits(trace.exit(exit).last_child));
        }
    }
    Some(clauses)
}
