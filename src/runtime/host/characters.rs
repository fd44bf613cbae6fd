//! The classes and cases of characters beyond ASCII, for prolog/library/characters.pl.

use super::answers::{Answers, code};
use super::arguments::character;
use super::{Host, HostResult};
use crate::syntax::Term;

/// The `changed` character, or `original` if its other case takes several characters, as that of `ß` does.
fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    if changed.len() == 1 { changed.next().unwrap_or(original) } else { original }
}

pub fn upper(character: char) -> char {
    single(character, character.to_uppercase())
}

pub fn lower(character: char) -> char {
    single(character, character.to_lowercase())
}

fn category(character: char) -> &'static str {
    match character {
        // The spaces that do not break a line count as visible, as they do in C.
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "symbol",
        _ if character.is_control() => "control",
        _ if character.is_whitespace() => "space",
        _ if character.is_uppercase() => "upper",
        _ if character.is_lowercase() => "lower",
        _ if character.is_alphabetic() => "letter",
        _ => "symbol",
    }
}

/// The longest runs of characters of one category.
fn runs() -> Vec<(char, char)> {
    let mut runs: Vec<(char, char)> = Vec::new();
    for next in '\u{80}'..=char::MAX {
        match runs.last_mut() {
            Some((_, last)) if *last as u32 + 1 == next as u32 && category(*last) == category(next) => {
                *last = next
            }
            _ => runs.push((next, next)),
        }
    }
    runs
}

pub fn solve(_: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    Ok(Some(match (name, args) {
        ("$character_code", [input, _]) => Answers::bind(1, code(character(input)?)),
        ("$unicode", [input, _, _, _]) => {
            let input = character(input)?;
            Answers::one([(1, Term::atom(category(input))), (2, code(lower(input))), (3, code(upper(input)))])
        }
        ("$unicode_run", [_, _]) => {
            Answers::each(runs().into_iter().map(|(first, last)| [(0, code(first)), (1, code(last))]))
        }
        _ => return Ok(None),
    }))
}
