//! The text predicates in all their modes. prolog/library/text.pl answers the usual ones itself.

use super::answers::{Answers, chars, codes, count, string};
use super::arguments::{any_text, any_text_as, atomic_text, listed_text};
use super::characters::{lower, upper};
use super::{Host, HostError, HostResult, arguments, numerals};
use crate::syntax::{self, Name, Term, is_variable};
use std::hash::{DefaultHasher, Hash, Hasher};

type MakeText = fn(&str) -> Term;
type ReadText = fn(&Term) -> HostResult<Name>;

fn atom(text: &str) -> Term {
    Term::text_atom(text)
}

fn atomic(term: &Term) -> HostResult<Name> {
    atomic_text(term, "atomic")
}

pub fn solve(_: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    Ok(Some(match (name, args) {
        ("atom_length" | "string_length", [text, length]) => {
            let text = any_text(text)?;
            if !is_variable(length) {
                arguments::integer(length)?;
            }
            Answers::bind(1, count(text.chars().count()))
        }
        ("atom_chars", [text, list]) => {
            spell_out(text, list, |text| atomic_text(text, "atom"), [atom, chars])?
        }
        ("atom_codes", [text, list]) => {
            spell_out(text, list, |text| atomic_text(text, "atom"), [atom, codes])?
        }
        ("string_chars", [text, list]) => spell_out(text, list, any_text, [string, chars])?,
        ("string_codes", [text, list]) => spell_out(text, list, any_text, [string, codes])?,
        ("name", [text, list]) => {
            let read = |text: &str| numerals::parse(text).unwrap_or_else(|| atom(text));
            spell_out(text, list, atomic, [read, codes])?
        }
        ("atom_string", [Term::Var(_), text]) => Answers::bind(0, atom(&any_text_as(text, "string")?)),
        ("atom_string", [text, result]) => result_text(1, result, &any_text_as(text, "atom")?, string),
        ("string_to_atom", [Term::Var(_), text]) => Answers::bind(0, string(&any_text_as(text, "atom")?)),
        ("string_to_atom", [text, result]) => result_text(1, result, &any_text_as(text, "string")?, atom),
        ("text_to_string", [text, _]) => Answers::bind(1, string(&arguments::text(text)?)),
        ("char_code", [character, code]) => char_code(character, code)?,
        ("number_codes" | "number_chars", [number, list])
            if is_variable(number) || list.is_ground() && number.is_number() =>
        {
            let parsed = numerals::parse(listed_text(list)?.trim_start());
            Answers::bind(0, parsed.ok_or_else(|| HostError::caused("syntax_error", "illegal_number"))?)
        }
        ("number_codes", [number, _]) => Answers::bind(1, codes(&numeral(number)?)),
        ("number_chars", [number, _]) => Answers::bind(1, chars(&numeral(number)?)),
        ("number_string", [number, Term::Var(_)]) => Answers::bind(1, string(&numeral(number)?)),
        ("number_string", [_, text]) => Answers::among(0, numerals::parse(&listed_text(text)?)),
        ("atom_number", [Term::Var(_), number]) => Answers::bind(0, atom(&numeral(number)?)),
        ("atom_number", [Term::Atom(text) | Term::Str(text), _]) => Answers::among(1, numerals::parse(text)),
        ("atom_number", [other, _]) => return Err(HostError::expected("atom", other)),
        ("atom_concat", [a, b, whole]) => concatenation([a, b, whole], atomic, atom)?,
        ("string_concat", [a, b, whole]) => concatenation([a, b, whole], atomic, string)?,
        ("text_concat", [a, b, whole]) => concatenation([a, b, whole], any_text, common_form(args))?,
        ("atomic_list_concat", [parts, _]) => Answers::bind(1, atom(&joined(parts, "")?)),
        ("atomic_list_concat", [parts, separator, whole]) => join_or_split(parts, separator, whole)?,
        ("$piece_texts", [goal, _, _]) => piece_texts(goal)?,
        ("string_code", [index, text, _]) => {
            let (index, text) = (arguments::natural(index)?, any_text(text)?);
            let character = index.checked_sub(1).and_then(|before| text.chars().nth(before));
            Answers::among(2, character.map(super::answers::code))
        }
        ("split_string", [text, separators, pad, _]) => {
            let [text, separators, pad] = [text, separators, pad].map(arguments::text);
            Answers::bind(3, Term::list(split(&text?, &separators?, &pad?).into_iter().map(string)))
        }
        ("string_lines", [Term::Var(_), lines]) => {
            let ending = if arguments::list(lines)?.is_empty() { "" } else { "\n" };
            Answers::bind(0, string(&(joined(lines, "\n")? + ending)))
        }
        ("string_lines", [text, _]) => {
            Answers::bind(1, Term::list(arguments::text(text)?.split_terminator('\n').map(string)))
        }
        ("string_bytes", [Term::Var(_), bytes, _]) => {
            let bytes: Vec<u8> = listed_text(bytes)?.chars().map(|byte| byte as u8).collect();
            Answers::bind(0, string(&String::from_utf8_lossy(&bytes)))
        }
        ("string_bytes", [text, _, encoding]) if encoding.as_atom() == Some("utf8") => {
            Answers::bind(1, Term::list(any_text(text)?.bytes().map(|byte| Term::Int(byte.into()))))
        }
        ("string_bytes", [_, _, encoding]) => return Err(HostError::domain("encoding", encoding)),
        ("normalize_space", [text, _]) => {
            Answers::bind(1, atom(&Vec::from_iter(any_text_as(text, "atomic")?.split_whitespace()).join(" ")))
        }
        ("upcase_atom", [text, result]) => result_text(1, result, &recased(text, upper)?, atom),
        ("downcase_atom", [text, result]) => result_text(1, result, &recased(text, lower)?, atom),
        ("string_upper", [text, result]) => result_text(1, result, &recased(text, upper)?, string),
        ("string_lower", [text, result]) => result_text(1, result, &recased(text, lower)?, string),
        ("term_size", [term, _]) => Answers::bind(1, count(term.subterms().map(cells).sum())),
        ("term_hash", [term, _]) if !term.is_ground() => Answers::yes(),
        ("term_hash", [term, _]) => Answers::bind(1, count(digest(term) as usize & 0xff_ffff)),
        ("variant_hash", [term, _]) => Answers::bind(1, atom(&format!("{:016x}", digest(term)))),
        _ => return Ok(None),
    }))
}

/// Binds argument `place` to `text`. If `result` is bound already, compares it as text, whatever its form.
fn result_text(place: usize, result: &Term, text: &str, form: MakeText) -> Answers {
    match any_text(result) {
        Ok(bound) => Answers::when(*bound == *text),
        Err(_) => Answers::bind(place, form(text)),
    }
}

/// `atom_chars/2` and the predicates like it.
fn spell_out(text: &Term, list: &Term, read: ReadText, [whole, parts]: [MakeText; 2]) -> HostResult<Answers> {
    if is_variable(text) {
        return Ok(Answers::bind(0, whole(&listed_text(list)?)));
    }
    let text = read(text)?;
    Ok(listed_text(list)
        .map_or_else(|_| Answers::bind(1, parts(&text)), |bound| Answers::when(bound == text)))
}

fn numeral(number: &Term) -> HostResult<String> {
    numerals::written(number).ok_or_else(|| HostError::expected("number", number))
}

fn char_code(character: &Term, code: &Term) -> HostResult<Answers> {
    if !is_variable(code) {
        arguments::integer(code)?;
    }
    Ok(match character {
        Term::Var(_) => Answers::bind(0, super::answers::char_atom(arguments::char_of_code(code)?)),
        _ => Answers::bind(1, super::answers::code(arguments::char_of_atom(character)?)),
    })
}

/// `text_concat/3` answers with a string if it was given one, else with a list, else with an atom.
fn common_form(args: &[Term]) -> MakeText {
    let first_item = args.iter().find_map(|text| text.items()?.first().copied());
    match first_item {
        _ if args.iter().any(|text| matches!(text, Term::Str(_))) => string,
        Some(Term::Int(_)) => codes,
        Some(_) => chars,
        None => atom,
    }
}

fn concatenation(texts: [&Term; 3], read: ReadText, form: MakeText) -> HostResult<Answers> {
    let [front, back, whole] = texts.map(|text| (!is_variable(text)).then(|| read(text)).transpose());
    Ok(match (front?, back?, whole?) {
        (Some(front), Some(back), _) => result_text(2, texts[2], &format!("{front}{back}"), form),
        (Some(front), None, Some(whole)) => Answers::among(1, whole.strip_prefix(&*front).map(form)),
        (None, Some(back), Some(whole)) => Answers::among(0, whole.strip_suffix(&*back).map(form)),
        (None, None, Some(whole)) => {
            // All the splits together take memory quadratic in the length.
            arguments::check_length(whole.len().saturating_mul(whole.len()))?;
            let offsets = whole.char_indices().map(|(offset, _)| offset).chain([whole.len()]);
            Answers::each(offsets.map(|at| [(0, form(&whole[..at])), (1, form(&whole[at..]))]))
        }
        _ => return Err(HostError::instantiation()),
    })
}

fn joined(parts: &Term, separator: &str) -> HostResult<String> {
    let parts = arguments::list(parts)?;
    arguments::check_length(parts.len().saturating_mul(separator.len()))?;
    let parts = parts.into_iter().map(|part| atomic_text(part, "text"));
    Ok(parts.collect::<HostResult<Vec<Name>>>()?.join(separator))
}

fn join_or_split(parts: &Term, separator_term: &Term, whole: &Term) -> HostResult<Answers> {
    let separator = atomic_text(separator_term, "text")?;
    if parts.is_ground() || is_variable(whole) {
        return Ok(Answers::bind(2, atom(&joined(parts, &separator)?)));
    }
    if separator.is_empty() {
        return Err(HostError::domain("non_empty_atom", separator_term));
    }
    Ok(Answers::bind(0, Term::list(atomic_text(whole, "text")?.split(&*separator).map(atom))))
}

/// Checks the arguments of `sub_atom/5` or `sub_string/5`, and gives its two texts as atoms.
fn piece_texts(goal: &Term) -> HostResult<Answers> {
    let Some((name, [text, before, length, after, piece])) = goal.parts() else {
        return Err(HostError::expected("callable", goal));
    };
    let expected = name.trim_start_matches("sub_");
    let text = Term::Atom(atomic_text(text, expected)?);
    for bound in [before, length, after].into_iter().filter(|bound| !is_variable(bound)) {
        arguments::natural(bound)?;
    }
    if is_variable(piece) {
        return Ok(Answers::bind(1, text));
    }
    Ok(Answers::one([(1, text), (2, Term::Atom(atomic_text(piece, expected)?))]))
}

fn split<'a>(text: &'a str, separators: &str, pad: &str) -> Vec<&'a str> {
    let is_pad = |character| pad.contains(character);
    let is_separator = |character| separators.contains(character);
    let (mut parts, mut rest) = (Vec::new(), text.trim_matches(is_pad));
    while let Some((part, tail)) = rest.split_once(is_separator) {
        parts.push(part.trim_end_matches(is_pad));
        // Padding swallows the separators in it, unless it starts with one and follows one that is no pad.
        let keeps_field = tail.starts_with(is_separator) && !rest[part.len()..].starts_with(is_pad);
        rest = if keeps_field { tail } else { tail.trim_start_matches(is_pad) };
    }
    parts.push(rest);
    parts
}

fn recased(text: &Term, change: fn(char) -> char) -> HostResult<String> {
    Ok(atomic(text)?.chars().map(change).collect())
}

/// The cells that SWI-Prolog would need for the outermost part of a term.
fn cells(term: &Term) -> usize {
    match term {
        Term::Compound(compound) => compound.args.len() + 1,
        Term::Str(text) => (text.len() + 9) / 8 + 2,
        Term::Big(value) => value.bits().div_ceil(64) as usize + 3,
        Term::Float(_) => 3,
        _ => 0,
    }
}

/// A hash on which variants agree.
pub fn digest(term: &Term) -> u64 {
    let mut hasher = DefaultHasher::new();
    for subterm in syntax::name_variables(term).subterms() {
        std::mem::discriminant(subterm).hash(&mut hasher);
        match subterm {
            Term::Var(text) | Term::Atom(text) | Term::Str(text) => text.hash(&mut hasher),
            Term::Compound(compound) => (&compound.name, compound.args.len()).hash(&mut hasher),
            number => numerals::written(number).hash(&mut hasher),
        }
    }
    hasher.finish()
}
