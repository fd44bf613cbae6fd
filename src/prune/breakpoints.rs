//! Choosing among the cut-sets that a graph allows. Each sequence of breakpoints costs one walk
//! over the graph, however many breakpoints it has.

use super::{Anomaly, Pruning};
use crate::graph::{ExecutionGraph, Vertex};

/// The vertices that name the allowed cut-set which best halves the suspects, if any parts them.
pub(super) fn best(pruning: &Pruning<'_>) -> Option<Vec<Vertex>> {
    let sequences = pruning.graph().breakpoints().iter();
    let choices = sequences.filter_map(|sequence| {
        let (imbalance, place) = best_of(pruning, sequence)?;
        Some((imbalance, &sequence[..=place]))
    });
    let (_, passed) = choices.min_by_key(|&(imbalance, _)| imbalance)?;
    Some(passed.concat())
}

/// How far the best breakpoint of `sequence` is from halving the suspects, and its place.
fn best_of(pruning: &Pruning<'_>, sequence: &[Vec<Vertex>]) -> Option<(usize, usize)> {
    let graph = pruning.graph();
    let first = first_breakpoint_after(graph, sequence);
    let place = |vertex: Vertex| first[vertex.index()];
    let mut arrivals = vec![0; sequence.len() + 1];
    // The change, at each breakpoint, in the number of questions on it.
    let mut questions = vec![0isize; sequence.len() + 1];
    for vertex in pruning.suspects() {
        arrivals[place(vertex)] += 1;
        for edge in graph.outputs(vertex).filter(|&edge| pruning.can_ask(edge)) {
            questions[place(vertex)] += 1;
            questions[place(graph.target(edge))] -= 1;
        }
    }
    // An assertion speaks of the whole state, so `Ct` must lie between `Cc` and `Ce` in full.
    let (mut earliest, mut end) = (0, sequence.len());
    if let Anomaly::Global(erroneous) = pruning.anomaly() {
        for vertex in graph.vertices().filter(|&vertex| !pruning.is_suspect(vertex)) {
            if erroneous.follows(vertex) {
                earliest = earliest.max(place(vertex));
            } else {
                end = end.min(place(vertex));
            }
        }
    }
    let total = pruning.suspect_count();
    let (mut before, mut open) = (0, 0);
    let useful = (0..end).filter_map(|place| {
        before += arrivals[place];
        open += questions[place];
        let asks = open > 0 || pruning.top().is_none();
        (asks && place >= earliest && (1..total).contains(&before))
            .then(|| (total.abs_diff(2 * before), place))
    });
    useful.min()
}

/// For each vertex, the first breakpoint at which it has run, or else the number of breakpoints.
fn first_breakpoint_after(graph: &ExecutionGraph, sequence: &[Vec<Vertex>]) -> Vec<usize> {
    let mut first = vec![sequence.len(); graph.vertex_count()];
    for (place, vertices) in sequence.iter().enumerate().rev() {
        for vertex in vertices {
            first[vertex.index()] = place;
        }
    }
    for vertex in graph.vertices().rev() {
        for source in graph.inputs(vertex).map(|edge| graph.source(edge)) {
            first[source.index()] = first[source.index()].min(first[vertex.index()]);
        }
    }
    first
}
