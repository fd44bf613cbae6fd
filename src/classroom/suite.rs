//! A teacher's plunit file as the goals. It is loaded after each submission, as text.
//!
//! Such a file often loads the solution that it was written for, which would then do every student's
//! work. So it loads no file but libraries.

use super::calls::calls;
use crate::plunit::TestCase;
use crate::program::{Indicator, PredicateId, Program, TYPED, is_protected, library_name};
use crate::runtime::is_library_predicate;
use crate::syntax::{CONS, Reader, Sources, Span, Syntax, Term, WriteOptions, write};

pub struct TestFile {
    pub path: String,
    /// With blanks for the directives that load files.
    pub text: String,
    /// The lines of those.
    pub loads: Vec<usize>,
}

pub struct TeacherTest {
    /// Where it starts in the text.
    pub start: u32,
    pub title: String,
    pub calls: Vec<Indicator>,
    /// Its body, and the module that this runs in.
    pub body: (Term, usize),
    /// The steps that the reference needs.
    pub effort: Option<u64>,
}

fn loads_a_file(goal: &Term) -> bool {
    let files = match goal.parts() {
        Some((
            "consult" | "ensure_loaded" | "use_module" | "load_files" | "include" | "reexport",
            [files, ..],
        )) => files,
        Some((CONS, [_, _])) => goal,
        _ => return false,
    };
    files.items().unwrap_or(vec![files]).into_iter().any(|file| library_name(file).is_none())
}

impl TestFile {
    /// None unless the text has a unit of tests.
    pub fn of(path: &str, text: &str) -> Option<TestFile> {
        let mut sources = Sources::default();
        let whole = sources.add(path, text);
        let mut file = TestFile { path: path.into(), text: sources.text(whole).into(), loads: Vec::new() };
        let (mut reader, syntax, mut has_unit) = (Reader::new(sources.text(whole)), Syntax::swi(), false);
        while let Some(sentence) = reader.read(&syntax) {
            let Ok(sentence) = sentence else { continue };
            let Some((":-" | "?-", [goal])) = sentence.term.parts() else { continue };
            has_unit |= matches!(goal.parts(), Some(("begin_tests", _)));
            if goal
                .subterms()
                .any(|part| matches!(part.parts(), Some((name, _)) if name != CONS) && loads_a_file(part))
                || goal.conjuncts().into_iter().any(loads_a_file)
            {
                let span = Span { file: whole.file, ..sentence.span };
                let blank = sources.text(span).bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
                file.text.replace_range(span.range(), &String::from_iter(blank));
                file.loads.push(sources.line(span));
            }
        }
        has_unit.then_some(file)
    }
}

/// The tests of `program` that are not blocked, each with the exercises that it calls.
pub fn set_tests(
    program: &Program,
    is_helper: &dyn Fn(PredicateId) -> bool,
    has_reference: bool,
) -> Vec<TeacherTest> {
    let is_blocked =
        |options: &[Term]| options.iter().any(|own| matches!(own.parts(), Some(("blocked" | "fixme", _))));
    let mut found = Vec::new();
    for unit in program
        .units
        .iter()
        .filter(|unit| program.sources.path(unit.span) == TYPED && !is_blocked(&unit.options))
    {
        for test in unit.tests.iter().filter(|test| !is_blocked(&test.options)) {
            let checks = TestCase::new(test).map(|case| case.checks).unwrap_or_default();
            let all = calls(
                &Term::conjunction([test.body.clone()].into_iter().chain(checks)),
                unit.module,
                program,
                is_helper,
            );
            let own = all.iter().filter(|call| {
                call.predicate.is_some() || !is_library_predicate(&call.name, program.dialect)
            });
            let mut names = Vec::from_iter(own.map(|call| call.name.clone()));
            // With no reference to tell, a test that only calls the library is of an exercise such as last/2.
            let is_wrapper = |name: &Indicator| crate::runtime::library_meta(name, program.dialect).is_some();
            let mut others = all
                .iter()
                .map(|call| &call.name)
                .filter(|name| !is_protected(&name.name, name.arity) && !is_wrapper(name));
            names.extend(others.next().filter(|_| names.is_empty() && !has_reference).cloned());
            let title =
                format!("test {}:{}", unit.name, write(&test.name, &program.syntax, WriteOptions::default()));
            let body = (test.body.clone(), unit.module);
            found.push(TeacherTest { start: test.span.start, title, calls: names, body, effort: None });
        }
    }
    found
}
