//! Waiting goals as a global anomaly. No one of them need be wrong, but together they violate the
//! assertion that every waiting goal can still be woken.
//!
//! A vertex is the suspension of a goal, and its data edge is that goal. The pruning loop finds the
//! first state that violates, and then the paper's set M: the goals that wait on each other, without
//! those that merely wait for them.

use crate::graph::{Builder, CutSet, Edge, EdgeKind, Vertex};
use crate::program::{ClauseId, Program};
use crate::prune::{Anomaly, Culprit, Finding, State, prune, strategy::Halving};
use crate::record::Tree;
use crate::syntax::{Name, Span, Term, name_variables, subsumes, unify};
use petgraph::{algo::kosaraju_scc, graph::DiGraph, graph::NodeIndex};
use std::collections::{BTreeSet, HashMap};
use std::convert::Infallible;

/// With more goals, `cycle` is used in place of pruning, which examines the state once for each label.
const MAX_PRUNED_GOALS: usize = 300;

pub fn is_suspension(goal: &Term) -> bool {
    matches!(goal.parts(), Some(("freeze" | "when", [_, _])))
}

/// A `freeze/2` or `when/2` in the source.
pub struct Suspension {
    pub clause: ClauseId,
    pub span: Span,
}

pub struct Waiter {
    /// The goal that waits. Its variables are named as in the first of `sites`.
    pub goal: Term,
    pub awaited: Vec<Name>,
    /// Where it was suspended: several places if the goal does not tell them apart.
    pub sites: Vec<Suspension>,
    /// The waiters that could bind what it waits for, by their index.
    pub binders: Vec<usize>,
}

/// A waiting goal, with its variables numbered.
struct Wait {
    awaited: Vec<usize>,
    /// One of `awaited` may be enough to wake it.
    wakes_on_any: bool,
    /// The other variables of the goal.
    may_bind: Vec<usize>,
}

struct Waits {
    goals: Vec<Wait>,
    /// For each variable, the goals that wait for it.
    awaiting: Vec<Vec<usize>>,
}

impl Waits {
    fn new(waiting: &[Term]) -> Waits {
        let mut numbers: HashMap<Name, usize> = HashMap::new();
        let mut number = |name: Name| {
            let next = numbers.len();
            *numbers.entry(name).or_insert(next)
        };
        let wait = |goal: &Term| {
            let (condition, delayed) = (&goal.args()[0], &goal.args()[1]);
            let [awaited, mut may_bind] = [condition, delayed]
                .map(|term| Vec::from_iter(term.variables().into_iter().map(&mut number)));
            may_bind.retain(|variable| !awaited.contains(variable));
            let wakes_on_any =
                condition.subterms().any(|part| matches!(part.parts(), Some((";" | "?=", [_, _]))));
            Wait { awaited, wakes_on_any, may_bind }
        };
        let goals: Vec<Wait> = waiting.iter().map(wait).collect();
        let mut awaiting = vec![Vec::new(); numbers.len()];
        for (index, goal) in goals.iter().enumerate() {
            goal.awaited.iter().for_each(|&variable| awaiting[variable].push(index));
        }
        Waits { goals, awaiting }
    }

    /// Whether one of the held goals would still wait after all the other goals had run.
    fn is_stuck(&self, mut is_held: Vec<bool>) -> bool {
        let mut unbound: Vec<usize> =
            self.goals.iter().map(|goal| if goal.wakes_on_any { 1 } else { goal.awaited.len() }).collect();
        let mut running: Vec<usize> = (0..is_held.len()).filter(|&goal| !is_held[goal]).collect();
        let mut is_bound = vec![false; self.awaiting.len()];
        while let Some(goal) = running.pop() {
            for &variable in &self.goals[goal].may_bind {
                if std::mem::replace(&mut is_bound[variable], true) {
                    continue;
                }
                for &woken in &self.awaiting[variable] {
                    unbound[woken] = unbound[woken].saturating_sub(1);
                    if unbound[woken] == 0 && std::mem::take(&mut is_held[woken]) {
                        running.push(woken);
                    }
                }
            }
        }
        is_held.contains(&true)
    }

    /// Goals that wait for each other and for no other goal, in linear time.
    fn cycle(&self) -> Option<Vec<usize>> {
        let count = self.goals.len();
        let mut needs = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = (0..count + self.awaiting.len()).map(|_| needs.add_node(())).collect();
        for (goal, wait) in self.goals.iter().enumerate() {
            let (goal, variables) = (nodes[goal], &nodes[count..]);
            needs.extend_with_edges(wait.awaited.iter().map(|&variable| (goal, variables[variable])));
            needs.extend_with_edges(wait.may_bind.iter().map(|&variable| (variables[variable], goal)));
        }
        // Each component comes after all that it needs.
        let goals =
            |nodes: Vec<NodeIndex>| nodes.into_iter().map(NodeIndex::index).filter(|&node| node < count);
        kosaraju_scc(&needs).into_iter().map(goals).map(Vec::from_iter).find(|goals| !goals.is_empty())
    }

    /// The goals that violate the assertion together.
    fn culprits(&self) -> Option<Vec<usize>> {
        if self.goals.len() > MAX_PRUNED_GOALS {
            return self.cycle();
        }
        let mut builder = Builder::new();
        let root = builder.vertex();
        let vertices: Vec<Vertex> = self.goals.iter().map(|_| builder.vertex()).collect();
        let end = builder.vertex();
        // The data edges come first, so that each has the number of its goal.
        for &vertex in &vertices {
            builder.edge(vertex, end, EdgeKind::Data);
        }
        for &vertex in &vertices {
            builder.edge(root, vertex, EdgeKind::Control);
        }
        let graph = builder.build(root).ok()?;
        let goals =
            |edges: Vec<Edge>| edges.into_iter().map(Edge::index).filter(|&goal| goal < self.goals.len());
        let mut assertion = |state: &State| {
            let mut is_held = vec![false; self.goals.len()];
            goals(state.edges()).for_each(|goal| is_held[goal] = true);
            Ok::<_, Infallible>(if self.is_stuck(is_held) { Finding::Violated } else { Finding::Sound })
        };
        match prune(&graph, Anomaly::Global(CutSet::after(&graph, vertices)), &mut Halving, &mut assertion) {
            Ok(Culprit::Violation(edges)) => Some(goals(edges).collect()),
            _ => None,
        }
    }
}

/// Of the `waiting` goals that `proof` left, those that keep each other waiting; or one that waits
/// for a variable which no other can bind.
pub fn find(program: &Program, proof: &Tree, waiting: &[Term]) -> Vec<Waiter> {
    let used: BTreeSet<ClauseId> = (0..proof.nodes.len()).filter_map(|node| proof.clause(node)).collect();
    let suspensions =
        |clause: ClauseId| program.clauses[clause].body.subterms().filter(|goal| is_suspension(goal));
    let sites: Vec<(ClauseId, &Term)> =
        used.iter().flat_map(|&clause| suspensions(clause).map(move |goal| (clause, goal))).collect();
    let waits = Waits::new(waiting);
    let culprits = waits.culprits().unwrap_or_default();
    let mut binders = vec![Vec::new(); waits.awaiting.len()];
    for (index, &goal) in culprits.iter().enumerate() {
        waits.goals[goal].may_bind.iter().for_each(|&variable| binders[variable].push(index));
    }
    let waiter = |&index: &usize| {
        let mut matching: Vec<_> = sites.iter().filter(|(_, site)| subsumes(site, &waiting[index])).collect();
        // `freeze(X, Goal)` fits everything, so the most specific places are taken.
        let most = matching.iter().map(|(_, site)| site.subterms().count()).max();
        matching.retain(|(_, site)| Some(site.subterms().count()) == most);
        let renamed = named_as(matching.first().map(|(_, site)| *site), &waiting[index]);
        let site = |&&(clause, goal): &&(ClauseId, &Term)| {
            let source = &program.clauses[clause];
            Suspension { clause, span: source.body_layout.of(&source.body, goal).unwrap_or(source.span) }
        };
        let binders: BTreeSet<usize> =
            waits.goals[index].awaited.iter().flat_map(|&variable| &binders[variable]).copied().collect();
        Waiter {
            goal: renamed.args()[1].clone(),
            awaited: renamed.args()[0].variables(),
            sites: matching.iter().map(site).collect(),
            binders: binders.into_iter().collect(),
        }
    };
    culprits.iter().map(waiter).collect()
}

/// `goal` with the names that `site` has for its variables. The others are `_A`, `_B` and so on.
fn named_as(site: Option<&Term>, goal: &Term) -> Term {
    let apart = name_variables(goal).map_variables(|name| Term::var(format!("_{name}")));
    site.and_then(|site| unify(&apart, site)).map_or(apart.clone(), |names| names.apply(&apart))
}
