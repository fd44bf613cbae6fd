//! The questions while a focus lasts. They halve the suspects in focus, as if no others existed,
//! and then check the inputs of the last one. An answer that leads out of the focus ends it.

use super::suspect_tree::SuspectTree;
use crate::graph::Vertex;
use crate::prune::Pruning;

pub(in crate::prune) fn choose(pruning: &Pruning<'_>) -> Option<Vertex> {
    if pruning.focus.is_empty() {
        return None;
    }
    let graph = pruning.graph();
    let top = pruning.wrong_vertex()?;
    if pruning.focus.iter().all(|&vertex| vertex == top) {
        let askable = |&edge: &_| pruning.can_ask(edge) && graph.source(edge) != graph.root();
        let has_few = graph.inputs(top).nth(MAX_INPUTS).is_none();
        return has_few.then(|| graph.inputs(top).filter(askable).last())?.map(|edge| graph.source(edge));
    }
    let tree = SuspectTree::new(pruning, &());
    let mut in_focus = vec![false; graph.vertex_count()];
    for vertex in &pruning.focus {
        in_focus[vertex.index()] = true;
    }
    // For each position, how many earlier positions are in focus.
    let mut prefix_sums = vec![0u32];
    for (position, vertex) in tree.vertices.iter().enumerate() {
        prefix_sums.push(prefix_sums[position] + u32::from(in_focus[vertex.index()]));
    }
    let total = prefix_sums[tree.vertices.len()];
    let weight = |position| prefix_sums[tree.subtree(position).end] - prefix_sums[position];
    let candidates = tree.askable(pruning).filter(|&at| in_focus[tree.vertices[at].index()]);
    let best = candidates.min_by_key(|&position| (total.abs_diff(2 * weight(position)), weight(position)))?;
    Some(tree.vertices[best])
}

/// Beyond this many inputs, going through them in turn is no better than the strategy's own order.
const MAX_INPUTS: usize = 16;
