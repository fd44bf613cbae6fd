//! What the top level can say of a query at once, with no question asked.

use super::evidence::inspect_call;
use super::symptom::Symptom;
use crate::program::ClauseId;
use crate::record::looping::LoopShape;
use crate::record::{Claim, Recorder, query_label};
use crate::runtime::engine::{Ending, Engine, Query};
use crate::syntax::Span;

/// A query that ends within these steps is not looked at, and one that repeats itself gets no more.
pub const PREVIEW_STEPS: u64 = 200_000;
/// The error of a longer run is not traced to its goal unasked.
const MAX_TRACED_STEPS: u64 = 2_000_000;

/// The clause in which a call of the query makes the very same call again, if that call has stopped giving
/// answers. Running such a query would only fill the memory. The query is run unseen.
pub fn endlessly_recursive_clause(engine: &mut Engine, query: &Query) -> Option<ClauseId> {
    engine.set_query(query);
    let run = engine.observe_aside(query, &engine.state().clone(), engine.limits.answers, PREVIEW_STEPS);
    let label = query_label(engine, Claim::Endless).filter(|_| matches!(run.ending, Ending::Limit(_)))?;
    let mut recorder = Recorder::new(engine, label);
    let the_loop = recorder.looping(PREVIEW_STEPS / 2).ok()??;
    let is_endless = the_loop.shape == LoopShape::Repeats { certain: true } && !the_loop.still_answers();
    recorder.place(&the_loop.trace, the_loop.next?)?.clause.filter(|_| is_endless)
}

/// The clause and the goal in which the last query raised its error.
pub fn raising_goal(engine: &mut Engine, symptom: &Symptom) -> Option<(ClauseId, Span)> {
    let is_short = engine.steps() <= MAX_TRACED_STEPS;
    let mut recorder = Recorder::new(engine, symptom.label.clone()).without_stubs();
    let tree = is_short.then(|| recorder.error_chain())?.ok()?;
    let last = tree.nodes.len() - 1;
    let (call, label) = (tree.call(last)?, recorder.label(&tree, last).ok()?);
    let attempts = inspect_call(&mut recorder, &tree.trace, call, &label).ok()?.attempts;
    attempts.iter().find_map(|run| Some((run.clause, run.goals[run.raising_goal.as_ref()?.0].span)))
}
