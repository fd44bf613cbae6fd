//! Runs and dialogues.

use super::editor::{Editor, list, text};
use serde_json::{Value, json};

const FILE: &str = "my café/tri.pl";
const SORT: &str = "\
% Tri par insertion 😀\r
trié([], []).\r
trié([X|Xs], Sorted) :- trié(Xs, Rest), insère(X, Rest, Sorted).\r
\r
insère(X, [], [X]).\r
/* 😀 */ insère(X, [Y|Ys], [X,Y|Ys]) :- X >= Y.\r
insère(X, [Y|Ys], [Y|Zs]) :- X > Y, insère(X, Ys, Zs).\r
";
const FAULTY: &str = "insère(X, [Y|Ys], [X,Y|Ys]) :- X >= Y.";

/// The file on disk is another, so only the editor's text can give the verdict.
fn debugging() -> Editor {
    let mut editor = Editor::start(&[(FILE, "old.\n")], &[]);
    editor.set(FILE, SORT);
    editor.execute("cutset.debug", FILE, json!({"goal": "trié([3,2,1], S)"}));
    editor
}

/// Answers as one who knows that a result should be in rising order, up to a question that is not of that kind.
fn answer_truly(editor: &mut Editor) -> Value {
    loop {
        let question = editor.next("window/showMessageRequest");
        let first_line = text(&question["params"]["message"]).lines().next().unwrap();
        let Some((_, result)) = first_line.rsplit_once('[').filter(|_| first_line.contains("true?")) else {
            return question;
        };
        let is_right = result.chars().filter(char::is_ascii_digit).is_sorted();
        editor.respond(&question, json!({"title": if is_right { "Yes" } else { "No" }}));
    }
}

fn has_verdict(diagnostics: &[Value]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic["code"] == "verdict")
}

#[test]
fn a_dialogue_goes_from_a_query_to_an_applied_fix() {
    let mut editor = debugging();
    let question = answer_truly(&mut editor);
    let (verdict, uri) = editor.diagnostic("verdict");
    assert_eq!((editor.text_in(FILE, &verdict["range"]), uri), (FAULTY, editor.uri(FILE)));
    assert!(list(&question["params"]["actions"]).contains(&json!({"title": "S = [1,2,3]"})), "{question}");
    editor.respond(&question, json!({"title": "S = [1,2,3]"}));
    let offer = answer_truly(&mut editor);
    let quick_fix = editor.ask_at("codeAction", FILE, FAULTY)[0]["edit"].clone();
    editor.respond(&offer, json!({"title": "Apply"}));

    let request = editor.next("workspace/applyEdit");
    let fixed = editor.edited(FILE, &request["params"]["edit"]);
    assert_eq!(request["params"]["edit"], quick_fix);
    assert!(["X =< Y", "X < Y"].iter().any(|test| fixed == SORT.replace("X >= Y", test)), "{fixed:?}");
    assert!(!has_verdict(&editor.set(FILE, &fixed)));
    editor.respond(&request, json!({"applied": true}));
    editor.expect_message("The fix is applied");
    assert!(has_verdict(&editor.set(FILE, SORT)), "an undo brings the verdict back");

    editor.set(FILE, &fixed);
    editor.execute("cutset.run", FILE, json!({"goal": "trié([3,2,1], S)"}));
    editor.expect_message("S = [1,2,3]");
    editor.finish();
    assert_eq!(editor.desk.read(FILE), "old.\n");
}

#[test]
fn an_answer_can_be_taken_back_and_a_dismissed_question_is_no_yes() {
    let mut editor = debugging();
    editor.answer("trié([3,2,1], [3,2,1])", "No");
    editor.answer("1. ", "Undo");
    let question = editor.next("window/showMessageRequest");
    assert!(text(&question["params"]["message"]).contains("trié([3,2,1], [3,2,1])"), "{question}");
    editor.respond(&question, Value::Null);
    editor.expect_message("no verdict");
    assert!(editor.finish().iter().all(|message| message["method"] != "window/showMessageRequest"));
}

#[test]
fn an_edit_ends_the_dialogue() {
    let mut editor = debugging();
    editor.answer("trié", "No");
    let question = editor.next("window/showMessageRequest");
    editor.set("other.pl", "unrelated.\n");
    editor.set(FILE, &format!("\r\n\r\n{SORT}"));
    editor.expect_message("The program has changed");
    assert_eq!(editor.next("$/cancelRequest")["params"]["id"], question["id"]);
    editor.respond(&question, json!({"title": "No"}));
    let rest = editor.finish();
    assert!(
        rest.iter()
            .all(|message| message["id"].is_null() && !has_verdict(&list(&message["params"]["diagnostics"])))
    );
}

#[test]
fn a_fix_is_not_applied_to_a_file_that_has_changed_on_disk() {
    let mut editor = Editor::start(&[("main.pl", ":- [tri].\n"), ("tri.pl", SORT)], &[]);
    editor.open("main.pl");
    editor.execute("cutset.debug", "main.pl", json!({"goal": "trié([3,2,1], S)", "expect": ["S = [1,2,3]"]}));
    let offer = answer_truly(&mut editor);
    assert_eq!(editor.diagnostic("verdict").1, editor.uri("tri.pl"));
    editor.desk.write("tri.pl", format!("\n{SORT}"));
    editor.respond(&offer, json!({"title": "Apply"}));
    editor.expect_message("The program has changed");
    assert!(editor.finish().iter().all(|message| message["method"] != "workspace/applyEdit"));
}

#[test]
fn a_missing_answer_is_found_in_a_private_predicate() {
    let mut editor = Editor::start(&[], &[]);
    editor.set("m.pl", ":- module(m, []).\nprimary(red).\nprimary(blue).\n");
    editor.execute("cutset.debug", "m.pl", json!({"goal": "primary(C)"}));
    editor.answer("primary(red)", "An answer is missing");
    let (verdict, _) = editor.diagnostic("verdict");
    assert_eq!(editor.text_in("m.pl", &verdict["range"]), "primary(red).\nprimary(blue).");
    editor.finish();
}

#[test]
fn a_test_beside_its_program_is_run_and_debugged() {
    let tests =
        ":- begin_tests(t).\ntest(falling, all(S == [[1,2,3]])) :- trié([3,2,1], S).\n:- end_tests(t).\n";
    let mut editor = Editor::start(&[("tri.pl", SORT), ("tri.plt", tests)], &[]);
    assert_eq!(editor.open("tri.plt"), [] as [Value; 0]);
    editor.execute("cutset.run", "tri.plt", json!({"test": "t"}));
    assert_eq!(editor.diagnostic("test").0["range"]["start"]["line"], 1);
    editor.execute("cutset.debug", "tri.plt", json!({"test": "t:falling"}));
    let offer = answer_truly(&mut editor);
    assert_eq!(offer["params"]["actions"][0]["title"], "Apply", "{offer}");
    assert_eq!(editor.diagnostic("verdict").1, editor.uri("tri.pl"));
    editor.finish();
}

#[test]
fn a_runaway_query_leaves_the_server_free_and_can_be_stopped() {
    let capabilities = json!({"window": {"workDoneProgress": true}});
    let mut editor = Editor::with_capabilities(
        &[],
        &["--max-steps", "100000000000", "--max-seconds", "600"],
        capabilities,
    );
    editor.set("p.pl", ":- write(loaded).\nspin :- write('Content-Length: 1\\r\\n\\r\\n'), repeat, fail.\n");
    for leaves in [false, true] {
        editor.execute("cutset.run", "p.pl", json!({"goal": "spin"}));
        editor.wait_for(|message| message["params"]["message"] == "loaded\n");
        assert!(editor.ask_at("hover", "p.pl", "spin").is_object());
        if leaves {
            editor.crash();
        } else {
            let create = editor.next("window/workDoneProgress/create");
            editor.notify("window/workDoneProgress/cancel", create["params"].clone());
            editor.expect_message("Stopped");
        }
    }
    editor.desk.assert_nothing_runs();
}

#[test]
fn a_panel_gets_the_tree_with_its_text_escaped() {
    let mut editor = Editor::with_capabilities(&[], &[], json!({"experimental": {"cutsetPanel": true}}));
    assert!(text(&editor.request("cutset/page", json!({"nonce": "abc"}))).contains("<script nonce=\"abc\">"));
    editor.set("p.pl", "p(X) :- q(X).\nq('<img src=x>').\n");
    editor.execute("cutset.debug", "p.pl", json!({"goal": "p(X)"}));
    let question = editor.next("cutset/ask");
    editor.respond(&question, json!({"title": "No"}));
    let view = editor.wait_for(|message| message["params"]["tree"].is_object());
    for markup in ["figure", "outline"].map(|part| text(&view["params"]["tree"][part])) {
        assert!(markup.contains("&lt;img") && !markup.contains("<img"), "{markup}");
    }
    editor.finish();
}
