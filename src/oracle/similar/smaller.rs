//! Queries like a given one, and smaller.

use crate::syntax::{NIL, Term, with_argument};

/// Only this many levels of an argument are simplified.
const MAX_DEPTH: usize = 6;

/// The goal with one part of an argument dropped or simplified. The greatest changes come first.
pub fn smaller(goal: &Term) -> Vec<Term> {
    let mut all = match goal.parts() {
        Some((",", _)) => with_each_argument(goal, smaller),
        _ => with_each_argument(goal, |argument| simpler(argument, MAX_DEPTH)),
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

fn with_each_argument(term: &Term, change: impl Fn(&Term) -> Vec<Term>) -> Vec<Term> {
    let changed = |(at, argument)| change(argument).into_iter().map(move |new| with_argument(term, at, new));
    term.args().iter().enumerate().flat_map(changed).collect()
}

/// A sequence without its halves, its quarters and so on, down to single items.
fn with_chunks_removed<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let widths =
        std::iter::successors(Some(items.len().div_ceil(2)), |&width| (width > 1).then(|| width.div_ceil(2)));
    let without = |width: usize| {
        let starts = (0..items.len()).step_by(width).take(16);
        starts.map(move |at| [&items[..at], &items[items.len().min(at + width)..]].concat())
    };
    widths.filter(|width| *width > 0).flat_map(without).collect()
}

fn simpler(term: &Term, depth: usize) -> Vec<Term> {
    let shorter =
        |text: &str| with_chunks_removed(&Vec::from_iter(text.chars())).into_iter().map(String::from_iter);
    match (term, term.items()) {
        _ if depth == 0 => Vec::new(),
        (&Term::Int(value), _) => {
            let lower = [0, 1, 2, value / 10, value / 2, value - value / 4, value - value.signum()];
            let is_lower = |number: &i64| number.unsigned_abs() < value.unsigned_abs();
            lower.into_iter().filter(is_lower).map(Term::Int).collect()
        }
        (Term::Str(text), _) => shorter(text).map(|text| Term::Str(text.into())).collect(),
        // Shorten an atom only if it is text, and not a name.
        (Term::Atom(text), _)
            if &**text != NIL && text.contains(|c: char| !c.is_alphanumeric() && c != '_') =>
        {
            shorter(text).map(|text| Term::text_atom(&text)).collect()
        }
        (_, Some(items)) => {
            let items = Vec::from_iter(items.into_iter().cloned());
            let changed = |(at, item): (usize, &Term)| {
                let put = |new: Term| [&items[..at], &[new], &items[at + 1..]].concat();
                Vec::from_iter(simpler(item, depth - 1).into_iter().map(put))
            };
            let simplified = items.iter().enumerate().take(8).flat_map(changed);
            with_chunks_removed(&items).into_iter().chain(simplified).map(Term::list).collect()
        }
        _ => [term.args().to_vec(), with_each_argument(term, |part| simpler(part, depth - 1))].concat(),
    }
}
