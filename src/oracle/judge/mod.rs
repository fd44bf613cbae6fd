//! The one judge. It runs a program, or a variant of it, against what is known, within a budget of steps,
//! and says that it passes, that it fails, or that this is unknown.
//!
//! Verdicts on a reference's word, causes, fixes and marks all rest on its rulings. A limit, a refusal,
//! chance and the clock give unknown. Only a loop that is proved counts as a failure.

mod check;
mod model;
mod ruling;

pub use check::{Check, Requirement, last_claim};
pub use model::{Aspect, ReferenceRun, compare_effects};
pub use ruling::{Doubt, Ruling};

use crate::plunit::{Fixture, TestCase, TestFailure, TestOutcome, run_tests};
use crate::program::{PredicateId, Program, TestUnit, Variant};
use crate::record::looping::LoopShape;
use crate::record::{Claim, Recorder, query_label};
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query};
use crate::syntax::Term;
use std::time::Duration;

/// So many steps of a long run are recorded, to see whether it loops.
const STEPS_OF_A_LOOK: u64 = 150_000;

/// A program that calls one of these may leave something behind for its next test.
const STORING: &str =
    "assert asserta assertz retract retractall abolish erase nb_setval flag recorda recordz gensym";

/// Steps do not bound a run whose terms double, or that returns through ever more calls. So a budget of
/// steps has a time too, which is far more than any other run needs.
pub fn time_for(steps: u64) -> Duration {
    Duration::from_secs(1) + Duration::from_micros(steps.saturating_mul(5))
}

pub struct Judge<'e> {
    engine: &'e mut Engine,
    /// What the directives leave, in the program that the engine now has.
    loaded: Database,
    /// The engine's last query is being debugged, and must stay its last.
    is_aside: bool,
}

/// A ruling, and what it was made on.
pub struct JudgedRun {
    pub ruling: Ruling,
    pub steps: u64,
    /// None for a test.
    pub run: Option<Observation>,
    /// How a run that was stopped seemed to go on, if that was looked into.
    pub shape: Option<LoopShape>,
}

impl<'e> Judge<'e> {
    /// `engine` has run its directives.
    pub fn new(engine: &'e mut Engine) -> Judge<'e> {
        Judge { loaded: engine.loaded().clone(), engine, is_aside: false }
    }

    /// One that leaves the engine's last query as it is. It can run no test.
    pub fn aside(engine: &'e mut Engine) -> Judge<'e> {
        Judge { is_aside: true, ..Judge::new(engine) }
    }

    /// Judges a variant. Directives that may call what it changes are run again for it.
    pub fn with_variant<T>(&mut self, variant: &Variant, judge: impl FnOnce(&mut Judge) -> T) -> T {
        let (program, is_aside, mut loaded) =
            (self.engine.program().clone(), self.is_aside, self.loaded.clone());
        let reached = program
            .reached_from(program.named_in(program.directives.iter().map(|directive| &directive.goal)));
        let is_stale =
            !loaded.is_as_loaded() && variant.changed().iter().any(|changed| reached.contains(changed));
        self.engine.with_variant(variant, |engine| {
            if is_stale {
                loaded = program.directives.iter().fold(Database::default(), |state, directive| {
                    let query = Query { goal: directive.goal.clone(), module: directive.module };
                    engine
                        .observe_aside(&query, &state, 1, engine.limits.steps.min(10 * engine.loading_work))
                        .after()
                        .clone()
                });
            }
            judge(&mut Judge { engine, loaded, is_aside })
        })
    }

    /// Makes the query of a check the engine's last, so that it can be recorded.
    pub fn rehearse(&mut self, check: &Check) {
        self.engine.set_state(check.changes.over(&self.loaded));
        self.engine.preset_io(check.column, &check.input);
        self.engine.set_query(&check.query);
    }

    /// Runs the query of a check, for at most so many answers and steps.
    pub fn observe(&mut self, check: &Check, answers: usize, steps: u64) -> Observation {
        self.in_time_for(steps, |judge| judge.run(check, answers, steps))
    }

    fn in_time_for<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let given = self.engine.limits.time;
        self.engine.limits.time = given.min(time_for(steps));
        let result = work(self);
        self.engine.limits.time = given;
        result
    }

    fn run(&mut self, check: &Check, answers: usize, steps: u64) -> Observation {
        let from = check.changes.over(&self.loaded);
        if !self.is_aside {
            self.rehearse(check);
        }
        self.engine.observe_aside(&check.query, &from, answers, steps.min(self.engine.limits.steps))
    }

    /// Rules on a check within `steps`. It looks at few more answers than the check expects.
    pub fn hear(&mut self, check: &Check, steps: u64) -> JudgedRun {
        let answers = match &check.wanted {
            Requirement::Like(model) => 4 * model.run.answers.len() + 20,
            _ => 200,
        };
        self.in_time_for(steps, |judge| judge.hear_within(check, answers, steps))
    }

    pub fn passes(&mut self, check: &Check, steps: u64) -> bool {
        self.hear(check, steps).ruling == Ruling::Passes
    }

    /// As `hear`, but a run that is stopped is looked into, and fails if it is proved to loop. If not, it
    /// is given the user's own limits, unless `is_worth` says no to how it seems to go on.
    pub fn hear_out(
        &mut self,
        check: &Check,
        steps: u64,
        is_worth: impl FnOnce(Option<LoopShape>) -> bool,
    ) -> JudgedRun {
        let (limits, first) =
            (self.engine.limits, self.hear_within(check, self.engine.limits.answers, steps));
        if !first.ruling.needs_more_steps() {
            return first;
        }
        self.rehearse(check);
        let found = query_label(self.engine, Claim::Endless).and_then(|label| {
            Recorder::new(self.engine, label).looping(STEPS_OF_A_LOOK.min(steps)).ok().flatten()
        });
        let (shape, has_more_answers) =
            (found.as_ref().map(|found| found.shape), first.ruling == Ruling::Unknown(Doubt::MoreAnswers));
        let must_end =
            !matches!(&check.wanted, Requirement::Like(model) if model.run.ending == Ending::Stopped);
        match found {
            Some(found)
                if found.shape.is_certain() && must_end && (has_more_answers || !found.still_answers()) =>
            {
                JudgedRun { ruling: Ruling::Fails, shape, ..first }
            }
            _ if has_more_answers || steps >= limits.steps || !is_worth(shape) => {
                JudgedRun { shape, ..first }
            }
            _ => JudgedRun { shape, ..self.hear_within(check, limits.answers, limits.steps) },
        }
    }

    fn hear_within(&mut self, check: &Check, answers: usize, steps: u64) -> JudgedRun {
        if let Requirement::Test(units) = &check.wanted {
            return self.hear_test(units, steps);
        }
        let run =
            self.run(check, check.answers_needed().unwrap_or(answers.min(self.engine.limits.answers)), steps);
        JudgedRun {
            ruling: check.rule(&run, self.engine.program()),
            steps: run.steps,
            run: Some(run),
            shape: None,
        }
    }

    fn hear_test(&mut self, units: &[TestUnit], steps: u64) -> JudgedRun {
        let (given, work, mut ruling) = (self.engine.limits.steps, self.engine.work(), Ruling::Passes);
        let last = units.last().and_then(|unit| unit.tests.last()).map(|test| test.span);
        self.engine.set_state(self.loaded.clone());
        self.engine.take_interference();
        self.engine.limits.steps = given.min(steps);
        let losses = run_tests(self.engine, units, |trial| match &trial.verdict {
            verdict if Some(trial.test.span) != last || !verdict.is_failure() || ruling == Ruling::Fails => {}
            TestOutcome::Failed { fault: TestFailure::Ended(ending), .. }
            | TestOutcome::NotReady { ending, .. } => {
                ruling = Doubt::of_ending(ending).map_or(Ruling::Fails, Ruling::Unknown);
            }
            _ => ruling = Ruling::Fails,
        });
        self.engine.limits.steps = given;
        let program = self.engine.program().clone();
        let is_stateful = |predicate: PredicateId| {
            program.reached_from([predicate]).iter().any(|&reached| program.predicates[reached].dynamic)
        };
        let has_stale_table = units.iter().flat_map(|unit| &unit.tests).nth(1).is_some()
            && program
                .predicate_ids()
                .any(|predicate| program.predicates[predicate].table.is_some() && is_stateful(predicate));
        let doubt = self
            .engine
            .take_interference()
            .map(Doubt::Interference)
            .or(has_stale_table.then_some(Doubt::Tables));
        let ruling =
            doubt.map(Ruling::Unknown).unwrap_or(if losses.is_empty() { ruling } else { Ruling::Fails });
        JudgedRun { ruling, steps: self.engine.work() - work, run: None, shape: None }
    }
}

impl Check {
    /// One for each test of a program. Where tests can leave something behind, each runs after those
    /// before it, as in `cutset test`, unless they `are_apart`.
    pub fn of_tests(program: &Program, are_apart: bool) -> Vec<Check> {
        let tests = program.units.iter().flat_map(|unit| &unit.tests);
        let options = program
            .units
            .iter()
            .flat_map(|unit| &unit.options)
            .chain(tests.clone().flat_map(|test| &test.options));
        let bodies = program.clauses.iter().map(|clause| &clause.body).chain(tests.map(|test| &test.body));
        let mut names = bodies.chain(options).flat_map(Term::subterms).filter_map(Term::parts);
        let shares_state =
            !are_apart && names.any(|(name, _)| STORING.split(' ').any(|storing| storing == name));
        let mut checks = Vec::new();
        for (index, unit) in program.units.iter().enumerate() {
            for (place, test) in unit.tests.iter().enumerate() {
                let mut units = if shares_state { program.units[..index].to_vec() } else { Vec::new() };
                let first = if shares_state { 0 } else { place };
                units.push(TestUnit {
                    tests: unit.tests[first..=place].to_vec(),
                    ..unit.with_only(test.clone())
                });
                checks.push(Check::of_last_test(units));
            }
        }
        checks
    }

    /// Its query is the test's goals, without what it expects of them. There must be a test.
    pub fn of_last_test(units: Vec<TestUnit>) -> Check {
        let unit = &units[units.len() - 1];
        let setup = Fixture::of_unit(&unit.options).map(|fixture| fixture.setup).unwrap_or_default();
        let goals = TestCase::new(&unit.tests[unit.tests.len() - 1]).map(|case| {
            Vec::from_iter(case.forall.into_iter().chain(setup).chain(case.fixture.setup).chain([case.body]))
        });
        Check::new(
            Query { goal: Term::conjunction(goals.unwrap_or_default()), module: unit.module },
            Requirement::Test(units),
        )
    }
}
