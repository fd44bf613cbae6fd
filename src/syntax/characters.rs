//! The classes of character. The reader and the writer share them, so that what one leaves
//! unquoted the other takes as one token.

use std::borrow::Cow;
use unicode_width::UnicodeWidthChar;

pub fn is_layout(c: char) -> bool {
    // Files that were joined end to end have byte-order marks in the middle.
    c.is_whitespace() || c == '\u{feff}'
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && c.is_alphabetic())
}

pub fn starts_word(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

pub fn continues_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    let is_accent = c.width() == Some(0) && !is_invisible(c);
    c.is_alphanumeric() || is_accent
}

pub fn is_symbol(c: char) -> bool {
    match c {
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#' | '&'
        | '$' => true,
        _ => !(c.is_ascii() || continues_word(c) || is_invisible(c) || is_typographic_quote(c)),
    }
}

pub fn is_typographic_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}')
}

/// Whether `c` could control a terminal, reorder a line, or be mistaken for a space or for nothing.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || (c != ' ' && is_layout(c))
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
}

/// `text` with U+FFFD for each invisible character. Line feeds, tabs and common wide spaces are kept.
pub fn printable(text: &str) -> Cow<'_, str> {
    let hidden = |c: char| is_invisible(c) && !matches!(c, '\n' | '\t' | '\u{a0}' | '\u{3000}');
    if text.contains(hidden) { text.replace(hidden, "\u{fffd}").into() } else { text.into() }
}
