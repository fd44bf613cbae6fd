//! One run or dialogue, on a thread and a workbench of its own.

mod dialogue;
mod fixing;
mod person;
mod running;
mod verdict;

use super::event::{Event, TaskEvent};
use super::project::Project;
use crate::syntax::{Name, Sources};
use crate::system::System;
use crate::workbench::Settings;
use lsp_server::RequestId;
use lsp_types::MessageType;
use person::Person;
use serde::Deserialize;
use serde_json::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

/// The argument of a command, but for its `uri`.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum Target {
    Query {
        goal: String,
        /// All the answers that it should give, if they are known.
        #[serde(default)]
        expect: Vec<String>,
    },
    /// A unit, or `unit:test`.
    Tests { test: String },
}

pub struct Order {
    pub is_debugging: bool,
    pub target: Target,
    pub project: Project,
    /// A query runs in the module of its file.
    pub module: Option<Name>,
    pub settings: Settings,
    pub has_panel: bool,
    pub can_apply_edits: bool,
}

/// The server's hold on a task. To drop it stops the task.
pub struct Task {
    pub number: u32,
    pub title: String,
    /// The text that a dialogue is about.
    pub debugged: Option<Sources>,
    /// The request whose result the task waits for.
    pub question: Option<RequestId>,
    pub shows_progress: bool,
    system: Arc<dyn System>,
    replies: Sender<Value>,
}

impl Task {
    pub fn start(
        number: u32,
        order: Order,
        sources: Sources,
        events: Sender<Event>,
    ) -> std::io::Result<(Task, JoinHandle<()>)> {
        let (replies, from_server) = mpsc::channel();
        let title = match &order.target {
            Target::Query { goal, .. } => {
                format!("?- {}.", goal.trim().trim_start_matches("?-").trim().trim_end_matches('.'))
            }
            Target::Tests { test } => format!("test {test}"),
        };
        let (debugged, system) =
            (order.is_debugging.then_some(sources), order.settings.options.system.clone());
        let thread = thread::Builder::new().stack_size(super::STACK_BYTES).spawn(move || {
            let person = Person::new(number, events, from_server, order.has_panel, order.can_apply_edits);
            match catch_unwind(AssertUnwindSafe(|| running::carry_out(order, &person))) {
                Ok(Ok(())) => {}
                Ok(Err(error)) => person.tell(MessageType::ERROR, &error.render(false)),
                Err(_) => person.tell(MessageType::ERROR, "cutset has a bug; its standard error says where."),
            }
            person.send(TaskEvent::Ended);
        })?;
        Ok((Task { number, title, debugged, question: None, shows_progress: false, system, replies }, thread))
    }

    /// Names the task's progress, and the request that creates it.
    pub fn token(&self) -> String {
        format!("cutset-{}", self.number)
    }

    pub fn reply(&self, result: Value) {
        let _ = self.replies.send(result);
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.system.interrupts().abandon();
    }
}
