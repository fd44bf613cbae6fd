//! Regular expressions for library(pcre). They take time in proportion to the text, so no pattern
//! can hang the host; the price is that look-around and back-references are refused.

use super::answers::{Answers, string};
use super::arguments::any_text;
use super::{Host, HostError, HostResult, arguments, numerals};
use crate::syntax::Term;
use regex::{Regex, RegexBuilder};

/// A compiled `Text/Flags`, with the flags that are not about matching.
struct Pattern {
    regex: Regex,
    flags: String,
}

impl Pattern {
    fn new(pattern: &Term, options: &Term) -> HostResult<Pattern> {
        let (text, mut flags) = match pattern.parts() {
            Some(("/", [text, flags])) => (text, arguments::atom(flags)?.to_owned()),
            _ => (pattern, String::new()),
        };
        for (name, value) in arguments::options(options)? {
            match (name, value.as_atom()) {
                ("caseless", Some("true")) => flags.push('i'),
                ("multiline", Some("true")) => flags.push('m'),
                ("dotall", Some("true")) => flags.push('s'),
                ("extended", Some("true")) => flags.push('x'),
                ("capture_type", Some("atom")) => flags.push('a'),
                ("capture_type", Some("string")) | (_, Some("false")) => {}
                _ => return Err(HostError::domain("supported_option", &Term::app(name, [value.clone()]))),
            }
        }
        if !flags.chars().all(|flag| "imsxgan".contains(flag)) {
            return Err(HostError::domain("supported_flags", &Term::atom(flags)));
        }
        let malformed = |error: regex::Error| {
            HostError::caused("syntax_error", error.to_string().lines().last().unwrap_or(""))
        };
        let regex = RegexBuilder::new(&any_text(text)?)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .ignore_whitespace(flags.contains('x'))
            .build()
            .map_err(malformed)?;
        Ok(Pattern { regex, flags })
    }

    fn result(&self, text: &str) -> Term {
        let number = self.flags.contains('n').then(|| numerals::parse(text)).flatten();
        number
            .unwrap_or_else(|| if self.flags.contains(['a', 'n']) { Term::atom(text) } else { string(text) })
    }
}

pub fn solve(_: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    Ok(Some(match (name, args) {
        ("re_match", [pattern, text, options]) => {
            Answers::when(Pattern::new(pattern, options)?.regex.is_match(&any_text(text)?))
        }
        ("re_replace", [pattern, template, text, _, options]) => {
            let pattern = Pattern::new(pattern, options)?;
            let (template, text) = (replacement(&any_text(template)?), any_text(text)?);
            arguments::check_length(template.len().saturating_mul(text.len()) >> 4)?;
            let limit = usize::from(!pattern.flags.contains('g'));
            Answers::bind(3, pattern.result(&pattern.regex.replacen(&text, limit, template)))
        }
        ("re_split", [pattern, text, _, options]) => {
            let (pattern, text) = (Pattern::new(pattern, options)?, any_text(text)?);
            let (mut parts, mut offset) = (Vec::new(), 0);
            for hit in pattern.regex.find_iter(&text) {
                parts.extend([&text[offset..hit.start()], hit.as_str()].map(|part| pattern.result(part)));
                offset = hit.end();
            }
            parts.push(pattern.result(&text[offset..]));
            Answers::bind(2, Term::list(parts))
        }
        _ => return Ok(None),
    }))
}

/// The replacement in the regex crate's form, in which `$1a` would name a group `1a`.
fn replacement(template: &str) -> String {
    let (mut text, mut rest) = (String::new(), template);
    while let Some(offset) = rest.find(['$', '\\']) {
        let (mark, tail) = rest[offset..].split_at(1);
        let digits = tail.len() - tail.trim_start_matches(|digit: char| digit.is_ascii_digit()).len();
        text += &rest[..offset];
        rest = &tail[digits..];
        if digits > 0 {
            text += &format!("${{{}}}", &tail[..digits]);
        } else if let Some(remainder) = tail.strip_prefix(mark) {
            text += if mark == "$" { "$$" } else { mark };
            rest = remainder;
        } else {
            text += mark;
        }
    }
    text + rest
}
