//! Runs the tests in their order, through `prolog/library/plunit.pl`. Every test gets an outcome,
//! also one that its unit keeps from running.

use super::case::{BadOption, Expected, Fixture, TestCase};
use super::outcome::{TestFailure, TestOutcome, TestResult, failure, not_ready, read_outcome};
use super::statements::depends_on_state;
use crate::program::{Directive, Program, TYPED, Test, TestUnit, USER};
use crate::runtime::engine::{Ending, Engine, Query};
use crate::syntax::{Name, Span, Term, apart, unify};
use std::collections::BTreeSet;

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
        let entered = match Fixture::of_unit(&unit.options) {
            Ok(fixture) => enter(engine, unit.module, fixture),
            Err(BadOption(option)) => Err(TestOutcome::BadOption(option)),
        };
        for test in &unit.tests {
            let mut is_interrupted = false;
            let mut conclude = |instance, outcome: TestOutcome| {
                is_interrupted = outcome.is_interruption();
                on_result(TestResult { unit, test, instance, outcome });
                !is_interrupted
            };
            match &entered {
                Ok(fixture) => run_test(engine, unit.module, test, fixture, &mut conclude),
                Err(outcome) => drop(conclude(Vec::new(), outcome.clone())),
            }
            left_out_clauses.extend(engine.missing_clauses());
            if is_interrupted {
                return left_out_clauses;
            }
        }
        if let Ok(fixture) = &entered {
            // As in SWI-Prolog, a cleanup that fails changes no outcome.
            let _ = attempt(engine, unit.module, &fixture.cleanup);
        }
    }
    left_out_clauses
}

/// Runs the conditions and the setup of a unit. The cleanup gets the values that those have given their
/// variables. If its tests cannot run, the error is their outcome.
fn enter(engine: &mut Engine, module: usize, mut fixture: Fixture) -> Result<Fixture, TestOutcome> {
    if let Some(reason) = fixture.blocked {
        return Err(TestOutcome::Blocked(reason));
    }
    for option in ["condition", "setup"] {
        let goals = if option == "setup" { &fixture.setup } else { &fixture.conditions };
        let proved = attempt(engine, module, goals).map_err(|ending| not_ready(option, ending))?;
        if let Some(bindings) = unify(&all_of(goals), &apart(&proved, option)) {
            fixture
                .setup
                .iter_mut()
                .chain(&mut fixture.cleanup)
                .for_each(|goal| *goal = bindings.apply(goal));
        }
    }
    Ok(fixture)
}

/// The goals as their first answer has them.
fn attempt(engine: &mut Engine, module: usize, goals: &[Term]) -> Result<Term, Ending> {
    let goal = all_of(goals);
    if goals.is_empty() { Ok(goal) } else { engine.once(&Query { goal, module }).map(|answer| answer.goal) }
}

fn all_of(goals: &[Term]) -> Term {
    Term::conjunction(goals.iter().cloned())
}

/// Takes the values of an instance and its outcome, and returns whether to go on.
type Conclude<'c> = &'c mut dyn FnMut(Vec<(Name, Term)>, TestOutcome) -> bool;

/// Runs each instance of a test. `unit` has the options of its unit.
fn run_test(engine: &mut Engine, module: usize, test: &Test, unit: &Fixture, conclude: Conclude) {
    let mut case = match TestCase::new(test) {
        Ok(case) => case,
        Err(BadOption(option)) => {
            conclude(Vec::new(), TestOutcome::BadOption(option));
            return;
        }
    };
    case.fixture.inherit(unit);
    match (&case.fixture.blocked, &case.forall) {
        (Some(reason), _) => drop(conclude(Vec::new(), TestOutcome::Blocked(reason.clone()))),
        (None, Some(generator)) => run_instances(engine, module, &case, generator, conclude),
        (None, None) => drop(conclude(Vec::new(), try_case(engine, module, case))),
    }
}

/// Lists the answers of `generator` first, so that each instance is a query of its own. That will not do if a
/// test can change those answers, or if they have constraints.
fn run_instances(engine: &mut Engine, module: usize, case: &TestCase, generator: &Term, conclude: Conclude) {
    if depends_on_state(generator, engine.program()) {
        return run_in_step(engine, module, case, generator, conclude);
    }
    let goal = Term::app("findall", [generator.clone(), generator.clone(), Term::var("_#rows")]);
    let found = match engine.once(&Query { goal, module }) {
        Ok(found) if found.constraints.is_empty() => found,
        Ok(_) => return run_in_step(engine, module, case, generator, conclude),
        Err(ending) => {
            conclude(Vec::new(), TestOutcome::NotReady { option: "forall", ending });
            return;
        }
    };
    let rows = found.goal.args().get(2).and_then(Term::items).unwrap_or_default();
    for (values, case) in rows.into_iter().filter_map(|row| instance(case, generator, row, &[])) {
        if !conclude(values, try_case(engine, module, case)) {
            break;
        }
    }
}

/// Runs the test after each answer of `generator`, all in one query.
fn run_in_step(engine: &mut Engine, module: usize, case: &TestCase, generator: &Term, conclude: Conclude) {
    let query = Query { goal: Term::app(",", [generator.clone(), test_goal(case)]), module };
    // To look for a choice point would take the database before each instance, and a run for each of those.
    let case = TestCase { is_nondet: true, ..case.clone() };
    let run = engine.observe(&query, |_| false);
    for (earlier, answer) in run.answers.iter().enumerate() {
        let [row, test] = answer.goal.args() else { continue };
        let Some((values, case)) = instance(&case, generator, row, &answer.constraints) else { continue };
        let state = || match earlier {
            0 => run.before.clone(),
            _ => engine.observe_aside(&query, &run.before, earlier, engine.limits.steps).after().clone(),
        };
        if !conclude(values, read_outcome(reported(test), case, state)) {
            return;
        }
    }
    if run.ending != Ending::Exhausted {
        conclude(Vec::new(), TestOutcome::NotReady { option: "forall", ending: run.ending });
    }
}

/// The test for the answer `row` of its generator, and the values that this gives the named variables.
fn instance(
    case: &TestCase,
    generator: &Term,
    row: &Term,
    constraints: &[Term],
) -> Option<(Vec<(Name, Term)>, TestCase)> {
    // The worker's names for variables could be ones that the test uses too.
    let renamed = |term: &Term| term.map_variables(|name| Term::var(format!("_#row{name}")));
    let (bindings, mut case) = (unify(generator, &renamed(row))?, case.clone());
    case.fixture.setup.splice(..0, constraints.iter().map(renamed));
    let named = generator.variables().into_iter().filter(|name| !name.starts_with('_'));
    let values = named.map(|name| (name.clone(), bindings.apply(&Term::Var(name))));
    Some((values.collect(), case.instance(|term| bindings.apply(term))))
}

fn try_case(engine: &mut Engine, module: usize, case: TestCase) -> TestOutcome {
    let state = engine.state().clone();
    match engine.once(&Query { goal: test_goal(&case), module }) {
        Ok(answer) => read_outcome(reported(&answer.goal), case, || state),
        Err(ending) => {
            // The run ended before its cleanup, which the later tests may rely on.
            let _ = attempt(engine, module, &case.fixture.cleanup);
            failure(case, TestFailure::Ended(ending), state)
        }
    }
}

/// The outcome in an answer to `test_goal`.
fn reported(answer: &Term) -> &Term {
    match answer.parts() {
        Some(("call_with_time_limit", [_, goal])) => reported(goal),
        _ => answer.args().last().unwrap_or(answer),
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
    let goal = Term::app("$try_test", [conditions, setup, body, expected, checks, cleanup, outcome]);
    match case.fixture.timeout.clone().filter(|seconds| seconds.as_int() != Some(0)) {
        Some(seconds) => Term::app("call_with_time_limit", [seconds, goal]),
        None => goal,
    }
}
