//! Input that cannot be loaded, and goals that go wrong: each gets a clear message and its exit code.

use crate::desk::{Desk, SORT};

/// The commands that take files and a goal.
const COMMANDS: [&str; 2] = ["run", "debug"];

#[track_caller]
fn refused(desk: &Desk, arguments: &[&str], phrases: &[&str]) {
    for command in COMMANDS {
        let ran = desk.run(&[&[command], arguments].concat(), "");
        assert_eq!(ran.assert(2, phrases).out, "");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let desk = Desk::with(&[]);
    std::fs::create_dir(desk.path().join("folder")).unwrap();
    desk.write("picture.pl", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0");
    refused(&desk, &["absent.pl", "-g", "true"], &["absent.pl", "no such file"]);
    refused(&desk, &["folder", "-g", "true"], &["folder", "directory"]);
    refused(&desk, &["picture.pl", "-g", "true"], &["picture.pl", "binary"]);
}

#[test]
fn an_empty_file_is_named_as_the_cause() {
    let desk = Desk::with(&[("sort.pl", "")]);
    desk.run(&["run", "sort.pl", "-g", "isort([], S)"], "").assert(1, &["sort.pl holds no clauses"]);
}

#[test]
fn every_syntax_error_is_shown_with_its_line() {
    let desk = Desk::with(&[("p.pl", "p(1).\np(2, .\np(3).\np(4) :- q r.\n")]);
    refused(&desk, &["p.pl", "-g", "p(X)"], &["p.pl:2", "p(2, .", "p.pl:4", "q r."]);
}

#[test]
fn a_goal_that_cannot_be_read_is_shown() {
    let desk = Desk::with(&[("sort.pl", SORT)]);
    refused(&desk, &["sort.pl", "-g", "isort([1,2, S)"], &["syntax error", "isort([1,2, S)"]);
    refused(&desk, &["sort.pl", "-g", "Isort"], &["not a goal"]);
    refused(&desk, &["sort.pl", "-g", "42"], &["not a goal"]);
    refused(&desk, &["sort.pl", "-g", ""], &["goal"]);
    refused(&desk, &["sort.pl"], &["--goal"]);
    desk.run(&["sort.pl", "--goal", "true"], "").assert(2, &["cutset debug FILE --goal"]);
}

#[test]
fn a_bad_limit_is_bad_usage() {
    let desk = Desk::with(&[("sort.pl", SORT)]);
    for limit in ["--max-steps=0", "--max-seconds=-1", "--max-seconds=inf", "--max-memory=lots"] {
        refused(&desk, &["sort.pl", "-g", "true", limit], &[limit.split('=').next().unwrap()]);
    }
}

#[test]
fn run_says_how_a_goal_went_wrong() {
    let desk = Desk::with(&[("sort.pl", SORT)]);
    for (goal, phrase) in [
        ("isrot([1], S)", "unknown predicate isrot/2 (did you mean isort/2?)"),
        ("isort([1])", "unknown predicate isort/1 (did you mean isort/2?)"),
        ("isort([1], [])", "false."),
        ("isort([a,1], S)", "a is not a number"),
        ("throw(mine)", "uncaught exception mine"),
    ] {
        desk.run(&["run", "sort.pl", "-g", goal], "").assert(1, &[phrase]);
    }
}

#[test]
fn debug_says_when_there_is_nothing_to_debug() {
    let desk = Desk::with(&[("sort.pl", SORT), ("wild.pl", include_str!("programs/wild.pl"))]);
    let debug =
        |goal, flags: &[&str]| desk.run(&[&["debug", "sort.pl", "wild.pl", "-g", goal], flags].concat(), "");
    debug("isrot([1], S)", &[]).assert(2, &["did you mean isort/2?"]);
    debug("isort([1])", &[]).assert(2, &["did you mean isort/2?"]);
    debug("true", &["--reference", "absent.pl"]).assert(2, &["absent.pl"]);
    debug("quit", &[]).assert(3, &["called halt(4)"]);
    let wrong = ["--symptom", "wrong"];
    debug("isort([1], [])", &wrong).assert(3, &["it fails", "--symptom missing"]);
    debug("isort([a,1], S)", &wrong).assert(3, &["a is not a number", "--symptom exception"]);
    debug("spin", &["--symptom", "wrong", "--max-steps", "10000"])
        .assert(3, &["--max-steps", "--symptom loop"]);
    debug("knot(X)", &wrong).assert(0, &["knot/1, wild.pl:"]);
}
