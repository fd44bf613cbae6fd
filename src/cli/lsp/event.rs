//! What reaches the server's thread, from the client and from a task.

use crate::diagnose::FileChange;
use crate::syntax::{Sources, Span};
use lsp_server::Message;
use serde_json::Value;

pub enum Event {
    Received(Message),
    InputEnded,
    /// From the task with this number.
    Task(u32, TaskEvent),
}

pub enum TaskEvent {
    Notify(&'static str, Value),
    /// The task waits for the result of this request.
    Ask(&'static str, Value),
    /// Replaces what the last run found.
    Found(Results),
    /// The person has accepted the first fix of the results.
    ApplyFix,
    Ended,
}

/// What a run has found. It is shown only while the files have the text of `sources`.
#[derive(Default)]
pub struct Results {
    pub sources: Sources,
    pub marks: Vec<Mark>,
    /// For the verdict, the best first.
    pub fixes: Vec<Vec<FileChange>>,
}

pub struct Mark {
    pub span: Span,
    pub kind: MarkKind,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkKind {
    Bug,
    LikelyBug,
    FailedTest,
}
