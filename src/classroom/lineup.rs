//! Which of a student's files an exercise is run on: one that defines it, after those that define what it
//! lacks. Loaded all together, files with namesake helpers would replace each other's.

use super::assignment::Assignment;
use super::calls::{WrittenCall, calls_under};
use crate::program::{Indicator, LoadOptions, Program, USER};
use crate::runtime::is_library_predicate;
use crate::syntax::read_file;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub struct Lineup {
    /// Each with what it is when loaded alone, after the given files.
    pub files: Vec<(PathBuf, Program)>,
}

/// The source that has a predicate's clauses, or has lost them to an error.
pub fn home<'p>(program: &'p Program, name: &Indicator) -> Option<&'p Path> {
    let first = program.resolve(USER, name).and_then(|own| program.predicates[own].clauses.first());
    let lost = || program.left_out[program.left_out_of(name).next()?].error.span;
    Some(Path::new(program.sources.path(first.map(|&own| program.clauses[own].span).or_else(lost)?)))
}

impl Lineup {
    /// A file that cannot be read at all is passed over, and `warn` is told.
    pub fn of(files: &[PathBuf], assignment: &Assignment, mut warn: impl FnMut(String)) -> Lineup {
        let scheme = &assignment.scheme;
        // Students hand the teacher's files back with their own.
        let text = |path: &PathBuf| {
            Some(
                read_file(&*scheme.options.system, path, scheme.options.max_file_size)
                    .ok()?
                    .text
                    .replace('\r', ""),
            )
        };
        let handed_out = Vec::from_iter(scheme.given.iter().chain([&scheme.goals]).map(text));
        let load = |file: &PathBuf| {
            let all = [&scheme.given[..], std::slice::from_ref(file)].concat();
            let loaded =
                Program::load_with(&all, &LoadOptions { keep_going: true, ..scheme.options.clone() });
            let loaded =
                loaded.map_err(|error| error.errors.into_iter().take(1).for_each(|own| warn(own.message)));
            Some((file.clone(), loaded.ok()?))
        };
        Lineup {
            files: files.iter().filter(|file| !handed_out.contains(&text(file))).filter_map(load).collect(),
        }
    }

    /// The indices of the files that define a predicate: first those that do so themselves, the last by
    /// name first, and then those that load it.
    pub fn definers(&self, name: &Indicator) -> Vec<usize> {
        let mut all =
            Vec::from_iter((0..self.files.len()).rev().filter(|&at| home(&self.files[at].1, name).is_some()));
        all.sort_by_key(|&at| home(&self.files[at].1, name) != Some(&self.files[at].0));
        all
    }

    /// The files to load for some exercises. `chosen` has the file that each exercise is taken from.
    pub fn files_for(
        &self,
        exercises: &[Indicator],
        chosen: &HashMap<Indicator, usize>,
        forbidden: &[Indicator],
    ) -> Vec<PathBuf> {
        let found = exercises.iter().filter_map(|name| Some((*chosen.get(name)?, name.clone())));
        let (mut needed, mut next) = (Vec::from_iter(found), 0);
        while let Some((at, name)) = needed.get(next).cloned() {
            let program = &self.files[at].1;
            let lacks = |call: &WrittenCall| match call.predicate {
                Some(own) => program.predicates[own].clauses.is_empty(),
                None => !is_library_predicate(&call.name, program.dialect) || forbidden.contains(&call.name),
            };
            for call in calls_under(&name, program).into_iter().map(|(_, call)| call).filter(lacks) {
                let all = self.definers(&call.name);
                let found = all.iter().find(|own| needed.iter().any(|(at, _)| at == *own));
                let found = found.or(chosen.get(&call.name)).or(all.first());
                let is_new = needed.iter().all(|(_, known)| *known != call.name);
                needed.extend(found.filter(|_| is_new).map(|&own| (own, call.name)));
            }
            next += 1;
        }
        // A file with no clause of its own is there for its operators or its flags.
        let is_setting = |program: &Program| {
            program.clauses.is_empty() && program.left_out.is_empty() && program.units.is_empty()
        };
        let settings = (0..self.files.len()).filter(|&at| is_setting(&self.files[at].1));
        let mut files = Vec::new();
        for at in needed.iter().map(|(at, _)| *at).chain(settings) {
            files.extend((!files.contains(&self.files[at].0)).then(|| self.files[at].0.clone()));
        }
        files.reverse();
        files
    }
}
