//! What a class is set: goals or tests, sorted into exercises, and the terms on which they are marked.

use super::calls::calls;
use super::goals::ReferenceGoal;
use super::row::{Contrast, Explanation};
use super::suite::{TeacherTest, TestFile, set_tests};
use crate::diagnose::{Diagnosis, Report};
use crate::oracle::Examples;
use crate::oracle::judge::Aspect;
use crate::plunit::{self, TestResult};
use crate::program::{Indicator, LoadError, LoadOptions, PredicateId, Program, TYPED, USER};
use crate::record::Recorder;
use crate::runtime::engine::{Ending, Engine, EngineSettings, Limits};
use crate::syntax::{Diagnostic, Term, read_file};
use crate::wording::{counted, errors, location};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// So many generated goals help to choose among fixes, whether or not they are checked too.
const FOR_FIXES: usize = 12;

/// What the teacher has asked for.
pub struct MarkingScheme {
    pub reference: Option<PathBuf>,
    pub goals: PathBuf,
    /// Loaded before the reference, and before each submission.
    pub given: Vec<PathBuf>,
    /// What the reference may judge beside the exercises, if not all that it shares with a submission.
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
    /// These put into words what cannot outlive its run.
    pub explain: fn(&Diagnosis, &Report, &Program) -> Explanation,
    /// Draws the tree of a verdict, if pages are wanted.
    pub drawing: Option<fn(&Report, &mut Recorder) -> Option<String>>,
    pub contrast: fn(&TestResult, &Program) -> Contrast,
}

pub enum Task {
    Goal(ReferenceGoal),
    Test(TeacherTest),
}

impl Task {
    pub fn text(&self) -> &str {
        match self {
            Task::Goal(goal) => &goal.text,
            Task::Test(test) => &test.title,
        }
    }

    /// What it runs, and in which module.
    fn goal(&self) -> (&Term, usize) {
        match self {
            Task::Goal(goal) => (&goal.query.goal, USER),
            Task::Test(test) => (&test.body.0, test.body.1),
        }
    }

    /// The exercises that it counts for.
    pub fn calls(&self) -> &[Indicator] {
        match self {
            Task::Goal(goal) => &goal.calls,
            Task::Test(test) => &test.calls,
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
    pub tasks: Vec<Task>,
    pub exercises: Vec<Exercise>,
    /// What the tasks have as arguments.
    pub examples: Examples,
    /// The given files, and those that they load.
    pub given: Vec<PathBuf>,
    /// For the teacher to read.
    pub warnings: Vec<String>,
}

pub fn files_of(program: &Program) -> impl Iterator<Item = PathBuf> {
    program.paths().map(|path| program.system.identity(path))
}

impl Assignment {
    pub fn new(scheme: MarkingScheme) -> Result<Assignment, LoadError> {
        let refuse = |message: String| LoadError {
            sources: Default::default(),
            errors: vec![Diagnostic::error(None, message)],
        };
        let text = read_file(&*scheme.options.system, &scheme.goals, scheme.options.max_file_size)
            .map_err(refuse)?
            .text;
        let tests = TestFile::of(&scheme.goals.display().to_string(), &text);
        if tests.is_none() && scheme.reference.is_none() {
            let path = scheme.goals.display();
            return Err(refuse(format!(
                "{path} holds no plunit tests, so --reference must say what its goals should do"
            )));
        }
        let given = Vec::from_iter(files_of(&Program::load_with(&scheme.given, &scheme.options)?));
        let mut assignment = Assignment {
            scheme,
            reference: None,
            tests,
            tasks: Vec::new(),
            exercises: Vec::new(),
            examples: Examples::default(),
            given,
            warnings: Vec::new(),
        };
        let files = Vec::from_iter(assignment.scheme.reference.clone());
        let program = assignment.load(&files, &assignment.scheme.options);
        let program = program.map_err(|error| assignment.named(error))?;
        if let Some(absent) = assignment
            .scheme
            .only
            .iter()
            .find(|name| program.predicates.iter().all(|own| own.indicator != **name))
        {
            return Err(refuse(format!(
                "--only: {} in the reference",
                errors::no_such_predicate(absent, &program)
            )));
        }
        assignment.set(program).map_err(|error| assignment.named(error))?;
        Ok(assignment)
    }

    /// The given files, these, and the tests.
    pub fn load(&self, files: &[PathBuf], options: &LoadOptions) -> Result<Program, LoadError> {
        let typed = self.tests.as_ref().map_or("", |tests| &tests.text);
        let mut program = Program::load_with_typed(&[&self.scheme.given, files].concat(), typed, options)?;
        if self.tests.is_some() {
            plunit::prepare(&mut program, &[]);
        }
        Ok(program)
    }

    /// The name of a source, as the teacher knows it.
    pub fn name_of<'a>(&'a self, path: &'a str) -> &'a str {
        self.tests.as_ref().filter(|_| path == TYPED).map_or(path, |tests| &tests.path)
    }

    fn named(&self, mut error: LoadError) -> LoadError {
        error.sources.rename(|path| self.name_of(path).to_owned());
        error
    }

    pub fn test_starts(&self, tasks: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let start = |index| if let Task::Test(test) = &self.tasks[index] { Some(test.start) } else { None };
        tasks.into_iter().filter_map(start).collect()
    }

    /// Whether a predicate comes with the given files or the tests, and so is no exercise.
    fn is_helper(&self, program: &Program, predicate: PredicateId) -> bool {
        let source = &program.predicates[predicate];
        let span =
            source.clauses.first().map_or(source.first_mention, |&clause| program.clauses[clause].span);
        let path = program.sources.path(span);
        path == TYPED
            || (!self.given.is_empty()
                && self.given.contains(&self.scheme.options.system.identity(Path::new(path))))
    }

    fn set(&mut self, mut program: Program) -> Result<(), LoadError> {
        let has_reference = self.scheme.reference.is_some();
        let tests = set_tests(&program, &|own| self.is_helper(&program, own), has_reference);
        plunit::keep_only(&mut program, &Vec::from_iter(tests.iter().map(|test| test.start)));
        let program = Arc::new(program);
        let mut engine = Engine::new(program.clone(), EngineSettings::unseen(self.scheme.limits));
        for (directive, ending) in engine.run_directives().into_iter().filter(|_| has_reference) {
            let cause = errors::ending(&ending, &program).unwrap_or("this directive failed".into());
            self.warnings.push(format!("{}: {cause}", location(&program, directive.span)));
        }
        self.tasks = match self.tests {
            Some(_) => self.tried(tests, &mut engine)?,
            None => self.goals(&mut engine)?,
        };
        for (index, task) in self.tasks.iter().enumerate() {
            for name in task.calls() {
                if self.exercises.iter().all(|own| own.predicate != *name) {
                    self.exercises.push(Exercise {
                        predicate: name.clone(),
                        tasks: Vec::new(),
                        generated: Vec::new(),
                    });
                }
                let own = self.exercises.iter_mut().filter(|own| own.predicate == *name);
                own.filter(|own| own.tasks.last() != Some(&index)).for_each(|own| own.tasks.push(index));
            }
        }
        for index in (0..self.exercises.len()).filter(|_| has_reference) {
            let examples = self.examples(&self.exercises[index], &program);
            self.exercises[index].generated =
                ReferenceGoal::like(&examples, self.scheme.generated.max(FOR_FIXES), &mut engine);
        }
        self.examples = Examples::of(self.tasks.iter().map(|task| task.goal().0));
        self.reference = has_reference.then_some(program);
        Ok(())
    }

    fn goals(&mut self, reference: &mut Engine) -> Result<Vec<Task>, LoadError> {
        let (program, mut goals) = (
            reference.program().clone(),
            ReferenceGoal::read_all(&self.scheme.goals, reference, &self.scheme.options)?,
        );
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
        Ok(goals.into_iter().map(Task::Goal).collect())
    }

    /// A test that the reference fails is refused. One that it skips is left out, since nobody could pass it.
    fn tried(&mut self, mut tests: Vec<TeacherTest>, engine: &mut Engine) -> Result<Vec<Task>, LoadError> {
        let (program, loaded, mut errors) = (engine.program().clone(), engine.state().clone(), Vec::new());
        let all = program
            .units
            .iter()
            .flat_map(|unit| unit.tests.iter().map(move |test| unit.with_only(test.clone())));
        let mut skipped = Vec::new();
        for (unit, test) in all.zip(&mut tests).filter(|_| self.scheme.reference.is_some()) {
            engine.set_state(loaded.clone());
            plunit::run_tests(engine, [&unit], |trial| {
                if matches!(trial.outcome, plunit::TestOutcome::ConditionFailed) {
                    skipped.push(test.start);
                } else if trial.outcome.is_failure() {
                    let cause = (self.scheme.contrast)(&trial, &program).message;
                    errors.push(Diagnostic::error(
                        trial.test.span,
                        format!("with the reference, this test {cause}"),
                    ));
                }
            });
            test.effort = Some(engine.steps());
        }
        engine.set_state(loaded);
        let left_out = Vec::from_iter(tests.extract_if(.., |test| skipped.contains(&test.start)));
        self.warnings.extend(left_out.first().map(|first| {
            format!(
                "{} left out for a condition that does not hold with the reference, starting with {}",
                counted(left_out.len(), "test"),
                first.title
            )
        }));
        errors.extend(tests.is_empty().then(|| {
            Diagnostic::error(None, format!("{} holds no test that can be run", self.scheme.goals.display()))
        }));
        for (tests, line) in
            self.tests.iter().flat_map(|tests| tests.loads.iter().map(move |line| (tests, line)))
        {
            self.warnings.push(format!(
                "{}:{line}: this file is not loaded, since each submission takes its place. --given loads a file with all of them",
                tests.path
            ));
        }
        match errors.is_empty() {
            true => Ok(tests.into_iter().map(Task::Test).collect()),
            false => Err(LoadError { sources: program.sources.clone(), errors }),
        }
    }

    /// The calls of an exercise in its tasks, where no earlier goal can have bound their variables.
    fn examples(&self, exercise: &Exercise, program: &Program) -> Vec<Term> {
        let mut found = Vec::new();
        for &index in &exercise.tasks {
            let (goal, module) = self.tasks[index].goal();
            let goal = plunit::without_leading_equations(goal);
            let mut bound = Vec::new();
            for call in calls(&Term::conjunction(goal), module, program, &|own| self.is_helper(program, own))
            {
                let variables = call.goal.variables();
                let is_free =
                    variables.iter().all(|name| !bound.contains(name) && !name.starts_with("_#more"));
                found.extend((call.name == exercise.predicate && is_free).then(|| call.goal.clone()));
                bound.extend(variables.into_iter().filter(|_| call.name.name.as_ref() != "findall"));
            }
        }
        found
    }
}
