//! Where a part of a proved goal came from.
//!
//! A variable carries the part to each other place where that variable stands: in the head, and so to
//! the caller, or in a goal, and so into the clause that proved it. Of the places where a clause
//! spells the part out, the one that ran first made it. What is found here orders the questions, and
//! proves nothing.

mod shape;
mod uses;

pub use shape::visit_subterms;

use super::question::SubtermPath;
use crate::record::{Recorded, Recorder, Tree};
use crate::syntax::{Term, name_variables};
use crate::wording::{Notation, place};
use shape::Role;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};
use uses::{ClauseUse, ClauseUses};

/// How many links are followed for each node of the tree, at most.
const MAX_LINKS_PER_NODE: usize = 16;
/// A library goal with more closures is not looked into by value.
const MAX_CLOSURES: usize = 500;

pub struct Origin {
    /// The marked part.
    value: Term,
    /// The node whose clause made it. None if the query gave it, or nothing did.
    producer: Option<usize>,
    /// It was made before the marked call began.
    is_input: bool,
    /// The producer, and the producers of all that the part was computed from, the nearest first.
    producers: Vec<usize>,
    /// The nodes whose clause has a variable for the part itself, and not only for a term around it.
    handlers: Vec<usize>,
}

impl Origin {
    /// Where the part came from, in a sentence.
    pub fn sentence(&self, tree: &Tree, recorder: &Recorder) -> String {
        let program = recorder.engine.program();
        let part = Notation { width: Some(40), ..Notation::new(program) }.term(&name_variables(&self.value));
        let place_of = |node| Some(place(program, recorder.predicate(tree, node)?, tree.clause(node)));
        match (self.producer.and_then(place_of), self.is_input) {
            (Some(source), false) => format!("The marked {part} comes from {source}."),
            (Some(source), true) => format!("The marked {part} came in with the call, from {source}."),
            (None, false) if self.producer.is_none() => "Nothing gave the marked part a value.".into(),
            (None, _) => format!("The marked {part} came in with the call."),
        }
    }

    /// The node that made the part, if that was within the marked call.
    pub fn inner_producer(&self) -> Option<usize> {
        self.producer.filter(|_| !self.is_input)
    }

    /// Sets of nodes to ask about, the likeliest first. One use of each clause comes before all the
    /// producers, or a long count would outweigh the few sums that were made from it.
    pub fn focus(self, tree: &Tree) -> Vec<Vec<usize>> {
        let mut seen = HashSet::new();
        let nearest = self.producers.iter().copied().filter(|&node| seen.insert(tree.clause(node))).collect();
        vec![nearest, self.producers, self.handlers]
    }
}

/// Where a link goes from a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    /// Into the head of its clause.
    Head,
    /// Out to the goal that called it.
    Caller,
    /// Into this built-in goal of its clause.
    Goal(usize),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    /// When it ran: twice the number of calls before it, and one more for a call itself.
    time: usize,
    /// Of two goals with no call between them, the one in the inner clause ran first.
    node: Reverse<usize>,
    direction: Direction,
    path: Path,
}

/// A way into a term, as an index into `Paths`. Equal ways have equal indices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path(u32);

const HERE: Path = Path(0);

/// Each path as its first step and the rest, with the paths that are one step longer.
struct Paths(Vec<(usize, Path, Vec<Path>)>);

impl Paths {
    fn join(&mut self, steps: &[usize], rest: Path) -> Path {
        steps.iter().rfold(rest, |rest, &step| {
            let known = self.0[rest.0 as usize].2.iter().find(|longer| self.0[longer.0 as usize].0 == step);
            known.copied().unwrap_or_else(|| {
                let new = Path(self.0.len() as u32);
                self.0[rest.0 as usize].2.push(new);
                self.0.push((step, rest, Vec::new()));
                new
            })
        })
    }

    fn split(&self, path: Path) -> Option<(usize, Path)> {
        (path != HERE).then(|| (self.0[path.0 as usize].0, self.0[path.0 as usize].1))
    }

    /// Goes along `path` until it ends or meets a variable. None if `term` has no such part.
    fn walk<'t>(&self, mut term: &'t Term, mut path: Path) -> Option<(&'t Term, Path)> {
        while let Some((step, rest)) = self.split(path).filter(|_| !matches!(term, Term::Var(_))) {
            (term, path) = (term.args().get(step)?, rest);
        }
        Some((term, path))
    }
}

/// A variable of a node that has been followed, and the one before it for the same node.
struct Visit {
    variable: u32,
    path: Path,
    round: u32,
    earlier: u32,
}

/// Each round looks for the producer of one value: first the marked part, then each operand.
struct Search<'a, 'e> {
    uses: ClauseUses<'a, 'e>,
    paths: Paths,
    links: BinaryHeap<Reverse<Link>>,
    visits: Vec<Visit>,
    /// For each node, its last visit, counted from 1.
    last_visits: Vec<u32>,
    round: u32,
    /// The node, the goal and the path by which the search came in last. No link goes back there.
    entrance: Option<(usize, Option<usize>, Path)>,
    /// The variables of nodes whose producers are still to be found, the nearest first.
    operands: VecDeque<(usize, usize)>,
    /// The tree's root as it was called.
    query: Term,
    origin: Origin,
}

/// Follows `part` of the goal of `node`, first into its clause or first out to its caller.
pub fn follow(
    recorder: &mut Recorder,
    tree: &Tree,
    node: usize,
    part: &SubtermPath,
    direction: Direction,
) -> Recorded<Origin> {
    let label = recorder.label(tree, node)?;
    let goal = &label.subject().goal;
    let value = part.iter().try_fold(goal, |term, &index| term.args().get(index)).unwrap_or(goal).clone();
    let query = recorder.label(tree, 0)?.call.goal.clone();
    let (producers, handlers) = Default::default();
    let origin = Origin { value, producer: None, is_input: false, producers, handlers };
    let mut search = Search {
        uses: ClauseUses::new(recorder, tree),
        paths: Paths(vec![(0, HERE, Vec::new())]),
        links: BinaryHeap::new(),
        visits: Vec::new(),
        last_visits: vec![0; tree.nodes.len()],
        round: 0,
        entrance: None,
        operands: VecDeque::new(),
        query,
        origin,
    };
    let start = search.paths.join(part, HERE);
    search.push_link(node, direction, start);
    let max_links = MAX_LINKS_PER_NODE * tree.nodes.len() + 100_000;
    // The other direction is tried only if the first finds no producer.
    let direction = if direction == Direction::Head { Direction::Caller } else { Direction::Head };
    let mut other_direction = Some(Link { time: 0, node: Reverse(node), direction, path: start });
    for _ in 0..max_links {
        match search.links.pop() {
            Some(Reverse(link)) => search.take(link),
            None => match (other_direction.take().filter(|_| search.round == 0), search.operands.pop_front())
            {
                (Some(link), _) => search.take(link),
                (None, Some((node, variable))) => {
                    search.round += 1;
                    search.follow_variable(node, variable, HERE);
                }
                (None, None) => break,
            },
        }
    }
    let below = node..search.uses.ends[node] as usize;
    let mut origin = search.origin;
    origin.is_input &= origin.producer.is_none_or(|producer| !below.contains(&producer));
    origin.is_input |= origin.producer.is_some_and(|producer| producer < node);
    Ok(origin)
}

impl Search<'_, '_> {
    fn push_link(&mut self, node: usize, direction: Direction, path: Path) {
        self.links.push(Reverse(Link { time: 2 * node + 1, node: Reverse(node), direction, path }));
    }

    /// Ends the round. `producer` is none if it is known already, or lies outside the tree.
    fn end_round(&mut self, producer: Option<usize>) {
        if self.round == 0 {
            (self.origin.producer, self.origin.is_input) = (producer, producer.is_none());
        }
        self.origin.producers.extend(producer);
        self.links.clear();
        self.round += 1;
    }

    fn take(&mut self, Link { node: Reverse(node), direction, path, .. }: Link) {
        match direction {
            Direction::Head => match self.uses.clause_map(node) {
                Some(map) => {
                    self.entrance = Some((node, None, path));
                    self.enter(node, &map.head, path);
                }
                None => self.end_round(Some(node)),
            },
            Direction::Caller if node == 0 => {
                if self.paths.walk(&self.query, path).is_some_and(|(part, _)| !matches!(part, Term::Var(_))) {
                    self.end_round(None);
                }
            }
            Direction::Caller => self.leave(node, path),
            Direction::Goal(place) => {
                let (Some(used), Some((side, rest))) = (self.uses.of(node), self.paths.split(path)) else {
                    return;
                };
                let goal = &used.map.goals[place];
                match goal.role {
                    Role::Unify => self.enter(node, &goal.term.args()[1 - side], rest),
                    Role::Evaluate if side == 0 => self.note_computed(node, &used, &goal.term.args()[1]),
                    Role::Library => self.follow_library(node, &used, place, path),
                    _ => {}
                }
            }
        }
    }

    /// Looks for the part in a term of the clause of `node`.
    fn enter(&mut self, node: usize, term: &Term, path: Path) {
        match self.paths.walk(term, path) {
            Some((Term::Var(name), rest)) => {
                if let Some(variable) = self.uses.clause_map(node).and_then(|map| map.variable(name)) {
                    self.follow_variable(node, variable, rest);
                }
            }
            Some(_) => self.end_round(Some(node)),
            None => {}
        }
    }

    /// Adds a link for each place where a variable stands.
    fn follow_variable(&mut self, node: usize, variable: usize, path: Path) {
        let mut at = self.last_visits[node];
        while let Some(visit) = self.visits.get((at as usize).wrapping_sub(1)) {
            if (visit.variable, visit.path) == (variable as u32, path) {
                if visit.round < self.round {
                    self.end_round(None);
                }
                return;
            }
            at = visit.earlier;
        }
        let earlier = std::mem::replace(&mut self.last_visits[node], self.visits.len() as u32 + 1);
        self.visits.push(Visit { variable: variable as u32, path, round: self.round, earlier });
        if self.round == 0 && path == HERE {
            self.origin.handlers.push(node);
        }
        // If the clause's calls cannot be matched with its goals, the search ends at this node.
        let Some(used) = self.uses.of(node) else { return self.end_round(Some(node)) };
        for occurrence in &used.map.variables[variable].1 {
            let path = self.paths.join(&occurrence.path, path);
            if self.entrance == Some((node, occurrence.goal, path)) {
                continue;
            }
            let Some(place) = occurrence.goal else {
                self.push_link(node, Direction::Caller, path);
                continue;
            };
            let Some(children) = &used.proved[place] else { continue };
            let next = used.children.get(children.start).copied().unwrap_or(self.uses.ends[node] as usize);
            let link = Link { time: 2 * next, node: Reverse(node), direction: Direction::Goal(place), path };
            match used.map.goals[place].role {
                Role::Call(_) => self.push_link(next, Direction::Head, path),
                Role::Test => {}
                _ => self.links.push(Reverse(link)),
            }
        }
    }

    /// Goes from the head of a node to the goal that called it.
    fn leave(&mut self, node: usize, path: Path) {
        let parent = self.uses.tree.parents[node] as usize;
        let caller = self.uses.of(parent).and_then(|used| {
            let child = used.children.binary_search(&node).ok()?;
            let place =
                used.proved.iter().position(|range| range.as_ref().is_some_and(|r| r.contains(&child)))?;
            Some((child - used.proved[place].as_ref()?.start, place, used))
        });
        let Some((turn, place, used)) = caller else { return self.end_round(Some(parent)) };
        let goal = &used.map.goals[place];
        match (goal.role, goal.term.parts(), self.paths.split(path)) {
            (Role::Call(_), ..) => {
                self.entrance = Some((parent, Some(place), path));
                self.enter(parent, &goal.term, path);
            }
            (_, Some(("maplist", [closure, lists @ ..])), Some((argument, rest)))
                if closure.parts().is_some() =>
            {
                match argument.checked_sub(closure.args().len()).and_then(|list| lists.get(list)) {
                    Some(list) => {
                        let item = self.paths.join(&[vec![1; turn], vec![0]].concat(), rest);
                        self.enter(parent, list, item);
                    }
                    None => self.enter(parent, closure, path),
                }
            }
            _ => self.end_round(Some(parent)),
        }
    }

    /// Notes that the clause of `node` computed the part, and queues the variables of `from` as operands.
    fn note_computed(&mut self, node: usize, used: &ClauseUse, from: &Term) {
        let names =
            from.subterms().filter_map(|part| if let Term::Var(name) = part { Some(name) } else { None });
        self.operands.extend(names.filter_map(|name| Some((node, used.map.variable(name)?))));
        self.end_round(Some(node));
    }

    /// Looks for the part by value in a library goal's closures and inputs, since it has no clauses.
    fn follow_library(&mut self, node: usize, used: &ClauseUse, place: usize, path: Path) {
        let goal = &used.map.goals[place].term;
        if let Some((closure, path)) = self.closure_for(used, place, path) {
            return self.push_link(closure, Direction::Head, path);
        }
        if self.round > 0 {
            return self.note_computed(node, used, goal);
        }
        let value = self.origin.value.clone();
        let library = || (0..=place).rev().filter(|&other| used.map.goals[other].role == Role::Library);
        let children = |goal: usize| &used.children[used.proved[goal].clone().unwrap_or_default()];
        let closures = Vec::from_iter(library().flat_map(children).copied());
        let labels = (closures.len() <= MAX_CLOSURES).then(|| self.uses.labels(&closures)).flatten();
        for (&closure, label) in closures.iter().zip(labels.unwrap_or_default()) {
            let arguments = label.subject().goal.args();
            if let Some(steps) = arguments.last().and_then(|result| position(result, &value)) {
                let path = self.paths.join(&[&[arguments.len() - 1], &steps[..]].concat(), HERE);
                return self.push_link(closure, Direction::Head, path);
            }
        }
        let values = self.uses.values(node, used).unwrap_or_default();
        let followed = self.paths.walk(goal, path).map(|(variable, _)| variable);
        let given = library().flat_map(|other| used.map.goals[other].term.variables()).map(Term::Var);
        for variable in given.filter(|variable| Some(variable) != followed) {
            if let Some(steps) = position(&values.apply(&variable), &value) {
                let (path, links) = (self.paths.join(&steps, HERE), self.visits.len());
                self.enter(node, &variable, path);
                if self.visits.len() > links {
                    return self.origin.handlers.push(node);
                }
            }
        }
        self.note_computed(node, used, goal);
    }

    /// Under `maplist`, the node of the closure that got the item which `path` leads into.
    fn closure_for(&mut self, used: &ClauseUse, place: usize, path: Path) -> Option<(usize, Path)> {
        let ("maplist", [closure, ..]) = used.map.goals[place].term.parts()? else { return None };
        let (list, mut path) = self.paths.split(path)?;
        let argument = closure.parts()?.1.len() + list.checked_sub(1)?;
        for &child in &used.children[used.proved[place].clone()?] {
            match self.paths.split(path)? {
                (0, rest) => return Some((child, self.paths.join(&[argument], rest))),
                (_, rest) => path = rest,
            }
        }
        None
    }
}

fn position(whole: &Term, part: &Term) -> Option<SubtermPath> {
    let mut found_path = None;
    visit_subterms(whole, |term, path| {
        found_path = (term == part).then(|| path.to_vec());
        found_path.is_none()
    });
    found_path
}
