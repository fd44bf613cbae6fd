//! Scores clauses by how well reaching them predicts that a check fails (Ochiai's measure).

use super::edit_context::EditContext;
use crate::diagnose::Suspect;
use crate::oracle::judge::{Check, Judge};
use crate::program::{ClauseId, Indicator, PredicateId, Program};
use crate::record::{Claim, Recorder, Until, query_label};
use crate::runtime::engine::{Ending, Engine};
use std::collections::HashSet;

const MAX_TRACED_STEPS: u64 = 150_000;

/// How much each of these adds to the suspicion of a clause: see `suspects`.
const SIZE_WEIGHT: f32 = 0.5;
const PARTIAL_FIX_WEIGHT: f32 = 1.5;
const DEAD_END_WEIGHT: f32 = 2.0;

/// What one check reached.
#[derive(Clone, Default)]
pub struct Coverage {
    has_failed: bool,
    predicates: HashSet<PredicateId>,
    /// The clauses that gave an answer or made a call.
    clauses: HashSet<ClauseId>,
    /// The predicate that was called last, if the run ended in an error or at a limit.
    last: Option<PredicateId>,
    /// The predicates with a call that failed although no call under it did, as when a clause is missing.
    dead_ends: HashSet<PredicateId>,
}

impl Coverage {
    /// What the text says that a check may reach, with no run. Of the clauses, only the `blamed` one is known.
    pub fn estimate(
        program: &Program,
        check: &Check,
        has_failed: bool,
        blamed: Option<ClauseId>,
    ) -> Coverage {
        let predicates = program.reached_from(program.named_in([&check.query.goal])).into_iter().collect();
        Coverage { has_failed, predicates, clauses: blamed.into_iter().collect(), ..Coverage::default() }
    }

    pub fn of(engine: &mut Engine, check: &Check, has_failed: bool) -> Coverage {
        let mut coverage = Coverage { has_failed, ..Coverage::default() };
        Judge::new(engine).set_query(check);
        let (program, Some(label)) = (engine.program().clone(), query_label(engine, Claim::Endless)) else {
            return coverage;
        };
        let mut recorder = Recorder::new(engine, label);
        let Ok(trace) = recorder.trace(Until::Steps(MAX_TRACED_STEPS)) else {
            return Coverage::estimate(&program, check, has_failed, None);
        };
        for call in 0..trace.calls.len() as u32 {
            coverage.predicates.extend(recorder.callee(&trace, call));
            coverage.clauses.extend(recorder.place(&trace, call).and_then(|site| site.clause));
        }
        let has_failed = |call: &u32| trace.call(*call).exits == 0;
        let failed =
            (0..trace.calls.len() as u32).filter(|_| trace.ending == Ending::Exhausted).filter(has_failed);
        let innermost = failed.filter(|&call| !trace.children(call).iter().any(has_failed));
        coverage.dead_ends.extend(innermost.filter_map(|call| recorder.callee(&trace, call)));
        coverage.clauses.extend(trace.exits.iter().filter_map(|exit| exit.used.clause()));
        if trace.ending != Ending::Exhausted {
            coverage.last =
                trace.calls.len().checked_sub(1).and_then(|last| recorder.callee(&trace, last as u32));
        }
        coverage
    }

    pub fn has_called(&self, predicate: PredicateId) -> bool {
        self.predicates.contains(&predicate)
    }
}

/// From 0 to 1: how nearly the checks for which `shows` holds are exactly those that fail.
fn ochiai(coverages: &[Coverage], shows: impl Fn(&Coverage) -> bool) -> f32 {
    let count = |test: &dyn Fn(&Coverage) -> bool| coverages.iter().filter(|one| test(one)).count() as f32;
    let failing = count(&|coverage| coverage.has_failed && shows(coverage));
    // The first factor is squared, since a single fault is reached by every check that fails.
    (failing / count(&|coverage| coverage.has_failed)).powi(2) * (failing / count(&shows).max(1.0)).sqrt()
}

/// What it costs to edit a clause, beyond the edit's own cost. None if no failing check calls its predicate.
pub fn cost(coverages: &[Coverage], predicate: PredicateId, clause: ClauseId) -> Option<f32> {
    let by_predicate = ochiai(coverages, |coverage| coverage.has_called(predicate));
    let by_clause = ochiai(coverages, |coverage| coverage.clauses.contains(&clause));
    let is_last = coverages.iter().any(|coverage| coverage.has_failed && coverage.last == Some(predicate));
    let discount = if is_last { 0.4 } else { 0.0 };
    (by_predicate > 0.0).then(|| -2.0 * by_clause.max(0.7 * by_predicate).ln() - discount)
}

/// The clauses that a failing check calls, within `focus` if there is one, the cheapest to edit first.
pub fn ranking(
    context: &EditContext,
    coverages: &[Coverage],
    focus: Option<&Indicator>,
) -> Vec<(f32, ClauseId)> {
    let mut ranking = Vec::new();
    for (&id, clause) in context.editable {
        if focus.is_none_or(|name| context.program.predicates[clause.predicate].indicator == *name) {
            ranking.extend(cost(coverages, clause.predicate, id).map(|cost| (cost - context.oddity(id), id)));
        }
    }
    ranking.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
    ranking
}

/// The clauses, the likeliest first. A clause is likelier if it is cheap to edit, if its predicate is large
/// or has a dead end, and if an edit of it was `helpful` for a share of the failing checks.
pub fn suspects(
    costs: &[(f32, ClauseId)],
    helpful: &[(ClauseId, f32)],
    coverages: &[Coverage],
    program: &Program,
) -> Vec<Suspect> {
    let size = |id: &ClauseId| {
        program.clauses[*id].head.subterms().chain(program.clauses[*id].body.subterms()).count()
    };
    let score = |&(cost, id): &(f32, ClauseId)| {
        let predicate = program.clauses[id].predicate;
        let size = program.predicates[predicate].clauses.iter().take(6).map(size).sum::<usize>() as f32;
        let shares = helpful.iter().filter(|(edited, _)| *edited == id).map(|(_, share)| *share);
        let dead_end = ochiai(coverages, |coverage| coverage.dead_ends.contains(&predicate));
        let score = cost - SIZE_WEIGHT * size.ln() - PARTIAL_FIX_WEIGHT * shares.fold(0.0, f32::max);
        (score - DEAD_END_WEIGHT * dead_end, Suspect { predicate, clause: Some(id) })
    };
    let mut all = Vec::from_iter(costs.iter().map(score));
    all.sort_by(|one, other| one.0.total_cmp(&other.0));
    all.into_iter().map(|(_, suspect)| suspect).collect()
}
