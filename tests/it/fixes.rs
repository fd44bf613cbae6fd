//! `fix`, the fix after a verdict, and `--shrink`.

use crate::desk::{Desk, Ran, SORT, SORT_FIXED};

const SORT_TESTS: &str = include_str!("../../examples/sort_tests.pl");
const GOALS: &str = "isort([3,2,1], S).\nisort([1,2], S).\nisort([2,1,2], S).\n";
/// A busy machine must not cut a search short.
const PATIENT: [&str; 2] = ["--search-seconds", "40"];

fn fix(desk: &Desk, flags: &[&str]) -> Ran {
    desk.run(&[&["fix", "p.pl"], flags, &PATIENT].concat(), "")
}

/// Each of `cases` is a goal, and the list of its answers for `X`.
fn tests(cases: &[(&str, &str)]) -> String {
    let test = |(goal, answers): &(&str, &str)| format!("test(t, all(X == {answers})) :- {goal}.\n");
    format!(":- begin_tests(t).\n{}:- end_tests(t).\n", String::from_iter(cases.iter().map(test)))
}

#[track_caller]
fn assert_mended(program: &str, cases: &[(&str, &str)], changes: &[(&str, &str)]) {
    let desk = Desk::with(&[("p.pl", program), ("t.pl", &tests(cases))]);
    fix(&desk, &["--tests", "t.pl", "--apply", "--keep-going"]).assert(0, &["Changed p.pl."]);
    assert_eq!(
        desk.read("p.pl"),
        changes.iter().fold(program.to_owned(), |text, (old, new)| text.replace(old, new))
    );
}

#[test]
fn each_source_of_intention_gives_the_fix() {
    let spec = "exactly(isort(List, Sorted)) :- msort(List, Sorted).\n";
    let desk = Desk::with(&[
        ("p.pl", SORT),
        ("t.pl", SORT_TESTS),
        ("r.pl", SORT_FIXED),
        ("g.pl", GOALS),
        ("s.pl", spec),
    ]);
    for flags in [
        &["--tests", "t.pl"][..],
        &["--reference", "r.pl", "--goals", "g.pl"],
        &["--spec", "s.pl", "--goals", "g.pl"],
    ] {
        let found = fix(&desk, &[flags, &["--json"]].concat()).assert(0, &[]).json();
        let best = &found["fixes"][0];
        assert_eq!(
            (&found["outcome"], &best["predicate"], &best["line"]),
            (&"fixed".into(), &"insert/3".into(), &5.into())
        );
        assert!(
            best["diff"].as_str().unwrap().contains("+insert(X, [Y|Ys], [X,Y|Ys]) :- X =< Y."),
            "{found}"
        );
    }
    assert_eq!(desk.read("p.pl"), SORT);
}

#[test]
fn remembered_answers_are_checks() {
    let desk = Desk::with(&[("p.pl", "double(N, M) :- M is N + 2.\n")]);
    desk.run(&["debug", "p.pl", "--goal", "double(3, 6)", "--remember", "a.pl"], "n\nn\n")
        .assert(0, &["Found the bug"]);
    fix(&desk, &["--remember", "a.pl"]).assert(0, &["+double(N, M) :- M is N * 2."]);
}

#[test]
fn common_mistakes_are_mended_as_a_teacher_would() {
    let lengths = [("len([a,b,c], X)", "[3]"), ("len([], X)", "[0]")];
    let program = "len([], 0).\nlen([_|T], N) :-\n    len(T, M),  % the rest\n    N = M + 1.\n";
    assert_mended(program, &lengths, &[("N = M", "N is M")]);
    let program = "len([_|T], N) :- len(T, M), N is M + 1.\n";
    assert_mended(program, &lengths, &[("len([_|T]", "len([], 0).\nlen([_|T]")]);
    let program = "len([], 0).\nlen([_|T], N) :- N is M + 1, len(T, M).\n";
    assert_mended(program, &lengths, &[("N is M + 1, len(T, M)", "len(T, M), N is M + 1")]);
    let program = "len([], 0)\nlen([_|T], N) :- len(T, M), N is M + 1.\n";
    assert_mended(program, &lengths, &[("0)\n", "0).\n")]);
    let program = "pair --> [a], [b].\npair --> pair, [b].\n";
    let cases = [("(phrase(pair, [a,a,b,b]), X = yes)", "[yes]"), ("(phrase(pair, [a,b,b]), X = yes)", "[]")];
    assert_mended(program, &cases, &[("--> pair", "--> [a], pair")]);
}

#[test]
fn two_faults_are_mended_one_after_the_other() {
    let program = "square(N, S) :- S = N * N.\nnext(N, M) :- M is N - 1.\n";
    let cases =
        [("square(3, X)", "[9]"), ("square(5, X)", "[25]"), ("next(3, X)", "[4]"), ("next(7, X)", "[8]")];
    assert_mended(program, &cases, &[("S = N", "S is N"), ("N - 1", "N + 1")]);
}

#[test]
fn what_needs_no_fix_or_has_none_is_left_alone() {
    let desk = Desk::with(&[("p.pl", SORT_FIXED), ("t.pl", SORT_TESTS)]);
    fix(&desk, &["--tests", "t.pl", "--apply"]).assert(0, &["Nothing to fix"]);
    fix(&desk, &[]).assert(2, &["nothing says what the program should do"]);
    // No clause is added that only repeats a test.
    desk.write("p.pl", "capital(france, paris).\n");
    desk.write("t.pl", tests(&[("capital(peru, X)", "[lima]"), ("capital(france, X)", "[paris]")]));
    fix(&desk, &["--tests", "t.pl", "--apply"]).assert(3, &["No fix was found", "capital/2  p.pl:1"]);
    assert_eq!(desk.read("p.pl"), "capital(france, paris).\n");
}

#[test]
fn apply_keeps_the_encoding_and_the_line_ends() {
    let saved = |text: &str| {
        let text = format!("% tri\u{e9}\n{text}").replace('\n', "\r\n");
        let utf16 = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        [
            text.chars().map(|own| own as u8).collect(),
            format!("\u{feff}{}", text.trim_end()).into_bytes(),
            utf16,
        ]
    };
    let desk = Desk::with(&[("t.pl", SORT_TESTS)]);
    for (before, after) in saved(SORT).into_iter().zip(saved(SORT_FIXED)) {
        desk.write("p.pl", before);
        fix(&desk, &["--tests", "t.pl", "--apply"]).assert(0, &["Changed p.pl."]);
        assert_eq!(std::fs::read(desk.path().join("p.pl")).unwrap(), after);
    }
}

#[cfg(unix)]
#[test]
fn apply_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::with(&[("real.pl", SORT), ("t.pl", SORT_TESTS)]);
    let real = desk.path().join("real.pl");
    symlink(&real, desk.path().join("p.pl")).unwrap();
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o750)).unwrap();
    fix(&desk, &["--tests", "t.pl", "--apply"]).assert(0, &[]);
    assert_eq!(
        (desk.read("real.pl"), real.metadata().unwrap().permissions().mode() & 0o777),
        (SORT_FIXED.into(), 0o750)
    );
}

#[test]
fn candidates_stay_in_the_sandbox() {
    let program = "note(X) :- open('made.txt', write, S), close(S), X = 1.\n";
    let desk = Desk::with(&[("p.pl", program), ("t.pl", &tests(&[("note(X)", "[2]")]))]);
    let ran = desk.run(&["fix", "p.pl", "--tests", "t.pl", "--allow-io", "--search-seconds", "2"], "");
    assert!(
        ran.out.contains("reaches outside the sandbox") && !desk.path().join("made.txt").exists(),
        "{}",
        ran.out
    );
}

const DEBUG: [&str; 5] = ["debug", "p.pl", "--goal", "isort([3,2,1], S)", "--fix"];

#[test]
fn questions_tell_the_fixes_apart() {
    let desk = Desk::with(&[("p.pl", SORT)]);
    desk.run(&DEBUG, "n\ny\nn\nS = [1,2,3]\ny\ny\ny\n")
        .assert(0, &["Several fixes fit. Is this true?  isort([1,2,1], [1,1,2])"]);
    assert_eq!(desk.read("p.pl"), SORT_FIXED);
}

#[test]
fn a_typed_answer_is_one_more_check() {
    let desk = Desk::with(&[("p.pl", "double(N, M) :- M is N + 2.\n")]);
    let input =
        "double(3, M).\n:debug\n:fix\nnonsense(1)\ndouble(3, 6)\nskip\nskip\nskip\ndouble(5, 10)\ny\n";
    desk.run(&["p.pl"], input).assert(0, &["is no answer to this query", "Changed p.pl."]);
    assert_eq!(desk.read("p.pl"), "double(N, M) :- M is N * 2.\n");
}

#[test]
fn a_file_that_has_changed_is_refused() {
    let desk = Desk::with(&[("p.pl", SORT)]);
    let mut running = desk.start(&DEBUG);
    running.send("n\ny\nn\nS = [1,2,3]\ny\ny").expect("Write it?");
    desk.write("p.pl", format!("% mine\n{SORT}"));
    running.send("y").expect("it has changed since it was read");
    assert_eq!((running.finish(), desk.read("p.pl")), (Some(2), format!("% mine\n{SORT}")));
}

#[test]
fn shrinking_keeps_the_symptom_and_the_blame() {
    let goal = "isort([19,18,17,16,15,14,13,12,11,10], S)";
    let test =
        ":- begin_tests(t).\ntest(t, S == [10,11,12,13]) :- isort([13,12,11,10], S).\n:- end_tests(t).\n";
    let desk =
        Desk::with(&[("p.pl", SORT), ("r.pl", SORT_FIXED), ("g.pl", &format!("{goal}.")), ("t.pl", test)]);
    for (command, row) in [
        (&["debug", "p.pl", "--goal", goal][..], ""),
        (&["test", "p.pl", "t.pl", "--debug"], ""),
        (&["check", "p.pl", "--goals", "g.pl"], "/submissions/0"),
    ] {
        let found = desk.run(&[command, &["--reference", "r.pl", "--shrink", "--json"]].concat(), "").json();
        let found = found.pointer(row).unwrap();
        assert!(found["shrunk_goal"].as_str().is_some_and(|own| own.starts_with("isort([1,0],")), "{found}");
        assert_eq!(found["diagnosis"]["predicate"], "insert/3");
    }
}

#[test]
fn the_suspect_with_a_fix_comes_first() {
    let reference = "area(W, H, A) :- A is (W + 1) * (H - 1).\n";
    let right = "area(W, H, A) :- wider(W, X), lower(H, Y), A is X * Y.\nwider(W, X) :- X is W + 1.\nlower(H, Y) :- Y is H - 1.\n";
    let desk = Desk::with(&[("r.pl", reference), ("g.pl", "area(3, 5, A).\narea(7, 4, A).\n")]);
    for (slip, name) in [(("W + 1", "W + 2"), "wider/2"), (("H - 1", "H - 2"), "lower/2")] {
        desk.write("p.pl", right.replace(slip.0, slip.1));
        let found =
            desk.run(&["check", "p.pl", "--reference", "r.pl", "--goals", "g.pl", "--json"], "").json();
        assert_eq!(found["submissions"][0]["suspects"][0]["predicate"], name, "{found}");
    }
}

#[test]
fn a_failing_test_of_another_predicate_saves_questions() {
    let steps = String::from_iter((0..16).map(|n| format!("s{n}(X, Y) :- Y is X + {}.\n", n + 1)));
    let calls = Vec::from_iter((0..16).map(|n| format!("s{n}(X{n}, X{})", n + 1))).join(", ");
    let right = format!("all(X0, X16) :- {calls}.\ntwice(X, Z) :- s5(X, Y), s5(Y, Z).\n{steps}");
    let cases = tests(&[("twice(0, X)", "[12]"), ("twice(5, X)", "[17]")]);
    let desk = Desk::with(&[("r.pl", &right), ("p.pl", &right.replace("X + 6", "X - 6")), ("t.pl", &cases)]);
    let questions = |flags: &[&str]| {
        let command = ["debug", "p.pl", "--goal", "all(0, X)", "--reference", "r.pl", "--json"];
        let found = desk.run(&[&command, flags].concat(), "").json();
        assert_eq!(found["diagnosis"]["predicate"], "s5/2");
        found["questions"].as_array().unwrap().len()
    };
    assert!(questions(&["--tests", "t.pl"]) < questions(&[]));
}

#[test]
fn a_wrong_test_is_changed_and_not_hemmed_in() {
    let desk = Desk::with(&[("p.pl", SORT)]);
    desk.run(&DEBUG, "n\ny\nn\nS = [1,2,3]\nskip\nskip\nskip\n")
        .assert(0, &["This change fits"])
        .out
        .lines()
        .for_each(|line| {
            assert!(!line.starts_with("+insert") || !line.contains("X >= Y"), "{line}");
        });
}

#[test]
fn a_test_too_many_is_dropped_and_not_made_one_that_never_fails() {
    let program = "final([X], X).\nfinal([H|T], X) :- H \\= X, final(T, X).\nends(L, E, E) :- final(L, E).\n";
    let cases = [
        ("ends([a], a, X)", "[a]"),
        ("ends([a,b,a], a, X)", "[a]"),
        ("ends([b,a], a, X)", "[a]"),
        ("ends([a,b], a, X)", "[]"),
    ];
    assert_mended(program, &cases, &[("H \\= X, ", "")]);
}
