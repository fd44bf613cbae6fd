//! A run of a correct program, and whether another run does the same.

use super::ruling::{Ruling, WhyUnknown};
use crate::oracle::coverage::Cover;
use crate::program::{ClauseId, Program};
use crate::record::{Behaviour, Claim};
use crate::runtime::engine::{Database, Ending, Observation, Snapshot, Store, without_variable_numbers};
use crate::syntax::{Term, name_variables, variant_key};
use std::collections::HashSet;
use std::sync::Arc;

/// What counts beside the answers.
#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    /// What a goal prints
    Output,
    /// The order of its answers
    Order,
    /// How often each answer comes
    Repeats,
}

impl Aspect {
    /// The aspects that a fix for this symptom must get right.
    pub fn of_symptom(claim: &Claim) -> Vec<Aspect> {
        match claim {
            Claim::Behaviour(Behaviour::Repeats { .. }) => vec![Aspect::Repeats],
            Claim::Behaviour(Behaviour::Prints(_)) => vec![Aspect::Output],
            _ => Vec::new(),
        }
    }

    /// For two runs with the same answers.
    pub fn differs(self, actual: &Observation, expected: &Observation) -> bool {
        let keys = |run: &Observation| {
            let (mut keys, mut seen_before) =
                (Vec::from_iter(run.answers.iter().map(Snapshot::key)), HashSet::new());
            if self == Aspect::Order {
                keys.retain(|key| seen_before.insert(key.clone()))
            } else {
                keys.sort()
            }
            keys
        };
        let is_plain =
            || actual.answers.iter().chain(&expected.answers).all(|answer| answer.constraints.is_empty());
        match self {
            Aspect::Output => {
                without_variable_numbers(&actual.printed) != without_variable_numbers(&expected.printed)
            }
            _ => is_plain() && keys(actual) != keys(expected),
        }
    }
}

#[derive(Clone)]
pub struct ReferenceRun {
    pub run: Observation,
    pub program: Arc<Program>,
    pub aspects: Vec<Aspect>,
}

impl ReferenceRun {
    /// Compares a run of `program`: its answers with their constraints, its ending, its changes to the
    /// database, and the aspects that count.
    pub fn compare(&self, actual: &Observation, program: &Program) -> Ruling {
        let expected = &self.run;
        if let Some(interference) = actual.interference.as_ref().or(expected.interference.as_ref()) {
            return Ruling::Unknown(WhyUnknown::Interference(interference.clone()));
        }
        let [surplus, lack] =
            [[actual, expected], [expected, actual]].map(|[one, other]| is_within(one, other));
        // The reference's constraints may stand for just the answers that the program lists.
        let is_listed = !actual.answers.is_empty()
            && expected.answers.iter().any(|answer| !answer.constraints.is_empty());
        let lack =
            if is_listed && lack == Ruling::Fails { Ruling::Unknown(WhyUnknown::Incomparable) } else { lack };
        let is_endless = actual.ending == Ending::Stopped && expected.ending == Ending::Stopped;
        let differs = || {
            !actual.ending.is_same_as(&expected.ending)
                || self.aspects.iter().any(|aspect| aspect.differs(actual, expected))
        };
        let reason = WhyUnknown::of_ending(&actual.ending).filter(|_| !is_endless);
        match (surplus, lack) {
            (Ruling::Fails, _) | (_, Ruling::Fails) => Ruling::Fails,
            _ if let Some(reason) = reason => Ruling::Unknown(reason),
            (Ruling::Passes, Ruling::Passes) if differs() => Ruling::Fails,
            (Ruling::Passes, Ruling::Passes) => compare_effects([
                (&actual.before, actual.after(), program),
                (&expected.before, expected.after(), &self.program),
            ]),
            _ => Ruling::Unknown(WhyUnknown::Incomparable),
        }
    }
}

/// Whether every answer of `one` is an answer of `other`, or an instance of one.
fn is_within(one: &Observation, other: &Observation) -> Ruling {
    let cover = Cover::new(&other.answers);
    let is_constrained = other.answers.iter().any(|answer| !answer.constraints.is_empty());
    let is_abridged = !other.answers.is_empty()
        && one.answers.iter().chain(&other.answers).any(|answer| answer.is_abridged);
    let mut uncovered = one.answers.iter().filter(|answer| !cover.plainly_covers(answer)).peekable();
    match uncovered.peek().is_some() {
        _ if is_abridged => Ruling::Unknown(WhyUnknown::Incomparable),
        false => Ruling::Passes,
        true if is_constrained && uncovered.all(|answer| cover.may_cover(answer)) => {
            Ruling::Unknown(WhyUnknown::Incomparable)
        }
        true => Ruling::at_the_end(other, false),
    }
}

/// Whether two calls leave the database alike, in the parts that both programs have. Each call is given as
/// the database before it, the database after it, and its program. The ruling is unknown if the clauses
/// differ only in order, or if the two programs start with different clauses for the predicate.
pub fn compare_effects(calls: [(&Database, &Database, &Program); 2]) -> Ruling {
    let written = |program: &Program, store: Store| {
        let name = store.predicate()?.1;
        let clauses = &program.predicates.iter().find(|declared| declared.indicator == name)?.clauses;
        let clause = |&id: &ClauseId| {
            let (head, body) = program.clauses[id].as_plain();
            name_variables(&if body.as_atom() == Some("true") { head } else { Term::app(":-", [head, body]) })
        };
        Some(Term::list(clauses.iter().map(clause)))
    };
    let mut ruling = Ruling::Passes;
    for store in calls.iter().flat_map(|(_, after, _)| after.stores()) {
        // A database has no store for a predicate that is as the files have it.
        let find = |state: &Database, program| {
            state.store(store.key()).map(Store::contents).or_else(|| written(program, store))
        };
        let left = calls.map(|(_, after, program)| find(after, program));
        let is_shared = calls.iter().all(|(_, after, _)| after.store(store.key()).is_some())
            || calls.iter().all(|(.., program)| written(program, store).is_some());
        if is_shared && left[0] != left[1] && left != calls.map(|(before, _, program)| find(before, program))
        {
            let [one, other] = left.map(sorted);
            let [ours, theirs] = calls.map(|(.., program)| sorted(written(program, store)));
            if store.predicate().is_none() || (one != other && ours == theirs) {
                return Ruling::Fails;
            }
            ruling = Ruling::Unknown(WhyUnknown::Incomparable);
        }
    }
    ruling
}

fn sorted(clauses: Option<Term>) -> Vec<String> {
    let mut keys = Vec::from_iter(clauses.iter().filter_map(Term::items).flatten().map(variant_key));
    keys.sort();
    keys
}
