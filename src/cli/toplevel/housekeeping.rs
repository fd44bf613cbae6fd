//! The queries that any Prolog top level takes as orders: `halt`, `make`, `[file]` and their kin.

use crate::program::{Indicator, Program, USER, path_text};
use crate::syntax::Term;
use std::path::PathBuf;

pub enum Order {
    Halt(u8),
    Help,
    Make,
    Load(Vec<Source>),
}

pub enum Source {
    File(PathBuf),
    /// `[user]`: clauses to be typed.
    Keyboard,
    /// A directive that loads a library.
    Library(Term),
}

/// A program's own `make/0` or `help/0` stays an ordinary predicate.
pub fn order(goal: &Term, program: &Program) -> Option<Order> {
    if program.resolve(USER, &Indicator::of(goal)?).is_some() {
        return None;
    }
    Some(match goal.parts()? {
        ("halt", []) => Order::Halt(0),
        ("halt", [status]) => Order::Halt(exit_code(status)),
        ("help", []) => Order::Help,
        ("make", []) => Order::Make,
        ("use_module", [library, _]) if is_library(library) => {
            Order::Load(vec![Source::Library(goal.clone())])
        }
        ("consult" | "reconsult" | "ensure_loaded" | "use_module", [files]) => Order::Load(sources(files)?),
        (".", [_, _]) => Order::Load(sources(goal)?),
        _ => return None,
    })
}

pub fn exit_code(status: &Term) -> u8 {
    status.as_int().and_then(|status| u8::try_from(status).ok()).unwrap_or(1)
}

fn is_library(spec: &Term) -> bool {
    matches!(spec.parts(), Some(("library", [_])))
}

fn sources(files: &Term) -> Option<Vec<Source>> {
    let source = |spec: &Term| match spec.as_atom() {
        Some("user") => Some(Source::Keyboard),
        _ if is_library(spec) => Some(Source::Library(Term::app("use_module", [spec.clone()]))),
        _ => path_text(spec).map(|path| Source::File(at_home(&path))),
    };
    files.items().unwrap_or_else(|| vec![files]).into_iter().map(source).collect()
}

/// The files that follow `:load`. One whose name has spaces or backslashes needs no quotes.
pub fn files_named(argument: &str) -> Vec<PathBuf> {
    match shlex::split(argument) {
        Some(names) if !at_home(argument).is_file() => names.iter().map(|name| at_home(name)).collect(),
        _ => vec![at_home(argument)],
    }
}

/// No shell has expanded a `~` that is typed here.
fn at_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), dirs::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}
