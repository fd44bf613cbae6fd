//! What the linter knows of library predicates and arithmetic functions.

use super::kinds::Kinds;
use crate::program::Indicator;
use crate::repair::mistakes::not_dynamic::target_of;
use crate::repair::rule::evaluated;
use crate::syntax::{Reader, Syntax, Term, signature};
use std::collections::HashMap;
use std::sync::LazyLock;

/// One argument of a predicate.
#[derive(Clone, Copy, PartialEq)]
pub struct Parameter {
    /// With any other kind of value, the call cannot succeed.
    pub takes: Kinds,
    /// What an unbound argument is after the call.
    pub gives: Kinds,
    pub needs_value: bool,
}

impl Parameter {
    pub fn of(kinds: Kinds) -> Parameter {
        Parameter { takes: kinds, gives: kinds, needs_value: false }
    }

    fn read(term: &Term) -> Parameter {
        let (mode, name) = match term.parts() {
            Some((mode, [name])) => (mode, name),
            _ => ("", term),
        };
        let plain = Parameter::of(Kinds::named(name.as_atom().unwrap_or_default()));
        match mode {
            "+" => Parameter { needs_value: true, ..plain },
            "?" => Parameter { gives: Kinds::ANY, ..plain },
            "-" => Parameter { takes: Kinds::ANY, ..plain },
            _ => plain,
        }
    }
}

/// Empty for a predicate that `library_types.pl` does not list.
pub fn parameters(name: &Indicator) -> &'static [Parameter] {
    static ALL: LazyLock<HashMap<Indicator, Vec<Parameter>>> = LazyLock::new(|| {
        let (mut reader, syntax) =
            (Reader::new(include_str!("../../prolog/library_types.pl")), Syntax::swi());
        let rows =
            std::iter::from_fn(|| Some(reader.read(&syntax)?.expect("library_types.pl is readable").term));
        rows.filter_map(|row| Some((Indicator::of(&row)?, row.args().iter().map(Parameter::read).collect())))
            .collect()
    });
    ALL.get(name).map_or(&[], Vec::as_slice)
}

const FLOAT_FUNCTIONS: &str = "pi e epsilon random_float cputime sqrt sin cos tan asin acos atan atan2 exp log \
    log2 log10 float sinh cosh tanh asinh acosh atanh cot acot acoth erf erfc lgamma";

const INTEGER_FUNCTIONS: &str = "// mod rem div >> << /\\ \\/ \\ xor gcd lcm msb lsb popcount getbit powm";

const ROUNDING_FUNCTIONS: &str = "floor ceiling ceil round truncate trunc integer random";

const OTHER_FUNCTIONS: &str = "+ - * / ** ^ abs sign min max maxr minr succ plus eval rdiv rational rationalize \
    numerator denominator copysign nexttoward roundtoward cmpr divmod float_integer_part float_fractional_part \
    inf infinite nan realtime max_integer min_integer max_tagged_integer min_tagged_integer";

fn is_in(names: &str, term: &Term) -> bool {
    signature(term).is_some_and(|(name, _)| names.split(' ').any(|known| known == name))
}

/// Whether arithmetic has a function of this term's name.
fn is_function(term: &Term) -> bool {
    [OTHER_FUNCTIONS, INTEGER_FUNCTIONS, ROUNDING_FUNCTIONS, FLOAT_FUNCTIONS]
        .iter()
        .any(|names| is_in(names, term))
}

pub fn takes_only_integers(function: &Term) -> bool {
    is_in(INTEGER_FUNCTIONS, function)
}

/// What a function gives, whatever its arguments are.
pub fn result_of(function: &Term) -> Kinds {
    match function {
        _ if is_in(FLOAT_FUNCTIONS, function) => Kinds::FLOAT,
        _ if is_in(INTEGER_FUNCTIONS, function) || is_in(ROUNDING_FUNCTIONS, function) => Kinds::INTEGER,
        _ => Kinds::NUMBER,
    }
}

pub fn is_printing(goal: &Term) -> bool {
    matches!(
        signature(goal),
        Some(("write" | "writeln" | "writeq" | "print" | "tab", 1) | ("nl", 0) | ("format", 1 | 2))
    )
}

/// Whether this is a comparison or a domain of `library(clpfd)`.
pub fn is_constraint(goal: &Term) -> bool {
    matches!(signature(goal), Some(("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in", 2)))
}

/// The first part of a goal's arithmetic that is neither a number, a variable nor a function.
pub fn non_function(goal: &Term) -> Option<&Term> {
    let mut pending = Vec::from_iter(evaluated(goal).iter().rev());
    while let Some(part) = pending.pop() {
        match Kinds::of(part) {
            Kinds::ATOM | Kinds::COMPOUND if !is_function(part) => return Some(part),
            Kinds::COMPOUND if signature(part) != Some(("roundtoward", 2)) => {
                pending.extend(part.args().iter().rev())
            }
            _ => {}
        }
    }
    None
}

pub fn has_side_effect(goal: &Term) -> bool {
    is_printing(goal) || target_of(goal).is_some()
}
