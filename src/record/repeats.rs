//! An answer that comes more than once, and the answers in its proofs that do so too.

use super::{Behaviour, Node, Recorded, Recorder, RunPart, Trace, Tree, Until, diverged};
use crate::runtime::engine::Snapshot;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

/// The exits that stand directly in the bodies that end in `body_ends`, by their call.
fn exits_by_call(trace: &Trace, body_ends: impl IntoIterator<Item = u32>) -> BTreeMap<u32, BTreeSet<u32>> {
    let mut calls: BTreeMap<u32, BTreeSet<u32>> = BTreeMap::new();
    for exit in body_ends.into_iter().flat_map(|last| trace.body_exits(last)) {
        calls.entry(trace.exit(exit).call).or_default().insert(exit);
    }
    calls
}

fn multiple_exits(trace: &Trace, body_ends: impl IntoIterator<Item = u32>) -> impl Iterator<Item = Vec<u32>> {
    exits_by_call(trace, body_ends).into_values().filter(|exits| exits.len() > 1).map(Vec::from_iter)
}

impl Recorder<'_> {
    /// `answers` are the numbers, from 0, of answers of the query that are all the same.
    pub fn duplicate_tree(&mut self, answers: &[usize]) -> Recorded<Tree> {
        self.cache.repeats.replace(answers.to_vec());
        self.query_tree(RunPart::of_query(Until::Answer(answers.last().copied().unwrap_or(0))))
    }

    /// The tree of the focus giving `answer` again and again.
    pub(super) fn duplicate_tree_in(&mut self, trace: &Rc<Trace>, answer: &Snapshot) -> Recorded<Tree> {
        let body_ends = if trace.part.focus.is_query() {
            let last_exit = |&index: &usize| trace.answers.get(index).copied().ok_or_else(diverged);
            self.cache.repeats.borrow().iter().map(last_exit).collect::<Recorded<_>>()?
        } else {
            self.exits_giving(trace, 0, answer)?
        };
        let bodies = |exits: &[u32]| Vec::from_iter(exits.iter().map(|&exit| trace.exit(exit).last_child));

        // One run fetches every answer that may have to be compared.
        let (mut wanted, mut pending) = (Vec::new(), vec![body_ends.clone()]);
        while let Some(body_ends) = pending.pop() {
            for exits in multiple_exits(trace, body_ends) {
                pending.push(bodies(&exits));
                wanted.extend(exits);
            }
        }
        self.exit_labels(trace, &wanted)?;

        let (mut tree, top) = (Tree::empty(trace), self.equal_exits(trace, body_ends)?);
        let mut pending = Vec::from_iter(top.into_iter().rev().map(|exits| (exits, 0)));
        if trace.part.focus.is_query() && self.has_query_root() || pending.is_empty() {
            tree.push(Node::Query, 0);
        }
        while let Some((exits, parent)) = pending.pop() {
            let (node, proved) =
                (Node::RepeatedAnswer(exits[0]), self.exit_labels(trace, &exits[..1])?.remove(0));
            let behaviour = Behaviour::Repeats { answer: proved.subject().clone(), times: exits.len() };
            trace.set_label(node, proved.with_behaviour(behaviour));
            let (above, below) = (tree.push(node, parent), self.equal_exits(trace, bodies(&exits))?);
            pending.extend(below.into_iter().rev().map(|exits| (exits, above)));
        }
        Ok(tree)
    }

    /// In the bodies that end in `body_ends`, each set of exits by which one call gave one answer.
    fn equal_exits(&mut self, trace: &Trace, body_ends: Vec<u32>) -> Recorded<Vec<Vec<u32>>> {
        let mut sets = Vec::new();
        for exits in multiple_exits(trace, body_ends) {
            let labels = self.exit_labels(trace, &exits)?;
            let mut equal: HashMap<String, Vec<u32>> = HashMap::new();
            for (exit, label) in exits.into_iter().zip(labels) {
                equal.entry(label.subject().key()).or_default().push(exit);
            }
            sets.extend(equal.into_values().filter(|exits| exits.len() > 1));
        }
        sets.sort_unstable();
        Ok(sets)
    }

    fn exits_giving(&mut self, trace: &Trace, call: u32, answer: &Snapshot) -> Recorded<Vec<u32>> {
        let exits =
            Vec::from_iter((0..trace.exits.len() as u32).filter(|&exit| trace.exit(exit).call == call));
        let (labels, key) = (self.exit_labels(trace, &exits)?, answer.key());
        let giving = exits.into_iter().zip(labels).filter(|(_, label)| label.subject().key() == key);
        Ok(giving.map(|(exit, _)| exit).collect())
    }

    /// The exits that stand directly in the proofs of the repeated answer at `node`.
    pub fn exits_under_repeat(&mut self, trace: &Trace, node: Node) -> Recorded<Vec<u32>> {
        let mut body_ends = trace.answers.clone();
        if let Node::RepeatedAnswer(first) = node {
            let proved = self.exit_labels(trace, &[first])?.remove(0);
            let equal = self.exits_giving(trace, trace.exit(first).call, proved.subject())?;
            let later = equal.into_iter().filter(|&exit| exit >= first);
            body_ends = later.map(|exit| trace.exit(exit).last_child).collect();
        }
        Ok(exits_by_call(trace, body_ends).into_values().flatten().collect())
    }
}
