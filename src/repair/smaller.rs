//! Queries like a given one, and smaller.

use crate::diagnose::SymptomKind;
use crate::diagnose::rule::with_argument;
use crate::oracle::{Answer, By, Oracles};
use crate::record::{Claim, query_label};
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use crate::syntax::{NIL, Term};
use std::time::{Duration, Instant};

/// Only so much of the top of an argument is simplified.
const DEEPEST: usize = 6;
const MOST_TRIES: usize = 600;
const PATIENCE: Duration = Duration::from_secs(20);

/// The goal with one part of an argument dropped or simplified. The greatest changes come first.
pub fn smaller(goal: &Term) -> Vec<Term> {
    let mut all = match goal.parts() {
        Some((",", _)) => within(goal, smaller),
        _ => within(goal, |argument| simpler(argument, DEEPEST)),
    };
    all.sort_by_cached_key(size);
    all.dedup();
    all
}

pub fn size(term: &Term) -> (usize, u64) {
    let weight = |part: &Term| match part {
        Term::Atom(text) | Term::Str(text) => text.len() as u64,
        _ => part.as_int().map_or(0, i64::unsigned_abs),
    };
    (term.subterms().count(), term.subterms().map(weight).fold(0, u64::saturating_add))
}

fn within(term: &Term, change: impl Fn(&Term) -> Vec<Term>) -> Vec<Term> {
    let places = term.args().iter().enumerate();
    places
        .flat_map(|(place, own)| change(own).into_iter().map(move |new| with_argument(term, place, new)))
        .collect()
}

/// A sequence without its halves, its quarters and so on, down to single items.
fn thinned<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let widths =
        std::iter::successors(Some(items.len().div_ceil(2)), |&width| (width > 1).then(|| width.div_ceil(2)));
    let without = |width: usize| {
        (0..items.len())
            .step_by(width)
            .take(16)
            .map(move |at| [&items[..at], &items[items.len().min(at + width)..]].concat())
    };
    widths.filter(|width| *width > 0).flat_map(without).collect()
}

fn simpler(term: &Term, room: usize) -> Vec<Term> {
    let shorter = |text: &str| thinned(&Vec::from_iter(text.chars())).into_iter().map(String::from_iter);
    match (term, term.items()) {
        _ if room == 0 => Vec::new(),
        (&Term::Int(value), _) => {
            let lower = [0, 1, 2, value / 10, value / 2, value - value / 4, value - value.signum()];
            lower.into_iter().filter(|own| own.unsigned_abs() < value.unsigned_abs()).map(Term::Int).collect()
        }
        (Term::Str(text), _) => shorter(text).map(|text| Term::Str(text.into())).collect(),
        // A name stands for something, and only text can be cut.
        (Term::Atom(text), _)
            if &**text != NIL && text.contains(|c: char| !c.is_alphanumeric() && c != '_') =>
        {
            shorter(text).map(|text| Term::spelt(&text)).collect()
        }
        (_, Some(items)) => {
            let items = Vec::from_iter(items.into_iter().cloned());
            let changed = |(at, item): (usize, &Term)| {
                let put = |new: Term| [&items[..at], &[new], &items[at + 1..]].concat();
                Vec::from_iter(simpler(item, room - 1).into_iter().map(put))
            };
            thinned(&items)
                .into_iter()
                .chain(items.iter().enumerate().take(8).flat_map(changed))
                .map(Term::list)
                .collect()
        }
        _ => term.args().iter().cloned().chain(within(term, |own| simpler(own, room - 1))).collect(),
    }
}

/// The smallest query that is found which the automatic oracles reject in the same way as `query`, and
/// take to be a proper call. None if they do not reject `query` itself, or no smaller one.
pub fn shrink(
    engine: &mut Engine,
    oracles: &mut Oracles,
    query: &Query,
    kind: Option<SymptomKind>,
    admits: impl Fn(&Term) -> bool,
) -> Option<Query> {
    let (started, steps) = (Instant::now(), engine.limits.steps.min(2_000_000));
    let (kind, taken) = rejection(engine, oracles, query, (kind, steps), false)?;
    let (mut best, mut tries, steps) = (query.clone(), 0, taken.saturating_mul(2).min(steps) + 20_000);
    let mut seen = std::collections::HashSet::new();
    while let Some(goal) = smaller(&best.goal).into_iter().find(|goal| {
        let is_new = admits(goal) && seen.insert(crate::syntax::variant_key(goal));
        tries += usize::from(is_new);
        let candidate = Query { goal: goal.clone(), ..best };
        is_new
            && tries <= MOST_TRIES
            && started.elapsed() < PATIENCE
            && rejection(engine, oracles, &candidate, (Some(kind), steps), true).is_some()
    }) {
        best.goal = goal;
    }
    Some(best).filter(|best| best != query)
}

/// The first outcome that is rejected, of that `kind` if one is given, and the steps of the run. A query that is made up must
/// be one for which the reference has an answer, or that an assertion admits.
fn rejection(
    engine: &mut Engine,
    oracles: &mut Oracles,
    query: &Query,
    (kind, steps): (Option<SymptomKind>, u64),
    is_made_up: bool,
) -> Option<(SymptomKind, u64)> {
    let (program, from) = (engine.program().clone(), engine.state().clone());
    engine.rehearse(query);
    let seen = engine.observe_aside(query, &from, engine.limits.answers, steps);
    let claims = seen.answers.iter().take(20).cloned().map(Claim::Proved).chain([last_claim(&seen)]);
    for mut label in claims
        .filter(|claim| kind.is_none_or(|own| own == kind_of(claim)))
        .filter_map(|claim| query_label(engine, claim))
    {
        label.after = None;
        let word = oracles.consult_sources(&label, &program, true)?;
        let mut has_answer = || {
            let seen =
                oracles.reference.as_mut().and_then(|reference| reference.observe(&label, &program, 1));
            seen.is_some_and(|seen| !seen.answers.is_empty())
        };
        match word.answer {
            Answer::Yes => {}
            Answer::No if !is_made_up || word.by != By::Reference || has_answer() => {
                return Some((kind_of(&label.claim), seen.steps));
            }
            _ => return None,
        }
    }
    None
}

/// What the end of a run claims.
pub fn last_claim(seen: &Observation) -> Claim {
    match &seen.ending {
        Ending::Exhausted => Claim::Answers { answers: seen.answers.clone(), ordered: false },
        Ending::Raised(ball) => Claim::Raises(ball.clone()),
        _ => Claim::Endless,
    }
}

fn kind_of(claim: &Claim) -> SymptomKind {
    match claim {
        Claim::Proved(_) => SymptomKind::Wrong,
        Claim::Answers { .. } => SymptomKind::Missing,
        Claim::Raises(_) => SymptomKind::Exception,
        _ => SymptomKind::Loop,
    }
}
