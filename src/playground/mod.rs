//! The playground: the live page's workbench in a Web Worker. `playground/assets` has the JavaScript that calls this.
//!
//! An instance of the module is either the workbench, or one of its Prolog workers, of which only `take_turn` is called.

use crate::page::{KeptProgram, LESSONS, Lesson, Page, PageSetup, Shared, Shelf, untitled_names};
use crate::program::LoadOptions;
use crate::system::{Overlay, System, browser};
use crate::workbench::{Limits, OracleFiles, Settings, run_worker};
use serde::Deserialize;
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use wasm_bindgen::prelude::wasm_bindgen;

/// What a Prolog worker may hold. A phone may not give a page more, and an instance can never have over 4 GiB.
const WORKER_MEMORY: u64 = 1 << 30;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    fn send_frame(kind: u8, body: &[u8]);
    /// The builder has each loop of Scryer call this. It throws if the worker is to stop.
    fn poll();
    fn read_line() -> Option<String>;
    /// Throws the message.
    fn fail(message: &str);
}

static FILES: LazyLock<Arc<Overlay>> = LazyLock::new(|| Arc::new(Overlay::new(browser::system())));
static SHARED: LazyLock<Arc<Shared>> = LazyLock::new(|| Shared::new(FILES.clone(), Some(read_line)));

type Turns = Box<dyn FnMut(&[u8]) -> bool>;

thread_local! {
    static PAGE: RefCell<Page> = RefCell::new(new_page());
    static WORKER: RefCell<Turns> = RefCell::new(Box::new(run_worker(send_frame)));
}

fn system() -> &'static dyn System {
    &**FILES
}

/// The files in memory. The page's script stores them.
struct MemoryShelf;

impl Shelf for MemoryShelf {
    fn file(&mut self, lesson: Option<&Lesson>) -> io::Result<PathBuf> {
        let Some(Lesson { file, text, .. }) = lesson else {
            return Ok(untitled_names().find(|name| !system().exists(name)).unwrap_or_default());
        };
        if !system().exists(file.as_ref()) {
            FILES.insert(file.as_ref(), text.as_bytes());
        }
        Ok(file.into())
    }

    fn kept_programs(&self) -> Vec<KeptProgram> {
        let is_own = |path: &PathBuf| {
            path.extension().is_some_and(|extension| extension == "pl")
                && LESSONS.iter().all(|lesson| path != lesson.file)
        };
        let describe = |path: PathBuf| {
            let start = system().read(&path, 200).unwrap_or_default();
            let first_line =
                String::from_utf8_lossy(&start).trim_start().lines().next().unwrap_or_default().into();
            let tests = Some(path.with_extension("plt")).filter(|tests| system().exists(tests));
            KeptProgram { name: path.display().to_string(), first_line, tests }
        };
        let mut programs = Vec::from_iter(FILES.paths().into_iter().filter(is_own).map(describe));
        programs.sort_by(|one, other| one.name.cmp(&other.name));
        programs
    }
}

fn new_page() -> Page {
    let settings = Settings {
        options: LoadOptions::on(FILES.clone()),
        limits: Limits { memory: WORKER_MEMORY, ..Limits::default() },
        has_exact_steps: false,
        oracle_files: OracleFiles::default(),
        strategy: "auto".into(),
        warn: |message| SHARED.note(message),
        show_warnings: |_| (),
    };
    let setup = PageSetup { files: Vec::new(), typed: String::new(), query: String::new(), settings };
    let page = Page::open(setup, Some(Box::new(MemoryShelf)), SHARED.clone());
    page.unwrap_or_else(|error| unreachable!("a page with no files opens: {}", error.render(false)))
}

fn with_page<T>(work: impl FnOnce(&mut Page) -> T) -> T {
    system().interrupts().in_background(|| PAGE.with_borrow_mut(work))
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| fail(panic.payload_as_str().unwrap_or("an internal error"))));
}

#[derive(Deserialize)]
struct Opening {
    files: HashMap<String, String>,
    name: String,
    query: String,
    original: Option<String>,
}

/// Takes an `Opening` as JSON.
#[wasm_bindgen]
pub fn open(opening: &str) -> Result<(), String> {
    let Opening { files, name, query, original } =
        serde_json::from_str(opening).map_err(|error| error.to_string())?;
    files.iter().for_each(|(name, text)| FILES.insert(Path::new(name), text.as_bytes()));
    SHARED.read().has_message = false;
    with_page(|page| page.open_named(&name, query, original));
    Ok(())
}

/// Takes an `ActionRequest` as JSON. Returns the reason if it is refused.
#[wasm_bindgen]
pub fn act(request: &str) -> Option<String> {
    SHARED.read().has_message = false;
    let request = serde_json::from_str(request).map_err(|error| format!("That is no request: {error}."));
    let refusal = request.and_then(|request| Ok(SHARED.offer(request)?)).err();
    let action = SHARED.read().action.take();
    if let Some(action) = action {
        with_page(|page| page.act(action));
    }
    refusal
}

#[wasm_bindgen]
pub fn work_ahead() -> bool {
    with_page(Page::work_ahead)
}

/// May be called while the workbench waits for a Prolog worker, as may `state`.
#[wasm_bindgen]
pub fn interrupt() {
    SHARED.read().has_message = true;
    system().interrupts().interrupt();
}

/// What is shown, with the text of each file, as JSON.
#[wasm_bindgen]
pub fn state() -> String {
    let shared = SHARED.read();
    let mut state = shared.state(system().elapsed());
    state["texts"] = shared.texts.clone().into();
    state.to_string()
}

/// Runs this instance's Prolog worker up to its next message. False if it has ended.
#[wasm_bindgen]
pub fn take_turn(reply: &[u8]) -> bool {
    poll();
    WORKER.with_borrow_mut(|take_turn| take_turn(reply))
}
