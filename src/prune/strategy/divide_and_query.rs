//! Halving a tree by its nodes. The nodes that weigh more than half form a path down from the
//! top, so the best question is the deepest of those, or the heaviest of the rest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::outline::Outline;
use super::plan::{Plan, Survives};
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Shapiro's divide-and-query: the heaviest node that weighs at most half of the suspects.
#[derive(Clone, Debug, Default)]
pub struct DivideAndQuery(Plan);

impl Strategy for DivideAndQuery {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::CorrectInTurn, || divide(pruning, hints, false))
    }
}

/// The next questions while every answer is "correct", for as long as the same nodes stay heavy.
/// With `nearest`, a heavy node is taken when it is nearer to half than any light one.
pub(super) fn divide(pruning: &Pruning<'_>, hints: &dyn Hints, nearest: bool) -> Vec<Vertex> {
    let outline = Outline::new(pruning, hints);
    let mut total = outline.total();
    let is_heavy = |place: usize| 2 * outline.weight(place) > total;
    let Some(deepest) = (0..outline.vertices.len()).rfind(|&place| is_heavy(place)) else {
        return Vec::new();
    };
    // The middle lies within a fold, so that stands in for it.
    if deepest > 0
        && 2 * outline.weight_of(deepest..deepest + 1) > total
        && pruning.question(outline.vertices[deepest]).is_some()
    {
        return vec![outline.vertices[deepest]];
    }
    let mut heavy = None;
    let mut light = Vec::new();
    let mut covered = 0;
    for place in outline.askable(pruning) {
        if is_heavy(place) {
            heavy = Some(place);
        } else if place >= covered {
            light.push((outline.weight(place), Reverse(place as u32)));
            covered = outline.subtree(place).end;
        }
    }
    let mut light = BinaryHeap::from(light);
    let mut deepest_weight = outline.weight(deepest);
    let mut heavy_weight = heavy.map_or(0, |place| outline.weight(place));
    let mut plan = Vec::new();
    while let Some((weight, Reverse(place))) = light.pop() {
        let place = place as usize;
        if 2 * deepest_weight <= total || 2 * weight > total {
            return plan;
        }
        if let Some(heavy) = heavy.filter(|_| nearest)
            && (2 * heavy_weight - total, heavy) < (total - 2 * weight, place)
        {
            plan.push(outline.vertices[heavy]);
            return plan;
        }
        plan.push(outline.vertices[place]);
        let beneath = |above| if outline.subtree(above).contains(&place) { weight } else { 0 };
        total -= weight;
        deepest_weight -= beneath(deepest);
        heavy_weight -= heavy.map_or(0, beneath);
    }
    if plan.is_empty() {
        plan.extend(heavy.map(|place| outline.vertices[place]));
    }
    plan
}
