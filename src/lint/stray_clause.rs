//! A clause whose head has a slip in it, so that it is a predicate of its own.

use super::context::Context;
use super::recursion::recursive_calls;
use crate::program::{Clause, ClauseId, Indicator, PredicateId};
use crate::syntax::{Term, signature};

/// The only clause of a predicate that nothing calls, with a similar predicate next to it that seems to lack it.
pub fn stray_clause<'p>(
    context: &Context<'p>,
    predicate: PredicateId,
    is_similar: fn(&Indicator, &Indicator) -> bool,
) -> Option<(&'p Clause, PredicateId)> {
    let program = context.program;
    let [lone] = program.predicates[predicate].clauses[..] else { return None };
    let (clause, name) = (&program.clauses[lone], &program.predicates[predicate].indicator);
    if context.is_mentioned(name) || program.modules[context.module_of(clause)].exports.contains(name) {
        return None;
    }
    let neighbours =
        [lone.index().checked_sub(1), Some(lone.index() + 1).filter(|&next| next < program.clauses.len())];
    let [before, after] = neighbours.map(|index| Some(program.clauses[ClauseId::at(index?)].predicate));
    let other = before
        .into_iter()
        .chain(after)
        .find(|&other| is_similar(name, &program.predicates[other].indicator))?;
    let other_name = &program.predicates[other].indicator;
    let is_step = clause.head.args().iter().any(|argument| matches!(argument, Term::Compound(_)));
    // A clause that calls the other predicate supplies a default argument, unless it is a step of the recursion.
    let is_wrapper =
        clause.body.subterms().any(|part| signature(part) == Some((&other_name.name, other_name.arity)));
    let recursive =
        program.clauses_of(other).filter(|clause| recursive_calls(clause).next().is_some()).count();
    let is_lacked = match is_wrapper {
        true => {
            is_step && recursive == 0 && program.predicates[other].clauses.len() == 1 && before == Some(other)
        }
        false => before == after || recursive == program.predicates[other].clauses.len(),
    };
    is_lacked.then_some((clause, other))
}
