//! A call with other values from the program's own facts, which no varying of its terms would come upon.

use super::MAX_GOAL_SIZE;
use crate::program::Program;
use crate::syntax::{NIL, Term};
use std::collections::HashMap;

/// Of a longer table, the call is compared with only the first facts.
const MAX_FACTS: usize = 1_000;

/// Copies of `call`, in which the atoms that it shares with one fact are those of another fact of that predicate.
/// The last facts come first, since exceptions tend to stand there.
pub fn from_facts(call: &Term, program: &Program, count: usize) -> Vec<Term> {
    let parts = Vec::from_iter(call.args().iter().flat_map(Term::subterms).take(MAX_GOAL_SIZE + 1));
    let place = |value: &Term| {
        parts.iter().position(|part| *part == value && part.as_atom().is_some_and(|atom| atom != NIL))
    };
    let mut calls = Vec::new();
    for predicate in program.predicate_ids().filter(|_| parts.len() <= MAX_GOAL_SIZE) {
        let facts = program.clauses_of(predicate).filter(|clause| clause.body.as_atom() == Some("true"));
        let rows = Vec::from_iter(facts.map(|fact| fact.head.args()));
        // The nearest fact shares the most atoms, and has them in the same order.
        let nearness = |row: &&&[Term]| {
            let places =
                Vec::from_iter(row.iter().filter(|value| value.as_atom().is_some()).filter_map(place));
            (places.len(), places.is_sorted())
        };
        let Some(nearest) = rows.iter().take(MAX_FACTS).max_by_key(nearness) else { continue };
        for row in rows.iter().rev().take(count) {
            let pairs =
                nearest.iter().zip(*row).filter(|(old, new)| place(old).is_some() && new.as_atom().is_some());
            let others = HashMap::<_, _>::from_iter(pairs.map(|(old, new)| (old.as_atom(), new)));
            let other = call.rewrite(|part| others.get(&part.as_atom()).map(|&new| new.clone()));
            if other != *call && !calls.contains(&other) && calls.len() < count {
                calls.push(other);
            }
        }
    }
    calls
}
