//! How likely a clause is to be faulty, from its text alone. This only orders questions.

use crate::program::{Clause, PredicateId, Program};
use crate::syntax::{Term, occurrences};

/// A named variable that occurs once is seldom meant, and is what a misspelt name, a wrong variable
/// or a forgotten goal leaves behind.
const LONE_VARIABLE: f64 = 30.0;

/// Against 1 for an ordinary clause.
pub fn of_clause(clause: &Clause) -> f64 {
    let (head, body) = clause.as_plain();
    let whole = Term::list([head, body]);
    let is_lone = |(name, count): (&str, usize)| count == 1 && !name.starts_with('_') && !name.contains('#');
    if occurrences(&whole).into_iter().any(is_lone) { LONE_VARIABLE } else { 1.0 }
}

/// A predicate is as suspect as its worst clause.
pub fn of_predicate(program: &Program, predicate: PredicateId) -> f64 {
    program.clauses_of(predicate).map(of_clause).fold(1.0, f64::max)
}
