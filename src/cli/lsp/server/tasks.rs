//! Starts and stops the one task, and passes messages between it and the client.

use super::{Refusal, Server};
use crate::cli::lsp::event::{MarkKind, Results, TaskEvent};
use crate::cli::lsp::task::{Order, Target, Task};
use crate::cli::lsp::{actions, diagnostics, transport};
use crate::navigation::declared_module;
use lsp_server::{ErrorCode, RequestId, Response};
use lsp_types::MessageType;
use serde_json::{Value, from_value, json};
use std::time::{Duration, Instant};

/// How long the server waits at its end for tasks to drop their workers. One that is left ends with its input.
const GRACE: Duration = Duration::from_secs(2);

const OUTDATED: &str = "The program has changed, so the dialogue has ended. Debug it again.";

impl Server {
    /// Whether the client shows runs in the page of `cutset/page`.
    pub(super) fn has_panel(&self) -> bool {
        self.supports("/experimental/cutsetPanel")
    }

    /// The reply does not wait for the task, since some editors stand still until it comes.
    pub(super) fn execute(&mut self, command: &str, argument: Value) -> Result<(), Refusal> {
        if command == actions::STOP {
            self.stop_task("Stopped.");
            return Ok(());
        } else if ![actions::RUN, actions::DEBUG].contains(&command) {
            return Err(Refusal(ErrorCode::InvalidParams, format!("cutset has no command `{command}`")));
        }
        let path = self.documents.path(&from_value(argument["uri"].clone())?);
        let target: Target = from_value(argument).map_err(|_| {
            Refusal(ErrorCode::InvalidParams, "the argument needs a `goal` or a `test`".into())
        })?;
        let analysis = self.analysis(&path).map_err(|why| Refusal(ErrorCode::RequestFailed, why))?;
        self.end_task();
        self.show_results(Results::default());
        let mut settings = self.settings.clone();
        settings.options.system = self.documents.snapshot();
        let order = Order {
            is_debugging: command == actions::DEBUG,
            target,
            project: analysis.project.clone(),
            module: declared_module(&analysis.program, analysis.file),
            settings,
            has_panel: self.has_panel(),
            can_apply_edits: self.supports("/workspace/applyEdit"),
        };
        self.last_number += 1;
        let started =
            Task::start(self.last_number, order, analysis.program.sources.clone(), self.events.clone());
        let (task, thread) = started.map_err(|error| Refusal(ErrorCode::RequestFailed, error.to_string()))?;
        if self.has_panel() {
            transport::notify("cutset/show", json!({"title": task.title}));
        } else if self.supports("/window/workDoneProgress") {
            transport::request(
                task.token(),
                "window/workDoneProgress/create",
                json!({"token": task.token()}),
            );
        }
        self.task = Some(task);
        self.threads.retain(|thread| !thread.is_finished());
        self.threads.push(thread);
        Ok(())
    }

    pub(super) fn take_response(&mut self, Response { id, response_result }: Response) {
        let Some(task) = &mut self.task else { return };
        if task.question.take_if(|question| *question == id).is_some() {
            task.reply(response_result.unwrap_or_default());
        } else if id == task.token().into() {
            task.shows_progress = true;
            let begin =
                json!({"kind": "begin", "title": "cutset", "message": task.title, "cancellable": true});
            transport::notify("$/progress", json!({"token": task.token(), "value": begin}));
        }
    }

    pub(super) fn follow_task(&mut self, number: u32, event: TaskEvent) {
        // A file that is not open may have changed on disk, unannounced.
        if matches!(event, TaskEvent::Found(_)) {
            self.stop_outdated_dialogue();
        }
        let Some(task) = self.task.as_mut().filter(|task| task.number == number) else { return };
        self.last_number += 1;
        let id = RequestId::from(self.last_number as i32);
        match event {
            TaskEvent::Notify(method, params) => transport::notify(method, params),
            TaskEvent::Ask(method, params) => {
                transport::request(task.question.insert(id).clone(), method, params)
            }
            TaskEvent::Found(results) => {
                let is_new = self.results.marks.is_empty();
                self.show_results(results);
                if is_new {
                    self.reveal_verdict(id);
                }
            }
            TaskEvent::ApplyFix => self.apply_fix(id),
            TaskEvent::Ended => self.end_task(),
        }
    }

    /// The diagnostics go out at once, before anything that the task goes on to say of them.
    fn show_results(&mut self, results: Results) {
        self.results = results;
        self.publish_all_later(None);
        while !self.unpublished.is_empty() {
            self.publish_next();
        }
    }

    fn reveal_verdict(&self, id: RequestId) {
        let verdict = self.results.marks.iter().find(|mark| mark.kind != MarkKind::FailedTest);
        let Some(place) = verdict.and_then(|mark| self.documents.location(&self.results.sources, mark.span))
        else {
            return;
        };
        let selection = json!({"start": place.range.start, "end": place.range.start});
        if self.has_panel() {
            transport::notify("cutset/reveal", json!(place));
        } else if self.supports("/window/showDocument/support") {
            transport::request(
                id,
                "window/showDocument",
                json!({"uri": place.uri, "selection": selection, "takeFocus": true}),
            );
        }
    }

    /// The task waits for the client's word on the edit, which must not count as a change under it.
    fn apply_fix(&mut self, id: RequestId) {
        let fix = self.results.fixes.first().filter(|_| self.documents.still_hold(&self.results.sources));
        let (Some(fix), Some(task)) = (fix, &mut self.task) else { return self.stop_task(OUTDATED) };
        (task.question, task.debugged) = (Some(id.clone()), None);
        let edit = diagnostics::edit_of(fix, &self.documents);
        transport::request(id, "workspace/applyEdit", json!({"label": "Fix the bug", "edit": edit}));
    }

    pub(super) fn stop_outdated_dialogue(&mut self) {
        let debugged = self.task.as_ref().and_then(|task| task.debugged.as_ref());
        match debugged.filter(|sources| !self.documents.still_hold(sources)) {
            // After the verdict, to edit is the natural next step.
            Some(_) if !self.results.marks.is_empty() => self.end_task(),
            Some(_) => self.stop_task(OUTDATED),
            None => {}
        }
    }

    pub(super) fn stop_task(&mut self, reason: &str) {
        match (&self.task, self.has_panel()) {
            (None, _) => {}
            (Some(_), true) => transport::notify("cutset/show", json!({"note": reason})),
            (Some(_), false) => transport::show(MessageType::INFO, reason),
        }
        self.end_task();
    }

    fn end_task(&mut self) {
        let Some(task) = self.task.take() else { return };
        task.question.iter().for_each(|id| transport::notify("$/cancelRequest", json!({"id": id})));
        if task.shows_progress {
            transport::notify("$/progress", json!({"token": task.token(), "value": {"kind": "end"}}));
        } else if self.has_panel() {
            transport::notify("cutset/show", json!({"has_ended": true}));
        }
    }

    pub(super) fn end_all_tasks(&mut self) {
        self.end_task();
        let started = Instant::now();
        while self.threads.iter().any(|thread| !thread.is_finished()) && started.elapsed() < GRACE {
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}
