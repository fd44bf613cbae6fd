//! The one source of typed lines, for queries, the debugger's questions and the program itself, so
//! that none of them takes a line that was meant for another.

use super::editor::{Editor, Names, Typed};
use crate::cli::console::Console;
use crate::cli::interrupts::interrupts;
use crate::syntax::printable;
use crate::workbench::Input;
use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle: its clones read from the same place.
#[derive(Clone)]
pub struct Lines(Arc<Mutex<Source>>);

struct Source {
    /// Only on a terminal.
    editor: Option<Editor>,
    /// Lines that were pasted together, or looked at and put back.
    unread: VecDeque<String>,
}

impl Lines {
    pub fn open() -> Lines {
        let on_terminal = io::stdin().is_terminal() && Console::Out.is_terminal();
        let editor = if on_terminal { Editor::open() } else { None };
        Lines(Arc::new(Mutex::new(Source { editor, unread: VecDeque::new() })))
    }

    fn source(&self) -> MutexGuard<'_, Source> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a person types the lines, and so can be prompted and can mend a mistake.
    pub fn is_interactive(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// The next line, without its end. Only a person is shown the prompt.
    pub fn read(&self, prompt: &str) -> Typed {
        let mut source = self.source();
        if let Some(line) = source.unread.pop_front() {
            return Typed::Line(line);
        }
        let Some(editor) = &mut source.editor else {
            if self.is_interactive() {
                Console::Err.prompt(prompt);
            }
            return read_plainly();
        };
        Console::Out.fresh_line();
        match editor.read(prompt) {
            Typed::Line(text) => {
                source.unread.extend(text.lines().map(String::from));
                Typed::Line(source.unread.pop_front().unwrap_or_default())
            }
            other => other,
        }
    }

    /// Reads the reply to a question. A piped or pasted reply is echoed, so that the dialogue reads in full.
    pub fn reply(&self, prompt: &str) -> Option<String> {
        let needs_echo = !self.is_interactive() || !self.source().unread.is_empty();
        if needs_echo {
            Console::Out.write(prompt);
        }
        let line = if let Typed::Line(line) = self.read(prompt) { Some(line) } else { None };
        if needs_echo {
            Console::Out.write(&format!("{}\n", printable(line.as_deref().unwrap_or_default().trim())));
        }
        line
    }

    pub fn put_back(&self, text: &str) {
        let mut source = self.source();
        text.lines().rev().for_each(|line| source.unread.push_front(line.to_owned()));
    }

    /// Shows an answer that may not be the last, and tells whether another is requested.
    pub fn offer_more(&self, answer: &str) -> bool {
        Console::Out.fresh_line();
        let mut source = self.source();
        if source.unread.is_empty()
            && let Some(editor) = &mut source.editor
        {
            return editor.offer_more(answer);
        }
        drop(source);
        Console::Out.write(answer);
        let wants_more = match self.read("") {
            Typed::Line(line) if line.trim() == ";" => true,
            Typed::Line(line) if !matches!(line.trim(), "." | "") => {
                self.put_back(&line);
                false
            }
            _ => false,
        };
        Console::Out.write(if wants_more { " ;\n" } else { ".\n" });
        wants_more
    }

    /// The input for `read/1` and similar predicates. Ctrl-C there stops the run.
    pub fn for_program(&self) -> Input {
        let lines = self.clone();
        Some(Box::new(move || match lines.read("|: ") {
            Typed::Line(line) => Some(line),
            Typed::Cancelled => {
                interrupts().interrupt();
                None
            }
            Typed::End => None,
        }))
    }

    pub fn add_to_history(&self, entry: &str) {
        if let Some(editor) = &mut self.source().editor {
            editor.add_to_history(entry);
        }
    }

    /// `names` is called only if there is an editor to complete them.
    pub fn complete_from(&self, names: impl FnOnce() -> Names) {
        if let Some(editor) = &mut self.source().editor {
            editor.complete_from(names());
        }
    }
}

fn read_plainly() -> Typed {
    let mut line = Vec::new();
    match io::stdin().lock().read_until(b'\n', &mut line) {
        Ok(1..) => {
            let line = String::from_utf8_lossy(&line);
            Typed::Line(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned())
        }
        _ => Typed::End,
    }
}
