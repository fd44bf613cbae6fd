//! Whether the blamed call does better with some clauses changed.

use crate::diagnose::evidence::Diagnosis;
use crate::diagnose::rule::Rule;
use crate::oracle::{Likeness, Reference};
use crate::program::{Clause, ClauseKind, Goal, Program, Variant};
use crate::record::{Claim, Manner};
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query, Store};
use crate::syntax::{Term, variant_key};
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Instant;

/// So many changes are tried, with so many steps in all.
const MOST_TRIES: usize = 150;
const MOST_STEPS: u64 = 4_000_000;
/// Each may take a few times the steps of the run, within these.
const STEPS: (u64, u64) = (40_000, 1_000_000);
const MOST_ANSWERS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// What was wrong is gone, which a change that is wrong in another way may also bring about.
    Relief,
    /// It does as the reference does.
    Cure,
}

pub struct Trial {
    pub program: Arc<Program>,
    pub query: Query,
    /// What the reference does with the blamed call.
    pub expected: Option<Observation>,
    /// The reference, and what it does with the whole query.
    pub reference: Option<(Arc<Program>, Option<Observation>)>,
    /// What the call does unchanged, if a change must keep its answers.
    original: Option<Observation>,
    steps: u64,
    tries: usize,
    spent: u64,
}

impl Trial {
    pub fn new(found: &Diagnosis, engine: &Engine, reference: Option<&mut Reference>) -> Trial {
        let program = engine.program().clone();
        let query =
            found.label.query(program.predicates[found.label.predicate.unwrap_or(found.predicate)].module);
        let mut trial = Trial {
            program,
            query,
            expected: None,
            reference: None,
            original: None,
            steps: engine.steps(),
            tries: 0,
            spent: 0,
        };
        if let Some(reference) = reference {
            let seen = reference.observe(&found.label, &trial.program, MOST_ANSWERS);
            trial.expected = seen.filter(|seen| matches!(seen.ending, Ending::Exhausted | Ending::Stopped));
            trial.reference = Some((reference.program().clone(), reference.observation().cloned()));
        }
        let known = trial.expected.as_ref().map(|seen| seen.steps);
        let own = Some(trial.steps).filter(|_| !matches!(found.label.claim, Claim::Endless));
        trial.steps = known.or(own).unwrap_or(0).saturating_mul(5).clamp(STEPS.0, STEPS.1);
        trial
    }

    /// Runs a goal as the blamed call was run. None once enough has been tried.
    pub fn run(
        &mut self,
        goal: &Term,
        found: &Diagnosis,
        most: usize,
        engine: &mut Engine,
    ) -> Option<Observation> {
        if self.tries >= MOST_TRIES || self.spent >= MOST_STEPS {
            return None;
        }
        let started = Instant::now();
        let seen = engine.observe_aside(
            &Query { goal: goal.clone(), ..self.query },
            &found.label.before,
            most,
            self.steps,
        );
        // A change that runs wild makes large terms, which cost far more than its steps.
        let spent = match seen.ending {
            _ if seen.ending.is_abrupt() => MOST_STEPS,
            Ending::Limit(_) => seen.steps.max(MOST_STEPS / 16).max(4 * started.elapsed().as_micros() as u64),
            _ => {
                seen.steps
                    + seen.answers.iter().map(|own| 10 * own.goal.subterms().count() as u64).sum::<u64>()
            }
        };
        (self.tries, self.spent) = (self.tries + 1, self.spent + spent);
        Some(seen)
    }

    fn run_call(&mut self, found: &Diagnosis, engine: &mut Engine) -> Option<Observation> {
        let known =
            self.expected.as_ref().map_or(found.label.answers().len() + 20, |seen| seen.answers.len());
        let mut seen = self.run(&self.query.goal.clone(), found, MOST_ANSWERS.min(2 * known + 5), engine)?;
        // The query is the call behind its constraints.
        seen.answers
            .iter_mut()
            .for_each(|own| own.goal = own.goal.args().last().unwrap_or(&own.goal).clone());
        Some(seen)
    }

    /// `rules` are to be all the clauses of the blamed predicate. Also gives what the call then does.
    pub fn attempt(
        &mut self,
        rules: &[Rule],
        found: &Diagnosis,
        engine: &mut Engine,
    ) -> (Effect, Option<Observation>) {
        let (program, label) = (self.program.clone(), &found.label);
        let source = &program.predicates[found.predicate];
        if label.call.is_partial()
            || (source.dynamic && !label.before.is_as_loaded())
            || self.tries >= MOST_TRIES
        {
            return (Effect::None, None);
        }
        let clause = |Rule { id, head, body }: &Rule| Clause {
            kind: ClauseKind::Plain,
            head: head.clone(),
            body: body.clone(),
            goal: Arc::new(Goal::of(body)),
            head_layout: Default::default(),
            body_layout: Default::default(),
            ..program.clauses[*id].clone()
        };
        if self.reference.is_none()
            && self.original.is_none()
            && matches!(label.claim, Claim::Manner(Manner::Repeats { .. }))
        {
            self.original = self.run_call(found, engine);
        }
        let mut variant = Variant::of(&program);
        variant.define(source.module, source, &Vec::from_iter(rules.iter().map(clause)));
        engine.with_variant(&variant, |engine| {
            let Some(seen) = self.run_call(found, engine) else { return (Effect::None, None) };
            let keeps_answers =
                self.original.iter().flat_map(|own| &own.answers).all(|own| seen.times(own) > 0);
            let effect = match &self.expected {
                None if self.reference.is_none() && keeps_answers && is_relieved(found, &seen) => {
                    Effect::Relief
                }
                Some(expected) if is_alike(found, &seen, expected) => self.confirm(found, &variant, engine),
                _ => Effect::None,
            };
            (effect, Some(seen))
        })
    }

    /// Many a change makes a call fail, or merely succeed, so to do that as the reference does is not enough.
    fn confirm(&self, found: &Diagnosis, variant: &Variant, engine: &mut Engine) -> Effect {
        let (Some((reference, whole)), Some(expected)) = (&self.reference, &self.expected) else {
            return Effect::None;
        };
        let is_telling = expected.tells_more_than(&found.label.call);
        let is_its_text = Likeness { reference, program: variant.program() }.is_same(found.predicate);
        let mut cures_query = || {
            let (query, from, whole) =
                (engine.query()?.clone(), engine.state_before().clone(), whole.as_ref()?);
            let (most, steps) = (engine.limits.answers, whole.steps.saturating_mul(5).max(self.steps));
            let is_news = query.goal != found.label.call.goal;
            Some(is_news && is_alike(found, &engine.observe_aside(&query, &from, most, steps), whole))
        };
        if is_telling || is_its_text || cures_query() == Some(true) {
            Effect::Cure
        } else if expected.answers.is_empty() && !matches!(found.label.claim, Claim::Proved(_)) {
            Effect::None
        } else {
            Effect::Relief
        }
    }
}

fn is_alike(found: &Diagnosis, seen: &Observation, expected: &Observation) -> bool {
    let changes = |one: &Observation| {
        let stores = one.effect.iter().flat_map(Database::stores);
        let is_changed = |store: &Store| {
            found.label.before.store(store.key()).is_none_or(|old| old.contents() != store.contents())
        };
        HashSet::<String>::from_iter(stores.filter(is_changed).map(|store| variant_key(&store.contents())))
    };
    changes(seen) == changes(expected)
        && match found.label.claim {
            Claim::Manner(_) | Claim::Begins(_) | Claim::Answers { ordered: true, .. } => {
                seen.behaves_like(expected)
            }
            _ => seen.answers_like(expected),
        }
}

fn is_relieved(found: &Diagnosis, seen: &Observation) -> bool {
    let (label, has_answer) = (&found.label, !seen.answers.is_empty());
    let given: HashSet<String> = label.answers().iter().map(|answer| answer.key()).collect();
    matches!(seen.ending, Ending::Exhausted | Ending::Stopped)
        && match &label.claim {
            Claim::Proved(answer) => seen.times(answer) == 0 && (has_answer || label.call.goal.is_ground()),
            Claim::Answers { answers, .. } | Claim::Begins(answers) => {
                answers.iter().all(|answer| seen.times(answer) > 0)
                    && seen.answers.iter().any(|answer| !given.contains(&answer.key()))
            }
            Claim::Raises(_) => has_answer,
            Claim::Endless => has_answer && seen.ending == Ending::Exhausted,
            Claim::Manner(Manner::Repeats { answer, .. }) => seen.times(answer) == 1,
            Claim::Manner(Manner::Prints(printout)) => {
                has_answer && !seen.printed.starts_with(&printout.text())
                    || has_answer && printout.is_whole && seen.printed != printout.text()
            }
            Claim::Manner(_) => false,
        }
}
