//! The question whose answer is least predictable for the reading it takes. It sees the shape of
//! the graph, the verdicts so far and the [`Hints`], and never an answer that was not given.

use std::collections::HashSet;

use super::belief::{Chances, chances};
use super::plan::{PlannedQuestions, Survives};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::{Pruning, Verdict};

/// How many of the most telling questions have their cost looked up.
const SHORTLIST: usize = 32;
/// What any question costs before a character of it is read.
const OVERHEAD: f64 = 40.0;
/// How much the cost counts against what a question tells: 0 is not at all, 1 is in full.
const THRIFT: f64 = 0.2;
/// With more suspects than this, and only questions that would prune next to none of them, the
/// belief is not worked out anew after each one.
const MANY: usize = 512;
/// What it adds to a question that the verdict will surely need it, against 1 for an even chance.
const NEEDED: f32 = 0.3;

/// Looks for the faulty group of vertices, such as a clause, and prefers short questions.
#[derive(Clone, Debug, Default)]
pub struct Auto(PlannedQuestions);

impl Strategy for Auto {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::CorrectInTurn, || {
            let tree = SuspectTree::new(pruning, hints);
            let mut places = already_answered(pruning, &tree, hints);
            if places.is_empty() {
                places = most_telling(pruning, &tree, hints);
            }
            places.into_iter().map(|place| tree.vertices[place]).collect()
        })
    }
}

/// The places whose question has been answered on another edge, and so costs nothing.
fn already_answered(pruning: &Pruning<'_>, tree: &SuspectTree, hints: &dyn Hints) -> Vec<usize> {
    let decided = |(_, verdict): &&(_, Verdict)| matches!(verdict, Verdict::Correct | Verdict::Wrong);
    let verdicts = pruning.verdicts().iter().filter(decided);
    let answered: HashSet<usize> = verdicts.filter_map(|&(edge, _)| hints.class(edge)).collect();
    if answered.is_empty() {
        return Vec::new();
    }
    let class = |place: usize| hints.class(pruning.question(tree.vertices[place])?);
    let places = 1..tree.vertices.len();
    places.filter(|&place| class(place).is_some_and(|class| answered.contains(&class))).collect()
}

fn most_telling(pruning: &Pruning<'_>, tree: &SuspectTree, hints: &mut dyn Hints) -> Vec<usize> {
    let Chances { wrong, culprit } = chances(pruning, tree, hints);
    let merits = merits(tree, &wrong, culprit);
    let shortlist = best_of(tree.askable(pruning), &merits, SHORTLIST);
    let question = |&place: &usize| pruning.question(tree.vertices[place]);
    let costs = hints.costs(&shortlist.iter().filter_map(question).collect::<Vec<_>>());
    let worth = |rank: usize| {
        let cost = costs.get(rank).map_or(0.0, |cost| cost.max(0.0));
        f64::from(merits[shortlist[rank]]) / (OVERHEAD + cost).powf(THRIFT)
    };
    let ranks = (0..shortlist.len()).rev();
    let Some(best) = ranks.max_by(|&a, &b| worth(a).total_cmp(&worth(b))) else {
        return Vec::new();
    };
    let best = shortlist[best];
    let count = tree.vertices.len();
    let mut plan = vec![best];
    if count > MANY && tree.weight(best) * 100 < tree.total() && wrong[best] < 0.01 {
        plan.extend(best_of(tree.askable(pruning), &merits, count / 2));
    }
    plan
}

/// What each question is worth. A verdict needs the culprit's edge and all its inputs judged, so a
/// question that is likely to be one of those is worth more than its answer tells.
fn merits(tree: &SuspectTree, wrong: &[f32], culprit: Vec<f32>) -> Vec<f32> {
    // Going backwards, each chance of being the culprit is read before its place is reused.
    let mut table = culprit;
    for parent in (0..table.len()).rev() {
        for place in tree.children(parent) {
            table[place] = doubt(wrong[place]) + NEEDED * (table[place] + table[parent]);
        }
    }
    table
}

/// The `count` places of most merit, the best first.
fn best_of(places: impl Iterator<Item = usize>, merits: &[f32], count: usize) -> Vec<usize> {
    let order = |a: &usize, b: &usize| merits[*b].total_cmp(&merits[*a]).then(a.cmp(b));
    let mut best = Vec::new();
    let mut bar = f32::NEG_INFINITY;
    for place in places {
        if merits[place] > bar {
            best.push(place);
        }
        if best.len() > 2 * count {
            bar = merits[*best.select_nth_unstable_by(count, order).1];
            best.truncate(count);
        }
    }
    best.sort_unstable_by(order);
    best.truncate(count);
    best
}

/// How unpredictable an answer is, from 0 to 1. It is close to the entropy, and needs no logarithm.
fn doubt(chance: f32) -> f32 {
    (4.0 * chance * (1.0 - chance)).max(0.0)
}
