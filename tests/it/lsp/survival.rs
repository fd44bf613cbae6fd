//! Nothing that is typed or sent stops the server.

use super::editor::Editor;
use serde_json::json;
use std::path::Path;

#[test]
fn malformed_messages_are_passed_over() {
    let mut editor = Editor::start(&[], &[]);
    editor.write(b"no header\n\xff\xfe\r\n\r\nContent-Length: many\r\n\r\n{}");
    for body in ["", "{", "[1]", "null", r#"{"id": 99}"#, r#"{"id": 1.5, "method": 3}"#] {
        editor.send(body);
    }
    editor.notify("textDocument/didOpen", json!({"textDocument": 3}));
    editor.notify("textDocument/didChange", json!(null));
    let uri = editor.uri("p.pl");
    editor.set("p.pl", "p('😀').");
    for (method, params, code) in [
        ("no/such", json!({}), -32601),
        ("textDocument/hover", json!([]), -32602),
        ("textDocument/hover", json!({"textDocument": {"uri": uri}}), -32602),
        ("workspace/executeCommand", json!({"command": "cutset.debug"}), -32602),
        ("workspace/executeCommand", json!({"command": "cutset.debug", "arguments": [{"uri": uri}]}), -32602),
    ] {
        assert_eq!(editor.response(method, params)["error"]["code"], code, "{method}");
    }
    for (line, character) in [(0, 4), (0, 999), (999, 0)] {
        let position = json!({"line": line, "character": character});
        editor
            .request("textDocument/completion", json!({"textDocument": {"uri": uri}, "position": position}));
    }
    assert_eq!(editor.set("p.pl", "p(\0).").len(), 1);
    editor.set("p.pl", "p(1).");
    for (goal, complaint) in [("p(", "syntax error"), ("q(1)", "q/1")] {
        editor.execute("cutset.debug", "p.pl", json!({"goal": goal}));
        editor.expect_message(complaint);
    }
    editor.finish();
}

/// Each prefix gets its findings, and one in five a request at a random place.
#[test]
fn every_prefix_of_the_examples_is_survived() {
    let subjects =
        ["hover", "definition", "references", "completion", "codeLens", "codeAction", "documentSymbol"];
    let (mut editor, mut random) = (Editor::start(&[], &[]), fastrand::Rng::with_seed(30));
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").read_dir().unwrap();
    let mut files = Vec::from_iter(files.map(|entry| entry.unwrap().path()));
    files.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    files.sort();
    for file in files {
        let text = std::fs::read_to_string(file).unwrap();
        for (end, _) in text.char_indices() {
            let prefix = &text[..end];
            editor.set("p.pl", prefix);
            if random.usize(..5) == 0 {
                let place = &prefix[prefix.floor_char_boundary(random.usize(..=end))..];
                editor.ask_at(random.choice(subjects).unwrap(), "p.pl", place);
            }
        }
    }
    editor.finish();
}

#[cfg(unix)]
#[test]
fn a_program_that_may_open_files_does_not_reach_the_protocol() {
    let mut editor = Editor::start(&[], &["--allow-io"]);
    editor.set("p.pl", "say(File) :- open(File, write, S), writeln(S, noise), close(S).\n");
    for (goal, result) in [
        ("say(kept)", "true"),
        ("say('/dev/stdout')", "permission"),
        ("open('/dev/stdin', read, _S), read(_S, T)", "T = end_of_file"),
    ] {
        editor.execute("cutset.run", "p.pl", json!({"goal": goal}));
        editor.expect_message(result);
    }
    editor.finish();
    assert_eq!(editor.desk.read("kept"), "noise\n");
}
