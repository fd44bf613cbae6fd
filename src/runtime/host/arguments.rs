//! Reads the arguments of a request, with the error that SWI-Prolog gives for one that does not fit.

use super::{HostError, HostResult, numerals};
use crate::syntax::{BRACKETS, NIL, Name, Term};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The most characters that one request may make out of a count. Output is held to its limit only
/// between requests, so `tab(10000000000)` has to be refused here.
const MAX_REPETITIONS: i64 = 1 << 24;

pub fn atom(term: &Term) -> HostResult<&str> {
    term.as_atom().ok_or_else(|| HostError::expected("atom", term))
}

pub fn integer(term: &Term) -> HostResult<i64> {
    match term {
        Term::Int(value) => Ok(*value),
        Term::Big(_) => Err(HostError::caused("representation_error", "int64_t")),
        _ => Err(HostError::expected("integer", term)),
    }
}

pub fn natural(term: &Term) -> HostResult<usize> {
    usize::try_from(integer(term)?).map_err(|_| HostError::domain("not_less_than_zero", term))
}

pub fn big_integer(term: &Term) -> HostResult<BigInt> {
    match term {
        Term::Big(value) => Ok(BigInt::clone(value)),
        _ => integer(term).map(BigInt::from),
    }
}

pub fn float(term: &Term) -> HostResult<f64> {
    match term {
        Term::Float(value) => Ok(*value),
        Term::Int(value) => Ok(*value as f64),
        Term::Big(value) => Ok(value.to_f64().unwrap_or(f64::INFINITY)),
        _ => Err(HostError::expected("float", term)),
    }
}

/// How often to repeat something. A negative count is taken as 0.
pub fn repetitions(count: i64) -> HostResult<usize> {
    if count > MAX_REPETITIONS {
        return Err(HostError::too_large("text_length", "2^24 characters"));
    }
    Ok(usize::try_from(count).unwrap_or(0))
}

/// Refuses a text so long that its parts might not fit in memory. The worker's limit does not apply here.
pub fn check_length(length: usize) -> HostResult<()> {
    repetitions(i64::try_from(length).unwrap_or(i64::MAX)).map(drop)
}

pub fn list(term: &Term) -> HostResult<Vec<&Term>> {
    match term.items_and_tail() {
        (items, tail) if tail.as_atom() == Some(NIL) => Ok(items),
        (_, Term::Var(_)) => Err(HostError::instantiation()),
        _ => Err(HostError::expected("list", term)),
    }
}

/// The options of a list, each given as `name(Value)` or `name=Value`.
pub fn options(term: &Term) -> HostResult<Vec<(&str, &Term)>> {
    let options = list(term)?.into_iter().map(|option| match option.parts() {
        Some(("=", [name, value])) => Ok((atom(name)?, value)),
        Some((name, [value])) => Ok((name, value)),
        _ => Err(HostError::expected("option", option)),
    });
    options.collect()
}

pub fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

pub fn char_of_atom(term: &Term) -> HostResult<char> {
    term.as_atom().and_then(only_char).ok_or_else(|| HostError::expected("character", term))
}

pub fn char_of_code(term: &Term) -> HostResult<char> {
    let code = term.as_int().and_then(|code| u32::try_from(code).ok());
    code.and_then(char::from_u32).ok_or_else(|| HostError::expected("character_code", term))
}

/// A character given as an atom, a string or a code.
pub fn character(term: &Term) -> HostResult<char> {
    match term {
        Term::Int(_) => char_of_code(term),
        Term::Str(text) => only_char(text).ok_or_else(|| HostError::expected("character", term)),
        _ => char_of_atom(term),
    }
}

/// The text of an atom, a string or a number. Anything else is not of the `expected` type.
pub fn atomic_text(term: &Term, expected: &str) -> HostResult<Name> {
    match term {
        Term::Atom(name) if &**name == BRACKETS => Ok(NIL.into()),
        Term::Atom(text) | Term::Str(text) => check_length(text.len()).map(|()| text.clone()),
        _ => numerals::written(term).map(Name::from).ok_or_else(|| HostError::expected(expected, term)),
    }
}

/// The text of a string, or of a list of characters or of codes.
pub fn listed_text(term: &Term) -> HostResult<Name> {
    if let Term::Str(text) = term {
        return Ok(text.clone());
    }
    let items = list(term)?;
    let of_chars = items.first().is_some_and(|first| char_of_atom(first).is_ok());
    let read = if of_chars { char_of_atom } else { char_of_code };
    Ok(items.into_iter().map(read).collect::<HostResult<String>>()?.into())
}

/// Text in any form, numbers included. The empty list is the empty text.
pub fn any_text(term: &Term) -> HostResult<Name> {
    any_text_as(term, "text")
}

pub fn any_text_as(term: &Term, expected: &str) -> HostResult<Name> {
    match term.items_and_tail() {
        (items, tail) if items.is_empty() && tail.as_atom() != Some(NIL) => atomic_text(term, expected),
        _ if !term.is_ground() => Err(HostError::instantiation()),
        _ => listed_text(term).map_err(|_| HostError::expected(expected, term)),
    }
}

/// Text in any form but a number.
pub fn text(term: &Term) -> HostResult<Name> {
    if term.is_number() { Err(HostError::expected("text", term)) } else { any_text(term) }
}
