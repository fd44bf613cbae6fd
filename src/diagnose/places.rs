//! What to show as the place to change, until a cause is known.

use super::evidence::{Conflict, Diagnosis, Evidence, Waste};
use crate::oracle::TextComparison;
use crate::program::{Clause, ClauseId, Form, Program};
use crate::record::choices::OpenChoice;
use crate::syntax::{Span, Term};

/// More lines than this are narrowed down, if anything tells how.
const MAX_SHOWN_LINES: usize = 8;

pub fn find(
    diagnosis: &Diagnosis,
    conflict: Option<&Conflict>,
    program: &Program,
    reference: Option<&Program>,
) -> Vec<Span> {
    let spans_of =
        |clauses: &[ClauseId]| Vec::from_iter(clauses.iter().map(|&clause| program.clauses[clause].span));
    let all_clauses = &program.predicates[diagnosis.predicate].clauses;
    let blamed = diagnosis.clause.map_or(all_clauses.clone(), |clause| vec![clause]);
    let mut candidates: Vec<Vec<Span>> = Vec::new();
    match &diagnosis.evidence {
        Evidence::Repeats(uses) => {
            candidates.push(spans_of(&Vec::from_iter(uses.iter().map(|run| run.clause))))
        }
        Evidence::OpenChoice(open, _) => {
            let place = |choice: &OpenChoice| match choice {
                OpenChoice::Clause(next, _) => next.map(|next| program.clauses[next].head_layout.span()),
                OpenChoice::Goal(span, _) | OpenChoice::Branch(span) => Some(*span),
            };
            candidates.push(spans_of(&blamed).into_iter().chain(open.iter().filter_map(place)).collect());
            candidates.push(open.iter().filter_map(place).collect());
        }
        Evidence::WastedWork(Waste::Generates { generator, tests, .. }) => {
            candidates.extend([[&[*generator], &tests[..]].concat(), vec![*generator]]);
        }
        Evidence::Deadlock(waiters) => {
            candidates.push(waiters.iter().flat_map(|waiter| &waiter.sites).map(|site| site.span).collect())
        }
        _ => candidates.extend(conflict.map(|conflict| conflict.removable.clone())),
    }
    candidates.push(spans_of(&blamed));
    let mut unshared = blamed.clone();
    if let Some(reference) = reference {
        let texts = TextComparison { reference, program };
        unshared = texts.unshared_clauses(diagnosis.predicate);
        unshared.retain(|clause| blamed.contains(clause));
        candidates.push(spans_of(&unshared));
        let namesake = texts.namesake(diagnosis.predicate);
        let theirs = Vec::from_iter(namesake.into_iter().flat_map(|id| reference.clauses_of(id)));
        let has = |clause: &Clause, term: &Term| {
            clause.head == *term || clause.goal.all().any(|goal| goal.term == *term)
        };
        let is_theirs = |term: &Term| theirs.iter().any(|clause| has(clause, term));
        let parts = unshared.iter().map(|&clause| &program.clauses[clause]).flat_map(|clause| {
            let calls = clause.goal.all().filter(|goal| matches!(goal.form, Form::Call));
            calls.map(|goal| (&goal.term, goal.span)).chain([(&clause.head, clause.head_layout.span())])
        });
        candidates.push(parts.filter(|(term, _)| !is_theirs(term)).map(|(_, span)| span).collect());
    }
    let entered =
        Vec::from_iter(diagnosis.attempts().iter().filter(|run| run.was_entered).map(|run| run.clause));
    candidates.push(spans_of(&entered));
    candidates.extend(conflict.map(|conflict| conflict.clashing.clone()));
    if entered.is_empty() {
        candidates.push(unshared.iter().map(|&clause| program.clauses[clause].head_layout.span()).collect());
    }
    candidates.retain(|spans| !spans.is_empty());
    let is_short = |spans: &&Vec<Span>| program.sources.lines(spans).len() <= MAX_SHOWN_LINES;
    candidates.iter().find(is_short).or(candidates.first()).cloned().unwrap_or_default()
}
