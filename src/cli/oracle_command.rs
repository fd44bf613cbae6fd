//! An oracle that is another program. It reads each state as a line of JSON, and writes one line in reply.
//!
//! A late, missing or malformed reply is an error, and never counts as "no anomaly". Dropping the
//! `OracleCommand` ends the program.

use crate::graph::Edge;
use crate::graph_files::{Anomalies, Assertion, EdgeRecord, LabelledRun, TraceError, printable};
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// How many bytes longer than the state a reply may be.
const SPARE_BYTES: u64 = 1 << 20;
/// How long the program has to end by itself once its input is closed.
const GRACE: Duration = Duration::from_millis(500);

pub struct OracleCommand {
    text: String,
    child: Child,
    reaper: Option<Child>,
    states: Option<Sender<Vec<u8>>>,
    replies: Receiver<Vec<u8>>,
    timeout: Duration,
}

impl OracleCommand {
    /// `text` is split into words as a shell would, but no shell runs it.
    pub fn start(text: &str, timeout: Duration) -> Result<Self, TraceError> {
        let refusal = |cause: &str| TraceError(format!("cannot start the oracle `{text}`: {cause}"));
        let words = shlex::split(text).ok_or_else(|| refusal("a quote is not closed"))?;
        let (program, arguments) = words.split_first().ok_or_else(|| refusal("it is empty"))?;
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        let reaper = crate::system::native::platform::reaper_for(&mut command);
        let mut child = command.spawn().map_err(|error| refusal(&error.to_string()))?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (states, states_to_send) = mpsc::channel();
        let (replies_read, replies) = mpsc::channel();
        // Either pipe can block for ever, so only a thread that may be left behind touches them.
        std::thread::spawn(move || pipes.map(|pipes| exchange_lines(pipes, &states_to_send, &replies_read)));
        Ok(Self { text: text.into(), child, reaper, states: Some(states), replies, timeout })
    }

    fn failure(&self, cause: &str) -> TraceError {
        TraceError(format!("the oracle `{}` {cause}", self.text))
    }

    fn wait_briefly(&mut self) -> Option<ExitStatus> {
        let started = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if started.elapsed() < GRACE => std::thread::sleep(Duration::from_millis(2)),
                status => return status.ok().flatten(),
            }
        }
    }
}

impl Assertion for OracleCommand {
    fn check(&mut self, run: &LabelledRun, state: &[Edge]) -> Result<Anomalies, TraceError> {
        #[derive(Serialize)]
        struct Request<'a> {
            edges: Vec<&'a EdgeRecord>,
        }
        let line = Request { edges: state.iter().map(|&edge| run.edge(edge)).collect() };
        let mut line = serde_json::to_vec(&line).map_err(|error| TraceError(error.to_string()))?;
        line.push(b'\n');
        // If the thread has ended, `recv_timeout` below reports the failure.
        let _ = self.states.as_ref().map(|states| states.send(line));
        match self.replies.recv_timeout(self.timeout) {
            Ok(reply) => parse_reply(&reply, run, state).map_err(|cause| {
                let reply: String = String::from_utf8_lossy(&reply).trim().chars().take(200).collect();
                self.failure(&format!(
                    "replied `{}`, but {cause}\n\
                     A reply is one line: {{\"wrong\": [\"EDGE\"]}}, {{\"violated\": true}} or {{}}.",
                    printable(&reply)
                ))
            }),
            Err(RecvTimeoutError::Timeout) => Err(self.failure(&format!(
                "gave no reply in {} s\nIt must flush each line it writes. If it is just slow, raise --max-seconds.",
                self.timeout.as_secs_f64()
            ))),
            Err(RecvTimeoutError::Disconnected) => Err(match self.wait_briefly() {
                Some(status) => self.failure(&format!("ended without a reply ({status})")),
                None => self.failure("closed its output without a reply"),
            }),
        }
    }
}

impl Drop for OracleCommand {
    fn drop(&mut self) {
        self.states = None;
        if self.wait_briefly().is_none() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
        // `wait` closes the reaper's input, which tells the reaper to end any processes that are left.
        let _ = self.reaper.as_mut().map(Child::wait);
    }
}

fn exchange_lines(
    (mut input, output): (ChildStdin, ChildStdout),
    states: &Receiver<Vec<u8>>,
    replies: &Sender<Vec<u8>>,
) {
    let mut output = BufReader::new(output);
    for state in states {
        // A failed write is ignored: a program that has stopped reading may still have said why.
        let _ = input.write_all(&state);
        let mut reply = Vec::new();
        let limit = state.len() as u64 + SPARE_BYTES;
        if !matches!(output.by_ref().take(limit).read_until(b'\n', &mut reply), Ok(1..)) {
            return;
        }
        // A second line must not be taken for the next reply. Appending it makes this reply malformed.
        let extra = output.buffer().len();
        reply.extend(output.buffer());
        output.consume(extra);
        if replies.send(reply).is_err() {
            return;
        }
    }
}

fn parse_reply(reply: &[u8], run: &LabelledRun, state: &[Edge]) -> Result<Anomalies, String> {
    let fields: Map<String, Value> =
        serde_json::from_slice(reply).map_err(|_| "that is not one JSON object")?;
    let (wrong, violated) = (fields.get("wrong"), fields.get("violated"));
    if wrong.or(violated).is_none() && !fields.is_empty() {
        return Err("that has neither \"wrong\" nor \"violated\"".into());
    }
    let violated =
        violated.map_or(Some(false), Value::as_bool).ok_or("\"violated\" must be true or false")?;
    let Some(wrong) = wrong else {
        return Ok(Anomalies { violated, ..Anomalies::default() });
    };
    let edges: HashMap<&str, Edge> = state.iter().map(|&edge| (run.edge(edge).id.as_str(), edge)).collect();
    let find = |id: &Value| {
        let edge = id.as_str().and_then(|id| edges.get(id).copied());
        edge.ok_or_else(|| {
            format!("{} is not the id of an edge in the state it was sent", printable(&id.to_string()))
        })
    };
    let wrong = wrong.as_array().ok_or("\"wrong\" must be a list")?;
    Ok(Anomalies { wrong: wrong.iter().map(find).collect::<Result<_, _>>()?, violated, unchecked: false })
}
