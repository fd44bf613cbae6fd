//! Assertions and tests answer what they can be sure of, and leave the rest to the next in line.

use crate::desk::{Desk, Ran, SORT, SORT_FIXED};

pub const SORTING: [&str; 4] = ["debug", "sort.pl", "--goal", "isort([3,2,1], S)"];

/// Each question as `goal answer author`, and then what is blamed or still to be answered.
pub fn transcript(ran: &Ran) -> Vec<String> {
    let (report, word) = (ran.json(), |value: &serde_json::Value| value.as_str().unwrap().to_owned());
    let questions = report["questions"].as_array().unwrap().iter();
    let end = match (&report["diagnosis"]["predicate"], &report["pending"]["text"]) {
        (blamed, _) if blamed.is_string() => format!("blames {}", word(blamed)),
        (_, pending) if pending.is_string() => format!("asks {}", word(pending)),
        _ => word(&report["outcome"]),
    };
    questions
        .map(|asked| ["text", "answer", "by"].map(|field| word(&asked[field])).join(" "))
        .chain([end])
        .collect()
}

/// Debugs `top`, which is taken to be amiss, so that the first question is about the goal in its body.
fn first_step(program: &str, flag: &str, advice: &str, symptom: &str) -> (String, String) {
    let desk = Desk::with(&[("p.pl", program), ("advice.pl", advice)]);
    let arguments =
        ["debug", "p.pl", "--goal", "top", "--json", "--strategy", "top-down", "--symptom", symptom];
    let ran = desk.run(&[&arguments[..], &[flag, "advice.pl"]].concat(), "");
    (transcript(&ran).remove(0), ran.err)
}

#[track_caller]
fn check_spec(program: &str, symptom: &str, cases: &[(&str, &str)]) {
    for (spec, expected) in cases {
        let (step, err) = first_step(program, "--spec", spec, symptom);
        assert_eq!((step.as_str(), err.contains("warning")), (*expected, false), "{spec}\n{err}");
    }
}

#[track_caller]
fn check_tests(program: &str, symptom: &str, cases: &[(&str, &str)]) {
    for (test, expected) in cases {
        assert_eq!(first_step(program, "--tests", &unit(test), symptom).0, *expected, "{test}");
    }
}

fn unit(tests: &str) -> String {
    format!(":- begin_tests(u).\n{tests}\n:- end_tests(u).\n")
}

#[test]
fn each_oracle_answers_only_what_those_before_it_do_not_know() {
    let desk = Desk::with(&[
        ("sort.pl", SORT),
        ("fixed.pl", SORT_FIXED),
        ("answers.pl", "cutset_answers(1).\nyes(true(insert(X, [], [X]))).\n"),
        ("spec.pl", "exactly(insert(X, [], L)) :- L = [X].\nexactly(isort([], L)) :- L = []."),
        ("tests.pl", &unit("test(a) :- isort([], []).\ntest(b) :- isort([1], [1]).")),
    ]);
    let flags = "--json --strategy single-step --remember answers.pl --spec spec.pl --tests tests.pl --reference fixed.pl";
    let ran = desk.run(&[&SORTING[..], &Vec::from_iter(flags.split(' '))].concat(), "");
    let expected = [
        "isort([],[]) yes spec",
        "insert(1,[],[1]) yes memory",
        "isort([1],[1]) yes test",
        "insert(2,[1],[2,1]) no reference",
        "blames insert/3",
    ];
    assert_eq!(transcript(&ran), expected);
}

#[test]
fn the_example_specification_needs_no_person() {
    let desk = Desk::with(&[("sort.pl", SORT), ("spec.pl", include_str!("../../examples/sort_spec.pl"))]);
    desk.run(&[&SORTING[..], &["--spec", "spec.pl"]].concat(), "")
        .assert(0, &["clause 2 of insert/3", "(spec)"]);
}

#[test]
fn assertions_judge_a_ground_answer() {
    let cases = [
        ("pre(p(X, _)) :- X > 1.", "p(1,2) inadmissible spec"),
        ("pre(p(_, Y)) :- var(Y).\nexactly(p(X, Y)) :- Y =:= X + 1.", "p(1,2) yes spec"),
        ("post(p(X, Y)) :- Y < X.", "p(1,2) no spec"),
        ("post(p(X, Y)) :- Y > X.", "asks p(1,2)"),
        ("exactly(p(0, Y)) :- Y = 0.", "asks p(1,2)"),
    ];
    check_spec("top :- p(1, _).\np(1, 2).", "wrong", &cases);
}

#[test]
fn an_answer_with_variables_is_true_only_if_all_its_instances_are() {
    let cases = [
        ("exactly(p(L, N)) :- length(L, N).", "p([],A) no spec"),
        ("exactly(p([], N)) :- N = 0.", "p([],A) no spec"),
        ("post(p(_, N)) :- N =:= 0.", "p([],A) no spec"),
        ("exactly(p(L, N)) :- append(L, [N], [N]).", "p([],A) yes spec"),
        ("exactly(p(_, N)) :- N \\== 0.", "asks p([],A)"),
        ("post(p(_, N)) :- var(N).", "asks p([],A)"),
    ];
    check_spec("top :- p([], _).\np([], _).", "wrong", &cases);
}

#[test]
fn assertions_call_answers_complete_only_if_they_can_list_them_all() {
    let cases = [
        ("exactly(p(X)) :- member(X, [1, 2]).", "p(A) no spec"),
        ("exactly(p(X)) :- between(1, inf, X).", "p(A) no spec"),
        ("exactly(p(X)) :- member(X, [1]).", "p(A) yes spec"),
        ("exactly(p(X)) :- memberchk(X, [1, 2]).", "asks p(A)"),
        ("exactly(p(X)) :- integer(X).", "asks p(A)"),
        ("exactly(p(X)) :- X > 0.", "asks p(A)"),
    ];
    check_spec("top :- p(X), X > 1.\np(1).", "missing", &cases);
    check_spec("top :- p(X), X > 1.\np(1) :- !.", "missing", &[(cases[0].0, "asks p(A)")]);
}

#[test]
fn an_error_is_the_fault_of_a_call_that_was_made_as_it_may_be() {
    let cases = [
        ("pre(p(X, _)) :- X > 0.", "p(0,A) inadmissible spec"),
        ("pre(p(X, _)) :- X >= 0.\nexactly(p(X, X)).", "p(0,A) no spec"),
        ("exactly(p(X, X)).", "asks p(0,A)"),
    ];
    check_spec("top :- p(0, _).\np(X, Y) :- Y is 1 // X.", "exception", &cases);
}

#[test]
fn an_assertion_that_raises_or_loops_gets_one_warning_and_does_not_know() {
    for (test, cause) in [("sortd(S)", "sortd/1"), ("post(isort(S, S))", "did not end within")] {
        let spec = format!("post(isort(_, S)) :- {test}.");
        let desk = Desk::with(&[("sort.pl", SORT), ("fixed.pl", SORT_FIXED), ("spec.pl", &spec)]);
        let flags = ["--json", "--spec", "spec.pl", "--reference", "fixed.pl", "--max-steps", "100000"];
        let ran = desk.run(&[&SORTING[..], &flags].concat(), "");
        ran.assert(0, &["spec.pl:1: post/1 cannot judge isort(", cause, r#""predicate":"insert/3""#]);
        assert_eq!(ran.err.matches("warning").count(), 1, "{}", ran.err);
        assert!(!ran.out.contains(r#""by":"spec""#));
    }
}

#[test]
fn advice_that_can_say_nothing_is_reported() {
    let desk = Desk::with(&[("sort.pl", SORT), ("slip.pl", "post(isrot(_, _)).")]);
    let run = |flag, file| desk.run(&[&SORTING[..], &[flag, file]].concat(), "");
    run("--spec", "sort.pl").assert(2, &["sort.pl has no clause for pre/1"]);
    run("--spec", "slip.pl").assert(3, &["slip.pl:1", "isrot/2", "isort/2"]);
    run("--tests", "slip.pl").assert(2, &["slip.pl holds no tests"]);
    run("--tests", "absent.pl").assert(2, &["absent.pl", "no such file"]);
}

#[test]
fn tests_may_stand_alone_load_the_program_or_be_part_of_it() {
    let tests = unit("test(a, S == [1,2,3]) :- isort([3,2,1], S).\ntest(b, S == [1,2]) :- isort([2,1], S).");
    let loading = format!(":- ensure_loaded(sort).\n{tests}:- run_tests, halt.\n");
    let files = [
        ("sort.pl", SORT),
        ("bare.pl", &tests),
        ("loading.pl", &loading),
        ("own.pl", &format!("{SORT}{tests}")),
    ];
    let desk = Desk::with(&files);
    for (program, tests) in [("sort.pl", "bare.pl"), ("sort.pl", "loading.pl"), ("own.pl", "own.pl")] {
        let arguments =
            ["debug", program, "-g", SORTING[3], "--json", "--strategy", "top-down", "--tests", tests];
        let ran = desk.run(&arguments, "");
        assert_eq!(transcript(&ran), ["isort([2,1],[2,1]) no test", "asks isort([1],[1])"], "{tests}");
        assert!(!ran.err.contains("warning"), "{}", ran.err);
    }
}

#[test]
fn a_test_rejects_another_answer_only_if_it_expects_just_one() {
    let cases = [
        ("test(t, X == 2) :- p(X).", "p(1) no test"),
        ("test(t, [nondet, X == 2]) :- p(X).", "asks p(1)"),
        ("test(t, X == 3) :- p(X).", "p(1) no test"),
        ("test(t, X == 3) :- p(X), !.", "asks p(1)"),
        ("test(t, all(X == [2, 3])) :- p(X).", "p(1) no test"),
        ("test(t, all(X == [1, 2])) :- p(X).", "p(1) yes test"),
        ("test(t, fail) :- p(1).\ntest(u) :- p(1).", "asks p(1)"),
    ];
    check_tests("top :- p(_).\np(1).\np(3).", "wrong", &cases);
    check_tests("top :- p(X), X > 1.\np(1).\np(3).", "wrong", &[("test(t, X == 1) :- p(X).", "asks p(3)")]);
}

#[test]
fn tests_judge_completeness_and_errors() {
    let cases = [
        ("test(t) :- p(2).", "p(A) no test"),
        ("test(t) :- p(1).", "asks p(A)"),
        ("test(t, all(X == [1])) :- p(X).", "p(A) yes test"),
    ];
    check_tests("top :- p(X), X > 1.\np(1).", "missing", &cases);
    let cases = [
        ("test(t, error(evaluation_error(_))) :- p(0, _).", "p(0,A) yes test"),
        ("test(t, Y == 0) :- p(0, Y).", "p(0,A) no test"),
    ];
    check_tests("top :- p(0, _).\np(X, Y) :- Y is 1 // X.", "exception", &cases);
}

#[test]
fn auto_asks_first_about_what_no_passing_test_uses() {
    let program = "top :- a(1), b(1), c(1).\na(X) :- X > 0.\nb(X) :- X > 0.\nc(X) :- X > 0.";
    for (tests, first) in [
        ("test(t) :- a(2), b(2).\ntest(u) :- c(2), fail.", "asks c(1)"),
        ("test(t, forall(between(2, inf, X))) :- a(X), c(X).\ntest(u) :- repeat, fail.", "asks b(1)"),
    ] {
        let desk = Desk::with(&[("p.pl", program), ("t.pl", &unit(tests))]);
        let ran =
            desk.run(&["debug", "p.pl", "-g", "top", "--symptom", "wrong", "--json", "--tests", "t.pl"], "");
        assert_eq!(transcript(&ran), [first]);
    }
}
