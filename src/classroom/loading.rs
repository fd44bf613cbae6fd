//! Some of a student's files, loaded into a worker, with all that there is to say about that.

use super::assignment::Assignment;
use super::provenance::{Provenance, provenance};
use super::row::{LEFT_OUT, Row};
use super::submissions::{Class, Submission};
use crate::plunit;
use crate::program::{LoadError, LoadOptions, Program};
use crate::runtime::engine::{Database, Engine, EngineSettings};
use crate::wording::{counted, errors, left_out_line, location};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct SubmissionLoader<'a> {
    pub assignment: &'a Assignment,
    pub class: &'a Class,
    pub submission: &'a Submission,
}

pub struct LoadedSubmission {
    pub files: Vec<PathBuf>,
    pub engine: Engine,
    pub state: Database,
    /// The student's sources, by their numbers.
    pub own: Vec<(u32, PathBuf)>,
    /// Why it does not load without `--keep-going`, unless that was given.
    pub refusal: Option<String>,
    warnings: Vec<String>,
}

/// Why a submission earns nothing.
pub enum Disqualification {
    Unreadable(String),
    Borrowed(String),
}

impl SubmissionLoader<'_> {
    /// An error if the program has a source that is not to be borrowed.
    pub fn vet(self, program: &Program) -> Result<Vec<Provenance>, Disqualification> {
        let paths = || program.sources.files().map(|file| program.sources.path(file));
        let all = Vec::from_iter(
            paths().map(|path| provenance(path, self.submission, self.class, self.assignment)),
        );
        let borrowed = paths().zip(&all).find_map(|(path, whose)| match whose {
            Provenance::Reference => Some(format!("the reference, {path}")),
            Provenance::Classmate => Some(format!("a classmate's file, {path}")),
            _ => None,
        });
        borrowed.map_or(Ok(all), |what| {
            Err(Disqualification::Borrowed(format!("it loads {what}, and so earns nothing")))
        })
    }

    pub fn load(self, files: Vec<PathBuf>) -> Result<LoadedSubmission, Disqualification> {
        let SubmissionLoader { assignment, class, .. } = self;
        let (scheme, first_error) =
            (&assignment.scheme, |error: LoadError| class.shown(&first_error(&error, assignment)));
        let program = assignment.load(&files, &LoadOptions { keep_going: true, ..scheme.options.clone() });
        let mut program = program.map_err(|error| Disqualification::Unreadable(first_error(error)))?;
        let (mut own, mut warnings) = (Vec::new(), Vec::new());
        for (file, whose) in program.sources.files().zip(self.vet(&program)?) {
            let path = program.sources.path(file);
            match whose {
                Provenance::Own => own.push((file.file, path.into())),
                Provenance::Elsewhere => warnings
                    .push(format!("it loads {}, which is not part of the submission", class.shown(path))),
                _ => {}
            }
        }
        let may_be_refused = !program.left_out.is_empty() && !scheme.options.keep_going;
        let refusal =
            may_be_refused.then(|| assignment.load(&files, &scheme.options).err().map(first_error)).flatten();
        plunit::keep_only(&mut program, &assignment.test_starts(0..assignment.tasks.len()));
        program.sources.rename(|path| class.shown(assignment.name_of(path)));
        program.left_out.iter_mut().for_each(|lost| lost.error.message = class.shown(&lost.error.message));
        program.forbidden.clone_from(&scheme.forbidden);

        let (program, settings) = (
            Arc::new(program),
            EngineSettings { allow_io: scheme.options.allow_io, ..EngineSettings::unseen(scheme.limits) },
        );
        let mut engine = Engine::new(program.clone(), settings);
        let lost = program.left_out.iter().filter(|_| refusal.is_none());
        warnings.extend(lost.map(|lost| format!("{LEFT_OUT}{}", left_out_line(lost, &program))));
        warnings.extend(engine.run_directives().into_iter().map(|(directive, ending)| {
            let cause = errors::ending(&ending, &program).unwrap_or("this directive failed".into());
            format!("{}: {cause}", location(&program, directive.span))
        }));
        Ok(LoadedSubmission { files, state: engine.state().clone(), engine, own, refusal, warnings })
    }
}

fn add_new<T: PartialEq>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    more.into_iter().for_each(|one| all.extend((!all.contains(&one)).then_some(one)));
}

impl LoadedSubmission {
    pub fn is_own(&self, file: u32) -> bool {
        self.own.iter().any(|(own, _)| *own == file)
    }

    /// Adds its warnings, sources and errors to a row.
    pub fn tell(&self, row: &mut Row) {
        let Program { sources, left_out, .. } = &**self.engine.program();
        add_new(&mut row.whole.warnings, self.warnings.iter().cloned());
        let own = sources
            .files()
            .filter(|file| self.is_own(file.file) && !sources.file_text(*file).trim().is_empty());
        add_new(
            &mut row.sources,
            own.map(|file| (sources.path(file).to_owned(), sources.file_text(file).clone())),
        );
        let errors = left_out.iter().filter_map(|lost| {
            let span = lost.error.span.filter(|span| self.is_own(span.file))?;
            Some((sources.path(span).to_owned(), sources.line(span), lost.error.message.clone()))
        });
        add_new(&mut row.errors, errors.take(200));
    }
}

/// `ann.pl:3: syntax error: ...`, on one line.
fn first_error(error: &LoadError, assignment: &Assignment) -> String {
    let (Some(first), sources) = (error.errors.first(), &error.sources) else {
        return "it does not load".into();
    };
    let place =
        first.span.map(|span| format!("{}:{}: ", assignment.name_of(sources.path(span)), sources.line(span)));
    let more = match error.errors.len() - 1 {
        0 => String::new(),
        count => format!(" (and {})", counted(count, "more error")),
    };
    let advice = if first.span.is_some() { "; the marks are as under --keep-going" } else { "" };
    format!("{}{}{more}{advice}", place.unwrap_or_default(), first.message)
}
