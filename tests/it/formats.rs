//! Formats that other tools define: unified diffs, and plunit's options.

use crate::desk::Desk;
use std::process::Command;

const FAULTY: &str = "twice(X, Y) :- Y is X * 3.\nother(é).\n";
const TESTS: &str =
    ":- begin_tests(t).\ntest(a) :- twice(1, 2).\ntest(b) :- twice(4, 8).\n:- end_tests(t).\n";

#[test]
fn git_applies_a_printed_diff_as_cutset_would() {
    let saved = [
        FAULTY.to_owned(),
        FAULTY.replace('\n', "\r\n"),
        format!("\u{feff}{FAULTY}"),
        FAULTY.trim_end().into(),
    ];
    for (name, text) in ["./p.pl", "src/p.pl", "my prog.pl", "é.pl"].into_iter().zip(saved) {
        let desk = Desk::with(&[(name, &text), ("t.plt", TESTS)]);
        let printed = desk.run(&["fix", name, "--tests", "t.plt"], "").out;
        assert_eq!(printed.contains(".pl\t\n"), name.contains(' '), "`patch` needs a tab: {printed}");
        desk.write("change.diff", &printed);
        let git = Command::new("git")
            .args(["-c", "core.autocrlf=false", "apply", "-p0", "change.diff"])
            .current_dir(desk.path())
            .output()
            .unwrap();
        assert!(git.status.success(), "{name}: {printed}{}", String::from_utf8_lossy(&git.stderr));
        assert_eq!(desk.read(name), text.replace("* 3", "* 2"));
    }
}

#[cfg(unix)]
#[test]
fn a_fix_reaches_every_name_of_its_file() {
    let desk = Desk::with(&[("p.pl", FAULTY), ("t.plt", TESTS)]);
    std::fs::hard_link(desk.path().join("p.pl"), desk.path().join("twin.pl")).unwrap();
    desk.run(&["fix", "p.pl", "--tests", "t.plt", "--apply"], "");
    assert_eq!(desk.read("twin.pl"), FAULTY.replace("* 3", "* 2"));
    assert_eq!(
        std::fs::read_dir(desk.path())
            .unwrap()
            .filter(|entry| entry.as_ref().unwrap().file_name().to_string_lossy().starts_with(".tmp"))
            .count(),
        0
    );
}

fn run_unit(options: &str, tests: &str, code: i32, phrases: &[&str]) {
    let text = format!(
        ":- use_module(library(clpfd)).\n:- begin_tests(u, [{options}]).\n{tests}\n:- end_tests(u).\n"
    );
    let text = if tests.contains('#') { &text } else { text.split_once('\n').unwrap().1 };
    Desk::with(&[("t.pl", text)]).run(&["test", "t.pl"], "").assert(code, phrases);
}

#[test]
fn a_generator_keeps_its_constraints() {
    run_unit(
        "",
        "test(a, [forall((member(N, [3,4,0]), X #> N)), fail]) :- X = 1.",
        1,
        &["N = 0", "2 passed, 1 failed"],
    );
}

#[test]
fn a_generator_sees_what_earlier_instances_have_changed() {
    let tests = ":- dynamic c/1.\nc(0).
        test(a, [forall((member(I, [0,1,2,7]), c(N))), true(N == I)]) :- retract(c(K)), L is K + 1, assertz(c(L)), !.";
    run_unit("", tests, 1, &["I = 7, N = 3", "3 passed, 1 failed"]);
}

#[test]
fn a_generator_with_no_answer_leaves_no_test_to_run() {
    run_unit("", "test(a, forall(member(_, []))) :- true.", 2, &["no test was run"]);
}

#[test]
fn the_occurs_check_holds_for_its_own_test_only() {
    run_unit("", "test(a, [occurs_check(true), fail]) :- X = f(X).\ntest(b) :- X = f(X).", 0, &["2 passed"]);
}

#[test]
fn a_test_has_its_own_timeout_or_else_that_of_its_unit() {
    let tests = "test(a) :- sleep(0.3).\ntest(b, timeout(9)) :- sleep(0.1).\ntest(c, all(X == [1,2])) :- between(1, 2, X).";
    run_unit("timeout(0.05)", tests, 1, &["u:a", "time_limit_exceeded", "2 passed, 1 failed"]);
}

#[test]
fn each_check_of_a_list_must_hold() {
    let tests =
        "test(a, true([X == 1, Y == 2])) :- X = 1, Y = 2.\ntest(b, true([X == 1, Y == 2])) :- X = 1, Y = 3.";
    run_unit("", tests, 1, &["u:b", "1 passed, 1 failed"]);
}

#[test]
fn the_cleanup_of_a_unit_has_the_values_of_its_setup() {
    run_unit("setup(X = kept), cleanup(print(got(X)))", "test(a) :- true.", 0, &["got(kept)"]);
}
