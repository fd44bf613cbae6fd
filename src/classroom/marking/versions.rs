//! Which of a student's files each exercise is taken from.

use super::Marking;
use crate::classroom::assignment::Exercise;
use crate::classroom::examiner::Detail;
use crate::classroom::file_choice::{FileChoice, defining_file};
use crate::classroom::loading::{Disqualification, SubmissionLoader};

/// At most this many of the files that define one exercise are tried.
const MAX_VERSIONS: usize = 6;

impl Marking<'_> {
    /// Chooses a file for each exercise. If several define it, the one that passes most of its goals wins.
    pub(super) fn choose_files(&mut self) -> Result<(), Disqualification> {
        let SubmissionLoader { assignment, class, submission, .. } = self.loader;
        if submission.files.len() == 1 {
            return Ok(());
        }
        let warn = |warning: String| self.row.overall.warnings.push(class.shown(&warning));
        let choice =
            self.choice.insert(FileChoice::of(&submission.files, assignment, &self.loader.options(), warn));
        choice.files.iter().try_for_each(|(_, program)| self.loader.provenances(program).map(drop))?;
        let mut all_versions = Vec::new();
        for Exercise { predicate, .. } in &assignment.exercises {
            let versions = Vec::from_iter(choice.definers(predicate).into_iter().map(|at| {
                let name = defining_file(&choice.files[at].1, predicate).and_then(|path| path.file_name());
                (at, name.unwrap_or_default().to_string_lossy().into_owned())
            }));
            choice.chosen.extend(versions.first().map(|(at, _)| (predicate.clone(), *at)));
            all_versions.push(versions);
        }
        for (index, versions) in all_versions.iter().enumerate().filter(|(_, versions)| versions.len() > 1) {
            let exercise @ Exercise { predicate, .. } = &assignment.exercises[index];
            let name = self.take_best_version(exercise, versions)?;
            if let Some((_, other)) = versions.iter().find(|(_, other)| other != name) {
                let warning = format!("{predicate} is taken from {name}, though {other} defines it too");
                self.row.exercises[index].1.warnings.push(warning);
            }
        }
        Ok(())
    }

    /// Each version is the index and the name of a file. Returns the name of the one that is taken.
    fn take_best_version<'v>(
        &mut self,
        exercise: &Exercise,
        versions: &'v [(usize, String)],
    ) -> Result<&'v str, Disqualification> {
        let (mut most_passed, mut best) = (0, &versions[0]);
        for version in versions.iter().take(MAX_VERSIONS) {
            self.take_from(exercise, version.0);
            let mut passed = 0;
            for task in exercise.tasks.iter().map(|&task| &self.loader.assignment.tasks[task]) {
                let result =
                    self.examine("", task.calls(), Detail::Count, true, |examiner| examiner.task(task))?;
                passed += usize::from(result.agrees());
            }
            self.loadings.clear();
            if passed > most_passed {
                (most_passed, best) = (passed, version);
            }
            if passed == exercise.tasks.len() {
                break;
            }
        }
        self.take_from(exercise, best.0);
        Ok(&best.1)
    }

    fn take_from(&mut self, exercise: &Exercise, file: usize) {
        self.choice.iter_mut().for_each(|choice| _ = choice.chosen.insert(exercise.predicate.clone(), file));
    }
}
