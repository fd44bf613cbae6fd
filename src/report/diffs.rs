//! Changes to files, as diffs.

use crate::diagnose::FileChange;
use crate::syntax::printable;
use crate::wording::Palette;
use anstyle::AnsiColor;
use similar::{ChangeTag, TextDiff};

pub fn diff(change: &[FileChange]) -> String {
    let file_diff = |FileChange { path, old, new }: &FileChange| {
        TextDiff::from_lines(old, new).unified_diff().header(path, path).to_string()
    };
    change.iter().map(file_diff).collect()
}

/// Only the lines that change, each with its sign.
pub fn changes(change: &[FileChange]) -> Vec<String> {
    let changed_lines = |FileChange { old, new, .. }: &FileChange| {
        let diff = TextDiff::from_lines(old, new);
        let changed = diff.iter_all_changes().filter(|line| line.tag() != ChangeTag::Equal);
        Vec::from_iter(changed.map(|line| format!("{} {}", line.tag(), line.value().trim_end())))
    };
    change.iter().flat_map(changed_lines).collect()
}

/// A line of a diff, in the colour of its sign.
pub fn painted_line(text: &str, palette: Palette) -> String {
    let shown = Vec::from_iter(text.split('\t').map(printable)).join("\t");
    match text.chars().next() {
        Some('-') => palette.paint(AnsiColor::Red.on_default(), &shown),
        Some('+') => palette.paint(AnsiColor::Green.on_default(), &shown),
        _ => shown,
    }
}
