//! Prefers a question whose answer is hard to predict and whose text is short. The choice depends only on the
//! shape of the graph, the verdicts so far and the [`Hints`].

use std::collections::HashSet;

use super::belief::{Chances, chances};
use super::plan::{PlannedQuestions, ValidAfter};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// How many of the most informative questions have their cost (their length) looked up, which is slow.
const SHORTLIST: usize = 32;
/// The fixed cost of a question, in characters.
const OVERHEAD: f64 = 40.0;
/// A question's merit is divided by its cost to this power: 0 ignores the cost, and 1 counts it in full.
const COST_EXPONENT: f64 = 0.2;
/// Above this many suspects, if even the best question would prune very few of them, many questions are
/// planned at once, to save recomputing the probabilities after each answer.
const MANY_SUSPECTS: usize = 512;
/// The merit added to a question that the verdict is sure to need. A question with even odds has a merit of
/// 1.
const NEEDED_BONUS: f32 = 0.3;

/// Looks for the faulty group of vertices, such as a clause, and prefers short questions.
#[derive(Clone, Debug, Default)]
pub struct Auto(PlannedQuestions);

impl Strategy for Auto {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::CorrectInTurn, || {
            let tree = SuspectTree::new(pruning, hints);
            let mut positions = already_answered(pruning, &tree, hints);
            if positions.is_empty() {
                positions = most_informative(pruning, &tree, hints);
            }
            positions.into_iter().map(|position| tree.vertices[position]).collect()
        })
    }
}

/// The positions whose question is the same as one already answered, and so costs nothing.
fn already_answered(pruning: &Pruning<'_>, tree: &SuspectTree, hints: &dyn Hints) -> Vec<usize> {
    let verdicts = pruning.verdicts().iter().filter(|(_, verdict)| verdict.is_definite());
    let answered: HashSet<usize> = verdicts.filter_map(|&(edge, _)| hints.class(edge)).collect();
    if answered.is_empty() {
        return Vec::new();
    }
    let class = |position: usize| hints.class(pruning.askable_output(tree.vertices[position])?);
    let positions = 1..tree.vertices.len();
    positions.filter(|&position| class(position).is_some_and(|class| answered.contains(&class))).collect()
}

fn most_informative(pruning: &Pruning<'_>, tree: &SuspectTree, hints: &mut dyn Hints) -> Vec<usize> {
    let Chances { wrong, culprit } = chances(pruning, tree, hints);
    let merits = merits(tree, &wrong, culprit);
    let shortlist = best_of(tree.askable(pruning), &merits, SHORTLIST);
    let question = |&position: &usize| pruning.askable_output(tree.vertices[position]);
    let costs = hints.costs(&shortlist.iter().filter_map(question).collect::<Vec<_>>());
    let worth = |rank: usize| {
        let cost = costs.get(rank).map_or(0.0, |cost| cost.max(0.0));
        f64::from(merits[shortlist[rank]]) / (OVERHEAD + cost).powf(COST_EXPONENT)
    };
    let ranks = (0..shortlist.len()).rev();
    let Some(best) = ranks.max_by(|&a, &b| worth(a).total_cmp(&worth(b))) else {
        return Vec::new();
    };
    let best = shortlist[best];
    let count = tree.vertices.len();
    let mut plan = vec![best];
    if count > MANY_SUSPECTS && tree.weight(best) * 100 < tree.total() && wrong[best] < 0.01 {
        plan.extend(best_of(tree.askable(pruning), &merits, count / 2));
    }
    plan
}

/// The merit of each question. A verdict needs the culprit's output and all its inputs judged, so a question
/// that is likely to be among these edges gets a bonus.
fn merits(tree: &SuspectTree, wrong: &[f32], culprit: Vec<f32>) -> Vec<f32> {
    // The table is overwritten in place. Going backwards, each chance is read before a merit replaces it.
    let mut table = culprit;
    for parent in (0..table.len()).rev() {
        for position in tree.children(parent) {
            table[position] = uncertainty(wrong[position]) + NEEDED_BONUS * (table[position] + table[parent]);
        }
    }
    table
}

/// The `count` positions of most merit, the best first.
fn best_of(positions: impl Iterator<Item = usize>, merits: &[f32], count: usize) -> Vec<usize> {
    let order = |a: &usize, b: &usize| merits[*b].total_cmp(&merits[*a]).then(a.cmp(b));
    let mut best = Vec::new();
    let mut threshold = f32::NEG_INFINITY;
    for position in positions {
        if merits[position] > threshold {
            best.push(position);
        }
        if best.len() > 2 * count {
            threshold = merits[*best.select_nth_unstable_by(count, order).1];
            best.truncate(count);
        }
    }
    best.sort_unstable_by(order);
    best.truncate(count);
    best
}

/// How unpredictable an answer is, from 0 to 1. It is close to the entropy, and needs no logarithm.
fn uncertainty(chance: f32) -> f32 {
    (4.0 * chance * (1.0 - chance)).max(0.0)
}
