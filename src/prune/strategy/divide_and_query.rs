//! Halves a tree by the weight of its nodes. A node is heavy if its subtree weighs more than half. The heavy
//! nodes form a path down from the root, so the best question is about the deepest heavy node or the heaviest
//! light node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::plan::{PlannedQuestions, ValidAfter};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Shapiro's divide-and-query: the heaviest node that weighs at most half of the suspects.
#[derive(Clone, Debug, Default)]
pub struct DivideAndQuery(PlannedQuestions);

impl Strategy for DivideAndQuery {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::CorrectInTurn, || divide(pruning, hints, false))
    }
}

/// Hirunkitti's divide-and-query: the node whose weight is nearest to half of the suspects.
#[derive(Clone, Debug, Default)]
pub struct Hirunkitti(PlannedQuestions);

impl Strategy for Hirunkitti {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::CorrectInTurn, || divide(pruning, hints, true))
    }
}

/// The next questions while every answer is "correct", for as long as the same nodes stay heavy.
/// With `allows_heavy`, a heavy node is taken when it is nearer to half than any light one.
fn divide(pruning: &Pruning<'_>, hints: &dyn Hints, allows_heavy: bool) -> Vec<Vertex> {
    let tree = SuspectTree::new(pruning, hints);
    let mut total = tree.total();
    let is_heavy = |position: usize| 2 * tree.weight(position) > total;
    let Some(deepest) = (0..tree.vertices.len()).rfind(|&position| is_heavy(position)) else {
        return Vec::new();
    };
    // One vertex can stand for many calls. If it holds more than half of the weight by itself, it is the best
    // question.
    if deepest > 0
        && 2 * tree.weight_of(deepest..deepest + 1) > total
        && pruning.askable_output(tree.vertices[deepest]).is_some()
    {
        return vec![tree.vertices[deepest]];
    }
    let mut heavy = None;
    let mut light = Vec::new();
    let mut light_end = 0;
    for position in tree.askable(pruning) {
        if is_heavy(position) {
            heavy = Some(position);
        } else if position >= light_end {
            light.push((tree.weight(position), Reverse(position as u32)));
            light_end = tree.subtree(position).end;
        }
    }
    let mut light = BinaryHeap::from(light);
    let mut deepest_weight = tree.weight(deepest);
    let mut heavy_weight = heavy.map_or(0, |position| tree.weight(position));
    let mut plan = Vec::new();
    while let Some((weight, Reverse(position))) = light.pop() {
        let position = position as usize;
        if 2 * deepest_weight <= total || 2 * weight > total {
            return plan;
        }
        if let Some(heavy) = heavy.filter(|_| allows_heavy)
            && (2 * heavy_weight - total, heavy) < (total - 2 * weight, position)
        {
            plan.push(tree.vertices[heavy]);
            return plan;
        }
        plan.push(tree.vertices[position]);
        let beneath = |above| if tree.subtree(above).contains(&position) { weight } else { 0 };
        total -= weight;
        deepest_weight -= beneath(deepest);
        heavy_weight -= heavy.map_or(0, beneath);
    }
    if plan.is_empty() {
        plan.extend(heavy.map(|position| tree.vertices[position]));
    }
    plan
}
