//! The question that tells fixes apart.

use super::job::{Job, Repair};
use crate::oracle::{Examples, size, smaller};
use crate::runtime::engine::{Ending, Query};
use crate::syntax::Term;

const MOST_QUERIES: usize = 40;
const MOST_ANSWERS: usize = 20;
const MOST_STEPS: u64 = 50_000;

/// The smallest ground goal that holds under some of the fixes and not under all, among the answers to
/// `goals` and to smaller ones. It is none of those that are `settled`. Each of its parts is of a kind
/// that a true answer has in that place, so that a person could have meant it.
pub fn distinguishing_goal(job: &Job, repair: &Repair, goals: &[Term], settled: &[Term]) -> Option<Term> {
    let fixes = Some(&repair.fixes).filter(|fixes| fixes.len() > 1)?;
    let engines = fixes.iter().map(|fix| job.start(&fix.changes).ok());
    let mut engines: Vec<_> = engines.collect::<Option<_>>()?;
    let mut found = Vec::new();
    for goal in goals.iter().cloned().chain(goals.iter().flat_map(smaller)).take(MOST_QUERIES) {
        let query = Query::new(goal);
        let runs =
            Vec::from_iter(engines.iter_mut().map(|engine| {
                engine.observe_aside(&query, &engine.state().clone(), MOST_ANSWERS, MOST_STEPS)
            }));
        for answer in runs.iter().flat_map(|run| &run.answers).filter(|own| own.goal.is_ground()) {
            let mut whole = runs.iter().filter(|run| run.ending == Ending::Exhausted);
            if whole.any(|run| run.answers.iter().all(|own| own.goal != answer.goal)) {
                found.push(answer.goal.clone());
            }
        }
    }
    let examples =
        Examples::of(job.checks.iter().flat_map(|check| check.true_answers()).map(|answer| &answer.goal));
    found
        .into_iter()
        .filter(|goal| !settled.contains(goal) && examples.have_the_kinds_of(goal))
        .min_by_key(size)
}
