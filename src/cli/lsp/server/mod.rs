//! The server's state, and its loop. Each file adds one group of methods to `Server`.

mod publishing;
mod requests;
mod tasks;

use super::analysis::Analysis;
use super::documents::Documents;
use super::event::{Event, Results};
use super::task::Task;
use super::transport;
use crate::program::LoadOptions;
use crate::workbench::Settings;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
};
use serde_json::{Value, from_value};
use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;

pub struct Server {
    settings: Settings,
    main_files: Vec<PathBuf>,
    /// The client's, once it has given them.
    capabilities: Option<Value>,
    is_shut_down: bool,
    documents: Documents,
    analyses: BTreeMap<PathBuf, Rc<Analysis>>,
    /// The files whose diagnostics may be out of date, the latest change first.
    unpublished: VecDeque<PathBuf>,
    published: BTreeMap<PathBuf, Vec<Diagnostic>>,
    results: Results,
    task: Option<Task>,
    /// Of that task, and of stopped ones that may still hold a worker.
    threads: Vec<JoinHandle<()>>,
    /// The last number that a task or a request of ours got.
    last_number: u32,
    events: Sender<Event>,
}

/// Why a request has no result.
struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

impl Server {
    pub fn new(settings: Settings, main_files: Vec<PathBuf>, events: Sender<Event>) -> Server {
        Server {
            settings,
            main_files,
            capabilities: None,
            is_shut_down: false,
            documents: Documents::new(),
            analyses: BTreeMap::new(),
            unpublished: VecDeque::new(),
            published: BTreeMap::new(),
            results: Results::default(),
            task: None,
            threads: Vec::new(),
            last_number: 0,
            events,
        }
    }

    /// Serves until the client leaves, and returns whether it asked for a shutdown first. Diagnostics wait for
    /// a pause, so that a burst of keystrokes is analysed once.
    pub fn serve(mut self, events: &Receiver<Event>) -> bool {
        loop {
            let event = if self.unpublished.is_empty() { events.recv().ok() } else { events.try_recv().ok() };
            match event {
                None => _ = self.guarded(Server::publish_next),
                Some(Event::InputEnded) => break,
                Some(Event::Received(Message::Notification(note))) if note.method == "exit" => break,
                Some(Event::Received(Message::Notification(note))) => {
                    if let Err(Refusal(_, why)) = self.guarded(|server| server.take_note(note)).flatten() {
                        transport::log(&format!("A notification was passed over: {why}"));
                    }
                }
                Some(Event::Received(Message::Request(Request { id, method, params }))) => {
                    transport::send(match self.guarded(|server| server.answer(&method, params)).flatten() {
                        Ok(result) => Response::new_ok(id, result),
                        Err(Refusal(code, why)) => Response::new_err(id, code as i32, why),
                    })
                }
                Some(Event::Received(Message::Response(response))) => self.take_response(response),
                Some(Event::Task(number, event)) => {
                    _ = self.guarded(|server| server.follow_task(number, event))
                }
            }
        }
        self.end_all_tasks();
        self.is_shut_down
    }

    /// A fault of ours on some text costs that one reply.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Server) -> T) -> Result<T, Refusal> {
        let refusal =
            |_| Refusal(ErrorCode::InternalError, "cutset has a bug; its standard error says where".into());
        catch_unwind(AssertUnwindSafe(|| work(self))).map_err(refusal)
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> Result<(), Refusal> {
        match &*method {
            "textDocument/didOpen" => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let path = self.documents.set(opened.uri, opened.version, opened.text);
                self.analyses.clear();
                self.follow_change(Some(path));
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, mut content_changes } = from_value(params)?;
                if let Some(change) = content_changes.pop() {
                    let path = self.documents.set(text_document.uri, text_document.version, change.text);
                    self.follow_change(Some(path));
                }
            }
            "textDocument/didClose" => {
                let path =
                    self.documents.path(&from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri);
                self.documents.close(&path);
                self.analyses.clear();
                self.follow_change(Some(path));
            }
            // A file that was missing may be there now.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.analyses.clear();
                self.follow_change(None);
            }
            "window/workDoneProgress/cancel" => self.stop_task("Stopped."),
            _ => {}
        }
        Ok(())
    }

    fn follow_change(&mut self, path: Option<PathBuf>) {
        self.stop_outdated_dialogue();
        self.publish_all_later(path);
    }

    fn supports(&self, pointer: &str) -> bool {
        self.capabilities.as_ref().and_then(|all| all.pointer(pointer)) == Some(&Value::Bool(true))
    }

    /// It is made anew only if one of its files has changed.
    fn analysis(&mut self, path: &Path) -> Result<Rc<Analysis>, String> {
        let kept = self.analyses.remove(path).filter(|kept| !kept.program.changed_on_disk());
        let options = LoadOptions { system: self.documents.system.clone(), ..self.settings.options.clone() };
        let analysis =
            kept.map_or_else(|| Analysis::of(path, &self.main_files, &options).map(Rc::new), Ok)?;
        self.analyses.insert(path.to_owned(), analysis.clone());
        Ok(analysis)
    }
}
