//! Runs random predicates in `swipl` and in every mode of cutset, and counts the batches that differ.
//!
//! ```text
//! cargo bench --bench exactness -- 50000 1000   # so many predicates, from this seed on
//! cargo bench --bench exactness -- record       # writes the test's outcomes anew
//! ```

#[path = "../tests/exactness/mod.rs"]
mod random;

use random::generator::{self, GROUP};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The groups of predicates in one program.
const BATCH: u64 = 40;

/// Writes the programs into `folder`, and gives what SWI-Prolog does with them.
fn expected(folder: &Path, seeds: Range<u64>, asserts: bool) -> String {
    random::write(folder, &generator::programs(seeds, asserts));
    let mut swipl = Command::new("swipl");
    swipl.args(["-q", "-g", "expect", "-t", "halt"]);
    swipl
        .args(["expect.pl", "outcome.pl"].map(|file| random::home().join(file)))
        .arg(folder.join("random.pl"));
    let ran = swipl.stdin(Stdio::null()).stderr(Stdio::inherit()).output().expect("this needs swipl");
    assert!(ran.status.success() && !ran.stdout.is_empty(), "swipl failed in {}", folder.display());
    String::from_utf8(ran.stdout).unwrap()
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if words == ["record"] {
        for (seeds, asserts, file) in random::RECORDED {
            let outcomes = expected(tempfile::tempdir().unwrap().path(), seeds, asserts);
            std::fs::write(random::home().join(file), outcomes).unwrap();
        }
        return ExitCode::SUCCESS;
    }
    let number = |place: usize, default: u64| words.get(place).map_or(default, |word| word.parse().unwrap());
    let (batches, first) = (number(0, 2000).div_ceil(BATCH * GROUP as u64), number(1, 1000));
    let (next, cases, amiss) = (AtomicU64::new(0), AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        while let batch = next.fetch_add(1, Relaxed)
            && batch < batches
        {
            let (folder, start, asserts) =
                (tempfile::tempdir().unwrap(), first + batch * BATCH, batch % 3 == 2);
            let outcomes = expected(folder.path(), start..start + BATCH, asserts);
            std::fs::write(folder.path().join("expected.pl"), &outcomes).unwrap();
            cases.fetch_add(outcomes.lines().count(), Relaxed);
            let faults = random::faults(folder.path(), outcomes.lines().count());
            if !faults.is_empty() {
                amiss.fetch_add(1, Relaxed);
                println!("{}:\n{}", folder.keep().display(), faults.join("\n"));
            }
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work));
    });
    let (predicates, cases, amiss) = (batches * BATCH * GROUP as u64, cases.into_inner(), amiss.into_inner());
    println!("{predicates} predicates, {cases} calls: {amiss} of {batches} batches differ from swipl");
    ExitCode::from(u8::from(amiss > 0))
}
