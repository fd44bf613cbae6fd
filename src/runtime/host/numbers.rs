//! The arithmetic functions that Scryer lacks, each of constant cost.

use super::arguments::{big_integer, float};
use super::numerals::from_big;
use super::{Answers, Host, HostError, HostResult};
use crate::syntax::Term;

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let ("$function", [call, _]) = (name, args) else { return Ok(None) };
    let random = &mut host.state.random;
    let value = match call.parts().unwrap_or_default() {
        ("random", [bound]) => from_big(random.below(&big_integer(bound)?)?),
        ("random" | "random_float", []) => Term::Float(random.fraction()),
        ("cputime", []) => Term::Float(host.seconds_running()?),
        ("realtime", []) => Term::Int(host.now()? as i64),
        ("nexttoward", [from, to]) => match (float(from)?, float(to)?) {
            (from, to) if from < to => checked(from.next_up())?,
            (from, to) if from > to => checked(from.next_down())?,
            (_, to) => checked(to)?,
        },
        (function, [operand]) => {
            checked(unary(function, float(operand)?).ok_or_else(|| HostError::expected("evaluable", call))?)?
        }
        _ => return Err(HostError::expected("evaluable", call)),
    };
    Ok(Some(Answers::bind(1, value)))
}

fn unary(function: &str, x: f64) -> Option<f64> {
    Some(match function {
        "log2" => x.log2(),
        "log10" => x.log10(),
        "cot" if x == 0.0 => f64::NAN,
        "cot" => x.tan().recip(),
        "acot" => x.recip().atan(),
        "acoth" => x.recip().atanh(),
        "sinh" => x.sinh(),
        "cosh" => x.cosh(),
        "tanh" => x.tanh(),
        "asinh" => x.asinh(),
        "acosh" => x.acosh(),
        "atanh" => x.atanh(),
        _ => return None,
    })
}

fn checked(value: f64) -> HostResult {
    if value.is_finite() {
        return Ok(Term::Float(value));
    }
    Err(HostError::caused("evaluation_error", if value.is_nan() { "undefined" } else { "float_overflow" }))
}
