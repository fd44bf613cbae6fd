//! A cut that stops a loop, or that comes after the result which it should protect.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::library::has_side_effect;
use crate::program::{Clause, Form, PredicateId};
use crate::repair::rule::{is_test, variables_in};
use crate::syntax::{has_subterm, is_variable};

pub const RULE: Rule = Rule { at_goal, in_predicate, ..rule!("causes" / "misplaced_cut") };

/// Finds a call that names the result of a last, unguarded clause, and so passes by the tests of the others.
fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let clauses = Vec::from_iter(site.clauses(context)?);
    let (last, earlier) = clauses.split_last()?;
    let (default, inputs) = last.head.args().split_last()?;
    let place = inputs.len();
    let is_guarded_result = |clause: &&Clause| {
        let (result, goals) = (&clause.head.args()[place], clause.goal.conjuncts());
        result.is_ground()
            && result != default
            && is_test(&goals[0].term)
            && goals.last().is_some_and(|goal| matches!(goal.form, Form::Cut))
    };
    let is_default = matches!(last.goal.form, Form::True | Form::Cut)
        && default.is_ground()
        && inputs.iter().all(is_variable);
    let first = earlier
        .first()
        .filter(|_| is_default && site.args()[place] == *default && earlier.iter().all(is_guarded_result))?;
    let message = format!(
        "the call in line {} names the result {}, so it skips this clause with its test and its cut",
        context.line(site.goal.span),
        context.code(default)
    );
    Some(Finding::new(first.head_layout.span(), message, "give the result after the cut, with `=`"))
}

/// Finds a cut in a loop that `fail` drives.
fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = Vec::from_iter(context.program.clauses_of(predicate));
    let clause = match clauses[..] {
        [only] => only,
        [first, last] if matches!(last.goal.form, Form::True) && last.head.args().is_empty() => first,
        _ => return None,
    };
    let [generator, middle @ .., cut, fail] = clause.goal.conjuncts() else { return None };
    let is_loop = matches!((&generator.form, &cut.form, &fail.form), (Form::Call, Form::Cut, Form::Fail))
        && variables_in(generator.term.args()).any(|part| !has_subterm(&clause.head, part))
        && middle.iter().flat_map(|goal| goal.all()).any(|goal| has_side_effect(&goal.term));
    let message = format!(
        "this cut keeps `fail` from going on to the next answer of {}",
        context.code(&generator.term)
    );
    is_loop.then(|| Finding::new(cut.span, message, "leave it out"))
}
