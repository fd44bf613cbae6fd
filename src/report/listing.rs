//! A source file for `listing.html`: its lines, with places underlined and notes under them.

use serde_json::{Value, json};
use std::ops::Range;

/// Of a longer file, only the lines near a mark are shown, or else the first.
const MOST_LINES: usize = 1500;
const NEAR: usize = 10;

/// Each line with its number, its notes, and its pieces, of which every second is marked.
pub fn lines(text: &str, marks: &[Range<usize>], notes: &[(usize, String)]) -> Vec<Value> {
    let starts =
        |start: &mut usize, line| Some((std::mem::replace(start, *start + str::len(line) + 1), line));
    let all = Vec::from_iter(text.trim_end().split('\n').scan(0, starts));
    let is_marked = |at: usize| {
        let (start, line) = all[at];
        marks.iter().any(|own| own.start <= start + line.len() && start < own.end)
            || notes.iter().any(|(number, _)| *number == at + 1)
    };
    let is_whole = all.len() <= MOST_LINES || (marks.is_empty() && notes.is_empty());
    let is_kept =
        |&at: &usize| is_whole || (at.saturating_sub(NEAR)..all.len().min(at + NEAR + 1)).any(is_marked);
    let shown = |at: usize| {
        let ((start, line), mut pieces) = (all[at], vec![String::new()]);
        let indent = line.len() - line.trim_start().len();
        for (offset, letter) in line.char_indices().take(2000) {
            let is_marked = offset >= indent && marks.iter().any(|own| own.contains(&(start + offset)));
            pieces.extend((is_marked != (pieces.len() % 2 == 0)).then(String::new));
            pieces.last_mut().into_iter().for_each(|last| last.push(letter));
        }
        let own = notes.iter().filter(|(number, _)| *number == at + 1).map(|(_, note)| note);
        json!({"number": at + 1, "pieces": pieces, "notes": Vec::from_iter(own), "is_last": at + 1 == all.len()})
    };
    (0..all.len()).filter(is_kept).take(MOST_LINES).map(shown).collect()
}
