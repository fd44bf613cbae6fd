//! Writes a fix into its file. Lines that it does not change keep their bytes.

use crate::diagnose::FileChange;
use crate::syntax::{Sources, decode};
use crate::system::System;
use encoding_rs::{Encoding, UTF_8, UTF_16LE, WINDOWS_1252};
use similar::{DiffOp, TextDiff};
use std::path::Path;

/// Rewrites the file from `old` to `new`, if it still holds `old`. The error is a message for the user.
pub fn apply(system: &dyn System, path: &Path, old: &str, new: &str) -> Result<(), String> {
    let refuse = |cause: &str| format!("{} is left as it is: {cause}", path.display());
    let explain = |error: std::io::Error| refuse(&error.to_string());
    let bytes = system.read(path, u64::MAX).map_err(explain)?;
    if text_of(&bytes).as_deref() != Some(old) {
        return Err(refuse("it has changed since it was read"));
    } else if system.metadata(path).map_err(explain)?.is_read_only {
        return Err(refuse("it is read-only"));
    }
    let written = rewritten(&bytes, old, new).filter(|bytes| text_of(bytes).as_deref() == Some(new));
    let written = written.ok_or_else(|| refuse("the fix cannot be written in its encoding"))?;
    system.replace(path, &written).map_err(explain)
}

/// A change with the file's own line ends and byte-order mark, whether or not it has been applied. None unless the
/// file is in UTF-8, and has the old text or the new.
pub fn as_stored(system: &dyn System, FileChange { path, old, new }: &FileChange) -> Option<[String; 2]> {
    let bytes = system.read(Path::new(path), u64::MAX).ok().filter(|bytes| bytes.contains(&b'\n'))?;
    let now = text_of(&bytes).filter(|now| now == old || now == new)?;
    let stored = |text: &str| String::from_utf8(rewritten(&bytes, &now, text)?).ok();
    Some([stored(old)?, stored(new)?])
}

/// The text that loading these bytes would give.
fn text_of(bytes: &[u8]) -> Option<String> {
    let mut sources = Sources::default();
    let file = sources.add("", &decode(bytes).ok()?.text);
    Some(sources.text(file).to_owned())
}

fn rewritten(bytes: &[u8], old: &str, new: &str) -> Option<Vec<u8>> {
    let (encoding, bom) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (bom, bytes) = bytes.split_at(bom);
    if encoding == UTF_8 {
        return Some([bom, &by_lines(bytes, old, new)?].concat());
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    let text = String::from_utf8(by_lines(text.as_bytes(), old, new)?).ok()?;
    let units = text
        .encode_utf16()
        .flat_map(|unit| if encoding == UTF_16LE { unit.to_le_bytes() } else { unit.to_be_bytes() });
    Some(bom.iter().copied().chain(units).collect())
}

fn by_lines(bytes: &[u8], old: &str, new: &str) -> Option<Vec<u8>> {
    let separator = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = Vec::from_iter(bytes.split_inclusive(|&byte| byte == separator));
    let new_lines = Vec::from_iter(new.split_inclusive('\n'));
    let (mut result, mut used) = (Vec::new(), 0);
    for change in TextDiff::from_lines(old, new).ops() {
        used = used.max(change.old_range().end);
        if let DiffOp::Equal { .. } = change {
            result.extend(lines.get(change.old_range())?.concat());
            continue;
        }
        let near = lines.iter().take(change.old_range().start + 1).rfind(|line| line.ends_with(&[separator]));
        let end = match near {
            Some([.., b'\r', b'\n']) => "\r\n",
            Some([.., b'\r']) => "\r",
            _ => "\n",
        };
        let text = new_lines[change.new_range()].concat().replace('\n', end);
        let replaced = lines.get(change.old_range())?.concat();
        let is_utf8 = str::from_utf8(if replaced.is_ascii() { bytes } else { &replaced }).is_ok();
        result.extend(if is_utf8 { text.into_bytes() } else { WINDOWS_1252.encode(&text).0.into_owned() });
    }
    result.extend(lines.get(used..)?.concat());
    Some(result)
}
