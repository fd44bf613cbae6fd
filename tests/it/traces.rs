//! `cutset prune` as a user runs it: dialogues, oracle commands, logs, and files that are refused.

#[path = "../../examples/record/branch.rs"]
mod branch;
#[path = "../../examples/record/deadlock.rs"]
mod deadlock;
#[path = "../../examples/record/tracer.rs"]
mod tracer;
#[path = "../../examples/record/transfer.rs"]
mod transfer;

use std::io::{Seek, Write};
use std::process::Command;

use serde_json::{Value, json};

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {}{}", self.out, self.err))
    }

    #[track_caller]
    fn assert_diagnosis(&self, kind: &str, vertices: &[&str]) {
        let result = self.json();
        let found = (&result["outcome"], &result["diagnosis"]["kind"], &result["diagnosis"]["vertices"]);
        assert_eq!(found, (&json!("bug"), &json!(kind), &json!(vertices)), "{}", self.err);
        assert_eq!(self.code, Some(0));
    }

    #[track_caller]
    fn assert_refused(&self, message: &str) {
        assert!(self.err.contains(message), "`{message}` is not in: {}", self.err);
        assert_eq!((self.code, self.out.as_str()), (Some(2), ""));
    }
}

/// Runs `cutset prune` on a file called `run` that holds `text`. Each word of `answers` is a line.
fn prune(text: impl AsRef<[u8]>, arguments: &[&str], answers: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("run"), text).unwrap();
    let mut input = tempfile::tempfile().unwrap();
    answers.split_whitespace().for_each(|word| writeln!(input, "{}", word.replace('_', " ")).unwrap());
    input.rewind().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    let output =
        command.current_dir(&folder).args(["prune", "run"]).args(arguments).stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn branch_with(change: impl FnOnce(&mut Value)) -> String {
    let mut graph = serde_json::from_str(&branch::graph()).unwrap();
    change(&mut graph);
    graph.to_string()
}

const WRONG_TOTAL: &[&str] = &["--anomaly", "e12", "--json"];

#[test]
fn the_example_files_are_what_their_programs_write() {
    let stored = |text: &str| text.replace('\r', "");
    assert_eq!(branch::graph(), stored(include_str!("../../examples/graphs/branch.json")));
    assert_eq!(deadlock::graph(), stored(include_str!("../../examples/graphs/deadlock.json")));
    assert_eq!(transfer::log(), stored(include_str!("../../examples/graphs/transfer.jsonl")));
    let every_edge = serde_json::from_str(&branch::graph()).unwrap();
    assert_eq!(branch::judge(&every_edge), json!({"wrong": ["e7", "e9", "e10", "e12"]}));
}

#[test]
fn a_person_finds_the_wrong_branch() {
    let outcome = prune(branch::graph(), &["--anomaly", "e12"], "n y");
    let dialogue = "\
1. Should this have run?  v5: discount = 0    [6 suspects]
     because of  v4: if items > 10
   > n
2. Is this right?  items = 10    [2 suspects]
     from  v1: items = boxes * per_box
     to    v4: if items > 10
   > y

Found the faulty operation in 2 states: v4: if items > 10
  Its inputs are right,
    e6  items = 10  from v1: items = boxes * per_box
  but it led to v5: discount = 0, which should not have run.
";
    assert_eq!((outcome.out.as_str(), outcome.code), (dialogue, Some(0)));
}

#[test]
fn a_person_can_undo_skip_and_ask_for_help() {
    let outcome = prune(branch::graph(), WRONG_TOTAL, "u y u ? a N s y y y");
    outcome.assert_diagnosis("local", &["v4"]);
    for text in ["no answer to take back", "take back the last answer", "e11  weight = 2000"] {
        assert!(outcome.err.contains(text), "{}", outcome.err);
    }
}

#[test]
fn a_wrong_input_is_a_missing_operation() {
    let outcome = prune(branch::graph(), WRONG_TOTAL, "n n y n");
    outcome.assert_diagnosis("missing_operation", &[]);
    assert_eq!(outcome.json()["diagnosis"]["edges"], json!(["e2"]));
}

#[test]
fn without_answers_the_outcome_is_inconclusive() {
    for answers in ["n", "n q y", "n d y y"] {
        let outcome = prune(branch::graph(), WRONG_TOTAL, answers);
        let result = outcome.json();
        assert_eq!((&result["outcome"], &result["diagnosis"]), (&json!("inconclusive"), &Value::Null));
        assert_eq!((&result["suspects"], outcome.code), (&json!(["v1", "v4"]), Some(3)));
    }
}

#[test]
fn few_allowed_cut_sets_leave_a_region() {
    let sparse = branch_with(|graph| graph["breakpoints"] = json!(["v3", ["v4", "v5"]]));
    prune(sparse, WRONG_TOTAL, "y y n").assert_diagnosis("region", &["v4", "v5"]);
    let unordered = branch_with(|graph| {
        graph["breakpoints"] = Value::Null;
        graph["cut_sets"] = json!(["v4"]);
    });
    prune(unordered, WRONG_TOTAL, "y n y y").assert_diagnosis("region", &["v1", "v4"]);
}

#[test]
fn a_person_finds_the_deadlock() {
    let arguments = ["--violated-after", "end", "--json"];
    let search = "y y y n";
    let outcome = prune(deadlock::graph(), &arguments, &format!("{search} y y y n n y"));
    outcome.assert_diagnosis("global", &["v1", "v2", "v3", "v4"]);
    for rest in ["y", "d d d d d d d d d d d d"] {
        let outcome = prune(deadlock::graph(), &arguments, &format!("{search} {rest}"));
        assert_eq!(outcome.json()["suspects"], json!(["v1", "v2", "v3", "v4", "v5", "v6"]));
    }
    prune(deadlock::graph(), &arguments, "wrong_e11").assert_diagnosis("local", &["v5"]);
}

#[test]
fn labels_cannot_drive_the_terminal() {
    let graph = branch_with(|graph| graph["vertices"][4]["operation"] = json!("\u{1b}[2J\nx"));
    let outcome = prune(graph, &["--anomaly", "e12"], "n y");
    assert!(outcome.out.contains(r"v4: \u{1b}[2J\nx") && !outcome.out.contains('\u{1b}'));
}

#[test]
fn a_bad_graph_is_refused_with_its_line_and_culprit() {
    let cases = [
        (
            r#""id":"e3","from":"v1","to":"v2""#,
            r#""id":"e3","from":"v1","to":"v9""#,
            "run:15: edge `e3` goes to `v9`",
        ),
        (r#""id":"e3","from":"v1""#, r#""id":"e3","from":"""#, "run:15: edge `e3` comes from ``"),
        (r#""id":"e3""#, r#""id":"e1""#, "run:15: two edges have the id `e1`"),
        (r#""id":"v3""#, r#""id":"v1""#, "run:6: two vertices have the id `v1`"),
        (
            r#""from":"v1","to":"v4""#,
            r#""from":"v6","to":"v4""#,
            "the graph has a cycle: v4 -> v5 -> v6 -> v4",
        ),
        (r#""from":"v1","to":"v2""#, r#""from":"v2","to":"v2""#, "run:5: the graph has a cycle: v2 -> v2"),
        (r#"{"id":"end"}"#, r#"{"id":"end"},{"id":"lost"}"#, "run:11: vertex `lost` cannot be reached"),
        (r#""root": "start""#, r#""root": "v1""#, "vertex `start` cannot be reached from the root `v1`"),
        (r#""root": "start""#, r#""root": "top""#, "run:1: \"root\" names `top`"),
        (r#"["v1","v2""#, r#"["v0","v2""#, "run:25: \"breakpoints\" names `v0`"),
        (r#""control""#, r#""other""#, "run:19: \"kind\" must be"),
        (r#""schema": 1, "root": "start""#, r#""schema": 2"#, "run:1: this file has schema 2"),
    ];
    for (good, bad, message) in cases {
        prune(branch::graph().replacen(good, bad, 1), WRONG_TOTAL, "").assert_refused(message);
    }
    prune("", WRONG_TOTAL, "").assert_refused("run:1: the file is empty");
    prune(b"{\n\xff", WRONG_TOTAL, "").assert_refused("run:2 is not UTF-8");
    prune("[".repeat(100_000), WRONG_TOTAL, "").assert_refused("run:1:");
}

#[test]
fn a_bad_start_is_refused() {
    prune(branch::graph(), &[], "").assert_refused("e12  total = 305");
    prune(branch::graph(), &["--anomaly", "e99"], "").assert_refused("no edge `e99`");
    prune(branch::graph(), &["--violated-after", "v1,v99"], "").assert_refused("no vertex `v99`");
    prune(transfer::log(), &["--anomaly", "e1"], "").assert_refused("Use --violated-after");
}

#[test]
fn a_bad_log_is_refused_with_its_line() {
    let first = r#"{"process": "a", "clock": {"a": 1, "b": 1}}"#;
    let cases = [
        (r#"{"process": "b", "clock": {"a": 1}}"#, "run:2: the clock has no entry for its own process `b`"),
        (r#"{"process": "a", "clock": {"a": 1}}"#, "run:2: `a` already has an event at time 1, on line 1"),
        (r#"{"process": "b", "clock": {"a": 1, "b": 1}}"#, "each follow the other"),
        (r#"{"process": "c", "clock": {"c": 1}}"#, "run:1: the clock names `b`, which has no event"),
        (
            r#"{"process": "b", "clock": {"b": -1}}"#,
            "run:2: \"clock.b\" must be a whole number from 0, and here it is -1",
        ),
        (r#"{"process": "b", "clock": {"b": 1}, "schema": 7}"#, "run:2: this file has schema 7"),
        (r#"{"process": "b", "clo"#, "run:2: the file ends too soon"),
        (
            "{\"process\": \"b\", \"clock\": {\"b\": 1}}\n{\"process\": \"a\", \"clock\": {\"a\": 2}}",
            "run:3: a:2 follows a:1 (line 1), but its clock for `b` goes back from 1 to 0",
        ),
    ];
    for (rest, message) in cases {
        prune(format!("{first}\n{rest}\n"), &["--violated-after", "end"], "").assert_refused(message);
    }
}

mod with_an_invariant {
    use super::*;

    const TOTAL: &str = include_str!("../../examples/graphs/transfer.pl");

    fn prune_by(text: String, spec: &str, arguments: &[&str]) -> Outcome {
        let file = tempfile::NamedTempFile::with_suffix(".pl").unwrap();
        std::fs::write(&file, spec).unwrap();
        prune(text, &[&["--spec", file.path().to_str().unwrap(), "--json"], arguments].concat(), "")
    }

    #[test]
    fn it_finds_the_deadlock_and_the_bad_transfer() {
        let no_cycle = include_str!("../../examples/graphs/deadlock.pl");
        prune_by(deadlock::graph(), no_cycle, &[]).assert_diagnosis("global", &["v1", "v2", "v3", "v4"]);
        let outcome = prune_by(transfer::log(), TOTAL, &[]);
        outcome.assert_diagnosis("global", &["a:2", "a:3", "b:4", "b:5", "c:5", "c:6"]);
        assert_eq!(outcome.json()["diagnosis"]["appears_with"], "c:6");
    }

    #[test]
    fn it_holds_on_every_snapshot_of_a_sound_log() {
        let log = transfer::log();
        let early: Vec<&str> =
            log.lines().enumerate().filter(|(at, _)| at % 9 < 3).map(|(_, line)| line).collect();
        assert_eq!(prune_by(early.join("\n"), TOTAL, &[]).json()["outcome"], "no_bug");
    }

    #[test]
    fn values_become_prolog_terms() {
        let values =
            json!({"n": "-3", "id": "007", "x": 1.5, "big": u64::MAX, "l": [true, null, {"k": "it's"}]});
        let log = json!({"process": "p", "clock": {"p": 1}, "variables": values}).to_string();
        let spec = "invariant :- \\+ ( value(n, -3), value(p, id, '007'), value(x, 1.5),
            value(big, 18446744073709551615), value(l, [true, null, [k = 'it''s']]) ).";
        prune_by(log, spec, &[]).assert_diagnosis("global", &["p:1"]);
    }

    #[test]
    fn one_that_never_has_its_values_proves_nothing() {
        for start in [&[][..], &["--violated-after", "end"]] {
            let outcome = prune_by(branch::graph(), "invariant :- value(boxes, _), value(total, _).", start);
            assert_eq!((&outcome.json()["outcome"], outcome.code), (&json!("inconclusive"), Some(3)));
        }
    }

    #[test]
    fn one_that_is_itself_faulty_is_refused() {
        let cases = [
            ("holds.", "does not define invariant/0"),
            ("invariant :- foo(.", ".pl:1"),
            ("invariant :- value(a, balanse, _).", "there is no variable a:balanse"),
            ("invariant :- _ is 1 / 0.", "division by zero"),
            (":- fail.\ninvariant.", "the directive on line 1"),
        ];
        for (spec, message) in cases {
            prune_by(transfer::log(), spec, &[]).assert_refused(message);
        }
        prune_by(transfer::log(), "invariant :- repeat, fail.", &["--max-seconds", "0.5"])
            .assert_refused("--max-seconds");
    }
}

#[cfg(unix)]
mod with_a_command {
    use super::*;

    fn prune_by(text: String, script: &str, arguments: &[&str]) -> Outcome {
        let command = shlex::try_join(["sh", "-c", script]).unwrap();
        prune(text, &[&["--oracle", &command, "--json"], arguments].concat(), "")
    }

    /// A script that gives `reply` to each state that matches the shell's `pattern`.
    fn replying(pattern: &str, reply: &str) -> String {
        format!("while read -r s; do case $s in {pattern}) echo '{reply}';; *) echo '{{}}';; esac; done")
    }

    #[test]
    fn it_finds_local_and_global_anomalies() {
        let control = replying(r#"*'"e7"'*"#, r#"{"wrong": ["e7"]}"#);
        prune_by(branch::graph(), &control, &["--anomaly", "e12"]).assert_diagnosis("local", &["v4"]);
        prune_by(branch::graph(), &control, &[]).assert_diagnosis("local", &["v4"]);
        let cycle = replying("*a_holds*a_waits*b_holds*b_waits*", r#"{"violated": true}"#);
        for start in [&["--violated-after", "v2,v4,v6"][..], &[]] {
            prune_by(deadlock::graph(), &cycle, start).assert_diagnosis("global", &["v1", "v2", "v3", "v4"]);
        }
        let outcome = prune_by(deadlock::graph(), &cycle, &["--violated-after", "v2"]);
        assert_eq!((&outcome.json()["outcome"], outcome.code), (&json!("no_bug"), Some(0)));
    }

    #[test]
    fn a_wrong_edge_outside_the_slice_is_left_alone() {
        let weight = replying(r#"*'"e11"'*"#, r#"{"wrong": ["e11"]}"#);
        prune_by(branch::graph(), &weight, &["--anomaly", "e12"]).assert_diagnosis("local", &["v7"]);
    }

    /// Two processes each enter and leave a critical section. `b` enters knowing `a`'s clock `seen`.
    fn turns(seen: u64) -> String {
        let event = |process, clock, place: &str| json!({"process": process, "clock": clock, "variables": {"at": place}});
        let events = [
            event("b", json!({"a": seen, "b": 2}), "out"),
            event("a", json!({"a": 1}), "inside"),
            event("a", json!({"a": 2}), "out"),
            event("b", json!({"a": seen, "b": 1}), "inside"),
        ];
        events.iter().map(|event| format!("{event}\n")).collect()
    }

    #[test]
    fn the_cut_sets_of_a_log_are_its_consistent_snapshots() {
        let exclusion = replying("*inside*inside*", r#"{"violated": true}"#);
        prune_by(turns(0), &exclusion, &[]).assert_diagnosis("global", &["a:1", "b:1"]);
        let ordered = prune_by(turns(2), &exclusion, &[]).json();
        assert_eq!((&ordered["outcome"], &ordered["states_examined"]), (&json!("no_bug"), &json!(5)));
        let never = replying("never", "{}");
        assert_eq!(prune_by(turns(0), &never, &["--max-states", "9"]).json()["states_examined"], 9);
        let cut_short = prune_by(turns(0), &never, &["--max-states", "8"]);
        assert_eq!((&cut_short.json()["outcome"], cut_short.code), (&json!("inconclusive"), Some(3)));
    }

    #[test]
    fn one_that_dies_or_talks_nonsense_is_refused() {
        let cases = [
            ("exit 7", "ended without a reply (exit status: 7)"),
            ("echo hello", "replied `hello`, but that is not one JSON object"),
            ("echo []", "not one JSON object"),
            ("cat", "neither \"wrong\" nor \"violated\""),
            (r#"echo '{"wrong": ["e12"]}'"#, "\"e12\" is not the id of an edge in the state"),
            (r#"echo '{"wrong": "e7"}'"#, "must be a list"),
            (r#"echo '{"violated": 1}'"#, "must be true or false"),
            ("cat /dev/zero", "not one JSON object"),
        ];
        for (script, message) in cases {
            prune_by(branch::graph(), script, &["--anomaly", "e12"]).assert_refused(message);
        }
        prune(branch::graph(), &["--oracle", "./absent"], "")
            .assert_refused("cannot start the oracle `./absent`");
    }

    #[test]
    fn one_that_hangs_is_refused_and_leaves_no_process() {
        // Whatever survived would hold standard error open, and in the end write to it.
        let script = "(sleep 20; echo survivor | tr s S >&2) & wait";
        let outcome = prune_by(branch::graph(), script, &["--max-seconds", "0.2"]);
        outcome.assert_refused("gave no reply in 0.2 s");
        assert!(!outcome.err.contains("Survivor"));
    }
}
