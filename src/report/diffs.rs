//! Changes to files, as diffs.

use crate::diagnose::FileChange;
use crate::repair::as_stored;
use crate::syntax::printable;
use crate::system::System;
use crate::wording::Palette;
use anstyle::AnsiColor;
use similar::{ChangeTag, TextDiff};
use std::path::{MAIN_SEPARATOR, Path};

/// A unified diff that `git apply -p0` and `patch -p0` take.
pub fn diff(change: &[FileChange], system: &dyn System) -> String {
    let file_diff = |change: &FileChange| {
        let [old, new] =
            as_stored(system, change).unwrap_or_else(|| [change.old.clone(), change.new.clone()]);
        let name = header_name(&change.path, system);
        TextDiff::from_lines(&old, &new).unified_diff().header(&name, &name).to_string()
    };
    change.iter().map(file_diff).collect()
}

/// Both tools refuse an absolute path, and Git a `./` too. `patch` ends a name at a space unless a tab follows.
fn header_name(path: &str, system: &dyn System) -> String {
    let (path, here) = (Path::new(path), system.absolute(Path::new(".")).unwrap_or_default());
    let path = path.strip_prefix(".").or(path.strip_prefix(here)).unwrap_or(path);
    let name = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    if name.contains(' ') { name + "\t" } else { name }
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

/// A line of a diff, in the colour of its sign. It keeps a byte-order mark after that, and a carriage return at its end.
pub fn painted_line(line: &str, palette: Palette) -> String {
    let (text, end) = line.strip_suffix('\r').map_or((line, ""), |text| (text, "\r"));
    let shown = match text.split_once('\u{feff}') {
        Some((sign @ (" " | "-" | "+"), rest)) => format!("{sign}\u{feff}{}", printable(rest)),
        _ => printable(text).into(),
    };
    let painted = match text.chars().next() {
        Some('-') => palette.paint(AnsiColor::Red.on_default(), &shown),
        Some('+') => palette.paint(AnsiColor::Green.on_default(), &shown),
        _ => shown,
    };
    painted + end
}
