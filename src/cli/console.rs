//! Standard output and standard error: colour only on a terminal, and no panic on a closed pipe.

use crate::wording::{BAD, NOTICE, Palette};
use anstyle::Style;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// For each stream, whether the program has left a line unfinished.
static MID_LINE: [AtomicBool; 2] = [AtomicBool::new(false), AtomicBool::new(false)];

static SURVIVES_CLOSED_PIPE: AtomicBool = AtomicBool::new(false);

/// Makes a closed pipe lose only the text, for a command whose exit code or files are a result too.
pub fn survive_closed_pipe() {
    SURVIVES_CLOSED_PIPE.store(true, Relaxed);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Console {
    Out,
    Err,
}

impl Console {
    /// Where text for people goes: with `--json`, standard output is kept for the object.
    pub fn for_people(json: bool) -> Console {
        if json { Console::Err } else { Console::Out }
    }

    pub fn is_terminal(self) -> bool {
        match self {
            Console::Out => io::stdout().is_terminal(),
            Console::Err => io::stderr().is_terminal(),
        }
    }

    pub fn has_colour(self) -> bool {
        let is_disabled = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        self.is_terminal() && !is_disabled && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    pub fn paint(self, style: Style, text: &str) -> String {
        self.palette().paint(style, text)
    }

    pub fn palette(self) -> Palette {
        Palette { colour: self.has_colour() }
    }

    /// Writes `text` at once, as it is. A closed standard output ends the process,
    /// unless `survive_closed_pipe` has been called.
    pub fn write(self, text: &str) {
        if !text.is_empty() {
            MID_LINE[self as usize].store(!text.ends_with('\n'), Relaxed);
        }
        if self == Console::Err {
            let _ = io::stderr().write_all(text.as_bytes());
            return;
        }
        let mut out = io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                if !SURVIVES_CLOSED_PIPE.load(Relaxed) {
                    std::process::exit(0);
                }
            }
            Err(error) => {
                Console::Err.line(&format!("error: cannot write the output: {error}"));
                std::process::exit(2);
            }
        }
    }

    /// Writes a prompt, after which the person's own Enter ends the line.
    pub fn prompt(self, text: &str) {
        self.write(text);
        MID_LINE[self as usize].store(false, Relaxed);
    }

    /// Ends a line that was left unfinished, here or on the same terminal.
    pub fn fresh_line(self) {
        for console in [Console::Out, Console::Err] {
            let is_same_screen = console == self || (console.is_terminal() && self.is_terminal());
            if MID_LINE[console as usize].load(Relaxed) && is_same_screen {
                console.write("\n");
            }
        }
    }

    /// Writes `text` on lines of its own.
    pub fn line(self, text: &str) {
        self.fresh_line();
        self.write(&format!("{text}\n"));
    }

    pub fn error(self, message: &str) {
        self.line(&format!("{} {message}", self.paint(BAD, "error:")));
    }

    pub fn warning(self, message: &str) {
        self.line(&format!("{} {message}", self.paint(NOTICE, "warning:")));
    }
}

/// Prints the one object of a `--json` command.
pub fn print_json(value: &serde_json::Value) {
    Console::Out.line(&value.to_string());
}
