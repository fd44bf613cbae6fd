//! The trees that are pruned: proofs, searches and chains of unfinished calls, in preorder.

use super::processes::ProcessCall;
use super::{NO_INDEX, Node, Trace};
use crate::graph::LineGraph;
use crate::program::ClauseId;
use crate::runtime::Used;
use crate::runtime::engine::Engine;
use std::rc::Rc;

pub struct Tree {
    pub trace: Rc<Trace>,
    pub nodes: Vec<Node>,
    /// Node 0 is its own parent.
    pub parents: Vec<u32>,
}

impl Tree {
    pub(super) fn empty(trace: &Rc<Trace>) -> Tree {
        Tree { trace: trace.clone(), nodes: Vec::new(), parents: Vec::new() }
    }

    /// `root`, `below` and their descendants, without asserted facts and the workings of tables.
    pub fn grow(trace: &Rc<Trace>, engine: &Engine, root: Node, below: Vec<Node>) -> Tree {
        let mut tree = Tree { trace: trace.clone(), nodes: vec![root], parents: vec![0] };
        let fills_table = |call: u32| engine.site(trace.call(call).site).fills_table;
        let is_tabled = |call: u32| trace.children(call).first().is_some_and(|&child| fills_table(child));
        let in_table = matches!(root, Node::Searched { call, .. } | Node::Printed(call) if is_tabled(call));
        let mut pending = Vec::from_iter(below.into_iter().rev().map(|node| (node, 0, in_table)));
        while let Some((node, parent, mut in_table)) = pending.pop() {
            let is_hidden = match node {
                Node::Proved(exit) => trace.exit(exit).used == Used::Asserted,
                Node::Searched { call, .. } | Node::Printed(call) => {
                    // While a table is being filled, the tables that it calls have only some of their answers.
                    let unfinished =
                        in_table && engine.site(trace.call(call).site).is_tabled(engine.program());
                    in_table |= fills_table(call);
                    unfinished || fills_table(call)
                }
                _ => false,
            };
            let above = if is_hidden { parent } else { tree.push(node, parent) };
            let calls = |call: u32| trace.children(call).iter().rev().copied();
            let entry = |child: Node| (child, above, in_table);
            match node {
                Node::Proved(exit) => {
                    let exits = trace.body_exits(trace.exit(exit).last_child);
                    pending.extend(exits.map(|child| (Node::Proved(child), above, false)));
                }
                Node::Searched { call, ordered } => {
                    pending.extend(calls(call).map(|call| Node::Searched { call, ordered }).map(entry));
                }
                Node::Printed(call) => pending.extend(calls(call).map(Node::Printed).map(entry)),
                _ => {}
            }
        }
        tree
    }

    /// The proof that ends in the exit `last`, under `root`.
    pub fn proof(trace: &Rc<Trace>, engine: &Engine, root: Node, last: u32) -> Tree {
        let mut below: Vec<Node> = trace.body_exits(last).map(Node::Proved).collect();
        below.reverse();
        Tree::grow(trace, engine, root, below)
    }

    /// Every call made under `call`, which is `NO_INDEX` for the query.
    pub fn search(trace: &Rc<Trace>, engine: &Engine, call: u32, ordered: bool) -> Tree {
        let root = if call == NO_INDEX { Node::Query } else { Node::Searched { call, ordered } };
        let below = trace.children(call).iter().map(|&call| Node::Searched { call, ordered }).collect();
        Tree::grow(trace, engine, root, below)
    }

    /// Calls that each made the next, with the query above them if `with_query`.
    pub fn chain(trace: &Rc<Trace>, engine: &Engine, calls: &[u32], with_query: bool) -> Tree {
        let shown = calls.iter().filter(|&&call| !engine.site(trace.call(call).site).fills_table);
        let query = (with_query || calls.is_empty()).then_some(Node::Query);
        let nodes: Vec<Node> = query.into_iter().chain(shown.map(|&call| Node::Unfinished(call))).collect();
        let parents = (0..nodes.len() as u32).map(|node| node.saturating_sub(1)).collect();
        Tree { trace: trace.clone(), nodes, parents }
    }

    /// The calls that backtracking has not undone, with the query above them if `with_query`.
    pub(super) fn of_processes(trace: &Rc<Trace>, with_query: bool) -> Option<Tree> {
        let processes = trace.processes.as_ref()?;
        let mut calls_by_owner = vec![Vec::new(); processes.calls.len() + 1];
        let is_asserted =
            |call: &ProcessCall| call.exit.is_some_and(|exit| trace.exit(exit).used == Used::Asserted);
        for (number, call) in (0..).zip(&processes.calls).filter(|(_, call)| call.is_live) {
            calls_by_owner[call.owner.wrapping_add(1) as usize].push(number);
        }
        let mut tree = Tree::empty(trace);
        with_query.then(|| tree.push(Node::Query, 0));
        let mut pending = Vec::from_iter(calls_by_owner[0].iter().rev().map(|&call| (call, 0)));
        while let Some((call, parent)) = pending.pop() {
            let is_hidden = !tree.nodes.is_empty() && is_asserted(&processes.calls[call as usize]);
            let above = if is_hidden { parent } else { tree.push(Node::Process(call), parent) };
            pending.extend(calls_by_owner[call as usize + 1].iter().rev().map(|&call| (call, above)));
        }
        Some(tree)
    }

    /// A copy without the nodes that are not kept, and without their descendants.
    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Tree {
        let mut tree = Tree { trace: self.trace.clone(), nodes: vec![self.nodes[0]], parents: vec![0] };
        let mut places = vec![Some(0)];
        for node in 1..self.nodes.len() {
            let parent = places[self.parents[node] as usize].filter(|_| is_kept(node));
            places.push(parent.map(|parent| tree.push(self.nodes[node], parent)));
        }
        tree
    }

    pub(super) fn push(&mut self, node: Node, parent: u32) -> u32 {
        self.nodes.push(node);
        self.parents.push(parent);
        self.nodes.len() as u32 - 1
    }

    /// Whether there may be calls under a node that the tree does not have.
    pub fn is_stub(&self, node: usize) -> bool {
        self.call(node).map_or(self.trace.has_overflowed, |call| self.trace.call(call).is_stub)
    }

    /// Whether the recording ended before a node's call did, so that its weight is not known.
    pub fn is_unfinished(&self, node: usize) -> bool {
        self.trace.has_overflowed && self.is_stub(node)
    }

    /// About how many calls a node stands for, without its children.
    pub fn weight(&self, node: usize) -> u32 {
        self.call(node).map_or(1, |call| self.trace.call(call).weight)
    }

    /// How many nodes it has. For a tree with stubs, this is an estimate of how many it would have without.
    pub fn size(&self) -> u64 {
        (0..self.nodes.len()).map(|node| u64::from(self.weight(node))).sum()
    }

    pub fn has_stubs(&self) -> bool {
        (0..self.nodes.len()).any(|node| self.is_stub(node))
    }

    /// The execution graph: a vertex for each use of a clause, and an edge for what it proved.
    pub fn line_graph(&self) -> LineGraph {
        LineGraph::new(&self.parents).expect("a tree is built in preorder, and has a root")
    }

    /// For each node, the first node after its subtree.
    pub fn subtree_ends(&self) -> Vec<u32> {
        let mut ends: Vec<u32> = (1..=self.nodes.len() as u32).collect();
        for node in (1..ends.len()).rev() {
            let parent = self.parents[node] as usize;
            ends[parent] = ends[parent].max(ends[node]);
        }
        ends
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let below =
            (node + 1..self.nodes.len()).take_while(move |&other| self.parents[other] as usize >= node);
        below.filter(move |&other| self.parents[other] as usize == node)
    }

    pub fn call(&self, node: usize) -> Option<u32> {
        match self.nodes[node] {
            Node::Proved(exit) | Node::RepeatedAnswer(exit) | Node::ChoicePoint(exit) => {
                Some(self.trace.exit(exit).call)
            }
            Node::Searched { call, .. }
            | Node::Unfinished(call)
            | Node::Printed(call)
            | Node::Process(call) => Some(call),
            Node::Query => None,
        }
    }

    /// The clause that a node used, where one clause is all that it used and its children are that clause's calls.
    pub fn clause(&self, node: usize) -> Option<ClauseId> {
        match self.nodes[node] {
            Node::Proved(exit) | Node::ChoicePoint(exit) if !self.is_stub(node) => {
                self.trace.exit(exit).used.clause()
            }
            Node::Process(call) => {
                let process = self.trace.processes.as_ref()?.calls[call as usize];
                self.trace.exit(process.exit.filter(|_| !process.has_failed)?).used.clause()
            }
            _ => None,
        }
    }
}
