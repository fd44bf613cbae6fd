//! plunit tests as the oracle. What they state counts whether the program passes them or not.
//!
//! They are loaded together with the program, as `cutset test` would, but in an engine of their own:
//! nothing that a test does can reach the run that is being debugged.

use super::facts::{Fact, is_plain, is_variant};
use super::question::StoredQuestion;
use super::test_suspicion::clauses_in_passing_tests;
use super::{Answer, AnswerSource, AnsweredBy, Warn};
use crate::plunit::{self, Statement, statements};
use crate::program::{ClauseId, Form, Goal, Indicator, LoadError, LoadOptions, Program, Test};
use crate::record::{Claim, Label};
use crate::runtime::engine::{Engine, EngineSettings, Limits, Query, Snapshot};
use crate::syntax::{Diagnostic, Name, Sources};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The step limit of a test. It is low, since tests only save questions.
const MAX_TEST_STEPS: u64 = 100_000;

pub struct Suite {
    file: PathBuf,
    options: LoadOptions,
    limits: Limits,
    warn: Warn,
    /// The text of the program that `loaded` goes with.
    sources: Option<Sources>,
    loaded: Option<LoadedTests>,
}

struct LoadedTests {
    engine: Engine,
    facts: HashMap<(Name, Indicator), Vec<Fact>>,
    /// Calls that a test expects to have one answer. That it is true is among the facts.
    functions: Vec<Query>,
    tested: Option<Vec<ClauseId>>,
}

/// plunit objects to a choice point unless a test has `nondet`, or cuts it.
fn expects_one_answer(test: &Test) -> bool {
    let cuts = Goal::of(&test.body).conjuncts().iter().any(|goal| matches!(goal.form, Form::Cut));
    !cuts && !test.options.iter().any(|option| option.as_atom() == Some("nondet"))
}

impl LoadedTests {
    fn new(program: Arc<Program>, limits: Limits) -> LoadedTests {
        let tests = program.units.iter().flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)));
        let tests: HashMap<_, _> = tests.map(|(unit, test)| (test.span, (unit, test))).collect();
        let (mut facts, mut functions) = (HashMap::<_, Vec<Fact>>::new(), Vec::new());
        for Statement { call, claim, span } in statements(&program) {
            let (Some(indicator), Some(&(unit, test))) = (Indicator::of(&call), tests.get(&span)) else {
                continue;
            };
            let home =
                program.resolve(unit.module, &indicator).map(|callee| program.predicates[callee].module);
            let module = home.map_or("user".into(), |module| program.modules[module].name.clone());
            let stated = facts.entry((module, indicator)).or_default();
            match claim {
                plunit::Stated::True => stated.push(Fact::True(call)),
                plunit::Stated::Fails => stated.push(Fact::AtMost { call, answers: Vec::new() }),
                plunit::Stated::Raises(ball) => stated.push(Fact::Raises { call, ball }),
                plunit::Stated::First(answer) => {
                    if expects_one_answer(test) {
                        functions.push(Query { goal: call.clone(), module: unit.module });
                    }
                    stated.push(Fact::Gives { call, answer });
                }
                plunit::Stated::Answers(answers) => {
                    let gives = |answer| Fact::Gives { call: call.clone(), answer };
                    stated.extend(answers.iter().cloned().map(gives));
                    stated.push(Fact::AtMost { call, answers });
                }
            }
        }
        let mut engine = Engine::new(program, EngineSettings::without_io(limits));
        // Whoever runs the program has reported the directives that go wrong.
        engine.run_directives();
        engine.limits.steps = limits.steps.min(MAX_TEST_STEPS);
        LoadedTests { engine, facts, functions, tested: None }
    }

    /// Whether a test that expects one answer fails, because the program gives `answer` first. A test
    /// that passes may only have been careless about further answers.
    fn is_unexpected_first_answer(&mut self, call: &Snapshot, answer: &Snapshot) -> bool {
        let stated = self.functions.iter().find(|query| is_variant(&query.goal, &call.goal));
        let first =
            stated.filter(|_| is_plain(call) && is_plain(answer)).map(|query| self.engine.once(query));
        matches!(first, Some(Ok(first)) if is_variant(&first.goal, &answer.goal))
    }
}

impl Suite {
    pub fn new(file: &Path, options: LoadOptions, limits: Limits, warn: Warn) -> Suite {
        Suite { file: file.into(), options, limits, warn, sources: None, loaded: None }
    }

    /// The tests that `program` holds itself. They answer about that program only.
    pub fn within(program: &Arc<Program>, limits: Limits) -> Suite {
        let (sources, loaded) =
            (Some(program.sources.clone()), Some(LoadedTests::new(program.clone(), limits)));
        Suite { sources, loaded, ..Suite::new(Path::new(""), LoadOptions::default(), limits, |_| ()) }
    }

    /// The tests, loaded with `program`. At the top level that may have been edited since.
    fn loaded_with(&mut self, program: &Program) -> Option<&mut LoadedTests> {
        let texts = |sources: &Sources| {
            Vec::from_iter(sources.files().map(|file| Arc::as_ptr(sources.file_text(file))))
        };
        if self.sources.as_ref().is_none_or(|sources| texts(sources) != texts(&program.sources))
            && let Err(error) = self.prepare(program)
        {
            (self.warn)(&format!("the tests cannot answer:\n{error}"));
        }
        self.loaded.as_mut()
    }
}

impl AnswerSource for Suite {
    fn answered_by(&self) -> AnsweredBy {
        AnsweredBy::Test
    }

    fn prepare(&mut self, program: &Program) -> Result<(), LoadError> {
        (self.sources, self.loaded) = (Some(program.sources.clone()), None);
        // A file is loaded once however often it is named, so the tests may load the program, or be in it.
        let files = [&program.files[..], std::slice::from_ref(&self.file)].concat();
        let mut with_tests = Program::load_with(&files, &self.options)?;
        if with_tests.units.iter().all(|unit| unit.tests.is_empty()) {
            let error = Diagnostic::error(None, format!("--tests: {} holds no tests", self.file.display()))
                .with_help("put them between `:- begin_tests(Name).` and `:- end_tests(Name).`");
            return Err(LoadError { sources: with_tests.sources, errors: vec![error] });
        }
        plunit::prepare(&mut with_tests, &[]);
        self.loaded = Some(LoadedTests::new(Arc::new(with_tests), self.limits));
        Ok(())
    }

    fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer> {
        let (predicate, loaded) = (label.predicate?, self.loaded_with(program)?);
        let question = StoredQuestion::of(label, program);
        let facts = loaded.facts.get(&(question.module.clone(), Indicator::of(&label.call.goal)?))?;
        let is_pure = program.is_pure(predicate);
        let answers: Vec<Answer> = facts.iter().filter_map(|fact| fact.settles(&question, is_pure)).collect();
        match (answers.first(), &label.claim) {
            // Tests that contradict each other say nothing.
            (Some(&answer), _) => answers.iter().all(|&other| other == answer).then_some(answer),
            (None, Claim::Proved(answer)) => {
                loaded.is_unexpected_first_answer(&label.call, answer).then_some(Answer::No)
            }
            (None, _) => None,
        }
    }

    fn tested_clauses(&mut self, program: &Program) -> Vec<ClauseId> {
        let Some(loaded) = self.loaded_with(program) else { return Vec::new() };
        let find_clauses = || {
            let with_tests = loaded.engine.program().clone();
            // The two programs number their clauses differently.
            let identity = |program: &Program, clause: ClauseId| {
                let span = program.clauses[clause].span;
                (program.sources.path(span).to_owned(), span.start, span.end)
            };
            let used = clauses_in_passing_tests(&mut loaded.engine);
            let used: HashSet<_> = used.into_iter().map(|clause| identity(&with_tests, clause)).collect();
            let clauses = (0..program.clauses.len()).map(ClauseId::at);
            clauses.filter(|&clause| used.contains(&identity(program, clause))).collect()
        };
        loaded.tested.get_or_insert_with(find_clauses).clone()
    }
}
