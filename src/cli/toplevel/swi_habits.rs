//! What people type at SWI-Prolog's top level out of habit. Each works, or says what to use here.

use super::sources::note;
use crate::cli::Failure;
use crate::cli::console::Console;
use crate::program::{Indicator, PredicateId, Program, USER, path_text};
use crate::syntax::{Term, printable};
use crate::wording::{Notation, place};
use crate::workbench::{Workbench, library_names};
use std::collections::BTreeSet;

const MAX_NAMES: usize = 60;

/// The state of `trace` and `spy/1`.
#[derive(Default)]
pub struct Tracer {
    pub is_on: bool,
    /// Each is a name, or `Name/Arity`.
    spies: Vec<Term>,
}

impl Tracer {
    /// Prints the trace of the last query, if one is requested.
    pub fn print(&self, workbench: &mut Workbench) {
        let spied = Vec::from_iter(self.spies.iter().flat_map(|spec| matching(workbench.program(), spec)));
        if self.is_on || !spied.is_empty() {
            let (lines, remark) = workbench.trace((!self.is_on).then_some(&spied));
            lines.iter().for_each(|line| Console::Out.line(line));
            remark.inspect(|remark| note(remark));
        }
    }
}

/// The predicates that a name, `Name/Arity` or `Name//Arity` means.
fn matching(program: &Program, spec: &Term) -> Vec<PredicateId> {
    let (name, arity) = match spec.parts() {
        Some(("/", [name, arity])) => (name, arity.as_int()),
        Some(("//", [name, arity])) => (name, arity.as_int().map(|arity| arity.saturating_add(2))),
        _ => (spec, None),
    };
    let is_meant = |&predicate: &PredicateId| {
        let indicator = &program.predicates[predicate].indicator;
        name.parts().is_some_and(|(name, _)| *name == *indicator.name)
            && arity.is_none_or(|arity| arity == indicator.arity as i64)
    };
    program.predicate_ids().filter(is_meant).collect()
}

/// The rest of a query that begins with `trace,` or `gtrace,`.
pub fn traced<'g>(goal: &'g Term, program: &Program) -> Option<&'g Term> {
    let (",", [first, rest]) = goal.parts()? else { return None };
    let is_trace_command = matches!(first.as_atom()?, "trace" | "gtrace")
        && program.resolve(USER, &Indicator::of(first)?).is_none();
    is_trace_command.then_some(rest)
}

/// Carries out `trace`, `spy/1` and the like. `None` for any other goal, or one that the program defines.
pub fn follow(goal: &Term, program: &Program, tracer: &mut Tracer) -> Option<Result<(), Failure>> {
    if program.resolve(USER, &Indicator::of(goal)?).is_some() {
        return None;
    }
    let result = match goal.parts()? {
        (name @ ("trace" | "gtrace" | "guitracer"), []) => {
            tracer.is_on = true;
            let lead = if name == "trace" { "" } else { "There is no graphical tracer, but :tree draws the last query. " };
            note(&format!("{lead}Each query is now followed by its trace, until notrace. To find a bug, :debug is quicker."));
            Ok(())
        }
        ("notrace" | "nodebug" | "noguitracer", []) => {
            tracer.is_on = false;
            Ok(())
        }
        ("spy" | "trace", [spec]) => require_matching(program, spec).map(|_| {
            tracer.spies.push(spec.clone());
            note("Each query is now followed by a trace of those calls, until nospyall. To find a bug, :debug is quicker.");
        }),
        ("nospy", [spec]) => require_matching(program, spec).map(|meant| tracer.spies.retain(|spy| !matching(program, spy).iter().any(|predicate| meant.contains(predicate)))),
        ("nospyall", []) => {
            tracer.spies.clear();
            Ok(())
        }
        ("help", [topic]) => names(program, topic, |name, word| name == word),
        ("apropos", [topic]) => names(program, topic, |name, word| name.contains(word)),
        ("edit", [] | [_]) => {
            let places = goal.args().iter().flat_map(|spec| matching(program, spec));
            places.for_each(|predicate| Console::Out.line(&place(program, predicate, None)));
            note("Edit the file in your own editor, and save it. It is loaded again before the next query.");
            Ok(())
        }
        ("pwd", []) => std::env::current_dir().map(|folder| Console::Out.line(&printable(&folder.to_string_lossy()))).map_err(Failure::from),
        ("ls", [] | [_]) => list(&goal.args().first().and_then(path_text).unwrap_or(".".into())),
        ("cd", [] | [_]) => Err(Failure("cutset stays in the folder where it was started. Name a file with its path, as in ['week2/family'].".into())),
        _ => return None,
    };
    Some(result.map(|()| Console::Out.line("true.")))
}

fn require_matching(program: &Program, spec: &Term) -> Result<Vec<PredicateId>, Failure> {
    let ids = Some(matching(program, spec)).filter(|ids| !ids.is_empty());
    ids.ok_or_else(|| {
        Failure(format!("the program has no predicate {}", Notation::new(program).narrow().written(spec)))
    })
}

fn names(program: &Program, topic: &Term, fits: fn(&str, &str) -> bool) -> Result<(), Failure> {
    let topic = if let Some(("/" | "//", [name, _])) = topic.parts() { name } else { topic };
    let word = if let Term::Str(text) = topic { text } else { topic.parts().map_or("", |(name, _)| name) };
    let defined = Vec::from_iter(
        program
            .predicate_ids()
            .filter(|&predicate| fits(&program.predicates[predicate].indicator.name, word)),
    );
    let library = library_names(program.dialect)
        .filter(|indicator| fits(&indicator.name, word) && !indicator.name.starts_with('$'));
    let library =
        Vec::from_iter(BTreeSet::from_iter(library).into_iter().take(MAX_NAMES).map(Indicator::to_string));
    defined.iter().take(MAX_NAMES).for_each(|&predicate| Console::Out.line(&place(program, predicate, None)));
    if !library.is_empty() {
        Console::Out.line(&format!("In the library: {}", library.join(", ")));
        note("They work as SWI-Prolog's manual says: https://www.swi-prolog.org/pldoc/");
    } else if defined.is_empty() {
        return Err(Failure(format!(
            "neither the program nor the library has such a name as `{}`",
            printable(word)
        )));
    }
    Ok(())
}

fn list(folder: &str) -> Result<(), Failure> {
    let entries = std::fs::read_dir(folder)
        .map_err(|error| Failure(format!("cannot list {}: {error}", printable(folder))))?;
    let name = |entry: std::fs::DirEntry| {
        format!("{}{}", entry.file_name().to_string_lossy(), if entry.path().is_dir() { "/" } else { "" })
    };
    let names = BTreeSet::from_iter(entries.flatten().map(name).filter(|name| !name.starts_with('.')));
    names.iter().for_each(|name| Console::Out.line(&printable(name)));
    Ok(())
}
