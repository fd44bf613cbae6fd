//! The text of error terms for `print_message/2`, and notice that an unsupported predicate was called.

use super::answers::{Answers, string};
use super::{Host, HostResult, Interference};
use crate::syntax::{self, Syntax, Term};

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    Ok(Some(match (name, args) {
        ("$message_text", [message, _]) => {
            Answers::bind(1, string(&message_text(message, &host.state.syntax)))
        }
        ("$unsupported", [predicate]) => {
            host.outside.note(Interference::Unsupported(syntax::writeq(predicate, &host.state.syntax)));
            Answers::yes()
        }
        _ => return Ok(None),
    }))
}

fn message_text(message: &Term, syntax: &Syntax) -> String {
    let quoted = |term: &Term| syntax::writeq(term, syntax);
    let Some(("error", [formal, context])) = message.parts() else {
        return format!("Unknown message: {}", quoted(message));
    };
    let cause = match formal.parts().unwrap_or_default() {
        ("instantiation_error", []) => "Arguments are not sufficiently instantiated".to_owned(),
        ("type_error", [kind, culprit]) => {
            format!("Type error: `{}' expected, found `{}'", quoted(kind), quoted(culprit))
        }
        ("domain_error", [kind, culprit]) => {
            format!("Domain error: `{}' expected, found `{}'", quoted(kind), quoted(culprit))
        }
        ("existence_error", [kind, missing]) if kind.as_atom() == Some("procedure") => {
            format!("Unknown procedure: {}", quoted(missing))
        }
        ("existence_error", [kind, missing]) => {
            format!("{} `{}' does not exist", quoted(kind), quoted(missing))
        }
        ("permission_error", [action, kind, culprit]) => {
            format!("No permission to {} {} `{}'", quoted(action), quoted(kind), quoted(culprit))
        }
        ("evaluation_error", [cause]) => format!("Arithmetic: evaluation error: {}", quoted(cause)),
        ("syntax_error", [cause]) => {
            format!("Syntax error: {}", cause.as_atom().map_or_else(|| quoted(cause), str::to_owned))
        }
        _ => quoted(formal),
    };
    let Some(("context", [predicate, detail])) = context.parts() else { return cause };
    let predicate = match predicate.parts() {
        Some((":", [module, plain])) if module.as_atom() == Some("system") => plain,
        _ => predicate,
    };
    let place = if predicate.is_ground() { format!("{}: ", quoted(predicate)) } else { String::new() };
    let detail = detail.as_atom().map(|detail| format!(" ({detail})")).unwrap_or_default();
    format!("{place}{cause}{detail}")
}
