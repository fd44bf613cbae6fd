//! One phase: the pruning of one tree's line graph, a question at a time. It chooses, and never asks.

use super::hints::{PreparedHints, TreeHints};
use super::origin::{self, Direction};
use super::question::SubtermPath;
use super::report::{Phase, Suspect};
use super::suspect_tree::SuspectTree;
use super::table::MAX_ROWS;
use super::trust::Trust;
use crate::graph::LineGraph;
use crate::oracle::{Answer, TestSuspicion};
use crate::program::Clause;
use crate::prune::strategy::{self, Auto};
use crate::prune::{Anomaly, Culprit, Pruning, Strategy, Verdict};
use crate::record::{NO_INDEX, Node, Recorded, Recorder, Tree};
use crate::runtime::Cap;
use crate::wording::Notation;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// This many dependencies of a culprit that call the same predicate are judged together.
const MIN_GROUP_SIZE: Cap<usize> = Cap::with_test_value(12, 2);

/// From this many goals on, a clause counts as a puzzle, and its calls to each helper are judged together.
const MIN_PUZZLE_GOALS: usize = 8;
/// Of more calls than this before a chosen one, those that change the database are not asked about first.
const MAX_EARLIER_CALLS: usize = 2;

self_cell::self_cell!(
    struct Graph {
        owner: LineGraph,
        #[covariant]
        dependent: Pruning,
    }
);

/// How a phase stood before an answer: enough to open it there again.
#[derive(Clone, Default)]
pub struct PhaseState {
    pub verdicts: usize,
    /// The node to ask about next, whatever the strategy would choose.
    pub requested: Option<usize>,
    /// Sets of nodes that a mark has led to. Questions go to the first that has a suspect left.
    marked: Rc<Vec<Vec<usize>>>,
    /// Calls that were found wrong together, and are now being halved.
    wrong_group: Rc<Vec<usize>>,
    /// No large group is left among the calls of this node.
    without_groups: Option<usize>,
    /// The calls of this node are to be asked about one by one.
    ungrouped: Option<usize>,
    /// A table of these nodes with all their answers was found wrong, so they get plainer questions.
    rejected_table: Rc<Vec<usize>>,
    /// The calls that a table with all their answers has found right.
    whole_calls: Rc<Vec<u32>>,
}

pub struct Pruner {
    pub suspect_tree: SuspectTree,
    graph: Graph,
    strategy: Box<dyn Strategy>,
    prepared: PreparedHints,
    groups_calls: bool,
    is_auto: bool,
    position: PhaseState,
}

/// A phase as it stands, for the person to browse.
pub struct PhaseView<'a> {
    pub recorder: Recorder<'a>,
    pub tree: &'a Tree,
    /// The one that is asked about.
    pub node: usize,
    /// The node that was last found wrong. Every suspect is under it.
    pub wrong: usize,
    pub graph: &'a LineGraph,
    pub pruning: &'a Pruning<'a>,
}

impl Pruner {
    /// `tested` is given if the strategy is `auto`, the only one that uses hints.
    pub fn new(
        recorder: &mut Recorder,
        suspect_tree: SuspectTree,
        strategy: &str,
        tested: Option<TestSuspicion>,
        groups_calls: bool,
    ) -> Pruner {
        // Ask about a loop's last call first, since most loops are the fault of their own recursion.
        let end =
            (suspect_tree.looping.is_some() && tested.is_some()).then(|| suspect_tree.tree.nodes.len() - 1);
        let graph = Graph::new(suspect_tree.tree.line_graph(), |graph| {
            let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
            pruning.focus(end.map(|node| graph.vertex(node)));
            pruning
        });
        let strategy = strategy::by_name(strategy).unwrap_or_else(|| Box::new(Auto::default()));
        let (is_auto, position) = (tested.is_some(), PhaseState::default());
        let prepared = PreparedHints::new(recorder, &suspect_tree.tree, tested);
        Pruner { suspect_tree, graph, strategy, prepared, groups_calls, is_auto, position }
    }

    /// The `tested` that was given to `new`.
    pub fn tested(&self) -> Option<TestSuspicion> {
        self.is_auto.then(|| self.prepared.tested.clone())
    }

    /// Replays the verdicts on a new phase, up to an earlier position.
    pub fn resume(&mut self, verdicts: &[(usize, Verdict)], position: PhaseState) {
        verdicts[..position.verdicts].iter().for_each(|&(node, verdict)| self.judge(&[node], verdict));
        self.position = position;
    }

    /// How it stands while `nodes` are asked about.
    pub fn position(&self, nodes: &[usize]) -> PhaseState {
        let requested = if let [only] = nodes { Some(*only) } else { None };
        PhaseState { verdicts: self.pruning().verdicts().len(), requested, ..self.position.clone() }
    }

    fn pruning(&self) -> &Pruning<'_> {
        self.graph.borrow_dependent()
    }

    pub fn wrong(&self) -> usize {
        match self.pruning().anomaly() {
            Anomaly::Local(edge) => self.graph.borrow_owner().node_of_edge(*edge).unwrap_or(0),
            Anomaly::Global(_) => 0,
        }
    }

    pub fn phase_view<'a>(&'a self, recorder: Recorder<'a>, node: usize) -> PhaseView<'a> {
        let (tree, graph) = (&*self.suspect_tree.tree, self.graph.borrow_owner());
        PhaseView { recorder, tree, node, wrong: self.wrong(), graph, pruning: self.pruning() }
    }

    pub fn can_ask(&self, node: usize) -> bool {
        self.pruning().can_ask(self.graph.borrow_owner().edge(node))
    }

    pub fn is_auto(&self) -> bool {
        self.is_auto
    }

    /// Whether a node was in a table that got a no which named no row.
    pub fn is_in_wrong_table(&self, node: usize) -> bool {
        self.position.wrong_group.contains(&node) || self.position.rejected_table.contains(&node)
    }

    /// Whether a question about this node may cover all the answers of its call.
    pub fn may_ask_whole_call(&self, node: usize) -> bool {
        self.is_auto && self.is_child_of_wrong(node) && !self.is_in_wrong_table(node)
    }

    pub fn accept_table(&mut self, nodes: &[usize]) {
        let calls = nodes.iter().filter_map(|&node| self.suspect_tree.tree.call(node));
        Rc::make_mut(&mut self.position.whole_calls).extend(calls);
    }

    pub fn reject_table(&mut self, nodes: &[usize]) {
        self.position.rejected_table = Rc::new(nodes.to_vec());
    }

    fn is_child_of_wrong(&self, node: usize) -> bool {
        self.suspect_tree.tree.parents[node] as usize == self.wrong()
    }

    pub fn turn_to(&mut self, node: usize) {
        self.position.requested = Some(node);
    }

    /// The node to ask about next, or several to be judged together. None once no question is left.
    pub fn choose(&mut self, recorder: &mut Recorder, trust: &Trust) -> Option<Vec<usize>> {
        let graph = self.graph.borrow_owner();
        let requested =
            self.position.requested.take().filter(|&node| self.pruning().is_suspect_edge(graph.edge(node)));
        if let Some(nodes) = requested.map(|node| vec![node]).or_else(|| self.group(recorder)) {
            return Some(nodes);
        }
        let Pruner { suspect_tree, graph, strategy, prepared, position, .. } = self;
        let node = graph.with_dependent_mut(|graph, pruning| {
            loop {
                let is_suspect = |&node: &usize| pruning.is_suspect(graph.vertex(node));
                if let Some(nodes) = position.marked.iter().find(|nodes| nodes.iter().any(is_suspect)) {
                    pruning.focus(nodes.iter().map(|&node| graph.vertex(node)));
                }
                let mut hints = TreeHints { prepared, recorder, tree: &suspect_tree.tree, graph };
                match pruning.choose(&mut **strategy, &mut hints) {
                    Some(step) => return graph.node_of_edge(step.unjudged()[0]),
                    None if trust.apply(recorder, &suspect_tree.tree, graph, pruning) => {}
                    None => return None,
                }
            }
        })?;
        let better =
            self.is_auto.then(|| self.better_first(recorder, node).or_else(|| self.heavy_stub_under(node)));
        let node = better.flatten().unwrap_or(node);
        let is_free = self.is_auto && self.position.marked.is_empty() && self.is_child_of_wrong(node);
        Some(if is_free { self.calls_of_same_goal(recorder, node) } else { vec![node] })
    }

    /// A call of the last wrong node that is to be asked about before `node`: the one above `node`, if a table
    /// has covered it or only its order is in doubt; or else the first that changed the database, since later
    /// calls make no sense without that.
    fn better_first(&self, recorder: &mut Recorder, node: usize) -> Option<usize> {
        let tree = &self.suspect_tree.tree;
        let mut above =
            std::iter::successors(Some(node), |&node| (node > 0).then(|| tree.parents[node] as usize));
        let top = above.find(|&node| self.is_child_of_wrong(node))?;
        let is_covered = tree.call(top).is_some_and(|call| self.position.whole_calls.contains(&call));
        let is_about_order = matches!(tree.nodes[top], Node::Searched { ordered: true, .. });
        if self.can_ask(top) && (is_covered || (is_about_order && self.groups_calls)) {
            return Some(top);
        }
        let earlier = tree.children(self.wrong()).take_while(|&other| other != top && tree.trace.has_effects);
        let earlier =
            Vec::from_iter(earlier.filter(|&other| self.can_ask(other)).take(MAX_EARLIER_CALLS + 1));
        let labels = (1..=MAX_EARLIER_CALLS)
            .contains(&earlier.len())
            .then(|| recorder.labels(tree, &earlier).ok())??;
        Some(earlier[labels.iter().position(|label| label.effect().is_some())?])
    }

    /// A stub under `node` that stands for most of its calls. The answer about that says nearly the same as one
    /// about `node`, and after a no the calls between the two need no question.
    fn heavy_stub_under(&self, node: usize) -> Option<usize> {
        let tree = &self.suspect_tree.tree;
        (!tree.trace.has_every_call()).then_some(())?;
        let subtree = node..tree.subtree_ends()[node] as usize;
        let total: u64 = subtree.clone().map(|node| u64::from(tree.weight(node))).sum();
        let is_heavy = |&stub: &usize| 4 * u64::from(tree.weight(stub)) > 3 * total && self.can_ask(stub);
        subtree.filter(|&node| tree.is_stub(node)).find(is_heavy)
    }

    /// The suspects that the same goal made as `node`, such as the calls under one `maplist`, as far as they fit
    /// into a table with it.
    fn calls_of_same_goal(&self, recorder: &Recorder, node: usize) -> Vec<usize> {
        let (tree, wrong) = (&self.suspect_tree.tree, self.wrong());
        let rows = |node: usize| match tree.nodes[node] {
            Node::Proved(_) => Some(1),
            Node::Searched { call, .. } => Some(tree.trace.call(call).exits.max(1) as usize),
            _ => None,
        };
        let kind = |node: usize| {
            let place = tree.trace.call(tree.call(node)?).place;
            let kind = (place, recorder.predicate(tree, node), std::mem::discriminant(&tree.nodes[node]));
            (place != NO_INDEX && self.position.ungrouped != Some(wrong)).then_some(kind)
        };
        let (Some(mut count), Some(wanted)) = (rows(node), kind(node)) else { return vec![node] };
        let alike = tree.children(wrong).filter(|&other| other != node && kind(other) == Some(wanted));
        let fitting = alike.filter(|&other| self.can_ask(other)).take_while(|&other| {
            count += rows(other).unwrap_or(1);
            count <= MAX_ROWS
        });
        let mut nodes = Vec::from_iter(fitting.chain([node]));
        nodes.sort_unstable();
        nodes
    }

    /// The calls to judge together: half of a group that was found wrong, or many calls to one predicate.
    fn group(&mut self, recorder: &Recorder) -> Option<Vec<usize>> {
        let mut wrong_group: Vec<usize> =
            self.position.wrong_group.iter().copied().filter(|&node| self.can_ask(node)).collect();
        if !wrong_group.is_empty() {
            wrong_group.truncate(wrong_group.len().div_ceil(2));
            return Some(wrong_group);
        }
        let (tree, wrong) = (&self.suspect_tree.tree, self.wrong());
        let program = recorder.engine.program();
        let is_long = |clause: &Clause| clause.goal.conjuncts().len() >= MIN_PUZZLE_GOALS;
        let is_puzzle = self.is_auto
            && matches!(tree.nodes[wrong], Node::Searched { .. })
            && recorder.predicate(tree, wrong).is_some_and(|callee| program.clauses_of(callee).any(is_long));
        if !(self.groups_calls || is_puzzle)
            || [self.position.ungrouped, self.position.without_groups].contains(&Some(wrong))
        {
            return None;
        }
        let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
        for node in tree.children(wrong).filter(|&node| self.can_ask(node)) {
            let kind = (recorder.predicate(tree, node), std::mem::discriminant(&tree.nodes[node]));
            groups.entry(kind).or_default().push(node);
        }
        let least = if is_puzzle { 2 } else { MIN_GROUP_SIZE.get() };
        let first = groups.into_values().filter(|nodes| nodes.len() >= least).min();
        self.position.without_groups = first.is_none().then_some(wrong);
        first
    }

    pub fn judge(&mut self, nodes: &[usize], verdict: Verdict) {
        match (nodes, verdict) {
            ([_, _, ..], Verdict::Wrong) => self.position.wrong_group = Rc::new(nodes.to_vec()),
            ([_, _, ..], Verdict::Skip) => {
                (self.position.wrong_group, self.position.ungrouped) = (Rc::default(), Some(self.wrong()))
            }
            _ => self.graph.with_dependent_mut(|graph, pruning| {
                nodes.iter().for_each(|&node| _ = pruning.judge(graph.edge(node), verdict));
            }),
        }
    }

    pub fn apply_trust(&mut self, recorder: &Recorder, trust: &Trust) {
        self.graph.with_dependent_mut(|graph, pruning| {
            trust.apply(recorder, &self.suspect_tree.tree, graph, pruning)
        });
    }

    /// Sends the next questions to where a wrong part of a goal was made, and then to where it was put
    /// in its place. Says where that is.
    pub fn follow_mark(
        &mut self,
        recorder: &mut Recorder,
        node: usize,
        answer: Answer,
        part: &SubtermPath,
    ) -> Recorded<String> {
        if let (Some(_), &[line]) = (recorder.label(&self.suspect_tree.tree, node)?.printout(), &part[..]) {
            return self.follow_line(recorder, node, line);
        }
        let (tree, direction) =
            (&self.suspect_tree.tree, if answer == Answer::No { Direction::Head } else { Direction::Caller });
        let origin = origin::follow(recorder, tree, node, part, direction)?;
        let sentence = origin.sentence(tree, recorder);
        self.position.marked = Rc::new(origin.focus(tree));
        Ok(sentence)
    }

    /// Sends the next question to the call that wrote a line of what `node` printed.
    fn follow_line(&mut self, recorder: &mut Recorder, node: usize, line: usize) -> Recorded<String> {
        let tree = self.suspect_tree.tree.clone();
        let writers = recorder.writers(&tree, node, line)?;
        let (program, first) = (recorder.program(), writers.first().copied().unwrap_or(node));
        self.position.requested = Some(first).filter(|&first| first != node);
        self.position.marked = Rc::new(vec![writers]);
        let writer = Notation::new(&program).narrow().subject(&*recorder.label(&tree, first)?);
        Ok(format!("Line {line} was written by {writer}."))
    }

    /// Whether one node is left, which is wrong although all its children are right.
    pub fn has_culprit(&self) -> bool {
        matches!(self.pruning().culprit(), Culprit::Operation(_))
    }

    pub fn suspect_nodes(&self) -> impl Iterator<Item = usize> {
        self.pruning().suspects().filter_map(|vertex| self.graph.borrow_owner().node_of_vertex(vertex))
    }

    /// Whether there are calls under the suspects that the tree does not have.
    pub fn suspects_a_stub(&self) -> bool {
        self.suspect_nodes().any(|node| self.suspect_tree.tree.is_stub(node))
    }

    /// The phase as it stands, with the suspects that are left if it `is_open`.
    pub fn close(&self, recorder: &Recorder, trust: &Trust, is_open: bool) -> Phase {
        let (tree, graph, pruning) = (&self.suspect_tree.tree, self.graph.borrow_owner(), self.pruning());
        let verdicts = pruning.verdicts().iter();
        let verdicts =
            verdicts.filter_map(|&(edge, verdict)| Some((graph.node_of_edge(edge)?, verdict))).collect();
        let mut seen = HashSet::new();
        let left = pruning.suspects().rev().take_while(|_| is_open);
        let suspect =
            |node| Some(Suspect { predicate: recorder.predicate(tree, node)?, clause: tree.clause(node) });
        let suspects = left.filter_map(|vertex| suspect(graph.node_of_vertex(vertex)?));
        let suspects =
            suspects.filter(|suspect| seen.insert(*suspect) && !trust.covers(suspect.predicate)).collect();
        Phase { tree: tree.clone(), verdicts, wrong: self.wrong(), suspects }
    }
}
