//! Writes a goal for a person to judge. However it is shortened, each argument keeps its place,
//! a list keeps both its ends, and `…` marks every omission.

use super::writer::{WriteOptions, joins_goals, write, write_goal, write_goal_with_ranges};
use super::{CONS, Syntax, Term};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// Bounds the recursion of `abbreviate`, whatever the width.
const MAX_DETAIL: usize = 200;

/// A subterm's number at each level, such as `[2, 3]` for part 2.3, and its range in the text.
type NumberedPart = (Vec<usize>, Range<usize>);

/// Writes a goal, such as `insert(2, [1], [2,1])` or `2 >= 1`. Given a width, the goal is shortened to fit,
/// unless that would hide an argument altogether.
pub fn display(term: &Term, syntax: &Syntax, width: Option<usize>) -> String {
    write_goal(shortened(term, syntax, width).as_ref().unwrap_or(term), syntax)
}

/// As `display`, and also lists each subterm that is shown, from left to right. Subterms are numbered from 1
/// at each level. The parts of a list are its items and then its tail.
pub fn display_parts(term: &Term, syntax: &Syntax, width: Option<usize>) -> (String, Vec<NumberedPart>) {
    let short = shortened(term, syntax, width);
    let shown = short.as_ref().unwrap_or(term);
    let (text, places) = write_goal_with_ranges(shown, syntax);
    let (mut places, mut parts) = (places.into_iter().peekable(), Vec::new());
    let mut pending = vec![(shown, Some(Vec::new()))];
    while let Some((term, numbers)) = pending.pop() {
        let Some((_, place)) = places.next_if(|(written, _)| std::ptr::eq(*written, term)) else { continue };
        let children = match term.parts() {
            Some((CONS, [_, _])) => {
                let (items, tail) = term.items_and_tail();
                [items, vec![tail]].concat()
            }
            _ => term.args().iter().collect(),
        };
        // A shortened conjunction does not say how many goals it omits, so its goals get no numbers.
        let is_counted = short.is_none() || !matches!(term.parts(), Some((",", [_, _])));
        let (mut number, first) = (0, pending.len());
        for part in children {
            number += omitted(part).unwrap_or(1);
            let parent = numbers
                .as_ref()
                .filter(|parent| is_counted && parent.len() < MAX_DETAIL && omitted(part).is_none());
            pending.push((part, parent.map(|parent| [&parent[..], &[number]].concat())));
        }
        pending[first..].reverse();
        parts.extend(numbers.filter(|numbers| !numbers.is_empty()).map(|numbers| (numbers, place)));
    }
    (text, parts)
}

/// How many parts an omission stands for.
fn omitted(term: &Term) -> Option<usize> {
    let Term::Var(name) = term else { return None };
    name.strip_prefix('…')?.strip_suffix(" more…")?.parse().ok()
}

/// The term shortened to `width`, or `None` if it fits already.
fn shortened(term: &Term, syntax: &Syntax, width: Option<usize>) -> Option<Term> {
    let width = width?;
    // Every subterm takes a column at least, so a large term need not be written to be measured.
    let is_large = term.subterms().nth(width.saturating_mul(2)).is_some();
    (is_large || write_goal(term, syntax).width() > width).then(|| shorten(term, syntax, width, 4))
}

/// Shares `width` among the arguments: short ones take what they need, and long ones split the rest.
/// Goals within goals are treated alike, to `levels` deep.
fn shorten(goal: &Term, syntax: &Syntax, width: usize, levels: usize) -> Term {
    let Some((name, args)) = goal.parts().filter(|(name, args)| !args.is_empty() && *name != CONS) else {
        return fit(goal, syntax, width);
    };
    let is_conjunction = name == "," && args.len() == 2;
    let mut parts = if is_conjunction { goal.conjuncts() } else { args.iter().collect() };
    // The first and last few goals say more than many goals that are each shortened to nothing.
    let (each_end, omission) = ((width / 40).max(1), Term::var("…"));
    if is_conjunction && parts.len() > (width / 10).max(3) {
        parts.splice(each_end..parts.len() - each_end, [&omission]);
    }
    let rebuild = |parts: Vec<Term>| {
        if is_conjunction { Term::conjunction(parts) } else { Term::app(name, parts) }
    };
    let frame_width = write_goal(&rebuild(vec![Term::var("_"); parts.len()]), syntax).width() - parts.len();
    let holds_goals = levels > 0 && (joins_goals(name) || name == ":");
    let measure = |part: &Term| {
        if holds_goals { write_goal(part, syntax).width() } else { argument_width(part, syntax) }
    };
    let need = |part: &Term| {
        if part.subterms().nth(width.saturating_mul(2)).is_some() { usize::MAX } else { measure(part) }
    };
    let mut order: Vec<(usize, usize)> = parts.iter().map(|part| need(part)).zip(0..).collect();
    order.sort_unstable();
    let mut shortened: Vec<Term> = parts.iter().map(|&part| part.clone()).collect();
    let mut width_left = width.saturating_sub(frame_width);
    for (done, &(need, index)) in order.iter().enumerate() {
        let share = width_left / (order.len() - done);
        if need > share {
            let part = parts[index];
            shortened[index] =
                if holds_goals { shorten(part, syntax, share, levels - 1) } else { fit(part, syntax, share) };
        }
        width_left = width_left.saturating_sub(measure(&shortened[index]));
    }
    rebuild(shortened)
}

fn argument_width(term: &Term, syntax: &Syntax) -> usize {
    write(term, syntax, WriteOptions { quoted: true, priority: 699, ..WriteOptions::default() }).width()
}

/// The most detailed abbreviation that fits, or the least detailed if none fits.
fn fit(term: &Term, syntax: &Syntax, width: usize) -> Term {
    let (mut best, mut low, mut high) = (abbreviate(term, 1), 1, width.min(MAX_DETAIL));
    while low < high {
        let detail = (low + high).div_ceil(2).min(low * 2);
        let candidate = abbreviate(term, detail);
        if argument_width(&candidate, syntax) <= width {
            (best, low) = (candidate, detail);
        } else {
            high = detail - 1;
        }
    }
    best
}

/// `term` to a depth of `detail`, with about `detail` items of each list. An omission is made a variable,
/// because the writer prints a variable's name without quotes.
fn abbreviate(term: &Term, detail: usize) -> Term {
    match term {
        Term::Atom(text) => Term::atom(elide(text, detail)),
        Term::Str(text) => Term::Str(elide(text, detail).into()),
        Term::Big(value) => Term::var(elide(&value.to_string(), detail)),
        Term::Compound(_) if detail == 0 => Term::var("…"),
        Term::Compound(cell) if &*cell.name == CONS && cell.args.len() == 2 => {
            let (items, tail) = term.items_and_tail();
            Term::list_with_tail(both_ends(&items, detail), abbreviate(tail, detail - 1))
        }
        Term::Compound(compound) => {
            Term::app(compound.name.clone(), both_ends(&compound.args.iter().collect::<Vec<_>>(), detail))
        }
        _ => term.clone(),
    }
}

fn both_ends(items: &[&Term], detail: usize) -> Vec<Term> {
    let each = |items: &[&Term]| items.iter().map(|item| abbreviate(item, detail - 1)).collect::<Vec<_>>();
    let (front, back) = (detail / 2 + 1, detail.div_ceil(2));
    // Keep a short list whole: to say that a few items are left out takes more room than the items do.
    if items.len() <= front + back + 3 {
        return each(items);
    }
    let omission = Term::var(format!("…{} more…", items.len() - front - back));
    [each(&items[..front]), vec![omission], each(&items[items.len() - back..])].concat()
}

fn elide(text: &str, detail: usize) -> String {
    let kept = 6 + detail;
    if text.chars().nth(2 * kept + 1).is_none() {
        return text.to_owned();
    }
    let end: Vec<char> = text.chars().rev().take(kept).collect();
    text.chars().take(kept).chain(['…']).chain(end.into_iter().rev()).collect()
}
