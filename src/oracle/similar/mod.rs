//! Queries that are made up to be like given ones.

mod alike;
mod from_facts;
mod smaller;

pub use alike::{Examples, alike};
pub use from_facts::from_facts;
pub use smaller::{size, smaller};

use crate::syntax::{Term, variant_key};
use std::collections::HashSet;

/// A larger goal is data, and too slow to vary.
const MAX_GOAL_SIZE: usize = 2_000;

/// Up to `count` new goals like the `examples`: by turns a smaller one, and one with other values.
pub fn similar(examples: &[Term], count: usize) -> Vec<Term> {
    let examples =
        Vec::from_iter(examples.iter().filter(|goal| goal.subterms().nth(MAX_GOAL_SIZE).is_none()).cloned());
    let mut simplified = Vec::from_iter(examples.iter().flat_map(smaller));
    fastrand::Rng::with_seed(1).shuffle(&mut simplified);
    let mut seen = HashSet::<String>::from_iter(examples.iter().map(variant_key));
    let by_turns =
        alike(&examples).take(8 * count).flat_map(|varied| simplified.pop().into_iter().chain([varied]));
    by_turns.filter(|goal| seen.insert(variant_key(goal))).take(count).collect()
}
