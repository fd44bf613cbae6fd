//! The pruning loop on seeded random acyclic graphs, with a planted fault of each kind.

use std::collections::HashSet;
use std::convert::Infallible;

use cutset::graph::{Builder, CutSet, Edge, EdgeKind, ExecutionGraph, GraphError, Vertex};
use cutset::prune::strategy::{Halving, NAMES, by_name};
use cutset::prune::{Anomaly, Culprit, Finding, State, Strategy, Verdict, prune};
use fastrand::Rng;

/// A graph under construction, with its vertices in an order of execution: root first, end last.
struct Run {
    builder: Builder,
    order: Vec<Vertex>,
}

impl Run {
    /// Every operation has an output. The vertices are numbered out of order.
    fn random(rng: &mut Rng, size: usize) -> Self {
        let mut builder = Builder::new();
        let mut order: Vec<Vertex> = (0..size).map(|_| builder.vertex()).collect();
        rng.shuffle(&mut order);
        let reach = [2, 10, size][rng.usize(..3)];
        for at in 1..size - 1 {
            for _ in 0..rng.usize(1..3) {
                let from = order[rng.usize(at.saturating_sub(reach)..at)];
                let kind = if rng.u8(..4) == 0 { EdgeKind::Control } else { EdgeKind::Data };
                builder.edge(from, order[at], kind);
            }
            let to = order[rng.usize(at + 1..size.min(at + 1 + reach))];
            builder.edge(order[at], to, EdgeKind::Data);
        }
        Self { builder, order }
    }

    fn operation(&self, rng: &mut Rng) -> Vertex {
        self.order[rng.usize(1..self.order.len() - 1)]
    }

    /// Adds a value that lives from `vertex` to the end.
    fn lasting_value(&mut self, vertex: Vertex) -> Edge {
        self.builder.edge(vertex, self.order[self.order.len() - 1], EdgeKind::Data)
    }

    fn graph(&self) -> ExecutionGraph {
        self.builder.clone().build(self.order[0]).unwrap()
    }

    fn violated_at_the_end(&self, graph: &ExecutionGraph) -> Anomaly {
        Anomaly::Global(CutSet::after(graph, self.order[..self.order.len() - 1].iter().copied()))
    }
}

/// The edges spoilt by `first`, each after its cause. Some wrong inputs do no harm.
fn spread(graph: &ExecutionGraph, first: Edge, rng: &mut Rng) -> Vec<Edge> {
    let mut spoilt = HashSet::from([graph.target(first)]);
    let mut wrong = vec![first];
    for vertex in graph.vertices() {
        if spoilt.contains(&vertex) {
            for edge in graph.outputs(vertex).filter(|_| rng.u8(..8) > 0) {
                wrong.push(edge);
                spoilt.insert(graph.target(edge));
            }
        }
    }
    wrong
}

/// Prunes from the last of `wrong`, judging edges in turn. Gives the number of states too.
fn prune_local(graph: &ExecutionGraph, wrong: &[Edge], strategy: &mut dyn Strategy) -> (Culprit, usize) {
    let anomaly = Anomaly::Local(wrong[wrong.len() - 1]);
    let wrong: HashSet<_> = wrong.iter().collect();
    let (mut judged, mut states) = (HashSet::new(), 0);
    let mut oracle = |state: &State<'_>| {
        states += 1;
        let mut verdicts = Vec::new();
        for &edge in state.unjudged() {
            assert!(judged.insert(edge), "{edge:?} is judged twice");
            if wrong.contains(&edge) {
                verdicts.push((edge, Verdict::Wrong));
                break;
            }
            verdicts.push((edge, Verdict::Correct));
        }
        Ok::<_, Infallible>(Finding::Edges(verdicts))
    };
    let Ok(culprit) = prune(graph, anomaly, strategy, &mut oracle);
    (culprit, states)
}

/// Prunes with an assertion that fails when all the labels of one of `conflicts` are present.
fn prune_global(graph: &ExecutionGraph, anomaly: Anomaly, conflicts: &[Vec<Edge>]) -> Culprit {
    let mut oracle = |state: &State<'_>| {
        let edges = state.edges();
        let violated = conflicts.iter().any(|labels| labels.iter().all(|edge| edges.contains(edge)));
        Ok::<_, Infallible>(if violated { Finding::Violated } else { Finding::Sound })
    };
    let Ok(culprit) = prune(graph, anomaly, &mut Halving, &mut oracle);
    culprit
}

fn for_random_runs(count: u64, largest: usize, mut check: impl FnMut(Run, &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let size = if seed % 8 == 0 { largest } else { rng.usize(3..largest / 8) };
        check(Run::random(&mut rng, size), &mut rng);
    }
}

#[test]
fn a_faulty_operation_is_found_in_logarithmically_many_states() {
    for kind in [EdgeKind::Data, EdgeKind::Control] {
        let (mut states, mut allowed) = (0, 0.0);
        for_random_runs(80, 2000, |run, rng| {
            let graph = run.graph();
            let plantable = |&e: &Edge| graph.kind(e) == kind && graph.source(e) != graph.root();
            let Some(first) = rng.choice(graph.edges().filter(plantable).collect::<Vec<_>>()) else {
                return;
            };
            let (culprit, examined) = prune_local(&graph, &spread(&graph, first, rng), &mut Halving);
            assert_eq!(culprit, Culprit::Operation(graph.source(first)));
            states += examined;
            allowed += 2.0 * (graph.vertex_count() as f64).log2() + 2.0;
        });
        assert!(states > 0 && states as f64 <= allowed, "{states} states, against {allowed}");
    }
}

#[test]
fn the_strategies_for_trees_are_sound_on_any_graph() {
    for_random_runs(40, 200, |run, rng| {
        let (graph, faulty) = (run.graph(), run.operation(rng));
        let wrong = spread(&graph, graph.outputs(faulty).next().unwrap(), rng);
        for name in NAMES {
            let (culprit, _) = prune_local(&graph, &wrong, &mut *by_name(name).unwrap());
            assert_eq!(culprit, Culprit::Operation(faulty), "{name}");
        }
    });
}

#[test]
fn a_wrong_value_from_the_root_is_a_missing_operation() {
    for_random_runs(40, 2000, |mut run, rng| {
        let reader = run.operation(rng);
        let unset = run.builder.edge(run.order[0], reader, EdgeKind::Data);
        let graph = run.graph();
        let (culprit, _) = prune_local(&graph, &spread(&graph, unset, rng), &mut Halving);
        assert_eq!(culprit, Culprit::MissingOperation(vec![unset]));
    });
}

#[test]
fn with_breakpoints_only_they_are_examined_and_a_region_is_left() {
    for_random_runs(60, 400, |mut run, rng| {
        let gap = rng.usize(1..8);
        let stretches: Vec<Vec<Vertex>> = run.order.chunks(gap).map(<[_]>::to_vec).collect();
        run.builder.breakpoints(stretches.clone());
        let (graph, faulty) = (run.graph(), run.operation(rng));
        let allowed: Vec<_> =
            (0..=stretches.len()).map(|n| CutSet::after(&graph, stretches[..n].concat())).collect();
        let wrong = spread(&graph, graph.outputs(faulty).next().unwrap(), rng);
        let label = graph.outputs(faulty).next().unwrap();
        let mut oracle = |state: &State<'_>| {
            assert!(allowed.contains(&state.pruning().trial(state.step().unwrap())));
            let verdict = |e| if wrong.contains(&e) { Verdict::Wrong } else { Verdict::Correct };
            Ok::<_, Infallible>(Finding::Edges(state.edges().into_iter().map(|e| (e, verdict(e))).collect()))
        };
        let anomaly = Anomaly::Local(*wrong.last().unwrap_or(&label));
        match prune(&graph, anomaly, &mut Halving, &mut oracle) {
            Ok(Culprit::Region(region)) => {
                let stretch = stretches.iter().find(|stretch| stretch.contains(&faulty)).unwrap();
                assert!(region.contains(&faulty) && region.iter().all(|v| stretch.contains(v)));
            }
            Ok(culprit) => assert_eq!(culprit, Culprit::Operation(faulty)),
        }
    });
}

/// Plants `count` labels that last to the end of the run.
fn conflict(run: &mut Run, rng: &mut Rng, count: usize) -> Vec<Edge> {
    let vertices: Vec<_> = (0..count).map(|_| run.operation(rng)).collect();
    vertices.into_iter().map(|vertex| run.lasting_value(vertex)).collect()
}

#[test]
fn a_global_anomaly_gives_the_labels_that_conflict() {
    for_random_runs(32, 2000, |mut run, rng| {
        let count = rng.usize(1..4);
        let labels = conflict(&mut run, rng, count);
        let graph = run.graph();
        let culprit = prune_global(&graph, run.violated_at_the_end(&graph), std::slice::from_ref(&labels));
        assert_eq!(culprit, Culprit::Violation(labels));
    });
}

#[test]
fn two_independent_violations_give_one_minimal_set() {
    for_random_runs(32, 2000, |mut run, rng| {
        let mut conflicts = [conflict(&mut run, rng, 2), conflict(&mut run, rng, 2)];
        if rng.bool() {
            // One operation completes both, so no state has just one, and the paper's `M` is empty.
            let last = run.order[run.order.len() - 2];
            for &earlier in &run.order[1..run.order.len() - 2] {
                run.builder.edge(earlier, last, EdgeKind::Control);
            }
            conflicts.iter_mut().for_each(|labels| labels.push(run.lasting_value(last)));
        }
        let graph = run.graph();
        let culprit = prune_global(&graph, run.violated_at_the_end(&graph), &conflicts);
        assert!(conflicts.into_iter().any(|labels| culprit == Culprit::Violation(labels)));
    });
}

#[test]
fn a_global_anomaly_between_breakpoints_leaves_the_stretch_that_completes_it() {
    for_random_runs(30, 400, |mut run, rng| {
        let labels = conflict(&mut run, rng, 2);
        let stretches: Vec<_> = run.order[1..run.order.len() - 1].chunks(3).map(<[_]>::to_vec).collect();
        run.builder.breakpoints(stretches.clone());
        let graph = run.graph();
        let makes = |stretch: &&Vec<Vertex>| labels.iter().any(|&e| stretch.contains(&graph.source(e)));
        let mut stretch = stretches.iter().rfind(makes).unwrap().clone();
        match prune_global(&graph, run.violated_at_the_end(&graph), std::slice::from_ref(&labels)) {
            Culprit::Region(mut region) => {
                region.sort();
                stretch.sort();
                assert_eq!(region, stretch);
            }
            culprit => assert_eq!((culprit, stretch.len()), (Culprit::Violation(labels), 1)),
        }
    });
}

#[test]
fn both_ends_of_a_global_anomaly_are_checked() {
    for_random_runs(16, 200, |mut run, _| {
        let initial = run.lasting_value(run.order[0]);
        let graph = run.graph();
        let anomaly = run.violated_at_the_end(&graph);
        assert_eq!(prune_global(&graph, anomaly.clone(), &[]), Culprit::NoAnomaly);
        let culprit = prune_global(&graph, anomaly, &[vec![initial]]);
        assert!(matches!(culprit, Culprit::MissingOperation(edges) if edges.contains(&initial)));
    });
}

#[test]
fn the_loop_ends_whatever_the_oracle_says() {
    for_random_runs(300, 100, |mut run, rng| {
        for _ in 0..rng.usize(..3) {
            let sequence: Vec<_> = (0..3).map(|_| vec![run.operation(rng)]).collect();
            run.builder.breakpoints(sequence);
        }
        let graph = run.graph();
        let edges: Vec<Edge> = graph.edges().collect();
        let local = Anomaly::Local(edges[rng.usize(..edges.len())]);
        let anomaly = if rng.bool() { local } else { run.violated_at_the_end(&graph) };
        let mut states = 0;
        let mut oracle = |_: &State<'_>| {
            states += 1;
            let verdicts = [Verdict::Correct, Verdict::Wrong, Verdict::Skip, Verdict::Unknown];
            let mut any = || (edges[rng.usize(..edges.len())], verdicts[rng.usize(..4)]);
            let some = Finding::Edges(vec![any(), any(), any()]);
            let finding = rng.choice([Finding::Sound, Finding::Violated, Finding::Unknown, some]);
            finding.filter(|_| states < 10 * edges.len()).ok_or("the loop does not end")
        };
        prune(&graph, anomaly, &mut Halving, &mut oracle).unwrap();
    });
}

#[test]
fn cut_sets_are_ordered_by_what_has_run() {
    let mut builder = Builder::new();
    let [root, left, right, end] = [(); 4].map(|()| builder.vertex());
    let edges = [(root, left), (root, right), (left, end), (right, end)]
        .map(|(from, to)| builder.edge(from, to, EdgeKind::Data));
    let graph = builder.build(root).unwrap();
    let after = |vertex| CutSet::after(&graph, [vertex]);
    assert!(after(root) < after(left) && after(left) < after(end));
    assert_eq!(after(left).partial_cmp(&after(right)), None);
    assert_eq!(after(left).edges(&graph).collect::<Vec<_>>(), [edges[1], edges[2]]);
}

#[test]
fn a_cycle_or_a_stray_vertex_is_named() {
    let mut builder = Builder::new();
    let [root, tail, a, b, c] = [(); 5].map(|()| builder.vertex());
    for (from, to) in [(a, b), (b, c), (c, tail)] {
        builder.edge(from, to, EdgeKind::Data);
    }
    assert_eq!(builder.clone().build(root).unwrap_err(), GraphError::Unreachable(a));
    builder.edge(root, a, EdgeKind::Data);
    builder.edge(c, a, EdgeKind::Data);
    assert_eq!(builder.build(root).unwrap_err(), GraphError::Cycle(vec![c, a, b]));
}
