//! What a search is given, and what it finds.

use crate::diagnose::{Mistake, Suspect};
use crate::plunit;
use crate::program::{ClauseId, Indicator, LoadError, LoadOptions, Program};
use crate::runtime::engine::{Engine, Limits, Settings};
use crate::syntax::Sources;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// A check that takes more steps, for each second of the search, is taken not to end.
const STEPS_A_SECOND: f64 = 300_000.0;
/// The steps of a check in a search that is bounded by its tries, and the time that only stops a runaway.
const BOUNDED: (u64, Duration) = (600_000, Duration::from_secs(15));
/// So many edits are tried to put suspects in order.
pub const RANKING_TRIES: usize = 500;

#[derive(Clone)]
pub struct Job {
    pub files: Vec<PathBuf>,
    pub editable: Vec<PathBuf>,
    pub tests: Option<PathBuf>,
    /// More tests, as text.
    pub typed: String,
    /// If not all tests count, those that do: see `plunit::keep_only`.
    pub only_tests: Option<Vec<u32>>,
    /// What has an error in it stays left out, unless mending that mends a check.
    pub ignores_errors: bool,
    pub options: LoadOptions,
    pub limits: Limits,
    pub time: Duration,
    /// How many edits may be tried.
    pub tries: usize,
    /// For one check.
    pub steps: u64,
    /// The predicate that a diagnosis has blamed. The first edit is made there.
    pub focus: Option<Indicator>,
}

impl Job {
    /// With no tests, and no bounds but the `limits`.
    pub fn new(files: &[PathBuf], options: LoadOptions, limits: Limits) -> Job {
        Job {
            files: files.to_vec(),
            editable: files.to_vec(),
            tests: None,
            typed: String::new(),
            only_tests: None,
            ignores_errors: false,
            options,
            limits,
            time: limits.time,
            tries: usize::MAX,
            steps: limits.steps,
            focus: None,
        }
    }

    /// Bounded by work and not by time, so that a mark or a dialogue is the same on every machine.
    pub fn bounded(self, tries: usize) -> Job {
        Job { tries, steps: self.limits.steps.min(BOUNDED.0), time: BOUNDED.1, ..self }
    }

    pub fn within(self, time: Duration) -> Job {
        Job { time, steps: self.limits.steps.min((time.as_secs_f64() * STEPS_A_SECOND) as u64), ..self }
    }

    /// The program and its tests, with its directives run. `texts` replace sources of `base`.
    pub fn start(&self, texts: &[(u32, String)], base: &Sources) -> Result<Engine, LoadError> {
        let path = |file: u32| base.files().find(|own| own.file == file).map(|whole| base.path(whole));
        let edited = Vec::from_iter(texts.iter().filter_map(|(file, text)| Some((path(*file)?, &**text))));
        let files = [&self.files[..], self.tests.as_slice()].concat();
        let mut program = Program::load_edited(&files, &edited, &self.typed, self.options)?;
        plunit::prepare(&mut program, &[]);
        self.only_tests.iter().for_each(|starts| plunit::keep_only(&mut program, starts));
        let mut engine = Engine::new(Arc::new(program), Settings::unseen(self.limits));
        engine.run_directives();
        engine.limits.time = self.limits.time.min(self.time / 3);
        Ok(engine)
    }
}

#[derive(Clone)]
pub struct Fix {
    /// The new text of each source that changes.
    pub texts: Vec<(u32, String)>,
    /// Where its first edit is, if that is in a clause.
    pub place: Option<Suspect>,
    pub cause: Option<Mistake>,
    pub(super) cost: f32,
}

impl Fix {
    /// The path, the old text and the new text of each file that changes.
    pub fn files<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = (&'a str, &'a str, &'a str)> {
        self.texts.iter().filter_map(|(file, new)| {
            let whole = program.sources.files().find(|own| own.file == *file)?;
            Some((program.sources.path(whole), program.sources.text(whole), &**new))
        })
    }

    /// The first that changes.
    pub fn line(&self, program: &Program) -> Option<usize> {
        let (_, old, new) = self.files(program).next()?;
        Some(1 + old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count())
    }
}

pub struct Repair {
    /// As it was read.
    pub program: Arc<Program>,
    pub checks: usize,
    pub failing: usize,
    /// The best first.
    pub fixes: Vec<Fix>,
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
    pub tried: usize,
    /// The time ran out before the edits did.
    pub is_cut_short: bool,
}

impl Repair {
    /// The first suspects' clauses in `program`, each with how many times as suspect it is as another.
    pub fn weights(&self, program: &Program) -> Vec<(ClauseId, f64)> {
        let has_fix = |suspect: &Suspect| {
            self.fixes.iter().any(|fix| fix.place.is_some_and(|own| own.clause == suspect.clause))
        };
        let weigh = |(place, suspect): (usize, &Suspect)| {
            let span = self.program.clauses[suspect.clause?].span;
            let clause = ClauseId::at(program.clauses.iter().position(|own| own.span == span)?);
            Some((clause, if has_fix(suspect) { 20.0 } else { 1.0 + 2.0 / (1.0 + place as f64) }))
        };
        self.suspects.iter().take(10).enumerate().filter_map(weigh).collect()
    }

    /// Puts the suspects of a diagnosis of `program` in the order of this search's.
    pub fn rank(&self, suspects: &mut [Suspect], program: &Program) {
        let name = |own: &Suspect, program: &Program| program.predicates[own.predicate].indicator.clone();
        let names = Vec::from_iter(self.suspects.iter().map(|own| name(own, &self.program)));
        suspects.sort_by_key(|own| {
            names.iter().position(|other| *other == name(own, program)).unwrap_or(names.len())
        });
    }
}
