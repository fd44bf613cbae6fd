//! Queries that are made up to be like given ones.

mod alike;
mod smaller;

pub use alike::{Examples, alike};
pub use smaller::{size, smaller};

use crate::syntax::{Term, variant_key};
use std::collections::HashSet;

/// A larger goal is data, and too slow to vary.
const MAX_GOAL_SIZE: usize = 2_000;

/// Up to `count` new goals like the `given`: by turns a smaller one, and one with other values.
pub fn similar(given: &[Term], count: usize) -> Vec<Term> {
    let given =
        Vec::from_iter(given.iter().filter(|goal| goal.subterms().nth(MAX_GOAL_SIZE).is_none()).cloned());
    let mut simplified = Vec::from_iter(given.iter().flat_map(smaller));
    fastrand::Rng::with_seed(1).shuffle(&mut simplified);
    let mut seen = HashSet::<String>::from_iter(given.iter().map(variant_key));
    let by_turns =
        alike(&given).take(8 * count).flat_map(|varied| simplified.pop().into_iter().chain([varied]));
    by_turns.filter(|goal| seen.insert(variant_key(goal))).take(count).collect()
}
