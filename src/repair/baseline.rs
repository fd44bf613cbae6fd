//! The program that edits start from, perhaps partly fixed: which checks it passes, and which an edit mends.

use super::cost;
use super::edit::{ClauseChange, Edit, EditableClauses};
use super::job::Job;
use super::rule::{ClauseTerms, anonymous, evaluated, is_test};
use super::spectrum::Coverage;
use crate::diagnose::FileChange;
use crate::oracle::judge::{Check, Judge, JudgedRun, Requirement, Ruling, WhyUnknown};
use crate::oracle::similar;
use crate::program::{LoadError, PredicateId, Variant};
use crate::record::looping::LoopShape;
use crate::runtime::engine::{Engine, Limit, Observation, Query, Snapshot};
use crate::syntax::{Term, has_subterm, is_variable, replaced};
use std::collections::HashMap;

/// The steps that each check gets at first. They are enough to recognise most loops.
const FIRST_RUN_STEPS: u64 = 150_000;
/// An edit is first given this many times the steps that the check took, and at least `MIN_EDIT_STEPS`.
const EDIT_STEPS_FACTOR: u64 = 6;
const MIN_EDIT_STEPS: u64 = 12_000;
/// An edit that outlasts this many times the steps of a reference gets no second, longer run.
const AMPLE_STEPS_FACTOR: u64 = 50;
const MAX_GENERATED_CALL_STEPS: u64 = 100_000;
const MAX_GENERATED_CALLS: usize = 24;
const MAX_TRACED_CLAUSES: usize = 1_000;

pub struct Baseline {
    pub engine: Engine,
    pub changes: Vec<FileChange>,
    /// The first `failing` checks fail, and the rest pass. Each group is in order of steps, fewest first.
    pub checks: Vec<MeasuredCheck>,
    pub failing: usize,
    pub has_loop: bool,
    pub undecided: Vec<WhyUnknown>,
    /// Whether each of the job's similar and unrelated calls passes, by its index, for those that have been run.
    extra_results: HashMap<usize, bool>,
}

pub struct MeasuredCheck {
    pub check: Check,
    passes: bool,
    /// The check's index in `all_checks`.
    number: usize,
    /// The steps that the check took, or zero if its run did not end.
    steps: u64,
}

/// Why an edit is no fix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rejection {
    DoesNotLoad,
    FailsACheck,
    RanOutOfSteps,
    /// No text was found that reads as the edit.
    CannotBeWritten,
    /// The checks would also pass if the edited predicate always failed, so they say nothing for the edit.
    Vacuous,
    /// The edit passes only because the edited clause no longer applies.
    DisablesClause,
    /// The edit passes in the running worker, but not when the edited text is loaded.
    FailsWhenLoaded,
}

/// The judge's ruling, except that a run fails if it needed a clause that a load error left out.
fn ruling(judged: &JudgedRun) -> Ruling {
    if judged.run.as_ref().is_some_and(|run| run.is_missing_clauses) {
        Ruling::Fails
    } else {
        judged.ruling.clone()
    }
}

fn all_checks(job: &Job, engine: &Engine) -> Vec<Check> {
    [Check::of_tests(engine.program(), job.only_tests.is_some()), job.checks.clone()].concat()
}

fn extra_checks(job: &Job) -> impl Iterator<Item = &Check> {
    job.similar.iter().chain(&job.unrelated)
}

fn passes_extra(judge: &mut Judge, check: &Check, job: &Job) -> bool {
    let steps = match &check.requirement {
        Requirement::SameAs(model) => 20 * model.run.steps + MIN_EDIT_STEPS,
        _ => MAX_GENERATED_CALL_STEPS,
    };
    judge.passes(check, steps.min(job.steps))
}

/// Runs each check, and for longer if that may decide it. Also returns whether some run seems to loop.
fn run_checks(job: &Job, engine: &mut Engine, checks: &[Check]) -> (Vec<JudgedRun>, bool) {
    let mut judge = Judge::new(engine);
    let mut runs = Vec::from_iter(checks.iter().map(|check| match (&job.long_failure, &check.requirement) {
        (
            Some((query, steps)),
            Requirement::SameAs(_) | Requirement::Lacks(_) | Requirement::AnswerBesides(_),
        ) if *query == check.query => {
            JudgedRun { ruling: Ruling::Fails, steps: *steps, run: None, shape: None }
        }
        _ => judge.check(check, FIRST_RUN_STEPS),
    }));
    let mut is_wrong = job.is_known_to_fail || runs.iter().any(|run| ruling(run) == Ruling::Fails);
    let (mut steps, mut may_wait, mut has_loop) = (job.steps, true, false);
    let is_stopped = |run: &JudgedRun| {
        matches!(run.ruling, Ruling::Unknown(WhyUnknown::Limit(_) | WhyUnknown::MoreAnswers))
    };
    for (check, run) in checks.iter().zip(&mut runs) {
        // One long run is enough to wait for, and none if the program is wrong anyway and seems to loop.
        let is_worth = |shape| may_wait && (!is_wrong || matches!(shape, Some(LoopShape::Progresses { .. })));
        if !has_loop && is_stopped(run) && (!is_wrong || run.ruling.needs_more_steps()) {
            *run = judge.check_to_the_end(check, FIRST_RUN_STEPS, is_worth);
        }
        let shape = run.shape;
        if run.ruling.needs_more_steps() && run.steps < steps {
            *run = judge.check(check, steps);
        }
        let is_proved_loop = run.ruling == Ruling::Fails && shape.is_some_and(LoopShape::is_certain);
        if is_stopped(run) || is_proved_loop {
            (steps, may_wait) = (job.steps / 10, false);
            let may_loop = is_wrong && !matches!(shape, Some(LoopShape::Progresses { .. }));
            if may_loop || shape.is_some_and(LoopShape::is_recursion_without_progress) {
                (run.ruling, run.steps, has_loop) = (Ruling::Fails, 0, true);
            }
        }
        is_wrong |= run.ruling == Ruling::Fails;
    }
    (runs, has_loop)
}

impl Baseline {
    /// Loads the unchanged program, and runs every check on it.
    pub fn first(job: &Job) -> Result<Baseline, LoadError> {
        let mut engine = job.start(&[])?;
        let (program, checks) = (engine.program().clone(), all_checks(job, &engine));
        let (runs, has_loop) = run_checks(job, &mut engine, &checks);
        // A test that fails without ever calling the blamed predicate shows another bug.
        let is_blamed =
            |&predicate: &PredicateId| job.focus.as_ref() == Some(&program.predicates[predicate].indicator);
        let is_in_focus = |check: &Check| {
            let goals = program.directives.iter().map(|directive| &directive.goal).chain([&check.query.goal]);
            job.focus.is_none() || program.reached_from(program.named_in(goals)).iter().any(is_blamed)
        };
        let (mut measured, mut undecided) = (Vec::new(), Vec::new());
        for (number, (check, run)) in checks.into_iter().zip(runs).enumerate() {
            match ruling(&run) {
                Ruling::Unknown(doubt) => undecided.push(doubt),
                Ruling::Fails
                    if matches!(check.requirement, Requirement::Test(_)) && !is_in_focus(&check) => {}
                ruling => {
                    let passes = ruling == Ruling::Passes;
                    measured.push(MeasuredCheck { check, passes, number, steps: run.steps })
                }
            }
        }
        Ok(Baseline { undecided, ..Baseline::of(engine, Vec::new(), measured, has_loop) })
    }

    /// The program loaded afresh with other `changes`, and run on the same checks. None if it does not load.
    pub fn next(&self, job: &Job, changes: Vec<FileChange>) -> Option<Baseline> {
        let mut engine = job.start(&changes).ok()?;
        // What such a lambda does here says nothing of what it does in SWI-Prolog.
        (engine.program().miscompiled_lambdas <= self.engine.program().miscompiled_lambdas).then_some(())?;
        let all = all_checks(job, &engine);
        let (mut judge, mut measured, mut has_loop) = (Judge::new(&mut engine), Vec::new(), false);
        for &MeasuredCheck { number, steps, .. } in &self.checks {
            let check = all.get(number)?.clone();
            let max_steps = if has_loop { FIRST_RUN_STEPS } else { job.steps.max(steps.saturating_mul(3)) };
            let run = judge.check(&check, max_steps);
            let has_ended = !run.ruling.needs_more_steps();
            has_loop |= !has_ended;
            let steps = if has_ended { run.steps } else { 0 };
            measured.push(MeasuredCheck { check, passes: ruling(&run) == Ruling::Passes, number, steps });
        }
        Some(Baseline::of(engine, changes, measured, has_loop))
    }

    fn of(
        engine: Engine,
        changes: Vec<FileChange>,
        mut checks: Vec<MeasuredCheck>,
        has_loop: bool,
    ) -> Baseline {
        checks.sort_by_key(|entry| (entry.passes, entry.steps));
        let failing = checks.partition_point(|entry| !entry.passes);
        Baseline {
            engine,
            changes,
            checks,
            failing,
            has_loop,
            undecided: Vec::new(),
            extra_results: HashMap::new(),
        }
    }

    /// The code that each failing check reaches, and the same for the first 20 passing checks.
    /// Where a diagnosis has found the place already, a long run or a large program is not traced for it.
    pub fn coverages(&mut self, job: &Job) -> Vec<Coverage> {
        let (mut coverages, program) = (Vec::<Coverage>::new(), self.engine.program().clone());
        let is_large = program.clauses.len() > MAX_TRACED_CLAUSES;
        for MeasuredCheck { check, passes, steps, .. } in self.checks.iter().take(self.failing + 20) {
            if job.focus.is_some() && self.changes.is_empty() && (is_large || *steps > FIRST_RUN_STEPS) {
                coverages.push(Coverage::estimate(&program, check, !passes, job.blamed_clause));
                continue;
            }
            let is_same_run = |(other, _): &(&MeasuredCheck, _)| {
                let other_start = (&other.check.query, &other.check.changes, &other.check.input);
                other.passes == *passes && other_start == (&check.query, &check.changes, &check.input)
            };
            let known =
                self.checks.iter().zip(&coverages).find(is_same_run).map(|(_, coverage)| coverage.clone());
            coverages.push(known.unwrap_or_else(|| Coverage::of(&mut self.engine, check, !passes)));
        }
        coverages
    }

    /// Whether some query that goes wrong has a check that gives its right result, not just a wrong one.
    pub fn knows_expected_result(&self) -> bool {
        let is_known = |query: &Query| {
            self.checks.iter().any(|entry| entry.check.query == *query && entry.check.is_definite())
        };
        self.checks[..self.failing].iter().any(|entry| is_known(&entry.check.query))
    }

    /// The indices of the failing checks that a variant passes. It is rejected if it passes none or breaks
    /// one. The check `first` is run first, and must pass unless `may_mend_some`.
    pub fn mended(
        &mut self,
        variant: &Variant,
        first: usize,
        max_steps: u64,
        is_retry: bool,
        may_mend_some: bool,
    ) -> Result<Vec<usize>, Rejection> {
        let Baseline { engine, checks, failing, .. } = self;
        let longest = checks.iter().map(|entry| entry.steps).max().unwrap_or(0);
        let system = engine.program().system.clone();
        let model_steps = checks.iter().filter_map(|entry| match &entry.check.requirement {
            Requirement::SameAs(model) => Some(model.run.steps),
            _ => None,
        });
        let ample_steps =
            model_steps.max().map_or(u64::MAX, |steps| steps.saturating_mul(AMPLE_STEPS_FACTOR));
        Judge::new(engine).with_variant(variant, |judge| {
            let (mut mended, mut has_failed) = (Vec::new(), false);
            // Run the passing checks before the other failing ones: they must still pass, and are cheaper.
            let other_failing = (0..*failing).filter(|&index| index != first);
            for index in [first].into_iter().chain(*failing..checks.len()).chain(other_failing) {
                let MeasuredCheck { check, steps: taken, .. } = &checks[index];
                let steps = match (is_retry, mended.is_empty() || has_failed) {
                    (false, true) => {
                        taken.max(&(longest / 8)).saturating_mul(EDIT_STEPS_FACTOR).max(MIN_EDIT_STEPS)
                    }
                    (true, true) => longest.saturating_mul(20).max(max_steps / 10),
                    (_, false) => longest.saturating_mul(50).max(max_steps / 3),
                };
                match ruling(&judge.check(check, steps.min(max_steps.max(taken.saturating_mul(3))))) {
                    _ if system.interrupts().is_pending() => return Err(Rejection::FailsACheck),
                    Ruling::Passes => mended.extend((index < *failing).then_some(index)),
                    Ruling::Unknown(WhyUnknown::Limit(Limit::Steps(_)))
                        if index == first && steps < ample_steps =>
                    {
                        return Err(Rejection::RanOutOfSteps);
                    }
                    _ if index < *failing && (index != first || may_mend_some) => has_failed = true,
                    _ => return Err(Rejection::FailsACheck),
                }
            }
            if mended.is_empty() { Err(Rejection::FailsACheck) } else { Ok(mended) }
        })
    }

    /// Whether a variant is right on all the short checks and similar calls, if there are long checks too.
    pub fn is_worth_long_checks(&mut self, job: &Job, variant: &Variant) -> bool {
        let (long, short): (Vec<_>, Vec<_>) =
            self.checks.iter().partition(|entry| entry.steps > FIRST_RUN_STEPS);
        if long.is_empty() {
            return true;
        }
        let passes_short_checks = Judge::new(&mut self.engine)
            .with_variant(variant, |judge| short.iter().all(|entry| judge.passes(&entry.check, job.steps)));
        passes_short_checks && {
            let results = self.run_extra_checks(job, Some(variant));
            self.penalty(job, &results).1
        }
    }

    fn passes_all(&mut self, job: &Job, variant: &Variant) -> bool {
        self.mended(variant, 0, job.steps, true, false).is_ok_and(|mended| mended.len() == self.failing)
    }

    /// For each of the job's similar and unrelated calls, whether the program passes, or a variant of it.
    pub fn run_extra_checks(&mut self, job: &Job, variant: Option<&Variant>) -> Vec<bool> {
        let run =
            |judge: &mut Judge| extra_checks(job).map(|check| passes_extra(judge, check, job)).collect();
        let mut judge = Judge::new(&mut self.engine);
        match variant {
            Some(variant) => judge.with_variant(variant, run),
            None => run(&mut judge),
        }
    }

    /// The cost that a fix gains from the job's similar and unrelated calls, and whether it gets them all
    /// right. `passes` says which of those calls pass with the fix.
    pub fn penalty(&mut self, job: &Job, passes: &[bool]) -> (f32, bool) {
        let mut judge = Judge::new(&mut self.engine);
        let failed = extra_checks(job).enumerate().filter(|&(index, _)| !passes[index]);
        let (broken, mut unmended): (Vec<_>, Vec<_>) = failed.partition(|&(index, check)| {
            *self.extra_results.entry(index).or_insert_with(|| passes_extra(&mut judge, check, job))
        });
        unmended.retain(|&(index, _)| index < job.similar.len());
        // A call that the reference has no answer to is not counted, as it may be outside the intended use.
        let has_answer = |check: &Check| match &check.requirement {
            Requirement::SameAs(model) => !model.run.answers.is_empty(),
            _ => true,
        };
        let (answered, unanswered): (Vec<_>, Vec<_>) =
            unmended.into_iter().partition(|(_, check)| has_answer(check));
        let wrong = broken.len() + answered.len();
        // Among fixes for a loop, still prefer one that also ends the calls that have no answer.
        let misses = wrong + usize::from(self.has_loop && !unanswered.is_empty());

        (cost::DOUBTFUL * misses.min(2) as f32, wrong == 0)
    }

    /// Rejects an edit that passes every check for a wrong reason. Otherwise the result is as for `penalty`.
    pub fn review(
        &mut self,
        job: &Job,
        edit: &Edit,
        variant: &Variant,
        editable: &EditableClauses,
    ) -> Result<(f32, bool), Rejection> {
        let (program, results) = (self.engine.program().clone(), self.run_extra_checks(job, Some(variant)));
        let (mut cost, mut is_convincing) = self.penalty(job, &results);
        let first = &program.clauses[edit.changes[0].clause()];
        let source = &program.predicates[first.predicate];
        let arguments = Vec::from_iter((0..source.indicator.arity).map(anonymous));
        let any_call = Term::app(source.indicator.name.clone(), arguments);
        let mut would_pass_with = |body: &str| {
            let mut trivial = Variant::of(&program);
            trivial.define(source.module, source, &first.rewritten(&any_call, &Term::atom(body), false));
            let is_as_good =
                |passes: Vec<bool>| passes.iter().zip(&results).all(|(trivial, fixed)| trivial >= fixed);
            self.passes_all(job, &trivial) && is_as_good(self.run_extra_checks(job, Some(&trivial)))
        };
        if would_pass_with("fail") {
            return Err(Rejection::Vacuous);
        }
        // If the checks only need calls to succeed, many edits fit, so only a cheap one is convincing.
        is_convincing &= edit.cost <= cost::COMMON + cost::NUDGE || !would_pass_with("true");
        let deletion = |id| Edit::new(vec![ClauseChange::Delete(id)], 0.0);
        if let [ClauseChange::Replace(terms)] = &edit.changes[..]
            && let Some(without) = deletion(terms.id).variant(&program, editable)
            && self.passes_all(job, &without)
        {
            let clause = &editable[&terms.id];
            let rewritten = first.rewritten(&terms.head, &terms.body, clause.is_grammar);
            let head = rewritten.map_or(first.head.clone(), |rewritten| rewritten.head);
            let calls = calls_of(terms, &head).into_iter().map(|goal| Query { goal, module: source.module });
            if !is_reordering(&clause.terms, terms)
                && !self.can_tell_apart(job, [variant, &without], calls.collect())
            {
                return Err(Rejection::DisablesClause);
            }
            cost += if edit.cause.is_some() { cost::NUDGE } else { cost::UNNEEDED };
        }
        Ok((cost, is_convincing))
    }

    /// Whether two variants differ on one of `calls`, on a check, or on a call like one.
    fn can_tell_apart(&mut self, job: &Job, variants: [&Variant; 2], calls: Vec<Query>) -> bool {
        let given = self.checks.iter().map(|entry| &entry.check).chain(&job.similar);
        let given = Vec::from_iter(given.take(MAX_GENERATED_CALLS).cloned());
        let goals = Vec::from_iter(given.iter().map(|check| check.query.goal.clone()));
        let queries =
            similar(&goals, MAX_GENERATED_CALLS).into_iter().map(|goal| Query { goal, ..given[0].query });
        let generated = queries.chain(calls).map(|query| Check::new(query, Requirement::Ends(Vec::new())));
        let all = Vec::from_iter(generated.chain(given.iter().cloned()));
        let outcome = |run: Observation| {
            (Vec::from_iter(run.answers.iter().map(Snapshot::key)), run.printed, run.effect.is_some())
        };
        let [one, other] = variants.map(|variant| {
            Judge::new(&mut self.engine).with_variant(variant, |judge| {
                Vec::from_iter(all.iter().map(|check| outcome(judge.observe(check, 10, MIN_EDIT_STEPS))))
            })
        });
        one != other
    }
}

/// Calls that exercise a clause: its head, and copies with arithmetic inputs near the numbers in its body.
fn calls_of(clause: &ClauseTerms, head: &Term) -> Vec<Term> {
    let (calls, mut random) = (clause.calls(), fastrand::Rng::with_seed(1));
    let is_input =
        |part: &Term| is_variable(part) && calls.iter().flat_map(evaluated).any(|sum| has_subterm(sum, part));
    let numbers = Vec::from_iter(clause.body.subterms().filter_map(Term::as_int).chain([1, 4]));
    let mut instance = || {
        head.variables().into_iter().map(Term::Var).filter(is_input).fold(head.clone(), |call, input| {
            let near = numbers[random.usize(..numbers.len())].saturating_add(random.i64(-1..=1));
            replaced(&call, &input, &Term::Int(near))
        })
    };
    let mut all = Vec::from_iter((0..MAX_GENERATED_CALLS).map(|_| instance()).chain([head.clone()]));
    all.dedup();
    all
}

/// Whether `new` only reorders goals that are neither tests nor atoms, which cannot disable a clause.
fn is_reordering(old: &ClauseTerms, new: &ClauseTerms) -> bool {
    let (old_goals, new_goals) = (old.goals(), new.goals());
    let is_plain = |goal: &Term| old_goals.contains(goal) && !is_test(goal) && goal.as_atom().is_none();
    old.head == new.head && old_goals.len() == new_goals.len() && new_goals.iter().all(is_plain)
}
