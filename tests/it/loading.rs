//! Files with errors in them, files that a program loads while it runs, and very large clauses.

use crate::desk::Desk;
use serde_json::{Value, json};

fn answers(desk: &Desk, goal: &str, flags: &[&str]) -> Value {
    desk.run(&[&["run", "p.pl", "--json", "--goal", goal], flags].concat(), "").json()["answers"].take()
}

#[test]
fn each_kind_of_error_costs_only_its_own_clause_with_keep_going() {
    for slip in [
        "bad(X :- good(X).",
        "good(X), write(X).",
        ":- [absent].",
        ":- use_module(library(absent)).",
        "atom_length(_, 0).",
        "term_expansion(a, b).",
        "bad(X) :- X = point{x: 1}.",
    ] {
        let desk = Desk::with(&[("p.pl", &format!("good(1).\n{slip}\ngood(2).\n"))]);
        desk.run(&["run", "p.pl", "--goal", "good(X)"], "").assert(2, &["p.pl:2", "--keep-going"]);
        let ran = desk.run(&["run", "p.pl", "--goal", "good(X)", "--keep-going", "--json"], "");
        let report = ran.assert(0, &["p.pl:2"]).json();
        assert_eq!(report["answers"], json!([{"X": "1"}, {"X": "2"}]), "{slip}");
        assert_eq!(report["left_out"][0]["line"], 2, "{slip}");
    }
}

const SIZE: &str =
    "size([] 0).\nsize([_|T], N) :- size(T, M), N is M + 1.\ntwice(L, D) :- size(L, N), D is 2*N.\n";

#[test]
fn whatever_calls_a_predicate_that_lost_a_clause_says_so() {
    let desk = Desk::with(&[
        ("p.pl", SIZE),
        ("p.plt", ":- begin_tests(p).\ntest(a) :- twice([a], 2).\n:- end_tests(p)."),
    ]);
    for goal in ["twice([a], D)", "G = size([], _), call(G)", "maplist(size, [[]], _)"] {
        desk.run(&["run", "p.pl", "--goal", goal, "--keep-going"], "")
            .assert(1, &["lost a clause", "p.pl:1"]);
    }
    assert!(!desk.run(&["run", "p.pl", "--goal", "true", "--keep-going"], "").err.contains("lost a clause"));
    let tested = desk.run(&["test", "p.pl", "p.plt", "--keep-going", "--json"], "");
    assert_eq!(tested.assert(1, &["lost a clause"]).json()["left_out"][0]["called"], true);
}

#[test]
fn a_diagnosis_puts_the_lost_clause_first() {
    let desk = Desk::with(&[("p.pl", SIZE), ("right.pl", &SIZE.replace("[] 0", "[], 0"))]);
    let ran = desk
        .run(&["debug", "p.pl", "--goal", "twice([a], D)", "--reference", "right.pl", "--keep-going"], "");
    let place = |phrase| ran.out.find(phrase).unwrap_or_else(|| panic!("no `{phrase}` in {}", ran.out));
    assert!(place("Mend this first") < place("Found the bug"));
}

#[test]
fn empty_brackets_and_a_bare_list_load_as_in_swi_prolog() {
    let desk = Desk::with(&[("p.pl", "[more].\ngo() :- ready().\nready.\n"), ("more.pl", "more(1).\n")]);
    assert_eq!(answers(&desk, "go, go(), X = f()", &[]), json!([{"X": "f()"}]));
}

#[test]
fn a_unit_or_module_starts_with_the_default_double_quotes() {
    let program = ":- set_prolog_flag(double_quotes, codes).\n:- use_module(m).\nown(\"a\").\n\
                   :- begin_tests(u).\ntest(a) :- string(\"a\"), theirs(S), string(S).\n:- end_tests(u).\nlater(\"b\").\n";
    let desk = Desk::with(&[("p.pl", program), ("m.pl", ":- module(m, [theirs/1]).\ntheirs(\"a\").\n")]);
    desk.run(&["test", "p.pl"], "").assert(0, &["1 passed"]);
    assert_eq!(answers(&desk, "own(A), later(B)", &[]), json!([{"A": "[97]", "B": "[98]"}]));
}

#[test]
fn a_file_that_a_clause_consults_takes_effect_then_and_can_be_blamed() {
    let facts = ":- write(loaded).\ndouble(X, Y) :- Y is X + 2.\n";
    let desk = Desk::with(&[("p.pl", "go(Y) :- consult(facts), double(3, Y).\n"), ("facts.pl", facts)]);
    desk.run(&["run", "p.pl", "--goal", "double(3, Y)"], "").assert(1, &["double/2"]);
    desk.run(&["run", "p.pl", "--goal", "go(_), go(Y)"], "").assert(0, &["loadedloaded", "Y = 5"]);
    let found =
        desk.run(&["debug", "p.pl", "--goal", "go(Y)", "--symptom", "wrong", "--json"], "n\nn\n").json();
    assert_eq!(
        (&found["diagnosis"]["file"], &found["diagnosis"]["line"]),
        (&json!("facts.pl"), &json!(2)),
        "{found}"
    );
}

#[test]
fn a_disjunction_of_ten_thousand_runs_and_deeper_nesting_is_refused() {
    let branches = Vec::from_iter((1..=10_000).map(|number| format!("X = {number}"))).join(" ; ");
    let desk = Desk::with(&[("p.pl", &format!("p(X) :- ( {branches} ).\n"))]);
    assert_eq!(answers(&desk, "p(X), X > 9999", &[]), json!([{"X": "10000"}]));
    desk.write("p.pl", format!("p :- {}true.\n", "\\+ ".repeat(2000)));
    desk.run(&["run", "p.pl", "--goal", "p"], "").assert(2, &["p.pl:1", "1000 deep"]);
}

#[cfg(unix)]
#[test]
fn the_time_limit_stops_a_command() {
    let desk = Desk::with(&[]);
    let arguments =
        ["run", "--allow-io", "--max-seconds", "1", "--goal", "shell('sleep 1000; sleep 1000', _)"];
    desk.run(&arguments, "").assert(1, &["--max-seconds"]);
}

#[test]
fn a_lambda_gets_a_warning_only_if_compiling_it_would_change_its_meaning() {
    let warns = |body: &str| {
        let program = format!(":- meta_predicate meta(1). meta(_). plain(_). p(N, L) :- {body}, plain(N-L).");
        let ran = Desk::with(&[("p.pl", &program)]).run(&["run", "p.pl", "--goal", "true"], "");
        ran.assert(0, &[]).err.contains("this lambda takes the value of")
    };
    for body in [
        "maplist([X, Y]>>(Y is X + N), [1], L)",
        "X = 1, maplist([X]>>(X > 0), L)",
        "call([X]>>(X > N), 1)",
        "meta([X]>>(X > N))",
        "findall(M, include([X]>>(X > N), L, M), _)",
        "maplist([R]>>maplist([X]>>(X > R), [1]), L)",
    ] {
        assert!(warns(body), "{body}");
    }
    for body in [
        "maplist({N}/[X, Y]>>(Y is X + N), [1], L)",
        "maplist([X]>>(X > 0), L), maplist([X]>>(X < 9), L)",
        "maplist([X]>>(X = Later), L), Later = 1",
        "forall(member(X, L), X > 0), findall(X, member(X, L), _), maplist([X]>>(X > 0), L)",
        "( X = 1, X > N ; maplist([X]>>(X > 0), L) )",
        "G = [X]>>(X > N), maplist(G, L)",
        "plain([X]>>(X > N))",
        "_ is N >> 1",
    ] {
        assert!(!warns(body), "{body}");
    }
}
