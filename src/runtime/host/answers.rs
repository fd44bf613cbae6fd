//! The answers to a request. An answer carries only the arguments that it binds, so that a long
//! input is never sent back.

use super::{HostError, HostResult};
use crate::syntax::Term;

/// Each answer is the values that it gives to arguments, counted from 0.
pub struct Answers(Vec<Vec<(usize, Term)>>);

impl Answers {
    pub fn yes() -> Answers {
        Answers::one([])
    }

    pub fn no() -> Answers {
        Answers(Vec::new())
    }

    pub fn when(holds: bool) -> Answers {
        if holds { Answers::yes() } else { Answers::no() }
    }

    pub fn bind(argument: usize, value: Term) -> Answers {
        Answers::one([(argument, value)])
    }

    pub fn one<const N: usize>(bindings: [(usize, Term); N]) -> Answers {
        Answers::each([bindings])
    }

    pub fn each<const N: usize>(answers: impl IntoIterator<Item = [(usize, Term); N]>) -> Answers {
        Answers(answers.into_iter().map(Vec::from).collect())
    }

    pub fn among(argument: usize, values: impl IntoIterator<Item = Term>) -> Answers {
        Answers::each(values.into_iter().map(|value| [(argument, value)]))
    }

    /// The list of the goal's instances, with a fresh variable wherever nothing is bound.
    pub fn into_instances(self, name: &str, arity: usize) -> HostResult {
        let instances = Term::list(self.0.into_iter().enumerate().map(|(number, bindings)| {
            let mut args = Vec::from_iter((0..arity).map(|place| Term::var(format!("_#{number}.{place}"))));
            for (place, value) in bindings {
                args[place] = value;
            }
            Term::app(name, args)
        }));
        let is_too_wide = instances.subterms().any(Term::is_too_wide);
        if is_too_wide { Err(HostError::caused("representation_error", "max_arity")) } else { Ok(instances) }
    }
}

pub fn string(text: &str) -> Term {
    Term::Str(text.into())
}

pub fn char_atom(character: char) -> Term {
    Term::atom(&*character.encode_utf8(&mut [0; 4]))
}

pub fn code(character: char) -> Term {
    Term::Int(u32::from(character).into())
}

pub fn chars(text: &str) -> Term {
    Term::list(text.chars().map(char_atom))
}

pub fn codes(text: &str) -> Term {
    Term::list(text.chars().map(code))
}

pub fn count(number: usize) -> Term {
    Term::Int(i64::try_from(number).unwrap_or(i64::MAX))
}

pub fn boolean(holds: bool) -> Term {
    Term::atom(if holds { "true" } else { "false" })
}
