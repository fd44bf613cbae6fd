//! Marking as courses do: tests as files, weights, handouts, the platforms' zips, and their formats.

use super::arrivals::zipped;
use super::{GOALS, column};
use crate::desk::{Desk, Ran, SORT, SORT_FIXED};
use serde_json::{Value, json};

const LARGER: &str = "larger(X, Y, Z) :- Z is max(X, Y).\nholds(X, L) :- \\+ \\+ member(X, L).\n";
const LOOSE: &str = "larger(X, Y, X) :- X >= Y.\nlarger(_, Y, Y).\nholds(X, L) :- member(X, L).\n";
const WRONG: &str = "larger(X, Y, X) :- X =< Y, !.\nlarger(_, Y, Y).\nholds(X, L) :- member(X, L).\n";

fn with_cases() -> Desk {
    Desk::with(&[
        ("t/one/input", ":- larger(3, 1, M), writeln(M) ; writeln(false).\n"),
        ("t/one/output", "3  \r\n\r\n"),
        ("t/two.in", "atom_length(_, _).\nonce((holds(a, [V]), writeln(true) ; writeln(false))).\n"),
        ("t/two.out", "true\n"),
        ("t/secret.in", "larger(7, 9, M), writeln(M).\n"),
        ("t/secret.out", "9\n"),
        ("reference.pl", LARGER),
        ("class/ann.pl", LOOSE),
        ("class/bo.pl", WRONG),
        ("weights.csv", "test,points,hidden\nsecret,4,yes\nholds/2,0.5,no\n"),
    ])
}

fn mark(desk: &Desk, flags: &[&str]) -> Ran {
    desk.run(&[&["check", "--cases", "t", "--json"], flags].concat(), "")
}

fn sorting(files: &[(&str, &[u8])], flags: &[&str]) -> (Desk, Ran) {
    let desk = Desk::with(&[("reference.pl", SORT_FIXED), ("goals.pl", GOALS)]);
    desk.write("class.zip", zipped(files));
    let arguments = ["check", "class.zip", "--reference", "reference.pl", "--goals", "goals.pl", "--json"];
    let ran = desk.run(&[&arguments, flags].concat(), "");
    (desk, ran)
}

#[test]
fn cases_are_marked_by_what_first_answers_print_with_no_reference() {
    let ran = mark(&with_cases(), &["class"]);
    assert_eq!(column(ran.assert(1, &[]), "/passed"), json!([3, 1]));
    assert_eq!(column(&ran, "/tests/0/name"), json!(["one", "one"]));
    assert_eq!(column(&ran, "/tests/0/passed"), json!([true, false]));
    assert_eq!([column(&ran, "/expected"), column(&ran, "/got")], [json!([null, "3"]), json!([null, "1"])]);
    assert_eq!(column(&ran, "/likeliest/predicate"), json!([null, "larger/3"]));
}

#[test]
fn with_a_reference_the_goal_in_a_failing_case_is_diagnosed() {
    let ran = mark(&with_cases(), &["class", "--reference", "reference.pl"]);
    assert_eq!(column(&ran, "/outcome"), json!(["no_bug", "bug"]));
    assert_eq!(column(&ran, "/wrong_call"), json!([null, "larger(3,1,1)"]));
}

#[test]
fn a_case_that_lacks_a_file_or_cannot_be_read_is_refused() {
    let desk = with_cases();
    desk.write("t/three.in", "larger(1, 2.\n");
    mark(&desk, &["class"]).assert(2, &["but no t/three.out"]);
    desk.write("t/three.out", "");
    mark(&desk, &["class"]).assert(2, &["three.in:1", "syntax error"]);
}

#[test]
fn first_answer_compares_no_later_one() {
    let desk = with_cases();
    desk.write("goals.pl", "larger(3, 1, M).\n");
    let arguments = ["check", "class", "--reference", "reference.pl", "--goals", "goals.pl", "--json"];
    assert_eq!(column(&desk.run(&arguments, ""), "/passed"), json!([0, 0]));
    let ran = desk.run(&[&arguments[..], &["--first-answer"]].concat(), "");
    assert_eq!(column(&ran, "/outcome"), json!(["no_bug", "bug"]));
}

#[test]
fn weights_give_points_and_a_hidden_test_is_on_no_page() {
    let desk = with_cases();
    desk.write("class/cy.pl", LOOSE.replace("larger(_, Y, Y).", ""));
    let flags = [
        "class",
        "--reference",
        "reference.pl",
        "--weights",
        "weights.csv",
        "--marks",
        "m.csv",
        "--feedback",
        "pages",
    ];
    let ran = mark(&desk, &flags);
    assert_eq!(column(&ran, "/points"), json!([5.5, 0.5, 1.5]));
    let marks = desk.read("m.csv").replace('"', "");
    assert!(
        marks.contains("larger/3 (of 5),holds/2 (of 0.5),total (of 5.5)")
            && marks.contains("\ncy,1,0.5,1.5,differs"),
        "{marks}"
    );
    assert!(desk.read("pages/index.html").contains("<b>5.5</b>"), "the index has points too");
    let [bo, cy] = ["bo", "cy"].map(|name| desk.read(&format!("pages/{name}.html")));
    assert!(cy.contains("2 of 2 passed") && bo.contains("M = <b>"), "the totals or the marked difference");
    assert!([bo, cy].iter().all(|page| !page.contains("secret") && !page.contains("(7")));
    for (table, cause) in [
        ("test,points\nthree,1\n", "weights.csv:2: `three` is no test"),
        ("test,points\none,-1\n", "not a number"),
    ] {
        desk.write("weights.csv", table);
        mark(&desk, &flags).assert(2, &[cause]);
    }
}

#[test]
fn marks_only_and_a_spent_budget_give_the_same_marks_and_no_diagnosis() {
    let desk = with_cases();
    let full = mark(&desk, &["class", "--reference", "reference.pl"]);
    for flags in [&["--marks-only"][..], &["--diagnosis-steps", "0"]] {
        let ran = mark(&desk, &[&["class", "--reference", "reference.pl"], flags].concat());
        assert_eq!(column(ran.assert(1, &[]), "/tests/0/points"), column(&full, "/tests/0/points"));
        assert_eq!(column(&ran, "/diagnosis"), json!([null, null]));
    }
}

#[test]
fn a_handout_is_loaded_by_its_name_and_is_no_submission() {
    let solution = ":- [common].\nnext(X, Y) :- step(S), Y is X + S.\n";
    let desk = Desk::with(&[
        ("class/ana.pl", solution),
        ("ref/solution.pl", solution),
        ("ref/common.pl", "step(1).\n"),
        ("goals.pl", "next(1, Y).\n"),
    ]);
    let command =
        "check class --reference ref/solution.pl --given ref/common.pl --goals goals.pl --json --allow-io";
    for _ in 0..2 {
        let ran = desk.run(&Vec::from_iter(command.split(' ')), "");
        assert_eq!(
            [column(ran.assert(0, &[]), "/name"), column(&ran, "/warnings")],
            [json!(["ana"]), json!([[]])]
        );
        desk.write("class/common.pl", "step(1).\n");
    }
}

#[test]
fn stray_files_do_not_change_the_split_and_a_doubt_stops_the_marking() {
    let (right, wrong) = (SORT_FIXED.as_bytes(), SORT.as_bytes());
    let class = [("lab/ann.pl", right), ("lab/bo.pl", wrong), ("lab/cy.pl", right)];
    let (_, ran) = sorting(&[&class[..], &[("readme.txt", b"")]].concat(), &["--marks-only"]);
    assert_eq!(column(&ran, "/name"), json!(["ann", "bo", "cy"]));
    for stray in ["example.pl", "pictures/a.png"] {
        sorting(&[&class[..], &[(stray, b"p.")]].concat(), &[]).1.assert(2, &["not clear whether `lab`"]);
    }
}

#[test]
fn a_student_has_one_row_with_an_id_and_namesakes_are_told_apart() {
    let files: [(&str, &[u8]); 4] = [
        ("Jo Ng_11_assignsubmission_file_/a.pl", SORT_FIXED.as_bytes()),
        ("Jo Ng_11_assignsubmission_onlinetext_/onlinetext.html", b"Done."),
        ("Jo Ng_12_assignsubmission_file_/a.pl", SORT.as_bytes()),
        ("007_13_assignsubmission_file_/a.pl", SORT.as_bytes()),
    ];
    let (desk, ran) = sorting(&files, &["--marks-only", "--marks", "m.csv"]);
    assert_eq!(column(&ran, "/name"), json!(["007", "Jo Ng (11)", "Jo Ng (12)"]));
    assert_eq!(column(&ran, "/id"), json!(["13", "11", "12"]));
    assert!(
        desk.read("m.csv").contains("\"note\",\"id\"\n\"'007\",1,1,\"differs\",\"\",13\n"),
        "{}",
        desk.read("m.csv")
    );
}

#[test]
fn the_latest_attempt_counts_though_an_earlier_one_is_better() {
    for [early, late, other] in [
        [
            "L_s1_attempt_2025-03-01-10-59-59_a.pl",
            "L_s1_attempt_2025-03-02-09-00-00_b.pl",
            "L_s2_attempt_2025-03-01-10-00-00_a.pl",
        ],
        [
            "81-5 - Jo - Mar 9, 2025 959 AM - a.pl",
            "81-5 - Jo - Mar 9, 2025 105 PM - a.pl",
            "82-5 - Al - Mar 1, 2025 1059 AM - a.pl",
        ],
        ["jo_123_98765_a.pl", "jo_LATE_123_198765_a-1.pl", "zo_124_98766_a.pl"],
    ] {
        let files = [(early, SORT_FIXED.as_bytes()), (late, SORT.as_bytes()), (other, SORT_FIXED.as_bytes())];
        assert_eq!(column(&sorting(&files, &["--marks-only"]).1, "/passed"), json!([1, 3]), "{late}");
    }
}

#[test]
fn a_helper_file_is_found_under_the_name_that_the_platform_gave_it() {
    let (sort, insert) = SORT_FIXED.split_at(SORT_FIXED.find("\ninsert").unwrap());
    let main = format!(":- ensure_loaded(tools).\n{sort}");
    for [first, second] in
        [["jo_123_98765_", "zo_124_98766_"], ["Jo_1_assignsubmission_file_", "Zo_2_assignsubmission_file_"]]
    {
        let names = [format!("{first}main.pl"), format!("{first}tools.pl"), format!("{second}tools.pl")];
        let files = [
            (&*names[0], main.as_bytes()),
            (&names[1], insert.as_bytes()),
            (&names[2], SORT_FIXED.as_bytes()),
        ];
        assert_eq!(column(&sorting(&files, &["--allow-io"]).1, "/outcome"), json!(["no_bug", "no_bug"]));
    }
}

#[test]
fn a_damaged_entry_costs_only_its_owner_and_only_if_it_is_a_program() {
    let (desk, _) = sorting(&[("ann.pl", b"")], &[]);
    let (long, right) = (format!("ann/{}.pdf", "x".repeat(300)), SORT_FIXED.as_bytes());
    let mut zip = zipped(&[
        ("ann/a.pl", right),
        (&long, b""),
        ("ann/b.pdf", b"%PDF"),
        ("bo/a.pl", right),
        ("cy/a.pl", b"p."),
        ("cy/b.pl", right),
    ]);
    let names =
        |zip: &[u8], name: &[u8]| Vec::from_iter((0..zip.len()).filter(|&at| zip[at..].starts_with(name)));
    for name in [&b"ann/b.pdf"[..], b"bo/a.pl"] {
        // The contents follow the first header.
        let at = names(&zip, name)[0] + name.len();
        zip[at..at + 4].fill(0xff);
    }
    names(&zip, b"cy/b.pl").into_iter().for_each(|at| zip[at + 3] = b'a');
    desk.write("class.zip", zip);
    for flags in [&[][..], &["--allow-io"]] {
        let ran = desk.run(
            &[&["check", "class.zip", "--reference", "reference.pl", "--goals", "goals.pl", "--json"], flags]
                .concat(),
            "",
        );
        assert!(
            column(&ran, "/reason")[1].to_string().contains("a.pl cannot be unpacked"),
            "{}",
            column(&ran, "/reason")
        );
        ran.assert(1, &["two entries named cy/a.pl"]);
        assert_eq!(column(&ran, "/passed"), json!([3, 0, 3]));
    }
}

#[test]
fn gradescope_and_junit_have_each_test_with_feedback_at_the_chosen_level() {
    let desk = with_cases();
    desk.write("submission/<b>.pl", WRONG);
    desk.write("submission/notes.pl", "note.");
    let output = |level: &str| {
        let files = ["--gradescope", "results.json", "--junit", "j.xml", "--weights", "weights.csv"];
        mark(
            &desk,
            &[&["submission", "--reference", "reference.pl", "--reveal", level], &files[..]].concat(),
        )
        .assert(1, &[]);
        serde_json::from_str::<Value>(&desk.read("results.json")).unwrap()
    };
    let (little, much) = (output("query"), output("cause"));
    let field = |name: &str| {
        Value::from_iter(much["tests"].as_array().unwrap().iter().map(|test| test[name].clone()))
    };
    assert_eq!(
        [field("name"), field("score"), field("visibility")],
        [json!(["one", "secret", "two"]), json!([0, 0, 0.5]), json!(["visible", "hidden", "visible"])]
    );
    let [little, much] =
        [little, much].map(|results| results["tests"][0]["output"].as_str().unwrap().to_owned());
    assert!(little.contains("Expected:\nM = 3\n\nGot:\nM = 1") && !little.contains("line"), "{little}");
    assert!(much.contains("The fault is in larger/3, at line"), "{much}");
    let xml = desk.read("j.xml");
    assert!(
        xml.contains(r#"<testsuites tests="3" failures="2" errors="0">"#)
            && xml.contains("used as  larger(3, 1, 1)")
            && !xml.contains("(7"),
        "{xml}"
    );
    mark(&desk, &["class", "--gradescope", "results.json"]).assert(2, &["for one submission"]);
}

#[test]
fn cutset_test_writes_junit_too() {
    let desk = Desk::with(&[(
        "p.pl",
        ":- begin_tests(u).\ntest('a<b') :- true.\ntest(c, X == 1) :- X = 2.\ntest(d, blocked(later)) :- true.\n:- end_tests(u).\n",
    )]);
    desk.run(&["test", "p.pl", "--junit", "j.xml"], "").assert(1, &[]);
    let xml = desk.read("j.xml");
    assert!(
        xml.contains(r#"name="u" tests="3" failures="1" errors="0" skipped="1""#)
            && xml.contains("a&lt;b")
            && xml.contains("got: 2"),
        "{xml}"
    );
}

/// Runs a script of `examples/autograder`, with the built `cutset` first on the path.
#[cfg(unix)]
fn run_script(desk: &Desk, script: &str) -> bool {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_cutset")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script]).current_dir(desk.path()).env("PATH", path).env("AUTOGRADER", desk.path());
    command
        .env("EXAMPLE", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/autograder"))
        .output()
        .unwrap()
        .status
        .success()
}

#[cfg(unix)]
#[test]
fn the_example_autograder_works_in_gradescopes_folders() {
    let desk = Desk::with(&[("submission/sort.pl", SORT), ("results/.keep", "")]);
    assert!(run_script(
        &desk,
        r#"cp -R "$EXAMPLE" source && cp source/run_autograder . && ./run_autograder"#
    ));
    let results: Value = serde_json::from_str(&desk.read("results/results.json")).unwrap();
    assert_eq!(results["score"], 2);
    assert!(results["tests"][1]["output"].as_str().unwrap().contains("insert/3"), "{results}");
}

#[cfg(unix)]
#[test]
fn each_command_of_the_example_workflow_passes_only_a_right_solution() {
    let workflow = include_str!("../../../examples/autograder/classroom.yml");
    let commands = Vec::from_iter(workflow.lines().filter_map(|line| line.trim().strip_prefix("command: ")));
    for (solution, passes) in [(SORT_FIXED, true), (SORT, false)] {
        let desk = Desk::with(&[("sort.pl", solution)]);
        assert!(run_script(&desk, r#"cp -R "$EXAMPLE/tests" tests"#));
        assert_eq!(commands.iter().all(|command| run_script(&desk, command)), passes);
    }
}

#[cfg(unix)]
#[test]
fn the_marks_are_on_the_disk_while_diagnoses_go_on() {
    let (desk, endless) = (with_cases(), "larger(_, _, _) :- between(1, inf, N), N < 0.\nholds(_, _).\n");
    desk.write("class/bp.pl", endless);
    desk.write("class/cy.pl", WRONG);
    desk.write("goals.pl", "larger(3, 1, M).\n");
    let command = "check class --reference reference.pl --goals goals.pl --jobs 1 --max-steps 100000000000 --marks m.csv";
    let mut running = desk.start(&Vec::from_iter(command.split(' ')));
    running.expect("bo: differs");
    assert!(desk.read("m.csv").contains("\"cy\",0,0"), "{}", desk.read("m.csv"));
    crate::desk::signal("INT", running.child.id());
    assert_eq!(running.finish(), Some(130));
}

#[test]
fn a_slip_in_a_branch_that_a_case_never_takes_costs_no_mark() {
    let desk = with_cases();
    desk.write("t/one/input", "larger(3, 1, M), writeln(M) ; writln(false).\n");
    assert_eq!(column(&mark(&desk, &["class", "--marks-only"]), "/tests/0/passed"), json!([true, false]));
    let ran = mark(&desk, &["class", "--reference", "reference.pl"]);
    assert_eq!(column(&ran, "/outcome"), json!(["no_bug", "bug"]));
}

/// The likeliest predicate in `student`, and its deepest wrong call, when one goal differs from `reference`.
fn likeliest(student: &str, reference: &str, goal: &str) -> [Value; 2] {
    let desk = Desk::with(&[("a.pl", student), ("reference.pl", reference), ("goals.pl", goal)]);
    let ran =
        desk.run(&["check", "a.pl", "--reference", "reference.pl", "--goals", "goals.pl", "--json"], "");
    assert_eq!(column(&ran, "/outcome"), json!(["inconclusive"]));
    ["/likeliest/predicate", "/wrong_call"].map(|pointer| column(&ran, pointer)[0].clone())
}

#[test]
fn a_helper_that_differs_harmlessly_is_not_the_likeliest() {
    let reference = "score(L, S) :- evens(L, E), sum_list(E, T), S is T * T + 7.
        evens(L, E) :- findall(X, (member(X, L), X mod 2 =:= 0), E).";
    let student = "score(L, S) :- evens(L, E), finish(E, S).
        evens(L, E) :- gather(L, [], E).
        gather([], E, E).
        gather([X|Xs], A, E) :- ( X mod 2 =:= 0 -> gather(Xs, [X|A], E) ; gather(Xs, A, E) ).
        finish(E, S) :- length(E, N), max_list(E, M), S is N * M.";
    let [predicate, call] = likeliest(student, reference, "score([1,2,4,5,8], S).");
    assert!(predicate == "finish/2" || predicate == "score/2", "{predicate}");
    assert!(call.as_str().unwrap().starts_with("score("), "{call}");
}

#[test]
fn the_clause_that_built_the_differing_part_is_the_likeliest() {
    let reference = "places(L, P) :- findall(at(I, X), nth1(I, L, X), P).";
    let student = "places(L, P) :- walk(L, 1, P).
        walk([], _, []).
        walk([X|Xs], I, [E|Es]) :- I > 0, entry(I, X, E), J is I + 1, J > I, walk(Xs, J, Es).
        entry(I, X, [X, I, I]).";
    assert_eq!(likeliest(student, reference, "places([a,b], P).")[0], "entry/3");
}

#[test]
fn the_order_of_a_tables_answers_costs_no_mark() {
    let program =
        ":- table small/1.\nsmall(X) :- member(X, [1,2,3]).\nshow :- forall(small(X), writeln(X)).\n";
    let outcomes = ["1\n2\n3\n", "2\n1\n3\n", "1\n2\n4\n"].map(|output| {
        let desk = Desk::with(&[("t/a.in", "show.\n"), ("t/a.out", output), ("ann.pl", program)]);
        mark(&desk, &["ann.pl"]).out.contains("no fixed order")
    });
    assert!((outcomes[0] || outcomes[1]) && !outcomes[2], "{outcomes:?}");
}

#[test]
fn a_diagnosis_under_way_stops_when_its_steps_are_used() {
    let faulty = SORT.replace("isort([], []).", "isort([], []) :- numlist(1, 9000, _).");
    let (_, ran) = sorting(
        &[("ann.pl", faulty.as_bytes()), ("bo.pl", SORT_FIXED.as_bytes())],
        &["--diagnosis-steps", "1"],
    );
    assert_eq!(column(&ran, "/reason"), json!(["the diagnosis has used all its steps", null]));
}

#[test]
fn a_printed_variable_is_known_only_by_where_it_repeats() {
    let outcomes = ["f(_7,_8,_7)\n", "f(_7,_8,_9)\n"].map(|output| {
        let desk =
            Desk::with(&[("t/a.in", "show.\n"), ("t/a.out", output), ("ann.pl", "show :- print(f(X,_,X)).")]);
        column(&mark(&desk, &["ann.pl"]), "/tests/0/passed") == json!([true])
    });
    assert_eq!(outcomes, [true, false]);
}

#[test]
fn a_word_that_only_looks_like_a_variable_must_match() {
    let outcomes = ["_1 _2\n", "_2 _3\n"].map(|output| {
        let desk =
            Desk::with(&[("t/a.in", "show.\n"), ("t/a.out", output), ("ann.pl", "show :- write('_1 _2').")]);
        column(&mark(&desk, &["ann.pl"]), "/tests/0/passed") == json!([true])
    });
    assert_eq!(outcomes, [true, false]);
}
