//! `cutset lint`: its rules, fixes, silencing and output.

use crate::desk::Desk;
use regex::Regex;
use serde_json::{Value, json};
use std::path::Path;

/// Each case has a heading, `@rule remark`, and then its program. What only the faulty program has stands as
/// `«so»`, and what only its near miss has as `‹so›`. A line with a finding starts with `!! `. If the remark ends
/// in `fixed`, `--fix` makes the near miss.
const CASES: &str = include_str!("programs/findings.txt");

/// The rule and line of each finding.
fn findings(desk: &Desk, file: &str) -> Vec<(String, u64)> {
    let ran = desk.run(&["lint", file, "--json"], "");
    let all = ran.json()["findings"].as_array().unwrap().clone();
    assert_eq!(ran.code, Some(i32::from(!all.is_empty())));
    let brief =
        |finding: &Value| (finding["rule"].as_str().unwrap().into(), finding["line"].as_u64().unwrap());
    all.iter().map(brief).collect()
}

fn rules_in(text: &str) -> Vec<String> {
    findings(&Desk::with(&[("p.pl", text)]), "p.pl").into_iter().map(|(rule, _)| rule).collect()
}

#[test]
fn each_case_has_its_finding_and_its_near_miss_has_none() {
    let [faulty, mended] = ["(?s)«(.*?)»", "(?s)‹(.*?)›"].map(|pattern| Regex::new(pattern).unwrap());
    let mut failures = Vec::new();
    for case in CASES[1..].split("\n@") {
        let (heading, text) = case.split_once('\n').unwrap();
        let rule = heading.split(' ').next().unwrap();
        let wrong = faulty.replace_all(&mended.replace_all(text, ""), "$1").into_owned();
        let right = mended.replace_all(&faulty.replace_all(text, ""), "$1").replace("!! ", "");
        let marked = wrong.lines().zip(1..).filter(|(line, _)| line.starts_with("!! "));
        let expected = Vec::from_iter(marked.map(|(_, number)| (rule.to_owned(), number)));
        let desk = Desk::with(&[("p.pl", &wrong.replace("!! ", "")), ("right.pl", &right)]);
        let (found, alarms) = (findings(&desk, "p.pl"), findings(&desk, "right.pl"));
        if found != expected || !alarms.is_empty() {
            failures.push(format!("{heading}: {found:?}, and on the near miss {alarms:?}"));
        }
        if heading.ends_with("fixed") {
            desk.run(&["lint", "p.pl", "--fix"], "");
            failures
                .extend((desk.read("p.pl") != right).then(|| format!("{heading}: {}", desk.read("p.pl"))));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn each_rule_has_a_case_a_row_in_the_manual_and_a_page_that_shows_it() {
    let (desk, docs) = (Desk::with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("docs"));
    let manual = std::fs::read_to_string(docs.join("lint.md")).unwrap();
    let programs = Regex::new(r"(?s)```prolog\n(.*?)```.*```prolog\n(.*?)```").unwrap();
    let listing = desk.run(&["explain", "--rules"], "").out;
    assert_eq!(listing.lines().count(), manual.matches("\n| [`").count());
    for rule in listing.lines().filter_map(|line| line.split(' ').next()) {
        assert!(CASES.contains(&format!("@{rule}")) && manual.contains(&format!("[`{rule}`]")), "{rule}");
        desk.run(&["explain", rule], "").assert(0, &["    "]);
        if let Ok(page) = std::fs::read_to_string(docs.join(format!("rules/{rule}.md"))) {
            let [wrong, right] = programs.captures(&page).unwrap().extract().1;
            assert!(
                rules_in(wrong).iter().any(|found| found == rule) && rules_in(right).is_empty(),
                "{rule}"
            );
        }
    }
}

#[test]
fn what_the_text_does_not_show_is_not_reported() {
    for text in [
        "term_expansion(make, made(1)).\nmake.\np(X) :- made(X).",
        ":- multifile hook/1.\nhook(a).\nhook(b).\np :- hook(c).",
        "load(Fact) :- assertz(Fact).\np(X) :- loaded(X).",
        "p(D, R) :- R is D.size + 1, get_dict(size, D, _).",
        "sign(X, S), X > 0 => S = plus.\nsign(_, S) => S = other.",
        "p(X) :- other:anything(X), thread_create(true, _, []).",
        "p :- catch(_ is foo + 1, _, true).",
        "p :- ( current_predicate(extra/0) -> extra ; true ).",
        "nat(0).\nnat(N) :- nat(M), N is M + 1.",
        "serve :- read(X), write(X), serve.",
        "d(x, 1).\nd(A + B, DA + DB) :- d(A, DA), d(B, DB).",
        "sub([], []).\nsub([H|T], [H|R]) :- sub(T, R).\nsub([_|T], R) :- sub(T, R).",
        ":- meta_predicate run(:).\nrun(M:G) :- call(M:G).\np :- run(true).",
    ] {
        assert_eq!(rules_in(text), [""; 0], "{text}");
    }
}

#[test]
fn a_comment_silences_one_rule_in_one_clause_or_in_its_file() {
    for (text, left) in [
        ("% cutset: allow(singleton)\np(X).\nq(Y).", 1),
        ("p(X). % cutset: allow(singleton)\nq(Y).", 1),
        ("p(X) :-\n    /* cutset: allow(singleton, reassignment) */\n    N is N + 1.", 0),
        ("% cutset: allow(reassignment)\np(X).", 1),
        ("p(X).\nq(Y).\n% cutset: allow_file(singleton)", 0),
        ("p(X, 'cutset: allow(singleton)').", 1),
        (":- style_check(-singleton).\np(A) :- ( A = X ; X = A ).\n:- style_check(+singleton).\nq(Y).", 1),
        ("% cutset: allow_file(syntax)\np(.", 1),
    ] {
        assert_eq!(rules_in(text).len(), left, "{text}");
    }
}

#[test]
fn a_finding_has_its_place_and_its_fix_in_json_and_in_text() {
    let desk = Desk::with(&[("p.pl", "% A count.\np('é', L, N) :- lenght(L, N).\n")]);
    let finding = json!({
        "rule": "misspelling", "severity": "warning", "file": "p.pl", "line": 2, "column": 17,
        "message": "unknown predicate lenght/2", "help": "did you mean length/2?",
        "fix": "--- p.pl\n+++ p.pl\n@@ -1,2 +1,2 @@\n % A count.\n-p('é', L, N) :- lenght(L, N).\n+p('é', L, N) :- length(L, N).\n",
    });
    assert_eq!(desk.run(&["lint", "p.pl", "--json"], "").json(), json!({"schema": 1, "findings": [finding]}));
    desk.run(&["lint", "p.pl"], "")
        .assert(1, &["warning[misspelling]: unknown", "p.pl:2:17", "--fix mends 1"]);
    desk.run(&["lint", "missing.pl"], "").assert(2, &["missing.pl"]);
}

#[test]
fn fixes_keep_line_ends_and_change_only_the_named_files() {
    let helper = ":- module(helper, [q/2]).\nq(L, N) :- lenght(L, N).\n";
    let desk = Desk::with(&[("lib/helper.pl", helper)]);
    let text = "\u{feff}:- use_module(library(helper)).\r\nseen(é).\r\np(X) :- retract(seen(X)), assertz(seen(X)), q(X, _).\r\n";
    desk.write("p.pl", text);
    desk.run(&["lint", "p.pl", "-p", "library=lib", "--fix"], "").assert(1, &["Changed p.pl.", "lenght"]);
    assert_eq!(desk.read("p.pl"), text.replace("seen(é)", ":- dynamic seen/1.\r\nseen(é)"));
    assert_eq!(desk.read("lib/helper.pl"), helper);
}

#[test]
fn a_name_that_may_be_another_word_is_not_fixed() {
    let text = "father(al, bo).\nmale(al).\np(X) :- mother(X, _), female(X).\n";
    let desk = Desk::with(&[("p.pl", text)]);
    desk.run(&["lint", "p.pl", "--fix"], "").assert(1, &["mother/2", "female/1"]);
    assert_eq!(desk.read("p.pl"), text);
}

#[test]
fn nothing_is_run() {
    let desk =
        Desk::with(&[("p.pl", ":- initialization(main).\n:- write(ran), halt(7).\nmain :- repeat, fail.\n")]);
    assert_eq!(desk.run(&["lint", "p.pl"], "").assert(0, &[]).out, "No findings.\n");
}

#[test]
fn the_top_level_shows_each_finding_once() {
    let ran = Desk::with(&[("p.pl", "p(N, Lone) :- N is N + 1.\n")]).run(&["p.pl"], "");
    assert_eq!(
        (ran.err.matches("singleton variable").count(), ran.err.matches("[reassignment]").count()),
        (1, 1)
    );
}

#[test]
fn half_typed_and_deeply_nested_text_gets_an_answer() {
    let whole = CASES.replace("!! ", "").replace(['«', '»', '‹', '›'], "").replace("\n@", "\n%");
    let lines = Vec::from_iter(whole.lines().filter(|line| !line.starts_with([':', '%', '@'])));
    // Each line is cut after each of its closing brackets, and ended there.
    let cuts =
        lines.iter().flat_map(|line| line.match_indices(')').map(|(at, _)| format!("{}.\n", &line[..=at])));
    let nested = format!("p(X) :- {}q(X){}.", "findall(X, \\+ (a ; ".repeat(300), "), _)".repeat(300));
    for text in
        [String::from_iter(cuts), nested, "p --> [], {}. p(a|b) :- call(','), X:Y, 'é'(X), [].".into()]
    {
        assert!(!rules_in(&text).is_empty());
    }
}
