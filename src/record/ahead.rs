//! Which labels are fetched before they are needed, since in a long run each fetch costs a whole run.

use super::{Claim, Label, Node, Recorder, RunPart, Trace, Tree, Until};
use crate::runtime::Cap;
use crate::runtime::engine::plan::{CallAtPort, Grain, Port, RunTask};
use std::cmp::Reverse;
use std::collections::HashMap;

/// In a large run, this many labels are fetched ahead along with one that is needed.
const MAX_PREFETCHED: Cap<usize> = Cap::with_test_value(100, 2);
/// Where a run costs little, labels are fetched ahead only after this many fetches.
const CHEAP_FETCHES: Cap<u32> = Cap::with_test_value(16, 1);
/// A run of more steps than this does not cost little.
const CHEAP_RUN_STEPS: Cap<u64> = Cap::with_test_value(200_000, 40);
/// Fetching a label ahead takes about as long as this many steps of a run.
const STEPS_PER_LABEL: u64 = 4_000;
/// This many of the sampled calls of a recursion get their labels as they are recorded.
const MAX_SHOWN_SAMPLES: Cap<u32> = Cap::with_test_value(200, 2);

/// The nodes to fetch along with one that is needed.
#[derive(Default)]
pub(super) struct Ahead {
    pub nodes: Vec<Node>,
    /// The dialogue is going through the calls that one goal made, so the run goes on until it has all of these.
    pub is_scan: bool,
}

/// The `count` heaviest of `nodes`, in no order.
fn heaviest(nodes: &mut [usize], count: usize, weight: impl Fn(usize) -> u64) -> Vec<usize> {
    if count < nodes.len() {
        nodes.select_nth_unstable_by_key(count, |&node| (Reverse(weight(node)), node));
    }
    nodes.iter().take(count).copied().collect()
}

/// The first children of `asked`, the heaviest stubs, and the roots of the heaviest subtrees.
fn likely_next(tree: &Tree, asked: usize) -> Vec<usize> {
    let mut weights = Vec::from_iter((0..tree.nodes.len()).map(|node| u64::from(tree.weight(node))));
    for node in (1..weights.len()).rev() {
        weights[tree.parents[node] as usize] += weights[node];
    }
    let mut open =
        Vec::from_iter((1..weights.len()).filter(|&node| !tree.trace.is_labelled(tree.nodes[node])));
    let mut stubs = Vec::from_iter(open.iter().copied().filter(|&node| tree.is_stub(node)));
    let mut nodes = Vec::from_iter(tree.children(asked).take(MAX_PREFETCHED.get().div_ceil(8)));
    nodes.extend(heaviest(&mut stubs, MAX_PREFETCHED.get() / 4, |node| tree.weight(node).into()));
    nodes.extend(heaviest(&mut open, MAX_PREFETCHED.get() - nodes.len(), |node| weights[node]));
    nodes
}

impl Recorder<'_> {
    /// What to fetch along with `asked`. For an oracle that goes through the calls of one goal in turn, that is ever
    /// more of those, so that it needs few runs.
    pub(super) fn ahead_of(&self, tree: &Tree, asked: usize) -> Ahead {
        let (trace, steps) = (&tree.trace, self.engine.steps().min(tree.trace.steps));
        let site = |node: usize| tree.call(node).map(|call| trace.call(call).site);
        let is_alike = |&node: &usize| site(node) == site(asked);
        let follows_a_label =
            (0..asked).rfind(is_alike).is_none_or(|node| trace.is_labelled(tree.nodes[node]));
        let is_cheap = trace.has_every_call() && steps <= CHEAP_RUN_STEPS.get();
        let earlier = {
            let mut fetches = trace.fetches.borrow_mut();
            let count = fetches.entry(site(asked)).or_default();
            // A bisection jumps about, and would use few of the labels of a large batch.
            if follows_a_label || is_cheap { std::mem::replace(count, *count + 1) } else { 0 }
        };
        let returns = match self.cache.expects_many_labels.get() {
            true => earlier.checked_sub(if is_cheap { CHEAP_FETCHES.get() } else { 0 }),
            false => (!trace.has_every_call()).then_some(0),
        };
        let Some(returns) = returns else { return Ahead::default() };
        let batch = (3 * MAX_PREFETCHED.get()).max((steps / STEPS_PER_LABEL) as usize);
        let alike = (asked..tree.nodes.len())
            .chain((0..asked).rev())
            .filter(|&node| is_alike(&node) && !trace.is_labelled(tree.nodes[node]))
            .take(batch.saturating_mul(4usize.saturating_pow(returns) - 1) / 3);
        let nodes = likely_next(tree, asked).into_iter().chain(alike).map(|node| tree.nodes[node]).collect();
        Ahead { nodes, is_scan: returns > 0 }
    }

    /// How to trace `part`. The trace of a long proof brings its likeliest labels with it.
    pub(super) fn trace_task(&self, part: &RunPart, grain: &Grain) -> RunTask {
        let is_long_proof = matches!(part.until, Until::Answer(_))
            && !part.needs_every_call
            && self.engine.steps() > CHEAP_RUN_STEPS.get()
            && self.may_use_stubs;
        match grain {
            _ if !is_long_proof || self.engine.features().has_constraints() => {
                RunTask::Trace { with_errors: part.until == Until::Error }
            }
            Grain::Hops { .. } => RunTask::TraceShowing(MAX_SHOWN_SAMPLES.get()),
            _ => RunTask::TraceShowing(0),
        }
    }

    /// Labels the first exits of the calls that were `shown` while `trace` was recorded.
    pub(super) fn keep_shown_labels(&self, trace: &Trace, shown: Vec<CallAtPort>) {
        let (calls, exits): (Vec<_>, Vec<_>) = shown.into_iter().partition(|shown| shown.port == Port::Call);
        let [mut calls, mut exits] = [calls, exits]
            .map(|ports| HashMap::<_, _>::from_iter(ports.into_iter().map(|port| (port.call, port))));
        for (index, exit) in (0..).zip(&trace.exits).filter(|(_, exit)| exit.ordinal == 0) {
            if let Some((made, proved)) = calls.remove(&exit.call).zip(exits.remove(&exit.call)) {
                let label = Label {
                    predicate: self.callee(trace, exit.call),
                    call: made.goal,
                    database_before: made.state,
                    claim: Claim::Proved(proved.goal),
                    database_after: Some(proved.state),
                };
                trace.set_label(Node::Proved(index), label);
            }
        }
    }
}
