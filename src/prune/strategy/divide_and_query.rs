//! Halving a tree by its nodes. The nodes that weigh more than half form a path down from the
//! top, so the best question is the deepest of those, or the heaviest of the rest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::plan::{PlannedQuestions, Survives};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Shapiro's divide-and-query: the heaviest node that weighs at most half of the suspects.
#[derive(Clone, Debug, Default)]
pub struct DivideAndQuery(PlannedQuestions);

impl Strategy for DivideAndQuery {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::CorrectInTurn, || divide(pruning, hints, false))
    }
}

/// The next questions while every answer is "correct", for as long as the same nodes stay heavy.
/// With `nearest`, a heavy node is taken when it is nearer to half than any light one.
pub(super) fn divide(pruning: &Pruning<'_>, hints: &dyn Hints, nearest: bool) -> Vec<Vertex> {
    let tree = SuspectTree::new(pruning, hints);
    let mut total = tree.total();
    let is_heavy = |place: usize| 2 * tree.weight(place) > total;
    let Some(deepest) = (0..tree.vertices.len()).rfind(|&place| is_heavy(place)) else {
        return Vec::new();
    };
    // The middle lies within a fold, so that stands in for it.
    if deepest > 0
        && 2 * tree.weight_of(deepest..deepest + 1) > total
        && pruning.question(tree.vertices[deepest]).is_some()
    {
        return vec![tree.vertices[deepest]];
    }
    let mut heavy = None;
    let mut light = Vec::new();
    let mut covered = 0;
    for place in tree.askable(pruning) {
        if is_heavy(place) {
            heavy = Some(place);
        } else if place >= covered {
            light.push((tree.weight(place), Reverse(place as u32)));
            covered = tree.subtree(place).end;
        }
    }
    let mut light = BinaryHeap::from(light);
    let mut deepest_weight = tree.weight(deepest);
    let mut heavy_weight = heavy.map_or(0, |place| tree.weight(place));
    let mut plan = Vec::new();
    while let Some((weight, Reverse(place))) = light.pop() {
        let place = place as usize;
        if 2 * deepest_weight <= total || 2 * weight > total {
            return plan;
        }
        if let Some(heavy) = heavy.filter(|_| nearest)
            && (2 * heavy_weight - total, heavy) < (total - 2 * weight, place)
        {
            plan.push(tree.vertices[heavy]);
            return plan;
        }
        plan.push(tree.vertices[place]);
        let beneath = |above| if tree.subtree(above).contains(&place) { weight } else { 0 };
        total -= weight;
        deepest_weight -= beneath(deepest);
        heavy_weight -= heavy.map_or(0, beneath);
    }
    if plan.is_empty() {
        plan.extend(heavy.map(|place| tree.vertices[place]));
    }
    plan
}
