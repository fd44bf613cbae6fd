//! Where the blame lands. Each case is a correct program, one change to it, and a goal.

use crate::desk::Desk;
use serde_json::Value;

fn debug(correct: &str, from: &str, to: &str, goal: &str, flags: &[&str]) -> Value {
    assert!(correct.contains(from), "`{from}` is not in the program");
    let desk = Desk::with(&[("right.pl", correct), ("wrong.pl", &correct.replacen(from, to, 1))]);
    desk.run(&[&["debug", "wrong.pl", "--reference", "right.pl", "--json", "-g", goal], flags].concat(), "")
        .json()
}

/// `expected` is the symptom, the kind of diagnosis and the predicate.
#[track_caller]
fn check(correct: &str, from: &str, to: &str, goal: &str, expected: &str) -> String {
    let report = debug(correct, from, to, goal, &[]);
    let found = [&report["symptom"], &report["diagnosis"]["kind"], &report["diagnosis"]["predicate"]];
    assert_eq!(found.map(|part| part.as_str().unwrap_or("-")).join(" "), expected, "{report:#}");
    report["diagnosis"]["explanation"].as_str().unwrap().to_owned()
}

const CLUB: &str = "
person(ann). person(bob). person(cy).
paid(ann). paid(bob).
owes(P) :- person(P), \\+ paid(P).
first_payer(P) :- paid(P), !.
status(P, S) :- ( paid(P) -> S = member ; S = guest ).
payers(N) :- findall(P, paid(P), Ps), length(Ps, N).
all_paid(Ps) :- forall(member(P, Ps), paid(P)).
statuses(Ps, Ss) :- maplist([P, S]>>status(P, S), Ps, Ss).
";

#[test]
fn a_missing_answer_behind_a_wrong_one() {
    for goal in ["owes(P)", "first_payer(P)", "status(ann, S)", "payers(N)", "statuses([bob,ann], Ss)"] {
        check(CLUB, "paid(ann).", "", goal, "wrong uncovered_call paid/1");
    }
}

#[test]
fn a_wrong_answer_behind_a_missing_one() {
    check(CLUB, "paid(bob).", "paid(bob). paid(cy).", "owes(P)", "missing false_clause paid/1");
}

#[test]
fn a_wrong_answer_under_findall_and_forall() {
    for goal in ["payers(N)", "all_paid([ann,cy])"] {
        check(CLUB, "paid(bob).", "paid(bob). paid(cy).", goal, "wrong false_clause paid/1");
    }
}

#[test]
fn answers_that_come_twice_or_out_of_order() {
    let said = check(CLUB, "paid(bob).", "paid(bob). paid(bob).", "payers(N)", "wrong uncovered_call paid/1");
    assert!(said.contains("too often or in the wrong order"), "{said}");
    check(
        CLUB,
        "paid(ann). paid(bob).",
        "paid(bob). paid(ann).",
        "first_payer(P)",
        "wrong uncovered_call paid/1",
    );
}

#[test]
fn a_correct_program_has_no_bug() {
    assert_eq!(debug(CLUB, "", "", "owes(P)", &[])["outcome"], "no_bug");
    assert_eq!(debug(CLUB, "", "", "owes(P)", &["--symptom", "wrong"])["outcome"], "no_bug");
}

#[test]
fn why_not_names_the_cut_the_goal_and_the_argument() {
    let sign = "sign(N, minus) :- N < 0, !.\nsign(0, zero) :- !.\nsign(N, plus) :- N > 0.\n";
    let said = check(
        sign,
        "sign(N, minus) :- N < 0, !.",
        "sign(N, S) :- !, N < 0, S = minus.",
        "sign(4, S)",
        "missing uncovered_call sign/2",
    );
    assert!(said.contains("`N < 0`, called as 4 < 0, failed"), "{said}");
    assert!(said.contains("not tried, because of the cut in clause 1 on line 1"), "{said}");
    let said = check(sign, "N > 0", "N > 9", "sign(4, S)", "missing uncovered_call sign/2");
    assert!(said.contains("argument 1 is 4 in the call, but the head has 0"), "{said}");
}

const SUMS: &str = "
sum([], 0).
sum([X|Xs], S) :- sum(Xs, R), add(R, X, S).
add(A, B, C) :- C is A + B.
down(0, []).
down(N, [N|Ns]) :- N > 0, less(N, M), down(M, Ns).
less(N, M) :- M is N - 1.
triangle(N, S) :- down(N, Ns), sum(Ns, S).
";

#[test]
fn an_error_leads_to_its_cause() {
    check(SUMS, "sum([], 0)", "sum([], zero)", "triangle(3, S)", "exception false_clause sum/2");
    check(SUMS, "add(R, X, S)", "add(R, Xs, S)", "sum([1,2,3], S)", "exception bad_call sum/2");
    let said = check(SUMS, "C is A + B", "C is A + D, D = B", "triangle(3, S)", "exception bad_call add/3");
    assert!(said.contains("D has no value there: this is its first use"), "{said}");
}

#[test]
fn a_loop_leads_to_its_recursion_or_to_what_fed_it() {
    let said = check(SUMS, "down(M, Ns)", "down(N, Ns)", "triangle(3, S)", "loop loop down/2");
    assert!(said.contains("the same call again, so this goes round for ever"), "{said}");
    check(SUMS, "M is N - 1", "M is N + 0", "triangle(3, S)", "loop false_clause less/2");
}

#[test]
fn a_loop_after_a_right_answer_is_not_stated_as_a_fact() {
    let report = debug(SUMS, "N > 0, ", "", "down(3, Ns)", &["--max-steps", "200000"]);
    assert_eq!(
        (&report["diagnosis"]["predicate"], &report["diagnosis"]["certain"]),
        (&"down/2".into(), &false.into())
    );
}

#[test]
fn a_loop_through_several_predicates_is_put_down_to_the_clause_that_closes_it() {
    let sums =
        "sum --> item, more.\nmore --> [+], sum.\nmore --> [].\nitem --> [x].\nitem --> ['('], sum, [')'].";
    check(sums, "['('], ", "", "phrase(sum, [x,+,+])", "loop loop item/2");
}

#[test]
fn a_cyclic_term_is_traced_to_the_clause_that_made_it() {
    let wrap = "wrap(X, f(X)).\nbuild(T) :- wrap(a, T).\nsize(a, 0).\nsize(f(T), s(N)) :- size(T, N).\ngo(N) :- build(T), size(T, N).";
    assert_eq!(
        debug(wrap, "wrap(a, T)", "wrap(T, T)", "go(N)", &["--max-steps", "200000"])["diagnosis"]["predicate"],
        "build/1"
    );
}

#[test]
fn a_search_that_a_failure_makes_huge_is_traced_to_that_failure() {
    let walk = "walk([]).\nwalk([Way|Ways]) :- open(Way), walk(Ways).\nopen(left).\nopen(right).\n\
                go :- findall(left, between(1, 60, _), Ways), append(Ways, [right], All), walk(All).\n";
    check(walk, "open(right)", "open(left)", "go", "loop uncovered_call open/1");
}

#[test]
fn a_long_run_is_not_called_a_loop() {
    let count = "count(_).\n";
    let long = "count(0) :- !.\ncount(N) :- M is N - 1, count(M).\n";
    let report = debug(count, count, long, "count(1000000)", &["--max-steps", "50000"]);
    assert_eq!(report["outcome"], "inconclusive", "{report:#}");
    assert!(report["reason"].as_str().unwrap().contains("may be long and not endless"), "{report:#}");
}

#[test]
fn a_loop_in_a_library_goal() {
    let small = "small(N) :- between(1, 3, N), N < 3.\nnone(N) :- small(N), N > 5.\n";
    let report = debug(small, "1, 3,", "1, inf,", "none(N)", &["--max-steps", "300000"]);
    assert_eq!(report["diagnosis"]["predicate"], "small/1", "{report:#}");
}

#[test]
fn a_wrong_change_to_the_database() {
    let tally = ":- dynamic total/1.\ntotal(0).\nadd(N) :- retract(total(T)), U is T + N, assertz(total(U)).
                 tally(Ns, T) :- ( member(N, Ns), add(N), fail ; total(T) ).";
    let said = check(tally, "T + N", "T * N", "tally([2,3], T)", "wrong false_clause add/1");
    assert!(said.contains("given") || said.contains("add(2)"), "{said}");
}

#[test]
fn a_fault_behind_a_table() {
    let paths = ":- table path/2.\npath(X, Y) :- path(X, Z), edge(Z, Y).\npath(X, Y) :- edge(X, Y).
                 edge(a, b). edge(b, c). edge(c, a). edge(d, e).";
    check(paths, "edge(c, a)", "edge(c, d)", "path(a, Y)", "wrong false_clause edge/2");
    check(paths, "edge(b, c).", "", "path(a, Y)", "missing uncovered_call edge/2");
}

#[test]
fn a_constraint_that_is_too_weak() {
    let order = ":- use_module(library(clpfd)).\nbelow(X, Y) :- X #< Y.
                 pair(X, Y) :- [X,Y] ins 1..3, below(X, Y), label([X,Y]).";
    check(order, "#<", "#=<", "pair(X, Y)", "wrong false_clause below/2");
}

#[test]
fn a_goal_that_wakes_later() {
    let lazy = "twice(X, Y) :- Y is 2 * X.\nlater(Y) :- freeze(X, twice(X, Y)), three(X).\nthree(3).";
    check(lazy, "2 * X", "2 + X", "later(Y)", "wrong false_clause twice/2");
}

#[test]
fn the_ends_of_long_character_lists_compare() {
    let ends = "tail(L, L).\ntail([_|L], T) :- tail(L, T).
                proper(Word, T) :- atom_chars(Word, L), tail(L, T), T \\== L, tail([a,a,a,a,a,a,a,a,a,a,b], T).";
    let ran = Desk::with(&[("ends.pl", ends)])
        .run(&["run", "ends.pl", "--json", "-g", "proper(aaaaaaaaaaaaab, T)"], "");
    assert_eq!(ran.json()["answers"].as_array().unwrap().len(), 12);
}

#[test]
fn a_small_difference_of_big_integers_matches_a_clause() {
    let desk = Desk::with(&[(
        "big.pl",
        "word(0, none).\nword(1, one).\ngap(A, B, Name) :- D is A - B, word(D, Name).",
    )]);
    desk.run(&["run", "big.pl", "-g", "A is 2^80, B is A - 1, gap(A, B, Name)"], "")
        .assert(0, &["Name = one"]);
}

#[test]
fn a_search_with_far_more_exits_than_calls_is_recorded() {
    let search = "from(L, _, L).\nfrom(L, H, N) :- L < H, M is L + 1, from(M, H, N).\nlast(N) :- from(1, 900, N), N > 900.";
    let desk = Desk::with(&[("search.pl", search)]);
    let ran = desk.run(
        &["debug", "search.pl", "--symptom", "missing", "--strategy", "divide-and-query", "-g", "last(N)"],
        "",
    );
    ran.assert(3, &["Are these all the answers?"]);
}

#[test]
fn a_large_proof_still_crosses_a_negation() {
    let program = "count(0, R) :- \\+ stop, R = wrong.\ncount(N, R) :- N > 0, M is N - 1, ( M > 5 -> count(M, R) ; maplist(count, [M], [R]) ).\nstop :- fail.";
    let ran = Desk::with(&[("count.pl", program)]).run(
        &["debug", "count.pl", "--json", "--symptom", "wrong", "-g", "count(20000, R)"],
        "n\n".repeat(40),
    );
    assert_eq!(
        (&ran.json()["nodes"], &ran.json()["diagnosis"]["predicate"]),
        (&20_001.into(), &"stop/0".into())
    );
}
