//! A program with some fixes made, how it does on the checks, and how its variants do.

use super::cost;
use super::edit::{ClauseChange, Drafts, Edit};
use super::job::Job;
use super::rule::{Rule, anonymous, evaluated, is_test};
use crate::diagnose::FileChange;
use crate::oracle::judge::{Check, Doubt, Judge, JudgedRun, Requirement, Ruling};
use crate::oracle::similar;
use crate::program::{LoadError, PredicateId, Variant};
use crate::record::looping::LoopShape;
use crate::runtime::engine::{Engine, Limit, Observation, Query, Snapshot};
use crate::syntax::{Term, has_subterm, is_variable};

/// Each check first gets so many steps, which show most loops for what they are.
const FIRST_LOOK: u64 = 150_000;
/// An edit is first given this many times the steps that the check took, and at least so many.
const FIRST_STEPS: (u64, u64) = (6, 12_000);
/// For a call that is made up.
const MADE_UP_STEPS: u64 = 100_000;
const MADE_UP_CALLS: usize = 24;

pub struct Baseline {
    pub engine: Engine,
    pub changes: Vec<FileChange>,
    /// Those that fail come first, and the cheapest of them.
    pub checks: Vec<Heard>,
    pub failing: usize,
    pub has_loop: bool,
    pub undecided: Vec<Doubt>,
    /// For each of the job's similar and unrelated calls, whether it passes.
    passes_others: Option<Vec<bool>>,
}

pub struct Heard {
    pub check: Check,
    /// Its place among the tests and the job's checks.
    number: usize,
    /// None are counted for a run that did not end.
    steps: u64,
}

/// Why a variant mends nothing.
#[derive(Clone, Copy, PartialEq)]
pub enum Miss {
    Fails,
    RanOutOfSteps,
}

/// What can be said of an edit that passes every check.
pub enum Merit {
    /// The checks would pass if its predicate always failed, so they do not speak for it.
    Unfounded,
    /// It passes by putting its clause out of use.
    Unused,
    Stands {
        cost: f32,
        is_convincing: bool,
    },
}

/// A run that missed a clause which was left out is not yet a run of the program that was meant.
fn ruling(hearing: &JudgedRun) -> Ruling {
    if hearing.run.as_ref().is_some_and(|run| run.is_missing_clauses) {
        Ruling::Fails
    } else {
        hearing.ruling.clone()
    }
}

fn all_checks(job: &Job, engine: &Engine) -> Vec<Check> {
    [Check::of_tests(engine.program(), job.only_tests.is_some()), job.checks.clone()].concat()
}

impl Baseline {
    /// The program as it stands.
    pub fn first(job: &Job) -> Result<Baseline, LoadError> {
        let mut engine = job.start(&[])?;
        let (program, checks) = (engine.program().clone(), all_checks(job, &engine));
        let mut judge = Judge::new(&mut engine);
        let mut hearings = Vec::from_iter(checks.iter().map(|check| judge.check(check, FIRST_LOOK)));
        let mut is_wrong =
            job.is_known_to_fail || hearings.iter().any(|hearing| ruling(hearing) == Ruling::Fails);
        let (mut steps, mut may_wait, mut has_loop) = (job.steps, true, false);
        for (check, hearing) in checks.iter().zip(&mut hearings) {
            let is_stopped = |hearing: &JudgedRun| {
                matches!(hearing.ruling, Ruling::Unknown(Doubt::Limit(_) | Doubt::MoreAnswers))
            };
            // One long run is enough to wait for, and none if the program is wrong anyway and seems to loop.
            let is_worth =
                |shape| may_wait && (!is_wrong || matches!(shape, Some(LoopShape::Progresses { .. })));
            if !has_loop && is_stopped(hearing) && (!is_wrong || hearing.ruling.needs_more_steps()) {
                *hearing = judge.check_to_the_end(check, FIRST_LOOK, is_worth);
            }
            let shape = hearing.shape;
            if hearing.ruling.needs_more_steps() && hearing.steps < steps {
                *hearing = judge.check(check, steps);
            }
            if is_stopped(hearing)
                || (hearing.ruling == Ruling::Fails && shape.is_some_and(LoopShape::is_certain))
            {
                (steps, may_wait) = (job.steps / 10, false);
                let may_loop = is_wrong && !matches!(shape, Some(LoopShape::Progresses { .. }));
                if may_loop || shape.is_some_and(LoopShape::is_recursion_without_progress) {
                    (hearing.ruling, hearing.steps, has_loop) = (Ruling::Fails, 0, true);
                }
            }
            is_wrong |= hearing.ruling == Ruling::Fails;
        }
        // What fails without ever calling the blamed predicate shows another bug.
        let is_blamed =
            |&predicate: &PredicateId| job.focus.as_ref() == Some(&program.predicates[predicate].indicator);
        let is_in_focus = |check: &Check| {
            let goals = program.directives.iter().map(|directive| &directive.goal).chain([&check.query.goal]);
            job.focus.is_none() || program.reached_from(program.named_in(goals)).iter().any(is_blamed)
        };
        let (mut heard, mut undecided) = (Vec::new(), Vec::new());
        for (number, (check, hearing)) in checks.into_iter().zip(hearings).enumerate() {
            match ruling(&hearing) {
                Ruling::Unknown(doubt) => undecided.push(doubt),
                Ruling::Fails if matches!(check.wanted, Requirement::Test(_)) && !is_in_focus(&check) => {}
                ruling => {
                    heard.push((ruling == Ruling::Passes, Heard { check, number, steps: hearing.steps }))
                }
            }
        }
        Ok(Baseline { undecided, ..Baseline::of(engine, Vec::new(), heard, has_loop) })
    }

    /// The program loaded afresh with other `changes`, and run on the same checks. None if it does not load.
    pub fn next(&self, job: &Job, changes: Vec<FileChange>) -> Option<Baseline> {
        let mut engine = job.start(&changes).ok()?;
        let all = all_checks(job, &engine);
        let (mut judge, mut heard, mut has_loop) = (Judge::new(&mut engine), Vec::new(), false);
        for &Heard { number, steps, .. } in &self.checks {
            let check = all.get(number)?.clone();
            let hearing = judge
                .check(&check, if has_loop { FIRST_LOOK } else { job.steps.max(steps.saturating_mul(3)) });
            let has_ended = !hearing.ruling.needs_more_steps();
            has_loop |= !has_ended;
            heard.push((
                ruling(&hearing) == Ruling::Passes,
                Heard { check, number, steps: if has_ended { hearing.steps } else { 0 } },
            ));
        }
        Some(Baseline::of(engine, changes, heard, has_loop))
    }

    fn of(
        engine: Engine,
        changes: Vec<FileChange>,
        mut heard: Vec<(bool, Heard)>,
        has_loop: bool,
    ) -> Baseline {
        heard.sort_by_key(|(passes, heard)| (*passes, heard.steps));
        let failing = heard.iter().filter(|(passes, _)| !passes).count();
        let checks = heard.into_iter().map(|(_, heard)| heard).collect();
        Baseline { engine, changes, checks, failing, has_loop, undecided: Vec::new(), passes_others: None }
    }

    /// Whether it is known of some query that goes wrong what should come of it, and not only what should not.
    pub fn knows_what_should_come(&self) -> bool {
        let is_known = |query: &Query| {
            self.checks.iter().any(|heard| heard.check.query == *query && heard.check.is_definite())
        };
        self.checks[..self.failing].iter().any(|heard| is_known(&heard.check.query))
    }

    /// The failing checks that a variant passes, if it passes one and breaks none. It is tried on the check
    /// `first`, and unless it `may_be_partial`, given up if it fails that. A check may take `most` steps.
    pub fn mended(
        &mut self,
        variant: &Variant,
        first: usize,
        most: u64,
        is_patient: bool,
        may_be_partial: bool,
    ) -> Result<Vec<usize>, Miss> {
        let Baseline { engine, checks, failing, .. } = self;
        let usual = checks.iter().map(|heard| heard.steps).max().unwrap_or(0);
        let system = engine.program().system.clone();
        Judge::new(engine).with_variant(variant, |judge| {
            let (mut mended, mut has_missed) = (Vec::new(), false);
            // Those that passed must go on passing, and are the cheaper to ask.
            for index in [first]
                .into_iter()
                .chain(*failing..checks.len())
                .chain((0..*failing).filter(|&index| index != first))
            {
                let Heard { check, steps: taken, .. } = &checks[index];
                let steps = match (is_patient, mended.is_empty() || has_missed) {
                    (false, true) => taken.max(&(usual / 8)).saturating_mul(FIRST_STEPS.0).max(FIRST_STEPS.1),
                    (true, true) => usual.saturating_mul(20).max(most / 10),
                    (_, false) => usual.saturating_mul(50).max(most / 3),
                };
                match ruling(&judge.check(check, steps.min(most.max(taken.saturating_mul(3))))) {
                    _ if system.interrupts().is_pending() => return Err(Miss::Fails),
                    Ruling::Passes => mended.extend((index < *failing).then_some(index)),
                    Ruling::Unknown(Doubt::Limit(Limit::Steps(_))) if index == first => {
                        return Err(Miss::RanOutOfSteps);
                    }
                    _ if index >= *failing || (index == first && !may_be_partial) => return Err(Miss::Fails),
                    _ => has_missed = true,
                }
            }
            if mended.is_empty() { Err(Miss::Fails) } else { Ok(mended) }
        })
    }

    fn passes_all(&mut self, job: &Job, variant: &Variant) -> bool {
        self.mended(variant, 0, job.steps, true, false).is_ok_and(|mended| mended.len() == self.failing)
    }

    /// For each of the job's similar and unrelated calls, whether the program passes, or a variant of it.
    fn on_others(&mut self, job: &Job, variant: Option<&Variant>) -> Vec<bool> {
        let run = |judge: &mut Judge| {
            let steps = |check: &Check| {
                if let Requirement::Like(model) = &check.wanted {
                    20 * model.run.steps + FIRST_STEPS.1
                } else {
                    MADE_UP_STEPS
                }
            };
            job.similar
                .iter()
                .chain(&job.unrelated)
                .map(|check| judge.passes(check, steps(check).min(job.steps)))
                .collect()
        };
        let mut judge = Judge::new(&mut self.engine);
        match variant {
            Some(variant) => judge.with_variant(variant, run),
            None => run(&mut judge),
        }
    }

    /// How the calls beyond the checks fare, if those are what pass `after` a change.
    fn standing(&mut self, job: &Job, after: &[bool]) -> (f32, bool) {
        let before = self.passes_others.take().unwrap_or_else(|| self.on_others(job, None));
        let spoilt = before.iter().zip(after).filter(|(before, after)| **before && !**after).count();
        // Where the reference has no answer, the call may be outside its task.
        let has_answer = |index: &usize| !matches!(&job.similar[*index].wanted, Requirement::Like(model) if model.run.answers.is_empty());
        let left = (0..job.similar.len())
            .filter(has_answer)
            .filter(|&index| !before[index] && !after[index])
            .count();
        self.passes_others = Some(before);
        (cost::DOUBTFUL * (spoilt + left).min(2) as f32, spoilt + left == 0)
    }

    /// Of a change to the text that has led to the stage `next`.
    pub fn merit_of_text(&mut self, job: &Job, next: &mut Baseline) -> (f32, bool) {
        let after = next.on_others(job, None);
        self.standing(job, &after)
    }

    pub fn merit(&mut self, job: &Job, edit: &Edit, variant: &Variant, drafts: &Drafts) -> Merit {
        let (program, after) = (self.engine.program().clone(), self.on_others(job, Some(variant)));
        let (mut cost, mut is_convincing) = self.standing(job, &after);
        let first = &program.clauses[edit.steps[0].clause()];
        let source = &program.predicates[first.predicate];
        let mut would_do = |body: &str| {
            let (head, mut trivial) = (
                Term::app(
                    source.indicator.name.clone(),
                    Vec::from_iter((0..source.indicator.arity).map(anonymous)),
                ),
                Variant::of(&program),
            );
            trivial.define(source.module, source, &first.rewritten(&head, &Term::atom(body), false));
            self.passes_all(job, &trivial)
                && self
                    .on_others(job, Some(&trivial))
                    .iter()
                    .zip(&after)
                    .all(|(trivial, fixed)| trivial >= fixed)
        };
        if would_do("fail") {
            return Merit::Unfounded;
        }
        // Where all that is known is that calls succeed, many an edit fits. The text must then speak for it.
        is_convincing &= edit.cost <= cost::COMMON + cost::NUDGE || !would_do("true");
        if let [ClauseChange::Replace(rule)] = &edit.steps[..]
            && let Some(without) =
                Edit::new(vec![ClauseChange::Delete(rule.id)], 0.0).variant(&program, drafts)
            && self.passes_all(job, &without)
        {
            let draft = &drafts[&rule.id];
            let head = first
                .rewritten(&rule.head, &rule.body, draft.is_grammar)
                .map_or(first.head.clone(), |clause| clause.head);
            let calls = calls_of(rule, &head).into_iter().map(|goal| Query { goal, module: source.module });
            if !is_reordering(&draft.rule, rule) && !self.can_tell_apart(job, [variant, &without], calls) {
                return Merit::Unused;
            }
            cost += if edit.cause.is_some() { cost::NUDGE } else { cost::UNNEEDED };
        }
        Merit::Stands { cost, is_convincing }
    }

    /// Whether two variants differ on one of `calls`, on a check, or on a call like one.
    fn can_tell_apart(
        &mut self,
        job: &Job,
        variants: [&Variant; 2],
        calls: impl Iterator<Item = Query>,
    ) -> bool {
        let known = Vec::from_iter(
            self.checks.iter().map(|heard| &heard.check).chain(&job.similar).take(MADE_UP_CALLS).cloned(),
        );
        let goals =
            similar(&Vec::from_iter(known.iter().map(|check| check.query.goal.clone())), MADE_UP_CALLS);
        let made_up = goals.into_iter().map(|goal| Query { goal, ..known[0].query }).chain(calls);
        let all = Vec::from_iter(
            made_up
                .map(|query| Check::new(query, Requirement::Ends(Vec::new())))
                .chain(known.iter().cloned()),
        );
        let outcome = |run: Observation| {
            (Vec::from_iter(run.answers.iter().map(Snapshot::key)), run.printed, run.effect.is_some())
        };
        let [one, other] = variants.map(|variant| {
            let run = |judge: &mut Judge| {
                Vec::from_iter(all.iter().map(|check| outcome(judge.observe(check, 10, FIRST_STEPS.1))))
            };
            Judge::new(&mut self.engine).with_variant(variant, run)
        });
        one != other
    }
}

/// The head of a rule, and instances of it with numbers near the rule's own for the inputs of its arithmetic.
fn calls_of(rule: &Rule, head: &Term) -> Vec<Term> {
    let (calls, mut random) = (rule.calls(), fastrand::Rng::with_seed(1));
    let is_input =
        |part: &Term| is_variable(part) && calls.iter().flat_map(evaluated).any(|sum| has_subterm(sum, part));
    let numbers = Vec::from_iter(rule.body.subterms().filter_map(Term::as_int).chain([1, 4]));
    let mut instance = || {
        head.variables().into_iter().map(Term::Var).filter(is_input).fold(head.clone(), |call, input| {
            let near = numbers[random.usize(..numbers.len())].saturating_add(random.i64(-1..=1));
            crate::syntax::replaced(&call, &input, &Term::Int(near))
        })
    };
    let mut all = Vec::from_iter((0..MADE_UP_CALLS).map(|_| instance()).chain([head.clone()]));
    all.dedup();
    all
}

/// Another order of goals that are plain logic cannot put a clause out of use.
fn is_reordering(old: &Rule, new: &Rule) -> bool {
    let (before, after) = (old.steps(), new.steps());
    let is_plain = |goal: &Term| before.contains(goal) && !is_test(goal) && goal.as_atom().is_none();
    old.head == new.head && before.len() == after.len() && after.iter().all(is_plain)
}
