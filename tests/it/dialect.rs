//! What a user sees where cutset must do as SWI-Prolog does. `conformance.rs` has the goals in bulk.

use crate::desk::{Desk, Ran};

fn run(program: &str, goal: &str, flags: &[&str]) -> Ran {
    Desk::with(&[("p.pl", program)]).run(&[&["run", "p.pl", "--goal", goal], flags].concat(), "")
}

fn run_goal(goal: &str) -> Ran {
    run("p.", goal, &[])
}

#[test]
fn an_error_about_a_built_in_does_not_advise_dynamic() {
    run("body(Goal, Body) :- clause(Goal, Body).", "body(1 < 2, B)", &[])
        .assert(1, &["clause/2 cannot look into (<)/2, because it is built in"]);
    run_goal("assertz(atom(1))").assert(1, &["atom/1 cannot be changed, because it is built in"]);
    run_goal("assertz(p)").assert(1, &["`:- dynamic p/0.`"]);
}

#[test]
fn an_unknown_predicate_is_caught_by_its_context() {
    run_goal("catch(nope, error(existence_error(procedure,_), context(_,_)), true)").assert(0, &["true"]);
}

#[test]
fn a_soft_cut_with_one_answer_leaves_no_choice_point() {
    run("go :- $(( true *-> true ; fail )).", "go", &[]).assert(0, &["true"]);
}

#[test]
fn a_fixed_limit_is_not_blamed_on_memory() {
    for (goal, limit) in
        [("tab(20000000)", "2^24"), ("format('~*c', [20000000, 0'x])", "2^24"), ("X is 9^(9^9)", "2^26")]
    {
        let ran = run("p.", goal, &["--max-memory", "64G"]);
        assert!(!ran.assert(1, &["the fixed limit", limit]).err.contains("--max-memory"), "{goal}");
    }
}

#[test]
fn infinity_is_no_operand() {
    for goal in ["X is inf/2", "X is sqrt(inf)", "X is inf*0"] {
        run_goal(goal).assert(1, &["evaluation_error"]);
    }
}

#[test]
fn an_unbound_list_has_no_least_item() {
    run("least(L, M) :- min_list(_Typo, M), member(M, L).", "once(least([1,2],M))", &[])
        .assert(1, &["existence_error(matching_rule", "min_list"]);
    for goal in ["max_list(_, X)", "sum_list(_, X)", "max_member(X, _)"] {
        run_goal(goal).assert(1, &["existence_error(matching_rule"]);
    }
}

#[test]
fn a_po_table_keeps_the_answer_that_comes_first_in_its_order() {
    let program = ":- table above(po(>)), below(po(<)).
                   above(2). above(9). above(5).
                   below(2). below(9). below(5).";
    run(program, "findall(X,above(X),A),findall(X,below(X),B)", &[]).assert(0, &["A = [9]", "B = [2]"]);
}

#[test]
fn a_column_is_filled_after_a_tab() {
    run_goal(r#"format("a\tb~t~20|c")"#).assert(0, &[&format!("a\tb{}c", " ".repeat(12))]);
}

#[test]
fn the_choice_point_of_retract_is_blamed_under_maplist_too() {
    let program = ":- dynamic job/2.
                   job(a, 1). job(a, 2). job(b, 1). job(b, 2).
                   direct :- retract(job(a, 1)).
                   mapped :- maplist(retract, [job(a, 1)]).";
    for goal in ["direct", "mapped"] {
        Desk::with(&[("p.pl", program)])
            .run(&["debug", "p.pl", "-g", goal, "--symptom", "choicepoint"], "")
            .assert(0, &["Found the bug", &format!("of {goal}/0")]);
    }
}
