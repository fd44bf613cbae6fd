//! Exceptions, limits and crashes in plain words.

use crate::program::{Indicator, Program, is_protected};
use crate::runtime::engine::Ending;
use crate::runtime::library_names;
use crate::syntax::{Term, display};

/// Why a run ended early, as a sentence without its full stop. `None` if it ran its course.
pub fn ending(ending: &Ending, program: &Program) -> Option<String> {
    Some(match ending {
        Ending::Exhausted | Ending::Stopped => return None,
        Ending::Raised(ball) => exception(ball, program),
        Ending::Halted(status) => format!("the program called halt({})", shown(status, program)),
        Ending::Limit(limit) => format!("stopped at the limit of {limit}; {} raises it", limit.flag()),
        Ending::Interrupted => "interrupted".into(),
        Ending::Crashed(reason) => reason.clone(),
    })
}

fn shown(term: &Term, program: &Program) -> String {
    let nameless = term.rewrite(|part| matches!(part, Term::Var(_)).then(|| Term::var("_")));
    match nameless.parts() {
        Some(("/", [Term::Atom(name), Term::Int(arity @ 0..)])) => {
            Indicator::new(name.clone(), *arity as usize).to_string()
        }
        _ => display(&nameless, &program.syntax, Some(80)),
    }
}

/// The predicate that an existence error misses.
pub fn unknown_predicate(ball: &Term) -> Option<Indicator> {
    let ("error", [formal, _]) = ball.parts()? else { return None };
    match formal.parts()? {
        ("existence_error", [kind, missing]) if kind.as_atom() == Some("procedure") => match missing.args() {
            [Term::Atom(name), Term::Int(arity @ 0..)] => Some(Indicator::new(name.clone(), *arity as usize)),
            _ => None,
        },
        _ => None,
    }
}

/// A few predicates that may have been meant: the program's, or else the library's.
pub fn near_names(indicator: &Indicator, program: &Program) -> Vec<Indicator> {
    let own = program.near_names(indicator);
    let library = indicator.nearest(library_names(program.dialect));
    // Among so many names, only the closest are telling.
    let is_close = |other: &Indicator| {
        let distance = strsim::osa_distance(&other.name, &indicator.name);
        distance == 0 || (other.arity == indicator.arity && distance <= 1 + indicator.name.len() / 8)
    };
    if own.is_empty() { library.into_iter().filter(is_close).collect() } else { own }
}

pub fn no_such_predicate(indicator: &Indicator, program: &Program) -> String {
    let near = Vec::from_iter(near_names(indicator, program).iter().map(Indicator::to_string));
    // The commonest cause of an empty program is a file that has not been saved.
    let is_misnumbered = near_names(indicator, program).iter().any(|other| other.name == indicator.name);
    if let (Some(file), [], false) = (program.sources.files().next(), &program.clauses[..], is_misnumbered) {
        let path = crate::syntax::printable(program.sources.path(file));
        return format!("unknown predicate {indicator} ({path} holds no clauses)");
    }
    let hint =
        if near.is_empty() { String::new() } else { format!(" (did you mean {}?)", near.join(" or ")) };
    format!("unknown predicate {indicator}{hint}")
}

/// What a ball means, followed by the term that a `catch/3` would match.
pub fn exception(ball: &Term, program: &Program) -> String {
    if let Some(indicator) = unknown_predicate(ball) {
        return no_such_predicate(&indicator, program);
    }
    let show = |term: &Term| shown(term, program);
    let Some(("error", [formal, context])) = ball.parts() else {
        return format!("uncaught exception {}", show(ball));
    };
    let words = |term: &Term| term.as_atom().map_or_else(|| show(term), |name| name.replace('_', " "));
    let cause = match formal.parts().unwrap_or_default() {
        ("instantiation_error", []) => "a variable had no value where one was needed".to_string(),
        ("uninstantiation_error", [found]) => {
            format!("expected an unbound variable, but found {}", show(found))
        }
        ("type_error", [kind, found]) if kind.as_atom() == Some("evaluable") => match found.args() {
            [name, Term::Int(0)] => format!("{} is not a number", show(name)),
            [Term::Atom(name), Term::Int(2)] if matches!(&**name, "." | "[|]") => {
                "a list is not a number".into()
            }
            _ => format!("{} is not an arithmetic function", show(found)),
        },
        ("type_error", [kind, found])
            if matches!(kind.as_atom(), Some("[]" | "character"))
                && matches!(found.parts(), Some((".", _))) =>
        {
            format!("{} is a list, where a single value is needed", show(found))
        }
        ("type_error", [kind, found @ Term::Str(_)]) if kind.as_atom() == Some("list") => format!(
            "{} is a string, and a list is needed. string_codes/2 and string_chars/2 make one, and so do back quotes",
            show(found)
        ),
        ("type_error" | "domain_error", [kind, found]) => {
            format!("expected {}, but found {}", words(kind), show(found))
        }
        ("evaluation_error", [cause]) if cause.as_atom() == Some("zero_divisor") => "division by zero".into(),
        ("evaluation_error", [cause]) => format!("arithmetic has no result here: {}", words(cause)),
        ("existence_error", [kind, goal]) if kind.as_atom() == Some("matching_rule") => {
            format!("no `=>` rule matches {}", show(goal))
        }
        ("existence_error", [kind, missing]) => format!("there is no {} {}", words(kind), show(missing)),
        ("permission_error", [_, kind, predicate]) if kind.as_atom() == Some("private_procedure") => {
            format!("clause/2 cannot look into {}, because it is built in", show(predicate))
        }
        ("permission_error", [_, kind, predicate]) if kind.as_atom() == Some("static_procedure") => {
            match predicate.args() {
                [Term::Atom(name), Term::Int(arity)] if is_protected(name, *arity as usize) => {
                    format!("{} cannot be changed, because it is built in", show(predicate))
                }
                _ => format!(
                    "{0} cannot be changed, because it is not declared with `:- dynamic {0}.`",
                    show(predicate)
                ),
            }
        }
        ("permission_error", [action, kind, culprit]) => {
            format!("no permission to {} {} {}", words(action), words(kind), show(culprit))
        }
        ("representation_error", [what]) if what.as_atom() == Some("acyclic_term") => {
            "a cyclic term cannot be stored".into()
        }
        ("representation_error", [what]) => format!("this is beyond a fixed limit: {}", words(what)),
        ("resource_error", [what]) if what.as_atom() == Some("stack") => "the work is too large".into(),
        ("resource_error", [what]) => format!("the work is too large: {}", words(what)),
        ("syntax_error", [what]) => format!("text could not be read: {}", words(what)),
        ("format", [cause]) => format!("the template does not fit: {}", words(cause)),
        ("format_argument_type", [directive, found]) => {
            format!("~{} cannot write {}", words(directive), show(found))
        }
        _ => "an error was raised".into(),
    };
    let (place, detail) = match context.parts() {
        Some(("context", [place, detail])) => (place, detail.as_atom()),
        _ => (context, None),
    };
    let place = if let Some((":", [_, predicate])) = place.parts() { predicate } else { place };
    let place = if matches!(place.parts(), Some(("/", _))) && place.is_ground() {
        format!(" in {}", show(place))
    } else {
        String::new()
    };
    let detail = detail.map(|detail| format!("; {}", crate::syntax::printable(detail))).unwrap_or_default();
    format!("{cause}{detail} ({}{place})", display(formal, &program.syntax, Some(80)).replace(", ", ","))
}
