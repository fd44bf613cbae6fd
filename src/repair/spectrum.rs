//! How suspect each clause is, from which checks reach it: Ochiai's measure, over those that fail and pass.

use crate::diagnose::Suspect;
use crate::oracle::judge::{Check, Judge};
use crate::program::{ClauseId, PredicateId, Program};
use crate::record::{Claim, Recorder, Until, query_label};
use crate::runtime::engine::{Ending, Engine};
use std::collections::HashSet;

/// So much of each check is looked at.
const MOST_STEPS: u64 = 150_000;

/// How much the size of its predicate, and a partial fix, count against a clause.
const ROOM: f32 = 0.5;
const HELP: f32 = 1.5;
/// The same for a dead end in its predicate, which every failing check meets and no other.
const DEAD_END: f32 = 2.0;

/// What one check reached.
#[derive(Default)]
pub struct Reach {
    pub has_failed: bool,
    predicates: HashSet<PredicateId>,
    /// Those that gave an answer or made a call.
    clauses: HashSet<ClauseId>,
    /// The predicate that it called last, if it ended by an error or a limit.
    last: Option<PredicateId>,
    /// Those with a call that failed although none of its own calls did. A clause that is lost leaves one.
    dead_ends: HashSet<PredicateId>,
}

impl Reach {
    pub fn of(engine: &mut Engine, check: &Check, has_failed: bool) -> Reach {
        let (mut reach, query) = (Reach { has_failed, ..Reach::default() }, &check.query);
        Judge::new(engine).set_query(check);
        let (program, Some(label)) = (engine.program().clone(), query_label(engine, Claim::Endless)) else {
            return reach;
        };
        let mut recorder = Recorder::new(engine, label);
        let Ok(trace) = recorder.trace(Until::Steps(MOST_STEPS)) else {
            return Reach {
                predicates: program.reached_from(program.named_in([&query.goal])).into_iter().collect(),
                ..reach
            };
        };
        for call in 0..trace.calls.len() as u32 {
            reach.predicates.extend(recorder.callee(&trace, call));
            reach.clauses.extend(recorder.place(&trace, call).and_then(|site| site.clause));
        }
        let has_failed = |call: &u32| trace.call(*call).exits == 0;
        let failed =
            (0..trace.calls.len() as u32).filter(|_| trace.ending == Ending::Exhausted).filter(has_failed);
        let innermost = failed.filter(|&call| !trace.children(call).iter().any(has_failed));
        reach.dead_ends.extend(innermost.filter_map(|call| recorder.callee(&trace, call)));
        reach.clauses.extend(trace.exits.iter().filter_map(|exit| exit.used.clause()));
        if trace.ending != Ending::Exhausted {
            reach.last =
                trace.calls.len().checked_sub(1).and_then(|last| recorder.callee(&trace, last as u32));
        }
        reach
    }

    pub fn has_called(&self, predicate: PredicateId) -> bool {
        self.predicates.contains(&predicate)
    }
}

/// From 0 to 1: how nearly the checks that show a sign are just those that fail.
fn measure(reaches: &[Reach], shows: impl Fn(&Reach) -> bool) -> f32 {
    let count =
        |is_counted: &dyn Fn(&Reach) -> bool| reaches.iter().filter(|own| is_counted(own)).count() as f32;
    let failing = count(&|reach| reach.has_failed && shows(reach));
    // One fault is reached by every check that fails.
    (failing / count(&|reach| reach.has_failed)).powi(2) * (failing / count(&shows).max(1.0)).sqrt()
}

/// What it costs to edit a clause, beyond the edit's own cost. None if no failing check calls its predicate.
pub fn distance(reaches: &[Reach], predicate: PredicateId, clause: ClauseId) -> Option<f32> {
    let by_predicate =
        Some(measure(reaches, |reach| reach.has_called(predicate))).filter(|score| *score > 0.0)?;
    let is_last = reaches.iter().any(|reach| reach.has_failed && reach.last == Some(predicate));
    Some(
        -2.0 * measure(reaches, |reach| reach.clauses.contains(&clause)).max(0.7 * by_predicate).ln()
            - if is_last { 0.4 } else { 0.0 },
    )
}

/// The clauses, the likeliest first, from what it costs to edit each. More text has more room for a
/// fault, and an edit that was `helpful` for a share of the failing checks points to its clause. So does
/// a dead end to its predicate: where no edit is a fix, a whole clause is often missing.
pub fn suspects(
    costs: &[(f32, ClauseId)],
    helpful: &[(ClauseId, f32)],
    reaches: &[Reach],
    program: &Program,
) -> Vec<Suspect> {
    let size = |id: &ClauseId| {
        program.clauses[*id].head.subterms().chain(program.clauses[*id].body.subterms()).count()
    };
    let score = |&(cost, id): &(f32, ClauseId)| {
        let predicate = program.clauses[id].predicate;
        let room = program.predicates[predicate].clauses.iter().take(6).map(size).sum::<usize>() as f32;
        let help = helpful.iter().filter(|own| own.0 == id).map(|own| own.1).fold(0.0, f32::max);
        let dead_end = measure(reaches, |reach| reach.dead_ends.contains(&predicate));
        (cost - ROOM * room.ln() - HELP * help - DEAD_END * dead_end, Suspect { predicate, clause: Some(id) })
    };
    let mut all = Vec::from_iter(costs.iter().map(score));
    all.sort_by(|one, other| one.0.total_cmp(&other.0));
    all.into_iter().map(|(_, suspect)| suspect).collect()
}
