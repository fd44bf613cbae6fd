//! Finds the edges of the erroneous cut-set whose labels cause a violation (step 5b in `docs/paper.md`). An edge
//! is reported only if the oracle finds no violation without it, or if it is the only edge left.

use std::ops::Range;

use super::oracle::StateScope;
use super::{Finding, Oracle, Pruning, State};
use crate::graph::Edge;

/// In a state of up to this many labels, each label is left out in turn, as in the paper. A larger state is
/// divided into this many blocks, and only a block that matters is split further.
const BLOCKS: usize = 64;

/// The edges whose removal alone ends the violation or, if there are none, a minimal set that still violates.
pub(super) fn labels<O: Oracle + ?Sized>(
    pruning: &Pruning<'_>,
    oracle: &mut O,
) -> Result<Vec<Edge>, O::Error> {
    let graph = pruning.graph();
    let mut state: Vec<Edge> = pruning.erroneous().edges(graph).collect();
    // Drop the suspect's edges last, since the violation appeared when they were added.
    state.sort_by_key(|&edge| pruning.is_suspect(graph.source(edge)));
    let mut examine = |edges: &[Edge]| oracle.examine(&State { pruning, scope: StateScope::Part(edges) });
    let mut labels = needed(&state, false, &mut examine)?;
    if labels.is_empty() {
        labels = needed(&state, true, &mut examine)?;
    }
    labels.sort_unstable();
    Ok(labels)
}

/// The labels without which `state` is not found violated. When `minimises`, a label that is not
/// needed stays out, so that what remains is minimal.
fn needed<E>(
    state: &[Edge],
    minimises: bool,
    examine: &mut impl FnMut(&[Edge]) -> Result<Finding, E>,
) -> Result<Vec<Edge>, E> {
    let width = state.len().div_ceil(BLOCKS).max(1);
    let starts = (0..state.len()).step_by(width).rev();
    let mut blocks: Vec<Range<usize>> = starts.map(|at| at..state.len().min(at + width)).collect();
    let mut needed = Vec::new();
    while let Some(block) = blocks.pop() {
        let kept = if minimises { &needed } else { &state[..block.start] };
        let mut rest = [kept, &state[block.end..]].concat();
        rest.sort_unstable();
        let finding = if rest.is_empty() { Finding::Sound } else { examine(&rest)? };
        // An unknown answer proves neither that a label is in `M` nor that it can be dropped.
        if finding == Finding::Violated || (finding == Finding::Unknown && !minimises) {
            continue;
        }
        if block.len() == 1 {
            needed.push(state[block.start]);
        } else {
            let middle = block.start + block.len() / 2;
            blocks.extend([middle..block.end, block.start..middle]);
        }
    }
    Ok(needed)
}
