//! Time and memory of the pruning loop, at one size and at ten times that.
//!
//! The baseline is the time to build the same graph, which is one pass over it: if pruning is in
//! proportion to the graph, its ratio to the baseline stays level as the graph grows. Each row runs
//! in a process of its own, so that its memory is its own.
//!
//! `cargo bench --bench prune [-- SIZE...]`

use std::convert::Infallible;
use std::process::Command;
use std::time::{Duration, Instant};

use cutset::graph::{Builder, CutSet, Edge, EdgeKind, ExecutionGraph, LineGraph, Vertex};
use cutset::prune::strategy::by_name;
use cutset::prune::{Anomaly, Culprit, Finding, Hints, Pruning, State, Verdict};
use fastrand::Rng;

const ROWS: [(&str, &str); 10] = [
    ("reverse", "auto"),
    ("reverse", "divide-and-query"),
    ("balanced", "auto"),
    ("deep", "auto"),
    ("deep", "top-down"),
    ("wide", "auto"),
    ("wide", "divide-and-query"),
    ("local-near", "halving"),
    ("local-far", "halving"),
    ("global", "halving"),
];

fn main() -> std::io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, shape, strategy, size] = &arguments[..]
        && flag == "--row"
    {
        row(shape, strategy, size.parse().expect("a size"));
        return Ok(());
    }
    let mut sizes: Vec<usize> = arguments.iter().filter_map(|word| word.parse().ok()).collect();
    if sizes.is_empty() {
        sizes = vec![100_000, 1_000_000];
    }
    println!(
        "| Graph | Strategy | Vertices | Build, ms | First choice, ms | Slowest later, ms | Whole pruning, ms | Pruning / build | States | Peak MB |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (shape, strategy) in ROWS {
        for size in &sizes {
            let words = ["--row", shape, strategy, &size.to_string()];
            assert!(Command::new(std::env::current_exe()?).args(words).status()?.success());
        }
    }
    Ok(())
}

/// Eight groups, as a small program has clauses.
struct Clauses;

impl Hints for Clauses {
    fn group(&self, vertex: Vertex) -> usize {
        vertex.index() % 8
    }
}

fn row(shape: &str, strategy: &str, size: usize) {
    let size = size.max(100);
    let (build, figures) = if let Some(parents) = tree(shape, size as u32) {
        let started = Instant::now();
        let tree = LineGraph::new(&parents).expect("a tree in preorder");
        let build = started.elapsed();
        drop(parents);
        let figures = local(tree.graph(), tree.edge(0), tree.vertex(size * 2 / 3), strategy);
        (build, figures)
    } else {
        let started = Instant::now();
        let (graph, order, lasting) = program(size, if shape == "local-far" { size } else { 20 });
        let build = started.elapsed();
        let figures = if shape == "global" {
            let anomaly = Anomaly::Global(CutSet::after(&graph, [order[size - 2]]));
            let both = |state: &State<'_>| {
                let violated = state.edges().iter().filter(|edge| lasting.contains(edge)).count() == 2;
                if violated { Finding::Violated } else { Finding::Sound }
            };
            measure(&graph, anomaly, strategy, both, Culprit::Violation(lasting.to_vec()))
        } else {
            let last = graph.outputs(order[size - 2]).next().expect("an edge to the end");
            local(&graph, last, order[size / 3], strategy)
        };
        (build, figures)
    };
    let (times, states) = figures;
    let [build, first, later, whole] =
        [build, times[0], times[1], times[2]].map(|time| time.as_secs_f64() * 1e3);
    let (ratio, memory) = (whole / build, peak_megabytes().map_or("?".into(), |mb| mb.to_string()));
    println!(
        "| {shape} | {strategy} | {size} | {build:.1} | {first:.1} | {later:.1} | {whole:.1} | {ratio:.1} | {states} | {memory} |"
    );
}

fn tree(shape: &str, size: u32) -> Option<Vec<u32>> {
    let mut parents = Vec::with_capacity(size as usize);
    match shape {
        "deep" => parents.extend((0..size).map(|node| node.saturating_sub(1))),
        "wide" => parents.resize(size as usize, 0),
        // The proof of a naive reverse: a chain, with a longer chain hanging from each node up it.
        "reverse" => {
            let spine = (2 * size).isqrt();
            parents.extend((0..spine).map(|node| node.saturating_sub(1)));
            for length in 1..=spine {
                let start = parents.len() as u32;
                parents.push(spine - length);
                parents.extend(start..start + length - 1);
            }
            parents.truncate(size as usize);
        }
        "balanced" => {
            let mut stack = vec![(0, size)];
            while let Some((parent, nodes)) = stack.pop() {
                let (node, left) = (parents.len() as u32, nodes / 2);
                parents.push(parent);
                stack.extend([(node, nodes - 1 - left), (node, left)].into_iter().filter(|sub| sub.1 > 0));
            }
        }
        _ => return None,
    }
    Some(parents)
}

/// Each operation reads the one before it and another at most `reach` back. Two values last to
/// the end.
fn program(size: usize, reach: usize) -> (ExecutionGraph, Vec<Vertex>, [Edge; 2]) {
    let mut rng = Rng::with_seed(1);
    let mut builder = Builder::new();
    let order: Vec<Vertex> = (0..size).map(|_| builder.vertex()).collect();
    for at in 1..size {
        builder.edge(order[rng.usize(at.saturating_sub(reach)..at)], order[at], EdgeKind::Data);
        builder.edge(order[at - 1], order[at], EdgeKind::Data);
    }
    let lasting = [size / 5, size / 3].map(|at| builder.edge(order[at], order[size - 1], EdgeKind::Data));
    (builder.build(order[0]).expect("a rooted acyclic graph"), order, lasting)
}

/// The times to the first choice, of the slowest later one and of the whole, and the states.
type Figures = ([Duration; 3], usize);

fn local(graph: &ExecutionGraph, anomaly: Edge, faulty: Vertex, strategy: &str) -> Figures {
    let mut spoilt = vec![false; graph.vertex_count()];
    for vertex in graph.vertices() {
        spoilt[vertex.index()] =
            vertex == faulty || graph.inputs(vertex).any(|e| spoilt[graph.source(e).index()]);
    }
    let first_wrong = |state: &State<'_>| {
        let wrong = state.unjudged().iter().find(|&&edge| spoilt[graph.source(edge).index()]);
        wrong.map_or(Finding::Sound, |&edge| Finding::Edges(vec![(edge, Verdict::Wrong)]))
    };
    measure(graph, Anomaly::Local(anomaly), strategy, first_wrong, Culprit::Operation(faulty))
}

fn measure(
    graph: &ExecutionGraph,
    anomaly: Anomaly,
    strategy: &str,
    answer: impl Fn(&State<'_>) -> Finding,
    expected: Culprit,
) -> Figures {
    let mut strategy = by_name(strategy).expect("a strategy");
    let (mut first, mut later, mut states) = (None, Duration::ZERO, 0);
    let started = Instant::now();
    let mut answered = started;
    let mut oracle = |state: &State<'_>| {
        match first {
            None => first = Some(started.elapsed()),
            Some(_) => later = later.max(answered.elapsed()),
        }
        states += 1;
        let finding = answer(state);
        answered = Instant::now();
        Ok::<_, Infallible>(finding)
    };
    let Ok(culprit) = Pruning::new(graph, anomaly).run(&mut *strategy, &mut Clauses, &mut oracle);
    let whole = started.elapsed();
    assert_eq!(culprit, expected);
    ([first.unwrap_or_default(), later, whole], states)
}

/// The most memory this process has held, where the system tells.
fn peak_megabytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024 / 1_000_000)
}
