//! The smallest query that goes wrong as a given one does.

use crate::diagnose::SymptomKind;
use crate::oracle::{Answer, AnsweredBy, Oracles, last_claim, smaller};
use crate::record::{Claim, query_label};
use crate::runtime::engine::{Engine, Query};
use crate::syntax::Term;

const MAX_TRIES: usize = 600;
/// See `Engine::work`.
const MAX_WORK: u64 = 60_000_000;

/// The smallest valid query found that the automatic oracles reject in the same way as `query`. None if they
/// do not reject `query` itself, or reject no smaller query.
pub fn shrink(
    engine: &mut Engine,
    oracles: &mut Oracles,
    query: &Query,
    kind: Option<SymptomKind>,
    admits: impl Fn(&Term) -> bool,
) -> Option<Query> {
    let (started, steps) = (engine.work(), engine.limits.steps.min(2_000_000));
    let (kind, used) = rejection(engine, oracles, query, (kind, steps), false)?;
    let (mut best, mut tries, steps) = (query.clone(), 0, used.saturating_mul(2).min(steps) + 20_000);
    let mut seen = std::collections::HashSet::new();
    while let Some(goal) = smaller(&best.goal).into_iter().find(|goal| {
        let is_new = admits(goal) && seen.insert(crate::syntax::variant_key(goal));
        tries += usize::from(is_new);
        let candidate = Query { goal: goal.clone(), ..best };
        is_new
            && tries <= MAX_TRIES
            && engine.work() - started < MAX_WORK
            && rejection(engine, oracles, &candidate, (Some(kind), steps), true).is_some()
    }) {
        best.goal = goal;
    }
    Some(best).filter(|best| best != query)
}

/// The kind of the first outcome that the oracles reject, and the steps of the run. If `kind` is given, only
/// outcomes of that kind count. The reference can reject a generated query only if it has an answer to it.
fn rejection(
    engine: &mut Engine,
    oracles: &mut Oracles,
    query: &Query,
    (kind, steps): (Option<SymptomKind>, u64),
    is_generated: bool,
) -> Option<(SymptomKind, u64)> {
    let (program, from) = (engine.program().clone(), engine.state().clone());
    engine.set_query(query);
    let run = engine.observe_aside(query, &from, engine.limits.answers, steps);
    let claims = run.answers.iter().take(20).cloned().map(Claim::Proved).chain([last_claim(&run)]);
    let claims = claims.filter(|claim| kind.is_none_or(|kind| kind == kind_of(claim)));
    for mut label in claims.filter_map(|claim| query_label(engine, claim)) {
        label.database_after = None;
        let reply = oracles.consult_sources(&label, &program, true)?;
        let mut has_answer = || {
            let run = oracles.reference.as_mut().and_then(|oracle| oracle.observe(&label, &program, 1));
            run.is_some_and(|run| !run.answers.is_empty())
        };
        match reply.answer {
            Answer::Yes => {}
            Answer::No if !is_generated || reply.answered_by != AnsweredBy::Reference || has_answer() => {
                return Some((kind_of(&label.claim), run.steps));
            }
            _ => return None,
        }
    }
    None
}

fn kind_of(claim: &Claim) -> SymptomKind {
    match claim {
        Claim::Proved(_) => SymptomKind::Wrong,
        Claim::Answers { .. } => SymptomKind::Missing,
        Claim::Raises(_) => SymptomKind::Exception,
        _ => SymptomKind::Loop,
    }
}
