//! Everyday programs at two sizes: what a whole diagnosis with a reference costs, beside a plain run.

use crate::measure::{Measured, measure};
use crate::{RAISED_LIMITS, cell};
use std::io;
use std::path::Path;
use std::process::Command;

struct Workload {
    name: &'static str,
    sizes: [u32; 2],
    /// The correct program and the query, for a size.
    text: fn(u32) -> (String, String),
    /// The text that the fault replaces, and its replacement.
    fault: (&'static str, &'static str),
    blamed: &'static str,
    /// The faulty program does not end, so the plain run is the correct one's.
    is_endless: bool,
}

const WORKLOADS: [Workload; 7] = [
    Workload {
        name: "counting loop",
        sizes: [25, 250],
        text: |size| (include_str!("cost/count.pl").into(), format!("from_to(2, {size}, L)")),
        fault: ("Low + 1", "Low - 1"),
        blamed: "from_to/3",
        is_endless: true,
    },
    Workload {
        name: "findall over facts",
        sizes: [800, 8_000],
        text: |size| {
            let weight = |item: u32| if item == size / 2 { 100 } else { item % 97 };
            let facts = String::from_iter(
                (0..size).map(|item| format!("item({item}, k{item}, {}).\n", weight(item))),
            );
            (facts + "total(S) :- findall(W, item(_, _, W), L), sum_list(L, S).\n", "total(S)".into())
        },
        fault: (", 100).", ", 101)."),
        blamed: "item/3",
        is_endless: false,
    },
    Workload {
        name: "left-recursive table",
        sizes: [100, 1_000],
        text: |size| (include_str!("cost/table.pl").into(), format!("reachable({size}, N)")),
        fault: ("X < Last", "X =< Last"),
        blamed: "edge/3",
        is_endless: false,
    },
    Workload {
        name: "loop with a cut and a negation",
        sizes: [50_000, 500_000],
        text: |size| (include_str!("cost/loop.pl").into(), format!("sum({size}, 0, S)")),
        fault: ("weight(100, 1)", "weight(100, 5)"),
        blamed: "weight/2",
        is_endless: false,
    },
    Workload {
        name: "grammar",
        sizes: [1_000, 10_000],
        text: |size| (include_str!("cost/grammar.pl").into(), format!("total({size}, S)")),
        fault: ("(777, 1)", "(777, 2)"),
        blamed: "adjusted/2",
        is_endless: false,
    },
    Workload {
        name: "chain of predicates",
        sizes: [200, 2_000],
        text: |size| {
            let link = |at: u32| format!("p{at}(X, Y) :- Z is X + 1, p{}(Z, Y).\n", at + 1);
            (String::from_iter((0..size).map(link)) + &format!("p{size}(X, X).\n"), "p0(0, Y)".into())
        },
        fault: ("+ 1, p140(", "+ 2, p140("),
        blamed: "p139/2",
        is_endless: false,
    },
    Workload {
        name: "endless table",
        sizes: [3, 30],
        text: |size| {
            (include_str!("cost/walks.pl").replace("Most", &size.to_string()), "walk(a, c, N)".into())
        },
        fault: (", M < ", ", M > -"),
        blamed: "walk/3",
        is_endless: true,
    },
];

fn cutset(verb: &str, file: &Path, goal: &str, engine: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    command.arg(verb).arg(file).args(["--goal", goal, "--engine", engine]);
    command
}

pub fn diagnoses(scratch: &Path) -> io::Result<()> {
    let (faulty, right) = (scratch.join("faulty.pl"), scratch.join("right.pl"));
    let seconds = |measured: &Measured| measured.first.as_secs_f64();
    let has_swipl = Command::new("swipl").arg("--version").output().is_ok();
    println!(
        "\n| Workload | Size | Engine | Plain run | First question | Whole diagnosis | Times the smaller |"
    );
    println!("|---|--:|---|--:|--:|--:|--:|");
    for engine in ["embedded", "swipl"].into_iter().filter(|&engine| has_swipl || engine != "swipl") {
        for Workload { name, sizes, text, fault: (from, to), blamed, is_endless } in WORKLOADS {
            let (mut smaller, limits) = (None, if is_endless { &[][..] } else { &RAISED_LIMITS });
            for size in sizes {
                let (text, goal) = text(size);
                std::fs::write(&faulty, text.replacen(from, to, 1))?;
                std::fs::write(&right, text)?;
                let plain =
                    measure(&mut cutset("run", if is_endless { &right } else { &faulty }, &goal, engine), 0)?;
                let first = measure(cutset("debug", &faulty, &goal, engine).args(limits), 1)?;
                let mut command = cutset("debug", &faulty, &goal, engine);
                let whole = measure(command.args(limits).args(["--json", "--reference"]).arg(&right), 0)?;
                let report: serde_json::Value = serde_json::from_str(&whole.output)?;
                assert_eq!(report["diagnosis"]["predicate"], blamed, "{name}: {report}");
                let growth =
                    smaller.replace(seconds(&whole)).map(|before| format!("{:.1}", seconds(&whole) / before));
                let [plain, whole] = [&plain, &whole].map(|measured| cell(Some(measured)));
                println!(
                    "| {name} | {size} | {engine} | {plain} | {:.2} s | {whole} | {} |",
                    seconds(&first),
                    growth.unwrap_or_default()
                );
            }
        }
    }
    Ok(())
}
