//! What to show as the place to change, until a cause is known.

use super::evidence::{Conflict, Diagnosis, Evidence, Waste};
use crate::oracle::TextComparison;
use crate::program::{Clause, ClauseId, Form, Program};
use crate::record::choices::OpenChoice;
use crate::syntax::{Span, Term};

/// More lines than this are narrowed down, if anything tells how.
const MAX_SHOWN_LINES: usize = 8;

pub fn find(
    found: &Diagnosis,
    conflict: Option<&Conflict>,
    program: &Program,
    reference: Option<&Program>,
) -> Vec<Span> {
    let whole =
        |clauses: &[ClauseId]| Vec::from_iter(clauses.iter().map(|&clause| program.clauses[clause].span));
    let blamed =
        found.clause.map_or(program.predicates[found.predicate].clauses.clone(), |clause| vec![clause]);
    let mut choices: Vec<Vec<Span>> = Vec::new();
    match &found.evidence {
        Evidence::Repeats(uses) => choices.push(whole(&Vec::from_iter(uses.iter().map(|run| run.clause)))),
        Evidence::OpenChoice(open, _) => {
            let place = |choice: &OpenChoice| match choice {
                OpenChoice::Clause(next, _) => next.map(|next| program.clauses[next].head_layout.span()),
                OpenChoice::Goal(span, _) | OpenChoice::Branch(span) => Some(*span),
            };
            choices.push(whole(&blamed).into_iter().chain(open.iter().filter_map(place)).collect());
            choices.push(open.iter().filter_map(place).collect());
        }
        Evidence::WastedWork(Waste::Generates { generator, tests, .. }) => {
            choices.extend([[&[*generator], &tests[..]].concat(), vec![*generator]]);
        }
        Evidence::Deadlock(waiters) => {
            choices.push(waiters.iter().flat_map(|waiter| &waiter.sites).map(|site| site.span).collect())
        }
        _ => choices.extend(conflict.map(|conflict| conflict.removable.clone())),
    }
    choices.push(whole(&blamed));
    let mut unshared = blamed.clone();
    if let Some(reference) = reference {
        let like = TextComparison { reference, program };
        unshared = like.unshared_clauses(found.predicate);
        unshared.retain(|clause| blamed.contains(clause));
        choices.push(whole(&unshared));
        let namesake = like.namesake(found.predicate);
        let theirs = Vec::from_iter(namesake.into_iter().flat_map(|id| reference.clauses_of(id)));
        let has = |clause: &Clause, term: &Term| {
            clause.head == *term || clause.goal.all().any(|goal| goal.term == *term)
        };
        let is_theirs = |term: &Term| theirs.iter().any(|clause| has(clause, term));
        let parts = unshared.iter().map(|&clause| &program.clauses[clause]).flat_map(|clause| {
            let calls = clause.goal.all().filter(|goal| matches!(goal.form, Form::Call));
            calls.map(|goal| (&goal.term, goal.span)).chain([(&clause.head, clause.head_layout.span())])
        });
        choices.push(parts.filter(|(term, _)| !is_theirs(term)).map(|(_, span)| span).collect());
    }
    let entered = Vec::from_iter(found.attempts().iter().filter(|run| run.was_entered).map(|run| run.clause));
    choices.push(whole(&entered));
    choices.extend(conflict.map(|conflict| conflict.clashing.clone()));
    if entered.is_empty() {
        choices.push(unshared.iter().map(|&clause| program.clauses[clause].head_layout.span()).collect());
    }
    choices.retain(|spans| !spans.is_empty());
    let is_few = |spans: &&Vec<Span>| program.sources.lines(spans).len() <= MAX_SHOWN_LINES;
    choices.iter().find(is_few).or(choices.first()).cloned().unwrap_or_default()
}
