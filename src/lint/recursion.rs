//! How the clauses of a predicate call that predicate.

use crate::program::{Clause, Form, Goal};
use crate::syntax::{CONS, Term, has_subterm, is_variable, signature};

pub fn is_recursive_call(clause: &Clause, goal: &Goal) -> bool {
    matches!(goal.form, Form::Call) && signature(&goal.term) == signature(&clause.head)
}

pub fn recursive_calls(clause: &Clause) -> impl Iterator<Item = &Goal> {
    clause.goal.all().filter(|goal| is_recursive_call(clause, goal))
}

/// The goals before the first recursive call, and that call, if it is in no branch.
pub fn split_at_recursion(clause: &Clause) -> Option<(&[Goal], &Goal)> {
    let goals = clause.goal.conjuncts();
    let at = goals.iter().position(|goal| is_recursive_call(clause, goal))?;
    Some((&goals[..at], &goals[at]))
}

/// The arguments in which a recursive call gets a part of what the head has.
pub fn shrinking_places<'a>(clause: &'a Clause, call: &'a Goal) -> impl Iterator<Item = usize> {
    let pairs = clause.head.args().iter().zip(call.term.args()).enumerate();
    pairs
        .filter(|(_, (outer, inner))| outer != inner && !inner.is_ground() && has_subterm(outer, inner))
        .map(|(place, _)| place)
}

/// The first argument in which the head has `[Item|Rest]` and the call has `Rest`, with that item.
pub fn walked_list<'a>(clause: &'a Clause, call: &Goal) -> Option<(usize, &'a Term)> {
    clause.head.args().iter().zip(call.term.args()).enumerate().find_map(
        |(place, (outer, inner))| match outer.parts()? {
            (CONS, [item, rest]) if rest == inner && is_variable(rest) => Some((place, item)),
            _ => None,
        },
    )
}

/// The goal such as `Next is N - 1` that works out an argument of a recursive call from the head's.
pub fn counting_step<'a>(clause: &'a Clause, call: &Goal, place: usize) -> Option<&'a Goal> {
    let (outer, inner) = (&clause.head.args()[place], &call.term.args()[place]);
    clause.goal.all().find(|goal| match goal.term.parts() {
        Some(("is", [result, step])) if result == inner && outer != inner => {
            is_variable(outer)
                && matches!(signature(step), Some(("+" | "-", 2)))
                && step.args().contains(outer)
        }
        _ => false,
    })
}

/// Whether a recursive call gets a shorter list than the head, or the next number.
pub fn walks_or_counts(clause: &Clause, call: &Goal) -> bool {
    clause.head.args().iter().zip(call.term.args()).enumerate().any(|(place, (outer, inner))| {
        let ((items, rest), (fewer, same_rest)) = (outer.items_and_tail(), inner.items_and_tail());
        fewer.len() < items.len() && rest == same_rest || counting_step(clause, call, place).is_some()
    })
}
