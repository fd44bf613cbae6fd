//! Time and memory on large runs, beside the textbook proof-tree interpreter in SWI-Prolog.
//!
//! `cargo bench --bench scale [-- WORKLOAD...]`. Memory is read from `/proc`, so it shows on Linux
//! only, and the baseline shows only if `swipl` is installed.

mod cost;
mod large;
mod measure;
mod swipl;

use measure::{Measured, measure};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A name, a symptom, a goal with `N` for its size, and two sizes that make ten times the calls.
const WORKLOADS: [(&str, &str, &str, [u32; 2]); 6] = [
    ("reverse", "wrong", "reversed(N, Last)", [1413, 4470]),
    ("deep", "wrong", "depth(N, Depth)", [100_000, 1_000_000]),
    ("search", "wrong", "last_pair(N, Pair)", [300, 949]),
    ("missing", "missing", "no_number(N, X)", [4, 5]),
    ("grammar", "wrong", "parsed(N, Sum)", [20_000, 200_000]),
    ("facts", "wrong", "walk(0, 1000, Place)", [10_000, 100_000]),
];

const QUESTIONS: usize = 6;
const RAISED_LIMITS: [&str; 6] = ["--max-steps", "1000000000", "--max-seconds", "600", "--max-memory", "16G"];

fn cutset(files: &[&Path], goal: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    command.arg("debug").args(files).args(["--goal", goal]);
    command
}

/// None without `swipl`.
fn baseline(here: &Path, goal: &str, files: &[&Path]) -> Option<Measured> {
    let mut command = Command::new("swipl");
    command.args(["--stack-limit=8g", "-g", &format!("ignore(record({goal}))"), "-t", "halt"]);
    measure(command.arg(here.join("textbook.pl")).args(files), 0).ok()
}

fn cell(measured: Option<&Measured>) -> String {
    measured.map_or("-".into(), |measured| {
        format!("{:.2} s, {} MB", measured.first.as_secs_f64(), measured.megabytes)
    })
}

/// Writes the file of facts for a workload, and gives its program and its goal.
fn prepare(
    name: &str,
    pattern: &str,
    size: u32,
    here: &Path,
    facts: &Path,
) -> std::io::Result<(PathBuf, String)> {
    let count = if name == "facts" { size } else { 1 };
    std::fs::write(
        facts,
        String::from_iter((0..count).map(|place| format!("next({place}, {}).\n", (place + 7) % count))),
    )?;
    let program = here.join(if name == "reverse" { "reverse.pl" } else { "workloads.pl" });
    Ok((program, pattern.replace("(N,", &format!("({size},"))))
}

fn on_swipl(here: &Path, facts: &Path) -> std::io::Result<()> {
    println!("\n{}", swipl::HEADING);
    let print = |row: Option<String>| row.into_iter().for_each(|row| println!("{row}"));
    for (name, symptom, pattern, [_, size]) in WORKLOADS {
        let (program, goal) = prepare(name, pattern, size, here, facts)?;
        print(swipl::row(&[&program, facts], &goal, symptom)?);
    }
    for (goal, symptom) in large::FIRST {
        print(swipl::row(&[&here.join("large.pl")], goal, symptom)?);
    }
    Ok(())
}

fn main() -> std::io::Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir()?);
    let (here, facts) = (root.join("benches/scale"), scratch.path().join("facts.pl"));

    println!(
        "| Workload | Size | To the first question | Slowest later question | Baseline |\n|---|--:|--:|--:|--:|"
    );
    if is_wanted("textbook") {
        let measured = measure(
            cutset(&[&root.join("examples/sort.pl")], "isort([3,2,1], S)").args(["--symptom", "wrong"]),
            QUESTIONS,
        )?;
        println!("| textbook | 3 | {} | {:.2} s | - |", cell(Some(&measured)), measured.later.as_secs_f64());
    }
    for (name, symptom, pattern, sizes) in WORKLOADS.into_iter().filter(|workload| is_wanted(workload.0)) {
        for size in sizes {
            let (program, goal) = prepare(name, pattern, size, &here, &facts)?;
            let limits = if size == sizes[0] { &[][..] } else { &RAISED_LIMITS };
            let ours = measure(
                cutset(&[&program, &facts], &goal).args(["--symptom", symptom]).args(limits),
                QUESTIONS,
            )?;
            let baseline = baseline(&here, &goal, &[&program, &facts]);
            println!(
                "| {name} | {size} | {} | {:.2} s | {} |",
                cell(Some(&ours)),
                ours.later.as_secs_f64(),
                cell(baseline.as_ref())
            );
        }
    }
    if is_wanted("large") {
        large::first_questions(&here)?;
    }
    if is_wanted("swipl") {
        on_swipl(&here, &facts)?;
    }
    if is_wanted("cost") {
        cost::diagnoses(scratch.path())?;
    }
    if is_wanted("planted") {
        large::diagnoses(&here, scratch.path())?;
    }
    if is_wanted("reference") {
        let mut command = cutset(&[&here.join("reverse.pl")], "reversed(1413, Last)");
        let measured =
            measure(command.args(["--json", "--reference"]).arg(here.join("reverse_fixed.pl")), 0)?;
        let report: serde_json::Value = serde_json::from_str(&measured.output)?;
        let found = &report["diagnosis"];
        println!(
            "\nWith a reference, reverse 1413 ends at clause {} of {}: {}.",
            found["clause"],
            found["predicate"],
            cell(Some(&measured))
        );
    }
    Ok(())
}
