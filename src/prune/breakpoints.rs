//! Choosing among the cut-sets that a graph allows. Each sequence of breakpoints costs one walk
//! over the graph, however many breakpoints it has.

use super::{Anomaly, Pruning};
use crate::graph::{ExecutionGraph, Vertex};

/// The vertices just before the allowed cut-set that best halves the suspects. `None` if no allowed cut-set
/// has suspects on both sides.
pub(super) fn best(pruning: &Pruning<'_>) -> Option<Vec<Vertex>> {
    let sequences = pruning.graph().breakpoints().iter();
    let choices = sequences.filter_map(|sequence| {
        let (imbalance, position) = best_of(pruning, sequence)?;
        Some((imbalance, &sequence[..=position]))
    });
    let (_, prefix) = choices.min_by_key(|&(imbalance, _)| imbalance)?;
    Some(prefix.concat())
}

/// For the best breakpoint of `sequence`: how far it is from halving the suspects, and its position.
fn best_of(pruning: &Pruning<'_>, sequence: &[Vec<Vertex>]) -> Option<(usize, usize)> {
    let graph = pruning.graph();
    let first = first_breakpoint_after(graph, sequence);
    let position = |vertex: Vertex| first[vertex.index()];
    let mut arrivals = vec![0; sequence.len() + 1];
    // How many more askable edges cross each breakpoint than cross the breakpoint before.
    let mut questions = vec![0isize; sequence.len() + 1];
    for vertex in pruning.suspects() {
        arrivals[position(vertex)] += 1;
        for edge in graph.outputs(vertex).filter(|&edge| pruning.can_ask(edge)) {
            questions[position(vertex)] += 1;
            questions[position(graph.target(edge))] -= 1;
        }
    }
    // An assertion speaks of the whole state, so `Ct` must lie between `Cc` and `Ce` in full.
    let (mut earliest, mut end) = (0, sequence.len());
    if let Anomaly::Global(erroneous) = pruning.anomaly() {
        for vertex in graph.vertices().filter(|&vertex| !pruning.is_suspect(vertex)) {
            if erroneous.follows(vertex) {
                earliest = earliest.max(position(vertex));
            } else {
                end = end.min(position(vertex));
            }
        }
    }
    let total = pruning.suspect_count();
    let (mut suspects_before, mut askable_edges) = (0, 0);
    let candidates = (0..end).filter_map(|position| {
        suspects_before += arrivals[position];
        askable_edges += questions[position];
        let has_question = askable_edges > 0 || pruning.wrong_vertex().is_none();
        (has_question && position >= earliest && (1..total).contains(&suspects_before))
            .then(|| (total.abs_diff(2 * suspects_before), position))
    });
    candidates.min()
}

/// For each vertex, the first breakpoint at which it has run, or else the number of breakpoints.
fn first_breakpoint_after(graph: &ExecutionGraph, sequence: &[Vec<Vertex>]) -> Vec<usize> {
    let mut first = vec![sequence.len(); graph.vertex_count()];
    for (position, vertices) in sequence.iter().enumerate().rev() {
        for vertex in vertices {
            first[vertex.index()] = position;
        }
    }
    for vertex in graph.vertices().rev() {
        for source in graph.inputs(vertex).map(|edge| graph.source(edge)) {
            first[source.index()] = first[source.index()].min(first[vertex.index()]);
        }
    }
    first
}
