//! One phase: the pruning of one tree's line graph, a question at a time. It chooses, and never asks.

use super::hints::PreparedHints;
use super::origin::{self, Way};
use super::question::SubtermPath;
use super::report::{Phase, Suspect};
use super::suspect_tree::SuspectTree;
use super::trust::Trust;
use crate::graph::LineGraph;
use crate::oracle::{Answer, TestSuspicion};
use crate::program::ClauseId;
use crate::prune::strategy::{self, Auto};
use crate::prune::{Anomaly, Culprit, Pruning, Strategy, Verdict};
use crate::record::{Node, Recorded, Recorder, Tree};
use crate::runtime::Cap;
use crate::wording::Notation;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// So many calls of one predicate from one clause are judged together, where a culprit only leaned on them.
const TOGETHER: Cap<usize> = Cap::new(12, 2);

/// A clause of so many goals is like a puzzle's: it calls its helpers many times, on terms that are half known.
const MANY_GOALS: usize = 8;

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
    pub turn: Option<usize>,
    /// Sets of nodes that a mark has led to. Questions go to the first that has a suspect left.
    marked: Rc<Vec<Vec<usize>>>,
    /// Calls that were found wrong together, and are now being halved.
    among: Rc<Vec<usize>>,
    /// The calls of this node are to be asked about one by one.
    singly: Option<usize>,
}

pub struct Pruner {
    pub case: SuspectTree,
    graph: Graph,
    strategy: Box<dyn Strategy>,
    lore: PreparedHints,
    groups_calls: bool,
    groups_helpers: bool,
    position: PhaseState,
}

/// A phase as it stands, for the person to look round in.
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
    /// `tested` is given if the strategy is `auto`, which alone heeds hints.
    pub fn new(
        recorder: &mut Recorder,
        case: SuspectTree,
        strategy: &str,
        tested: Option<TestSuspicion>,
        groups_calls: bool,
    ) -> Pruner {
        // Most loops are the fault of their own recursion, which one question about its end shows.
        let end = (case.looping.is_some() && tested.is_some()).then(|| case.tree.nodes.len() - 1);
        let graph = Graph::new(case.tree.line_graph(), |graph| {
            let mut pruning = Pruning::new(graph.graph(), Anomaly::Local(graph.edge(0)));
            pruning.focus(end.map(|node| graph.vertex(node)));
            pruning
        });
        let strategy = strategy::by_name(strategy).unwrap_or_else(|| Box::new(Auto::default()));
        let (groups_helpers, lore) = (tested.is_some(), PreparedHints::new(recorder, &case.tree, tested));
        Pruner { case, graph, strategy, lore, groups_calls, groups_helpers, position: PhaseState::default() }
    }

    /// What it was made with.
    pub fn tested(&self) -> Option<TestSuspicion> {
        self.groups_helpers.then(|| self.lore.tested.clone())
    }

    /// Takes a new phase to where it once stood.
    pub fn resume(&mut self, verdicts: &[(usize, Verdict)], position: PhaseState) {
        verdicts[..position.verdicts].iter().for_each(|&(node, verdict)| self.judge(&[node], verdict));
        self.position = position;
    }

    /// How it stands while `nodes` are asked about.
    pub fn position(&self, nodes: &[usize]) -> PhaseState {
        let turn = if let [only] = nodes { Some(*only) } else { None };
        PhaseState { verdicts: self.pruning().verdicts().len(), turn, ..self.position.clone() }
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
        let (tree, graph) = (&*self.case.tree, self.graph.borrow_owner());
        PhaseView { recorder, tree, node, wrong: self.wrong(), graph, pruning: self.pruning() }
    }

    pub fn can_ask(&self, node: usize) -> bool {
        self.pruning().can_ask(self.graph.borrow_owner().edge(node))
    }

    pub fn is_halving(&self, node: usize) -> bool {
        self.position.among.contains(&node)
    }

    pub fn turn_to(&mut self, node: usize) {
        self.position.turn = Some(node);
    }

    /// The node to ask about next, or several to be judged together. None once no question is left.
    pub fn choose(&mut self, recorder: &mut Recorder, trust: &Trust) -> Option<Vec<usize>> {
        let graph = self.graph.borrow_owner();
        let turn = self.position.turn.take().filter(|&node| self.pruning().is_suspect_edge(graph.edge(node)));
        if let Some(nodes) = turn.map(|node| vec![node]).or_else(|| self.group(recorder)) {
            return Some(nodes);
        }
        let Pruner { case, graph, strategy, lore, position, .. } = self;
        graph.with_dependent_mut(|graph, pruning| {
            loop {
                let is_suspect = |&node: &usize| pruning.is_suspect(graph.vertex(node));
                if let Some(nodes) = position.marked.iter().find(|nodes| nodes.iter().any(is_suspect)) {
                    pruning.focus(nodes.iter().map(|&node| graph.vertex(node)));
                }
                let step = pruning.choose(&mut **strategy, &mut lore.hints(recorder, &case.tree, graph));
                match step {
                    Some(step) => return Some(vec![graph.node_of_edge(step.unjudged()[0])?]),
                    None if trust.apply(recorder, &case.tree, graph, pruning) => {}
                    None => return None,
                }
            }
        })
    }

    /// Half of the calls that are known to have a wrong one among them; or else many like calls.
    fn group(&mut self, recorder: &Recorder) -> Option<Vec<usize>> {
        let mut among: Vec<usize> =
            self.position.among.iter().copied().filter(|&node| self.can_ask(node)).collect();
        if !among.is_empty() {
            among.truncate(among.len().div_ceil(2));
            return Some(among);
        }
        let (tree, wrong) = (&self.case.tree, self.wrong());
        let program = recorder.engine.program();
        let is_long = |&clause: &ClauseId| program.clauses[clause].goal.conjuncts().len() >= MANY_GOALS;
        let is_puzzle = self.groups_helpers
            && matches!(tree.nodes[wrong], Node::Searched { .. })
            && recorder
                .predicate(tree, wrong)
                .is_some_and(|own| program.predicates[own].clauses.iter().any(is_long));
        if !(self.groups_calls || is_puzzle) || self.position.singly == Some(wrong) {
            return None;
        }
        let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
        for node in tree.children(wrong).filter(|&node| self.can_ask(node)) {
            let kind = (recorder.predicate(tree, node), std::mem::discriminant(&tree.nodes[node]));
            groups.entry(kind).or_default().push(node);
        }
        let least = if is_puzzle { 2 } else { TOGETHER.get() };
        let first = groups.into_values().filter(|nodes| nodes.len() >= least).min();
        self.position.singly = first.is_none().then_some(wrong);
        first
    }

    pub fn judge(&mut self, nodes: &[usize], verdict: Verdict) {
        match (nodes, verdict) {
            ([_, _, ..], Verdict::Wrong) => self.position.among = Rc::new(nodes.to_vec()),
            ([_, _, ..], Verdict::Skip) => {
                (self.position.among, self.position.singly) = (Rc::default(), Some(self.wrong()))
            }
            _ => self.graph.with_dependent_mut(|graph, pruning| {
                nodes.iter().for_each(|&node| _ = pruning.judge(graph.edge(node), verdict));
            }),
        }
    }

    pub fn apply_trust(&mut self, recorder: &Recorder, trust: &Trust) {
        self.graph
            .with_dependent_mut(|graph, pruning| trust.apply(recorder, &self.case.tree, graph, pruning));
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
        if let (Some(_), &[line]) = (recorder.label(&self.case.tree, node)?.printout(), &part[..]) {
            return self.follow_line(recorder, node, line);
        }
        let (tree, way) = (&self.case.tree, if answer == Answer::No { Way::Head } else { Way::Caller });
        let trail = origin::follow(recorder, tree, node, part, way)?;
        let sentence = trail.sentence(tree, recorder);
        self.position.marked = Rc::new(trail.focus(tree));
        Ok(sentence)
    }

    /// Sends the next question to the call that wrote a line of what `node` printed.
    fn follow_line(&mut self, recorder: &mut Recorder, node: usize, line: usize) -> Recorded<String> {
        let tree = self.case.tree.clone();
        let writers = recorder.writers(&tree, node, line)?;
        let (program, first) = (recorder.program(), writers.first().copied().unwrap_or(node));
        self.position.turn = Some(first).filter(|&first| first != node);
        self.position.marked = Rc::new(vec![writers]);
        let writer = Notation::new(&program).narrow().subject(&*recorder.label(&tree, first)?);
        Ok(format!("Line {line} was written by {writer}."))
    }

    /// Whether one node is left, which is wrong although all its children are right.
    pub fn has_culprit(&self) -> bool {
        matches!(self.pruning().culprit(), Culprit::Operation(_))
    }

    /// Whether there are calls under the suspects that the tree does not have.
    pub fn suspects_a_fold(&self) -> bool {
        let mut left =
            self.pruning().suspects().filter_map(|own| self.graph.borrow_owner().node_of_vertex(own));
        left.any(|node| self.case.tree.is_stub(node))
    }

    /// The phase as it stands, with the suspects that are left if it `is_open`.
    pub fn close(&self, recorder: &Recorder, trust: &Trust, is_open: bool) -> Phase {
        let (tree, graph, pruning) = (&self.case.tree, self.graph.borrow_owner(), self.pruning());
        let verdicts = pruning.verdicts().iter();
        let verdicts =
            verdicts.filter_map(|&(edge, verdict)| Some((graph.node_of_edge(edge)?, verdict))).collect();
        let mut seen = HashSet::new();
        let left = pruning
            .suspects()
            .rev()
            .take_while(|_| is_open)
            .filter_map(|vertex| graph.node_of_vertex(vertex));
        let suspects = left
            .filter_map(|node| {
                Some(Suspect { predicate: recorder.predicate(tree, node)?, clause: tree.clause(node) })
            })
            .filter(|suspect| seen.insert(*suspect) && !trust.covers(suspect.predicate))
            .collect();
        Phase { tree: tree.clone(), verdicts, wrong: self.wrong(), suspects }
    }
}
