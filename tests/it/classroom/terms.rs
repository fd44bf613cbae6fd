//! What is marked, and how: exercises, tests, output, forbidden predicates and generated goals.

use super::{check, check_against, column};
use crate::desk::{Desk, SORT, SORT_FIXED};
use serde_json::json;

const THREE: &str = "double(X, Y) :- Y is 2 * X.\nsize([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1.\n\
                     first([X|_], X).\n";
const TESTS: &str = ":- consult(reference).\n:- begin_tests(sort).\n\
                     test(none) :- isort([], []).\ntest(two, S == [1,2]) :- isort([2,1], S).\n\
                     test(later, blocked(unset)) :- isort(a, b).\n:- end_tests(sort).\n";

#[test]
fn each_exercise_stands_alone() {
    let goals = "double(2, Y).\ndouble(3, Y).\nsize([], N).\nsize([a], N).\nfirst([a], X).\n";
    let (unreadable, absent) = (THREE.replace("2 * X", "2 * * X"), THREE.replace("first([X|_], X).", ""));
    let twice = THREE.replace("2 * X", "2 + X").replace("M + 1", "M + 2");
    let class = [("a.pl", &*unreadable), ("b.pl", &absent), ("c.pl", &twice)];
    let (desk, ran) = check_against(THREE, goals, &class, &["--json", "--marks", "marks.csv"]);
    assert_eq!(column(&ran, "/outcome"), json!(["error", "error", "bug"]));
    assert_eq!(column(&ran, "/exercises/1/outcome"), json!(["no_bug", "no_bug", "bug"]));
    assert_eq!(column(&ran, "/exercises/1/diagnosis/line"), json!([null, null, 3]));
    let marks = desk.read("marks.csv").replace('"', "");
    let starts = [
        "\u{feff}submission,double/2 (of 2),size/2 (of 2),first/2 (of 1),total (of 5),outcome,note",
        "a,0,2,1,3,error,a.pl:1",
        "b,2,2,0,4,error,it does not define first/2",
        "c,1,1,1,3,differs,",
    ];
    assert!(
        marks.lines().count() == 4 && marks.lines().zip(starts).all(|(line, own)| line.starts_with(own)),
        "{marks}"
    );
}

#[test]
fn a_namesake_helper_is_not_blamed_for_being_different() {
    let own = "isort([], []).\nisort([X|Xs], S) :- isort(Xs, R), insert(R, X, T), reverse(T, S).\n\
               insert(Xs, X, Ys) :- msort([X|Xs], Ys).\n";
    let right = own.replace("T), reverse(T, S)", "S)");
    let (_, ran) = check(&[("a.pl", own), ("b.pl", &right)], &["--json"]);
    assert_eq!(column(&ran, "/outcome"), json!(["inconclusive", "no_bug"]));
    assert_eq!(column(&ran, "/likeliest/line"), json!([2, null]));
}

#[test]
fn a_helper_with_the_name_of_another_exercise_is_not_taken_for_it() {
    let own = "double(X, Y) :- size(X, Z), Y is Z + 1.\nsize(X, Y) :- Y is X + X.\n";
    let (_, ran) = check_against(THREE, "double(2, Y).\nsize([a], N).\n", &[("a.pl", own)], &["--json"]);
    let double = &ran.json()["submissions"][0]["exercises"][0];
    assert_eq!((&double["diagnosis"], &double["likeliest"]["line"]), (&json!(null), &json!(1)));
}

#[test]
fn a_namesake_that_cures_the_query_by_chance_is_not_blamed() {
    let reference = "double(X, Y) :- Y is 2 * X.\nstep(X, Y) :- Y is X + 1.\n";
    let own = "double(X, Y) :- step(X, Z), Y is Z + 1.\nstep(X, Y) :- Y is X + X.\n";
    let (_, ran) = check_against(reference, "double(2, Y).\ndouble(5, Y).\n", &[("a.pl", own)], &["--json"]);
    assert_eq!((column(&ran, "/diagnosis"), column(&ran, "/likeliest/line")), (json!([null]), json!([1])));
}

#[test]
fn exercises_that_are_left_out_share_a_line() {
    let (_, ran) =
        check_against(THREE, "size([], N).\ndouble(1, Y).\nfirst([a], X).", &[("a.pl", "size(_, 0).")], &[]);
    ran.assert(1, &["a.pl: error, 1 of 3 passed\n  it does not define double/2, first/2\n\n"]);
}

#[test]
fn a_fault_in_the_students_own_helper_gets_a_checked_fix_and_a_command() {
    let own =
        "size(L, N) :- count(L, 0, N).\ncount([], N, N).\ncount([_|T], A, N) :- B = A + 1, count(T, B, N).\n";
    let (desk, ran) =
        check_against(THREE, "size([], N).\nsize([a,b], N).\n", &[("my work.pl", own)], &["--json"]);
    let row = &ran.json()["submissions"][0];
    assert_eq!((&row["outcome"], &row["likeliest"]["line"]), (&json!("inconclusive"), &json!(3)));
    assert_eq!(row["likeliest"]["cause"], "arithmetic_not_evaluated");
    assert!(row["fix"]["diff"].as_str().unwrap().contains("B is A + 1"), "{row}");
    let words = shlex::split(row["command"].as_str().unwrap()).unwrap();
    let asked = desk.run(&Vec::from_iter(words[1..].iter().map(String::as_str)), "");
    assert!(format!("{}{}", asked.out, asked.err).contains("count("), "{}{}", asked.out, asked.err);
}

#[test]
fn plunit_tests_are_goals_with_a_reference_or_without() {
    let files = [
        ("reference.pl", SORT_FIXED),
        ("sort.plt", TESTS),
        ("a.pl", SORT),
        ("b.pl", SORT_FIXED),
        ("c.pl", ""),
    ];
    let desk = Desk::with(&files);
    for flags in [&["--reference", "reference.pl"][..], &[]] {
        let ran = desk
            .run(&[&["check", "a.pl", "b.pl", "c.pl", "--goals", "sort.plt", "--json"], flags].concat(), "");
        ran.assert(1, &["sort.plt:1: this file is not loaded"]);
        assert_eq!((column(&ran, "/passed"), column(&ran, "/total")), (json!([1, 2, 0]), json!([2, 2, 2])));
        assert_eq!(column(&ran, "/exercises/0/predicate")[0], "isort/2");
        let place = if flags.is_empty() { "/likeliest/predicate" } else { "/diagnosis/predicate" };
        assert_eq!(column(&ran, place)[0], "insert/3");
    }
    let ran = desk.run(&["check", "b.pl", "--goals", "sort.plt", "--reference", "a.pl"], "");
    ran.assert(2, &["sort.plt:4", "with the reference, this test"]);
}

#[test]
fn output_order_and_repeats_count_on_request() {
    let goals = "(p(1) -> writeln(true) ; writeln(false)).\n";
    let class = [("a.pl", "p(2).\n")];
    check_against("p(1).\np(2).\n", goals, &class, &[]).1.assert(0, &["prints, and output is not compared"]);
    check_against("p(1).\np(2).\n", goals, &class, &["--compare", "output"])
        .1
        .assert(1, &["prints something else"]);
    let class = [("a.pl", "p(2).\np(1).\n"), ("b.pl", "p(1).\np(2).\np(2).\n")];
    for (aspect, passed) in [("output", [1, 1]), ("order", [0, 1]), ("repeats", [1, 0])] {
        let (_, ran) = check_against("p(1).\np(2).\n", "p(X).", &class, &["--json", "--compare", aspect]);
        assert_eq!(column(&ran, "/passed"), json!(passed), "{aspect}");
    }
}

#[test]
fn a_forbidden_predicate_earns_nothing_however_it_is_called() {
    let own = "rev(A, B) :- reverse(A, B).\nreverse([], []).\nreverse([H|T], R) :- reverse(T, S), append(S, [H], R).\n";
    let class = [
        ("direct.pl", "rev(A, B) :- reverse(A, B).\n"),
        ("closure.pl", "rev(A, B) :- maplist(reverse, [A], [B]).\n"),
        ("module.pl", "rev(A, B) :- lists:reverse(A, B).\n"),
        ("built.pl", "rev(A, B) :- atom_concat(rev, erse, N), call(N, A, B).\n"),
        ("own.pl", own),
    ];
    let (_, ran) = check_against(class[0].1, "rev([1,2], R).", &class, &["--json", "--forbid", "reverse/2"]);
    assert_eq!(column(ran.assert(1, &["direct.pl:1: it uses reverse/2"]), "/passed"), json!([0, 0, 0, 0, 1]));
    check(&class[..1], &["--forbid", "revers/2"]).1.assert(2, &["the library has no revers/2"]);
}

#[test]
fn a_generated_goal_finds_what_the_given_ones_miss_and_is_shrunk() {
    let class = [("a.pl", &*SORT_FIXED.replace("X =< Y", "X < Y")), ("b.pl", SORT_FIXED)];
    let goals = "isort([3,1,2], S).\nisort([4,2,1,3], S).\n";
    check_against(SORT_FIXED, goals, &class, &[]).1.assert(0, &[]);
    let (_, ran) = check_against(SORT_FIXED, goals, &class, &["--json", "--generate", "30"]);
    assert_eq!(column(&ran, "/outcome"), json!(["bug", "no_bug"]));
    assert_eq!((column(&ran, "/generated"), column(&ran, "/passed")), (json!([true, false]), json!([2, 2])));
    let row = &ran.json()["submissions"][0];
    let query = row["shrunk_goal"].as_str().or(row["goal"].as_str()).unwrap();
    assert_eq!(query.matches(',').count(), 2, "two items are enough: {query}");
}

#[test]
fn a_given_file_is_loaded_with_every_program() {
    let rule = "grand(A, C) :- parent(A, B), parent(B, C).\n";
    let facts = ("facts.pl", "parent(a, b).\nparent(b, c).\n");
    let wrong = rule.replace("(B, C)", "(C, B)");
    let desk =
        Desk::with(&[facts, ("r.pl", rule), ("g.pl", "grand(a, X)."), ("a.pl", rule), ("b.pl", &wrong)]);
    let ran = desk
        .run(&["check", "a.pl", "b.pl", "--given", "facts.pl", "--reference", "r.pl", "--goals", "g.pl"], "");
    ran.assert(1, &["a.pl: ok", "bug in clause 1 of grand/2, b.pl:1"]);
}

#[test]
fn a_namesakes_failure_is_not_confirmed_by_a_cure_that_avoids_the_call() {
    // The reference tries odd divisors only, so its factor(9, 2) fails, as the faulty one does.
    let reference = "prime(2).\nprime(N) :- N mod 2 =\\= 0, N > 2, \\+ factor(N, 3).
factor(N, K) :- K < N, N mod K =:= 0.\nfactor(N, K) :- K * K < N, J is K + 2, factor(N, J).\n";
    let own = "prime(N) :- N > 1, \\+ factor(N, 2).
factor(N, K) :- K * K =< N, N mod K =:= 0.\nfactor(N, K) :- K * N =< N, J is K + 1, factor(N, J).\n";
    let goals = "prime(2).\nprime(4).\nprime(7).\nprime(9).\nprime(25).\n";
    let (_, ran) = check_against(reference, goals, &[("a.pl", own)], &["--json"]);
    assert_eq!(column(&ran, "/outcome"), json!(["inconclusive"]));
    assert_eq!(column(&ran, "/suspects/0/predicate"), json!(["factor/2"]));
}

#[test]
fn a_helper_that_has_lost_a_clause_is_the_first_suspect_though_no_fix_is_found() {
    let reference = "runs([], []).\nruns([X|Xs], Runs) :- runs(Xs, Rest),
    ( Rest = [[X|Same]|More] -> Runs = [[X,X|Same]|More] ; Runs = [[X]|Rest] ).\n";
    let own = "runs([], []).\nruns([X|Xs], [Run|Runs]) :- take(X, Xs, Rest, Run), runs(Rest, Runs).
take(X, [], [], [X]).\ntake(X, [Y|Ys], [Y|Ys], [X]) :- X \\= Y.\n";
    let goals = "runs([a], R).\nruns([a,b], R).\nruns([a,a], R).\nruns([a,b,b,b,c], R).\n";
    let (_, ran) = check_against(reference, goals, &[("a.pl", own)], &["--json"]);
    assert_eq!(column(&ran, "/fix"), json!([null]));
    assert_eq!(column(&ran, "/suspects/0/predicate"), json!(["take/4"]));
}

#[test]
fn a_count_that_piles_up_work_is_stopped_before_the_memory_limit() {
    let own = "range(H, H, [H]).\nrange(L, H, R) :- K is L + 1, range(K, H, S), append([L], S, R).\n";
    let reference = "range(L, H, R) :- numlist(L, H, R).\n";
    let flags = ["--json", "--max-steps", "1000000000", "--max-memory", "2G"];
    let desk = Desk::with(&[("a.pl", own), ("r.pl", reference), ("g.pl", "range(1, 3, R).")]);
    let mut command =
        desk.command(&[&["check", "a.pl", "--reference", "r.pl", "--goals", "g.pl"], &flags[..]].concat());
    let output = command.env("CUTSET_LOG", "debug").output().unwrap();
    let (report, log) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(report.contains(r#""kind":"loop""#), "{report}");
    assert!(log.contains("pass=Replay") && !log.contains("pass=Replay steps=1000000000"), "{log}");
}

#[test]
fn a_test_that_the_reference_skips_costs_no_marks() {
    let tests = ":- begin_tests(sort).\ntest(now) :- isort([2,1], [1,2]).
test(bonus, condition(current_prolog_flag(argv, [bonus]))) :- isort([b,a], [a,b]).\n:- end_tests(sort).\n";
    let (_, ran) = check_against(SORT_FIXED, tests, &[("a.pl", SORT_FIXED)], &["--json"]);
    ran.assert(0, &["1 test left out", "test sort:bonus"]);
    assert_eq!((column(&ran, "/passed"), column(&ran, "/total")), (json!([1]), json!([1])));
}

#[test]
fn a_namesake_that_has_its_callers_name_is_not_blamed_for_the_callers_fault() {
    let reference = "thin(L, N, R) :- thin(L, N, 1, R).\nthin([], _, _, []).
thin([X|Xs], N, C, [X|R]) :- C < N, D is C + 1, thin(Xs, N, D, R).\nthin([_|Xs], N, N, R) :- thin(Xs, N, 1, R).\n";
    let own = "thin(L, N, R) :- thin(L, L, R, N).\nthin([], _, [], _).
thin([_|Xs], N, R, 1) :- thin(Xs, N, R, N).\nthin([X|Xs], N, [X|R], K) :- K > 1, J is K - 1, thin(Xs, N, R, J).\n";
    let goals = "thin([a,b,c], 1, R).\nthin([a,b,c,d,e], 2, R).\n";
    let (_, ran) = check_against(reference, goals, &[("a.pl", own)], &["--json"]);
    assert_eq!(column(&ran, "/outcome"), json!(["inconclusive"]));
    assert_eq!(column(&ran, "/suspects/0/predicate"), json!(["thin/3"]));
}

#[test]
fn a_namesake_with_another_order_of_arguments_gives_no_verdict_though_a_slip_imitates_the_reference() {
    let reference = "thin(L, N, R) :- walk(L, N, R, N).\nwalk([], _, [], _).
walk([_|T], N, R, 1) :- walk(T, N, R, N).\nwalk([H|T], N, [H|R], K) :- K > 1, J is K - 1, walk(T, N, R, J).\n";
    let own = "thin(L, N, R) :- walk(L, N, N, R).\nwalk([], _, _, []).
walk([_|T], N, 1, R) :- walk(T, N, N, R).\nwalk([H|T], N, K, [H|R]) :- K > 1, J is K - 1, walk(T, N, J, R).\n";
    let class = [
        ("a.pl", &*own.replace("walk(L, N, N, R)", "walk(L, N, R, N)")),
        ("b.pl", &own.replace("K, [H|R]", "[H|R], K")),
    ];
    let goals = "thin([a], 2, R).\nthin([a,b,c,d,e], 2, R).\n";
    let (_, ran) = check_against(reference, goals, &class, &["--json"]);
    assert_eq!(column(&ran, "/outcome"), json!(["inconclusive", "inconclusive"]));
    assert_eq!(column(&ran, "/suspects/0/predicate"), json!(["thin/3", "walk/4"]));
}
