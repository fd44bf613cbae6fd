//! An answer that comes more than once, and the answers in its proofs that do so too.

use super::label::{Claim, Label};
use super::manner::Manner;
use super::trace::{Node, Trace};
use super::tree::Tree;
use super::{Recorded, Recorder, Until, diverged};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

/// The exits that stand directly in the bodies that end in `lasts`, by their call.
fn by_call(trace: &Trace, lasts: impl IntoIterator<Item = u32>) -> BTreeMap<u32, BTreeSet<u32>> {
    let mut calls: BTreeMap<u32, BTreeSet<u32>> = BTreeMap::new();
    for exit in lasts.into_iter().flat_map(|last| trace.contour(last)) {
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
    pub fn repetition(&mut self, answers: &[usize]) -> Recorded<Tree> {
        let trace = self.trace(Until::Answer(answers.last().copied().unwrap_or(0)))?;
        let lasts: Option<Vec<u32>> =
            answers.iter().map(|&index| trace.answers.get(index).copied()).collect();
        let lasts = lasts.ok_or_else(diverged)?;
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
            self.equal_exits(&trace, lasts)?.into_iter().rev().map(|own| (own, 0)).collect::<Vec<_>>();
        if self.has_query_root() || pending.is_empty() {
            tree.push(Node::Query, 0);
        }
        while let Some((exits, parent)) = pending.pop() {
            let proved = self.traced_labels(&trace, &[Node::Proved(exits[0])])?.remove(0);
            let claim =
                Claim::Manner(Manner::Repeats { answer: proved.subject().clone(), times: exits.len() });
            let (node, label) = (Node::Repeated(exits[0]), Label { claim, after: None, ..(*proved).clone() });
            trace.labels.borrow_mut().insert(node, Rc::new(label));
            let own = tree.push(node, parent);
            pending.extend(
                self.equal_exits(&trace, bodies(&exits))?.into_iter().rev().map(|exits| (exits, own)),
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

    /// The exits that stand directly in the proofs of the repeated answer at `node`.
    pub fn behind_repeats(&mut self, trace: &Trace, node: Node) -> Recorded<Vec<u32>> {
        let mut lasts = trace.answers.clone();
        if let Node::Repeated(first) = node {
            let all = (first..trace.exits.len() as u32)
                .filter(|&exit| trace.exit(exit).call == trace.exit(first).call);
            let exits = Vec::from_iter(all);
            let labels =
                self.traced_labels(trace, &Vec::from_iter(exits.iter().map(|&exit| Node::Proved(exit))))?;
            let key = labels[0].subject().key();
            let equal = exits.into_iter().zip(&labels).filter(|(_, label)| label.subject().key() == key);
            lasts = equal.map(|(exit, _)| trace.exit(exit).last_child).collect();
        }
        Ok(by_call(trace, lasts).into_values().flatten().collect())
    }
}
