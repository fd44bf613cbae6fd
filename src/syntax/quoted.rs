//! Reads and writes quoted text. Written text has no invisible character, and uses only the escapes of ISO
//! Prolog.

use super::SyntaxError;
use super::characters::{continues_word, is_invisible, is_symbol, starts_word};
use super::lexer::Lexer;
use std::borrow::Cow;

const NAMED_ESCAPES: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0b'), ('f', '\x0c'), ('r', '\r')];

impl<'a> Lexer<'a> {
    /// The text up to the closing quote; the opening one has been taken.
    pub fn quoted(&mut self, quote: u8) -> Result<Cow<'a, str>, SyntaxError> {
        let opening = self.at - 1;
        let (mut text, mut plain_from) = (String::new(), self.at);
        // A bad escape is reported only at the closing quote, so that reading resumes outside the quotes.
        let mut bad_escape = None;
        loop {
            match self.byte(0) {
                byte if byte == quote && self.byte(1) == quote => {
                    text.push_str(&self.text[plain_from..=self.at]);
                    self.at += 2;
                    plain_from = self.at;
                }
                byte if byte == quote => break,
                b'\\' => {
                    text.push_str(&self.text[plain_from..self.at]);
                    match self.escape() {
                        Ok(c) => text.extend(c),
                        Err(error) => bad_escape = bad_escape.or(Some(error)),
                    }
                    plain_from = self.at;
                }
                b'\n' if !self.unclosed.contains(&quote) => {
                    self.long_quote.get_or_insert(opening);
                    self.at += 1;
                }
                byte if byte == b'\n' || self.at == self.text.len() => {
                    if !self.unclosed.contains(&quote) {
                        self.unclosed.push(quote);
                    }
                    let opening = *self.long_quote.get_or_insert(opening);
                    return Err(self.unclosed_quote(opening).unfinished());
                }
                _ => self.at += 1,
            }
        }
        let rest = &self.text[plain_from..self.at];
        self.at += 1;
        bad_escape.map_or(Ok(if text.is_empty() { rest.into() } else { (text + rest).into() }), Err)
    }

    pub fn unclosed_quote(&self, opening: usize) -> SyntaxError {
        let span = super::Span { end: opening as u32 + 1, ..self.span_from(opening) };
        let quote = &self.text[span.range()];
        SyntaxError::new(span, "this quote is not closed on its line").with_help(format!(
            "close it with {quote}; to put that character inside the quotes, write \\{quote}"
        ))
    }

    /// Reads an escape sequence. Some, such as `\c`, stand for no character.
    pub fn escape(&mut self) -> Result<Option<char>, SyntaxError> {
        let start = self.at;
        self.at += 1;
        let Some(letter) = self.bump() else { return Ok(None) };
        match letter {
            '\\' | '\'' | '"' | '`' => Ok(Some(letter)),
            'e' => Ok(Some('\x1b')),
            's' => Ok(Some(' ')),
            'c' => {
                self.skip_while(char::is_whitespace);
                Ok(None)
            }
            '\n' | '\r' => {
                self.at += usize::from(letter == '\r' && self.byte(0) == b'\n');
                if !self.is_iso {
                    self.skip_while(|c| c == ' ' || c == '\t');
                }
                Ok(None)
            }
            '0'..='7' => {
                self.at -= 1;
                self.character_code(start, 8, None)
            }
            'x' => self.character_code(start, 16, None),
            'u' => self.character_code(start, 16, Some(4)),
            'U' => self.character_code(start, 16, Some(8)),
            _ => match NAMED_ESCAPES.iter().find(|(name, _)| *name == letter) {
                Some(&(_, c)) => Ok(Some(c)),
                None => Err(self.bad_escape(start, &format!("`\\{letter}` is not an escape sequence"))),
            },
        }
    }

    fn bad_escape(&self, start: usize, message: &str) -> SyntaxError {
        self.error(start, message).with_help("for a backslash itself, write two: `\\\\`")
    }

    fn character_code(
        &mut self,
        start: usize,
        radix: u32,
        length: Option<usize>,
    ) -> Result<Option<char>, SyntaxError> {
        let first = self.at;
        while (self.byte(0) as char).is_digit(radix) && Some(self.at - first) != length {
            self.at += 1;
        }
        let digits = &self.text[first..self.at];
        self.at += usize::from(length.is_none() && self.byte(0) == b'\\');
        let is_complete = length.is_none_or(|length| length == digits.len());
        let code = u32::from_str_radix(digits, radix).ok().filter(|_| is_complete);
        let error = || self.bad_escape(start, "this escape sequence is not the code of a character");
        code.and_then(char::from_u32).map(Some).ok_or_else(error)
    }
}

/// Whether an atom must be quoted to be read back.
pub fn needs_quotes(name: &str) -> bool {
    match name.chars().next() {
        Some(first) if starts_word(first) => !name.chars().all(continues_word),
        Some(first) if is_symbol(first) => {
            name == "." || name.starts_with("/*") || !name.chars().all(is_symbol)
        }
        _ => !matches!(name, "[]" | "{}" | "!" | ";"),
    }
}

pub fn quote(text: &str, mark: char) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push(mark);
    for c in text.chars() {
        if c == mark || c == '\\' {
            out.extend(['\\', c]);
        } else if !is_invisible(c) {
            out.push(c);
        } else if let Some(&(name, _)) = NAMED_ESCAPES.iter().find(|(_, named)| *named == c) {
            out.extend(['\\', name]);
        } else {
            out.push_str(&format!("\\x{:X}\\", c as u32));
        }
    }
    out.push(mark);
    out
}
