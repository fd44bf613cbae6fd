//! A guide to the library: record a run as an execution graph, then prune it with an assertion.
//!
//! Two threads each sell tickets by reading a counter and writing it back, with no lock. Under the
//! schedule below, one update is lost. No single value is wrong, so this is a global anomaly, and
//! the result is the places where a critical section should have begun.
//!
//! `cargo run --example embed`

use std::collections::HashSet;
use std::convert::Infallible;

use cutset::graph::{Builder, CutSet, Edge, EdgeKind, GraphError, Vertex};
use cutset::prune::strategy::Halving;
use cutset::prune::{Anomaly, Culprit, Finding, State, prune};

/// Which thread takes each step. The threads are interleaved by hand so that every run is the same.
const SCHEDULE: [usize; 16] = [0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 1, 1, 1, 0, 0];

/// Step 1: record. The graph holds only the shape, so the labels go in tables of our own, by the
/// numbers that the builder gives out.
#[derive(Default)]
struct Recording {
    builder: Builder,
    operations: Vec<String>,
    labels: Vec<(&'static str, u32)>,
}

/// A value, and the operation that made it.
#[derive(Clone, Copy)]
struct Traced {
    name: &'static str,
    value: u32,
    maker: Vertex,
}

impl Recording {
    /// Adds an operation, with a data edge from each value that it reads.
    fn operation(&mut self, text: String, reads: &[Traced]) -> Vertex {
        let vertex = self.builder.vertex();
        self.operations.push(text);
        for read in reads {
            self.builder.edge(read.maker, vertex, EdgeKind::Data);
            self.labels.push((read.name, read.value));
        }
        vertex
    }
}

fn main() -> Result<(), GraphError> {
    let mut run = Recording::default();
    let start = run.operation("start".into(), &[]);
    let mut counter = Traced { name: "counter", value: 0, maker: start };
    let mut in_hand = [None; 2];
    let mut results = Vec::new();
    for (step, thread) in SCHEDULE.into_iter().enumerate() {
        match in_hand[thread].take() {
            None => {
                let maker =
                    run.operation(format!("step {step}, thread {thread}: ticket = counter"), &[counter]);
                let ticket = Traced { name: "ticket", value: counter.value, maker };
                in_hand[thread] = Some(ticket);
                results.push(ticket);
            }
            Some(ticket) => {
                let maker =
                    run.operation(format!("step {step}, thread {thread}: counter = ticket + 1"), &[ticket]);
                counter = Traced { value: ticket.value + 1, maker, ..counter };
            }
        }
    }
    println!("{} tickets were sold, but the counter is {}.", results.len(), counter.value);
    results.push(counter);
    // Whatever lasts to the end needs an edge there, or no cut-set would show it.
    let end = run.operation("end".into(), &results);
    let Recording { builder, operations, labels } = run;
    let graph = builder.build(start)?;

    // Step 2: say what is amiss. For one wrong value, this would be `Anomaly::Local(edge)`.
    let anomaly = Anomaly::Global(CutSet::after(&graph, results.iter().map(|result| result.maker)));

    // Step 3: give an oracle. A closure will do. This one asserts that no ticket is sold twice.
    let mut oracle = |state: &State<'_>| {
        let is_sale = |&edge: &Edge| graph.target(edge) == end && labels[edge.index()].0 == "ticket";
        let mut sold = HashSet::new();
        let distinct =
            state.edges().into_iter().filter(is_sale).all(|edge| sold.insert(labels[edge.index()].1));
        Ok::<_, Infallible>(if distinct { Finding::Sound } else { Finding::Violated })
    };

    // Step 4: prune. `Pruning` runs the same loop a step at a time, for a dialogue.
    let Ok(culprit) = prune(&graph, anomaly, &mut Halving, &mut oracle);
    match culprit {
        Culprit::Violation(edges) => {
            println!("A critical section is missing at:");
            for edge in edges {
                let (name, value) = labels[edge.index()];
                println!("  {}, which gave {name} = {value}", operations[graph.source(edge).index()]);
            }
        }
        other => println!("{other:?}"),
    }
    Ok(())
}
