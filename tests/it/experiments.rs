//! Inputs that tempt a debugger to say what no experiment bears out.

use crate::desk::{Desk, Ran};
use serde_json::Value;
use std::path::Path;

/// A desk with the files of a folder of `programs/tempting`.
fn desk(name: &str) -> Desk {
    let (desk, folder) = (
        Desk::with(&[]),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/programs/tempting").join(name),
    );
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        desk.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    desk
}

fn check(name: &str, flags: &[&str]) -> Value {
    let command = ["check", "student.pl", "--reference", "ref.pl", "--goals", "goals.pl", "--json"];
    desk(name).run(&[&command, flags].concat(), "").json()["submissions"][0].take()
}

/// `fix --apply` must leave the file alone.
fn unfixed(name: &str) -> Ran {
    let desk = desk(name);
    let (before, ran) = (desk.read("p.pl"), desk.run(&["fix", "p.pl", "--tests", "t.plt", "--apply"], ""));
    assert_eq!(desk.read("p.pl"), before, "{}", ran.out);
    ran
}

const NOES: &str = "n\nn\nn\nn\nn\nn\n";

#[test]
fn a_cause_is_checked_on_every_goal_and_not_only_the_smallest() {
    let found = &check("cause-names-wrong-variable", &["--shrink"])["diagnosis"];
    assert_eq!(found["cause"], "list_notation");
    assert!(
        found["change"].as_str().unwrap().contains("+rev([H|T], R) :- rev(T, R0), append(R0, [H], R)."),
        "{found}"
    );
}

#[test]
fn a_change_that_spoils_another_goal_names_no_cause() {
    let row = check("false-list-notation", &[]);
    assert_eq!((&row["outcome"], &row["diagnosis"]["cause"]), (&"bug".into(), &Value::Null));
}

#[test]
fn a_change_must_mend_the_blamed_call_and_leave_its_clause_in_use() {
    let command = ["debug", "p.pl", "-g", "go(a, a, [a], P)", "--reference", "ref.pl", "--json"];
    let found = desk("guard-that-kills-clause").run(&command, "").json()["diagnosis"].take();
    assert_eq!(
        (&found["clause"], &found["cause"], &found["change"]),
        (&1.into(), &Value::Null, &Value::Null),
        "{found}"
    );
}

#[test]
fn a_guard_for_a_grammar_rule_is_written_as_one() {
    desk("guard-advice-in-grammar")
        .run(&["debug", "p.pl", "-g", "start(B, R)"], "y\nn\nn\n")
        .assert(0, &["+ run([]) --> \\+ bit(_), []."]);
}

#[test]
fn noes_alone_get_a_question_and_no_advice() {
    for (name, goal) in
        [("fix-that-makes-query-fail", "pair(L)"), ("fix-with-only-no-answers", "chain([[a],[b]], W)")]
    {
        let ran = desk(name).run(&["debug", "p.pl", "-g", goal, "--fix"], NOES);
        ran.assert(0, &[&format!("What should {goal} give?"), "none is offered"]);
        assert!(!ran.out.contains("\n+") && !ran.out.contains("The mistake"), "{}", ran.out);
    }
}

#[test]
fn the_right_answer_may_be_typed_or_given_by_a_flag() {
    let desk = Desk::with(&[("p.pl", "square(N, S) :- S = N * N.\n")]);
    let (debug, change) = (["debug", "p.pl", "-g", "square(3, S)"], "+square(N, S) :- S is N * N.");
    desk.run(&[&debug[..], &["--fix"]].concat(), "n\nT = 9\nS = 9\n")
        .assert(0, &["`T=9` is no answer to this query", "is not worked out", change]);
    let found =
        desk.run(&[&debug[..], &["--expect", "S = 9", "--json"]].concat(), "").json()["diagnosis"].take();
    assert_eq!(found["cause"], "arithmetic_not_evaluated");
    assert!(found["change"].as_str().unwrap().contains(change), "{found}");
    let fixes =
        desk.run(&["fix", "p.pl", "--goal", "square(3, S)", "--expect", "S = 9", "--json"], "").json();
    assert_eq!(fixes["fixes"][0]["diff"], found["change"]);
    desk.run(&[&debug[..], &["--expect", "S = 3*3"]].concat(), "").assert(0, &["No bug"]);
    desk.run(&[&debug[..], &["--expect", "nine"]].concat(), "")
        .assert(2, &["--expect: `nine` is no answer", "`S = ...`"]);
}

#[test]
fn repeated_expectations_are_all_the_answers() {
    let desk = Desk::with(&[("p.pl", "small(X) :- member(X, [1,2,3]), X < 2.\n")]);
    let fix = |flags: &[&str]| desk.run(&[&["fix", "p.pl", "--goal", "small(X)"], flags].concat(), "");
    fix(&["--expect", "X = 1"]).assert(0, &["Nothing to fix"]);
    fix(&["--expect", "X = 2", "--expect", "X = 1"]).assert(0, &["fails 1 of 1"]);
    fix(&["--expect", "false"]).assert(3, &["nothing says what should succeed"]);
}

#[test]
fn the_fix_of_a_loop_keeps_the_answers_that_came_before_it() {
    let desk = desk("loop-fix-loses-answers");
    desk.run(&["debug", "p.pl", "-g", "above(a, Y)", "--symptom", "loop", "--fix"], "y\n")
        .assert(0, &["Changed p.pl."]);
    desk.run(&["run", "p.pl", "-g", "findall(Y, above(a, Y), All)"], "").assert(0, &["All = [b,c,d]"]);
}

#[test]
fn an_argument_that_goes_round_is_no_progress() {
    let command = ["debug", "p.pl", "-g", "hop(1, [1])", "--symptom", "loop", "--max-steps", "200000"];
    desk("cycle-called-progress")
        .run(&command, NOES)
        .assert(0, &["Found the likely bug", "not proved to be endless"]);
}

#[test]
fn chance_and_refusals_decide_nothing() {
    unfixed("fix-coin").assert(3, &["depends on random numbers"]);
    desk("no-bug-on-refused-builtin")
        .run(&["debug", "bad.pl", "-g", "bump(1,M)", "--reference", "good.pl"], "")
        .assert(3, &["setarg/3, which cutset cannot run"]);
    let dice = "roll(X) :- random_between(1, 1000000, X).\n";
    Desk::with(&[("p.pl", dice), ("r.pl", dice)])
        .run(&["debug", "p.pl", "-g", "roll(X)", "--reference", "r.pl"], "")
        .assert(3, &["Inconclusive"]);
}

#[test]
fn fix_runs_tests_as_test_does() {
    unfixed("fix-tests-share-state").assert(0, &["Nothing to fix"]);
    unfixed("fix-stale-directive").assert(3, &["No fix was found"]);
}

#[test]
fn fix_waits_for_a_slow_test() {
    unfixed("fix-slow-correct").assert(0, &["Nothing to fix"]);
    let command = ["fix", "p.pl", "--tests", "t.plt", "--max-steps", "400000"];
    desk("fix-slow-correct").run(&command, "").assert(3, &["No check is known to fail", "may only be slow"]);
}

#[test]
fn fix_leaves_the_data_of_tests_alone() {
    let found = desk("fix-edits-test-data").run(&["fix", "p.pl", "--json"], "").json();
    let fixes = found["fixes"].as_array().unwrap();
    assert!(!fixes.is_empty() && fixes.iter().all(|fix| fix["predicate"] == "double/2"), "{found}");
}

#[test]
fn changes_to_the_database_and_leftover_constraints_count() {
    desk("fix-ignores-effect")
        .run(&["fix", "p.pl", "--reference", "ref.pl", "--goals", "g.pl"], "")
        .assert(0, &["fails 1 of 1", "M is N - 1"]);
    let row = check("unlabelled-passes", &[]);
    assert_eq!((&row["outcome"], &row["passed"]), (&"bug".into(), &0.into()));
}

#[test]
fn a_slow_submission_passes_or_is_undecided() {
    assert_eq!(check("slow-called-a-loop", &[])["outcome"], "no_bug");
    let row = check("slow-called-a-loop", &["--max-steps", "500000"]);
    assert_eq!(
        (&row["outcome"], &row["symptom"], &row["fix"]),
        (&"inconclusive".into(), &Value::Null, &Value::Null),
        "{row}"
    );
}

#[test]
fn only_one_goal_of_an_exercise_is_run_to_the_full_limits() {
    let slow = "p(X) :- between(1, inf, N), N < 0, X = N.\n";
    let desk =
        Desk::with(&[("s.pl", slow), ("right.pl", "p(1).\np(2).\n"), ("goals.pl", "p(1).\np(2).\np(3).\n")]);
    let mut command = desk.command(&["check", "s.pl", "--reference", "right.pl", "--goals", "goals.pl"]);
    let log = command.args(["--max-steps", "1234567"]).env("CUTSET_LOG", "debug").output().unwrap().stderr;
    assert_eq!(String::from_utf8_lossy(&log).matches("pass=Replay steps=1234567 plan=plain").count(), 1);
}

/// The file, the query, its symptom, what a person who knows the task replies, the fault and its mending, and more goals.
type Lesson =
    (&'static str, &'static str, &'static str, &'static str, [&'static str; 2], &'static [&'static str]);

/// Those of `cutset serve` for which a fix can be checked. The first is the README's example.
const LESSONS: [Lesson; 6] = [
    (
        "sort.pl",
        "isort([3,2,1], Sorted)",
        "wrong",
        "y\nn\nSorted = [1,2,3]\ny\ny\ny\n",
        ["X >= Y", "X =< Y"],
        &["isort([2,1,2,5], S)", "isort([], S)"],
    ),
    (
        "palindrome.pl",
        "palindrome([l,e,v,e,l])",
        "missing",
        "n\ny\n",
        ["add_last([X]", "add_last([]"],
        &["palindrome([a,b])", "backwards([a,b,c], R)"],
    ),
    (
        "average.pl",
        "class_average(maths, Average)",
        "exception",
        "n\nn\nn\nAverage = 72\ny\n",
        ["total([], _)", "total([], 0)"],
        &["total([], T)", "total([1,2], T)"],
    ),
    (
        "trains.pl",
        "can_travel(york, Town)",
        "loop",
        "n\ny\n",
        ["connected(From, Stop), line(Stop, To)", "line(From, Stop), connected(Stop, To)"],
        &["can_travel(A, B)", "can_travel(A, bath)"],
    ),
    (
        "menu.pl",
        "menu",
        "output",
        "y\nn\nn\n\"only 4\"\ny\n",
        ["Price < 5 -> write('only ') ; true,", "( Price < 5 -> write('only ') ; true ),"],
        &["item(tea, 1)", "item(cod, 5)"],
    ),
    (
        "club.pl",
        "partners(ann, Who)",
        "duplicate",
        "y\ny\ny\ny\ny\n",
        [
            "partners(One, Other) :- plays(One, Game), plays(Other, Game), One \\== Other.",
            "partners(One, Other) :- distinct(One-Other, (plays(One, Game), plays(Other, Game), One \\== Other)).",
        ],
        &["partners(bo, Who)", "partners(A, B)"],
    ),
];

#[test]
fn the_first_fix_of_each_lesson_makes_it_the_correct_program() {
    for (file, query, symptom, replies, [fault, mending], more) in LESSONS {
        let faulty =
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(file))
                .unwrap();
        let desk = Desk::with(&[("p.pl", &faulty), ("right.pl", &faulty.replace(fault, mending))]);
        desk.run(&["debug", "p.pl", "-g", query, "--symptom", symptom, "--fix"], replies)
            .assert(0, &["Changed p.pl."]);
        for goal in [&[query], more].concat() {
            let all = format!("findall({goal}, {goal}, _Found), msort(_Found, All)");
            let [fixed, right] = ["p.pl", "right.pl"]
                .map(|file| desk.run(&["run", file, "-g", &all], "").assert(0, &[]).out.clone());
            assert_eq!(fixed, right, "{}", desk.read("p.pl"));
        }
    }
}

#[test]
fn the_looks_of_a_clause_give_no_verdict_while_calls_under_it_are_unjudged() {
    let faulty =
        "count(L, N) :- N = 0, walk(L, N).\nwalk([], _).\nwalk([_|T], A) :- B is A + 1, walk(T, B).\n";
    let desk = Desk::with(&[("p.pl", faulty), ("r.pl", "count(L, N) :- length(L, N).\n")]);
    desk.run(&["debug", "p.pl", "-g", "count([a,b], N)", "--reference", "r.pl"], "")
        .assert(3, &["Inconclusive", "walk/2"]);
}

#[test]
fn a_reference_does_not_judge_a_closure_that_it_lacks() {
    let program = |step: &str, clause: &str| {
        format!(
            "all(L, R) :- each({step}, L, R).\neach(G, L, R) :- maplist(G, L, R).\n{step}(X, Y) :- {clause}.\n"
        )
    };
    let desk =
        Desk::with(&[("p.pl", &program("dbl", "Y is X + 2")), ("r.pl", &program("twice", "Y is X * 2"))]);
    desk.run(&["debug", "p.pl", "-g", "all([1,2], L)", "--reference", "r.pl"], "")
        .assert(3, &["Inconclusive", "dbl"]);
}

#[test]
fn the_order_of_the_database_is_a_fault_only_where_an_answer_shows_it() {
    let program = ":- dynamic seen/1.\nnote(X) :- assertz(seen(X)).\nboth :- note(a), note(b).\nall(L) :- both, findall(X, seen(X), L).\n";
    let desk = Desk::with(&[("p.pl", &program.replace("assertz", "asserta")), ("r.pl", program)]);
    desk.run(&["debug", "p.pl", "-g", "both", "--reference", "r.pl"], "").assert(3, &["Inconclusive"]);
    desk.run(&["debug", "p.pl", "-g", "all(L)", "--reference", "r.pl"], "")
        .assert(0, &["Found the bug", "note/1"]);
}

#[test]
fn a_change_that_fits_by_coincidence_names_no_cause() {
    for (faulty, [slip, right], goal) in [
        ("same(N) :- N is N * N mod 100.", ["100", "10"], "same(6)"),
        (
            "parent(tom, mary). son(P, C) :- parent(P, C).",
            ["son(", "parent(tom, mark). son("],
            "son(tom, mark)",
        ),
        ("lid(W, H, D, S) :- S is W * H + D.", ["+ D", "+ 2 * D"], "lid(2, 5, 3, S)"),
        ("grade(S, G) :- S >= 80, !, G = a. grade(_, b).", ["80", "90"], "grade(85, b)"),
    ] {
        let desk = Desk::with(&[("p.pl", faulty), ("r.pl", &faulty.replace(slip, right))]);
        let expecting = ["--expect", "true"];
        for oracle in [["--reference", "r.pl"]].iter().chain((!goal.contains('S')).then_some(&expecting)) {
            let found =
                desk.run(&[&["debug", "p.pl", "-g", goal, "--json"][..], oracle].concat(), NOES).json();
            assert_eq!(
                (&found["outcome"], &found["diagnosis"]["cause"]),
                (&"bug".into(), &Value::Null),
                "{found}"
            );
        }
    }
}

#[test]
fn a_private_table_or_another_kind_of_constraint_costs_no_verdict() {
    let memo = ":- dynamic memo/2.\nsquare(N, S) :- memo(N, S), !.\nsquare(N, S) :- S is N * N, assertz(memo(N, S)).\n";
    for (reference, submission, goal) in [
        (memo, &*format!("{memo}memo(0, 0).\n"), "square(3, S)."),
        (
            "apart(X, Y) :- dif(X, Y).",
            "apart(X, Y) :- when(nonvar(Y), (Y \\== X, Y \\== b)).",
            "apart(a, Y).",
        ),
    ] {
        let desk = Desk::with(&[("r.pl", reference), ("s.pl", submission), ("g.pl", goal)]);
        desk.run(&["check", "s.pl", "--reference", "r.pl", "--goals", "g.pl"], "")
            .assert(3, &["s.pl: undecided"]);
    }
}

#[test]
fn a_clause_is_not_blamed_for_a_directive_or_for_a_meaning_that_another_caller_needs() {
    let index = "index(X, [X|_], 0) :- !.\nindex(X, [_|T], I) :- index(X, T, J), I is J + 1.\nahead(X, L, N) :- index(X, L, N).\nplace(X, L, P) :- index(X, L, P).\n";
    let from_one = index.replace("0) :-", "1) :-").replace("index(X, L, N).", "index(X, L, I), N is I - 1.");
    let table = ":- table cost(_, max).\ncost(a, C) :- member(C, [1, 2]).\n";
    let operator = ":- op(500, xfy, less).\nvalue(A less B, V) :- !, value(A, X), value(B, Y), V is X - Y.\nvalue(V, V).\nsum(V) :- value(9 less 3 less 2, V).\n";
    for (faulty, right, goal, reason) in [
        (index, from_one, "place(b, [a,b], P)", "may mean something else by index/3"),
        (table, table.replace("max", "min"), "cost(a, C)", "cost/2 has the reference's very text"),
        (operator, operator.replace("xfy", "yfx"), "sum(V)", "sum/1 has the reference's very text"),
    ] {
        Desk::with(&[("p.pl", faulty), ("r.pl", &right)])
            .run(&["debug", "p.pl", "-g", goal, "--reference", "r.pl"], "")
            .assert(3, &[reason]);
    }
}

#[test]
fn a_helper_that_was_never_written_is_no_wrong_arity() {
    let desk = Desk::with(&[("p.pl", "rev(L, R) :- rev(L, [], R).\n")]);
    let found =
        desk.run(&["debug", "p.pl", "-g", "rev([1,2], R)", "--expect", "R = [2,1]", "--json"], "").json();
    assert_eq!((&found["outcome"], &found["diagnosis"]["cause"]), (&"bug".into(), &Value::Null));
}

#[test]
fn listed_answers_are_not_said_to_lack_a_constraint_that_stands_for_them() {
    let reference = ":- use_module(library(clpfd)).\nabove(X) :- X in 7..9.\n";
    let desk = Desk::with(&[
        ("r.pl", reference),
        ("s.pl", "above(X) :- between(7, 9, X).\n"),
        ("g.pl", "above(X).\n"),
    ]);
    desk.run(&["check", "s.pl", "--reference", "r.pl", "--goals", "g.pl"], "")
        .assert(3, &["s.pl: undecided"]);
}

#[test]
fn fix_does_not_judge_tests_that_share_a_table() {
    let program = ":- dynamic calls/1.\ncalls(0).\n:- table square/2.\nsquare(N, S) :- retract(calls(C)), D is C + 1, assertz(calls(D)), S is N * N.
:- begin_tests(t).\ntest(a) :- square(2, 4).\ntest(b, C == 1) :- square(2, 4), calls(C).\n:- end_tests(t).\n";
    Desk::with(&[("p.pl", program)]).run(&["fix", "p.pl"], "").assert(3, &["tables of earlier tests"]);
}

#[test]
fn an_unknown_predicate_is_no_misspelling_of_one_that_is_unlike_it() {
    let right = "parent(tom, ann).\nkid(P, K) :- parent(P, K).\n";
    let desk = Desk::with(&[("p.pl", &right.replace(":- parent", ":- adopted")), ("r.pl", right)]);
    let found = desk.run(&["debug", "p.pl", "-g", "kid(tom, K)", "--reference", "r.pl", "--json"], "").json();
    assert_eq!((&found["outcome"], &found["diagnosis"]["cause"]), (&"bug".into(), &Value::Null));
}

#[test]
fn a_query_that_the_reference_would_read_otherwise_is_not_cleared() {
    let faulty = ":- op(500, xfy, less).\nvalue(A less B, V) :- !, value(A, X), value(B, Y), V is X - Y.\nvalue(V, V).\n";
    let desk = Desk::with(&[("p.pl", faulty), ("r.pl", &faulty.replace("xfy", "yfx"))]);
    desk.run(&["debug", "p.pl", "-g", "value(9 less 3 less 2, V)", "--reference", "r.pl"], "")
        .assert(3, &["Inconclusive"]);
}

#[test]
fn a_made_up_call_that_returns_through_ever_more_calls_is_given_up() {
    let right = "total([], 0).\ntotal([H|T], S) :- total(T, R), S is R + H.\n";
    let desk = Desk::with(&[("p.pl", &right.replace(" is ", " = ").replace('0', "1")), ("r.pl", right)]);
    desk.run(&["debug", "p.pl", "-g", "total([3,4], T)", "--reference", "r.pl"], "")
        .assert(0, &["clause 1 of total/2"]);
}

#[test]
fn the_order_of_a_helper_is_not_blamed_where_the_reference_uses_it_otherwise() {
    let faulty = "player(zed). player(amy).\nteam(T) :- findall(P, player(P), T).\n";
    let right = "player(amy). player(zed).\nteam(T) :- setof(P, player(P), T).\n";
    let desk = Desk::with(&[("p.pl", faulty), ("r.pl", right)]);
    let debug = ["debug", "p.pl", "-g", "team(T)", "--reference", "r.pl"];
    desk.run(&debug, "").assert(3, &["Inconclusive", "team/1"]);
    desk.write("r.pl", right.replace("setof", "findall"));
    desk.run(&debug, "").assert(0, &["Found the bug", "player/1"]);
}

#[test]
fn a_mark_that_is_lost_for_an_anonymous_variable_shows_its_value() {
    let desk = Desk::with(&[("a.pl", "p(1).\n"), ("r.pl", "p(2).\n"), ("g.pl", "p(_).\n")]);
    let ran = desk.run(&["check", "a.pl", "--reference", "r.pl", "--goals", "g.pl", "--json"], "");
    ran.assert(1, &[r#""expected":"p(2)","got":"p(1)""#]);
}

#[test]
fn a_helper_that_differs_from_the_references_by_design_is_not_blamed() {
    let debug = |name, goal| desk(name).run(&["debug", "p.pl", "-g", goal, "--reference", "ref.pl"], "");
    debug("counter-kept-otherwise", "tickets([ann,bo], Ts)")
        .assert(3, &["likeliest place is clause 1 of label/3"]);
    debug("error-caught-on-purpose", r#"total(["3","x","4"], T)"#).assert(3, &["clause 1 of default/1"]);
    debug("helper-ends-its-line", "triangle(3)").assert(3, &["triangle/1, p.pl:2"]);
    debug("helper-only-constrains", "change(8, Cs)").assert(3, &["may mean something else by coins/2"]);
}

#[test]
fn no_fix_relies_on_a_lambda_that_swi_prolog_would_compile_to_something_else() {
    unfixed("fix-in-compiled-lambda").assert(3, &["No fix was found"]);
}

#[test]
fn the_clause_behind_the_best_answer_of_a_table_is_not_blamed_for_a_better_one() {
    let right = ":- table cost(_, min).\ncost(a, 9).\ncost(a, C) :- C is 2 + 3.\n";
    for (from, to, code, phrase) in
        [("2 + 3", "20 + 3", 3, "a better one may be missing"), ("2 + 3", "2 - 3", 0, "clause 2 of cost/2")]
    {
        Desk::with(&[("p.pl", &right.replace(from, to)), ("r.pl", right)])
            .run(&["debug", "p.pl", "-g", "cost(a, C)", "--reference", "r.pl"], "")
            .assert(code, &[phrase]);
    }
}

#[test]
fn the_same_result_by_another_way_costs_no_mark() {
    let data = ":- dynamic stock/1.\nstock(5).\n";
    for (right, other, goal) in [
        (
            "apart(X, Y, Z) :- dif(X, Y), dif(Y, Z).",
            "apart(X, Y, Z) :- dif(Z, Y), dif(Y, X).",
            "apart(X, Y, Z).",
        ),
        ("apart(X, Y) :- dif(X, Y).", "apart(X, Y) :- when(?=(X, Y), X \\== Y).", "apart(a, Y)."),
        (
            "take(N) :- stock(S), S >= N.",
            "take(N) :- retract(stock(S)), assertz(stock(S)), S >= N.",
            "take(9).",
        ),
    ] {
        Desk::with(&[("r.pl", &[data, right].concat()), ("s.pl", &[data, other].concat()), ("g.pl", goal)])
            .run(&["check", "s.pl", "--reference", "r.pl", "--goals", "g.pl"], "")
            .assert(0, &["1 ok"]);
    }
}

#[test]
fn advice_is_tried_on_the_other_facts_of_the_program() {
    let facts = "fare(york, hull, standard, 12).\nfare(hull, york, standard, 12).\nfare(derby, leeds, standard, 40).\nfare(derby, leeds, first, 95).\n";
    let right = format!("{facts}twice(From, To, T) :- fare(From, To, standard, F), T is 2 * F.\n");
    let desk = Desk::with(&[("p.pl", &right.replace("standard, F", "F")), ("r.pl", &right)]);
    let ran = desk.run(&["debug", "p.pl", "-g", "twice(york, hull, T)", "--reference", "r.pl"], "");
    assert!(!ran.assert(0, &["clause 1 of twice/3"]).out.contains("To, _, F"), "{}", ran.out);
}

#[test]
fn an_expected_answer_that_is_shortened_is_refused() {
    Desk::with(&[("p.pl", "upto(N, L) :- numlist(1, N, L).")])
        .run(&["fix", "p.pl", "--goal", "upto(20, L)", "--expect", "L = [1, 2, 3|...]"], "")
        .assert(2, &["is shortened"]);
}
