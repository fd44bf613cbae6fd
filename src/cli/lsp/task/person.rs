//! The person at the editor, as a task reaches them: by the standard messages, or by the panel if there is one.

use crate::cli::lsp::event::{Event, TaskEvent};
use crate::workbench::{Output, Workbench};
use lsp_types::MessageType;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};

/// Of what the program prints between two messages, only so many bytes are shown.
const MAX_OUTPUT: usize = 16_000;

pub struct Person {
    task: u32,
    events: Sender<Event>,
    replies: Receiver<Value>,
    pub has_panel: bool,
    pub can_apply_edits: bool,
    /// What the program has printed, and the person has not seen yet.
    printed: Arc<Mutex<String>>,
}

pub enum Reply<T> {
    Chose(T),
    /// Only a panel gives this and the next.
    Typed(String),
    /// The index of an item of the tree, and whether to open it or else to judge it.
    Clicked(usize, bool),
    Dismissed,
}

impl Person {
    pub fn new(
        task: u32,
        events: Sender<Event>,
        replies: Receiver<Value>,
        has_panel: bool,
        can_apply_edits: bool,
    ) -> Person {
        Person { task, events, replies, has_panel, can_apply_edits, printed: Arc::default() }
    }

    pub fn send(&self, event: TaskEvent) {
        let _ = self.events.send(Event::Task(self.task, event));
    }

    /// Null if the task has been stopped.
    pub fn wait_for(&self, event: TaskEvent) -> Value {
        self.send(event);
        self.replies.recv().unwrap_or_default()
    }

    pub fn output(&self) -> Output {
        let printed = self.printed.clone();
        Box::new(move |_, text| {
            let mut printed = printed.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(room) = MAX_OUTPUT.checked_sub(printed.len()) {
                printed.push_str(&text[..text.floor_char_boundary(room)]);
                printed.push_str(if text.len() > room { "\n(The rest is not shown.)\n" } else { "" });
            }
        })
    }

    /// What has been printed since the last call, in whole lines.
    pub fn take_output(&self) -> String {
        let printed = std::mem::take(&mut *self.printed.lock().unwrap_or_else(PoisonError::into_inner));
        if printed.is_empty() || printed.ends_with('\n') { printed } else { printed + "\n" }
    }

    /// Changes the parts of the panel that `view` names.
    pub fn show(&self, view: Value) {
        if self.has_panel {
            self.send(TaskEvent::Notify("cutset/show", view));
        }
    }

    /// Adds to the transcript, which without a panel is the client's log.
    pub fn log(&self, text: &str) {
        let text = self.take_output() + text;
        match self.has_panel {
            _ if text.is_empty() => {}
            true => self.show(json!({"transcript": text.trim_end()})),
            false => self.send(TaskEvent::Notify(
                "window/logMessage",
                json!({"type": MessageType::LOG, "message": text}),
            )),
        }
    }

    pub fn tell(&self, kind: MessageType, message: &str) {
        self.log("");
        match self.has_panel {
            true => self.show(json!({"note": message})),
            false => {
                self.send(TaskEvent::Notify("window/showMessage", json!({"type": kind, "message": message})))
            }
        }
    }

    /// Shows the tree and the answers so far.
    pub fn draw(&self, workbench: &mut Workbench) {
        if self.has_panel {
            let answers = workbench.standing_answers().into_iter().map(|standing| standing.statement);
            // The symptom is listed both as such and as a reply.
            let mut listed = HashSet::new();
            let answers = answers.map(|said| (said.answer.name(), said.text));
            let answers = Vec::from_iter(answers.filter(|said| listed.insert(said.clone())));
            self.show(json!({"answers": answers, "tree": workbench.draw_tree().unwrap_or_default()}));
        }
    }

    /// With a `form`, a panel also takes text of that form.
    pub fn ask<T: Clone>(&self, message: &str, choices: &[(&str, T)], form: Option<&str>) -> Reply<T> {
        self.log("");
        let actions = Vec::from_iter(choices.iter().map(|(title, _)| json!({"title": title})));
        let result = self.wait_for(match self.has_panel {
            true => {
                TaskEvent::Ask("cutset/ask", json!({"message": message, "actions": actions, "form": form}))
            }
            false => TaskEvent::Ask(
                "window/showMessageRequest",
                json!({"type": MessageType::INFO, "message": message, "actions": actions}),
            ),
        });
        let chosen = choices.iter().find(|(title, _)| result["title"] == *title);
        match (chosen, result["text"].as_str(), result["item"].as_u64()) {
            (Some((_, choice)), ..) => Reply::Chose(choice.clone()),
            (_, Some(text), _) => Reply::Typed(text.into()),
            (.., Some(item)) => Reply::Clicked(item as usize, result["opens"] == true),
            _ => Reply::Dismissed,
        }
    }
}
