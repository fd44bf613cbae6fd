//! Finds a question whose answer tells rival fixes apart.

use super::job::{Job, Repair};
use crate::oracle::{Examples, size, smaller};
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use crate::syntax::Term;

const MAX_QUERIES: usize = 40;
const MAX_ANSWERS: usize = 20;
const MAX_STEPS: u64 = 50_000;

/// The smallest ground answer to `goals`, or to smaller goals, that holds under some fixes but not all. It is
/// not in `settled`, and its arguments are of the kinds that true answers have, so it looks natural.
pub fn distinguishing_goal(job: &Job, repair: &Repair, goals: &[Term], settled: &[Term]) -> Option<Term> {
    let fixes = Some(&repair.fixes).filter(|fixes| fixes.len() > 1)?;
    let engines = fixes.iter().map(|fix| job.start(&fix.changes).ok());
    let mut engines: Vec<_> = engines.collect::<Option<_>>()?;
    let mut disputed = Vec::new();
    for goal in goals.iter().cloned().chain(goals.iter().flat_map(smaller)).take(MAX_QUERIES) {
        let query = Query::new(goal);
        let run = |engine: &mut Engine| {
            engine.observe_aside(&query, &engine.state().clone(), MAX_ANSWERS, MAX_STEPS)
        };
        let runs = Vec::from_iter(engines.iter_mut().map(run));
        let lacks = |run: &Observation, goal: &Term| {
            run.ending == Ending::Exhausted && run.answers.iter().all(|answer| answer.goal != *goal)
        };
        let answers = runs.iter().flat_map(|run| &run.answers).map(|answer| answer.goal.clone());
        disputed.extend(answers.filter(|goal| goal.is_ground() && runs.iter().any(|run| lacks(run, goal))));
    }
    let examples =
        Examples::of(job.checks.iter().flat_map(|check| check.true_answers()).map(|answer| &answer.goal));
    disputed.retain(|goal| !settled.contains(goal) && examples.have_the_kinds_of(goal));
    disputed.into_iter().min_by_key(size)
}
