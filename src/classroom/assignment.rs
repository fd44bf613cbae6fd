//! An assignment: the teacher's goals or tests, sorted into exercises, and how they are marked.

use super::calls::calls;
use super::cases::TeacherCase;
use super::goals::ReferenceGoal;
use super::row::{DiagnosisText, Mismatch};
use super::suite::{TeacherTest, TestFile, single_tests, teacher_tests};
use super::weights::{self, TestNames, Weight};
use crate::diagnose::{Diagnosis, Report};
use crate::oracle::Examples;
use crate::oracle::judge::{Aspect, Judge};
use crate::plunit::{self, TestResult};
use crate::program::{Indicator, LoadError, LoadOptions, PredicateId, Program, TYPED, USER};
use crate::record::Recorder;
use crate::runtime::engine::{Ending, Engine, EngineSettings, Limits, Query};
use crate::syntax::{Diagnostic, Term, display, read_file};
use crate::wording::{counted, errors, location};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// At least this many goals are generated for each exercise. They rank fixes, even if they are not marked.
const MIN_GENERATED_GOALS: usize = 24;

/// What the teacher has asked for.
pub struct MarkingScheme {
    pub reference: Option<PathBuf>,
    pub goals: Option<PathBuf>,
    /// A folder of tests as input and output files.
    pub cases: Option<PathBuf>,
    pub weights: Option<PathBuf>,
    /// Goals are compared on their first answer.
    pub is_first_only: bool,
    /// A submission is diagnosed until that has taken this much `Engine::work`.
    pub diagnosis_work: u64,
    /// Loaded before the reference, and before each submission.
    pub given: Vec<PathBuf>,
    /// If not empty, the reference judges only these predicates and the exercises.
    pub only: Vec<Indicator>,
    pub forbidden: Vec<Indicator>,
    pub aspects: Vec<Aspect>,
    /// How many more goals are checked for each exercise.
    pub generated: usize,
    /// A goal that differs is made smaller before it is diagnosed.
    pub shrinks: bool,
    /// A fix is looked for even where there is a verdict.
    pub wants_fixes: bool,
    pub strategy: String,
    pub limits: Limits,
    /// The user has set the step limit, so it is not to be lowered.
    pub exact_steps: bool,
    pub options: LoadOptions,
    /// Words a diagnosis. This and the next two are callbacks, as they must run while the worker lives.
    pub explain: fn(&Diagnosis, &Report, &Program) -> DiagnosisText,
    /// Draws the tree of a verdict, if pages are wanted.
    pub drawing: Option<fn(&Report, &mut Recorder) -> Option<String>>,
    pub mismatch: fn(&TestResult, &Program) -> Mismatch,
}

pub enum AssignedTask {
    Goal(ReferenceGoal),
    Test(TeacherTest),
    Case(TeacherCase),
}

impl AssignedTask {
    pub fn text(&self) -> &str {
        match self {
            AssignedTask::Goal(goal) => &goal.text,
            AssignedTask::Test(test) => &test.title,
            AssignedTask::Case(case) => &case.name,
        }
    }

    /// Its name in tables and in JSON.
    pub fn name(&self) -> &str {
        if let AssignedTask::Test(test) = self { test.title.trim_start_matches("test ") } else { self.text() }
    }

    pub fn as_goal(&self) -> Option<&ReferenceGoal> {
        if let AssignedTask::Goal(goal) = self { Some(goal) } else { None }
    }

    /// The goals that the task runs, each with the index of its module.
    fn goals(&self) -> Vec<(&Term, usize)> {
        match self {
            AssignedTask::Goal(goal) => vec![(&goal.query.goal, USER)],
            AssignedTask::Test(test) => vec![(&test.body.0, test.body.1)],
            AssignedTask::Case(case) => case.subjects.iter().map(|goal| (goal, USER)).collect(),
        }
    }

    /// The exercises that the task counts for.
    pub fn calls(&self) -> &[Indicator] {
        match self {
            AssignedTask::Goal(goal) => &goal.calls,
            AssignedTask::Test(test) => &test.calls,
            AssignedTask::Case(case) => &case.calls,
        }
    }
}

pub struct Exercise {
    pub predicate: Indicator,
    /// Indices of the assignment's tasks.
    pub tasks: Vec<usize>,
    pub generated: Vec<ReferenceGoal>,
}

pub struct Assignment {
    pub scheme: MarkingScheme,
    pub reference: Option<Arc<Program>>,
    pub tests: Option<TestFile>,
    pub tasks: Vec<AssignedTask>,
    /// One for each task.
    pub weights: Vec<Weight>,
    pub exercises: Vec<Exercise>,
    /// The arguments that occur in the tasks. A shrunk goal must have arguments like them.
    pub examples: Examples,
    /// The files of `--given`, and the files that they load.
    pub given: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

pub fn files_of(program: &Program) -> impl Iterator<Item = PathBuf> {
    program.paths().map(|path| program.system.identity(path))
}

/// Runs the directives, and returns a warning for each that goes wrong.
pub fn run_directives(engine: &mut Engine) -> Vec<String> {
    let program = engine.program().clone();
    let warnings = engine.run_directives().into_iter().map(|(directive, ending)| {
        let cause = errors::ending(&ending, &program).unwrap_or("this directive failed".into());
        format!("{}: {cause}", location(&program, directive.span))
    });
    warnings.collect()
}

impl Assignment {
    pub fn new(mut scheme: MarkingScheme) -> Result<Assignment, LoadError> {
        let refuse = LoadError::unplaced;
        let mut tests = None;
        if let Some(goals) = &scheme.goals {
            let (file, path) =
                (read_file(&*scheme.options.system, goals, scheme.options.max_file_size), goals.display());
            tests = TestFile::of(&path.to_string(), &file.map_err(refuse)?.text);
            if tests.is_none() && scheme.reference.is_none() {
                return Err(refuse(format!(
                    "{path} holds no plunit tests, so --reference must say what its goals should do"
                )));
            }
        }
        let by_name = |file: &PathBuf| Some((file.file_name()?.to_string_lossy().into_owned(), file.clone()));
        scheme.options.stand_ins.extend(scheme.given.iter().filter_map(by_name));
        let given = Vec::from_iter(files_of(&Program::load_with(&scheme.given, &scheme.options)?));
        let (reference, tasks, weights, exercises, examples, warnings) = Default::default();
        let mut assignment =
            Assignment { scheme, reference, tests, tasks, weights, exercises, examples, given, warnings };
        let program = assignment.load(assignment.scheme.reference.as_slice(), &assignment.scheme.options);
        let program = program.map_err(|error| assignment.with_shown_paths(error))?;
        let is_defined =
            |name: &Indicator| program.predicates.iter().any(|predicate| predicate.indicator == *name);
        if let Some(absent) = assignment.scheme.only.iter().find(|name| !is_defined(name)) {
            let cause = errors::no_such_predicate(absent, &program);
            return Err(refuse(format!("--only: {cause} in the reference")));
        }
        assignment.read_tasks(program).map_err(|error| assignment.with_shown_paths(error))?;
        Ok(assignment)
    }

    /// Loads the given files, then `files`, and then the tests.
    pub fn load(&self, files: &[PathBuf], options: &LoadOptions) -> Result<Program, LoadError> {
        let typed = self.tests.as_ref().map_or("", |tests| &tests.text);
        let mut program = Program::load_with_typed(&[&self.scheme.given, files].concat(), typed, options)?;
        program.suggests_swipl = false;
        if self.tests.is_some() {
            plunit::prepare(&mut program, &[]);
        }
        Ok(program)
    }

    /// The name of a source, as the teacher knows it.
    pub fn name_of<'a>(&'a self, path: &'a str) -> &'a str {
        self.tests.as_ref().filter(|_| path == TYPED).map_or(path, |tests| &tests.path)
    }

    fn with_shown_paths(&self, mut error: LoadError) -> LoadError {
        error.sources.rename(|path| self.name_of(path).to_owned());
        error
    }

    pub fn test_starts(&self, tasks: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let start =
            |index| if let AssignedTask::Test(test) = &self.tasks[index] { Some(test.start) } else { None };
        tasks.into_iter().filter_map(start).collect()
    }

    /// Whether a predicate comes with the given files or the tests, and so is no exercise.
    fn is_helper(&self, program: &Program, predicate: PredicateId) -> bool {
        let source = &program.predicates[predicate];
        let span =
            source.clauses.first().map_or(source.first_mention, |&clause| program.clauses[clause].span);
        let path = program.sources.path(span);
        let is_given = || self.given.contains(&self.scheme.options.system.identity(Path::new(path)));
        path == TYPED || (!self.given.is_empty() && is_given())
    }

    /// Reads the tasks and sorts them into exercises. `program` has the reference, if there is one.
    fn read_tasks(&mut self, mut program: Program) -> Result<(), LoadError> {
        let has_reference = self.scheme.reference.is_some();
        let tests = teacher_tests(&program, &|id| self.is_helper(&program, id), has_reference);
        plunit::keep_only(&mut program, &Vec::from_iter(tests.iter().map(|test| test.start)));
        let program = Arc::new(program);
        let mut engine = Engine::new(program.clone(), EngineSettings::without_io(self.scheme.limits));
        self.warnings.extend(run_directives(&mut engine).into_iter().filter(|_| has_reference));
        self.tasks = match (&self.tests, self.scheme.goals.clone()) {
            (Some(_), _) => self.test_tasks(tests, &mut engine)?,
            (None, Some(file)) => self.goal_tasks(&file, &mut engine)?,
            (None, None) => Vec::new(),
        };
        let cases =
            self.scheme.cases.clone().map(|folder| self.case_tasks(&folder, &mut engine)).transpose()?;
        self.tasks.extend(cases.into_iter().flatten());
        self.weights = self.read_weights().map_err(LoadError::unplaced)?;
        for name in self.tasks.iter().flat_map(AssignedTask::calls) {
            if self.exercises.iter().all(|exercise| exercise.predicate != *name) {
                let tasks = (0..self.tasks.len()).filter(|&index| self.tasks[index].calls().contains(name));
                let mut exercise =
                    Exercise { predicate: name.clone(), tasks: tasks.collect(), generated: Vec::new() };
                if has_reference && self.scheme.diagnosis_work > 0 {
                    let count = self.scheme.generated.max(MIN_GENERATED_GOALS);
                    exercise.generated =
                        ReferenceGoal::similar(&self.examples(&exercise, &program), count, &mut engine);
                    if self.scheme.is_first_only || self.scheme.cases.is_some() {
                        let first = |goal: ReferenceGoal| {
                            ReferenceGoal::first_answer(goal.query, goal.text, &mut engine).ok()
                        };
                        exercise.generated = exercise.generated.into_iter().filter_map(first).collect();
                    }
                }
                self.exercises.push(exercise);
            }
        }
        self.examples = Examples::of(self.tasks.iter().flat_map(AssignedTask::goals).map(|(goal, _)| goal));
        self.reference = has_reference.then_some(program);
        Ok(())
    }

    fn read_weights(&self) -> Result<Vec<Weight>, String> {
        let Some(path) = &self.scheme.weights else { return Ok(vec![Weight::default(); self.tasks.len()]) };
        let names = |task: &AssignedTask| {
            let short = task
                .name()
                .split_once(':')
                .filter(|_| matches!(task, AssignedTask::Test(_)))
                .map(|(_, name)| name);
            let own = [task.name()].into_iter().chain(short).map(String::from).collect();
            TestNames { own, exercises: task.calls().iter().map(Indicator::to_string).collect() }
        };
        weights::read(path, &Vec::from_iter(self.tasks.iter().map(names)), &self.scheme.options)
    }

    /// What these tasks are worth together.
    pub fn points(&self, tasks: impl IntoIterator<Item = usize>) -> f64 {
        let sum = tasks.into_iter().fold(0.0, |sum, task| sum + self.weights[task].points);
        (sum * 1e6).round() / 1e6
    }

    /// A case that the reference does not pass gets a warning: the course's own output is what counts.
    fn case_tasks(&mut self, folder: &Path, engine: &mut Engine) -> Result<Vec<AssignedTask>, LoadError> {
        let (program, has_reference) = (engine.program().clone(), self.scheme.reference.is_some());
        let is_helper = |predicate| self.is_helper(&program, predicate);
        let mut cases =
            TeacherCase::read_all(folder, &program, &is_helper, has_reference, &self.scheme.options)?;
        if let Some(case) = cases.iter().find(|case| case.loads_a_file) {
            self.warnings.push(format!(
                "a query that loads a file is not run, as in {}. --given loads a file with every submission",
                case.name
            ));
        }
        let (loaded, steps) = (engine.state().clone(), engine.limits.steps);
        for case in cases.iter_mut().filter(|_| has_reference && self.scheme.diagnosis_work > 0) {
            let passes = Judge::new(engine).passes(&case.check(), steps);
            engine.set_state(loaded.clone());
            if !passes {
                self.warnings.push(format!(
                    "the reference does not pass {}, so it is not asked about that test",
                    case.name
                ));
                continue;
            }
            let first = |goal: &Term| {
                ReferenceGoal::first_answer(
                    Query::new(goal.clone()),
                    display(goal, &program.syntax, None),
                    engine,
                )
                .ok()
            };
            case.goals = case.subjects.iter().filter_map(first).collect();
        }
        Ok(cases.into_iter().map(AssignedTask::Case).collect())
    }

    fn goal_tasks(&mut self, file: &Path, reference: &mut Engine) -> Result<Vec<AssignedTask>, LoadError> {
        let program = reference.program().clone();
        let mut goals =
            ReferenceGoal::read_all(file, reference, &self.scheme.options, self.scheme.is_first_only)?;
        let is_helper = |predicate| self.is_helper(&program, predicate);
        for goal in &mut goals {
            goal.calls.retain(|name| !program.resolve(USER, name).is_some_and(is_helper));
            let hidden = calls(&goal.query.goal, USER, &program, &is_helper).into_iter();
            goal.calls.extend(hidden.filter(|call| call.predicate.is_some()).map(|call| call.name));
        }
        let printing = goals.iter().find(|goal| !goal.expected.printed.is_empty());
        if let Some(goal) = printing.filter(|_| !self.scheme.aspects.contains(&Aspect::Output)) {
            self.warnings.push(format!(
                "the goal {} prints, and output is not compared, so a program that prints something else passes. --compare output makes it count",
                goal.text
            ));
        }
        for goal in goals.iter().filter(|goal| goal.expected.ending == Ending::Stopped) {
            let count = goal.expected.answers.len();
            self.warnings.push(format!(
                "the goal {} is compared on its first {count} answers only. --max-answers sets how many",
                goal.text
            ));
        }
        Ok(goals.into_iter().map(AssignedTask::Goal).collect())
    }

    /// Makes tasks of the tests. One that the reference fails is an error, and one that it skips is dropped.
    fn test_tasks(
        &mut self,
        mut tests: Vec<TeacherTest>,
        engine: &mut Engine,
    ) -> Result<Vec<AssignedTask>, LoadError> {
        let (program, loaded, mut errors) = (engine.program().clone(), engine.state().clone(), Vec::new());
        let mut skipped = Vec::new();
        for (unit, test) in single_tests(&program).zip(&mut tests).filter(|_| self.scheme.reference.is_some())
        {
            engine.set_state(loaded.clone());
            plunit::run_tests(engine, [&unit], |result| {
                if matches!(result.outcome, plunit::TestOutcome::ConditionFailed) {
                    skipped.push(test.start);
                } else if result.outcome.is_failure() {
                    let cause = (self.scheme.mismatch)(&result, &program).message;
                    let message = format!("with the reference, this test {cause}");
                    errors.push(Diagnostic::error(result.test.span, message));
                }
            });
            test.reference_steps = Some(engine.steps());
        }
        engine.set_state(loaded);
        let left_out = Vec::from_iter(tests.extract_if(.., |test| skipped.contains(&test.start)));
        if let Some(TeacherTest { title, .. }) = left_out.first() {
            let count = counted(left_out.len(), "test");
            self.warnings.push(format!(
                "{count} left out for a condition that does not hold with the reference, starting with {title}"
            ));
        }
        let path = self.tests.as_ref().map_or("", |tests| &tests.path);
        if tests.is_empty() {
            errors.push(Diagnostic::error(None, format!("{path} holds no test that can be run")));
        }
        for line in self.tests.iter().flat_map(|tests| &tests.loads) {
            self.warnings.push(format!(
                "{path}:{line}: this file is not loaded, since each submission takes its place. --given loads a file with all of them"
            ));
        }
        match errors.is_empty() {
            true => Ok(tests.into_iter().map(AssignedTask::Test).collect()),
            false => Err(LoadError { sources: program.sources.clone(), errors }),
        }
    }

    /// The calls of an exercise in its tasks, where no earlier goal can have bound their variables.
    fn examples(&self, exercise: &Exercise, program: &Program) -> Vec<Term> {
        let mut examples = Vec::new();
        // A goal like a hidden test's would give that test away.
        let visible = exercise.tasks.iter().filter(|&&index| !self.weights[index].is_hidden);
        for (goal, module) in visible.flat_map(|&index| self.tasks[index].goals()) {
            let (goal, mut bound) = (Term::conjunction(plunit::without_leading_equations(goal)), Vec::new());
            for call in calls(&goal, module, program, &|id| self.is_helper(program, id)) {
                let variables = call.goal.variables();
                let is_free =
                    variables.iter().all(|name| !bound.contains(name) && !name.starts_with("_#more"));
                examples.extend((call.name == exercise.predicate && is_free).then(|| call.goal.clone()));
                bound.extend(variables.into_iter().filter(|_| call.name.name.as_ref() != "findall"));
            }
        }
        examples
    }
}
