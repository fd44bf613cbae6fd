//! The question whose answer is least predictable for the reading it takes. It sees the shape of
//! the graph, the verdicts so far and the [`Hints`], and never an answer that was not given.

use std::collections::HashSet;

use super::belief::chances;
use super::outline::Outline;
use super::plan::{Plan, Survives};
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::{Pruning, Verdict};

/// How many of the most telling questions have their cost looked up.
const SHORTLIST: usize = 32;
/// What any question costs before a character of it is read.
const OVERHEAD: f64 = 20.0;
/// How much the cost counts against what a question tells: 0 is not at all, 1 is in full.
const THRIFT: f64 = 0.25;
/// With more suspects than this, and only questions that would prune next to none of them, the
/// belief is not worked out anew after each one.
const MANY: usize = 512;

/// Looks for the faulty group of vertices, such as a clause, and prefers short questions.
#[derive(Clone, Debug, Default)]
pub struct Auto(Plan);

impl Strategy for Auto {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::CorrectInTurn, || {
            let outline = Outline::new(pruning);
            let mut places = already_answered(pruning, &outline, hints);
            if places.is_empty() {
                places = most_telling(pruning, &outline, hints);
            }
            places.into_iter().map(|place| outline.vertices[place]).collect()
        })
    }
}

/// The places whose question has been answered on another edge, and so costs nothing.
fn already_answered(pruning: &Pruning<'_>, outline: &Outline, hints: &dyn Hints) -> Vec<usize> {
    let decided = |(_, verdict): &&(_, Verdict)| matches!(verdict, Verdict::Correct | Verdict::Wrong);
    let verdicts = pruning.verdicts().iter().filter(decided);
    let answered: HashSet<usize> = verdicts.filter_map(|&(edge, _)| hints.class(edge)).collect();
    if answered.is_empty() {
        return Vec::new();
    }
    let class = |place: usize| hints.class(pruning.question(outline.vertices[place])?);
    let places = 1..outline.vertices.len();
    places.filter(|&place| class(place).is_some_and(|class| answered.contains(&class))).collect()
}

fn most_telling(pruning: &Pruning<'_>, outline: &Outline, hints: &mut dyn Hints) -> Vec<usize> {
    let chances = chances(pruning, outline, hints);
    let shortlist = least_predictable(outline.askable(pruning), &chances, SHORTLIST);
    let question = |&place: &usize| pruning.question(outline.vertices[place]);
    let costs = hints.costs(&shortlist.iter().filter_map(question).collect::<Vec<_>>());
    let worth = |rank: usize| {
        let cost = costs.get(rank).map_or(0.0, |cost| cost.max(0.0));
        entropy(f64::from(chances[shortlist[rank]])) / (OVERHEAD + cost).powf(THRIFT)
    };
    let ranks = (0..shortlist.len()).rev();
    let Some(best) = ranks.max_by(|&a, &b| worth(a).total_cmp(&worth(b))) else {
        return Vec::new();
    };
    let best = shortlist[best];
    let total = outline.total();
    let mut plan = vec![best];
    if total > MANY && chances[best] < 0.01 && outline.weight(best) * 100 < total {
        plan.extend(least_predictable(outline.askable(pruning), &chances, total / 2));
    }
    plan
}

/// The `count` places whose chance is nearest to a half, the nearest first.
fn least_predictable(places: impl Iterator<Item = usize>, chances: &[f32], count: usize) -> Vec<usize> {
    let doubt = |place: usize| chances[place].min(1.0 - chances[place]);
    let order = |a: &usize, b: &usize| doubt(*b).total_cmp(&doubt(*a)).then(a.cmp(b));
    let mut best = Vec::new();
    let mut bar = f32::NEG_INFINITY;
    for place in places {
        if doubt(place) > bar {
            best.push(place);
        }
        if best.len() > 2 * count {
            bar = doubt(*best.select_nth_unstable_by(count, order).1);
            best.truncate(count);
        }
    }
    best.sort_unstable_by(order);
    best.truncate(count);
    best
}

/// In bits, of an answer that is "wrong" with this chance.
fn entropy(chance: f64) -> f64 {
    let term = |p: f64| if p > 0.0 { -p * p.log2() } else { 0.0 };
    term(chance) + term(1.0 - chance)
}
