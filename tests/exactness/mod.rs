//! Holds cutset to SWI-Prolog on random programs, in every mode. The test uses outcomes that were
//! recorded, and the benchmark asks `swipl` for new ones.

pub mod generator;

use generator::Programs;
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Stdio};

/// The seeds whose outcomes are recorded, without assert and with it.
pub const RECORDED: [(std::ops::Range<u64>, bool, &str); 2] =
    [(0..50, false, "pure.expected"), (50..80, true, "asserting.expected")];

pub fn home() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/exactness"))
}

pub fn write(folder: &Path, programs: &Programs) {
    std::fs::write(folder.join("random.pl"), &programs.text).unwrap();
    std::fs::write(folder.join("dynamic.pl"), &programs.as_dynamic).unwrap();
}

/// How the programs are loaded, and how they are run.
pub const MODES: [(&str, &str); 5] = [
    ("compiled", "Native"),
    ("compiled", "Recorded"),
    ("compiled", "Folded"),
    ("interpreted", "Native"),
    ("interpreted", "Recorded"),
];

/// What is amiss with the programs in `folder`, where `expected.pl` has the outcomes of `cases` cases.
pub fn faults(folder: &Path, cases: usize) -> Vec<String> {
    let mut faults = Vec::new();
    for (code, mode) in MODES {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
        let goal = if mode == "Native" { "compared".into() } else { mode.to_lowercase() };
        match mode {
            "Native" => command.arg("run"),
            _ => command.args(["debug", "--symptom", "wrong", "--strategy", "top-down"]),
        };
        command.args((code == "interpreted").then_some("dynamic.pl")).args(["random.pl", "expected.pl"]);
        command.args(["outcome.pl", "compare.pl"].map(|file| home().join(file)));
        command.args(["--json", "--goal", &format!("{goal}(Count, Differences)")]);
        let ran =
            command.current_dir(folder).env("CUTSET_LOG", "debug").stdin(Stdio::null()).output().unwrap();
        let (log, report) = (String::from_utf8_lossy(&ran.stderr), serde_json::from_slice(&ran.stdout));
        let report: Value = report.unwrap_or_default();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let (answer, question) = (&report["answers"][0], text(&report["pending"]["text"]));
        let seen = match mode {
            "Native" => format!("compared({},{})", text(&answer["Count"]), text(&answer["Differences"])),
            _ => question,
        };
        let last_run = log.lines().rfind(|line| line.contains("a run starts")).unwrap_or_default();
        if seen != format!("compared({cases},[])") {
            faults.push(format!("{code}, {mode}: {seen}\n{}", log.lines().last().unwrap_or_default()));
        } else if last_run.contains("mode=Native") != (mode == "Native")
            || last_run.contains("plan=grain(") != (mode == "Folded")
        {
            faults.push(format!("{code}, {mode}: the last run was in another mode: {last_run}"));
        }
    }
    faults
}
