//! An answer that comes more than once, and the answers in its proofs that do so too.

use super::behaviour::Behaviour;
use super::label::{Claim, Label};
use super::outline::RunShape;
use super::part::RunPart;
use super::trace::{Node, Trace};
use super::tree::Tree;
use super::{Recorded, Recorder, Until, diverged};
use crate::runtime::engine::Snapshot;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

/// The exits that stand directly in the bodies that end in `lasts`, by their call.
fn by_call(trace: &Trace, lasts: impl IntoIterator<Item = u32>) -> BTreeMap<u32, BTreeSet<u32>> {
    let mut calls: BTreeMap<u32, BTreeSet<u32>> = BTreeMap::new();
    for exit in lasts.into_iter().flat_map(|last| trace.body_exits(last)) {
        calls.entry(trace.exit(exit).call).or_default().insert(exit);
    }
    calls
}

/// Of these, the calls that have more than one.
fn several(trace: &Trace, lasts: impl IntoIterator<Item = u32>) -> impl Iterator<Item = BTreeSet<u32>> {
    by_call(trace, lasts).into_values().filter(|exits| exits.len() > 1)
}

impl Recorder<'_> {
    /// `answers` are the numbers, from 0, of answers of the query that are all the same.
    pub fn duplicate_tree(&mut self, answers: &[usize]) -> Recorded<Tree> {
        self.kept.repeats.replace(answers.to_vec());
        let part = RunPart::of_query(Until::Answer(answers.last().copied().unwrap_or(0)));
        self.tree(part, RunShape::Unknown, &self.outcome().clone())
    }

    /// The tree of the focus giving `answer` again and again.
    pub(super) fn repetition_in(
        &mut self,
        trace: &Rc<Trace>,
        answer: &Snapshot,
        with_query: bool,
    ) -> Recorded<Tree> {
        let lasts = match trace.part.focus.is_query() {
            true => {
                self.kept.repeats.borrow().iter().map(|&index| trace.answers.get(index).copied()).collect()
            }
            false => Some(self.exits_giving(trace, 0, answer)?),
        };
        let (trace, lasts) = (trace.clone(), lasts.ok_or_else(diverged)?);
        let bodies = |exits: &[u32]| Vec::from_iter(exits.iter().map(|&exit| trace.exit(exit).last_child));

        // One run fetches every answer that may have to be compared.
        let (mut wanted, mut pending) = (Vec::new(), vec![lasts.clone()]);
        while let Some(lasts) = pending.pop() {
            for exits in several(&trace, lasts).map(Vec::from_iter) {
                wanted.extend(exits.iter().map(|&exit| Node::Proved(exit)));
                pending.push(bodies(&exits));
            }
        }
        self.traced_labels(&trace, &wanted)?;

        let mut tree = Tree { trace: trace.clone(), nodes: Vec::new(), parents: Vec::new() };
        let mut pending =
            self.equal_exits(&trace, lasts)?.into_iter().rev().map(|exits| (exits, 0)).collect::<Vec<_>>();
        if with_query || pending.is_empty() {
            tree.push(Node::Query, 0);
        }
        while let Some((exits, parent)) = pending.pop() {
            let proved = self.traced_labels(&trace, &[Node::Proved(exits[0])])?.remove(0);
            let claim =
                Claim::Behaviour(Behaviour::Repeats { answer: proved.subject().clone(), times: exits.len() });
            let (node, label) = (Node::Repeated(exits[0]), Label { claim, after: None, ..(*proved).clone() });
            trace.labels.borrow_mut().insert(node, Rc::new(label));
            let above = tree.push(node, parent);
            pending.extend(
                self.equal_exits(&trace, bodies(&exits))?.into_iter().rev().map(|exits| (exits, above)),
            );
        }
        Ok(tree)
    }

    /// In the bodies that end in `lasts`, each set of exits by which one call gave one answer.
    fn equal_exits(&mut self, trace: &Trace, lasts: Vec<u32>) -> Recorded<Vec<Vec<u32>>> {
        let mut sets = Vec::new();
        for exits in several(trace, lasts) {
            let labels =
                self.traced_labels(trace, &Vec::from_iter(exits.iter().map(|&exit| Node::Proved(exit))))?;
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
        let labels =
            self.traced_labels(trace, &Vec::from_iter(exits.iter().map(|&exit| Node::Proved(exit))))?;
        let key = answer.key();
        Ok(exits
            .into_iter()
            .zip(labels)
            .filter(|(_, label)| label.subject().key() == key)
            .map(|(exit, _)| exit)
            .collect())
    }

    /// The exits that stand directly in the proofs of the repeated answer at `node`.
    pub fn exits_under_repeat(&mut self, trace: &Trace, node: Node) -> Recorded<Vec<u32>> {
        let mut lasts = trace.answers.clone();
        if let Node::Repeated(first) = node {
            let proved = self.traced_labels(trace, &[Node::Proved(first)])?.remove(0);
            let equal = self.exits_giving(trace, trace.exit(first).call, proved.subject())?;
            lasts = equal
                .into_iter()
                .filter(|&exit| exit >= first)
                .map(|exit| trace.exit(exit).last_child)
                .collect();
        }
        Ok(by_call(trace, lasts).into_values().flatten().collect())
    }
}
