//! `cutset check` on a class of 100, with two jobs beside the baseline of one.
//!
//! The class is made here: variants of one program that differ from it in one token, with one that
//! loops and one that has a syntax error among them. A first, untimed run weeds out the variants
//! that are right after all, and any others that loop.
//!
//! `cargo bench --bench check [-- ROUNDS]`

use serde_json::Value;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const REFERENCE: &str = include_str!("reference.pl");
const CLASS: usize = 100;
/// The places of the two that must cost only their own rows.
const LOOPING: usize = 30;
const UNREADABLE: usize = 60;

/// Each token may be mistaken for another of its kind.
const KINDS: [&[&str]; 6] = [
    &["X", "Y", "A", "B"],
    &["Xs", "Ys", "Zs", "Rest", "[]"],
    &["Left", "Right", "Low", "High", "Sorted"],
    &["=<", ">", "<", ">="],
    &["+", "-", "*"],
    &["0", "1"],
];

fn variants() -> Vec<String> {
    let mut variants = Vec::new();
    for kind in KINDS {
        for (at, token) in kind.iter().flat_map(|token| REFERENCE.match_indices(token)) {
            let (before, after) = (&REFERENCE[..at], &REFERENCE[at + token.len()..]);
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

/// The rows, and the seconds that they took.
fn check(folder: &Path, programs: &[String], jobs: usize) -> (Vec<Value>, f64) {
    let files: Vec<String> = (0..programs.len()).map(|index| format!("{index}.pl")).collect();
    files.iter().zip(programs).for_each(|(file, text)| std::fs::write(folder.join(file), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    command.current_dir(folder).arg("check").args(&files);
    command.args([
        "--reference",
        "reference.pl",
        "--goals",
        "goals.pl",
        "--json",
        "--jobs",
        &jobs.to_string(),
    ]);
    let started = Instant::now();
    let output = command.output().unwrap();
    let seconds = started.elapsed().as_secs_f64();
    assert_eq!(output.status.code(), Some(1), "{}", String::from_utf8_lossy(&output.stderr));
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    let rows = result["submissions"].as_array().unwrap().clone();
    assert!(rows.iter().map(|row| row["file"].as_str().unwrap()).eq(&files), "one row each, in order");
    (rows, seconds)
}

fn class(folder: &Path) -> Vec<String> {
    let mut class = Vec::new();
    for batch in variants().chunks(CLASS / 4) {
        let (rows, _) = check(folder, batch, 2);
        let faulty =
            batch.iter().zip(rows).filter(|(_, row)| row["symptom"].is_string() && row["symptom"] != "loop");
        class.extend(faulty.map(|(text, _)| text.clone()));
        if class.len() >= CLASS {
            break;
        }
    }
    class.truncate(CLASS);
    assert_eq!(class.len(), CLASS);
    class[LOOPING] = REFERENCE.replace("merge_sort(Left, Low)", "merge_sort([A,B|Rest], Low)");
    class[UNREADABLE] = REFERENCE.replace("High),", "High)");
    class
}

fn main() {
    let rounds = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(3_usize).max(1);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("reference.pl"), REFERENCE).unwrap();
    std::fs::write(folder.path().join("goals.pl"), include_str!("goals.pl")).unwrap();
    let class = class(folder.path());

    println!("{:>5} {:>9} {:>9} {:>8}", "round", "1 job", "2 jobs", "speed-up");
    let (mut ratios, mut bugs) = (Vec::new(), 0);
    for round in 1..=rounds {
        let [(rows, one), (again, two)] = [1, 2].map(|jobs| check(folder.path(), &class, jobs));
        assert!(rows == again, "the rows do not depend on the number of jobs");
        assert_eq!(
            (&rows[LOOPING]["symptom"], &rows[UNREADABLE]["outcome"]),
            (&"loop".into(), &"error".into())
        );
        println!("{round:>5} {one:>7.1} s {two:>7.1} s {:>8.2}", one / two);
        ratios.push(one / two);
        bugs = rows.iter().filter(|row| row["outcome"] == "bug").count();
    }
    ratios.sort_by(f64::total_cmp);
    println!("{CLASS} rows in order, {bugs} with a diagnosis. Median speed-up: {:.2}", ratios[rounds / 2]);
}
