//! What the last query has printed and answered, in order, for `transcript.html`.

use crate::workbench::Channel;
use serde::Serialize;
use serde_json::{Value, json};

/// How many lines of output a page shows, and how many bytes of a line or an answer.
const MAX_LINES: usize = 2000;
const MAX_BYTES: usize = 4000;

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TranscriptEntry {
    /// A line of standard output has a number, from 1.
    Printed {
        line: Option<usize>,
        text: String,
    },
    Typed(String),
    Answer {
        number: usize,
        text: String,
    },
    /// `complaint` is what the person says of this ending by clicking on it.
    Ending {
        text: String,
        complaint: &'static str,
    },
    FailedTest {
        number: usize,
        text: String,
    },
    Note(String),
}

#[derive(Default)]
pub struct Transcript {
    entries: Vec<TranscriptEntry>,
    /// How many lines of standard output have ended, and whether the last entry is a line that has not.
    lines: usize,
    is_mid_line: bool,
    shown_lines: usize,
    pub hint: &'static str,
    /// What can be done with the query. Null while there is none, and its lines then cannot be marked.
    pub run: Value,
}

pub fn clipped(mut text: String) -> String {
    if text.len() > MAX_BYTES {
        text.truncate(text.floor_char_boundary(MAX_BYTES));
        text.push('…');
    }
    text
}

impl Transcript {
    pub fn clear(&mut self) {
        *self = Transcript { hint: self.hint, ..Transcript::default() };
    }

    pub fn push(&mut self, entry: TranscriptEntry) {
        self.entries.push(entry);
        self.is_mid_line = false;
    }

    pub fn print(&mut self, channel: Channel, text: &str) {
        for piece in text.split_inclusive('\n') {
            let (part, number) =
                (piece.trim_end_matches('\n'), (channel == Channel::Out).then_some(self.lines + 1));
            match self.entries.last_mut() {
                _ if self.shown_lines > MAX_LINES => return,
                Some(TranscriptEntry::Printed { line, text }) if self.is_mid_line && *line == number => {
                    *text = clipped(std::mem::take(text) + part);
                }
                _ if self.shown_lines == MAX_LINES => {
                    self.entries.push(TranscriptEntry::Note("Further output is not shown.".into()));
                    self.shown_lines += 1;
                }
                _ => {
                    self.entries.push(TranscriptEntry::Printed { line: number, text: clipped(part.into()) });
                    self.shown_lines += 1;
                }
            }
            self.is_mid_line = part.len() == piece.len();
            self.lines += usize::from(number.is_some() && !self.is_mid_line);
        }
    }

    pub fn data(&self, is_idle: bool) -> Value {
        json!({"entries": self.entries, "hint": self.hint, "run": self.run, "is_ready": is_idle && !self.run.is_null()})
    }
}
