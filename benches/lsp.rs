//! The time from a keystroke to its findings in `cutset lsp`, in a file of 2,000 lines. The baseline sends the
//! same text in a request that the server only refuses.
//!
//! `cargo bench --bench lsp [LINES...]`

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{self, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const URI: &str = "untitled:large.pl";
/// This is typed at the end of the file, a character at a time.
const TYPED: &str =
    "total(Items, Sum) :-\n    findall(N, member(item(_, N), Items), Ns),\n    walk1(Ns, 0, Sum).\n";

/// Each part has ten lines, and calls the part before it.
fn program(lines: usize) -> String {
    let part = |number: usize| {
        include_str!("lsp_part.pl")
            .replace("THIS", &number.to_string())
            .replace("LAST", &number.saturating_sub(1).to_string())
    };
    (0..lines / 10).map(part).collect()
}

fn median_and_slowest(mut times: Vec<Duration>) -> String {
    times.sort();
    format!("{:.1?} | {:.1?}", times[times.len() / 2], times[times.len() - 1])
}

fn main() -> io::Result<()> {
    let given = Vec::from_iter(std::env::args().filter_map(|word| word.parse::<usize>().ok()));
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutset"));
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    let mut time_reply = |message: Message| {
        let started = Instant::now();
        message.write(&mut input)?;
        Message::read(&mut output).map(|_| started.elapsed())
    };
    let request = |method: &str, params: Value| Request::new(0.into(), method.into(), params).into();
    let note = |method: &str, params: Value| Notification::new(method.into(), params).into();
    time_reply(request("initialize", json!({"capabilities": {}})))?;
    println!(
        "| Lines | To open | A keystroke, median | Slowest | The baseline, median | Slowest |\n|--:|--:|--:|--:|--:|--:|"
    );
    for lines in if given.is_empty() { vec![2_000] } else { given } {
        let (mut text, mut keystrokes, mut baseline) = (program(lines), Vec::new(), Vec::new());
        let document = json!({"uri": URI, "languageId": "prolog", "version": 0, "text": text});
        let opening = time_reply(note("textDocument/didOpen", json!({"textDocument": document})))?;
        for (version, key) in (1..).zip(TYPED.chars()) {
            text.push(key);
            let change =
                json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": [{"text": text}]});
            baseline.push(time_reply(request("bench/unknown", change.clone()))?);
            keystrokes.push(time_reply(note("textDocument/didChange", change))?);
        }
        println!(
            "| {lines} | {opening:.1?} | {} | {} |",
            median_and_slowest(keystrokes),
            median_and_slowest(baseline)
        );
    }
    drop(input);
    server.wait().map(drop)
}
