//! One submission: each goal from the database as loaded, and each exercise by itself.

use super::advice::SubmittedExercise;
use super::assignment::{Assignment, Exercise};
use super::calls::losses_under;
use super::examiner::{Detail, Examiner, FailedQuery, TaskResult};
use super::lineup::{Lineup, home};
use super::loading::{Disqualification, LoadedSubmission, SubmissionLoader};
use super::provenance::forbidden_use;
use super::row::{Assessment, Grade, LEFT_OUT, Row};
use super::submissions::{Class, Submission};
use crate::diagnose::{Report, SymptomKind};
use crate::oracle::{Memory, Oracles, Reference};
use crate::program::{Indicator, PredicateId};
use crate::runtime::engine::{Engine, EngineSettings, Observation};
use crate::wording::left_out_line;
use std::collections::HashMap;

const MOST_STRAYS: usize = 5;
/// So many of the files that define an exercise are tried.
const MOST_VERSIONS: usize = 6;

pub struct Marker<'a> {
    assignment: &'a Assignment,
    class: &'a Class,
    oracles: Oracles,
}

/// A goal that did not pass.
struct Setback {
    goal: String,
    is_generated: bool,
    grade: Grade,
    /// Which loading it ran on, how to debug it, what the reference did, and the diagnosis. None once it has had advice.
    trouble: Option<(usize, FailedQuery, Option<Observation>, Option<Report>)>,
}

impl Setback {
    fn is_final(&self) -> bool {
        !matches!(self.grade, Grade::Undecided(..))
    }
}

/// The work on one submission.
struct Marking<'a> {
    loader: SubmissionLoader<'a>,
    oracles: &'a mut Oracles,
    /// For a submission of several files, and which of them each exercise is taken from.
    lineup: Option<(Lineup, HashMap<Indicator, usize>)>,
    loadings: Vec<LoadedSubmission>,
    row: Row,
}

impl<'a> Marker<'a> {
    pub fn new(assignment: &'a Assignment, class: &'a Class) -> Marker<'a> {
        let (scheme, exercises) =
            (&assignment.scheme, assignment.exercises.iter().map(|own| own.predicate.clone()));
        let reference = assignment.reference.clone().map(|program| {
            let mut engine = Engine::new(program, EngineSettings::unseen(scheme.limits));
            // Any that go wrong have been reported once already.
            engine.run_directives();
            let only =
                (!scheme.only.is_empty()).then(|| scheme.only.iter().cloned().chain(exercises).collect());
            Reference::new(engine, only)
        });
        Marker { assignment, class, oracles: Oracles { reference, ..Oracles::default() } }
    }

    /// The row of a submission that earns nothing, for this reason.
    pub fn refused(&self, submission: &Submission, reason: &str) -> Row {
        let of = |total| Assessment {
            total,
            grade: Grade::Error(self.class.shown(reason)),
            ..Assessment::default()
        };
        Row {
            name: submission.name.clone(),
            file: self.class.shown(&submission.path.to_string_lossy()),
            is_named: submission.is_named,
            whole: of(self.assignment.tasks.len()),
            exercises: Vec::from_iter(
                self.assignment.exercises.iter().map(|own| (own.predicate.to_string(), of(own.tasks.len()))),
            ),
            ..Row::default()
        }
    }

    pub fn mark(&mut self, submission: &Submission) -> Row {
        if let Some(trouble) = &submission.trouble {
            return self.refused(submission, trouble);
        } else if submission.files.is_empty() {
            let names = submission.other_files.iter().filter_map(|own| own.file_name()).take(MOST_STRAYS);
            let names = Vec::from_iter(names.map(|own| own.to_string_lossy())).join(", ");
            let found = if names.is_empty() { names } else { format!(", only {names}") };
            return self.refused(submission, &format!("it has no Prolog file{found}"));
        }
        let (row, loader) = (
            self.refused(submission, ""),
            SubmissionLoader { assignment: self.assignment, class: self.class, submission },
        );
        let mut marking =
            Marking { loader, oracles: &mut self.oracles, lineup: None, loadings: Vec::new(), row };
        match marking.choose_files().and_then(|()| marking.all()) {
            Ok(()) => marking.row,
            Err(Disqualification::Unreadable(reason)) => self.refused(submission, &reason),
            Err(Disqualification::Borrowed(reason)) => {
                Row { is_disqualified: true, ..self.refused(submission, &reason) }
            }
        }
    }
}

impl Marking<'_> {
    /// Of several files that define an exercise, the one that passes most of its goals counts.
    fn choose_files(&mut self) -> Result<(), Disqualification> {
        let SubmissionLoader { assignment, class, submission } = self.loader;
        if submission.files.len() == 1 {
            return Ok(());
        }
        let lineup = Lineup::of(&submission.files, assignment, |warning| {
            self.row.whole.warnings.push(class.shown(&warning))
        });
        lineup.files.iter().try_for_each(|(_, program)| self.loader.vet(program).map(drop))?;
        let versions = Vec::from_iter(assignment.exercises.iter().map(|own| lineup.definers(&own.predicate)));
        let named = |exercise: &Exercise, &at: &usize| {
            let path = home(&lineup.files[at].1, &exercise.predicate).and_then(|own| own.file_name());
            (at, path.unwrap_or_default().to_string_lossy().into_owned())
        };
        let versions = assignment
            .exercises
            .iter()
            .zip(versions)
            .map(|(own, all)| Vec::from_iter(all.iter().map(|at| named(own, at))));
        let versions = Vec::from_iter(versions);
        let first = assignment
            .exercises
            .iter()
            .zip(&versions)
            .filter_map(|(own, all)| Some((own.predicate.clone(), all.first()?.0)));
        self.lineup = Some((lineup, first.collect()));
        for (index, (exercise, versions)) in
            assignment.exercises.iter().zip(versions).enumerate().filter(|(_, (_, all))| all.len() > 1)
        {
            let mut best = (0, &versions[0]);
            for version in versions.iter().take(MOST_VERSIONS) {
                self.take_from(exercise, version.0);
                let mut passed = 0;
                for task in exercise.tasks.iter().map(|&task| &assignment.tasks[task]) {
                    let setback = self
                        .examine("", task.calls(), Detail::CountAfterLoop, |examiner| examiner.task(task))?;
                    passed += usize::from(matches!(setback, Some(Setback { grade: Grade::Agrees, .. })));
                }
                self.loadings.clear();
                best = if passed > best.0 { (passed, version) } else { best };
                if passed == exercise.tasks.len() {
                    break;
                }
            }
            let (at, name) = best.1;
            self.take_from(exercise, *at);
            let other = versions.iter().find(|(_, other)| other != name);
            let warning = other.map(|(_, other)| {
                format!("{} is taken from {name}, though {other} defines it too", exercise.predicate)
            });
            self.row.exercises[index].1.warnings.extend(warning);
        }
        Ok(())
    }

    fn take_from(&mut self, exercise: &Exercise, file: usize) {
        self.lineup.iter_mut().for_each(|(_, chosen)| _ = chosen.insert(exercise.predicate.clone(), file));
    }

    /// The index of the loading that these exercises are run on.
    fn loading(&mut self, exercises: &[Indicator]) -> Result<usize, Disqualification> {
        if self.loader.assignment.scheme.options.system.interrupts().is_pending() {
            return Err(Disqualification::Unreadable("it was interrupted".into()));
        }
        let files = self.lineup.as_ref().map_or(self.loader.submission.files.clone(), |(lineup, chosen)| {
            lineup.files_for(exercises, chosen, &self.loader.assignment.scheme.forbidden)
        });
        if let Some(at) = self.loadings.iter().position(|own| own.files == files) {
            return Ok(at);
        }
        self.loadings.push(self.loader.load(files)?);
        Ok(self.loadings.len() - 1)
    }

    fn all(&mut self) -> Result<(), Disqualification> {
        let assignment = self.loader.assignment;
        let (mut has_passed, mut setbacks) = (Vec::new(), Vec::<Setback>::new());
        // For each exercise, and last for the whole, the setback that stands for it.
        let mut chosen = vec![None::<usize>; assignment.exercises.len() + 1];
        let (whole, mut looping) = (assignment.exercises.len(), Vec::new());
        for (index, task) in assignment.tasks.iter().enumerate() {
            let own =
                Vec::from_iter((0..whole).filter(|&own| assignment.exercises[own].tasks.contains(&index)));
            let is_open = |own: usize| !chosen[own].is_some_and(|at| setbacks[at].is_final());
            let wanted = match () {
                _ if own.iter().any(|&own| is_open(own)) || is_open(whole) => self.wanted(),
                _ if own.iter().any(|own| looping.contains(own)) => Detail::CountAfterLoop,
                _ => Detail::Count,
            };
            let setback = self.examine(task.text(), task.calls(), wanted, |examiner| examiner.task(task))?;
            has_passed.push(matches!(setback, Some(Setback { grade: Grade::Agrees, .. })));
            let Some(setback) = setback.filter(|own| !matches!(own.grade, Grade::Agrees)) else { continue };
            if !setback.is_final()
                || matches!(&setback.grade, Grade::Differs(own) if own.symptom == SymptomKind::Loop)
            {
                looping.extend(&own);
            }
            // A later goal may yet show a difference.
            for own in own.into_iter().chain([whole]) {
                if chosen[own].is_none_or(|at| !setbacks[at].is_final() && setback.is_final()) {
                    chosen[own] = Some(setbacks.len());
                }
            }
            setbacks.push(setback);
        }
        for (index, exercise) in assignment.exercises.iter().enumerate() {
            if chosen[index].is_none()
                && let Some(setback) = self.generated(exercise)?
            {
                chosen[index] = Some(setbacks.len());
                chosen[whole].get_or_insert(setbacks.len());
                setbacks.push(setback);
            }
            chosen[index].into_iter().for_each(|at| self.advise(&mut setbacks[at], exercise, &has_passed));
        }
        let fill = |assessment: &mut Assessment, chosen: Option<usize>, passed: usize| {
            let setback = chosen.map(|at| &setbacks[at]);
            assessment.passed = passed;
            assessment.goal = setback.map(|own| own.goal.clone());
            assessment.is_generated = setback.is_some_and(|own| own.is_generated);
            assessment.grade = setback.map(|own| own.grade.clone()).unwrap_or_default();
        };
        for (index, exercise) in assignment.exercises.iter().enumerate() {
            let passed = exercise.tasks.iter().filter(|&&task| has_passed[task]).count();
            let at = self.loading(std::slice::from_ref(&exercise.predicate))?;
            let program = self.loadings[at].engine.program();
            let lost = losses_under(&exercise.predicate, program).into_iter();
            let lost =
                lost.map(|lost| format!("{LEFT_OUT}{}", left_out_line(&program.left_out[lost], program)));
            self.row.exercises[index].1.warnings.extend(lost);
            fill(&mut self.row.exercises[index].1, chosen[index], passed);
        }
        fill(&mut self.row.whole, chosen[whole], has_passed.iter().filter(|own| **own).count());
        self.loadings.iter().for_each(|own| own.tell(&mut self.row));
        if let Some(refusal) = self.loadings.iter().find_map(|own| own.refusal.clone()) {
            (self.row.whole.goal, self.row.whole.grade) = (None, Grade::Error(refusal));
        }
        Ok(())
    }

    fn wanted(&self) -> Detail {
        if self.loader.assignment.scheme.shrinks { Detail::Smallest } else { Detail::Diagnosis }
    }

    /// None if it fails and no more was wanted.
    fn examine(
        &mut self,
        goal: &str,
        calls: &[Indicator],
        wanted: Detail,
        examine: impl FnOnce(&mut Examiner) -> TaskResult,
    ) -> Result<Option<Setback>, Disqualification> {
        let (at, assignment) = (self.loading(calls)?, self.loader.assignment);
        let (LoadedSubmission { engine, state, own, .. }, oracles) =
            (&mut self.loadings[at], &mut *self.oracles);
        let is_own = |file| own.iter().any(|(own, _)| *own == file);
        let broken = calls
            .iter()
            .find_map(|name| forbidden_use(name, engine.program(), &assignment.scheme.forbidden, is_own));
        (oracles.memory, oracles.sources) = (Memory::default(), Vec::new());
        // Not for the other exercises: a student's helper may have the name of one, and mean something else.
        let vouched = || calls.iter().chain(&assignment.scheme.only).cloned();
        oracles.reference.iter_mut().for_each(|reference| reference.vouch_for(vouched()));
        let mut examiner = Examiner { assignment, engine, loaded: state, oracles, wanted, report: None };
        let (grade, trouble) = match broken {
            Some(rule) => (Grade::Error(rule), None),
            None => match examine(&mut examiner) {
                TaskResult::Fails => return Ok(None),
                TaskResult::Graded(grade) => (grade, None),
                TaskResult::Differs(difference, trouble) => {
                    let expected =
                        examiner.oracles.reference.as_ref().and_then(Reference::observation).cloned();
                    (Grade::Differs(difference), Some((at, trouble, expected, examiner.report)))
                }
            },
        };
        Ok(Some(Setback { goal: goal.into(), is_generated: false, grade, trouble }))
    }

    /// The first generated goal that differs. One that cannot be decided says nothing.
    fn generated(&mut self, exercise: &Exercise) -> Result<Option<Setback>, Disqualification> {
        for goal in exercise.generated.iter().take(self.loader.assignment.scheme.generated) {
            match self.examine(&goal.text, &goal.calls, Detail::Smallest, |examiner| examiner.goal(goal))? {
                Some(found @ Setback { grade: Grade::Differs(_), .. }) => {
                    return Ok(Some(Setback { is_generated: true, ..found }));
                }
                Some(Setback { grade: Grade::Agrees, .. }) => {}
                _ => break,
            }
        }
        Ok(None)
    }

    fn advise(&mut self, setback: &mut Setback, exercise: &Exercise, has_passed: &[bool]) {
        let (Some((at, trouble, expected, report)), Grade::Differs(difference)) =
            (setback.trouble.take(), &mut setback.grade)
        else {
            return;
        };
        difference.command = self.command(&self.loadings[at], &trouble);
        let (assignment, LoadedSubmission { engine, files, own, .. }) =
            (self.loader.assignment, &mut self.loadings[at]);
        SubmittedExercise { assignment, exercise, engine, files, own, has_passed }
            .advise(difference, &trouble, expected, report);
    }

    fn command(&self, loaded: &LoadedSubmission, trouble: &FailedQuery) -> Vec<String> {
        let (assignment, program) = (self.loader.assignment, loaded.engine.program());
        let needs_tests = |own: PredicateId| {
            let path = program.sources.path(program.predicates[own].first_mention);
            assignment.tests.as_ref().is_some_and(|tests| tests.path == path)
        };
        if program.named_in([&trouble.query.goal]).into_iter().any(needs_tests) {
            return Vec::new();
        }
        let files = assignment
            .scheme
            .given
            .iter()
            .chain(&loaded.files)
            .map(|own| self.loader.class.shown(&own.to_string_lossy()));
        let files = files.map(|own| if own.starts_with('-') { format!("./{own}") } else { own });
        let kind = trouble.complaint.kind.filter(|own| own.is_behaviour());
        let flags = kind
            .into_iter()
            .flat_map(|own| ["--symptom", own.name()])
            .chain((!program.left_out.is_empty()).then_some("--keep-going"));
        let goal = trouble.text(program);
        let goal = if goal.starts_with('-') { format!("({goal})") } else { goal };
        ["debug".into()]
            .into_iter()
            .chain(files)
            .chain(["--goal".into(), goal])
            .chain(flags.map(String::from))
            .collect()
    }
}
