//! Plain runs of small programs, beside SWI-Prolog.
//!
//! `cargo bench --bench speed [PROGRAM...]`. It needs `swipl`. The two take turns, and the best of three
//! runs counts, start-up included.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const PROGRAMS: [&str; 10] =
    ["assoc", "count", "counter", "lambda", "nrev", "queens", "sudoku", "tak", "text", "zebra"];
/// Scryer copies its table of atoms for each new one, which nothing here can change.
const APART: &str = "new_atoms";
const RUNS: usize = 3;

/// The seconds that it takes, and what it prints.
fn timed(command: &mut Command) -> io::Result<(f64, String)> {
    let started = Instant::now();
    let ran = command.stdin(Stdio::null()).output()?;
    if !ran.status.success() {
        return Err(io::Error::other(format!("{command:?}: {}", String::from_utf8_lossy(&ran.stderr))));
    }
    Ok((started.elapsed().as_secs_f64(), String::from_utf8_lossy(&ran.stdout).into_owned()))
}

fn main() -> io::Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &&str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let mut ratios = Vec::new();
    println!("| Program | cutset | SWI-Prolog | Times as long |\n|---|--:|--:|--:|");
    for name in PROGRAMS.into_iter().chain([APART]).filter(is_wanted) {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/speed/{name}.pl"));
        let (mut ours, mut theirs) = (f64::MAX, f64::MAX);
        for _ in 0..RUNS {
            let mut cutset = Command::new(env!("CARGO_BIN_EXE_cutset"));
            let own =
                timed(cutset.arg("run").arg(&file).args(["--goal", "main", "--max-steps", "1000000000"]))?;
            let other = timed(Command::new("swipl").args(["-g", "main", "-t", "halt"]).arg(&file))?;
            assert_eq!(own.1, other.1 + "true.\n", "{name} prints something else");
            (ours, theirs) = (ours.min(own.0), theirs.min(other.0));
        }
        println!("| {name} | {ours:.2} s | {theirs:.2} s | {:.1} |", ours / theirs);
        ratios.extend((name != APART).then_some(ours / theirs));
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    println!("\nWithout {APART}: {mean:.1} times at the geometric mean, and {worst:.1} at worst.");
    Ok(())
}
