//! Labels on demand. Each is fetched once, by a run that watches for its call.

use super::ahead::Ahead;
use super::{Claim, Label, Node, Recorded, Recorder, Trace, Tree, diverged};
use crate::runtime::Cap;
use crate::runtime::engine::plan::{CallAtPort, Grain, Message, Port, RunReply, RunTask};
use crate::runtime::engine::{Database, Ending, Snapshot};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

/// If this many exits of a call come before the first that is needed, the worker skips them.
const MIN_SKIPPED_EXITS: Cap<u32> = Cap::with_test_value(100, 1);

impl Recorder<'_> {
    pub fn label(&mut self, tree: &Tree, node: usize) -> Recorded<Rc<Label>> {
        self.labels(tree, &[node])?.pop().ok_or_else(diverged)
    }

    /// Many labels cost little more than one, except those of calls that were cut.
    pub fn labels(&mut self, tree: &Tree, nodes: &[usize]) -> Recorded<Vec<Rc<Label>>> {
        let is_missing = |&&node: &&usize| !tree.trace.is_labelled(tree.nodes[node]);
        let ahead = nodes.iter().find(is_missing).map(|&node| self.ahead_of(tree, node)).unwrap_or_default();
        let nodes = Vec::from_iter(nodes.iter().map(|&node| tree.nodes[node]));
        self.with_second_try(|recorder| {
            recorder.list_exits(&tree.trace, &nodes);
            recorder.watch_calls(&tree.trace, &nodes, &ahead)?;
            let searched = if ahead.is_scan { &ahead.nodes[..] } else { &[] };
            recorder.labels_with_ahead(&tree.trace, &nodes, searched)
        })
    }

    pub fn traced_labels(&mut self, trace: &Trace, nodes: &[Node]) -> Recorded<Vec<Rc<Label>>> {
        self.labels_with_ahead(trace, nodes, &[])
    }

    fn labels_with_ahead(
        &mut self,
        trace: &Trace,
        nodes: &[Node],
        ahead: &[Node],
    ) -> Recorded<Vec<Rc<Label>>> {
        let missing = Vec::from_iter(nodes.iter().copied().filter(|&node| !trace.is_labelled(node)));
        self.watch_calls(trace, &missing, &Ahead::default())?;
        self.watch_ends(trace, &missing, ahead)?;
        self.watch_printing(trace, &missing)?;
        for &node in &missing {
            match node {
                _ if trace.is_labelled(node) => {}
                Node::Query => trace.set_label(node, self.outcome().clone()),
                Node::Searched { call, ordered } => {
                    let (label, can_wait) =
                        (self.label_with_answers(trace, call, ordered)?, trace.processes.is_some());
                    trace.set_label(node, if can_wait { self.without_waiting_goals(label) } else { label });
                }
                Node::Process(call) => trace.set_label(node, self.history(trace, call)?),
                _ => {}
            }
        }
        nodes.iter().map(|node| trace.labels.borrow().get(node).cloned().ok_or_else(diverged)).collect()
    }

    pub(super) fn exit_labels(&mut self, trace: &Trace, exits: &[u32]) -> Recorded<Vec<Rc<Label>>> {
        self.traced_labels(trace, &Vec::from_iter(exits.iter().copied().map(Node::Proved)))
    }

    /// Fetches the labels of exits and unfinished calls, and of small nodes `ahead` that the run passes.
    fn watch_calls(&mut self, trace: &Trace, nodes: &[Node], ahead: &Ahead) -> Recorded<()> {
        // Leave shared constraints out of answers only: they may decide whether a call ends or raises.
        let is_proved = |node: &Node| matches!(node, Node::Proved(_));
        let (proved, others): (Vec<Node>, Vec<Node>) = nodes.iter().copied().partition(is_proved);
        if !self.engine.features().has_constraints() {
            return self.watch(trace, nodes, ahead, false);
        }
        let ahead = Ahead { nodes: ahead.nodes.iter().copied().filter(is_proved).collect(), ..*ahead };
        self.watch(trace, &proved, &ahead, true)?;
        self.watch(trace, &others, &Ahead::default(), false)
    }

    /// If `isolated`, a goal comes with no constraint that it only shares with other calls.
    fn watch(&mut self, trace: &Trace, nodes: &[Node], ahead: &Ahead, isolated: bool) -> Recorded<()> {
        // For each call, its nodes by exit ordinal (None for the call itself), and whether each is needed.
        let mut wanted: BTreeMap<u32, HashMap<Option<u32>, (Node, bool)>> = BTreeMap::new();
        let all = ahead.nodes.iter().map(|&node| (node, false)).chain(nodes.iter().map(|&node| (node, true)));
        for (node, is_needed) in all.filter(|&(node, _)| !trace.is_labelled(node)) {
            let (call, ordinal) = match node {
                Node::Proved(exit) => (trace.exit(exit).call, Some(trace.exit(exit).ordinal)),
                Node::Unfinished(call) => (call, None),
                _ => continue,
            };
            wanted.entry(call).or_default().insert(ordinal, (node, is_needed));
        }
        let is_optional = |call: &u32| wanted[call].values().all(|(_, is_needed)| !is_needed);
        if wanted.keys().all(is_optional) {
            return Ok(());
        }

        let all = wanted.values().flat_map(HashMap::values);
        let mut remaining = HashSet::<Node>::from_iter(
            all.filter(|(_, is_needed)| *is_needed || ahead.is_scan).map(|(node, _)| *node),
        );
        // Fetch all the sampled calls of a recursion. They exit close together, so that costs little.
        let runs_to_end = matches!(trace.grain, Grain::Hops { .. });
        let predicates = BTreeMap::from_iter(wanted.keys().map(|&call| (call, self.callee(trace, call))));
        let mut watched: HashMap<u32, (Snapshot, Database, u32)> = HashMap::new();
        let optional = wanted.keys().copied().filter(is_optional).collect();
        let plan = trace.plan(RunTask::Watch { calls: wanted.keys().copied().collect(), optional, isolated });
        // Set no step limit: showing a goal takes extra steps, and the run stops after the last needed label.
        self.engine.replay(plan, u64::MAX, |message, _| {
            if let Message::TooLarge(call) = message {
                let optional = wanted[&call].values().filter(|(_, is_needed)| !is_needed);
                optional.for_each(|(node, _)| _ = remaining.remove(node));
            } else if let Message::Exiting(call) = message {
                let exits = &mut watched.get_mut(&call)?.2;
                *exits += 1;
                match wanted[&call].get(&Some(*exits - 1)) {
                    Some((_, true)) => return Some(RunReply::Show),
                    Some((_, false)) => return Some(RunReply::ShowIfSmall),
                    None => {}
                }
            }
            if let Message::AtPort(CallAtPort { port, call, goal, state }) = message {
                let (called_goal, database_before, exits) =
                    watched.entry(call).or_insert_with(|| (goal.clone(), state.clone(), 0));
                let (ordinal, claim, database_after) = match &trace.ending {
                    _ if port == Port::Exit => (Some(*exits - 1), Claim::Proved(goal), Some(state)),
                    Ending::Raised(ball) => (None, Claim::Raises(ball.clone()), None),
                    _ => (None, Claim::Endless, None),
                };
                if let Some(&(node, _)) = wanted.get(&call)?.get(&ordinal) {
                    let (predicate, database_before) = (predicates[&call], database_before.clone());
                    let call = called_goal.clone();
                    trace.set_label(node, Label { predicate, call, database_before, claim, database_after });
                    remaining.remove(&node);
                }
                let first = wanted[&call].keys().flatten().min().copied().unwrap_or(0);
                if port == Port::Call
                    && first >= MIN_SKIPPED_EXITS.get()
                    && (!remaining.is_empty() || runs_to_end)
                {
                    *exits = first;
                    return Some(RunReply::SkipExits(first));
                }
            }
            (!remaining.is_empty() || runs_to_end).then_some(RunReply::Next)
        })?;
        Ok(())
    }
}
