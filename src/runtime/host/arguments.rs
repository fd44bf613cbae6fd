//! Reads the arguments of a request, with the error that SWI-Prolog gives for one that does not fit.

use super::fault::{Fault, Served};
use super::numerals;
use crate::syntax::{BRACKETS, NIL, Name, Term};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The most characters that one request may make out of a count. Output is held to its limit only
/// between requests, so `tab(10000000000)` has to be refused here.
const LONGEST_RUN: i64 = 1 << 24;

pub fn is_var(term: &Term) -> bool {
    matches!(term, Term::Var(_))
}

pub fn atom(term: &Term) -> Served<&str> {
    term.as_atom().ok_or_else(|| Fault::expected("atom", term))
}

pub fn integer(term: &Term) -> Served<i64> {
    match term {
        Term::Int(value) => Ok(*value),
        Term::Big(_) => Err(Fault::caused("representation_error", "int64_t")),
        _ => Err(Fault::expected("integer", term)),
    }
}

pub fn natural(term: &Term) -> Served<usize> {
    usize::try_from(integer(term)?).map_err(|_| Fault::domain("not_less_than_zero", term))
}

pub fn big_integer(term: &Term) -> Served<BigInt> {
    match term {
        Term::Big(value) => Ok(BigInt::clone(value)),
        _ => integer(term).map(BigInt::from),
    }
}

pub fn float(term: &Term) -> Served<f64> {
    match term {
        Term::Float(value) => Ok(*value),
        Term::Int(value) => Ok(*value as f64),
        Term::Big(value) => Ok(value.to_f64().unwrap_or(f64::INFINITY)),
        _ => Err(Fault::expected("float", term)),
    }
}

/// How often to repeat something. A negative count is none.
pub fn repetitions(count: i64) -> Served<usize> {
    if count > LONGEST_RUN {
        return Err(
            Fault::caused("resource_error", "text_length").saying("the fixed limit is 2^24 characters")
        );
    }
    Ok(usize::try_from(count).unwrap_or(0))
}

/// Refuses to work on a text so long that its parts would not fit in memory, where no limit of the
/// worker's applies.
pub fn affordable(length: usize) -> Served<()> {
    repetitions(i64::try_from(length).unwrap_or(i64::MAX)).map(drop)
}

pub fn list(term: &Term) -> Served<Vec<&Term>> {
    match term.items_and_tail() {
        (items, tail) if tail.as_atom() == Some(NIL) => Ok(items),
        (_, Term::Var(_)) => Err(Fault::instantiation()),
        _ => Err(Fault::expected("list", term)),
    }
}

/// The options of a list, each given as `name(Value)` or `name=Value`.
pub fn options(term: &Term) -> Served<Vec<(&str, &Term)>> {
    let options = list(term)?.into_iter().map(|option| match option.parts() {
        Some(("=", [name, value])) => Ok((atom(name)?, value)),
        Some((name, [value])) => Ok((name, value)),
        _ => Err(Fault::expected("option", option)),
    });
    options.collect()
}

pub fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

pub fn char_of_atom(term: &Term) -> Served<char> {
    term.as_atom().and_then(only_char).ok_or_else(|| Fault::expected("character", term))
}

pub fn char_of_code(term: &Term) -> Served<char> {
    let code = term.as_int().and_then(|code| u32::try_from(code).ok());
    code.and_then(char::from_u32).ok_or_else(|| Fault::expected("character_code", term))
}

/// A character given as an atom, a string or a code.
pub fn character(term: &Term) -> Served<char> {
    match term {
        Term::Int(_) => char_of_code(term),
        Term::Str(text) => only_char(text).ok_or_else(|| Fault::expected("character", term)),
        _ => char_of_atom(term),
    }
}

/// The text of an atom, a string or a number. Anything else is not of the `expected` type.
pub fn atomic_text(term: &Term, expected: &str) -> Served<Name> {
    match term {
        Term::Atom(name) if &**name == BRACKETS => Ok(NIL.into()),
        Term::Atom(text) | Term::Str(text) => affordable(text.len()).map(|()| text.clone()),
        _ => numerals::written(term).map(Name::from).ok_or_else(|| Fault::expected(expected, term)),
    }
}

/// The text of a string, or of a list of characters or of codes.
pub fn listed_text(term: &Term) -> Served<Name> {
    if let Term::Str(text) = term {
        return Ok(text.clone());
    }
    let items = list(term)?;
    let of_chars = items.first().is_some_and(|first| char_of_atom(first).is_ok());
    let read = if of_chars { char_of_atom } else { char_of_code };
    Ok(items.into_iter().map(read).collect::<Served<String>>()?.into())
}

/// Text in any form, numbers included. The empty list is no text at all.
pub fn any_text(term: &Term, expected: &str) -> Served<Name> {
    match term.items_and_tail() {
        (items, tail) if items.is_empty() && tail.as_atom() != Some(NIL) => atomic_text(term, expected),
        (_, Term::Var(_)) => Err(Fault::instantiation()),
        _ if !term.is_ground() => Err(Fault::instantiation()),
        _ => listed_text(term).map_err(|_| Fault::expected(expected, term)),
    }
}

/// Text in any form but a number.
pub fn text(term: &Term) -> Served<Name> {
    if term.is_number() { Err(Fault::expected("text", term)) } else { any_text(term, "text") }
}
