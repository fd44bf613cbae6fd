//! Binary search on any graph. Where it can, it leaves at least a third of the suspects on each
//! side, so that `n` suspects take about 1.7 log2(n) states at worst.

use super::suspect_tree::post_order;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Of the cut-sets that about halve the suspects, one with few unjudged edges.
#[derive(Clone, Copy, Debug, Default)]
pub struct Halving;

impl Strategy for Halving {
    fn choose(&mut self, pruning: &Pruning<'_>, _: &mut dyn Hints) -> Vec<Vertex> {
        // A depth-first order finishes one computation before it starts another, so its prefixes
        // have few edges out.
        let mut order = post_order(pruning);
        let total = order.len();
        let length = match pruning.wrong_vertex() {
            Some(_) => cheapest_prefix(pruning, &order),
            None => total / 2,
        };
        order.truncate(length);
        order
    }
}

fn cheapest_prefix(pruning: &Pruning<'_>, order: &[Vertex]) -> usize {
    let graph = pruning.graph();
    let total = order.len();
    // The suspect edges that leave the prefix: those that can be asked, and those that cannot.
    let mut crossing = [0usize; 2];
    let side = |edge| usize::from(!pruning.can_ask(edge));
    let counts = |&edge: &_| pruning.is_suspect_edge(edge) && graph.source(edge) != graph.root();
    let prefixes = order.iter().zip(1..total).filter_map(|(&vertex, length)| {
        for edge in graph.inputs(vertex).filter(counts) {
            crossing[side(edge)] -= 1;
        }
        for edge in graph.outputs(vertex).filter(counts) {
            crossing[side(edge)] += 1;
        }
        let [questions, unanswered] = crossing;
        let imbalance = total.abs_diff(2 * length);
        let beyond_a_third = imbalance.saturating_sub(total / 3);
        (questions > 0).then_some((unanswered > 0, beyond_a_third, questions, imbalance, length))
    });
    prefixes.min().map_or(0, |(.., length)| length)
}
