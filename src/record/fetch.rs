//! Labels on demand. Each is fetched once, by a run that watches for its call.

use super::{Claim, Label, Node, Recorded, Recorder, Trace, Tree, diverged};
use crate::program::PredicateId;
use crate::runtime::Cap;
use crate::runtime::engine::plan::{Grain, Message, Passing, Port, Reply, Task};
use crate::runtime::engine::{Database, Ending, Snapshot};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// In a large run, so many more labels are fetched on the way to one that is wanted.
const ON_THE_WAY: Cap<usize> = Cap::new(100, 2);
/// If so many exits of a call come before the first that is wanted, the worker passes them in silence.
const MANY_EXITS: Cap<u32> = Cap::new(100, 1);

/// The nodes that later questions are likely to be about: the first children of `asked`, and the
/// heaviest of all.
fn likely_next(tree: &Tree, asked: usize) -> Vec<Node> {
    let mut weights = Vec::from_iter((0..tree.nodes.len()).map(|node| u64::from(tree.weight(node))));
    for node in (1..weights.len()).rev() {
        weights[tree.parents[node] as usize] += weights[node];
    }
    let mut heaviest = Vec::from_iter(1..weights.len());
    heaviest.sort_by_key(|&node| std::cmp::Reverse(weights[node]));
    let likely = tree.children(asked).take(12).chain(heaviest).take(ON_THE_WAY.get());
    likely.map(|node| tree.nodes[node]).collect()
}

impl Recorder<'_> {
    pub fn label(&mut self, tree: &Tree, node: usize) -> Recorded<Rc<Label>> {
        self.labels(tree, &[node])?.pop().ok_or_else(diverged)
    }

    /// Many labels cost little more than one, except those of calls that were cut.
    pub fn labels(&mut self, tree: &Tree, nodes: &[usize]) -> Recorded<Vec<Rc<Label>>> {
        let is_lacking = |&&node: &&usize| !tree.trace.labels.borrow().contains_key(&tree.nodes[node]);
        let costly = nodes.iter().find(is_lacking).filter(|_| !tree.trace.is_whole());
        let optional = costly.map(|&node| likely_next(tree, node)).unwrap_or_default();
        let nodes = Vec::from_iter(nodes.iter().map(|&node| tree.nodes[node]));
        let fetch = |recorder: &mut Self| {
            recorder.watch_passing(&tree.trace, &nodes, &optional)?;
            recorder.traced_labels(&tree.trace, &nodes)
        };
        match fetch(self) {
            // The worker may have been killed from outside while the person was thinking.
            Err(Ending::Crashed(_)) => fetch(self),
            result => result,
        }
    }

    pub fn traced_labels(&mut self, trace: &Trace, nodes: &[Node]) -> Recorded<Vec<Rc<Label>>> {
        let missing: Vec<Node> =
            nodes.iter().copied().filter(|node| !trace.labels.borrow().contains_key(node)).collect();
        self.watch_passing(trace, &missing, &[])?;
        self.watch_ends(trace, &missing)?;
        self.watch_printing(trace, &missing)?;
        for &node in &missing {
            let label = match node {
                _ if trace.labels.borrow().contains_key(&node) => continue,
                Node::Query => self.outcome().clone(),
                Node::Searched { call, ordered } => {
                    let label = self.searched(trace, call, ordered)?;
                    Rc::new(if trace.processes.is_some() { self.alone(label) } else { label })
                }
                Node::Process(call) => Rc::new(self.history(trace, call)?),
                _ => continue,
            };
            trace.labels.borrow_mut().insert(node, label);
        }
        nodes.iter().map(|node| trace.labels.borrow().get(node).cloned().ok_or_else(diverged)).collect()
    }

    /// The labels that one undisturbed run can show. Of the `optional` nodes it fetches those that
    /// are small, and that the run passes anyway.
    fn watch_passing(&mut self, trace: &Trace, nodes: &[Node], optional: &[Node]) -> Recorded<()> {
        // An answer holds whatever else is constrained. Whether a call ends, or raises, may not.
        let is_proved = |node: &Node| matches!(node, Node::Proved(_));
        let (proved, others): (Vec<Node>, Vec<Node>) = nodes.iter().copied().partition(is_proved);
        if !self.engine.features().has_constraints() {
            return self.watch_calls(trace, nodes, optional, false);
        }
        self.watch_calls(trace, &proved, &Vec::from_iter(optional.iter().copied().filter(is_proved)), true)?;
        self.watch_calls(trace, &others, &[], false)
    }

    /// If `isolated`, a goal comes with no constraint that it only shares with other calls.
    fn watch_calls(
        &mut self,
        trace: &Trace,
        nodes: &[Node],
        optional: &[Node],
        isolated: bool,
    ) -> Recorded<()> {
        // For each call, its nodes by the ordinal of their exit, or by none for the call itself.
        // Each comes with whether it is needed.
        let mut wanted: BTreeMap<u32, HashMap<Option<u32>, (Node, bool)>> = BTreeMap::new();
        let all = optional.iter().map(|&node| (node, false)).chain(nodes.iter().map(|&node| (node, true)));
        for (node, is_needed) in all.filter(|(node, _)| !trace.labels.borrow().contains_key(node)) {
            let (call, ordinal) = match node {
                Node::Proved(exit) => (trace.exit(exit).call, Some(trace.exit(exit).ordinal)),
                Node::Unfinished(call) => (call, None),
                _ => continue,
            };
            wanted.entry(call).or_default().insert(ordinal, (node, is_needed));
        }
        let needs = |call: &u32| wanted[call].values().filter(|(_, is_needed)| *is_needed).count();
        let mut left: usize = wanted.keys().map(needs).sum();
        if left == 0 {
            return Ok(());
        }
        // The samples of a recursion end close together.
        let goes_on = matches!(trace.grain, Grain::Hops { .. });
        let predicates: HashMap<u32, Option<PredicateId>> =
            wanted.keys().map(|&call| (call, self.callee(trace, call))).collect();
        let mut made: HashMap<u32, (Snapshot, Database, u32)> = HashMap::new();
        let optional = wanted.keys().copied().filter(|call| needs(call) == 0).collect();
        let plan = trace.plan(Task::Watch { calls: wanted.keys().copied().collect(), optional, isolated });
        // Showing a goal takes steps of its own, and this run stops at the last one wanted.
        self.engine.replay(plan, u64::MAX, |message, _| {
            if let Message::Exiting(call) = message {
                let exits = &mut made.get_mut(&call)?.2;
                *exits += 1;
                return Some(match wanted[&call].get(&Some(*exits - 1)) {
                    Some((_, true)) => Reply::Show,
                    Some((_, false)) => Reply::ShowIfSmall,
                    None => Reply::Next,
                });
            }
            if let Message::Passing(Passing { port, call, goal, state }) = message {
                let (made_as, before, exits) =
                    made.entry(call).or_insert_with(|| (goal.clone(), state.clone(), 0));
                let (ordinal, claim, after) = match &trace.ending {
                    _ if port == Port::Exit => (Some(*exits - 1), Claim::Proved(goal), Some(state)),
                    Ending::Raised(ball) => (None, Claim::Raises(ball.clone()), None),
                    _ => (None, Claim::Endless, None),
                };
                if let Some(&(node, is_needed)) = wanted.get(&call)?.get(&ordinal) {
                    let (predicate, before) = (predicates[&call], before.clone());
                    let label = Label { predicate, call: made_as.clone(), before, claim, after };
                    trace.labels.borrow_mut().insert(node, Rc::new(label));
                    left -= usize::from(is_needed);
                }
                let first = wanted[&call].keys().flatten().min().copied().unwrap_or(0);
                if port == Port::Call && first >= MANY_EXITS.get() && (left > 0 || goes_on) {
                    *exits = first;
                    return Some(Reply::SkipExits(first));
                }
            }
            (left > 0 || goes_on).then_some(Reply::Next)
        })?;
        Ok(())
    }
}
