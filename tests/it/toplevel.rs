//! Whole sessions of the top level, on pipes.

use crate::desk::{Desk, Ran, SORT, SORT_FIXED};

/// Standard output is just `expected`, and standard error holds each of `remarks`.
#[track_caller]
fn check(input: &str, expected: &str, remarks: &[&str]) {
    let desk = Desk::with(&[("sort.pl", SORT), ("my facts.pl", "fact(1).\n"), ("bad.pl", "p(.\n")]);
    let ran = desk.run(&["sort.pl"], input);
    assert_eq!(ran.out, expected, "{}", ran.err);
    assert!(!remarks.is_empty() || ran.err.is_empty(), "{}", ran.err);
    ran.assert(0, remarks);
}

#[test]
fn a_semicolon_asks_for_more_and_any_other_line_is_the_next_input() {
    check(
        "member(X, [a,b,c]).\n;\nbetween(1, 2, Y).\n ; \n(Z = 1 ; fail).\n;\nfail.\nmember(X, [a,b]).",
        "X = a ;\nX = b.\nY = 1 ;\nY = 2.\nZ = 1 ;\nfalse.\nfalse.\nX = a.\n",
        &[],
    );
    check("true.\n;\nX = 1.\n", "true.\nX = 1.\n", &["no more answers"]);
}

#[test]
fn queries_span_lines_and_share_them() {
    check(
        "\u{feff}% A comment.\r\n/* Another.\n*/\nX = [1,\n\n 2.5,\n 'a. b'\n]\n. Y = 2. ?- Z = 3. % done.\nW = 4",
        "X = [1,2.5,'a. b'].\nY = 2.\nZ = 3.\nW = 4.\n",
        &[],
    );
}

#[test]
fn a_mistake_costs_only_its_own_query() {
    check(
        "foo(X,,\n  write(oops)).\nwrite('open).\nisrt([], S).\nX is foo + 1.\np :- q.\n:lod\n:load\nX.\nX = 1.\n",
        "X = 1.\n",
        &[
            "a term is missing",
            "quote is not closed",
            "did you mean isort/2?",
            "foo is not a number",
            "this is a clause",
            "did you mean :load?",
            "name a file",
            "a variable alone",
        ],
    );
    Desk::with(&[]).run(&[], b"\xff\x00\xfe(.\nX = 1.\n").assert(0, &["syntax error", "X = 1."]);
}

#[test]
fn files_load_in_every_usual_way() {
    for order in [":load my facts.pl", ":load 'my facts'", "['my facts'].", "consult(\"my facts.pl\")."] {
        let confirmation = if order.starts_with(':') { "" } else { "true.\n" };
        check(
            &format!("{order}\nfact(X), isort([], S).\n"),
            &format!("{confirmation}X = 1, S = [].\n"),
            &["% Loaded sort.pl, my facts"],
        );
    }
    check("[user].\np(1).\nend_of_file.\nmake.\np(X).\n", "true.\nX = 1.\n", &["what you typed"]);
    check("use_module(library(clpfd)).\nX #= 1 + 2.\n", "true.\nX = 3.\n", &["Loaded"]);
    check(":unload sort\nisort([], S).\n", "", &["Nothing is loaded", "unknown predicate isort/2"]);
}

#[test]
fn a_load_that_fails_changes_nothing() {
    check(":load absent\n:load .\nisort([], S).\n", "S = [].\n", &["absent: no such file"]);
    check("[bad].\nisort([], S).\n", "S = [].\n", &["bad.pl:1", "stays as it was"]);
    check("use_module(library(chr)).\nisort([], S).\n", "S = [].\n", &["library(chr) is not supported"]);
}

#[test]
fn a_script_stops_at_a_program_that_does_not_load() {
    let desk = Desk::with(&[("bad.pl", "p(.\n")]);
    assert_eq!(desk.run(&["bad.pl"], "X = 1.\n").assert(2, &["bad.pl:1"]).out, "");
    desk.run(&["absent.pl"], "").assert(2, &["absent.pl: no such file"]);
}

#[test]
fn an_edit_is_followed_unless_it_does_not_load() {
    let desk = Desk::with(&[("main.pl", ":- ensure_loaded(sort).\n"), ("sort.pl", SORT)]);
    let mut top = desk.start(&["main.pl"]);
    top.send("once(isort([2,1], S)).").expect("S = [2,1].");
    desk.write("sort.pl", format!("{SORT_FIXED}oops("));
    let seen = top.send("once(isort([2,1], S)).").expect("S = [2,1].");
    assert!(seen.contains("sort.pl:7") && seen.contains("stays as it was"), "{seen}");
    let seen = top.send("once(isort([2,1], S)).").expect("S = [2,1].");
    assert!(!seen.contains("sort.pl:7") && seen.contains("stays as it was"), "{seen}");
    desk.write("sort.pl", format!("{SORT_FIXED}:- op(700, xfx, sorts).\nX sorts Y :- isort(X, Y), !.\n"));
    assert_eq!(top.send("[2,1] sorts S.").expect("S = "), "% Loaded main.pl: 6 clauses.\nS = [1,2].\n");
    assert_eq!(top.finish(), Some(0));
}

#[test]
fn a_reload_keeps_what_queries_asserted_where_the_files_agree() {
    let program = ":- dynamic kept/1, reset/1.\n:- assertz(made(1)).\nkept(0).\n";
    let desk = Desk::with(&[("p.pl", &format!("{program}reset(0).\n"))]);
    let mut top = desk.start(&["p.pl"]);
    top.send("assertz(kept(1)), assertz(reset(1)), assertz(new(1)), nb_setval(key, 1).").expect("true.");
    desk.write("p.pl", format!("first.\n{program}reset(9).\n"));
    top.send("maplist([P,L]>>findall(X, call(P,X), L), [kept,reset,new,made], Ls), nb_getval(key, V), !.");
    let seen = top.expect("Ls = ");
    assert!(seen.ends_with("Ls = [[0,1],[9],[1],[1]], V = 1.\n"), "{seen}");
    assert!(seen.contains("defines reset/1 differently") && !seen.contains("kept/1"), "{seen}");
}

#[test]
fn operators_and_input_belong_to_the_session() {
    check("op(700, xfx, likes).\nX = (a likes b).\n", "true.\nX = (a likes b).\n", &[]);
    check("write(name), read(X).\nann.\nY = 1.\n", "name\nX = ann.\nY = 1.\n", &[]);
}

#[test]
fn only_a_typed_halt_leaves() {
    let desk = Desk::with(&[("p.pl", "quit :- halt.\nmake :- write(mine).\n")]);
    let ran = desk.run(&["p.pl"], "quit.\nmake.\nwrite(bye), nl, halt(3).\nX = 1.\n");
    assert_eq!(ran.assert(3, &["called halt(0)"]).out, "mine\ntrue.\nbye\n");
    for leave in ["halt.", ":quit", ":q"] {
        assert_eq!(desk.run(&[], format!("{leave}\nX = 1.\n")).assert(0, &[]).out, "");
    }
}

#[test]
fn a_limit_ends_the_query_and_not_the_session() {
    let ran = Desk::with(&[]).run(&["--max-steps", "5000"], "assertz(p(1)).\nrepeat, fail.\np(X).\n:help\n");
    ran.assert(0, &["--max-steps raises it", "X = 1.", ":debug"]);
}

const COUNT: &str = "count(0).\ncount(N) :- count(N).\nhalf(X, Y) :- Y is X / Z, Z = 2.\n";

fn debugging(flags: &[&str], input: &str) -> Ran {
    let desk = Desk::with(&[("sort.pl", SORT), ("fixed.pl", SORT_FIXED), ("count.pl", COUNT)]);
    desk.run(&[&["sort.pl", "count.pl"], flags].concat(), input)
}

#[test]
fn debug_takes_the_last_answer_and_reads_its_replies_from_the_same_pipe() {
    let ran = debugging(&[], ":strategy top-down\nisort([2,1], S).\n:debug\ny\nn\nX = after.\n");
    ran.assert(0, &["as wrong: isort([2,1], [2,1])", "in 2 questions: clause 2 of insert/3, sort.pl:5"]);
    assert!(ran.out.starts_with("S = [2,1].\n1. ") && ran.out.ends_with("\nX = after.\n"), "{}", ran.out);
}

#[test]
fn debug_follows_whatever_just_happened() {
    let reference = ["--reference", "fixed.pl"];
    debugging(&reference, "isort([1,2], S).\n:debug\n")
        .assert(0, &["should not fail", "Found the bug", "insert/3"]);
    debugging(&reference, ":missing isort([1,2], [1,2]).\n").assert(0, &["Found the bug", "insert/3"]);
    debugging(&[], "half(4, Y).\n:debug\n").assert(0, &["should not raise", "half/2, count.pl:3"]);
    debugging(&["--max-steps", "50000"], "count(1).\n:debug\nn\nn\nn\n")
        .assert(0, &["should end", "clause 2 of count/1, count.pl:2"]);
}

#[test]
fn debug_can_be_told_which_outcome_is_amiss() {
    let all = "isort([2,1], S).\n;\n";
    let reference = ["--reference", "fixed.pl"];
    debugging(&reference, &format!("{all}:debug 1\n")).assert(0, &["clause 2 of insert/3"]);
    debugging(&reference, &format!("{all}:debug 2\n")).assert(0, &["No bug found"]);
    debugging(&reference, &format!("{all}:debug missing\n")).assert(0, &["lacks an answer", "No bug found"]);
    debugging(&[], &format!(":debug\n{all}:debug 3\n:debug soon\n:strategy best\n"))
        .assert(0, &["nothing to debug yet", "showed 2 answers", "give the number", "no strategy `best`"]);
    debugging(&[], "isort([2,1], S).\n:debug missing\n:reload\n:debug\n:missing isort([1], [1])\n")
        .assert(0, &["did not show all its answers", "ask the query again", "that is not missing"]);
}

#[test]
fn debug_repeats_no_side_effect() {
    let input = "write(once), assertz(log(1)), isort([2,1], S).\n:debug\nfindall(X, log(X), Log).\n";
    let ran = debugging(&["--reference", "fixed.pl"], input);
    assert_eq!(ran.assert(0, &["clause 2 of insert/3", "Log = [1]."]).out.matches("once\n").count(), 1);
}

#[test]
fn replies_last_across_reloads_until_they_are_forgotten() {
    let session = "isort([2,1], S).\n:debug\n";
    let ran = debugging(
        &["--strategy", "top-down"],
        &format!("{session}y\nn\n:reload\n{session}:forget\n:debug\ny\nn\n"),
    );
    let headings: Vec<&str> =
        ran.out.lines().filter_map(|line| line.split_once(": clause 2")).map(|(start, _)| start).collect();
    assert_eq!(headings, ["Found the bug in 2 questions", "Found the bug", "Found the bug in 2 questions"]);
}

#[test]
fn the_manual_shows_what_the_top_level_prints() {
    let manual = include_str!("../../docs/top-level.md").replace("\r\n", "\n");
    let session = manual.split_once("$ cutset palindrome.pl\n").unwrap().1.split_once("```").unwrap().0;
    let desk = Desk::with(&[("palindrome.pl", include_str!("../../examples/palindrome.pl"))]);
    let mut top = desk.start(&["palindrome.pl"]);
    for typed in session.lines().filter_map(|line| line.strip_prefix("?- ").or(line.strip_prefix("   > "))) {
        top.send(typed);
    }
    let printed = top.send("write(over), nl.").expect("over");
    let shown = session.lines().filter(|line| !line.is_empty() && !line.starts_with("?- ")).chain(["over"]);
    assert_eq!(
        printed.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(),
        shown.collect::<Vec<_>>()
    );
}

#[test]
fn page_writes_the_last_dialogue() {
    let desk = Desk::with(&[("sort.pl", SORT), ("fixed.pl", SORT_FIXED)]);
    let input = "isort([2,1], S).\n:debug\n:page bug.html\n:page sort.pl\n";
    desk.run(&["sort.pl", "--reference", "fixed.pl"], input).assert(0, &["bug.html"]);
    assert!(desk.read("bug.html").contains("clause 2 of insert/3"));
    assert_eq!(desk.read("sort.pl"), SORT);
}

#[cfg(unix)]
#[test]
fn serve_gives_the_top_level_back_after_an_interrupt() {
    let desk = Desk::with(&[("sort.pl", SORT)]);
    let mut running = desk.start(&["sort.pl"]);
    running.send(":serve").expect("http://127.0.0.1:");
    crate::desk::signal("INT", running.child.id());
    running.send("isort([1], S).").expect("S = [1]");
    assert_eq!(running.finish(), Some(0));
    desk.assert_nothing_runs();
}
