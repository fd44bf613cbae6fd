//! Which goal of a clause each child of a node proved. The shape of the proof mostly tells. Where it
//! does not, labels are fetched, within a budget, since each fetch is a run.

use super::shape::{ClauseMap, Role};
use crate::program::{ClauseId, PredicateId, USER};
use crate::record::{Label, Node, Recorder, Tree};
use crate::syntax::{Substitution, Term, unify};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

/// What all fetching may cost, counted in calls that are run again.
const MAX_FETCH_COST: usize = 400_000;
/// What a run costs before its first call, and what a subterm of a label costs.
const RUN_COST: usize = 3_000;
const SUBTERM_COST: usize = 4;
/// Small labels are fetched this many at a time, since a search goes on to nodes nearby.
const FETCH_BLOCK_SIZE: usize = 64;
const MAX_SMALL_LABEL_SIZE: usize = 200;

/// One use of a clause.
pub struct ClauseUse {
    pub map: Rc<ClauseMap>,
    pub children: Vec<usize>,
    /// For each goal of the clause that succeeded, its part of `children`.
    pub proved: Vec<Option<Range<usize>>>,
}

pub struct ClauseUses<'a, 'e> {
    recorder: &'a mut Recorder<'e>,
    pub tree: &'a Tree,
    /// For each node, the first node after its subtree.
    pub ends: Vec<u32>,
    /// By clause, and the query's last.
    maps: Vec<Option<Rc<ClauseMap>>>,
    /// Those that took labels or many children to work out.
    costly_uses: HashMap<usize, Option<Rc<ClauseUse>>>,
    last: Option<(usize, Rc<ClauseUse>)>,
    fetched: HashSet<usize>,
    spent: usize,
}

impl<'a, 'e> ClauseUses<'a, 'e> {
    pub fn new(recorder: &'a mut Recorder<'e>, tree: &'a Tree) -> Self {
        let maps = vec![None; recorder.program().clauses.len() + 1];
        let (ends, costly_uses, fetched) = (tree.subtree_ends(), HashMap::new(), HashSet::new());
        ClauseUses { recorder, tree, ends, maps, costly_uses, last: None, fetched, spent: 0 }
    }

    /// None if no one clause proved the node.
    pub fn clause_map(&mut self, node: usize) -> Option<Rc<ClauseMap>> {
        let (clause, program) = (self.tree.clause(node), self.recorder.engine.program());
        let query_slot = (self.tree.nodes[node] == Node::Query).then_some(program.clauses.len());
        let slot = clause.map(ClauseId::index).or(query_slot)?;
        let make = || match clause.map(|clause| &program.clauses[clause]) {
            Some(clause) => {
                let module = program.predicates[clause.predicate].module;
                ClauseMap::new(program, module, clause.as_plain().0, &clause.goal)
            }
            None => {
                let query = &self.recorder.outcome().call.goal;
                ClauseMap::new(program, USER, query.clone(), &crate::program::Goal::of(query))
            }
        };
        Some(self.maps[slot].get_or_insert_with(|| Rc::new(make())).clone())
    }

    /// None if its children cannot be matched with its goals.
    pub fn of(&mut self, node: usize) -> Option<Rc<ClauseUse>> {
        if self.last.as_ref().is_none_or(|(last, _)| *last != node) {
            self.last = Some((node, self.work_out(node)?));
        }
        self.last.as_ref().map(|(_, used)| used.clone())
    }

    fn work_out(&mut self, node: usize) -> Option<Rc<ClauseUse>> {
        if let Some(known) = self.costly_uses.get(&node) {
            return known.clone();
        }
        let (map, end) = (self.clause_map(node)?, self.ends[node] as usize);
        let within = |child: usize| (child < end).then_some(child);
        let children: Vec<usize> =
            std::iter::successors(within(node + 1), |&child| within(self.ends[child] as usize)).collect();
        let mut ways: Vec<ClauseUse> =
            map.routes.iter().filter_map(|route| self.along_route(&map, route, &children)).collect();
        if ways.len() < 2 && children.len() < 8 {
            return ways.pop().map(Rc::new);
        }
        let is_plain = ways.len() == 1;
        let taken = ways.into_iter().find(|way| is_plain || self.values(node, way).is_some()).map(Rc::new);
        self.costly_uses.insert(node, taken.clone());
        taken
    }

    /// The use in which just the goals of `route` succeeded, if the children fit that.
    fn along_route(&self, map: &Rc<ClauseMap>, route: &[usize], children: &[usize]) -> Option<ClauseUse> {
        let count = |is: fn(Role) -> bool| route.iter().filter(|&&goal| is(map.goals[goal].role)).count();
        let mut spare = children.len().checked_sub(count(|role| matches!(role, Role::Call(_))))?;
        let mut library_goals = count(|role| role == Role::Library);
        let predicate = |place: usize| self.recorder.predicate(self.tree, *children.get(place)?);
        let (mut proved, mut next) = (vec![None; map.goals.len()], 0);
        for &place in route {
            let (goal, first) = (&map.goals[place], next);
            match goal.role {
                Role::Call(callee) if predicate(next) != Some(callee) => return None,
                Role::Call(_) => next += 1,
                Role::Library => {
                    library_goals -= 1;
                    let is_mentioned = |predicate: PredicateId| {
                        let name = &*self.recorder.engine.program().predicates[predicate].indicator.name;
                        goal.term.subterms().filter_map(Term::parts).any(|(functor, _)| functor == name)
                    };
                    while spare > 0 && (library_goals == 0 || predicate(next).is_some_and(is_mentioned)) {
                        (spare, next) = (spare - 1, next + 1);
                    }
                }
                _ => {}
            }
            proved[place] = Some(first..next);
        }
        (spare == 0).then(|| ClauseUse { map: map.clone(), children: children.to_vec(), proved })
    }

    /// The values of the clause's variables, as far as labels show them. None if they do not fit.
    pub fn values(&mut self, node: usize, used: &ClauseUse) -> Option<Substitution> {
        let (mut nodes, mut written, mut sides) = (vec![node], vec![used.map.head.clone()], Vec::new());
        for (goal, children) in used.map.goals.iter().zip(&used.proved) {
            match (goal.role, children) {
                (Role::Call(_), Some(children)) => {
                    nodes.push(used.children[children.start]);
                    written.push(goal.term.clone());
                }
                (Role::Unify, Some(_)) => sides.push(goal.term.args()),
                _ => {}
            }
        }
        let labels = self.labels(&nodes)?;
        let apart =
            labels.iter().enumerate().map(|(tag, label)| crate::syntax::apart(&label.subject().goal, tag));
        let side = |index: usize| sides.iter().map(move |pair| pair[index].clone());
        unify(&Term::list(written.into_iter().chain(side(0))), &Term::list(apart.chain(side(1))))
    }

    /// None once the budget is spent, or if the run cannot be repeated.
    pub fn labels(&mut self, nodes: &[usize]) -> Option<Vec<Rc<Label>>> {
        if self.spent > MAX_FETCH_COST {
            return None;
        }
        let mut wanted: Vec<usize> =
            nodes.iter().copied().filter(|node| !self.fetched.contains(node)).collect();
        if let Some(&first) = wanted.first() {
            self.spent += RUN_COST + self.tree.trace.calls.len();
            let is_small =
                self.recorder.outcome().subject().goal.subterms().nth(MAX_SMALL_LABEL_SIZE).is_none();
            if is_small {
                let near = first.saturating_sub(FETCH_BLOCK_SIZE / 2)
                    ..self.tree.nodes.len().min(first + FETCH_BLOCK_SIZE);
                wanted.extend(near.filter(|&node| matches!(self.tree.nodes[node], Node::Proved(_))));
            }
            self.recorder.labels(self.tree, &wanted).ok()?;
            self.fetched.extend(wanted);
        }
        let labels = self.recorder.labels(self.tree, nodes).ok()?;
        self.spent +=
            labels.iter().map(|label| SUBTERM_COST * label.subject().goal.subterms().count()).sum::<usize>();
        Some(labels)
    }
}
