//! Numbers as text: how SWI-Prolog reads them, and the forms that `format/2` writes.

use crate::syntax::{self, Syntax, Term};
use num_bigint::BigInt;
use std::sync::LazyLock;

/// Any syntax will do, since operators do not affect how numbers are read and written.
static SYNTAX: LazyLock<Syntax> = LazyLock::new(Syntax::swi);

/// Beyond this many decimals, a float's digits are all 0. They are padded: Rust's formatter has a limit.
const EXACT_DIGITS: usize = 1100;

pub fn written(number: &Term) -> Option<String> {
    match number {
        Term::Int(value) => Some(value.to_string()),
        Term::Big(_) | Term::Float(_) => Some(syntax::writeq(number, &SYNTAX)),
        _ => None,
    }
}

pub fn from_big(value: BigInt) -> Term {
    i64::try_from(&value).map_or_else(|_| Term::Big(value.into()), Term::Int)
}

/// The number that is the whole of `text`, with an optional sign and no layout around it.
pub fn parse(text: &str) -> Option<Term> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_ok = |character: char| character.is_ascii_alphanumeric() || "_.+-' ".contains(character);
    let is_bare = match unsigned.strip_prefix("0'") {
        Some(quoted) => quoted.chars().count() == 1 || quoted == "''" || quoted.starts_with('\\'),
        None => unsigned.chars().all(is_ok) && unsigned.ends_with(|last: char| last.is_ascii_alphanumeric()),
    };
    if !is_bare || !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let signed = text.strip_prefix('+').unwrap_or(text);
    let term = syntax::read_term(&format!("n({signed})"), &SYNTAX).ok()?;
    term.args().first().filter(|number| number.is_number()).cloned()
}

/// `~d`, `~D` and `~I`: a point before the last `decimals` digits, and the rest perhaps in groups.
pub fn decimal(value: &BigInt, decimals: usize, groups: Option<(usize, char)>) -> String {
    let digits = value.magnitude().to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if *value < BigInt::ZERO { "-" } else { "" });
    for (place, digit) in whole.chars().enumerate() {
        if let Some((size @ 1.., separator)) = groups
            && place > 0
            && (whole.len() - place).is_multiple_of(size)
        {
            text.push(separator);
        }
        text.push(digit);
    }
    if decimals > 0 { text + "." + fraction } else { text }
}

fn not_finite(value: f64) -> Option<String> {
    (!value.is_finite()).then(|| value.to_string().to_lowercase())
}

/// C's `%f`.
pub fn fixed(value: f64, decimals: usize) -> String {
    let exact = decimals.min(EXACT_DIGITS);
    not_finite(value).unwrap_or_else(|| format!("{value:.exact$}") + &"0".repeat(decimals - exact))
}

fn mantissa_and_exponent(value: f64, decimals: usize) -> (String, i32) {
    let exact = decimals.min(EXACT_DIGITS);
    let text = format!("{value:.exact$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned() + &"0".repeat(decimals - exact), exponent.parse().unwrap_or(0))
}

/// C's `%e`.
pub fn scientific(value: f64, decimals: usize) -> String {
    let (mantissa, exponent) = mantissa_and_exponent(value, decimals);
    not_finite(value).unwrap_or_else(|| format!("{mantissa}e{exponent:+03}"))
}

/// C's `%g`.
pub fn general(value: f64, digits: usize) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let decimals = digits.clamp(1, EXACT_DIGITS) - 1;
    let (mantissa, exponent) = mantissa_and_exponent(value, decimals);
    match decimals.checked_add_signed(-exponent as isize) {
        Some(decimals) if exponent >= -4 => trimmed(&fixed(value, decimals)),
        _ => format!("{}e{exponent:+03}", trimmed(&mantissa)),
    }
}
