//! The runs that a diagnosis makes, counted in its log. Times are for the benchmarks.

use crate::desk::{Desk, Ran};

fn diagnose(right: &str, (from, to): (&str, &str), goal: &str) -> Ran {
    let desk = Desk::with(&[("right.pl", right), ("faulty.pl", &right.replacen(from, to, 1))]);
    desk.run_logged(&["debug", "faulty.pl", "--goal", goal, "--reference", "right.pl"], "")
}

fn runs(ran: &Ran) -> usize {
    let count = ran.err.matches("a run starts").count();
    assert!(count > 0, "{}", ran.err);
    count
}

#[test]
fn the_reference_lists_the_answers_of_a_call_once() {
    let facts = String::from_iter((0..600).map(|item| format!("item({item}, {}).\n", item % 7)));
    let text = facts + "total(S) :- findall(W, item(_, W), L), sum_list(L, S).";
    let ran = diagnose(&text, ("(500, 3)", "(500, 4)"), "total(S)");
    assert!(runs(ran.assert(0, &["clause 501 of item/2"])) < 100, "{}", runs(&ran));
}

#[test]
fn the_labels_of_a_long_scan_come_in_few_runs() {
    let text = "all(N, S) :- numlist(1, N, L), foldl(add, L, 0, S).
        add(X, A, S) :- ( X =:= 1900 -> S is A + 1 ; S is A + X ).";
    let ran = diagnose(text, ("A + 1 ", "A + 2 "), "all(2000, S)");
    let fetches = ran.assert(0, &["add/3"]).err.matches("watch(").count();
    assert!((1..30).contains(&fetches), "{fetches}");
}

#[test]
fn a_count_that_moves_away_from_its_base_case_is_blamed_without_a_long_run() {
    let text = "sum(0, S, S).\nsum(N, A, S) :- N > 0, score(N, X), B is A + X, M is N + 1, sum(M, B, S).
        score(N, X) :- X is N mod 7.";
    let desk = Desk::with(&[("p.pl", text)]);
    let ran = desk.run_logged(&["debug", "p.pl", "--goal", "sum(5, 0, S)"], "n\nn\ny\ny\ny\n");
    ran.assert(0, &["after 1,000,000 steps", "likely bug", "clause 2 of sum/3", "A large --max-steps"]);
    assert!(!ran.err.contains("steps=50000000"), "{}", ran.err);
}

#[test]
fn only_a_table_that_grows_with_no_bound_is_stopped_early() {
    let text = ":- table tally/1.\ntally(0).\ntally(N) :- tally(M), N is M + 1.
        :- table upto/2.\nupto(_, 0).\nupto(Root, N) :- upto(Root, M), M < Root * Root, N is M + 1.";
    let desk = Desk::with(&[("p.pl", text)]);
    let first_question = |goal| desk.run(&["debug", "p.pl", "--goal", goal], "");
    first_question("tally(N), N > 3").assert(3, &["after 1,000,000 steps"]);
    first_question("aggregate_all(count, upto(80, _), N)").assert(3, &["6401"]);
}

#[test]
fn a_long_loop_is_diagnosed_with_no_run_just_for_labels() {
    let text = "go(0, S, S) :- !.\ngo(N, A, S) :- weight(N, W), B is A + W, M is N - 1, go(M, B, S).
        weight(100, 1) :- !.\nweight(_, 0).";
    let ran = diagnose(text, ("100, 1", "100, 5"), "go(100000, 0, S)");
    let (_, recording) = ran.assert(0, &["clause 1 of weight/2"]).err.split_once("trace_showing").unwrap();
    let (long_runs, _) = recording.split_once("hops(").unwrap();
    assert!(!long_runs.contains("watch("), "{long_runs}");
}

#[test]
fn a_recursion_with_long_turns_is_recorded_only_a_few_times() {
    let inner = "score(0, S, S) :- !.\nscore(N, A, S) :- B is A + N, M is N - 1, score(M, B, S).";
    let linear =
        "go(0, 0) :- !.\ngo(N, S) :- score(8000, 0, A), bonus(N, B), M is N - 1, go(M, C), S is A + B + C.";
    let branching = "go(0, 0) :- !.\ngo(turn(N), S) :- !, score(8000, 0, A), bonus(N, B), S is A + B.
        go(N, S) :- go(turn(N), A), M is N - 1, go(M, B), S is A + B.";
    for recursion in [linear, branching] {
        let text = format!("{inner}\n{recursion}\nbonus(2, 1) :- !.\nbonus(_, 0).");
        let ran = diagnose(&text, ("bonus(2, 1)", "bonus(2, 5)"), "go(24, S)");
        let traces = ran.assert(0, &["clause 1 of bonus/2"]).err.matches("trace_showing").count();
        assert!((1..=6).contains(&traces), "{traces}");
    }
}
