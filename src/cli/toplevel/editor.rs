//! The line editor: history, completion, and the single key that asks for another answer.
//! No rustyline type leaves this file.

use crate::cli::console::Console;
use crate::program::Program;
use crate::prune::strategy::NAMES as STRATEGIES;
use crate::syntax::{Term, writeq};
use crate::workbench::library_names;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext, EventHandler,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub const COMMANDS: &[&str] = &[
    "debug", "fix", "forget", "help", "inside", "load", "missing", "page", "quit", "reload", "serve",
    "strategy", "tree", "undo", "unload",
];

pub enum Typed {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D, or the end of a pipe.
    End,
}

const HISTORY_LENGTH: usize = 1000;
/// The longest prompt, in bytes. The editor cannot redraw a prompt that is taller than the screen.
const LONGEST_PROMPT: usize = 400;

pub struct Editor {
    inner: rustyline::Editor<Helper, FileHistory>,
    history: Option<PathBuf>,
    /// A key that ended the answers by beginning the next entry.
    next_entry_start: String,
}

impl Editor {
    pub fn open() -> Option<Editor> {
        // Colour is forced so that the highlighter is called. It shows the key pressed, and paints nothing.
        let config = Config::builder().color_mode(ColorMode::Forced).completion_type(CompletionType::List);
        let mut inner =
            rustyline::Editor::with_config(config.max_history_size(HISTORY_LENGTH).ok()?.build()).ok()?;
        inner.set_helper(Some(Helper::default()));
        let history = history_file();
        if let Some(path) = &history {
            // An error is ignored: there is no history file at first, and the top level works without one.
            let _ = inner.load_history(path);
        }
        Some(Editor { inner, history, next_entry_start: String::new() })
    }

    pub fn read(&mut self, prompt: &str) -> Typed {
        match self.inner.readline_with_initial(prompt, (&std::mem::take(&mut self.next_entry_start), "")) {
            Ok(line) => Typed::Line(line),
            Err(ReadlineError::Interrupted) => Typed::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Console::Err.error("that line is not UTF-8 text");
                Typed::Cancelled
            }
            Err(_) => Typed::End,
        }
    }

    /// Shows `answer`, and waits at its end for one key.
    pub fn offer_more(&mut self, answer: &str) -> bool {
        let last_line = answer.rfind('\n').map_or(0, |at| at + 1);
        let fits = answer.len() - last_line <= LONGEST_PROMPT;
        let (above, prompt) = answer.split_at(if fits { last_line } else { answer.len() });
        Console::Out.write(above);
        Console::Out.fresh_line();

        let key = OneKey::default();
        self.inner.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(key.clone())));
        self.helper().key = Some(key.clone());
        // A terminal that cannot give single keys gives a line.
        let line = self.inner.readline(&format!("{prompt} ")).unwrap_or_default();
        self.helper().key = None;
        self.inner.unbind_sequence(Event::Any);
        match key.0.get() {
            Some(KeyChoice::Begin(first)) => self.next_entry_start = first.to_string(),
            Some(KeyChoice::More) => return true,
            _ => {}
        }
        line.trim() == ";"
    }

    /// Each entry is saved at once, so none is lost however the top level ends.
    pub fn add_to_history(&mut self, entry: &str) {
        if self.inner.add_history_entry(entry).is_ok_and(|is_new| is_new)
            && let Some(path) = &self.history
            && let Err(error) = self.inner.append_history(path)
        {
            Console::Err.warning(&format!("cannot keep the history in {}: {error}", path.display()));
            self.history = None;
        }
    }

    pub fn complete_from(&mut self, names: Names) {
        self.helper().names = names;
    }

    fn helper(&mut self) -> &mut Helper {
        self.inner.helper_mut().expect("`open` sets the helper")
    }
}

fn history_file() -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os("CUTSET_HISTORY") {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    let folder = dirs::state_dir().or_else(dirs::data_local_dir)?.join("cutset");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

enum KeyChoice {
    More,
    Enough,
    /// Enough, and this is the first character of the next entry.
    Begin(char),
}

#[derive(Clone, Default)]
struct OneKey(Arc<OnceLock<KeyChoice>>);

impl ConditionalEventHandler for OneKey {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        self.0.get_or_init(|| match event.get(0) {
            Some(KeyEvent(KeyCode::Char(';' | ' ') | KeyCode::Tab, Modifiers::NONE)) => KeyChoice::More,
            Some(&KeyEvent(KeyCode::Char(first), Modifiers::NONE)) if first != '.' => KeyChoice::Begin(first),
            _ => KeyChoice::Enough,
        });
        Some(Cmd::AcceptLine)
    }
}

/// The predicates that a query may call, each as it is typed: `isort(`, or `main`.
#[derive(Default)]
pub struct Names {
    defined: BTreeSet<String>,
    library: BTreeSet<String>,
}

impl Names {
    pub fn of(program: &Program) -> Names {
        let typed = |indicator: &crate::program::Indicator| {
            let name = writeq(&Term::Atom(indicator.name.clone()), &program.syntax);
            if indicator.arity == 0 { name } else { name + "(" }
        };
        Names {
            defined: program.predicates.iter().map(|predicate| typed(&predicate.indicator)).collect(),
            library: library_names(program.dialect).map(typed).collect(),
        }
    }

    /// The library's names are offered only when none of the program's fits.
    fn starting_with(&self, start: &str) -> Vec<Pair> {
        let defined = starting_with(self.defined.iter().map(String::as_str), start);
        if defined.is_empty() && !start.is_empty() {
            return starting_with(self.library.iter().map(String::as_str), start);
        }
        defined
    }
}

fn starting_with<'a>(words: impl IntoIterator<Item = &'a str>, start: &str) -> Vec<Pair> {
    let pair = |word: &str| Pair { display: word.trim_end_matches('(').into(), replacement: word.into() };
    words.into_iter().filter(|word| word.starts_with(start)).map(pair).collect()
}

#[derive(Default)]
struct Helper {
    names: Names,
    files: FilenameCompleter,
    /// Set while the editor waits for a single key.
    key: Option<OneKey>,
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = line[..at].trim_start();
        let word = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
        let start = at - word.len();
        let command = before.strip_prefix(':').map(|rest| rest.split_once(' ').map(|(name, _)| name));
        Ok(match command {
            Some(None) => (start, starting_with(COMMANDS.iter().copied(), word)),
            Some(Some("load" | "unload")) => self.files.complete_path(line, at)?,
            Some(Some("debug")) => {
                (start, starting_with(["choicepoint", "duplicate", "missing", "output", "slow"], word))
            }
            Some(Some("strategy")) => {
                let name = before.rsplit(' ').next().unwrap_or_default();
                (at - name.len(), starting_with(STRATEGIES.iter().copied(), name))
            }
            _ => match file_in_query(before) {
                Some(path) => {
                    let (_, paths) = self.files.complete_path(&format!("'{path}"), path.len() + 1)?;
                    let is_quoted = line[..at - path.len()].ends_with(['\'', '"']);
                    (
                        at - path.len(),
                        if is_quoted { paths } else { paths.into_iter().map(as_term).collect() },
                    )
                }
                None => (start, self.names.starting_with(word)),
            },
        })
    }
}

/// A path that is typed without quotes must read as a term: `week2/family`, or else `'My file.pl'`.
fn as_term(Pair { display, replacement }: Pair) -> Pair {
    let path = replacement.strip_suffix(".pl").unwrap_or(&replacement);
    let is_name = |part: &str| {
        part.starts_with(char::is_lowercase) && part.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let replacement = match path.split_terminator('/').all(is_name) {
        true => path.to_owned(),
        false => format!(
            "'{}{}",
            replacement.replace('\\', "\\\\").replace('\'', "\\'"),
            if path.ends_with('/') { "" } else { "'" }
        ),
    };
    Pair { display, replacement }
}

/// The path so far, if the cursor is in the list of `[...]` or `consult(...)`.
fn file_in_query(before: &str) -> Option<&str> {
    let list = before.strip_prefix('[').or_else(|| before.strip_prefix("consult("))?;
    let path = list.rsplit(',').next()?.trim_start_matches([' ', '[', '\'', '"']);
    (!list.contains([']', ')'])).then_some(path)
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        match self.key.as_ref().and_then(|key| key.0.get()) {
            Some(KeyChoice::More) => ";".into(),
            Some(_) => ".".into(),
            None => line.into(),
        }
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        self.key.is_some()
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_completed_path_reads_as_a_term() {
        let typed =
            |path: &str| as_term(Pair { display: String::new(), replacement: path.into() }).replacement;
        let paths = ["family.pl", "week2/", "week2/a_1.pl", "My file.pl", "it's.pl", "2nd/"];
        assert_eq!(
            paths.map(typed),
            ["family", "week2/", "week2/a_1", "'My file.pl'", "'it\\'s.pl'", "'2nd/"]
        );
    }
}
