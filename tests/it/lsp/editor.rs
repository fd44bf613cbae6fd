//! An editor that knows nothing of cutset, with `cutset lsp` behind it.

use crate::desk::{Desk, PATIENCE};
use lsp_server::Message;
use serde_json::{Value, json};
use std::collections::{HashMap, VecDeque};
use std::io::{BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};

pub struct Editor {
    pub desk: Desk,
    server: Child,
    messages: Receiver<Value>,
    /// Those that came while another was waited for.
    unread: VecDeque<Value>,
    pub texts: HashMap<String, String>,
    /// The last id or version.
    count: u32,
}

impl Editor {
    pub fn start(files: &[(&str, &str)], arguments: &[&str]) -> Editor {
        Editor::with_capabilities(files, arguments, json!({"workspace": {"applyEdit": true}}))
    }

    pub fn with_capabilities(files: &[(&str, &str)], arguments: &[&str], capabilities: Value) -> Editor {
        let desk = Desk::with(files);
        let mut command = desk.command(&[&["lsp", "--stdio"], arguments].concat());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        // This reader takes nothing but well-formed frames.
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).unwrap())
                .try_for_each(|message| sender.send(json!(message)))
        });
        let mut editor =
            Editor { desk, server, messages, unread: VecDeque::new(), texts: HashMap::new(), count: 0 };
        editor.request("initialize", json!({"capabilities": capabilities}));
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.desk.path().canonicalize().unwrap().join(name).display().to_string();
        let path =
            path.trim_start_matches(r"\\?\").replace('\\', "/").replace(' ', "%20").replace('é', "%C3%A9");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// Takes the first message that is wanted.
    #[track_caller]
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            let Ok(message) = self.messages.recv_timeout(PATIENCE) else { panic!("only {:#?}", self.unread) };
            self.unread.push_back(message);
        }
    }

    #[track_caller]
    pub fn next(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    #[track_caller]
    pub fn response(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}));
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.response(method, params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    pub fn respond(&mut self, request: &Value, result: Value) {
        self.send(json!({"jsonrpc": "2.0", "id": request["id"], "result": result}));
    }

    /// Opens or changes a document, and gives its diagnostics.
    #[track_caller]
    pub fn set(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.count += 1;
        let (uri, version) = (self.uri(name), self.count);
        let document = json!({"uri": uri, "version": version, "languageId": "prolog", "text": text});
        match self.texts.insert(name.into(), text.into()) {
            None => self.notify("textDocument/didOpen", json!({"textDocument": document})),
            Some(_) => self.notify(
                "textDocument/didChange",
                json!({"textDocument": document, "contentChanges": [{"text": text}]}),
            ),
        }
        let published = self.wait_for(|message| message["params"]["version"] == version);
        list(&published["params"]["diagnostics"])
    }

    #[track_caller]
    pub fn open(&mut self, name: &str) -> Vec<Value> {
        self.set(name, &self.desk.read(name))
    }

    /// A request about the place where `phrase` first starts.
    #[track_caller]
    pub fn ask_at(&mut self, subject: &str, name: &str, phrase: &str) -> Value {
        let before = &self.texts[name][..self.texts[name].find(phrase).unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": column});
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": position,
            "range": {"start": position, "end": position}, "context": {"includeDeclaration": true, "diagnostics": []}});
        self.request(&format!("textDocument/{subject}"), params)
    }

    #[track_caller]
    pub fn execute(&mut self, command: &str, name: &str, mut argument: Value) {
        argument["uri"] = self.uri(name).into();
        self.request("workspace/executeCommand", json!({"command": command, "arguments": [argument]}));
    }

    /// Answers the next question, which must hold `phrase`.
    #[track_caller]
    pub fn answer(&mut self, phrase: &str, title: &str) {
        let question = self.next("window/showMessageRequest");
        assert!(text(&question["params"]["message"]).contains(phrase), "{question}");
        assert!(list(&question["params"]["actions"]).contains(&json!({"title": title})), "{question}");
        self.respond(&question, json!({"title": title}));
    }

    #[track_caller]
    pub fn expect_message(&mut self, phrase: &str) {
        self.wait_for(|message| {
            message["method"] == "window/showMessage" && text(&message["params"]["message"]).contains(phrase)
        });
    }

    /// The next diagnostic with this code, and the URI of its file.
    #[track_caller]
    pub fn diagnostic(&mut self, code: &str) -> (Value, String) {
        let find = |message: &Value| {
            list(&message["params"]["diagnostics"]).into_iter().find(|one| one["code"] == code)
        };
        let published = self.wait_for(|message| find(message).is_some());
        (find(&published).unwrap(), text(&published["params"]["uri"]).into())
    }

    pub fn text_in(&self, name: &str, range: &Value) -> &str {
        &self.texts[name][bytes(&self.texts[name], range)]
    }

    /// The text of a document after a `WorkspaceEdit`.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let mut new = self.texts[name].clone();
        let mut edits = list(&edit["changes"][self.uri(name)]);
        edits.sort_by_key(|edit| bytes(&new, &edit["range"]).start);
        edits
            .iter()
            .rev()
            .for_each(|edit| new.replace_range(bytes(&new, &edit["range"]), text(&edit["newText"])));
        new
    }

    /// Shuts the server down, and gives the messages that were never read.
    #[track_caller]
    pub fn finish(&mut self) -> Vec<Value> {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.server.wait().unwrap().code(), Some(0));
        self.desk.assert_nothing_runs();
        self.unread.drain(..).chain(self.messages.iter()).collect()
    }

    /// Goes away without a word.
    pub fn crash(&mut self) {
        self.server.stdin = None;
        assert_eq!(self.server.wait().unwrap().code(), Some(1));
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] = ["line", "character"].map(|name| position[name].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units = Vec::from_iter(text[start..].encode_utf16().take(column));
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
