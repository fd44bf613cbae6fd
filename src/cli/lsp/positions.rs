//! From bytes of a source to the protocol's lines and UTF-16 columns, and back. A source ends its lines in a line
//! feed alone, which moves no line and no column.

use crate::syntax::{Sources, Span};
use lsp_types::{Position, Range, TextEdit};
use similar::{DiffOp, TextDiff};

pub fn range(sources: &Sources, span: Span) -> Range {
    let position = |offset: u32| {
        let text = sources.file_text(span);
        let offset = text.floor_char_boundary(offset as usize) as u32;
        let point = Span { start: offset, end: offset, ..span };
        let before = sources.text(Span { start: sources.whole_lines(point).start, ..point });
        Position::new(sources.line(point) as u32 - 1, before.encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

/// A position past the end of its line means that end.
pub fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let mut column = 0;
    let before = text[start..].chars().take_while(|&c| {
        column += c.len_utf16() as u32;
        c != '\n' && column <= position.character
    });
    start + before.map(char::len_utf8).sum::<usize>()
}

/// The edits of whole lines that turn `old` into `new`.
pub fn line_edits(old: &str, new: &str) -> Vec<TextEdit> {
    let diff = TextDiff::from_lines(old, new);
    let start_of = |line: usize| match line.checked_sub(1).map(|last| diff.old_slices()[last]) {
        Some(last) if !last.ends_with('\n') => {
            Position::new(line as u32 - 1, last.encode_utf16().count() as u32)
        }
        _ => Position::new(line as u32, 0),
    };
    let edit = |change: &DiffOp| {
        let range = Range::new(start_of(change.old_range().start), start_of(change.old_range().end));
        TextEdit::new(range, diff.new_slices()[change.new_range()].concat())
    };
    diff.ops().iter().filter(|change| !matches!(change, DiffOp::Equal { .. })).map(edit).collect()
}
