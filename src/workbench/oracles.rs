//! From the files that the user has named to the oracles that answer questions.

use super::{Result, Settings, Workbench};
use crate::oracle::{AnswerFile, ExpectedAnswers, Memory, Oracles, Reference, Spec, Suite};
use crate::program::Program;
use crate::repair::{Job, repair};
use crate::runtime::engine::{self, Engine, Query};
use crate::wording::{errors, location};
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

/// How many edits are tried on failing tests, to rank the suspects before the first question.
const RANKING_TRIES: usize = 60;

impl Workbench {
    /// Reads the oracles' files as they now stand, and forgets the answers that are in none of them.
    pub fn load_oracles(&mut self) -> Result<()> {
        let (settings, mut oracles) = (&self.settings, Oracles::default());
        let (files, system) = (&settings.oracle_files, &settings.options.system);
        if let Some(file) = &files.spec {
            let spec = settings.load_spec(file)?;
            oracles.sources.push(Box::new(spec.clone()));
            oracles.spec = Some(spec);
        }
        if let Some(file) = &files.tests {
            // Tests are loaded only with the program, but a mistyped name should show at once.
            if !system.exists(file) && !system.exists(&file.with_added_extension("pl")) {
                return Err(format!("cannot read {}: no such file", file.display()).into());
            }
            let suite = Suite::new(file, settings.options.clone(), settings.limits, settings.warn);
            oracles.sources.push(Box::new(suite));
        }
        oracles.reference = files.reference.as_ref().map(|file| settings.load_reference(file)).transpose()?;
        if let Some(file) = &files.remember {
            let (file, earlier) = AnswerFile::open(system.clone(), file, settings.warn)?;
            oracles.memory = Memory::kept_in(file, earlier);
        }
        self.oracles = oracles;
        Ok(())
    }

    /// As `load_oracles`, for a program that will not change: the oracles are checked against it at once, and
    /// failing tests rank its clauses.
    pub fn load_oracles_for_program(&mut self) -> Result<()> {
        self.load_oracles()?;
        let (program, Settings { options, limits, oracle_files, .. }) =
            (self.engine.program(), &self.settings);
        self.oracles.sources.iter_mut().try_for_each(|source| source.prepare(program))?;
        if oracle_files.tests.is_some() {
            let job = Job::new(&program.files, options.clone(), *limits).bounded(RANKING_TRIES);
            let job = Job { tests: oracle_files.tests.clone(), is_known_to_fail: true, ..job };
            self.oracles.ranked = repair(&job).map(|found| found.weights(program)).unwrap_or_default();
        }
        Ok(())
    }

    /// Makes `answers`, if there are any, all that `query` should give.
    pub fn expect_answers(&mut self, query: &Query, answers: &[String]) -> Result<()> {
        if !answers.is_empty() {
            let expected = read_expected(query, answers, self.program())?;
            self.oracles.sources.insert(0, Box::new(expected.clone()));
            self.oracles.expected = Some(expected);
        }
        Ok(())
    }

    /// Gives the reference the input that the program will read.
    pub fn share_input(&mut self, text: &str) {
        self.oracles.reference.iter_mut().for_each(|reference| reference.set_input(text, true));
    }
}

pub(super) fn read_expected(
    query: &Query,
    answers: &[String],
    program: &Program,
) -> Result<Rc<ExpectedAnswers>> {
    let expected = ExpectedAnswers::read(&query.goal, answers, &program.syntax);
    Ok(Rc::new(expected.map_err(|reason| format!("--expect: {reason}"))?))
}

impl Settings {
    /// Starts a program that answers questions. It shows no output, and cannot reach files or processes.
    pub(super) fn start_oracle(&self, file: &Path) -> Result<Engine> {
        let program = Arc::new(self.load(&[file.to_path_buf()])?);
        let mut engine = Engine::new(program.clone(), engine::EngineSettings::without_io(self.limits));
        for (directive, ending) in engine.run_directives() {
            let cause = errors::ending(&ending, &program).unwrap_or("this directive failed".into());
            (self.warn)(&format!("{}: {cause}", location(&program, directive.span)));
        }
        Ok(engine)
    }

    pub(super) fn load_spec(&self, file: &Path) -> Result<Rc<RefCell<Spec>>> {
        let refusal = || format!("--spec: {} has no clause for pre/1, post/1 or exactly/1", file.display());
        Ok(Rc::new(RefCell::new(Spec::new(self.start_oracle(file)?, self.warn).ok_or_else(refusal)?)))
    }

    fn load_reference(&self, file: &Path) -> Result<Reference> {
        let (engine, only) = (self.start_oracle(file)?, &self.oracle_files.only);
        let program = engine.program();
        let is_absent = |name: &&_| program.predicates.iter().all(|predicate| predicate.indicator != **name);
        if let Some(absent) = only.iter().find(is_absent) {
            let lack = errors::no_such_predicate(absent, program).replacen("unknown", "no", 1);
            return Err(format!("--only: {} has {lack}", file.display()).into());
        }
        Ok(Reference::new(engine, (!only.is_empty()).then(|| only.clone())))
    }
}
