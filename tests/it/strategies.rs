//! The strategies on trees: the classic ones against their definitions, and all of them under
//! skips, undo, focus and verdicts out of turn.

use std::cmp::Reverse;

use cutset::graph::{Edge, GraphError, LineGraph, Vertex};
use cutset::prune::strategy::{NAMES, by_name};
use cutset::prune::{Anomaly, Culprit, Hints, Pruning, Verdict};
use fastrand::Rng;

/// A tree with one faulty node, whose ancestors are wrong too.
struct Case {
    parents: Vec<u32>,
    tree: LineGraph,
    faulty: usize,
    wrong: Vec<bool>,
}

impl Case {
    fn new(parents: Vec<u32>, faulty: usize) -> Self {
        let mut wrong = vec![false; parents.len()];
        ancestors(&parents, faulty).for_each(|node| wrong[node] = true);
        Self { tree: LineGraph::new(&parents).unwrap(), parents, faulty, wrong }
    }

    fn random(rng: &mut Rng) -> Self {
        let (nodes, climb) = (rng.usize(1..70), rng.f64());
        let mut parents = vec![0];
        for node in 1..nodes {
            let mut parent = node as u32 - 1;
            while parent > 0 && rng.f64() < climb {
                parent = parents[parent as usize];
            }
            parents.push(parent);
        }
        Self::new(parents, rng.usize(..nodes))
    }

    fn start(&self) -> Pruning<'_> {
        Pruning::new(self.tree.graph(), Anomaly::Local(self.tree.edge(0)))
    }

    fn truth(&self, node: usize) -> Verdict {
        if self.wrong[node] { Verdict::Wrong } else { Verdict::Correct }
    }

    fn culprit(&self) -> Culprit {
        Culprit::Operation(self.tree.vertex(self.faulty))
    }

    /// Prunes to the end, and gives the nodes asked.
    fn finish(
        &self,
        pruning: &mut Pruning<'_>,
        name: &str,
        hints: &mut dyn Hints,
        mut answer: impl FnMut(usize) -> Verdict,
    ) -> Vec<usize> {
        let mut strategy = by_name(name).unwrap();
        let mut asked = Vec::new();
        while let Some(step) = pruning.choose(&mut *strategy, hints) {
            let &[edge] = step.unjudged() else { panic!("{name} asks {step:?}") };
            let node = self.tree.node_of_edge(edge).unwrap();
            assert!(pruning.judge(edge, answer(node)));
            asked.push(node);
        }
        asked
    }

    /// Prunes to the end with true answers, and checks the culprit.
    fn solve(&self, mut pruning: Pruning<'_>, name: &str, hints: &mut dyn Hints) -> Vec<usize> {
        let asked = self.finish(&mut pruning, name, hints, |node| self.truth(node));
        assert_eq!(pruning.culprit(), self.culprit(), "{name}");
        asked
    }

    /// The next question of a classic strategy, straight from its definition.
    fn by_definition(&self, name: &str, pruning: &Pruning<'_>) -> Option<usize> {
        let suspect = |&node: &usize| pruning.is_suspect(self.tree.vertex(node));
        let suspects: Vec<usize> = (0..self.parents.len()).filter(suspect).collect();
        let mut weight = vec![0; self.parents.len()];
        for &node in &suspects {
            ancestors(&self.parents, node).for_each(|above| weight[above] += 1);
        }
        let (total, mut others) = (suspects.len(), suspects[1..].iter().copied());
        let is_child = |&node: &usize| self.parents[node] as usize == suspects[0];
        match name {
            "single-step" => others.find(|&node| weight[node] == 1),
            "top-down" => others.find(is_child),
            "heaviest-first" => others.filter(is_child).min_by_key(|&node| Reverse(weight[node])),
            "divide-and-query" => {
                others.filter(|&n| 2 * weight[n] <= total).min_by_key(|&n| Reverse(weight[n]))
            }
            "hirunkitti" => others.min_by_key(|&node| total.abs_diff(2 * weight[node])),
            _ => panic!("{name} is not classic"),
        }
    }
}

fn ancestors(parents: &[u32], node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(node), |&node| (node > 0).then(|| parents[node] as usize))
}

fn for_random_cases(count: u64, mut check: impl FnMut(&Case, &str, &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let case = Case::random(&mut rng);
        NAMES.iter().for_each(|name| check(&case, name, &mut rng));
    }
}

#[test]
fn classic_strategies_follow_their_definitions_through_undo_and_browsing() {
    for_random_cases(300, |case, name, rng| {
        if name == "auto" {
            return;
        }
        let mut strategy = by_name(name).unwrap();
        let mut pruning = case.start();
        let mut saved = vec![pruning.clone()];
        while let Some(step) = pruning.choose(&mut *strategy, &mut ()) {
            let next = case.by_definition(name, &pruning).unwrap();
            assert_eq!(step.unjudged(), [case.tree.edge(next)], "{name} on {:?}", case.parents);
            let node = match rng.u8(..20) {
                0 => {
                    pruning = saved.pop().unwrap_or_else(|| case.start());
                    continue;
                }
                1 => rng.usize(..case.parents.len()),
                _ => next,
            };
            saved.push(pruning.clone());
            pruning.judge(case.tree.edge(node), case.truth(node));
        }
        assert_eq!(pruning.culprit(), case.culprit());
    });
}

#[test]
fn each_step_on_a_tree_has_exactly_one_new_data_edge() {
    for_random_cases(60, |case, name, _| {
        let graph = case.tree.graph();
        let mut strategy = by_name(name).unwrap();
        let mut pruning = case.start();
        while let Some(step) = pruning.choose(&mut *strategy, &mut ()) {
            let trial = pruning.trial(&step);
            assert!(pruning.correct() < trial && trial < pruning.erroneous());
            let is_new = |&edge: &Edge| pruning.verdict(edge).is_none();
            assert_eq!(trial.edges(graph).filter(is_new).collect::<Vec<_>>(), step.unjudged());
            let node = case.tree.node_of_edge(step.unjudged()[0]).unwrap();
            pruning.judge(case.tree.edge(node), case.truth(node));
            assert_eq!(pruning.pruned().len() + pruning.suspect_count(), case.parents.len());
        }
        assert_eq!(pruning.culprit(), case.culprit());
    });
}

#[test]
fn a_skipped_question_comes_back_only_when_nothing_else_is_left() {
    for_random_cases(100, |case, name, rng| {
        let mut skips: Vec<bool> = case.parents.iter().map(|_| rng.bool()).collect();
        let mut pruning = case.start();
        let asked = case.finish(&mut pruning, name, &mut (), |node| {
            if std::mem::take(&mut skips[node]) { Verdict::Skip } else { case.truth(node) }
        });
        assert_eq!(pruning.culprit(), case.culprit());
        let repeats = asked.iter().enumerate().map(|(at, node)| asked[..at].contains(node));
        assert!(repeats.is_sorted(), "{name} asks {asked:?}");
    });
}

#[test]
fn unknown_edges_leave_a_region_that_holds_the_fault() {
    for_random_cases(100, |case, name, rng| {
        let unknown: Vec<bool> = case.parents.iter().map(|_| rng.u8(..3) == 0).collect();
        let refusal = if rng.bool() { Verdict::Skip } else { Verdict::Unknown };
        let mut pruning = case.start();
        case.finish(
            &mut pruning,
            name,
            &mut (),
            |node| if unknown[node] { refusal } else { case.truth(node) },
        );
        let Culprit::Region(region) = pruning.culprit() else {
            return assert_eq!(pruning.culprit(), case.culprit());
        };
        assert!(region.contains(&case.tree.vertex(case.faulty)));
        let (_top, rest) = region.split_last().unwrap();
        assert!(rest.iter().all(|&vertex| unknown[case.tree.node_of_vertex(vertex).unwrap()]));
    });
}

#[test]
fn any_focus_is_sound_and_a_good_one_goes_straight_to_the_fault() {
    for_random_cases(100, |case, name, rng| {
        let mut misled = case.start();
        misled.focus(case.tree.graph().vertices().filter(|_| rng.u8(..5) == 0));
        case.solve(misled, name, &mut ());

        let mut led = case.start();
        led.focus([case.tree.vertex(case.faulty)]);
        let children = case.parents[1..].iter().filter(|&&p| p as usize == case.faulty).count();
        let asked = case.solve(led, name, &mut ());
        assert!(children > 16 || asked.len() == children + usize::from(case.faulty > 0));
    });
}

#[test]
fn very_deep_and_very_wide_trees_take_no_stack_and_no_quadratic_time() {
    const NODES: u32 = 20_000;
    let deep = Case::new((0..NODES).map(|node| node.saturating_sub(1)).collect(), NODES as usize / 2);
    let wide = Case::new(vec![0; NODES as usize], 0);
    for name in NAMES {
        deep.solve(deep.start(), name, &mut ());
        assert_eq!(wide.solve(wide.start(), name, &mut ()).len(), NODES as usize - 1);
    }
}

/// Hints as tables by node.
struct Tables<'a> {
    tree: &'a LineGraph,
    groups: Vec<usize>,
    priors: Vec<f64>,
    costs: Vec<f64>,
    classes: Vec<usize>,
}

impl<'a> Tables<'a> {
    fn neutral(tree: &'a LineGraph) -> Self {
        let nodes = tree.node_count();
        let (groups, classes) = ((0..nodes).collect(), (0..nodes).collect());
        Self { tree, groups, priors: vec![1.0; nodes], costs: vec![10.0; nodes], classes }
    }
}

impl Hints for Tables<'_> {
    fn group(&self, vertex: Vertex) -> usize {
        self.groups[self.tree.node_of_vertex(vertex).unwrap()]
    }
    fn prior(&self, group: usize) -> f64 {
        self.priors[group]
    }
    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        assert!(edges.len() <= 64);
        edges.iter().map(|&edge| self.costs[self.tree.node_of_edge(edge).unwrap()]).collect()
    }
    fn class(&self, edge: Edge) -> Option<usize> {
        Some(self.classes[self.tree.node_of_edge(edge)?])
    }
}

#[test]
fn auto_heeds_priors_costs_and_classes() {
    let case = Case::new(vec![0; 5], 0);
    let asked = |change: fn(&mut Tables<'_>)| {
        let mut hints = Tables::neutral(&case.tree);
        change(&mut hints);
        case.solve(case.start(), "auto", &mut hints)
    };
    assert_eq!(asked(|_| {}), [1, 2, 3, 4]);
    assert_eq!(asked(|hints| hints.priors[1] = 0.1), [2, 3, 4, 1]);
    assert_eq!(asked(|hints| hints.costs[2] = 500.0), [1, 3, 4, 2]);
    assert_eq!(asked(|hints| hints.classes[4] = 1), [1, 4, 2, 3]);
}

#[test]
fn auto_finds_a_faulty_base_case_without_halving_the_recursion() {
    let case = Case::new((0..1000u32).map(|node| node.saturating_sub(1)).collect(), 999);
    let mut hints = Tables::neutral(&case.tree);
    hints.groups[..999].fill(0);
    assert!(case.solve(case.start(), "auto", &mut hints).len() <= 2);
    assert!(case.solve(case.start(), "divide-and-query", &mut hints).len() >= 9);
}

#[test]
fn a_parent_array_must_be_in_preorder() {
    assert_eq!(LineGraph::new(&[]).unwrap_err(), GraphError::TreeSize);
    assert_eq!(LineGraph::new(&[0, 1]).unwrap_err(), GraphError::NotPreorder(1));
    assert_eq!(LineGraph::new(&[0, 0, 0, 1]).unwrap_err(), GraphError::NotPreorder(3));
    assert_eq!(LineGraph::new(&[u32::MAX, 0, 1, 0]).unwrap().node_count(), 4);
}
