//! Work that is not the student's own: files from elsewhere, and forbidden predicates of the library.

use super::assignment::{Assignment, files_of};
use super::calls::{WrittenCall, calls_under};
use super::submissions::{Class, Submission};
use crate::program::{Indicator, Program, TYPED, USER};
use crate::syntax::Span;
use crate::system::System;
use crate::wording::location;
use std::path::{Path, PathBuf};

pub enum Provenance {
    Own,
    /// The teacher has given it to all.
    Given,
    Reference,
    Classmate,
    Elsewhere,
}

/// As `identity`, but a link is not what it leads to.
fn whereabouts(system: &dyn System, path: &Path) -> PathBuf {
    let folder = path.parent().filter(|own| !own.as_os_str().is_empty()).unwrap_or(Path::new("."));
    system.identity(folder).join(path.file_name().unwrap_or_default())
}

impl Submission {
    fn holds(&self, system: &dyn System, file: &Path) -> bool {
        let own =
            |path: &PathBuf| if self.is_named { system.identity(path) } else { whereabouts(system, path) };
        let mut all = self.files.iter().chain(&self.other_files);
        all.any(|path| own(path) == file)
            || (self.is_named && file == system.identity(&self.path.with_added_extension("pl")))
    }
}

/// Whose the source at `path` is, when `submission` loads it.
pub fn provenance(path: &str, submission: &Submission, class: &Class, assignment: &Assignment) -> Provenance {
    let system = &*assignment.scheme.options.system;
    let file = system.identity(Path::new(path));
    let is_solution = |reference: &Program| {
        let solved = assignment.exercises.iter().filter_map(|own| reference.resolve(USER, &own.predicate));
        let clauses = solved.flat_map(|own| &reference.predicates[own].clauses);
        let mut paths =
            clauses.map(|&clause| Path::new(reference.sources.path(reference.clauses[clause].span)));
        paths.any(|own| system.identity(own) == file)
            || assignment.scheme.reference.iter().any(|own| system.identity(own) == file)
    };
    let reference = assignment.reference.as_deref();
    match () {
        _ if path == TYPED || assignment.given.contains(&file) => Provenance::Given,
        _ if submission.holds(system, &file) => Provenance::Own,
        _ if reference.is_some_and(is_solution) => Provenance::Reference,
        // What the reference loads too is for all, even where it lies among the submissions.
        _ if reference.is_some_and(|own| files_of(own).any(|other| other == file)) => Provenance::Elsewhere,
        _ if class.submissions.iter().any(|other| other.holds(system, &file)) => Provenance::Classmate,
        _ => Provenance::Elsewhere,
    }
}

/// Where the student's code for an exercise names a forbidden predicate of the library, in words.
/// `is_own` tells the student's sources by their numbers.
pub fn forbidden_use(
    exercise: &Indicator,
    program: &Program,
    forbidden: &[Indicator],
    is_own: impl Fn(u32) -> bool,
) -> Option<String> {
    let all = if forbidden.is_empty() { Vec::new() } else { calls_under(exercise, program) };
    let is_barred = |(span, call): &&(Span, WrittenCall)| {
        is_own(span.file) && call.predicate.is_none() && forbidden.contains(&call.name)
    };
    let (span, call) = all.iter().find(is_barred)?;
    Some(format!("{}: it uses {}, which is forbidden", location(program, *span), call.name))
}
