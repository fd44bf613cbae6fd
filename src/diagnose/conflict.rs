//! In a clause of many goals that fails, the last goal reached is seldom the faulty one. Running it
//! without some of its goals shows which are.

use super::evidence::{Conflict, Diagnosis, Evidence};
use crate::oracle::Reference;
use crate::program::Goal;
use crate::runtime::engine::{Ending, Engine, Query};
use crate::syntax::{NIL, Term, apart};

const MANY_GOALS: usize = 5;
/// Each run may take a few times the steps of the query, within these, and all together so many.
const STEPS: (u64, u64) = (200_000, 2_000_000);
const MOST_STEPS: u64 = 12_000_000;

/// A goal that only searches, or only names the unknowns. Without it nothing is solved, however the
/// constraints stand.
fn is_frame(goal: &Term) -> bool {
    match goal.parts() {
        Some(("=", [Term::Var(_), parts])) => {
            let names = parts.subterms().filter(|part| matches!(part, Term::Var(_))).count();
            names == parts.variables().len()
                && parts
                    .subterms()
                    .all(|part| !part.is_number() && part.as_atom().is_none_or(|name| name == NIL))
        }
        other => matches!(other, Some(("label" | "labeling" | "indomain", _))),
    }
}

pub fn find(found: &Diagnosis, engine: &mut Engine, reference: Option<&mut Reference>) -> Option<Conflict> {
    let program = engine.program().clone();
    let entered = Vec::from_iter(found.attempts().iter().filter(|own| own.entered));
    let ([attempt], [], Evidence::Uncovered { .. }) = (&entered[..], found.label.answers(), &found.evidence)
    else {
        return None;
    };
    let clause = &program.clauses[attempt.clause];
    let goals: &[Goal] = Some(clause.goal.conjuncts()).filter(|goals| goals.len() >= MANY_GOALS)?;
    let (steps, mut spent) = (engine.steps().saturating_mul(5).clamp(STEPS.0, STEPS.1), 0);
    let expected =
        reference.and_then(|reference| reference.observe(&found.label, &program, 1)?.answers.pop());
    // Whether these goals have an answer for a call; none if that is not known.
    let mut holds = |call: &Term, kept: &[usize]| {
        let head = Term::app("=", [clause.as_plain().0, apart(call, "call")]);
        let goal = Term::conjunction([head].into_iter().chain(kept.iter().map(|&at| goals[at].term.clone())));
        let query = Query { goal, module: program.predicates[found.predicate].module };
        let seen =
            (spent < MOST_STEPS).then(|| engine.observe_aside(&query, &found.label.before, 1, steps))?;
        spent += if seen.ending.is_abrupt() { MOST_STEPS } else { seen.steps };
        matches!(seen.ending, Ending::Exhausted | Ending::Stopped).then_some(!seen.answers.is_empty())
    };
    let (all, call) = (Vec::from_iter(0..goals.len()), &found.label.call.goal);
    let without = |kept: &[usize], left: usize| Vec::from_iter(kept.iter().copied().filter(|&at| at != left));
    let candidates = || all.iter().copied().filter(|&at| !is_frame(&goals[at].term));
    // The answer that the reference gives tells which of them is false.
    let wanted = expected.as_ref().map_or(call, |answer| &answer.goal);
    let removable =
        Vec::from_iter(candidates().filter(|&at| holds(wanted, &without(&all, at)) == Some(true)));
    let mut clashing = all.clone();
    for at in all.iter().rev().filter(|at| !removable.contains(at)) {
        if holds(call, &without(&clashing, *at)) == Some(false) {
            clashing = without(&clashing, *at);
        }
    }
    let spans = |places: &[usize]| Vec::from_iter(places.iter().map(|&at| goals[at].span));
    // One goal that fails by itself needs no more said.
    (clashing.len() > 1 && (clashing.len() < all.len() || !removable.is_empty())).then(|| Conflict {
        clause: attempt.clause,
        removable: spans(&removable),
        clashing: spans(&clashing),
    })
}
