//! A source file for `listing.html`: its lines, with places underlined and notes under them.

use serde_json::{Value, json};
use std::ops::Range;

/// In a longer file, only the lines near a mark are shown. With no marks, the first lines are.
const MAX_LINES: usize = 1500;
const CONTEXT_LINES: usize = 10;

/// Each line with its number, its notes, and its text in pieces that alternate unmarked and marked.
pub fn lines(text: &str, marks: &[Range<usize>], notes: &[(usize, String)]) -> Vec<Value> {
    let starts =
        |start: &mut usize, line| Some((std::mem::replace(start, *start + str::len(line) + 1), line));
    let lines = Vec::from_iter(text.trim_end().split('\n').scan(0, starts));
    let is_marked = |at: usize| {
        let (start, line) = lines[at];
        marks.iter().any(|mark| mark.start <= start + line.len() && start < mark.end)
            || notes.iter().any(|(number, _)| *number == at + 1)
    };
    let shows_all = lines.len() <= MAX_LINES || (marks.is_empty() && notes.is_empty());
    let is_kept = |&at: &usize| {
        shows_all
            || (at.saturating_sub(CONTEXT_LINES)..lines.len().min(at + CONTEXT_LINES + 1)).any(is_marked)
    };
    let shown = |at: usize| {
        let ((start, line), mut pieces) = (lines[at], vec![String::new()]);
        let indent = line.len() - line.trim_start().len();
        for (offset, letter) in line.char_indices().take(2000) {
            let is_marked = offset >= indent && marks.iter().any(|mark| mark.contains(&(start + offset)));
            pieces.extend((is_marked != (pieces.len() % 2 == 0)).then(String::new));
            pieces.last_mut().into_iter().for_each(|last| last.push(letter));
        }
        let line_notes = notes.iter().filter(|(number, _)| *number == at + 1).map(|(_, note)| note);
        json!({"number": at + 1, "pieces": pieces, "notes": Vec::from_iter(line_notes), "is_last": at + 1 == lines.len()})
    };
    (0..lines.len()).filter(is_kept).take(MAX_LINES).map(shown).collect()
}
