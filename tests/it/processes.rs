//! Programs of processes joined by streams. Each fault is planted in a correct program, which then answers.

use crate::desk::Desk;

/// What is changed and into what, and the predicate and the clause to blame. A failure blames no one clause.
type Fault = (&'static str, &'static str, &'static str, Option<u64>);

/// Gives the most questions that a fault took.
fn blames(right: &str, goal: &str, faults: &[Fault]) -> usize {
    let (mut most, mut misses) = (0, Vec::new());
    for &(from, to, predicate, clause) in faults {
        assert!(right.contains(from), "{from}");
        let desk = Desk::with(&[("right.pl", right), ("p.pl", &right.replacen(from, to, 1))]);
        let report = desk.run(&["debug", "p.pl", "-g", goal, "--reference", "right.pl", "--json"], "").json();
        let (found, questions) = (&report["diagnosis"], report["questions"].to_string());
        let shows_others = questions.contains("freeze(") || questions.contains("when(");
        if found["predicate"] != predicate || found["clause"].as_u64() != clause || shows_others {
            misses.push(format!("{to}: {report}"));
        }
        most = most.max(report["questions"].as_array().unwrap().len());
    }
    assert!(misses.is_empty(), "{}", misses.join("\n\n"));
    most
}

const PIPELINE: &str = include_str!("../../examples/pipeline_fixed.pl");

#[test]
fn a_pipeline_of_three_takes_at_most_six_questions() {
    let faults = [
        ("X * X", "X + X", "square_/2", Some(2)),
        ("Sum0 + X", "Sum0 - X", "total_/3", Some(2)),
        ("total_([], Sum, Sum)", "total_([], _, 0)", "total_/3", Some(1)),
        ("First + 1", "First + 2", "numbers/3", Some(2)),
        ("Squares, 0, Sum", "Squares, 1, Sum", "sum_of_squares/2", Some(1)),
        // These fail.
        ("square_([], []).", "", "square_/2", None),
        ("Sum1 is", "X < 5, Sum1 is", "total_/3", None),
        ("First =< Last", "First < Last", "numbers/3", None),
        // These starve another.
        ("square_([], []).", "square_([], _).", "square_/2", Some(1)),
        ("square(Xs, Ys)", "square(Xs, _)", "square_/2", Some(2)),
        ("numbers(First, Last, [])", "numbers(First, Last, _)", "numbers/3", Some(1)),
        // This runs ahead of its input.
        ("freeze(In, square_(In, Out))", "square_(In, Out), !", "square/2", Some(1)),
    ];
    let most = blames(PIPELINE, "sum_of_squares(3, Sum)", &faults);
    assert!(most <= 6, "{most}");
    // With the sum given, the last process fails.
    blames(
        PIPELINE,
        "sum_of_squares(3, 14)",
        &[faults[0], faults[3], ("Sum0 + X", "Sum0 - X", "total_/3", None)],
    );
}

#[test]
fn a_sieve() {
    let faults = [
        ("Factor =:= 0", "Factor =:= 1", "divides/2", Some(1)),
        ("-> filter(Prime, Xs, Out)", "-> Out = Xs", "filter/3", Some(1)),
        ("sift(Ys, Primes)", "sift(Xs, Primes)", "sift_/2", Some(2)),
        (";   Out = []\n", ";   true\n", "filter/3", Some(1)),
        ("sift_([], []).", "", "sift_/2", None),
        ("First > Last", "First >= Last", "numbers/3", Some(1)),
    ];
    blames(include_str!("programs/streams/sieve.pl"), "primes(11, Primes)", &faults);
}

#[test]
fn a_merge() {
    let faults = [
        ("[Y|Rest]) :- merge", "[Y, Y|Rest]) :- merge", "take/3", Some(4)),
        ("Out = [X|Rest], merge", "Out = Rest, merge", "take/3", Some(3)),
        ("!, Out = Right.", "!, Out = _.", "take/3", Some(1)),
        ("Place + 1", "Place + X", "label_/3", Some(2)),
        ("label_([], _, []).", "", "label_/3", None),
        ("mod 3", "mod 0", "deal/4", Some(2)),
    ];
    blames(include_str!("programs/streams/merge.pl"), "mixed(5, Out)", &faults);
}

#[test]
fn a_bounded_buffer() {
    let faults = [
        ("Value + 10", "Value * 10", "fill/2", Some(2)),
        ("Count - 1", "Count - 2", "use/5", Some(1)),
        ("End = [_|Later], ", "", "use/5", Some(1)),
        ("Slot = Value, ", "", "fill/2", Some(2)),
        ("fill([], _).", "", "fill/2", None),
    ];
    blames(include_str!("programs/streams/buffer.pl"), "buffered(4, Items)", &faults);
}

#[test]
fn a_client_and_a_server() {
    let faults = [
        ("Old + Amount", "Amount", "serve/2", Some(2)),
        ("Reply = Balance, ", "", "serve/2", Some(3)),
        (", server(Requests, Balance).", ".", "serve/2", Some(3)),
        ("deposit(Amount), balance(Reply)|", "balance(Reply), deposit(Amount)|", "client/3", Some(2)),
        ("serve([], _).", "", "serve/2", None),
        ("[Reply|Balances]) :-", "Balances) :-", "noted/4", Some(1)),
    ];
    blames(include_str!("programs/streams/server.pl"), "session([5,7,2], Balances)", &faults);
}

#[test]
fn a_person_finds_the_process_that_starves_another() {
    let desk = Desk::with(&[("p.pl", &PIPELINE.replace("square_([], []).", "square_([], _)."))]);
    let ran = desk.run(
        &["debug", "p.pl", "-g", "sum_of_squares(1, S)", "--strategy", "top-down"],
        "n\ny\nn\nn\nn\nn\n",
    );
    let open = "total([1|A], 0, B)\n     read  total([1|_], 0, _)\n     open  A, B never got a value";
    assert!(
        ran.assert(0, &["square([1], [1|A])", "clause 1 of square_/2"])
            .out
            .replace("   (10 suspects)", "")
            .contains(open),
        "{}",
        ran.out
    );
}

#[test]
fn a_generator_that_lacks_an_answer_is_not_taken_for_its_test() {
    let right = "pick(X) :- big(X), digit(X).\nbig(X) :- freeze(X, over(X, 2)).\nover(X, Y) :- X > Y.\ndigit(1). digit(2). digit(3).";
    for (from, to, blamed) in [
        (" digit(3).", "", "digit/1"),
        (" digit(2). digit(3).", "", "digit/1"),
        ("X > Y", "X > Y + 1", "over/2"),
    ] {
        let desk = Desk::with(&[("right.pl", right), ("p.pl", &right.replace(from, to))]);
        let report =
            desk.run(&["debug", "p.pl", "-g", "pick(X)", "--reference", "right.pl", "--json"], "").json();
        assert_eq!(report["diagnosis"]["predicate"], blamed, "{report}");
    }
}

#[test]
fn a_question_shows_only_the_constraints_of_its_own_call() {
    let program = ":- use_module(library(clpfd)).\np(X, Y) :- Y in 0..50, X #< Y, dif(X, Z), small(X), Z = 7, X = 9.\nsmall(X) :- X #< 10.";
    let ran = Desk::with(&[("p.pl", program)])
        .run(&["debug", "p.pl", "-g", "p(X, Y)", "--symptom", "wrong"], "n\n");
    ran.assert(0, &["small(A)  where A in inf..9   (", "clause 1 of small/1"]);
}

#[test]
fn a_process_that_never_stops_is_found_without_the_full_limits() {
    let desk =
        Desk::with(&[("right.pl", PIPELINE), ("p.pl", &PIPELINE.replacen("First + 1", "First - 1", 1))]);
    let mut command =
        desk.command(&["debug", "p.pl", "-g", "sum_of_squares(3, S)", "--reference", "right.pl"]);
    let output = command.env("CUTSET_LOG", "debug").output().unwrap();
    let (said, log) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(said.contains("after 500,000 steps") && said.contains("clause 2 of numbers/3"), "{said}");
    assert!(log.contains("pass=Replay") && !log.contains("pass=Replay steps=50000000 "), "{log}");
}
