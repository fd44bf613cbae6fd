//! The judge's rulings on small programs, each for the query `p(X)`.

use super::Ruling::{Fails, Passes, Unknown};
use super::{Aspect, Check, Judge, ReferenceRun, Requirement, WhyUnknown};
use crate::runtime::Interference::{Chance, Sandbox};
use crate::runtime::engine::{Engine, Limit, Query, Snapshot};
use std::rc::Rc;

const STEPS: u64 = 1_000_000;

fn query(engine: &Engine) -> Query {
    Query::new(engine.program().read_goal("p(X)").ok().unwrap())
}

fn same_as(reference: &str, aspects: &[Aspect]) -> Requirement {
    let mut engine = Engine::of_text(reference);
    let run = engine.observe(&query(&engine), |_| false);
    let (program, aspects) = (engine.program().clone(), aspects.into());
    Requirement::SameAs(Rc::new(ReferenceRun { run, program, aspects }))
}

#[test]
fn a_program_is_compared_with_a_reference() {
    let (two, prints, constrained) = ("p(1). p(2).", "p(1) :- write(a).", "p(X) :- dif(X, a).");
    let stores = ":- dynamic q/1. p(1) :- assertz(q(a)), assertz(q(b)).";
    let reordered = ":- dynamic q/1. p(1) :- assertz(q(b)), assertz(q(a)).";
    for (reference, program, aspects, expected) in [
        (two, "p(2). p(1). p(1).", &[][..], Passes),
        (two, "p(2). p(1).", &[Aspect::Order], Fails),
        (two, "p(1). p(2). p(2).", &[Aspect::Repeats], Fails),
        (two, "p(1).", &[], Fails),
        (two, "p(_).", &[], Fails),
        (two, "p(1). p(2). p(_) :- throw(oops).", &[], Fails),
        (two, "p(1). p(2) :- repeat, fail.", &[], Unknown(WhyUnknown::Limit(Limit::Steps(STEPS)))),
        (two, "p(X) :- random_between(5, 9, X).", &[], Unknown(WhyUnknown::Interference(Chance))),
        (two, "p(S) :- open('/cutset-test', read, S).", &[], Unknown(WhyUnknown::Interference(Sandbox))),
        (prints, "p(1) :- write(b).", &[], Passes),
        (prints, "p(1) :- write(b).", &[Aspect::Output], Fails),
        (stores, ":- dynamic q/1. p(1) :- asserta(q(b)), asserta(q(a)).", &[], Passes),
        (stores, ":- dynamic q/1. p(1) :- assertz(q(a)).", &[], Fails),
        (stores, reordered, &[], Unknown(WhyUnknown::Incomparable)),
        (constrained, "p(Y) :- dif(Y, a).", &[], Passes),
        (constrained, "p(X) :- dif(X, b).", &[], Unknown(WhyUnknown::Incomparable)),
        ("p(b).", constrained, &[], Fails),
    ] {
        let mut engine = Engine::of_text(program);
        let check = Check::new(query(&engine), same_as(reference, aspects));
        assert_eq!(Judge::new(&mut engine).check(&check, STEPS).ruling, expected, "{program}");
    }
}

#[test]
fn a_program_is_held_to_a_single_answer() {
    let mut engine = Engine::of_text("p(1). p(2). p(2).");
    let [one, two, three] =
        ["p(1)", "p(2)", "p(3)"].map(|goal| Snapshot::of(engine.program().read_goal(goal).ok().unwrap()));
    for (holds, does_not_hold) in [
        (Requirement::Has(one.clone()), Requirement::Has(three.clone())),
        (Requirement::Lacks(three), Requirement::Lacks(one.clone())),
        (Requirement::Once(one.clone()), Requirement::Once(two.clone())),
        (Requirement::AtMost(vec![one.clone(), two]), Requirement::AtMost(vec![one])),
    ] {
        let checks = [holds, does_not_hold].map(|requirement| Check::new(query(&engine), requirement));
        assert_eq!(checks.map(|check| Judge::new(&mut engine).check(&check, STEPS).ruling), [Passes, Fails]);
    }
}

#[test]
fn a_proved_loop_fails_and_a_long_run_gets_more_steps() {
    let long = "p(1) :- down(1000000). down(0). down(N) :- N > 0, M is N - 1, down(M).";
    for (program, expected) in [("p(X) :- p(X).", Fails), (long, Passes)] {
        let mut engine = Engine::of_text(program);
        let check = Check::new(query(&engine), same_as("p(1).", &[]));
        assert_eq!(Judge::new(&mut engine).check_to_the_end(&check, STEPS, |_| true).ruling, expected);
    }
}
