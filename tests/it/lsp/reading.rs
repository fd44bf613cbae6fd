//! What the server tells from the text alone.

use super::editor::{Editor, list, text};
use serde_json::{Value, json};

const SHAPES: &str = "\
:- module(shapes, [area/2]).

%! area(+Shape, -Area)
%  The <b>area</b> of a shape.
area(square(S), A) :- times(S, S, A).
area(strip(L), A) :- times(L, 1, A).

times(X, Y, Z) :- Z is X * Y.
";

const MAIN: &str = "\
:- use_module(shapes).
broken(X :- area(X.
total(Shapes, T) :- write('😀é'), maplist(area, Shapes, As), sum_list(As, T).
data(area(1, 2)).
greeting --> [hello], name.
name --> [world].
% ?- total([square(2)],
%          T).
% expect: T = 4.
:- begin_tests(areas).
test(one) :- area(square(1), 1).
:- end_tests(areas).
";

fn project() -> Editor {
    let mut editor = Editor::start(&[("my café/shapes.pl", SHAPES)], &[]);
    editor.set("my café/main.pl", &MAIN.replace('\n', "\r\n"));
    editor
}

fn fields<'v>(values: &'v Value, pointer: &str) -> Vec<&'v Value> {
    values.as_array().unwrap().iter().map(|value| value.pointer(pointer).unwrap()).collect()
}

#[test]
fn findings_follow_the_unsaved_text_in_utf16() {
    let mut editor = Editor::start(&[("p.pl", "p(1).\n")], &[]);
    assert_eq!(editor.open("p.pl"), [] as [Value; 0]);
    for start in ["", "\u{feff}", ":- encoding(iso_latin_1).\r\n"] {
        let found = editor.set("p.pl", &format!("{start}p(1).\r\np('😀é', Lone).\r\n"));
        assert_eq!((found.len(), editor.text_in("p.pl", &found[0]["range"])), (1, "Lone"), "{found:?}");
    }
    assert_eq!(editor.set("p.pl", "p(1")[0]["severity"], 1);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("p.pl")}}));
    editor.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    editor.finish();
}

#[test]
fn a_finding_has_its_quick_fix() {
    let mut editor = Editor::start(&[], &[]);
    editor.set("p.pl", "parent(a, b).\r\nchild(X, Y) :- write('😀'), parnet(Y, X).\r\n");
    let actions = editor.ask_at("codeAction", "p.pl", "parnet");
    assert_eq!(editor.edited("p.pl", &actions[0]["edit"]), editor.texts["p.pl"].replace("parnet", "parent"));
}

#[test]
fn a_file_sees_the_unsaved_text_of_one_that_it_loads() {
    let mut editor =
        Editor::start(&[("lib/a.pl", "a(1).\n"), ("app/b.pl", ":- ['../lib/a'].\nb(X) :- c(X).\n")], &[]);
    editor.open("app/b.pl");
    editor.set("lib/a.pl", "a(1).\nc(2).\n");
    let place = &editor.ask_at("definition", "app/b.pl", "c(X)")[0];
    assert_eq!(
        (text(&place["uri"]), &place["range"]["start"]["line"]),
        (&*editor.uri("lib/a.pl"), &json!(1))
    );
}

#[test]
fn main_files_and_aliases_make_a_part_whole() {
    let files =
        [("load.pl", ":- [app(a), app(b)].\n"), ("src/a.pl", "a(1).\n"), ("src/b.pl", "b(X) :- a(X).\n")];
    let mut editor = Editor::start(&files, &["load.pl", "-p", "app=src"]);
    assert_eq!(editor.open("src/b.pl"), [] as [Value; 0]);
    assert_eq!(editor.ask_at("definition", "src/b.pl", "a(X)")[0]["uri"], editor.uri("src/a.pl"));
}

#[test]
fn definitions_and_references_reach_closures_grammars_tests_and_exports() {
    let (mut editor, main) = (project(), "my café/main.pl");
    for call in ["area, Shapes", "area(square(1)", "area(X."] {
        let place = &editor.ask_at("definition", main, call)[0];
        assert_eq!(place["uri"], editor.uri("my café/shapes.pl"));
        assert_eq!(
            place["range"],
            json!({"start": {"line": 4, "character": 0}, "end": {"line": 4, "character": 4}})
        );
    }
    assert_eq!(editor.ask_at("definition", main, "name.")[0]["range"]["start"]["line"], 5);
    let references = editor.ask_at("references", main, "area, Shapes");
    assert_eq!(fields(&references, "/range/start/line"), [2, 10, 0, 4, 5]);
    assert_eq!(editor.text_in(main, &references[0]["range"]), "area");
}

#[test]
fn the_outline_has_predicates_and_tests() {
    let outline = project().ask_at("documentSymbol", "my café/main.pl", "");
    assert_eq!(fields(&outline, "/name"), ["total/2", "data/1", "greeting//0", "name//0", "areas:one"]);
}

#[test]
fn hovers_and_completions_know_the_program_and_the_library() {
    let (mut editor, main) = (project(), "my café/main.pl");
    let own = editor.ask_at("hover", main, "area, Shapes");
    assert!(text(&own["contents"]["value"]).contains(r"The \<b\>area"), "{own}");
    let library = editor.ask_at("hover", main, "sum_list");
    assert!(text(&library["contents"]["value"]).contains("sum_list(Numbers, Sum)"), "{library}");
    editor.set(main, &format!("{MAIN}new :- t"));
    let items = editor.ask_at("completion", main, "total(");
    let has = |label: &str| list(&items).iter().any(|item| item["label"] == label);
    assert!(has("total/2") && has("throw/1") && !has("times/3") && !has("area/2"), "{items}");
}

#[test]
fn each_commented_query_and_each_test_has_lenses() {
    let mut editor = project();
    let lenses = editor.ask_at("codeLens", "my café/main.pl", "");
    assert_eq!(fields(&lenses, "/range/start/line"), [6, 6, 9, 9, 10, 10]);
    let (uri, commands) = (editor.uri("my café/main.pl"), fields(&lenses, "/command"));
    assert_eq!(commands[1]["command"], "cutset.debug");
    assert_eq!(
        commands[1]["arguments"],
        json!([{"uri": uri, "goal": "total([square(2)],\nT)", "expect": ["T = 4."]}])
    );
    assert_eq!(list(&editor.ask_at("codeAction", "my café/main.pl", "% ?-")).last(), Some(commands[1]));
    for (index, result) in [(0, "😀é\nT = 4."), (4, "1 test: 1 passed")] {
        editor.request("workspace/executeCommand", commands[index].clone());
        editor.expect_message(result);
    }
    editor.finish();
}

#[test]
fn opening_and_editing_run_nothing() {
    let program = ":- open(ran, write, S), close(S).\n:- initialization(shell('touch ran')).\n\
                   term_expansion(a, b) :- open(ran, write, S), close(S).\na.\n:- repeat, fail.\n% ?- a.\n";
    for engine in ["embedded", "swipl"] {
        let mut editor = Editor::start(&[("p.pl", program)], &["--allow-io", "--engine", engine]);
        editor.open("p.pl");
        editor.set("p.pl", &format!("{program}b.\n"));
        for subject in ["hover", "completion", "codeLens", "codeAction", "references", "documentSymbol"] {
            editor.ask_at(subject, "p.pl", "a.");
        }
        assert!(editor.desk.processes().len() <= 1);
        editor.finish();
        assert!(!editor.desk.path().join("ran").exists());
    }
}
