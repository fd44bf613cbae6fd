//! Operators and flags. A flag that would change what programs mean keeps the one value that cutset
//! implements, and setting another is an error rather than a silent misreading.

use super::{Answers, Host, HostError, HostResult, arguments};
use crate::syntax::{self, DoubleQuotes, Name, Syntax, Term, is_variable};
use std::collections::BTreeMap;
use std::sync::Arc;

const OPERATOR_KINDS: [&str; 7] = ["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"];

const FIXED_FLAGS: [(&str, &str); 16] = [
    ("bounded", "false"),
    ("character_escapes", "true"),
    ("dialect", "swi"),
    ("float_overflow", "error"),
    ("float_undefined", "error"),
    ("float_zero_div", "error"),
    ("integer_rounding_function", "toward_zero"),
    ("iso", "false"),
    ("max_arity", "255"),
    ("max_integer", "9223372036854775807"),
    ("min_integer", "-9223372036854775808"),
    ("prefer_rationals", "false"),
    ("threads", "false"),
    ("unknown", "error"),
    ("version", "90004"),
    ("version_data", "swi(9,0,4,[])"),
];

/// The flags that a program may set as it likes.
#[derive(Clone)]
pub struct PrologFlags(Arc<BTreeMap<Name, Term>>);

impl PrologFlags {
    pub fn standard() -> PrologFlags {
        let flags = [("argv", "[]"), ("debug", "false"), ("encoding", "utf8"), ("occurs_check", "false")];
        PrologFlags(Arc::new(flags.map(|(name, value)| (name.into(), Term::atom(value))).into()))
    }
}

fn fixed_flags() -> impl Iterator<Item = (Name, Term)> {
    let read =
        |(name, value): (&str, &str)| Some((name.into(), syntax::read_term(value, &Syntax::swi()).ok()?));
    FIXED_FLAGS.into_iter().filter_map(read)
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let (syntax, flags) = (&mut host.state.syntax, &mut host.state.flags);
    Ok(Some(match (name, args) {
        ("op", [priority, kind, names]) => {
            let (priority, kind) = (operator_priority(priority)?, operator_kind(kind)?);
            let names = if let Some((":", [_, names])) = names.parts() { names } else { names };
            let is_one_name = names.as_atom().is_some_and(|name| name != syntax::NIL);
            for name in if is_one_name { vec![names] } else { arguments::list(names)? } {
                let text = arguments::atom(name)?;
                syntax.add_operator(priority, kind, text).map_err(|cause| {
                    HostError::permission(if text == "," { "modify" } else { "create" }, "operator", name)
                        .with_message(&cause)
                })?;
            }
            Answers::yes()
        }
        ("current_op", [priority, kind, name]) => {
            let name = if let Some((":", [_, name])) = name.parts() { name } else { name };
            (!is_variable(priority)).then(|| operator_priority(priority)).transpose()?;
            (!is_variable(kind)).then(|| operator_kind(kind)).transpose()?;
            let wanted = (!is_variable(name)).then(|| arguments::atom(name)).transpose()?;
            let mut operators = syntax.operators.list();
            operators.retain(|(_, _, name)| wanted.is_none_or(|wanted| wanted == &**name));
            Answers::each(operators.into_iter().map(|(priority, kind, name)| {
                let name = if wanted.is_some() { args[2].clone() } else { Term::Atom(name) };
                [(0, Term::Int(priority.into())), (1, Term::atom(kind)), (2, name)]
            }))
        }
        ("current_prolog_flag", [flag, _]) => {
            let wanted = (!is_variable(flag)).then(|| arguments::atom(flag)).transpose()?;
            let quotes = [("double_quotes", syntax.double_quotes), ("back_quotes", syntax.back_quotes)];
            let quotes = quotes.map(|(name, meaning)| (name.into(), Term::atom(meaning.name())));
            let all = fixed_flags().chain(quotes).chain(BTreeMap::clone(&flags.0));
            let matches = all.filter(|(name, _)| wanted.is_none_or(|wanted| wanted == &**name));
            Answers::each(matches.map(|(name, value)| [(0, Term::Atom(name)), (1, value)]))
        }
        ("set_prolog_flag", [flag, value]) => {
            let name = arguments::atom(flag)?;
            let meaning = || {
                value.as_atom().and_then(DoubleQuotes::named).ok_or_else(|| HostError::domain(name, value))
            };
            let refuse =
                |reason: &str| Err(HostError::permission("modify", "flag", flag).with_message(reason));
            match (name, fixed_flags().find(|(fixed, _)| &**fixed == name)) {
                _ if is_variable(value) => return Err(HostError::instantiation()),
                ("double_quotes", _) => syntax.double_quotes = meaning()?,
                ("back_quotes", _) => syntax.back_quotes = meaning()?,
                (_, Some((_, fixed))) if fixed == *value => {}
                ("occurs_check", _) if !matches!(value.as_atom(), Some("true" | "false")) => {
                    return refuse("cutset supports only true and false");
                }
                (_, Some(_)) => return refuse("cutset supports no other value"),
                (_, None) => drop(Arc::make_mut(&mut flags.0).insert(name.into(), value.clone())),
            }
            Answers::yes()
        }
        _ => return Ok(None),
    }))
}

pub fn operator_priority(term: &Term) -> HostResult<u16> {
    let priority = u16::try_from(arguments::integer(term)?).ok().filter(|priority| *priority <= 1200);
    priority.ok_or_else(|| HostError::domain("operator_priority", term))
}

fn operator_kind(term: &Term) -> HostResult<&str> {
    let kind = Some(arguments::atom(term)?).filter(|kind| OPERATOR_KINDS.contains(kind));
    kind.ok_or_else(|| HostError::domain("operator_specifier", term))
}
