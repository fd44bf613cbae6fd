//! The input of a search for a fix (`Job`), and its result (`Repair`).

use crate::diagnose::{Cause, FileChange, Suspect};
use crate::oracle::judge::{Check, WhyUnknown};
use crate::plunit;
use crate::program::{ClauseId, Indicator, LoadError, LoadOptions, Program, TYPED};
use crate::runtime::engine::{Engine, EngineSettings, Limits, Query};
use crate::syntax::Span;
use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// The default budget of a search, in the units of `Engine::work`. It takes about ten seconds.
const USUAL_WORK: u64 = 24_000_000;
/// The steps of a check in a search that is bounded by its tries.
const BOUNDED_STEPS: u64 = 600_000;
/// This many edits are tried when a search only has to rank suspects.
pub const RANKING_TRIES: usize = 500;

#[derive(Clone, Default)]
pub struct Job {
    pub files: Vec<PathBuf>,
    /// The path and text of sources that are not to be read from their files.
    pub texts: Vec<(String, String)>,
    pub editable: Vec<PathBuf>,
    pub tests: Option<PathBuf>,
    /// More clauses or tests, as text.
    pub typed: String,
    /// The byte offsets of the tests that count, if not all do. Each then runs by itself.
    pub only_tests: Option<Vec<u32>>,
    /// What must hold, beside the tests.
    pub checks: Vec<Check>,
    /// Generated calls. They only rank fixes, since they may be outside the reference's intended use.
    pub similar: Vec<Check>,
    /// Other calls, which the change of a cause must not break.
    pub unrelated: Vec<Check>,
    /// Mending a load error counts as progress only if that also mends a check.
    pub ignores_errors: bool,
    /// A diagnosis has shown that the program is wrong, so a run that may loop is not waited for.
    pub is_known_to_fail: bool,
    /// The query of a diagnosis and its steps, if it is too long to run again only to see it go wrong.
    pub long_failure: Option<(Query, u64)>,
    pub options: LoadOptions,
    pub limits: Limits,
    /// The search ends at this much `Engine::work`, after `tries` edits, or after `time`.
    pub work: u64,
    pub tries: usize,
    pub time: Option<Duration>,
    /// The work of every search with this job, or a copy of it, is added to this.
    pub work_done: Rc<Cell<u64>>,
    /// The steps that one check may take.
    pub steps: u64,
    /// The predicate that a diagnosis has blamed. The first edit is made there.
    pub focus: Option<Indicator>,
    /// The clause that it has blamed. Of a predicate with very many, only that one is edited.
    pub blamed_clause: Option<ClauseId>,
}

impl Job {
    /// A job whose only checks are the tests in the files.
    pub fn new(files: &[PathBuf], options: LoadOptions, limits: Limits) -> Job {
        // One check may take a tenth of the work.
        let budget = Job { work: USUAL_WORK, tries: usize::MAX, steps: USUAL_WORK / 10, ..Job::default() };
        Job { files: files.to_vec(), editable: files.to_vec(), options, limits, ..budget }
    }

    /// A short search, for when the user has not asked for a fix. After a long query it is about as long as that.
    pub fn bounded(self, tries: usize) -> Job {
        let (least, for_tries) = (USUAL_WORK / 10, 25_000 * tries as u64);
        let more = self
            .long_failure
            .as_ref()
            .map_or(for_tries, |(_, steps)| for_tries.min(steps.saturating_sub(least)));
        Job { tries, steps: BOUNDED_STEPS, work: least + more, ..self }
    }

    pub fn within(self, time: Duration) -> Job {
        let steps = (self.steps as f64 * time.as_secs_f64() / 10.0) as u64;
        Job { time: Some(time), work: u64::MAX, steps: steps.max(BOUNDED_STEPS), ..self }
    }

    pub(super) fn editable_files(&self, program: &Program) -> Vec<Span> {
        let is_editable = |file: &Span| self.editable.iter().any(|path| program.is_from(*file, path));
        program.sources.files().filter(is_editable).collect()
    }

    /// Loads the program and its tests with `changes` made, and runs the directives.
    pub fn start(&self, changes: &[FileChange]) -> Result<Engine, LoadError> {
        let changed = changes.iter().map(|change| (change.path.clone(), change.new.clone()));
        let options =
            LoadOptions { edited: changed.chain(self.texts.clone()).collect(), ..self.options.clone() };
        let typed =
            options.edited.iter().find(|(path, _)| path == TYPED).map_or(&self.typed, |(_, text)| text);
        let files = [&self.files[..], self.tests.as_slice()].concat();
        let mut program = Program::load_with_typed(&files, typed, &options)?;
        plunit::prepare(&mut program, &[]);
        self.only_tests.iter().for_each(|starts| plunit::keep_only(&mut program, starts));
        let mut engine = Engine::new(Arc::new(program), EngineSettings::without_io(self.limits));
        engine.run_directives();
        Ok(engine)
    }
}

#[derive(Clone)]
pub struct Fix {
    pub changes: Vec<FileChange>,
    /// The clause of the fix's first edit, if that edit is in a clause.
    pub place: Option<Suspect>,
    /// The mistake that its first edit mends.
    pub cause: Option<Cause>,
    /// The fix breaks no known call, and gets the generated calls right. Only then is its cause stated.
    pub is_convincing: bool,
    pub(super) cost: f32,
}

impl Fix {
    /// The number of the first line that changes.
    pub fn line(&self) -> Option<usize> {
        let FileChange { old, new, .. } = self.changes.first()?;
        Some(1 + old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count())
    }

    pub fn mistake(&self) -> Option<crate::diagnose::Mistake> {
        self.cause.as_ref().filter(|_| self.is_convincing)?.mistake
    }
}

pub struct Repair {
    /// The program before any fix.
    pub program: Arc<Program>,
    pub checks: usize,
    pub failing: usize,
    /// For each check that neither passes nor fails, why not. A fix is not judged by those.
    pub undecided: Vec<WhyUnknown>,
    /// The checks say only what should not happen, which any edit that breaks the program satisfies.
    pub lacks_answers: bool,
    /// The best fix comes first.
    pub fixes: Vec<Fix>,
    /// The clauses that may be at fault, the likeliest first.
    pub suspects: Vec<Suspect>,
    pub tried: usize,
    /// The search used up its budget before the edits ran out.
    pub is_cut_short: bool,
}

impl Repair {
    /// Whether the program passes every check as it stands.
    pub fn is_clean(&self) -> bool {
        self.failing == 0 && self.undecided.is_empty()
    }

    /// The top ten suspects' clauses in `program`, each with a weight. An ordinary clause would weigh 1.
    pub fn weights(&self, program: &Program) -> Vec<(ClauseId, f64)> {
        let fixed = Vec::from_iter(self.fixes.iter().filter_map(|fix| Some(fix.place?.clause)));
        let weigh = |(place, suspect): (usize, &Suspect)| {
            let span = self.program.clauses[suspect.clause?].span;
            let clause = ClauseId::at(program.clauses.iter().position(|clause| clause.span == span)?);
            let has_fix = fixed.contains(&suspect.clause);
            Some((clause, if has_fix { 20.0 } else { 1.0 + 2.0 / (1.0 + place as f64) }))
        };
        self.suspects.iter().take(10).enumerate().filter_map(weigh).collect()
    }

    /// Sorts `suspects`, from a diagnosis of `program`, into the order of this search's suspects.
    pub fn rank(&self, suspects: &mut [Suspect], program: &Program) {
        let predicates = self.suspects.iter().map(|suspect| &self.program.predicates[suspect.predicate]);
        let names = Vec::from_iter(predicates.map(|predicate| &predicate.indicator));
        suspects.sort_by_key(|suspect| {
            let name = &program.predicates[suspect.predicate].indicator;
            names.iter().position(|other| *other == name).unwrap_or(names.len())
        });
    }
}
