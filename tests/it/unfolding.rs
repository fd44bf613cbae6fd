//! Runs that are too large to record whole. Each verdict comes from trees that unfold.

use crate::desk::{Desk, Ran};
use serde_json::Value;

const DEPTH: &str = "depth(0, 0).\ndepth(N, D) :- N > 0, M is N - 1, depth(M, E), step(N, E, D).
step(_, E, D) :- D is E + 1.\n";
const TREE: &str = "sum(Low, High, S) :- Low >= High, !, leaf(Low, S).
sum(Low, High, S) :- Mid is (Low + High) // 2, Next is Mid + 1, sum(Low, Mid, A), sum(Next, High, B), S is A + B.
leaf(N, N).\n";
const SEARCH: &str = "root(Square, X) :- up_to(1, 40000, X), square(X, Square).
up_to(Low, _, Low).\nup_to(Low, High, N) :- Low < High, Next is Low + 1, up_to(Next, High, N).
square(X, Z) :- Z is X * X.\n";

fn diagnose(right: &str, wrong: &str, goal: &str, flags: &[&str]) -> Value {
    let desk = Desk::with(&[("right.pl", right), ("wrong.pl", wrong)]);
    let command = ["debug", "wrong.pl", "--reference", "right.pl", "--json", "-g", goal];
    let report = desk.run(&[&command, flags].concat(), "skip\n".repeat(20)).json();
    assert_eq!(report["nodes_estimated"], true, "{report}");
    report
}

fn blamed(report: &Value) -> (&str, Option<u64>) {
    let found = &report["diagnosis"];
    (found["predicate"].as_str().unwrap_or_else(|| panic!("{report}")), found["clause"].as_u64())
}

fn questions(report: &Value) -> usize {
    report["questions"].as_array().unwrap().len()
}

#[test]
fn one_level_of_a_deep_recursion_is_found_by_halving() {
    let wrong = DEPTH.replace("step(_,", "step(20001, E, E) :- !.\nstep(_,");
    for strategy in ["auto", "divide-and-query"] {
        let report = diagnose(DEPTH, &wrong, "depth(100000, D)", &["--strategy", strategy]);
        assert_eq!(blamed(&report), ("step/3", Some(1)));
        assert!(questions(&report) < 40, "{strategy}: {}", questions(&report));
    }
}

#[test]
fn every_strategy_finds_one_leaf_of_a_wide_tree() {
    let wrong = TREE.replace("leaf(N, N).", "leaf(51234, 0) :- !.\nleaf(N, N).");
    for strategy in ["auto", "top-down", "heaviest-first", "divide-and-query", "hirunkitti"] {
        let report = diagnose(TREE, &wrong, "sum(1, 65536, S)", &["--strategy", strategy]);
        assert_eq!(blamed(&report), ("leaf/2", Some(1)));
        assert!(questions(&report) < 45, "{strategy}: {}", questions(&report));
        // The tree has three nodes for each leaf.
        let size = report["nodes"].as_f64().unwrap() / (3.0 * 65536.0);
        assert!((0.9..1.1).contains(&size), "{size}");
    }
}

#[test]
fn an_error_deep_in_a_recursion_is_found() {
    let wrong = DEPTH.replace("depth(0, 0).", "depth(0, D) :- D is zero + 0.");
    assert_eq!(blamed(&diagnose(DEPTH, &wrong, "depth(100000, D)", &[])), ("depth/2", Some(1)));
}

#[test]
fn a_pure_search_is_narrowed_to_the_answer_that_is_missing_or_wrong() {
    let short = SEARCH.replace("Low < High,", "Low < High, Low =\\= 35000,");
    let report = diagnose(SEARCH, &short, "root(1521000000, X)", &[]);
    assert_eq!((blamed(&report).0, &report["symptom"]), ("up_to/3", &"missing".into()));
    let wrapping = SEARCH.replace("X * X", "X * X mod 1520999998");
    let report = diagnose(SEARCH, &wrapping, "root(2, X)", &[]);
    assert_eq!((blamed(&report), &report["symptom"]), (("square/2", Some(1)), &"wrong".into()));
}

#[test]
fn a_fold_that_nobody_can_judge_is_opened() {
    let wrong = TREE.replace("leaf(N, N).", "leaf(30000, 0) :- !.\nleaf(N, N).");
    let wrap = |text: &str, helper: &str| {
        format!(
            "all(S) :- sum(1, 16384, A), {helper}(B), S is A + B.
{helper}(B) :- sum(16385, 32768, B).\n{text}"
        )
    };
    let report = diagnose(&wrap(TREE, "rest"), &wrap(&wrong, "others"), "all(S)", &[]);
    assert_eq!(blamed(&report), ("leaf/2", Some(1)));
}

fn ask(program: &str, goal: &str, symptom: &str, replies: &str) -> Ran {
    Desk::with(&[("p.pl", program)]).run(&["debug", "p.pl", "-g", goal, "--symptom", symptom], replies)
}

#[test]
fn trust_in_a_folded_call_does_not_clear_what_it_calls() {
    let program = format!(
        "all(S) :- sum(1, 16384, _), twice(S).\ntwice(S) :- half(H), S is 2 * H.\nhalf(H) :- H is 3.\n{TREE}"
    );
    ask(&program, "all(S)", "wrong", "trust sum/3\ntrust leaf/2\ntrust twice/1\nno\n")
        .assert(0, &["clause 1 of half/1"]);
}

#[test]
fn a_search_that_is_not_recorded_to_its_end_clears_nobody() {
    let ran = ask(SEARCH, "root(2, X)", "missing", "browse\n");
    ran.assert(3, &["(over ", "Inconclusive"]);
}

#[test]
fn effects_between_the_answers_of_a_folded_call_are_kept() {
    let right = format!(":- dynamic seen/1.\nall(X) :- sum(1, 16384, _), pick(X), ( X == a -> assertz(seen(a)), fail ; true ).
pick(X) :- member(Y, [a, b]), after(Y, X).\nafter(a, a).\nafter(b, X) :- seen(a), X = b.\n{TREE}");
    let desk = Desk::with(&[("right.pl", &right), ("wrong.pl", &right.replace("X = b.", "X = c."))]);
    let flags = [
        "debug",
        "wrong.pl",
        "--reference",
        "right.pl",
        "--json",
        "-g",
        "all(X)",
        "--only",
        "all/1,after/2,sum/3",
    ];
    let report = desk.run(&flags, "no\n").json();
    assert_eq!((blamed(&report), &report["nodes_estimated"]), (("after/2", Some(2)), &false.into()));
}

#[test]
fn what_is_prepared_while_the_person_reads_changes_no_question() {
    let desk = Desk::with(&[("p.pl", &TREE.replace("leaf(N, N).", "leaf(_, 1)."))]);
    let command =
        ["debug", "p.pl", "-g", "sum(1, 200000, S)", "--symptom", "wrong", "--strategy", "heaviest-first"];
    let replies = ["yes", "no", "browse", "yes", "no"];
    let typed_ahead = desk.run(&command, replies.join("\n") + "\n");
    let mut running = desk.start(&command);
    let mut seen = running.expect("Is this true?");
    for (reply, pause) in replies.into_iter().zip([60, 1500, 100, 300, 60]) {
        std::thread::sleep(std::time::Duration::from_millis(pause));
        seen += &running.send(reply).expect(if reply == "browse" { "opens a call" } else { "Is this true?" });
    }
    assert_eq!(running.finish(), Some(3));
    let questions = |text: &str| {
        Vec::from_iter(text.lines().filter(|line| line.contains("Is this true?")).map(String::from))
    };
    assert_eq!(questions(&seen).len(), 5, "{seen}");
    assert_eq!(questions(&seen), questions(&typed_ahead.out));
    desk.assert_nothing_runs();
}

#[test]
fn a_recursion_that_only_computes_takes_no_memory() {
    let program = "leaves(0, 1) :- !.\nleaves(N, C) :- M is N - 1, leaves(M, A), leaves(M, B), C is A + B.\n";
    let desk = Desk::with(&[("p.pl", program)]);
    desk.run(&["run", "p.pl", "-g", "leaves(22, C)", "--max-memory", "100M"], "").assert(0, &["C = 4194304"]);
}

#[test]
fn wrong_output_from_within_a_fold_is_found() {
    let right = TREE.replace(
        "leaf(N, N).",
        "leaf(N, N) :- ( N mod 10000 =:= 0 -> show(N) ; true ).\nshow(N) :- print(N), nl.",
    );
    let wrong = right.replace("show(N) :-", "show(30000) :- !, print(oops), nl.\nshow(N) :-");
    let report = diagnose(&right, &wrong, "sum(1, 32768, S)", &["--symptom", "output"]);
    assert_eq!(blamed(&report), ("show/1", Some(1)));
}

#[test]
fn an_answer_that_repeats_within_a_fold_is_found() {
    let wrong = TREE.replace("leaf(N, N).", "leaf(N, N).\nleaf(30000, 30000).");
    let report = diagnose(TREE, &wrong, "sum(1, 32768, S)", &["--symptom", "duplicate"]);
    assert_eq!((blamed(&report).0, &report["diagnosis"]["kind"]), ("leaf/2", &"repeated_answer".into()));
}

#[test]
fn a_search_with_a_cut_in_it_is_followed_into_its_generator() {
    let right = SEARCH.replace("square(X, Z) :-", "square(X, Z) :- !,");
    let wrong = right.replace("up_to(Low, _, Low).", "up_to(Low, _, Low).\nup_to(35000, _, 0).");
    let report = diagnose(&right, &wrong, "root(0, X)", &[]);
    assert_eq!(blamed(&report), ("up_to/3", Some(2)));
    let asked = report["questions"].as_array().unwrap();
    assert!(asked.iter().all(|own| own["text"].as_str().unwrap().ends_with(",40000,0)")), "{report}");

    let short = right.replace("Low < High,", "Low < High, Low =\\= 35000,");
    assert_eq!(blamed(&diagnose(&right, &short, "root(1521000000, X)", &[])).0, "up_to/3");
}

#[test]
fn a_late_answer_of_a_generator_that_is_not_pure_is_shown_as_it_was() {
    let right = SEARCH.replace("40000", "3000").replace("Low < High,", "\\+ Low >= High,");
    let wrong = right.replace("up_to(Low, _, Low).", "up_to(Low, _, Low).\nup_to(2500, _, 0).");
    let report = diagnose(&right, &wrong, "root(0, X)", &[]);
    assert_eq!(blamed(&report), ("up_to/3", Some(2)));
    assert_eq!(report["diagnosis"]["instance"], "up_to(2500,3000,0)");
}
