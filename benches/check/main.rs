//! `cutset check` on a class of 200 with ten exercises, with two jobs beside the baseline of one.
//!
//! The class is made here, from a solution that has its own helpers. Every second submission differs
//! from it in one token. A first, untimed run weeds out the variants that are right after all.
//!
//! With `swipl` installed, `--marks-only` is also timed on both engines, beside a `swipl` for each submission.
//!
//! `cargo bench --bench check [-- ROUNDS]`

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const STUDENT: &str = include_str!("student.pl");
const CLASS: usize = 200;
const EXERCISES: usize = 10;

/// Each token may be mistaken for another of its kind.
const KINDS: [&[&str]; 5] = [
    &["X", "Y", "A", "B", "N"],
    &["Xs", "Ys", "Zs", "Ws", "[]"],
    &["=<", ">", "<", ">="],
    &["+", "-", "*"],
    &["0", "1"],
];

fn variants() -> Vec<String> {
    let mut variants = Vec::new();
    for kind in KINDS {
        for (at, token) in kind.iter().flat_map(|token| STUDENT.match_indices(token)) {
            let (before, after) = (&STUDENT[..at], &STUDENT[at + token.len()..]);
            let joins = |c: char| c.is_alphanumeric() || "=:".contains(c);
            if !before.ends_with(joins) && !after.starts_with(joins) {
                let others = kind.iter().filter(|other| **other != token);
                variants.extend(others.map(|other| format!("{before}{other}{after}")));
            }
        }
    }
    fastrand::Rng::with_seed(1).shuffle(&mut variants);
    variants
}

/// The rows, and the seconds that they took. On a terminal, the progress is shown.
fn check(folder: &Path, programs: &[String], jobs: usize, flags: &[&str]) -> (Vec<Value>, f64) {
    let files: Vec<String> = (0..programs.len()).map(|index| format!("{index}.pl")).collect();
    files.iter().zip(programs).for_each(|(file, text)| std::fs::write(folder.join(file), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    command.current_dir(folder).arg("check").args(&files).args(flags).stderr(Stdio::inherit());
    command.args(["--reference", "reference.pl", "--goals", "goals.pl", "--json", "--marks", "marks.csv"]);
    let started = Instant::now();
    let output = command.args(["--jobs", &jobs.to_string()]).output().unwrap();
    let seconds = started.elapsed().as_secs_f64();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    let rows = result["submissions"].as_array().unwrap().clone();
    assert!(rows.iter().map(|row| row["file"].as_str().unwrap()).eq(&files), "one row each, in order");
    (rows, seconds)
}

fn is_faulty(row: &Value) -> bool {
    row["passed"] != row["total"]
}

fn class(folder: &Path) -> Vec<String> {
    let mut faulty = Vec::new();
    for batch in variants().chunks(10) {
        let (rows, _) = check(folder, batch, 2, &["--max-steps", "20000"]);
        faulty.extend(batch.iter().zip(rows).filter(|(_, row)| is_faulty(row)).map(|(text, _)| text.clone()));
        if faulty.len() >= CLASS / 2 {
            break;
        }
    }
    faulty[..CLASS / 2].iter().flat_map(|text| [STUDENT.to_owned(), text.clone()]).collect()
}

fn marks_beside_swipl(folder: &Path, class: &[String]) -> Option<String> {
    let flags = ["--marks-only", "--max-steps", "1000000"];
    let (rows, embedded) = check(folder, class, 1, &flags);
    std::fs::write(folder.join("mark.pl"), include_str!("mark.pl")).unwrap();
    let started = Instant::now();
    for index in 0..class.len() {
        let arguments = ["-q", "-g", "mark", "-t", "halt", "mark.pl", &format!("{index}.pl")];
        Command::new("swipl").current_dir(folder).args(arguments).stdin(Stdio::null()).output().ok()?;
    }
    let baseline = started.elapsed().as_secs_f64();
    let (again, on_swipl) =
        check(folder, class, 1, &[&flags[..], &["--engine", "swipl", "--allow-io"]].concat());
    let same = rows.iter().zip(&again).filter(|(one, other)| one["passed"] == other["passed"]).count();
    Some(format!(
        "marks only: swipl {baseline:.1} s, embedded {embedded:.1} s ({:.1} times), --engine swipl {on_swipl:.1} s ({:.1} times); {same} of {} marks agree",
        embedded / baseline,
        on_swipl / baseline,
        class.len()
    ))
}

fn main() {
    let rounds = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(1_usize).max(1);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("reference.pl"), include_str!("reference.pl")).unwrap();
    std::fs::write(folder.path().join("goals.pl"), include_str!("goals.pl")).unwrap();
    let class = class(folder.path());

    for round in 1..=rounds {
        println!(
            "{}",
            marks_beside_swipl(folder.path(), &class).unwrap_or("marks only: there is no swipl".into())
        );
        let [(rows, two), (again, one)] = [2, 1].map(|jobs| check(folder.path(), &class, jobs, &[]));
        for (one, other) in rows.iter().zip(&again).filter(|(one, other)| one != other) {
            println!("a row depends on the number of jobs:\n{one}\n{other}");
        }
        assert!(rows.iter().enumerate().all(|(at, row)| is_faulty(row) == (at % 2 == 1)));
        assert!(rows.iter().all(|row| row["exercises"].as_array().unwrap().len() == EXERCISES));
        let count = |test: fn(&Value) -> bool| rows.iter().filter(|row| test(row)).count();
        println!(
            "round {round}: 1 job {one:.1} s, 2 jobs {two:.1} s, speed-up {:.2}; {} verdicts, {} fixes, {} loops",
            one / two,
            count(|row| row["outcome"] == "bug"),
            count(|row| row["fix"].is_object()),
            count(|row| row["symptom"] == "loop"),
        );
        assert!(rows == again, "the rows do not depend on the number of jobs");
    }
}
