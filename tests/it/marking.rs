//! Marking the wrong part of a goal: how a part is named, where it is traced to, and what that saves.

use crate::desk::{Desk, Ran};

const LARGE: &str = include_str!("programs/large_results.pl");
/// All but the queries, which are left to the person.
const HELPERS: &str = "count_up/3,reverse_slowly/2,join/3,roman/2,digit/5,slips/2,gross/2,tax/2,reported/2,\
                       days_from/3,tomorrow/2,month/3,pluralise/2,inflect/2";

/// The right text, the wrong text, the query, its first wrong part, and the faulty predicate.
const FAULTS: [[&str; 5]; 5] = [
    ["count_up(N, N, [N])", "count_up(N, N, [0])", "countdown(40, Down)", "2.1", "count_up/3"],
    ["[One,Ten])", "[Ten,One])", "numerals(50, Numerals)", "2.9", "digit/5"],
    ["40) * 15", "40) * 5", "payroll(44, Slips)", "2.37.2", "gross/2"],
    ["28, mar)", "28, apr)", "diary(80, Days)", "2.60.2", "month/3"],
    ["[i,e,s]", "[y,s]", "plurals(Table)", "1.9.2.3", "inflect/2"],
];

fn debug(program: &str, goal: &str, input: &str) -> Ran {
    Desk::with(&[("p.pl", program)]).run(&["debug", "p.pl", "-g", goal], input)
}

#[test]
fn a_mark_takes_at_most_half_the_questions_of_a_bare_no() {
    let counts = FAULTS.map(|[right, wrong, goal, part, predicate]| {
        let desk = Desk::with(&[("right.pl", LARGE), ("wrong.pl", &LARGE.replacen(right, wrong, 1))]);
        ["no".to_string(), format!("no {part}")].map(|answer| {
            let arguments =
                ["debug", "wrong.pl", "-g", goal, "--reference", "right.pl", "--only", HELPERS, "--json"];
            let report = desk.run(&arguments, &answer).json();
            assert_eq!(report["diagnosis"]["predicate"], predicate, "{goal}, {answer}: {report}");
            report["questions"].as_array().unwrap().len()
        })
    });
    println!("bare and marked: {counts:?}");
    let [bare, marked] = [0, 1].map(|column| counts.iter().map(|row| row[column]).sum::<usize>());
    assert!(2 * marked <= bare && counts.iter().all(|[bare, marked]| marked <= bare), "{counts:?}");
}

#[test]
fn a_part_is_traced_to_the_clause_that_made_it() {
    for (goal, mark, origin) in [
        ("countdown(5, D)", "2.3", "The marked 3 comes from clause 2 of count_up/3"),
        ("countdown(5, D)", "2.5", "The marked 1 comes from clause 1 of countdown/2"),
        ("reverse_slowly([a,b], R)", "2.1", "The marked b came in with the call."),
        // Through maplist, down into a closure and up again to its caller's constant.
        ("numerals(5, N)", "2.4.2", "The marked v comes from clause 1 of roman/2"),
        ("numerals(5, N)", "[i,v]", "The marked [i,v] comes from clause 3 of digit/5"),
        // Only the values tell which branch of reported/2 was taken.
        ("payroll(21, S)", "2.17.1", "The marked 21 comes from clause 2 of count_up/3"),
        ("payroll(21, S)", "= 208", "The marked 208 comes from clause 2 of slips/2"),
        ("plurals(T)", "1.10.2.4", "The marked e comes from clause 1 of inflect/2"),
        ("count_up(1, 2, A), diary(40, D)", "2.2.32.2", "The marked feb comes from clause 1 of month/3"),
    ] {
        debug(LARGE, goal, &format!("no {mark}")).assert(3, &[origin]);
    }
}

#[test]
fn a_hole_is_traced_to_the_later_goal_that_fills_it() {
    let grammar = "s(L) :- a(L, T), b(T, []).\na([x|T], T).\nb([y|T], T).\n";
    debug(grammar, "s(L)", "no 1.2\nno")
        .assert(0, &["comes from clause 1 of b/2", "in 1 question: clause 1 of b/2"]);
    debug("p(f(X)) :- q(X).\nq(_).\n", "p(T)", "no 1.1")
        .assert(3, &["Nothing gave the marked part a value."]);
}

#[test]
fn a_mark_in_a_large_proof_goes_straight_to_its_maker() {
    let wrong = LARGE.replacen(FAULTS[0][0], FAULTS[0][1], 1);
    debug(&wrong, "countdown(300, D)", "no 0\nno")
        .assert(0, &["(45,752 suspects)", "in 1 question: clause 1 of count_up/3"]);
}

#[test]
fn a_misleading_mark_does_not_move_the_verdict() {
    let desk =
        Desk::with(&[("right.pl", LARGE), ("wrong.pl", &LARGE.replacen(FAULTS[1][0], FAULTS[1][1], 1))]);
    let arguments =
        ["debug", "wrong.pl", "-g", "numerals(12, N)", "--reference", "right.pl", "--only", HELPERS];
    desk.run(&arguments, "no 2.4")
        .assert(0, &["comes from clause 3 of digit/5", "questions: clause 5 of digit/5"]);
}

#[test]
fn an_inadmissible_argument_leads_up_to_its_maker() {
    let program =
        "p(R) :- a(A), b(B), c(C), use(A, B, C, R).\na(1).\nb(bad).\nc(3).\nuse(A, B, C, [A,B,C]).\n";
    debug(program, "p(R)", "no\njudge 5\ni 2\nno").assert(
        0,
        &["The marked bad came in with the call, from clause 1 of b/1", "in 2 questions: clause 1 of b/1"],
    );
}

#[test]
fn a_part_that_is_not_there_or_not_alone_is_asked_for_again() {
    let input = "no 3\nno 2.9\nno 0\nno nine\nno i\nno f(\nparts\nparts 2\nparts 2.7\nparts x\nquit";
    debug(LARGE, "numerals(4, N)", input).assert(
        3,
        &[
            "The goal has 2 arguments.",
            "Part 2 has 4 parts.",
            "The goal has no part nine.",
            "several places: 2.1.1, 2.2.1, 2.2.2, 2.3.1, 2.3.2, 2.3.3, and more.",
            "2  [[i],[i,i],[i,i,i],[i,v]]  (2.1 to 2.4)",
            "2.4  [i,v]  (2.4.1 to 2.4.2)",
            "Give the number of a part",
        ],
    );
    debug(LARGE, "numerals(100, [])", "no 2").assert(3, &["Only a goal that was proved has parts to mark."]);
}
