//! Decides who wrote each source file that a submission loads.

use super::assignment::{Assignment, files_of};
use super::submissions::{Class, Submission};
use crate::program::{Program, TYPED, USER};
use crate::system::System;
use std::path::{Path, PathBuf};

pub enum Provenance {
    Own,
    /// The teacher has given it to all.
    Given,
    Reference,
    Classmate,
    Elsewhere,
}

/// As `System::identity`, but a link is not followed.
fn link_identity(system: &dyn System, path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    system.identity(folder).join(path.file_name().unwrap_or_default())
}

impl Submission {
    fn holds(&self, system: &dyn System, file: &Path) -> bool {
        let identity = |path: &PathBuf| {
            if self.is_file_argument { system.identity(path) } else { link_identity(system, path) }
        };
        self.files.iter().chain(&self.other_files).any(|path| identity(path) == file)
            || (self.is_file_argument && file == system.identity(&self.path.with_added_extension("pl")))
    }
}

/// Who wrote the source at `path`, which `submission` loads.
pub fn provenance(path: &str, submission: &Submission, class: &Class, assignment: &Assignment) -> Provenance {
    let system = &*assignment.scheme.options.system;
    let file = system.identity(Path::new(path));
    let is_solution = |reference: &Program| {
        let solved =
            assignment.exercises.iter().filter_map(|exercise| reference.resolve(USER, &exercise.predicate));
        let clauses = solved.flat_map(|id| &reference.predicates[id].clauses);
        let paths = clauses.map(|&id| Path::new(reference.sources.path(reference.clauses[id].span)));
        paths.chain(assignment.scheme.reference.as_deref()).any(|path| system.identity(path) == file)
    };
    let reference = assignment.reference.as_deref();
    match () {
        _ if path == TYPED || assignment.given.contains(&file) => Provenance::Given,
        _ if submission.holds(system, &file) => Provenance::Own,
        _ if reference.is_some_and(is_solution) => Provenance::Reference,
        // Anyone may load a file that the reference loads, even if it lies among the submissions.
        _ if reference.is_some_and(|model| files_of(model).any(|path| path == file)) => Provenance::Elsewhere,
        _ if class.submissions.iter().any(|other| other.holds(system, &file)) => Provenance::Classmate,
        _ => Provenance::Elsewhere,
    }
}
