//! What is known of the intention, as runs that a program passes or fails. Each starts from the database
//! as it was loaded, so they can be run in any order.

use super::smaller::{last_claim, smaller};
use crate::oracle::{Answer, Source};
use crate::plunit::{Fault, Fixture, TestCase, Verdict, run_tests};
use crate::program::{Program, TestUnit};
use crate::record::{Claim, Label, query_label};
use crate::runtime::engine::{Database, Ending, Engine, Limits, Observation, Query};
use crate::syntax::Term;
use std::time::Duration;

/// So many queries are made up beside each that is given.
const MOST_MADE_UP: usize = 6;
/// A run has this long, and a microsecond for each step. A loop whose terms grow would take far longer.
const LEAST_TIME: Duration = Duration::from_millis(400);

/// All but the tests, which are loaded with the program.
#[derive(Default)]
pub struct Intention {
    /// Each with what the reference did, if there is one.
    pub goals: Vec<(Query, Option<Observation>)>,
    /// Like the given ones, with what the reference did, or else only expected to have an answer. They only
    /// rank fixes, since a reference may go beyond its task on them.
    pub made_up: Vec<(Query, Option<Observation>)>,
    pub spec: Option<Box<dyn Source>>,
    /// What a goal prints need not be what the reference does.
    pub ignores_output: bool,
}

impl Intention {
    /// Prefers the fixes under which a query has an answer.
    pub fn hope_for(&mut self, query: Query) {
        self.made_up.push((query, None));
    }

    /// Adds a goal on which the reference has done as `expected`, and some smaller ones.
    pub fn expect(&mut self, query: Query, expected: Observation, reference: &mut Engine) {
        let (from, steps) = (reference.state().clone(), expected.steps.saturating_mul(4) + 10_000);
        let others =
            smaller(&query.goal).into_iter().rev().step_by(3).take(4 * MOST_MADE_UP).filter_map(|goal| {
                let query = Query::new(goal);
                let seen = reference.observe_aside(&query, &from, reference.limits.answers, steps);
                (seen.ending == Ending::Exhausted && !seen.answers.is_empty()).then_some((query, Some(seen)))
            });
        self.made_up.extend(others.take(MOST_MADE_UP));
        self.goals.push((query, Some(expected)));
    }
}

#[derive(Clone)]
pub enum Check {
    /// A unit with only that test.
    Test(TestUnit),
    Goal(usize),
    MadeUp(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Passed,
    Failed,
    /// It ran out of steps.
    Unfinished,
}

pub fn all(program: &Program, intention: &Intention) -> Vec<Check> {
    let units = program.units.iter();
    let tests =
        units.flat_map(|unit| unit.tests.iter().map(|test| Check::Test(unit.with_only(test.clone()))));
    tests.chain((0..intention.goals.len()).map(Check::Goal)).collect()
}

impl Check {
    /// What it runs.
    pub fn query(&self, intention: &Intention) -> Option<Query> {
        match self {
            Check::Goal(index) => Some(intention.goals[*index].0.clone()),
            Check::MadeUp(index) => Some(intention.made_up[*index].0.clone()),
            Check::Test(unit) => {
                let case = TestCase::new(&unit.tests[0]).ok()?;
                let setup = Fixture::of_unit(&unit.options).ok()?.setup.into_iter().chain(case.fixture.setup);
                let goals = case.forall.into_iter().chain(setup).chain([case.body]);
                Some(Query { goal: Term::conjunction(goals), module: unit.module })
            }
        }
    }

    /// Also gives the steps that it took.
    pub fn run(
        &self,
        engine: &mut Engine,
        intention: &mut Intention,
        loaded: &Database,
        steps: u64,
    ) -> (Mark, u64) {
        engine.set_state(loaded.clone());
        let given = engine.limits;
        let time = given.time.min(LEAST_TIME + Duration::from_micros(steps));
        engine.limits = Limits { steps, time, ..given };
        let mark = match self {
            Check::Test(unit) => run_test(engine, unit),
            Check::Goal(index) => {
                let (query, expected) = &intention.goals[*index];
                run_goal(
                    engine,
                    query,
                    expected.as_ref(),
                    intention.ignores_output,
                    intention.spec.as_deref_mut(),
                )
            }
            Check::MadeUp(index) => match &intention.made_up[*index] {
                (query, Some(expected)) => {
                    run_goal(engine, query, Some(expected), intention.ignores_output, None)
                }
                (query, None) if engine.observe(query, |_| true).answers.is_empty() => Mark::Failed,
                _ => Mark::Passed,
            },
        };
        engine.limits = given;
        // What lost a clause to an error is not yet the program that was meant.
        (if engine.losses_met().is_empty() { mark } else { Mark::Failed }, engine.steps())
    }
}

fn run_test(engine: &mut Engine, unit: &TestUnit) -> Mark {
    let mut mark = Mark::Passed;
    run_tests(engine, [unit], |trial| match &trial.verdict {
        Verdict::Failed { fault: Fault::Ended(Ending::Limit(_)), .. } => mark = Mark::Unfinished,
        verdict if verdict.is_failure() => mark = Mark::Failed,
        _ => {}
    });
    mark
}

fn run_goal(
    engine: &mut Engine,
    query: &Query,
    expected: Option<&Observation>,
    ignores_output: bool,
    spec: Option<&mut (dyn Source + 'static)>,
) -> Mark {
    let most =
        expected.map_or(engine.limits.answers, |own| engine.limits.answers.min(4 * own.answers.len() + 20));
    let seen = engine.observe(query, |answers| answers.len() >= most);
    let is_rejected = |spec: &mut (dyn Source + 'static)| {
        let claims = seen.answers.iter().cloned().map(Claim::Proved).chain([last_claim(&seen)]);
        let mut labels = claims.filter_map(|claim| query_label(engine, claim));
        labels.any(|label: Label| spec.judge(&label, engine.program()) == Some(Answer::No))
    };
    let agrees = |expected: &Observation| {
        seen.answers_like(expected)
            && (ignores_output
                || seen.printed.is_empty() && expected.printed.is_empty()
                || seen.behaves_like(expected))
    };
    match seen.ending {
        Ending::Limit(_) => Mark::Unfinished,
        // No assertion can say that an error is wanted.
        _ if expected.is_none() && !matches!(seen.ending, Ending::Exhausted | Ending::Stopped) => {
            Mark::Failed
        }
        _ if expected.is_none_or(agrees) && !spec.is_some_and(is_rejected) => Mark::Passed,
        _ => Mark::Failed,
    }
}
