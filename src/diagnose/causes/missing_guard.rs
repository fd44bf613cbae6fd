//! A clause also takes calls that are meant for another.

use super::clues::{Change, Clues};
use crate::diagnose::cause::{Cause, Mistake};
use crate::diagnose::evidence::Evidence;
use crate::diagnose::rule::{
    Rule, holds, is_comparison, is_test, is_variable, opposite, replaced, signature, written_name,
};
use crate::syntax::{Term, apart, name_variables, unify};

pub fn find(clues: &mut Clues) -> Option<Cause> {
    if clues.is_lacking() {
        return None;
    }
    let mut changes = Vec::new();
    for rule in clues.suspects.iter().rev().take(4) {
        let is_twin = |other: &Rule| name_variables(&other.to_term()) == name_variables(&rule.to_term());
        for other in clues.rules.iter().filter(|other| !is_twin(other)).take(12) {
            changes.extend((0..=2).filter_map(|guards| excluding(clues, rule, other, guards)));
        }
    }
    clues.first_that_mends(changes).or_else(|| past_the_base(clues))
}

/// `rule` with a test that turns away what `other` takes by its head and its first `guards` goals.
fn excluding(clues: &Clues, rule: &Rule, other: &Rule, guards: usize) -> Option<Change> {
    let theirs =
        Rule { head: apart(&other.head, "other"), body: apart(&other.body, "other"), ..other.clone() };
    let steps = theirs.steps();
    let guard = steps
        .get(..guards)
        .filter(|own| own.iter().all(|goal| !rule.is_own(goal) && goal.as_atom().is_none()))?;
    // The arguments that the call gave are what a clause is chosen by. The last is most often a result.
    let arity = rule.head.args().len();
    let is_given = |&place: &usize| {
        !is_variable(&clues.call().args()[place]) && (place + 1 < arity || arity == 1 || guards == 0)
    };
    let given = |head: &Term| Term::list((0..arity).filter(is_given).map(|place| head.args()[place].clone()));
    let (own, pattern) = (given(&rule.head), given(&theirs.head));
    unify(&pattern, &apart(&given(clues.call()), "call"))?;
    // A last goal that only works something out turns nothing away, so to deny it would shut the clause.
    let decides = |goal: &Term| {
        is_test(goal)
            || clues.is_own(goal)
            || goal.variables().into_iter().all(|name| holds(&theirs.head, &Term::Var(name)))
    };
    let conditions = Some(conditions(&own, &pattern, guard))
        .filter(|own| !own.is_empty() && guard.last().is_none_or(decides))?;
    let (mut test, mut mended) = (Term::conjunction(conditions), rule.clone());
    // A variable that had no name needs one, now that it stands twice.
    for unnamed in test
        .variables()
        .into_iter()
        .map(Term::Var)
        .filter(|own| written_name(own).is_none() && holds(&rule.head, own))
    {
        let named = mended.fresh("X");
        (mended, test) = (mended.replacing(&unnamed, &named), replaced(&test, &unnamed, &named));
    }
    let test = opposite(&test);
    let source = &clues.program.clauses[other.id];
    let happened = format!(
        "Prolog tries every clause that matches. This one also takes calls that are meant for clause {}, on line {}.",
        source.number,
        clues.program.sources.line(source.span)
    );
    let advice = format!("Let it begin with a test that turns those away, such as {}.", clues.code(&test));
    let cause = Cause::new(Mistake::MissingGuard, [clues.program.clauses[rule.id].span], happened, advice);
    let is_unguarded = !clues.has_loose_end(rule)
        && !rule
            .steps()
            .iter()
            .any(|own| is_test(own) && holds(&rule.head, own.args().first().unwrap_or(own)))
        || is_one_sided(rule, guard);
    let is_special = guard.iter().any(|goal| is_test(goal) || clues.is_own(goal)) && steps.len() > guards
        || guard.iter().any(is_test)
        || (guards == 0 && steps.iter().all(|own| own.as_atom().is_some()));
    let is_odd =
        is_unguarded && is_special && !(rule.steps().is_empty() && steps.is_empty() && rule.head.is_ground());
    Some(Change { rules: vec![mended.with_steps([test].into_iter().chain(mended.steps()))], is_odd, cause })
}

/// What it takes for `own` to match `pattern` and pass `guard`, in the variables of `own` where it can be.
fn conditions(own: &Term, pattern: &Term, guard: &[Term]) -> Vec<Term> {
    let (mut names, mut equations, mut pending) =
        (Vec::<(&Term, &Term)>::new(), Vec::new(), vec![(own, pattern)]);
    while let Some((own, theirs)) = pending.pop() {
        match names.iter().find(|(known, _)| *known == theirs) {
            Some((_, first)) if *first == own => {}
            None if is_variable(theirs) => names.push((theirs, own)),
            None if own == theirs || !own.args().is_empty() && signature(own) == signature(theirs) => {
                pending.extend(own.args().iter().zip(theirs.args()).rev())
            }
            _ => equations.push(Term::app("=", [own.clone(), theirs.clone()])),
        }
    }
    let value = |part: &Term| names.iter().find(|(theirs, _)| *theirs == part).map(|(_, own)| (*own).clone());
    equations.iter().chain(guard).map(|goal| goal.rewrite(value)).collect()
}

/// The loop goes on from a call that a clause without recursion is for.
fn past_the_base(clues: &Clues) -> Option<Cause> {
    let Evidence::Loop { turns, .. } = &clues.found.evidence else { return None };
    let (rule, call) = (clues.suspects.first()?, &turns.first()?.call.call.goal);
    let is_base =
        |place: usize, other: &Rule| !other.is_recursive() && other.head.args()[place] == call.args()[place];
    let place = (0..rule.head.args().len().min(call.args().len())).find(|&place| {
        call.args()[place].as_int().is_some()
            && is_variable(&rule.head.args()[place])
            && clues.rules.iter().any(|other| is_base(place, other))
    })?;
    let (count, end) = (clues.code(&rule.head.args()[place]), clues.value(&call.args()[place]));
    let happened = format!(
        "Another clause is for the case that {count} is {end}, but this one matches then too, and goes past it."
    );
    let advice = format!("Let it begin with a test on {count} that turns {end} away.");
    Some(Cause::new(Mistake::MissingGuard, [clues.program.clauses[rule.id].span], happened, advice))
}

/// Whether both clauses begin by setting a number against a bound, in the same direction.
fn is_one_sided(rule: &Rule, guard: &[Term]) -> bool {
    let has_bound = |goal: &Term| is_comparison(goal) && goal.args()[1].is_number();
    matches!((&rule.steps()[..], guard), ([own], [theirs]) if has_bound(own) && has_bound(theirs) && signature(own) == signature(theirs))
}
