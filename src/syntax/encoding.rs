//! Decodes a file into text. A binary file is refused, and a guess at the encoding is reported.

use crate::system::System;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{io::ErrorKind, path::Path};

pub const DEFAULT_MAX_FILE_SIZE: u64 = 64 << 20;

/// No flag raises the limit above this: spans count bytes in 32 bits, and decoding may triple the length.
const MAX_FILE_SIZE: u64 = 1 << 30;

#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    /// The first line that was not UTF-8 and had no declared encoding, and so was read as Windows-1252.
    pub guessed_at_line: Option<usize>,
}

/// Reads a text file. The error is a whole message, with the path in it.
pub fn read_file(system: &dyn System, path: &Path, max_size: u64) -> Result<Decoded, String> {
    let refuse = |cause: &str| format!("cannot read {}: {cause}", path.display());
    let explain = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => refuse("no such file"),
        ErrorKind::PermissionDenied => refuse("permission denied"),
        _ => refuse(&error.to_string()),
    };
    let limit = max_size.min(MAX_FILE_SIZE);
    let too_large = || {
        let remedy =
            if limit < MAX_FILE_SIZE { "--max-file-size raises the limit" } else { "split it into several" };
        refuse(&format!("the file is larger than {}; {remedy}", exact_size(limit)))
    };
    let metadata = system.metadata(path).map_err(explain)?;
    if metadata.is_folder {
        return Err(refuse("it is a directory, not a file"));
    }
    if metadata.size > limit {
        return Err(too_large());
    }
    // A pipe reports no length, so the limit is checked again while reading.
    let bytes = system.read(path, limit + 1).map_err(explain)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    decode(&bytes).map_err(refuse)
}

fn exact_size(bytes: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let exact = units.into_iter().find(|(shift, _)| bytes > 0 && bytes.trailing_zeros() >= *shift);
    exact.map_or(format!("{bytes} bytes"), |(shift, unit)| format!("{} {unit}", bytes >> shift))
}

/// Whether `:- encoding(name).` names an encoding that [`read_file`] follows.
pub fn is_known_encoding(name: &str) -> bool {
    matches!(name, "utf8" | "UTF-8" | "text" | "ascii" | "utf16le" | "utf16be" | "unicode_le" | "unicode_be")
        || is_latin_1(name)
}

fn is_latin_1(name: &str) -> bool {
    matches!(name, "iso_latin_1" | "ISO-8859-1" | "octet")
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    const BINARY: &str = "it holds NUL or other control bytes, so it is a binary file and not Prolog text";
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    if bytes.starts_with(b"{\\rtf") || bytes.starts_with(b"%PDF-") {
        return Err("it is a formatted document; save the program as plain text");
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let mut decoded = if encoding == UTF_8 {
        decode_lines(&bytes[mark..])
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let cause = if mark == 0 { BINARY } else { "it starts as UTF-16, but is cut short or damaged" };
        Decoded { text: text.ok_or(cause)?.into_owned(), guessed_at_line: None }
    };
    // DOS editors end a file with Ctrl-Z.
    decoded.text.truncate(decoded.text.trim_end_matches('\u{1a}').len());
    let controls =
        decoded.text.bytes().take(4096).filter(|byte| matches!(byte, 1..=6 | 14..=26 | 28..=31)).count();
    if decoded.text.contains('\0') || controls > 8 + decoded.text.len().min(4096) / 50 {
        return Err(BINARY);
    }
    Ok(decoded)
}

/// Guesses the encoding of a file without a byte-order mark. In UTF-16, the zero bytes of ASCII characters
/// are all at even offsets or all at odd ones.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let prefix = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| prefix.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > prefix.len() / 8 && even <= odd / 16 => UTF_16LE,
        (even, odd) if even > prefix.len() / 8 && odd <= even / 16 => UTF_16BE,
        _ => UTF_8,
    }
}

/// Decodes line by line, since a directive may change the encoding, and one pasted line of Latin-1 should not
/// garble the UTF-8 around it.
fn decode_lines(bytes: &[u8]) -> Decoded {
    if let Ok(text) = str::from_utf8(bytes)
        && (text.is_ascii() || !text.contains("encoding("))
    {
        return Decoded { text: text.to_owned(), guessed_at_line: None };
    }
    let mut decoded = Decoded { text: String::with_capacity(bytes.len()), guessed_at_line: None };
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut in_latin_1 = false;
    for (index, line) in bytes.split_inclusive(|&byte| byte == line_end).enumerate() {
        let start = decoded.text.len();
        match str::from_utf8(line) {
            Ok(line) if !in_latin_1 => decoded.text.push_str(line),
            _ => {
                decoded.text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
                if !in_latin_1 {
                    decoded.guessed_at_line.get_or_insert(index + 1);
                }
            }
        }
        in_latin_1 = declared_encoding(&decoded.text[start..]).map_or(in_latin_1, is_latin_1);
    }
    decoded
}

fn declared_encoding(line: &str) -> Option<&str> {
    let argument = line.trim_start().strip_prefix(":-")?.trim_start().strip_prefix("encoding(")?;
    Some(argument.split_once(')')?.0.trim().trim_matches('\''))
}
