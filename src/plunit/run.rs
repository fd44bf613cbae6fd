//! Runs the tests in their order, through `prolog/library/plunit.pl`. Every test gets an outcome,
//! also one that its unit keeps from running.

use super::case::{BadOption, Expected, Fixture, TestCase};
use crate::program::{Directive, Program, TYPED, Test, TestUnit, USER};
use crate::runtime::engine::{Database, Ending, Engine, Query};
use crate::syntax::{Name, Span, Term, unify};
use std::collections::BTreeSet;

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

    fn is_interruption(&self) -> bool {
        matches!(
            self,
            TestOutcome::NotReady { ending: Ending::Interrupted, .. }
                | TestOutcome::Failed { fault: TestFailure::Ended(Ending::Interrupted), .. }
        )
    }
}

/// Fits a program for testing: it finds `arguments` in the flag `argv`, and loses the directives by
/// which a test file runs its own tests and halts.
pub fn prepare(program: &mut Program, arguments: &[String]) {
    program.directives.retain_mut(|directive| {
        let mut goals = directive.goal.conjuncts();
        goals.retain(|goal| {
            let runs_tests = |part: &Term| matches!(part.parts(), Some(("run_tests", [] | [_])));
            !matches!(goal.parts(), Some(("halt", [] | [_]))) && !goal.subterms().any(runs_tests)
        });
        let has_goals = !goals.is_empty();
        directive.goal = Term::conjunction(goals.into_iter().cloned());
        has_goals
    });
    if !arguments.is_empty() {
        let words = Term::list(arguments.iter().map(|word| Term::atom(word.as_str())));
        let goal = Term::app("set_prolog_flag", [Term::atom("argv"), words]);
        program.directives.insert(0, Directive { module: USER, goal, span: Span::default() });
    }
}

/// Keeps only the tests that start at these offsets of the typed text, and drops `condition(pending)`, with
/// which exercise sites hold tests back.
pub fn keep_only(program: &mut Program, starts: &[u32]) {
    let pending = Term::app("condition", [Term::atom("pending")]);
    for unit in &mut program.units {
        unit.tests
            .retain(|test| program.sources.path(test.span) == TYPED && starts.contains(&test.span.start));
        unit.tests.iter_mut().for_each(|test| test.options.retain(|option| *option != pending));
    }
}

/// Hands each result to `on_result` as it comes. Ctrl-C ends the test under way, and no other is begun.
/// Returns the `Engine::missing_clauses` of all the tests.
pub fn run_tests<'p>(
    engine: &mut Engine,
    units: impl IntoIterator<Item = &'p TestUnit>,
    mut on_result: impl FnMut(TestResult<'p>),
) -> BTreeSet<usize> {
    let mut left_out_clauses = BTreeSet::new();
    for unit in units {
        let fixture = Fixture::of_unit(&unit.options);
        let unit_outcome = match &fixture {
            Ok(fixture) => enter(engine, unit.module, fixture),
            Err(BadOption(option)) => Some(TestOutcome::BadOption(option.clone())),
        };
        for test in &unit.tests {
            let mut is_interrupted = false;
            let mut conclude = |instance, outcome: TestOutcome| {
                is_interrupted = outcome.is_interruption();
                on_result(TestResult { unit, test, instance, outcome });
                !is_interrupted
            };
            match &unit_outcome {
                Some(unit_outcome) => drop(conclude(Vec::new(), unit_outcome.clone())),
                None => run_test(engine, unit.module, test, &mut conclude),
            }
            left_out_clauses.extend(engine.missing_clauses());
            if is_interrupted {
                return left_out_clauses;
            }
        }
        if let (Ok(fixture), None) = (&fixture, unit_outcome) {
            // As in SWI-Prolog, a cleanup that fails changes no outcome.
            let _ = attempt(engine, unit.module, &fixture.cleanup);
        }
    }
    left_out_clauses
}

/// The outcome of a test when the goal of one of its options does not succeed.
fn not_ready(option: &'static str, ending: Ending) -> TestOutcome {
    match (option, ending) {
        ("condition", Ending::Exhausted) => TestOutcome::ConditionFailed,
        (_, ending) => TestOutcome::NotReady { option, ending },
    }
}

/// Runs the conditions and the setup of a unit. If its tests cannot run, returns their outcome.
fn enter(engine: &mut Engine, module: usize, fixture: &Fixture) -> Option<TestOutcome> {
    if let Some(reason) = &fixture.blocked {
        return Some(TestOutcome::Blocked(reason.clone()));
    }
    let mut options = [("condition", &fixture.conditions), ("setup", &fixture.setup)].into_iter();
    options.find_map(|(option, goals)| Some(not_ready(option, attempt(engine, module, goals).err()?)))
}

fn attempt(engine: &mut Engine, module: usize, goals: &[Term]) -> Result<(), Ending> {
    if goals.is_empty() {
        return Ok(());
    }
    engine.once(&Query { goal: all_of(goals), module }).map(drop)
}

fn all_of(goals: &[Term]) -> Term {
    Term::conjunction(goals.iter().cloned())
}

/// Runs each instance of a test, and gives its outcome to `conclude`, which returns whether to go on.
fn run_test(
    engine: &mut Engine,
    module: usize,
    test: &Test,
    conclude: &mut dyn FnMut(Vec<(Name, Term)>, TestOutcome) -> bool,
) {
    let instances = match TestCase::new(test) {
        Err(BadOption(option)) => Err(TestOutcome::BadOption(option)),
        Ok(TestCase { fixture: Fixture { blocked: Some(reason), .. }, .. }) => {
            Err(TestOutcome::Blocked(reason))
        }
        Ok(case) => instances(engine, module, &case),
    };
    match instances {
        Err(outcome) => drop(conclude(Vec::new(), outcome)),
        Ok(instances) => {
            for (values, case) in instances {
                if !conclude(values, try_case(engine, module, case)) {
                    break;
                }
            }
        }
    }
}

type Instance = (Vec<(Name, Term)>, TestCase);

fn instances(engine: &mut Engine, module: usize, case: &TestCase) -> Result<Vec<Instance>, TestOutcome> {
    let Some(generator) = &case.forall else { return Ok(vec![(Vec::new(), case.clone())]) };
    let names = generator.variables();
    let template = Term::list(names.iter().cloned().map(Term::Var));
    let goal = Term::app("findall", [template.clone(), generator.clone(), Term::var("_#rows")]);
    let found = engine.once(&Query { goal, module });
    let found = found.map_err(|ending| TestOutcome::NotReady { option: "forall", ending })?;
    let rows = found.goal.args().get(2).and_then(Term::items).unwrap_or_default();
    let instances = rows.into_iter().filter_map(|row| {
        // The worker's names for variables could be ones that the test uses too.
        let row = row.map_variables(|name| Term::var(format!("_#row{name}")));
        let bindings = unify(&template, &row)?;
        let named = names.iter().filter(|name| !name.starts_with('_'));
        let values = named.map(|name| (name.clone(), bindings.apply(&Term::Var(name.clone()))));
        Some((values.collect(), case.instance(|term| bindings.apply(term))))
    });
    Ok(instances.collect())
}

fn try_case(engine: &mut Engine, module: usize, case: TestCase) -> TestOutcome {
    let state = engine.state().clone();
    let fault = match engine.once(&Query { goal: test_goal(&case), module }) {
        Ok(answer) => {
            let outcome = answer.goal.args().last().and_then(Term::parts).unwrap_or_default();
            match outcome {
                (name @ ("passed" | "passed_open"), [])
                    if !case.is_nondet && matches!(case.expected, Expected::Success) =>
                {
                    let is_open = name != "passed";
                    return TestOutcome::PassedOnce { case: Box::new(case), state, is_open };
                }
                ("passed" | "passed_open", []) => return TestOutcome::Passed,
                ("in", [option, how]) => {
                    let option = if option.as_atom() == Some("setup") { "setup" } else { "condition" };
                    let ending = how.args().first().cloned().map_or(Ending::Exhausted, Ending::Raised);
                    return not_ready(option, ending);
                }
                _ => read_fault(outcome),
            }
        }
        Err(ending) => {
            // The run ended before its cleanup, which the later tests may rely on.
            let _ = attempt(engine, module, &case.fixture.cleanup);
            TestFailure::Ended(ending)
        }
    };
    match (&case.fixme, &fault) {
        (None, _) | (_, TestFailure::Ended(Ending::Interrupted)) => {
            TestOutcome::Failed { case: Box::new(case), fault, state }
        }
        (Some(reason), _) => TestOutcome::ExpectedFailure(reason.clone()),
    }
}

fn test_goal(case: &TestCase) -> Term {
    let marked_goals = (1..)
        .zip(case.body.conjuncts())
        .flat_map(|(place, goal)| [Term::app("$reached", [Term::Int(place), goal.clone()]), goal.clone()]);
    let checks = all_of(&case.checks);
    let expected = match &case.expected {
        Expected::Success => Term::app("succeeds", [checks.clone()]),
        Expected::Failure => Term::app("fails", [case.body.clone()]),
        Expected::Throws(ball) => Term::app("throws", [ball.clone(), case.body.clone()]),
        Expected::Answers { is_set, template, same, items } => {
            let kind = Term::atom(if *is_set { "set" } else { "all" });
            Term::app("answers", [kind, template.clone(), same.clone(), items.clone()])
        }
    };
    let Fixture { conditions, setup, cleanup, .. } = &case.fixture;
    let (body, outcome) = (Term::conjunction(marked_goals), Term::var("_#outcome"));
    let [conditions, setup, cleanup] = [conditions, setup, cleanup].map(|goals| all_of(goals));
    Term::app("$try_test", [conditions, setup, body, expected, checks, cleanup, outcome])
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
