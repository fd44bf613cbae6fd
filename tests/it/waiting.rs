//! Goals left waiting in `freeze/2` and `when/2`: just those that keep each other waiting are named.

use crate::desk::{Desk, Ran};

const BARGAIN: &str = include_str!("../../examples/bargain.pl");
const FIXED: &str = include_str!("../../examples/bargain_fixed.pl");

fn debug(program: &str, goal: &str, flags: &[&str], input: &str) -> Ran {
    let desk = Desk::with(&[("p.pl", program), ("fixed.pl", FIXED)]);
    desk.run(&[&["debug", "p.pl", "--json", "-g", goal], flags].concat(), input)
}

/// Each goal that is named, as its predicate and what it waits for.
fn named(ran: &Ran) -> Vec<String> {
    let report = ran.json();
    assert_eq!(report["diagnosis"]["kind"], "deadlock", "{report}");
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_string();
    let waiting = report["diagnosis"]["waiting"].as_array().unwrap().iter();
    let mut named: Vec<String> = waiting
        .map(|goal| text(&goal["clauses"][0]["predicate"]) + " " + &text(&goal["waits_for"][0]))
        .collect();
    named.sort();
    named
}

#[test]
fn a_goal_that_only_waits_for_a_deadlock_is_no_part_of_it() {
    for flags in [&[][..], &["--symptom", "wrong"]] {
        let ran = debug(BARGAIN, "trade(12, R)", flags, "no");
        ran.assert(0, &["Should this answer leave goals waiting?", "when(ground("]);
        assert_eq!(named(&ran), ["buyer/3 Goods", "seller/3 Payment"]);
    }
}

#[test]
fn a_ring_is_named_whole_and_one_ring_is_enough() {
    let program = "p :- a(X, Y), b(Y, Z), c(Z, X).
                   two :- a(X, Y), b(Y, X), a(U, V), b(V, U).
                   ring(N) :- c(X, _), links(N, X, X).
                   links(0, In, Out) :- b(In, Out).
                   links(N, In, Out) :- N > 0, M is N - 1, a(In, Next), links(M, Next, Out).
                   a(In, Out) :- freeze(In, Out = a).
                   b(In, Out) :- when(nonvar(In), Out = b).
                   c(In, Out) :- freeze(In, Out = c).";
    assert_eq!(named(&debug(program, "p", &[], "no")), ["a/2 In", "b/2 In", "c/2 In"]);
    assert_eq!(named(&debug(program, "two", &[], "no")), ["a/2 In", "b/2 In"]);
    assert_eq!(named(&debug(program, "ring(400)", &[], "no")).len(), 401);
}

#[test]
fn a_variable_that_nothing_can_bind() {
    let ran = debug(&FIXED.replace("freeze(Payment,", "freeze(Paymnt,"), "trade(12, R)", &[], "no");
    assert_eq!(named(&ran), ["seller/3 Paymnt"]);
    assert_eq!(ran.json()["diagnosis"]["clause"], 1);
}

#[test]
fn goals_that_may_wait_lead_to_the_usual_questions_and_back() {
    let ran = debug(BARGAIN, "seller(1, P, G)", &[], "yes\nyes\nyes");
    assert_eq!(ran.json()["outcome"], "no_bug");
    for flags in [&[][..], &["--symptom", "wrong"]] {
        assert_eq!(named(&debug(BARGAIN, "trade(12, R)", flags, "yes\nundo\nno")).len(), 2);
    }
    assert!(!debug(FIXED, "trade(12, R)", &[], "yes\nyes").assert(0, &["no_bug"]).err.contains("waiting"));
}

#[test]
fn a_reference_tells_a_deadlock_from_a_false_clause_and_from_no_bug() {
    let flags = ["--reference", "fixed.pl"];
    let ran = debug(BARGAIN, "trade(12, R)", &flags, "");
    assert_eq!(named(&ran), ["buyer/3 Goods", "seller/3 Payment"]);
    assert_eq!(ran.json()["diagnosis"]["predicate"], "buyer/3");
    let lazy = FIXED.replace("ship(Price, paid(Price), parcel)", "ship(Price, paid(Price), _)");
    let found = debug(&lazy, "trade(12, R)", &flags, "").json()["diagnosis"].take();
    assert!(found["kind"] == "false_clause" && found["predicate"] == "ship/3", "{found}");
    assert_eq!(debug(FIXED, "seller(1, P, G)", &flags, "").json()["outcome"], "no_bug");
}
