//! `cutset graph`, and what `--html`, `--slides` and `--explain` write. The page's behaviour in a
//! browser is tested in `tests/browser`.

use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const SORT: [&str; 3] = ["examples/sort.pl", "--goal", "isort([3,2,1], Sorted)"];
const MARKUP: [&str; 3] = ["tests/pictures/markup.pl", "--goal", "all(A, B, C, D, E, F)"];

pub struct Outcome {
    code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {}{}", self.out, self.err))
    }
}

/// Each word of `answers` is a line of input.
pub fn cutset_in(folder: &Path, arguments: &[&str], answers: &str) -> Outcome {
    let mut input = tempfile::tempfile().unwrap();
    answers.split_whitespace().for_each(|word| writeln!(input, "{word}").unwrap());
    input.rewind().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    let output = command.current_dir(folder).args(arguments).stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn cutset(command: &str, target: &[&str], flags: &[&str], answers: &str) -> Outcome {
    cutset_in(Path::new(env!("CARGO_MANIFEST_DIR")), &[&[command], target, flags].concat(), answers)
}

/// The page that a command writes, and the data in it.
fn page(command: &str, target: &[&str], flags: &[&str], answers: &str) -> (String, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let outcome = cutset(command, target, &[flags, &["--html", path.to_str().unwrap()]].concat(), answers);
    let html = std::fs::read_to_string(path).unwrap_or_else(|_| panic!("no page: {}", outcome.err));
    let data = html.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let data = serde_json::from_str(data).unwrap();
    (html, data)
}

fn at<'a>(list: &'a Value, index: &Value) -> &'a Value {
    &list[index.as_u64().unwrap() as usize]
}

/// The frames that the forward key visits.
fn led_from<'a>(picture: &'a Value, start: &Value) -> Vec<&'a Value> {
    let next = |frame: &&Value| {
        frame["default_choice"]
            .is_number()
            .then(|| at(&picture["frames"], &at(&frame["choices"], &frame["default_choice"])["to"]))
    };
    std::iter::successors(Some(at(&picture["frames"], &start["frame"])), next).collect()
}

#[test]
fn a_run_with_no_answer_has_its_calls_drawn() {
    for (program, goal, last) in [
        ("palindrome", "palindrome([l,e,l])", "└─ add_last([], l, A) fails"),
        ("average", "class_average(maths, A)", "└─ total([89], A) raises: a variable had no value"),
        ("trains", "can_travel(york, york)", "└─ connected(york, A) does not end"),
    ] {
        let drawn = cutset("graph", &[&format!("examples/{program}.pl"), "--goal", goal], &[], "");
        assert!(
            drawn.out.lines().last().is_some_and(|line| line.contains(last)),
            "{}{}",
            drawn.out,
            drawn.err
        );
        assert_eq!(drawn.code, Some(0));
    }
}

#[test]
fn any_answer_can_be_drawn() {
    let target = ["examples/average.pl", "--goal", "mark(maths, M)"];
    assert_eq!(
        cutset("graph", &target, &["--answer", "2", "--json"], "").json()["nodes"],
        json!([{"id": "v1", "parent": null, "goal": "mark(maths,55)", "predicate": "mark/2", "clause": 2,
                "file": "examples/average.pl", "line": 3, "outcome": "proved"}])
    );
    assert!(
        cutset("graph", &target, &["--calls"], "")
            .out
            .starts_with("mark(maths, A) gives A = 72; A = 55; A = 89")
    );
    let refused = cutset("graph", &target, &["--answer", "4"], "");
    assert!(refused.err.contains("ends after 3 answers"), "{}", refused.err);
    assert_eq!((refused.code, &*refused.out), (Some(2), ""));
}

#[test]
fn the_top_level_draws_its_last_outcome() {
    let session = cutset("examples/sort.pl", &[], &[], "isort([1],S). :tree isort([1],[]). :tree");
    let drawn = |goal| cutset("graph", &["examples/sort.pl", "--goal", goal], &[], "").out;
    let expected = format!("S = [1].\n{}false.\n{}", drawn("isort([1],S)"), drawn("isort([1],[])"));
    assert_eq!((session.out, expected.lines().count()), (expected.clone(), 8), "{}", session.err);
}

#[test]
fn a_large_tree_folds_except_as_json() {
    let target = ["benches/scale/reverse.pl", "--goal", "reversed(99, L)", "--max-nodes", "3"];
    let drawn = cutset("graph", &target, &[], "").out;
    let folds: Vec<&str> = drawn.lines().filter_map(|line| Some(line.split_once("└─ … ")?.1)).collect();
    assert_eq!((drawn.lines().count(), folds), (5, vec!["98 nodes", "5,049 nodes"]));
    let refused = cutset("graph", &target, &["--format", "json"], "");
    assert!(refused.err.contains("5,150 nodes") && refused.code == Some(2), "{}", refused.err);
}

/// Each node in turn is made the culprit, by answers that call just it and its ancestors wrong.
#[test]
fn prune_blames_the_same_clause_use_as_debug() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("graph.json");
    std::fs::write(&file, cutset("graph", &SORT, &["--view", "execution", "--format", "json"], "").out)
        .unwrap();
    let proof = cutset("graph", &SORT, &["--format", "json"], "").json();
    let mut blamed = BTreeSet::new();
    for answers in ["y y", "y n", "n y y", "n y n", "n n y y", "n n y n", "n n n"] {
        let flags = ["--strategy", "top-down", "--json"];
        let debug = cutset("debug", &SORT, &[&flags[..], &["--symptom", "wrong"]].concat(), answers).json();
        // `prune` also asks whether a leaf should have run, which `debug` takes for granted.
        let prune =
            cutset("prune", &[file.to_str().unwrap(), "--anomaly", "e1"], &flags, &format!("{answers} y"))
                .json();
        let vertex = &prune["diagnosis"]["vertices"][0];
        let node = proof["nodes"].as_array().unwrap().iter().find(|node| node["id"] == *vertex).unwrap();
        let diagnosis = &debug["diagnosis"];
        assert_eq!((&node["predicate"], &node["clause"]), (&diagnosis["predicate"], &diagnosis["clause"]));
        assert!(diagnosis["instance"].as_str().unwrap().starts_with(node["goal"].as_str().unwrap()));
        blamed.insert(vertex.to_string());
    }
    assert_eq!(blamed.len(), 7);
}

#[test]
fn a_played_strategy_asks_what_the_debugger_would() {
    let target = [
        "benches/scale/reverse.pl",
        "--goal",
        "reversed(4, L)",
        "--reference",
        "benches/scale/reverse_fixed.pl",
    ];
    let picture = &page("debug", &target, &[], "").1["pictures"][0];
    assert_eq!(picture["starts"].as_array().unwrap().len(), cutset::prune::strategy::NAMES.len());
    for start in picture["starts"].as_array().unwrap() {
        let report =
            cutset("debug", &target, &["--json", "--strategy", start["strategy"].as_str().unwrap()], "")
                .json();
        let plain = |text: &Value| text.as_str().unwrap().replace(' ', "");
        let asked: Vec<_> =
            report["questions"].as_array().unwrap().iter().map(|each| plain(&each["text"])).collect();
        let frames = led_from(picture, start);
        let questions = frames.iter().filter(|frame| frame["questions"] == 1);
        let played: Vec<_> =
            questions.map(|frame| plain(&at(&picture["cards"], &frame["card"])["code"][0])).collect();
        assert_eq!((&played, &start["questions"]), (&asked, &json!(asked.len())), "{start}");
        assert_eq!(frames.last().unwrap()["stage"], "verdict");
    }
}

#[test]
fn with_any_strategy_some_answers_lead_to_each_node() {
    // The skipped question may be answered in play too.
    let picture = &page("debug", &SORT, &["--symptom", "wrong"], "skip n n n n").1["pictures"][0];
    for start in picture["starts"].as_array().unwrap() {
        let (mut pending, mut blamed) = (vec![&start["frame"]], BTreeSet::new());
        while let Some(frame) = pending.pop().map(|frame| at(&picture["frames"], frame)) {
            blamed.extend(frame["shapes"].as_str().unwrap().find('b'));
            pending.extend(frame["choices"].as_array().unwrap().iter().map(|choice| &choice["to"]));
        }
        assert_eq!(blamed, (0..7).collect(), "{start}");
    }
}

#[test]
fn a_long_dialogue_on_a_large_tree_gives_a_small_page() {
    let target = [
        "benches/scale/reverse.pl",
        "--goal",
        "reversed(105, L)",
        "--reference",
        "benches/scale/reverse_fixed.pl",
    ];
    let (html, data) = page("debug", &target, &["--strategy", "top-down"], "");
    let frames = led_from(&data["pictures"][0], &json!({"frame": 0}));
    assert_eq!(frames.iter().map(|frame| frame["questions"].as_u64().unwrap()).sum::<u64>(), 105);
    assert_eq!((frames.len(), &frames[26]["suspects"]), (27, &json!(1)));
    assert!(html.len() < 150_000, "{} bytes", html.len());
}

#[test]
fn nobody_is_blamed_on_a_page_without_a_verdict() {
    let data = page("debug", &SORT, &["--symptom", "wrong"], "y").1;
    let last = *led_from(&data["pictures"][0], &json!({"frame": 0})).last().unwrap();
    assert_eq!(at(&data["pictures"][0]["cards"], &last["card"])["heading"], "Inconclusive");
    assert!(!last["shapes"].as_str().unwrap().contains('b'));
    let data = page("debug", &["examples/sort.pl", "--goal", "isort([], Sorted)"], &[], "y y").1;
    assert_eq!((&data["pictures"], &data["conclusion"]["heading"]), (&json!([]), &json!("No bug found")));
}

#[test]
fn markup_stays_text() {
    let (html, data) = page("debug", &MARKUP, &["--symptom", "wrong"], "y y y y y y");
    assert_eq!((html.matches("<script").count(), html.matches("</script").count()), (2, 2));
    assert!(!html.contains("<img") && !html.contains("<!--"));
    assert!(data["files"][0]["lines"][0][1].as_str().unwrap().ends_with("</script> <!-- @@data@@"));
    let svg = cutset("graph", &MARKUP, &["--format", "svg"], "").out;
    assert!(
        svg.contains("&lt;/script&gt;&lt;img") && svg.contains("&amp;amp; ]]&gt;") && !svg.contains('\x07')
    );
    let dot = cutset("graph", &MARKUP, &["--format", "dot"], "").out;
    for line in dot.lines().filter(|line| line.contains("label=")) {
        assert_eq!(line.replace("\\\\", "").replace("\\\"", "").matches('"').count(), 2, "{line}");
    }
}

#[test]
fn a_page_never_replaces_an_input_nor_wastes_a_dialogue() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p"), "p.").unwrap();
    for (flag, place) in [("--html", "./p"), ("--html", "none/page.html"), ("--html", "."), ("--slides", "p")]
    {
        let refused = cutset_in(folder.path(), &["debug", "p", "--goal", "p", flag, place], "n");
        assert!(refused.err.contains(&format!("{flag}: cannot write {place}")), "{}", refused.err);
        assert_eq!((refused.code, &*refused.out), (Some(2), ""));
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("p")).unwrap(), "p.");
}

#[test]
fn an_explanation_leaves_json_alone() {
    let outcome =
        cutset("debug", &SORT, &["--reference", "examples/sort_fixed.pl", "--json", "--explain"], "");
    assert_eq!(outcome.json()["outcome"], "bug");
    assert!(outcome.err.contains("Step 5: the loop has ended, with 1 suspect"), "{}", outcome.err);
}

#[test]
fn a_violation_is_drawn_with_the_culprits_that_prune_names() {
    let target = ["examples/graphs/deadlock.json", "--spec", "examples/graphs/deadlock.pl"];
    let report = cutset("prune", &target, &["--json"], "").json();
    let picture = &page("prune", &target, &[], "").1["pictures"][0];
    let last = *led_from(picture, &json!({"frame": 0})).last().unwrap();
    let culprits = report["diagnosis"]["vertices"].as_array().unwrap();
    assert_eq!((last["shapes"].as_str().unwrap().matches('b').count(), culprits.len()), (4, 4));
    let named = at(&picture["cards"], &last["card"])["code"].as_array().unwrap();
    assert!(
        named.iter().zip(culprits).all(|(line, id)| line.as_str().unwrap().starts_with(id.as_str().unwrap()))
    );
}

#[test]
fn slides_replace_those_of_an_earlier_run_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["step-07.svg", "step-9.svg", "step-by-step.svg"] {
        std::fs::write(folder.path().join(name), "old").unwrap();
    }
    cutset("debug", &SORT, &["--slides", folder.path().to_str().unwrap()], "n y n");
    let names = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
    let expected = ["step-0.svg", "step-1.svg", "step-2.svg", "step-3.svg", "step-by-step.svg"];
    assert_eq!(BTreeSet::from_iter(names), BTreeSet::from(expected.map(Into::into)));
}
