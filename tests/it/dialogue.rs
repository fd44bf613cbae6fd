//! The answers beyond yes and no, in whole dialogues.

use crate::desk::{Desk, Ran, SORT};

const CLOSURES: &str = "\
doubled(Xs, Ys) :- each(double, Xs, Ys).
evens(Xs, Ys) :- those(even, Xs, Ys).
double(X, Y) :- Y is X + 2.
even(X) :- X mod 4 =:= 0.
";
const LIBRARY: &str = "\
each(_, [], []).
each(P, [X|Xs], [Y|Ys]) :- call(P, X, Y), each(P, Xs, Ys).
those(_, [], []).
those(P, [X|Xs], Ys) :- ( call(P, X) -> Ys = [X|Zs] ; Ys = Zs ), those(P, Xs, Zs).
";

/// Top-down, so that the questions do not change when the default strategy does.
fn debug(files: &[(&str, &str)], goal: &str, lines: &[&str]) -> Ran {
    let names = files.iter().map(|(name, _)| *name);
    let arguments: Vec<&str> =
        ["debug", "--strategy", "top-down", "-g", goal].into_iter().chain(names).collect();
    Desk::with(files).run(&arguments, lines.join("\n"))
}

fn sort(lines: &[&str]) -> Ran {
    debug(&[("sort.pl", SORT)], "isort([3,2,1], S)", lines)
}

/// The first line of each question, without how much is left.
fn questions(ran: &Ran) -> Vec<&str> {
    let asked = ran.out.lines().filter(|line| line.contains("?  ") && !line.starts_with(' '));
    asked.map(|line| line.split("   (").next().unwrap()).collect()
}

#[test]
fn looking_around_leaves_the_dialogue_where_it_was() {
    let lines = [
        "n", "n", "?", "clause", "from", "browse", "what", "", "judge 0", "judge 7", "judge 2", "judge 6",
        "no",
    ];
    sort(&lines).assert(
        0,
        &[
            "2. Is this true?  isort([1], [1])   (5 suspects)",
            "t, trust",
            "clause 2 of isort/2, sort.pl:",
            "called as  isort([1], A)",
            "^^^^^^^^^^^^^^^\n     within  isort([2,1], A)\n     within  isort([3,2,1], A)\n",
            "2  isort([2,1], [2,1])  <- wrong\n     3    isort([1], [1])  <- this question\n",
            "Answer y or n, or ? for the other answers.",
            "from 1 to 7",
            "the bug is elsewhere",
            "known to be wrong",
            "Found the bug in 2 questions: clause 2 of insert/3",
        ],
    );
}

#[test]
fn a_long_term_is_shown_whole_on_request() {
    let ran = debug(&[("p.pl", "p(L) :- numlist(1, 200, L).")], "p(L)", &["w", "parts 1", "parts 1.150"]);
    ran.assert(3, &["more…", ",99,100,101,", "and so on to 1.200", "1.150  150"]);
}

#[test]
fn a_skipped_question_comes_back_only_if_it_is_needed() {
    assert_eq!(
        questions(sort(&["n", "n", "s", "y", "y", "y", "y"]).assert(0, &["clause 2 of isort/2"])).last(),
        Some(&"5. Is this true?  isort([1], [1])")
    );
    let ran = sort(&["n", "n", "s", "j 6", "n"]);
    assert_eq!(
        ran.assert(0, &["clause 2 of insert/3"]).out.matches("Is this true?  isort([1], [1])").count(),
        1
    );
}

#[test]
fn an_inadmissible_call_is_shown_as_it_was_made_and_its_caller_blamed() {
    sort(&["n", "n", "y", "i"])
        .assert(0, &["should never be made:  insert(2, [1], A)", "clause 2 of isort/2"]);
}

#[test]
fn undo_goes_back_step_by_step_to_the_query() {
    let ran = sort(&["u", "n", "y", "u", "n", "n", "undo", "undo", "undo", "n", "n", "y", "n"]);
    ran.assert(0, &["There is no answer to take back.", "in 3 questions: clause 2 of insert/3"]);
    let (query, first, second) = (
        "Is this true?  isort([3,2,1], [3,2,1])",
        "1. Is this true?  isort([2,1], [2,1])",
        "2. Is this true?  isort([1], [1])",
    );
    assert_eq!(
        questions(&ran)[4..11],
        [first, second, "3. Is this true?  isort([], [])", second, first, query, first]
    );
}

#[test]
fn undo_goes_back_to_an_earlier_answer_of_the_query() {
    let ran = debug(&[("p.pl", "p(1).\np(2).\np(3).\n")], "p(X)", &["s", "y", "u", "n"]);
    assert_eq!(
        questions(&ran).iter().map(|line| &line[15..]).collect::<Vec<_>>(),
        ["p(1)", "p(2)", "p(3)", "p(2)"]
    );
    ran.assert(0, &["clause 2 of p/1"]);
    let chancy = debug(&[("p.pl", "p(X) :- random(X), q.\nq.\n")], "p(X)", &["n", "u", "y"]);
    chancy.assert(0, &["depends on input, chance or the clock", "clause 1 of p/1"]);
}

#[test]
fn undo_crosses_from_a_failure_back_to_the_proof_that_leaned_on_it() {
    let program = "p(X) :- q(X), \\+ r(X).\nq(1).\nr(X) :- s(X).\ns(2).\n";
    let ran = debug(&[("p.pl", program)], "p(X)", &["n", "y", "n", "u", "u", "n"]);
    let (proof, failure) = ("1. Is this true?  q(1)", "2. Should this fail?  r(1)");
    assert_eq!(questions(&ran)[1..], [proof, failure, "3. Should this fail?  s(1)", failure, proof]);
    ran.assert(0, &["in 1 question: clause 1 of q/1"]);
}

#[test]
fn a_trusted_predicate_gets_no_question_and_no_blame() {
    let ran = sort(&["trust insert", "n", "n", "y"]);
    ran.assert(0, &["Trusting insert/3.", "in 2 questions: clause 2 of isort/2"]);
    sort(&["n", "trust nothing/9", "t", "y", "y", "y"])
        .assert(3, &["no predicate and no file nothing/9", "Trusting isort/2.", "you said to trust"]);
    sort(&["n", "t", "u", "n", "y", "n"]).assert(0, &["in 3 questions: clause 2 of insert/3"]);
}

#[test]
fn the_closures_of_a_trusted_file_are_still_judged() {
    let files = [("p.pl", CLOSURES), ("lib.pl", LIBRARY)];
    let ran = debug(&files, "doubled([2,3], Ys)", &["n", "trust file", "y", "n"]);
    assert_eq!(questions(&ran)[2..], ["1. Is this true?  double(2, 4)", "2. Is this true?  double(3, 5)"]);
    ran.assert(0, &["Trusting all of lib.pl.", "clause 1 of double/2"]);
    // The proof does not show that even(2) failed.
    let ran = debug(&files, "evens([4,2], Ys)", &["trust lib.pl", "n", "y", "n"]);
    assert_eq!(questions(&ran)[2..], ["1. Is this true?  even(4)", "2. Should this fail?  even(2)"]);
    ran.assert(0, &["even/1"]);
}
