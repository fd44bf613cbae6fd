//! Predicates that the person vouches for. They get no questions, like those of the library. What
//! they call of the rest of the program, such as a closure, is still judged.

use crate::graph::LineGraph;
use crate::program::{Form, Goal, Indicator, PredicateId, Program};
use crate::prune::{Pruning, Verdict};
use crate::record::{NO_INDEX, Node, Recorded, Recorder, Tree};
use crate::runtime::{Context, library_meta};
use std::collections::HashSet;

#[derive(Default)]
pub struct Trust(pub HashSet<PredicateId>);

impl Trust {
    pub fn covers(&self, predicate: PredicateId) -> bool {
        self.0.contains(&predicate)
    }

    fn covers_node(&self, recorder: &Recorder, tree: &Tree, node: usize) -> bool {
        recorder.predicate(tree, node).is_some_and(|predicate| self.covers(predicate))
    }

    /// The trusted predicates that are sure to call no other kind.
    fn fully_trusted(&self, program: &Program) -> HashSet<PredicateId> {
        let is_safe = |callee: PredicateId| self.covers(callee) && !takes_goals(program, callee);
        let stays_trusted = |&trusted: &PredicateId| program.reached_from([trusted]).into_iter().all(is_safe);
        self.0.iter().copied().filter(stays_trusted).collect()
    }

    /// Clears each trusted call that has no other suspect under it, and keeps the rest from being asked
    /// about. Returns whether that changed anything.
    pub fn apply(&self, recorder: &Recorder, tree: &Tree, graph: &LineGraph, pruning: &mut Pruning) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let (count, before) = (tree.nodes.len(), pruning.verdicts().len());
        let fully_trusted = self.fully_trusted(recorder.engine.program());
        let mut has_suspect = vec![false; count];
        for node in (1..count).rev() {
            let hides_others = tree.is_stub(node)
                && recorder.predicate(tree, node).is_some_and(|callee| !fully_trusted.contains(&callee));
            has_suspect[node] |= pruning.is_suspect(graph.vertex(node))
                && (hides_others || !self.covers_node(recorder, tree, node));
            has_suspect[tree.parents[node] as usize] |= has_suspect[node];
        }
        for node in (1..count).filter(|&node| self.covers_node(recorder, tree, node)) {
            let verdict = if has_suspect[node] { Verdict::Unknown } else { Verdict::Correct };
            if pruning.verdict(graph.edge(node)) != Some(verdict) {
                pruning.judge(graph.edge(node), verdict);
            }
        }
        pruning.verdicts().len() > before
    }

    /// The dependencies of a culprit's trusted calls that no tree has shown, such as the failure of a
    /// closure. Without this, the culprit would be blamed for them.
    pub fn dependencies(
        &self,
        recorder: &mut Recorder,
        tree: &Tree,
        culprit: usize,
    ) -> Recorded<Option<Tree>> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let trace = &tree.trace;
        let root = tree.nodes[culprit];
        let time = if let Node::Proved(exit) = root { trace.exit(exit).time } else { u32::MAX };
        let is_trusted = |call: u32| recorder.callee(trace, call).is_some_and(|callee| self.covers(callee));
        let made = trace.children(tree.call(culprit).unwrap_or(NO_INDEX));
        // Each call, with whether a trusted clause on the way to it negates, commits or collects.
        let mut pending: Vec<(u32, bool)> =
            made.iter().rev().filter(|&&call| is_trusted(call)).map(|&call| (call, false)).collect();
        let (mut answered, mut searched) = (HashSet::new(), Vec::new());
        while let Some((call, is_hidden)) = pending.pop() {
            if is_trusted(call) {
                let made = trace.children(call).iter().rev().filter(|&&made| trace.call(made).start < time);
                let hides = |made: u32| is_hidden || recorder.context(trace, made) != Context::Plain;
                pending.extend(made.map(|&made| (made, hides(made))));
                continue;
            }
            if is_hidden || matches!(root, Node::Unfinished(_)) {
                answered.insert(call);
            }
            searched.extend(is_hidden.then_some(Node::Searched { call, ordered: false }));
        }
        let exits = (0..trace.exits.len() as u32)
            .filter(|&exit| trace.exit(exit).time < time && answered.contains(&trace.exit(exit).call));
        let dependencies = exits.map(Node::Proved).chain(searched).collect();
        Ok(Some(Tree::grow(trace, recorder.engine, root, dependencies)).filter(|tree| tree.nodes.len() > 1))
    }
}

/// Whether it may call a goal that its own text does not spell out.
fn takes_goals(program: &Program, predicate: PredicateId) -> bool {
    let is_meta_call = |goal: &Goal| {
        let meta = Indicator::of(&goal.term).and_then(|name| library_meta(&name, program.dialect));
        matches!(goal.form, Form::Closure(..)) || meta.is_some()
    };
    let mut goals = program.clauses_of(predicate).flat_map(|clause| clause.goal.all());
    program.predicates[predicate].dynamic || goals.any(is_meta_call)
}
